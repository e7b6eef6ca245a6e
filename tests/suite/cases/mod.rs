//! Faults that users of other libraries have met, by their kind.

mod builds;
mod dropped;
mod reports;
mod secrets;
mod yaml;
