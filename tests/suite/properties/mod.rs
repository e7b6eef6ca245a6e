//! Seeded property tests.

mod documents;
mod fast_paths;
mod flat;
pub mod model;
pub mod normalize;
mod patterns;
mod peers;
mod simplified;
mod values;

use fastrand::Rng;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Runs a property on that many seeds. A failure names its seed.
pub fn for_seeds(count: u64, mut property: impl FnMut(&mut Rng)) {
    struct Seed(u64);
    impl Drop for Seed {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("the seed was {}", self.0);
            }
        }
    }
    for seed in (0..count).map(Seed) {
        property(&mut Rng::with_seed(seed.0));
    }
}

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

/// One value of a strategy.
fn draw<S: Strategy>(rng: &mut Rng, strategy: &S) -> S::Value {
    let mut runner = TestRunner::new(Config { rng_seed: RngSeed::Fixed(rng.u64(..)), ..Config::default() });
    strategy.new_tree(&mut runner).unwrap().current()
}
