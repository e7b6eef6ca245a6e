//! What a reference can point to: documents, the schemas in them that have an `$id`, and anchors.

use super::dialect::{self, Dialect, Holds};
use super::{MAX_DEPTH, address};
use crate::document::value;
use crate::report::message as m;
use crate::report::{Issue, Path};
use oxiri::{Iri, IriRef};
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use std::string::{String, ToString};
use std::vec::Vec;

/// The URI of a schema that gives none.
const NOWHERE: &str = "json-schema:///";

/// A schema with a URI of its own.
pub(super) struct Resource<'a> {
    uri: String,
    top: Target<'a>,
    /// The resource that is the whole of its document.
    document: usize,
    pub dialect: Dialect,
    /// `None` for a name that different schemas have.
    anchors: BTreeMap<String, Option<Target<'a>>>,
    /// `$recursiveAnchor` is here under the empty name.
    pub dynamic_anchors: BTreeMap<&'a str, Target<'a>>,
}

/// A schema, with the resource that it is in.
#[derive(Clone)]
pub(super) struct Target<'a> {
    pub schema: &'a Value,
    pub path: Path,
    pub resource: usize,
}

pub(super) struct Resources<'a> {
    /// The schema that is being loaded comes first.
    pub all: Vec<Resource<'a>>,
    /// `None` for a URI that different schemas of one document have.
    by_uri: BTreeMap<String, Option<usize>>,
    by_address: BTreeMap<usize, usize>,
    /// The caller's documents by URI, each with its name as given and whether it has been read.
    supplied: BTreeMap<String, (&'a str, &'a Value, bool)>,
    /// For each resource that cannot be used, the reason.
    pub faults: BTreeMap<usize, Issue>,
}

fn invalid(reason: impl ToString) -> Issue {
    Issue::with(&m::INVALID_SCHEMA, reason.to_string())
}

/// The absolute form of a reference, without its fragment.
fn absolute(base: &str, reference: &str) -> Result<String, Issue> {
    let reference = reference.split_once('#').map_or(reference, |(document, _)| document).replace(' ', "%20");
    let resolved = IriRef::parse(reference).and_then(|reference| Iri::parse(base)?.resolve(&reference));
    resolved.map(Iri::into_inner).map_err(|error| invalid(std::format!("is not a usable URI: {error}")))
}

impl<'a> Resources<'a> {
    pub fn new(root: &'a Value, documents: impl Iterator<Item = (&'a str, &'a Value)>) -> Result<Self, Issue> {
        let (all, by_uri, by_address, supplied, faults) = Default::default();
        let mut this = Self { all, by_uri, by_address, supplied, faults };
        for (name, document) in documents {
            let uri = absolute(NOWHERE, name).map_err(|issue| issue.at(name))?;
            this.supplied.insert(uri, (name, document, false));
        }
        this.read(NOWHERE.into(), root, Path::root());
        this.faults.remove(&0).map_or(Ok(this), Err)
    }

    /// The resource that a schema is the top of.
    pub fn at(&self, schema: &Value) -> Option<usize> {
        self.by_address.get(&address(schema)).copied()
    }

    pub fn dialect(&self, uri: &str) -> Result<Dialect, Issue> {
        Dialect::named(uri, |uri| Some(self.supplied.get(&absolute(NOWHERE, uri).ok()?)?.1))
    }

    /// A document without `$schema` has the dialect of the schema that is being loaded.
    fn read(&mut self, uri: String, document: &'a Value, path: Path) {
        let (resource, dialect) = (self.all.len(), self.all.first().map_or(Dialect::UNNAMED, |root| root.dialect));
        let top = Target { schema: document, path, resource };
        self.add(uri, top.clone(), resource, dialect);
        if !value::is_within(document, MAX_DEPTH) {
            self.faults.insert(resource, Issue::with(&m::TOO_DEEP, MAX_DEPTH).under(top.path));
            return;
        }
        self.index(top);
    }

