//! The walk of a tree against the graph of a Rust type.
//!
//! It finds every fault of an input of which serde has told one. Each part is handed to its own type's `Deserialize`, and only
//! a part that is refused is taken apart, so the walk invents no fault. The price is that a part may be decoded more than
//! once, which only refused input pays.
//!
//! ```text
//! {"name": 5, "tags": ["a", 7], "count": 0}
//!
//! name    refused, and a leaf          must be a string, not a number
//! tags    refused, so taken apart      [1]: must be a string, not a number
//! count   decodes, so its rules run    must be at least 1
//! ```

mod choice;
mod context;
pub(crate) mod denied;
#[cfg(feature = "config")]
mod dropped;
mod fields;
mod items;
mod limits;
mod members;
mod objects;
mod patch;
pub(crate) mod survey;
mod tagged;
mod typed;
mod undecided;

pub(crate) use fields::Parent;

use crate::document::coerce::Coerce;
use crate::document::de_error::DeError;
use crate::document::tree::Tree;
use crate::document::{Cursor, Kinds, Reading, View};
use crate::graph::memo::IdMap;
use crate::graph::{Clause, Graph, Id, Node, Typed};
use crate::report::Issue;
use crate::report::message as m;
use crate::validate::sink::{self, At};
use crate::validate::stack;
use core::any::Any;
use core::cell::{Cell, RefCell};

/// The stack that a walk may use for each level that a document may have: 1.5 MiB in all by
/// default. It is measured, because a schema can nest without bound at one level.
pub(crate) const STACK_PER_LEVEL: usize = 12 << 10;
/// How many nodes are entered in place before anything is remembered or measured.
pub(crate) const FREE_STEPS: usize = 100_000;

/// How a browser's form is read.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "query"), allow(dead_code, reason = "there are no forms then"))]
pub(crate) enum Form {
    /// As `html_forms()` says.
    Html,
    /// As a person has typed it. A blank input is also `None` in any `Option`, and a fault that serde would answer with
    /// `None` is reported.
    Submission,
}

#[derive(Clone, Copy)]
pub(crate) struct Options<'a> {
    pub strict: bool,
    pub coerce: Coerce,
    pub include_values: bool,
    pub form: Option<Form>,
    pub max_depth: usize,
    pub context: &'a dyn Any,
}

impl Options<'_> {
    pub const DEFAULT: Self = Self {
        strict: false,
        coerce: Coerce::NONE,
        include_values: false,
        form: None,
        max_depth: crate::document::MAX_DEPTH,
        context: &(),
    };
}

pub(crate) struct Walker<'a> {
    pub graph: &'a Graph,
    pub tree: &'a Tree<'a>,
    pub options: Options<'a>,
    pub reading: Reading<'a>,
    /// Where in the text serde has stopped already, if that is known. It need not be asked about what is around that.
    pub stopped_at: Option<usize>,
    /// The tokens that the decoder refuses though serde would take them, in order.
    pub denied: std::vec::Vec<denied::Denied>,
    /// The token that a loaded schema last asked for as JSON, with that value.
    #[cfg(feature = "json")]
    pub last_json: RefCell<Option<(u32, std::rc::Rc<serde_json::Value>)>>,
    /// Answers by node, token and [`Question`].
    memo: RefCell<IdMap>,
    /// Where the stack was when the walk began, and how far it may grow.
    stack: usize,
    stack_room: usize,
    /// Nodes entered in place so far, and how many may be.
    steps: Cell<(usize, usize)>,
    /// Whether the steps have outrun the size of the document, so that answers are worth remembering.
    is_repeating: Cell<bool>,
    /// The work that serde may still be given, where it backtracks.
    allowance: Cell<usize>,
    /// Faults of form, as opposed to broken rules of a Rust type.
    refusals: Cell<usize>,
    skipped: Cell<bool>,
}

/// What is remembered about a node and a value.
#[derive(Clone, Copy)]
enum Question {
    Fails,
    FailsLeniently,
    Faults,
    Cost,
}

/// How one value is walked.
#[derive(Clone, Copy)]
pub(crate) struct Pass<'p> {
    pub at: &'p At<'p>,
    /// Whether the rules of Rust types run.
    rules: bool,
    /// Whether only a verdict on the form is wanted.
    trial: bool,
    /// How many more levels the value may have.
    levels: usize,
    /// A refusal that serde has given already, and need not be asked for again.
    known: Option<&'p DeError>,
    /// The field whose `each` and `keys` rules are to run on those items that decode.
    itemwise: Option<&'p Typed>,
    /// Whether that field is a map of which a patch has only some entries.
    is_merged: bool,
    /// The struct that the value is a field of.
    parent: Option<&'p Parent<'p>>,
}

impl<'p> Pass<'p> {
    pub fn new(at: &'p At<'p>, levels: usize) -> Self {
        Self { at, rules: true, trial: false, levels, known: None, itemwise: None, is_merged: false, parent: None }
    }

