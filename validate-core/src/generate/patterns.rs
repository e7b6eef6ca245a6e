//! Text of a given length that matches a pattern.

use super::limits::Size;
use super::random::Random;
use crate::rules::Pattern;
use crate::rules::ecma::{Atom, Group, Kind, Scanner, Token};
use crate::rules::pattern::dialect;
use regex::Regex;
use regex_syntax::hir::{Class, Hir, HirKind, Look};
use std::boxed::Box;
use std::string::String;
use std::vec::Vec;

/// Characters that are more than one byte or one UTF-16 unit long, or that have no simple case.
const UNUSUAL: &str = "éßÑøЖλ中あ٣😀";

/// Comes before a pattern in the dialect of the `regex` crate, in which it means nothing.
pub(super) const RUST_DIALECT: &str = "(?u)";

/// A pattern, ready to make text from.
pub(super) struct Template {
    root: Part,
    /// `None` if only a backtracking engine can match it.
    matcher: Option<Matcher>,
    pub starts_text: bool,
    pub ends_text: bool,
}

enum Matcher {
    Ecma(Pattern),
    Rust(Regex),
}

/// A part of a pattern, with the least and the most characters that it matches.
struct Part {
    shape: Shape,
    least: usize,
    most: usize,
}

enum Shape {
    Literal(String),
    Class(Characters),
    Sequence(Vec<Part>),
    Alternatives(Vec<Part>),
    Repeated { part: Box<Part>, least: usize, most: usize },
}

/// The members of a class, the likeliest first.
struct Characters {
    alphanumeric: Vec<char>,
    printable: Vec<char>,
    unusual: Vec<char>,
    ranges: Vec<(char, char)>,
}

impl Template {
    pub fn new(source: &str) -> Option<Self> {
        let (plain, matcher) = if source.starts_with(RUST_DIALECT) {
            (source.into(), Regex::new(source).ok().map(Matcher::Rust))
        } else {
            (dialect::translate(&without_backtracking(source)), Pattern::new(source).ok().map(Matcher::Ecma))
        };
        let hir = regex_syntax::parse(&plain).ok()?;
        Some(Self {
            root: Part::new(&hir),
            matcher,
            starts_text: hir.properties().look_set_prefix_any().contains(Look::Start),
            ends_text: hir.properties().look_set_suffix_any().contains(Look::End),
        })
    }

    /// `None` if that cannot be told here.
    pub fn is_match(&self, text: &str) -> Option<bool> {
        Some(match self.matcher.as_ref()? {
            Matcher::Ecma(pattern) => pattern.is_match(text),
            Matcher::Rust(regex) => regex.is_match(text),
        })
    }

    /// The lengths of a match.
    pub fn length(&self) -> Size {
        Size { least: self.root.least, most: Some(self.root.most).filter(|most| *most < usize::MAX) }
    }

    /// A match with that many characters, or about as many where the pattern has none of that length.
    pub fn draw(&self, length: usize, random: &mut Random) -> String {
        let mut text = String::new();
        self.root.write(length, random, &mut text);
        text
    }
}

/// The pattern without look-around and back-references. Whether a text meets those is left to the decoder.
fn without_backtracking(source: &str) -> String {
    let mut plain = String::new();
    let mut open_in_look_around = 0;
    for (token, text) in Scanner(source) {
        match token {
            Token::Open(Group::LookAround) => open_in_look_around += 1,
            Token::Open(_) if open_in_look_around > 0 => open_in_look_around += 1,
            Token::Close if open_in_look_around > 0 => open_in_look_around -= 1,
            _ if open_in_look_around > 0 => {}
            Token::Atom(Atom { kind: Kind::Reference(_), .. }) => plain += "(?:)",
            _ => plain += text,
        }
    }
    plain
}

