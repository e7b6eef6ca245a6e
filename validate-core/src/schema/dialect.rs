//! The drafts of JSON Schema, and which keywords each of them has.

use crate::document::Kinds;
use crate::document::names::NameMap;
use crate::report::Issue;
use crate::report::message as m;
use Draft::{Four, Seven, Six, Y2019, Y2020};
use Holds::{Data, Note, Schemas, SchemasByName};
use serde_json::{Map, Value};
use std::string::String;
use std::sync::OnceLock;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Draft {
    Four,
    Six,
    Seven,
    Y2019,
    Y2020,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Dialect {
    pub draft: Draft,
    /// Whether `$schema` names it. If not, it is 2020-12 with draft-07's tuples.
    pub is_named: bool,
    vocabularies: u8,
}

// The vocabularies that a meta-schema can leave out. The core and the annotations are always there.
const CORE: u8 = 1;
const APPLICATOR: u8 = 2;
const UNEVALUATED: u8 = 4;
const VALIDATION: u8 = 8;
const FORMAT: u8 = 16;
const FORMAT_ASSERTION: u8 = 32;
const OPENAPI: u8 = 64;

/// What a keyword's argument is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holds {
    Data,
    /// An annotation of these types, which asserts nothing.
    Note(Kinds),
    /// A schema, or a list of them.
    Schemas,
    SchemasByName,
}

/// Keywords, with their first and last draft, their vocabulary and their arguments.
const KEYWORDS: &[(&[&str], Draft, Draft, u8, Holds)] = &[
    (&["type", "enum", "required", "pattern", "multipleOf", "uniqueItems"], Four, Y2020, VALIDATION, Data),
    (&["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"], Four, Y2020, VALIDATION, Data),
    (&["minLength", "maxLength", "minItems", "maxItems"], Four, Y2020, VALIDATION, Data),
    (&["minProperties", "maxProperties"], Four, Y2020, VALIDATION, Data),
    (&["const"], Six, Y2020, VALIDATION, Data),
    (&["minContains", "maxContains", "dependentRequired"], Y2019, Y2020, VALIDATION, Data),
    (&["format"], Four, Y2020, FORMAT, Data),
    // The meta-schemas of the later drafts still have `dependencies` and `definitions`.
    (&["properties", "patternProperties", "dependencies"], Four, Y2020, APPLICATOR, SchemasByName),
    (&["additionalProperties", "items", "allOf", "anyOf", "oneOf", "not"], Four, Y2020, APPLICATOR, Schemas),
    (&["additionalItems"], Four, Y2019, APPLICATOR, Schemas),
    (&["contains", "propertyNames"], Six, Y2020, APPLICATOR, Schemas),
    (&["if", "then", "else"], Seven, Y2020, APPLICATOR, Schemas),
    (&["dependentSchemas"], Y2019, Y2020, APPLICATOR, SchemasByName),
    (&["prefixItems"], Y2020, Y2020, APPLICATOR, Schemas),
    (&["unevaluatedProperties", "unevaluatedItems"], Y2019, Y2020, UNEVALUATED, Schemas),
    (&["$schema", "$ref"], Four, Y2020, CORE, Data),
    (&["id"], Four, Four, CORE, Data),
    (&["$id"], Six, Y2020, CORE, Data),
    (&["$anchor", "$vocabulary"], Y2019, Y2020, CORE, Data),
    (&["$recursiveAnchor", "$recursiveRef"], Y2019, Y2019, CORE, Data),
    (&["$dynamicAnchor", "$dynamicRef"], Y2020, Y2020, CORE, Data),
    (&["definitions"], Four, Y2020, CORE, SchemasByName),
    (&["$defs"], Y2019, Y2020, CORE, SchemasByName),
    (&["title", "description"], Four, Y2020, CORE, Note(Kinds::STRING)),
    (&["default"], Four, Y2020, CORE, Note(Kinds::ALL)),
    (&["examples"], Six, Y2020, CORE, Note(Kinds::ARRAY)),
    (&["$comment", "contentEncoding", "contentMediaType"], Seven, Y2020, CORE, Note(Kinds::STRING)),
    (&["readOnly", "writeOnly"], Seven, Y2020, CORE, Note(Kinds::BOOLEAN)),
    (&["deprecated"], Y2019, Y2020, CORE, Note(Kinds::BOOLEAN)),
    (&["contentSchema"], Y2019, Y2020, CORE, Note(Kinds::OBJECT.or(Kinds::BOOLEAN))),
];

