//! Finds out whether a Rust type holds a secret. A plain `validate()` has no graph to ask, so it searches the type
//! when a rule that compares such a value has failed.

use crate::derive_support::derived::Derived;
use crate::validate::Model;
use crate::validate::info::Field;
use crate::validate::plan::{Plan, PlanFor, WithContext};
use crate::validate::shape::{Borrow, Describer, FieldCode, FieldVisitor, Id, InputValue, LeafKind, Reflect, Shape};
use alloc::boxed::Box;
use alloc::vec::Vec;
use serde_core::de::value::Error;
use serde_core::de::{DeserializeSeed, Error as _};

specialize! {
    /// The function that tells whether a value's type holds a secret.
    secrecy {
        Validated [Model + ?Sized] {
            pub fn __holds_secret(&self) -> fn() -> bool { holds_secret::<T> }
        }
        Otherwise [?Sized] {
            pub fn __holds_secret(&self) -> fn() -> bool { || false }
        }
    }
}

fn holds_secret<T: Model + ?Sized>() -> bool {
    Search::finds::<T, T::Context, WithContext>(false)
}

/// Whether the type of this plan is a secret, or holds one.
pub fn has_secret<T: ?Sized, P: Plan<T, ()>>(_plan: PlanFor<T, P>) -> bool {
    Search::finds::<T, (), P>(false)
}

/// Whether it holds a secret that no `#[validate(debug)]` on the way stars.
pub fn debug_shows_secret<T: ?Sized, P: Plan<T, ()>>(_plan: PlanFor<T, P>) -> bool {
    Search::finds::<T, (), P>(true)
}

struct Search {
    /// The derived types that have been entered, as one may hold itself.
    seen: Vec<&'static str>,
    has_found: bool,
    /// Whether to pass over the secrets that `#[validate(debug)]` stars.
    is_for_debug: bool,
}

impl Search {
    fn finds<T: ?Sized, C: 'static, P: Plan<T, C>>(is_for_debug: bool) -> bool {
        let mut search = Self { seen: Vec::new(), has_found: false, is_for_debug };
        search.describe::<T, C, P>();
        search.has_found
    }
}

impl Describer for Search {
    fn describe<T: ?Sized, C: 'static, P: Plan<T, C>>(&mut self) -> Id {
        let shape = P::shape(self);
        self.has_found |= matches!(shape, Shape::Leaf(LeafKind::Secret, _));
        0
    }

    fn derived<T: Derived<C>, C: 'static>(&mut self) -> Id {
        let name = core::any::type_name::<T>();
        let info = T::type_info();
        let is_secret = |field: &Field| field.has(Field::SECRET);
        let stars_itself = self.is_for_debug && info.has_debug;
        // The `Debug` of a generic type cannot see into its type arguments.
        if stars_itself && !info.is_assembled {
            return 0;
        }
        self.has_found |= !stars_itself && (info.secret || info.fields.iter().any(is_secret));
        if !self.has_found && !self.seen.contains(&name) {
            self.seen.push(name);
            for (index, field) in info.fields.iter().enumerate() {
                if !is_secret(field) {
                    T::visit_field(index, self);
                }
            }
        }
        0
    }
}

impl<'de, C: 'static> FieldVisitor<'de, C> for Search {
    type InputValue = NoInput;

    fn field_with<F, P: Plan<F, C>>(
        &mut self,
        _: PlanFor<F, P>,
        _: &FieldCode<'_, F, C>,
        _: Option<Borrow<'de, F, NoInput>>,
    ) {
        self.describe::<F, C, P>();
    }
}

/// A search decodes nothing, so there is no value of this type.
pub(crate) enum NoInput {}

impl<'de> InputValue<'de> for NoInput {
    type Error = Error;

    fn unavailable() -> Error {
        Error::custom("there is no input")
    }

    fn read<S: DeserializeSeed<'de>>(self, _seed: S) -> Result<Box<S::Value>, Error> {
        match self {}
    }

    fn is_absent(&self) -> bool {
        match *self {}
    }

    fn is_null(&self) -> bool {
        match *self {}
    }

    fn items(self) -> Result<Vec<Self>, Error> {
        match self {}
    }

    fn entries(self) -> Result<Vec<(Self, Self)>, Error> {
        match self {}
    }

    fn fields<T: Reflect<C>, C: 'static>(self) -> Result<(usize, Vec<Self>), Error> {
        match self {}
    }
}
