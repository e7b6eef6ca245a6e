//! Valid queries, forms and paths, with our rules, beside the usual readers without any.

use axum::body::Body;
use axum::extract::Request;
use axum::routing::{get, post};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::hint::black_box;
use std::task::{Context, Poll, Waker};
use std::time::Instant;
use tower_service::Service;
use validate_core::{Decoder, Validate, axum as ours, from_query};

#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Page {
    #[validate(min = 1)]
    page: u32,
    #[validate(min = 1, max = 100)]
    per_page: Option<u32>,
}

#[derive(Debug, Deserialize, PartialEq, Validate)]
#[serde(rename_all = "lowercase")]
enum Order {
    Asc,
    Desc,
}

#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Search {
    #[validate(min = 1, max = 200)]
    q: String,
    sort: Option<String>,
    order: Option<Order>,
    #[validate(min = 0)]
    max_price: Option<f64>,
    #[serde(default)]
    in_stock: bool,
    #[validate(max = 1000)]
    limit: Option<u16>,
}

#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Authorize {
    #[validate(one_of = ["code", "token"])]
    response_type: String,
    #[validate(min = 8, max = 64)]
    client_id: String,
    #[validate(starts_with = "https://")]
    redirect_uri: String,
    scope: String,
    #[validate(min = 8)]
    state: String,
}

#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Contact {
    #[validate(min = 1, max = 80)]
    name: String,
    #[validate(email)]
    email: String,
    #[validate(min = 18)]
    age: u8,
    #[validate(len = 2)]
    country: String,
    #[validate(max = 2000)]
    message: String,
    newsletter: bool,
}

#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Tagged {
    #[validate(max = 50, each(min = 1))]
    #[serde(default)]
    tags: Vec<String>,
    #[serde(default)]
    ids: Vec<u64>,
    page: Option<u32>,
}

#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Row {
    #[validate(min = 1)]
    sku: String,
    #[validate(min = 1)]
    count: u32,
}

#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Nested {
    paging: Option<Page>,
    #[serde(default)]
    filter: BTreeMap<String, String>,
    #[serde(default)]
    rows: Vec<Row>,
}

#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Post {
    #[validate(min = 1)]
    user: String,
    #[validate(min = 1)]
    id: u64,
}

const SEARCH: &str = "q=running+shoes&sort=price&order=desc&max_price=129.99&in_stock=true&limit=48";
const CONTACT: &str = "name=Zo%C3%AB+O%27Neil&email=zoe%40example.com&age=34&country=IE\
    &message=Hello%2C+my+order+has+not+come+yet.+Could+you+tell+me+where+it+is%3F+Thanks+a+lot%21&newsletter=true";

/// Each side's least time for one call, in nanoseconds. The sides take turns for a second.
fn best_times<const N: usize>(mut sides: [&mut dyn FnMut(); N]) -> [f64; N] {
    const CALLS: u32 = 200;
    let (mut best, start) = ([f64::MAX; N], Instant::now());
    while start.elapsed().as_secs() < 1 {
        for (side, best) in sides.iter_mut().zip(&mut best) {
            let start = Instant::now();
            (0..CALLS).for_each(|_| side());
            *best = best.min(start.elapsed().as_secs_f64() * 1e9 / f64::from(CALLS));
        }
    }
    best
}

fn race<T: Debug + DeserializeOwned + PartialEq + Validate>(title: &str, text: &str, peer: fn(&str) -> T) {
    let submission = |text: &str| Decoder::new().submission::<T>(text).unwrap();
    assert_eq!(from_query::<T>(text).unwrap(), peer(text));
    assert_eq!(submission(text), peer(text));
    let [peer, query, form] = best_times([
        &mut || drop(black_box(peer(black_box(text)))),
        &mut || drop(black_box(from_query::<T>(black_box(text)).unwrap())),
        &mut || drop(black_box(submission(black_box(text)))),
    ]);
    println!("| {title}, {} bytes | {peer:.0} ns | {:.2} | {:.2} |", text.len(), query / peer, form / peer);
}

fn urlencoded<T: DeserializeOwned>(text: &str) -> T {
    serde_urlencoded::from_str(text).unwrap()
}

fn html_form<T: DeserializeOwned>(text: &str) -> T {
    serde_html_form::from_str(text).unwrap()
}

fn qs<T: DeserializeOwned>(text: &str) -> T {
    serde_qs::from_str(text).unwrap()
}

