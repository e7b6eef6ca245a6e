//! Runs the deterministic automaton that the macro has built for a pattern.

// Two states lead only to themselves.
const FAILED: u8 = 0;
const MATCHED: u8 = 1;
const START: u8 = 2;

/// A table of the state that follows each state, for each class of characters that the pattern tells apart.
pub struct Dfa {
    /// The class of each ASCII character.
    pub ascii: &'static [u8; 128],
    /// The code points beyond ASCII where a class begins, in order, each with that class. Before the first it is 0.
    pub beyond: &'static [(u32, u8)],
    /// How many states there are, which is the length of a row.
    pub states: usize,
    /// A row for each class, and a last one for the end of the text.
    pub next: &'static [u8],
    /// Whether it reads the text from its end.
    pub is_reversed: bool,
}

impl Dfa {
    /// Whether the pattern matches somewhere in the text.
    pub fn is_match(&self, text: &str) -> bool {
        let mut rest = text.chars();
        let mut state = START;
        while let Some(c) = if self.is_reversed { rest.next_back() } else { rest.next() } {
            state = self.next[usize::from(self.class(c)) * self.states + usize::from(state)];
            if matches!(state, FAILED | MATCHED) {
                return state == MATCHED;
            }
        }
        self.next[self.next.len() - self.states + usize::from(state)] == MATCHED
    }

    #[inline]
    fn class(&self, c: char) -> u8 {
        if c.is_ascii() {
            return self.ascii[c as usize];
        }
        match self.beyond.partition_point(|(start, _)| *start <= u32::from(c)) {
            0 => 0,
            after => self.beyond[after - 1].1,
        }
    }
}
