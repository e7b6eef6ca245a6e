//! The one table of keys. A new rule that has one of the usual shapes needs only a row here.

/// What a key takes, which also decides the code that is emitted for it.
#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    /// `email`: a row of the table of formats in validate-core, which has a function of that name in `rules`.
    Format,
    /// `min = 1`.
    Bound,
    /// `bytes(min = 1)`.
    Unit,
    /// `contains = "x"`.
    Substring,
    /// `eq = 1`.
    Operand,
    /// `one_of = [1, 2]`.
    Operands,
    /// `trim`: calls the function of that name in `rules`.
    Sanitizer,
    /// `each(…)`.
    Group,
    /// A rule with code of its own, and an example of it.
    Special(&'static str),
    /// Not a rule, but a setting; with an example.
    Setting(&'static str),
}

use Syntax::{Bound, Format, Group, Operand, Operands, Sanitizer, Setting, Special, Substring, Unit};

pub const KEYS: &[(&str, Syntax)] = &[
    ("min", Bound),
    ("max", Bound),
    ("gt", Bound),
    ("lt", Bound),
    ("len", Bound),
    ("bytes", Unit),
    ("utf16", Unit),
    ("graphemes", Unit),
    ("eq", Operand),
    ("ne", Operand),
    ("one_of", Operands),
    ("none_of", Operands),
    ("multiple_of", Special("multiple_of = 5")),
    ("finite", Special("finite")),
    ("required", Special("required")),
    ("absent", Special("absent")),
    ("unique", Special("unique")),
    ("pattern", Special("pattern = \"^[a-z]+$\"")),
    ("contains", Substring),
    ("does_not_contain", Substring),
    ("starts_with", Substring),
    ("ends_with", Substring),
    ("not_blank", Format),
    ("ascii", Format),
    ("alphanumeric", Format),
    ("no_control", Format),
    ("email", Format),
    ("url", Special("url(schemes = [\"https\"])")),
    ("uri", Format),
    ("uuid", Format),
    ("ip", Format),
    ("ipv4", Format),
    ("ipv6", Format),
    ("hostname", Format),
    ("date", Format),
    ("time", Format),
    ("date_time", Format),
    ("duration", Format),
    ("past", Special("past(or_today)")),
    ("future", Special("future(or_today)")),
    ("credit_card", Format),
    ("phone", Format),
    ("hex", Format),
    ("base64", Format),
    ("base64url", Format),
    ("ulid", Format),
    ("mac", Format),
    ("cidr", Format),
    ("host_port", Format),
    ("country", Format),
    ("currency", Format),
    ("language", Format),
    ("time_zone", Format),
    ("iban", Format),
    ("parses", Special("parses = semver::Version")),
    ("file", Special("file")),
    ("dir", Special("dir")),
    ("content_type", Special("content_type = [\"image/png\"]")),
    ("exactly_one", Special("exactly_one(email, phone)")),
    ("at_least_one", Special("at_least_one(email, phone)")),
    ("at_most_one", Special("at_most_one(email, phone)")),
    ("each", Group),
    ("keys", Group),
    ("field", Special("field(name, min = 1)")),
    ("count", Special("count(matching(eq = true), min = 1, max = 1)")),
    ("rules", Special("rules = Slug")),
    ("any", Group),
    ("all", Group),
    ("not", Group),
    ("warn", Group),
    ("on_change", Group),
    ("when", Special("when(self.ships, required)")),
    ("same_as", Special("same_as = password")),
    ("custom", Special("custom = my_rule")),
    ("custom_async", Special("custom_async = my_rule")),
    ("custom_batch", Special("custom_batch = my_rule")),
    ("transition", Special("transition = |old, new| new > old")),
    ("trim", Sanitizer),
    ("lowercase", Sanitizer),
    ("uppercase", Sanitizer),
    ("empty_as_none", Special("empty_as_none")),
    ("sanitize", Special("sanitize = my_function")),
    ("message", Setting("message = \"must be …\"")),
    ("code", Setting("code = \"my_code\"")),
    ("always", Setting("always")),
    ("nested", Setting("nested")),
    ("input", Setting("input = String")),
    ("skip", Setting("skip")),
    ("secret", Setting("secret")),
    ("debug", Setting("debug")),
    ("label", Setting("label = \"User name\"")),
    ("deprecated", Setting("deprecated = \"use `port`\"")),
    ("renamed_from", Setting("renamed_from = \"old_name\"")),
    ("byte_size", Setting("byte_size")),
    ("relative_to_source", Setting("relative_to_source")),
    ("example", Setting("example = \"ada\"")),
    ("patch", Setting("patch")),
    ("read_only", Setting("read_only")),
    ("replace", Setting("replace")),
    ("context", Setting("context = MyContext")),
    ("bound", Setting("bound = \"T: Validate\"")),
    ("crate", Setting("crate = my_name")),
    ("schemars", Setting("schemars")),
    ("utoipa", Setting("utoipa")),
];

/// The keys that need a feature of validate-core, the feature, and whether it is on.
const FEATURES: &[(&str, &str, bool)] = &[
    ("pattern", "regex", cfg!(feature = "regex")),
    ("url", "url", cfg!(feature = "url")),
    ("phone", "phone", cfg!(feature = "phone")),
    ("country", "country", cfg!(feature = "country")),
    ("currency", "currency", cfg!(feature = "currency")),
    ("language", "language", cfg!(feature = "language")),
    ("time_zone", "time_zone", cfg!(feature = "time_zone")),
    ("iban", "iban", cfg!(feature = "iban")),
    ("graphemes", "graphemes", cfg!(feature = "graphemes")),
    ("patch", "decode", cfg!(feature = "json")),
    ("content_type", "multipart", cfg!(feature = "multipart")),
    ("schemars", "schemars", cfg!(feature = "schemars")),
    ("utoipa", "utoipa", cfg!(feature = "utoipa")),
];

/// Names that people bring from elsewhere, and ours for them.
const SYNONYMS: &[(&str, &str)] = &[
    ("dive", "nested"),
    ("inner", "each"),
    ("prefix", "starts_with"),
    ("suffix", "ends_with"),
    ("phone_number", "phone"),
    ("matches", "same_as"),
    ("equal", "eq"),
    ("min_length", "min"),
    ("max_length", "max"),
    ("min_items", "min"),
    ("max_items", "max"),
    ("minimum", "min"),
    ("maximum", "max"),
    ("ge", "min"),
    ("le", "max"),
    ("enumerate", "one_of"),
];

pub fn syntax(key: &str) -> Option<Syntax> {
    KEYS.iter().find(|(name, _)| *name == key).map(|(_, syntax)| *syntax)
}

pub fn is_sanitizer(key: &str) -> bool {
    syntax(key) == Some(Sanitizer) || matches!(key, "empty_as_none" | "sanitize")
}

pub fn missing_feature(key: &str) -> Option<&'static str> {
    FEATURES.iter().find(|(name, _, is_on)| *name == key && !is_on).map(|(_, feature, _)| *feature)
}

