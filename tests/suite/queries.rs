//! Query strings and forms as real clients write them.

use crate::unvalidated::Job;
use crate::{codes, text};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Decoder, Patch, Validate, from_query};

const FORMS: Decoder<'static> = Decoder::new().html_forms();

fn read<T: DeserializeOwned + Serialize + Validate>(decoder: Decoder<'static>, query: &str) -> Value {
    decoder.query::<T>(query).map_or_else(|report| report.to_string().into(), |value| json!(value))
}

fn plain<T: DeserializeOwned + Serialize + Validate>(query: &str) -> Value {
    read::<T>(Decoder::new(), query)
}

#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
#[validate(patch)]
struct Row {
    #[validate(min = 1)]
    name: String,
    id: Option<u8>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[validate(each(max = 9))]
    tags: Vec<u8>,
}

#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
#[validate(patch)]
struct Table {
    rows: Vec<Row>,
}

#[test]
fn a_blank_input_clears_a_field_of_a_patch() {
    #[derive(Clone, Deserialize, Serialize, Validate)]
    #[validate(patch)]
    struct Task {
        age: Option<u8>,
        due: Option<chrono::NaiveDate>,
        done: Option<bool>,
        size: u8,
        tags: Vec<String>,
        row: Row,
    }
    let stored =
        json!({"age": 1, "due": "2024-01-01", "done": true, "size": 2, "tags": ["a"], "row": {"name": "a", "id": 3}});
    let apply =
        |form| FORMS.query::<Patch<Task>>(form)?.apply(&Task::deserialize(&stored).unwrap()).map(|it| json!(it));
    let cleared =
        json!({"age": null, "due": null, "done": null, "size": 2, "tags": [], "row": {"name": "a", "id": null}});
    assert_eq!(apply("age=&due=&done=&tags=&row[id]="), Ok(cleared.clone()));
    assert_eq!(apply("age=&due=&done=&tags[]=&row.id="), Ok(cleared));
    assert_eq!(codes(apply("size=")), ["/size missing"]);
    assert_eq!(apply("tags=&tags=b").unwrap()["tags"], json!(["b"]));
    assert_eq!(apply(""), Ok(stored.clone()));
}

#[test]
fn an_empty_hidden_field_is_no_item_of_a_list() {
    assert_eq!(read::<Row>(FORMS, "name=a&tags="), json!({"name": "a", "id": null}));
    assert_eq!(read::<Row>(FORMS, "name=a&tags[]=&tags[]=1")["tags"], json!([1]));
    assert_eq!(read::<Row>(FORMS, "name=a&tags=&tags=1&tags=10"), "tags[2]: must be at most 9");
}

#[test]
fn a_name_alone_is_true() {
    #[derive(Deserialize, Serialize, Validate)]
    struct Flags {
        #[serde(default)]
        dry_run: bool,
        force: Option<bool>,
        note: Option<String>,
        page: Option<u8>,
        #[serde(flatten)]
        more: BTreeMap<String, bool>,
    }
    for decoder in [Decoder::new(), Decoder::new().strict(), FORMS] {
        let all = json!({"dry_run": true, "force": true, "note": "", "page": null, "x": true});
        assert_eq!(read::<Flags>(decoder, "?dry_run&force&note&page&x"), all);
        assert_eq!(
            read::<Flags>(decoder, "dry_run=&force="),
            json!({"dry_run": false, "force": null, "note": null, "page": null})
        );
    }
}

