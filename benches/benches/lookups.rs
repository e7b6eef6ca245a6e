//! How the time of `custom_batch` grows with the number of values, and what a type without async rules pays for it.
//!
//! With `--once CASE VALUES`, it runs one case one time, for a tool that counts instructions.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::task::{Context, Poll, Waker};
use std::time::Instant;
use validate_core::{Decoder, Validate, from_json};

static CALLS: AtomicUsize = AtomicUsize::new(0);

async fn rooms_exist(rooms: &[&u32]) -> Vec<bool> {
    CALLS.fetch_add(1, Relaxed);
    rooms.iter().map(|room| **room > 0).collect()
}

#[derive(Deserialize, Validate)]
struct Looked {
    #[validate(custom_batch = rooms_exist)]
    room: u32,
    #[validate(max = 4)]
    guests: u8,
}

#[derive(Deserialize, Validate)]
struct Plain {
    #[validate(min = 1)]
    room: u32,
    #[validate(max = 4)]
    guests: u8,
}

/// No rule here waits for anything.
fn ready<R>(future: impl Future<Output = R>) -> R {
    let Poll::Ready(result) = std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop())) else {
        panic!("a future is pending")
    };
    result
}

fn faults<T: DeserializeOwned + Validate>(input: &str) -> usize {
    black_box(ready(Decoder::new().json_async::<Vec<T>>(input))).map_or_else(|report| report.len(), |_| 0)
}

struct Case {
    name: &'static str,
    /// Gives the number of faults.
    run: fn(&str) -> usize,
    has_wrong_type: bool,
    calls: usize,
}

const CASES: [Case; 5] = [
    Case { name: "custom_batch", run: faults::<Looked>, has_wrong_type: false, calls: 1 },
    Case { name: "custom_batch-wrong-type", run: faults::<Looked>, has_wrong_type: true, calls: 1 },
    Case {
        name: "custom_batch-json_batch_async",
        run: |input| ready(Decoder::new().json_batch_async::<Looked>(input)).unwrap().rejected().len(),
        has_wrong_type: false,
        calls: 1,
    },
    Case { name: "plain-json_async", run: faults::<Plain>, has_wrong_type: false, calls: 0 },
    Case {
        name: "plain-from_json",
        run: |input| usize::from(black_box(from_json::<Vec<Plain>>(input)).is_err()),
        has_wrong_type: false,
        calls: 0,
    },
];

impl Case {
    fn input(&self, values: usize) -> String {
        let guests = |room| if self.has_wrong_type && room == values { "true" } else { "2" };
        let line = |room| format!(r#"{{"room":{},"guests":{}}}"#, 10_000 + room, guests(room));
        format!("[{}]", (1..=values).map(line).collect::<Vec<_>>().join(","))
    }

    /// One run's microseconds.
    #[inline(never)]
    fn measured(&self, input: &str) -> f64 {
        let start = Instant::now();
        let faults = (self.run)(black_box(input));
        let time = start.elapsed().as_secs_f64() * 1e6;
        assert_eq!((faults, CALLS.swap(0, Relaxed)), (usize::from(self.has_wrong_type), self.calls));
        time
    }
}

fn main() {
    if let [_, flag, name, values] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == "--once"
    {
        let case = CASES.iter().find(|case| case.name == name).expect("the name of a case");
        case.measured(&case.input(values.parse().unwrap()));
        return;
    }
    for case in &CASES {
        // The sizes take turns, so that a change in the machine's speed meets both.
        let inputs = [1000, 10_000].map(|values| case.input(values));
        let rounds: Vec<_> = (0..31).map(|_| inputs.each_ref().map(|input| case.measured(input))).collect();
        let [few, many] = [0, 1].map(|size| {
            let mut times: Vec<_> = rounds.iter().map(|round| round[size]).collect();
            times.sort_by(f64::total_cmp);
            times[times.len() / 2]
        });
        println!("{}: 1,000 values {few:.0} µs, 10,000 values {many:.0} µs, {:.1} times", case.name, many / few);
    }
}
