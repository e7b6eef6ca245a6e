//! Finds a name among many, at a cost that does not grow with their number.

use std::boxed::Box;
use std::vec::Vec;

/// A hash table from names to values. Only a type or a schema fills it, never a document, so its hash can be a weak one.
pub(crate) struct NameTable<T = u32> {
    /// A power of two of them, at least half of them empty.
    slots: Box<[Option<Slot<T>>]>,
    names: Vec<Box<str>>,
}

#[derive(Clone, Copy)]
struct Slot<T> {
    print: Print,
    value: T,
    /// An index into the names.
    name: u32,
}

/// The first and last bytes of a name and its length. They are the whole of one with up to 16 bytes, as most are.
#[derive(Clone, Copy, PartialEq)]
struct Print(u64, u64, core::num::NonZeroUsize);

impl Print {
    #[inline(always)]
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
    /// Each name with its position.
    pub fn numbered<'n>(names: impl IntoIterator<Item = &'n str>) -> Self {
        Self::new(names.into_iter().zip(0..).collect())
    }
}

impl<T: Copy> NameTable<T> {
    /// Of two equal names, the first counts.
    pub fn new(names: Vec<(&str, T)>) -> Self {
        let slots = std::vec![None; (names.len() * 2).next_power_of_two()].into();
        let mut table = Self { slots, names: Vec::with_capacity(names.len()) };
        for (name, value) in names {
            if let Err(free) = table.find(name) {
                let print = Print::of(name.as_bytes());
                table.slots[free] = Some(Slot { print, value, name: table.names.len() as u32 });
                table.names.push(name.into());
            }
        }
        table
    }

    #[inline(always)]
    pub fn get(&self, name: &str) -> Option<&T> {
        self.find(name).ok()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }

    /// The name's value, or else the slot where it would go.
    #[inline(always)]
    fn find(&self, name: &str) -> Result<&T, usize> {
        if name.len() > 16 { self.find_long(name) } else { self.probe(name, 0, |_| true) }
    }

    #[inline(never)]
    fn find_long(&self, name: &str) -> Result<&T, usize> {
        let middle =
            name.as_bytes()[8..].as_chunks().0.iter().fold(0, |state, word| mix(state, u64::from_le_bytes(*word)));
        self.probe(name, middle, |slot| *self.names[slot.name as usize] == *name)
    }

    /// `middle` is a hash of what the print leaves out, and `is_meant` compares that.
    #[inline(always)]
    fn probe(&self, name: &str, middle: u64, is_meant: impl Fn(&Slot<T>) -> bool) -> Result<&T, usize> {
        let print = Print::of(name.as_bytes());
        let mut at = mix(print.0 ^ middle, print.1.wrapping_add(name.len() as u64)) as usize;
        loop {
            at &= self.slots.len() - 1;
            let slot = self.slots[at].as_ref().ok_or(at)?;
            if slot.print == print && is_meant(slot) {
                return Ok(&slot.value);
            }
            at += 1;
        }
    }
}

/// `a == b`, without a call for a short name.
#[inline(always)]
pub(crate) fn is_same(a: &str, b: &str) -> bool {
    a.len() == b.len() && if a.len() <= 16 { Print::of(a.as_bytes()) == Print::of(b.as_bytes()) } else { a == b }
}

#[inline(always)]
fn mix(a: u64, b: u64) -> u64 {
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
        let names = super::NameTable::numbered(all.iter().step_by(2).map(String::as_str));
        for (at, name) in all.iter().enumerate() {
            assert_eq!(names.get(name).copied(), (at % 2 == 0).then_some(at as u32 / 2), "{name}");
        }
    }
}
