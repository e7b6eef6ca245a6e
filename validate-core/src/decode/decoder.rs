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

/// Deserializes and validates input, as [`from_json`](crate::from_json) does, but with options and a context.
///
/// Needs the feature `decode`, which is on by default.
///
/// Set the options, and then call the method for your input, such as [`json`](Self::json) or [`file`](Self::file). Each
/// of those methods has an `_async` form that also runs async rules. A decoder is `Copy`, so you can keep one and reuse
/// it.
///
/// `C` is the type of the [context](Self::context), or `()` if there is none.
/// [Decoding](crate::manual::reference::decoding) describes each format.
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
    /// Creates a decoder with the default options, which are those of [`from_json`](crate::from_json).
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
    /// Rejects unknown fields, repeated keys, and an array in place of a struct.
    ///
    /// ```
    /// use validate_core::Decoder;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Server { #[validate(min = 1024)] port: u16 }
    /// let input = r#"{"port": 8080, "debug": true}"#;
    /// let report = Decoder::new().strict().json::<Server>(input).unwrap_err();
    /// assert_eq!(report.to_string(), "debug: is not a known field");
    /// ```
    pub const fn strict(mut self) -> Self {
        self.settings.strict = true;
        self
    }

    /// Rejects input that contains a field marked `#[validate(read_only)]`.
    ///
    /// Use it for a request that creates a value, so that the client cannot choose an id or a role. The field then
    /// needs a default, or `#[serde(skip_deserializing)]`.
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

    /// Rejects any string or key that contains U+0000, which PostgreSQL cannot store. No rule runs on such a value.
    ///
    /// ```
    /// let decoder = validate_core::Decoder::new().deny_nul();
    /// let report = decoder.json::<Vec<String>>(r#"["a", "\u0000"]"#).unwrap_err();
    /// assert_eq!(report.to_string(), "[1]: must not contain the character U+0000");
    /// ```
    pub const fn deny_nul(mut self) -> Self {
        self.settings.deny_nul = Some(denied::nul);
        self
    }

    /// Converts values of the wrong type where nothing is lost, such as `"2"` for a number.
    ///
    /// [`Coerce`] lists the conversions. Query strings and environment variables are always coerced.
    ///
    /// ```
    /// use validate_core::{Coerce, Decoder};
    ///
    /// assert!(Decoder::new().json::<u8>(r#""2""#).is_err());
    /// assert_eq!(Decoder::new().coerce(Coerce::NUMBER).json::<u8>(r#""2""#), Ok(2));
    /// ```
    pub const fn coerce(mut self, kinds: Coerce) -> Self {
        self.settings.coerce = kinds;
        self
    }

    /// Reads `a,b` as a list, in a query string or an environment variable.
    ///
    /// This applies only to fields that are lists. Spaces around an item are dropped. A JSON array is read as a list
    /// too, and an empty value as an empty list.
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

    /// Parses a string as JSON, where the type expects an object or a list and does not accept a string.
    ///
    /// Problems inside that JSON come in the same report, with the position of the string. In a query string or an
    /// environment variable, every value is a string, so an untagged enum that accepts both forms gets the parsed JSON.
    ///
    /// ```
    /// use std::collections::BTreeMap;
    /// use validate_core::Decoder;
    ///
    /// let input = r#"{"a": [1], "b": "[2, 3]"}"#;
    /// let lists: BTreeMap<String, Vec<u8>> = Decoder::new().embedded_json().json(input)?;
    /// assert_eq!(Vec::from_iter(lists.into_values()), [vec![1], vec![2, 3]]);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub const fn embedded_json(mut self) -> Self {
        self.settings.embedded_json = Some(expand::json_everywhere);
        self
    }

    /// Reads a query string or a form in the way that a browser's `<form>` means it.
    ///
    /// Needs the feature `query`.
    ///
    /// - A missing `bool` is false, since a browser does not send an unticked checkbox. A missing list is empty.
    /// - If a hidden input and a checkbox have the same name, the last value counts.
    /// - The indexes of a list may have gaps, as they do after the user deletes a row.
    ///
    /// ```
    /// use validate_core::{Decoder, Validate};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Settings {
    ///     newsletter: bool,
    /// }
    ///
    /// assert!(!Decoder::new().html_forms().query::<Settings>("")?.newsletter);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    #[cfg(feature = "query")]
    pub const fn html_forms(mut self) -> Self {
        self.settings.html_forms = Some((Form::Html, crate::prepare::forms::html));
        self
    }

    /// Passes a context to the rules of a type that has `#[validate(context = …)]`.
    ///
    /// ```
    /// use validate_core::{Decoder, Validate};
    ///
    /// struct Plan {
    ///     seats: u32,
    /// }
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// #[validate(context = Plan)]
    /// struct Team {
    ///     #[validate(max = ctx.seats)]
    ///     members: u32,
    /// }
    ///
    /// let plan = Plan { seats: 5 };
    /// let report = Decoder::new().context(&plan).json::<Team>(r#"{"members": 8}"#).unwrap_err();
    /// assert_eq!(report.to_string(), "members: must be at most 5");
    /// ```
    pub const fn context<D>(self, context: &D) -> Decoder<'_, D> {
        Decoder { settings: self.settings, context }
    }

    /// Adds the rejected value to each issue, as the parameter `value`.
    ///
    /// Only scalars are added, and never one that may be a secret.
    ///
    /// ```
    /// use validate_core::Decoder;
    ///
    /// let report = Decoder::new().include_values().json::<u8>("300").unwrap_err();
    /// let issue = report.iter().next().unwrap();
    /// assert_eq!(issue.params().get("value").unwrap().to_string(), "300");
    /// ```
    pub const fn include_values(mut self) -> Self {
        self.settings.include_values = true;
        self
    }

    /// Sets the size of the largest input that is accepted. The default is 64 MiB, and a limit above 1 GiB counts as 1
    /// GiB.
    ///
    /// ```
    /// use validate_core::Decoder;
    ///
    /// let report = Decoder::new().max_bytes(4).json::<Vec<u8>>("[1, 2, 3]").unwrap_err();
    /// assert_eq!(report.to_string(), "the input is larger than 4 bytes");
    /// ```
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        self.settings.capacity.bytes = if bytes < MAX_BYTES { bytes } else { MAX_BYTES };
        self
    }

    /// Sets how deeply the input may be nested. The default is 128 levels, and more levels need more stack.
    pub const fn max_depth(mut self, levels: usize) -> Self {
        self.settings.capacity.depth = levels;
        self.settings.limits.depth = if levels > MAX_DEPTH { levels.saturating_mul(2) } else { Limits::DEFAULT.depth };
        self
    }

    /// Sets how many inputs a form [submission](Self::submission) may have. The default is 10,000.
    ///
    /// Needs the feature `query`.
    ///
    /// A longer form is rejected. It comes back with only the inputs up to the limit, and
    /// [`is_cut_short`](crate::FormState::is_cut_short) is true.
    #[cfg(feature = "query")]
    pub const fn max_inputs(mut self, inputs: usize) -> Self {
        self.settings.max_inputs = inputs;
        self
    }

    /// Sets the number of issues after which checking stops. The default is 1,000, and 0 counts as 1.
    ///
    /// ```
    /// use validate_core::Decoder;
    ///
    /// let report = Decoder::new().max_issues(2).json::<Vec<u8>>("[-1, -2, -3]").unwrap_err();
    /// assert_eq!(report.len(), 2);
    /// assert!(report.is_truncated());
    /// ```
    pub const fn max_issues(mut self, issues: usize) -> Self {
        self.settings.limits.issues = if issues == 0 { 1 } else { issues };
        self
    }

    /// Sets how many async rules may run at once. The default is 32, and 0 counts as 1.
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