    fn add(&mut self, uri: String, top: Target<'a>, document: usize, inherited: Dialect) {
        let named = top.schema.get("$schema").and_then(Value::as_str).map(|uri| self.dialect(uri));
        let dialect = named.unwrap_or(Ok(inherited)).unwrap_or_else(|issue| {
            self.faults.insert(top.resource, issue.under(top.path.clone().join("$schema")));
            inherited
        });
        self.by_address.insert(address(top.schema), top.resource);
        let (anchors, dynamic_anchors) = Default::default();
        self.all.push(Resource { uri, top, document, dialect, anchors, dynamic_anchors });
        self.name_resource(self.all.len() - 1);
    }

    fn name_resource(&mut self, at: usize) {
        let resource = &self.all[at];
        let owner = self.by_uri.entry(resource.uri.clone()).or_insert(Some(at));
        let is_rival =
            |other: &Resource<'_>| other.document == resource.document && other.top.schema != resource.top.schema;
        *owner = owner.filter(|other| *other == at || !is_rival(&self.all[*other]));
    }

    /// Finds the identifiers in a schema and below it.
    pub fn index(&mut self, top: Target<'a>) {
        let mut waiting = std::collections::VecDeque::from([top]);
        while let Some(mut target) = waiting.pop_front() {
            let Value::Object(keywords) = target.schema else { continue };
            self.identify(&mut target, keywords);
            let dialect = self.all[target.resource].dialect;
            // `$defs` is common in the drafts that do not know it.
            for (keyword, argument) in
                keywords.iter().filter(|(keyword, _)| dialect.has(keyword) || *keyword == "$defs")
            {
                let path = || target.path.clone().join(keyword);
                let mut add = |schema, path| waiting.push_back(Target { schema, path, resource: target.resource });
                match (dialect::holds(keyword), argument) {
                    (Some(Holds::SchemasByName), Value::Object(schemas)) => {
                        schemas.iter().for_each(|(name, schema)| add(schema, path().join(name)))
                    }
                    (Some(Holds::Schemas), Value::Array(schemas)) => {
                        schemas.iter().enumerate().for_each(|(index, schema)| add(schema, path().join(index)))
                    }
                    (Some(Holds::Schemas), schema) => add(schema, path()),
                    _ => {}
                }
            }
        }
    }

    /// Notes a schema's identifiers, and moves it to its own resource if it is one.
    fn identify(&mut self, target: &mut Target<'a>, keywords: &'a Map<String, Value>) {
        let text = |keyword: &str| keywords.get(keyword).and_then(Value::as_str);
        let known = self.at(target.schema);
        target.resource = known.unwrap_or(target.resource);
        let Resource { dialect: outer, document, .. } = self.all[target.resource];
        let is_document = known == Some(document);
        // An embedded resource may name another draft, and then writes its identifier as that one does.
        let own = text("$schema").and_then(|uri| self.dialect(uri).ok());
        let dialect = own.filter(|own| text(own.id_keyword()).is_some()).unwrap_or(outer);
        let is_hidden = outer.hides_siblings() && keywords.contains_key("$ref") && !is_document;
        let id = text(dialect.id_keyword()).filter(|_| !is_hidden).unwrap_or_default();
        let (name, fragment) = id.split_once('#').unwrap_or((id, ""));

        match (!name.is_empty()).then(|| absolute(&self.all[target.resource].uri, name)) {
            Some(Ok(uri)) if is_document => {
                self.all[document].uri = uri;
                self.name_resource(document);
            }
            Some(Ok(uri)) if known.is_none() && uri != self.all[target.resource].uri => {
                target.resource = self.all.len();
                self.add(uri, target.clone(), document, outer);
            }
            Some(Err(issue)) => {
                self.faults.insert(target.resource, issue.under(target.path.clone().join(dialect.id_keyword())));
            }
            _ => {}
        }

        let resource = &mut self.all[target.resource];
        let dialect = resource.dialect;
        let [anchor, dynamic] =
            ["$anchor", "$dynamicAnchor"].map(|keyword| text(keyword).filter(|_| dialect.has(keyword)));
        for name in [Some(fragment), anchor, dynamic].into_iter().flatten().filter(|name| !name.is_empty()) {
            let owner = resource.anchors.entry(name.into()).or_insert_with(|| Some(target.clone()));
            owner.take_if(|other| other.schema != target.schema);
        }
        let is_recursive = dialect.has("$recursiveAnchor")
            && keywords.get("$recursiveAnchor").is_some_and(|anchor| *anchor == true)
            && core::ptr::eq(resource.top.schema, target.schema);
        let dynamic = dynamic.filter(|name| !name.is_empty()).or(is_recursive.then_some(""));
        resource.dynamic_anchors.extend(dynamic.map(|name| (name, target.clone())));
    }

