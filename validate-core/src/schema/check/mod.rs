//! The engine: a loaded schema as nodes with checks, and the walk of a `serde_json::Value` against them.
//!
//! A type's graph explains why serde refused an input, so it is walked only after a fault. A loaded schema has no serde in
//! front of it, and every document is walked. So it has an engine of its own, which does at loading all that does not depend
//! on the document. The price is a second walk to keep up; `graph.rs` lets the two share coercion and the gate.
//!
//! ```text
//! {"allOf": [{"properties": {"a": …}}, {"properties": {"b": …}}]}   one pass over an object's members, not two
//! {"oneOf": [{"type": "string"}, {"type": "array"}]}                the value's type picks the branch
//! ```

mod arrays;
mod choice;
mod graph;
mod guide;
mod limits;
#[cfg(feature = "lookaround")]
mod look_ahead;
mod merge;
mod objects;
mod pattern;
mod settle;
mod simplify;
mod unevaluated;
mod values;
mod walk;

pub(super) use arrays::{Contains, Items};
pub(super) use choice::Choice;
pub(super) use objects::{Object, Property, Rest};
pub(super) use pattern::Matcher;
pub(super) use unevaluated::Unevaluated;
pub(super) use values::{Format, Listed};
pub(super) use walk::{Pass, Walker, is_of};

use super::extension::Attached;
use crate::document::Kinds;
use crate::document::dates::DateKind;
use crate::graph::Id;
use crate::report::Number;
use crate::rules::bounds::Op;
use serde_json::Value;
use std::boxed::Box;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;
use values::Integers;

/// JSON's types, in the order of [`type_index`].
const TYPES: [Kinds; 6] = [Kinds::NULL, Kinds::BOOLEAN, Kinds::NUMBER, Kinds::STRING, Kinds::ARRAY, Kinds::OBJECT];
const STRINGS: usize = 3;

#[cfg_attr(unoptimized, inline)]
#[cfg_attr(not(unoptimized), inline(always))]
fn type_index(value: &Value) -> usize {
    match value {
        Value::Null => 0,
        Value::Bool(_) => 1,
        Value::Number(_) => 2,
        Value::String(_) => STRINGS,
        Value::Array(_) => 4,
        Value::Object(_) => 5,
    }
}

/// The value's type, with no difference made between numbers.
#[cfg_attr(unoptimized, inline)]
#[cfg_attr(not(unoptimized), inline(always))]
fn type_of(value: &Value) -> Kinds {
    TYPES[type_index(value)]
}

/// The node of the schema as a whole.
pub(super) const ROOT: Id = 0;

/// All nodes of a loaded schema, which refer to one another by index. Cloning is cheap.
#[derive(Clone)]
pub(super) struct Program {
    pub nodes: Arc<[Node]>,
    /// Whether it runs code of the caller's, which may ask for its value's path.
    has_extensions: bool,
}

pub(super) type DefaultFn = Arc<dyn Fn() -> Option<Value> + Send + Sync>;

/// One schema or subschema: the types that it allows, and then its checks in the order of their issues.
pub(super) struct Node {
    pub kinds: Kinds,
    /// The types of value that pass whatever they hold.
    passes: Kinds,
    /// The types of value that can pass at all.
    may_pass: Kinds,
    /// The node that says all that this one does, if this is a bare reference.
    stands_for: Option<u32>,
    pub checks: Vec<Check>,
    /// For each of the [`TYPES`], one check with the same verdict as the whole node.
    by_type: [Check; 6],
    pub default: Option<DefaultFn>,
    /// What a date here is coerced to.
    pub moment: Option<DateKind>,
    pub is_secret: bool,
}