#[derive(Clone, Copy)]
pub(super) struct KeywordInfo {
    first: Draft,
    last: Draft,
    vocabulary: u8,
    pub holds: Holds,
}

#[cfg_attr(unoptimized, inline)]
fn table() -> &'static NameMap<KeywordInfo> {
    static TABLE: OnceLock<NameMap<KeywordInfo>> = OnceLock::new();
    TABLE.get_or_init(|| {
        let mut table = NameMap::default();
        for &(names, first, last, vocabulary, holds) in KEYWORDS {
            for name in names {
                table.insert(name, KeywordInfo { first, last, vocabulary, holds });
            }
        }
        table
    })
}

/// The keywords of all drafts.
#[cfg_attr(unoptimized, inline)]
pub(super) fn keywords() -> impl Iterator<Item = &'static str> {
    table().names.iter()
}

/// A keyword of any draft.
#[cfg_attr(unoptimized, inline)]
pub(super) fn keyword(name: &str) -> Option<KeywordInfo> {
    table().get(name).copied()
}

impl Dialect {
    pub const UNNAMED: Self = Self { draft: Y2020, is_named: false, vocabularies: !(FORMAT_ASSERTION | OPENAPI) };

    /// The dialect of a `$schema`. `supplied` finds a meta-schema of the caller's.
    #[cfg_attr(unoptimized, inline)]
    pub fn named<'v>(uri: &str, supplied: &dyn Fn(&str) -> Option<&'v Value>) -> Result<Self, Issue> {
        let unsupported = |what: &str, uri: &str| Issue::with(&m::UNSUPPORTED, std::format!("the {what} {uri}"));
        let mut base = uri;
        let mut listed = None;
        for _ in 0..16 {
            let stands_for_latest = || is_latest(base) && supplied(base).is_none();
            let Some(draft) = Draft::named(base).or_else(|| stands_for_latest().then_some(Y2020)) else {
                let Some(meta) = supplied(base) else { break };
                listed = listed.or(meta.get("$vocabulary").and_then(Value::as_object));
                base = meta.get("$schema").and_then(Value::as_str).unwrap_or(base);
                continue;
            };
            let mut dialect = Self { draft, is_named: true, ..Self::UNNAMED };
            if is_openapi(base, "dialect/") {
                dialect.vocabularies |= OPENAPI;
            }
            if let Some(listed) = listed
                && draft >= Y2019
            {
                dialect.vocabularies = CORE;
                for (uri, is_required) in listed {
                    match vocabulary(uri) {
                        None if *is_required != false => return Err(unsupported("vocabulary", uri)),
                        known => dialect.vocabularies |= known.unwrap_or(0),
                    }
                }
            }
            return Ok(dialect);
        }
        Err(unsupported("dialect", uri))
    }

    #[cfg_attr(unoptimized, inline)]
    pub fn has(self, name: &str) -> bool {
        keyword(name).is_some_and(|keyword| self.knows(keyword)) || name == "additionalItems" && !self.is_named
    }

    /// Whether a keyword is in force in a schema. `additionalItems` is so wherever `items` is a list.
    #[cfg_attr(unoptimized, inline)]
    pub fn has_in(self, schema: &Map<String, Value>, name: &str, keyword: KeywordInfo) -> bool {
        let follows_tuple = || {
            self.has("items")
                && matches!(schema.get("items"), Some(Value::Array(_)))
                && !schema.contains_key("prefixItems")
        };
        self.knows(keyword) || name == "additionalItems" && (!self.is_named || follows_tuple())
    }

    #[cfg_attr(unoptimized, inline)]
    fn knows(self, keyword: KeywordInfo) -> bool {
        keyword.first <= self.draft && self.draft <= keyword.last && self.vocabularies & keyword.vocabulary != 0
    }

    /// Whether this is a dialect of OpenAPI, and the keyword one of its annotations.
    #[cfg_attr(unoptimized, inline)]
    pub fn has_openapi_keyword(self, name: &str) -> bool {
        self.vocabularies & OPENAPI != 0 && matches!(name, "discriminator" | "example" | "externalDocs" | "xml")
    }

    /// Whether this is a dialect of OpenAPI, and the format one of its own, which are hints for code generators.
    #[cfg_attr(unoptimized, inline)]
    pub fn has_openapi_format(self, name: &str) -> bool {
        self.vocabularies & OPENAPI != 0 && matches!(name, "int32" | "int64" | "float" | "double")
    }

    #[cfg_attr(unoptimized, inline)]
    pub fn id_keyword(self) -> &'static str {
        if self.draft == Four { "id" } else { "$id" }
    }

    /// Whether a `$ref` stands for the whole of its object.
    #[cfg_attr(unoptimized, inline)]
    pub fn hides_siblings(self) -> bool {
        self.draft <= Seven
    }

    /// Whether its meta-schema demands that formats be checked.
    #[cfg_attr(unoptimized, inline)]
    pub fn demands_formats(self) -> bool {
        self.vocabularies & FORMAT_ASSERTION != 0
    }
}

