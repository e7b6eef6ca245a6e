//! Mistakes in rules fail the build, with the messages pinned in `ui/*.stderr`.

#[test]
fn mistakes_fail_the_build() {
    let cases = trybuild::TestCases::new();
    // With a passing case trybuild builds rather than checks, which the async error needs.
    cases.pass("ui/pass/*.rs");
    cases.compile_fail("ui/*.rs");
}
