//! Builds the graph of a Rust type, once for the life of the program.

use super::assertion::Assertion;
use super::document::Kinds;
use super::document::coerce::Moment;
use super::graph::{Case, Choice, Graph, Id, Node, Object, Property, Rest, Step, Tagged};
use super::hooks::{self, Hook, Typed};
use crate::memo::Memo;
use crate::rules::bounds::Op;
use crate::validate::derived::Derived;
use crate::validate::describe::{Describer, Form};
use crate::validate::facts::{Field, Style, Tagging, Type, Variant};
use crate::validate::fields::{Part, Visitor, visit_field};
use crate::validate::plan::Plan;
use core::any::type_name;
use serde_json::Value;
use std::boxed::Box;
use std::vec::Vec;

impl Graph {
    #[inline]
    pub fn of<T: ?Sized, C: 'static, P: Plan<T, C>>() -> &'static Self {
        cached(build::<T, C, P>, type_name::<T>())
    }
}

fn cached(build: fn() -> Graph, name: &'static str) -> &'static Graph {
    static GRAPHS: Memo<(usize, &str), Graph> = Memo::new();
    GRAPHS.get(build as usize, (build as usize, name), build)
}

fn build<T: ?Sized, C: 'static, P: Plan<T, C>>() -> Graph {
    let mut graph = Graph::default();
    let inner = graph.describe::<T, C, P>();
    graph.finish(inner, hooks::value::<T, C, P>);
    graph
}

impl Describer for Graph {
    fn describe<T: ?Sized, C: 'static, P: Plan<T, C>>(&mut self) -> Id {
        let form = P::form(self);
        self.add_form(form, hooks::value::<T, C, P>)
    }

    fn derived<T: Derived<C>, C: 'static, P: Plan<T, C>>(&mut self) -> Id {
        let hooks: [Hook; 2] = [hooks::value::<T, C, P>, hooks::field::<T, C>];
        self.add_derived(hooks::identity::<T, C>(), T::TYPE, hooks, T::source, visit::<T, C>)
    }
}

fn visit<T: Derived<C>, C: 'static>(fields: &mut Fields<'_>) {
    T::fields(Part::Absent, fields);
}

struct Fields<'g> {
    graph: &'g mut Graph,
    facts: &'static [Field],
    hook: Hook,
    nodes: Vec<(&'static Field, Id)>,
}

impl<'v, C: 'static> Visitor<'v, C> for Fields<'_> {
    visit_field!(self, index, _, _, _ => {
        let inner = self.graph.describe::<F, C, P>();
        self.add(index, inner);
    });
}

impl Fields<'_> {
    fn add(&mut self, slot: usize, inner: Id) {
        let field = &self.facts[slot];
        let typed = Typed { slot, field: Some(field), rules: field.rules, ..Typed::new(self.hook) };
        self.nodes.push((field, self.graph.add_field(typed, inner)));
    }
}

/// The rules that must all hold. Those with a wording of their own are left out if asked.
pub(super) fn conjuncts(rules: &Value, worded: bool) -> Vec<(&str, &Value)> {
    let entries = rules.as_array().into_iter().flatten().filter_map(Value::as_object).flatten();
    let flatten = |(name, argument): (_, _)| match name {
        "all" => conjuncts(argument, worded),
        "worded" if worded => conjuncts(argument, worded),
        _ => std::vec![(name, argument)],
    };
    entries.map(|(name, argument)| (name.as_str(), argument)).flat_map(flatten).collect()
}

fn moment(rules: &Value) -> Option<Moment> {
    conjuncts(rules, true).into_iter().find_map(|(name, argument)| match name {
        "date" => Some(Moment::Date),
        "date_time" => Some(Moment::DateTime),
        "local_date_time" => Some(Moment::Local),
        "each" => moment(argument),
        _ => None,
    })
}

fn length(op: Op, count: usize) -> Step {
    Step::Assert(Assertion::Bound(Kinds::ARRAY, op, count.into()))
}

impl Graph {
    /// The node of a derived type that has been met before.
    pub fn known(&self, identity: (usize, &str)) -> Option<Id> {
        self.types.iter().find(|(other, _)| *other == identity).map(|(_, id)| *id)
    }

