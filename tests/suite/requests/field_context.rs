//! `context = EXPR` on a field.

use super::{Db, NO_QUERIES, NONE, room_exists, rooms_exist, send};
use crate::codes;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Decoder, Patch, Schema, Validate, from_json};

#[derive(Default)]
struct Session {
    db: Db,
    most: u8,
}

#[derive(Clone, Deserialize, Validate)]
#[validate(context = Db, patch)]
struct Line {
    #[validate(min = 1, custom_batch = rooms_exist)]
    room: u32,
    #[validate(custom_async = room_exists)]
    spare: Option<u32>,
}

#[derive(Clone, Default, Deserialize, Validate)]
#[serde(default)]
#[validate(context = Session, patch)]
struct Booking {
    #[validate(max = 3, context = &ctx.db, each(field(room, ne = u32::from(ctx.most))))]
    lines: Vec<Line>,
    #[validate(context = &ctx.db)]
    main: Option<Box<Line>>,
    #[validate(context = &ctx.db)]
    by_name: BTreeMap<String, Line>,
    #[validate(max = ctx.most)]
    guests: u8,
}

async fn decoded<T: DeserializeOwned + Validate<Session>>(input: Value) -> (String, Vec<Vec<u32>>) {
    let session = Session { most: 9, ..Session::default() };
    let issues = codes(Decoder::new().context(&session).json_async::<T>(input.to_string()).await);
    (issues.join(", "), session.db.queries())
}

#[tokio::test]
async fn the_values_inside_get_it_and_the_fields_own_rules_do_not() {
    let mut input = json!({"lines": [{"room": 101}, {"room": 9}], "main": {"room": 0, "spare": 102}, "by_name": {"a": {"room": 1}}});
    let expected = "/lines/1/room ne, /lines/0/room custom, /main/room too_small, /main/spare custom";
    let queries = vec![vec![101, 9, 1], vec![102]];
    assert_eq!(decoded::<Booking>(input.clone()).await, (expected.into(), queries.clone()));
    assert_eq!(decoded::<Patch<Booking>>(input.clone()).await, (expected.into(), queries.clone()));

    input["guests"] = json!("x");
    assert_eq!(decoded::<Booking>(input).await, (format!("{expected}, /guests invalid_type"), queries));
}

#[tokio::test]
async fn it_holds_beside_a_wrong_type_inside_the_field() {
    let input =
        json!({"lines": [{"room": 9}, {"room": 101, "spare": "x"}], "main": {"room": "x", "spare": 102}, "guests": 10});
    let expected = "/lines/0/room ne, /lines/1/room custom, /lines/1/spare invalid_type, /main/room invalid_type, \
                    /main/spare custom, /guests too_large";
    let expected = (expected.into(), vec![vec![9, 101], vec![102]]);
    assert_eq!(decoded::<Booking>(input.clone()).await, expected);
    assert_eq!(decoded::<Patch<Booking>>(input).await, expected);
}

#[tokio::test]
async fn no_lookup_starts_past_the_bound() {
    let (issues, queries) = decoded::<Booking>(json!({"lines": vec![json!({"room": 1}); 4]})).await;
    assert_eq!(issues, "/lines too_long");
    assert_eq!(queries, NO_QUERIES);
}

#[tokio::test]
async fn a_patch_is_applied_with_it() {
    let session = Session::default();
    let patch: Patch<Booking> = serde_json::from_value(json!({"main": {"spare": 101}})).unwrap();
    let stored = Booking { main: Some(Box::new(Line { room: 1, spare: None })), ..Booking::default() };
    assert_eq!(codes(send(patch.apply_async_with(&stored, &session)).await), ["/main/spare custom"]);
}

#[derive(Clone, Deserialize, Validate)]
#[validate(context = u8, patch)]
struct Share {
    #[validate(max = *ctx, custom_async = async |part, whole| part != whole)]
    part: u8,
    #[serde(default)]
    note: String,
}

