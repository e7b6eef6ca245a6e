//! A form that is shown again: its values, issues and attributes.

use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;
use validate_core::{Catalog, Decoder, FormState, Issue, Patch, Upload, Validate};

#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
#[validate(patch, at_least_one(email, phone))]
struct Contact {
    #[validate(label = "Email", trim, email)]
    email: Option<String>,
    #[validate(label = "Phone", pattern = "^[0-9]+$")]
    phone: Option<String>,
}

#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
struct Link {
    #[validate(min = 2)]
    title: String,
}

#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
#[validate(patch)]
struct Profile {
    #[serde(alias = "years", default = "thirty")]
    #[validate(label = "age-label", min = 18)]
    age: u8,
    contact: Contact,
    #[validate(max = 5)]
    bio: Option<String>,
    news: bool,
    #[validate(each(min = 2))]
    topics: Vec<String>,
    #[validate(max = 2)]
    links: Vec<Link>,
    #[validate(replace)]
    home: Option<Link>,
    #[serde(default = "hush")]
    #[validate(label = "Password", secret, min = 4)]
    password: String,
    #[validate(same_as = password)]
    again: Option<String>,
}

fn thirty() -> u8 {
    30
}

fn hush() -> String {
    "hush".into()
}

fn refused(body: &str) -> FormState {
    Decoder::new().submission::<Profile>(body).unwrap_err()
}

fn messages(issues: &[Issue]) -> Vec<String> {
    issues.iter().map(|issue| issue.message().into()).collect()
}

/// A field's name, values and messages.
fn shown(form: &FormState, name: &str) -> String {
    let field = form.field(name);
    format!("{} {:?} {:?}", field.name(), field.values(), messages(field.issues()))
}

#[test]
fn a_blank_input_is_none_and_crlf_is_one_character() {
    let body = "age=&contact[email]=++&contact[phone]=1&bio=a%0D%0Ab%0D%0Ac&home[title]=&again=&_charset_=UTF-8";
    let profile = json!(Decoder::new().strict().submission::<Profile>(body).unwrap());
    let expected = json!({
        "age": 30, "contact": {"email": null, "phone": "1"}, "bio": "a\nb\nc", "news": false, "topics": [], "links": [],
        "home": null, "password": "hush", "again": null,
    });
    assert_eq!(profile, expected);
    let patch = Decoder::new().submission::<Patch<Profile>>("bio=").unwrap();
    assert_eq!(patch.apply(&Profile::deserialize(&profile).unwrap()).unwrap().bio, None);
}

#[test]
fn each_input_has_its_text_and_its_issues() {
    let form = refused(
        "years=ten&contact.email=+%3Cb%3E&contact[phone]=x&news=0&news=on&topics=ab&topics=c\
         &links[7][title]=z&links[2][title]=ok&password=hus&again=hush2",
    );
    let fields = [
        "age",
        "contact[email]",
        "contact.phone",
        "topics",
        "links[7].title",
        "links[2][title]",
        "password",
        "again",
        "x",
    ];
    let expected = [
        r#"age ["ten"] ["must be a whole number"]"#,
        r#"contact[email] [" <b>"] ["must be a valid email address"]"#,
        r#"contact[phone] ["x"] ["is not in the expected format"]"#,
        r#"topics ["ab", "c"] ["must be at least 2 characters long"]"#,
        r#"links[7][title] ["z"] ["must be at least 2 characters long"]"#,
        r#"links[2][title] ["ok"] []"#,
        r#"password [] ["must be at least 4 characters long"]"#,
        r#"again [] ["must be the same as Password"]"#,
        "x [] []",
    ];
    assert_eq!(fields.map(|name| shown(&form, name)), expected);
    assert!(form.field("news").is_checked() && !refused("news=0").field("news").is_checked());
    assert_eq!(Vec::from_iter(form.field("links").rows().iter().map(|row| row.name())), ["links[2]", "links[7]"]);
    assert!(form.other_issues().is_empty());
    assert!(!format!("{form:?} {}", json!(form)).contains("hus"));
}

