//! Builds the graph of a Rust type, once for the life of the program.

use super::assertion::Assertion;
use super::clause::{Case, Choice, Clause, Object, Property, Rest, Tagged};
use super::erased::{self, ErasedFn};
use super::memo::Memo;
use super::node::{Graph, Node, Typed};
use crate::collect::CollectVec;
use crate::derive_support::derived::Derived;
use crate::derive_support::groups::GROUPS;
use crate::document::Kinds;
use crate::document::dates::DateKind;
use crate::report::Number;
use crate::rules::bounds::Op;
use crate::rules::formats::table::Format;
use crate::validate::info::{Field, RuleInfo, Style, Tagging, TypeInfo, Variant};
use crate::validate::plan::{Plan, WithContext};
use crate::validate::shape::{Describer, Id, LeafKind, MergeInfo, Shape};
use core::any::type_name;
use serde_core::de::DeserializeOwned;
use std::boxed::Box;
use std::vec::Vec;

impl Graph {
    #[inline]
    pub fn of<T: ?Sized, C: 'static, P: Plan<T, C>>() -> &'static Self {
        Self::of_erased_fn(erased::value::<T, C, P>)
    }

    /// Two functions have one address only if their code is the same, and then so is their graph.
    pub fn of_erased_fn(erased_fn: ErasedFn) -> &'static Self {
        static GRAPHS: Memo<usize, Graph> = Memo::new();
        GRAPHS.get(erased_fn as usize, erased_fn as usize, || Self::build(erased_fn))
    }

    /// A graph that is not shared, and so may be changed.
    pub fn build(erased_fn: ErasedFn) -> Self {
        let mut graph = Graph::default();
        let inner = erased::describe(&mut graph, erased_fn, 0);
        graph.finish(inner, erased_fn);
        graph
    }
}

/// Adds the node of `T`, given the erased function of its whole value. As a function, it would be one more for each type.
macro_rules! add_derived {
    ($graph:ident, $whole:expr) => {{
        let source = const { if T::IS_CONVERTED { T::source } else { no_source as fn(&mut Graph) -> _ } };
        $graph.add_derived(type_name::<T>(), T::type_info(), $whole, erased::field::<T, C>, source)
    }};
}

fn no_source(_graph: &mut Graph) -> Option<[Id; 2]> {
    None
}

impl Describer for Graph {
    fn describe<T: ?Sized, C: 'static, P: Plan<T, C>>(&mut self) -> Id {
        // A derived type's node has an erased function already, so none is generated for this plan.
        match const {
            if P::IS_DERIVED {
                Err(P::shape as fn(&mut Self) -> Shape)
            } else {
                Ok(erased::value::<T, C, P> as ErasedFn)
            }
        } {
            Ok(erased_fn) => erased::describe(self, erased_fn, 0),
            Err(shape) => self.node_of(shape),
        }
    }

    fn derived<T: Derived<C>, C: 'static>(&mut self) -> Id {
        add_derived!(self, erased::value::<T, C, WithContext>)
    }

    fn deserialized<T: Derived<C> + DeserializeOwned, C: 'static>(&mut self) -> Id {
        add_derived!(self, erased::whole::<T, C>)
    }

    #[cfg_attr(unoptimized, inline)]
    fn patch(&mut self, whole: Id, merges: &[MergeInfo]) -> Id {
        self.add_patch(whole, merges)
    }
}

fn moment(rules: &[RuleInfo]) -> Option<DateKind> {
    RuleInfo::conjuncts(rules, true).into_iter().find_map(|rule| match rule {
        RuleInfo::Format(Format::Date) => Some(DateKind::Date),
        RuleInfo::Format(Format::DateTime) => Some(DateKind::DateTime),
        RuleInfo::Each(inner) => moment(inner),
        _ => None,
    })
}

fn length(op: Op, count: usize) -> Clause {
    Clause::Assert(Assertion::Bound(Kinds::ARRAY, op, count.into()))
}

impl Graph {
    /// The node of a derived type that has been met before.
    pub fn known(&self, identity: (usize, &str)) -> Option<Id> {
        self.types.iter().find(|(other, _)| *other == identity).map(|(_, id)| *id)
    }

    fn node_of(&mut self, shape: fn(&mut Self) -> Shape) -> Id {
        if let Shape::Same(id) = shape(self) { id } else { self.add(Node::any()) }
    }

