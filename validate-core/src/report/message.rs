//! The one table of codes, parameters and English messages.

use super::{Param, Params};
use crate::collect::CollectVec;
use alloc::string::{String, ToString};

/// One wording of one code.
#[derive(Debug)]
pub(crate) struct Message {
    /// The code, followed by `-` and a variant where a code has several wordings.
    pub id: &'static str,
    pub params: &'static [&'static str],
    /// `{min}` is a parameter; `{eq:q}` quotes text, and `{one_of:few}` also shortens a long list;
    /// `{found:kind}` names a JSON type; `{formats:or}` lists alternatives; `{min:item|items}` picks a word by count.
    pub english: &'static str,
}

impl Message {
    pub fn code(&self) -> &'static str {
        self.id.split_once('-').map_or(self.id, |(code, _)| code)
    }

    /// Whether its one parameter is the name of another field.
    #[cfg(any(feature = "query", feature = "proptest", feature = "fluent"))]
    pub fn names_field(&self) -> bool {
        self.id.ends_with("-field") && !self.params.is_empty()
    }

    /// Whether it stands in for a message whose argument is input.
    #[cfg(feature = "fluent")]
    pub fn hides_argument(&self) -> bool {
        self.names_field() && self.code() != "ne" || self.id.ends_with("-computed")
    }
}

macro_rules! messages {
    ($($name:ident $id:literal [$($param:ident)*] $english:literal)*) => {
        $(pub(crate) static $name: Message =
            Message { id: $id, params: &[$(stringify!($param)),*], english: $english };)*
        pub(crate) static ALL: &[&Message] = &[$(&$name),*];
    };
}

