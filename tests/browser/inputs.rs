//! Prints inputs of many types as JSON, each with texts at its bounds and our verdict on them, for `attributes.test.js`.

#![allow(dead_code, reason = "the fields exist only to be checked")]

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use validate_core::{Decoder, FormState, Model, Validate};

/// `T` has the input `it`, and a required field that is never sent, so that each text comes back in a form.
fn input<T: DeserializeOwned + Validate + Model>(declaration: &str, texts: &[&str]) -> Value {
    let case = |text: &str| {
        let body = serde_urlencoded::to_string([("it", text.replace('\n', "\r\n"))]).unwrap();
        let form = Decoder::new().submission::<T>(body).err().unwrap();
        let field = form.field("it");
        json!({"text": text, "isAccepted": field.issues().is_empty(), "attributes": field.attributes()})
    };
    let mut cases = vec![case(""), case("  ")];
    for text in texts {
        cases.extend([case(text), case(&format!(" {text}  "))]);
    }
    json!({"declaration": declaration, "attributes": FormState::blank::<T>().field("it").attributes(), "cases": cases})
}

macro_rules! inputs {
    ($($(#[$attribute:meta])* $ty:ty => $texts:expr;)*) => {
        [$({
            #[derive(Deserialize, Validate)]
            struct Form {
                $(#[$attribute])*
                it: $ty,
                never_sent: u8,
            }
            input::<Form>(stringify!($(#[$attribute])* $ty), &$texts)
        }),*]
    };
}

const LENGTHS: [&str; 13] =
    ["a", "ab", "abcd", "abcde", "😀", "😀😀", "😀😀😀😀", "😀😀😀😀😀", "e\u{301}", "ß", "日本語", "👨‍👩‍👧", "a\nb\n"];

const EMAILS: [&str; 11] = [
    "ada@example.com",
    "ADA+x@EXAMPLE.COM",
    "!#$%&'*/=?^_`{|}~-@a-b.example",
    "ada@bücher.example",
    "ada@straße.example",
    "ada@例え.テスト",
    "ada@xn--bcher-kva.example",
    "ada@😀.example",
    "ada@a_b.example",
    "ada@localhost",
    "ada",
];

const URLS: [&str; 7] = [
    "https://example.com",
    "https://bücher.example/😀?a=b#c",
    "https://[::1]:8080/",
    "git+ssh://host/a",
    "mailto:ada@example.com",
    "http://999.999.999.999.1/",
    "example.com",
];

fn main() {
    let inputs = inputs! {
        String => LENGTHS;
        #[validate(min = 2, max = 4)] String => LENGTHS;
        #[validate(gt = 1, lt = 5)] Option<String> => LENGTHS;
        #[validate(len = 4)] String => LENGTHS;
        #[validate(ascii, max = 4)] String => LENGTHS;
        #[validate(trim, min = 2, max = 4)] String => LENGTHS;
        #[validate(trim, min = 2, max = 4)] Option<String> => LENGTHS;
        #[validate(uppercase, min = 2, max = 4)] String => LENGTHS;
        #[validate(bytes(min = 4, max = 8))] String => LENGTHS;
        #[validate(utf16(min = 2, max = 4))] String => LENGTHS;
        #[validate(graphemes(min = 1, max = 1))] String => LENGTHS;
        #[validate(not_blank)] String => LENGTHS;
        #[validate(any(len = 0, min = 4))] String => LENGTHS;
        #[validate(when(false, min = 4))] String => LENGTHS;
        #[validate(warn(min = 4))] String => LENGTHS;
        #[validate(each(min = 2, max = 4))] Vec<String> => LENGTHS;
        char => LENGTHS;

        #[validate(pattern = "^[a-z0-9_-]+$")] String => ["a_1-", "A", "😀"];
        #[validate(pattern = "^.{2}$")] String => LENGTHS;
        #[validate(pattern = "[0-9]")] String => ["a1b", "😀1", "ab", "a\n1"];
        #[validate(pattern = "^a|b$")] Option<String> => ["ax", "xb", "xa"];
        #[validate(pattern = r"^[\p{L} .'-]+$")] String => ["Zoë O'Neil-Roy", "日本", "R2"];
        #[validate(pattern = r"^[\w.+(){}/|-]+@[^\s]*$")] String => ["a(b)/{c}|@😀", "@"];
        #[validate(trim, pattern = r"^\d{3}-\d{2}$")] String => ["123-45", "\u{85}123-45\u{3000}", "123-456"];
        #[validate(trim, pattern = "^(a|b$)")] Option<String> => ["ax", "b", "bx"];
        #[validate(lowercase, pattern = "^[a-z]+$")] String => ["Ada", "a1"];
        #[validate(pattern = "(?i)^ada$")] String => ["ADA", "bob"];

        #[validate(email)] String => EMAILS;
        #[validate(trim, lowercase, email, max = 20)] Option<String> => EMAILS;
        #[validate(url)] String => URLS;
        #[validate(trim, uri)] String => URLS;
        url::Url => URLS;
        #[validate(trim, phone)] Option<String> => ["+44 20 7946 0958", "12"];
        #[validate(secret, min = 2, max = 4)] String => LENGTHS;
        uuid::Uuid => ["67e55044-10b1-426f-9247-bb680e5fe0c8", "67e5504410b1426f9247bb680e5fe0c8", "x"];
        std::net::IpAddr => ["10.0.0.1", "::1", "10.0.0.256"];

        u8 => ["-1", "0", "255", "256", "007", "+7", "1.0", "1e2", "1.5"];
        #[validate(min = 18, max = 120)] Option<u8> => ["17", "18", "120", "121"];
        #[validate(gt = -3, lt = 3)] i64 => ["-3", "-2", "-0", "2", "3"];
        #[validate(min = 1, multiple_of = 5)] u32 => ["0", "1", "5", "6", "4294967295"];
        #[validate(multiple_of = 5)] i64 => ["-5", "0", "3", "10"];
        u64 => ["9007199254740993", "18446744073709551615", "-1"];
        std::num::NonZeroI8 => ["-128", "0", "127", "128"];
        #[validate(gt = 0, max = 1)] f64 => ["0", "1e-9", "0.1", "1", "1.0000001"];
        #[validate(min = 0.1, max = 0.3)] f32 => ["0.09", "0.1", "0.3", "0.31"];
        #[validate(min = 0.01, multiple_of = 0.01)] f64 => ["0", "0.01", "0.07", "19.99", "123456789.01", "0.015"];
        #[validate(min = 0.1, multiple_of = 0.25)] f64 => ["0.1", "0.25", "0.35", "0.5"];
        #[validate(min = 0, max = 10)] rust_decimal::Decimal => ["-0.01", "0", "9.99", "10", "10.01"];

        chrono::NaiveDate => ["0001-01-01", "2024-02-29", "9999-12-31", "2024/2/29"];
        #[validate(date)] Option<String> => ["2024-02-29"];
        chrono::NaiveDateTime => ["2024-02-29T23:59", "2024-02-29T23:59:59", "2024-02-29T23:59:59.5", "2024-02-29T23:59:59.123456"];
        jiff::civil::DateTime => ["2024-02-29T23:59", "2024-02-29T23:59:59"];
    };
    println!("{}", json!(inputs.as_slice()));
}
