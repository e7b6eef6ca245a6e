//! Which values and keys of a document may be shown.
//!
//! Once a type may hold a secret, a token is shown only if it is known to be none, since a mistyped key or a value in
//! the wrong place may hold one too.

use super::RawReport;
use super::survey::{Finding, Output, findings};
use crate::collect::CollectVec;
use crate::document::tree::{ANCHORED, KEY, Tree};
use crate::graph::walk::Walker;
use crate::graph::{Graph, Id};
use crate::report::{Issue, Path};
use std::collections::HashSet;
use std::vec::Vec;

/// What may be shown of a document.
pub(crate) struct Mask<'a> {
    pub(super) tree: &'a Tree<'a>,
    /// One for each token, or none at all if there are no secrets.
    findings: Vec<Finding>,
    /// The keys of secret maps that a YAML alias repeats outside any secret.
    pub(super) aliased_keys: HashSet<&'a str>,
}

impl<'a> Mask<'a> {
    /// The mask of a document of the graph's root, which has the issues of `raw`.
    pub fn new(walker: &Walker<'a>, raw: &RawReport) -> Self {
        let graph = walker.graph;
        let tree = walker.tree;
        let mut mask = if raw.iter().any(Issue::is_secret) && !graph.holds_secret(graph.root) {
            // A hand-written `Validate` has led to a secret, and there is no telling where others are.
            let finding = |index| if tree.has(index, KEY) { Finding::Harmless } else { Finding::Secret };
            Self::with(tree, (0..tree.len() as u32).map(finding).collect_vec())
        } else {
            Self::of_node(walker, graph.root)
        };
        mask.show_reported(raw);
        mask.find_aliased_keys(graph);
        mask.hide_repeats();
        mask
    }

    /// The mask of a value of any node.
    pub fn of_node(walker: &Walker<'a>, id: Id) -> Self {
        let tree = walker.tree;
        if !walker.graph.may_hold_secret() {
            return Self::with(tree, Vec::new());
        }
        Self::with(tree, findings(walker, id, Output::Diagnostic))
    }

    /// The mask of a form's values, which no guess has a part in. It hides the marked secrets, what may be meant for
    /// one, and in a stored value the structs without the derive.
    #[cfg(feature = "query")]
    pub fn of_form(walker: &Walker<'a>, report: &crate::Report, is_stored: bool) -> Self {
        let (graph, tree) = (walker.graph, walker.tree);
        let has_marks = graph.holds_secret(graph.root);
        // A hand-written `Validate` has led to a secret, so there may be others in what we cannot see into.
        let hides_structs = is_stored || !has_marks && report.iter().any(Issue::is_secret);
        let may_hide = has_marks || hides_structs && graph.may_hold_secret();
        if !may_hide {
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
                *finding = Finding::UnderOpenName.max(*finding);
            }
        }
        Self::with(tree, findings)
    }

    fn with(tree: &'a Tree<'a>, findings: Vec<Finding>) -> Self {
        Self { tree, findings, aliased_keys: HashSet::new() }
    }

    /// Shows what the issues tell of the inside of foreign containers.
    fn show_reported(&mut self, raw: &RawReport) {
        if !self.findings.iter().any(|finding| matches!(finding, Finding::Inside | Finding::InsideDecoded)) {
            return;
        }
        // A `nul` is found without asking the type, so it does not tell that the value is no secret.
        let open = raw.iter().filter(|issue| !issue.is_secret() && !issue.is(&crate::report::message::NUL));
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

    /// What a YAML alias repeats is as hidden as any of its copies.
    pub(super) fn hide_repeats(&mut self) {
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
    pub(super) fn hide(&mut self, token: u32) {
        self.findings.resize(self.tree.len(), Finding::Harmless);
        self.findings[token as usize] = Finding::Secret;
    }

    /// Whether the document may have a secret at all.
    pub(super) fn may_hide(&self) -> bool {
        !self.findings.is_empty()
    }

    pub(super) fn finding(&self, token: u32) -> Finding {
        self.findings.get(token as usize).copied().unwrap_or(Finding::Harmless)
    }

    /// Whether the token is known to be a secret, or a part of one.
    pub fn is_secret(&self, token: u32) -> bool {
        self.finding(token) == Finding::Secret
    }

    /// Whether this is a key or a scalar that must not be shown.
    pub fn hides(&self, token: u32) -> bool {
        !matches!(self.finding(token), Finding::UnderOpenName | Finding::Harmless)
            && !self.tree.view(token).is_container()
    }

    /// The keys and scalars that must not be shown.
    pub fn hidden_tokens(&self) -> Vec<u32> {
        (0..self.findings.len() as u32).filter(|token| self.hides(*token)).collect_vec()
    }

    /// Whether the value is hidden, or any part of it.
    pub fn hides_part_of(&self, token: u32) -> bool {
        self.may_hide() && self.tree.extent(token).any(|index| self.hides(index))
    }

    /// A value as JSON, unless some part of it is hidden.
    #[cfg(feature = "config")]
    pub fn json(&self, token: u32) -> Option<serde_json::Value> {
        let mut json = (!self.hides_part_of(token)).then(|| crate::document::value::from_tree(self.tree, token))?;
        super::passwords::star_all(&mut json);
        Some(json)
    }
}
