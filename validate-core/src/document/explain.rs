//! Turns a refusal into an issue, by looking at the value that was refused.

use super::cursor::Cursor;
use super::de_error::{DeError, DeErrorKind, TypeHint, unknown_field};
use super::kinds::Kinds;
use super::tree::{EMBEDDED, ESCAPED, KEY, REPEATED};
use super::view::View;
use crate::gate::Sensitive;
use crate::report::message as m;
use crate::report::{Issue, Origin, Path};
use crate::rules;

impl Cursor<'_> {
    /// Whether the fault is in this value.
    pub fn contains(&self, refusal: &DeError) -> bool {
        matches!(refusal.why(), DeErrorKind::Settled(_, token, _) if self.tree().extent(self.index).contains(token))
    }

    pub fn refuse(&self, issue: Issue) -> DeError {
        DeError::new(DeErrorKind::Settled(issue, self.index, None))
    }

    /// The issue for a value of none of the wanted types.
    pub fn mismatch(&self, wanted: Kinds) -> Issue {
        let tree = self.tree();
        let view = self.view();
        let is_numbered = || self.members().all(|key| tree.text(key).bytes().all(|byte| byte.is_ascii_digit()));
        match view {
            View::Absent => Issue::of(&m::MISSING),
            View::BrokenText => Issue::with(&m::ENCODING, "Unicode"),
            View::Text(text) if tree.has(self.index, EMBEDDED) && wanted.has(Kinds::OBJECT | Kinds::ARRAY) => {
                super::embedded::malformed(text)
            }
            View::Array if tree.has(self.index, REPEATED) => Issue::of(&m::DUPLICATE_FIELD),
            View::Object if self.is_flat() && wanted.has(Kinds::ARRAY) && is_numbered() => Issue::of(&m::GAPS),
            View::Text(text) if tree.dialect.is_caseless() && self.is_flat() => {
                let mut issue = wanted.mismatch(Kinds::STRING);
                issue.row = super::hints::variable_cause(text, wanted).unwrap_or(issue.row);
                issue
            }
            _ => wanted.mismatch(view.kind()),
        }
    }

    /// Pins a refusal to this value, unless one inside it has claimed it.
    #[cold]
    pub fn settle(&self, refusal: DeError, want: TypeHint) -> DeError {
        if refusal.is_settled() {
            return refusal;
        }
        let why = match refusal.why() {
            DeErrorKind::Null(_) if self.reading.asks_what_is_expected.get() => return refusal,
            DeErrorKind::Null(_) => &DeErrorKind::Type(Kinds::NULL),
            why => why,
        };
        let issue = self.explain(why, want).unwrap_or_else(|| Issue::of(&m::INVALID_VALUE));
        let reason = match refusal.why() {
            DeErrorKind::Custom(reason) => Some(Sensitive::new(reason.clone())),
            // What an integer's type expects is its name in Rust.
            DeErrorKind::Expected(expected) if issue.is(&m::INVALID_VALUE) && !matches!(want, TypeHint::Integer(_)) => {
                Some(Sensitive::new(std::format!("expected {expected}")))
            }
            _ => None,
        };
        DeError::new(DeErrorKind::Settled(issue, self.index, reason))
    }

    /// Where serde buffers, a refusal may stem from anywhere below this value. It is then explained
    /// only if the value itself bears it out.
    fn explain(&self, why: &DeErrorKind, want: TypeHint) -> Option<Issue> {
        let view = self.view();
        let is_certain = || {
            matches!(want, TypeHint::Struct(_))
                || self.tree().extent(self.index).skip(1).all(|index| !matches!(self.tree().view(index), View::Object))
        };
        let is_key = self.tree().has(self.index, KEY);
        match (why, want) {
            (DeErrorKind::Type(_) | DeErrorKind::Value | DeErrorKind::Expected(_), TypeHint::Integer(width)) => {
                let (least, greatest) = width.range();
                let number = match (view, self.converted(Kinds::INTEGER).as_ref().map(|scalar| scalar.view())) {
                    (_, Some(View::Number(number))) | (View::Number(number), _) => number,
                    _ => return Some(self.mismatch(Kinds::INTEGER)),
                };
                let range = rules::min(&number, least).and_then(|()| rules::max(&number, greatest));
                range.err().or_else(|| matches!(view.kind(), Kinds::DECIMAL).then(|| self.mismatch(Kinds::INTEGER)))
            }
            (DeErrorKind::Expected(_), TypeHint::Char) => rules::len(self.text(), 1).err(),
            // The type asked for text and refused it, so it is text that it could not borrow.
            (DeErrorKind::Type(Kinds::STRING), TypeHint::TEXT | TypeHint::BYTES)
                if self.tree().has(self.index, ESCAPED) =>
            {
                Some(Issue::of(&m::ESCAPED))
            }
            (DeErrorKind::Type(_), _) if !want.kinds().has(view.kind()) => Some(self.mismatch(want.kinds())),
            (DeErrorKind::Type(found), _) if found.has(view.kind()) => Some(self.mismatch(Kinds::ALL)),
            (DeErrorKind::Length, TypeHint::Tuple(length)) => {
                rules::len(&rules::Length::items(self.count()), length).err()
            }
            (DeErrorKind::Length, TypeHint::Struct(_)) => Some(self.mismatch(Kinds::OBJECT)),
            (DeErrorKind::Variant(given, names), _) => {
                let issue = Issue::one_of(names.iter().copied().collect(), Some(given)).with_origin(Origin::Type);
                if !view.is_container() {
                    return Some(issue);
                }
                self.entries().find(|(_, value)| value.text() == given).map(|(key, _)| issue.at(key.text()))
            }
            (DeErrorKind::Unknown(given, names), _) => {
                let issue = unknown_field(given, names);
                if is_key { Some(issue) } else { self.entry(given).map(|_| issue.at(given)) }
            }
            (DeErrorKind::Missing(name), _) if self.entry(name).is_none() && is_certain() => {
                Some(Issue::of(&m::MISSING).at(*name))
            }
            (DeErrorKind::Duplicate(name), _) if is_certain() => Some(Issue::of(&m::DUPLICATE_FIELD).at(*name)),
            _ => None,
        }
    }

    /// The way from this value down to one inside it.
    pub fn path_to(&self, target: u32) -> Path {
        let tree = self.tree();
        let mut path = Path::root();
        let mut index = self.index;
        while index != target {
            let mut holder = None;
            for (position, member) in tree.members(index).enumerate() {
                if member > target {
                    break;
                }
                holder = Some((position, member));
            }
            let Some((position, member)) = holder else { break };
            (path, index) = match tree.has(member, KEY) {
                true => (path.join(tree.text(member)), target.min(member + 1)),
                false => (path.join(position), member),
            };
        }
        path
    }
}
