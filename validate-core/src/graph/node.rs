//! The description of a type or a schema, as data: nodes that refer to one another by index.

use super::clause::Clause;
use super::erased::ErasedFn;
use crate::document::Kinds;
use crate::document::dates::DateKind;
use crate::document::de_error::TypeHint;
use crate::report::Number;
use crate::rules::bounds::Op;
use crate::validate::info::{Field, RuleInfo, TypeInfo};
use crate::validate::shape::{Id, LeafKind};
use std::boxed::Box;
use std::sync::OnceLock;
use std::vec::Vec;

#[derive(Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub root: Id,
    /// The derived types, by [`erased::identity`](super::erased::identity).
    pub types: Vec<((usize, &'static str), Id)>,
    /// The node of each variant's content, with its enum's node and its index there.
    pub variants: Vec<(Id, Id, usize)>,
    /// The fields of the derived types, as declared.
    pub fields: Vec<(Id, &'static Field)>,
    /// The node of each struct that has a patch here, and that of the patch.
    pub patches: Vec<(Id, Id)>,
    /// Whether serde copies some value before it knows its type. It is then never strict, and refuses without a place.
    pub buffers: bool,
    /// Whether some type is put together from its fields, which tells nothing of where serde stops.
    pub assembles: bool,
    /// Whether an untagged enum is recursive, so that serde may take exponential time.
    pub backtracks: bool,
    /// Whether it describes what `Serialize` writes.
    #[cfg(feature = "json")]
    pub is_output: bool,
    /// Whether some field has `context = EXPR`.
    pub has_field_contexts: bool,
    /// Whether any input may hold a secret, which the gate finds out on first use.
    pub may_hold_secret: OnceLock<bool>,
    /// Whether any node has a notation, which is found out on first use.
    #[cfg(feature = "config")]
    pub has_notations: OnceLock<bool>,
    /// The defaults that `Layers::defaults` gives to fields, in place of their own.
    #[cfg(feature = "config")]
    pub configured_defaults: std::collections::BTreeMap<Id, crate::gate::Sensitive<serde_json::Value>>,
    /// Whether it describes files that are read under `Layers::expand_variables`.
    #[cfg(feature = "config")]
    pub expands_variables: bool,
}

impl core::ops::Index<Id> for Graph {
    type Output = Node;

    #[inline(always)]
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id]
    }
}

impl Graph {
    pub fn add(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Whether this describes a Rust type, rather than a loaded schema.
    pub fn root_is_typed(&self) -> bool {
        self[self.root].typed.is_some()
    }

    /// The node, and those that it merely stands for, as a field stands for its type.
    pub fn chain(&self, id: Id) -> Chain<'_> {
        Chain { graph: self, next: Some(id), room: 64 }
    }

    /// The node and those that it stands for, down to a derived type.
    pub fn layers(&self, id: Id) -> Vec<&Node> {
        let mut layers = Vec::new();
        for (_, node) in self.chain(id) {
            if node.derived().is_some() {
                break;
            }
            layers.push(node);
        }
        layers
    }

    /// Whether a refusal may lack its place.
    pub fn loses_places(&self) -> bool {
        self.buffers || self.assembles
    }

    /// For each node, whether it can be reached from the nodes that `from` refers to.
    pub fn reached(&self, from: Id) -> Vec<bool> {
        self.reached_by(from, &Node::targets)
    }

    /// The same, by the links that `next` gives.
    pub fn reached_by(&self, from: Id, next: &dyn Fn(&Node) -> Vec<Id>) -> Vec<bool> {
        let mut seen = std::vec![false; self.nodes.len()];
        let mut waiting = std::vec![from];
        while let Some(id) = waiting.pop() {
            for target in next(&self[id]) {
                if !seen[target] {
                    seen[target] = true;
                    waiting.push(target);
                }
            }
        }
        seen
    }
}

/// See [`Graph::chain`].
#[derive(Clone)]
pub(crate) struct Chain<'g> {
    graph: &'g Graph,
    next: Option<Id>,
    /// It ends a cycle of newtypes.
    room: usize,
}

impl<'g> Iterator for Chain<'g> {
    type Item = (Id, &'g Node);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let id = self.next?;
        let node = &self.graph[id];
        self.room = self.room.checked_sub(1)?;
        self.next = node.clauses.iter().find_map(Clause::alias);
        Some((id, node))
    }
}

