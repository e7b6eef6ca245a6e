//! Forms that are past a limit: too many inputs, too many rows, or too many bytes.

use super::{TcpListener, send, start};
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;
use validate_core::axum::Config;
use validate_core::{Decoder, FormState, Issue, Patch, Upload, Validate};

#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
struct Row {
    #[validate(min = 1)]
    a: String,
    #[serde(default)]
    #[validate(max = 2)]
    cells: Vec<u8>,
}

#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
struct Few(#[validate(max = 3)] Vec<String>);

#[derive(Clone, Debug, Default, Deserialize, Serialize, Validate)]
#[validate(patch)]
#[serde(default)]
struct Sheet {
    #[validate(max = 10)]
    rows: Vec<Row>,
    #[validate(max = 1, message = "one will do")]
    tags: Vec<String>,
    #[validate(max = 5)]
    labels: BTreeMap<String, u8>,
    #[validate(each(max = 4))]
    grid: Vec<Vec<u8>>,
    few: Option<Few>,
    pair: Option<[u8; 2]>,
    any: Vec<u8>,
    count: u8,
}

/// Each issue of a form, once, with its path.
fn faults(form: &FormState) -> Vec<String> {
    let page = json!(form);
    let lists = page["fields"].as_object().unwrap().values().map(|field| &field["issues"]);
    let issues = lists.chain([&page["other_issues"]]).flat_map(|issues| issues.as_array().unwrap());
    let line = |issue: &serde_json::Value| ["path", "message"].map(|key| issue[key].as_str().unwrap()).join(": ");
    Vec::from_iter(std::collections::BTreeSet::from_iter(issues.map(line)))
}

/// That many inputs, each with its number in place of `#`.
fn repeated(input: &str, count: usize) -> String {
    String::from_iter((0..count).map(|at| input.replace('#', &at.to_string()) + "&"))
}

#[test]
fn a_submission_takes_ten_thousand_inputs() {
    let body = |count| repeated("any=1", count);
    assert_eq!(Decoder::new().submission::<Sheet>(body(10_000)).unwrap().any.len(), 10_000);
    let form = Decoder::new().submission::<Sheet>(body(10_001)).unwrap_err();
    assert_eq!((form.is_cut_short(), form.field("any").values().len()), (true, 10_000));
    assert_eq!(faults(&form), [": the form has too many inputs and was cut short; the limit is 10000"]);
    assert_eq!((form.other_issues()[0].code(), &json!(form)["is_cut_short"]), ("input_too_large", &json!(true)));

    assert!(Decoder::new().max_inputs(usize::MAX).submission::<Sheet>(body(10_001)).is_ok());
    assert!(Decoder::new().max_inputs(0).submission::<Sheet>(body(1)).unwrap_err().is_cut_short());
    assert!(Decoder::new().max_inputs(1).query::<Sheet>(body(2)).is_ok());
}

#[test]
fn a_form_keeps_a_hundred_rows_past_a_max() {
    let table = [
        ("rows[][a]", "rows", 110),
        ("rows[#][a]=x", "rows", 110),
        ("rows[9999999999#][a]=", "rows", 110),
        ("rows[7][cells][]=x", "rows[7].cells", 102),
        ("tags=a", "tags", 101),
        ("labels[k#]=x", "labels", 105),
        ("grid[0][#]=1", "grid[0]", 104),
        ("few[]=a", "few", 103),
        ("pair[]=1", "pair", 102),
    ];
    for (input, list, kept) in table {
        let cut = format!("{list}: has too many rows and was cut short after the first {kept}");
        for (count, is_cut) in [(kept, false), (kept + 1, true), (2000, true)] {
            let body = repeated(input, count);
            let whole = Decoder::new().submission::<Sheet>(&body).unwrap_err();
            let patch = Decoder::new().submission::<Patch<Sheet>>(body + "count=x").err().unwrap();
            for form in [whole, patch] {
                let found = (form.field(list).rows().len(), form.is_cut_short(), faults(&form).contains(&cut));
                assert_eq!(found, (kept, is_cut, is_cut), "{count} of {input}");
                assert!(form.field(list).values().len() <= kept && faults(&form).len() <= kept + 4, "{input}");
            }
        }
    }
}

#[test]
fn the_fields_beside_a_flattened_map_are_no_rows_of_it() {
    #[derive(Debug, Deserialize, Serialize, Validate)]
    struct Open {
        name: String,
        #[serde(flatten)]
        #[validate(max = 1)]
        rest: BTreeMap<String, String>,
    }
    let form = Decoder::new().submission::<Open>(repeated("k#=x", 200) + "name=ada").unwrap_err();
    let values = ["name", "k100", "k101"].map(|name| form.field(name).value());
    assert_eq!((values, form.is_cut_short()), (["ada", "x", ""], true));
}

#[test]
fn a_list_without_a_max_and_a_stored_one_keep_every_row() {
    let sent = Decoder::new().submission::<Sheet>(repeated("any=1", 500) + "count=x").unwrap_err();
    assert_eq!((sent.field("any").rows().len(), sent.is_cut_short()), (500, false));
    let stored = FormState::of(&Sheet { tags: vec!["a".into(); 500], ..Sheet::default() });
    assert_eq!((stored.field("tags").rows().len(), stored.is_cut_short()), (500, false));
}

#[test]
fn a_form_is_cut_short_only_if_it_has_lost_inputs() {
    let is_cut = |decoder: Decoder<'_>, body: &str| decoder.submission::<Sheet>(body).unwrap_err().is_cut_short();
    assert!(is_cut(Decoder::new().max_bytes(10), "count=1&any=1&any=2"));
    assert!(is_cut(Decoder::new().max_depth(2), "count=1&rows[0][cells][0][a][a][a][a][a][a]=1"));
    assert!(!is_cut(Decoder::new().max_bytes(7), "count=x"));
}

const LIMIT: usize = 4096;

#[derive(Deserialize, Validate)]
struct Album {
    #[validate(min = 2)]
    title: String,
    #[validate(bytes(min = 1, max = 1000), content_type = ["image/png"], custom = is_png)]
    cover: Option<Upload>,
    #[validate(each(bytes(max = 2000), message = "is too heavy"))]
    scans: Vec<Upload>,
    #[validate(custom = is_png)]
    other: Option<Upload>,
    #[validate(max = 1)]
    tags: Vec<u8>,
}

fn is_png(file: &Upload) -> Result<(), Issue> {
    if file.bytes().starts_with(b"PNG") { Ok(()) } else { Err(Issue::new("not_png")) }
}

fn answer(result: Result<Album, FormState>) -> String {
    let Err(form) = result else { return "saved".into() };
    let mut lines = faults(&form);
    let withheld = ["cover", "scans", "other"].into_iter().filter(|name| form.field(name).is_withheld());
    lines.extend(withheld.map(|name| format!("{name} is withheld")));
    lines.extend(form.is_cut_short().then(|| "cut short".into()));
    lines.join("\n")
}

fn config() -> Config {
    Config::new().max_parts(20).decoder(Decoder::new().max_inputs(10).max_bytes(2 << 20))
}

fn axum(listener: TcpListener) {
    let submit = async |it: validate_core::axum::Submission<Album>| answer(it.into_result());
    let app = axum::Router::new().route("/", axum::routing::any(submit)).layer(axum::Extension(config()));
    super::with_axum::run(app.layer(axum::extract::DefaultBodyLimit::max(LIMIT)), listener);
}

fn actix(listener: TcpListener) {
    use actix_web::web::{FormConfig, PayloadConfig, to};
    let app = || {
        let submit = async |it: validate_core::actix::Submission<Album>| answer(it.into_result());
        let app = actix_web::App::new().app_data(config()).app_data(PayloadConfig::new(LIMIT));
        app.app_data(FormConfig::default().limit(LIMIT)).route("/", to(submit))
    };
    let server = async { actix_web::HttpServer::new(app).workers(1).disable_signals().listen(listener)?.run().await };
    actix_web::rt::System::new().block_on(server).unwrap();
}

fn text(name: &str, value: &str) -> String {
    format!("--XX\r\ncontent-disposition: form-data; name=\"{name}\"\r\n\r\n{value}\r\n")
}

fn png(name: &str, size: usize) -> String {
    let head = format!("--XX\r\ncontent-disposition: form-data; name=\"{name}\"; filename=\"a\"\r\n");
    format!("{head}content-type: image/png\r\n\r\nPNG{}\r\n", "x".repeat(size - 3))
}

#[test]
fn both_frameworks_say_which_limit_a_form_is_past() {
    const MULTIPART: &str = "content-type: multipart/form-data; boundary=XX\r\n";
    const FORM: &str = "content-type: application/x-www-form-urlencoded\r\n";
    const TOO_LARGE: &str = ": the form is too large; choose smaller files or shorten the text";
    const CUT: &str = ": the form is too large and was cut short, so part of what was entered is missing";
    const INPUTS: &str = ": the form has too many inputs and was cut short; the limit is 10";
    const COVER: &str = "cover: must not be larger than 1 kB";
    let servers = [start(axum), start(actix)];
    let check = |line: &str, headers: &str, body: &str, expected: &[&str]| {
        for server in servers {
            assert_eq!(send(server, line, headers, body.as_bytes()).body, expected.join("\n"));
        }
    };
    let parts =
        |parts: &[String], expected: &[&str]| check("POST /", MULTIPART, &(parts.concat() + "--XX--"), expected);
    let title = text("title", "ok");

    parts(&[title.clone(), png("cover", 1000)], &["saved"]);
    parts(&[text("title", "a"), png("cover", 9)], &["title: must be at least 2 characters long", "cover is withheld"]);
    for size in [1001, LIMIT + 1, 1 << 20] {
        parts(&[title.clone(), png("cover", size)], &[COVER, "cover is withheld"]);
        parts(
            &[png("cover", size), text("tags", "x")],
            &[COVER, "tags[0]: must be a whole number", "title: is required", "cover is withheld"],
        );
    }
    // No rule finds fault with a file only because its content was not kept.
    parts(
        &[png("scans", 9), png("scans", 1 << 20), png("cover", 9), png("other", 9), title.clone()],
        &["scans[1]: is too heavy", "cover is withheld", "scans is withheld", "other is withheld"],
    );
    // No one field is to blame for these.
    parts(&[title.clone(), png("other", 1 << 20)], &[TOO_LARGE, "other is withheld"]);
    parts(&[title.clone(), png("scans", 2000).repeat(3)], &[TOO_LARGE, "scans is withheld"]);
    check("POST /", FORM, &format!("title={}", "x".repeat(LIMIT)), &[TOO_LARGE]);

    parts(&[text("title", &"x".repeat(1 << 20)), text("tags", "1")], &[CUT, "cut short"]);
    check("POST /", FORM, &format!("title={}&tags=1", "x".repeat(1 << 20)), &[CUT, "cut short"]);
    parts(&[text("tags", "1").repeat(11)], &[INPUTS, "cut short"]);
    parts(&[text("tags", "1").repeat(21)], &[INPUTS, &INPUTS.replace("10", "20"), "cut short"]);
    check("POST /", FORM, &repeated("tags=1", 11), &[INPUTS, "cut short"]);
    check(&format!("GET /?{}", repeated("tags=1", 11)), "", "", &[INPUTS, "cut short"]);
    check("POST /", MULTIPART, &title, &[": the form could not be read; check it and send it again", "cut short"]);
}
