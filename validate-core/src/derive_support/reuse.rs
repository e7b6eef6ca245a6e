//! What a derived newtype lends to other fields: the value inside it, and its rules for `rules = Slug`.
//!
//! The traits name the field's type as a parameter, which the compiler infers. An impl is then no more public than that
//! type, so a public newtype may hold a private one.

use crate::derive_support::calls::{holds, is_whole};
use crate::derive_support::custom::AsArgument;
use crate::rules::{Wrapper, WrapperMut};
use crate::validate::Check;
use crate::validate::info::{Field, TypeInfoFn, Wording};
use crate::validate::plan::{Plan, PlanFor};
use crate::validate::sink::Step;
use core::borrow::Borrow;
use core::cell::OnceCell;

/// A derived newtype or transparent struct, whose field is an `M`.
pub trait DerivedNewtype<M> {
    /// `M` again, for bounds.
    type Inner;
    /// The field.
    fn field(&self) -> &Self::Inner;
}

/// Such a type whose field all who can name the type can set.
pub trait OpenNewtype<M>: DerivedNewtype<M> {
    /// The field, for a sanitizer.
    fn field_mut(&mut self) -> &mut Self::Inner;
}

/// A derived newtype over an `I`, whose rules need the context `C`.
#[diagnostic::on_unimplemented(
    message = "`rules = …` takes a derived newtype that has rules, and `{Self}` is not one",
    label = "has no rules to give",
    note = "write the rules on a newtype: `#[derive(Validate)] #[validate(min = 3)] struct Slug(String);`",
    note = "a newtype with a `custom` rule on the type needs a field that is `Clone`",
    note = "one with `on_change`, `transition` or `context = …` on its field works only as the field's type"
)]
pub trait Reusable<I, C> {
    /// Its rules and sanitizers.
    const REUSE: Reuse<I, C>;
}

/// The rules and sanitizers of a newtype, as functions of its field.
pub struct Reuse<I, C> {
    /// Runs the rules, but not those inside the value, which the field that holds it runs.
    pub check: fn(&I, &Check<'_, C>),
    /// Runs the sanitizers.
    pub sanitize: Option<fn(&mut I)>,
    /// The flags of [`Field`] that follow from the rules, and `SECRET`.
    pub flags: u16,
    /// The `message` and the `code` that stand beside no rule, if there are any.
    pub wording: Option<&'static Wording>,
    /// The newtype's description.
    pub info: TypeInfoFn,
}

impl<I, C> Reuse<I, C> {
    /// The flags that a field gets where these rules are for its items.
    pub const fn flags_for_items(&self) -> u16 {
        self.flags & !(Field::ITEMWISE | Field::REWRITTEN_WHOLE)
    }

    /// The flags that a field gets where these rules are for a field inside its value.
    pub const fn flags_for_inner_field(&self) -> u16 {
        let rewritten = if self.sanitize.is_some() { Field::REWRITTEN | Field::REWRITTEN_WHOLE } else { 0 };
        self.flags & Field::SECRET | rewritten
    }

    /// The rules for a value of this type.
    #[inline]
    pub fn on<V: Holds<I, M> + ?Sized, M>(self, _value: &V) -> Reused<V, I, C> {
        Reused { reuse: self, held: V::held, held_mut: V::held_mut }
    }
}

/// An `I`, perhaps in wrappers.
#[diagnostic::on_unimplemented(
    message = "`rules = …` names a newtype over `{I}`, and this value is a `{Self}`",
    label = "needs a newtype over the field's type",
    note = "for the items of a collection, write `each(rules = …)`",
    note = "a wrapper of your own around the value needs `Wrapper` and `WrapperMut`"
)]
pub trait Holds<I, M> {
    /// The value, if there is one.
    fn held(&self) -> Option<&I>;
    /// The same, for a sanitizer.
    fn held_mut(&mut self) -> Option<&mut I>;
}

#[diagnostic::do_not_recommend]
impl<I> Holds<I, ()> for I {
    #[inline]
    fn held(&self) -> Option<&I> {
        Some(self)
    }

    #[inline]
    fn held_mut(&mut self) -> Option<&mut I> {
        Some(self)
    }
}

#[diagnostic::do_not_recommend]
impl<W, I, M> Holds<I, (M,)> for W
where
    W: WrapperMut<Inner: Holds<I, M>> + Wrapper<Inner = <W as WrapperMut>::Inner>,
{
    #[inline]
    fn held(&self) -> Option<&I> {
        self.inner()?.held()
    }

    #[inline]
    fn held_mut(&mut self) -> Option<&mut I> {
        self.inner_mut()?.held_mut()
    }
}

/// A context from which the context `N` can be had: that very one, or none.
#[diagnostic::on_unimplemented(
    message = "these rules need the context `{N}`, which this type does not have",
    note = "add `#[validate(context = {N})]` to this type"
)]
pub trait Provides<N, K> {
    /// That context.
    fn provide(&self) -> &N;
}

#[diagnostic::do_not_recommend]
impl<C> Provides<C, ()> for C {
    #[inline]
    fn provide(&self) -> &C {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<C> Provides<(), ((),)> for C {
    #[inline]
    fn provide(&self) -> &() {
        &()
    }
}

/// A newtype's rules, for values of the type `V`. Its methods ask nothing more of `V`, so a wrong type gives one error.
pub struct Reused<V: ?Sized, I, C> {
    reuse: Reuse<I, C>,
    held: fn(&V) -> Option<&I>,
    held_mut: fn(&mut V) -> Option<&mut I>,
}

impl<V: ?Sized, I, C> Reused<V, I, C> {
    /// Runs the rules. Only those with rules for items can tell a part of a collection from the whole.
    #[inline]
    pub fn check<K, P: Provides<C, K>>(self, value: &V, check: &Check<'_, P>) {
        if let Some(value) = (self.held)(value)
            && (self.reuse.flags & Field::ITEMWISE != 0 || is_whole(check))
        {
            let worded = self.reuse.wording.map(|wording| check.step(Step::NewtypeWording(wording)));
            let check = worded.as_ref().unwrap_or(check);
            (self.reuse.check)(value, &check.with_context(check.context().provide()));
        }
    }

    /// Runs the sanitizers.
    #[inline]
    pub fn sanitize(self, value: &mut V) {
        if let Some(sanitize) = self.reuse.sanitize
            && let Some(value) = (self.held_mut)(value)
        {
            sanitize(value);
        }
    }
}

/// Makes the `custom` rules that follow wait for the rules inside a value, whose issues its field reports.
pub fn wait_for_inside<F, C: 'static, P: Plan<F, C>>(_plan: PlanFor<F, P>, value: &F, check: &Check<'_, C>) {
    if !P::PLAIN && !holds(check, &|check| P::check(value, check)) {
        check.place.sink.add_faults(1);
    }
}

/// A newtype's field, for a rule on the type. The newtype is built only if the rule is over that.
pub struct Unbuilt<'v, T, F>(pub &'v F, pub &'v OnceCell<T>, pub fn(&F) -> T);

impl<'v, T, F> AsArgument<'v, T, [(); 0]> for Unbuilt<'v, T, F> {
    fn to_argument(self) -> &'v T {
        self.1.get_or_init(|| self.2(self.0))
    }
}

impl<'v, T, F: Borrow<U>, U: ?Sized> AsArgument<'v, U, [(); 1]> for Unbuilt<'v, T, F> {
    fn to_argument(self) -> &'v U {
        self.0.borrow()
    }
}