    /// The resource of a URI. A document is read when it is asked for, and all are if none has that name.
    fn find(&mut self, uri: &str) -> Result<usize, Issue> {
        for wanted in [Some(uri), None] {
            if self.by_uri.contains_key(uri) {
                break;
            }
            let due = self
                .supplied
                .iter_mut()
                .filter(|(uri, (.., is_read))| !is_read && wanted.is_none_or(|wanted| wanted == *uri));
            let take = |(uri, (name, document, is_read)): (&String, &mut (&'a str, &'a Value, bool))| {
                *is_read = true;
                (uri.clone(), *document, Path::root().join(*name))
            };
            for (uri, document, path) in due.map(take).collect::<Vec<_>>() {
                self.read(uri, document, path);
            }
        }
        let shown = uri.strip_prefix(NOWHERE).unwrap_or(uri);
        match self.by_uri.get(uri) {
            Some(found) => found.ok_or_else(|| invalid(std::format!("points to {shown}, which several schemas claim"))),
            None => Err(Issue::with(&m::UNSUPPORTED, std::format!("a reference to {shown}, without `add_document`,"))),
        }
    }

    /// What a reference in the resource `from` points to.
    pub fn resolve(&mut self, from: usize, reference: &str) -> Result<Target<'a>, Issue> {
        let (document, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let resource = if document.is_empty() { from } else { self.find(&absolute(&self.all[from].uri, document)?)? };
        if self.faults.get(&resource).is_some_and(|issue| issue.is(&m::TOO_DEEP)) {
            return Err(Issue::with(&m::TOO_DEEP, MAX_DEPTH));
        }
        let Resource { top, anchors, .. } = &self.all[resource];
        let found = match unescape(fragment) {
            Some(pointer) if pointer.is_empty() || pointer.starts_with('/') => self.follow(top.clone(), &pointer),
            name => match name.and_then(|name| anchors.get(&name)) {
                Some(None) => return Err(invalid("points to an anchor that several schemas have")),
                found => found.cloned().flatten(),
            },
        };
        found.ok_or_else(|| {
            invalid(std::format!("points to nothing in {}", if resource == 0 { "this schema" } else { "its document" }))
        })
    }

    fn follow(&self, top: Target<'a>, pointer: &str) -> Option<Target<'a>> {
        pointer.split('/').skip(1).try_fold(top, |Target { schema, path, resource }, token| {
            let key = token.replace("~1", "/").replace("~0", "~");
            let (schema, path) = match (schema, token.parse::<usize>()) {
                (Value::Array(items), Ok(index)) => (items.get(index)?, path.join(index)),
                _ => (schema.get(&key)?, path.join(&key)),
            };
            Some(Target { schema, path, resource: self.at(schema).unwrap_or(resource) })
        })
    }
}

fn unescape(fragment: &str) -> Option<String> {
    let mut parts = fragment.split('%');
    let mut bytes = Vec::from(parts.next()?);
    for part in parts {
        bytes.push(u8::from_str_radix(part.get(..2)?, 16).ok()?);
        bytes.extend(part[2..].bytes());
    }
    String::from_utf8(bytes).ok()
}
