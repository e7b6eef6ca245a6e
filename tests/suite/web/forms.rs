//! What browsers send: forms, files and headers.

use super::{Answer, SocketAddr, TcpListener, TcpStream, send, start, summary};
use crate::codes;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::io::{Read, Write};
use validate_core::axum::Config;
use validate_core::{Decoder, Patch, Schema, Upload, Validate, from_query};

const LIMIT: usize = 8192;
const MULTIPART: &str = "content-type: multipart/form-data; boundary=XX\r\n";

#[derive(Debug, Deserialize, Serialize, Validate)]
struct Alerts {
    mail: bool,
}

#[derive(Debug, Deserialize, Serialize, Validate)]
struct Settings {
    #[serde(default = "yes")]
    public: bool,
    maybe: Option<bool>,
    tags: Vec<u8>,
    alerts: Alerts,
    #[serde(flatten)]
    more: Option<Alerts>,
}

fn yes() -> bool {
    true
}

#[test]
fn a_form_is_read_as_a_browser_means_it() {
    let read = |form| json!(Decoder::new().html_forms().query::<Settings>(form).unwrap());
    let blank = json!({"public": false, "maybe": null, "tags": [], "alerts": {"mail": false}});
    assert_eq!((read(""), read("public=&maybe=&alerts[mail]=0")), (blank.clone(), blank));
    let ticked = json!({"public": true, "maybe": true, "tags": [1, 2], "alerts": {"mail": true}, "mail": true});
    assert_eq!(read("public=0&public=1&maybe=&maybe=on&tags=1&tags=2&alerts[mail]=&alerts[mail]=on&mail=on"), ticked);
    assert_eq!(codes(from_query::<Settings>("")), ["/tags missing", "/alerts missing"]);
    assert_eq!(codes(Decoder::new().html_forms().json::<Alerts>("{}")), ["/mail missing"]);
    assert_eq!(codes(Decoder::new().html_forms().query::<Alerts>("mail=0&mail=x")), ["/mail invalid_type"]);
}

#[derive(Deserialize, Validate)]
#[validate(utoipa)]
struct Post {
    #[validate(trim, min = 2, example = "Hello", example = "Again".to_owned())]
    title: String,
    #[validate(deprecated)]
    draft: bool,
    #[validate(bytes(max = 8), content_type = ["image/*"])]
    cover: Option<Upload>,
    #[validate(max = 2, each(bytes(min = 2)))]
    files: Vec<Upload>,
}

#[derive(Deserialize, Serialize, Validate)]
#[serde(deny_unknown_fields)]
struct Caller {
    #[serde(rename = "X-Retries")]
    #[validate(max = 3)]
    retries: u8,
    #[serde(rename = "x-tag", default)]
    tags: Vec<String>,
    #[validate(one_of = ["Bearer letmein"])]
    authorization: Option<String>,
    cookie: Option<String>,
}

#[derive(Clone)]
struct Most(u8);

#[derive(Clone, Deserialize, Serialize, Validate)]
#[validate(patch, context = Most)]
struct Counter {
    #[validate(max = ctx.0)]
    count: u8,
    step: u8,
}

fn config() -> Config {
    Config::new().max_parts(6).decoder(Decoder::new().strict().include_values())
}

macro_rules! handlers {
    ($framework:ident) => {
        use super::*;
        use validate_core::$framework::{Headers, Json, Multipart};

        pub async fn post(Multipart(post): Multipart<Post>) -> Json<Value> {
            let show = |file: &Upload| json!([file.file_name(), file.content_type(), file.bytes()]);
            Json(json!([
                post.title,
                post.draft,
                post.cover.as_ref().map(show),
                Vec::from_iter(post.files.iter().map(show))
            ]))
        }
        pub async fn caller(Headers(caller): Headers<Caller>) -> Json<Caller> {
            Json(caller)
        }
        pub async fn count(Json(patch): Json<Patch<Counter>>) -> Result<Json<Counter>, validate_core::Report> {
            patch.apply_with(&Counter { count: 0, step: 1 }, &Most(5)).map(Json)
        }
    };
}

mod with_axum {
    handlers!(axum);