    fn add_derived(
        &mut self,
        name: &'static str,
        info: &'static TypeInfo,
        whole: ErasedFn,
        of_field: ErasedFn,
        source: fn(&mut Self) -> Option<[Id; 2]>,
    ) -> Id {
        let identity = (of_field as usize, name);
        if let Some(id) = self.known(identity) {
            return id;
        }
        let id = self.add(Node::any());
        self.types.push((identity, id));
        let source = source(self);
        let mut fields = Vec::new();
        let mut rules = info.rules;
        for (slot, field) in info.fields.iter().enumerate() {
            self.has_field_contexts |= field.notes().gives_context;
            let inner = erased::describe(self, of_field, slot);
            let rules = rules.split_off(..usize::from(field.rule_count)).unwrap_or_default();
            let typed = Typed { slot, field: Some(field), rules, ..Typed::new(of_field) };
            fields.push((field, self.add_field(typed, inner)));
        }
        let typed =
            if info.borrows { Typed { slot: erased::WHOLE, ..Typed::new(of_field) } } else { Typed::new(whole) };
        for pair in info.equal_fields {
            let a = fields[pair[0]].1;
            let b = fields[pair[1]].1;
            self.nodes[a].equal_to.push(b);
            self.nodes[b].equal_to.push(a);
        }
        let (source, as_leaf) = source.map(|[source, leaf]| (source, leaf)).unzip();
        if let Some(typed) = as_leaf.and_then(|leaf| self.nodes[leaf].typed.as_mut()) {
            // It is asked only on behalf of this node.
            typed.is_foreign = false;
        }
        let as_leaf = as_leaf.filter(|_| !info.wraps_input);
        let typed = Typed { derived: Some((info, name)), field_nodes: nodes_of(&fields), as_leaf, ..typed };
        self.define(id, info, typed, source, &fields);
        if !info.groups.is_empty() {
            let groups = self.add_typed(Node::any(), Typed { slot: GROUPS, is_known: true, ..Typed::new(of_field) });
            if let [Clause::Object(object)] = &mut self.nodes[id].clauses[..] {
                object.groups = Some(groups);
            }
        }
        id
    }

    fn add_typed(&mut self, node: Node, typed: Typed) -> Id {
        let moment = if typed.leaf == LeafKind::LocalDateTime { Some(DateKind::Local) } else { moment(typed.rules) };
        self.add(Node { moment, typed: Some(Box::new(typed)), ..node })
    }

    pub(super) fn add_shape(&mut self, shape: Shape, erased_fn: ErasedFn) -> Id {
        let mut typed = Typed::new(erased_fn);
        let node = match shape {
            Shape::Same(id) => return id,
            Shape::Leaf(kind, rules) => {
                (typed.leaf, typed.rules, typed.is_known) = (kind, rules, true);
                Node::any()
            }
            Shape::Foreign(inner) => {
                typed.is_foreign = true;
                Node { inner, ..Node::any() }
            }
            Shape::ReadWith(id) => Node { inner: std::vec![id], ..Node::any() },
            Shape::ReadAs { value, input } => {
                typed.as_leaf = Some(self.add_shape(Shape::ReadWith(value), erased_fn));
                Node { inner: std::vec![value], ..Node::new(Kinds::ALL, std::vec![Clause::Converted(input)]) }
            }
            Shape::Unchecked(id) => Node::new(Kinds::ALL, std::vec![Clause::Converted(id)]),
            Shape::Optional(id) => Node::new(Kinds::ALL, std::vec![Clause::Optional(id)]),
            Shape::Enforced(id) => Node::new(Kinds::ALL, std::vec![Clause::Enforced(id)]),
            Shape::List { item, length: count, merges } => {
                let items = Clause::Array { prefix: Vec::new(), rest: Some(item), merges };
                match count {
                    Some(count) => Node::new(Kinds::ARRAY, std::vec![length(Op::Len, count), items]),
                    None => Node::new(Kinds::ARRAY, std::vec![items]),
                }
            }
            Shape::Tuple(prefix) => Node::new(
                Kinds::ARRAY,
                std::vec![length(Op::Len, prefix.len()), Clause::Array { prefix, rest: None, merges: false }],
            ),
            Shape::Map { key, value, sorted } => {
                Node::new(Kinds::OBJECT, std::vec![Clause::Map { key, value, sorted }])
            }
        };
        self.add_typed(node, typed)
    }

