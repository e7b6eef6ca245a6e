//! What is allocated: nothing for a valid value, and little for hostile input on a small stack.

#![allow(dead_code, reason = "most fields exist only to be checked")]

use serde::Deserialize;
use serde_json::{Value, json};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::Read;
use std::rc::Rc;
use validate_core::{Decoder, Report, Schema, Validate, from_json, from_query, from_toml, from_yaml};

#[derive(Clone, Copy, Default)]
struct Usage {
    calls: usize,
    /// All bytes ever asked for, which stands for the work done.
    total: usize,
    live: isize,
    peak: isize,
}

thread_local!(static USAGE: Cell<Usage> = const { Cell::new(Usage { calls: 0, total: 0, live: 0, peak: 0 }) });

struct Counting;

// SAFETY: each call is handed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Usage { calls, total, live, peak } = USAGE.get();
        let live = live + layout.size() as isize;
        USAGE.set(Usage { calls: calls + 1, total: total + layout.size(), live, peak: peak.max(live) });
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        USAGE.set(Usage { live: USAGE.get().live - layout.size() as isize, ..USAGE.get() });
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn measured<R>(work: impl FnOnce() -> R) -> (R, Usage) {
    USAGE.take();
    (work(), USAGE.get())
}

/// The last issue's code, or `truncated`, from work done on a 2 MiB stack and within 1 GiB.
fn outcome<T>(work: impl FnOnce() -> Result<T, Report> + Send) -> String {
    let run = || {
        let (report, usage) = measured(|| work().err());
        assert!(usage.peak < 1 << 30, "{} bytes", usage.peak);
        report.map_or("ok".into(), |report| {
            if report.is_truncated() { "truncated" } else { report.iter().last().unwrap().code() }.into()
        })
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, run).unwrap().join().unwrap()
    })
}

#[derive(Deserialize, Validate)]
struct Account {
    #[validate(trim, min = 3, max = 20, pattern = "^[a-z0-9_]+$", none_of = ["root"], starts_with = "a", message = "bad {min}")]
    name: String,
    #[validate(any(email, uuid), not(ascii, max = 1))]
    contact: Option<String>,
    #[validate(multiple_of = 0.01, one_of = [19.99, 5])]
    price: f64,
    #[validate(min = 'a')]
    grade: char,
    #[validate(unique, each(date_time))]
    seen: Vec<String>,
    #[validate(each(min = 1))]
    tags: HashSet<String>,
    #[validate(keys(hostname))]
    friends: HashMap<String, Account>,
}

fn account() -> Value {
    json!({"name": "ada", "contact": "ada@example.com", "price": 19.99, "grade": "a", "seen": ["2024-01-01T00:00:00Z"], "tags": ["a"], "friends": {}})
}

#[test]
fn a_valid_value_allocates_nothing() {
    let mut document = account();
    document["friends"]["a.example"] = account();
    let mut account: Account = serde_json::from_value(document.clone()).unwrap();
    let (passed, usage) =
        measured(|| account.is_valid() && account.validate().is_ok() && account.validate_first().is_ok());
    assert_eq!((passed, usage.calls), (true, 0));
    assert_eq!(measured(|| account.sanitize()).1.calls, 0);

    let text = document.to_string();
    from_json::<Account>(&text).unwrap();
    assert_eq!(
        measured(|| from_json::<Account>(&text).is_ok()).1.calls,
        measured(|| serde_json::from_str::<Account>(&text).is_ok()).1.calls
    );
}

#[test]
fn rules_inside_a_value_and_from_a_newtype_allocate_nothing() {
    fn is_short(text: &str) -> bool {
        text.len() < 9
    }
    #[derive(Validate)]
    #[validate(trim, min = 1, custom = is_short)]
    struct Slug(String);
    struct Row {
        id: usize,
        name: String,
        file: std::path::PathBuf,
    }
    #[derive(Validate)]
    struct Rows(
        #[validate(unique(by = id), count(matching(field(id, eq = 0)), max = 1))]
        #[validate(each(field(name, rules = Slug), field(file, ends_with = ".pem")))]
        Vec<Row>,
    );
    let rows = |count| Rows((0..count).map(|id| Row { id, name: "a".into(), file: "a.pem".into() }).collect());
    let usage = |mut rows: Rows| {
        let (passed, usage) = measured(|| {
            rows.sanitize();
            rows.is_valid() && rows.validate().is_ok()
        });
        assert!(passed);
        usage
    };
    assert_eq!(usage(rows(64)).calls, 0);
    // A long list takes room in step with its length.
    assert!(usage(rows(40_000)).total < 20 * usage(rows(4_000)).total);
}