#[derive(Clone)]
#[repr(u8)]
pub(super) enum Check {
    /// The schema `false`.
    Never,
    /// In draft-04, a number with a fraction or an exponent is no integer, whatever its value.
    NoDecimal(Kinds),
    Bound(Op, Box<Number>),
    MinLength(Kinds, usize),
    MaxLength(Kinds, usize),
    MultipleOf(Box<Number>),
    Pattern(Arc<Matcher>),
    Format(Format),
    Among(Arc<Listed>),
    NotAmong(Arc<Listed>),
    Unique,
    /// The value must fit that node too.
    Same(Id),
    Object(Arc<Object>),
    /// A node for each key.
    Keys(Id),
    /// Nodes for the whole object, each if a key is there.
    Dependent(Arc<Vec<(String, Id)>>),
    Items(Arc<Items>),
    Contains(Box<Contains>),
    Choice(Arc<Choice>),
    Not(Id),
    /// The condition, and the nodes for when it holds and when it does not.
    If(Id, Box<[Option<Id>; 2]>),
    Unevaluated(Box<Unevaluated>),
    Extension(Box<Attached>),

    // Only `by_type` has the following, so they give a verdict and no issue.
    Always,
    /// A number without a fraction.
    Whole,
    Integers(Box<Integers>),
    Cases(Arc<choice::Cases>),
    All(Arc<Vec<Check>>),
    /// The checks of that node, as they were written.
    Written(Id),
}

impl Node {
    #[cfg_attr(unoptimized, inline)]
    pub fn new(kinds: Kinds, checks: Vec<Check>) -> Self {
        Self {
            kinds,
            passes: Kinds::NONE,
            may_pass: Kinds::ALL,
            stands_for: None,
            checks,
            by_type: [const { Check::Never }; 6],
            default: None,
            moment: None,
            is_secret: false,
        }
    }

    #[cfg_attr(unoptimized, inline)]
    pub fn any() -> Self {
        Self::new(Kinds::ALL, Vec::new())
    }

    /// Adds the nodes that it applies to the very same value.
    #[cfg_attr(unoptimized, inline)]
    pub fn in_place(&self, ids: &mut Vec<Id>) {
        for check in &self.checks {
            match check {
                Check::Same(id) | Check::Not(id) => ids.push(*id),
                Check::Choice(choice) => ids.extend_from_slice(&choice.branches),
                Check::Dependent(nodes) => {
                    for (_, id) in nodes.iter() {
                        ids.push(*id);
                    }
                }
                Check::If(condition, outcomes) => {
                    ids.push(*condition);
                    ids.extend_from_slice(outcomes[0].as_slice());
                    ids.extend_from_slice(outcomes[1].as_slice());
                }
                _ => {}
            }
        }
    }

    /// The first node that must hold as well.
    #[cfg_attr(unoptimized, inline)]
    pub fn reference(&self) -> Option<Id> {
        for check in &self.checks {
            if let Check::Same(id) = check {
                return Some(*id);
            }
        }
        None
    }
}

/// How many references in a row are followed to describe a node.
const MAX_CHAIN: usize = 64;

impl Program {
    /// The node with a form of its own, at the end of the references from this one.
    #[cfg_attr(unoptimized, inline)]
    pub fn core(&self, mut id: Id) -> Id {
        for _ in 1..MAX_CHAIN {
            let Some(next) = self.nodes[id].reference() else { break };
            id = next;
        }
        id
    }

    /// The node's own default, or else the first one on the way to its core.
    #[cfg_attr(unoptimized, inline)]
    pub fn default_of(&self, mut id: Id) -> Option<Value> {
        for _ in 0..MAX_CHAIN {
            match &self.nodes[id].default {
                Some(default) => return default(),
                None => id = self.nodes[id].reference()?,
            }
        }
        None
    }

    /// The types that `type` allows, here and in the nodes that must hold with this one.
    #[cfg_attr(unoptimized, inline)]
    pub fn kinds(&self, id: Id) -> Kinds {
        self.kinds_within(id, &mut 256)
    }

    #[cfg_attr(unoptimized, inline)]
    fn kinds_within(&self, id: Id, fuel: &mut usize) -> Kinds {
        let Some(left) = fuel.checked_sub(1) else { return Kinds::ALL };
        *fuel = left;
        let mut kinds = self.nodes[id].kinds;
        for check in &self.nodes[id].checks {
            let branches = match check {
                Check::Same(id) => core::slice::from_ref(id),
                Check::Choice(choice) => &choice.branches,
                _ => continue,
            };
            let mut any = Kinds::NONE;
            for branch in branches {
                any = any | self.kinds_within(*branch, fuel);
            }
            kinds = kinds.and(any);
        }
        kinds
    }
}