    #[inline(always)]
    pub fn at<'q>(self, at: &'q At<'q>) -> Pass<'q>
    where
        'p: 'q,
    {
        Pass { at, ..self }
    }

    /// The pass for a value one level down.
    #[inline(always)]
    pub fn below<'q>(self, at: &'q At<'q>) -> Pass<'q>
    where
        'p: 'q,
    {
        Pass { at, levels: self.levels.saturating_sub(1), itemwise: None, is_merged: false, ..self }
    }

    #[inline(always)]
    pub fn is_over(&self) -> bool {
        self.at.sink.is_stopped()
    }
}

impl<'a> Walker<'a> {
    #[inline]
    pub fn new(graph: &'a Graph, tree: &'a Tree<'a>, options: Options<'a>) -> Self {
        let (memo, refusals, skipped) = Default::default();
        let steps = Cell::new((0, FREE_STEPS));
        let allowance = Cell::new(tree.len().saturating_mul(32).saturating_add(1 << 21));
        Self {
            graph,
            tree,
            options,
            reading: Reading::new(tree, options.strict, options.coerce),
            stopped_at: None,
            denied: std::vec::Vec::new(),
            #[cfg(feature = "json")]
            last_json: RefCell::new(None),
            memo,
            stack: stack::position(),
            stack_room: options.max_depth.max(crate::document::MAX_DEPTH).saturating_mul(STACK_PER_LEVEL),
            steps,
            is_repeating: Cell::new(false),
            allowance,
            refusals,
            skipped,
        }
    }

