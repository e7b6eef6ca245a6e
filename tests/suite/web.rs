//! One table of requests against both frameworks, over loopback sockets.

mod clients;
mod form_limits;
mod form_numbers;
mod form_rows;
mod form_state;
mod form_values;
mod forms;
mod groups;
mod patch_values;
mod patches;
mod read_only;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use validate_core::axum::Config;
use validate_core::{Decoder, Issue, Report, Validate};

const LIMIT: usize = 4096;

#[derive(Clone)]
struct Taken(&'static str);

#[derive(Deserialize, Serialize, Validate)]
#[validate(context = Taken)]
struct User {
    #[validate(trim, min = 3, custom_async = is_free)]
    name: String,
    age: Option<u8>,
}

async fn is_free(name: &str, taken: &Taken) -> Result<(), Issue> {
    match name {
        "down" => Err(Issue::unchecked("the database at db.internal is down")),
        _ if name == taken.0 => Err(Issue::new("taken")),
        _ => Ok(()),
    }
}

fn own_config() -> Config {
    Config::new()
        .decoder(Decoder::new().strict())
        .error_body(|rejection| ("text/plain", rejection.report().to_string()))
}

/// The same handlers for either framework.
macro_rules! handlers {
    ($framework:ident) => {
        use super::*;
        use validate_core::$framework::{Form, Json, Path, Query};

        pub async fn json(Json(user): Json<User>) -> Json<User> {
            Json(user)
        }
        pub async fn form(Form(user): Form<User>) -> Json<User> {
            Json(user)
        }
        pub async fn query(Query(user): Query<User>) -> Json<User> {
            Json(user)
        }
        pub async fn named(Path(user): Path<User>) -> Json<User> {
            Json(user)
        }
        pub async fn tuple(Path(pair): Path<(String, u8)>) -> Json<(String, u8)> {
            Json(pair)
        }
        pub async fn single(Path(id): Path<u8>) -> Result<Json<u8>, Report> {
            validate_core::rules::max(&id, 5)?;
            Ok(Json(id))
        }
    };
}

mod with_axum {
    handlers!(axum);

    pub fn serve(listener: TcpListener) {
        use axum::routing::{get, post};
        #[derive(Clone)]
        struct State(Taken);
        impl axum::extract::FromRef<State> for Taken {
            fn from_ref(state: &State) -> Self {
                state.0.clone()
            }
        }
        let app = axum::Router::new()
            .route("/json", post(json))
            .route("/own", post(json).layer(axum::Extension(own_config())))
            .route("/form", post(form))
            .route("/query", get(query))
            .route("/named/{age}/{name}", get(named))
            .route("/tuple/{a}/{b}", get(tuple))
            .route("/single/{id}", get(single))
            .layer(axum::extract::DefaultBodyLimit::max(LIMIT))
            .with_state(State(Taken("ada")));
        run(app, listener);
    }

    pub fn run(app: axum::Router, listener: TcpListener) {
        listener.set_nonblocking(true).unwrap();
        tokio::runtime::Runtime::new()
            .unwrap()
            .block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener).unwrap(), app).await.unwrap() });
    }
}

mod with_actix {
    handlers!(actix);

    pub fn serve(listener: TcpListener) {
        use actix_web::web::{self, get, post};
        let app = || {
            actix_web::App::new()
                .app_data(web::Data::new(Taken("ada")))
                .app_data(web::JsonConfig::default().limit(LIMIT))
                .app_data(web::FormConfig::default().limit(LIMIT))
                .route("/json", post().to(json))
                .service(web::resource("/own").app_data(own_config()).route(post().to(json)))
                .route("/form", post().to(form))
                .route("/query", get().to(query))
                .route("/named/{age}/{name}", get().to(named))
                .route("/tuple/{a}/{b}", get().to(tuple))
                .route("/single/{id}", get().to(single))
        };
        actix_web::rt::System::new().block_on(async {
            actix_web::HttpServer::new(app).workers(1).disable_signals().listen(listener).unwrap().run().await.unwrap()
        });
    }
}

fn start(serve: fn(TcpListener)) -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || serve(listener));
    address
}

#[derive(Debug, PartialEq)]
struct Answer {
    status: u16,
    /// `content-type`, `content-language` and `vary`.
    headers: [String; 3],
    body: String,
}

