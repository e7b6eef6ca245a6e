//! Each format against another crate for the same standard. The standards' own examples are in the table of formats.

use std::collections::BTreeSet;
use validate_core::{Issue, Schema, rules};

/// The seeds, and texts that are up to three slips away from one.
fn near(seeds: &[&str], letters: &str) -> Vec<String> {
    let letters: Vec<_> = letters.chars().collect();
    let slipped = |mut rng: fastrand::Rng| {
        let mut text: Vec<_> = seeds[rng.usize(..seeds.len())].chars().collect();
        for _ in 0..rng.usize(..4) {
            let at = rng.usize(..=text.len());
            let end = text.len().min(at + rng.usize(..2));
            let letter = rng.bool().then(|| letters[rng.usize(..letters.len())]);
            text.splice(at..end, letter);
        }
        text.into_iter().collect()
    };
    (0..4000).map(fastrand::Rng::with_seed).map(slipped).collect()
}

/// Holds the rule against `theirs`, and its exported pattern against both in another regex engine.
#[track_caller]
fn compare(rule: &str, texts: &[String], theirs: impl Fn(&str) -> bool) {
    let schema = Schema::from_shorthand(&serde_json::json!({"$type": "string", rule: true})).unwrap();
    let pattern = regress::Regex::with_flags(schema.to_json_schema()["pattern"].as_str().unwrap(), "u").unwrap();
    let is_exact = ["hex", "base64", "base64url", "ulid", "mac"].contains(&rule);
    let mut passed = 0;
    for text in texts {
        let passes = schema.validate(&text.as_str().into()).is_ok();
        assert_eq!(passes, theirs(text), "{rule} on {text:?}");
        if passes || is_exact {
            assert_eq!(pattern.find(text).is_some(), passes, "the pattern of {rule} on {text:?}");
        }
        passed += usize::from(passes);
    }
    assert!(passed > 100 && passed + 100 < texts.len(), "{passed} of {} pass", texts.len());
}

#[test]
fn encodings() {
    use data_encoding::{BASE64, BASE64URL, BASE64URL_NOPAD, Encoding, HEXLOWER_PERMISSIVE};
    // That crate also reads several padded texts in a row.
    let decodes = |encoding: &Encoding, text: &str| {
        encoding.decode(text.as_bytes()).is_ok() && !text.trim_end_matches('=').contains('=')
    };
    compare("hex", &near(&["666F6F", "00ff"], "09afAFgGx é"), |text| decodes(&HEXLOWER_PERMISSIVE, text));
    let texts = near(&["Zg==", "Zm8=", "Zm9v", "Zm9vYg", "Zm9vYmE", "FPucA9l+", "A-z_4ME="], "AQBg049+/-_= é");
    compare("base64", &texts, |text| decodes(&BASE64, text));
    compare("base64url", &texts, |text| decodes(&BASE64URL, text) || decodes(&BASE64URL_NOPAD, text));
}

#[test]
fn ulid() {
    // Writing it again shows whether that crate has dropped bits.
    let theirs = |text: &str| ulid::Ulid::from_string(text).is_ok_and(|id| id.to_string().eq_ignore_ascii_case(text));
    compare("ulid", &near(&["01ARZ3NDEKTSV4RRFFQ69G5FAV", "7ZZZZZZZZZZZZZZZZZZZZZZZZZ"], "078AZazILOUu-é"), theirs);
}

#[test]
fn mac() {
    // That crate also takes Cisco's dots, and no separators at all.
    let is_grouped = |text: &str| [':', '-'].iter().any(|mark| text.split(*mark).map(str::len).eq([2; 6]));
    let texts = near(&["00:00:5e:00:53:01", "00-00-5E-00-53-FF"], "09afAFg:-.é");
    compare("mac", &texts, |text| is_grouped(text) && text.parse::<macaddr::MacAddr6>().is_ok());
}

#[test]
fn cidr() {
    // That crate takes leading zeros, which the standard library refuses in an address.
    let has_no_zeros = |(address, length): (&str, &str)| {
        address.parse::<std::net::IpAddr>().is_ok() && (length == "0" || !length.starts_with('0'))
    };
    let texts = near(&["192.0.2.0/24", "10.1.2.3/32", "0.0.0.0/0", "2001:db8::/32", "::1/128"], "012389af.:/-+ ");
    compare("cidr", &texts, |text| {
        text.parse::<ipnet::IpNet>().is_ok() && text.split_once('/').is_some_and(has_no_zeros)
    });
}

#[test]
fn host_port() {
    let has_short_port = |text: &str| text.rsplit(':').next().is_some_and(|port| port.len() <= 5);
    let mut texts = near(&["192.0.2.16:80", "255.0.0.1:65535", "[2001:db8::7]:443"], "01569.:[]+ ");
    compare("host_port", &texts, |text| text.parse::<std::net::SocketAddr>().is_ok() && has_short_port(text));

    texts = near(&["example.com:8042", "db:5432", "a-b.c:65535"], "az69-.:_/@ ");
    texts.retain(|text| rules::host_port(text).is_ok());
    assert!(texts.len() > 1000);
    for text in texts {
        let url = url::Url::parse(&format!("tcp://{text}")).unwrap();
        let (host, port) = text.rsplit_once(':').unwrap();
        assert_eq!((url.host_str(), url.port()), (Some(host), port.parse().ok()));
    }
}

