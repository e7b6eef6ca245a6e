//! Direct byte checks for anchored runs of ASCII classes, such as `^[A-Z]{3}-[0-9]{4}$`.
//!
//! Whatever the parser does not fully understand is left to the general engine.

/// The room for the runs of a pattern that the macro has not counted.
pub(super) const MAX_RUNS: usize = 12;
const UNBOUNDED: usize = usize::MAX;
const DIGITS: u128 = range(b'0', b'9');
const WORD: u128 = DIGITS | range(b'a', b'z') | range(b'A', b'Z') | 1 << b'_';
/// The top bit of each byte.
const TOPS: u64 = u64::from_ne_bytes([0x80; 8]);

/// A pattern of at most `N` runs that needs no backtracking, or the finding that a pattern is not of that kind.
#[derive(Debug)]
pub struct Simple<const N: usize = MAX_RUNS> {
    runs: [Run; N],
    /// The last run of variable length, and how many bytes the runs after it take.
    last_variable: Option<(usize, usize)>,
    /// Zero if the general engine is needed.
    count: usize,
    shortest: usize,
    longest: usize,
    word: Option<Word>,
}

/// For 4 to 16 positions that are each one range of bytes: what to add to each byte so that its top bit tells
/// whether it reaches the range, and whether it passes it. The bytes are in the order that [`ends`] gives.
#[derive(Clone, Copy, Debug)]
struct Word {
    reach: [u64; 2],
    pass: [u64; 2],
}

/// The first and the last bytes of 4 to 16, which may overlap.
#[inline(always)]
const fn ends(bytes: &[u8]) -> Option<[u64; 2]> {
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        return Some([u64::from_le_bytes(*first), u64::from_le_bytes(*last)]);
    }
    let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) else { return None };
    Some([u32::from_le_bytes(*first) as u64 | (u32::from_le_bytes(*last) as u64) << 32; 2])
}

#[derive(Clone, Copy, Debug)]
struct Run {
    set: u128,
    min: usize,
    max: usize,
}

const fn range(low: u8, high: u8) -> u128 {
    (u128::MAX >> (127 - high)) & (u128::MAX << low)
}

impl Run {
    /// A bit for each of the 256 bytes.
    #[inline(always)]
    const fn bits(&self) -> [u64; 4] {
        [self.set as u64, (self.set >> 64) as u64, 0, 0]
    }
}

#[inline(always)]
const fn has(bits: &[u64; 4], byte: u8) -> bool {
    bits[(byte >> 6) as usize] >> (byte & 63) & 1 != 0
}

/// It has no branch for each byte.
#[inline(always)]
const fn has_all(bits: &[u64; 4], bytes: &[u8]) -> bool {
    let (mut all, mut at) = (1, 0);
    while at < bytes.len() {
        all &= bits[(bytes[at] >> 6) as usize] >> (bytes[at] & 63);
        at += 1;
    }
    all != 0
}

impl<const N: usize> Simple<N> {
    const NONE: Self = Self {
        runs: [Run { set: 0, min: 0, max: 0 }; N],
        last_variable: None,
        count: 0,
        shortest: 0,
        longest: 0,
        word: None,
    };

    /// Analyses a pattern.
    pub(super) const fn parse(source: &str) -> Self {
        let [b'^', body @ .., b'$'] = source.as_bytes() else { return Self::NONE };
        let mut simple = Self::NONE;
        let mut rest = body;
        while !rest.is_empty() {
            let Some((set, after)) = atom(rest) else { return Self::NONE };
            let Some((min, max, after)) = repetition(after) else { return Self::NONE };
            if simple.count == N {
                return Self::NONE;
            }
            simple.runs[simple.count] = Run { set, min, max };
            simple.count += 1;
            simple.shortest += min;
            simple.longest = simple.longest.saturating_add(max);
            rest = after;
        }
        if !simple.settle_lengths() {
            return Self::NONE;
        }
        simple.word = simple.as_word();
        simple
    }

    /// The last variable run takes what the others leave. An earlier one may take all it can only
    /// if no run that could come next shares a byte with it.
    const fn settle_lengths(&mut self) -> bool {
        let mut at = self.count;
        let mut next = 0;
        let mut fixed_tail = Some(0);
        while at > 0 {
            at -= 1;
            let run = self.runs[at];
            match fixed_tail {
                Some(tail) if run.min == run.max => fixed_tail = Some(tail + run.min),
                Some(tail) => (self.last_variable, fixed_tail) = (Some((at, tail)), None),
                None if run.min != run.max && run.set & next != 0 => return false,
                None => {}
            }
            next = if run.min == 0 { next | run.set } else { run.set };
        }
        true
    }