fn send(server: SocketAddr, line: &str, headers: &str, body: &[u8]) -> Answer {
    let mut stream = TcpStream::connect(server).unwrap();
    stream.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
    let length =
        if headers.contains("chunked") { String::new() } else { format!("content-length: {}\r\n", body.len()) };
    let head = format!("{line} HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\n{headers}{length}\r\n");
    stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
    let mut reader = BufReader::new(stream);
    let mut head = String::new();
    while !head.ends_with("\r\n\r\n") {
        assert_ne!(reader.read_line(&mut head).unwrap(), 0, "the answer breaks off: {head}");
    }
    let header = |name: &str| {
        head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")).unwrap_or_default().to_owned()
    };
    // A server that leaves a request unread may reset the connection after its answer, or keep it open.
    let mut body = String::new();
    reader.take(header("content-length").parse().unwrap_or(u64::MAX)).read_to_string(&mut body).unwrap();
    Answer {
        status: head[9..12].parse().unwrap(),
        headers: ["content-type", "content-language", "vary"].map(header),
        body,
    }
}

/// A problem's issues as pointers and codes; any other body as it is.
fn summary(answer: &Answer) -> String {
    if answer.headers[0] != "application/problem+json" {
        return answer.body.clone();
    }
    let problem: Value = serde_json::from_str(&answer.body).unwrap();
    assert_eq!(
        (&problem["status"], &problem["type"], &problem["truncated"]),
        (&json!(answer.status), &json!("about:blank"), &json!(false))
    );
    crate::codes::<()>(Err(serde_json::from_value(problem).unwrap())).join(",")
}