    pub fn serve(listener: TcpListener) {
        let app = axum::Router::new()
            .route("/", axum::routing::post(post).get(caller).patch(count))
            .layer(axum::Extension(config()))
            .layer(axum::extract::DefaultBodyLimit::max(LIMIT))
            .with_state(Most(5));
        super::super::with_axum::run(app, listener);
    }
}

mod with_actix {
    handlers!(actix);

    pub fn serve(listener: TcpListener) {
        use actix_web::web;
        let app = || {
            let app = actix_web::App::new().app_data(config()).app_data(Most(5));
            app.app_data(web::PayloadConfig::new(LIMIT)).service(web::resource("/").post(post).get(caller).patch(count))
        };
        let server =
            async { actix_web::HttpServer::new(app).workers(1).disable_signals().listen(listener)?.run().await };
        actix_web::rt::System::new().block_on(server).unwrap();
    }
}

fn servers() -> [SocketAddr; 2] {
    [start(with_axum::serve), start(with_actix::serve)]
}

fn ask(servers: [SocketAddr; 2], line: &str, headers: &str, body: &[u8]) -> Answer {
    let [axum, actix] = servers.map(|server| send(server, line, headers, body));
    assert_eq!(axum, actix, "{line} {headers}");
    axum
}

fn part(name: &str, value: &[u8]) -> Vec<u8> {
    [format!("--XX\r\ncontent-disposition: form-data; name=\"{name}\"\r\n\r\n").as_bytes(), value, b"\r\n"].concat()
}

fn file(name: &str, file_name: &str, kind: &str, content: &[u8]) -> Vec<u8> {
    let head = format!("--XX\r\ncontent-disposition: form-data; name=\"{name}\"; filename=\"{file_name}\"\r\n");
    [format!("{head}content-type: {kind}\r\n\r\n").as_bytes(), content, b"\r\n"].concat()
}

