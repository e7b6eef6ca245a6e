//! How time and peak memory grow with ten times the input.

mod counting;

use std::array::from_fn;
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};
use validate_benches::{inputs, ours::Order};
use validate_core::from_json;

/// One call's milliseconds, and its peak of bytes held beside the input.
type Cost = [f64; 2];

fn faults(side: &str, input: &str) -> usize {
    match side {
        "serde_json" => usize::from(black_box(serde_json::from_str::<Order>(input)).is_err()),
        _ => black_box(from_json::<Order>(input)).map_or_else(|report| report.len(), |_| 0),
    }
}

/// The child's part: prints the number of faults and the cost of finding them.
fn once(side: &str, file: &str) {
    // This loads the code and builds what is kept for the life of the program.
    faults(side, &inputs::order_with_three_faults().to_string());
    let input = fs::read_to_string(file).unwrap();
    let start = Instant::now();
    let (faults, peak) = counting::peak(|| faults(side, &input));
    let time = start.elapsed().as_secs_f64() * 1e3;
    println!("{faults} {time} {peak}");
}

/// Each call gets a process of its own. In a shared one, the allocator would hand a small input
/// memory that is mapped already, and a large one fresh pages that each cost a fault.
fn measure(side: &str, file: &Path, faults: usize) -> Cost {
    let output = Command::new(env::current_exe().unwrap()).args(["--once", side]).arg(file).output().unwrap();
    let numbers: Vec<f64> =
        String::from_utf8_lossy(&output.stdout).split_whitespace().map(|word| word.parse().unwrap()).collect();
    assert_eq!(numbers[0], faults as f64);
    [numbers[1], numbers[2]]
}

/// The median of each figure over 15 rounds, in which the inputs take turns.
fn medians<const N: usize>(side: &str, inputs: [String; N], faults: usize) -> [Cost; N] {
    let files: [_; N] = from_fn(|at| Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("order-{at}.json")));
    files.iter().zip(inputs).for_each(|(file, input)| fs::write(file, input).unwrap());
    let rounds: Vec<_> = (0..15).map(|_| files.each_ref().map(|file| measure(side, file, faults))).collect();
    files.iter().for_each(|file| fs::remove_file(file).unwrap());
    from_fn(|input| {
        from_fn(|figure| {
            let mut values: Vec<_> = rounds.iter().map(|round| round[input][figure]).collect();
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        })
    })
}

/// Takes an item's index and the number of items.
type IsFaulty = fn(usize, usize) -> bool;

fn order(bytes: usize, is_faulty: IsFaulty) -> String {
    let count = bytes / (inputs::item(999).to_string().len() + 1);
    let item = |index| {
        let mut item = inputs::item(index);
        if is_faulty(index, count) {
            item["quantity"] = "".into();
        }
        item.to_string()
    };
    format!("{{\"items\":[{}]}}", (0..count).map(item).collect::<Vec<_>>().join(","))
}

fn main() {
    if let [_, flag, side, file] = &env::args().collect::<Vec<_>>()[..]
        && flag == "--once"
    {
        return once(side, file);
    }
    let small = inputs::order_with_three_faults().to_string();
    let (length, [[_, peak]]) = (small.len(), medians("ours", [small], 3));
    println!("order with three faults: peak memory {:.1} times the input", peak / length as f64);
    let kinds: [(&str, &str, IsFaulty, usize); 4] = [
        ("valid, serde_json alone", "serde_json", |_, _| false, 0),
        ("valid", "ours", |_, _| false, 0),
        ("one late fault", "ours", |index, count| index + 1 == count, 1),
        ("all faults", "ours", |_, _| true, 1000),
    ];
    for (name, side, is_faulty, faults) in kinds {
        let costs = medians(side, [500_000, 5_000_000, 50_000_000].map(|bytes| order(bytes, is_faulty)), faults);
        for (step, pair) in ["0.5 to 5 MB", "5 to 50 MB"].iter().zip(costs.windows(2)) {
            let [[time, memory], [more_time, more_memory]] = [pair[0], pair[1]];
            println!(
                "{name}, {step}: time {:.1} times ({more_time:.0} ms), memory {:.1} times ({:.0} MB)",
                more_time / time,
                more_memory / memory,
                more_memory / 1e6
            );
        }
    }
}
