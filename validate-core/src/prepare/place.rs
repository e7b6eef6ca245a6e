//! A place in a type, with all that decides what a text means there.

use crate::document::Kinds;
use crate::document::dates::DateKind;
use crate::graph::{Graph, Id};
#[cfg(feature = "query")]
use crate::{graph::Clause, validate::info::Field};

pub(crate) struct TextPlace {
    /// The outermost node, such as a field.
    pub id: Id,
    /// The node that has a form of its own, behind fields, options and newtypes.
    pub core: Id,
    /// The types of value that a text may be converted to.
    pub kinds: Kinds,
    pub date: Option<DateKind>,
    #[cfg(feature = "config")]
    pub notation: Option<crate::validate::info::Notation>,
    #[cfg(feature = "query")]
    pub around: Around,
}

impl TextPlace {
    /// The place of a node and of those that it stands for.
    pub fn of(graph: &Graph, id: Id) -> Self {
        let core = graph.core(id);
        Self { id, ..Self::of_node(graph, core) }
    }

    /// The place of one node, for a survey that comes to the nodes behind it by itself.
    pub fn of_node(graph: &Graph, id: Id) -> Self {
        Self {
            id,
            core: id,
            kinds: if graph.is_leaf(id) { graph.kinds(id) } else { graph[id].kinds },
            date: None,
            #[cfg(feature = "config")]
            notation: None,
            #[cfg(feature = "query")]
            around: Around::default(),
        }
    }

    /// Whether it takes a list, and no string.
    pub fn is_list(&self) -> bool {
        self.kinds.has(Kinds::ARRAY) && !self.kinds.has(Kinds::STRING)
    }
}

/// What the fields and wrappers around a node say of a blank input.
#[cfg(feature = "query")]
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Around {
    pub is_optional: bool,
    pub is_trimmed: bool,
    pub is_patched: bool,
}

#[cfg(feature = "query")]
impl Around {
    /// What holds for the nodes that this one leads to.
    pub fn inside(self, graph: &Graph, id: Id) -> Self {
        let is_trimmed = self.is_trimmed || graph[id].field().is_some_and(|field| field.has(Field::TRIMMED));
        if graph.change(id).is_some() {
            return Self { is_patched: true, is_trimmed, ..self };
        }
        match graph[id].clauses.last() {
            Some(Clause::Optional(_)) => Self { is_optional: true, is_trimmed, ..self },
            Some(Clause::Array { rest: Some(_), .. } | Clause::Map { .. }) => Self { is_trimmed, ..Self::default() },
            Some(clause) if clause.alias().is_some() => Self { is_trimmed, ..self },
            _ => Self::default(),
        }
    }
}
