//! What the macro learns of a literal pattern.
//!
//! `check` parses it. `dialect` gives it JSON Schema's meaning, `nfa` makes an automaton of that, and `dfa` a table, so
//! that most programs need no regex engine. The price is time in the build, so a pattern whose table would be large is
//! left to an engine at run time.
//!
//! ```text
//! ^[A-Z]{3}$      a table of a few states, in the program's constant data
//! (a|b)*a.{20}    an engine: the table would need a state for each of the last 21 characters' combinations
//! ```

#[cfg(feature = "regex")]
mod check;
#[cfg(feature = "regex")]
mod dfa;
#[cfg(feature = "regex")]
mod dialect;
#[cfg(feature = "regex")]
mod nfa;
#[cfg(all(test, feature = "regex"))]
mod tests;

#[cfg(feature = "regex")]
pub use check::check;

/// The ways to match a pattern without the general engine.
#[derive(Clone, Default)]
pub struct Analysis {
    /// How many repeated classes stand between its anchors: 3 for `^[A-Z]+-[0-9]{4}$`, and 0 for any other shape.
    /// validate-core checks most such patterns byte by byte, which is faster than a table.
    pub runs: usize,
    /// `None` if it is too large, or has an assertion other than the start and the end of the text.
    pub dfa: Option<Dfa>,
}

/// The fields of validate-core's `Dfa`, which describes them.
#[derive(Clone)]
pub struct Dfa {
    pub ascii: Vec<u8>,
    pub beyond: Vec<(u32, u8)>,
    pub states: usize,
    pub next: Vec<u8>,
    pub is_reversed: bool,
}
