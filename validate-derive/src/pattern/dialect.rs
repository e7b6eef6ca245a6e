//! Spells out `\d`, `\s`, `\w` and `.`, which mean other characters in JSON Schema than in the `regex` crate.

use regex_syntax::ast::{self, Ast, ClassBracketed, ClassPerl, ClassPerlKind, ClassSet, ClassSetItem, Flag};

const SPACES: &[(char, char)] = &[
    ('\t', '\r'),
    (' ', ' '),
    ('\u{a0}', '\u{a0}'),
    ('\u{1680}', '\u{1680}'),
    ('\u{2000}', '\u{200a}'),
    ('\u{2028}', '\u{2029}'),
    ('\u{202f}', '\u{202f}'),
    ('\u{205f}', '\u{205f}'),
    ('\u{3000}', '\u{3000}'),
    ('\u{feff}', '\u{feff}'),
];
const LINE_ENDS: &[(char, char)] = &[('\n', '\n'), ('\r', '\r'), ('\u{2028}', '\u{2029}')];

/// `dot_is_all` is the flag `s`, which `(?s)` sets for the rest of its group.
pub fn spell_out(tree: &mut Ast, dot_is_all: &mut bool) {
    let sets_it = |flags: &ast::Flags| flags.flag_state(Flag::DotMatchesNewLine) == Some(true);
    match tree {
        Ast::Flags(set) => *dot_is_all |= sets_it(&set.flags),
        Ast::Dot(span) if !*dot_is_all => *tree = Ast::class_bracketed(class(**span, true, LINE_ENDS)),
        Ast::ClassPerl(perl) => *tree = Ast::class_bracketed(perl_class(perl)),
        Ast::ClassBracketed(class) => {
            if let ClassSet::Item(item) = &mut class.kind {
                spell_out_item(item);
            }
        }
        Ast::Repetition(repetition) => spell_out(&mut repetition.ast, dot_is_all),
        Ast::Group(group) => {
            let mut inside = *dot_is_all || group.flags().is_some_and(sets_it);
            spell_out(&mut group.ast, &mut inside);
        }
        Ast::Alternation(alternation) => {
            for part in &mut alternation.asts {
                spell_out(part, dot_is_all);
            }
        }
        Ast::Concat(concat) => {
            for part in &mut concat.asts {
                spell_out(part, dot_is_all);
            }
        }
        Ast::Empty(_) | Ast::Literal(_) | Ast::Dot(_) | Ast::Assertion(_) | Ast::ClassUnicode(_) => {}
    }
}

fn spell_out_item(item: &mut ClassSetItem) {
    match item {
        ClassSetItem::Perl(perl) => *item = ClassSetItem::Bracketed(Box::new(perl_class(perl))),
        ClassSetItem::Union(union) => {
            for item in &mut union.items {
                spell_out_item(item);
            }
        }
        _ => {}
    }
}

fn perl_class(perl: &ClassPerl) -> ClassBracketed {
    let ranges: &[(char, char)] = match perl.kind {
        ClassPerlKind::Digit => &[('0', '9')],
        ClassPerlKind::Space => SPACES,
        ClassPerlKind::Word => &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')],
    };
    class(perl.span, perl.negated, ranges)
}

fn class(span: ast::Span, negated: bool, ranges: &[(char, char)]) -> ClassBracketed {
    let literal = |c| ast::Literal { span, kind: ast::LiteralKind::Verbatim, c };
    let mut items = Vec::new();
    for &(start, end) in ranges {
        items.push(ClassSetItem::Range(ast::ClassSetRange { span, start: literal(start), end: literal(end) }));
    }
    ClassBracketed { span, negated, kind: ClassSet::union(ast::ClassSetUnion { span, items }) }
}
