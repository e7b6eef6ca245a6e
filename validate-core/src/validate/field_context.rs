//! The context that `context = EXPR` on a field gives the values inside it.
//!
//! A `Check` hands its context on by itself. Two things cannot use that: the walk of a refused input, which knows no types,
//! and an async rule, which starts after the walk that met it is over. Both find the context in a step of their place.

use super::sink::{At, Step};
use alloc::vec::Vec;
use core::any::Any;

/// Gets a field's context from that of its struct.
pub type Projection = fn(&dyn Any) -> Option<&dyn Any>;

pub(crate) struct FieldContext<'a> {
    #[cfg_attr(not(feature = "decode"), allow(dead_code, reason = "only the walk of an input reads it"))]
    pub value: &'a dyn Any,
    /// `None` if the context comes from another field, or is a temporary.
    pub projection: Option<Projection>,
    /// The context of the field's struct, unless that is the caller's.
    pub outer: Option<&'a FieldContext<'a>>,
}

impl<'a> At<'a> {
    /// The context that the nearest field above this place has given.
    pub fn field_context(&self) -> Option<&'a FieldContext<'a>> {
        self.ancestors().find_map(|at| if let Step::Context(context) = at.step { Some(context) } else { None })?
    }

    /// Runs `inside` at this place, with another context.
    pub fn in_context(&self, value: &dyn Any, projection: Option<Projection>, inside: &dyn Fn(&At<'_>)) {
        let context = FieldContext { value, projection, outer: self.field_context() };
        inside(&self.step(Step::Context(Some(&context))));
    }

    /// The functions that lead from the caller's context to that of this place, the last one first.
    #[inline]
    pub fn projections(&self) -> Option<Vec<Projection>> {
        core::iter::successors(self.field_context(), |context| context.outer)
            .map(|context| context.projection)
            .collect()
    }
}
