//! Where in an input an issue lies.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};

/// The position of one value inside an input, such as `items[2].sku`.
///
/// Fields have the names that they have in the input, after any `#[serde(rename)]`. A key that is not a plain name is
/// displayed in quotes: `labels["app.kubernetes.io/name"]`.
///
/// ```
/// use validate_core::Path;
///
/// let path = Path::root().join("items").join(2).join("sku");
/// assert_eq!(path.to_string(), "items[2].sku");
/// assert_eq!(path.pointer(), "/items/2/sku");
/// ```
#[derive(Clone, Default)]
pub struct Path(Hops);

/// Short paths, the usual ones, need no allocation.
#[derive(Clone, Default)]
enum Hops {
    #[default]
    Root,
    One(Hop),
    Two([Hop; 2]),
    Many(Vec<Hop>),
}

/// One step of a [`Path`]: a key or an index. A `&str` and a `usize` both convert into it.
///
/// ```
/// use validate_core::{Path, Segment};
///
/// let path = Path::root().join("items").join(2);
/// let segments: Vec<_> = path.segments().collect();
/// assert_eq!(segments, [Segment::Key("items"), Segment::Index(2)]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Segment<'a> {
    /// A position in a list, from 0.
    Index(usize),
    /// A field's name or a map's key.
    Key(&'a str),
}

/// A segment, with what is needed to find it again in the input.
#[derive(Clone)]
pub(crate) enum Hop {
    Field(&'static WireName),
    Key(Box<str>),
    Index(usize),
    /// An item of a set, which has forgotten the sender's order: its rank, and its text if any.
    Member(Box<(usize, Option<String>)>),
}

/// The names under which a field or variant may be sent.
#[derive(Clone, Copy, Debug)]
pub struct WireName {
    /// The main name.
    pub name: &'static str,
    /// Other accepted names.
    pub aliases: &'static [&'static str],
    /// The field's place when its struct is sent as an array.
    pub position: usize,
}

impl Hop {
    fn segment(&self) -> Segment<'_> {
        match self {
            Self::Field(field) => Segment::Key(field.name),
            Self::Key(key) => Segment::Key(key),
            Self::Index(index) => Segment::Index(*index),
            Self::Member(member) => Segment::Index(member.0),
        }
    }
}

impl Path {
    /// The empty path, which stands for the input as a whole.
    pub const fn root() -> Self {
        Self(Hops::Root)
    }

