//! Text that meets a length, a format and several patterns at once.

use super::formats;
use super::limits::{Limits, Size};
use super::patterns::Template;
use super::random::Random;
use core::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::string::String;
use std::vec::Vec;

/// Text without a pattern of its own. It has no control characters.
const ANY_TEXT: &str = r"[ -~\u00a1-\u{1f64f}]*";

/// The longest text that is made.
const LONGEST: usize = 1 << 17;

/// The greatest upper bound that a valid text leans towards.
const REACH: usize = 5000;

/// The patterns that have been compiled, by their source.
#[derive(Default)]
pub(super) struct Templates(RefCell<HashMap<String, Option<Rc<Template>>>>);

impl Templates {
    pub fn get(&self, source: &str) -> Option<Rc<Template>> {
        if let Some(known) = self.0.borrow().get(source) {
            return known.clone();
        }
        let template = Template::new(source).filter(|template| template.length().least <= LONGEST).map(Rc::new);
        self.0.borrow_mut().insert(source.into(), template.clone());
        template
    }

    /// `None` if that cannot be told here.
    pub fn is_match(&self, source: &str, text: &str) -> Option<bool> {
        self.get(source)?.is_match(text)
    }

    /// Text within the limits. Where none is found, the error is the last that was tried.
    pub fn text(&self, limits: &Limits, random: &mut Random) -> Result<String, String> {
        let patterns: Vec<_> = limits.patterns.iter().filter_map(|source| self.get(source)).collect();
        let format = limits.format.as_deref().and_then(formats::pattern_of).and_then(|source| self.get(source));
        let whole = patterns.iter().filter(|pattern| pattern.starts_text && pattern.ends_text);
        let mut bases: Vec<_> = whole.cloned().chain(format).collect();
        if bases.is_empty() {
            bases.extend(self.get(ANY_TEXT));
        }

        let mut text = String::new();
        let mut written = 0;
        for attempt in 0..80 {
            written += text.len();
            let Some(base) = random.pick(&bases) else { break };
            if limits.length.least > LONGEST || written > 3 * REACH {
                break;
            }
            text = base.draw(length_for(base, limits.length, attempt, random), random);
            for pattern in &patterns {
                if !Rc::ptr_eq(pattern, base) && pattern.is_match(&text) != Some(true) {
                    text = with_match(&text, pattern, random);
                }
            }
            if self.fits(limits, &text) {
                return Ok(text);
            }
        }
        Err(text)
    }

    /// Whether the text is within the limits, as far as that can be told here.
    pub fn fits(&self, limits: &Limits, text: &str) -> bool {
        limits.length.contains(text.chars().count())
            && limits.patterns.iter().all(|source| self.is_match(source, text) != Some(false))
            && limits.excluded_patterns.iter().all(|source| self.is_match(source, text) != Some(true))
            && limits.format.as_deref().is_none_or(|format| formats::has(format, text))
    }
}

/// A length that both allow. Only the first attempts may be long, as they are costly to throw away.
fn length_for(template: &Template, mut length: Size, attempt: usize, random: &mut Random) -> usize {
    let own = template.length();
    length.at_least(own.least);
    if let Some(most) = own.most {
        // What a format allows at most is no bound to lean towards.
        if length.most.is_some() || most <= 64 {
            length.at_most(most);
        }
    }
    length.draw(random, 16, if attempt < 3 { REACH } else { 64 })
}

/// The text with a match of the pattern written over a part of it.
fn with_match(text: &str, pattern: &Template, random: &mut Random) -> String {
    let characters: Vec<_> = text.chars().collect();
    let length = pattern.length().least + if random.one_in(2) { 0 } else { random.below(8) };
    let part = pattern.draw(length, random);
    // Either the length stays, or a cut of another length may suit a format better.
    let removed = if random.one_in(2) { part.chars().count() } else { random.between(0, characters.len()) };
    let removed =
        if pattern.starts_text && pattern.ends_text { characters.len() } else { removed.min(characters.len()) };
    let start = match (pattern.starts_text, pattern.ends_text) {
        (true, _) => 0,
        (_, true) => characters.len() - removed,
        _ => random.between(0, characters.len() - removed),
    };
    let before = &characters[..start];
    let after = &characters[start + removed..];
    before.iter().copied().chain(part.chars()).chain(after.iter().copied()).collect()
}
