//! Exported patterns in an ECMA-262 engine.

use super::{for_seeds, pick};
use serde::Deserialize;
use serde_json::json;
use validate_core::__private::{Compiled, Literal, portable};
use validate_core::rules::{self, Pattern};
use validate_core::{Schema, Validate};

fn engine(exported: &serde_json::Value) -> regress::Regex {
    regress::Regex::with_flags(exported.as_str().unwrap(), "u").unwrap_or_else(|error| panic!("{exported}: {error}"))
}

#[test]
fn a_derived_pattern_is_respelled() {
    #[derive(Deserialize, Validate)]
    struct Patterns(
        #[validate(pattern = r"^\d{3}\-\d{4}$")] String,
        #[validate(pattern = r"\Aab\z")] String,
        #[validate(pattern = r"^\pL(?P<n>a)$")] String,
    );
    let schema = Schema::of::<Patterns>().to_json_schema();
    for (at, good) in ["123-4567", "ab", "éa"].into_iter().enumerate() {
        let engine = engine(&schema["prefixItems"][at]["pattern"]);
        assert!(engine.find(good).is_some() && engine.find(&format!("{good}!")).is_none(), "{good}");
    }
}

#[test]
fn each_kind_of_derived_pattern_gives_the_verdict_of_the_same_at_run_time() {
    macro_rules! compare {
        ($($source:literal)*) => {$({
            #[derive(Validate)]
            struct Text<'a>(#[validate(pattern = $source)] &'a str);

            let pattern = Pattern::new($source).unwrap();
            let texts = ["", "a", "ab", "ab.json", "a.json\n", "a b", "A1", "éÿ", "日本", "a\u{2028}", &"a".repeat(300)];
            for text in texts {
                let issue = Text(text).validate().err().map(|report| report.iter().next().unwrap().message().to_string());
                let wanted = rules::pattern(text, &pattern).err().map(|issue| issue.message().to_string());
                assert_eq!(issue, wanted, "{} on {text:?}", $source);
            }
            let matches = texts.iter().filter(|text| pattern.is_match(text)).count();
            assert!(0 < matches && matches < texts.len(), "{}", $source);
        })*};
    }
    // Byte checks, with a table and without one.
    compare!("^[a-z]+$" "^a{2,300}$");
    // Tables in place of byte checks that do not apply.
    compare!("^[^a]+$" "^[ab]*[ab]+$" "^[à-ÿ]{2}$");
    // Other tables.
    compare!(r"\.json$" r"\s" "^(.|..)$" "(?i)^a(b|1)" "^$");
    // The general engine, without Unicode's tables and with them.
    compare!(r"\bb" "^(a|b){3,300}$" r"^\p{L}+$" "(?m)n$");
}

#[test]
fn a_flag_holds_for_a_lone_assertion() {
    for (source, text) in [("(?m:^)b", "a\nb"), ("a(?m:$)", "a\nb"), (r"(?i:\b)b", "a b")] {
        assert!(Pattern::new(source).unwrap().is_match(text), "{source}");
    }
}

#[test]
fn a_carriage_return_ends_a_line() {
    let texts = ["a", "a\r\nb", "b\r\na", "a\rb", "b\ra\r", "b\na\n", "ba\r\n", "\r\nab", "a\r\na"];
    for source in ["^a$", "^a", "a$", "^(a|b)$", r"^a$\s+^a$", r"^[^$^\s]$", r"^\p{L}{1,300}$", "^.$", r"^(?=a)a$"] {
        let theirs = regress::Regex::with_flags(source, "mu").unwrap();
        let ours =
            validate_core::Schema::from_json_schema(&serde_json::json!({"pattern": format!("(?m){source}")})).unwrap();
        for text in texts {
            assert_eq!(ours.validate(&text.into()).is_ok(), theirs.find(text).is_some(), "{source} on {text:?}");
        }
    }
    crate::verdicts!(#[validate(pattern = "(?m)^a$")] &'static str: "a\r\nb" => "", "b\ra" => "");
    assert!(!Pattern::new("(?m:^b)|a$").unwrap().is_match("a\r"), "the flag ends with its group");
}

#[test]
fn an_exported_pattern_gives_our_verdict() {
    let atoms: Vec<_> =
        r"a b - ] } / é 😀 . ^ $ | \- \. \# \& \< \' \d \W \s \b \A \z \a \t \x41 \x{1F600} \u00e9 \U0001F600
        \pL \PL \p{Lu} \p{Greek} \p{alphabetic} [a-c] [^a] [\w-.] [\-\#] [a\]] [-a] [a-] [\p{Greek}b] [\d-\s] [+--]
        (a|b) (?:ab) (?P<n>a) (?<m.x>b) * + ? *? {2} {1,2} {0,}"
            .split_whitespace()
            .collect();
    let letters: Vec<_> = "aaabbA-]}/é😀.#&<'1 \n\t\x07λ,".chars().collect();
    let (mut compared, mut matched) = (0, 0);
    for_seeds(1200, |rng| {
        let source: String = (0..rng.usize(1..5)).map(|_| pick(rng, &atoms)).collect();
        let Ok(ours) = Pattern::new(&source) else { return };
        // A macro cannot be run on generated patterns, so this does with each what the derive does.
        let theirs = engine(&json!(portable(&source)));
        let lean = (!source.contains(r"\p") && !source.contains(r"\P")).then(|| <Literal>::lean(source.clone().leak()));
        let compiled = Compiled::NOT_YET;
        for _ in 0..30 {
            let text: String = (0..rng.usize(..4)).map(|_| pick(rng, &letters)).collect();
            let verdict = rules::pattern(&text, &ours).is_ok();
            assert_eq!(theirs.find(&text).is_some(), verdict, "{source} on {text:?}");
            assert!(
                lean.as_ref().is_none_or(|lean| lean.is_match(&compiled, &text) == verdict),
                "{source} on {text:?}"
            );
            (compared, matched) = (compared + 1, matched + usize::from(verdict));
        }
    });
    assert!(compared > 20_000 && matched > 1000, "{compared} {matched}");
}