#[test]
fn both_frameworks_answer_alike() {
    const JSON: &str = "content-type: application/json\r\n";
    const FORM: &str = "content-type: application/x-www-form-urlencoded\r\n";
    const GRACE: &str = r#"{"name":"grace","age":null}"#;
    let servers = [start(with_axum::serve), start(with_actix::serve)];
    let ask = |line: &str, headers: &str, body: &[u8]| {
        let [axum, actix] = servers.map(|server| send(server, line, headers, body));
        assert_eq!(axum, actix, "{line} {headers}");
        axum
    };
    let (large, deep) = (" ".repeat(LIMIT + 1), "[".repeat(LIMIT));
    let (chunked, chunks) =
        (format!("{JSON}transfer-encoding: chunked\r\n"), format!("{:x}\r\n{large}\r\n0\r\n\r\n", large.len()));
    let table: &[(&str, &str, &[u8], u16, &str)] = &[
        ("POST /json", JSON, br#"{"name": " grace "}"#, 200, GRACE),
        ("POST /json", "content-type: application/vnd.api+json; charset=utf-8\r\n", GRACE.as_bytes(), 200, GRACE),
        ("POST /json", JSON, br#"{"name": "ada", "age": 300}"#, 422, "/name taken,/age too_large"),
        ("POST /json", JSON, br#"{"name": "down", "age": 300}"#, 500, ""),
        ("POST /json", JSON, b"{\"name\":", 400, " syntax"),
        ("POST /json", JSON, b"", 400, " syntax"),
        ("POST /json", JSON, b"\"\xff\"", 400, " encoding"),
        ("POST /json", JSON, deep.as_bytes(), 400, " too_deep"),
        ("POST /json", JSON, large.as_bytes(), 413, " input_too_large"),
        ("POST /json", &chunked, chunks.as_bytes(), 413, " input_too_large"),
        ("POST /json", "content-type: text/plain\r\n", b"{}", 415, " content_type"),
        ("POST /json", "", b"{}", 415, " content_type"),
        ("POST /own", JSON, br#"{"name": "grace", "x": 1}"#, 422, "x: is not a known field"),
        ("POST /form", FORM, b"name=grace&age=", 200, GRACE),
        (
            "POST /form",
            "content-type: application/x-www-form-urlencoded; charset=iso-8859-1\r\n",
            b"name=j%F6rg",
            200,
            r#"{"name":"jörg","age":null}"#,
        ),
        ("POST /form", "content-type: application/x-www-form-urlencoded; charset=x\r\n", b"", 415, " content_type"),
        ("POST /form", FORM, b"", 422, "/name missing"),
        ("POST /form", FORM, large.as_bytes(), 413, " input_too_large"),
        ("POST /form", JSON, b"{}", 415, " content_type"),
        ("GET /query?name=grace", "", b"", 200, GRACE),
        ("GET /query?name=a&age=x", "", b"", 422, "/name too_short,/age invalid_type"),
        ("GET /named/x/ada", "", b"", 422, "/name taken,/age invalid_type"),
        ("GET /tuple/a%2F%2541+%C3%A4/1", "", b"", 200, r#"["a/%41+ä",1]"#),
        ("GET /tuple/a/x", "", b"", 422, "/b invalid_type"),
        ("GET /tuple/%FF/1", "", b"", 400, " encoding"),
        ("GET /single/300", "", b"", 422, "/id too_large"),
        ("GET /single/6", "", b"", 422, " too_large"),
    ];
    for (line, headers, body, status, expected) in table {
        let answer = ask(line, headers, body);
        assert_eq!((answer.status, &*summary(&answer)), (*status, *expected), "{line} {headers}");
        assert!(!answer.body.contains("db.internal"));
    }
    for (accepted, language, message) in
        [("fr;q=0.5, de-DE", "de", "ist erforderlich"), (";;ä,q=,*;q=x", "en", "is required")]
    {
        let answer = ask("POST /json", &format!("{JSON}accept-language: {accepted}\r\n"), b"{}");
        assert_eq!(answer.headers, ["application/problem+json", language, "accept-language"]);
        assert!(answer.body.contains(message), "{}", answer.body);
    }
}

/// Our extractors and a framework's own under `/ours` and `/theirs`, with the same types.
mod beside {
    use super::*;

    #[derive(Debug, Deserialize, Validate)]
    pub struct Search {
        #[serde(rename = "page[size]")]
        size: Option<u8>,
        text: Option<String>,
    }

    /// Routes that answer with what was extracted, for one set of extractors.
    macro_rules! routes {
        ($app:expr, $base:literal, $post:path, $($from:ident)::+) => {{
            use $($from)::+::{Form, Json, Path, Query};
            use std::collections::BTreeMap;
            $app.route(concat!($base, "/json"), $post(async |it: Json<Search>| format!("{:?}", *it)))
                .route(concat!($base, "/form"), $post(async |it: Form<Search>| format!("{:?}", *it)))
                .route(concat!($base, "/query"), $post(async |it: Query<Search>| format!("{:?}", *it)))
                .route(concat!($base, "/map"), $post(async |it: Query<BTreeMap<String, String>>| format!("{:?}", *it)))
                .route(concat!($base, "/pairs"), $post(async |it: Query<Vec<(String, String)>>| format!("{:?}", *it)))
                .route(concat!($base, "/one/{a}"), $post(async |it: Path<String>| format!("{:?}", *it)))
                .route(concat!($base, "/two/{a}/{b}"), $post(async |it: Path<(String, u8)>| format!("{:?}", *it)))
                .route(concat!($base, "/first/{a}/{b}"), $post(async |it: Path<(String,)>| format!("{:?}", *it)))
                .route(concat!($base, "/list/{a}/{b}"), $post(async |it: Path<Vec<String>>| format!("{:?}", *it)))
                .route(concat!($base, "/named/{a}/{b}"), $post(async |it: Path<Vec<(String, String)>>| format!("{:?}", *it)))
                .route(concat!($base, "/maybe/{a}"), $post(async |it: Option<Path<u8>>| format!("{:?}", it.map(|it| *it))))
                .route(concat!($base, "/maybe"), $post(async |it: Option<Path<u8>>| format!("{:?}", it.map(|it| *it))))
        }};
    }

    pub fn axum(listener: TcpListener) {
        let app = routes!(axum::Router::new(), "/ours", axum::routing::post, validate_core::axum);
        let app = routes!(app, "/theirs", axum::routing::post, axum::extract);
        listener.set_nonblocking(true).unwrap();
        let serve = async { axum::serve(tokio::net::TcpListener::from_std(listener).unwrap(), app).await.unwrap() };
        tokio::runtime::Runtime::new().unwrap().block_on(serve);
    }

    pub fn actix(listener: TcpListener) {
        let app = || {
            let app = routes!(actix_web::App::new(), "/ours", actix_web::web::to, validate_core::actix);
            routes!(app, "/theirs", actix_web::web::to, actix_web::web)
        };
        actix_web::rt::System::new().block_on(async {
            actix_web::HttpServer::new(app).workers(1).disable_signals().listen(listener).unwrap().run().await.unwrap()
        });
    }
}

#[test]
fn what_a_frameworks_own_extractor_accepts_ours_reads_alike() {
    let pairs =
        ["", "page%5Bsize%5D=5", "text=a+b%2B&page[size]=0", "text=", "a[b]=1&a=2", "text=%C3%A9&&x", "page[size]=300"];
    let mut requests = Vec::new();
    for pairs in pairs {
        requests.extend(["query", "map", "pairs"].map(|route| (format!("{route}?{pairs}"), "", "")));
        requests.push(("form".into(), "content-type: application/x-www-form-urlencoded\r\n", pairs));
    }
    for body in ["{}", r#"{"page[size]": 1, "x": 2}"#, "[1, null]", r#"{"text": 1}"#] {
        requests.push(("json".into(), "content-type: application/json; charset=utf-8\r\n", body));
    }
    let paths = "one/a%2Fb%20c+%25 two/a/5 two/a/x first/a/b list/a/b named/x/y maybe/5 maybe";
    requests.extend(paths.split(' ').map(|path| (path.into(), "", "")));
    for server in [start(beside::axum), start(beside::actix)] {
        let mut accepted = 0;
        for (path, headers, body) in &requests {
            let [ours, theirs] =
                ["ours", "theirs"].map(|side| send(server, &format!("POST /{side}/{path}"), headers, body.as_bytes()));
            if theirs.status == 200 {
                assert_eq!(ours, theirs, "{path} {body}");
                accepted += 1;
            }
        }
        assert!(accepted > 30, "{accepted}");
    }
}

#[test]
fn axums_form_reads_a_query_whatever_the_content_type_says() {
    fn serve(listener: TcpListener) {
        use axum::routing::get;
        let ours = get(async |it: validate_core::axum::Form<beside::Search>| format!("{:?}", *it));
        let theirs = get(async |it: axum::Form<beside::Search>| format!("{:?}", *it));
        with_axum::run(axum::Router::new().route("/ours", ours).route("/theirs", theirs), listener);
    }
    let server = start(serve);
    for kind in ["application/x-www-form-urlencoded; charset=iso-8859-1", "text/plain; charset=unknown"] {
        for side in ["ours", "theirs"] {
            let answer = send(server, &format!("GET /{side}?text=j%C3%B6"), &format!("content-type: {kind}\r\n"), b"");
            assert_eq!(answer.body, r#"Search { size: None, text: Some("jö") }"#, "{side} {kind}");
        }
    }
}

#[test]
fn in_actix_web_a_result_keeps_the_rejection_that_an_option_drops() {
    fn serve(listener: TcpListener) {
        use actix_web::web::to;
        use validate_core::actix::{Json, Rejection};
        let app = || {
            let option = to(async |it: Option<Json<User>>| format!("{:?}", it.map(|user| user.0.name)));
            let result = to(async |it: Result<Json<User>, Rejection>| it);
            actix_web::App::new().app_data(Taken("ada")).route("/option", option).route("/result", result)
        };
        let server =
            async { actix_web::HttpServer::new(app).workers(1).disable_signals().listen(listener)?.run().await };
        actix_web::rt::System::new().block_on(server).unwrap();
    }
    let server = start(serve);
    let answers = ["POST /option", "POST /result"]
        .map(|line| send(server, line, "content-type: application/json\r\n", br#"{"name": "a"}"#))
        .map(|answer| format!("{} {}", answer.status, summary(&answer)));
    assert_eq!(answers, ["200 None", "422 /name too_short"]);
}

#[test]
fn a_translated_report_names_its_language() {
    use axum::response::IntoResponse;
    let report = validate_core::from_json::<u8>("300").unwrap_err();
    let headers = |report: validate_core::Report| {
        let response = report.into_response();
        ["content-language", "vary"].map(|name| response.headers().get(name).map(|it| it.to_str().unwrap().to_owned()))
    };
    assert_eq!(headers(report.clone()), [Some("en".into()), None]);
    // A locale that no catalog has gives English, and is not written into the header.
    for (locale, language) in [("de-CH", "de"), ("pt-PT", "pt-PT"), ("tlh", "en"), ("a\r\nb: c", "en")] {
        let translated = validate_core::Catalog::new().localize(&report, locale);
        assert_eq!(headers(translated), [Some(language.into()), Some("accept-language".into())], "{locale}");
    }
}
