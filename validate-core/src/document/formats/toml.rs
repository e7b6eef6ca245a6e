//! TOML, as the `toml` crate parses it.

use crate::document::payload::Document;
use crate::document::text::{self, Capacity, syntax, unparsed};
use crate::document::tree::{Builder, DATE, DISTINCT, Dialect, KEY, Tag};
use crate::document::view::Scalar;
use crate::gate::RawReport;
use crate::report::message as m;
use crate::report::{Issue, Number};
use core::ops::Range;
use std::borrow::Cow;
use std::boxed::Box;
use std::string::ToString;
use std::vec::Vec;
use toml::de::{DeTable, DeValue};

/// The `toml` crate's own limit on nesting.
const PARSER_DEPTH: usize = 80;

/// A guess, to spare the tree most of its growing.
const BYTES_PER_TOKEN: usize = 8;

type Fault = Box<(Range<usize>, Issue)>;

pub(crate) fn read<'s>(bytes: impl Into<Cow<'s, [u8]>>, capacity: Capacity) -> Result<Document<'s>, RawReport> {
    let text = text::decode_lines(bytes.into(), capacity)?;
    let mut builder = Builder::new(capacity.depth);
    builder.reserve(text.len() / BYTES_PER_TOKEN);
    let is_doubtful = may_be_too_deep(&text, capacity.depth);
    let is_bounded_first = is_doubtful && may_have_dotted_container(&text);
    if is_bounded_first && let Some(span) = too_deep(&text, capacity.depth) {
        return Err(unparsed(&text, span, builder.too_deep()));
    }
    let root = DeTable::parse(&text).map_err(|error| {
        let issue = match error.message() {
            message if message.contains("recurs") => Issue::with(&m::TOO_DEEP, PARSER_DEPTH.min(capacity.depth)),
            message if message.starts_with("duplicate key") => syntax("TOML", "this key is given more than once"),
            message => syntax("TOML", message.to_string()),
        };
        Box::new((error.span().unwrap_or_default(), issue))
    });
    if let Err(fault) = root.and_then(|root| table(&text, root.get_ref(), 0..0, &mut builder)) {
        // The report is the same, whether or not the depth had to be bounded first.
        let deep = if is_doubtful && !is_bounded_first { too_deep(&text, capacity.depth) } else { None };
        let (span, issue) = deep.map_or(*fault, |span| (span, builder.too_deep()));
        return Err(unparsed(&text, span, issue));
    }
    Ok(builder.finish(Dialect::Toml).with_source(text).into())
}

/// The parser limits dotted keys and inline tables each, but together they multiply, and it drops
/// its tables by recursion. So their sum is bounded first.
fn too_deep(text: &str, max_depth: usize) -> Option<Range<usize>> {
    use toml_parser::lexer::TokenKind::{
        Comma, Dot, LeftCurlyBracket, LeftSquareBracket, Newline, RightCurlyBracket, RightSquareBracket,
    };
    let mut depths = std::vec![0_usize];
    let mut dots = 0;
    for token in toml_parser::Source::new(text).lex() {
        match token.kind() {
            Dot => dots += 1,
            Comma | Newline => dots = 0,
            LeftCurlyBracket | LeftSquareBracket => {
                let depth = depths.last().unwrap_or(&0) + core::mem::take(&mut dots) + 1;
                if depth > max_depth {
                    return Some(token.span().start()..token.span().end());
                }
                depths.push(depth);
            }
            RightCurlyBracket | RightSquareBracket => depths.truncate((depths.len() - 1).max(1)),
            _ => {}
        }
    }
    None
}

/// Each level takes a dot or a bracket, and counting those is much faster than finding out what each one means.
fn may_be_too_deep(text: &str, max_depth: usize) -> bool {
    let is_mark = |byte: u8| (byte == b'.') | (byte == b'[') | (byte == b'{');
    // A sum that fits in a byte is turned into vector instructions.
    let count = |block: &[u8]| usize::from(block.iter().map(|byte| u8::from(is_mark(*byte))).sum::<u8>());
    text::has_byte(text, b'{') && text.as_bytes().chunks(128).map(count).sum::<usize>() > max_depth
}

/// Whether an array or an inline table may have a dotted key. If none has, the parser's own limit is enough.
///
/// Going back from a bracket, a comma or a line's end ends its key, unless a quote comes first: that may hide anything.
fn may_have_dotted_container(text: &str) -> bool {
    let mut before_brackets = text.as_bytes().rsplit(|byte| matches!(byte, b'[' | b'{')).skip(1);
    before_brackets.any(|before| {
        let last = before.iter().rfind(|byte| matches!(byte, b',' | b'\n' | b'.' | b'"' | b'\''));
        matches!(last, Some(b'.' | b'"' | b'\''))
    })
}

fn table(source: &str, table: &DeTable<'_>, span: Range<usize>, builder: &mut Builder) -> Result<(), Fault> {
    builder.open(Tag::Object, DISTINCT, span.clone()).map_err(|issue| (span, issue))?;
    let mut entries: Vec<_> = table.iter().collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    for (key, entry) in entries {
        builder.text_in(source, key.get_ref(), KEY, key.span());
        value(source, entry.get_ref(), entry.span(), builder)?;
    }
    builder.close(0);
    Ok(())
}

fn value(source: &str, value: &DeValue<'_>, span: Range<usize>, builder: &mut Builder) -> Result<(), Fault> {
    let number = |number: Option<Number>| {
        number.map(Scalar::Number).ok_or_else(|| Box::new((span.clone(), syntax("TOML", "this number is too large"))))
    };
    let scalar = match value {
        DeValue::Table(inner) => return table(source, inner, span, builder),
        DeValue::Array(items) => {
            builder.open(Tag::Array, 0, span.clone()).map_err(|issue| (span, issue))?;
            items.iter().try_for_each(|item| self::value(source, item.get_ref(), item.span(), builder))?;
            builder.close(0);
            return Ok(());
        }
        DeValue::String(text) => {
            builder.text_in(source, text, 0, span);
            return Ok(());
        }
        DeValue::Datetime(date) => {
            // TOML lets seconds be left out, and RFC 3339 does not.
            let mut date = *date;
            if let Some(time) = &mut date.time {
                time.second = time.second.or(Some(0));
            }
            Scalar::Text(date.to_string().into())
        }
        DeValue::Boolean(value) => Scalar::Bool(*value),
        DeValue::Integer(int) => {
            let digits = int.as_str();
            let radix = int.radix();
            number(
                i128::from_str_radix(digits, radix)
                    .map(Number::from)
                    .or_else(|_| u128::from_str_radix(digits, radix).map(Number::from))
                    .ok(),
            )?
        }
        DeValue::Float(float) => number(
            float
                .as_str()
                .parse::<f64>()
                .ok()
                .filter(|value| !value.is_infinite() || float.as_str().contains("inf"))
                .map(Number::from),
        )?,
    };
    builder.scalar(scalar, if matches!(value, DeValue::Datetime(_)) { DATE } else { 0 }, span);
    Ok(())
}
