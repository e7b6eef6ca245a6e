//! Numbers within bounds, and just outside them.

use super::bound::{Bound, LEAST, MOST, from_integer};
use super::limits::Limits;
use super::random::Random;
use serde_json::Value;

/// How far from zero, or from a bound, most numbers are.
const NEAR: i128 = 100;

/// The distance from a bound to a decimal beside it. The next float would not survive being written and read as `f32`.
const STEP: f64 = 0.001;

/// An integer within the limits. Where there is none, the error is one at the lower bound.
pub(super) fn integer(limits: &Limits, random: &mut Random) -> Result<Value, Value> {
    let step = limits.multiples.iter().fold(1, |step, multiple| least_common_multiple(step, whole_multiple(*multiple)));
    let least = limits.lower.map(|bound| -(-bound.least_integer().max(LEAST)).div_euclid(step));
    let most = limits.upper.map(|bound| bound.greatest_integer().min(MOST).div_euclid(step));
    let count = lean(least, most, random);
    let value = count.saturating_mul(step);
    let fits = most.is_none_or(|most| count <= most) && (LEAST..=MOST).contains(&value);
    if fits { Ok(from_integer(value)) } else { Err(from_integer(value)) }
}

/// An integer at a bound, near one, near zero or anywhere between the bounds.
fn lean(least: Option<i128>, most: Option<i128>, random: &mut Random) -> i128 {
    let mut between = |least: i128, most: i128| least + i128::from(random.next()) % (most - least + 1).max(1);
    match (between(0, 9), least, most) {
        (_, Some(least), Some(most)) if least >= most => least,
        (0 | 1, Some(least), _) => least,
        (2 | 3, _, Some(most)) => most,
        (4 | 5, Some(least), Some(most)) => between(least, most),
        _ => {
            let least = least.unwrap_or(LEAST.min(most.unwrap_or(0)));
            let most = most.unwrap_or(MOST);
            let middle = 0.min(most).max(least);
            between((middle - NEAR).max(least), (middle + NEAR).min(most))
        }
    }
}

/// The least whole multiple of a number with a few decimals.
fn whole_multiple(multiple: f64) -> i128 {
    let whole = (1..=1000).map(|times| rounded(multiple * f64::from(times))).find(|product| product.fract() == 0.0);
    whole.map_or(1, |whole| (whole as i128).clamp(1, MOST))
}

fn least_common_multiple(a: i128, b: i128) -> i128 {
    let mut divisor = a;
    let mut rest = b;
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    (a / divisor).saturating_mul(b).min(MOST)
}

/// Without the digits that arithmetic in binary adds, as to `0.1 * 3.0`.
fn rounded(number: f64) -> f64 {
    std::format!("{number:.13e}").parse().unwrap_or(number)
}

/// A number within the limits. Where there is none, the error is one at the lower bound.
pub(super) fn decimal(limits: &Limits, random: &mut Random) -> Result<Value, Value> {
    let is_above = |number: f64, bound: Bound| number > bound.value || number == bound.value && !bound.is_exclusive;
    let is_below = |number: f64, bound: Bound| number < bound.value || number == bound.value && !bound.is_exclusive;
    let fits = |number: f64| {
        number.is_finite()
            && limits.lower.is_none_or(|bound| is_above(number, bound))
            && limits.upper.is_none_or(|bound| is_below(number, bound))
    };
    let lower = limits.lower.map(|bound| bound.value);
    let upper = limits.upper.map(|bound| bound.value);
    let multiple = random.pick(&limits.multiples).copied();
    let step = multiple.unwrap_or(STEP);
    let middle = 0_f64.min(upper.unwrap_or(0.0)).max(lower.unwrap_or(f64::MIN));
    let reach = (NEAR as f64).max(middle.abs()).max(step * 10.0);

    for attempt in 0..20 {
        let part = random.fraction();
        let between = |least: f64, most: f64| least * (1.0 - part) + most * part;
        let aim = match (random.below(10), lower, upper) {
            (0 | 1, Some(lower), _) => lower,
            (2 | 3, _, Some(upper)) => upper,
            (4 | 5, Some(lower), Some(upper)) => between(lower, upper),
            _ => between(
                (middle - reach).max(lower.unwrap_or(f64::MIN)),
                (middle + reach).min(upper.unwrap_or(f64::MAX)),
            ),
        };
        let is_bound = Some(aim) == lower || Some(aim) == upper;
        // A range may be narrower than a step.
        if multiple.is_none() && (is_bound || attempt >= 10) && fits(aim) {
            return Ok(aim.into());
        }
        let count = (aim / step).round();
        if let Some(number) =
            [count, count + 1.0, count - 1.0].map(|count| rounded(count * step)).into_iter().find(|it| fits(*it))
        {
            // Adding zero takes the sign from -0.
            return Ok((number + 0.0).into());
        }
    }
    Err(middle.into())
}
