//! Values that the compiler checks, parsed newtypes, and trait objects.

use crate::{codes, text};
use validate_core::{DynValidate, Valid, Validate, valid};

mod library {
    use validate_core::Validate;

    const LEAST: u16 = 1024;

    #[derive(Debug, PartialEq, Validate)]
    #[validate(min = LEAST, ne = 6666)]
    pub struct Port(pub u16);

    #[derive(Debug, PartialEq, Validate)]
    #[validate(trim, lowercase, email, max = 60)]
    pub struct Email(pub String);
}
use library::{Email, Port};

#[test]
fn a_constant_is_the_value_that_parsing_gives() {
    const PORT: Valid<Port> = valid!(Port(8000 + 80));
    assert_eq!(Ok(PORT), "8080".parse());
    assert_eq!(Ok(valid!(library::Email("ops@example.com"))), " OPS@example.com".parse());

    assert_eq!(text("80".parse::<Valid<Port>>()), "must be at least 1024");
    assert_eq!(text("70000".parse::<Valid<Port>>()), "must be at most 65535");
    assert_eq!(text("http".parse::<Valid<Port>>()), "must be an integer, not a string");
    assert_eq!(codes("ops".parse::<Valid<Email>>()), [" email"]);
}

/// For each newtype: constants that compile, and values that the same function refuses when it is called at run time.
macro_rules! judged {
    ($($(#[$rules:meta])+ $ty:ident: $($good:expr),+ ; $($bad:expr),+;)*) => {$({
        #[derive(Validate)]
        $(#[$rules])+
        struct Subject($ty);
        $(assert!(Validate::is_valid(&*valid!(Subject($good))), stringify!($good));)+
        $(
            let judge = || validate_core::__private::judge(Subject::__RULES, Subject::__given($bad));
            let complaint = std::panic::catch_unwind(judge).unwrap_err();
            let report = Valid::new(Subject($bad.into())).err().unwrap();
            assert_eq!(complaint.downcast_ref::<String>().unwrap(), &report.iter().next().unwrap().message());
        )+
    })*};
}

#[test]
fn the_compiler_gives_the_verdict_and_the_words_of_the_run_time_rule() {
    judged! {
        #[validate(gt = -5, lt = 300, multiple_of = 3)] i32: -3, 297; -5, 300, 4;
        #[validate(finite, max = 0.1)] f32: 0.1; 0.2_f32, f32::NEG_INFINITY;
        #[validate(one_of = [1, 2])] u128: 2; u128::MAX;
        #[validate(eq = true)] bool: true; false;
        #[validate(min = 2, max = 3, bytes(max = 6), utf16(max = 3))] String: "äöü"; "😀", "abcd", "😀😀";
        #[validate(starts_with = "a", ends_with = "z", contains = "é", does_not_contain = "zz")] String: "aéz"; "éz", "aé", "az", "aézz";
        #[validate(none_of = ["a", "b"], not_blank, no_control)] String: "ab"; "b", " \u{3000}", "x\u{85}";
        #[validate(pattern = "^[A-Z]{3}-[0-9]+$")] String: "ABC-12"; "ABC-";
        #[validate(any(ipv4, uuid), not(eq = "0.0.0.0"))] String: "10.0.0.1"; "x", "0.0.0.0";
        #[validate(ascii, alphanumeric)] String: "a1"; "é", "a_";
        #[validate(uri)] String: "https://a@[::1]:80/b?c#d"; "a b";
        #[validate(hostname)] String: "a-b.example"; "a-.example";
        #[validate(date_time)] String: "2024-02-29T23:59:60Z"; "2023-02-29T00:00:00Z";
        #[validate(duration)] String: "P1DT2H"; "P1Y2D";
        #[validate(any(cidr, host_port, mac))] String: "10.0.0.0/8", "db:5432"; "db";
        #[validate(base64)] String: "Zg=="; "Zg";
        #[validate(country)] String: "CH"; "UK";
        #[validate(uuid(version = 4))] String: "919108f7-52d1-4320-9bac-f847db4148a8"; "017F22E2-79B0-7CC3-98C4-DC0C0C07398F";
        #[validate(credit_card)] String: "4242 4242 4242 4242"; "4242 4242 4242 4241";
    }
    #[derive(Validate)]
    struct Grade(#[validate(min = 'a', max = 'f')] char);
    assert_eq!(valid!(Grade('c')).0, 'c');
}

#[test]
fn a_constant_that_passes_a_sanitizer_is_left_alone_by_it() {
    #[derive(Validate)]
    struct Lower(#[validate(trim, lowercase)] String);
    #[derive(Validate)]
    struct Upper(#[validate(uppercase)] String);
    let is_changed =
        |text: &str, lower: bool| text != if lower { text.trim().to_lowercase() } else { text.to_uppercase() };
    for (cases, lower) in [(Lower::__RULES, true), (Upper::__RULES, false)] {
        let changed = ('\0'..='\u{1ffff}').map(String::from).filter(|text| is_changed(text, lower));
        for text in changed {
            let given = Lower::__given(text.leak());
            assert!(!validate_core::__private::passes(cases, given));
        }
    }
}

#[test]
fn addresses_are_those_of_the_standard_library() {
    let pieces = [
        "", ":", "::", ":", ".", ".", "0", "1", "01", "25", "255", "256", "abcd", "12345", "g", "1:2:3", "1.2.3",
        "1.2.3.4",
    ];
    let mut accepted = 0;
    for mut rng in (0..40_000).map(fastrand::Rng::with_seed) {
        let text: String = (0..rng.usize(..7)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let ours = [validate_core::rules::ipv4(&text).is_ok(), validate_core::rules::ipv6(&text).is_ok()];
        assert_eq!(
            ours,
            [text.parse::<std::net::Ipv4Addr>().is_ok(), text.parse::<std::net::Ipv6Addr>().is_ok()],
            "{text}"
        );
        accepted += usize::from(ours != [false; 2]);
    }
    assert!(accepted > 1000, "{accepted}");
}

#[test]
fn a_trait_object_is_checked_and_sanitized() {
    #[derive(Validate)]
    struct Name(#[validate(trim, min = 2)] String);
    trait Plugin: DynValidate {
        fn settings(&self) -> Box<dyn DynValidate + Send>;
    }
    impl Plugin for Name {
        fn settings(&self) -> Box<dyn DynValidate + Send> {
            Box::new(Name(self.0.clone()))
        }
    }
    #[derive(Validate)]
    struct Host {
        settings: Box<dyn DynValidate + Send>,
        #[validate(nested)]
        plugins: Vec<Box<dyn Plugin>>,
    }
    let mut host = Host { settings: Name(" a ".into()).settings(), plugins: vec![Box::new(Name(" b ".into()))] };
    assert!(host.is_valid());
    host.sanitize();
    assert_eq!(codes(host.validate()), ["/settings too_short", "/plugins/0 too_short"]);
}

#[test]
fn a_number_beyond_its_type_is_told_the_rules_bound() {
    #[derive(Debug, Validate)]
    #[validate(min = 1024)]
    struct Port(u16);
    assert_eq!(text("-1".parse::<Valid<Port>>()), "must be at least 1024");
    assert_eq!(text("70000".parse::<Valid<Port>>()), "must be at most 65535");
}
