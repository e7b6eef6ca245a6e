//! Mistakes in rules fail the build, with the messages pinned in `ui/*.stderr`.

use std::path::Path;
use std::process::Command;

fn has_std_source() -> bool {
    let sysroot = Command::new("rustc").args(["--print", "sysroot"]).output().unwrap().stdout;
    Path::new(String::from_utf8(sysroot).unwrap().trim()).join("lib/rustlib/src").exists()
}

#[test]
fn mistakes_fail_the_build() {
    let cases = trybuild::TestCases::new();
    // With a passing case trybuild builds rather than checks, which the async error needs.
    cases.pass("ui/pass/*.rs");
    cases.compile_fail("ui/*.rs");
    // These messages are pinned as they read without the `rust-src` component, which CI does not install.
    if !has_std_source() {
        cases.compile_fail("ui/quotes-std/*.rs");
    }
}
