//! What the rules `on_change` and `transition` call.

use super::custom::{AsArgument, NoParameter};
use super::custom_async::ContextParameter;
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::rules::bounds::AsMap;
use crate::rules::subject::Mapping;
use crate::validate::Check;
use crate::validate::each::{Each, Offer};
use crate::validate::tasks::{Tasks, target};
use crate::validate::verdict::RuleOutput;
use alloc::string::String;
use core::any::Any;
use core::borrow::Borrow;
use core::marker::PhantomData;

/// `PartialEq`, with an error that speaks of the rules.
#[diagnostic::on_unimplemented(
    message = "this rule compares the value with the stored one, and `{Self}` has no `PartialEq`",
    label = "cannot tell whether it has changed",
    note = "add `#[derive(PartialEq)]` to the type"
)]
pub trait Comparable: Any {
    /// Whether the two are not equal.
    fn differs(&self, other: &Self) -> bool;
}

#[diagnostic::do_not_recommend]
impl<T: PartialEq + Any> Comparable for T {
    fn differs(&self, other: &Self) -> bool {
        self != other
    }
}

/// Whether the rules in an `on_change` are to run. `has_limit` if one of them bounds a number of items.
pub fn is_changed<T: Comparable, C>(check: &Check<'_, C>, site: &'static str, value: &T, has_limit: bool) -> bool {
    let Some(stored) = check.place.stored(target(site, value)) else {
        // The limit is left to `apply`, and so must be the async rules that it bounds.
        if has_limit {
            check.place.hold_back_items();
        }
        return false;
    };
    stored.iter().any(|old| old.and_then(<dyn Any>::downcast_ref::<T>).is_none_or(|old| old.differs(value)))
}

/// The stored value, if there is one and it differs from this one. A value that is shared may replace several.
pub fn replaced<'a, T: Comparable, C>(
    check: &Check<'a, C>,
    site: &'static str,
    value: &'a T,
) -> impl Iterator<Item = &'a T> {
    let stored = check.place.stored(target(site, value)).unwrap_or_default();
    stored.iter().filter_map(|old| (*old)?.downcast_ref::<T>()).filter(move |old| old.differs(value))
}

/// A function of two `&U`, and of a `B` if it wants the context, whose result is an `R`. `M` tells the two apart.
#[diagnostic::on_unimplemented(
    message = "this is not a rule for a transition",
    label = "needs a function of the old and the new value",
    note = "such a rule is `fn(&T, &T) -> bool` or `fn(&T, &T) -> Result<(), Issue>`, and may take the type's context third"
)]
pub trait Transition<U: ?Sized, B, R, M> {
    /// Calls the rule.
    fn call_rule(&self, old: &U, new: &U, context: B) -> R;
}

#[diagnostic::do_not_recommend]
impl<F: Fn(&U, &U) -> R, U: ?Sized, R> Transition<U, NoParameter, R, [(); 2]> for F {
    fn call_rule(&self, old: &U, new: &U, _: NoParameter) -> R {
        self(old, new)
    }
}

#[diagnostic::do_not_recommend]
impl<F: Fn(&U, &U, B) -> R, U: ?Sized, B, R> Transition<U, B, R, [(); 3]> for F {
    fn call_rule(&self, old: &U, new: &U, context: B) -> R {
        self(old, new, context)
    }
}

/// What a `transition` rule may return.
#[diagnostic::on_unimplemented(
    message = "a `transition` rule cannot return `{Self}`",
    label = "must return `bool`, `Result<(), Issue>` or `Result<(), Report>`",
    note = "it cannot be `async`; for a lookup, write `on_change(custom_async = …)`"
)]
pub trait TransitionVerdict {
    /// Reports each issue.
    fn report<C>(self, check: &Check<'_, C>);
}

#[diagnostic::do_not_recommend]
impl TransitionVerdict for bool {
    fn report<C>(self, check: &Check<'_, C>) {
        if !self {
            check.report(Issue::of(&m::TRANSITION));
        }
    }
}

#[diagnostic::do_not_recommend]
impl TransitionVerdict for Result<(), Issue> {
    fn report<C>(self, check: &Check<'_, C>) {
        check.rule(self);
    }
}

#[diagnostic::do_not_recommend]
impl TransitionVerdict for Result<(), Report> {
    fn report<C>(self, check: &Check<'_, C>) {
        self.issues(|issue| check.report(issue));
    }
}

// `X` has the type that the rule takes.
priorities! {
    /// The rule takes the value as it is declared, with its `Option`.
    Declared
    /// It takes the value inside.
    Inside
}

/// A `transition` rule over `U`, ready to report at its place.
pub struct TransitionRule<'r, U: ?Sized>(&'r dyn Fn(&U, &U));

