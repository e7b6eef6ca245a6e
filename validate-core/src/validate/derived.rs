//! What the derive implements, and the walks that are written once in terms of it.

use super::check::faults;
use super::describe::{Describer, Form, Id, Input};
use super::dispatch::Planned;
use super::facts::{Field, Style, Tagging, Type};
use super::fields::{Extras, Part, Visitor, check_field, sanitize_field, visit_field};
use super::plan::{Plan, Wire};
use super::sink::Step;
use super::tasks::Tasks;
use super::{Check, Validate};
use alloc::boxed::Box;
use alloc::string::String;
use core::marker::PhantomData;

/// Marks a derived type, whatever its type arguments are.
pub trait HasRules {}

/// A type with `#[derive(Validate)]`.
pub trait Derived<C: 'static>: Validate<C> + Sized {
    /// The facts.
    const TYPE: &'static Type;

    /// Shows the visitor every field of every variant.
    fn fields<'v, V: Visitor<'v, C>>(whole: Part<'v, Self>, visitor: &mut V);

    /// Puts a value together from its parts, where `Deserialize` is out of sight.
    fn read<'de, I: Input<'de>>(_input: I) -> Result<Self, I::Error> {
        Err(I::unavailable())
    }

    /// The index of this value's variant.
    #[inline(always)]
    fn variant(&self) -> usize {
        0
    }

    /// The rules on the type, which are told whether the fields passed.
    #[inline(always)]
    fn own_rules(&self, _check: &Check<'_, C>, _passed: bool) {}

    /// The sanitizers on the type.
    #[inline(always)]
    fn own_sanitizers(&mut self) {}

    /// Offers the async rules on the type.
    fn own_tasks<'v>(&'v self, _tasks: &mut Tasks<'v>) {}

    /// The type named by serde's `from` or `try_from`.
    fn source<D: Describer>(_describer: &mut D) -> Option<Id> {
        None
    }
}

/// The plan of a derived type, which `W` reads if it can.
pub struct ByFields<W = Assembled>(PhantomData<W>);

/// Leaves reading to [`Derived::read`].
pub struct Assembled;

impl<T: ?Sized> Wire<T> for Assembled {}

impl<T: Derived<C>, C: 'static, W: Wire<T>> Plan<T, C> for ByFields<W> {
    const PLAIN: bool = false;
    // The derive says so in its `Validate` impl.
    const ASYNC: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(value: &T, check: &Check<'_, C>) {
        value.check(check);
    }

    #[inline]
    fn sanitize(value: &mut T, room: usize) {
        // What lies deeper is refused by `check`.
        if let Some(room) = room.checked_sub(1) {
            T::fields(Part::Unique(value), &mut Sanitizing(room));
            value.own_sanitizers();
        }
    }

    fn spawn<'v>(value: &'v T, tasks: &mut Tasks<'v>) {
        tasks.deeper(|tasks| {
            T::fields(Part::Shared(value), tasks);
            value.own_tasks(tasks);
        });
    }

    fn key(value: &T) -> Option<String> {
        let variant = T::TYPE.variants.get(value.variant())?;
        let mut naming = Naming(None, T::TYPE.fields);
        match variant.style {
            Style::Unit => return Some(variant.wire.name.into()),
            Style::Newtype => T::fields(Part::Shared(value), &mut naming),
            _ => {}
        }
        naming.0
    }

    fn form<D: Describer>(describer: &mut D) -> Form {
        Form::Same(describer.derived::<T, C, Self>())
    }

    fn decode<'de, I: Input<'de>>(input: I) -> Result<Box<T>, I::Error> {
        if W::READS { W::read(input) } else { Ok(Box::new(T::read(input)?)) }
    }
}

/// Checks any derived type.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn check_whole<T: Derived<C>, C: 'static>(value: &T, check: &Check<'_, C>) {
    let Some(room) = check.place.enter() else { return };
    let before = faults(check);
    let inside = content(check, T::TYPE, value.variant());
    let mut checking = Checking { check: inside.as_ref().unwrap_or(check), room, facts: T::TYPE.fields };
    T::fields(Part::Shared(value), &mut checking);
    value.own_rules(&check.with_room(room), faults(check) == before);
}

