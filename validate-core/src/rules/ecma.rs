//! Reads an ECMA-262 pattern as tokens, for matching it, for exporting it and for the format `regex`.
//!
//! It refuses nothing. It also knows the spellings of the `regex` crate that patterns may use here, and tells them
//! from the standard ones, so that each caller can decide what it accepts.

use alloc::vec::Vec;

#[derive(Clone)]
pub(crate) enum Token<'s> {
    Atom(Atom<'s>),
    Dot,
    /// `^`, `$` or `|`.
    Mark,
    Class(Class<'s>),
    Open(Group<'s>),
    Close,
    /// Flags for the rest of the group, as in `(?i)`.
    Flags(&'s str),
    Repeat(Repeat),
}

/// A character or an escape, with its text.
#[derive(Clone, Copy)]
pub(crate) struct Atom<'s> {
    pub text: &'s str,
    pub kind: Kind<'s>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind<'s> {
    /// A code point, or half of a surrogate pair.
    Code(u32),
    /// `\d`, `\s`, `\w` or their opposites.
    Set,
    /// `\p` or `\P`, with the name.
    Property(&'s str),
    /// `\b` or `\B`.
    Boundary,
    /// To a group, by its number or by `<name>`.
    Reference(&'s str),
    /// `\0` before a digit.
    Octal,
    Unknown,
}

#[derive(Clone)]
pub(crate) struct Class<'s> {
    pub is_negated: bool,
    /// Each atom, with the one after its dash if it has one.
    pub members: Vec<(Atom<'s>, Option<Atom<'s>>)>,
    pub is_closed: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Group<'s> {
    /// `(` or `(?:`.
    Plain,
    LookAround,
    Named(&'s str),
    /// As in `(?i:`.
    Flags(&'s str),
    Unknown,
}

#[derive(Clone, Copy)]
pub(crate) struct Repeat {
    pub least: f64,
    pub most: f64,
    /// Whether it has spaces or no lower bound, which makes it plain text in ECMA-262.
    pub is_loose: bool,
}

impl Atom<'_> {
    /// The letter after the backslash; `\0` for a plain character.
    #[cfg_attr(unoptimized, inline)]
    pub fn letter(&self) -> char {
        self.text.strip_prefix('\\').and_then(|rest| rest.chars().next()).unwrap_or('\0')
    }
}

/// The tokens of a pattern, each with its text.
#[derive(Clone)]
pub(crate) struct Scanner<'s>(pub &'s str);

impl<'s> Iterator for Scanner<'s> {
    type Item = (Token<'s>, &'s str);

    #[cfg_attr(unoptimized, inline)]
    fn next(&mut self) -> Option<Self::Item> {
        let start = self.0;
        let token = if let Some(repeat) = self.repeat() {
            self.eat("?");
            Token::Repeat(repeat)
        } else if self.eat("^") || self.eat("$") || self.eat("|") {
            Token::Mark
        } else if self.eat(".") {
            Token::Dot
        } else if self.eat("(") {
            self.group()
        } else if self.eat(")") {
            Token::Close
        } else if self.eat("[") {
            Token::Class(self.class())
        } else {
            Token::Atom(self.atom(false)?)
        };
        Some((token, self.since(start)))
    }
}

impl<'s> Scanner<'s> {
    #[cfg_attr(unoptimized, inline)]
    fn since(&self, start: &'s str) -> &'s str {
        &start[..start.len() - self.0.len()]
    }

    #[cfg_attr(unoptimized, inline)]
    fn eat(&mut self, prefix: &str) -> bool {
        let Some(rest) = self.0.strip_prefix(prefix) else { return false };
        self.0 = rest;
        true
    }

    #[cfg_attr(unoptimized, inline)]
    fn char(&mut self) -> Option<char> {
        let c = self.0.chars().next()?;
        self.0 = &self.0[c.len_utf8()..];
        Some(c)
    }

    /// Takes up to `most` characters that pass a test.
    #[cfg_attr(unoptimized, inline)]
    fn run(&mut self, most: usize, test: fn(char) -> bool) -> &'s str {
        let start = self.0;
        for _ in 0..most {
            if !self.0.starts_with(test) {
                break;
            }
            self.char();
        }
        self.since(start)
    }

    /// Takes the text between two marks. It cannot hold the first, so that no text is searched twice.
    #[cfg_attr(unoptimized, inline)]
    fn between(&mut self, open: char, close: char) -> Option<&'s str> {
        let rest = self.0.strip_prefix(open)?;
        let (inner, rest) = rest.split_at(rest.find([open, close])?);
        self.0 = rest.strip_prefix(close)?;
        Some(inner)
    }

    #[cfg_attr(unoptimized, inline)]
    fn repeat(&mut self) -> Option<Repeat> {
        let mut ahead = self.clone();
        let counts = match ahead.between('{', '}') {
            Some(counts) => counts,
            None if ahead.eat("*") => "0,",
            None if ahead.eat("+") => "1,",
            None if ahead.eat("?") => "0,1",
            None => return None,
        };
        let count = |text: &str, otherwise: f64| {
            let mut count = None;
            for digit in text.trim().chars() {
                count = Some(count.unwrap_or(0.0) * 10.0 + f64::from(digit.to_digit(10)?));
            }
            Some(count.unwrap_or(otherwise))
        };
        let (least, most) = counts.split_once(',').unwrap_or((counts, counts));
        let repeat = Repeat {
            least: if counts.trim().is_empty() { return None } else { count(least, 0.0)? },
            most: count(most, f64::INFINITY)?,
            is_loose: least.is_empty() || counts.contains(char::is_whitespace),
        };
        *self = ahead;
        Some(repeat)
    }

    /// Reads what follows a `(`.
    #[cfg_attr(unoptimized, inline)]
    fn group(&mut self) -> Token<'s> {
        if !self.eat("?") || self.eat(":") {
            return Token::Open(Group::Plain);
        }
        if self.eat("=") || self.eat("!") || self.eat("<=") || self.eat("<!") {
            return Token::Open(Group::LookAround);
        }
        let mut ahead = self.clone();
        ahead.eat("P");
        if let Some(name) = ahead.between('<', '>') {
            *self = ahead;
            return Token::Open(Group::Named(name));
        }
        let flags = self.run(usize::MAX, |c| c.is_ascii_alphabetic() || c == '-');
        if self.eat(")") {
            return Token::Flags(flags);
        }
        Token::Open(if self.eat(":") { Group::Flags(flags) } else { Group::Unknown })
    }

    /// Reads a class after its `[`. ECMA-262 has no nested classes and no set operations.
    #[cfg_attr(unoptimized, inline)]
    fn class(&mut self) -> Class<'s> {
        let mut class = Class { is_negated: self.eat("^"), members: Vec::new(), is_closed: true };
        while !self.eat("]") {
            let Some(first) = self.atom(true) else { return Class { is_closed: false, ..class } };
            let last = if !self.0.starts_with("-]") && self.eat("-") { self.atom(true) } else { None };
            class.members.push((first, last));
        }
        class
    }

    #[cfg_attr(unoptimized, inline)]
    fn atom(&mut self, in_class: bool) -> Option<Atom<'s>> {
        let start = self.0;
        let kind = match self.char()? {
            '\\' => self.escape(in_class).unwrap_or(Kind::Unknown),
            c => Kind::Code(c.into()),
        };
        Some(Atom { text: self.since(start), kind })
    }

    /// Reads what follows a backslash.
    #[cfg_attr(unoptimized, inline)]
    fn escape(&mut self, in_class: bool) -> Option<Kind<'s>> {
        let start = self.0;
        Some(match self.char()? {
            'd' | 'D' | 's' | 'S' | 'w' | 'W' => Kind::Set,
            'b' | 'B' if !in_class => Kind::Boundary,
            'p' | 'P' => Kind::Property(match self.between('{', '}') {
                Some(name) => name,
                None => self.run(1, char::is_alphabetic),
            }),
            '0' if self.0.starts_with(|c: char| c.is_ascii_digit()) => Kind::Octal,
            '0' => Kind::Code(0),
            '1'..='9' => {
                self.run(usize::MAX, |c| c.is_ascii_digit());
                Kind::Reference(self.since(start))
            }
            'k' => {
                self.between('<', '>')?;
                Kind::Reference(&self.since(start)[1..])
            }
            'c' => Kind::Code(u32::from(self.run(1, |c| c.is_ascii_alphabetic()).chars().next()?) % 32),
            'x' => Kind::Code(self.hex(2)?),
            'U' => Kind::Code(self.hex(8)?),
            'u' => {
                let high = self.hex(4)?;
                let mut ahead = self.clone();
                let next = if ahead.eat("\\u") { ahead.hex(4) } else { None };
                match next {
                    Some(low) if HIGH.contains(&high) && LOW.contains(&low) => {
                        *self = ahead;
                        Kind::Code(joined(high, low))
                    }
                    _ => Kind::Code(high),
                }
            }
            c if c.is_ascii_alphabetic() => Kind::Code(7 + "abtnvfr".find(c)? as u32),
            c => Kind::Code(c.into()),
        })
    }

    /// Reads that many digits, or any number of them in braces.
    #[cfg_attr(unoptimized, inline)]
    fn hex(&mut self, count: usize) -> Option<u32> {
        let digits = match self.between('{', '}') {
            Some(digits) => digits,
            None => Some(self.run(count, |c| c.is_ascii_hexdigit())).filter(|digits| digits.len() == count)?,
        };
        u32::from_str_radix(digits, 16).ok().filter(|code| *code <= 0x10_ffff && !digits.starts_with('+'))
    }
}

/// The halves of surrogate pairs.
pub(crate) const HIGH: core::ops::Range<u32> = 0xD800..0xDC00;
pub(crate) const LOW: core::ops::Range<u32> = 0xDC00..0xE000;

/// The code point of a surrogate pair.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn joined(high: u32, low: u32) -> u32 {
    0x1_0000 + ((high - HIGH.start) << 10) + (low - LOW.start)
}
