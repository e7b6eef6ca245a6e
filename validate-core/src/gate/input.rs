//! Which values and keys of a document may be shown.
//!
//! Once a type may hold a secret, a token is shown only if it is known to be none, since a mistyped key or a value in
//! the wrong place may hold one too.

use super::passwords::{self, has_password};
use super::survey::{Finding, Output, findings, is_suspect};
use super::{Redacted, SECRET_KEY};
use crate::collect::CollectVec;
use crate::document::View;
use crate::document::tree::{ANCHORED, KEY, Tree};
use crate::graph::walk::Walker;

use crate::graph::{Graph, Id};
use crate::report::message as m;
use crate::report::{Hop, Issue, Param, Path, Report};

use core::ops::Range;
use std::collections::HashSet;
use std::string::String;
use std::vec::Vec;

/// What may be shown of a document.
pub(crate) struct Mask<'a> {
    pub(super) tree: &'a Tree<'a>,
    /// One for each token, or none at all if there are no secrets.
    findings: Vec<Finding>,
    /// The keys of secret maps that a YAML alias repeats outside any secret.
    aliased_keys: HashSet<&'a str>,
}

impl<'a> Mask<'a> {
    /// The mask of a document of the graph's root, which has the issues of `report`.
    pub fn new(walker: &'a Walker<'a>, report: &Report) -> Self {
        let graph = walker.graph;
        let tree = walker.tree;
        let mut mask = if report.iter().any(Issue::is_secret) && !graph.holds_secret(graph.root) {
            // A hand-written `Validate` has led to a secret, and there is no telling where others are.
            let finding = |index| if tree.has(index, KEY) { Finding::Harmless } else { Finding::Secret };
            Self::with(tree, (0..tree.len() as u32).map(finding).collect_vec())
        } else {
            Self::of_node(walker, graph.root)
        };
        mask.show_reported(report);
        mask.find_aliased_keys(graph);
        mask.hide_repeats();
        mask
    }

    /// The mask of a value of any node.
    pub fn of_node(walker: &'a Walker<'a>, id: Id) -> Self {
        let tree = walker.tree;
        if !walker.graph.may_hold_secret() {
            return Self::with(tree, Vec::new());
        }
        Self::with(tree, findings(walker, id, Output::Diagnostic))
    }

    /// The mask of a form's values, which no guess has a part in. It hides the marked secrets, what may be meant for
    /// one, and in a stored value the structs without the derive.
    #[cfg(feature = "query")]
    pub fn of_form(walker: &'a Walker<'a>, report: &Report, is_stored: bool) -> Self {
        let (graph, tree) = (walker.graph, walker.tree);
        let has_marks = graph.holds_secret(graph.root);
        // A hand-written `Validate` has led to a secret, so there may be others in what we cannot see into.
        let hides_structs = is_stored || !has_marks && report.iter().any(Issue::is_secret);
        if !has_marks && !(hides_structs && graph.may_hold_secret()) {
            return Self::with(tree, Vec::new());
        }
        let mut findings =
            findings(walker, graph.root, if hides_structs { Output::StoredForm } else { Output::SentForm });
        // No node has got the inputs of a variant that is not chosen, but their names tell that they are no secrets.
        let open_names = graph.open_field_names();
        let mut open_until = if has_marks { 0 } else { u32::MAX };
        for (token, finding) in (0..).zip(&mut findings) {
            if token >= open_until && tree.has(token, KEY) && open_names.contains(&tree.text(token)) {
                open_until = tree.extent(token + 1).end;
            }
            if token < open_until {
                *finding = Finding::Harmless.max(*finding);
            }
        }
        Self::with(tree, findings)
    }

    fn with(tree: &'a Tree<'a>, findings: Vec<Finding>) -> Self {
        Self { tree, findings, aliased_keys: HashSet::new() }
    }

