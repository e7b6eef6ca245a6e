//! Checks the pages that rustdoc writes. `.ci/docs` builds them, and then runs these tests.

use regex::Regex;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

/// The HTML of each page that was built with these features, by its path below the crate's folder.
fn pages(features: &str) -> BTreeMap<PathBuf, String> {
    let root = PathBuf::from(std::env::var("RUSTDOC_OUTPUT").unwrap()).join(features).join("validate_core");
    let mut pages = BTreeMap::new();
    let mut folders = vec![root.clone()];
    while let Some(folder) = folders.pop() {
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|it| it == "html") {
                pages.insert(path.strip_prefix(&root).unwrap().to_owned(), std::fs::read_to_string(&path).unwrap());
            }
        }
    }
    assert!(pages.len() > 100, "{}", root.display());
    pages
}

/// The text at the top of each item's page. Redirects, the list of all items and the manual are left out.
fn descriptions(features: &str) -> BTreeMap<PathBuf, String> {
    let mut descriptions = BTreeMap::new();
    for (path, html) in pages(features) {
        if html.contains(r#"http-equiv="refresh""#) || path == Path::new("all.html") || path.starts_with("manual") {
            continue;
        }
        let from_top = html.split_once("top-doc").map_or("", |(_, rest)| rest);
        descriptions.insert(path, from_top.split("</details>").next().unwrap().to_owned());
    }
    descriptions
}

/// Where a link on a page leads, or `None` if that is outside the crate's folder.
fn follow(page: &Path, link: &str) -> Option<PathBuf> {
    if link.is_empty() {
        return Some(page.to_owned());
    }
    let mut target = Path::new("validate_core").join(page.parent().unwrap());
    for step in Path::new(link).components() {
        if step == Component::ParentDir {
            target.pop();
        } else {
            target.push(step);
        }
    }
    target.strip_prefix("validate_core").ok().map(Path::to_owned)
}

#[test]
#[ignore = "needs rustdoc's output"]
fn every_link_leads_to_a_page_and_its_heading() {
    let link = Regex::new(r##"<a href="([^"#]*)(?:#([^"]*))?""##).unwrap();
    let mut broken = Vec::new();
    for features in ["derive", "default", "full"] {
        let pages = pages(features);
        for (path, html) in &pages {
            // Below these headings are the comments of other crates, whose links we cannot mend.
            let own = html.split(r#"<h2 id="trait-implementations""#).next().unwrap();
            let own = own.split(r#"<h2 id="synthetic-implementations""#).next().unwrap();
            for found in link.captures_iter(own).filter(|found| !found[1].starts_with("https://")) {
                let Some(target) = follow(path, &found[1]) else { continue };
                let id = found.get(2).map(|id| id.as_str()).filter(|id| !id.is_empty());
                let has_id = |html: &String| id.is_none_or(|id| html.contains(&format!(r#"id="{id}""#)));
                if !pages.get(&target).is_some_and(has_id) {
                    broken.push(format!("with `{features}`, {}: {}", path.display(), &found[0]));
                }
            }
        }
    }
    assert!(broken.is_empty(), "a page's label may be missing from validate-core/src/manual/links.rs: {broken:#?}");
}

#[test]
#[ignore = "needs rustdoc's output"]
fn every_item_has_an_example() {
    let mut lacking = descriptions("full");
    lacking.retain(|_, text| !text.contains("rust-example-rendered"));
    assert!(lacking.is_empty(), "{:#?}", lacking.keys());
}

#[test]
#[ignore = "needs rustdoc's output"]
fn every_item_names_the_feature_that_it_needs() {
    let without_features = descriptions("derive");
    let mut lacking = descriptions("full");
    lacking.retain(|path, text| !without_features.contains_key(path) && !text.contains("Needs the feature"));
    assert!(lacking.is_empty(), "{:#?}", lacking.keys());
}

#[test]
#[ignore = "needs rustdoc's output"]
fn the_page_of_the_derive_is_the_reference_of_attributes() {
    let html = &pages("default")[Path::new("derive.Validate.html")];
    assert!(html.contains(r#"id="list-of-settings""#));
    // The summary for editors is inside a comment, which must end.
    let (_, from_comment) = html.rsplit_once("\n<!--\n").unwrap();
    let (hidden, rest) = from_comment.split_once("-->").unwrap();
    assert!(hidden.contains("For every rule") && rest.ends_with("</html>"));
}