/// The key as it should be written.
pub fn example(key: &str) -> String {
    match syntax(key) {
        Some(Bound | Operand) => format!("{key} = 1"),
        Some(Unit) => format!("{key}(max = 10)"),
        Some(Substring) => format!("{key} = \"text\""),
        Some(Operands) => format!("{key} = [\"a\", \"b\"]"),
        Some(Group) => format!("{key}(min = 1, …)"),
        Some(Special(example) | Setting(example)) => example.to_owned(),
        Some(Format | Sanitizer) | None => key.to_owned(),
    }
}

pub fn unknown_key(key: &str) -> String {
    let synonym = SYNONYMS.iter().find(|(theirs, _)| *theirs == key).map(|(_, ours)| *ours);
    match synonym.or_else(|| nearest(key, KEYS.iter().map(|(name, _)| *name))) {
        Some(near) => format!("unknown rule `{key}`; did you mean `{near}`?"),
        None => format!("unknown rule `{key}`; for a rule of your own, write `custom = {key}`"),
    }
}

/// The name that shares the most letters, in order, with `given`, if it shares most of them.
pub fn nearest<'a>(given: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let likeness = |name: &str| {
        let mut row = vec![0; name.len() + 1];
        for letter in given.bytes() {
            let mut diagonal = 0;
            for (at, other) in name.bytes().enumerate() {
                let shared = if letter.eq_ignore_ascii_case(&other) { diagonal + 1 } else { row[at].max(row[at + 1]) };
                diagonal = std::mem::replace(&mut row[at + 1], shared);
            }
        }
        200 * row[name.len()] / (given.len() + name.len()).max(1)
    };
    let mut best = 0;
    let mut nearest = None;
    for name in names {
        let percent = likeness(name);
        if percent >= 65 && percent > best {
            best = percent;
            nearest = Some(name);
        }
    }
    nearest
}
