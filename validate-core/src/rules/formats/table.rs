//! The one table of formats: the rules that take nothing but the text.
//!
//! | column | holds |
//! |---|---|
//! | `feature` | the feature that it needs, if any |
//! | `check` | `[const f]`: a `const fn` of the bytes, which `valid!` runs too. `[const f, else g]`: `f` gives `None` where it needs Unicode's tables, and `g` is then asked at run time. `[g]`: a function of the `&str` alone |
//! | `message` | its row in `report/message.rs` |
//! | `schema` | its keyword in JSON Schema, as an `InSchema` |
//! | `input` | the `type` of its input in a form, unless that is `text` |
//! | `drawn` | a pattern from which the generator draws, unless the schema's own pattern serves |
//! | `passes`, `fails` | samples, which `tests.rs` sends down every way that a format takes |
//!
//! The first sample of each kind is also the example in the function's docs.

#[cfg(feature = "proptest")]
use super::fragments::{date, email, host, ipv4, ipv6, offset, time, uri};
#[cfg(feature = "url")]
use super::links;
#[cfg(any(
    feature = "country",
    feature = "currency",
    feature = "language",
    feature = "time_zone",
    feature = "iban"
))]
use super::registries;
use super::row::formats;
#[cfg(feature = "phone")]
use super::telephone;
use super::{calendar, characters, encodings, identifiers, mail, network};
use crate::report::message as m;

