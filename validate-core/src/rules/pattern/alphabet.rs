//! Makes large counted repetitions of Unicode classes, such as `\p{L}{1,1000}`, small enough to compile.
//!
//! An automaton over UTF-8 needs hundreds of states for `\p{L}`, and a copy of them for each count. But a pattern tells
//! only a few groups of characters apart. So each character beyond ASCII is replaced by one that stands for its group,
//! in the pattern and in the text. This is known as alphabet compression.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

/// How many ranges beyond ASCII a pattern may have, with its repetitions written out, and be compiled as it is.
const MAX_PLAIN: usize = 20_000;
/// The work grows with the square of the different sets in a pattern.
const MAX_SETS: usize = 2000;

/// The characters beyond ASCII, in ranges.
pub(super) struct Alphabet {
    /// Where each range starts, in order.
    starts: Vec<u32>,
    /// The character that stands for each range.
    letters: Vec<char>,
}

/// The ranges beyond ASCII, with repetitions written out.
#[cfg_attr(unoptimized, inline)]
fn weight(meaning: &Hir) -> usize {
    let mut sum = 0_usize;
    for part in meaning.kind().subs() {
        sum = sum.saturating_add(weight(part));
    }
    match meaning.kind() {
        HirKind::Class(Class::Unicode(class)) if !class.is_ascii() => class.ranges().len() + 8,
        HirKind::Repetition(repetition) => sum.saturating_mul(repetition.max.unwrap_or(repetition.min).max(1) as usize),
        _ => sum,
    }
}

/// Adds the different classes and characters of a pattern.
#[cfg_attr(unoptimized, inline)]
fn gather(meaning: &Hir, sets: &mut Vec<ClassUnicode>) {
    let mut add = |set: ClassUnicode| {
        if !set.is_ascii() && sets.len() <= MAX_SETS && !sets.contains(&set) {
            sets.push(set);
        }
    };
    match meaning.kind() {
        HirKind::Class(Class::Unicode(class)) => add(class.clone()),
        HirKind::Literal(literal) => {
            for c in String::from_utf8_lossy(&literal.0).chars() {
                add(ClassUnicode::new(alloc::vec![ClassUnicodeRange::new(c, c)]));
            }
        }
        other => {
            for part in other.subs() {
                gather(part, sets);
            }
        }
    }
}

impl Alphabet {
    /// `None` if the pattern does well without one.
    #[cfg_attr(unoptimized, inline)]
    pub fn of(meaning: &Hir) -> Option<Self> {
        if weight(meaning) <= MAX_PLAIN {
            return None;
        }
        let mut sets = Vec::new();
        let mut cuts = alloc::vec![0x80];
        gather(meaning, &mut sets);
        if sets.len() > MAX_SETS {
            return None;
        }
        for set in &sets {
            for range in set.ranges() {
                cuts.push(u32::from(range.start()).max(0x80));
                cuts.push((u32::from(range.end()) + 1).max(0x80));
            }
        }
        let mut alphabet = Self { starts: Vec::new(), letters: Vec::new() };
        for at in crate::sort::order_of(&cuts) {
            if alphabet.starts.last() != Some(&cuts[at]) {
                alphabet.starts.push(cuts[at]);
            }
        }
        // Each set splits each group into what it has and what it has not.
        let (mut groups, mut count) = (alloc::vec![0; alphabet.starts.len()], 1);
        for set in &sets {
            for range in set.ranges() {
                for at in alphabet.covered(range) {
                    groups[at] += count;
                }
            }
            let mut numbers = alloc::vec![usize::MAX; 2 * count];
            count = 0;
            for group in &mut groups {
                if numbers[*group] == usize::MAX {
                    numbers[*group] = count;
                    count += 1;
                }
                *group = numbers[*group];
            }
        }
        for group in groups {
            alphabet.letters.push(char::from_u32(0x80 + group as u32)?);
        }
        Some(alphabet)
    }

    /// How many ranges start before a code point.
    #[cfg_attr(unoptimized, inline)]
    fn before(&self, code: u32) -> usize {
        self.starts.partition_point(|start| *start < code)
    }

    #[cfg_attr(unoptimized, inline)]
    fn covered(&self, range: &ClassUnicodeRange) -> core::ops::Range<usize> {
        self.before(range.start().into())..self.before(u32::from(range.end()) + 1)
    }

    #[cfg_attr(unoptimized, inline)]
    pub fn text(&self, text: &str) -> String {
        let mut replaced = String::with_capacity(text.len());
        for c in text.chars() {
            replaced.push(if c.is_ascii() { c } else { self.letters[self.before(u32::from(c) + 1) - 1] });
        }
        replaced
    }

    #[cfg_attr(unoptimized, inline)]
    pub fn pattern(&self, meaning: &Hir) -> Hir {
        let mut parts = Vec::new();
        for part in meaning.kind().subs() {
            parts.push(self.pattern(part));
        }
        match meaning.kind() {
            HirKind::Literal(literal) => Hir::literal(self.text(&String::from_utf8_lossy(&literal.0)).into_bytes()),
            HirKind::Class(Class::Unicode(class)) => {
                let mut ranges = Vec::new();
                for range in class.ranges() {
                    if range.start().is_ascii() {
                        ranges.push(ClassUnicodeRange::new(range.start(), range.end().min('\x7f')));
                    }
                    for letter in &self.letters[self.covered(range)] {
                        ranges.push(ClassUnicodeRange::new(*letter, *letter));
                    }
                }
                Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
            }
            &HirKind::Repetition(Repetition { min, max, greedy, .. }) => {
                Hir::repetition(Repetition { min, max, greedy, sub: Box::new(Hir::concat(parts)) })
            }
            HirKind::Alternation(_) => Hir::alternation(parts),
            HirKind::Capture(_) | HirKind::Concat(_) => Hir::concat(parts),
            _ => meaning.clone(),
        }
    }
}
