//! Finds the path that `file` or `dir` is about.

use super::subjects::Meets;
use crate::rules::Text;
use core::marker::PhantomData;

/// The need of `file` and `dir`. `P` is `Path`, which we cannot name without the feature `std`.
pub struct NeedsPath<P: ?Sized>(PhantomData<P>);

impl<'v, T: AsRef<P> + ?Sized + 'v, P: ?Sized> Meets<'v, NeedsPath<P>, 0, ()> for T {
    type View = &'v T;

    fn view(&'v self) -> &'v T {
        self
    }
}

impl<'v, T: Text + ?Sized + 'v, P: ?Sized> Meets<'v, NeedsPath<P>, 1, ()> for T {
    type View = &'v str;

    fn view(&'v self) -> &'v str {
        self.as_text()
    }
}

impl<'v, T: AsRef<str> + ?Sized + 'v, P: ?Sized> Meets<'v, NeedsPath<P>, 2, ()> for T {
    type View = &'v str;

    fn view(&'v self) -> &'v str {
        self.as_ref()
    }
}
