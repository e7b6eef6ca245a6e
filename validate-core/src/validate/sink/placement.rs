//! Follows the steps to a place, and gathers what they give an issue there: its path, label, wording and secrecy.

use super::{At, Step};
use crate::collect::CollectVec;
#[cfg(feature = "decode")]
use crate::gate::SECRET_KEY;
use crate::report::{Hop, Path, Segment};
use crate::validate::info::{Field, TypeInfo, When, Wording};
use alloc::vec::Vec;

/// What the steps to a place add up to.
#[derive(Default)]
pub(super) struct Placement {
    pub path: Path,
    pub label: &'static str,
    /// That of the innermost field with a name. It holds for the field's items too.
    pub wording: Wording,
    pub secret: bool,
    /// Whether the struct that has the innermost named field is secret, or inside a secret.
    is_struct_secret: bool,
    /// Each condition, with whether the fields that it tests are inside a secret.
    pub conditions: Vec<(&'static When, bool)>,
    /// Set below the entry of a secret map, whose keys are part of the secret.
    pub closed: bool,
    /// The type that the last step was to as a whole.
    whole: Option<&'static TypeInfo>,
    pub of_key: bool,
    pub reworded: bool,
    only: Option<usize>,
    /// Set from a [`Step::Decoded`] to the step for one of its items.
    has_gaps: bool,
    /// The innermost [`Step::Repeat`].
    #[cfg(feature = "decode")]
    pub repeat: Option<u32>,
}

impl Placement {
    #[inline]
    fn push(&mut self, hop: Hop) {
        if !self.closed {
            self.path.push(hop);
        }
    }

    /// Drops what holds for a field and its items, and not for the fields inside it.
    #[inline]
    fn leave_field(&mut self) {
        self.is_struct_secret = self.secret;
        self.label = "";
        self.wording = Wording::default();
    }

    #[inline]
    fn mark(&mut self, field: &'static Field) {
        self.secret |= field.has(Field::SECRET);
        self.wording = self.wording.or(field.notes().wording);
        if self.label.is_empty() {
            self.label = field.notes().label;
        }
    }

    /// A rule on a whole type reports at one of its fields, or else at the type, and may then speak of any field.
    pub fn leave_whole(&mut self, to: Option<Segment<'_>>) {
        let Some(info) = self.whole.take() else { return };
        let is_meant = |field: &&Field| match to {
            Some(Segment::Key(name)) => field.wire.name == name,
            Some(Segment::Index(index)) => field.has(Field::INDEXED) && field.wire.position == index,
            None => false,
        };
        self.secret |= match info.fields.iter().find(is_meant) {
            Some(field) => field.has(Field::SECRET),
            None => info.fields.iter().any(|field| field.has(Field::SECRET)),
        };
    }

    /// Takes the steps from the root on. Only a long way needs a list on the heap.
    #[inline]
    pub fn follow(&mut self, at: &At<'_>, reveal: bool) {
        let (mut near, mut count, mut ancestors) = ([at; 8], 0, at.ancestors());
        for (slot, ancestor) in near.iter_mut().zip(&mut ancestors) {
            (*slot, count) = (ancestor, count + 1);
        }
        let far = ancestors.collect_vec();
        for ancestor in far.iter().rev().chain(near[..count].iter().rev()) {
            self.take(ancestor, at, reveal);
        }
    }

    #[inline]
    fn enter_field(&mut self, info: &'static TypeInfo, index: usize) {
        self.whole = None;
        let field = &info.fields[index];
        if let Some(name) = info.content_name(field.variant as usize) {
            self.wording = Wording::default();
            self.push(Hop::Field(name));
        }
        if field.has(Field::NAMED) {
            self.leave_field();
            self.push(Hop::Field(&field.wire));
        } else if field.has(Field::INDEXED) {
            self.push(Hop::Index(field.wire.position));
        }
        self.mark(field);
    }

    #[inline]
    fn take(&mut self, at: &At<'_>, end: &At<'_>, reveal: bool) {
        match at.step {
            Step::Field(info, index) => self.enter_field(info(), index),
            Step::Inner(name, find) => match find(name.rust) {
                Some((info, index)) => self.enter_field(info(), index),
                None => {
                    self.leave_field();
                    self.push(name.wire.parse().map_or_else(|_| Hop::Key(name.wire.into()), Hop::Index));
                }
            },
            Step::Whole(info) => {
                self.secret |= info().secret;
                // A newtype stands for its field, whose issues have the label too.
                if self.label.is_empty() && info().is_newtype() {
                    self.label = info().label;
                }
                if info().is_newtype() {
                    self.wording = info().fields.iter().fold(self.wording, |own, field| own.or(field.notes().wording));
                }
                self.whole = Some(info());
            }
            Step::SecretIf(tests) => self.secret = self.secret || tests.iter().any(|holds_secret| holds_secret()),
            #[cfg(feature = "decode")]
            Step::Stray(key) => {
                self.leave_field();
                let is_hidden = self.secret && !reveal;
                self.push(Hop::Key(if is_hidden { SECRET_KEY } else { key }.into()));
                self.closed |= is_hidden;
            }
            #[cfg(feature = "decode")]
            Step::Name(name) => {
                self.leave_field();
                self.push(Hop::Field(name));
            }
            Step::Key(key) => {
                self.leave_field();
                self.leave_whole(Some(key.into()));
                self.push(Hop::Key(key.into()));
            }
            Step::Index(index) => {
                self.leave_whole(Some(index.into()));
                let index = if core::mem::take(&mut self.has_gaps) { at.sent_position(index) } else { index };
                let index = self.only.take().unwrap_or(index);
                self.push(Hop::Index(index));
            }
            Step::Entry(name) => {
                self.has_gaps = false;
                let hop = match (name(end.locked_in(at)), self.only.take()) {
                    (Hop::Member(_), Some(index)) => Hop::Index(index),
                    (hop, _) => hop,
                };
                self.closed |= self.secret && !reveal;
                self.push(hop);
            }
            Step::OfKey => self.of_key = true,
            Step::Reword(_) => self.reworded = true,
            Step::NewtypeWording(wording) => self.wording = self.wording.or(*wording),
            Step::When(when) => {
                self.conditions.push((when, if when.is_on_named_field { self.is_struct_secret } else { self.secret }));
            }
            Step::Here | Step::Context(_) | Step::Stored(_) => {}
            #[cfg(feature = "decode")]
            Step::InPatch => {}
            #[cfg(feature = "decode")]
            Step::Marks(field) => self.mark(field),
            #[cfg(feature = "decode")]
            Step::Only(index) => self.only = Some(index),
            #[cfg(feature = "decode")]
            Step::Decoded(..) => self.has_gaps = true,
            #[cfg(feature = "decode")]
            Step::Repeat(token) => self.repeat = Some(token),
            #[cfg(feature = "std")]
            Step::Lock(_) => {}
        }
    }
}