#[tokio::test]
async fn it_may_be_another_field() {
    #[derive(Clone, Deserialize, Validate)]
    #[validate(patch)]
    struct Cake {
        whole: u8,
        #[validate(context = &self.whole)]
        #[serde(flatten)]
        first: Share,
        #[validate(context = &self.whole)]
        shares: Vec<Share>,
    }
    let cake = async |input: Value| codes(Decoder::new().json_async::<Cake>(input.to_string()).await);
    let issues = cake(json!({"whole": 2, "part": 2, "shares": [{"part": 1}, {"part": 3}]})).await;
    assert_eq!(issues, ["/part custom", "/shares/1/part too_large"]);
    let issues = cake(json!({"whole": 2, "part": 1, "shares": [{"part": 3, "note": 1}]})).await;
    assert_eq!(issues, ["/shares/0/part too_large", "/shares/0/note invalid_type"]);
    // The rules wait for a context that is refused, and in a patch for `apply`.
    let issues = cake(json!({"whole": "x", "part": 1, "shares": [{"part": 3, "note": 1}]})).await;
    assert_eq!(issues, ["/whole invalid_type", "/shares/0/note invalid_type"]);
    let patch: Patch<Cake> = from_json(r#"{"part": 3, "shares": [{"part": 2}]}"#).unwrap();
    let stored = Cake { whole: 2, first: Share { part: 1, note: String::new() }, shares: vec![] };
    assert_eq!(codes(patch.apply_async(&stored).await), ["/part too_large", "/shares/0/part custom"]);
}

#[tokio::test]
async fn it_may_have_the_type_of_the_context_around_it() {
    struct Level(u8, Option<Box<Level>>);
    impl Level {
        fn below(&self) -> &Self {
            self.1.as_deref().unwrap_or(self)
        }
    }
    #[derive(Deserialize, Validate)]
    #[validate(context = Level)]
    struct Node {
        #[validate(custom_async = async |level, context| *level == context.0)]
        level: u8,
        #[serde(default)]
        #[validate(context = ctx.below(), each(field(level, gt = ctx.0)))]
        children: Vec<Node>,
    }
    let levels = Level(0, Some(Box::new(Level(1, Some(Box::new(Level(2, None)))))));
    let tree = async |children: Value| {
        let input = json!({"level": 0, "children": children}).to_string();
        codes(Decoder::new().context(&levels).json_async::<Node>(input).await)
    };
    let child = json!({"level": 1, "children": [{"level": 2}]});
    assert_eq!(tree(json!([child])).await, NONE);
    assert_eq!(
        tree(json!([child, {"level": 2}, true])).await,
        ["/children/1/level custom", "/children/2 invalid_type"]
    );
}

#[test]
fn it_may_be_a_constant_or_a_temporary_in_any_kind_of_type() {
    const MOST: &u8 = &1;
    #[derive(Deserialize, Validate)]
    #[validate(context = u8)]
    struct Small(#[validate(max = *ctx)] u8);
    #[derive(Deserialize, Validate)]
    enum Sizes<T> {
        Fixed(#[validate(context = MOST)] Small),
        Doubled {
            half: u8,
            #[validate(context = &(self.half * 2))]
            pair: (T, Small),
        },
    }
    let input =
        r#"[{"Fixed": 2}, {"Doubled": {"half": 2, "pair": [0, 5]}}, {"Doubled": {"half": 2, "pair": ["x", 5]}}]"#;
    let expected =
        "/0/Fixed too_large, /1/Doubled/pair/1 too_large, /2/Doubled/pair/0 invalid_type, /2/Doubled/pair/1 too_large";
    assert_eq!(codes(from_json::<Vec<Sizes<u8>>>(input)).join(", "), expected);
}

#[test]
fn the_schema_has_the_rules_inside() {
    let schema = Schema::of::<Booking>().to_json_schema();
    assert_eq!(schema["$defs"]["Line"]["properties"]["room"]["minimum"], 1, "{schema}");
}