    /// Shows what the issues tell of the inside of foreign containers.
    fn show_reported(&mut self, report: &Report) {
        if !self.findings.iter().any(|finding| matches!(finding, Finding::Inside | Finding::InsideDecoded)) {
            return;
        }
        let open = report.iter().filter(|issue| !issue.is_secret());
        let pointers = open.map(|issue| issue.path.pointer()).collect_vec();
        let mut exact = HashSet::new();
        let mut above = HashSet::new();
        for pointer in &pointers {
            exact.insert(pointer.as_str());
            for (at, _) in pointer.match_indices('/') {
                above.insert(&pointer[..at]);
            }
        }
        let tree = self.tree;
        let mut waiting = std::vec![(0_u32, Path::root())];
        while let Some((index, path)) = waiting.pop() {
            let pointer = path.pointer();
            let is_above = above.contains(&*pointer);
            let is_exact = exact.contains(&*pointer);
            if is_exact && self.findings[index as usize] == Finding::InsideDecoded {
                self.findings[index as usize] = Finding::Harmless;
            }
            if let Some(key) = index.checked_sub(1).filter(|key| tree.has(*key, KEY) && (is_above || is_exact))
                && matches!(self.findings[key as usize], Finding::Inside | Finding::InsideDecoded)
            {
                self.findings[key as usize] = Finding::Harmless;
            }
            if !is_above {
                continue;
            }
            for (position, member) in tree.members(index).enumerate() {
                waiting.push(match tree.has(member, KEY) {
                    true => (member + 1, path.clone().join(tree.text(member))),
                    false => (member, path.clone().join(position)),
                });
            }
        }
    }

    fn find_aliased_keys(&mut self, graph: &Graph) {
        let tree = self.tree;
        let anchored = self.anchored();
        let mut secret = HashSet::new();
        for &key in &anchored {
            if tree.has(key, KEY) && self.findings[key as usize] >= Finding::Guessed {
                secret.insert(tree.span(key));
            }
        }
        for &key in &anchored {
            let is_copy = tree.has(key, KEY)
                && self.findings[key as usize] < Finding::Guessed
                && secret.contains(&tree.span(key));
            if is_copy && !graph.has_field_named(tree.text(key)) {
                self.aliased_keys.insert(tree.text(key));
            }
        }
    }

    /// The tokens that a YAML alias may repeat, if anything is hidden.
    fn anchored(&self) -> Vec<u32> {
        (0..self.findings.len() as u32).filter(|index| self.tree.has(*index, ANCHORED)).collect_vec()
    }

    /// Whether this is the key of a secret map, which a YAML alias repeats elsewhere.
    #[cfg(feature = "config")]
    pub fn is_aliased_secret_key(&self, key: &str) -> bool {
        self.aliased_keys.contains(key)
    }

    /// What a YAML alias repeats is as hidden as any of its copies.
    fn hide_repeats(&mut self) {
        let tree = self.tree;
        let anchored = self.anchored();
        let mut hidden = HashSet::new();
        for &index in &anchored {
            if self.hides(index) {
                hidden.insert(tree.span(index));
            }
        }
        for &index in &anchored {
            if hidden.contains(&tree.span(index)) {
                self.hide(index);
            }
        }
    }

    /// Hides a token that has turned out to be a secret.
    pub fn hide(&mut self, token: u32) {
        if let Some(finding) = self.findings.get_mut(token as usize) {
            *finding = Finding::Secret;
        }
    }

    /// Whether the token is known to be a secret, or a part of one.
    #[cfg(feature = "json")]
    pub fn is_secret(&self, token: u32) -> bool {
        self.findings.get(token as usize) == Some(&Finding::Secret)
    }

    /// Whether this is a key or a scalar that must not be shown.
    pub fn hides(&self, token: u32) -> bool {
        self.findings.get(token as usize).is_some_and(|finding| *finding != Finding::Harmless)
            && !self.tree.view(token).is_container()
    }

    /// Whether the value is hidden, or any part of it.
    pub fn hides_part_of(&self, token: u32) -> bool {
        !self.findings.is_empty() && self.tree.extent(token).any(|index| self.hides(index))
    }

    /// A value as JSON, unless some part of it is hidden.
    #[cfg(feature = "config")]
    pub fn json(&self, token: u32) -> Option<serde_json::Value> {
        let mut json = (!self.hides_part_of(token)).then(|| crate::document::value::from_tree(self.tree, token))?;
        passwords::star_all(&mut json);
        Some(json)
    }

    /// Gives an issue what `include_values` asks for: the value at `token`, and the parameters that were withheld.
    pub fn include_value(&self, issue: &mut Issue, token: u32) {
        if issue.is_secret() {
            return;
        }
        let is_shown = !self.hides_part_of(token);
        let value = match self.tree.view(token) {
            View::Null => Some(Param::Null),
            View::Bool(value) => Some(value.into()),
            View::Number(number) => Some(number.into()),
            View::Text(text) => Some(passwords::starred(text).into()),
            _ => None,
        };
        // A parser's reason for a container may quote any part of it.
        let is_reason = issue.withheld().is_some_and(|withheld| core::ptr::eq(withheld.0.0, &m::INVALID_VALUE_REASON));
        let is_refused = self.findings.get(token as usize) == Some(&Finding::Refused);
        if if is_reason { value.is_some() && (is_shown || is_refused) } else { is_shown } {
            restore_withheld(issue);
        }
        if let Some(value) = value.filter(|_| is_shown) {
            issue.set_param("value", value);
        }
    }

