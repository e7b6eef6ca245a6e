//! The functions that a field's generated rules call, beside those of `rules`.

use crate::report::message as m;
use crate::report::{Issue, Number, Param};
use crate::rules::bounds::{Counted, Measure, Op, Size};
use crate::rules::{Detail, Numeric};
#[cfg(feature = "regex")]
use crate::rules::{Text, pattern::Compiled, pattern::Literal, pattern::Prebuilt};
use crate::validate::Check;
use crate::validate::info::When;
use crate::validate::sink::{At, Step};

/// Whether issues are worth building.
#[inline(always)]
pub fn detail<C>(check: &Check<'_, C>) -> Detail {
    Detail(check.place.sink.keeps())
}

/// A count that stays the same for as long as all rules pass.
#[inline]
pub fn faults<C>(check: &Check<'_, C>) -> usize {
    check.place.sink.faults.get()
}

/// Whether the value is whole, and not a collection cut down to items that decoded.
#[inline(always)]
pub fn is_whole<C>(check: &Check<'_, C>) -> bool {
    match check.place.step {
        #[cfg(feature = "decode")]
        Step::Only(_) | Step::Decoded(..) => false,
        #[cfg(feature = "decode")]
        Step::Reword(_) | Step::NewtypeWording(_) => {
            !matches!(check.place.unworded(), Step::Only(_) | Step::Decoded(..))
        }
        _ => true,
    }
}

/// The same place, with issues passed through `reword`.
#[inline(always)]
pub fn reworded<'a, C>(check: &'a Check<'a, C>, reword: &'a dyn Fn(Issue) -> Issue) -> Check<'a, C> {
    check.step(Step::Reword(reword))
}

/// The same place, with issues that say the condition.
#[inline(always)]
pub fn when<'a, C>(check: &'a Check<'a, C>, when: &'static When) -> Check<'a, C> {
    check.step(Step::When(when))
}

/// Gives an issue an attribute's message, and the parameters of other rules that it names.
pub fn with_template<const N: usize>(
    mut issue: Issue,
    template: &'static str,
    params: [(&'static str, Param); N],
) -> Issue {
    for (name, value) in params {
        if issue.params().get(name).is_none() {
            issue = issue.with_param(name, value);
        }
    }
    issue.with_template(template)
}

/// The same place, which is secret if one of the functions says so. They are called only if a rule fails.
#[inline(always)]
pub fn secret_if<'a, C>(check: &'a Check<'a, C>, tests: &'a [fn() -> bool]) -> Check<'a, C> {
    check.step(Step::SecretIf(tests))
}

/// `min` and `max` side by side, as they mostly stand.
#[inline]
pub fn between<C, M>(check: &Check<'_, C>, value: &(impl Measure<M> + ?Sized), min: impl Numeric, max: impl Numeric) {
    if !value.size().is_between(min.to_number(), max.to_number()) {
        report_between(check.place, value, min, max);
    }
}

macro_rules! bounds {
    ($($name:ident $op:ident $value:ident)*) => {$(
        #[doc = concat!("The rule `", stringify!($name), "` with a number.")]
        #[inline]
        pub fn $name<C, M>(check: &Check<'_, C>, value: &(impl $value<M> + ?Sized), bound: impl Numeric) {
            if !value.size().satisfies(Op::$op, bound.to_number()) {
                report_bound(check.place, value, Op::$op, bound);
            }
        }
    )*};
}
bounds!(min Min Measure max Max Measure gt Gt Measure lt Lt Measure len Len Counted);

#[cold]
#[inline(never)]
fn report_between<M>(place: At<'_>, value: &(impl Measure<M> + ?Sized), min: impl Numeric, max: impl Numeric) {
    report_bound(place, value, Op::Min, min);
    report_bound(place, value, Op::Max, max);
}

/// It takes the value and the bound as they are, so that a rule's own code has nothing to prepare for it. And it
/// takes a copy of the place, which then need not be in memory unless a rule fails.
#[cold]
#[inline(never)]
fn report_bound<M>(place: At<'_>, value: &(impl Measure<M> + ?Sized), op: Op, bound: impl Numeric) {
    report_size(place, value.size(), op, bound.to_number());
}

#[inline(never)]
fn report_size(place: At<'_>, size: Size<'_>, op: Op, bound: Number) {
    if let Err(issue) = size.check(op, bound) {
        place.report(issue);
    }
}

/// The rule `pattern` with a literal that needs no regex engine.
#[cfg(feature = "regex")]
#[inline]
pub fn prebuilt_pattern<C, const N: usize>(
    check: &Check<'_, C>,
    text: &(impl Text + ?Sized),
    source: &'static str,
    pattern: &Prebuilt<N>,
) {
    if !pattern.is_match(text.as_text()) {
        report_mismatch(check.place, source);
    }
}

/// The rule `pattern` with any other literal.
#[cfg(feature = "regex")]
#[inline]
pub fn pattern<C, const N: usize>(
    check: &Check<'_, C>,
    text: &(impl Text + ?Sized),
    pattern: &Literal<N>,
    compiled: &Compiled,
) {
    if !pattern.is_match(compiled, text.as_text()) {
        report_pattern(check.place, pattern.source, compiled);
    }
}

#[cfg(feature = "regex")]
#[cold]
#[inline(never)]
fn report_mismatch(place: At<'_>, source: &'static str) {
    place.report(Issue::with(&crate::report::message::PATTERN, source));
}

#[cfg(feature = "regex")]
#[cold]
#[inline(never)]
fn report_pattern(place: At<'_>, source: &'static str, compiled: &Compiled) {
    place.report(compiled.mismatch(source));
}

/// Rules that are tried rather than reported.
type Alternative<'a, C> = &'a dyn Fn(&Check<'_, C>);

fn trial<C>(check: &Check<'_, C>, rules: Alternative<'_, C>) -> Result<bool, Issue> {
    check.place.trial(|place| rules(&Check::new(place, check.context())))
}

/// The `any` rule.
pub fn any<C>(check: &Check<'_, C>, alternatives: &[Alternative<'_, C>]) {
    let mut doubt = None;
    for rules in alternatives {
        if check.is_done() {
            break;
        }
        match trial(check, rules) {
            Ok(true) => return,
            Ok(false) => {}
            Err(issue) => doubt = Some(issue),
        }
    }
    check.report(doubt.unwrap_or_else(|| Issue::of(&m::ANY)));
}

/// The `not` rule.
pub fn not<C>(check: &Check<'_, C>, rules: Alternative<'_, C>) {
    if !check.is_done() {
        check.rule(trial(check, rules).and_then(|passed| Detail::FULL.require(!passed, || Issue::of(&m::NOT))));
    }
}

/// The place for the rules inside `warn`, if warnings are wanted.
#[inline]
pub fn warning<'a, C>(check: &Check<'a, C>) -> Option<Check<'a, C>> {
    Some(Check::new(check.place.warning()?, check.context()))
}

/// Whether the rules pass. Nothing is reported.
pub fn holds<C>(check: &Check<'_, C>, rules: Alternative<'_, C>) -> bool {
    trial(check, rules) == Ok(true)
}

/// Whether the rules of a field that an argument is computed from pass. Nothing is reported.
pub fn has_passed<C>(check: &Check<'_, C>, is_mutual: bool, rules: Alternative<'_, C>) -> bool {
    check.place.has_passed(is_mutual, &|place| rules(&Check::new(place, check.context())))
}
