//! What a type says of one input of its form: its node, its rules, and what the fields around it add.

use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::graph::{Clause, Graph, Id, Secrecy};
use crate::rules::bounds::Op;
use crate::validate::info::{Argument, Field, RuleInfo};
use std::string::{String, ToString};
use std::vec::Vec;

/// How many wrappers, flattened fields and variants are passed in one step. A type may hold itself in place.
const FUEL: usize = 256;

/// One description of a place in a form.
#[derive(Clone, Default)]
pub(super) struct Input {
    /// The node behind all fields and wrappers. An enum's tag has none, and nor has what is inside a foreign type.
    pub id: Option<Id>,
    /// Each rule with the node that it is written on.
    pub rules: Vec<(Id, &'static RuleInfo)>,
    pub label: &'static str,
    /// The flags of its field, and of any newtype's field inside that.
    pub flags: u16,
    pub is_optional: bool,
    pub is_secret: bool,
    /// Whether the rules do not run, or see another value than was sent.
    pub is_rewritten: bool,
    /// Whether all around it may be left blank, as in an `Option` or in a variant that is not chosen.
    pub is_dispensable: bool,
    /// Whether it is in a patch or below a default, where a value may come from elsewhere.
    pub has_fallback: bool,
}

impl Input {
    pub fn has(&self, flag: u16) -> bool {
        self.flags & flag != 0
    }

    /// Passes the fields and wrappers from `id` on.
    fn entered(mut self, graph: &'static Graph, mut id: Id) -> Self {
        for _ in 0..FUEL {
            let change = graph.change(id);
            let node = &graph[change.map_or(id, |change| change.field)];
            self.is_secret |= node.secrecy == Secrecy::Secret;
            if let Some(info) = node.derived() {
                // A type of the user's may be measured otherwise than it is written.
                self.rules.retain(|(_, rule)| {
                    info.is_measured_inside || matches!(rule, RuleInfo::Present(_) | RuleInfo::Field(..))
                });
                self.is_rewritten |= info.sanitizes;
                self.label = if self.label.is_empty() { info.label } else { self.label };
            }
            if let Some(field) = node.field() {
                self.flags |= field.flags;
                self.is_rewritten |= field.has(Field::REWRITTEN | Field::CUSTOM_READER);
                self.label = if self.label.is_empty() { field.notes().label } else { self.label };
            }
            let rules = node.typed.as_ref().filter(|typed| typed.field.is_some()).map_or(&[][..], |typed| typed.rules);
            let rules = RuleInfo::conjuncts_of_edit(rules).into_iter();
            if let Some(change) = change {
                // The changes to a map have no rules of their own, but more than its `max` cannot be applied.
                self.rules.extend(rules.filter(|rule| rule.bound().is_some()).map(|rule| (change.field, rule)));
                self.has_fallback = true;
                id = change.value;
                continue;
            }
            self.rules.extend(rules.map(|rule| (id, rule)));
            let clause = if graph.is_leaf(id) { None } else { node.clauses.last() };
            match clause {
                Some(Clause::Optional(_)) => self.is_optional = true,
                Some(Clause::Converted(_)) => self.is_rewritten = true,
                Some(_) => {}
                // A type that asks for any value, as a `Decimal` does, need not take null.
                None if graph.kinds(id) == Kinds::ALL => {
                    self.is_optional |= graph.probed(id).is_none_or(|probed| probed.optional);
                }
                None => self.is_optional |= graph.kinds(id).has(Kinds::NULL),
            }
            let Some(inner) = clause.and_then(Clause::alias) else { break };
            id = inner;
        }
        Self { id: Some(id), ..self }
    }

    /// What a value inside this one inherits.
    fn inner(&self) -> Self {
        Self {
            is_secret: self.is_secret,
            is_rewritten: self.is_rewritten,
            is_dispensable: self.is_dispensable || self.is_optional,
            has_fallback: self.has_fallback || self.has(Field::DEFAULTED),
            ..Self::default()
        }
    }

    /// An item of this list, or a value of this map.
    pub fn member(&self, graph: &'static Graph, id: Id) -> Self {
        let mut member =
            Self { label: self.label, flags: self.flags & (Field::TRIMMED | Field::RECASED), ..self.inner() };
        for (owner, rule) in &self.rules {
            if let RuleInfo::Each(rules) = rule {
                member.rules.extend(RuleInfo::conjuncts_of_edit(rules).into_iter().map(|rule| (*owner, rule)));
            }
        }
        member.entered(graph, id)
    }

    /// A field of this struct, with the rules that `field(…)` gives it.
    fn property(&self, graph: &'static Graph, id: Id) -> Self {
        let mut property = self.inner();
        for (owner, rule) in &self.rules {
            if let RuleInfo::Field(name, rules) = rule
                && self.id.and_then(|own| graph.inner_field(own, name)).is_some_and(|meant| meant.node == id)
            {
                property.rules.extend(RuleInfo::conjuncts_of_edit(rules).into_iter().map(|rule| (*owner, rule)));
            }
        }
        property.entered(graph, id)
    }

