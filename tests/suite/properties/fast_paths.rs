//! The shortcuts give the answers of the general way.

use super::{for_seeds, pick};
use regex::Regex;
use serde::Deserialize;
use serde_json::json;
use std::collections::BTreeMap;
use validate_core::rules::{self, Pattern};
use validate_core::{Decoder, Number, Schema, Validate, from_json, from_yaml};

#[test]
fn patterns_agree_with_the_regex_crate() {
    let atoms = [
        "a",
        "b",
        "0",
        "-",
        r"\.",
        r"\d",
        r"\w",
        "[a-c]",
        "[A-Z]",
        "[a-c0-9_]",
        "[-a]",
        "[b-]",
        r"[\d.]",
        "[ -~]",
        "[^a]",
        "ä",
        "(ab)",
        ".",
    ];
    let counts = ["", "", "", "?", "*", "+", "{2}", "{0}", "{9}", "{1,3}", "{2,}", "+?"];
    let mut matches = 0;
    for_seeds(1500, |rng| {
        let parts: Vec<_> = (0..rng.usize(1..5)).map(|_| (pick(rng, &atoms), pick(rng, &counts))).collect();
        let body: String = parts.iter().flat_map(|(atom, count)| [*atom, *count]).collect();
        let source = format!("{}{body}{}", pick(rng, &["^", "^", "^", ""]), pick(rng, &["$", "$", "$", ""]));
        let (ours, theirs) = (
            Pattern::new(&source).unwrap(),
            Regex::new(&source.replace(r"\d", "[0-9]").replace(r"\w", "[0-9A-Za-z_]")).unwrap(),
        );
        for _ in 0..60 {
            // Runs of one letter, mostly of the atoms' own, come near enough to match often.
            let mut run = |(atom, _): &(&str, &str)| {
                let own: Vec<_> = atom.replace(r"\d", "0").chars().filter(|c| !"[]\\()".contains(*c)).collect();
                let letter = if rng.u8(..6) == 0 {
                    pick(rng, &['a', 'd', '0', '/', ':', '_', '@', '[', '`', 'ä', '\n', '\0', '\x7f'])
                } else {
                    pick(rng, &own)
                };
                letter.to_string().repeat(pick(rng, &[0, 1, 1, 1, 2, 2, 3, 9]))
            };
            let text: String = parts.iter().map(&mut run).collect();
            assert_eq!(ours.is_match(&text), theirs.is_match(&text), "{source} on {text:?}");
            matches += usize::from(ours.is_match(&text));
        }
    });
    assert!(matches > 10_000, "{matches}");
}

#[test]
fn both_forms_of_a_written_pattern_keep_to_their_own_engine() {
    use validate_core::__private::Written;
    type Literal = validate_core::__private::Literal;
    let sources: String = (100..400).map(|n| format!("^({n})$^[{}]$", n % 10)).collect();
    let sources: &'static str = sources.leak();
    for (n, at) in (100..400).zip((0..).step_by(12)) {
        for (source, good) in [(&sources[at..at + 7], n), (&sources[at + 7..at + 12], n % 10)] {
            for (text, is_match) in [(good.to_string(), true), ((good + 1).to_string(), false)] {
                assert_eq!(Written::check(source, &text).is_ok(), is_match, "{source} on {text}");
                assert_eq!(Literal::new(source).check(&text), Written::check(source, &text));
            }
        }
    }
}