    const fn as_word(&self) -> Option<Word> {
        if self.shortest != self.longest || self.longest > 16 {
            return None;
        }
        let (mut reach, mut pass, mut place, mut at) = ([0; 16], [0; 16], 0, 0);
        while at < self.count {
            let run = self.runs[at];
            let low = run.set.trailing_zeros() as u8;
            let high = 127 - run.set.leading_zeros() as u8;
            if run.set != range(low, high) {
                return None;
            }
            let end = place + run.min;
            while place < end {
                (reach[place], pass[place]) = (0x80 - low, 0x7f - high);
                place += 1;
            }
            at += 1;
        }
        match (ends(reach.split_at(place).0), ends(pass.split_at(place).0)) {
            (Some(reach), Some(pass)) => Some(Word { reach, pass }),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) const fn applies(&self) -> bool {
        self.count > 0
    }

    #[inline(always)]
    pub(super) const fn is_match(&self, bytes: &[u8]) -> bool {
        #[inline(always)]
        const fn outside(word: u64, reach: u64, pass: u64) -> u64 {
            word | !word.wrapping_add(reach) | word.wrapping_add(pass)
        }
        let Some(Word { reach, pass }) = &self.word else {
            let has_length = self.shortest <= bytes.len() && bytes.len() <= self.longest;
            return has_length
                && match self.runs.split_at(self.count).0 {
                    [run] => has_all(&run.bits(), bytes),
                    runs => matches_runs(runs, &self.last_variable, bytes),
                };
        };
        let (true, Some([first, last])) = (bytes.len() == self.shortest, ends(bytes)) else { return false };
        (outside(first, reach[0], pass[0]) | outside(last, reach[1], pass[1])) & TOPS == 0
    }
}

#[inline(never)]
const fn matches_runs(runs: &[Run], last_variable: &Option<(usize, usize)>, mut bytes: &[u8]) -> bool {
    let mut at = 0;
    while at < runs.len() {
        let run = runs[at];
        let bits = run.bits();
        let leaves = match *last_variable {
            Some((last, leaves)) if last == at => Some(leaves),
            _ => None,
        };
        let room = bytes.len().saturating_sub(if let Some(leaves) = leaves { leaves } else { 0 });
        let room = bytes.split_at(if room < run.max { room } else { run.max }).0;
        // The last variable run must take all its room.
        let (fits, mut taken) = if leaves.is_some() { (has_all(&bits, room), room.len()) } else { (true, 0) };
        while taken < room.len() && has(&bits, room[taken]) {
            taken += 1;
        }
        if !fits || taken < run.min {
            return false;
        }
        (bytes, at) = (bytes.split_at(taken).1, at + 1);
    }
    bytes.is_empty()
}

/// Reads a class, an escape or a literal.
const fn atom(pattern: &[u8]) -> Option<(u128, &[u8])> {
    match pattern {
        [b'[', b'^' | b']', ..] => None,
        [b'[', rest @ ..] => class(rest),
        [b'.' | b'(' | b')' | b'|' | b'^' | b'$' | b'*' | b'+' | b'?' | b'{' | b'}' | b']', ..] => None,
        _ => member(pattern),
    }
}

const fn member(pattern: &[u8]) -> Option<(u128, &[u8])> {
    match pattern {
        [b'\\', b'd', rest @ ..] => Some((DIGITS, rest)),
        [b'\\', b'w', rest @ ..] => Some((WORD, rest)),
        [b'\\', byte, rest @ ..] if byte.is_ascii_punctuation() => Some((1 << *byte, rest)),
        [b'\\', ..] => None,
        [byte @ 0..128, rest @ ..] => Some((1 << *byte, rest)),
        _ => None,
    }
}

const fn class(mut pattern: &[u8]) -> Option<(u128, &[u8])> {
    let mut set = 0;
    loop {
        if let [b']', rest @ ..] = pattern {
            return Some((set, rest));
        }
        let Some((first, rest)) = member(pattern) else { return None };
        set |= first;
        pattern = match rest {
            [b'-', b']', ..] => rest,
            [b'-', rest @ ..] => {
                let Some((last, rest)) = member(rest) else { return None };
                if !first.is_power_of_two() || !last.is_power_of_two() || first > last {
                    return None;
                }
                set |= range(first.trailing_zeros() as u8, last.trailing_zeros() as u8);
                rest
            }
            _ => rest,
        };
    }
}

const fn repetition(pattern: &[u8]) -> Option<(usize, usize, &[u8])> {
    let counts = match pattern {
        [b'?', rest @ ..] => return Some((0, 1, rest)),
        [b'*', rest @ ..] => return Some((0, UNBOUNDED, rest)),
        [b'+', rest @ ..] => return Some((1, UNBOUNDED, rest)),
        [b'{', rest @ ..] => rest,
        _ => return Some((1, 1, pattern)),
    };
    match count(counts) {
        Some((min, [b'}', rest @ ..])) => Some((min, min, rest)),
        Some((min, [b',', b'}', rest @ ..])) => Some((min, UNBOUNDED, rest)),
        Some((min, [b',', rest @ ..])) => match count(rest) {
            Some((max, [b'}', rest @ ..])) if min <= max => Some((min, max, rest)),
            _ => None,
        },
        _ => None,
    }
}

const fn count(mut pattern: &[u8]) -> Option<(usize, &[u8])> {
    let mut count = 0;
    let mut digits = 0;
    while let ([digit @ b'0'..=b'9', rest @ ..], 0..5) = (pattern, digits) {
        (count, digits, pattern) = (count * 10 + (*digit - b'0') as usize, digits + 1, rest);
    }
    if digits == 0 { None } else { Some((count, pattern)) }
}