#[test]
fn multipart_bodies_are_read_alike() {
    let (servers, title) = (servers(), part("title", b" hi "));
    let nothing = |name| file(name, "", "application/octet-stream", b"");
    let table = [
        (vec![title.clone(), nothing("cover"), nothing("files")], 200, r#"["hi",false,null,[]]"#),
        (
            vec![
                title.clone(),
                part("draft", b"0"),
                part("draft", b"on"),
                file("cover", "../ü", "Image/PNG; a=b", b"\xff\0"),
            ],
            200,
            r#"["hi",true,["../ü","image/png",[255,0]],[]]"#,
        ),
        (vec![title.clone(), file("files", "a", "a/b", b"12")], 200, r#"["hi",false,null,[["a","a/b",[49,50]]]]"#),
        (
            vec![
                part("draft", b"x"),
                file("cover", "a", "text/html", &[0; 9]),
                file("files", "a", "a/b", b"12"),
                file("files", "b", "a/b", b"1"),
            ],
            422,
            "/title missing,/draft invalid_type,/cover too_long,/cover content_type,/files/1 too_short",
        ),
        (
            vec![file("title", "a", "text/plain", b"hi"), part("cover", b"text")],
            422,
            "/title invalid_value,/cover content_type",
        ),
        (vec![part("title", b"\xff")], 400, "/title encoding"),
        (vec![b"--XX\r\nno colon\r\n\r\nx\r\n".to_vec()], 400, " syntax"),
        (vec![nothing("files"); 7], 413, " input_too_large"),
        (vec![part("title", &[b'x'; LIMIT])], 413, " input_too_large"),
    ];
    for (parts, status, expected) in table {
        let answer = ask(servers, "POST /", MULTIPART, &[&parts.concat()[..], b"--XX--\r\n"].concat());
        assert_eq!((answer.status, &*summary(&answer)), (status, expected));
    }
    let whole = [&title[..], &file("cover", "a", "image/png", &[0; 9]), b"--XX--"].concat();
    assert!(ask(servers, "POST /", MULTIPART, &whole).body.contains("must be at most 8 bytes long"));
    for length in (0..whole.len()).step_by(23) {
        assert_eq!(ask(servers, "POST /", MULTIPART, &whole[..length]).status, 400, "cut at {length}");
    }
    for headers in ["", "content-type: multipart/form-data\r\n", "content-type: application/json\r\n"] {
        assert_eq!(ask(servers, "POST /", headers, &whole).status, 415);
    }
}

#[test]
fn a_limit_is_answered_before_the_body_ends() {
    for server in servers() {
        for start in [part("title", &[b'x'; LIMIT + 1]), part("title", b"x").repeat(12)] {
            let mut stream = TcpStream::connect(server).unwrap();
            stream.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
            let head = format!("POST / HTTP/1.1\r\nhost: localhost\r\n{MULTIPART}transfer-encoding: chunked\r\n\r\n");
            stream.write_all(&[format!("{head}{:x}\r\n", start.len()).as_bytes(), &start, b"\r\n"].concat()).unwrap();
            let mut line = [0; 12];
            stream.read_exact(&mut line).unwrap();
            assert_eq!(&line, b"HTTP/1.1 413");
        }
    }
}

#[test]
fn headers_match_in_any_case_and_keep_secrets() {
    let servers = servers();
    let answer = ask(servers, "GET /", "x-RETRIES: 2\r\nX-Tag: a\r\nx-tag: b\r\ncookie: a=1\r\ncookie: b=2\r\n", b"");
    assert_eq!(answer.body, r#"{"X-Retries":2,"x-tag":["a","b"],"authorization":null,"cookie":"a=1; b=2"}"#);
    let answer = ask(servers, "GET /", "x-retries: 4\r\nAuthorization: Bearer letmeim\r\n", b"");
    assert_eq!(summary(&answer), "/X-Retries too_large,/authorization one_of");
    assert!(!answer.body.contains("letmeim") && !answer.body.contains("suggestion"), "{}", answer.body);
    assert_eq!(summary(&ask(servers, "GET /", "", b"")), "/X-Retries missing");
    assert_eq!(ask(servers, "GET /", "x-retries: 1\r\nx-retries: 2\r\n", b"").status, 422);
}

#[test]
fn a_merge_patch_is_extracted_with_its_context() {
    let servers = servers();
    let patch = |body: &str| {
        summary(&ask(servers, "PATCH /", "content-type: application/merge-patch+json\r\n", body.as_bytes()))
    };
    assert_eq!(patch(r#"{"count": 5}"#), r#"{"count":5,"step":1}"#);
    assert_eq!(patch(r#"{"count": 6, "step": null}"#), "/count too_large,/step missing");
}

#[test]
fn files_and_examples_are_exported() {
    let schema = Schema::of::<Post>().to_json_schema();
    let cover = json!({"type": ["string", "null"], "format": "binary", "maxLength": 8, "contentMediaType": "image/*"});
    assert_eq!(schema["properties"]["cover"], cover);
    assert_eq!(schema["properties"]["files"]["items"], json!({"type": "string", "format": "binary", "minLength": 2}));
    assert_eq!(schema["properties"]["title"]["examples"], json!(["Hello", "Again"]));
    let parameters = json!(<Post as utoipa::IntoParams>::into_params(|| None));
    assert!(parameters.as_array().unwrap().iter().all(|it| (it["name"] == "draft") == (it["deprecated"] == true)));
}

#[test]
fn a_patch_has_a_schema_of_its_own_in_openapi() {
    #[derive(Clone, Deserialize, Validate)]
    #[validate(patch, utoipa, schemars)]
    struct Tree {
        #[validate(secret, example = "hunter2")]
        key: String,
        left: Option<Box<Tree>>,
    }
    assert_eq!(<Patch<Tree> as utoipa::ToSchema>::name(), "Patch_Tree");
    let ours = json!(<Patch<Tree> as utoipa::PartialSchema>::schema());
    assert_eq!(ours["properties"]["left"]["anyOf"][0]["$ref"], "#/components/schemas/Patch_Tree");
    assert!(ours.get("required").is_none() && !ours.to_string().contains("hunter2"));
    let oracle = jsonschema::validator_for(schemars::schema_for!(Patch<Tree>).as_value()).unwrap();
    assert!(oracle.is_valid(&json!({"left": {"left": {}}})) && !oracle.is_valid(&json!({"left": {"key": null}})));
}
