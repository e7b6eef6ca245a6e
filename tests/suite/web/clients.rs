//! Submissions, multipart bodies and headers as real clients send them, through both frameworks.

use super::{Answer, SocketAddr, TcpListener, send, start, summary};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{FormState, Issue, Upload, Validate};

const LIMIT: usize = 4096;
const FORM: &str = "content-type: application/x-www-form-urlencoded\r\n";
const MULTIPART: &str = "content-type: multipart/form-data; boundary=XX\r\n";

#[derive(Debug, Deserialize, Serialize, Validate)]
struct Meta {
    #[validate(min = 1)]
    size: u8,
}

#[derive(Debug, Deserialize, Validate)]
struct Note {
    #[validate(min = 2, custom_async = is_reachable)]
    title: Option<String>,
    meta: Option<Meta>,
    rows: Vec<Meta>,
    #[validate(bytes(max = 2000))]
    file: Option<Upload>,
    after: Option<u8>,
}

async fn is_reachable(title: &str) -> Result<(), Issue> {
    if title == "down" { Err(Issue::unchecked("the database is down")) } else { Ok(()) }
}

#[derive(Deserialize, Serialize, Validate)]
#[serde(rename_all = "kebab-case")]
struct Proxied {
    #[serde(default)]
    #[validate(max = 2, each(ne = "admin"))]
    x_roles: Vec<String>,
    x_ids: Option<Vec<u8>>,
    x_forwarded_for: Option<String>,
    authorization: Option<String>,
}

/// The members of a note that are there.
fn described(note: Note) -> String {
    let file = note.file.map(|file| json!([file.file_name(), file.bytes()]));
    let mut all = json!({"title": note.title, "meta": note.meta, "rows": note.rows, "file": file});
    all.as_object_mut().unwrap().retain(|_, value| !value.is_null() && *value != json!([]));
    all.to_string()
}

fn shown(form: FormState) -> String {
    let messages = |issues: &[Issue]| String::from_iter(issues.iter().map(|issue| format!("({})", issue.message())));
    let fields = ["title", "file", "after"]
        .map(|name| form.field(name))
        .map(|it| it.value().to_owned() + &messages(it.issues()));
    format!("{} {} {}", form.language(), fields.join("|"), messages(form.other_issues())).trim().into()
}

macro_rules! routes {
    ($app:expr, $route:path, $framework:ident) => {{
        use validate_core::$framework::{Headers, Json, Multipart, Submission};
        $app.route("/submit", $route(async |it: Submission<Note>| it.into_result().map_or_else(shown, described)))
            .route("/form", $route(async |it: Submission<Note>| shown(it.form())))
            .route("/parts", $route(async |it: Multipart<Note>| described(it.0)))
            .route("/headers", $route(async |it: Headers<Proxied>| Json(it.0)))
            .route("/map", $route(async |it: Headers<BTreeMap<String, String>>| it.0["x-forwarded-for"].clone()))
    }};
}

fn axum(listener: TcpListener) {
    let app = routes!(axum::Router::new(), axum::routing::any, axum);
    super::with_axum::run(app.layer(axum::extract::DefaultBodyLimit::max(LIMIT)), listener);
}

fn actix(listener: TcpListener) {
    use actix_web::web::{FormConfig, PayloadConfig};
    let app = || {
        let app =
            actix_web::App::new().app_data(PayloadConfig::new(LIMIT)).app_data(FormConfig::default().limit(LIMIT));
        routes!(app, actix_web::web::to, actix)
    };
    let server = async { actix_web::HttpServer::new(app).workers(1).disable_signals().listen(listener)?.run().await };
    actix_web::rt::System::new().block_on(server).unwrap();
}

struct Servers([SocketAddr; 2]);

impl Servers {
    fn new() -> Self {
        Self([start(axum), start(actix)])
    }

    #[track_caller]
    fn ask(&self, line: &str, headers: &str, body: impl AsRef<[u8]>) -> String {
        let [axum, actix] = self.0.map(|server| send(server, line, headers, body.as_ref()));
        let outcome = |answer: &Answer| format!("{} {}", answer.status, summary(answer));
        assert_eq!(outcome(&axum), outcome(&actix));
        outcome(&axum)
    }
}

