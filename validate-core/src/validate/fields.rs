//! How a derived type shows its fields to a walk.
//!
//! Nothing here names the type itself. The compiler can therefore reuse, from one struct to the
//! next, both the traits that it has resolved and the code that it has generated.

use super::Check;
use super::check::faults;
use super::dispatch::Planned;
use super::plan::Plan;
use super::tasks::Tasks;
use super::wiring::Rules;
use crate::report::Param;
use alloc::vec::Vec;

/// A value or one of its fields, as far as a walk has it.
pub enum Part<'v, T> {
    /// To be read.
    Shared(&'v T),
    /// To be sanitized.
    Unique(&'v mut T),
    /// The walk is over the type alone, or the field is in another variant.
    Absent,
}

impl<'v, T> Part<'v, T> {
    /// The value, for rules that read other fields.
    #[inline(always)]
    pub fn shared(&self) -> Option<&'v T> {
        if let Self::Shared(value) = self { Some(value) } else { None }
    }
}

type Custom<'a, F, C> = &'a dyn Fn(&F, &Check<'_, C>, bool);

/// The code for a field `F` that few fields need.
#[allow(clippy::type_complexity, reason = "each is spelled once, with its doc")]
pub struct Extras<'a, F, C> {
    /// The user's own rules, which are told whether the built-in ones passed.
    pub custom: Option<Custom<'a, F, C>>,
    /// The sanitizers.
    pub sanitize: Option<fn(&mut F)>,
    /// Offers the async rules.
    pub spawn: Option<for<'v> fn(&'v F, &mut Tasks<'v>)>,
    /// serde's default, if it can be had, and a way to write it down.
    pub default: Option<(fn() -> Option<F>, fn(&F) -> Option<Param>)>,
    /// The rules' arguments that are not literals.
    pub arguments: Option<fn() -> Vec<Param>>,
}

impl<F, C> Extras<'_, F, C> {
    /// No code at all.
    pub const NONE: Self = Self { custom: None, sanitize: None, spawn: None, default: None, arguments: None };
}

/// Is shown each field of a type. One list of fields thus serves every walk.
pub trait Visitor<'v, C: 'static> {
    /// Whether it calls [`Extras::custom`]. Code that no visitor calls is not generated.
    const CHECKS: bool = false;
    /// Whether it calls [`Extras::sanitize`].
    const SANITIZES: bool = false;
    /// Whether it calls [`Extras::spawn`].
    const SPAWNS: bool = false;
    /// Whether it calls [`Extras::default`] and [`Extras::arguments`].
    const DECODES: bool = false;

    /// The value of [`Extras::custom`]. The closure may borrow, so an `if` around it would drop it too soon.
    #[inline]
    fn custom<F, R: Fn(&F, &Check<'_, C>, bool)>(rules: &R) -> Option<Custom<'_, F, C>> {
        if Self::CHECKS { Some(rules) } else { None }
    }

    /// Takes the field at `index` in the type's facts, with its built-in `rules`.
    fn field_with<F, P: Plan<F, C>, R: Rules<F, C>>(
        &mut self,
        index: usize,
        part: Part<'v, F>,
        plan: Planned<F, P>,
        rules: R,
        extras: Option<&Extras<'_, F, C>>,
    );

    /// Takes a field that has no extras.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<F, P: Plan<F, C>, R: Rules<F, C>>(
        &mut self,
        index: usize,
        part: Part<'v, F>,
        plan: Planned<F, P>,
        rules: R,
    ) {
        self.field_with(index, part, plan, rules, None);
    }
}

/// Spells the signature of [`Visitor::field_with`] for a visitor that needs only some arguments.
macro_rules! visit_field {
    ($(#[$attr:meta])* $this:ident, $index:pat, $part:pat, $rules:pat, $extras:pat => $body:expr) => {
        $(#[$attr])*
        fn field_with<F, P: $crate::validate::plan::Plan<F, C>, R: $crate::validate::wiring::Rules<F, C>>(
            &mut $this,
            $index: usize,
            $part: $crate::validate::fields::Part<'v, F>,
            _: $crate::validate::dispatch::Planned<F, P>,
            $rules: R,
            $extras: Option<&$crate::validate::fields::Extras<'_, F, C>>,
        ) {
            $body
        }
    };
}
pub(crate) use visit_field;

/// Runs the sanitizers inside a field's value, and then the field's own.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn sanitize_field<F, C: 'static, P: Plan<F, C>>(
    value: &mut F,
    room: usize,
    extras: Option<&Extras<'_, F, C>>,
) {
    if !P::PLAIN {
        P::sanitize(value, room);
    }
    if let Some(Extras { sanitize: Some(sanitize), .. }) = extras {
        sanitize(value);
    }
}

/// Runs a field's built-in rules, then those inside its value, then the user's own.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn check_field<F, C: 'static, P: Plan<F, C>>(
    value: &F,
    check: &Check<'_, C>,
    rules: impl Rules<F, C>,
    extras: Option<&Extras<'_, F, C>>,
) {
    let before = faults(check);
    rules.run(value, check);
    if !P::PLAIN && !check.is_done() {
        P::check(value, check);
    }
    if let Some(Extras { custom: Some(custom), .. }) = extras {
        (*custom)(value, check, faults(check) == before);
    }
}
