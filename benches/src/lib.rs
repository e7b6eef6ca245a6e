//! The same rules for each library, and the inputs to run them on.

pub mod by_hand;
pub mod documents;
pub mod inputs;
pub mod ours;
pub mod race;
pub mod random;
pub mod with_eserde;
pub mod with_garde;
pub mod with_serde_valid;
pub mod with_validator;
pub mod with_vld;

/// A type that one of the sides checks.
pub trait Checked: serde::de::DeserializeOwned + Sync {
    /// The side's own report.
    type Report;

    /// Collects every fault.
    fn check(&self) -> Result<(), Self::Report>;

    /// How many faults a report has.
    fn count(report: &Self::Report) -> usize;
}

/// Implements `Checked` for a module's five top-level types.
macro_rules! checked {
    ($report:ty, $check:expr, $count:expr) => {
        crate::checked!($report, $check, $count, Signup Order Note Link Tree);
    };
    ($report:ty, $check:expr, $count:expr, $($ty:ident)*) => {$(
        impl crate::Checked for $ty {
            type Report = $report;

            #[inline]
            fn check(&self) -> Result<(), $report> {
                $check(self)
            }

            fn count(report: &$report) -> usize {
                $count(report)
            }
        }
    )*};
}
use checked;

/// A pattern that needs the general engine.
pub const LINK: &str = r"^(https?://)?([a-z0-9-]+\.)+[a-z]{2,}(/[a-z0-9/_-]*)?$";
