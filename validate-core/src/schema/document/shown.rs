//! Decides what a serde visitor is to be shown, so that the code generated for each visitor need not.

use super::refusal::{Refusal, Want, Why, unknown_field};
use super::tree::Dialect;
use super::{Cursor, Kinds, Members, View};
use crate::report::message as m;
use crate::report::{Issue, Number};
use crate::rules;
use serde_core::de::Expected;
use std::boxed::Box;
use std::collections::HashSet;

/// The one call that a visitor gets.
pub(super) enum Shown<'a> {
    Entries,
    Items(Members<'a>),
    Text(&'a str),
    /// Text that was something else in the input.
    Converted(Box<str>),
    Bytes(Box<[u8]>),
    Bool(bool),
    U64(u64),
    I64(i64),
    U128(u128),
    I128(i128),
    F64(f64),
    Unit,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(super) fn show(&self, want: &Want, visitor: &dyn Expected) -> Result<Shown<'a>, Refusal> {
        let tree = self.tree();
        // The commonest case by far: a struct, whose keys need no look.
        if matches!(want, Want::Struct(_))
            && tree.is_object(self.index)
            && tree.dialect.allows_repeats()
            && !self.walker.options.strict
        {
            return Ok(Shown::Entries);
        }
        self.show_any(*want, visitor)
    }

    fn show_any(&self, want: Want, visitor: &dyn Expected) -> Result<Shown<'a>, Refusal> {
        let (view, kinds, dialect) = (self.view(), want.kinds(), self.tree().dialect);
        match view {
            View::Probe => return Err(Refusal::new(Why::Wants(want, std::format!("{visitor}")))),
            View::Absent | View::BrokenText => return Err(self.refuse(self.mismatch(kinds))),
            View::Array if matches!(want, Want::Struct(_)) && !self.walker.options.strict && !dialect.is_flat() => {
                return Ok(Shown::Items(self.members()));
            }
            View::Array if kinds.has(Kinds::ARRAY) => return Ok(Shown::Items(self.members())),
            View::Object if kinds.has(Kinds::OBJECT) && (self.walker.options.strict || !dialect.allows_repeats()) => {
                self.check_keys(want)?
            }
            View::Number(number) if dialect == Dialect::Json && !number.is_finite() && kinds.has(Kinds::NUMBER) => {
                let (least, greatest) = if let Want::Integer(least, greatest) = want {
                    (least, greatest)
                } else {
                    (f64::MIN.into(), f64::MAX.into())
                };
                rules::min(&number, least)
                    .and_then(|()| rules::max(&number, greatest))
                    .map_err(|issue| self.refuse(issue))?;
            }
            _ if kinds.has(view.kind()) => {}
            _ => return self.show_otherwise(want),
        }
        Ok(self.as_it_is(view, want))
    }

    #[inline]
    fn as_it_is(&self, view: View<'a>, want: Want) -> Shown<'a> {
        match view {
            View::Object => Shown::Entries,
            View::Text(text) => Shown::Text(text),
            view => self.scalar(view, want),
        }
    }

    #[cold]
    fn show_otherwise(&self, want: Want) -> Result<Shown<'a>, Refusal> {
        let (view, kinds) = (self.view(), want.kinds());
        if let Some(items) = self.list().filter(|_| kinds.has(Kinds::ARRAY)) {
            return Ok(Shown::Items(items));
        }
        // Other formats treat the request as a hint, and leave it to the visitor to refuse.
        let is_strict = matches!(self.tree().dialect, Dialect::Json | Dialect::Value);
        let is_number = matches!((view, want), (View::Number(_), Want::Integer(..)));
        match self.converted(kinds) {
            Some(scalar) => Ok(self.scalar(scalar.view(), want)),
            None if is_number || !(is_strict || view.is_container() || matches!(view, View::Null)) => {
                Ok(self.as_it_is(view, want))
            }
            None => Err(self.refuse(self.mismatch(kinds))),
        }
    }

    fn check_keys(&self, want: Want) -> Result<(), Refusal> {
        let (tree, strict) = (self.tree(), self.walker.options.strict);
        let mut seen = HashSet::new();
        for key in self.members() {
            let text = tree.text(key);
            match want {
                Want::Struct(names)
                    if strict && !self.is_shared() && !names.iter().any(|name| self.is_named(text, name)) =>
                {
                    return Err(self.to(key).refuse(unknown_field(text, names.iter().copied())));
                }
                _ if !seen.insert(text) => return Err(self.to(key).refuse(Issue::of(&m::DUPLICATE_FIELD))),
                _ => {}
            }
        }
        Ok(())
    }

    fn scalar(&self, view: View<'_>, want: Want) -> Shown<'a> {
        let is_wide = || {
            matches!(want, Want::Integer(_, greatest) if greatest > Number::from(u64::MAX))
                || matches!(self.tree().dialect, Dialect::Foreign(_))
        };
        match view {
            View::Bool(value) => Shown::Bool(value),
            View::Text(text) => Shown::Converted(text.into()),
            View::Bytes(bytes) => Shown::Bytes(bytes.into()),
            View::Number(number) => match (number.as_u128(), number.as_i128()) {
                (Some(small), _) if small <= u64::MAX.into() => Shown::U64(small as u64),
                (None, Some(small)) if small >= i64::MIN.into() => Shown::I64(small as i64),
                (_, Some(wide)) if is_wide() => Shown::I128(wide),
                (Some(wide), _) if is_wide() => Shown::U128(wide),
                // serde_json reads "-0" as an integer only for these types.
                (None, None) if is_wide() && self.tree().raw(self.index) == "-0" => Shown::I64(0),
                _ => Shown::F64(number.to_f64()),
            },
            _ => Shown::Unit,
        }
    }
}
