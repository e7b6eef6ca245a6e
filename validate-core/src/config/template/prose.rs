//! What an operator is shown of a doc comment, which was written for rustdoc.

use std::string::String;
use std::vec::Vec;

/// The doc comment without its examples, its blocks of code and the markup of its links. Inline code stays.
pub(in crate::config) fn of(doc: &str) -> String {
    let defined: Vec<_> = doc.lines().filter_map(defined_label).collect();
    let mut lines: Vec<&str> = Vec::new();
    let mut fence = None;
    let mut is_example = false;
    // Whether the last paragraph is an item of a list, whose further paragraphs are indented too.
    let mut is_in_list = false;
    for line in doc.lines() {
        let text = line.trim_start();
        let starts_paragraph = lines.last().is_none_or(|last| last.is_empty());
        if let Some(open) = fence {
            fence = Some(open).filter(|open| !text.starts_with(open));
        } else if let Some(open) = opening_fence(text) {
            fence = Some(open);
        } else if starts_paragraph && !is_in_list && line.starts_with("    ") || defined_label(line).is_some() {
            continue;
        } else if let Some(title) = heading(text) {
            is_example = title.to_lowercase().starts_with("example");
            lines.extend((!is_example).then_some(title));
        } else if !(is_example || text.is_empty() && starts_paragraph) {
            is_in_list = is_list_item(text) || is_in_list && (text.is_empty() || text != line);
            lines.push(line.trim_end());
        }
    }
    without_links(lines.join("\n").trim_end(), &defined)
}

fn opening_fence(line: &str) -> Option<&str> {
    let mark = line.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let (fence, rest) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (fence.len() >= 3 && !rest.contains('`')).then_some(fence)
}

fn heading(line: &str) -> Option<&str> {
    Some(line.strip_prefix('#')?.trim_start_matches('#').strip_prefix(' ')?.trim())
}

fn is_list_item(line: &str) -> bool {
    ["- ", "* ", ". "].iter().any(|mark| line.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(mark))
}

/// The label of a line such as `[label]: target`.
fn defined_label(line: &str) -> Option<&str> {
    let (label, target) = line.trim().strip_prefix('[')?.split_once("]: ")?;
    (!target.trim().contains(' ')).then_some(label)
}

/// The code span that the text begins with: its content, and the text after it.
pub(super) fn code_span(text: &str) -> Option<(&str, &str)> {
    let inside = text.trim_start_matches('`');
    let length = Some(text.len() - inside.len()).filter(|length| *length > 0)?;
    let mut rest = inside;
    // Only a run of as many backticks closes it.
    loop {
        let run = &rest[rest.find('`')?..];
        rest = run.trim_start_matches('`');
        if run.len() - rest.len() == length {
            return Some((&inside[..inside.len() - run.len()], rest));
        }
    }
}

fn without_links(mut rest: &str, defined: &[&str]) -> String {
    let mut text = String::new();
    while let Some(at) = rest.find(['`', '[', '<']) {
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        let whole_span = || code_span(rest).map(|(_, after)| (rest[..rest.len() - after.len()].into(), after));
        let address = || rest.strip_prefix('<')?.split_once('>').filter(|(address, _)| is_address(address));
        let found =
            whole_span().or_else(|| link(rest, defined)).or_else(|| address().map(|(it, after)| (it.into(), after)));
        let (part, after): (String, _) = found.unwrap_or_else(|| (rest[..1].into(), &rest[1..]));
        text.push_str(&part);
        rest = after;
    }
    text + rest
}

fn is_address(target: &str) -> bool {
    target.starts_with("https://") || target.starts_with("http://")
}

/// The words of the link that the text begins with, and the text after it. Other brackets, as in `[1, 2]`, are no link.
fn link<'t>(text: &'t str, defined: &[&str]) -> Option<(String, &'t str)> {
    let inside = text.strip_prefix('[')?;
    let after_code = code_span(inside).map_or(inside, |(_, after)| after);
    let (label, rest) = inside.split_at(inside.len() - after_code.len() + after_code.find(']')?);
    let rest = &rest[1..];
    if let Some((target, after)) = rest.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
        // A path in Rust leads an operator nowhere, but an address does. A function's path may end in `()`.
        let after = if target.ends_with('(') { after.strip_prefix(')')? } else { after };
        return Some((if is_address(target) { std::format!("{label} ({target})") } else { label.into() }, after));
    }
    let is_target = |name: &str| {
        let is_path = name.starts_with(char::is_alphabetic) && name.contains("::") && !name.contains(' ');
        name.starts_with('`') || is_path || defined.contains(&name)
    };
    match rest.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((target, after)) if is_target(target) => Some((label.into(), after)),
        _ => is_target(label).then(|| (label.into(), rest)),
    }
}

/// A note with its capital and its full stop.
pub(in crate::config) fn sentence(note: &str) -> String {
    let mut letters = note.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).chain((!note.ends_with('.')).then_some('.')).collect()
}