/// Each part is what follows `name=` in its headers, and its content.
fn parts(parts: &[(&[u8], &[u8])]) -> Vec<u8> {
    let part = |(head, content): &(&[u8], &[u8])| {
        [b"--XX\r\ncontent-disposition: form-data; name=", *head, b"\r\n\r\n", content, b"\r\n"].concat()
    };
    parts.iter().flat_map(part).chain(*b"--XX--\r\n").collect()
}

#[test]
fn a_submission_is_refused_only_for_its_type_or_a_rule_that_could_not_check() {
    let servers = Servers::new();
    let post = |headers: &str, body: &[u8]| servers.ask("POST /submit", headers, body);
    assert_eq!(post(FORM, b"title=a%0D%0Ab&file=&after="), r#"200 {"title":"a\nb"}"#);
    assert_eq!(
        post(MULTIPART, &parts(&[(b"title", b"a\r\nb"), (b"file; filename=\"\"", b"")])),
        r#"200 {"title":"a\nb"}"#
    );
    assert_eq!(post(FORM, b"_charset_=windows-1252&title=j%F6"), r#"200 {"title":"jö"}"#);
    assert_eq!(post(FORM, b"title=ok\r\n"), r#"200 {"title":"ok"}"#);
    assert_eq!(servers.ask("HEAD /submit?after=x", "", ""), "200 ");
    assert_eq!(servers.ask("GET /submit?after=x", "", ""), "200 en ||x(must be a whole number)");
    assert_eq!(servers.ask("POST /form", FORM, "title=ok&after=07"), "200 en ok||07");
    assert_eq!(post(&format!("{FORM}accept-language: de\r\n"), b"after=x"), "200 de ||x(muss eine ganze Zahl sein)");
    assert_eq!(
        post(&format!("{FORM}accept-language: pt-AO\r\n"), b"after=x"),
        "200 pt-PT ||x(deve ser um número inteiro)"
    );
    assert_eq!(post(FORM, b"title=ok&file=a.png"), "200 en ok|(must be a file)|");
    let large = parts(&[(b"title", b"ok"), (b"file; filename=a", &[0; 2001])]);
    assert_eq!(post(MULTIPART, &large), "200 en ok|(must not be larger than 2 kB)|");
    assert_eq!(post(MULTIPART, &large[..200]), "200 en ok|| (the form could not be read; check it and send it again)");
    assert_eq!(post(FORM, b"title=down"), "500 ");
    assert_eq!([post("", b""), post("content-type: application/json\r\n", b"{}")], ["415  content_type"; 2]);
}

#[test]
fn a_submission_over_the_limit_keeps_its_text() {
    const CUT_SHORT: &str = "(the form is too large and was cut short, so part of what was entered is missing)";
    let servers = Servers::new();
    let photo = parts(&[(b"title", b"a"), (b"file; filename=a", &vec![0; 3 << 20]), (b"after", b"1")]);
    let faults = "200 en a(must be at least 2 characters long)|(must not be larger than 2 kB)|1";
    assert_eq!(servers.ask("POST /submit", MULTIPART, photo), faults);
    let essay = "x".repeat(3 << 20);
    let long = parts(&[(b"after", b"1"), (b"title", essay.as_bytes())]);
    assert_eq!(servers.ask("POST /submit", MULTIPART, long), format!("200 en ||1 {CUT_SHORT}"));
    assert_eq!(servers.ask("POST /submit", FORM, format!("after=1&title={essay}")), format!("200 en ||1 {CUT_SHORT}"));
    // Without a declared length, the answer comes before the body ends.
    let chunked = format!("{FORM}transfer-encoding: chunked\r\n");
    let start = format!("after=1&title={}", &essay[..LIMIT]);
    let chunk = format!("{:x}\r\n{start}\r\n", start.len());
    assert_eq!(servers.ask("POST /submit", &chunked, chunk), format!("200 en ||1 {CUT_SHORT}"));
}

#[test]
fn a_file_is_named_as_its_sender_meant() {
    let servers = Servers::new();
    let table: [(&[u8], &str); 12] = [
        (b"file", ""),
        (b"file; filename*=UTF-8''%E2%82%AC.txt", "€.txt"),
        (b"file; filename*=iso-8859-1'de'%E4; filename=\"a\"", "ä"),
        (b"file; filename=\"a\"; filename*=utf-8''b", "b"),
        (b"file; filename*=nonsense; filename=\"a\"", "a"),
        (b"\"file\"; filename=\"gr\xfc\xdfe.txt\"", "grüße.txt"),
        (br#""file"; filename="dir\""#, r"dir\"),
        (br#""file"; filename="C:\dir\a.txt""#, r"C:\dir\a.txt"),
        (br#""file"; filename="a\"b;%22""#, r#"a"b;""#),
        (br#""file"; note="x; filename=b.txt "; filename="a.txt""#, "a.txt"),
        (b"file ; FileName = a b.txt ;", "a b.txt"),
        (b"file; filename=a.json\r\ncontent-type: application/json", "a.json"),
    ];
    for (head, name) in table {
        let answer = servers.ask("POST /parts", MULTIPART, parts(&[(head, b"\xff")]));
        assert_eq!(answer, format!("200 {}", json!({"file": [name, [255]]})));
    }
    for header in ["content-transfer-encoding: base64", "content-type: multipart/mixed; boundary=Y"] {
        let body = parts(&[(format!("file\r\n{header}").as_bytes(), b"AA==")]);
        assert_eq!(servers.ask("POST /parts", MULTIPART, body), "400  syntax");
    }
}

#[test]
fn parts_are_read_by_their_type_and_charset() {
    let servers = Servers::new();
    let post = |all: &[(&[u8], &[u8])]| servers.ask("POST /parts", MULTIPART, parts(all));
    let json = |name: &str| format!("{name}\r\ncontent-type: application/json").into_bytes();
    for head in [json("meta"), json("meta; filename=\"blob\"")] {
        assert_eq!(post(&[(&head, br#"{"size": 1}"#)]), r#"200 {"meta":{"size":1}}"#);
        assert_eq!(post(&[(&head, br#"{"size": 0}"#), (b"title", b"a")]), "422 /title too_short,/meta/size too_small");
        assert_eq!(post(&[(&head, b"{")]), "400 /meta syntax");
    }
    for name in ["rows", "rows[]", "rows[3]"] {
        assert_eq!(post(&[(&json(name), br#"{"size": 1}"#)]), r#"200 {"rows":[{"size":1}]}"#);
    }
    assert_eq!(post(&[(&json("rows[3]"), br#"{"size": 0}"#)]), "422 /rows/3/size too_small");
    assert_eq!(post(&[(b"meta", br#"{"size": 1}"#)]), "422 /meta invalid_type");
    assert_eq!(post(&[(b"title", b"\x93\xfa\x96\x7b"), (b"_charset_", b"Shift_JIS")]), r#"200 {"title":"日本"}"#);
    let own = b"title\r\ncontent-type: text/plain; charset=utf-8";
    assert_eq!(post(&[(b"_charset_", b"iso-8859-1"), (own, "jö".as_bytes())]), r#"200 {"title":"jö"}"#);
}

#[test]
fn a_header_with_commas_means_the_same_as_several_lines() {
    let servers = Servers::new();
    let get = |headers: &str| servers.ask("GET /headers", headers, "");
    let member = |headers: &str, name: &str| serde_json::from_str::<Value>(&get(headers)[4..]).unwrap()[name].take();
    assert_eq!(get("x-roles: a, b, admin\r\n"), "422 /x-roles too_long,/x-roles/2 ne");
    assert_eq!(member("x-ids: 1,2\r\nx-ids: ,\t3 ,\r\n", "x-ids"), json!([1, 2, 3]));
    assert_eq!(member("x-roles: \"a, \\\"b,\";q=1, c\r\n", "x-roles"), json!([r#""a, \"b,";q=1"#, "c"]));
    assert_eq!(member("x-roles:\r\n", "x-roles"), json!([]));
    let forwarded = "x-forwarded-for: a, b\r\nx-forwarded-for: c\r\n";
    assert_eq!(member(forwarded, "x-forwarded-for"), "a, b, c");
    assert_eq!(servers.ask("GET /map", forwarded, ""), "200 a, b, c");
    for line in ["GET /headers", "GET /map"] {
        assert_eq!(
            servers.ask(line, "authorization: a\r\nauthorization: b\r\n", ""),
            "422 /authorization duplicate_field"
        );
    }
}