#[test]
fn rules_as_values_agree_with_rules_as_code() {
    macro_rules! twins {
        ($($field:ident: $ty:ty, [$($rules:tt)*];)*) => {
            #[derive(Debug, Deserialize, Validate)]
            struct Values { $(#[validate($($rules)*)] $field: $ty,)* }
            #[derive(Debug, Deserialize, Validate)]
            struct Code { $(#[validate(when(true, $($rules)*))] $field: $ty,)* }
        };
    }
    twins! {
        a: String, [min = 2, max = 4, pattern = "^[a-z]+$", ascii];
        b: Option<Box<str>>, [len = 3, pattern = "b|c"];
        c: Option<i64>, [gt = -2, lt = 3];
        d: f32, [min = 0.5, max = 2, finite];
        e: Option<Vec<u8>>, [max = 1];
    }
    let mut valid = 0;
    for_seeds(2000, |rng| {
        let mut value = |texts: &[&str]| pick(rng, texts).to_owned();
        let text = format!(
            r#"{{"a": {}, "b": {}, "c": {}, "d": {}, "e": {}}}"#,
            value(&[r#""ab""#, r#""abcd""#, r#""a""#, r#""abcde""#, r#""äö""#, "1"]),
            value(&["null", r#""abc""#, r#""aaa""#, r#""b""#]),
            value(&["null", "-2", "-1", "2", "3", "true"]),
            value(&["0.25", "0.5", "2", "2.5"]),
            value(&["null", "[1]", "[1, 2]", "[300]"]),
        );
        let report = from_json::<Values>(&text).err();
        assert_eq!(report, from_json::<Code>(&text).err(), "{text}");
        valid += usize::from(report.is_none());
    });
    assert!((10..1000).contains(&valid), "{valid}");
}

#[test]
fn lengths_agree_with_counting() {
    for_seeds(3000, |rng| {
        let alphabet = &['a', 'ä', '語', '😀', '\u{301}'][rng.usize(..4)..][..rng.usize(1..3)];
        let text: String = (0..rng.usize(..45)).map(|_| pick(rng, alphabet)).collect();
        let count = text.chars().count();
        for bound in count.saturating_sub(2)..count + 3 {
            let verdicts = [
                rules::min(&text, bound),
                rules::max(&text, bound),
                rules::gt(&text, bound),
                rules::lt(&text, bound),
                rules::len(&text, bound),
            ];
            assert_eq!(
                verdicts.map(|verdict| verdict.is_ok()),
                [count >= bound, count <= bound, count > bound, count < bound, count == bound]
            );
        }
    });
}

#[test]
fn emails_agree_with_their_grammar() {
    let (atom, label) = ("[a-z0-9!#$%&'*+/=?^_`{|}~-]+", "[a-z0-9]([a-z0-9-]*[a-z0-9])?");
    let grammar = Regex::new(&format!(r"^{atom}(\.{atom})*@({label}\.)+{label}$")).unwrap();
    let (numeric_end, mut valid) = (Regex::new(r"\.[0-9]+$").unwrap(), 0);
    for_seeds(30_000, |rng| {
        let mut part = || {
            (0..rng.usize(..4))
                .map(|_| pick(rng, &["a", "b", "ab", "1", "a", "-", ".", "_", "@", "\""]))
                .collect::<String>()
        };
        let text = format!("{}@{}.{}", part(), part(), part());
        // A long address takes the other way through the check.
        let long = text.replacen('@', &format!("@{}.", "a".repeat(62)), 1);
        assert_eq!(rules::email(&long).is_ok(), grammar.is_match(&long) && !numeric_end.is_match(&long), "{long}");
        assert_eq!(rules::email(&text).is_ok(), grammar.is_match(&text) && !numeric_end.is_match(&text), "{text}");
        valid += usize::from(rules::email(&text).is_ok());
    });
    assert!(valid > 300, "{valid}");
}

#[test]
fn a_schemas_shortcut_for_scalars_agrees_with_its_walk() {
    let numbers =
        json!([0, 1, -1, 0.5, 1.0, 2, 9007199254740992_u64, 9007199254740993_u64, -9007199254740993_i64, 1e300]);
    let others = json!(["", "a", "ab", "äö", "😀", "😀😀a", null, true]);
    let (numbers, others) = (numbers.as_array().unwrap(), others.as_array().unwrap());
    for_seeds(1000, |rng| {
        let mut scalar = json!({"type": pick(rng, &["string", "integer", "number", "null"])});
        for _ in 0..2 {
            scalar[pick(rng, &["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"])] = pick(rng, numbers);
            scalar[pick(rng, &["minLength", "maxLength"])] = rng.u8(..4).into();
        }
        // Only an item or a property takes the shortcut.
        let [alone, item] =
            [scalar.clone(), json!({"items": scalar})].map(|schema| Schema::from_json_schema(&schema).unwrap());
        for value in numbers.iter().chain(others) {
            assert_eq!(item.is_valid(&json!([value])), alone.is_valid(value), "{scalar} on {value}");
        }
    });
}

#[test]
fn look_aheads_at_the_start_agree_with_backtracking() {
    let pieces =
        ["a", "b", "ab", ".", ".*", "a+", r"\w", "[^a]", "[)|]", r"\)", "(a|b)", "(?:ab)*", "|", "$", "^", "é?"];
    let mut matched = 0;
    for_seeds(300, |rng| {
        let mut part = || (0..rng.usize(..4)).map(|_| pick(rng, &pieces)).collect::<String>();
        let (first, second, last) = (part(), part(), part());
        let second = pick(rng, &[String::new(), format!("(?={second})"), format!("(?!{second})")]);
        let source = format!("^(?{}{first}){second}{last}", pick(rng, &["=", "!"]));
        // In a group, the pattern is not taken apart.
        let [in_parts, whole] = [source.clone(), format!("(?:{source})")]
            .map(|pattern| Schema::from_json_schema(&json!({"pattern": pattern})).unwrap());
        for _ in 0..20 {
            let text = json!((0..rng.usize(..5)).map(|_| pick(rng, &["a", "b", "é", ")", "\n"])).collect::<String>());
            assert_eq!(in_parts.is_valid(&text), whole.is_valid(&text), "{source} on {text}");
            matched += usize::from(whole.is_valid(&text));
        }
    });
    assert!((500..5500).contains(&matched), "{matched}");
}

#[test]
fn a_long_list_is_unique_unless_an_item_is_repeated() {
    let schema = Schema::from_json_schema(&json!({"items": {"not": {"type": "null"}}, "uniqueItems": true})).unwrap();
    for_seeds(200, |rng| {
        // The last kind differs only below the levels that are hashed.
        let item = |kind: u8, at: usize| match kind {
            0 => json!(format!("word {at}")),
            1 => json!(at),
            _ => json!([[[at]]]),
        };
        let kinds = rng.u8(1..4);
        let mut items: Vec<_> = (0..rng.usize(2..300)).map(|at| item(rng.u8(..kinds), at)).collect();
        assert!(schema.is_valid(&json!(items)));
        let repeated = pick(rng, &items);
        items.insert(rng.usize(..items.len()), repeated.as_f64().map_or(repeated, |number| json!(number)));
        assert!(!schema.is_valid(&json!(items)));
    });
}

#[test]
fn numbers_of_each_length_are_those_of_serde_json() {
    for_seeds(20_000, |rng| {
        let mut digits = |most| (0..rng.usize(1..most)).map(|_| rng.digit(10)).collect::<String>();
        let (integer, whole, fraction) = (digits(22), digits(5), digits(20));
        // Digits are read eight at a time, unless the text ends before that.
        let (sign, after) = (pick(rng, &["", "-"]), " ".repeat(rng.usize(..10)));
        let text = format!("{sign}{integer}{after}");
        assert_eq!(from_json::<i64>(&text).ok(), serde_json::from_str(&text).ok(), "{text}");
        assert_eq!(from_json::<u64>(&text).ok(), serde_json::from_str(&text).ok(), "{text}");
        let text = format!("{sign}{whole}.{fraction}{after}");
        let theirs = serde_json::from_str(&text).ok().map(f64::to_bits);
        assert_eq!(from_json(&text).ok().map(f64::to_bits), theirs, "{text}");
    });
}

#[test]
fn floats_around_the_exact_ones_are_those_of_serde_json() {
    for_seeds(20_000, |rng| {
        let digits = pick(rng, &[0, 5, 999_999_999_999_999, 1 << 53, 10_u64.pow(16)]) + rng.u64(..3);
        let mut text = format!("{digits:0width$}", width = rng.usize(14..21));
        text.insert(rng.usize(1..text.len()), '.');
        text += pick(rng, &["", "", "e3", "e-3", "E+20"]);
        let theirs = serde_json::from_str(&text).ok().map(f64::to_bits);
        assert_eq!(from_json(&text).ok().map(f64::to_bits), theirs, "{text}");
    });
}

#[test]
fn keys_and_strings_of_any_spelling_and_spacing_are_those_of_serde_json() {
    type Entries = BTreeMap<String, (Option<String>, Option<i8>, bool)>;
    let mut accepted = 0;
    for_seeds(10_000, |rng| {
        let string = |rng: &mut fastrand::Rng| {
            let letters = |rng: &mut fastrand::Rng| "a_Z".repeat(7)[..rng.usize(..20)].to_string();
            let any = [rng.char('\0'..='\x7f'), rng.char('\u{80}'..'\u{800}'), rng.char(..)].map(String::from);
            let odd = pick(rng, &["", "", r"\n", r#"\""#, r"\\", r"\u0041", &any[0], &any[1], &any[2]]);
            format!("\"{}{odd}{}\"", letters(rng), letters(rng))
        };
        let (key, other, text) = (string(rng), string(rng), string(rng));
        let tokens = format!("{{ KEY : [ TEXT , null , true ] , OTHER : [ null , {} , false ] }}", rng.i8(..));
        let spaced: String = (tokens.split(' '))
            .flat_map(|token| {
                let token = [("KEY", &key), ("OTHER", &other), ("TEXT", &text)]
                    .into_iter()
                    .find_map(|(name, string)| (name == token).then_some(string.as_str()))
                    .unwrap_or(token);
                [pick(rng, &["", "", "", " ", " ", "  ", "\n", "\r\n\t", "\n          "]), token]
            })
            .collect();
        let theirs = serde_json::from_str::<Entries>(&spaced).ok();
        assert_eq!(from_json(&spaced).ok(), theirs, "{spaced}");
        let without_repeats = theirs.filter(|entries| entries.len() == 2);
        assert_eq!(Decoder::new().strict().json(&spaced).ok(), without_repeats, "{spaced}");
        accepted += usize::from(without_repeats.is_some());
    });
    assert!((8000..9900).contains(&accepted), "{accepted}");
}

#[test]
fn a_repeated_key_is_found_in_a_yaml_mapping_of_any_size() {
    for_seeds(100, |rng| {
        let count = rng.usize(1..60);
        let text: String = (0..count).map(|at| format!("key{at}: {at}\n")).collect();
        assert_eq!(from_yaml::<BTreeMap<String, u8>>(&text).map(|map| map.len()), Ok(count));
        let repeated = format!("key{}", rng.usize(..count));
        let report = from_yaml::<BTreeMap<String, u8>>(format!("{text}'{repeated}': 0")).unwrap_err();
        let found: Vec<_> = report.iter().map(|issue| (issue.path().to_string(), issue.code().to_string())).collect();
        assert_eq!(found, [(repeated, "duplicate_field".to_string())]);
    });
}

#[test]
fn numbers_in_a_tree_are_those_of_serde_json() {
    for_seeds(5000, |rng| {
        let text = format!(
            "{}.{:03$}e{}",
            rng.u64(..) >> rng.u32(10..64),
            rng.u32(..) >> rng.u32(..32),
            rng.i8(..),
            rng.usize(..6)
        );
        for text in [&text, text.split('e').next().unwrap()] {
            assert_eq!(Decoder::new().strict().json::<f64>(text).ok(), serde_json::from_str(text).ok(), "{text}");
        }
    });
}

#[test]
fn numbers_of_different_types_compare_exactly() {
    for_seeds(5000, |rng| {
        let int = rng.i128(..) >> rng.u32(1..128);
        let (float, other) = (int as f64, int + rng.i128(-2..3));
        assert_eq!(Number::from(other).partial_cmp(&float.into()), Some(other.cmp(&(float as i128))));
        let (cents, step) = (rng.i64(-99_999..99_999), rng.i64(1..500));
        assert_eq!(rules::multiple_of(&(cents as f64 / 100.0), step as f64 / 100.0).is_ok(), cents % step == 0);
        assert_eq!(Number::decimal(cents.into(), 2).partial_cmp(&(step as f64 / 100.0).into()), Some(cents.cmp(&step)));
    });
}
