//! How many samples a second `Generator` gives.

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde::de::DeserializeOwned;
use std::hint::black_box;
use std::time::Instant;
use validate_benches::ours::{Order, Signup, Tree};
use validate_core::{Generator, Validate};

const SAMPLES: u32 = 20_000;

fn per_second(strategy: impl Strategy) -> f64 {
    let mut runner = TestRunner::deterministic();
    let start = Instant::now();
    for _ in 0..SAMPLES {
        black_box(strategy.new_tree(&mut runner).unwrap().current());
    }
    f64::from(SAMPLES) / start.elapsed().as_secs_f64()
}

fn measure<T: DeserializeOwned + Validate + 'static>(title: &str) {
    let generator = Generator::<T>::new();
    let (valid, invalid) = (per_second(generator.valid_json()), per_second(generator.invalid_json()));
    println!("{title:<10}{valid:>8.0} valid {invalid:>8.0} invalid a second");
}

fn main() {
    measure::<Signup>("sign-up");
    measure::<Order>("order");
    measure::<Tree>("tree");
}
