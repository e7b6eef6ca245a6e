//! The manual lists every rule and every message, and its links work in the repository. `tests/rustdoc.rs` checks those in rustdoc.

use regex::Regex;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const FOLDERS: [&str; 3] = ["docs", "docs/guides", "docs/reference"];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn pages_in(folder: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|it| it == "md")).collect()
}

/// A page's Markdown without its blocks of code.
fn prose(page: &Path) -> String {
    Regex::new(r"(?ms)^ *```.*?^ *```$").unwrap().replace_all(&fs::read_to_string(page).unwrap(), "").into_owned()
}

/// The anchors that GitHub gives to a page's headings.
fn anchors(page: &Path) -> BTreeSet<String> {
    let anchor = |title: &str| {
        title.to_lowercase().replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "").replace(' ', "-")
    };
    Regex::new(r"(?m)^#+ (.*)").unwrap().captures_iter(&prose(page)).map(|heading| anchor(&heading[1])).collect()
}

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
fn every_page_is_tested_listed_and_in_rustdoc() {
    let (readme, tested) = (include_str!("../../README.md"), include_str!("../manual.rs"));
    let in_rustdoc = include_str!("../../validate-core/src/manual/mod.rs");
    for folder in FOLDERS {
        for page in pages_in(folder) {
            let name = page.file_stem().unwrap().to_str().unwrap();
            let prefix = if folder == "docs" { String::new() } else { format!("{}/", &folder["docs/".len()..]) };
            let listed = Regex::new(&format!(r#"pages!\("{prefix}":.* {name}\b|"{prefix}{name}""#)).unwrap();
            assert!(readme.contains(&format!("]({folder}/{name}.md)")), "README.md lacks {folder}/{name}");
            assert!(listed.is_match(tested), "tests/manual.rs lacks {folder}/{name}");
            assert!(listed.is_match(in_rustdoc) || name == "architecture", "rustdoc lacks {folder}/{name}");
        }
    }
}

#[test]
fn every_link_leads_to_a_file_and_its_heading() {
    let link = Regex::new(r"(?m)(?:\]\(|^\[.*\]: )([^\s#)]*)(?:#([^\s)]*))?").unwrap();
    let mut checked = 0;
    for page in FOLDERS.into_iter().chain(["."]).flat_map(pages_in) {
        for found in link.captures_iter(&prose(&page)).filter(|found| !found[1].starts_with("https://")) {
            let target = if found[1].is_empty() { page.clone() } else { page.with_file_name(&found[1]) };
            let has_heading = || found.get(2).is_none_or(|anchor| anchors(&target).contains(anchor.as_str()));
            assert!(target.exists() && has_heading(), "{}: {}", page.display(), &found[0]);
            checked += 1;
        }
    }
    assert!(checked > 300, "{checked}");
}

#[test]
fn a_page_defines_the_labels_that_it_uses() {
    let definition = Regex::new(r"(?m)^\[(.*)\]: .*").unwrap();
    // The last branch passes over other code, which may have brackets in it.
    let label = Regex::new(r"\]\[([^\]]+)\]|\[(`[^`]+`)\](?:[^(\[]|$)|`[^`]*`").unwrap();
    for page in FOLDERS.into_iter().flat_map(pages_in) {
        let text = prose(&page);
        let defined: BTreeSet<_> = definition.captures_iter(&text).map(|found| found[1].to_owned()).collect();
        let body = definition.replace_all(&text, "");
        let labels = label.captures_iter(&body).filter_map(|found| found.get(1).or(found.get(2)));
        assert_eq!(BTreeSet::from_iter(labels.map(|it| it.as_str().to_owned())), defined, "{}", page.display());
    }
}
