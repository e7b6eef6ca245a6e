//! Nodes that stand for Rust types. Their `Deserialize` decides; the clauses only explain.
//!
//! Each largest value that decodes is decoded once, and has its rules run. To keep that linear, a
//! refusal is handed down to the nodes that contain it, which then need not ask again. Where serde
//! buffers and so loses the position, the form is checked first instead.

use super::{Pass, Question, Walker};
use crate::document::de_error::{DeError, DeErrorKind, TypeHint};
use crate::document::tree::{ABSENT, KEY};
use crate::document::{Cursor, Kinds, Scalar, View};
use crate::graph::{Clause, Id, Typed};
use crate::report::Issue;
use crate::report::message as m;
use crate::rules::bounds::{Op, Size};
use crate::sort;
use crate::validate::info::{Field, RuleInfo};
use crate::validate::sink;

impl<'p> Pass<'p> {
    /// How the parts of a value are walked, when the value as a whole has not decoded.
    fn inside(self, typed: &'p Typed, known: Option<&'p DeError>) -> Self {
        let is_rewritten = typed.derived.is_some_and(|(info, _)| info.sanitizes)
            || typed.field.is_some_and(|field| field.has(Field::REWRITTEN));
        let itemwise = match typed.field {
            Some(field) => (field.has(Field::ITEMWISE) && self.rules).then_some(typed),
            None => self.itemwise,
        };
        Self { known, rules: self.rules && !is_rewritten, itemwise, ..self }
    }
}