    /// Gives an issue the words of the parser that refused the scalar at `token`, if that may itself be shown.
    pub fn include_reason(&self, issue: &mut Issue, token: u32) {
        let is_reason = issue.withheld().is_some_and(|withheld| core::ptr::eq(withheld.0.0, &m::INVALID_VALUE_REASON));
        let is_shown = !self.tree.view(token).is_container() && !self.hides(token);
        if is_reason && is_shown && !issue.is_secret() && !has_password(self.tree.text(token)) {
            restore_withheld(issue);
        }
    }

    /// Puts stars in a path for each key that may be, or hold, a secret that was mistyped, or that an alias repeats.
    pub fn star_keys(&self, report: &mut Report) {
        let tree = self.tree;
        let mut strays = HashSet::new();
        for key in 0..self.findings.len() as u32 {
            if tree.has(key, KEY) && self.hides(key) && is_suspect(tree, key) {
                strays.insert(tree.text(key));
            }
        }
        if strays.is_empty() && self.aliased_keys.is_empty() {
            return;
        }
        for issue in &mut report.issues {
            let mut path = Path::root();
            for hop in issue.path.hops() {
                let is_hidden =
                    matches!(hop, Hop::Key(key) if strays.contains(&**key) || self.aliased_keys.contains(&**key));
                path.push(if is_hidden { Hop::Key(SECRET_KEY.into()) } else { hop.clone() });
            }
            if path != issue.path {
                // A variable's name spells the path.
                let params = issue.take_params().into_named().into_iter().filter(|(name, _)| name != "variable");
                for (name, value) in params {
                    issue.set_param(name, value);
                }
            }
            issue.star_path(path);
        }
    }

    /// The document's text, with each byte of what is hidden starred.
    pub fn text(&self) -> Redacted {
        let tree = self.tree;
        // A value that aliases repeat is starred once.
        let mut spans: HashSet<_> = tree.unread.iter().filter(|_| !self.findings.is_empty()).cloned().collect();
        for index in 0..tree.len() as u32 {
            // Where escapes or line breaks keep a password from being found as it is written, all of its value goes.
            let is_obscured = || tree.raw(index).contains(['\\', '\n']) && has_password(tree.text(index));
            if self.hides(index) || is_obscured() {
                spans.insert(tree.span(index));
            }
        }
        spans.extend(self.hidden_anchors());
        #[cfg(feature = "toml")]
        spans.extend(self.repeated_keys());
        Redacted::without(&tree.source, spans.into_iter().collect())
    }

    /// The anchors of hidden YAML values. An anchor is what becomes of a password that begins with `&`.
    fn hidden_anchors(&self) -> Vec<Range<usize>> {
        let tree = self.tree;
        if tree.anchors.is_empty() {
            return Vec::new();
        }
        let mut hidden = HashSet::new();
        for (token, finding) in (0..).zip(&self.findings) {
            if self.hides(token) || *finding == Finding::Secret {
                hidden.insert(tree.span(token).start);
            }
        }
        tree.anchors.iter().filter(|(value, _)| hidden.contains(value)).map(|(_, anchor)| anchor.clone()).collect_vec()
    }

    /// TOML writes a key again in each header and dotted key below it, where no token stands for it.
    #[cfg(feature = "toml")]
    fn repeated_keys(&self) -> Vec<Range<usize>> {
        let tree = self.tree;
        let keys = (0..self.findings.len() as u32).filter(|key| tree.has(*key, KEY) && self.hides(*key));
        let is_gap = |c: char| !c.is_alphanumeric() && c != '_' && c != '-';
        let words: HashSet<_> = keys.flat_map(|key| tree.raw(key).split(is_gap)).collect();
        if tree.dialect != crate::document::tree::Dialect::Toml || words.is_empty() {
            return Vec::new();
        }
        let shown = (0..tree.len() as u32).filter(|index| !self.hides(*index) && !tree.view(*index).is_container());
        let shown: HashSet<_> = shown.map(|index| tree.span(index).start).collect();
        let span = |word: &str| {
            let start = word.as_ptr().addr() - tree.source.as_ptr().addr();
            start..start + word.len()
        };
        let repeated = tree.source.split(is_gap).filter(|word| words.contains(word)).map(span);
        repeated.filter(|span| !shown.contains(&span.start)).collect()
    }

