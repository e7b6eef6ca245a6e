//! Finds a name among many, at a cost that does not grow with their number.

#[cfg(feature = "json")]
use crate::collect::CollectVec;
use std::string::String;
use std::vec::Vec;

/// Numbers names in the order of their coming. Only a type or a schema fills it, never a document, so its hash can be
/// a weak one.
#[derive(Clone, Default)]
pub(crate) struct NameTable {
    /// None, or a power of two of them, at least half of them empty.
    slots: Vec<Option<(Print, usize)>>,
    /// All names, and where each of them ends.
    text: String,
    ends: Vec<usize>,
}

/// The first and last bytes of a name and its length. They are the whole of one with up to 16 bytes, as most are.
#[derive(Clone, Copy, PartialEq)]
struct Print(u64, u64, core::num::NonZeroUsize);

impl Print {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of(bytes: &[u8]) -> Self {
        let (first, last) = if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            (u64::from_le_bytes(*first), u64::from_le_bytes(*last))
        } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            (u32::from_le_bytes(*first).into(), u32::from_le_bytes(*last).into())
        } else if let (Some(first), Some(last)) = (bytes.first(), bytes.last()) {
            (u16::from_le_bytes([*first, bytes[bytes.len() / 2]]).into(), (*last).into())
        } else {
            (0, 0)
        };
        Self(first, last, core::num::NonZeroUsize::MIN.saturating_add(bytes.len()))
    }
}

impl NameTable {
    pub fn with_capacity(count: usize) -> Self {
        let slots = if count == 0 { Vec::new() } else { std::vec![None; (count * 2).next_power_of_two()] };
        Self { slots, text: String::with_capacity(count * 12), ends: Vec::with_capacity(count) }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The number of a name, which is the next one if the name is new.
    pub fn add(&mut self, name: &str) -> usize {
        if self.len() * 2 >= self.slots.len() {
            let mut larger = Self::with_capacity(self.slots.len().max(4));
            for at in 0..self.len() {
                larger.add(self.name(at));
            }
            *self = larger;
        }
        self.find(name).unwrap_or_else(|free| {
            self.slots[free] = Some((Print::of(name.as_bytes()), self.len()));
            self.text.push_str(name);
            self.ends.push(self.text.len());
            self.len() - 1
        })
    }

    #[inline]
    pub fn get(&self, name: &str) -> Option<usize> {
        self.find(name).ok()
    }

    #[inline]
    pub fn name(&self, at: usize) -> &str {
        &self.text[if at == 0 { 0 } else { self.ends[at - 1] }..self.ends[at]]
    }

    #[inline]
    fn bytes(&self, at: usize) -> &[u8] {
        &self.text.as_bytes()[if at == 0 { 0 } else { self.ends[at - 1] }..self.ends[at]]
    }

    #[cfg(feature = "json")]
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|at| self.name(at))
    }

    #[cfg(feature = "json")]
    pub fn to_vec(&self) -> Vec<&str> {
        self.iter().collect_vec()
    }

    /// The name's number, or else the slot where it would go.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, name: &str) -> Result<usize, usize> {
        if name.len() > 16 { self.find_long(name) } else { self.probe(name, false) }
    }

    #[inline(never)]
    fn find_long(&self, name: &str) -> Result<usize, usize> {
        self.probe(name, true)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn probe(&self, name: &str, is_long: bool) -> Result<usize, usize> {
        let print = Print::of(name.as_bytes());
        let mut at = hash(name) as usize;
        loop {
            at &= self.slots.len().wrapping_sub(1);
            match self.slots.get(at) {
                Some(Some((other, number)))
                    if *other == print && (!is_long || self.bytes(*number) == name.as_bytes()) =>
                {
                    return Ok(*number);
                }
                Some(Some(_)) => at += 1,
                _ => return Err(at),
            }
        }
    }
}

/// A map from names, in the order of their coming. Unlike the standard maps, it is little code for each `T`.
#[cfg(feature = "json")]
#[derive(Clone)]
pub(crate) struct NameMap<T> {
    pub names: NameTable,
    pub values: Vec<T>,
}

#[cfg(feature = "json")]
impl<T> Default for NameMap<T> {
    fn default() -> Self {
        Self { names: NameTable::default(), values: Vec::new() }
    }
}

#[cfg(feature = "json")]
impl<T> NameMap<T> {
    #[inline]
    pub fn get(&self, name: &str) -> Option<&T> {
        Some(&self.values[self.names.get(name)?])
    }

    pub fn get_or_insert(&mut self, name: &str, value: T) -> &mut T {
        let at = self.names.add(name);
        if at == self.values.len() {
            self.values.push(value);
        }
        &mut self.values[at]
    }

    pub fn insert(&mut self, name: &str, value: T) {
        match self.names.add(name) {
            at if at == self.values.len() => self.values.push(value),
            at => self.values[at] = value,
        }
    }
}

/// A weak hash of the whole of a name.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn hash(name: &str) -> u64 {
    let Print(mut first, last, _) = Print::of(name.as_bytes());
    if name.len() > 16 {
        let mut rest = &name.as_bytes()[8..name.len() - 1];
        while let Some((word, after)) = rest.split_first_chunk() {
            first = mix(first, u64::from_le_bytes(*word));
            rest = after;
        }
    }
    mix(first, last.wrapping_add(name.len() as u64))
}

/// `a == b`, without a call for a short name.
#[inline(always)]
pub(crate) fn is_same(a: &str, b: &str) -> bool {
    a.len() == b.len() && if a.len() <= 16 { Print::of(a.as_bytes()) == Print::of(b.as_bytes()) } else { a == b }
}

#[inline]
pub(crate) fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x9e37_79b9_7f4a_7c15) * u128::from(b ^ 0xc2b2_ae3d_27d4_eb4f);
    product as u64 ^ (product >> 64) as u64
}

#[cfg(test)]
mod tests {
    use std::string::String;
    use std::vec::Vec;

    #[test]
    fn tells_apart_names_that_differ_in_any_one_byte() {
        let name = |length, odd| (0..length).map(|at| if at == odd { 'b' } else { 'a' }).collect::<String>();
        let all: Vec<_> = (0..40).flat_map(|length| (0..=length).map(move |odd| name(length, odd))).collect();
        let mut names = super::NameTable::default();
        for name in all.iter().step_by(2) {
            _ = names.add(name);
        }
        for (at, name) in all.iter().enumerate() {
            assert_eq!(names.get(name), (at % 2 == 0).then_some(at / 2), "{name}");
        }
    }
}
