//! The manual lists every rule and every message.

use regex::Regex;

#[test]
fn every_key_is_in_the_reference() {
    let (table, page) =
        (include_str!("../../validate-derive/src/table.rs"), include_str!("../../docs/reference/attributes.md"));
    let keys: Vec<_> =
        Regex::new(r#"(?m)^    \("(\w+)", [A-Z]"#).unwrap().captures_iter(table).map(|row| row[1].to_owned()).collect();
    assert!(keys.len() > 60, "{keys:?}");
    for key in keys {
        assert!(
            ["`", " =", "("].iter().any(|after| page.contains(&format!("`{key}{after}"))),
            "docs/reference/attributes.md lacks `{key}`"
        );
    }
}

#[test]
fn every_message_is_in_the_reference() {
    let (table, page) =
        (include_str!("../../validate-core/src/report/message.rs"), include_str!("../../docs/reference/codes.md"));
    let (plural, style) = (Regex::new(r"\{\w+:\w+\|(\w+)\}").unwrap(), Regex::new(r"\{(\w+):\w+\}").unwrap());
    let row = |row: regex::Captures<'_>| {
        let params: Vec<_> = row[2].split_whitespace().map(|name| format!("`{name}`")).collect();
        format!(
            "| `{}` | {} | {} |",
            &row[1],
            params.join(", "),
            style.replace_all(&plural.replace_all(&row[3], "$1"), "{$1}")
        )
    };
    let rows: Vec<_> =
        Regex::new(r#"(?m)^    \w+ "(.+)" \[(.*)\] "(.*)"$"#).unwrap().captures_iter(table).map(row).collect();
    assert!(rows.len() > 70, "{rows:?}");
    assert!(page.contains(&rows.join("\n")), "docs/reference/codes.md should list:\n{}", rows.join("\n"));
}

#[test]
fn every_page_is_tested_and_listed() {
    let (readme, tested) = (include_str!("../../README.md"), include_str!("../manual.rs"));
    for folder in ["docs", "docs/reference"] {
        for entry in std::fs::read_dir(format!("{}/../{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            let Some(page) = name.strip_suffix(".md") else { continue };
            assert!(readme.contains(&format!("]({folder}/{name}) |")) && tested.contains(page), "{name}");
        }
    }
}
