//! What a reference can point to: documents, the schemas in them that have an `$id`, and anchors.

use super::MAX_DEPTH;
use super::places::Places;
use crate::document::names::NameMap;
use crate::document::value::{self, address};
use crate::graph::memo::IdMap;
use crate::report::message as m;
use crate::report::{Issue, Path};
use crate::schema::dialect::{self, Dialect, Holds};
use crate::sort;
use oxiri::{Iri, IriRef};
use serde_json::{Map, Value};
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

/// The URI of a schema that gives none.
const NOWHERE: &str = "json-schema:///";

/// A schema with a URI of its own.
pub(super) struct Resource<'a> {
    uri: String,
    pub top: &'a Value,
    /// The resource that is the whole of its document.
    document: usize,
    pub dialect: Dialect,
    /// `None` for a name that different schemas have.
    anchors: NameMap<Option<Target<'a>>>,
    /// Each with its name. That of `$recursiveAnchor` is empty.
    pub dynamic_anchors: NameMap<(&'a str, Target<'a>)>,
    /// Why it cannot be used.
    pub fault: Option<Issue>,
}

/// A schema, with the resource that it is in.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub schema: &'a Value,
    pub resource: usize,
}

#[derive(Default)]
pub(super) struct Resources<'a> {
    /// The schema that is being loaded comes first.
    pub all: Vec<Resource<'a>>,
    pub places: Places<'a>,
    /// `None` for a URI that different schemas of one document have.
    by_uri: NameMap<Option<usize>>,
    by_address: IdMap,
    /// The caller's documents by URI, each with its name as given and whether it has been read.
    supplied: NameMap<(&'a str, &'a Value, bool)>,
}

#[cfg_attr(unoptimized, inline)]
fn invalid(reason: String) -> Issue {
    Issue::with(&m::INVALID_SCHEMA, reason)
}

/// A reference before and after its `#`.
#[cfg_attr(unoptimized, inline)]
pub(super) fn split_fragment(reference: &str) -> (&str, &str) {
    reference.split_once('#').unwrap_or((reference, ""))
}

/// The absolute form of a reference, without its fragment.
#[cfg_attr(unoptimized, inline)]
fn absolute(base: &str, reference: &str) -> Result<String, Issue> {
    let reference = split_fragment(reference).0.replace(' ', "%20");
    let resolved = IriRef::parse(&*reference).and_then(|reference| Iri::parse(base)?.resolve(&reference));
    resolved.map(Iri::into_inner).map_err(|error| invalid(std::format!("is not a usable URI: {error}")))
}

/// Whether an identifier can be used as a URI.
#[cfg_attr(unoptimized, inline)]
pub(super) fn check_uri(id: &str) -> Result<(), Issue> {
    absolute(NOWHERE, id).map(drop)
}

impl<'a> Resources<'a> {
    #[cfg_attr(unoptimized, inline)]
    pub fn new(root: &'a Value, documents: &'a NameMap<Arc<Value>>) -> Result<Self, Issue> {
        let mut this = Self::default();
        for at in sort::sources(documents.values.len(), &|a, b| documents.names.name(a).cmp(documents.names.name(b))) {
            let name = documents.names.name(at);
            let uri = absolute(NOWHERE, name).map_err(|issue| issue.at(name))?;
            this.supplied.insert(&uri, (name, &documents.values[at], false));
        }
        this.read(NOWHERE.into(), root, Path::root());
        this.all[0].fault.take().map_or(Ok(this), Err)
    }

    /// The resource that a schema is the top of.
    #[cfg_attr(unoptimized, inline)]
    pub fn at(&self, schema: &Value) -> Option<usize> {
        match &self.all[..] {
            [only] => core::ptr::eq(only.top, schema).then_some(0),
            _ => self.by_address.get(&[address(schema), 0, 0, 0]).copied(),
        }
    }

    #[cfg_attr(unoptimized, inline)]
    pub fn dialect(&self, uri: &str) -> Result<Dialect, Issue> {
        Dialect::named(uri, &|uri| Some(self.supplied.get(&absolute(NOWHERE, uri).ok()?)?.1))
    }

