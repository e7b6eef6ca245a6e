//! What a row of the table of formats expands to.
//!
//! Each column becomes a method of its own with a `match`, and is no field of a struct in an array. So a program links
//! only the columns that it reads. The derive calls a format's function directly, and only `Format::test`, which
//! loaded schemas and the generator need, names the code of all formats.

/// How JSON Schema says a format.
#[cfg(feature = "json")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum InSchema {
    /// The standard's `format` of that name, which takes the same texts.
    Standard(&'static str),
    /// A `format` of our own, which a loaded schema may have too.
    Own(&'static str),
    /// A `format` of the standard that takes other texts as well.
    Wider(&'static str),
    /// A `pattern` that takes exactly the same texts.
    Pattern(&'static str),
    /// A `pattern` that takes other texts as well.
    WiderPattern(&'static str),
}

#[cfg(feature = "json")]
impl InSchema {
    /// The argument of `format`, if that is the keyword.
    #[cfg(feature = "proptest")]
    pub fn format(self) -> Option<&'static str> {
        match self {
            Self::Standard(name) | Self::Own(name) | Self::Wider(name) => Some(name),
            Self::Pattern(_) | Self::WiderPattern(_) => None,
        }
    }

    /// Whether the keyword alone tells a loaded schema which rule to run.
    pub fn names_the_rule(self) -> bool {
        match self {
            Self::Standard(_) | Self::Own(_) => true,
            Self::Wider(_) | Self::Pattern(_) | Self::WiderPattern(_) => false,
        }
    }
}

/// Defines `Format`, a public function for each format, and its test. `table.rs` explains the columns.
macro_rules! formats {
    ($(
        $(#[$doc:meta])*
        $name:ident: $variant:ident {
            $(feature: $feature:literal,)?
            check: $check:tt,
            message: $message:ident,
            schema: $keyword:ident($argument:expr),
            $(input: $input:literal,)?
            $(drawn: $drawn:expr,)?
            passes: [$passes:literal $(, $also_passes:literal)*],
            fails: [$fails:literal $(, $also_fails:literal)*],
        }
    )*) => {
        /// A rule that takes nothing but the text.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Format {
            $(#[doc = concat!("`", stringify!($name), "`.")] $variant,)*
        }

        pub(super) mod functions {
            use super::*;
            $(
                $(#[$doc])*
                $(#[doc = ""] #[doc = concat!("Needs the feature `", $feature, "`.")])?
                ///
                #[doc = formats!(@example $name $passes $fails)]
                ///
                /// # Errors
                #[doc = concat!("An issue with the code `", stringify!($name), "`.")]
                $(#[cfg(feature = $feature)])?
                #[inline]
                pub fn $name(text: &(impl $crate::rules::Text + ?Sized)) -> Result<(), $crate::Issue> {
                    let text = text.as_text();
                    $crate::rules::require(formats!(@run text $check), &m::$message)
                }
            )*
        }

        impl Format {
            #[cfg(feature = "json")]
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            /// The rule's name, which is also the code of its issue.
            pub(crate) const fn name(self) -> &'static str {
                match self { $(Self::$variant => stringify!($name),)* }
            }

            pub(crate) const fn message(self) -> &'static m::Message {
                match self { $(Self::$variant => &m::$message,)* }
            }

            /// Whether a constant passes. `None` if the compiler cannot tell.
            #[inline]
            pub(crate) const fn judge(self, text: &str) -> Option<bool> {
                match self {
                    $(
                        #[cfg(all($(feature = $feature)?))]
                        Self::$variant => formats!(@judge text $check),
                        #[cfg(not(all($(feature = $feature)?)))]
                        Self::$variant => None,
                    )*
                }
            }

            /// The feature that it needs, if that is off.
            #[cfg(feature = "json")]
            pub(crate) fn missing_feature(self) -> Option<&'static str> {
                match self {
                    $(Self::$variant => if cfg!(all($(feature = $feature)?)) { None } else { formats!(@optional $($feature)?) },)*
                }
            }

            /// Its function, unless its feature is off.
            #[cfg(feature = "json")]
            #[cfg_attr(unoptimized, inline)]
            pub(crate) fn test(self) -> Option<fn(&str) -> Result<(), $crate::Issue>> {
                match self {
                    $(
                        #[cfg(all($(feature = $feature)?))]
                        Self::$variant => Some(functions::$name),
                        #[cfg(not(all($(feature = $feature)?)))]
                        Self::$variant => None,
                    )*
                }
            }

            #[cfg(feature = "json")]
            pub(crate) fn in_schema(self) -> super::row::InSchema {
                match self { $(Self::$variant => super::row::InSchema::$keyword($argument),)* }
            }

            /// The `type` of its input in a form, unless that is `text`.
            #[cfg(feature = "query")]
            pub(crate) fn input_type(self) -> Option<&'static str> {
                match self { $(Self::$variant => formats!(@optional $($input)?),)* }
            }

            #[cfg(feature = "query")]
            pub(crate) fn takes_empty_text(self) -> bool {
                match self { $(Self::$variant => const { matches!(Self::$variant.judge(""), Some(true)) },)* }
            }

            /// A pattern of which all or many matches pass.
            #[cfg(feature = "proptest")]
            pub(crate) fn drawn_from(self) -> Option<&'static str> {
                match self { $(Self::$variant => formats!(@optional $($drawn)?),)* }
            }
        }

        #[cfg(all(test, feature = "full"))]
        mod tests {
            $(
                #[test]
                fn $name() {
                    #[derive(Debug, serde::Deserialize, crate::Validate)]
                    #[validate(crate = crate)]
                    struct Subject {
                        #[validate($name)]
                        text: std::string::String,
                    }
                    let (passes, fails) = ([$passes $(, $also_passes)*], [$fails $(, $also_fails)*]);
                    crate::rules::formats::tests::try_row::<Subject>(super::Format::$variant, &passes, &fails);
                }
            )*
        }
    };

    // The public `url` is another function, with an example of its own.
    (@example url $passes:literal $fails:literal) => { "" };
    (@example $name:ident $passes:literal $fails:literal) => {
        concat!(
            "```\nuse validate_core::rules;\n\n",
            "assert!(rules::", stringify!($name), "(", stringify!($passes), ").is_ok());\n",
            "assert!(rules::", stringify!($name), "(", stringify!($fails), ").is_err());\n```",
        )
    };

    (@run $text:ident [const $test:path]) => { $test($text.as_bytes()) };
    (@run $text:ident [const $test:path, else $other:path]) => { $test($text.as_bytes()).unwrap_or_else(|| $other($text)) };
    (@run $text:ident [$test:path]) => { $test($text) };

    (@judge $text:ident [const $test:path]) => { Some($test($text.as_bytes())) };
    (@judge $text:ident [const $test:path, else $other:path]) => { $test($text.as_bytes()) };
    (@judge $text:ident [$test:path]) => { None };

    (@optional) => { None };
    (@optional $value:expr) => { Some($value) };
}
pub(super) use formats;
