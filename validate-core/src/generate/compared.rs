//! Draws again the values that are compared with another field, once that field has its value.

use super::draw::{Content, Drawer, Sample};
use super::given::JsonStep;
use serde_json::Value;
use std::string::String;
use std::vec::Vec;

/// How long a chain of such fields is followed at once. What is left is repaired in a later round.
const MOST_PASSES: usize = 4;

pub(super) fn relate<'s>(drawer: &mut Drawer<'s>, root: &mut Sample<'s>) {
    for _ in 0..MOST_PASSES {
        let mut compared = Vec::new();
        find(root, &mut Vec::new(), &mut compared);
        let mut has_changed = false;
        for (place, names) in compared {
            let others: Vec<_> = names.into_iter().filter_map(|name| beside(root, &place, name)).collect();
            if let Some(sample) = root.at(&place).filter(|sample| sample.others != others) {
                sample.others = others;
                drawer.redraw(sample, &place);
                has_changed = true;
            }
        }
        if !has_changed {
            break;
        }
    }
}

/// Adds the place of each such value, with the names of the other fields.
fn find(sample: &Sample<'_>, place: &mut Vec<JsonStep>, all: &mut Vec<(Vec<JsonStep>, Vec<String>)>) {
    if !sample.limits.compared.is_empty() {
        all.push((place.clone(), sample.limits.compared.iter().map(|(_, name)| name.clone()).collect()));
    }
    let mut below = |step, child| {
        place.push(step);
        find(child, place, all);
        place.pop();
    };
    match &sample.content {
        Content::Whole(_) => {}
        Content::Items(items) => items.iter().enumerate().for_each(|(at, item)| below(JsonStep::Index(at), item)),
        Content::Members(members) => members.iter().for_each(|(key, it)| below(JsonStep::Key(key.clone()), it)),
    }
}

/// The field of that name with its value. Inside `each`, its struct is further out.
pub(super) fn beside(root: &mut Sample<'_>, place: &[JsonStep], name: String) -> Option<(String, Value)> {
    let step = JsonStep::Key(name.clone());
    let value = (0..place.len()).rev().find_map(|outer| Some(root.at(&place[..outer])?.child(&step)?.to_json()))?;
    Some((name, value))
}