/// Each text of that many capitals that passes.
fn codes(length: u32, rule: fn(&str) -> Result<(), Issue>) -> BTreeSet<String> {
    let code = |number: u32| (0..length).map(|at| char::from(b'A' + (number / 26_u32.pow(at) % 26) as u8)).collect();
    (0..26_u32.pow(length)).map(code).filter(|code: &String| rule(code).is_ok()).collect()
}

#[test]
fn country() {
    let ours = codes(2, rules::country);
    assert_eq!(ours.len(), 249);
    assert_eq!(Vec::from_iter(ours.iter().filter(|code| code.parse::<iso_country::Country>().is_err())), [""; 0]);
}

#[test]
fn currency() {
    // That crate's list is older, and differs by what ISO has added and withdrawn since.
    let added = "BYN MRU SLE STN UYW VED VES XAD XCG ZWG";
    let withdrawn = "ANG BGN BYR CUC HRK MRO SLL STD USS VEF XFU ZWL";
    // It also lacks funds and metals, and has two slips.
    let lacking = "BOV CHE CHW CLF COU MXV USN UYI XAG XAU XBA XBB XBC XBD XDR XPD XPT XSU XTS XUA XXX SVC JMD KMD";
    let theirs = iso4217::all().iter().map(|currency| currency.alpha3);
    let differing = &codes(3, rules::currency) ^ &theirs.map(String::from).collect();
    let unexplained = Vec::from_iter(
        differing.iter().filter(|code| ![added, withdrawn, lacking].iter().any(|list| list.contains(*code))),
    );
    assert_eq!(unexplained, [""; 0]);
}

#[test]
fn language() {
    // RFC 5646, appendix A.
    let examples = "de fr ja i-enochian zh-Hant zh-Hans sr-Cyrl sr-Latn zh-cmn-Hans-CN cmn-Hans-CN zh-yue-HK yue-HK
        zh-Hans-CN sr-Latn-RS sl-rozaj sl-rozaj-biske sl-nedis de-CH-1901 sl-IT-nedis hy-Latn-IT-arevela de-DE en-US es-419
        de-CH-x-phonebk az-Arab-x-AZE-derbend x-whatever qaa-Qaaa-QM-x-southern de-Qaaa sr-Latn-QM sr-Qaaa-RS
        en-US-u-islamcal zh-CN-a-myext-x-private en-a-myext-b-another";
    let examples: Vec<_> = examples.split_whitespace().collect();
    assert_eq!(Vec::from_iter(examples.iter().filter(|tag| rules::language(**tag).is_err())), [&""; 0]);
    assert!(rules::language("ar-a-aaa-b-bbb-a-ccc").is_err());
    // That crate knows the grammar, and not the registry.
    let theirs = |text: &str| oxilangtag::LanguageTag::parse(text).is_ok() && rules::language(text).is_ok();
    compare("language", &near(&examples, "aexzUS19-_ é"), theirs);
}

#[test]
fn time_zone() {
    let names = chrono_tz::TZ_VARIANTS.map(|zone| zone.name());
    let texts = [near(&names, "aAeo/_-+1 "), names.map(String::from).to_vec()].concat();
    compare("time_zone", &texts, |text| text.parse::<chrono_tz::Tz>().is_ok());
}

#[test]
fn iban() {
    let examples =
        ["DE89370400440532013000", "GB29NWBK60161331926819", "MT84MALT011000012345MTLCAST001S", "NO9386011117947"];
    compare("iban", &near(&examples, "0189ABDEZ-é"), |text| text.parse::<other_iban::Iban>().is_ok());
}

#[test]
fn uuid_version() {
    // RFC 9562, appendices A and B.
    let examples = [
        (1, "C232AB00-9414-11EC-B3C8-9F6BDECED846"),
        (3, "5df41881-3aed-3515-88a7-2f4a814cf09e"),
        (4, "919108f7-52d1-4320-9bac-f847db4148a8"),
        (5, "2ed6657d-e927-568b-95e1-2665a8aea6a2"),
        (6, "1EC9414C-232A-6B00-B3C8-9F6BDECED846"),
        (7, "017F22E2-79B0-7CC3-98C4-DC0C0C07398F"),
        (8, "2489E9AD-2EE2-8E00-8EC9-32D5F69181C0"),
    ];
    for (version, text) in examples {
        assert_eq!(Vec::from_iter((1..=8).filter(|other| rules::uuid_version(text, *other).is_ok())), [version]);
    }
    for number in 0..256 {
        let text = format!("919108f7-52d1-{:x}320-{:X}bac-f847db4148a8", number / 16, number % 16);
        let id: uuid::Uuid = text.parse().unwrap();
        let theirs = id.get_version_num() == 4 && id.get_variant() == uuid::Variant::RFC4122;
        assert_eq!([rules::uuid_version(&text, 4).is_ok(), rules::uuid_version(&id, 4).is_ok()], [theirs; 2], "{text}");
    }
}
