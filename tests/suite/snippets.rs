//! Source snippets.

use miette::Diagnostic;
use serde::Deserialize;
use validate_core::{Validate, from_json, from_toml, from_yaml};

#[derive(Debug, Deserialize, Validate)]
struct Login {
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
fn secrets_are_masked_wherever_they_are() {
    let reports = [
        from_json::<Login>(r#"{"name": "", "password": "hunter2"}"#),
        from_json::<Login>(r#"{"name": "", "pasword": "hunter2"}"#),
        from_json::<Login>(r#"{"name": "", "password": "x", "password": {"hunter2": "hunter2"}}"#),
        from_json::<Login>(r#"{"password": "hunter2" "name": ""}"#),
        from_json::<Login>(r#"["", "hunter2"]"#),
        from_toml::<Login>("password = '''\nhunter2'''\nname = ''"),
        from_yaml::<Login>("{note: &a hunter2, password: *a, name: ''}"),
        from_yaml::<Login>("password: |\n  hunter2\nname: ''"),
    ];
    for report in reports.map(Result::unwrap_err) {
        let mut drawn = report.render();
        miette::NarratableReportHandler::new().with_context_lines(9).render_report(&mut drawn, &report).unwrap();
        assert!(!drawn.contains("hunter2") && drawn.contains("--> input:"), "{drawn}");
    }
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
