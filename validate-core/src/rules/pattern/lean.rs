//! Matches a pattern that names no Unicode property and sets no flag, with a lazy DFA alone.
//!
//! The `regex` crate's own way from syntax to meaning refers to all its Unicode tables, and its other engines are
//! for finding where a match is. Together they would add a megabyte to every program that has a pattern.

use super::Matcher;
use super::alphabet::Alphabet;
use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;
use regex_automata::hybrid::dfa::DFA;
use regex_automata::nfa::thompson::{Compiler, Config, WhichCaptures};
use regex_automata::util::pool::Pool;
use regex_automata::{Anchored, Input};
use regex_syntax::ast::{self, AssertionKind, Ast, ClassSet, ClassSetItem, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition};

/// Takes what [`translate`](super::dialect::translate) gives.
#[cfg_attr(unoptimized, inline)]
pub(super) fn compile(translated: &str, size_limit: usize) -> Option<Matcher> {
    let meaning = meaning(&ast::parse::Parser::new().parse(translated).ok()?)?;
    compile_large(&meaning, size_limit).or_else(|| automaton(&meaning, size_limit))
}

/// Compiles a pattern of any kind by counting or over an [`Alphabet`], if it is large enough to need that.
#[cfg_attr(unoptimized, inline)]
pub(super) fn compile_large(meaning: &Hir, size_limit: usize) -> Option<Matcher> {
    if let Some(matcher) = counted_class(meaning) {
        return Some(matcher);
    }
    let alphabet = Alphabet::of(meaning)?;
    let matcher = automaton(&alphabet.pattern(meaning), size_limit)?;
    Some(Box::new(move |text| if text.is_ascii() { matcher(text) } else { matcher(&alphabet.text(text)) }))
}

/// One class that is repeated from the start to the end, as in `^.{1,65535}$`, needs no state for each count.
#[cfg_attr(unoptimized, inline)]
fn counted_class(meaning: &Hir) -> Option<Matcher> {
    /// An automaton for up to this many repetitions is small.
    const FEW: u32 = 16;
    let HirKind::Concat(parts) = meaning.kind() else { return None };
    let [start, middle, end] = &parts[..] else { return None };
    let (HirKind::Look(Look::Start), HirKind::Repetition(repetition), HirKind::Look(Look::End)) =
        (start.kind(), middle.kind(), end.kind())
    else {
        return None;
    };
    let HirKind::Class(Class::Unicode(class)) = repetition.sub.kind() else { return None };
    if repetition.max.unwrap_or(repetition.min) <= FEW {
        return None;
    }
    let counts = repetition.min as usize..=repetition.max.map_or(usize::MAX, |max| max as usize);
    let class = class.clone();
    let ascii: [bool; 128] = core::array::from_fn(|byte| has(&class, char::from(byte as u8)));
    Some(Box::new(move |text| {
        let mut count = 0;
        for c in text.chars() {
            let is_member = if c.is_ascii() { ascii[c as usize] } else { has(&class, c) };
            if !is_member {
                return false;
            }
            count += 1;
        }
        counts.contains(&count)
    }))
}

#[cfg_attr(unoptimized, inline)]
fn has(class: &ClassUnicode, c: char) -> bool {
    let ranges = class.ranges();
    ranges.get(ranges.partition_point(|range| range.end() < c)).is_some_and(|range| range.start() <= c)
}

