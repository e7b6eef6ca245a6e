//! The steps into and out of a field that has `context = EXPR`.

use super::{Pass, Walker};
use crate::graph::Typed;
use crate::validate::sink::{At, Step};
use core::any::Any;

impl Typed {
    /// Whether this is a field that gives the values inside it their context.
    #[inline]
    pub(super) fn gives_context(&self) -> bool {
        self.field.is_some_and(|field| field.notes().gives_context)
    }

    /// The step from a place inside this field to one for the field's own rules, which take their struct's context.
    pub(super) fn step_out_of_context<'a>(&self, at: &At<'a>) -> Step<'a> {
        if self.gives_context() { Step::Context(at.field_context().and_then(|inner| inner.outer)) } else { Step::Here }
    }
}

impl<'a> Walker<'a> {
    /// The context for the rules at a place.
    #[inline]
    pub fn context_at(&self, at: &At<'a>) -> &'a dyn Any {
        let given = if self.graph.has_field_contexts { at.field_context() } else { None };
        given.map_or(self.options.context, |context| context.value)
    }

    /// Has `inside` walk the parts of a field's value, with the context that the field gives.
    #[inline(never)]
    pub(super) fn in_field_context(&self, field: &Typed, pass: Pass<'_>, inside: &dyn Fn(Pass<'_>)) {
        let inside = |at: &At<'_>| inside(pass.at(at));
        if !field.in_context(self, pass.at, pass.parent, &inside) {
            // It comes from a field that is refused or was not sent, so the rules that need it wait.
            pass.at.in_context(&(), None, &inside);
        }
    }
}
