//! `.env` files as other tools write them.

use super::Folder;
use std::collections::BTreeMap;
use validate_core::{Layers, Loaded, Report};

fn load(test: &str, text: &str) -> (Folder, Result<Loaded<BTreeMap<String, String>>, Report>) {
    let folder = Folder::new(test);
    let loaded = Layers::new().dotenv(folder.write(".env", text), "APP").ignore_variables(["APP_THEIRS"]).load();
    (folder, loaded)
}

#[test]
fn other_programs_lines_are_passed_over() {
    for other in [
        "GREETING=it's",
        "WHATSAPP_NAME=a b",
        "MY_APP_NAME='open",
        "SIZE=\"5 inch",
        "QUOTE='Let\\'s go'",
        "PS1=$ `",
        "export BARE",
        "APP_THEIRS=pa$word",
        "KEY=\"a\nb=c\n\"",
    ] {
        let (_, loaded) = load("others", &format!("{other}\nAPP_PORT=5\n{other}\nFAREWELL=that's\n\nset +a"));
        let loaded = loaded.unwrap_or_else(|report| panic!("{other}: {report}"));
        assert_eq!((format!("{loaded:?}"), loaded.warnings().len()), (r#"{"port": "5"}"#.into(), 0), "{other}");
    }
}

#[test]
fn a_value_keeps_its_characters() {
    for (written, value) in [
        (r#"{"a": "b\"c"}"#, None),
        (r#"["a,b","c"]"#, None),
        ("ab'cd'ef", None),
        (r"C:\new\", None),
        (r"\\host\share", None),
        ("two words", None),
        ("a#b", None),
        ("`a`", None),
        (r"'C:\dir\'", Some(r"C:\dir\")),
        ("it's # 5\" long", Some("it's")),
        (" # nothing", Some("")),
        ("'#fff'#white", Some("#fff")),
        (r#""^\d+\$ \"a\" \\""#, Some(r#"^\d+$ "a" \"#)),
        (r#""a\r\nb\nc""#, Some("a\r\nb\nc")),
        ("'a\n\n# b\nc' # d", Some("a\n\n# b\nc")),
    ] {
        let (_, loaded) = load("kept", &format!("APP_V={written}\nAPP_W='x'\n"));
        let loaded = loaded.unwrap_or_else(|report| panic!("{written}: {report}"));
        assert_eq!([&loaded["v"], &loaded["w"]], [value.unwrap_or(written), "x"]);
    }
}

#[test]
fn a_line_that_tools_disagree_on_is_a_fault() {
    for (line, cause) in [
        ("APP_V=#fff", "this # begins a comment"),
        (r#"APP_V={"a": "b #1"}"#, "this # begins a comment"),
        (r"APP_V=abc\ #1", "this backslash"),
        (r"APP_V=a\ b", "this backslash"),
        (r#"APP_V="a\tb""#, "this backslash"),
        (r#"APP_V="C:\dir\new""#, "this backslash"),
        (r"APP_V='Let\'s go'", r"\' in single quotes"),
        ("APP_V=`a b`", "backticks"),
        (r#"APP_V="a","b""#, "has text after it"),
        ("APP_V: 1", "expected NAME=value"),
        ("set APP_V=1", "expected NAME=value"),
        ("APP_V=-----BEGIN\nMIIEvQ", "expected NAME=value"),
    ] {
        let report = load("disputed", line).1.expect_err(line);
        assert!(report.len() == 1 && report.to_string().contains(cause), "{line}: {report}");
    }
}

#[test]
fn a_line_inside_quotes_is_warned_of() {
    let (folder, loaded) = load("swallowed", "A='tis\nAPP_PORT=5\nB=the boys'\n");
    assert_eq!(
        folder.tidy(loaded.unwrap().warnings()),
        ".env:2:1: is not valid in a .env file: a quote on a line above is still open, so this sets no variable"
    );
}