impl Walker<'_> {
    pub(super) fn typed(&self, id: Id, typed: &Typed, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let marked = self.graph[id].marks().map(|field| pass.at.step(sink::Step::Marks(field)));
        let pass = pass.at(marked.as_ref().unwrap_or(pass.at));
        let node = &self.graph[id];
        // A trial asks only which variant the value is meant for.
        let holds_denied = !pass.trial && self.holds_denied(cursor);
        if holds_denied && (self.is_denied(cursor) || self.graph.is_leaf(id) || !Self::accepts(node.kinds, cursor)) {
            return self.report_denied_at(id, cursor, pass);
        }
        if let Some(wanted) = self.scalar_wanted(id, cursor) {
            return self.mismatch(wanted, cursor, pass);
        }
        let known = pass.known.filter(|refusal| !self.graph.loses_places() && cursor.contains(refusal));
        let is_refused = known.is_none() && self.is_around_stop(id, cursor, &pass);
        let asked = match known.is_none()
            && !is_refused
            && !holds_denied
            && (self.is_surely_asked(&pass) || self.graph.is_leaf(id) || self.is_worth_asking(id, cursor, pass))
        {
            true => match self.ask(id, typed, cursor, pass) {
                Ok(()) => return,
                Err(refusal) => refusal,
            },
            false => None,
        };

        let refusal = known.or(asked.as_ref());
        let before = self.refusals.get();
        if !typed.bounds.is_empty() && pass.rules && self.breaks_own_bound(id, typed, cursor, pass) {
            return;
        }
        if !self.graph.is_leaf(id) && !pass.is_over() {
            let inside = pass.inside(typed, refusal);
            match node.clauses[..] {
                _ if pass.rules && typed.gives_context() => {
                    self.in_field_context(typed, inside, &|pass| self.structure(node, cursor, pass));
                }
                [Clause::Same(inner)] if node.limits.is_empty() => self.same(inner, cursor, inside),
                _ => self.structure(node, cursor, inside),
            }
            if pass.rules && !inside.rules && self.refusals.get() > before {
                self.note_waiting_rules(id, cursor, pass);
            }
        }
        if self.refusals.get() == before {
            let late = (is_refused && !pass.is_over()).then(|| typed.run(self, cursor, None, None).err()).flatten();
            if let Some(refusal) = refusal.or(late.as_ref()) {
                self.report_refusal(id, refusal, cursor, pass);
            }
        }
    }

    /// The parts of this value have been walked without their rules, which must see what its sanitizer makes of them.
    #[cold]
    fn note_waiting_rules(&self, id: Id, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let graph = self.graph;
        let has_rules = |(inner, is_reached): (Id, bool)| {
            is_reached
                && (graph[inner].field().is_some_and(|field| field.rule_count > 0)
                    || graph[inner].derived().is_some_and(|info| info.has_whole_rules))
        };
        if cursor.view().is_container() && Self::accepts(graph.kinds(id), cursor) {
            pass.at.sink.note_waiting_rules(&|| (0..).zip(graph.reached(id)).any(has_rules));
        }
    }

    /// The types that a plain scalar is read from, if this JSON value is of none of them. serde need not be asked then.
    fn scalar_wanted(&self, id: Id, cursor: &Cursor<'_>) -> Option<Kinds> {
        let leaf = match self.graph[id].clauses[..] {
            [Clause::Same(inner)] if self.graph[id].field().is_some() => inner,
            _ => id,
        };
        let is_known = self.graph[leaf].typed.as_ref().is_some_and(|typed| typed.is_known);
        let probed = (is_known && cursor.is_unedited_json()).then(|| self.graph.probed(leaf))??;
        if probed.optional {
            return None;
        }
        let wanted = match probed.want? {
            TypeHint::Integer(_) => Kinds::INTEGER,
            TypeHint::Kinds(kinds @ (Kinds::STRING | Kinds::NUMBER | Kinds::BOOLEAN)) => kinds,
            _ => return None,
        };
        // Of a number, its type may have more to say, and a key may be read as any scalar.
        let found = cursor.view().kind();
        let may_fit = wanted.has(found) || wanted.has(Kinds::NUMBER) && found.has(Kinds::NUMBER);
        (!may_fit && !self.tree.has(cursor.index, KEY)).then_some(wanted)
    }

    /// Whether serde stopped inside this container, whose parts will say why.
    fn is_around_stop(&self, id: Id, cursor: &Cursor<'_>, pass: &Pass<'_>) -> bool {
        let span = self.tree.span(cursor.index);
        self.stopped_at.is_some_and(|at| span.start < at && at < span.end)
            && self.is_surely_asked(pass)
            && cursor.subset.is_none()
            && cursor.view().is_container()
            && !self.graph.is_leaf(self.graph.core(id))
    }

    pub(super) fn past_wrappers(&self, mut id: Id, cursor: &Cursor<'_>, pass: Pass<'_>) {
        while let Some(clause) = self.graph[id].clauses.last()
            && self.graph[id].only_wraps(pass)
        {
            match (clause, clause.alias()) {
                (Clause::Optional(_), _) if matches!(cursor.view(), View::Null) => return,
                (_, Some(inner)) => id = inner,
                _ => break,
            }
        }
        self.same(id, cursor, pass);
    }

    /// Whether a refusal would tell its place, so that to ask first loses nothing.
    fn is_surely_asked(&self, pass: &Pass<'_>) -> bool {
        !pass.trial && !self.graph.loses_places()
    }

    fn is_worth_asking(&self, id: Id, cursor: &Cursor<'_>, pass: Pass<'_>) -> bool {
        // The clauses know nothing of the arrays that serde takes in place of a struct or a variant.
        let node = &self.graph[id];
        let has_array = || {
            matches!(node.clauses[..], [Clause::Tagged(_)])
                && cursor.entries().take(1).any(|(_, content)| matches!(content.view(), View::Array))
        };
        let is_odd = !self.reading.strict
            && (!Self::accepts(node.kinds, cursor) || has_array() && self.is_struct_as_array(node, cursor));
        is_odd || node.may_refuse_its_form() || !pass.trial && self.decide(id, cursor, pass) == Some(true)
    }

    /// An integer that its type cannot hold is told the field's bound, which is the one to meet.
    fn breaks_own_bound(&self, id: Id, typed: &Typed, cursor: &Cursor<'_>, pass: Pass<'_>) -> bool {
        let core = self.graph.core(id);
        let converted = cursor.converted(Kinds::INTEGER);
        let is_known = self.graph[core].typed.as_ref().is_some_and(|typed| typed.is_known);
        let want = is_known.then(|| self.graph.probed(core)?.want).flatten();
        let view = converted.as_ref().map_or(cursor.view(), Scalar::view);
        let (Some(TypeHint::Integer(width)), View::Number(number)) = (want, view) else { return false };
        let (least, greatest) = width.range();
        let is_beyond = |op: &Op| if matches!(op, Op::Min | Op::Gt) { number < least } else { number > greatest };
        let broken = typed
            .bounds
            .iter()
            .filter(|(op, _)| is_beyond(op))
            .find_map(|(op, bound)| Size::Value(number).check(*op, *bound).err());
        broken.map(|issue| self.refuse(pass, issue)).is_some()
    }

    /// Decodes and checks. `Err(None)` if the type cannot be decoded here.
    fn ask(&self, id: Id, typed: &Typed, cursor: &Cursor<'_>, pass: Pass<'_>) -> Result<(), Option<DeError>> {
        let is_free = pass.trial && self.graph.is_leaf(id);
        if self.graph.backtracks && !is_free && !self.can_afford(id, cursor) {
            self.refuse_as(pass, None, &m::TOO_COMPLEX);
            return Ok(());
        }
        // Without the rest of its struct, such a limit may not run, and then nothing would bound the async rules.
        if pass.at.sink.replay.is_some()
            && pass.rules
            && cursor.view().is_container()
            && typed.rules.iter().any(RuleInfo::has_limit_from_fields)
        {
            pass.at.hold_back_items();
        }
        typed.run(self, cursor, pass.rules.then_some(pass.at), pass.parent).map_err(|refusal| {
            let is_unavailable = matches!(refusal.why(), DeErrorKind::Unavailable);
            let has_rules = typed.field.is_some_and(|field| field.rule_count > 0)
                || typed.derived.is_some_and(|(info, _)| info.has_whole_rules);
            if is_unavailable && pass.rules && (has_rules || self.graph.is_leaf(id)) {
                self.note_skipped();
            }
            (!is_unavailable).then_some(refusal)
        })
    }

    /// Runs a left-out field's rules on the value that serde gives it.
    pub(super) fn absent(&self, id: Id, pass: Pass<'_>) {
        if pass.rules
            && let Some(typed) = &self.graph[id].typed
        {
            let marked = self.graph[id].marks().map(|field| pass.at.step(sink::Step::Marks(field)));
            let cursor = self.reading.cursor(ABSENT);
            // A default that cannot be had has no rules run on it, and is no fault of the input.
            drop(self.ask(id, typed, &cursor, pass.at(marked.as_ref().unwrap_or(pass.at))));
        }
    }

    /// Checks one member of a collection through the field's own rules, if they apply and it decodes.
    pub(super) fn itemwise(
        &self,
        whole: &Cursor<'_>,
        member: &Cursor<'_>,
        position: usize,
        nodes: &[(Id, &Cursor<'_>)],
        pass: Pass<'_>,
    ) -> bool {
        let Some(typed) = pass.itemwise else { return false };
        nodes.iter().all(|(id, cursor)| self.decodes_alone(*id, cursor, pass)) && {
            let only = whole.only(std::vec![member.index], false);
            let own = pass.at.step(typed.step_out_of_context(pass.at));
            let at = own.step(sink::Step::Only(position));
            typed.run(self, &only, Some(&at), pass.parent).is_ok()
        }
    }

    #[cold]
    fn report_refusal(&self, id: Id, refusal: &DeError, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let (DeErrorKind::Settled(issue, node, reason), true) = (refusal.why(), pass.at.sink.keeps()) else {
            return self.refuse_as(pass, None, &m::INVALID_VALUE);
        };
        let is_vague = issue.is(&m::INVALID_VALUE) && *node == cursor.index;
        let mut issue = is_vague.then(|| self.graph.expected(id)).flatten().unwrap_or_else(|| issue.clone());
        let is_wanted = self.options.include_values || self.tree.dialect.is_config() && issue.is(&m::INVALID_VALUE);
        // A config's report has the parser's own reason in place of this, wherever the value may be shown.
        if is_vague && issue.is(&m::INVALID_VALUE) && matches!(cursor.view(), View::Text(_)) {
            issue = self.graph.described_by_visitor(id).unwrap_or(issue);
        }
        if is_wanted && let Some(reason) = reason.as_ref() {
            issue = issue.withholding_reason(reason);
        }
        if issue.path.is_root() && *node == cursor.index {
            return self.refuse(pass, issue);
        }
        issue = issue.under(cursor.path_to(*node));
        if !pass.at.is_secret() {
            issue.note_token(*node);
            return self.refuse(pass, issue);
        }
        // The keys on the way may be part of the secret, unless this node is one only for what it holds.
        let around = pass.at.ancestors().nth(1).filter(|around| !around.is_secret());
        let shown = around.and_then(|_| self.graph.shown_inside(id, issue));
        self.refuse(pass, shown.unwrap_or_else(|| Issue::of(&m::INVALID_VALUE)));
    }

    /// Whether serde may be given the whole document. Where it buffers it is never strict, and
    /// where it backtracks it may not finish.
    pub fn may_decode(&self) -> bool {
        let root = self.cursor(0);
        let graph = self.graph;
        let is_flattened_option =
            |id| graph[id].field().is_some_and(|it| it.has(Field::FLATTENED)) && graph.is_optional(id);
        let may_drop_input =
            || self.options.form == Some(super::Form::Submission) && (0..graph.nodes.len()).any(is_flattened_option);
        let is_checked_first = graph.backtracks || graph.buffers && (self.reading.strict || may_drop_input());
        (!is_checked_first || self.fits(self.graph.root, &root)) && self.can_afford(self.graph.root, &root)
    }

    /// Whether serde can be left to decode this, and charges the work if so.
    pub(super) fn can_afford(&self, id: Id, cursor: &Cursor<'_>) -> bool {
        let left =
            if self.graph.backtracks { self.allowance.get().checked_sub(self.cost(id, cursor)) } else { return true };
        left.inspect(|left| self.allowance.set(*left)).is_some()
    }

    /// About how many values serde will visit. For an untagged enum it copies the value, and then
    /// tries each variant as far as its first fault.
    fn cost(&self, id: Id, cursor: &Cursor<'_>) -> usize {
        if !cursor.view().is_container() {
            return 1;
        }
        if let Some(cost) = self.recall(id, cursor, Question::Cost) {
            return cost;
        }
        let is_choice = matches!(self.graph[id].clauses[..], [Clause::Choice(_)]);
        let mut tried = self.below(id, cursor, is_choice);
        sort::by(&mut tried, |a, b| a.1.index.cmp(&b.1.index));
        let mut cost = if is_choice { self.tree.extent(cursor.index).len() } else { 1 };
        if !self.has_stack() {
            return usize::MAX;
        }
        for (id, cursor) in &tried {
            cost = cost.saturating_add(self.cost(*id, cursor));
            if self.fits(*id, cursor) == is_choice {
                break;
            }
        }
        self.remember(id, cursor, Question::Cost, cost);
        cost
    }
}
