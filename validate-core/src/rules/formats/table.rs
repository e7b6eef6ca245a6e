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

#[cfg(feature = "proptest")]
use super::fragments::{date, email, host, ipv4, ipv6, offset, time, uri};
#[cfg(feature = "url")]
use super::links;
use super::row::formats;
#[cfg(feature = "phone")]
use super::telephone;
use super::{calendar, characters, identifiers, mail, network};
use crate::report::message as m;

formats! {
    /// The text has something other than white space in it.
    not_blank: NotBlank {
        check: [const characters::is_not_blank],
        message: NOT_BLANK,
        schema: Pattern(r"[^\t-\r \u0085\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]"),
        passes: ["a", " é "],
        fails: ["", " \t\n", "\u{3000}"],
    }
    /// The text is all ASCII.
    ascii: Ascii {
        check: [const characters::is_ascii],
        message: ASCII,
        schema: Pattern(r"^[\u0000-\u007f]*$"),
        passes: ["", "a ~\n"],
        fails: ["é", "a\u{80}"],
    }
    /// The text has only letters and digits, of any script, with their combining marks. What shows as nothing is refused.
    alphanumeric: Alphanumeric {
        check: [const characters::is_ascii_alphanumeric, else characters::is_alphanumeric],
        message: ALPHANUMERIC,
        schema: WiderPattern(r"^([\p{Alphabetic}\p{N}][\p{Alphabetic}\p{N}\p{Mn}\p{Mc}]*)?$"),
        passes: ["", "a1", "Zürich", "東京", "٣", "हिन्दी", "தமிழ்", "น้ำ", "Jose\u{301}"],
        fails: ["a b", "a_", "é!", "\u{3164}", "a\u{115f}", "a\u{fe0f}", "a\u{200d}", "\u{301}a", "a\u{203f}"],
    }
    /// The text has no control characters. Line breaks and tabs are control characters.
    no_control: NoControl {
        check: [const characters::has_no_control],
        message: NO_CONTROL,
        schema: Pattern(r"^[^\u0000-\u001f\u007f-\u009f]*$"),
        passes: ["", "a é\u{a0}"],
        fails: ["a\n", "\0", "\u{85}"],
    }
    /// An address as a sign-up form wants it: an ASCII local part without quotes, and a dotted
    /// domain in any script, in at most 254 bytes.
    email: Email {
        check: [const mail::is_ascii_address, else mail::is_international],
        message: EMAIL,
        schema: Wider("email"),
        input: "email",
        drawn: email!(),
        passes: ["ada@example.com", "o'neil+x@bücher.example"],
        fails: ["", "a@host", "a..b@example.com", "ü@example.com"],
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
    /// An absolute URI (RFC 3986).
    uri: Uri {
        check: [const network::is_uri],
        message: URI,
        schema: Standard("uri"),
        drawn: uri!(),
        passes: ["mailto:ada@example.com", "ldap://[2001:db8::7]/c=GB?objectClass?one"],
        fails: ["", "/a", "a://b/%4"],
    }
    /// A UUID in its hyphenated form, of any version and in either case.
    uuid: Uuid {
        check: [const identifiers::is_uuid],
        message: UUID,
        schema: Standard("uuid"),
        drawn: "[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}",
        passes: ["f81d4fae-7dec-11d0-a765-00a0c91e6bf6", "00000000-0000-0000-0000-00000000000A"],
        fails: ["", "f81d4fae7dec11d0a76500a0c91e6bf6"],
    }
    /// An IPv4 or IPv6 address.
    ip: Ip {
        check: [const network::is_ip],
        message: IP,
        schema: Own("ip"),
        drawn: concat!(ipv4!(), "|", ipv6!()),
        passes: ["192.0.2.1", "::1"],
        fails: ["", "192.0.2", "[::1]"],
    }
    /// An IPv4 address in dotted decimal, without leading zeros.
    ipv4: Ipv4 {
        check: [const network::is_ipv4],
        message: IPV4,
        schema: Standard("ipv4"),
        drawn: ipv4!(),
        passes: ["192.0.2.1", "255.255.255.255"],
        fails: ["", "256.0.0.1", "01.2.3.4", "::1"],
    }
    /// An IPv6 address, without a zone.
    ipv6: Ipv6 {
        check: [const network::is_ipv6],
        message: IPV6,
        schema: Standard("ipv6"),
        drawn: ipv6!(),
        passes: ["2001:db8::1", "::ffff:192.0.2.1"],
        fails: ["", "192.0.2.1", "fe80::1%eth0"],
    }
    /// A host name (RFC 1123). The contents of Punycode labels are not examined.
    hostname: Hostname {
        check: [const network::is_hostname],
        message: HOSTNAME,
        schema: Standard("hostname"),
        drawn: concat!("[a-z]{1,5}|", host!()),
        passes: ["db", "a-1.example"],
        fails: ["", "a_b", "a.", "-a"],
    }
    /// A day that exists, as RFC 3339 writes it: `2024-02-29`.
    date: Date {
        check: [const calendar::is_date],
        message: DATE,
        schema: Standard("date"),
        input: "date",
        drawn: date!(),
        passes: ["2024-02-29"],
        fails: ["", "2023-02-29", "2024-1-01"],
    }
    /// A time of day with an offset (RFC 3339): `23:59:00Z`.
    time: Time {
        check: [const calendar::is_time],
        message: TIME,
        schema: Standard("time"),
        drawn: concat!(time!(), offset!()),
        passes: ["23:59:60Z", "00:00:00.5+01:00"],
        fails: ["", "12:00:00", "24:00:00Z"],
    }
    /// A date and time with an offset (RFC 3339): `2024-02-29T23:59:00+01:00`.
    date_time: DateTime {
        check: [const calendar::is_date_time],
        message: DATE_TIME,
        schema: Standard("date-time"),
        drawn: concat!(date!(), "T", time!(), r"(\.[0-9]{3})?", offset!()),
        passes: ["1985-04-12T23:20:50.52Z", "1990-12-31T15:59:60-08:00"],
        fails: ["", "2024-02-29 12:00:00Z", "2024-02-29"],
    }
    /// A duration (RFC 3339, appendix A): `P1DT12H`.
    duration: Duration {
        check: [const calendar::is_duration],
        message: DURATION,
        schema: Standard("duration"),
        drawn: "P[1-9][0-9]?D|PT[1-9][0-9]?[HMS]|P[1-9]DT[1-9]H[1-5][0-9]M",
        passes: ["P1DT12H", "P2W"],
        fails: ["", "P", "P1H"],
    }
    /// 12 to 19 digits that pass the Luhn check. Single spaces or hyphens may group them.
    credit_card: CreditCard {
        check: [const identifiers::is_card_number],
        message: CREDIT_CARD,
        schema: Own("credit-card"),
        drawn: "4[0-9]{15}",
        passes: ["4111111111111111", "3782-822463-10005"],
        fails: ["", "4111111111111112", "42"],
    }
    /// A phone number that can exist, written with `+` and its country code.
    phone: Phone {
        feature: "phone",
        check: [telephone::is_phone_number],
        message: PHONE,
        schema: Own("phone"),
        input: "tel",
        drawn: r"\+120255501[0-9]{2}|\+442079460[0-9]{3}",
        passes: ["+44 20 7946 0123", "+1 (202) 555-0143", "+1202-555-0143", "+1\u{a0}202\u{2011}555\u{2011}0143", "+78121234567", "+37080012345", "+44 (0)20 7946 0123"],
        fails: ["", "020 7946 0123", "+1 111 111 1111", "+01 202 555 0143", "+1 202 555 01431", "+7812123456", "+781212345678"],
    }
}
