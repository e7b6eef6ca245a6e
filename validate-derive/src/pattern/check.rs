//! Checks a pattern at build time, so that it is sure to compile at run time.

use super::nfa::Nfa;
use super::{Analysis, dfa, dialect};
use regex_syntax::ast::{
    self, AssertionKind, Ast, ClassSet, ClassSetItem, Flag, FlagsItemKind, RepetitionKind, RepetitionRange,
};

/// In characters and classes, with repetitions written out. It allows `.{1,65535}`.
const MAX_SIZE: u64 = 100_000;

/// The error is a complaint for the pattern's author.
pub fn check(pattern: &str) -> Result<Analysis, String> {
    // Translation to the `regex` crate's dialect adds levels, and its own limit is 250.
    let mut tree = ast::parse::ParserBuilder::new().nest_limit(200).build().parse(pattern).map_err(|error| match error.kind() {
        ast::ErrorKind::UnsupportedLookAround | ast::ErrorKind::UnsupportedBackreference => {
            "look-around and back-references cannot be matched in linear time; use several `pattern` rules, `not(pattern = …)` or `custom`".into()
        }
        ast::ErrorKind::ClassRangeLiteral => {
            let at = error.span().start.column;
            format!("invalid pattern: a range needs one character at each end, at character {at}; a plain dash is `\\-`")
        }
        kind => format!("invalid pattern: {kind}, at character {}", error.span().start.column),
    })?;
    if checked_size(&tree)? > MAX_SIZE {
        return Err("this pattern is too large; replace counted repetitions with `+` and a `max` rule".into());
    }
    let runs = runs(&tree);
    dialect::spell_out(&mut tree, &mut false);
    let meaning = regex_syntax::hir::translate::Translator::new().translate(pattern, &tree);
    let meaning = meaning.map_err(|error| format!("invalid pattern: {}", error.kind()))?;
    Ok(Analysis { runs, dfa: Nfa::new(&meaning).and_then(|nfa| dfa::build(&nfa)) })
}

/// How many characters or classes, each perhaps repeated, stand between two anchors. Zero, if anything else does.
fn runs(tree: &Ast) -> usize {
    /// A longer pattern is no byte check, which keeps its constant small and quick to evaluate. validate-core has the same
    /// limit for patterns at run time, though the two need not agree.
    const MOST: usize = 12;
    let is_single = |tree: &Ast| matches!(tree, Ast::Literal(_) | Ast::ClassPerl(_) | Ast::ClassBracketed(_));
    let is_run = |tree: &Ast| is_single(if let Ast::Repetition(repetition) = tree { &repetition.ast } else { tree });
    let Ast::Concat(concat) = tree else { return 0 };
    match &concat.asts[..] {
        [Ast::Assertion(_), runs @ .., Ast::Assertion(_)] if runs.len() <= MOST && runs.iter().all(is_run) => {
            runs.len()
        }
        _ => 0,
    }
}

fn not_in_json_schema<T>(what: &str) -> Result<T, String> {
    Err(format!("{what} in JSON Schema, whose patterns these are; for the `regex` crate's own syntax, pass a `Regex`"))
}

/// The size with repetitions written out, or a complaint about syntax that JSON Schema lacks.
fn checked_size(tree: &Ast) -> Result<u64, String> {
    let sum = |trees: &[Ast]| trees.iter().try_fold(0_u64, |sum, tree| Ok(sum.saturating_add(checked_size(tree)?)));
    match tree {
        Ast::Flags(set) => check_flags(&set.flags).map(|()| 0),
        Ast::Assertion(assertion) => match assertion.kind {
            AssertionKind::StartLine
            | AssertionKind::EndLine
            | AssertionKind::StartText
            | AssertionKind::EndText
            | AssertionKind::WordBoundary
            | AssertionKind::NotWordBoundary => Ok(1),
            _ => not_in_json_schema("this kind of word boundary does not exist"),
        },
        Ast::Empty(_) | Ast::Literal(_) | Ast::Dot(_) | Ast::ClassPerl(_) | Ast::ClassUnicode(_) => Ok(1),
        Ast::ClassBracketed(class) => match &class.kind {
            ClassSet::Item(item) => check_class(item).map(|()| 1),
            ClassSet::BinaryOp(_) => {
                not_in_json_schema("`&&`, `--` and `~~` in a class need a backslash, as they are plain characters")
            }
        },
        Ast::Repetition(repetition) => {
            let times = match repetition.op.kind {
                RepetitionKind::Range(
                    RepetitionRange::Exactly(n) | RepetitionRange::AtLeast(n) | RepetitionRange::Bounded(_, n),
                ) => n.max(1),
                _ => 1,
            };
            Ok(checked_size(&repetition.ast)?.saturating_mul(times.into()))
        }
        Ast::Group(group) => {
            group.flags().map_or(Ok(()), check_flags)?;
            checked_size(&group.ast)
        }
        Ast::Alternation(alternation) => sum(&alternation.asts),
        Ast::Concat(concat) => sum(&concat.asts),
    }
}

fn check_flags(flags: &ast::Flags) -> Result<(), String> {
    let is_kept = |item: &ast::FlagsItem| {
        matches!(item.kind, FlagsItemKind::Flag(Flag::CaseInsensitive | Flag::MultiLine | Flag::DotMatchesNewLine))
    };
    if flags.items.iter().all(is_kept) {
        Ok(())
    } else {
        not_in_json_schema("flags other than `i`, `m` and `s` do not exist")
    }
}

fn check_class(item: &ClassSetItem) -> Result<(), String> {
    match item {
        ClassSetItem::Ascii(_) | ClassSetItem::Bracketed(_) => {
            not_in_json_schema("`[` in a class needs a backslash, as it is a plain character")
        }
        ClassSetItem::Literal(literal) if literal.c == ']' && literal.kind == ast::LiteralKind::Verbatim => {
            not_in_json_schema("`]` in a class needs a backslash, as it ends the class")
        }
        ClassSetItem::Range(range) if range.start.c == ']' && range.start.kind == ast::LiteralKind::Verbatim => {
            not_in_json_schema("`]` in a class needs a backslash, as it ends the class")
        }
        ClassSetItem::Union(union) => {
            // The `regex` crate takes any dashes at the start as plain; JSON Schema sees a range.
            let is_dash = |item: &ClassSetItem| matches!(item, ClassSetItem::Literal(l) if l.c == '-' && l.kind == ast::LiteralKind::Verbatim);
            if matches!(&union.items[..], [first, second, _, ..] if is_dash(first) && is_dash(second)) {
                return not_in_json_schema("`--` in a class needs a backslash, as it starts a range");
            }
            union.items.iter().try_for_each(check_class)
        }
        _ => Ok(()),
    }
}
