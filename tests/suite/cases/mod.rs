//! Faults that users of other libraries have met, by their kind.

mod builds;
mod dropped;
mod forms;
mod gate;
mod patches;
mod reports;
mod requests;
mod schemas;
mod secrets;
mod ways_in;
mod yaml;