    pub fn cursor(&'a self, index: u32) -> Cursor<'a> {
        self.reading.cursor(index)
    }

    pub fn root(&'a self) -> Cursor<'a> {
        self.cursor(0)
    }

    /// Reports every fault of the document.
    #[inline(always)]
    pub fn run(&'a self, at: &At<'_>) {
        self.walk(self.graph.root, &self.root(), Pass::new(at, self.options.max_depth));
    }

    /// Notes that a Rust type's rules could not run, for want of its `Deserialize` or its context.
    pub fn note_skipped(&self) {
        self.skipped.set(true);
    }

    #[cfg(feature = "json")]
    pub fn has_skipped(&self) -> bool {
        self.skipped.get()
    }

    #[cold]
    pub fn refuse(&self, pass: Pass<'_>, issue: Issue) {
        self.refusals.set(self.refusals.get() + usize::from(!pass.trial));
        pass.at.report(issue);
    }

    /// Refuses with an issue that is made only if somebody will read it.
    #[inline]
    pub fn refuse_with(&self, pass: &Pass<'_>, issue: impl FnOnce() -> Issue) {
        if pass.at.sink.keeps() {
            return self.refuse(*pass, issue());
        }
        self.refusals.set(self.refusals.get() + usize::from(!pass.trial));
        pass.at.sink.fail();
    }

    /// Refuses with an issue that has no parameters, one step further down if a key is given.
    #[cold]
    pub fn refuse_as(&self, pass: Pass<'_>, key: Option<&str>, row: &'static m::Message) {
        let below = key.map(|key| pass.at.step(sink::Step::Key(key)));
        self.refuse(pass.at(below.as_ref().unwrap_or(pass.at)), Issue::of(row));
    }

    #[inline]
    fn walk(&self, id: Id, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let node = &self.graph[id];
        match &node.typed {
            Some(_) if node.only_wraps(pass) => self.past_wrappers(id, cursor, pass),
            Some(typed) => self.typed(id, typed, cursor, pass),
            None => self.structure(node, cursor, pass),
        }
    }

    /// Walks a value one level down.
    #[inline]
    pub fn descend(&self, id: Id, cursor: &Cursor<'_>, step: sink::Step<'_>, pass: Pass<'_>) {
        let at = pass.at.step(step);
        self.walk(id, cursor, pass.below(&at));
    }

    /// Walks the same value against another node.
    #[inline(always)]
    fn same(&self, id: Id, cursor: &Cursor<'_>, pass: Pass<'_>) {
        self.apply(id, cursor, &pass);
    }

    /// Walks a value that other nodes may walk too. Only this can repeat work, so it is counted.
    #[inline]
    pub fn apply(&self, id: Id, cursor: &Cursor<'_>, pass: &Pass<'_>) {
        if !self.may_step(pass) {
            return;
        }
        let is_remembered = pass.trial && pass.at.sink.stops_at_first();
        if is_remembered { self.walk_once(id, cursor, *pass) } else { self.walk(id, cursor, *pass) }
    }

    /// Whether the value is of one of these types, or may be read as one.
    pub fn accepts(kinds: Kinds, cursor: &Cursor<'_>) -> bool {
        let view = cursor.view();
        kinds.has(view.kind())
            || cursor.converted(kinds).is_some()
            || kinds.has(Kinds::ARRAY) && cursor.list().is_some()
            // JSON Schema counts 1.0 as an integer.
            || kinds.has(Kinds::INTEGER) && matches!(view, View::Number(number) if number.is_whole())
    }

    #[cold]
    fn mismatch(&self, kinds: Kinds, cursor: &Cursor<'_>, pass: Pass<'_>) {
        self.refuse_with(&pass, || cursor.mismatch(kinds));
    }

    #[inline(never)]
    fn structure(&self, node: &Node, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let view = cursor.view();
        if !node.kinds.has(view.kind()) && !Self::accepts(node.kinds, cursor) && !node.is_unit_in_object(view) {
            return self.mismatch(node.kinds, cursor, pass);
        }
        if node.is_merged_json {
            return self.merged_json(cursor, pass);
        }
        if pass.rules && pass.at.sink.replay.is_some() {
            Self::hold_back_excess(node, cursor, &pass);
        }
        for clause in &node.clauses {
            match clause {
                Clause::Assert(assertion) => self.assert(node, assertion, cursor, &pass),
                _ if pass.is_over() => return,
                Clause::Object(object) => self.object(object, cursor, pass),
                Clause::Array { prefix, rest, .. } => self.array(prefix, *rest, cursor, pass),
                Clause::Optional(_) if matches!(view, View::Null) => {}
                Clause::Same(id) | Clause::Optional(id) => self.same(*id, cursor, pass),
                Clause::Tagged(tagged) => self.tagged(tagged, cursor, pass),
                other => self.rare_clause(other, cursor, pass),
            }
        }
    }

    #[inline(never)]
    fn assert(&self, node: &Node, assertion: &super::assertion::Assertion, cursor: &Cursor<'_>, pass: &Pass<'_>) {
        if let Err(issue) = assertion.check(cursor) {
            // A field's bounds are its rules, and no part of its form.
            match node.field() {
                None => self.refuse_with(pass, || issue),
                Some(_) if pass.rules => pass.at.report(issue),
                Some(_) => {}
            }
        }
    }

    fn rare_clause(&self, clause: &Clause, cursor: &Cursor<'_>, pass: Pass<'_>) {
        match clause {
            Clause::Converted(id) => self.same(*id, cursor, Pass { rules: false, itemwise: None, ..pass }),
            Clause::Enforced(id) => {
                let before = pass.at.sink.faults.get();
                // Its `Deserialize` checks it as a whole value, in a patch too.
                let at = pass.at.step(sink::Step::Stored(None));
                self.same(*id, cursor, Pass { known: None, rules: !pass.trial, ..pass.at(&at) });
                self.refusals.set(self.refusals.get() + pass.at.sink.faults.get() - before);
            }
            Clause::Map { key, value, sorted } => self.map(*key, *value, *sorted, cursor, pass),
            Clause::Dyn(clause) => clause.check(self, cursor, &pass),
            Clause::Choice(choice) => self.choice(choice, cursor, pass),
            _ => {}
        }
    }

    /// Whether the value fits. `Err` if that cannot be told.
    #[inline(never)]
    fn try_fit(&self, id: Id, cursor: &Cursor<'_>, pass: Pass<'_>) -> Result<bool, Issue> {
        pass.at.trial(|at| self.same(id, cursor, Pass { rules: false, trial: true, ..Pass::new(&at, pass.levels) }))
    }

    /// As `try_fit`, but reports what keeps it from being told.
    fn decide(&self, id: Id, cursor: &Cursor<'_>, pass: Pass<'_>) -> Option<bool> {
        self.try_fit(id, cursor, pass).map_err(|doubt| self.refuse(pass, doubt)).ok()
    }

    /// Whether the value fits, outside of any walk.
    pub fn fits(&self, id: Id, cursor: &Cursor<'_>) -> bool {
        self.unreported(|pass| self.try_fit(id, cursor, pass) == Ok(true))
    }

    /// Does work whose faults are of no interest.
    pub fn unreported<R>(&self, work: impl FnOnce(Pass<'_>) -> R) -> R {
        work(Pass::new(&sink::Sink::verdict().root(), self.options.max_depth))
    }
}

impl Node {
    /// An `Option` adds nothing to a walk but stack, and nor does a field to a trial.
    fn only_wraps(&self, pass: Pass<'_>) -> bool {
        match self.clauses.last() {
            Some(Clause::Optional(_)) => true,
            Some(Clause::Enforced(_)) => false,
            last => {
                pass.trial && self.derived().is_none() && !self.converts() && last.and_then(Clause::alias).is_some()
            }
        }
    }

    /// Whether the type may refuse a value of the right form, as `try_from` and `Valid` do.
    fn may_refuse_its_form(&self) -> bool {
        matches!(self.clauses[..], [Clause::Enforced(_)]) || self.converts()
    }

    /// serde also takes `{"Variant": null}` for a unit variant, though no message should offer it.
    fn is_unit_in_object(&self, view: View<'_>) -> bool {
        matches!((view, &self.clauses[..]), (View::Object, [Clause::Tagged(_)]))
    }
}