    /// A collection's plain bounds become clauses, so that they hold even if an item is refused.
    fn add_field(&mut self, mut typed: Typed, inner: Id) -> Id {
        let has = |flags| typed.field.is_some_and(|field| field.has(flags));
        let rules = if has(Field::REWRITTEN | Field::CUSTOM_READER) { &[] } else { typed.rules };
        let mut clauses = Vec::new();
        if let Some(counted) = self.counted_as(inner) {
            for (op, bound) in literal_bounds(rules, false) {
                clauses.push(Clause::Assert(Assertion::Bound(counted, op, bound)));
            }
        }
        clauses.push(Clause::Same(inner));
        typed.bounds = literal_bounds(rules, true);
        let rules = typed.rules;
        let id = self.add_typed(Node::new(Kinds::ALL, clauses), typed);
        self.add_limits(id, rules);
        id
    }

    /// Gives the collection at this node, and those inside it, the rules that limit their number of items.
    fn add_limits(&mut self, id: Id, rules: &'static [RuleInfo]) {
        let mut collection = id;
        let mut item = None;
        // A derived type's nodes are shared with each other mention of it.
        for (id, node) in self.chain(id).take_while(|(_, node)| node.derived().is_none()) {
            if let Some(Clause::Array { rest: Some(inner), .. } | Clause::Map { value: inner, .. }) =
                node.clauses.last()
            {
                (collection, item) = (id, Some(*inner));
            }
        }
        for rule in RuleInfo::conjuncts(rules, true) {
            match (rule, item) {
                (RuleInfo::Each(rules), Some(item)) if self[item].derived().is_none() => self.add_limits(item, rules),
                _ if rule.is_limit() => self.nodes[collection].limits.push(rule),
                _ => {}
            }
        }
    }

    /// The kind of container, if the value has as many members as are sent.
    fn counted_as(&self, id: Id) -> Option<Kinds> {
        for (_, node) in self.chain(id) {
            let is_changed = node.field().is_some_and(|field| field.has(Field::REWRITTEN | Field::CUSTOM_READER));
            if is_changed || node.derived().is_some_and(|info| !info.is_measured_inside) {
                break;
            }
            match node.clauses.last() {
                Some(Clause::Array { merges: false, .. }) => return Some(Kinds::ARRAY),
                Some(Clause::Map { .. }) => return Some(Kinds::OBJECT),
                _ => {}
            }
        }
        None
    }

