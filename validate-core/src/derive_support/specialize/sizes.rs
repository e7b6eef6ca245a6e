//! Chooses what `bytes(…)` measures.

use crate::report::Issue;
use crate::rules::{Length, Text, bytes};
#[cfg(feature = "multipart")]
use crate::validate::upload::Upload;

specialize! {
    /// Runs a bound on the size of a file, or else of text.
    in_bytes {
        File #[cfg(feature = "multipart")] [core::borrow::Borrow<Upload>] {
            pub fn __check(&self, file: &T, bound: impl FnOnce(&Length) -> Result<(), Issue>) -> Result<(), Issue> {
                file.borrow().bounded(bound)
            }
        }
        Otherwise [?Sized] {
            pub fn __check(&self, text: &T, bound: impl FnOnce(&Length) -> Result<(), Issue>) -> Result<(), Issue>
            where
                T: Text,
            {
                bound(&bytes(text))
            }
        }
    }
}