#[test]
fn a_row_without_a_number_ends_where_a_name_repeats() {
    let rows = json!({"rows": [{"name": "a", "id": 1, "tags": [1, 2]}, {"name": "b", "id": 2}]});
    assert_eq!(
        plain::<Table>("rows[][name]=a&rows[][tags][]=1&rows[][tags][]=2&rows[][id]=1&rows[][name]=b&rows[].id=2"),
        rows
    );

    #[derive(Deserialize, Serialize, Validate)]
    enum Edit {
        Add(u8),
        Move { from: u8, to: u8 },
    }
    let edits = plain::<BTreeMap<String, Vec<Edit>>>("e[][Add]=1&e[][Move][from]=2&e[][Move][to]=3&e[][Add]=4");
    assert_eq!(edits, json!({"e": [{"Add": 1}, {"Move": {"from": 2, "to": 3}}, {"Add": 4}]}));
    assert_eq!(plain::<Value>("a[][]=1&a[][]=2&b[]=1&b[][c]=2"), json!({"a": [["1"], ["2"]], "b": ["1", {"c": "2"}]}));
}

#[test]
fn a_reports_path_is_a_name() {
    #[derive(Deserialize, Serialize, Validate)]
    struct Order {
        row: Row,
        #[serde(rename = "row.id")]
        own: Option<u8>,
        labels: BTreeMap<String, String>,
        hosts: BTreeMap<String, Row>,
    }
    assert_eq!(
        plain::<Table>("rows[0].name=a&rows.1.name=b&rows[1].tags[0]=1")["rows"][1],
        json!({"name": "b", "id": null, "tags": [1]})
    );
    let order =
        r#"row.name=a&row.id=1&labels.a.b=c&labels["x]y"]=z&hosts["a.example"].name=b&hosts[b.example][name]=c"#;
    let expected = json!({
        "row": {"name": "a", "id": null}, "row.id": 1, "labels": {"a.b": "c", "x]y": "z"},
        "hosts": {"a.example": {"name": "b", "id": null}, "b.example": {"name": "c", "id": null}},
    });
    assert_eq!(plain::<Order>(order), expected);
    assert_eq!(plain::<BTreeMap<String, String>>("a.b=1&c[0].d=2"), json!({"a.b": "1", "c[0].d": "2"}));
    assert_eq!(plain::<Value>("a.b=1"), json!({"a.b": "1"}));
    assert_eq!(plain::<Row>("name=a&name.x=1")["name"], "a");
    let slip = Decoder::new().strict().query::<Table>("rows[0].name=a&rows[0].tag=1");
    assert_eq!(text(slip), r#"rows[0].tag: is not a known field; did you mean "tags"?"#);
}

#[test]
fn a_blank_item_is_none() {
    type Lists = BTreeMap<String, Vec<Option<u8>>>;
    assert_eq!(
        plain::<Lists>("n[]=&n[]=2&m=1&m=&k[1]=&k[0]=3"),
        json!({"n": [null, 2], "m": [1, null], "k": [3, null]})
    );
    assert_eq!(read::<Lists>(FORMS, "n[]=&n[]=2"), json!({"n": [null, 2]}));
    assert_eq!(plain::<BTreeMap<String, Option<u8>>>("a=&b=1"), json!({"a": null, "b": 1}));
    assert_eq!(codes(from_query::<BTreeMap<String, Vec<u8>>>("n[]=&n[]=2")), ["/n/0 invalid_type"]);
}

#[test]
fn a_forms_rows_may_have_gaps_and_keep_their_numbers() {
    let rows = json!({"rows": [{"name": "a", "id": null}, {"name": "b", "id": null, "tags": [1]}]});
    assert_eq!(read::<Table>(FORMS, "rows[10][name]=b&rows[10][tags][4]=1&rows[2][name]=a"), rows);
    let broken = "rows[0][name]=a&rows[2][name]=&rows[2][tags][5]=10&rows[7][name]=c&rows[7][tags]=11";
    let expected = ["/rows/2/name too_short", "/rows/2/tags/5 too_large", "/rows/7/tags/0 too_large"];
    assert_eq!(codes(FORMS.query::<Table>(broken)), expected);
    assert_eq!(codes(FORMS.query::<Patch<Table>>(broken)), expected);
    assert_eq!(codes(FORMS.query::<Table>("rows[3][id]=x")), ["/rows/3/name missing", "/rows/3/id invalid_type"]);
    assert_eq!(read::<BTreeMap<u8, u8>>(FORMS, "1=2&5=6"), json!({"1": 2, "5": 6}));
    assert_eq!(plain::<Table>("rows[1][name]=a"), "rows: must be numbered from 0, without gaps");
}

#[test]
fn many_deep_names_are_refused_unless_nothing_reads_them() {
    let names =
        |count, levels, level: &str| Vec::from_iter((0..count).map(|at| format!("k{at}{}", level.repeat(levels))));
    let query = |count, levels| names(count, levels, "[a]").join("=1&") + "=1&name=a";
    assert_eq!(
        text(from_query::<Value>(query(1000, 120))),
        "has too many names that are nested more than 8 levels deep"
    );
    assert!(from_query::<Value>(query(30, 120)).is_ok() && from_query::<Value>(query(1000, 7)).is_ok());
    let sharing = Vec::from_iter((0..1000).map(|at| format!("k{}[{at}]=1", "[a]".repeat(100))));
    assert!(from_query::<Value>(sharing.join("&")).is_ok());
    assert!(from_query::<Row>(query(1000, 120)).is_ok());
    let variables = names(1000, 120, "__A").into_iter().map(|name| (format!("APP_{name}"), "1"));
    assert_eq!(codes(Decoder::new().env_from::<Value>("APP", variables)), [" too_deep"]);
}

fn query<T: serde::de::DeserializeOwned + Serialize + Validate>(input: &str) -> Value {
    json!(from_query::<T>(input).unwrap())
}

#[test]
fn a_declared_name_is_matched_before_its_brackets_are_split() {
    #[derive(Deserialize, Serialize, Validate)]
    struct Paging {
        #[serde(rename = "page[size]")]
        #[validate(max = 500)]
        size: Option<u32>,
        #[serde(rename = "ids[]", default)]
        ids: Vec<u8>,
    }
    #[derive(Deserialize, Serialize, Validate)]
    struct Search {
        #[serde(flatten)]
        paging: Paging,
        inner: Option<Paging>,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    assert_eq!(query::<Paging>("page%5Bsize%5D=500&ids[]=1&ids[]=2"), json!({"page[size]": 500, "ids[]": [1, 2]}));
    assert_eq!(crate::codes(from_query::<Paging>("page[size]=501")), ["/page[size] too_large"]);
    assert_eq!(
        query::<Search>("page[size]=1&inner[page][size]=2&inner[ids][]=3&a[b]=c"),
        json!({"page[size]": 1, "ids[]": [], "inner": {"page[size]": 2, "ids[]": [3]}, "a[b]": "c"})
    );
}

#[test]
fn a_map_takes_brackets_as_its_values_allow() {
    assert_eq!(query::<BTreeMap<String, String>>("a[b]=5&c[]=6"), json!({"a[b]": "5", "c[]": "6"}));
    assert_eq!(query::<BTreeMap<String, Vec<u8>>>("a[]=1&a[]=2&b[c]=3"), json!({"a": [1, 2], "b[c]": [3]}));
    assert_eq!(query::<BTreeMap<String, BTreeMap<String, u8>>>("a[b]=5"), json!({"a": {"b": 5}}));
    assert_eq!(query::<Vec<(String, u8)>>("a[b]=5&a[b]=6"), json!([["a[b]", 5], ["a[b]", 6]]));
}

#[test]
fn pairs_are_read_as_a_query_s_and_need_no_escapes() {
    let job = Decoder::new().pairs::<Job>([("name", "0123 a+b&%41"), ("steps", "1"), ("steps", "2"), ("id", "")]);
    assert_eq!(job, Ok(Job { name: "0123 a+b&%41".into(), steps: vec![1, 2], id: None }));
    assert_eq!(text(Decoder::new().max_bytes(5).pairs::<Job>([("name", "a")])), "the input is larger than 5 bytes");
}
