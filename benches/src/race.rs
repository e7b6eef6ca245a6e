//! Times several readers of the same inputs.

use std::time::Instant;

/// Each side's best time in seconds. The sides take turns for two seconds, and each must say yes to every input.
pub fn best_times<I, const N: usize>(title: &str, inputs: &[I], sides: [&dyn Fn(&I) -> bool; N]) -> [f64; N] {
    let (mut best, start) = ([f64::MAX; N], Instant::now());
    while start.elapsed().as_secs() < 2 {
        for (side, best) in sides.iter().zip(&mut best) {
            let start = Instant::now();
            assert!(inputs.iter().all(side), "{title}");
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

/// Whether the title contains each of the program's arguments.
pub fn is_wanted(title: &str) -> bool {
    std::env::args().skip(1).all(|wanted| wanted.starts_with('-') || title.contains(&wanted))
}