formats! {
    /// Checks that a string has something other than white space in it.
    not_blank: NotBlank {
        check: [const characters::is_not_blank],
        message: NOT_BLANK,
        schema: Pattern(r"[^\t-\r \u0085\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]"),
        passes: ["a", " é "],
        fails: [" \t\n", "", "\u{3000}"],
    }
    /// Checks that a string has only ASCII characters.
    ascii: Ascii {
        check: [const characters::is_ascii],
        message: ASCII,
        schema: Pattern(r"^[\u0000-\u007f]*$"),
        passes: ["a ~\n", ""],
        fails: ["é", "a\u{80}"],
    }
    /// Checks that a string has only letters and digits, of any script.
    ///
    /// Combining marks are allowed after a letter or a digit. Invisible characters are rejected.
    alphanumeric: Alphanumeric {
        check: [const characters::is_ascii_alphanumeric, else characters::is_alphanumeric],
        message: ALPHANUMERIC,
        schema: WiderPattern(r"^([\p{Alphabetic}\p{N}][\p{Alphabetic}\p{N}\p{Mn}\p{Mc}]*)?$"),
        passes: ["Zürich", "", "a1", "東京", "٣", "हिन्दी", "தமிழ்", "น้ำ", "Jose\u{301}"],
        fails: ["a b", "a_", "é!", "\u{3164}", "a\u{115f}", "a\u{fe0f}", "a\u{200d}", "\u{301}a", "a\u{203f}"],
    }
    /// Checks that a string has no control characters. Line breaks and tabs count as control characters.
    no_control: NoControl {
        check: [const characters::has_no_control],
        message: NO_CONTROL,
        schema: Pattern(r"^[^\u0000-\u001f\u007f-\u009f]*$"),
        passes: ["a é\u{a0}", ""],
        fails: ["a\n", "\0", "\u{85}"],
    }
    /// Checks that a string is an email address, of the kind that a sign-up form should accept.
    ///
    /// The part before the `@` must be ASCII and have no quotes. The domain must have a dot, and may be in any script.
    /// The whole address may have at most 254 bytes.
    email: Email {
        check: [const mail::is_ascii_address, else mail::is_international],
        message: EMAIL,
        schema: Wider("email"),
        input: "email",
        drawn: email!(),
        passes: ["ada@example.com", "o'neil+x@bücher.example"],
        fails: ["a@host", "", "a..b@example.com", "ü@example.com"],
    }
    /// A URL of any scheme. The public function of this name is the one in `links.rs`, which takes schemes too.
    url: Url {
        feature: "url",
        check: [links::is_url],
        message: URL,
        schema: Wider("uri"),
        input: "url",
        drawn: uri!(),
        passes: ["https://example.com", "postgres://db/x"],
        fails: ["", "example.com", "mailto:ada@example.com", "https:/example.com"],
    }
    /// Checks that a string is an absolute URI (RFC 3986).
    uri: Uri {
        check: [const network::is_uri],
        message: URI,
        schema: Standard("uri"),
        drawn: uri!(),
        passes: ["mailto:ada@example.com", "ldap://[2001:db8::7]/c=GB?objectClass?one"],
        fails: ["/a", "", "a://b/%4"],
    }
    /// Checks that a string is a UUID with hyphens, of any version and in either letter case.
    uuid: Uuid {
        check: [const identifiers::is_uuid],
        message: UUID,
        schema: Standard("uuid"),
        drawn: "[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}",
        passes: ["f81d4fae-7dec-11d0-a765-00a0c91e6bf6", "00000000-0000-0000-0000-00000000000A"],
        fails: ["f81d4fae7dec11d0a76500a0c91e6bf6", ""],
    }
    /// Checks that a string is an IPv4 or IPv6 address.
    ip: Ip {
        check: [const network::is_ip],
        message: IP,
        schema: Own("ip"),
        drawn: concat!(ipv4!(), "|", ipv6!()),
        passes: ["192.0.2.1", "::1"],
        fails: ["192.0.2", "", "[::1]"],
    }
    /// Checks that a string is an IPv4 address in dotted decimal, without leading zeros.
    ipv4: Ipv4 {
        check: [const network::is_ipv4],
        message: IPV4,
        schema: Standard("ipv4"),
        drawn: ipv4!(),
        passes: ["192.0.2.1", "255.255.255.255"],
        fails: ["256.0.0.1", "", "01.2.3.4", "::1"],
    }
    /// Checks that a string is an IPv6 address, without a zone.
    ipv6: Ipv6 {
        check: [const network::is_ipv6],
        message: IPV6,
        schema: Standard("ipv6"),
        drawn: ipv6!(),
        passes: ["2001:db8::1", "::ffff:192.0.2.1"],
        fails: ["192.0.2.1", "", "fe80::1%eth0"],
    }
    /// Checks that a string is a host name (RFC 1123).
    ///
    /// The contents of Punycode labels are not examined.
    hostname: Hostname {
        check: [const network::is_hostname],
        message: HOSTNAME,
        schema: Standard("hostname"),
        drawn: concat!("[a-z]{1,5}|", host!()),
        passes: ["a-1.example", "db"],
        fails: ["a_b", "", "a.", "-a"],
    }
    /// Checks that a string is a date that exists, written as `YYYY-MM-DD` (RFC 3339).
    date: Date {
        check: [const calendar::is_date],
        message: DATE,
        schema: Standard("date"),
        input: "date",
        drawn: date!(),
        passes: ["2024-02-29"],
        fails: ["2023-02-29", "", "2024-1-01"],
    }
    /// Checks that a string is a time of day with an offset, such as `23:59:00Z` (RFC 3339).
    time: Time {
        check: [const calendar::is_time],
        message: TIME,
        schema: Standard("time"),
        drawn: concat!(time!(), offset!()),
        passes: ["00:00:00.5+01:00", "23:59:60Z"],
        fails: ["12:00:00", "", "24:00:00Z"],
    }
    /// Checks that a string is a date and time with an offset, such as `2024-02-29T23:59:00+01:00` (RFC 3339).
    date_time: DateTime {
        check: [const calendar::is_date_time],
        message: DATE_TIME,
        schema: Standard("date-time"),
        drawn: concat!(date!(), "T", time!(), r"(\.[0-9]{3})?", offset!()),
        passes: ["1985-04-12T23:20:50.52Z", "1990-12-31T15:59:60-08:00"],
        fails: ["2024-02-29", "", "2024-02-29 12:00:00Z"],
    }
    /// Checks that a string is a duration such as `P1DT12H` (RFC 3339, appendix A).
    duration: Duration {
        check: [const calendar::is_duration],
        message: DURATION,
        schema: Standard("duration"),
        drawn: "P[1-9][0-9]?D|PT[1-9][0-9]?[HMS]|P[1-9]DT[1-9]H[1-5][0-9]M",
        passes: ["P1DT12H", "P2W"],
        fails: ["P1H", "", "P"],
    }
    /// Checks that a string is a card number: 12 to 19 digits that pass the Luhn check.
    ///
    /// The digits may be grouped by single spaces or hyphens.
    credit_card: CreditCard {
        check: [const identifiers::is_card_number],
        message: CREDIT_CARD,
        schema: Own("credit-card"),
        drawn: "4[0-9]{15}",
        passes: ["4111111111111111", "3782-822463-10005"],
        fails: ["4111111111111112", "", "42"],
    }
    /// Checks that a string is a phone number that can exist, written with `+` and its country code.
    phone: Phone {
        feature: "phone",
        check: [telephone::is_phone_number],
        message: PHONE,
        schema: Own("phone"),
        input: "tel",
        drawn: r"\+120255501[0-9]{2}|\+442079460[0-9]{3}",
        passes: ["+44 20 7946 0123", "+1 (202) 555-0143", "+1202-555-0143", "+1\u{a0}202\u{2011}555\u{2011}0143", "+78121234567", "+37080012345", "+44 (0)20 7946 0123"],
        fails: ["020 7946 0123", "", "+1 111 111 1111", "+01 202 555 0143", "+1 202 555 01431", "+7812123456", "+781212345678"],
    }
    /// Checks that a string is pairs of hexadecimal digits, in either letter case and without `0x` (RFC 4648).
    hex: Hex {
        check: [const encodings::is_hex],
        message: HEX,
        schema: Pattern("^([0-9A-Fa-f]{2})*$"),
        passes: ["00ff", "", "66", "666F6F626172"],
        fails: ["0x66", "6", "6g", "66 6f", "66\n"],
    }
    /// Checks that a string is Base64 (RFC 4648), with padding and without line breaks.
    base64: Base64 {
        check: [const encodings::is_base64],
        message: BASE64,
        schema: Pattern("^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/][AQgw]==|[A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=)?$"),
        passes: ["Zg==", "", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy", "FPucA9l+"],
        fails: ["Zg", "Zg=", "Zh==", "Zm9=", "====", "Zg==Zg==", "FPucA9l-", "Zm9v\n"],
    }
    /// Checks that a string is URL-safe Base64 (RFC 4648), with or without padding.
    base64url: Base64url {
        check: [const encodings::is_base64url],
        message: BASE64URL,
        schema: Pattern("^([A-Za-z0-9_-]{4})*([A-Za-z0-9_-][AQgw](==)?|[A-Za-z0-9_-]{2}[AEIMQUYcgkosw048]=?)?$"),
        passes: ["A-z_4ME", "", "Zg", "Zg==", "Zm8", "Zm8="],
        fails: ["FPucA9l+", "Z", "Zg=", "Zh", "Zm9v=", "Zm9v===="],
    }
    /// Checks that a string is a ULID: 26 digits of Crockford's Base32, in either letter case, that fit 128 bits.
    ulid: Ulid {
        check: [const identifiers::is_ulid],
        message: ULID,
        schema: Pattern("^[0-7][0-9A-HJKMNP-TV-Za-hjkmnp-tv-z]{25}$"),
        passes: ["01ARZ3NDEKTSV4RRFFQ69G5FAV", "7ZZZZZZZZZZZZZZZZZZZZZZZZZ", "01bx5zzkbkactav9wevgemmvrz"],
        fails: ["01ARZ3NDEKTSV4RRFFQ69G5FA", "", "80000000000000000000000000", "01ARZ3NDEKTSV4RRFFQ69G5FAU"],
    }
    /// Checks that a string is a MAC address (EUI-48): six pairs of hexadecimal digits, joined by colons or by hyphens.
    mac: Mac {
        check: [const network::is_mac],
        message: MAC,
        schema: Pattern("^[0-9A-Fa-f]{2}((:[0-9A-Fa-f]{2}){5}|(-[0-9A-Fa-f]{2}){5})$"),
        passes: ["00:00:5e:00:53:ff", "00-00-5E-00-53-00"],
        fails: ["00:00:5e:00:53", "", "00:00-5e:00:53:01", "00005e005301", "0:0:5e:0:53:1"],
    }
    /// Checks that a string is an IPv4 or IPv6 network in CIDR notation (RFC 4632, RFC 4291).
    ///
    /// The address may have bits set after the prefix, as in `10.1.2.3/8`.
    cidr: Cidr {
        check: [const network::is_cidr],
        message: CIDR,
        schema: WiderPattern("^[0-9A-Fa-f:.]+/[0-9]{1,3}$"),
        drawn: r"(192\.0\.2|198\.51\.100|203\.0\.113)\.0/(2[4-9]|3[0-2])|2001:db8:[0-9a-f]{1,4}::/(48|56|64)",
        passes: ["172.16.0.0/16", "0.0.0.0/0", "192.0.2.1/32", "2001:0DB8:0:CD30::/60", "2001:0DB8::CD30:123:4567:89AB:CDEF/60"],
        fails: ["192.0.2.0", "", "192.0.2.0/33", "192.0.2.0/024", "10/8", "::/129", "2001:0DB8:0:CD3/60"],
    }
    /// Checks that a string is a host, a colon and a port up to 65535.
    ///
    /// The host is a host name, an IPv4 address, or an IPv6 address in brackets.
    host_port: HostPort {
        check: [const network::is_host_and_port],
        message: HOST_PORT,
        schema: WiderPattern(r"^([0-9A-Za-z.-]+|\[[0-9A-Fa-f:.]+\]):[0-9]{1,5}$"),
        drawn: concat!("(", host!(), r"|192\.0\.2\.[1-9]|\[", ipv6!(), r"\]):[1-9][0-9]{0,3}"),
        passes: ["example.com:8042", "db:0", "192.0.2.16:80", "[2001:db8::7]:65535"],
        fails: ["example.com", "", "example.com:", ":80", "db:65536", "db:+80", "::1:80", "192.0.2.256:80", "http://db:80"],
    }
    /// Checks that a string is a country code of two capital letters (ISO 3166-1 alpha-2).
    country: Country {
        feature: "country",
        check: [const registries::is_country],
        message: COUNTRY,
        schema: WiderPattern("^[A-Z]{2}$"),
        passes: ["GB", "DE", "AQ", "SS"],
        fails: ["UK", "", "de", "EU", "XX", "DEU", "YU"],
    }
    /// Checks that a string is the code of a currency in use, in three capital letters (ISO 4217).
    currency: Currency {
        feature: "currency",
        check: [registries::is_currency],
        message: CURRENCY,
        schema: WiderPattern("^[A-Z]{3}$"),
        drawn: "AUD|BRL|CAD|CHF|CNY|EUR|GBP|INR|JPY|KWD|USD",
        passes: ["EUR", "JPY", "XAU", "VES", "XCG"],
        fails: ["DEM", "", "eur", "HRK", "BTC", "978"],
    }
    /// Checks that a string is a language tag (BCP 47) whose subtags are registered.
    ///
    /// It may be in any letter case, and have at most 255 bytes.
    language: Language {
        feature: "language",
        check: [registries::is_language],
        message: LANGUAGE,
        schema: WiderPattern("^[A-Za-z]{1,8}(-[0-9A-Za-z]{1,8})*$"),
        drawn: "(ar|de|en|es|fr|ja|pt)(-(BR|CH|US|419))?|zh-Han[st](-TW)?",
        passes: ["zh-Hant", "de", "es-419", "sr-Latn-RS", "de-CH-1901", "EN-us", "x-whatever"],
        fails: ["en_US", "", "english", "xx", "en-", "de-419-DE", "a-DE"],
    }
    /// Checks that a string is a name in the IANA time zone database.
    ///
    /// The letter case must match. Old names such as `Asia/Calcutta` pass.
    time_zone: TimeZone {
        feature: "time_zone",
        check: [registries::is_time_zone],
        message: TIME_ZONE,
        schema: WiderPattern("^[A-Za-z][0-9A-Za-z/_+-]*$"),
        drawn: "UTC|Africa/Lagos|America/(New_York|St_Johns)|Asia/(Kathmandu|Tokyo)|Europe/(London|Paris)|Pacific/Apia",
        passes: ["Europe/Kyiv", "UTC", "America/Argentina/Buenos_Aires", "Etc/GMT+5", "Asia/Calcutta"],
        fails: ["Mars/Olympus", "", "europe/paris", "Europe", "+01:00", "CEST"],
    }
    /// Checks that a string is an IBAN (ISO 13616) with the right length, form and check digits for its country.
    ///
    /// It may be written in groups of four.
    iban: Iban {
        feature: "iban",
        check: [registries::is_iban],
        message: IBAN,
        schema: WiderPattern("^[A-Z]{2}[0-9]{2}[0-9A-Za-z ]{11,38}$"),
        drawn: "DE89370400440532013000|GB29NWBK60161331926819|NL91ABNA0417164300|NO9386011117947|BE68539007547034",
        passes: ["DE89370400440532013000", "GB29 NWBK 6016 1331 9268 19", "FR1420041010050500013M02606", "NO9386011117947"],
        fails: ["DE88370400440532013000", "", "DE8937040044053201300", "de89370400440532013000", "DE 89370400440532013000"],
    }
}
