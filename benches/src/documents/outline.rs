//! A country's borders: long lists of pairs of floats, most of which have 16 or 17 digits.

use crate::random::Random;
use serde::{Deserialize, Serialize};
use validate_core::Validate;

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
pub struct Outline {
    #[validate(min = 1)]
    pub name: String,
    #[validate(min = 1)]
    pub coordinates: Vec<Vec<(f64, f64)>>,
}

pub fn outline() -> Outline {
    // A few units in the last place beside six decimals, as after a change of projection.
    let degrees = |random: &mut Random, least: usize, span: usize| {
        let rounded = (least * 1_000_000 + random.below(span * 1_000_000)) as f64 / 1e6;
        f64::from_bits(rounded.to_bits() + random.below(8) as u64)
    };
    let ring = |random: &mut Random| {
        let most = random.pick(&[20, 20, 60, 800]);
        random.list(8, most, |random| (-degrees(random, 52, 89), degrees(random, 41, 42)))
    };
    Outline { name: "Borders".into(), coordinates: Random(3).list(100, 100, ring) }
}
