//! Holds the tables against validate-core's general engine. A macro cannot be run on generated patterns.

use super::check;
use fastrand::Rng;
use serde_json::Value;
use validate_core::__private::Dfa;
use validate_core::rules::Pattern;

fn table(source: &str) -> Option<Dfa> {
    let dfa = check(source).ok()?.dfa?;
    Some(Dfa {
        ascii: dfa.ascii.leak().first_chunk().unwrap(),
        beyond: dfa.beyond.leak(),
        states: dfa.states,
        next: dfa.next.leak(),
        is_reversed: dfa.is_reversed,
    })
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn random_pattern(rng: &mut Rng, depth: u32) -> String {
    const ATOMS: &str = r"a a b b k K - ] } / é 😀 . . ^ $ | | \- \. \# \d \D \w \W \s \S \A \z \a \t \n \x41 \x{1F600} \u00e9
        [a-c] [^a] [\w.-] [^\W\d] [\-\#] [a\]] [-a] [a-] [a-c-k] [^\s\S] [\x00-\x80] [é-😀] [^\x7f] \p{Greek} (?i) (?s) ()";
    let atoms: Vec<_> = ATOMS.split_whitespace().collect();
    let mut source = String::new();
    for _ in 0..rng.usize(1..4) {
        if depth > 0 && rng.u8(..4) == 0 {
            source += pick(rng, &["(", "(?:", "(?i:", "(?s:"]);
            source += &random_pattern(rng, depth - 1);
            source += ")";
        } else {
            source += pick(rng, &atoms);
        }
        source += pick(rng, &["", "", "", "", "", "*", "+", "?", "*?", "{0}", "{2}", "{1,3}", "{2,}", "{ 1}{2}"]);
    }
    source
}

#[test]
fn a_table_gives_the_verdict_of_the_general_engine() {
    let letters: Vec<_> =
        "aaaabbbAkK\u{212a}-]}/.#1٣_ \n\r\t\x07\x7f\u{80}\u{85}\u{2028}\u{feff}éÉλ😀\u{10ffff}".chars().collect();
    let (mut compared, mut matched, mut reversed) = (0, 0, 0);
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let source = [pick(rng, &["", "^"]), &random_pattern(rng, 2), pick(rng, &["", "$"])].concat();
        let Some(table) = table(&source) else { continue };
        let engine = Pattern::new(&source).unwrap();
        reversed += usize::from(table.is_reversed);
        for _ in 0..60 {
            let text: String = (0..rng.usize(..6)).map(|_| pick(rng, &letters)).collect();
            assert_eq!(table.is_match(&text), engine.is_match(&text), "{source} on {text:?}");
            compared += 1;
            matched += usize::from(engine.is_match(&text));
        }
    }
    assert!(matched > 10_000 && compared - matched > 10_000 && reversed > 100, "{compared} {matched} {reversed}");
}

#[test]
fn what_no_small_table_can_say_is_left_to_the_general_engine() {
    let many_sets: String = ('一'..).take(129).map(|c| format!("[{c}a]")).collect();
    for source in [r"\bword\b", "(?m)^a$", r"^\p{L}+$", "^a{254}$", "^[ab]*a[ab]{20}$", "^.{1,65535}$", &many_sets] {
        assert!(check(source).unwrap().dfa.is_none(), "{source}");
    }
    let largest = table("^a{253}$").unwrap();
    assert_eq!([252, 253, 254].map(|count| largest.is_match(&"a".repeat(count))), [false, true, false]);
}

/// Adds the patterns of a schema, and all of its strings and keys.
fn gather(value: &Value, patterns: &mut Vec<String>, texts: &mut Vec<String>) {
    match value {
        Value::String(text) => texts.push(text.clone()),
        Value::Array(items) => items.iter().for_each(|item| gather(item, patterns, texts)),
        Value::Object(members) => {
            patterns.extend(members.get("pattern").and_then(Value::as_str).map(String::from));
            texts.extend(members.keys().cloned());
            members.values().for_each(|member| gather(member, patterns, texts));
        }
        _ => {}
    }
}

#[test]
#[ignore = "needs SCHEMASTORE, a folder of folders that each have a schema.json"]
fn most_real_patterns_have_a_table() {
    let (mut patterns, mut texts) = (Vec::new(), Vec::new());
    for entry in std::fs::read_dir(std::env::var_os("SCHEMASTORE").expect("SCHEMASTORE is set")).unwrap() {
        if let Ok(schema) = std::fs::read(entry.unwrap().path().join("schema.json")) {
            gather(&serde_json::from_slice(&schema).unwrap(), &mut patterns, &mut texts);
        }
    }
    for list in [&mut patterns, &mut texts] {
        list.sort();
        list.dedup();
    }
    patterns.retain(|source| check(source).is_ok());
    let (mut tables, mut bytes) = (0, 0);
    for source in &patterns {
        let Some(table) = table(source) else { continue };
        tables += 1;
        bytes += table.next.len();
        let engine = Pattern::new(source).unwrap();
        for text in &texts {
            assert_eq!(table.is_match(text), engine.is_match(text), "{source} on {text:?}");
        }
    }
    println!("{tables} of {} patterns, in {bytes} bytes, agree on {} texts", patterns.len(), texts.len());
    assert!(tables * 10 > patterns.len() * 8);
}
