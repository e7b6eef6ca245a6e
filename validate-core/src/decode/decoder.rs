//! The options of decoding.

use crate::document::coerce::Coerce;
use crate::document::text::MAX_BYTES;
use crate::document::{Capacity, MAX_DEPTH};
use crate::graph::walk::denied::{self, Search};
#[cfg(feature = "query")]
use crate::prepare::meaning::Form;
use crate::prepare::{Edit, expand};
use crate::validate::sink::Limits;
use core::fmt;

/// Decodes with options and a context. It is `Copy`, so one can be kept and used again.
///
/// ```
/// use validate_core::{Coerce, Decoder};
///
/// let decoder = Decoder::new().strict().coerce(Coerce::NUMBER).max_bytes(1024);
/// assert_eq!(decoder.json::<Vec<u8>>(r#"[1, "2"]"#), Ok(vec![1, 2]));
/// ```
#[must_use]
pub struct Decoder<'c, C = ()> {
    pub(crate) settings: Settings,
    pub(crate) context: &'c C,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub strict: bool,
    pub coerce: Coerce,
    pub include_values: bool,
    pub deny_read_only: Option<Search>,
    pub deny_nul: Option<Search>,
    pub split_lists: Option<Edit>,
    pub embedded_json: Option<Edit>,
    /// How a form is read, and the edit that reads its tree so.
    #[cfg(feature = "query")]
    pub html_forms: Option<(Form, Edit)>,
    #[cfg(feature = "query")]
    pub max_inputs: usize,
    pub capacity: Capacity,
    pub limits: Limits,
}

impl Decoder<'static> {
    /// A decoder with the default options, as the `from_` functions use.
    pub const fn new() -> Self {
        let settings = Settings {
            strict: false,
            coerce: Coerce::NONE,
            include_values: false,
            deny_read_only: None,
            deny_nul: None,
            split_lists: None,
            #[cfg(feature = "query")]
            html_forms: None,
            embedded_json: None,
            #[cfg(feature = "query")]
            max_inputs: 10_000,
            capacity: Capacity::DEFAULT,
            limits: Limits::DEFAULT,
        };
        Self { settings, context: &() }
    }
}

impl<C> Decoder<'_, C> {
    /// Also refuses unknown fields, repeated keys, and an array in place of a struct.
    pub const fn strict(mut self) -> Self {
        self.settings.strict = true;
        self
    }

    /// Refuses input that gives a `read_only` field, as a request that creates a value should be. The field then needs a
    /// default, or `#[serde(skip_deserializing)]`.
    ///
    /// ```
    /// use validate_core::{Decoder, Validate};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct User {
    ///     #[serde(default)]
    ///     #[validate(read_only)]
    ///     is_admin: bool,
    /// }
    ///
    /// let report = Decoder::new().deny_read_only().json::<User>(r#"{"is_admin": true}"#).unwrap_err();
    /// assert_eq!(report.to_string(), "is_admin: is read-only, and must not be given");
    /// ```
    pub const fn deny_read_only(mut self) -> Self {
        self.settings.deny_read_only = Some(denied::read_only);
        self
    }

    /// Refuses U+0000 in any string or key, which PostgreSQL cannot store. No rule on such a value runs.
    ///
    /// ```
    /// let report = validate_core::Decoder::new().deny_nul().json::<Vec<String>>(r#"["a", "\u0000"]"#).unwrap_err();
    /// assert_eq!(report.to_string(), "[1]: must not contain the character U+0000");
    /// ```
    pub const fn deny_nul(mut self) -> Self {
        self.settings.deny_nul = Some(denied::nul);
        self
    }

    /// Converts values of these kinds where nothing is lost. Query strings and the environment
    /// are always coerced.
    pub const fn coerce(mut self, kinds: Coerce) -> Self {
        self.settings.coerce = kinds;
        self
    }

    /// In a query string or a variable, reads `a,b` and a JSON array as a list where the type has one, and an
    /// empty value as an empty list. Spaces around an item are dropped.
    ///
    /// ```
    /// use std::collections::BTreeMap;
    /// use validate_core::Decoder;
    ///
    /// let variables = [("APP_A", "1, 2"), ("APP_B", "[3]"), ("APP_C", "")];
    /// let lists: BTreeMap<String, Vec<u8>> = Decoder::new().split_lists().env_from("APP", variables)?;
    /// assert_eq!(Vec::from_iter(lists.into_values()), [vec![1, 2], vec![3], vec![]]);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub const fn split_lists(mut self) -> Self {
        self.settings.split_lists = Some(expand::lists);
        self
    }

    /// Reads a string that holds JSON where an object or a list is expected, and a string is not.
    ///
    /// Its faults come in the same report, at the position of the string. In a query string or a variable, which has
    /// no types of its own, an untagged enum that takes either gets the JSON.
    ///
    /// ```
    /// use std::collections::BTreeMap;
    /// use validate_core::Decoder;
    ///
    /// let lists: BTreeMap<String, Vec<u8>> = Decoder::new().embedded_json().json(r#"{"a": [1], "b": "[2, 3]"}"#)?;
    /// assert_eq!(Vec::from_iter(lists.into_values()), [vec![1], vec![2, 3]]);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub const fn embedded_json(mut self) -> Self {
        self.settings.embedded_json = Some(expand::json_everywhere);
        self
    }

    /// Reads a query string or a form as a browser means it: an absent `bool` is false, an absent list is empty, of a
    /// hidden field and its checkbox the last counts, and the numbers of rows may have gaps.
    #[cfg(feature = "query")]
    pub const fn html_forms(mut self) -> Self {
        self.settings.html_forms = Some((Form::Html, crate::prepare::forms::html));
        self
    }

    /// Passes a context to the rules of a type with `#[validate(context = …)]`.
    pub const fn context<D>(self, context: &D) -> Decoder<'_, D> {
        Decoder { settings: self.settings, context }
    }

    /// Puts the refused scalar in each issue's `value` parameter, unless it may be a secret.
    pub const fn include_values(mut self) -> Self {
        self.settings.include_values = true;
        self
    }

    /// The size of the largest input, by default 64 MiB. No setting allows more than 1 GiB.
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        self.settings.capacity.bytes = if bytes < MAX_BYTES { bytes } else { MAX_BYTES };
        self
    }

    /// How many levels a document may have, by default 128. More levels need more stack.
    pub const fn max_depth(mut self, levels: usize) -> Self {
        self.settings.capacity.depth = levels;
        self.settings.limits.depth = if levels > MAX_DEPTH { levels.saturating_mul(2) } else { Limits::DEFAULT.depth };
        self
    }

    /// How many inputs a [submission](Self::submission) may have, by default 10,000. Of a longer one, the form has the
    /// first of them and [is cut short](crate::FormState::is_cut_short).
    #[cfg(feature = "query")]
    pub const fn max_inputs(mut self, inputs: usize) -> Self {
        self.settings.max_inputs = inputs;
        self
    }

    /// How many issues end the work, by default 1,000. 0 counts as 1.
    pub const fn max_issues(mut self, issues: usize) -> Self {
        self.settings.limits.issues = if issues == 0 { 1 } else { issues };
        self
    }

    /// How many async rules may run at once, by default 32. 0 counts as 1.
    pub const fn max_concurrency(mut self, rules: usize) -> Self {
        self.settings.limits.concurrency = if rules == 0 { 1 } else { rules };
        self
    }
}

impl Default for Decoder<'static> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C> Clone for Decoder<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Decoder<'_, C> {}

impl<C> fmt::Debug for Decoder<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Decoder").field(&self.settings).finish()
    }
}