messages! {
    MIN "too_small" [min] "must be at least {min}"
    GT "too_small-exclusive" [gt] "must be greater than {gt}"
    MAX "too_large" [max] "must be at most {max}"
    LT "too_large-exclusive" [lt] "must be less than {lt}"
    TOO_SMALL "too_small-computed" [] "is too small"
    TOO_LARGE "too_large-computed" [] "is too large"
    TOO_EARLY "too_small-date-computed" [] "is too early"
    TOO_LATE "too_large-date-computed" [] "is too late"
    MIN_DATE "too_small-date" [min] "must not be before {min}"
    GT_DATE "too_small-exclusive-date" [gt] "must be after {gt}"
    MAX_DATE "too_large-date" [max] "must not be after {max}"
    LT_DATE "too_large-exclusive-date" [lt] "must be before {lt}"
    EMPTY "too_short-empty" [min] "must not be empty"
    MIN_CHARS "too_short" [min] "must be at least {min} {min:character|characters} long"
    MIN_ITEMS "too_short-items" [min] "must have at least {min} {min:item|items}"
    MIN_BYTES "too_short-bytes" [min] "must be at least {min} {min:byte|bytes} long"
    MIN_UTF16 "too_short-utf16" [min] "must be at least {min} UTF-16 code {min:unit|units} long"
    MAX_CHARS "too_long" [max] "must be at most {max} {max:character|characters} long"
    MAX_ITEMS "too_long-items" [max] "must have at most {max} {max:item|items}"
    MAX_BYTES "too_long-bytes" [max] "must be at most {max} {max:byte|bytes} long"
    MAX_UTF16 "too_long-utf16" [max] "must be at most {max} UTF-16 code {max:unit|units} long"
    MAX_FILE "too_long-file" [size] "must not be larger than {size}"
    SHORT_CHARS "too_short-exact" [len] "must be exactly {len} {len:character|characters} long"
    SHORT_ITEMS "too_short-exact-items" [len] "must have exactly {len} {len:item|items}"
    SHORT_BYTES "too_short-exact-bytes" [len] "must be exactly {len} {len:byte|bytes} long"
    SHORT_UTF16 "too_short-exact-utf16" [len] "must be exactly {len} UTF-16 code {len:unit|units} long"
    LONG_CHARS "too_long-exact" [len] "must be exactly {len} {len:character|characters} long"
    LONG_ITEMS "too_long-exact-items" [len] "must have exactly {len} {len:item|items}"
    LONG_BYTES "too_long-exact-bytes" [len] "must be exactly {len} {len:byte|bytes} long"
    LONG_UTF16 "too_long-exact-utf16" [len] "must be exactly {len} UTF-16 code {len:unit|units} long"
    TOO_SHORT "too_short-computed" [] "is too short"
    TOO_LONG "too_long-computed" [] "is too long"
    TOO_FEW "too_short-items-computed" [] "has too few items"
    TOO_MANY "too_long-items-computed" [] "has too many items"

    EQ "eq" [eq] "must be {eq:q}"
    CHECKED "eq-checked" [] "must be checked"
    NE "ne" [ne] "must not be {ne:q}"
    DIFFERENT "ne-field" [ne] "must not be the same as {ne}"
    ONE_OF "one_of" [one_of] "must be one of {one_of:few}"
    ONE_OF_NEAR "one_of-suggestion" [one_of suggestion] "must be one of {one_of:few}; did you mean {suggestion:q}?"
    ONE_KEY_OF "one_of-key" [one_of] "must have exactly one of the keys {one_of:few}"
    ONE_OF_FIELD "one_of-field" [one_of] "must be in {one_of}"
    NONE_OF "none_of" [none_of] "must not be one of {none_of:few}"
    NONE_OF_FIELD "none_of-field" [none_of] "must not be in {none_of}"
    MULTIPLE_OF "multiple_of" [multiple_of] "must be a multiple of {multiple_of}"
    FINITE "finite" [] "must be a finite number"
    MISSING "missing" [] "is required"
    MISSING_FIELDS "missing-fields" [fields] "must have valid values for {fields:q}"
    UNSET_VARIABLE "missing-variable" [] "refers to a variable that is not set"
    ABSENT "absent" [] "must not be given"
    READ_ONLY "read_only" [] "cannot be changed"
    READ_ONLY_GIVEN "read_only-given" [] "is read-only, and must not be given"
    TRANSITION "transition" [] "cannot be changed in this way"
    UNIQUE "unique" [] "must not contain duplicates"
    UNIQUE_BY "unique-by" [] "must not be the same as in an earlier item"

    PATTERN "pattern" [pattern] "must match the pattern {pattern}"
    PATTERN_IN_FORM "pattern-form" [] "is not in the expected format"
    CONTAINS "contains" [contains] "must contain {contains:q}"
    CONTAINS_FIELD "contains-field" [contains] "must contain {contains}"
    MIN_CONTAINS "contains-min" [min] "must contain at least {min} matching {min:item|items}"
    MAX_CONTAINS "contains-max" [max] "must contain at most {max} matching {max:item|items}"
    DOES_NOT_CONTAIN "does_not_contain" [does_not_contain] "must not contain {does_not_contain:q}"
    DOES_NOT_CONTAIN_FIELD "does_not_contain-field" [does_not_contain] "must not contain {does_not_contain}"
    STARTS_WITH "starts_with" [starts_with] "must start with {starts_with:q}"
    STARTS_WITH_FIELD "starts_with-field" [starts_with] "must start with {starts_with}"
    ENDS_WITH "ends_with" [ends_with] "must end with {ends_with:q}"
    ENDS_WITH_FIELD "ends_with-field" [ends_with] "must end with {ends_with}"
    NOT_BLANK "not_blank" [] "must not be blank"
    ASCII "ascii" [] "must contain only ASCII characters"
    ALPHANUMERIC "alphanumeric" [] "must contain only letters and digits"
    NO_CONTROL "no_control" [] "must not contain control characters"
    NUL "nul" [] "must not contain the character U+0000"

    EMAIL "email" [] "must be a valid email address"
    URL "url" [] "must be a valid URL"
    URL_SCHEME "url-scheme" [schemes] "must be a URL with one of these schemes: {schemes}"
    URL_SCHEME_IN_FORM "url-scheme-form" [prefixes] "must be a link that starts with {prefixes:or}"
    URI "uri" [] "must be a valid URI"
    UUID "uuid" [] "must be a valid UUID"
    UUID_VERSION "uuid-version" [version] "must be a UUID of version {version}"
    IP "ip" [] "must be a valid IP address"
    IPV4 "ipv4" [] "must be a valid IPv4 address"
    IPV6 "ipv6" [] "must be a valid IPv6 address"
    HOSTNAME "hostname" [] "must be a valid host name"
    DATE "date" [] "must be a date such as 2024-12-31"
    TIME "time" [] "must be a time with an offset, such as 23:59:00Z"
    DATE_TIME "date_time" [] "must be a date and time such as 2024-12-31T23:59:00Z"
    DATE_TIME_PLUS "date_time-plus" [] "must be a date and time such as 2024-12-31T23:59:00Z; in a URL, write + as %2B"
    DURATION "duration" [] "must be a duration such as P1DT12H"
    PAST "past" [] "must be in the past"
    PAST_OR_TODAY "past-today" [] "must be today or in the past"
    FUTURE "future" [] "must be in the future"
    FUTURE_OR_TODAY "future-today" [] "must be today or in the future"
    CREDIT_CARD "credit_card" [] "must be a valid card number"
    PHONE "phone" [] "must be a valid phone number with its country code"
    HEX "hex" [] "must be pairs of hexadecimal digits"
    BASE64 "base64" [] "must be valid Base64"
    BASE64URL "base64url" [] "must be valid URL-safe Base64"
    ULID "ulid" [] "must be a valid ULID"
    MAC "mac" [] "must be a MAC address such as 00:00:5e:00:53:01"
    CIDR "cidr" [] "must be a network such as 192.0.2.0/24"
    HOST_PORT "host_port" [] "must be a host and a port, such as example.com:443"
    COUNTRY "country" [] "must be a country code such as DE"
    CURRENCY "currency" [] "must be a currency code such as EUR"
    LANGUAGE "language" [] "must be a language tag such as en or pt-BR"
    TIME_ZONE "time_zone" [] "must be a time zone such as Europe/Paris"
    IBAN "iban" [] "must be a valid IBAN"
    EXISTING_FILE "file" [] "must be an existing file"
    EXISTING_FILE_REASON "file-reason" [reason] "must be an existing file: {reason}"
    EXISTING_DIR "dir" [] "must be an existing folder"
    EXISTING_DIR_REASON "dir-reason" [reason] "must be an existing folder: {reason}"
    FORMAT "format" [format] "must have the format {format}"
    PARSES "parses" [parses] "must be a valid {parses}"
    PARSES_REASON "parses-reason" [parses reason] "must be a valid {parses}: {reason}"

    ANY "any" [] "must match one of the allowed forms"
    AMBIGUOUS "ambiguous" [] "must match only one of the allowed forms"
    NOT "not" [] "is not allowed"
    SAME_AS "same_as" [same_as] "must be the same as {same_as}"
    EXACTLY_ONE "exactly_one" [exactly_one] "must have exactly one of the fields {exactly_one:q}"
    AT_LEAST_ONE "at_least_one" [at_least_one] "must have at least one of the fields {at_least_one:q}"
    AT_MOST_ONE "at_most_one" [at_most_one] "must have at most one of the fields {at_most_one:q}"
    CUSTOM "custom" [] "is not valid"
    NAMED "custom-named" [rule] "must satisfy {rule}"
    UNCHECKED "unchecked" [] "could not be checked"
    NEEDS_ASYNC "needs_async" [] "has a rule that only an asynchronous call can check"

    INVALID_TYPE "invalid_type" [expected found] "must be {expected:kind}, not {found:kind}"
    UNEXPECTED_TYPE "invalid_type-unexpected" [found] "must not be {found:kind}"
    GAPS "invalid_type-gaps" [] "must be numbered from 0, without gaps"
    WHOLE_NUMBER "invalid_type-integer" [] "must be a whole number"
    NUMBER "invalid_type-number" [] "must be a number"
    YES_OR_NO "invalid_type-boolean" [] "must be yes or no"
    NOT_A_DURATION "invalid_type-duration" [] "must be a duration with a unit, such as 30s, 500ms or 1h 30m"
    NOT_A_SIZE "invalid_type-size" [] "must be a size such as 512 KB or 4 MiB, or a whole number of bytes"
    PADDED "invalid_type-space" [] "has white space or a line end around its value"
    QUOTED "invalid_type-quotes" [] "has quotes around its value"
    EXPONENT "invalid_type-exponent" [] "must be written in plain digits, without an exponent"
    PLAIN_DIGITS "invalid_type-digits" [] "must be written in plain digits, without separators or a prefix such as 0x"
    COMMA "invalid_type-comma" [] "must be written without commas; a fraction takes a point, as in 1.5"
    SERVICE_LINK "invalid_type-kubernetes" [] "holds an address, as Kubernetes sets it for a service of this name; set the variable yourself, or enableServiceLinks: false in the pod"
    INVALID_VALUE "invalid_value" [] "is not a valid value"
    INVALID_VALUE_REASON "invalid_value-reason" [reason] "is not a valid value: {reason}"
    INVALID_VALUE_EXPECTED "invalid_value-expected" [description] "is not a valid value: expected {description}"
    ESCAPED "invalid_value-escaped" [] "must be written without escapes"
    FILE "invalid_value-file" [] "must be a file"
    UNKNOWN_UNIT "invalid_value-unit" [advice] "has an unknown unit; the units are {advice}"
    MONTHS "invalid_value-months" [] "cannot be in months or years, whose length varies; write d for days, or m for minutes"
    AMBIGUOUS_SIZE "invalid_value-prefix" [] "must say which unit is meant: KB, MB and GB count in thousands, and KiB, MiB and GiB in 1024s"
    PART_OF_BYTE "invalid_value-bytes" [] "must come to a whole number of bytes; write it in a smaller unit, without a fraction"
    TILDE "invalid_value-tilde" [] "begins with ~, which only a shell expands; write the whole path"
    UNKNOWN_FIELD "unknown_field" [] "is not a known field"
    UNKNOWN_FIELD_NEAR "unknown_field-suggestion" [suggestion] "is not a known field; did you mean {suggestion:q}?"
    SERVICE_VARIABLES "unknown_field-kubernetes" [] "is not a known field; Kubernetes sets this variable and others for a service of this name, unless the pod has enableServiceLinks: false"
    DEPRECATED "deprecated" [] "is deprecated"
    DEPRECATED_ADVICE "deprecated-advice" [advice] "is deprecated: {advice}"
    RENAMED "deprecated-renamed" [advice] "has been renamed to {advice}"
    RENAMED_VARIABLE "deprecated-renamed-variable" [advice new_variable] "has been renamed to {advice}; set {new_variable} instead"
    UNUSED "unused" [] "is not used, as a field that goes with it is missing or not valid"
    ROUNDED "rounded" [] "is not exactly the value that the program gave, as its type rounds when it is serialized"
    PATH_FROM_FILE "path_from_file" [advice] "is a path, and has been given the text of a file; to give the file's own path, set {advice}"
    DURATION_AS_LIST "ambiguous-duration" [] "is a list, which is read as seconds and nanoseconds; write one duration with a unit, such as 30s"
    LINES_IN_ITEM "ambiguous-lines" [] "has several lines in one item; put commas between the items, or write the list in JSON"
    LOST_DEFAULT "overridden-default" [fields] "is given in part, so its default no longer holds for {fields:q}; to keep it, use Layers::defaults"
    REPLACED_LIST "overridden-list" [] "replaces the whole of an earlier list; to change single items, use Layers::merge_indexes"
    DUPLICATE_FIELD "duplicate_field" [] "is given more than once"
    OLD_AND_NEW "duplicate_field-renamed" [advice] "is an old name of {advice}, which is given too"
    SYNTAX "syntax" [format reason] "is not valid {format}: {reason}"
    NO_INPUT "syntax-empty" [] "the input is empty"
    UNREADABLE_FORM "syntax-form" [] "the form could not be read; check it and send it again"
    ENCODING "encoding" [encoding] "is not valid {encoding} text"
    UNREADABLE_TEXT "encoding-form" [] "has characters that could not be read"
    TOO_DEEP "too_deep" [max] "is nested more than {max} levels deep"
    DEEP_NAMES "too_deep-names" [max] "has too many names that are nested more than {max} levels deep"
    TOO_COMPLEX "too_complex" [] "has too many alternatives to check"
    INPUT_TOO_LARGE "input_too_large" [max] "the input is larger than {max} bytes"
    ALIASES_TOO_LARGE "input_too_large-aliases" [max] "the input's aliases expand to more than {max} bytes"
    BODY_TOO_LARGE "input_too_large-body" [] "the request's body is too large"
    TOO_MANY_PARTS "input_too_large-parts" [max] "the request's body has too many parts; the limit is {max}"
    FORM_TOO_LARGE "input_too_large-form" [] "the form is too large; choose smaller files or shorten the text"
    FORM_CUT_SHORT "input_too_large-cut" [] "the form is too large and was cut short, so part of what was entered is missing"
    TOO_MANY_INPUTS "input_too_large-inputs" [max] "the form has too many inputs and was cut short; the limit is {max}"
    TOO_MANY_ROWS "input_too_large-rows" [max] "has too many rows and was cut short after the first {max}"
    IO "io" [reason] "the input cannot be read: {reason}"
    CONTENT_TYPE "content_type" [expected] "the content type must be {expected}"
    FILE_TYPE "content_type-file" [content_type] "must be a file of one of these types: {content_type}"
    FILE_TYPE_IN_FORM "content_type-file-form" [formats] "accepts only {formats:or} files"
    INVALID_SCHEMA "invalid_schema" [reason] "{reason}"
    UNSUPPORTED "unsupported" [feature] "{feature} is not supported"
}