    fn add_derived(
        &mut self,
        identity: (usize, &'static str),
        facts: &'static Type,
        [whole, field]: [Hook; 2],
        source: fn(&mut Self) -> Option<Id>,
        visit: fn(&mut Fields<'_>),
    ) -> Id {
        if let Some(id) = self.known(identity) {
            return id;
        }
        let id = self.add(Node::any());
        self.types.push((identity, id));
        let source = source(self);
        let mut fields = Fields { graph: self, facts: facts.fields, hook: field, nodes: Vec::new() };
        visit(&mut fields);
        let fields = fields.nodes;
        self.define(id, facts, Typed { derived: Some((facts, identity.1)), ..Typed::new(whole) }, source, &fields);
        id
    }

    fn add_typed(&mut self, node: Node, typed: Typed) -> Id {
        let moment = moment(&serde_json::from_str(typed.rules).unwrap_or_default());
        self.add(Node { typed: Some(Box::new(typed)), moment, ..node })
    }

    fn add_form(&mut self, form: Form, hook: Hook) -> Id {
        let mut typed = Typed::new(hook);
        let node = match form {
            Form::Same(id) => return id,
            Form::Leaf(rules) => {
                (typed.rules, typed.is_known) = (rules, true);
                Node::any()
            }
            Form::Opaque(hides) => {
                typed.hides = hides;
                Node::any()
            }
            Form::Unchecked(id) => Node::new(Kinds::ALL, [Step::Converted(id)]),
            Form::Optional(id) => Node::new(Kinds::ALL, [Step::Optional(id)]),
            Form::Enforced(id) => Node::new(Kinds::ALL, [Step::Enforced(id)]),
            Form::List { item, length: count, merges } => {
                let items = Step::Array { prefix: Vec::new(), rest: Some(item), merges };
                Node::new(Kinds::ARRAY, count.map(|count| length(Op::Len, count)).into_iter().chain([items]))
            }
            Form::Tuple(prefix) => Node::new(
                Kinds::ARRAY,
                [length(Op::Len, prefix.len()), Step::Array { prefix, rest: None, merges: false }],
            ),
            Form::Map { key, value, sorted } => Node::new(Kinds::OBJECT, [Step::Map { key, value, sorted }]),
        };
        self.add_typed(node, typed)
    }

    /// A collection's plain bounds become steps, so that they hold even if an item is refused.
    fn add_field(&mut self, mut typed: Typed, inner: Id) -> Id {
        let has = |flags| typed.field.is_some_and(|field| field.has(flags));
        let rules = serde_json::from_str(if has(Field::REWRITTEN | Field::CUSTOM_READER) { "" } else { typed.rules })
            .unwrap_or_default();
        let counted =
            self.chain(inner).take_while(|(_, node)| node.derived().is_none()).find_map(|(_, node)| {
                match node.steps.last()? {
                    Step::Array { merges: false, .. } => Some(Kinds::ARRAY),
                    Step::Map { .. } => Some(Kinds::OBJECT),
                    _ => None,
                }
            });
        let bounds = |worded| {
            conjuncts(&rules, worded)
                .into_iter()
                .filter_map(|(name, bound)| Some((Op::named(name)?, bound.as_number()?.into())))
        };
        let steps = bounds(false).filter_map(|(op, bound)| Some(Step::Assert(Assertion::Bound(counted?, op, bound))));
        let node = Node::new(Kinds::ALL, steps.chain([Step::Same(inner)]));
        self.has_secrets |= has(Field::SECRET);
        typed.bounds = bounds(true).collect();
        self.add_typed(node, typed)
    }

    fn define(
        &mut self,
        id: Id,
        facts: &'static Type,
        mut typed: Typed,
        source: Option<Id>,
        fields: &[(&'static Field, Id)],
    ) {
        let fields_of =
            |variant: usize| fields.iter().copied().filter(|(field, _)| field.variant == variant).collect::<Vec<_>>();
        let node = match (source, &facts.tagging, facts.variants.first()) {
            (Some(source), ..) => Node::new(Kinds::ALL, [Step::Converted(source)]),
            (_, Tagging::Struct, Some(variant)) => self.content(facts, variant, &fields_of(0)),
            _ => {
                let (mut cases, mut branches) = (Vec::new(), Vec::new());
                for (index, variant) in facts.variants.iter().enumerate().filter(|(_, variant)| !variant.skipped) {
                    let content = self.content(facts, variant, &fields_of(index));
                    let content = self.add(content);
                    self.variants.push((content, id, index));
                    match variant.untagged || matches!(facts.tagging, Tagging::Untagged) {
                        true => branches.push(content),
                        false => cases.push(Case { variant, content: self.envelope(facts, variant, content) }),
                    }
                }
                self.alternatives(facts, cases, branches)
            }
        };
        typed.secret = facts.secret || source.is_some() && fields.iter().any(|(field, _)| field.has(Field::SECRET));
        self.has_secrets |= typed.secret;
        self.fields.extend(fields.iter().map(|(field, _)| (id, *field)));
        // A generic type is put together from parts, which tells nothing of where serde stops.
        self.buffers |= typed.derived.is_some_and(|(_, name)| name.contains('<'));
        self.nodes[id] = Node { typed: Some(Box::new(typed)), ..node };
    }

    fn alternatives(&mut self, facts: &'static Type, cases: Vec<Case>, mut branches: Vec<Id>) -> Node {
        self.buffers |= !branches.is_empty() || !matches!(facts.tagging, Tagging::External);
        if !cases.is_empty() || branches.is_empty() {
            let kind = |case: &Case| match (&facts.tagging, &case.variant.style) {
                (Tagging::External, Style::Unit) => Kinds::STRING,
                _ => Kinds::OBJECT,
            };
            let kinds = cases.iter().map(kind).fold(Kinds::NONE, Kinds::or);
            let tagged = Node::new(kinds, [Step::Tagged(Tagged { tagging: &facts.tagging, cases })]);
            if branches.is_empty() {
                return tagged;
            }
            branches.insert(0, self.add(tagged));
        }
        Node::new(Kinds::ALL, [Step::Choice(Choice { branches, exclusive: false, tag: None })])
    }

    /// The node of what stands beside or below a variant's tag.
    fn envelope(&mut self, facts: &Type, variant: &Variant, content: Id) -> Id {
        let Tagging::Adjacent(tag, name) = &facts.tagging else { return content };
        let properties = std::vec![
            Property { name: (*tag).into(), node: self.add(Node::any()), required: true, field: None },
            Property { name: name.name.into(), node: content, required: variant.style != Style::Unit, field: None },
        ];
        self.add(object(facts, properties))
    }

    fn content(&mut self, facts: &Type, variant: &Variant, fields: &[(&'static Field, Id)]) -> Node {
        let sent = fields.iter().filter(|(field, _)| !field.has(Field::SKIPPED));
        match variant.style {
            Style::Unit if matches!(facts.tagging, Tagging::Internal(_)) && !variant.untagged => {
                // serde lets any other keys stand beside the tag, even with `deny_unknown_fields`.
                Node::new(Kinds::OBJECT, [Step::Object(Object::default())])
            }
            Style::Unit => Node::new(Kinds::NULL, []),
            Style::Opaque => Node::any(),
            Style::Newtype => Node::new(Kinds::ALL, sent.take(1).map(|(_, id)| Step::Same(*id))),
            Style::Tuple => {
                let needed = sent
                    .clone()
                    .enumerate()
                    .filter(|(_, (field, _))| !field.has(Field::DEFAULTED))
                    .last()
                    .map_or(0, |(at, _)| at + 1);
                let prefix: Vec<_> = sent.map(|(_, id)| *id).collect();
                let bounds = match needed == prefix.len() {
                    true => std::vec![length(Op::Len, needed)],
                    false => std::vec![length(Op::Min, needed), length(Op::Max, prefix.len())],
                };
                Node::new(Kinds::ARRAY, bounds.into_iter().chain([Step::Array { prefix, rest: None, merges: false }]))
            }
            Style::Named => {
                self.buffers |= fields.iter().any(|(field, _)| field.has(Field::FLATTENED));
                let property = |&(field, node): &(&'static Field, Id)| Property {
                    name: field.wire.name.into(),
                    node,
                    required: !field.has(Field::DEFAULTED | Field::SKIPPED),
                    field: Some(field),
                };
                object(facts, fields.iter().map(property).collect())
            }
        }
    }

    fn finish(&mut self, inner: Id, hook: Hook) {
        self.root = self.add_typed(Node::new(Kinds::ALL, [Step::Same(inner)]), Typed::new(hook));
        for id in 0..self.nodes.len() {
            let is_secret =
                self[id].typed.as_ref().and_then(|typed| typed.hides).is_some_and(|inner| self.holds_secret(inner));
            self.nodes[id].typed.iter_mut().for_each(|typed| typed.secret |= is_secret);
        }
        let is_choice = |id: &Id| matches!(self[*id].steps[..], [Step::Choice(_)]);
        self.backtracks = (0..self.nodes.len()).filter(is_choice).any(|id| self.reached(id)[id]);
    }
}

fn object(facts: &Type, properties: Vec<Property>) -> Node {
    let rest = if facts.closed { Rest::Refused } else { Rest::Ignored };
    Node::new(Kinds::OBJECT, [Step::Object(Object { properties, rest, ..Object::default() })])
}