impl Draft {
    #[cfg_attr(unoptimized, inline)]
    fn named(uri: &str) -> Option<Self> {
        Some(match uri.trim_end_matches('#').split_once("://json-schema.org/")?.1 {
            "draft-04/schema" => Four,
            "draft-06/schema" => Six,
            "draft-07/schema" => Seven,
            "draft/2019-09/schema" => Y2019,
            "draft/2020-12/schema" => Y2020,
            _ => return None,
        })
    }
}

/// Whether a URI names no draft and so means the latest, or a dialect of OpenAPI, which only adds annotations to that.
#[cfg_attr(unoptimized, inline)]
fn is_latest(uri: &str) -> bool {
    without_scheme(uri).trim_end_matches('#') == "json-schema.org/schema" || is_openapi(uri, "dialect/")
}

#[cfg_attr(unoptimized, inline)]
fn without_scheme(uri: &str) -> &str {
    uri.strip_prefix("https://").or(uri.strip_prefix("http://")).unwrap_or_default()
}

#[cfg_attr(unoptimized, inline)]
fn is_openapi(uri: &str, folder: &str) -> bool {
    let version = |prefix| without_scheme(uri).strip_prefix(prefix).is_some_and(|rest: &str| rest.starts_with(folder));
    version("spec.openapis.org/oas/3.1/") || version("spec.openapis.org/oas/3.2/")
}

#[cfg_attr(unoptimized, inline)]
fn vocabulary(uri: &str) -> Option<u8> {
    if is_openapi(uri, "vocab/") {
        return Some(OPENAPI);
    }
    Some(match uri.strip_prefix("https://json-schema.org/draft/")?.split_once("/vocab/")? {
        ("2019-09" | "2020-12", "core" | "meta-data" | "content") => CORE,
        ("2019-09" | "2020-12", "validation") => VALIDATION,
        ("2019-09", "applicator") => APPLICATOR | UNEVALUATED,
        ("2019-09", "format") | ("2020-12", "format-annotation") => FORMAT,
        ("2020-12", "applicator") => APPLICATOR,
        ("2020-12", "unevaluated") => UNEVALUATED,
        ("2020-12", "format-assertion") => FORMAT | FORMAT_ASSERTION,
        _ => return None,
    })
}