    /// The least of the upper bounds that `bound` finds among the rules, if those see the value as it was sent.
    fn upper_bound(&self, graph: &Graph, bound: fn(&RuleInfo) -> Option<&Argument>) -> Option<usize> {
        if self.is_rewritten {
            return None;
        }
        let arguments = self.rules.iter().filter_map(|(_, rule)| graph.shown_bound(bound(rule)?));
        arguments.filter_map(|argument| usize::try_from(argument.as_number()?.as_u128()?).ok()).min()
    }

    /// How many items or entries its type and its rules allow.
    fn max_rows(&self, graph: &'static Graph) -> Option<usize> {
        if let Some(TypeHint::Tuple(length)) = self.id.and_then(|id| graph.probed(id)?.want) {
            return Some(length);
        }
        self.upper_bound(graph, |rule| match rule.bound()? {
            (Op::Max | Op::Lt | Op::Len, bound) => Some(bound),
            (Op::Min | Op::Gt, _) => None,
        })
    }

    fn clause(&self, graph: &'static Graph) -> Option<&'static Clause> {
        graph[self.id.filter(|id| !graph.is_leaf(*id))?].clauses.last()
    }

    fn variant(&self, graph: &'static Graph, id: Id) -> Self {
        Self { is_dispensable: true, ..self.inner() }.entered(graph, id)
    }

    /// This one, and those whose keys stand beside its own: flattened fields, and variants.
    fn with_inlined(&self, graph: &'static Graph) -> Vec<Self> {
        let mut all = std::vec![self.clone()];
        let mut at = 0;
        while let Some(input) = all.get(at)
            && at < FUEL
        {
            let inlined = match input.clause(graph) {
                Some(Clause::Object(object)) => (object.properties.iter())
                    .filter(|property| property.has(Field::FLATTENED) && !property.has(Field::SKIPPED))
                    .map(|property| input.property(graph, property.node))
                    .collect(),
                Some(Clause::Tagged(tagged)) if tagged.tag().is_none() => Vec::new(),
                Some(clause @ (Clause::Tagged(_) | Clause::Choice(_))) => {
                    clause.targets().into_iter().map(|id| input.variant(graph, id)).collect()
                }
                _ => Vec::new(),
            };
            all.extend(inlined);
            at += 1;
        }
        all
    }

    /// The name that a key is another spelling of, and what the type declares under it.
    fn declared(&self, graph: &'static Graph, key: &str) -> Option<(&'static str, Self)> {
        match self.clause(graph)? {
            Clause::Object(object) => {
                let property = &object.properties[object.position(key)?];
                Some((&property.name, self.property(graph, property.node)))
            }
            Clause::Tagged(tagged) => match tagged.tag() {
                Some(tag) => (tag == key).then(|| (tag, Self { label: self.label, ..self.inner() })),
                None => {
                    let case = tagged.cases.iter().find(|case| case.names().any(|name| name == key))?;
                    Some((case.variant.wire.name, self.variant(graph, case.content)))
                }
            },
            _ => None,
        }
    }

    /// What is under a key that no field is named by.
    fn undeclared(&self, graph: &'static Graph, key: &str) -> Option<Self> {
        match self.clause(graph) {
            Some(Clause::Map { value, .. }) => Some(self.member(graph, *value)),
            Some(Clause::Array { prefix, rest, .. }) => {
                let position = if key.is_empty() { 0 } else { key.parse().ok()? };
                Some(self.member(graph, *prefix.get(position).or(rest.as_ref())?))
            }
            Some(_) => None,
            None => self.id.is_none_or(|id| graph.kinds(id).has(Kinds::OBJECT | Kinds::ARRAY)).then(|| self.inner()),
        }
    }
}

/// All descriptions of a place. There are several where variants share a name, and none for an unknown name.
#[derive(Clone)]
pub(super) struct Place {
    pub graph: &'static Graph,
    pub inputs: Vec<Input>,
}

impl Place {
    pub fn root(graph: &'static Graph) -> Self {
        Self { graph, inputs: std::vec![Input::default().entered(graph, graph.root)] }
    }

    fn inlined(&self) -> Vec<Input> {
        self.inputs.iter().flat_map(|input| input.with_inlined(self.graph)).collect()
    }

