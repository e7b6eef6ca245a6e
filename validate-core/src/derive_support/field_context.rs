//! What `context = EXPR` on a field calls.

use super::specialize::plans::{self, Holding, InContext, LacksContext, Nested};
use crate::rules::subject::Mapping;
use crate::rules::{Collection, Wrapper};
use crate::validate::Check;
use crate::validate::field_context::Projection;
use crate::validate::plan::holders::{Holder, HolderPlan, WrapperPlan};
use crate::validate::plan::lists::ListPlan;
use crate::validate::plan::maps::MapPlan;
use crate::validate::plan::tuples::TuplePlan;
use crate::validate::plan::{AsDebug, Overridden, Plan, PlanFor, WithContext};
use crate::validate::shape::{Describer, InputValue, Shape};
use crate::validate::stack::Depth;
use crate::validate::tasks::Tasks;
use alloc::boxed::Box;
use alloc::string::String;
use core::any::Any;
use core::marker::PhantomData;

/// Stands for the type `D` of a field's context, which the macro cannot name.
pub struct ContextOf<D>(PhantomData<D>);

/// The value of `context = …` on a field.
#[diagnostic::on_unimplemented(
    message = "`context = …` on a field takes a reference, and this is a `{Self}`",
    label = "write `&` before it"
)]
pub trait ContextReference<'c, D> {
    /// The reference.
    fn reference(self) -> &'c D;
}

#[diagnostic::do_not_recommend]
impl<'c, D> ContextReference<'c, D> for &'c D {
    #[inline(always)]
    fn reference(self) -> &'c D {
        self
    }
}

/// A field's context.
#[inline(always)]
pub fn given<'c, D>(context: impl ContextReference<'c, D>) -> &'c D {
    context.reference()
}

/// A field's context, as async rules are handed it.
pub fn without_type<D: Any>(context: &D) -> &dyn Any {
    context
}

impl<D> ContextOf<D> {
    /// The type of this context.
    pub fn new(_context: &D) -> Self {
        Self(PhantomData)
    }

    /// [`plans::plan`] under this context.
    pub fn plan<T: ?Sized, A>(&self, arguments: A) -> Holding<T, (D, A)> {
        plans::plan(arguments)
    }

    /// [`plans::bare`] under this context.
    pub fn bare<T: ?Sized>(&self) -> InContext<T, (D, ())> {
        plans::bare()
    }

    /// The start of the choice of how the field takes a patch.
    #[cfg(feature = "decode")]
    pub fn layers<F>(&self) -> crate::patch::specialize::Layered<F, (F, D, ())> {
        crate::patch::specialize::layers()
    }

    /// The plan of the field, given that of its value.
    pub fn around<T, P>(&self, _plan: PlanFor<T, P>) -> PlanFor<T, WithFieldContext<P, D>> {
        PlanFor::NEW
    }
}

impl<T, P, D> PlanFor<T, WithFieldContext<P, D>> {
    /// The plan as it is, if some value takes the context.
    pub fn taken(self) -> Self
    where
        P: TakesContext<T>,
    {
        self
    }
}

/// A plan that hands a context to some value.
#[diagnostic::on_unimplemented(
    message = "`context = …` has no effect here, as `{T}` takes no context",
    label = "remove this",
    note = "or give that type `#[validate(context = MyContext)]`"
)]
pub trait TakesContext<T: ?Sized> {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized> TakesContext<T> for WithContext {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> TakesContext<T> for LacksContext {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, P> TakesContext<T> for TuplePlan<P> {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, P: TakesContext<T>, W> TakesContext<T> for Overridden<P, W> {}
#[diagnostic::do_not_recommend]
impl<T: Wrapper, P: TakesContext<T::Inner>, F> TakesContext<T> for WrapperPlan<P, F> {}
#[diagnostic::do_not_recommend]
impl<T: Holder, P: TakesContext<T::Inner>> TakesContext<T> for HolderPlan<P> {}
#[diagnostic::do_not_recommend]
impl<T: Collection + ?Sized, P: TakesContext<T::Item>, Y> TakesContext<T> for ListPlan<P, Y> {}
#[diagnostic::do_not_recommend]
impl<T: Mapping, K, P: TakesContext<T::Value>> TakesContext<T> for MapPlan<K, P> {}

/// The plan `P` of a value whose context is a `D`, under a parent with any other.
pub struct WithFieldContext<P, D>(PhantomData<(P, D)>);

#[diagnostic::do_not_recommend]
impl<T: ?Sized, P, D> Nested<T> for WithFieldContext<P, D> {}

impl<T: ?Sized, C: 'static, D: 'static, P: Plan<T, D>> Plan<T, C> for WithFieldContext<P, D> {
    const PLAIN: bool = P::PLAIN;
    const ASYNC: bool = P::ASYNC;
    const DEBUG: AsDebug<T> = P::DEBUG;

    // Only the function of the field's rules has the context, and it calls `check_in_context`.
    fn check(_value: &T, _check: &Check<'_, C>) {}

    fn sanitize(value: &mut T, depth: &mut Depth) {
        P::sanitize(value, depth);
    }

    fn start_async<'v>(value: &'v T, tasks: &mut Tasks<'v>) {
        P::start_async(value, tasks);
    }

    fn key(value: &T) -> Option<String> {
        P::key(value)
    }

    fn shape<E: Describer>(describer: &mut E) -> Shape {
        P::shape(describer)
    }

    fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<T>, I::Error> {
        P::decode(input)
    }
}

/// Runs the rules inside a value, with the context that its field gives.
pub fn check_in_context<T, C, D: Any, P: Plan<T, D>>(
    _plan: PlanFor<T, WithFieldContext<P, D>>,
    value: &T,
    check: &Check<'_, C>,
    (context, projection): (&D, Option<Projection>),
) {
    if !check.is_done() {
        check.place.in_context(context, projection, &|place| P::check(value, &Check::new(*place, context)));
    }
}

/// Runs `inside` at the field's place, which then knows the context that the field gives.
pub fn enter_context<C, D: Any>(
    check: &Check<'_, C>,
    (context, projection): (&D, Option<Projection>),
    inside: &dyn Fn(&Check<'_>),
) {
    check.place.in_context(context, projection, &|place| inside(&Check::new(*place, &())));
}
