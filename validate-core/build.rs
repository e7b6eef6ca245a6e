//! Finds the manual for rustdoc. Cargo also needs this script for the `links` key, which Cargo.toml explains.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(has_manual)");
    // `docs` is a symbolic link, which `cargo package` follows. A checkout on Windows may have a plain file in its place.
    for folder in ["docs", "../docs"] {
        if std::path::Path::new(folder).is_dir() {
            println!("cargo::rustc-cfg=has_manual");
            println!("cargo::rustc-env=MANUAL_FOLDER=../../{folder}");
            break;
        }
    }
}