#[test]
fn what_belongs_to_no_input_is_among_the_other_issues() {
    let body = "contact[email]=&links[][title]=aa&links[][title]=bb&links[][title]=cc&nick=x";
    let mut form = Decoder::new().strict().submission::<Profile>(body).unwrap_err();
    form.push(Issue::new("closed").with_message("sign-up is closed"));
    form.push(Issue::new("taken").with_message("is taken").at("contact").at("email"));
    form.push(Issue::new("slow").at("contact.phone"));
    let expected = [
        r#"contact: must have at least one of the fields "Email", "Phone""#,
        "links: must have at most 2 items",
        "nick: is not a known field",
        "sign-up is closed",
    ];
    assert_eq!(Vec::from_iter(form.other_issues().iter().map(Issue::to_string)), expected);
    assert_eq!(shown(&form, "contact.email"), r#"contact[email] [""] ["is taken"]"#);
    assert_eq!(shown(&form, "contact.phone"), r#"contact[phone] [] ["is not valid"]"#);
}

#[test]
fn a_body_that_cannot_be_read_keeps_the_rest() {
    let large = Decoder::new().max_bytes(12).submission::<Profile>("age=20&bio=much+too+long").unwrap_err();
    assert_eq!([large.field("age").value(), large.field("bio").value()], ["20", ""]);
    assert_eq!(
        messages(large.other_issues()),
        ["the form is too large and was cut short, so part of what was entered is missing"]
    );
    let garbled = refused("age=20&bio=%FF");
    assert_eq!(
        [shown(&garbled, "age"), shown(&garbled, "bio")],
        [r#"age ["20"] []"#, r#"bio [] ["has characters that could not be read"]"#]
    );
    let deep = refused(&format!("age=20&bio{}=1", "[a]".repeat(200)));
    assert_eq!((deep.field("age").value(), deep.other_issues()[0].code()), ("20", "too_deep"));
}

#[test]
fn a_blank_form_has_defaults_and_a_stored_value_its_own() {
    let blank = FormState::blank::<Profile>();
    assert_eq!(["age", "password", "contact.email"].map(|name| blank.field(name).value()), ["30", "", ""]);
    let body = "contact[phone]=1&news&topics=ab&topics=cd&links[4][title]=ok&password=hush2";
    let stored = FormState::of(&Decoder::new().submission::<Profile>(body).unwrap());
    assert_eq!(shown(&stored, "topics[]"), r#"topics[] ["ab", "cd"] []"#);
    assert!(stored.field("news").is_checked());
    let all = json!(stored);
    assert_eq!(all["fields"]["links"]["rows"], json!(["links[0]"]));
    let title = json!({
        "name": "links[0][title]", "label": "title", "value": "ok", "values": ["ok"], "is_checked": true, "issues": [],
        "is_withheld": false, "attributes": {"type": "text", "required": "", "minlength": "2"}, "rows": [],
    });
    assert_eq!(all["fields"]["links[0].title"], title);
    assert!(!all.to_string().contains("hush"));
}

#[test]
fn every_name_that_a_form_gives_reads_back() {
    #[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
    #[serde(tag = "kind")]
    enum Shape {
        Dot { size: f32 },
        Pair { parts: (u128, Box<Shape>) },
    }
    #[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
    struct Odd {
        labels: BTreeMap<String, String>,
        #[serde(rename = "a.b")]
        shape: Shape,
        next: Option<Box<Odd>>,
    }
    let labels = ["", "a.b", "a]b", "\"q\"", "7"].map(|key| (key.into(), "x".into())).into();
    let odd = Odd { labels, shape: Shape::Dot { size: 0.1 }, next: None };
    let all = json!(FormState::of(&odd));
    let filled = all["fields"].as_object().unwrap().values().filter(|field| field["value"] != "");
    let body =
        serde_urlencoded::to_string(Vec::from_iter(filled.map(|field| (&field["name"], &field["value"])))).unwrap();
    assert_eq!(Decoder::new().strict().submission::<Odd>(&body).unwrap(), odd);
}

#[test]
fn spaces_are_blank_for_a_type_that_is_not_text() {
    #[derive(Debug, Deserialize, Serialize, Validate)]
    struct Optional {
        age: Option<u8>,
        day: Option<chrono::NaiveDate>,
        note: Option<String>,
    }
    let read = Decoder::new().submission::<Optional>("age=+&day=++&note=+").unwrap();
    assert_eq!(json!(read), json!({"age": null, "day": null, "note": " "}));
}

#[test]
fn a_text_that_looks_like_a_password_keeps_its_value() {
    let form = refused("bio=pg://u:pw@h&topics=pg://u@h");
    assert_eq!([form.field("bio").value(), form.field("topics").value()], ["pg://u:pw@h", "pg://u@h"]);
}

#[test]
fn a_foreign_type_that_shows_its_values_keeps_the_text_that_it_refused() {
    #[derive(Debug, Deserialize)]
    #[serde(try_from = "String")]
    struct Mailbox(#[expect(dead_code, reason = "only `Debug` reads it")] String);
    impl TryFrom<String> for Mailbox {
        type Error = &'static str;
        fn try_from(text: String) -> Result<Self, Self::Error> {
            if text.contains('@') { Ok(Self(text)) } else { Err("no at sign") }
        }
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Letter {
        #[serde(rename = "to")]
        _to: Mailbox,
    }
    let form = Decoder::new().submission::<Letter>("to=ada").unwrap_err();
    assert_eq!(shown(&form, "to"), r#"to ["ada"] ["is not a valid value"]"#);
}

#[test]
fn a_value_that_its_input_cannot_hold_makes_that_a_text_input() {
    #[derive(Debug, Deserialize, Validate)]
    struct Event {
        #[serde(rename = "at")]
        _at: chrono::NaiveDateTime,
        #[serde(rename = "seats")]
        _seats: u8,
    }
    let kind = |name: &str, text: &str| {
        let form = Decoder::new().submission::<Event>(format!("{name}={text}")).unwrap_err();
        form.field(name).attributes().remove(0).1
    };
    let times = ["", "2024-01-31T10:00", "2024-01-31T10:00:00.123", "2024-01-31T10:00:00.123456"];
    assert_eq!(times.map(|text| kind("at", text)), ["datetime-local", "datetime-local", "datetime-local", "text"]);
    assert_eq!(["5", "five", "%2B5"].map(|text| kind("seats", text)), ["number", "number", "text"]);
}

#[test]
fn a_refused_form_always_shows_an_issue() {
    const NAMES: [&str; 8] = ["age", "contact", "links", "home", "topics", "news", "password", ""];
    const KEYS: [&str; 11] = ["[]", "[0]", "[07]", ".1", "[title]", ".email", "[\"a\"]", "[", "]", ".", "%FF"];
    const VALUES: [&str; 6] = ["", "=", "=+", "=1", "=hush", "=%FF"];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let mut body = String::from("contact[phone]=1");
        for _ in 0..random.usize(1..5) {
            body.extend(["&", random.choice(NAMES).unwrap()]);
            for _ in 0..random.usize(..3) {
                body += random.choice(KEYS).unwrap();
            }
            body += random.choice(VALUES).unwrap();
        }
        let Err(form) = Decoder::new().strict().submission::<Profile>(&body) else { continue };
        let page = json!(form);
        let is_beside_input = page["fields"].as_object().unwrap().values().any(|field| field["issues"] != json!([]));
        assert!(is_beside_input || !form.other_issues().is_empty(), "{body}");
        assert_eq!(page["fields"]["password"]["values"], json!([]), "{body}");
    }
}

#[test]
fn messages_and_labels_are_translated() {
    let mut catalog = Catalog::new();
    catalog.add("de", "age-label = Alter\ninvalid_type = kein { $expected }").unwrap();
    let mut form = refused("age=x&contact[phone]=1").localized(&catalog, "de");
    form.push(validate_core::rules::max(&9, 5).unwrap_err().at("age"));
    assert_eq!((form.language(), form.field("age").label()), ("de", "Alter"));
    assert_eq!(messages(form.field("age").issues()), ["muss eine ganze Zahl sein", "darf höchstens 5 sein"]);
}

#[test]
fn attributes_are_never_stricter_than_the_rules() {
    macro_rules! rows {
        ($($(#[$attribute:meta])* $ty:ty => $expected:literal;)*) => {$({
            #[derive(Deserialize, Validate)]
            struct One {
                $(#[$attribute])*
                it: $ty,
            }
            let attributes = FormState::blank::<One>().field("it").attributes();
            let written = Vec::from_iter(attributes.iter().map(|(name, value)| format!("{name}={value}")));
            assert_eq!(written.join(" "), $expected);
        })*};
    }
    rows! {
        String => "type=text";
        #[validate(min = 3, max = 20)] String => "type=text required= minlength=3 maxlength=40";
        #[validate(ascii, len = 4)] Option<String> => "type=text minlength=4 maxlength=4";
        #[validate(trim, min = 3, max = 20)] String => "type=text required= minlength=3";
        #[validate(uppercase, min = 2, pattern = "^[A-Z]+$")] String => "type=text required=";
        #[validate(sanitize = |text: &mut String| text.push('x'), min = 1)] String => "type=text";
        #[validate(pattern = "^[a-z(-]+$")] String => r"type=text required= pattern=^[a-z\(\-]+$";
        #[validate(pattern = "^a?|b$")] String => r"type=text pattern=[\s\S]*(?:^a?|b$)[\s\S]*";
        #[validate(trim, pattern = r"^\d*$")] String => r"type=text pattern=^[\s\x85]*\d*[\s\x85]*$";
        #[validate(pattern = "(?i)^a$")] Option<String> => "type=text";
        #[validate(email)] String => "type=email required=";
        #[validate(required, url)] Option<String> => "type=url required=";
        #[validate(secret, min = 8, one_of = ["hush-word"])] String => "type=password required= minlength=8";
        #[validate(gt = 0, lt = 10)] u8 => "type=number required= min=1 max=9 step=1";
        #[serde(default)] #[validate(min = 1, multiple_of = 5)] u64 => "type=number min=5 step=5";
        #[validate(gt = 0, multiple_of = 0.01)] f64 => "type=number required= min=0 step=0.01";
        #[validate(min = 0.1, multiple_of = 0.25)] Option<f64> => "type=number min=0.1 step=any";
        #[validate(each(max = 5))] Vec<i8> => "type=number min=-128 max=5 step=1";
        chrono::NaiveDate => "type=date required=";
        bool => "type=checkbox";
        #[validate(eq = true)] bool => "type=checkbox required=";
        #[validate(content_type = ["image/*", "text/csv"])] Upload => "type=file required= accept=image/*,text/csv";
    }
    let blank = FormState::blank::<Profile>();
    assert_eq!(blank.field("home.title").attributes(), [("type", "text".into()), ("minlength", "2".into())]);
}

#[test]
fn schemes_and_media_types_are_said_in_plain_words() {
    #[derive(Debug, Deserialize, Validate)]
    struct Post {
        #[validate(url(schemes = ["https", "http"]))]
        link: String,
        #[validate(content_type = ["image/*", "image/svg+xml", "application/pdf", "text/plain", "application/msword"])]
        file: Option<Upload>,
    }
    let post = Post { link: "ftp://example.com".into(), file: Some(Upload::new("a", "audio/ogg", "")) };
    let mut form = FormState::blank::<Post>();
    post.validate().unwrap_err().into_iter().for_each(|issue| form.push(issue));
    let said = |form: &FormState| ["link", "file"].map(|name| messages(form.field(name).issues()).concat());
    let english =
        ["must be a link that starts with https:// or http://", "accepts only image or SVG or PDF or TXT or DOC files"];
    assert_eq!(said(&form), english);
    assert_eq!(["link", "file"].map(|name| form.field(name).issues()[0].code()), ["url", "content_type"]);

    let mut catalog = Catalog::new();
    let german = [
        "muss ein Link sein, der mit https:// oder http:// beginnt",
        "nimmt nur Dateien dieser Art an: Bild oder SVG oder PDF oder TXT oder DOC",
    ];
    assert_eq!(said(&form.clone().localized(&catalog, "de")), german);
    // A catalog without the wordings for forms keeps its own language.
    catalog.add("it", "url-scheme = schemi: { $schemes }\ncontent_type = tipo non valido").unwrap();
    assert_eq!(said(&form.localized(&catalog, "it")), ["schemi: https, http", "tipo non valido"]);
}
