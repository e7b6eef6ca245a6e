//! Where in a value the rules are: a linked list on the stack, which becomes a `Path` only when an issue is reported.

use super::placement::Placement;
use super::{MAX_WEIGHT, Mode, Sink};
use crate::collect::CollectVec;
use crate::gate;
use crate::report::message as m;
use crate::report::{Hop, Issue, Path, Segment, condition};
use crate::validate::field_context::FieldContext;
use crate::validate::info::{Field, FieldFinder, FieldName, Tagging, TypeInfoFn, When, Wording};
#[cfg(feature = "decode")]
use crate::validate::stack::Depth;
use crate::validate::stored::Stored;
use alloc::vec::Vec;

/// A place in a value. Places form a list on the stack, which becomes a `Path` only on failure.
#[derive(Clone, Copy)]
pub(crate) struct At<'a> {
    pub sink: &'a Sink<'a>,
    pub(super) parent: Option<&'a At<'a>>,
    pub step: Step<'a>,
    /// How many more validated types may be entered. As wide as a pointer, it would be copied along
    /// with one in a single load, which stalls the processor on the two stores that came before.
    pub room: u32,
}

#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    Here,
    /// The field at that index in `TypeInfo::fields`.
    Field(TypeInfoFn, usize),
    /// The field of the value that a rule names, with the function that finds it if the value is of a derived type.
    Inner(&'static FieldName, FieldFinder),
    /// A field's label, wording and secrecy, where its name has been given by another step.
    #[cfg(feature = "decode")]
    Marks(&'static Field),
    /// The type itself, for the rules on it.
    Whole(TypeInfoFn),
    /// Functions that tell whether the value, or one that it is compared with, is secret by its type.
    SecretIf(&'a [fn() -> bool]),
    Key(&'a str),
    /// A field that was sent under its main name, which needs no copy.
    #[cfg(feature = "decode")]
    Name(&'static crate::report::WireName),
    /// A key that nothing declares, and that inside a secret may be part of it.
    #[cfg(feature = "decode")]
    Stray(&'a str),
    Index(usize),
    /// A map's entry or a set's item, whose name costs something to work out.
    Entry(&'a dyn Fn(Locked) -> Hop),
    /// The key of the entry, rather than its value.
    OfKey,
    /// A collection of which only the item with this index was decoded.
    #[cfg(feature = "decode")]
    Only(usize),
    /// A collection of which only the items with these indexes were decoded, and how many others it has.
    #[cfg(feature = "decode")]
    Decoded(&'a [usize], u32),
    /// The token of a value whose key is sent more than once. The key is given by another step.
    #[cfg(feature = "decode")]
    Repeat(u32),
    /// An attribute's `message` and `code`.
    Reword(&'a dyn Fn(Issue) -> Issue),
    /// The wording of a newtype that is missing, or whose rules a field takes. The field's own comes first.
    NewtypeWording(&'static Wording),
    /// A plain condition, which the rules from here on stand under.
    When(&'static When),
    /// The context that a field gives the values inside it. Without one, it is the caller's again.
    Context(Option<&'a FieldContext<'a>>),
    /// The stored value that the one here is to replace. Without one, the value here is a whole new one.
    Stored(Option<&'a Stored<'a>>),
    /// A patch that is decoded, and so has no stored value yet.
    #[cfg(feature = "decode")]
    InPatch,
    /// The address of a lock that is held.
    #[cfg(feature = "std")]
    Lock(usize),
}

/// The part of an entry in which a lock is held. To serialize that part, for its name, would wait for the lock for ever.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Locked {
    Nothing,
    Key,
    Value,
}

impl<'a> From<Segment<'a>> for Step<'a> {
    #[inline]
    fn from(segment: Segment<'a>) -> Self {
        match segment {
            Segment::Key(key) => Self::Key(key),
            Segment::Index(index) => Self::Index(index),
        }
    }
}

impl<'a> At<'a> {
    #[inline]
    pub fn step(&'a self, step: Step<'a>) -> Self {
        Self { sink: self.sink, parent: Some(self), step, room: self.room }
    }

    /// The room inside a validated type. Too many of those, as in a reference cycle, end the work.
    #[inline]
    pub fn enter(&self) -> Option<u32> {
        if self.room == 0 || self.sink.stack.is_spent() {
            self.stop_at_depth();
            return None;
        }
        Some(self.room - 1)
    }

    #[cold]
    #[inline(never)]
    fn stop_at_depth(&self) {
        let issue = self.sink.limits.too_deep(self.room as usize);
        self.warning().unwrap_or(*self).report(issue);
        self.sink.stopped.set(true);
    }

    /// The same place for the rules that only warn, if those are wanted.
    #[inline]
    pub fn warning(&self) -> Option<Self> {
        Some(Self { sink: self.sink.warnings?, ..*self })
    }

    #[cfg(feature = "std")]
    pub fn too_deep(&self) -> Issue {
        Issue::with(&m::TOO_DEEP, self.sink.limits.depth)
    }

    pub fn ancestors(&self) -> impl Iterator<Item = &At<'a>> {
        core::iter::successors(Some(self), |at| at.parent)
    }

    /// What is locked of `entry`, which is a place above this one.
    pub(super) fn locked_in(&self, entry: &At<'_>) -> Locked {
        let mut locked = Locked::Nothing;
        let mut at = self;
        while let Some(parent) = at.parent
            && !core::ptr::addr_eq(at, entry)
        {
            locked = match at.step {
                #[cfg(feature = "std")]
                Step::Lock(_) => Locked::Value,
                _ if locked == Locked::Nothing => Locked::Nothing,
                Step::OfKey => Locked::Key,
                _ => Locked::Value,
            };
            at = parent;
        }
        locked
    }

    /// The position that an item was sent at, given its index among those of its list that were decoded.
    pub(super) fn sent_position(&self, index: usize) -> usize {
        #[cfg(feature = "decode")]
        for at in self.ancestors() {
            if let Step::Decoded(positions, _) = at.step {
                return positions.get(index).copied().unwrap_or(index);
            }
        }
        index
    }

    /// The last step that is more than a wording.
    pub fn unworded(&self) -> Step<'a> {
        self.ancestors()
            .map(|at| at.step)
            .find(|step| !matches!(step, Step::Reword(_) | Step::NewtypeWording(_)))
            .unwrap_or(Step::Here)
    }

    /// How many items the collection here lacks, as they did not decode. `None` if that is not known.
    pub fn refused_items(&self) -> Option<usize> {
        match self.unworded() {
            #[cfg(feature = "decode")]
            Step::Only(_) => None,
            #[cfg(feature = "decode")]
            Step::Decoded(_, refused) => Some(refused as usize),
            _ => Some(0),
        }
    }

    /// The path, with the keys of secret maps too if `reveal` is set.
    pub fn path(&self, reveal: bool) -> Path {
        let mut place = Placement::default();
        place.follow(self, reveal);
        place.path
    }

    /// How much further a walk that starts here may go.
    #[cfg(feature = "decode")]
    pub fn depth(&self) -> Depth {
        Depth::new(self.room as usize, self.sink.stack)
    }

    #[cold]
    #[inline(never)]
    pub fn report(&self, mut issue: Issue) {
        let sink = self.sink;
        // A bound holds back async rules even if the report has no room left for its issue.
        if let Some(replay) = sink.replay
            && sink.keeps()
            && !(replay.screen)(self, &issue)
        {
            return sink.add_faults(1);
        }
        if sink.is_stopped() {
            return;
        }
        sink.add_faults(1);
        sink.failing.set(true);
        let ends_work = issue.is(&m::TOO_DEEP) || issue.is(&m::TOO_COMPLEX);
        let has_verdict = !ends_work && !issue.is_unchecked();
        sink.stopped.set(ends_work || sink.stops_at_first());
        if !sink.keeps() {
            if sink.mode == Mode::Trial && !has_verdict {
                sink.report.borrow_mut().push(issue);
            }
            return;
        }

        let short_path = if issue.path.is_root() { self.short_path() } else { None };
        match short_path {
            Some(path) => issue.path = path,
            None => issue = self.placed(issue, has_verdict),
        }
        let mut report = sink.report.borrow_mut();
        if report.len() >= sink.limits.issues || sink.weight.replace(sink.weight.get() + issue.weight()) > MAX_WEIGHT {
            report.truncated = true;
            sink.stopped.set(true);
            return;
        }
        if report.is_empty() && sink.mode == Mode::All {
            report.issues = Vec::with_capacity(8);
        }
        report.push(issue);
    }

    /// The path, if it is at most two plain fields or indexes, as most are.
    #[inline]
    fn short_path(&self) -> Option<Path> {
        let hop = |at: &At<'_>| match at.step {
            Step::Field(info, index) => {
                let info = info();
                let field = info.fields.get(index)?;
                let is_plain = matches!(info.tagging, Tagging::Struct)
                    && field.has(Field::NAMED)
                    && !field.has(Field::SECRET)
                    && !field.words_issues();
                is_plain.then_some(Hop::Field(&field.wire))
            }
            Step::Index(index) => Some(Hop::Index(index)),
            #[cfg(feature = "decode")]
            Step::Name(name) => Some(Hop::Field(name)),
            _ => None,
        };
        let parent = self.parent?;
        match parent.parent {
            None => Some(Path::one(hop(self)?)),
            Some(At { parent: None, .. }) => Some(Path::two(hop(parent)?, hop(self)?)),
            Some(_) => None,
        }
    }

    /// The issue with all that the steps to this place give it.
    #[inline(never)]
    fn placed(&self, mut issue: Issue, has_verdict: bool) -> Issue {
        let mut place = Placement::default();
        place.follow(self, false);
        if has_verdict && issue.path.segments().all(|segment| matches!(segment, Segment::Index(_))) {
            issue = self.with_wording(issue, place.wording);
        }
        if place.reworded && has_verdict {
            issue = self.reword(issue);
        }
        if has_verdict && !place.conditions.is_empty() && !issue.has_own_message() {
            let shown = |(when, is_in_secret): &(&When, bool)| gate::shown_condition(when, *is_in_secret);
            if let Some(all) = place.conditions.iter().map(shown).collect() {
                issue.set_param(condition::WHEN, condition::joined("all", all));
            }
        }
        place.leave_whole(issue.path.segments().next());
        if place.secret {
            issue = gate::redact(issue);
        }
        if place.of_key {
            issue = issue.with_param("key", true);
        }
        #[cfg(feature = "decode")]
        if let Some(token) = place.repeat {
            issue.note_token(token);
        }
        if !issue.path.is_root() {
            place.path.extend(if place.closed { &[] } else { issue.path.hops() });
        } else if !place.label.is_empty() {
            issue.set_label(place.label.into());
        }
        issue.path = place.path;
        issue
    }

    /// Gives a fault the wording of its field. A warning is no fault, and keeps its own.
    fn with_wording(&self, mut issue: Issue, wording: Wording) -> Issue {
        let is_warning = || self.ancestors().any(|at| at.sink.warnings.is_some());
        if let Some(code) = wording.code.filter(|_| !is_warning()) {
            issue = issue.with_code(code);
        }
        match wording.message.filter(|_| !is_warning()) {
            Some(message) => issue.with_template(message),
            None => issue,
        }
    }

    /// Applies the outermost wording first, so that the innermost stands.
    fn reword(&self, mut issue: Issue) -> Issue {
        let wordings =
            self.ancestors().filter_map(|at| if let Step::Reword(reword) = at.step { Some(reword) } else { None });
        let mut wordings = wordings.collect_vec();
        while let Some(reword) = wordings.pop() {
            issue = reword(issue);
        }
        issue
    }

    /// How many faults `rules` find.
    #[cfg(feature = "decode")]
    pub fn count(&self, rules: impl FnOnce(At<'_>)) -> usize {
        let sink = self.sink.beside(Mode::Count);
        rules(At { sink: &sink, ..*self });
        sink.faults.get()
    }

    #[cfg(feature = "decode")]
    pub fn is_secret(&self) -> bool {
        let mut place = Placement::default();
        place.follow(self, false);
        place.secret
    }

    /// Whether the `rules` of another field pass, for an argument that is computed from that field.
    ///
    /// Those rules may wait for fields in turn. Where two fields wait for each other, or inside the other field's
    /// value, such a rule is left out here: it would never end, or take exponential time in a recursive type.
    pub fn has_passed(&self, is_mutual: bool, rules: &dyn Fn(At<'_>)) -> bool {
        if self.sink.is_stopped() || self.sink.awaited_at.is_some_and(|room| is_mutual || room != self.room) {
            return false;
        }
        let sink = Sink { awaited_at: Some(self.room), ..self.sink.beside(Mode::Verdict) };
        rules(At { sink: &sink, ..self.step(Step::Here) });
        if sink.passed() {
            return true;
        }
        // The rule that now waits may be a limit.
        self.hold_back_items();
        // A field whose rule waits has not passed either.
        self.sink.add_faults(self.sink.awaited_at.is_some().into());
        false
    }

    /// Whether `rules` pass, without reporting their faults. `Err` if they could not be checked.
    pub fn trial(&self, rules: impl FnOnce(At<'_>)) -> Result<bool, Issue> {
        let sink = self.sink.beside(Mode::Trial);
        rules(At { sink: &sink, ..*self });
        let passed = sink.passed();
        sink.report.into_inner().issues.pop().map_or(Ok(passed), Err)
    }
}
