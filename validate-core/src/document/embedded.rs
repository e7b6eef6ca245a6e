//! Puts other values in the place of strings, such as the JSON that they hold, or the items between their commas.

use super::json;
use super::tree::{Builder, Dialect, EMBEDDED, Flags, KEY, Tag, Tree, VERBATIM};
use crate::report::{Issue, Param};
use core::ops::Range;

/// Adds what stands in the place of a value, and tells whether there is anything. It is given the value's token, and
/// how many levels may be added.
pub(crate) type Substitute<'a> = &'a dyn Fn(&Tree<'_>, u32, usize, &mut Builder) -> bool;

impl Tree<'_> {
    /// Offers each value to `substitute`, and keeps those that it leaves alone.
    #[cfg_attr(unoptimized, inline)]
    pub fn substitute(&mut self, max_depth: usize, substitute: Substitute<'_>) {
        self.replace(self.edited(|builder| self.copy_substituted(0, max_depth, substitute, builder)));
        if self.dialect == Dialect::Json {
            // Its values can no longer be read from its text.
            self.dialect = Dialect::Value;
            self.was_json = true;
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn copy_substituted(&self, index: u32, levels: usize, substitute: Substitute<'_>, builder: &mut Builder) {
        let token = self.token(index);
        if !self.has(index, KEY) && substitute(self, index, levels, builder) {
            return;
        }
        if !self.view(index).is_container() {
            return builder.copy(token);
        }
        builder.enter(token.tag, token.flags, self.span(index));
        for member in self.members(index) {
            for index in member..=member + u32::from(self.is_object(index)) {
                self.copy_substituted(index, levels.saturating_sub(1), substitute, builder);
            }
        }
        builder.close(0);
    }

    /// Adds JSON text in the place of the value at `index`, and tells whether it parses. If not, it stays a string, with
    /// the flag [`EMBEDDED`].
    #[cfg_attr(unoptimized, inline)]
    pub fn embed(&self, index: u32, text: &str, levels: usize, builder: &mut Builder) -> bool {
        self.embed_as(index, text, if self.dialect.is_flat() { VERBATIM } else { 0 }, levels, builder)
    }

    /// As `embed`, with those flags on all that is added.
    #[cfg_attr(unoptimized, inline)]
    pub fn embed_as(&self, index: u32, text: &str, flags: Flags, levels: usize, builder: &mut Builder) -> bool {
        let json = json::parse(text.into(), levels);
        match &json {
            Ok(json) => json.graft(0, flags, &self.span(index), builder),
            Err(_) => builder.text(text, flags | EMBEDDED, self.span(index)),
        }
        json.is_ok()
    }

    /// Adds the list that a text stands for, or the texts of a repeated name. `levels` is how many it may have.
    #[cfg_attr(unoptimized, inline)]
    pub fn split(&self, index: u32, levels: usize, builder: &mut Builder) {
        let text = self.text(index);
        let span = self.span(index);
        if text.trim_start().starts_with('[') && is_meant_as_json(text) {
            return match json::parse(text.into(), levels) {
                Ok(array) => array.graft(0, VERBATIM, &span, builder),
                // Broken JSON stays one string, which no list takes.
                Err(_) => builder.text(text, VERBATIM, span),
            };
        }
        builder.enter(Tag::Array, 0, span.clone());
        for index in self.members(index).chain([index]) {
            for item in items_between_commas(self.text(index)) {
                builder.text(item, 0, span.clone());
            }
        }
        builder.close(0);
    }

    /// Copies a value into another tree, where all of it has that span.
    #[cfg_attr(unoptimized, inline)]
    pub fn graft(&self, index: u32, flags: Flags, span: &Range<usize>, builder: &mut Builder) {
        let token = self.token(index);
        if !self.view(index).is_container() {
            return builder.scalar(self.scalar(index), token.flags & KEY | flags, span.clone());
        }
        builder.enter(token.tag, flags, span.clone());
        for member in self.members(index) {
            for index in member..=member + u32::from(self.is_object(index)) {
                self.graft(index, flags, span, builder);
            }
        }
        builder.close(0);
    }
}

/// The items of `a, b`, without the spaces around them. A blank text has none.
pub(crate) fn items_between_commas(text: &str) -> impl Iterator<Item = &str> {
    text.splitn(if text.trim().is_empty() { 0 } else { usize::MAX }, ',').map(str::trim)
}

/// Whether the text is meant as a JSON array or object. `[::1]:80,[::2]:80`, `[::1]` and `{name}.log` are not.
pub(crate) fn is_meant_as_json(text: &str) -> bool {
    let text = text.trim();
    let first = text.split(',').next().unwrap_or_default();
    let is_meant = match text.as_bytes().first() {
        Some(b'[') => first.contains(['"', '\'', '{']) || !first.contains(']') || is_one_bare_item(text),
        Some(b'{') => first.contains(['"', '\'', ':', '=']) || !first.contains('}'),
        _ => return false,
    };
    is_meant || json::parse(text.into(), usize::MAX).is_ok()
}

/// Whether the text is one item between brackets and without quotes, other than an IPv6 address.
fn is_one_bare_item(text: &str) -> bool {
    let item = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|item| !item.contains(']'));
    let is_address = |item: &str| item.split('%').next().is_some_and(|it| it.parse::<core::net::Ipv6Addr>().is_ok());
    item.is_some_and(|item| !is_address(item))
}

/// The issue for a string that should hold JSON, and does not. It quotes none of it.
#[cold]
pub(super) fn malformed(text: &str) -> Issue {
    let Some(issue) = json::parse(text.into(), usize::MAX).err().and_then(|raw| raw.iter().next().cloned()) else {
        return super::text::syntax("JSON", "it has too many levels");
    };
    let example = if text.trim_start().starts_with('[') { r#"["a", "b"]"# } else { r#"{"key": "value"}"# };
    let reason = issue.params().get("reason").and_then(Param::as_str).unwrap_or("it is empty");
    let place = issue.location().map_or(0, |location| location.span.0);
    let place = text.get(..place).map_or(0, |before| before.chars().count()) + 1;
    super::text::syntax("JSON", std::format!("{reason}, at character {place}; write it like {example}"))
}
