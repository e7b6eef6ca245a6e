//! Writes a type and a test for each subject under each wrapper. With `SHAPES=3/12`, it takes the third of twelve
//! shares of all pairs of wrappers instead.

mod wrappers;

use std::fmt::Write;
use wrappers::{Trait, WRAPPERS, Wrapper};

const DERIVES: &str = "#[derive(Clone, Debug, Deserialize, Serialize, Validate)]";
const SERDE_DERIVES: &str = "#[derive(Clone, Debug, Deserialize, Serialize)]";

/// Each type of `subjects.rs`, whether it implements `Validate`, and the attribute of the field that holds it all.
const SUBJECTS: &[(&str, bool, &str)] = &[
    ("Account", true, ""),
    ("Token", true, ""),
    ("Auth", true, ""),
    ("Login", true, ""),
    ("Redacting", false, ""),
    ("Open", true, "#[validate(secret)]"),
    ("Awaited", true, ""),
];

fn main() {
    println!("cargo::rerun-if-env-changed=SHAPES");
    println!("cargo::rerun-if-changed=wrappers.rs");
    let stacks: Vec<Vec<&Wrapper>> = match std::env::var("SHAPES") {
        Ok(share) => {
            let (share, shares) = share.split_once('/').expect("SHAPES is written as 3/12");
            let [share, shares] = [share, shares].map(|number| number.parse::<usize>().unwrap());
            let pairs = WRAPPERS.iter().flat_map(|inner| WRAPPERS.iter().map(move |outer| vec![inner, outer]));
            pairs.skip(share - 1).step_by(shares).collect()
        }
        Err(_) => WRAPPERS.iter().map(|wrapper| vec![wrapper]).chain([Vec::new()]).collect(),
    };
    let mut code = String::new();
    for stack in &stacks {
        code.extend(SUBJECTS.iter().filter_map(|subject| module(*subject, stack)));
    }
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/shapes.rs", code).unwrap();
}

/// The module for a subject in these wrappers, the innermost first. `None` if the compiler refuses that shape.
fn module((subject, mut is_validate, attribute): (&str, bool, &str), stack: &[&Wrapper]) -> Option<String> {
    // An alias that mixes a derived key with a foreign value must be written out.
    if !is_validate && stack.iter().map(|wrapper| wrapper.name).eq(["map", "alias"]) {
        return None;
    }
    // `input` takes no type with a lifetime.
    if stack.iter().map(|wrapper| wrapper.name).eq(["cow", "input_field"]) {
        return None;
    }
    let (mut items, mut ty, mut json, mut pointer) =
        (String::new(), subject.to_string(), "$J".to_string(), String::new());
    for (level, wrapper) in stack.iter().enumerate() {
        let has = |it| wrapper.traits.contains(&it);
        // `Valid`'s `Deserialize` cannot await a rule.
        if has(Trait::NeedsValidate) && !is_validate || has(Trait::Enforces) && subject == "Awaited" {
            return None;
        }
        is_validate = has(Trait::Derived) || is_validate && !has(Trait::Foreign);
        let fill = |text: &str| text.replace("$T", &ty).replace("$N", &format!("Level{level}"));
        let default = format!(r##"&r#"{json}"#.replace("$J", {subject}::GOOD)"##);
        items +=
            &fill(wrapper.items).replace("$D", DERIVES).replace("$S", SERDE_DERIVES).replace(r##"r#"$J"#"##, &default);
        (ty, json) = (fill(wrapper.ty), wrapper.json.replace("$J", &json));
        pointer.insert_str(0, wrapper.pointer);
    }
    let any = |it: Trait| stack.iter().any(|wrapper| wrapper.traits.contains(&it));
    let first = |it: Trait| stack.iter().position(|wrapper| wrapper.traits.contains(&it));
    let last = |it: Trait| stack.iter().rposition(|wrapper| wrapper.traits.contains(&it));
    let is_inside = |inner, outer| first(inner).zip(last(outer)).is_some_and(|(inner, outer)| inner < outer);
    let is_checked = !any(Trait::Unchecked) || is_inside(Trait::Enforces, Trait::Unchecked);
    let is_placed = !is_inside(Trait::Enforces, Trait::Opaque) && !is_inside(Trait::Opaque, Trait::Enforces);
    let is_guarded = !any(Trait::Replaced);
    let is_enforced = any(Trait::Enforces);
    let is_undescribed = any(Trait::Undescribed);
    let (takes_any_key, is_unordered) = (any(Trait::TakesAnyKey), any(Trait::Unordered));
    let takes_text = !is_inside(Trait::Buffers, Trait::Opaque);

    let names = stack.iter().map(|wrapper| wrapper.name);
    let mut name = subject.to_lowercase();
    names.for_each(|wrapper| write!(name, "_in_{wrapper}").unwrap());
    Some(format!(
        r##"mod {name} {{
            use crate::prelude::*;
            {items}
            {DERIVES} #[validate(patch)] struct Root {{ {attribute} held: {ty}, #[validate(min = 1)] other: u8 }}
            #[test] fn holds() {{
                let shape = Shape {{
                    json: r#"{json}"#, pointer: "/held{pointer}", is_checked: {is_checked}, is_placed: {is_placed},
                    is_guarded: {is_guarded}, is_enforced: {is_enforced}, is_undescribed: {is_undescribed}, takes_text: {takes_text},
                    takes_any_key: {takes_any_key}, is_unordered: {is_unordered},
                }};
                shape.check::<{subject}>(&entry_points::<Root>());
            }}
        }}
        "##
    ))
}