    /// A `.env` file. Other programs' variables are in it too, so all is starred but the given names and values, each
    /// with a token of its value. JSON has several.
    #[cfg(feature = "config")]
    pub fn dotenv(&self, text: &str, entries: Vec<(u32, [Range<usize>; 2])>) -> Redacted {
        let mut starred = Redacted::without(text, std::vec![0..text.len(); 1]).0.into_bytes();
        let is_hidden = |token: u32| self.hides(token) || has_password(self.tree.text(token));
        let hidden: HashSet<_> =
            entries.iter().filter(|(token, _)| is_hidden(*token)).map(|(_, [name, _])| name.start).collect();
        let mut seen = HashSet::new();
        for (_, [name, value]) in entries.into_iter().filter(|(_, [name, _])| seen.insert(name.start)) {
            let start = text[..name.start].rfind('\n').map_or(0, |at| at + 1);
            let end = if hidden.contains(&name.start) { value.start } else { value.end };
            starred[start..end].copy_from_slice(&text.as_bytes()[start..end]);
        }
        Redacted(String::from_utf8(starred).unwrap_or_default())
    }
}

fn restore_withheld(issue: &mut Issue) {
    let Some((row, params)) = issue.take_withheld().map(|withheld| withheld.0) else { return };
    if core::ptr::eq(row, &m::INVALID_VALUE_REASON) {
        // The reason takes the place of our own words for the fault.
        let marks = issue.take_params().into_named().into_iter().filter(|(name, _)| name == "key" || name == "default");
        for (name, value) in marks {
            issue.set_param(name, value);
        }
        issue.row = row;
    } else {
        issue.set_row_keeping_code(row);
    }
    for (name, value) in params.into_named() {
        let starred = value.as_str().map(|text| Param::from(passwords::starred(text)));
        issue.set_param(name, starred.unwrap_or(value));
    }
}

impl Redacted {
    /// The text of a catalog, which is no input and so has no secrets.
    #[cfg(feature = "fluent")]
    pub fn of_definition(text: &str) -> Self {
        Self(text.into())
    }

    /// The text with stars in those places, and in those of passwords. Line ends stay.
    fn without(text: &str, mut spans: Vec<Range<usize>>) -> Self {
        let mut bytes = text.as_bytes().to_vec();
        spans.extend(passwords::find(text));
        for span in spans {
            let secret = bytes.get_mut(span).unwrap_or_default();
            for byte in secret.iter_mut().filter(|byte| !matches!(byte, b'\n' | b'\r')) {
                *byte = b'*';
            }
        }
        Self(String::from_utf8(bytes).unwrap_or_default())
    }
}

/// The path with stars for the passwords in its keys.
pub(crate) fn shown_path(path: &Path) -> Path {
    let mut shown = Path::root();
    for hop in path.hops() {
        shown.push(if let Hop::Key(key) = hop { Hop::Key(passwords::starred(key).into()) } else { hop.clone() });
    }
    shown
}

/// The last step of every report on an input. Secrets cannot be found in text that does not parse, so that text and
/// another parser's words about it are kept only if the type has none.
pub(crate) fn close_report(report: &mut Report, graph: &Graph) {
    let has_url = |hop: &Hop| matches!(hop, Hop::Key(key) if key.contains([':', '=']) && has_password(key));
    for issue in report.issues.iter_mut().filter(|issue| issue.path.hops().iter().any(has_url)) {
        issue.star_path(shown_path(&issue.path));
    }
    let unparsed = report.take_unparsed();
    let is_quoting =
        |issue: &Issue| issue.is(&m::SYNTAX) || issue.is(&m::IO) && issue.origin() == crate::report::Origin::OtherCrate;
    if unparsed.is_none() && !report.iter().any(is_quoting) {
        return;
    }
    if graph.may_hold_secret() || report.iter().any(Issue::is_secret) {
        report.issues.iter_mut().filter(|issue| is_quoting(issue)).for_each(Issue::drop_cause);
    } else if let Some(text) = unparsed {
        report.keep_source(|| Redacted::without(&text.0, Vec::new()));
    }
}
