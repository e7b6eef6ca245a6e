//! The definitions of derived types, their names, and the references to them.

use super::Exporter;
use crate::graph::Id;
use crate::schema::keywords::{Keywords, of_kinds, one};
use crate::validate::info::TypeInfo;
use std::string::String;

/// Comes before a type's name in that of its patch.
pub(crate) const PATCH: &str = "Patch_";

/// When a derived type is written out, in place of a reference to it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Inlining {
    Never,
    #[cfg_attr(not(feature = "schemars"), allow(dead_code, reason = "only schemars has a setting for it"))]
    UnlessRecursive,
    /// Inside itself, only its JSON type is said.
    Always,
}

/// A JSON Pointer as the fragment of a URI.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn fragment(pointer: &str) -> String {
    let mut escaped = String::new();
    for byte in pointer.bytes() {
        if byte.is_ascii_alphanumeric() || b"/~$_-.".contains(&byte) {
            escaped.push(byte.into());
        } else {
            escaped += &std::format!("%{byte:02X}");
        }
    }
    escaped
}

impl Exporter<'_> {
    /// The derived type at the root, unless the root is a container or a plain value.
    #[cfg_attr(unoptimized, inline)]
    pub fn named_root(&self) -> Option<Id> {
        let (id, _) = self.graph.chain(self.graph.root).nth(1)?;
        self.named(id).map(|_| id)
    }

    /// The `TypeInfo` and the full name of a derived type, or of the type that this is the patch of.
    #[cfg_attr(unoptimized, inline)]
    fn named(&self, id: Id) -> Option<(&'static TypeInfo, &'static str)> {
        let whole = self.graph.patches.iter().find(|(_, patch)| *patch == id).map_or(id, |(whole, _)| *whole);
        // A wrapper is written out as its input is.
        self.graph[whole].typed.as_ref()?.derived.filter(|(info, _)| !info.wraps_input)
    }

    /// The root's schema, written out.
    #[cfg_attr(unoptimized, inline)]
    pub fn root_schema(&mut self) -> Keywords {
        match self.named_root() {
            Some(id) => self.definition(id, self.base_name(id)),
            None => self.schema(self.graph.root),
        }
    }

    /// A reference for a derived type, and the schema itself for any other.
    #[cfg_attr(unoptimized, inline)]
    pub fn schema(&mut self, id: Id) -> Keywords {
        if self.named(id).is_none() {
            return self.body(id);
        }
        match (self.inlining, self.expanded.contains(&id)) {
            (Inlining::Never, _) | (Inlining::UnlessRecursive, true) => {}
            (Inlining::Always, true) => return of_kinds(self.kinds(id)),
            (_, false) => return self.definition(id, self.base_name(id)),
        }
        if self.root == Some(id) && self.with_rules {
            return one("$ref", "#");
        }
        let name = self.define(id);
        one("$ref", self.reference(&name))
    }

    /// The name of a derived type's definition, which is added if it is not there.
    #[cfg_attr(unoptimized, inline)]
    pub fn define(&mut self, id: Id) -> String {
        let key = (id, self.with_rules);
        if let Some((_, name)) = self.names.iter().find(|(other, _)| *other == key) {
            return name.clone();
        }
        let base = self.base_name(id);
        let mut name = base.clone();
        let mut number = 1;
        while self.reserved.contains(&name) || self.names.iter().any(|(_, taken)| *taken == name) {
            number += 1;
            name = std::format!("{base}{number}");
        }
        self.names.push((key, name.clone()));
        let definition = self.definition(id, name.clone());
        self.definitions.insert(name.clone(), definition.into());
        name
    }

    /// Adds the definitions of the types that another exporter has met, in a graph of the same root.
    #[cfg(feature = "utoipa")]
    #[cfg_attr(unoptimized, inline)]
    pub fn define_as(&mut self, other: &Self) {
        for ((id, with_rules), _) in &other.names {
            self.with_rules = *with_rules;
            self.define(*id);
        }
        self.with_rules = true;
    }

    /// The name that a definition is referred to by.
    #[cfg_attr(unoptimized, inline)]
    pub fn shown_name(&self, name: &str) -> String {
        if self.outputs.iter().any(|other| other == name) { std::format!("Output_{name}") } else { name.into() }
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn reference(&self, name: &str) -> String {
        std::format!("{}{}", self.prefix, fragment(&self.shown_name(name)))
    }

    /// A derived type's name, before it gets any number.
    #[cfg_attr(unoptimized, inline)]
    fn base_name(&self, id: Id) -> String {
        let Some((info, full_name)) = self.named(id) else { return String::new() };
        let given = self.given.as_deref().unwrap_or_default().iter().find(|(other, _)| *other == full_name);
        let mut base = given.map_or_else(|| type_name(info.name, full_name), |(_, name)| name.clone());
        if self.graph[id].derived().is_none() {
            base.insert_str(0, PATCH);
        }
        // Another schema may hold the same type with its rules.
        if self.given.is_some() && !self.with_rules && self.has_rules(id) {
            base += "_unchecked";
        }
        base
    }

    #[cfg_attr(unoptimized, inline)]
    fn has_rules(&self, id: Id) -> bool {
        let mut reached = self.graph.reached(id).into_iter().zip(&self.graph.nodes);
        reached.any(|(is_reached, node)| is_reached && node.field().is_some_and(|field| field.rule_count > 0))
    }

    #[cfg_attr(unoptimized, inline)]
    fn definition(&mut self, id: Id, name: String) -> Keywords {
        let names_variants = self.is_for_openapi() && self.inlining == Inlining::Never;
        let outer_enum = core::mem::replace(&mut self.named_enum, names_variants.then_some((id, name)));
        let inlined = core::mem::take(&mut self.inlined);
        self.expanded.push(id);
        let mut schema = self.body(id);
        if self.is_for_openapi() {
            self.lift_flattened_enum(&mut schema);
        }
        self.expanded.pop();
        (self.named_enum, self.inlined) = (outer_enum, inlined);
        self.describe_type(id, &mut schema);
        schema
    }

    /// Makes the variant at `index` a definition of its own, after which a client generator names its type, and gives
    /// the reference. `None` if the variants stay where they are.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn define_variant(&mut self, names: &[&str], index: usize, schema: &Keywords) -> Option<String> {
        let (id, enum_name) = self.named_enum.as_ref()?;
        let own = pascal_case(names.get(index)?);
        let mut name = std::format!("{enum_name}_{own}");
        if own.is_empty() || names[..index].iter().any(|other| pascal_case(other) == own) {
            name += &std::format!("{}", index + 1);
        }
        // Generators drop the underscore, and `Payment::Card` may well hold a `PaymentCard`.
        let is_namesake = |other: Id| pascal_case(&self.base_name(other)) == pascal_case(&name);
        if (0..).zip(self.graph.reached(*id)).any(|(other, is_reached)| is_reached && is_namesake(other)) {
            name += "Variant";
        }
        self.definitions.insert(name.clone(), schema.clone().into());
        Some(self.reference(&name))
    }
}

/// `CreditCard` for `credit-card` and for `CREDIT_CARD`. OpenAPI allows only ASCII in a name.
#[cfg_attr(unoptimized, inline)]
fn pascal_case(name: &str) -> String {
    let is_upper_case = !name.contains(|c: char| c.is_ascii_lowercase());
    let mut joined = String::new();
    for word in name.split(|c: char| !c.is_ascii_alphanumeric()) {
        let Some((first, rest)) = word.split_at_checked(1) else { continue };
        joined += &first.to_ascii_uppercase();
        joined += &if is_upper_case { rest.to_ascii_lowercase() } else { rest.into() };
    }
    joined
}

/// `Page_User` for `app::Page<app::User>`.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn type_name(name: &str, full_name: &str) -> String {
    let arguments = match full_name.split_once('<') {
        Some((_, arguments)) if arguments.ends_with('>') => arguments,
        _ => "",
    };
    let mut joined = String::from(name);
    for path in arguments.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':') {
        let word = path.rsplit_once("::").map_or(path, |(_, word)| word);
        if !word.is_empty() && word != "_" {
            joined.push('_');
            joined += word;
        }
    }
    joined
}
