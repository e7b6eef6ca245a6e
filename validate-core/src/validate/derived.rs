//! What the derive implements beside `Validate`, and what that code calls to walk a value's fields.

use super::facts::Type;
use super::plan::{Own, Plan, Planned, Wire, Wired};
use super::shape::{Described, Describer, Fragment, Id, Rules, Shape};
use super::sink::Step;
use super::stack::Depth;
use super::tasks::Tasks;
use super::{Check, Validate};
use alloc::boxed::Box;
use alloc::string::String;
use core::marker::PhantomData;

/// Marks a derived type, whatever its type arguments are.
pub trait HasRules {}

/// The walks over a derived type's value, other than checking. Each is left out where it has nothing to do.
pub trait Derived<C: 'static>: Validate<C> + Described<C> {
    /// Runs the sanitizers of the fields, and then those on the type.
    fn sanitize_fields(&mut self, _depth: &mut Depth) {}

    /// Offers the async rules of the fields, and then those on the type.
    fn lend<'v>(&'v self, _tasks: &mut Tasks<'v>) {}

    /// The value's text as a map's key.
    fn key(&self) -> Option<String> {
        None
    }
}

/// The plan of a derived type, which `W` reads if it can.
pub struct ByFields<W = Assembled>(PhantomData<W>);

/// Leaves reading to [`Described::assemble`].
pub struct Assembled;

impl<T: ?Sized> Wire<T> for Assembled {}

impl<T: Derived<C>, C: 'static, W: Wire<T>> Plan<T, C> for ByFields<W> {
    const PLAIN: bool = false;
    // The derive says so in its `Validate` impl.
    const ASYNC: bool = false;

    fn check(value: &T, check: &Check<'_, C>) {
        value.check(check);
    }

    fn sanitize(value: &mut T, depth: &mut Depth) {
        if depth.enter() {
            value.sanitize_fields(depth);
            depth.leave();
        }
    }

    fn lend<'v>(value: &'v T, tasks: &mut Tasks<'v>) {
        if tasks.is_wanted() && tasks.depth.enter() {
            value.lend(tasks);
            tasks.depth.leave();
        }
    }

    fn key(value: &T) -> Option<String> {
        value.key()
    }

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        // A field of this type has that plan too, so the two share their code.
        Shape::Same(describer.derived::<T, C, Wired<Own, W>>())
    }

    fn decode<'de, F: Fragment<'de>>(fragment: F) -> Result<Box<T>, F::Error> {
        if W::READS { W::read(fragment) } else { Ok(Box::new(T::assemble(fragment)?)) }
    }
}

/// The place inside a derived type, which moves from field to field.
pub struct Fields<'a, C> {
    check: Check<'a, C>,
    facts: &'static Type,
}

/// Starts on a derived type. Too deep a type stops the work, so that its fields are passed over.
#[inline]
pub fn enter<'a, C>(check: &'a Check<'a, C>, facts: &'static Type) -> Fields<'a, C> {
    let room = check.place.enter().unwrap_or(0);
    Fields { check: check.step(Step::Field(facts, 0)).with_room(room), facts }
}

impl<'a, C> Fields<'a, C> {
    /// The place of the field at `index` among the facts, unless the work is over.
    #[inline]
    pub fn at(&mut self, index: usize) -> Option<&Check<'a, C>> {
        self.check.place.step = Step::Field(self.facts, index);
        if self.check.is_done() { None } else { Some(&self.check) }
    }

    /// Runs a field's rules.
    #[inline]
    pub fn check<F>(&mut self, index: usize, value: &F, rules: Rules<F, C>) {
        if let Some(check) = self.at(index) {
            rules(value, check);
        }
    }

    /// The place of the type itself, for the rules on it.
    #[inline]
    pub fn whole(&mut self) -> &Check<'a, C> {
        self.check.place.step = Step::Here;
        &self.check
    }
}

/// Runs the rules inside a value.
#[inline]
pub fn check_inside<F, C: 'static, P: Plan<F, C>>(_plan: Planned<F, P>, value: &F, check: &Check<'_, C>) {
    if !P::PLAIN && !check.is_done() {
        P::check(value, check);
    }
}

/// Runs the sanitizers inside a value.
#[inline]
pub fn sanitize_inside<F, C: 'static, P: Plan<F, C>>(_plan: Planned<F, P>, value: &mut F, depth: &mut Depth) {
    if !P::PLAIN {
        P::sanitize(value, depth);
    }
}

/// Offers the async rules inside a value.
pub fn lend_inside<'v, F, C: 'static, P: Plan<F, C>>(_plan: Planned<F, P>, value: &'v F, tasks: &mut Tasks<'v>) {
    P::lend(value, tasks);
}

/// The function that gives a value's text as a key.
pub fn naming<F: ?Sized, C: 'static, P: Plan<F, C>>(_plan: Planned<F, P>) -> impl Fn(&F) -> Option<String> {
    P::key
}

/// Stands in a path for a key whose type is secret.
pub const SECRET_KEY: &str = "***";

/// Decodes the next field of a value that is put together from its fields.
pub fn take<'de, I: Fragment<'de>, F, C: 'static, P: Plan<F, C>>(
    fragments: &mut impl Iterator<Item = I>,
    _plan: Planned<F, P>,
    default: Option<fn() -> Option<F>>,
) -> Result<F, I::Error> {
    let fragment = fragments.next().ok_or_else(I::unavailable)?;
    match default {
        Some(default) if fragment.is_absent() => default().ok_or_else(I::unavailable),
        _ => P::decode(fragment).map(|value| *value),
    }
}

/// The node of the type that serde converts from.
pub fn source<D: Describer, F, C: 'static, P: Plan<F, C>>(describer: &mut D, _plan: Planned<F, P>) -> Option<Id> {
    Some(describer.describe::<F, C, P>())
}