    /// Appends a key or an index: `Path::root().join("items").join(2)` is `items[2]`.
    #[must_use]
    pub fn join<'a>(mut self, segment: impl Into<Segment<'a>>) -> Self {
        self.push(match segment.into() {
            Segment::Key(key) => Hop::Key(key.into()),
            Segment::Index(index) => Hop::Index(index),
        });
        self
    }

    /// Whether this is the path of the input as a whole.
    #[inline]
    pub fn is_root(&self) -> bool {
        matches!(self.0, Hops::Root)
    }

    /// Iterates over the keys and indexes, outermost first.
    pub fn segments(&self) -> impl DoubleEndedIterator<Item = Segment<'_>> + ExactSizeIterator {
        self.hops().iter().map(Hop::segment)
    }

    /// The path as a JSON Pointer (RFC 6901): `/items/2/sku`.
    pub fn pointer(&self) -> String {
        let mut pointer = String::new();
        for segment in self.segments() {
            pointer.push('/');
            pointer.push_str(&match segment {
                Segment::Key(key) => key.replace('~', "~0").replace('/', "~1"),
                Segment::Index(index) => index.to_string(),
            });
        }
        pointer
    }

    /// Whether `other` is this path, or one below it.
    pub(crate) fn leads_to(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.hops(), other.hops());
        ours.len() <= theirs.len() && (0..ours.len()).all(|at| ours[at].segment() == theirs[at].segment())
    }

    /// Whether a key on it has been starred.
    #[cfg(feature = "decode")]
    pub(crate) fn has_secret_key(&self) -> bool {
        self.segments().any(|segment| segment == Segment::Key(crate::gate::SECRET_KEY))
    }

    #[inline]
    pub(crate) fn one(hop: Hop) -> Self {
        Self(Hops::One(hop))
    }

    #[inline]
    pub(crate) fn two(first: Hop, second: Hop) -> Self {
        Self(Hops::Two([first, second]))
    }

    #[inline]
    pub(crate) fn hops(&self) -> &[Hop] {
        match &self.0 {
            Hops::Root => &[],
            Hops::One(hop) => core::slice::from_ref(hop),
            Hops::Two(hops) => hops,
            Hops::Many(hops) => hops,
        }
    }

    #[cfg(feature = "decode")]
    pub(crate) fn hops_mut(&mut self) -> &mut [Hop] {
        match &mut self.0 {
            Hops::Root => &mut [],
            Hops::One(hop) => core::slice::from_mut(hop),
            Hops::Two(hops) => hops,
            Hops::Many(hops) => hops,
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, hop: Hop) {
        self.0 = match core::mem::take(&mut self.0) {
            Hops::Root => Hops::One(hop),
            Hops::One(first) => Hops::Two([first, hop]),
            Hops::Two([first, second]) => Hops::Many(alloc::vec![first, second, hop]),
            Hops::Many(mut hops) => {
                hops.push(hop);
                Hops::Many(hops)
            }
        };
    }

    pub(crate) fn extend(&mut self, hops: &[Hop]) {
        for hop in hops {
            self.push(hop.clone());
        }
    }

    /// Reads what `Display` writes.
    pub(crate) fn parse(mut text: &str) -> Option<Self> {
        let mut path = Self::root();
        while !text.is_empty() {
            if let Some(quoted) = text.strip_prefix("[\"") {
                let (key, rest) = unquote(quoted)?;
                (path, text) = (path.join(key.as_str()), rest.strip_prefix(']')?);
            } else if let Some(bracketed) = text.strip_prefix('[') {
                let (index, rest) = bracketed.split_once(']')?;
                (path, text) = (path.join(index.parse::<usize>().ok()?), rest);
            } else {
                let bare = if path.is_root() { text } else { text.strip_prefix('.')? };
                let (key, rest) = bare.split_at(bare.find(['.', '[']).unwrap_or(bare.len()));
                if key.is_empty() {
                    return None;
                }
                (path, text) = (path.join(key), rest);
            }
        }
        Some(path)
    }
}

/// Reads up to the closing quote, and gives the text and what follows the quote.
pub(crate) fn unquote(text: &str) -> Option<(String, &str)> {
    let mut key = String::new();
    let mut chars = text.chars();
    loop {
        key.push(match chars.next()? {
            '"' => return Some((key, chars.as_str())),
            '\\' => match chars.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'u' => {
                    let (hex, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
                    chars = rest.chars();
                    char::from_u32(u32::from_str_radix(hex, 16).ok()?)?
                }
                other => other,
            },
            other => other,
        });
    }
}

/// Whether a character would act on a terminal or reorder a line, rather than show.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Displays text with its unprintable characters escaped.
pub(crate) struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for c in self.0.chars() {
            if is_unprintable(c) {
                write!(f, "{}", c.escape_default())?;
            } else {
                f.write_char(c)?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bare = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '$');
        let mut text = String::new();
        for segment in self.segments() {
            match segment {
                Segment::Index(index) => write!(text, "[{index}]")?,
                Segment::Key(key) if key.is_empty() || !key.chars().all(bare) => {
                    write!(text, "[\"{}\"]", Printable(&key.replace('\\', "\\\\").replace('"', "\\\"")))?;
                }
                Segment::Key(key) if text.is_empty() => text.push_str(key),
                Segment::Key(key) => write!(text, ".{key}")?,
            }
        }
        f.pad(&text)
    }
}

impl fmt::Debug for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Path({self})")
    }
}

impl PartialEq for Path {
    fn eq(&self, other: &Self) -> bool {
        self.hops().len() == other.hops().len() && self.leads_to(other)
    }
}

impl Eq for Path {}

impl Ord for Path {
    fn cmp(&self, other: &Self) -> Ordering {
        self.segments().cmp(other.segments())
    }
}

impl PartialOrd for Path {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Path {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.segments().len().hash(state);
        for segment in self.segments() {
            segment.hash(state);
        }
    }
}

impl<'a> From<&'a str> for Segment<'a> {
    fn from(key: &'a str) -> Self {
        Self::Key(key)
    }
}

impl<'a> From<&'a String> for Segment<'a> {
    fn from(key: &'a String) -> Self {
        Self::Key(key)
    }
}

impl From<usize> for Segment<'_> {
    fn from(index: usize) -> Self {
        Self::Index(index)
    }
}
