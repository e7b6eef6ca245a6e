//! The CPU time and the peak memory of flat and of deep names, in a query, in forms and in variables.

mod counting;

use axum::extract::{FromRequest, Request};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use std::process::Command;
use std::task::{Context, Poll, Waker};
use validate_core::axum::{Config, Multipart};
use validate_core::{Decoder, Layers, Model, Report, Validate};

/// The size of 1,000 parts with names of 120 levels.
const USUAL: usize = 415_000;
const ROUNDS: usize = 5;
const INPUTS: [&str; 5] = ["query", "submission", "multipart", "variables", "layers"];
/// Names of 8 levels are the deepest of which any number is read.
const SHAPES: [&str; 4] = ["long flat", "short flat", "8 levels", "120 levels"];

/// It reads none of the names.
#[derive(Deserialize, Validate)]
struct Closed {
    #[validate(min = 2)]
    age: u8,
}

/// It reads them all.
#[derive(Deserialize, Validate)]
struct Open {
    #[validate(min = 2)]
    age: u8,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

/// Names that take about that many bytes as `input` writes them.
fn names(input: &str, shape: &str, bytes: usize) -> Vec<String> {
    let level = if matches!(input, "variables" | "layers") { "__a" } else { "[a]" };
    let tail = match shape {
        "long flat" => "a".repeat(119 * level.len()),
        "short flat" => String::new(),
        "8 levels" => level.repeat(7),
        _ => level.repeat(119),
    };
    let name = |at: usize| format!("k{at:06}{tail}");
    let each = if input == "multipart" { part(&name(0)).len() } else { name(0).len() + "=2&".len() };
    std::iter::once("age".into()).chain((0..bytes / each).map(name)).collect()
}

fn part(name: &str) -> String {
    format!("--X\r\ncontent-disposition: form-data; name=\"{name}\"\r\n\r\n2\r\n")
}

fn multipart<T: DeserializeOwned + Validate + Send + Sync>(body: String) -> Result<T, Report>
where
    Multipart<T>: FromRequest<(), Rejection = validate_core::axum::Rejection>,
{
    let request = Request::post("/").header("content-type", "multipart/form-data; boundary=X");
    let mut request = request.extension(Config::new().max_parts(usize::MAX)).body(body.into()).unwrap();
    axum::extract::DefaultBodyLimit::disable().apply(&mut request);
    let extraction = std::pin::pin!(Multipart::<T>::from_request(request, &()));
    match extraction.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result.map(Multipart::into_inner).map_err(|rejection| rejection.report().clone()),
        Poll::Pending => unreachable!("the whole body is there"),
    }
}

/// What `work` gives, its milliseconds on the CPU, and its peak of bytes beside the input.
fn measured(work: impl FnOnce() -> bool) -> (bool, f64, usize) {
    let start = cpu_time::ThreadTime::now();
    let (result, peak) = counting::peak(work);
    (result, start.elapsed().as_secs_f64() * 1e3, peak)
}

/// Measures one decoding, which tells whether the names were refused for their depth.
fn cost<T: DeserializeOwned + Validate + Model + Send + Sync>(input: &str, names: &[String]) -> (bool, f64, usize)
where
    Multipart<T>: FromRequest<(), Rejection = validate_core::axum::Rejection>,
{
    let is_too_deep = |result: Result<(), Report>| {
        result.is_err_and(|report| {
            assert_eq!(report.iter().next().unwrap().code(), "too_deep", "{report}");
            true
        })
    };
    let query = names.join("=2&") + "=2";
    let variables = Vec::from_iter(names.iter().map(|name| (format!("A_{}", name.to_uppercase()), "2")));
    match input {
        "query" => measured(|| is_too_deep(Decoder::new().query::<T>(&query).map(drop))),
        "submission" => {
            // The age is refused, so the cost includes the form that is shown again.
            let body = query.replacen("age=2", "age=1", 1);
            measured(|| !Decoder::new().submission::<T>(&body).err().unwrap().other_issues().is_empty())
        }
        "multipart" => {
            let body = String::from_iter(names.iter().map(|name| part(name))) + "--X--";
            measured(|| is_too_deep(multipart::<T>(body).map(drop)))
        }
        "variables" => measured(|| is_too_deep(Decoder::new().env_from::<T>("A", variables).map(drop))),
        _ => {
            let layers = Layers::new().env_from("A", variables);
            measured(|| is_too_deep(layers.load::<T>().map(drop)))
        }
    }
}

/// The child's part. The small call loads the code, and builds what is kept for the life of the program.
fn once(target: &str, input: &str, shape: &str, bytes: usize) {
    let cost = if target == "closed" { cost::<Closed> } else { cost::<Open> };
    cost(input, &names(input, shape, 1000));
    let (is_refused, time, peak) = cost(input, &names(input, shape, bytes));
    println!("{} {time} {peak}", u8::from(is_refused));
}

/// A table's cell: the least time and the peak memory at the usual size, and their factors at ten times that.
fn cell(target: &str, input: &str, shape: &str) -> String {
    // Each call gets a process of its own, so that none finds memory that is mapped already.
    let measure = |bytes: usize| {
        let mut child = Command::new(std::env::current_exe().unwrap());
        let output = child.args(["--once", target, input, shape, &bytes.to_string()]).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Vec::from_iter(String::from_utf8_lossy(&output.stdout).split_whitespace().map(|it| it.parse::<f64>().unwrap()))
    };
    let fastest = |bytes| (0..ROUNDS).map(|_| measure(bytes)).min_by(|a, b| a[1].total_cmp(&b[1])).unwrap();
    let usual = fastest(USUAL);
    let large = fastest(USUAL * 10);
    let verdict = if usual[0] == 0.0 { "" } else { ", refused" };
    let growth = format!("×{:.0}, ×{:.0}", large[1] / usual[1], large[2] / usual[2]);
    format!("{:.1} ms, {:.1} MB ({growth}){verdict}", usual[1], usual[2] / 1e6)
}

fn main() {
    if let [_, flag, target, input, shape, bytes] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == "--once"
    {
        return once(target, input, shape, bytes.parse().unwrap());
    }
    for target in ["closed", "open"] {
        println!("\n| {target} | {} |", SHAPES.join(" | "));
        for input in INPUTS {
            println!("| {input} | {} |", SHAPES.map(|shape| cell(target, input, shape)).join(" | "));
        }
    }
}