#[test]
fn rules_that_read_other_fields_allocate_nothing() {
    #[derive(Validate)]
    struct Order {
        #[validate(min = 1, message = "needs a pack")]
        packs: u32,
        least: Option<u32>,
        #[validate(code = "bad_size")]
        #[validate(when(self.least.is_some(), min = self.least), max = 1000 / self.packs)]
        size: u32,
        depots: HashMap<String, u8>,
        #[validate(one_of = self.depots)]
        depot: String,
    }
    let order = Order { packs: 2, least: Some(1), size: 5, depots: [("a".into(), 1)].into(), depot: "a".into() };
    let (passed, usage) = measured(|| order.is_valid() && order.validate().is_ok());
    assert_eq!((passed, usage.calls), (true, 0));
}

#[test]
fn valid_codes_and_dates_allocate_nothing() {
    #[derive(Validate)]
    struct Codes(
        #[validate(hex, base64, base64url, alphanumeric)] &'static str,
        #[validate(each(any(ulid, mac, cidr, host_port, uuid(version = 4))))] [&'static str; 2],
        #[validate(each(any(country, currency, time_zone, iban)))] [&'static str; 4],
        #[validate(date_time, past)] &'static str,
        #[validate(past, min = std::time::UNIX_EPOCH)] std::time::SystemTime,
    );
    let codes = Codes(
        "00ff",
        ["db:5432", "919108f7-52d1-4320-9bac-f847db4148a8"],
        ["CH", "CHF", "Europe/Zurich", "NO9386011117947"],
        "2000-01-01T00:00:00.5+01:00",
        std::time::UNIX_EPOCH,
    );
    let (passed, usage) = measured(|| codes.validate().is_ok());
    assert_eq!((passed, usage.calls), (true, 0));
}

