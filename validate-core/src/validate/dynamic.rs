//! Rules behind a trait object.

use super::plan::{Plan, WithContext, by_plan};
use super::stack::Depth;
use super::tasks::Tasks;
use super::{Check, Validate};
use crate::report::Report;

/// A form of [`Validate`] that can be a trait object, as in `Box<dyn DynValidate>`.
///
/// It is implemented for every `Validate` type that needs no context. A field that holds a `dyn DynValidate` is checked
/// like any other field. So is a trait object of your own trait, if `DynValidate` is its supertrait.
///
/// ```
/// use validate_core::{DynValidate, Validate};
///
/// #[derive(Validate)]
/// struct Retries(#[validate(max = 5)] u8);
///
/// #[derive(Validate)]
/// struct Host {
///     plugins: Vec<Box<dyn DynValidate>>,
/// }
///
/// let host = Host { plugins: vec![Box::new(Retries(9))] };
/// assert_eq!(host.validate().unwrap_err().to_string(), "plugins[0]: must be at most 5");
/// ```
pub trait DynValidate {
    #[doc(hidden)]
    fn __check(&self, check: &Check<'_>);
    #[doc(hidden)]
    fn __sanitize(&mut self, depth: &mut Depth);
    #[doc(hidden)]
    fn __start_async<'v>(&'v self, tasks: &mut Tasks<'v>);
}

#[diagnostic::do_not_recommend]
impl<T: Validate> DynValidate for T {
    #[doc(hidden)]
    fn __check(&self, check: &Check<'_>) {
        self.check(check);
    }

    #[doc(hidden)]
    fn __sanitize(&mut self, depth: &mut Depth) {
        <WithContext as Plan<T, ()>>::sanitize(self, depth);
    }

    #[doc(hidden)]
    fn __start_async<'v>(&'v self, tasks: &mut Tasks<'v>) {
        <WithContext as Plan<T, ()>>::start_async(self, tasks);
    }
}

/// The plan of a trait object.
pub struct Dynamic;

impl<T: DynValidate + ?Sized, C: 'static> Plan<T, C> for Dynamic {
    const PLAIN: bool = false;
    const ASYNC: bool = false;

    fn check(value: &T, check: &Check<'_, C>) {
        value.__check(&check.with_context(&()));
    }

    fn sanitize(value: &mut T, depth: &mut Depth) {
        value.__sanitize(depth);
    }

    fn start_async<'v>(value: &'v T, tasks: &mut Tasks<'v>) {
        value.__start_async(tasks);
    }
}

macro_rules! objects {
    ($($object:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Validate for $object {
            by_plan!(Dynamic, ());
        }

        impl $object {
            /// [`Validate::validate`], for where only this trait is imported.
            ///
            /// # Errors
            /// A report with every issue, up to 1,000.
            pub fn validate(&self) -> Result<(), Report> {
                Validate::validate(self)
            }

            /// [`Validate::is_valid`], likewise.
            pub fn is_valid(&self) -> bool {
                Validate::is_valid(self)
            }
        }
    )*};
}
objects!(dyn DynValidate + '_, dyn DynValidate + Send + '_, dyn DynValidate + Send + Sync + '_);
