//! The rows of lists and maps in a form.

use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;
use validate_core::{Decoder, FormState, Patch, Validate};

#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
#[validate(patch)]
struct Row {
    name: Option<String>,
    on: bool,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, Validate)]
#[validate(patch)]
#[serde(default)]
struct Page {
    rows: Vec<Row>,
    named: BTreeMap<String, Row>,
    texts: BTreeMap<String, String>,
    counts: BTreeMap<String, u8>,
    tags: Vec<String>,
}

#[test]
fn a_blank_input_removes_no_entry_of_a_patched_map() {
    let stored: Page =
        serde_json::from_value(json!({"named": {"k": {"name": "a", "on": true}}, "texts": {"t": "x"}})).unwrap();
    let patch = Decoder::new().submission::<Patch<Page>>("named[k][name]=&texts[t]=").unwrap();
    let page = patch.apply(&stored).unwrap();
    assert_eq!(json!([page.named, page.texts]), json!([{"k": {"name": null, "on": true}}, {"t": ""}]));
}

#[test]
fn a_tick_stays_in_its_row() {
    let body =
        "rows[][name]=a&rows[][on]=0&rows[][on]=1&rows[][name]=b&rows[][on]=0&rows[][name]=c&rows[][on]=&rows[][on]=on";
    let rows = json!([{"name": "a", "on": true}, {"name": "b", "on": false}, {"name": "c", "on": true}]);
    assert_eq!(json!(Decoder::new().submission::<Page>(body).unwrap().rows), rows);
    assert_eq!(json!(Decoder::new().html_forms().query::<Page>(body).unwrap().rows), rows);

    let form = Decoder::new().submission::<Page>(format!("{body}&counts[a]=x")).unwrap_err();
    assert_eq!([0, 1, 2].map(|row| form.field(&format!("rows[{row}].on")).is_checked()), [true, false, true]);
    // A query has no hidden fields.
    assert_eq!(Decoder::new().query::<Page>("rows[][on]=0&rows[][on]=1").unwrap().rows.len(), 2);
}

#[test]
fn the_hidden_field_before_checkboxes_of_text_is_no_item() {
    for body in ["tags=&tags=a", "tags[]=&tags[]=a"] {
        assert_eq!(Decoder::new().submission::<Page>(body).unwrap().tags, ["a"]);
    }
}

#[test]
fn a_key_that_looks_like_a_password_is_a_row() {
    let form = Decoder::new().submission::<Page>("counts[pg://u:hunter2@h]=x&counts[a]=1").unwrap_err();
    assert_eq!(json!(form)["fields"]["counts"]["rows"], json!([r#"counts["pg://u:hunter2@h"]"#, "counts.a"]));
    assert_eq!(form.field("counts[pg://u:hunter2@h]").issues()[0].message(), "must be a whole number");
    assert_eq!(form.other_issues(), []);
}

#[test]
fn a_row_that_is_sent_under_a_word_comes_back_under_the_next_number() {
    let body = "rows[new1][name]=typed&rows[3][name]=kept&rows[new2][name]=more&rows[name]=x&tags[first]=a";
    let form = Decoder::new().submission::<Page>(body).unwrap_err();
    let rows = form.field("rows").rows();
    let names =
        Vec::from_iter(rows.iter().map(|row| (row.name(), form.field(&format!("{}[name]", row.name())).value())));
    assert_eq!(names, [("rows[3]", "kept"), ("rows[4]", "typed"), ("rows[5]", "more")]);
    assert_eq!(form.field("tags").values(), ["a"]);
}

#[test]
fn a_key_with_a_bracket_is_sent_in_quotes() {
    let page = Decoder::new().submission::<Page>(r#"texts["a]b"]=typed"#).unwrap();
    assert_eq!(page.texts["a]b"], "typed");
    assert_eq!(FormState::of(&page).field("texts").rows()[0].name(), r#"texts["a]b"]"#);
}