    /// The place under a key, and the key's main spelling.
    pub fn below(&self, key: &str) -> (String, Self) {
        let graph = self.graph;
        let all = self.inlined();
        let (names, mut found): (Vec<_>, Vec<_>) = all.iter().filter_map(|input| input.declared(graph, key)).unzip();
        if found.is_empty() {
            found.extend(all.iter().filter_map(|input| input.undeclared(graph, key)));
        }
        // Variants that hold the same type would otherwise multiply with each level.
        let mut inputs: Vec<Input> = Vec::new();
        for input in found {
            match inputs.iter_mut().find(|other| other.id == input.id) {
                Some(other) => {
                    other.is_rewritten |= input.is_rewritten;
                    other.is_secret |= input.is_secret;
                }
                None => inputs.push(input),
            }
        }
        let number = if self.is_list() { key.parse::<usize>().ok().map(|number| number.to_string()) } else { None };
        (number.unwrap_or_else(|| names.first().copied().unwrap_or(key).into()), Self { graph, inputs })
    }

    /// The keys that the type declares here.
    pub fn keys(&self) -> Vec<String> {
        let mut keys = Vec::new();
        for input in self.inlined() {
            let declared: Vec<String> = match input.clause(self.graph) {
                Some(Clause::Object(object)) => {
                    object.properties.iter().filter_map(|property| property.names().next().map(String::from)).collect()
                }
                Some(Clause::Array { prefix, .. }) => (0..prefix.len()).map(|at| at.to_string()).collect(),
                Some(Clause::Tagged(tagged)) => match tagged.tag() {
                    Some(tag) => std::vec![tag.into()],
                    None => (tagged.cases.iter())
                        .filter(|case| self.graph[case.content].kinds != Kinds::NULL)
                        .map(|case| case.variant.wire.name.into())
                        .collect(),
                },
                Some(_) => Vec::new(),
                None => match input.id.and_then(|id| self.graph.probed(id)?.want) {
                    Some(TypeHint::Struct(fields)) => fields.iter().copied().map(String::from).collect(),
                    _ => Vec::new(),
                },
            };
            for key in declared {
                if !keys.contains(&key) {
                    keys.push(key);
                }
            }
        }
        keys
    }

    fn any(&self, test: impl Fn(Id) -> bool) -> bool {
        self.inputs.iter().filter_map(|input| input.id).any(test)
    }

    /// Whether the type reads what is sent here.
    pub fn is_known(&self) -> bool {
        !self.inputs.is_empty()
    }

    pub fn is_list(&self) -> bool {
        self.any(|id| self.graph.kinds(id).without(Kinds::NULL) == Kinds::ARRAY)
    }

    /// Whether the sender chooses the keys here.
    pub fn has_rows(&self) -> bool {
        self.is_list()
            || self.inlined().iter().any(|input| matches!(input.clause(self.graph), Some(Clause::Map { .. })))
    }

    /// How many rows the list or the map may have, in the most generous variant. `None` if there is no telling.
    pub fn max_rows(&self) -> Option<usize> {
        let has_rows = |input: &&Input| match input.clause(self.graph) {
            Some(clause) => matches!(clause, Clause::Array { .. } | Clause::Map { .. }),
            None => input.id.is_some_and(|id| self.graph.kinds(id).has(Kinds::ARRAY | Kinds::OBJECT)),
        };
        greatest(self.inlined().iter().filter(has_rows).map(|input| input.max_rows(self.graph)))
    }

    /// How many bytes a file may have. Likewise.
    #[cfg(all(feature = "multipart", any(feature = "axum", feature = "actix")))]
    pub fn max_file_size(&self) -> Option<usize> {
        greatest(self.inputs.iter().map(|input| {
            input.upper_bound(self.graph, |rule| match rule {
                RuleInfo::Bytes(Op::Max | Op::Lt | Op::Len, bound) => Some(bound),
                _ => None,
            })
        }))
    }

    /// Whether it is a type that has no description of its inside, or is inside one.
    pub fn is_opaque(&self) -> bool {
        self.is_known() && self.inputs.iter().all(|input| input.clause(self.graph).is_none())
    }

    /// Whether it is filled in as one input, and is no group of them.
    pub fn is_input(&self) -> bool {
        self.inputs.iter().any(|input| input.id.is_none_or(|id| self.graph.takes_scalar(id)))
    }

    pub fn is_file(&self) -> bool {
        self.any(|id| self.graph.takes_files(id))
    }

    pub fn is_checkbox(&self) -> bool {
        self.any(|id| self.graph.is_checkbox(id))
    }

    pub fn is_secret(&self) -> bool {
        self.inputs.iter().any(|input| input.is_secret)
    }

    pub fn is_recursive(&self) -> bool {
        self.any(|id| self.graph.reached(id)[id])
    }

    pub fn label(&self) -> Option<&'static str> {
        self.inputs.iter().map(|input| input.label).find(|label| !label.is_empty())
    }
}

/// The greatest of several bounds, unless one of them is missing.
fn greatest(bounds: impl Iterator<Item = Option<usize>>) -> Option<usize> {
    bounds.collect::<Option<Vec<_>>>()?.into_iter().max()
}
