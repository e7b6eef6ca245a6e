//! Makes an automaton deterministic, by the subset construction: a state is the set of nodes that the text so far leads to.

use super::Dfa;
use super::nfa::{MATCH, Nfa, Node};
use regex_syntax::hir::ClassUnicode;

/// A larger table would cost a program with many patterns more than the general engine does.
const MAX_BYTES: usize = 8 << 10;
/// The most code points at which a set may begin or end. `\p{L}` has over a thousand, and so gets no table.
const MAX_CUTS: usize = 400;

// The states that validate-core's `Dfa` names.
const FAILED: u8 = 0;
const MATCHED: u8 = 1;
const START: usize = 2;

/// The characters in classes, such that no set of the pattern tells two of a class apart.
struct Alphabet {
    /// The code points where a class begins, in order, each with that class.
    cuts: Vec<(u32, u8)>,
    /// How many classes there are.
    len: usize,
    /// The classes that each set is made of.
    classes_of: Vec<Vec<usize>>,
}

impl Alphabet {
    fn new(sets: &[ClassUnicode]) -> Option<Self> {
        // Each code point where a set begins or ends, with a bit for each set that does.
        let mut changes = vec![(0, 0_u128)];
        for (index, set) in sets.iter().enumerate() {
            let bit = 1_u128.checked_shl(u32::try_from(index).ok()?)?;
            for range in set.ranges() {
                for code in [u32::from(range.start()), u32::from(range.end()) + 1] {
                    match changes.binary_search_by_key(&code, |change| change.0) {
                        Ok(at) => changes[at].1 ^= bit,
                        Err(_) if changes.len() == MAX_CUTS => return None,
                        Err(at) => changes.insert(at, (code, bit)),
                    }
                }
            }
        }
        let mut alphabet = Self { cuts: Vec::new(), len: 0, classes_of: vec![Vec::new(); sets.len()] };
        // Each is a bit for each set. A class is the code points that are members of the same sets.
        let (mut known, mut members) = (Vec::new(), 0);
        for (code, change) in changes {
            members ^= change;
            let class = known.iter().position(|other| *other == members).unwrap_or(known.len());
            if class == known.len() {
                known.push(members);
                for index in 0..sets.len() {
                    if members >> index & 1 == 1 {
                        alphabet.classes_of[index].push(class);
                    }
                }
            }
            alphabet.cuts.push((code, u8::try_from(class).ok()?));
        }
        alphabet.len = known.len();
        Some(alphabet)
    }

    /// The class of each ASCII character, and the cuts for all others.
    fn split(&self) -> (Vec<u8>, Vec<(u32, u8)>) {
        let (mut ascii, mut beyond, mut last) = (Vec::new(), Vec::new(), 0);
        for &(code, class) in &self.cuts {
            if code <= 128 {
                ascii.resize(code as usize, last);
                last = class;
            } else {
                beyond.push((code, class));
            }
        }
        ascii.resize(128, last);
        if last != 0 {
            beyond.insert(0, (128, last));
        }
        (ascii, beyond)
    }
}

struct Builder<'a> {
    nfa: &'a Nfa,
    /// The nodes of each state, in order.
    states: Vec<Vec<usize>>,
    /// The states by their first node, to find one again.
    by_first: Vec<Vec<u8>>,
    /// For each node, the last search that came to it.
    visits: Vec<usize>,
    searches: usize,
}

impl Builder<'_> {
    /// The nodes that are reached from some without reading, and that wait for a character or for the end.
    fn reach(&mut self, from: &[usize], is_start: bool, is_end: bool) -> Vec<usize> {
        self.searches += 1;
        let mut reached = Vec::new();
        for &node in from {
            self.follow(node, is_start, is_end, &mut reached);
        }
        reached
    }

    fn follow(&mut self, node: usize, is_start: bool, is_end: bool, reached: &mut Vec<usize>) {
        if std::mem::replace(&mut self.visits[node], self.searches) == self.searches {
            return;
        }
        match self.nfa.nodes[node] {
            Node::Either(first, second) => {
                self.follow(first, is_start, is_end, reached);
                self.follow(second, is_start, is_end, reached);
            }
            Node::AtStart(next) if is_start => self.follow(next, is_start, is_end, reached),
            Node::AtStart(_) => {}
            Node::AtEnd(next) if is_end => self.follow(next, is_start, is_end, reached),
            Node::AtEnd(_) | Node::Read { .. } | Node::Match => {
                reached.insert(reached.partition_point(|other| *other < node), node);
            }
        }
    }

    /// The state after a character that led to some nodes. `None` if there is no room for another state.
    fn state_after(&mut self, from: &mut Vec<usize>) -> Option<u8> {
        // A match can begin anywhere.
        from.push(self.nfa.start);
        let nodes = self.reach(from, false, false);
        let first = match nodes[..] {
            [] => return Some(FAILED),
            [MATCH, ..] => return Some(MATCHED),
            [first, ..] => first,
        };
        for &state in &self.by_first[first] {
            if self.states[usize::from(state)] == nodes {
                return Some(state);
            }
        }
        let state = u8::try_from(self.states.len()).ok()?;
        self.states.push(nodes);
        self.by_first[first].push(state);
        Some(state)
    }
}

/// `None` if the table would be too large.
pub fn build(nfa: &Nfa) -> Option<Dfa> {
    let alphabet = Alphabet::new(&nfa.sets)?;
    let (by_first, visits) = (vec![Vec::new(); nfa.nodes.len()], vec![0; nfa.nodes.len()]);
    let mut builder = Builder { nfa, states: vec![Vec::new(); START], by_first, visits, searches: 0 };
    let start = builder.reach(&[nfa.start], true, false);
    builder.states.push(start);
    // The state after a character that continues no match.
    let restart = builder.state_after(&mut Vec::new())?;

    // For each class, and then for the end of the text, the state that follows each state.
    let mut rows = vec![vec![FAILED, MATCHED]; alphabet.len + 1];
    let mut targets = vec![Vec::new(); alphabet.len];
    let mut state = START;
    while state < builder.states.len() {
        if builder.states.len() * rows.len() > MAX_BYTES {
            return None;
        }
        let nodes = builder.states[state].clone();
        for &node in &nodes {
            match nfa.nodes[node] {
                Node::Read { set, next } => {
                    for &class in &alphabet.classes_of[set] {
                        targets[class].push(next);
                    }
                }
                // The empty text at the start is a match, whatever follows.
                Node::Match => targets.fill(vec![MATCH]),
                _ => {}
            }
        }
        for class in 0..alphabet.len {
            let from = &mut targets[class];
            rows[class].push(if from.is_empty() { restart } else { builder.state_after(from)? });
            from.clear();
        }
        let can_end = builder.reach(&nodes, state == START, true).first() == Some(&MATCH);
        rows[alphabet.len].push(if can_end { MATCHED } else { FAILED });
        state += 1;
    }
    let (ascii, beyond) = alphabet.split();
    Some(Dfa { ascii, beyond, states: builder.states.len(), next: rows.concat(), is_reversed: nfa.is_reversed })
}