/// Fills a template. Parameters are written as they are, never read as templates themselves.
pub(crate) fn render(mut template: &str, params: &Params) -> String {
    let mut text = String::new();
    while let Some(at) = template.find(['{', '}']) {
        text.push_str(&template[..at]);
        template = &template[at..];
        if template.starts_with("{{") || template.starts_with("}}") {
            text.push_str(&template[..1]);
            template = &template[2..];
            continue;
        }
        let filled = template.strip_prefix('{').and_then(|rest| {
            let (slot, rest) = rest.split_once('}')?;
            let (name, style) = slot.split_once(':').unwrap_or((slot, ""));
            Some((styled(params.get(name)?, style), rest))
        });
        let (part, rest) = filled.unwrap_or_else(|| (template[..1].to_string(), &template[1..]));
        text.push_str(&part);
        template = rest;
    }
    text + template
}

fn styled(param: &Param, style: &str) -> String {
    match (style, style.split_once('|')) {
        (_, Some((one, _))) if *param == Param::from(1) => one.to_string(),
        (_, Some((_, many))) => many.to_string(),
        ("q", _) => param.quoted(),
        ("few", _) => param.quoted_in_short(),
        ("kind", _) => match param {
            Param::List(kinds) => kinds.iter().map(kind).collect_vec().join(" or "),
            one => kind(one),
        },
        ("or", _) => match param {
            Param::List(words) => words.iter().map(Param::to_string).collect_vec().join(" or "),
            one => one.to_string(),
        },
        _ => param.to_string(),
    }
}

fn kind(name: &Param) -> String {
    match name.as_str().unwrap_or_default() {
        "null" => "null".to_string(),
        "decimal" => "a decimal number".to_string(),
        word if word.starts_with(['a', 'e', 'i', 'o']) => alloc::format!("an {word}"),
        word => alloc::format!("a {word}"),
    }
}