/// Hands the rule to `use_rule`. Its signature is thus inferred before the values are looked at.
pub fn with_transition<'c, C, U: ?Sized, B, R, M>(
    check: &Check<'c, C>,
    rule: &impl Transition<U, B, R, M>,
    use_rule: impl FnOnce(TransitionRule<'_, U>),
) where
    B: ContextParameter<'c, C>,
    R: TransitionVerdict,
{
    if !check.is_done() {
        use_rule(TransitionRule(&|old, new| rule.call_rule(old, new, B::of(check.context())).report(check)));
    }
}

/// A value that a `transition` rule over `U` can be given.
#[diagnostic::on_unimplemented(
    message = "this rule compares two of `{U}`, but is given `{Self}`",
    label = "change the types of its first two parameters",
    note = "it takes references to the field's type, or to the type inside its `Option`"
)]
pub trait ComparedAs<'v, U: ?Sized>: AsArgument<'v, U, ()> {}

#[diagnostic::do_not_recommend]
impl<'v, V: AsArgument<'v, U, ()>, U: ?Sized> ComparedAs<'v, U> for V {}

impl<U: ?Sized> TransitionRule<'_, U> {
    /// The highest priority for a value of the type `T`.
    pub fn on<T>(&self, _value: &T) -> Declared<T, PhantomData<U>> {
        Declared(PhantomData)
    }

    /// Runs the rule, unless one of the two has no value of the type that it takes.
    pub fn check<'v, V: ComparedAs<'v, U>>(&self, old: Option<V>, new: Option<V>)
    where
        U: 'v,
    {
        if let (Some(old), Some(new)) = (old, new) {
            self.0(old.to_argument(), new.to_argument());
        }
    }
}

impl<T: Borrow<U>, U: ?Sized> Declared<T, PhantomData<U>> {
    /// The value that the rule is given.
    pub fn __argument<'v, I: ?Sized>(&self, declared: &'v T, _inside: Option<&'v I>) -> Option<&'v T> {
        Some(declared)
    }
}

impl<T, X> Inside<T, X> {
    /// The value that the rule is given.
    pub fn __argument<'v, I: ?Sized>(&self, _declared: &'v T, inside: Option<&'v I>) -> Option<&'v I> {
        inside
    }
}

/// Tells the compiler the types of a closure's three parameters.
pub fn ternary<T, X, R, F: Fn(&T, &T, &X) -> R>(_value: &T, _context: &X, rule: F) -> F {
    rule
}

/// A map, with an error that speaks of `transition`.
#[diagnostic::on_unimplemented(
    message = "`transition` would never run on the items of `{Self}`, which have no stored value to be compared with",
    label = "needs a map",
    note = "write `transition` on the whole list, outside `each(…)`"
)]
pub trait Keyed<K, V>: Mapping<Key = K, Value = V> {}

#[diagnostic::do_not_recommend]
impl<M: Mapping> Keyed<M::Key, M::Value> for M {}

/// Has `offer` offer the compared parts of each of a map's entries.
pub fn offer_entries<'v, K: 'v, V: 'v>(
    map: &'v impl Keyed<K, V>,
    name: fn(&K) -> Option<String>,
    tasks: &mut Tasks<'v>,
    offer: Offer<'_, 'v, K, V>,
) {
    Each::<AsMap>::offer_each(map, name, tasks, offer);
}
