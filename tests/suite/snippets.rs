//! Source snippets.

use miette::Diagnostic;
use serde::Deserialize;
use validate_core::{Validate, from_json, from_toml};

#[derive(Debug, Deserialize, Validate)]
pub struct Login {
    #[validate(min = 3)]
    name: String,
    #[validate(secret, min = 9)]
    password: String,
    note: Option<String>,
}

#[test]
fn the_fault_is_underlined() {
    let report = from_toml::<Login>("password = 'long enough'\nname = 'äl' # short").unwrap_err();
    let expected = "error[too_short]: name: must be at least 3 characters long\n --> input:2:8\n  |\n2 | name = 'äl' # short\n  |        ^^^^";
    assert_eq!(report.render(), expected);
}

#[test]
fn long_lines_are_cut_and_escapes_do_not_reach_the_terminal() {
    let input =
        format!("{{\"note\": \"{0}\u{9b}31m\u{202e}\", \"name\": \"\", \"password\": \"{0}\"}}", "x".repeat(100_000));
    let drawn = from_json::<Login>(input).unwrap_err().render();
    assert!(
        drawn.len() < 400 && drawn.contains("input:1:100027") && !drawn.contains(['\u{9b}', '\u{202e}']),
        "{drawn}"
    );
}

#[test]
fn a_report_is_a_miette_diagnostic() {
    let report = from_json::<Vec<u8>>("[1, true]").unwrap_err();
    let labels: Vec<_> = report
        .labels()
        .unwrap()
        .map(|label| (label.offset(), label.len(), label.label().unwrap().to_owned()))
        .collect();
    assert_eq!(labels, [(4, 4, "[1]: must be an integer, not a boolean".into())]);
    assert_eq!(report.source_code().unwrap().read_span(&(4, 4).into(), 0, 0).unwrap().data(), b"true");
}

#[test]
fn a_location_is_right_at_any_distance_into_the_text() {
    #[derive(Debug, Deserialize, Validate)]
    struct Note {
        #[allow(dead_code, reason = "it only moves the next field")]
        text: String,
        #[validate(min = 1)]
        count: u8,
    }

    for length in [0, 1, 240, 250, 256, 65_510, 65_520, 65_536, 70_000] {
        for (letter, line_end) in [("a", ""), ("é", ""), ("a", "\n"), ("語", "\r\n"), ("a", "\r")] {
            let text = format!(r#"{{{}"text":"{}","count":0}}"#, line_end.repeat(length), letter.repeat(length));
            let report = from_json::<Note>(text).unwrap_err();
            let location = report.iter().next().unwrap().location().unwrap();
            let expected =
                if line_end.is_empty() || length == 0 { (1, length + 20) } else { (length + 1, length + 19) };
            assert_eq!((location.line(), location.column()), expected, "{length} of {letter} and {line_end:?}");
        }
    }
}