#[test]
fn a_cycle_of_wide_structs_ends_within_the_stack() {
    macro_rules! wide {
        ($($field:ident)*) => {
            #[derive(Default, Validate)]
            struct Wide {
                $(#[validate(trim, max = 9, any(ascii, uuid))] $field: Option<String>,)*
                next: RefCell<Option<Rc<Wide>>>,
            }
        };
    }
    wide!(a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 d0 d1 d2 d3 d4 d5 d6 d7 d8 d9
e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 f0 f1 f2 f3 f4 f5 f6 f7 f8 f9 g0 g1 g2 g3 g4 g5 g6 g7 g8 g9 h0 h1 h2 h3 h4 h5 h6 h7 h8 h9);
    let cycle = || {
        let node = Rc::new(Wide::default());
        node.next.replace(Some(node.clone()));
        node.validate()
    };
    assert_eq!(outcome(cycle), "too_deep");
}

#[test]
fn a_cycle_through_a_types_own_rule_ends() {
    #[derive(Validate)]
    #[validate(custom = again)]
    struct Endless {}
    fn again(value: &Endless, check: &validate_core::Check<'_>) {
        value.check(check);
    }
    assert_eq!(outcome(|| Endless {}.validate()), "too_deep");
}

#[test]
fn is_valid_allocates_nothing_for_an_invalid_value_either() {
    let faults = json!([{"name": "root"}, {"name": "bob"}, {"name": "A--"}, {"contact": ""}, {"price": 1}, {"grade": "A"}, {"seen": ["", ""]}, {"tags": [""]}, {"friends": {"": account()}}]);
    for fault in faults.as_array().unwrap() {
        let mut document = account();
        document.as_object_mut().unwrap().extend(fault.as_object().unwrap().clone());
        let account: Account = serde_json::from_value(document).unwrap();
        let (passed, usage) = measured(|| account.is_valid());
        assert_eq!((passed, usage.calls), (false, 0), "{fault}");
    }
}

#[derive(Deserialize, Validate)]
struct Chain {
    #[validate(min = 1)]
    n: Option<u8>,
    #[serde(default)]
    load: Vec<String>,
    next: Option<Box<Chain>>,
}

#[derive(Deserialize, Validate)]
#[serde(untagged)]
enum Either {
    A { next: Box<Either>, a: u8 },
    B { next: Box<Either>, z: u8 },
    End(u8),
}

#[derive(Deserialize, Validate)]
#[serde(tag = "t")]
enum Tagged<T> {
    Link {
        #[serde(flatten)]
        inner: Link<T>,
    },
}

#[derive(Deserialize, Validate)]
struct Link<T> {
    n: Option<T>,
    next: Option<Box<Tagged<T>>>,
}

fn nested(open: &str, core: &str, close: &str, levels: usize) -> String {
    open.repeat(levels) + core + &close.repeat(levels)
}

#[test]
fn deep_input_is_refused_in_every_format() {
    assert_eq!(outcome(|| from_json::<Value>("[".repeat(100_000))), "too_deep");
    assert_eq!(outcome(|| from_json::<Chain>("{\"next\":".repeat(100_000))), "too_deep");
    assert_eq!(outcome(|| from_yaml::<Value>("[".repeat(100_000))), "too_deep");
    assert_eq!(outcome(|| from_yaml::<Value>("- ".repeat(100_000))), "too_deep");
    assert_eq!(outcome(|| from_toml::<Value>(format!("a = {}", "[".repeat(100_000)))), "too_deep");
    assert_eq!(outcome(|| from_toml::<Value>(format!("{}a = 1", "a.".repeat(100_000)))), "too_deep");
    let dotted = format!("{}a = {{", "a.".repeat(78));
    assert_eq!(outcome(|| from_toml::<Value>(nested(&dotted, "a = 1", "}", 78))), "too_deep");
    assert_eq!(outcome(|| from_query::<Value>(format!("a{}=1", "[a]".repeat(100_000)))), "too_deep");
    assert_eq!(
        outcome(|| Decoder::new().env_from::<Value>("A", [("A_".to_owned() + &"A__".repeat(100_000), "")])),
        "too_deep"
    );
}

#[test]
fn input_at_the_limit_on_depth_fits_the_stack() {
    assert_eq!(outcome(|| from_json::<Chain>(nested("{\"next\":", r#"{"n": "x"}"#, "}", 127))), "invalid_type");
    assert_eq!(outcome(|| from_yaml::<Chain>(nested("{next: ", "{n: 0}", "}", 127))), "too_small");
    let tagged = |levels| nested(r#"{"t": "Link", "next":"#, r#"{"t": "Link", "n": "x"}"#, "}", levels);
    assert_eq!(outcome(move || from_json::<Tagged<u8>>(tagged(64))), "invalid_type");
    // Each level is several nodes here, which in a debug build can use up the walk's share of the stack.
    let deepest = outcome(move || from_json::<Tagged<u8>>(tagged(126)));
    assert!(["invalid_type", "too_complex"].contains(&deepest.as_str()), "{deepest}");
    assert_eq!(
        outcome(|| Decoder::new().strict().json::<Tagged<u8>>(nested(r#"{"t": "Link", "next":"#, "null", "}", 127))),
        "ok"
    );
}

#[test]
fn nested_untagged_enums_take_no_exponential_time() {
    assert_eq!(outcome(|| from_json::<Either>(nested("{\"next\":", "\"x\"", ", \"z\": 1}", 120))), "invalid_type");
    assert_eq!(outcome(|| from_json::<Either>(nested("{\"next\":", "1", ", \"z\": 1}", 120))), "too_complex");
    assert_eq!(outcome(|| from_json::<Either>(nested("{\"next\":", "1", ", \"a\": 1}", 120))), "ok");
    assert_eq!(outcome(|| from_json::<Either>(nested("{\"next\":", "1", ", \"z\": 1}", 8))), "ok");
}

#[test]
fn large_and_expanding_input() {
    assert_eq!(outcome(|| from_json::<Vec<u8>>(format!("[{}1]", "true,".repeat(1_000_000)))), "truncated");
    assert_eq!(outcome(|| from_query::<BTreeMap<String, Vec<u8>>>("a[999999999]=1")), "invalid_type");
    let long_key = format!("{{\"{}\": [{}1]}}", "k".repeat(1_500_000), "true,".repeat(1000));
    assert_eq!(outcome(|| from_json::<BTreeMap<String, Vec<u8>>>(&long_key)), "truncated");
    let laughs: String = (1..40).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1)).collect();
    assert_eq!(outcome(|| from_yaml::<Value>(format!("a0: &a0 x\n{laughs}"))), "input_too_large");
    assert_eq!(
        outcome(|| from_yaml::<Value>(format!("a: &a {}\nb: [{}]", "x".repeat(100_000), "*a,".repeat(100_000)))),
        "input_too_large"
    );

    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("large.json");
    std::fs::File::create(&path).unwrap().set_len(65 << 20).unwrap();
    let (result, usage) = measured(|| validate_core::from_file::<Value>(&path));
    assert_eq!((result.unwrap_err().iter().next().unwrap().code(), usage.total < 1 << 20), ("input_too_large", true));
}

#[test]
fn a_reference_cycle_ends() {
    #[derive(Default, Validate)]
    struct Node(Vec<Rc<RefCell<Node>>>);
    let cycle = || {
        let node = Rc::new(RefCell::new(Node::default()));
        node.borrow_mut().0 = vec![Rc::clone(&node), Rc::clone(&node)];
        validate_core::Valid::new(node)
    };
    assert_eq!(outcome(cycle), "too_deep");
}

#[test]
fn a_subtree_is_not_decoded_again_for_each_ancestor() {
    let load = json!(vec!["some text"; 20_000]);
    let work = |levels| {
        measured(|| {
            from_json::<Chain>(nested("{\"next\":", &format!(r#"{{"load": {load}, "n": "x"}}"#), "}", levels)).is_err()
        })
        .1
        .total
    };
    assert!(work(100) < work(1) * 3 / 2, "{} against {}", work(100), work(1));
}

#[test]
fn deep_names_take_little_more_memory_than_flat_ones() {
    let peaks = |level: &str| {
        let names = (0..1000).map(|at| format!("k{at}{}", level.repeat(120)));
        let query = String::from_iter(names.clone().map(|name| name + "=1&")) + "n=0";
        let variables = Vec::from_iter(names.map(|name| (name.replace("[a]", "__A"), "1")));
        let usages = [
            measured(|| drop(from_query::<Chain>(&query))),
            measured(|| drop(from_query::<Value>(&query))),
            measured(|| drop(Decoder::new().submission::<Chain>(&query))),
            measured(|| drop(Decoder::new().env_from::<Value>("", variables.clone()))),
        ];
        usages.map(|((), usage)| usage.peak)
    };
    for (deep, flat) in peaks("[a]").into_iter().zip(peaks("aaa")) {
        assert!(deep < 3 * flat, "{deep} against {flat} bytes");
    }
}

#[test]
fn a_flood_of_rows_takes_little_more_memory_than_its_pairs() {
    #[derive(Deserialize, Validate)]
    struct Row {
        #[validate(min = 1)]
        a: String,
    }
    #[derive(Deserialize, Validate)]
    struct Table {
        #[validate(max = 10)]
        rows: Vec<Row>,
    }
    let body = "rows[][a]&".repeat(200_000);
    let pairs = measured(|| serde_urlencoded::from_str::<Vec<(String, String)>>(&body).unwrap().len()).1;
    let (rows, form) = measured(|| {
        let page = json!(Decoder::new().submission::<Table>(&body).err().unwrap());
        page["fields"]["rows"]["rows"].as_array().unwrap().len()
    });
    assert_eq!(rows, 110);
    assert!(form.peak < 3 * pairs.peak, "{} against {} bytes", form.peak, pairs.peak);
}

#[test]
fn a_form_at_the_limit_on_depth_fits_the_stack() {
    let show = || {
        let name = format!("next{}[n]", "[next]".repeat(126));
        let form = Decoder::new().submission::<Chain>(format!("{name}=x")).err().unwrap();
        assert!(serde_json::to_string(&form).unwrap().contains("must be a whole number"));
        Report::from(form.field(&name).issues()[0].clone()).into_result()
    };
    assert_eq!(outcome(show), "invalid_type");
}

#[test]
fn json_lines_hold_one_line_at_a_time() {
    let input = "{\"n\": 1}\n{\"n\": 0}\n".repeat(10_000);
    let reader = std::io::repeat(b' ').take(4 << 20).chain(input.as_bytes());
    let (good, usage) =
        measured(|| Decoder::new().max_bytes(1024).json_lines::<Chain, _>(reader).filter(Result::is_ok).count());
    assert_eq!((good, usage.peak < 64 << 10), (9_999, true), "{} bytes", usage.peak);
}

#[test]
fn branching_schemas_end() {
    let doubling = |keyword: &str, last: Value| {
        let reference = |n: usize| json!({"$ref": format!("#/$defs/{n}")});
        let definitions: serde_json::Map<_, _> = (0..60)
            .map(|n| (n.to_string(), json!({keyword: [reference(n + 1), reference(n + 1)]})))
            .chain([("60".into(), last)])
            .collect();
        Schema::from_json_schema(&json!({"$ref": "#/$defs/0", "$defs": definitions})).unwrap()
    };
    assert_eq!(outcome(|| doubling("allOf", json!(true)).validate(&json!(1))), "ok");
    assert_eq!(outcome(|| doubling("oneOf", json!({"minimum": 0})).validate(&json!(1))), "too_complex");
    assert_eq!(outcome(|| doubling("anyOf", json!(false)).validate(&json!(1))), "too_complex");

    let branch = |key: &str| json!({"type": "object", "properties": {"next": {"$ref": "#"}}, "required": [key]});
    let recursive = Schema::from_json_schema(&json!({"anyOf": [branch("a"), branch("z"), {"type": "null"}]})).unwrap();
    let value = |core: &str| serde_json::from_str::<Value>(&nested("{\"next\":", core, ", \"z\": 1}", 120)).unwrap();
    assert_eq!(outcome(|| recursive.validate(&value("null"))), "ok");
    assert_eq!(outcome(|| recursive.validate(&value("1"))), "invalid_type");

    let deep = (0..1000).fold(json!(1), |inner, _| Value::Array(vec![inner]));
    assert_eq!(
        outcome(|| Schema::from_json_schema(&json!({"items": {"$ref": "#"}})).unwrap().validate(&deep)),
        "too_deep"
    );
    let chain: serde_json::Map<_, _> = (0..3000)
        .map(|n| (n.to_string(), json!({"not": {"$ref": format!("#/$defs/{}", n + 1)}})))
        .chain([("3000".into(), json!(true))])
        .collect();
    assert_eq!(
        outcome(|| Schema::from_json_schema(&json!({"$ref": "#/$defs/0", "$defs": chain}))
            .unwrap()
            .validate(&json!(1))),
        "too_complex"
    );
}

/// The macro counts the runs that core then parses. With too few, the general engine would allocate, as these patterns
/// are too large for a table.
#[test]
fn a_written_pattern_has_room_for_its_byte_check() {
    #[derive(Validate)]
    struct Codes {
        #[validate(pattern = "^a{1,300}$")]
        one: &'static str,
        #[validate(pattern = r"^\d+\.\w?\-[a-c\d]{2,300}$")]
        escapes: &'static str,
        #[validate(pattern = "^[A-Z]{3}-[0-9]{4,300}$")]
        fixed: &'static str,
        #[validate(pattern = "^abcdefghijk[l-z]{0,300}$")]
        twelve: &'static str,
    }

    let codes = Codes { one: "a", escapes: "12.x-a1", fixed: "ABC-1234", twelve: "abcdefghijkzz" };
    let (result, usage) = measured(|| codes.validate());
    assert_eq!((result, usage.calls), (Ok(()), 0));
}

#[test]
fn a_pattern_with_a_table_allocates_nothing_on_first_use() {
    #[derive(Validate)]
    struct Names {
        #[validate(pattern = r"(?i)\.(png|jpe?g)$")]
        file: &'static str,
        #[validate(pattern = r"^[^\s/]+$")]
        word: &'static str,
    }

    let (result, usage) = measured(|| Names { file: "größe.JPG", word: "größe" }.validate());
    assert_eq!((result, usage.calls), (Ok(()), 0));
}

#[test]
fn a_valid_query_or_form_allocates_only_what_its_value_holds() {
    #[derive(Debug, Deserialize, Validate)]
    struct Search {
        #[validate(min = 1)]
        q: String,
        page: u8,
        limit: Option<u16>,
        exact: bool,
    }
    let text = "q=caf%C3%A9+au+lait&page=2&limit=&exact=on&utm_source=mail";
    let query = || from_query::<Search>(text).unwrap();
    let form = || Decoder::new().submission::<Search>(text).unwrap();
    // The first calls describe the type.
    drop((query(), form()));
    assert_eq!([measured(query).1.calls, measured(form).1.calls], [1, 1]);
}