impl Part {
    fn new(hir: &Hir) -> Self {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Self::literal(String::new()),
            HirKind::Literal(literal) => Self::literal(String::from_utf8_lossy(&literal.0).into()),
            HirKind::Capture(capture) => Self::new(&capture.sub),
            HirKind::Class(class) => Self { shape: Shape::Class(Characters::new(class)), least: 1, most: 1 },
            HirKind::Concat(parts) => {
                let parts: Vec<_> = parts.iter().map(Self::new).collect();
                let least = parts.iter().map(|part| part.least).fold(0, usize::saturating_add);
                let most = parts.iter().map(|part| part.most).fold(0, usize::saturating_add);
                Self { shape: Shape::Sequence(parts), least, most }
            }
            HirKind::Alternation(parts) => {
                let parts: Vec<_> = parts.iter().map(Self::new).collect();
                let least = parts.iter().map(|part| part.least).min().unwrap_or(0);
                let most = parts.iter().map(|part| part.most).max().unwrap_or(0);
                Self { shape: Shape::Alternatives(parts), least, most }
            }
            HirKind::Repetition(repetition) => {
                let part = Box::new(Self::new(&repetition.sub));
                let least = repetition.min as usize;
                let most = repetition.max.map_or(usize::MAX, |most| most as usize);
                Self {
                    least: part.least.saturating_mul(least),
                    most: part.most.saturating_mul(most),
                    shape: Shape::Repeated { part, least, most },
                }
            }
        }
    }

    fn literal(text: String) -> Self {
        let length = text.chars().count();
        Self { shape: Shape::Literal(text), least: length, most: length }
    }

    /// Appends about `length` characters, and says how many they were.
    fn write(&self, length: usize, random: &mut Random, text: &mut String) -> usize {
        let length = length.clamp(self.least, self.most);
        match &self.shape {
            Shape::Literal(literal) => {
                text.push_str(literal);
                self.least
            }
            Shape::Class(characters) => {
                text.extend(characters.draw(random));
                1
            }
            Shape::Alternatives(parts) => {
                let distance = |part: &Part| length.abs_diff(length.clamp(part.least, part.most));
                let nearest = parts.iter().map(distance).min();
                let fitting: Vec<_> = parts.iter().filter(|part| Some(distance(part)) == nearest).collect();
                random.pick(&fitting).map_or(0, |part| part.write(length, random, text))
            }
            Shape::Sequence(parts) => {
                let mut written = 0;
                for (index, part) in parts.iter().enumerate() {
                    let later = &parts[index + 1..];
                    let least = later.iter().map(|part| part.least).fold(0, usize::saturating_add);
                    let most = later.iter().map(|part| part.most).fold(0, usize::saturating_add);
                    written += part.write_before(length.saturating_sub(written), (least, most), random, text);
                }
                written
            }
            Shape::Repeated { part, .. } if part.most == 0 => 0,
            Shape::Repeated { part, least, most } => {
                // Repeats that match nothing need not be written.
                let needed = if part.least == 0 { 0 } else { *least };
                let fewest = length.div_ceil(part.most).max(needed).min(*most);
                let count = random.between(fewest, (length / part.least.max(1)).min(*most));
                let mut written = 0;
                for later in (0..count).rev() {
                    let bounds = (part.least.saturating_mul(later), part.most.saturating_mul(later));
                    written += part.write_before(length.saturating_sub(written), bounds, random, text);
                }
                written
            }
        }
    }

    /// Writes this part's share of `length`, where the parts after it take from `later.0` to `later.1` characters.
    fn write_before(&self, length: usize, later: (usize, usize), random: &mut Random, text: &mut String) -> usize {
        let least = length.saturating_sub(later.1).max(self.least);
        let most = length.saturating_sub(later.0).min(self.most);
        self.write(random.between(least, most), random, text)
    }
}

impl Characters {
    fn new(class: &Class) -> Self {
        let ranges: Vec<_> = match class {
            Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
            Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
        };
        let is_member = |c: &char| ranges.iter().any(|(first, last)| (first..=last).contains(&c));
        let printable: Vec<_> = (' '..='~').filter(is_member).collect();
        let alphanumeric = printable.iter().copied().filter(char::is_ascii_alphanumeric).collect();
        Self { alphanumeric, printable, unusual: UNUSUAL.chars().filter(is_member).collect(), ranges }
    }

    fn draw(&self, random: &mut Random) -> Option<char> {
        let preferred = match random.below(20) {
            0 => &self.unusual,
            1..=3 => &self.printable,
            _ => &self.alphanumeric,
        };
        if let Some(members) = [preferred, &self.printable].into_iter().find(|members| !members.is_empty()) {
            return random.pick(members).copied();
        }
        let (first, last) = *random.pick(&self.ranges)?;
        Some(char::from_u32(random.between(first as usize, last as usize) as u32).unwrap_or(first))
    }
}