    pub(super) fn define(
        &mut self,
        id: Id,
        info: &'static TypeInfo,
        typed: Typed,
        source: Option<Id>,
        fields: &[(&'static Field, Id)],
    ) {
        let fields_of = |variant: usize| {
            let mut own = fields.to_vec();
            own.retain(|(field, _)| field.variant as usize == variant);
            own
        };
        let node = match (source, &info.tagging, info.variants.first()) {
            (Some(input), ..) if info.wraps_input => Node::new(Kinds::ALL, std::vec![Clause::Same(input)]),
            (Some(source), ..) => {
                Node { inner: nodes_of(fields), ..Node::new(Kinds::ALL, std::vec![Clause::Converted(source)]) }
            }
            (_, Tagging::Struct, Some(variant)) => self.content(info, variant, &fields_of(0)),
            _ => {
                let mut cases = Vec::new();
                let mut branches = Vec::new();
                for (index, variant) in info.variants.iter().enumerate() {
                    if variant.skipped {
                        continue;
                    }
                    let content = self.content(info, variant, &fields_of(index));
                    let content = self.add(content);
                    self.variants.push((content, id, index));
                    match variant.untagged || matches!(info.tagging, Tagging::Untagged) {
                        true => branches.push(content),
                        false => cases.push(Case { variant, content: self.envelope(info, variant, content) }),
                    }
                }
                self.alternatives(info, cases, branches)
            }
        };
        for (field, _) in fields {
            self.fields.push((id, field));
        }
        self.assembles |= info.is_assembled;
        self.nodes[id] = Node { typed: Some(Box::new(typed)), ..node };
    }

    fn alternatives(&mut self, info: &'static TypeInfo, cases: Vec<Case>, mut branches: Vec<Id>) -> Node {
        self.buffers |= !branches.is_empty() || !matches!(info.tagging, Tagging::External);
        if !cases.is_empty() || branches.is_empty() {
            let kind = |case: &Case| match (&info.tagging, &case.variant.style) {
                (Tagging::External, Style::Unit) => Kinds::STRING,
                _ => Kinds::OBJECT,
            };
            let kinds = cases.iter().map(kind).fold(Kinds::NONE, Kinds::or);
            let tagged = Node::new(kinds, std::vec![Clause::Tagged(Tagged { tagging: &info.tagging, cases })]);
            if branches.is_empty() {
                return tagged;
            }
            branches.insert(0, self.add(tagged));
        }
        Node::new(Kinds::ALL, std::vec![Clause::Choice(Choice { branches, expecting: info.expecting })])
    }

    /// The node of what stands beside or below a variant's tag.
    fn envelope(&mut self, info: &TypeInfo, variant: &Variant, content: Id) -> Id {
        let Tagging::Adjacent(tag, name) = &info.tagging else { return content };
        let properties = std::vec![
            Property { name: (*tag).into(), node: self.add(Node::any()), required: true, field: None },
            Property { name: name.name.into(), node: content, required: variant.style != Style::Unit, field: None },
        ];
        self.add(object(info, properties))
    }

    fn content(&mut self, info: &TypeInfo, variant: &Variant, fields: &[(&'static Field, Id)]) -> Node {
        let mut sent = Vec::new();
        // In a tuple, the fields that may be left out are those at the end.
        let mut needed = 0;
        for (field, id) in fields {
            if !field.has(Field::SKIPPED) {
                sent.push(*id);
                if !field.has(Field::DEFAULTED) {
                    needed = sent.len();
                }
            }
        }
        let node = match variant.style {
            Style::Unit if matches!(info.tagging, Tagging::Internal(_)) && !variant.untagged => {
                // serde lets any other keys stand beside the tag, even with `deny_unknown_fields`.
                Node::new(Kinds::OBJECT, std::vec![Clause::Object(Object::default())])
            }
            Style::Unit => Node::new(Kinds::NULL, Vec::new()),
            Style::Opaque => Node { inner: nodes_of(fields), ..Node::any() },
            Style::Newtype => match sent.first() {
                Some(id) => Node::new(Kinds::ALL, std::vec![Clause::Same(*id)]),
                None => Node::any(),
            },
            Style::Tuple => {
                let mut clauses = match needed == sent.len() {
                    true => std::vec![length(Op::Len, needed)],
                    false => std::vec![length(Op::Min, needed), length(Op::Max, sent.len())],
                };
                clauses.push(Clause::Array { prefix: sent, rest: None, merges: false });
                Node::new(Kinds::ARRAY, clauses)
            }
            Style::Named => {
                self.buffers |= fields.iter().any(|(field, _)| field.has(Field::FLATTENED));
                let property = |&(field, node): &(&'static Field, Id)| Property {
                    name: field.wire.name.into(),
                    node,
                    required: !field.has(Field::DEFAULTED | Field::SKIPPED),
                    field: Some(field),
                };
                object(info, fields.iter().map(property).collect_vec())
            }
        };
        Node { fields: nodes_of(fields), ..node }
    }

    fn finish(&mut self, inner: Id, erased_fn: ErasedFn) {
        self.root = self.add_typed(Node::new(Kinds::ALL, std::vec![Clause::Same(inner)]), Typed::new(erased_fn));
        self.decide_secrets();
        let is_choice = |id: &Id| matches!(self[*id].clauses[..], [Clause::Choice(_)]);
        self.backtracks = (0..self.nodes.len()).filter(is_choice).any(|id| self.reached(id)[id]);
    }
}

/// The bounds among the rules that are written as numbers. See [`RuleInfo::conjuncts`] for `worded`.
fn literal_bounds(rules: &[RuleInfo], worded: bool) -> Vec<(Op, Number)> {
    let mut bounds = Vec::new();
    for rule in RuleInfo::conjuncts(rules, worded) {
        if let Some((op, bound)) = rule.bound()
            && let Some(number) = bound.literal()
        {
            bounds.push((op, number));
        }
    }
    bounds
}

fn nodes_of(fields: &[(&'static Field, Id)]) -> Vec<Id> {
    fields.iter().map(|(_, id)| *id).collect_vec()
}

fn object(info: &TypeInfo, properties: Vec<Property>) -> Node {
    let rest = if info.closed { Rest::Refused } else { Rest::Ignored };
    Node::new(Kinds::OBJECT, std::vec![Clause::Object(Object { properties, rest, ..Object::default() })])
}
