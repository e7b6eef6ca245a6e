//! A pattern as a nondeterministic automaton over characters, by Thompson's construction.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition};

/// A larger automaton would slow the build, and is left to the general engine.
const MAX_NODES: usize = 2000;

/// The index of the node that ends a match.
pub const MATCH: usize = 0;

/// Each leads to the nodes whose indices it holds.
#[derive(Clone, Copy)]
pub enum Node {
    Match,
    /// Reads one character of a set.
    Read {
        set: usize,
        next: usize,
    },
    Either(usize, usize),
    /// Leads on only if nothing has been read.
    AtStart(usize),
    /// Leads on only if everything has been read.
    AtEnd(usize),
}

pub struct Nfa {
    pub nodes: Vec<Node>,
    /// The different sets of characters in the pattern.
    pub sets: Vec<ClassUnicode>,
    pub start: usize,
    /// Whether it reads the text from its end, so that a pattern such as `\.json$` never reads what is before its match.
    pub is_reversed: bool,
}

impl Nfa {
    /// `None` if it is too large, or has an assertion other than the start and the end of the text.
    pub fn new(meaning: &Hir) -> Option<Self> {
        let properties = meaning.properties();
        let is_reversed =
            properties.look_set_suffix().contains(Look::End) && !properties.look_set_prefix().contains(Look::Start);
        let mut nfa = Self { nodes: vec![Node::Match], sets: Vec::new(), start: MATCH, is_reversed };
        nfa.start = nfa.add(meaning, MATCH)?;
        Some(nfa)
    }

    /// Adds the nodes that match a part and go on to `next`. Gives the first of them.
    fn add(&mut self, part: &Hir, mut next: usize) -> Option<usize> {
        match part.kind() {
            HirKind::Empty => Some(next),
            HirKind::Literal(literal) => {
                let mut rest = std::str::from_utf8(&literal.0).ok()?.chars();
                while let Some(c) = if self.is_reversed { rest.next() } else { rest.next_back() } {
                    next = self.read(&ClassUnicode::new([ClassUnicodeRange::new(c, c)]), next)?;
                }
                Some(next)
            }
            HirKind::Class(Class::Unicode(class)) => self.read(class, next),
            HirKind::Class(Class::Bytes(class)) => self.read(&class.to_unicode_class()?, next),
            HirKind::Look(look) => {
                let look = if self.is_reversed { look.reversed() } else { *look };
                match look {
                    Look::Start => self.push(Node::AtStart(next)),
                    Look::End => self.push(Node::AtEnd(next)),
                    _ => None,
                }
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
            HirKind::Capture(capture) => self.add(&capture.sub, next),
            HirKind::Concat(parts) => {
                let mut rest = parts.iter();
                while let Some(part) = if self.is_reversed { rest.next() } else { rest.next_back() } {
                    next = self.add(part, next)?;
                }
                Some(next)
            }
            HirKind::Alternation(parts) => {
                let (first, others) = parts.split_first()?;
                let mut either = self.add(first, next)?;
                for part in others {
                    let other = self.add(part, next)?;
                    either = self.push(Node::Either(either, other))?;
                }
                Some(either)
            }
        }
    }

    /// `a{2,4}` is added as `aa(aa?)?`, and `a{2,}` as `aaa*`.
    fn repeat(&mut self, repetition: &Repetition, next: usize) -> Option<usize> {
        let mut first = next;
        if let Some(max) = repetition.max {
            for _ in repetition.min..max {
                let once_more = self.add(&repetition.sub, first)?;
                first = self.push(Node::Either(once_more, next))?;
            }
        } else {
            first = self.push(Node::Either(next, next))?;
            let once_more = self.add(&repetition.sub, first)?;
            self.nodes[first] = Node::Either(once_more, next);
        }
        for _ in 0..repetition.min {
            first = self.add(&repetition.sub, first)?;
        }
        Some(first)
    }

    fn read(&mut self, characters: &ClassUnicode, next: usize) -> Option<usize> {
        // A repetition asks for the same sets again and again, so the search begins with the latest.
        let set = self.sets.iter().rposition(|set| set == characters).unwrap_or(self.sets.len());
        if set == self.sets.len() {
            self.sets.push(characters.clone());
        }
        self.push(Node::Read { set, next })
    }

    fn push(&mut self, node: Node) -> Option<usize> {
        self.nodes.push(node);
        (self.nodes.len() <= MAX_NODES).then_some(self.nodes.len() - 1)
    }
}
