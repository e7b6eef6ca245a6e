//! JSON text with the spellings that a serializer never writes.

use fastrand::Rng;

fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    let choices: Vec<_> = choices.split('|').collect();
    choices[rng.usize(..choices.len())]
}

fn digits(rng: &mut Rng, most: usize) -> String {
    (0..rng.usize(1..=most)).map(|_| rng.digit(10)).collect()
}

/// A number of any length, near the limits of the types, or in the shortest form of a random float.
pub fn number(rng: &mut Rng) -> String {
    const EDGES: &str = "0|-0|0.0|-0.0|1|255|256|9223372036854775807|9223372036854775808|-9223372036854775808|\
        -9223372036854775809|18446744073709551615|18446744073709551616|9007199254740993|1e308|1e309|1e-400|0e999|\
        3.4028236e38|4.9e-324|340282366920938463463374607431768211456|1e99999999999|1.00000005960464477539";
    let most = [2, 8, 18, 45][rng.usize(..4)];
    let whole = format!("{}{}{}", pick(rng, "||-"), rng.u8(1..10), digits(rng, most));
    match rng.u8(..7) {
        0 => pick(rng, EDGES).into(),
        1 => format!("{:?}", f64::from_bits(rng.u64(..0x7ff << 52))),
        2 => whole,
        3 => format!("0.{}", digits(rng, most)),
        4 => format!("{whole}{}{}", pick(rng, "e|E|e+|e-"), digits(rng, 2)),
        _ => format!("{whole}.{}{}", digits(rng, most), pick(rng, "|||e5|E-20|e-300")),
    }
}

fn string(rng: &mut Rng) -> String {
    const NAMES: &str = r"a|b|c|t|a|b|c|t|é|\u0061|1|-7|01|1.0| 1|true|";
    const PIECES: &str = r#"a|a long run of plain text|é|😀|\n|\"|\\|\/|\u00e9|\u0000|\ud83d\ude00|\ud83d|\ude00|1.5"#;
    match rng.u8(..4) {
        0 => format!("\"{}\"", (0..rng.usize(..5)).map(|_| pick(rng, PIECES)).collect::<String>()),
        _ => format!("\"{}\"", pick(rng, NAMES)),
    }
}

/// A value that nests up to `depth` levels.
pub fn value(rng: &mut Rng, depth: usize) -> String {
    let count = rng.usize(..4);
    let value = match rng.u8(..if depth == 0 { 5 } else { 11 }) {
        0 => pick(rng, "null|true|false").into(),
        1 | 2 => number(rng),
        3 | 4 => string(rng),
        5 | 6 => format!("[{}]", (0..count).map(|_| value(rng, depth - 1)).collect::<Vec<_>>().join(",")),
        _ => {
            let member = |_| format!("{}{}:{}", string(rng), pick(rng, "|| "), value(rng, depth - 1));
            format!("{{{}}}", (0..count).map(member).collect::<Vec<_>>().join(","))
        }
    };
    format!("{}{value}{}", pick(rng, "||| |\r\n\t|\n            "), pick(rng, "|||| "))
}

/// Drops, replaces or adds a byte, or cuts the text off.
pub fn damage(rng: &mut Rng, bytes: &mut Vec<u8>) {
    let (at, byte) = (rng.usize(..bytes.len()), *rng.choice(b"\"\\,:[]{}0-+.eu \n\0").unwrap_or(&0));
    match rng.u8(..4) {
        0 => drop(bytes.remove(at)),
        1 => bytes[at] = byte,
        2 => bytes.insert(at, byte),
        _ => bytes.truncate(at),
    }
}