    /// A document without `$schema` has the dialect of the schema that is being loaded.
    #[cfg_attr(unoptimized, inline)]
    fn read(&mut self, uri: String, document: &'a Value, path: Path) {
        let resource = self.all.len();
        let dialect = self.all.first().map_or(Dialect::UNNAMED, |root| root.dialect);
        self.places.add(document, path.clone());
        self.add(uri, document, resource, dialect);
        // The root has been measured already.
        if resource == 0 || value::is_within(document, MAX_DEPTH) {
            self.index(Target { schema: document, resource });
        } else {
            self.all[resource].fault = Some(Issue::with(&m::TOO_DEEP, MAX_DEPTH).under(path));
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn add(&mut self, uri: String, top: &'a Value, document: usize, mut dialect: Dialect) {
        let mut fault = None;
        if let Some(argument @ Value::String(named)) = top.get("$schema") {
            match self.dialect(named) {
                Ok(named) => dialect = named,
                Err(issue) => fault = Some(issue.under(self.places.path(argument))),
            }
        }
        self.by_address.insert([address(top), 0, 0, 0], self.all.len());
        let (anchors, dynamic_anchors) = Default::default();
        self.all.push(Resource { uri, top, document, dialect, anchors, dynamic_anchors, fault });
        self.name_resource(self.all.len() - 1);
    }

    #[cfg_attr(unoptimized, inline)]
    fn name_resource(&mut self, at: usize) {
        let resource = &self.all[at];
        let owner = self.by_uri.get_or_insert(&resource.uri, Some(at));
        if let Some(other) = *owner
            && other != at
            && self.all[other].document == resource.document
            && self.all[other].top != resource.top
        {
            *owner = None;
        }
    }

    /// Finds the identifiers in a schema and below it.
    #[cfg_attr(unoptimized, inline)]
    pub fn index(&mut self, top: Target<'a>) {
        let mut waiting = std::vec![top];
        let mut next = 0;
        while let Some(&(mut target)) = waiting.get(next) {
            next += 1;
            let Value::Object(keywords) = target.schema else { continue };
            let before = waiting.len();
            let mut is_identified = false;
            let mut entries = keywords.iter();
            while let Some((name, argument)) = entries.next() {
                let is_identifier = matches!(&**name, "id" | "$id" | "$anchor" | "$dynamicAnchor" | "$recursiveAnchor");
                if is_identifier && !is_identified {
                    // That may change the resource and the dialect of the keywords that came before.
                    self.identify(&mut target, keywords);
                    (entries, is_identified) = (keywords.iter(), true);
                    waiting.truncate(before);
                    continue;
                }
                let (Value::Object(_) | Value::Array(_)) = argument else { continue };
                let Some(keyword) = dialect::keyword(name) else { continue };
                // `$defs` is common in the drafts that do not know it.
                if !self.all[target.resource].dialect.has_in(keywords, name, keyword) && name != "$defs" {
                    continue;
                }
                match (keyword.holds, argument) {
                    (Holds::SchemasByName, Value::Object(schemas)) => {
                        for (_, schema) in schemas {
                            waiting.push(Target { schema, ..target });
                        }
                    }
                    (Holds::Schemas, Value::Array(schemas)) => {
                        for schema in schemas {
                            waiting.push(Target { schema, ..target });
                        }
                    }
                    (Holds::Schemas, schema) => waiting.push(Target { schema, ..target }),
                    _ => {}
                }
            }
        }
    }

    /// Notes a schema's identifiers, and moves it to its own resource if it is one.
    #[cfg_attr(unoptimized, inline)]
    fn identify(&mut self, target: &mut Target<'a>, keywords: &'a Map<String, Value>) {
        let text = |keyword: &str| keywords.get(keyword)?.as_str();
        let known = self.at(target.schema);
        target.resource = known.unwrap_or(target.resource);
        let Resource { dialect: outer, document, .. } = self.all[target.resource];
        let is_document = known == Some(document);
        // An embedded resource may name another draft, and then writes its identifier as that one does.
        let dialect = match text("$schema").map(|uri| self.dialect(uri)) {
            Some(Ok(own)) if text(own.id_keyword()).is_some() => own,
            _ => outer,
        };
        let is_hidden = outer.hides_siblings() && keywords.contains_key("$ref") && !is_document;
        let (name, fragment) = split_fragment(if is_hidden { "" } else { text(dialect.id_keyword()).unwrap_or("") });

        if !name.is_empty() {
            match absolute(&self.all[target.resource].uri, name) {
                Ok(uri) if is_document => {
                    self.all[document].uri = uri;
                    self.name_resource(document);
                }
                Ok(uri) if known.is_none() && uri != self.all[target.resource].uri => {
                    target.resource = self.all.len();
                    self.add(uri, target.schema, document, outer);
                }
                Ok(_) => {}
                // The schema that is being loaded can do without a URI.
                Err(_) if known == Some(0) => {}
                Err(issue) => {
                    let path = self.places.path(target.schema).join(dialect.id_keyword());
                    self.all[target.resource].fault = Some(issue.under(path));
                }
            }
        }

        let resource = &mut self.all[target.resource];
        let dialect = resource.dialect;
        let anchor = |keyword| if dialect.has(keyword) { text(keyword).unwrap_or("") } else { "" };
        let dynamic = anchor("$dynamicAnchor");
        for name in [fragment, anchor("$anchor"), dynamic] {
            if !name.is_empty() {
                let owner = resource.anchors.get_or_insert(name, Some(*target));
                owner.take_if(|other| other.schema != target.schema);
            }
        }
        let is_recursive = dialect.has("$recursiveAnchor")
            && matches!(keywords.get("$recursiveAnchor"), Some(Value::Bool(true)))
            && core::ptr::eq(resource.top, target.schema);
        if is_recursive || !dynamic.is_empty() {
            resource.dynamic_anchors.insert(dynamic, (dynamic, *target));
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn read_supplied(&mut self, at: usize) {
        let (name, document, is_read) = &mut self.supplied.values[at];
        if !core::mem::replace(is_read, true) {
            let document = *document;
            let path = Path::root().join(*name);
            self.read(self.supplied.names.name(at).into(), document, path);
        }
    }

    /// The resource of a URI. A document is read when it is asked for, and all are if none has that name.
    #[cfg_attr(unoptimized, inline)]
    fn find(&mut self, uri: &str) -> Result<usize, Issue> {
        match self.supplied.names.get(uri) {
            _ if self.by_uri.get(uri).is_some() => {}
            Some(at) => self.read_supplied(at),
            None => {
                for at in 0..self.supplied.values.len() {
                    self.read_supplied(at);
                }
            }
        }
        let shown = uri.strip_prefix(NOWHERE).unwrap_or(uri);
        match self.by_uri.get(uri) {
            Some(Some(found)) => Ok(*found),
            Some(None) => Err(invalid(std::format!("points to {shown}, which several schemas claim"))),
            None => Err(Issue::with(&m::UNSUPPORTED, std::format!("a reference to {shown}, without `add_document`,"))),
        }
    }

    /// The resource that the part of a reference before its `#` names. Where that leads nowhere, the root is still
    /// found by its `$id` as written, or by the file name in that.
    #[cfg_attr(unoptimized, inline)]
    fn resource(&mut self, from: usize, document: &str) -> Result<usize, Issue> {
        let found = match absolute(&self.all[from].uri, document) {
            Ok(uri) => self.find(&uri),
            Err(issue) => Err(issue),
        };
        if let (Err(_), 0, Some(Value::String(id))) = (&found, from, self.all[0].top.get("$id")) {
            let id = id.trim_end_matches('#');
            if id == document || id.rsplit('/').next() == Some(document) {
                return Ok(0);
            }
        }
        found
    }

    /// What a reference in the resource `from` points to.
    #[cfg_attr(unoptimized, inline)]
    pub fn resolve(&mut self, from: usize, reference: &str) -> Result<Target<'a>, Issue> {
        let (document, fragment) = split_fragment(reference);
        let resource = if document.is_empty() { from } else { self.resource(from, document)? };
        let Resource { top, anchors, fault, .. } = &self.all[resource];
        if matches!(fault, Some(issue) if issue.is(&m::TOO_DEEP)) {
            return Err(Issue::with(&m::TOO_DEEP, MAX_DEPTH));
        }
        let unescaped = if fragment.contains('%') { Some(unescape(fragment)) } else { None };
        let found = match unescaped.as_ref().map_or(Some(fragment), Option::as_deref) {
            Some(pointer) if pointer.is_empty() || pointer.starts_with('/') => {
                self.follow(Target { schema: top, resource }, pointer)
            }
            name => match name.and_then(|name| anchors.get(name)) {
                Some(None) => return Err(invalid("points to an anchor that several schemas have".into())),
                found => found.copied().flatten(),
            },
        };
        let place = if resource == 0 { "this schema" } else { "its document" };
        found.ok_or_else(|| invalid(std::format!("points to nothing in {place}")))
    }

    #[cfg_attr(unoptimized, inline)]
    fn follow(&self, mut target: Target<'a>, pointer: &str) -> Option<Target<'a>> {
        for token in pointer.split('/').skip(1) {
            let schema = match target.schema {
                Value::Array(items) => items.get(token.parse::<usize>().ok()?)?,
                other if token.contains('~') => other.get(&*token.replace("~1", "/").replace("~0", "~"))?,
                other => other.get(token)?,
            };
            target = Target { schema, resource: self.at(schema).unwrap_or(target.resource) };
        }
        Some(target)
    }
}

#[cfg_attr(unoptimized, inline)]
fn unescape(fragment: &str) -> Option<String> {
    let mut parts = fragment.split('%');
    let mut bytes = Vec::from(parts.next()?);
    for part in parts {
        bytes.push(u8::from_str_radix(part.get(..2)?, 16).ok()?);
        bytes.extend_from_slice(&part.as_bytes()[2..]);
    }
    String::from_utf8(bytes).ok()
}
