//! The rules `file` and `dir`.

use crate::{codes, text, verdicts};
use serde::Deserialize;
use std::path::{Path, PathBuf};
use validate_core::{Layers, Validate, from_json, rules};

/// Tests run in their package's folder.
const FILE: &str = "Cargo.toml";
const DIR: &str = "suite";

#[test]
fn a_path_must_lead_to_its_kind() {
    #[derive(Validate)]
    struct Place(PathBuf);

    verdicts!(#[validate(file)] PathBuf: FILE.into() => "", DIR.into() => "must be an existing file");
    verdicts!(#[validate(dir)] Option<String>: Some(DIR.into()) => "", None => "", Some(FILE.into()) => "must be an existing folder");
    verdicts!(#[validate(each(file))] Vec<Box<Path>>: vec![Path::new("a\0b").into()] => "[0]: must be an existing file");
    verdicts!(#[validate(any(file, dir))] Place: Place(DIR.into()) => "", Place("".into()) => "must match one of the allowed forms");
    assert_eq!([rules::file(FILE).is_ok(), rules::dir(FILE).is_ok(), rules::dir(DIR).is_ok()], [true, false, true]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_need_not_be_text() {
    use std::os::unix::ffi::OsStrExt;
    let name = [format!("validate-paths-{}-", std::process::id()).as_bytes(), b"\xff"].concat();
    let path = std::env::temp_dir().join(std::ffi::OsStr::from_bytes(&name));
    std::fs::write(&path, "").unwrap();
    verdicts!(#[validate(file)] PathBuf: path.clone() => "");
    std::fs::remove_file(path).unwrap();
}

#[cfg(unix)]
#[test]
fn config_is_told_why_and_a_sender_is_not() {
    #[derive(Deserialize, Validate)]
    struct Config {
        #[validate(file)]
        key: PathBuf,
    }

    for (path, reason) in [
        (DIR, " is a folder"),
        ("/dev/null", " is a device, a pipe or a socket"),
        ("gone.pem", ": No such file or directory (os error 2)"),
        ("", ": the path is empty"),
        ("~/key.pem", ": only a shell expands ~; write the whole path"),
        ("$HOME/key.pem", ": it is not there, and no variable in it has been filled in"),
        ("Cargo.toml ", ": it is not there, and has white space at one end"),
        ("'Cargo.toml'", ": it is not there, and the quotes are part of the path"),
        (r"suite\main.rs", ": it is not there, and a backslash parts no folders on this system"),
    ] {
        let expected = format!("--set key: key: must be an existing file: \"{path}\"{reason}");
        assert_eq!(text(Layers::new().set("key", path).load::<Config>()), expected);
    }
    assert_eq!(text(from_json::<Config>(r#"{"key": "suite"}"#)), "key: must be an existing file");
    assert_eq!(codes(Layers::new().set("key", DIR).load::<Config>()), ["/key file"]);
}