/// Starts on a struct that has no rules of its own, for which [`check_whole`] would be one more
/// function to generate. Too deep a struct stops the work, so that its fields are passed over.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn enter<'a, C>(check: &'a Check<'a, C>, facts: &'static Type) -> Checking<'a, C> {
    Checking { check, room: check.place.enter().unwrap_or(0), facts: facts.fields }
}

/// The place of a variant's fields, if they stand below a name.
#[cfg_attr(not(debug_assertions), inline(always))]
fn content<'a, C>(check: &'a Check<'a, C>, facts: &'static Type, variant: usize) -> Option<Check<'a, C>> {
    let name = match (&facts.tagging, facts.variants.get(variant)) {
        (Tagging::External, Some(variant)) if !variant.untagged => &variant.wire,
        (Tagging::Adjacent(_, content), Some(variant)) if !variant.untagged => content,
        _ => return None,
    };
    Some(check.step(Step::Name(name)))
}

/// The walk that checks.
pub struct Checking<'a, C> {
    check: &'a Check<'a, C>,
    room: u32,
    facts: &'static [Field],
}

impl<'v, C: 'static> Visitor<'v, C> for Checking<'_, C> {
    const CHECKS: bool = true;

    visit_field!(#[cfg_attr(not(debug_assertions), inline(always))] self, index, part, rules, extras => {
        if let (Part::Shared(value), false) = (part, self.check.is_done()) {
            let check = self.check.step(Step::Field(&self.facts[index])).with_room(self.room);
            check_field::<F, C, P>(value, &check, rules, extras);
        }
    });
}

/// Holds how many more derived types may be entered.
struct Sanitizing(usize);

impl<'v, C: 'static> Visitor<'v, C> for Sanitizing {
    const SANITIZES: bool = true;

    visit_field!(#[cfg_attr(not(debug_assertions), inline(always))] self, _, part, _, extras => {
        if let Part::Unique(value) = part {
            sanitize_field::<F, C, P>(value, self.0, extras);
        }
    });
}

impl<'v, C: 'static> Visitor<'v, C> for Tasks<'v> {
    const SPAWNS: bool = true;

    visit_field!(self, _, part, _, extras => {
        if let Part::Shared(value) = part {
            P::spawn(value, self);
            if let Some(Extras { spawn: Some(spawn), .. }) = extras {
                spawn(value, self);
            }
        }
    });
}

/// Stands in a path for a key whose type is secret.
pub(crate) const SECRET_KEY: &str = "***";

struct Naming(Option<String>, &'static [Field]);

impl<'v, C: 'static> Visitor<'v, C> for Naming {
    visit_field!(self, index, part, _, _ => {
        let field = &self.1[index];
        if let (Part::Shared(value), false) = (part, field.has(Field::SKIPPED)) {
            self.0 = if field.has(Field::SECRET) { Some(SECRET_KEY.into()) } else { P::key(value) };
        }
    });
}

/// Decodes the next field of a value that is put together from its parts.
pub fn take<'de, I: Input<'de>, F, C: 'static, P: Plan<F, C>>(
    parts: &mut impl Iterator<Item = I>,
    _plan: Planned<F, P>,
    default: Option<fn() -> Option<F>>,
) -> Result<F, I::Error> {
    let part = parts.next().ok_or_else(I::unavailable)?;
    match default {
        Some(default) if part.is_absent() => default().ok_or_else(I::unavailable),
        _ => P::decode(part).map(|value| *value),
    }
}

/// The node of the type that serde converts from.
pub fn source<D: Describer, F, C: 'static, P: Plan<F, C>>(describer: &mut D, _plan: Planned<F, P>) -> Option<Id> {
    Some(describer.describe::<F, C, P>())
}