#[cfg_attr(unoptimized, inline)]
fn automaton(meaning: &Hir, size_limit: usize) -> Option<Matcher> {
    // A pattern such as `\.json$` is matched from the end, so that the text before its match is never read.
    let properties = meaning.properties();
    let is_reversed =
        properties.look_set_suffix().contains(Look::End) && !properties.look_set_prefix().contains(Look::Start);
    let config =
        Config::new().reverse(is_reversed).which_captures(WhichCaptures::None).nfa_size_limit(Some(size_limit));
    let nfa = Compiler::new().configure(config).build_from_hir(meaning).ok()?;
    // It starts afresh as often as its cache fills, and has no byte to stop at, so a search cannot fail.
    let config = DFA::config().skip_cache_capacity_check(true).minimum_cache_clear_count(None);
    let dfa = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
    let template = dfa.clone();
    let caches = Pool::new(move || template.create_cache());
    Some(Box::new(move |text| {
        let input = Input::new(text).earliest(true);
        let found = match is_reversed {
            true => dfa.try_search_rev(&mut caches.get(), &input.anchored(Anchored::Yes)),
            false => dfa.try_search_fwd(&mut caches.get(), &input),
        };
        matches!(found, Ok(Some(_)))
    }))
}

#[cfg_attr(unoptimized, inline)]
fn meaning(tree: &Ast) -> Option<Hir> {
    let all = |trees: &[Ast]| {
        let mut meanings = Vec::new();
        for tree in trees {
            meanings.push(meaning(tree)?);
        }
        Some(meanings)
    };
    Some(match tree {
        Ast::Empty(_) => Hir::empty(),
        Ast::Literal(literal) => Hir::literal(literal.c.to_string().into_bytes()),
        Ast::ClassBracketed(class) => Hir::class(Class::Unicode(bracketed(class)?)),
        Ast::Assertion(assertion) => Hir::look(match assertion.kind {
            AssertionKind::StartLine | AssertionKind::StartText => Look::Start,
            AssertionKind::EndLine | AssertionKind::EndText => Look::End,
            AssertionKind::WordBoundary => Look::WordAscii,
            AssertionKind::NotWordBoundary => Look::WordAsciiNegate,
            _ => return None,
        }),
        Ast::Repetition(repetition) => {
            let (min, max) = match repetition.op.kind {
                RepetitionKind::ZeroOrOne => (0, Some(1)),
                RepetitionKind::ZeroOrMore => (0, None),
                RepetitionKind::OneOrMore => (1, None),
                RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
                RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
                RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
            };
            Hir::repetition(Repetition {
                min,
                max,
                greedy: repetition.greedy,
                sub: Box::new(meaning(&repetition.ast)?),
            })
        }
        Ast::Group(group) if group.flags().is_none_or(|flags| flags.items.is_empty()) || is_boundary(&group.ast) => {
            meaning(&group.ast)?
        }
        Ast::Alternation(alternation) => Hir::alternation(all(&alternation.asts)?),
        Ast::Concat(concat) => Hir::concat(all(&concat.asts)?),
        _ => return None,
    })
}

/// The translation puts a flag around each word boundary, which makes it ASCII. No other flag changes one.
#[cfg_attr(unoptimized, inline)]
fn is_boundary(tree: &Ast) -> bool {
    matches!(tree, Ast::Assertion(it) if matches!(it.kind, AssertionKind::WordBoundary | AssertionKind::NotWordBoundary))
}

#[cfg_attr(unoptimized, inline)]
fn bracketed(class: &ast::ClassBracketed) -> Option<ClassUnicode> {
    let (ClassSet::Item(item), mut ranges) = (&class.kind, Vec::new()) else { return None };
    gather(item, &mut ranges)?;
    let mut members = ClassUnicode::new(ranges);
    if class.negated {
        members.negate();
    }
    Some(members)
}

#[cfg_attr(unoptimized, inline)]
fn gather(item: &ClassSetItem, ranges: &mut Vec<ClassUnicodeRange>) -> Option<()> {
    match item {
        ClassSetItem::Empty(_) => {}
        ClassSetItem::Literal(literal) => ranges.push(ClassUnicodeRange::new(literal.c, literal.c)),
        ClassSetItem::Range(range) => ranges.push(ClassUnicodeRange::new(range.start.c, range.end.c)),
        ClassSetItem::Bracketed(class) => ranges.extend(bracketed(class)?.iter()),
        ClassSetItem::Union(union) => union.items.iter().try_for_each(|item| gather(item, ranges))?,
        _ => return None,
    }
    Some(())
}
