//! Finds the manual for rustdoc, and tells whether the build is optimized.
//!
//! Cargo also needs this script for the `links` key, which Cargo.toml explains.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(has_manual, unoptimized)");
    // Such a build leaves the code that few programs call to those that do. docs/architecture.md has the reasons.
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimized");
    }
    // `docs` is a symbolic link, which `cargo package` follows. A checkout on Windows may have a plain file in its place.
    for folder in ["docs", "../docs"] {
        if std::path::Path::new(folder).is_dir() {
            println!("cargo::rustc-cfg=has_manual");
            println!("cargo::rustc-env=MANUAL_FOLDER=../../{folder}");
            break;
        }
    }
}