/// What is asked of one value: its type, and then every clause.
pub(crate) struct Node {
    pub kinds: Kinds,
    pub clauses: Vec<Clause>,
    /// The Rust type here, whose `Deserialize` has the last word.
    pub typed: Option<Box<Typed>>,
    /// What a date here is coerced to.
    pub moment: Option<DateKind>,
    /// The nodes of what the Rust value holds, where the clauses do not lead to them: the type that a
    /// `deserialize_with` function gives, the fields of a converted type, and the arguments of a foreign one.
    pub inner: Vec<Id>,
    /// For a struct or a variant, the nodes of its fields, even those that are never sent.
    pub fields: Vec<Id>,
    /// The rules that limit the number of items here.
    pub limits: Vec<&'static RuleInfo>,
    /// The fields that this one must equal.
    pub equal_to: Vec<Id>,
    pub secrecy: Secrecy,
    /// Whether it is inside a secret, at some place where its type is used.
    pub is_in_secret: bool,
    /// Whether a patch merges it as a `serde_json::Value`, so that no type is asked about it before then.
    pub is_merged_json: bool,
}

/// What may be shown of a node's value.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Secrecy {
    Open,
    /// Some part of it is secret.
    Partial,
    Secret,
}

/// The Rust side of a node.
pub(crate) struct Typed {
    pub erased_fn: ErasedFn,
    pub slot: usize,
    pub field: Option<&'static Field>,
    /// A derived type's `TypeInfo` and full name.
    pub derived: Option<(&'static TypeInfo, &'static str)>,
    /// The nodes of a derived type's fields, as declared, be they read or not.
    pub field_nodes: Vec<Id>,
    pub rules: &'static [RuleInfo],
    /// Whether this is a plain value of a type that we know, whose rules mean the same on the wire.
    pub is_known: bool,
    /// What such a type is. For any other, it is `Plain`.
    pub leaf: LeafKind,
    /// Whether it is a type that has no description.
    pub is_foreign: bool,
    /// For a converted type, a leaf that reads it as a whole.
    pub as_leaf: Option<Id>,
    /// A field's literal bounds.
    pub bounds: Vec<(Op, Number)>,
    /// Found out on first use, so that valid input never has `Deserialize` called for nothing.
    pub probed: OnceLock<Probed>,
    /// Likewise: the first of the integers that it accepts.
    pub integers: OnceLock<Vec<i64>>,
    /// Likewise: whether no variant of a foreign enum has content.
    pub has_only_unit_variants: OnceLock<bool>,
}

/// What a type's `Deserialize` shows of itself.
#[derive(Clone, Copy)]
pub(crate) struct Probed {
    /// `None` if it cannot be called.
    pub want: Option<TypeHint>,
    /// Whether it does without a value, as `Option` does.
    pub optional: bool,
    /// Whether the node's clauses describe it. A hand-written impl may read something else.
    pub described: bool,
}

impl Typed {
    pub fn new(erased_fn: ErasedFn) -> Self {
        let (bounds, probed, integers, has_only_unit_variants) = Default::default();
        Self {
            erased_fn,
            slot: 0,
            field: None,
            derived: None,
            field_nodes: Vec::new(),
            rules: &[],
            is_known: false,
            leaf: LeafKind::Plain,
            is_foreign: false,
            as_leaf: None,
            bounds,
            probed,
            integers,
            has_only_unit_variants,
        }
    }

    /// Whether it is a type that we know, and that asks nothing of the form of its text, as a date or a decimal does.
    #[cfg(any(feature = "config", feature = "query"))]
    pub fn is_free_form(&self) -> bool {
        self.is_known
            && self.rules.is_empty()
            && matches!(self.leaf, LeafKind::Plain | LeafKind::Path | LeafKind::Duration | LeafKind::Secret)
    }
}

impl Node {
    pub fn new(kinds: Kinds, clauses: Vec<Clause>) -> Self {
        Self {
            kinds,
            clauses,
            typed: None,
            moment: None,
            inner: Vec::new(),
            fields: Vec::new(),
            limits: Vec::new(),
            equal_to: Vec::new(),
            secrecy: Secrecy::Open,
            is_in_secret: false,
            is_merged_json: false,
        }
    }

    pub fn any() -> Self {
        Self::new(Kinds::ALL, Vec::new())
    }

    /// The nodes that its clauses refer to.
    pub fn targets(&self) -> Vec<Id> {
        let mut targets = Vec::new();
        for clause in &self.clauses {
            targets.append(&mut clause.targets());
        }
        targets
    }

    /// The nodes of all that the Rust value holds, whether or not it can be told apart on the wire.
    pub fn below(&self) -> Vec<Id> {
        let mut below = self.targets();
        below.extend_from_slice(&self.inner);
        below
    }

    /// Whether serde makes the value from an input of another type, which it may still refuse.
    pub fn converts(&self) -> bool {
        matches!(self.clauses[..], [Clause::Converted(_)]) && (self.derived().is_some() || !self.inner.is_empty())
    }

    pub fn field(&self) -> Option<&'static Field> {
        self.typed.as_ref()?.field
    }

    pub fn derived(&self) -> Option<&'static TypeInfo> {
        self.typed.as_ref()?.derived.map(|(info, _)| info)
    }
}
