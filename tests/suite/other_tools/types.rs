//! Types of every form, once with our derive and once with those of utoipa and schemars.

#![allow(deprecated, reason = "one of the forms")]

use super::in_document;
use schemars::generate::SchemaSettings;
use serde_json::{Value, json};
use validate_core::{Output, Schema, Validate};

/// All that the tests ask of one type.
pub struct Subject {
    pub name: &'static str,
    /// Our schemas and theirs, each as a document: for utoipa, and for schemars when it reads and when it writes.
    pub ours: [Value; 3],
    pub theirs: [Value; 3],
    pub output_in_openapi: Value,
    pub input: Schema,
    pub output: Schema,
    /// Decodes a valid document, and serializes the value.
    pub rewrite: fn(&str) -> Value,
}

fn documents<T: utoipa::ToSchema + schemars::JsonSchema>() -> [Value; 3] {
    let of = |settings: SchemaSettings| {
        let mut generator = settings.into_generator();
        let mut schema = generator.subschema_for::<T>().to_value();
        schema["$defs"] = json!(generator.definitions());
        schema
    };
    [in_document::<T>(), of(SchemaSettings::default()), of(SchemaSettings::default().for_serialize())]
}

fn subject<Ours, Theirs>(name: &'static str) -> Subject
where
    Ours: Validate + serde::Serialize + serde::de::DeserializeOwned + utoipa::ToSchema + schemars::JsonSchema,
    Theirs: utoipa::ToSchema + schemars::JsonSchema,
{
    let mut theirs = documents::<Theirs>();
    // utoipa refers to a type's argument by its name, and adds no component for a primitive.
    theirs[0]["components"]["schemas"]["i64"] = json!(<i64 as utoipa::PartialSchema>::schema());
    Subject {
        name,
        ours: documents::<Ours>(),
        theirs,
        output_in_openapi: in_document::<Output<Ours>>(),
        input: Schema::of::<Ours>(),
        output: Schema::of_output::<Ours>(),
        rewrite: |text| json!(validate_core::from_json::<Ours>(text).ok().unwrap()),
    }
}

macro_rules! types {
    // utoipa's derive is not hygienic, so it is named where the types are written.
    ($theirs:tt $($(#[$attribute:meta])* $keyword:ident $name:ident $(<$parameter:ident = $argument:ty>)? $({$($body:tt)*})? $(($($tuple:tt)*))?,)*) => {
        pub mod ours {
            use super::prelude::*;
            $(types!(@item [#[derive(serde::Deserialize, serde::Serialize, validate_core::Validate)] #[validate(utoipa, schemars)]
                $(#[$attribute])* pub $keyword $name $(<$parameter>)?] $({$($body)*})? $(($($tuple)*))?);)*
        }
        mod theirs {
            use super::prelude::*;
            $(types!(@item [#[derive $theirs]
                $(#[$attribute])* pub $keyword $name $(<$parameter>)?] $({$($body)*})? $(($($tuple)*))?);)*
        }
        fn all() -> Vec<Subject> {
            vec![$(subject::<ours::$name $(<$argument>)?, theirs::$name $(<$argument>)?>(stringify!($name))),*]
        }
    };
    (@item [$($head:tt)*] {$($body:tt)*}) => { $($head)* {$($body)*} };
    (@item [$($head:tt)*] $($tuple:tt)?) => { $($head)* $($tuple)?; };
}

mod prelude {
    pub use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, Utc};
    pub use rust_decimal::Decimal;
    pub use std::collections::{BTreeMap, BTreeSet};
    pub use {url::Url, uuid::Uuid};

    pub fn ten() -> u8 {
        10
    }
}

pub static SUBJECTS: std::sync::LazyLock<Vec<Subject>> = std::sync::LazyLock::new(all);

types! {
    (utoipa::ToSchema, schemars::JsonSchema)
    struct Signed { a: i8, b: i16, c: i32, d: i64, e: isize },
    struct Unsigned { a: u8, b: u16, c: u32, d: u64, e: usize },
    struct Wide { #[validate(min = -9, max = 9)] a: i128, #[validate(max = 9)] b: u128 },
    struct Floats { single: f32, double: Option<f64> },
    struct Scalars { flag: bool, letter: char, text: String, anything: serde_json::Value },
    /// A point.
    struct Point {
        /// From the left.
        #[validate(min = 1)]
        x: u8,
    },
    struct Optional {
        /// Where it is.
        point: Option<Point>,
        #[validate(ne = "root")]
        name: Option<String>,
        list: Option<Vec<Option<i32>>>,
    },
    #[serde(deny_unknown_fields, rename_all = "camelCase")]
    struct Closed { first_name: String },
    struct Defaults { #[serde(default = "ten")] size: u8, #[serde(default)] tags: Vec<String> },
    struct Lists { points: Vec<Point>, set: BTreeSet<String>, pair: (i32, String), three: [i16; 3] },
    /// An id.
    struct Newtype(#[validate(min = 1)] i64),
    struct Tuple(u8, Point),
    #[serde(transparent)]
    struct Transparent { inner: Vec<Point> },
    #[deprecated]
    struct Outdated { #[deprecated] old: bool },
    struct Maps { by_text: BTreeMap<String, Point>, by_word: BTreeMap<Words, i64> },
    struct NumberedMaps { signed: BTreeMap<i16, bool>, unsigned: BTreeMap<u16, bool>, flags: BTreeMap<bool, u8> },
    struct Dates { day: NaiveDate, instant: Option<DateTime<Utc>> },
    struct LocalTimes { at: NaiveDateTime, time: NaiveTime },
    struct Money { amount: Decimal, tip: Option<Decimal> },
    struct Links { id: Uuid, link: Url },
    #[serde(rename_all = "snake_case")]
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    enum Words { FirstWord, SecondWord },
    /// A level.
    enum Documented {
        /// Little.
        Low,
        High,
    },
    enum External {
        /// Nothing.
        Unit,
        Other,
        /// One value.
        Newtype(Point),
        Tuple(u8, bool),
        Named { n: i64 },
    },
    /// A way to pay.
    #[serde(tag = "kind", rename_all = "kebab-case")]
    enum Internal {
        /// On the spot.
        Cash,
        CreditCard { #[validate(min = 4)] number: String },
        At(Point),
    },
    #[serde(tag = "t", content = "c")]
    enum Adjacent { Unit, Newtype(i64), Named { point: Point } },
    #[serde(untagged)]
    enum Untagged {
        /// By number.
        Id(i64),
        Name(String),
        Named { point: Point },
    },
    #[serde(untagged)]
    enum Overlapping { Near { near: u8 }, Far { far: u8 } },
    #[serde(tag = "kind")]
    enum Open { Known { n: u8 }, #[serde(other)] Unknown },
    struct Holder { payment: Internal, level: Option<Documented>, shapes: Vec<Adjacent>, id: Newtype },
    struct FlatStruct { name: String, #[serde(flatten)] point: Point },
    struct FlatMap { name: String, #[serde(flatten)] #[validate(keys(min = 5))] rest: BTreeMap<String, i32> },
    struct FlatInternal { name: String, #[serde(flatten)] payment: Internal },
    enum Selection { All, Id(u8) },
    struct FlatExternal { n: u8, #[serde(flatten)] selection: Selection },
    struct FlatUntagged { size: u8, #[serde(flatten)] distance: Overlapping },
    struct FlatOptional { n: u8, #[serde(flatten)] payment: Option<Internal> },
    struct Marker,
    struct Nothing { unit: (), marker: Marker },
    struct Page<T = i64> { #[validate(max = 3)] items: Vec<T>, first: Option<T> },
    enum Either<T = i64> { Left(T), Right { value: T } },
    struct Skips {
        #[serde(skip)]
        cache: u8,
        #[serde(skip_serializing)]
        password: String,
        #[serde(skip_deserializing)]
        id: i64,
        #[serde(skip_serializing_if = "Option::is_none")]
        note: Option<String>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        tags: Vec<String>,
    },
    #[serde(rename_all(serialize = "UPPERCASE", deserialize = "lowercase"))]
    enum TwoNames { One, Two { #[serde(rename(serialize = "out", deserialize = "in"))] value: u8 } },
    #[serde(tag = "type")]
    struct TaggedStruct { n: u8 },
}