/// Sends a request with a browser's usual headers to each side's route, which is the first part of its path.
fn race_routes(router: &mut axum::Router, title: &str, rest: &str, body: Option<&'static str>) {
    let side = |name: &str| {
        let (mut router, uri) = (router.clone(), axum::http::Uri::try_from(format!("/{name}/{rest}")).unwrap());
        move || {
            let request = if body.is_some() { Request::post(uri.clone()) } else { Request::get(uri.clone()) };
            let request = request.header("accept-language", "en-GB,en;q=0.9");
            let request = request.header("content-type", "application/x-www-form-urlencoded");
            let call = std::pin::pin!(router.call(request.body(Body::from(body.unwrap_or_default())).unwrap()));
            let Poll::Ready(Ok(response)) = call.poll(&mut Context::from_waker(Waker::noop())) else { unreachable!() };
            assert_eq!(response.status(), 200);
        }
    };
    let [peer, ours] = best_times([&mut side("axum"), &mut side("ours")]);
    println!("| {title} | {peer:.0} ns | {:.2} |", ours / peer);
}

fn main() {
    println!("| input | serde_urlencoded | `from_query` | `submission` |");
    race::<Page>("a page", "page=2&per_page=50", urlencoded);
    race::<Page>("a page among others' names", "utm_source=newsletter&page=3&fbclid=IwAR2xq8Zk1mP0", urlencoded);
    race::<Search>("one word", "q=kettle", urlencoded);
    race::<Search>("a search", SEARCH, urlencoded);
    race::<Authorize>(
        "a sign-in",
        "response_type=code&client_id=0f3a9c71d2b44e6a&redirect_uri=https%3A%2F%2Fshop.example.com%2Fcallback\
         &scope=openid%20profile%20email&state=Xk29fLq07sPz",
        urlencoded,
    );
    race::<Contact>("a contact form", CONTACT, urlencoded);
    race::<Search>(
        "a search from an advert",
        "q=waterproof+hiking+boots+men%27s+size+44&sort=relevance&order=asc&max_price=180&in_stock=true&limit=24\
         &utm_source=google&utm_medium=cpc&utm_campaign=autumn_sale_2026&gclid=Cj0KCQjwq86wBhDiARIsAJhuphmT7xkW2bQ9e",
        urlencoded,
    );

    println!("\n| input | serde_html_form | `from_query` | `submission` |");
    race::<Tagged>("three tags", "tags=rust&tags=web&tags=forms&page=2", html_form);
    race::<Tagged>("two lists in turn", "tags=a&ids=17&tags=b&ids=4&page=1&tags=c&ids=923", html_form);
    race::<Tagged>("40 numbers", &Vec::from_iter((0..40).map(|at| format!("ids={}", at * 7919))).join("&"), html_form);

    println!("\n| input | serde_qs | `from_query` | `submission` |");
    race::<Nested>("a struct and a map", "paging[page]=2&paging[per_page]=50&filter[state]=open&filter[by]=ada", qs);
    race::<Tagged>("lists with brackets", "tags[]=rust&tags[]=web&ids[0]=5&ids[1]=8", qs);
    let rows = (0..20).map(|at| format!("rows[{at}][sku]=AB-{at}00&rows[{at}][count]={}", at + 1));
    race::<Nested>("20 rows", &Vec::from_iter(rows).join("&"), qs);

    let mut router = axum::Router::new()
        .route("/axum/page", get(async |it: axum::extract::Query<Page>| _ = black_box(it)))
        .route("/ours/page", get(async |it: ours::Query<Page>| _ = black_box(it)))
        .route("/axum/search", get(async |it: axum::extract::Query<Search>| _ = black_box(it)))
        .route("/ours/search", get(async |it: ours::Query<Search>| _ = black_box(it)))
        .route("/axum/contact", post(async |it: axum::extract::Form<Contact>| _ = black_box(it)))
        .route("/ours/contact", post(async |it: ours::Form<Contact>| _ = black_box(it)))
        .route("/axum/users/{id}", get(async |it: axum::extract::Path<u64>| _ = black_box(it)))
        .route("/ours/users/{id}", get(async |it: ours::Path<u64>| _ = black_box(it)))
        .route("/axum/pair/{user}/{id}", get(async |it: axum::extract::Path<(String, u64)>| _ = black_box(it)))
        .route("/ours/pair/{user}/{id}", get(async |it: ours::Path<(String, u64)>| _ = black_box(it)))
        .route("/axum/posts/{user}/{id}", get(async |it: axum::extract::Path<Post>| _ = black_box(it)))
        .route("/ours/posts/{user}/{id}", get(async |it: ours::Path<Post>| _ = black_box(it)))
        .with_state(());
    println!("\n| through the router | axum's own | ours |");
    race_routes(&mut router, "`Query`, a page", "page?page=2&per_page=50", None);
    race_routes(&mut router, "`Query`, a search", &format!("search?{SEARCH}"), None);
    race_routes(&mut router, "`Form`", "contact", Some(CONTACT));
    race_routes(&mut router, "`Path`, a number", "users/4217", None);
    race_routes(&mut router, "`Path`, a tuple", "pair/ada/4217", None);
    race_routes(&mut router, "`Path`, a struct", "posts/ada/4217", None);
}
