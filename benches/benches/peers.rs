//! Times each side on the same input, after asserting that it gives the expected verdict.

use divan::{Bencher, black_box};
use schema_macro::Compiled;
use serde_json::Value;
use validate_benches::{Checked, by_hand, inputs, ours, with_eserde, with_garde, with_serde_valid, with_validator};

fn main() {
    // Left to choose, divan may time single calls after a slow first one, and count the clock's own cost.
    divan::Divan::default()
        .sample_size(100)
        .sample_count(20)
        .min_time(std::time::Duration::from_millis(500))
        .config_with_args()
        .main();
}

/// The report is dropped inside the timed code, as a caller would have to drop it.
fn time<T: Checked>(bencher: Bencher, input: Value, faults: usize) {
    let value: T = serde_json::from_value(input).unwrap();
    assert_eq!(value.check().map_or_else(|report| T::count(&report), |()| 0), faults);
    bencher.bench_local(|| black_box(black_box(&value).check()).is_ok());
}

macro_rules! workloads {
    ($($name:ident: $ty:ident, $faults:literal;)*) => {$(
        mod $name {
            workloads!(@sides $name $ty $faults: ours by_hand with_garde with_serde_valid with_validator);
        }
    )*};
    (@sides $name:ident $ty:ident $faults:literal: $($side:ident)*) => {$(
        #[divan::bench]
        fn $side(bencher: divan::Bencher) {
            crate::time::<crate::$side::$ty>(bencher, crate::inputs::$name(), $faults);
        }
    )*};
}

workloads! {
    signup: Signup, 0;
    signup_with_six_faults: Signup, 6;
    order: Order, 0;
    note: Note, 0;
    link: Link, 0;
    tree: Tree, 0;
}

/// Times functions that count the faults of one input.
macro_rules! counts {
    ($name:ident: $input:expr, $faults:literal; $($side:ident => $count:expr;)*) => {
        mod $name {
            use super::*;
            $(
                #[divan::bench]
                fn $side(bencher: Bencher) {
                    let (input, count) = ($input, $count);
                    assert_eq!(count(&input), $faults);
                    bencher.bench_local(|| count(black_box(&input)));
                }
            )*
        }
    };
}

fn decoded(text: &str) -> usize {
    black_box(validate_core::from_json::<ours::Order>(text)).map_or_else(|report| report.len(), |_| 0)
}

counts! {
    decode_order: inputs::order().to_string(), 0;
    ours => decoded;
    serde_json_alone => |text: &str| usize::from(black_box(serde_json::from_str::<ours::Order>(text)).is_err());
    with_garde => |text: &str| usize::from(serde_json::from_str::<with_garde::Order>(text).unwrap().check().is_err());
}

counts! {
    decode_order_with_three_faults: inputs::order_with_three_faults().to_string(), 3;
    ours => decoded;
    with_eserde => |text: &str| eserde::json::from_str::<with_eserde::Order>(text).map_or_else(|errors| errors.len(), |_| 0);
}

fn definition() -> Value {
    serde_json::from_str(include_str!("../order.schema.json")).unwrap()
}

fn our_schema() -> validate_core::Schema {
    validate_core::Schema::from_json_schema(&definition()).unwrap()
}

fn their_schema() -> jsonschema::Validator {
    jsonschema::validator_for(&definition()).unwrap()
}

counts! {
    schema_validate: inputs::order(), 0;
    ours => { let schema = our_schema(); move |value| usize::from(schema.validate(value).is_err()) };
    with_jsonschema => { let schema = their_schema(); move |value| usize::from(schema.validate(value).is_err()) };
    with_jsonschema_macro => |value| usize::from(Compiled::validate(value).is_err());
}

counts! {
    schema_is_valid: inputs::order(), 0;
    ours => { let schema = our_schema(); move |value| usize::from(!schema.is_valid(value)) };
    with_jsonschema => { let schema = their_schema(); move |value| usize::from(!schema.is_valid(value)) };
    with_jsonschema_macro => |value| usize::from(!Compiled::is_valid(value));
}

counts! {
    schema_with_three_faults: inputs::order_with_three_faults(), 3;
    ours => { let schema = our_schema(); move |value| schema.validate(value).map_or_else(|report| report.len(), |()| 0) };
    with_jsonschema => { let schema = their_schema(); move |value| schema.iter_errors(value).count() };
}
