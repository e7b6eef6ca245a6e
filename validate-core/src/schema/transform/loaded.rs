//! Reshapes a value by a loaded schema.

use super::{Mode, Progress, empty_form};
use crate::document::{MAX_DEPTH, value};
use crate::graph::Id;
use crate::graph::memo::IdMap;
use crate::schema::check::{Check, Choice, Object, Program, Rest, Unevaluated, Walker};
use core::cell::Cell;
use serde_json::{Map, Value};
use std::string::String;
use std::vec::Vec;

/// Why a node applies to a value. Each role keeps the fields that its node declares.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    /// It must hold, or is the branch that the value is meant for. Only such a node adds fields.
    Shapes,
    /// It is a later branch of `anyOf` that the value fits too.
    AlsoFits,
    /// It only asks about the value, as `if` and `contains` do, and so has nothing dropped.
    Asks,
}

type Applied = (Id, Role);

/// `depth` is how many normalizers have called one another.
#[cfg_attr(unoptimized, inline)]
pub(in crate::schema) fn reshape(program: &Program, id: Id, value: Value, mode: Mode, depth: usize) -> Value {
    document(program, Progress { mode, depth, adding: &[], budget: &Cell::new(0) }, id, value, false)
}

#[cfg_attr(unoptimized, inline)]
fn document(program: &Program, progress: Progress<'_>, id: Id, value: Value, skips_conditions: bool) -> Value {
    if !progress.allows(&value) {
        return value;
    }
    let walker = Walker::new(program, &value, MAX_DEPTH);
    let nodes = [(id, Role::Shapes)];
    let has_dropped = Cell::new(false);
    let drops = if progress.mode == Mode::Normalize { Drops::Undeclared } else { Drops::Nothing };
    let reshaper = Reshaper { walker: &walker, progress, drops, has_dropped: &has_dropped, skips_conditions };
    let shaped = reshaper.part(&nodes, &value);
    if has_dropped.get() && reshaper.is_broken(&nodes, &value, &shaped) {
        return Reshaper { drops: Drops::Harmless, ..reshaper }.part(&nodes, &value);
    }
    shaped
}

#[derive(Clone, Copy, PartialEq)]
enum Drops {
    Undeclared,
    /// Only where a valid value stays valid. A field that nothing declares may still count, as for `minProperties`,
    /// `uniqueItems`, `const`, `not` or a branch of `oneOf` that it rules out.
    Harmless,
    Nothing,
}

#[derive(Clone, Copy)]
struct Reshaper<'a> {
    walker: &'a Walker<'a>,
    progress: Progress<'a>,
    drops: Drops,
    has_dropped: &'a Cell<bool>,
    /// Set while it adds the defaults that conditions are to see.
    skips_conditions: bool,
}

/// How the condition of an `if` is judged.
#[derive(Clone, Copy)]
enum Conditions<'a> {
    AsSent,
    /// On the value with its defaults, since to leave a field out is to send its default.
    Filled(&'a Walker<'a>, &'a Value),
    /// Neither branch applies.
    Skipped,
}

/// What the nodes that apply to one value say of it.
struct Survey<'a> {
    walker: &'a Walker<'a>,
    value: &'a Value,
    conditions: Conditions<'a>,
    /// Whether an `if` has been met.
    has_condition: bool,
    /// The nodes that it began with.
    nodes: &'a [Applied],
    /// The nodes that are still to be looked at, the next one last.
    waiting: Vec<Applied>,
    /// The nodes that shape the value.
    shaping: Vec<Id>,
    /// For each item or entry, its nodes and whether it is declared.
    members: Vec<(Vec<Applied>, bool)>,
    /// For each role, whether some node in it lists the fields.
    lists_fields: [bool; 3],
}

impl<'a> Survey<'a> {
    #[cfg_attr(unoptimized, inline)]
    fn new(walker: &'a Walker<'a>, nodes: &'a [Applied], value: &'a Value, conditions: Conditions<'a>) -> Self {
        let count = match value {
            Value::Array(items) => items.len(),
            Value::Object(entries) => entries.len(),
            _ => 0,
        };
        let members = std::vec![(Vec::new(), false); count];
        let mut waiting = nodes.to_vec();
        waiting.reverse();
        let mut survey = Self {
            walker,
            value,
            conditions,
            has_condition: false,
            nodes,
            waiting,
            shaping: Vec::new(),
            members,
            lists_fields: [false; 3],
        };
        let mut seen = IdMap::default();
        while let Some((id, role)) = survey.waiting.pop() {
            if seen.insert([id, role as usize, 0, 0], 0).is_none() {
                if role == Role::Shapes {
                    survey.shaping.push(id);
                }
                for check in &walker.program.nodes[id].checks {
                    survey.check(check, role);
                }
            }
        }
        survey
    }

    #[cfg_attr(unoptimized, inline)]
    fn link(&mut self, member: usize, id: Id, role: Role) {
        self.members[member].0.push((id, role));
        self.members[member].1 = true;
    }

    #[cfg_attr(unoptimized, inline)]
    fn check(&mut self, check: &Check, role: Role) {
        match (check, self.value) {
            (Check::Same(id), _) => self.waiting.push((*id, role)),
            (Check::Object(object), Value::Object(entries)) => self.object(object, entries, role),
            (Check::Items(list), Value::Array(items)) => {
                for index in 0..items.len() {
                    let Some(id) = list.prefix.get(index).copied().or(list.rest) else { break };
                    self.link(index, id, role);
                }
            }
            (Check::Contains(contains), Value::Array(items)) => {
                for index in 0..items.len() {
                    self.link(index, contains.item, Role::Asks);
                }
            }
            (Check::Dependent(nodes), Value::Object(entries)) => {
                for (name, id) in nodes.iter() {
                    if let Some(at) = entries.iter().position(|(key, _)| key == name) {
                        self.members[at].1 = true;
                        self.waiting.push((*id, role));
                    }
                }
            }
            (Check::Choice(choice), _) => self.choice(choice, role),
            (Check::If(condition, outcomes), _) => self.condition(*condition, outcomes, role),
            (Check::Unevaluated(keyword), value) if value::kind(value) == keyword.kind => {
                self.unevaluated(keyword, role)
            }
            _ => {}
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn object(&mut self, object: &Object, entries: &Map<String, Value>, role: Role) {
        self.lists_fields[role as usize] |= !object.properties.is_empty() || object.rest == Rest::Refused;
        for (member, (key, _)) in entries.iter().enumerate() {
            match object.names.get(key) {
                Some(at) => self.link(member, object.properties[at].node, role),
                None => self.members[member].1 |= object.also_required.contains(key),
            }
            object.further_nodes(key, &mut |id| self.link(member, id, role));
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn condition(&mut self, condition: Id, outcomes: &[Option<Id>; 2], role: Role) {
        self.has_condition = true;
        let outcome = |walker: &Walker<'_>, value| outcomes[usize::from(!walker.fits(condition, value))];
        let as_sent = outcome(self.walker, self.value);
        let chosen = match self.conditions {
            Conditions::AsSent => as_sent,
            Conditions::Filled(walker, filled) => outcome(walker, filled),
            Conditions::Skipped => return,
        };
        self.waiting.push((condition, Role::Asks));
        if as_sent != chosen
            && let Some(id) = as_sent
        {
            self.waiting.push((id, role.max(Role::AlsoFits)));
        }
        if let Some(id) = chosen {
            self.waiting.push((id, role));
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn choice(&mut self, choice: &Choice, role: Role) {
        let walker = self.walker;
        let mut has_fitted = false;
        for &id in walker.candidates(choice, self.value) {
            if has_fitted && self.members.is_empty() {
                break;
            }
            if walker.fits(id, self.value) {
                self.waiting.push((id, if has_fitted { role.max(Role::AlsoFits) } else { role }));
                has_fitted = true;
            } else if role == Role::Asks {
                // A condition fails by the fields that its branches ask for.
                self.waiting.push((id, role));
            }
        }
        if !has_fitted && let Some(id) = walker.unreported(|pass| walker.nearest(choice, self.value, pass)) {
            // Were the fields of the others dropped, a value that mixes two branches would pass for one of them.
            for other in walker.candidates(choice, self.value).iter() {
                self.waiting.push((*other, Role::Asks));
            }
            self.waiting.push((id, role));
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn unevaluated(&mut self, keyword: &Unevaluated, role: Role) {
        self.lists_fields[role as usize] |= keyword.rest.is_none();
        let left = self.walker.left_over(keyword, self.value).unwrap_or_default();
        let mut left = &left[..];
        for member in 0..self.members.len() {
            match left {
                [first, rest @ ..] if first.index == member => {
                    left = rest;
                    if let Some(id) = keyword.rest {
                        self.link(member, id, role);
                    }
                }
                _ => self.members[member].1 = true,
            }
        }
    }

    /// An object that lists no fields is free-form.
    #[cfg_attr(unoptimized, inline)]
    fn is_free_form(&self) -> bool {
        !self.lists_fields[if self.shaping.is_empty() { Role::AlsoFits } else { Role::Shapes } as usize]
    }
}

impl Reshaper<'_> {
    #[cfg_attr(unoptimized, inline)]
    fn part(&self, nodes: &[Applied], value: &Value) -> Value {
        if nodes.is_empty() {
            return value.clone();
        }
        let conditions = if self.skips_conditions { Conditions::Skipped } else { Conditions::AsSent };
        let survey = Survey::new(self.walker, nodes, value, conditions);
        if survey.has_condition && !self.skips_conditions && self.progress.mode == Mode::Normalize {
            let filled = Reshaper { drops: Drops::Nothing, skips_conditions: true, ..*self }.part(nodes, value);
            if filled != *value {
                let walker = Walker::new(self.walker.program, &filled, MAX_DEPTH);
                return self.shape(&Survey::new(self.walker, nodes, value, Conditions::Filled(&walker, &filled)));
            }
        }
        self.shape(&survey)
    }

    #[cfg_attr(unoptimized, inline)]
    fn shape(&self, survey: &Survey<'_>) -> Value {
        let Survey { nodes, value, .. } = *survey;
        let shaped = self.build(survey, self.drops != Drops::Nothing);
        if self.drops != Drops::Harmless || survey.members.is_empty() || !self.is_broken(nodes, value, &shaped) {
            return shaped;
        }
        // If this is no better, a default is to blame, or the value above has to see to it.
        let whole = Reshaper { drops: Drops::Nothing, ..*self }.build(survey, false);
        if self.is_broken(nodes, value, &whole) { shaped } else { whole }
    }

    /// Whether the value fitted the nodes that shape it, and no longer does.
    #[cfg_attr(unoptimized, inline)]
    fn is_broken(&self, nodes: &[Applied], before: &Value, after: &Value) -> bool {
        let fits = |value| {
            let walker = Walker::new(self.walker.program, value, MAX_DEPTH);
            nodes.iter().all(|(id, role)| *role != Role::Shapes || walker.may_hold(*id, value))
        };
        fits(before) && !fits(after)
    }

    #[cfg_attr(unoptimized, inline)]
    fn build(&self, survey: &Survey<'_>, may_drop: bool) -> Value {
        let program = self.walker.program;
        let mut shaped = match survey.value {
            Value::Array(items) => {
                let mut shaped = Vec::with_capacity(items.len());
                for (at, item) in items.iter().enumerate() {
                    shaped.push(self.part(&survey.members[at].0, item));
                }
                Value::Array(shaped)
            }
            Value::Object(entries) => {
                let mut shaped = Map::new();
                for (at, (key, member)) in entries.iter().enumerate() {
                    let (nodes, is_declared) = &survey.members[at];
                    if *is_declared || !may_drop || survey.is_free_form() {
                        shaped.insert(key.clone(), self.part(nodes, member));
                    } else {
                        self.has_dropped.set(true);
                    }
                }
                let kept = shaped.len();
                self.add_missing(&survey.shaping, &mut shaped);
                if kept < entries.len() && kept < shaped.len() {
                    self.restore(survey.nodes, entries, &mut shaped);
                }
                shaped.into()
            }
            scalar => scalar.clone(),
        };
        let shaping = if self.skips_conditions { &[][..] } else { &survey.shaping[..] };
        for id in shaping {
            for check in &program.nodes[*id].checks {
                if let (Check::Extension(extension), Mode::Normalize) = (check, self.progress.mode) {
                    shaped = extension.normalize(program, self.progress.depth, shaped);
                }
            }
        }
        shaped
    }

    /// A default may bring a subschema into force, as by `if`. Puts back the dropped fields that such a one declares.
    #[cfg_attr(unoptimized, inline)]
    fn restore(&self, nodes: &[Applied], sent: &Map<String, Value>, shaped: &mut Map<String, Value>) {
        let mut whole = sent.clone();
        for (key, value) in &*shaped {
            if !sent.contains_key(key) {
                whole.insert(key.clone(), value.clone());
            }
        }
        let whole = Value::Object(whole);
        let Value::Object(entries) = &whole else { return };
        let walker = Walker::new(self.walker.program, &whole, MAX_DEPTH);
        let survey = Survey::new(&walker, nodes, &whole, Conditions::AsSent);
        for (at, (key, member)) in entries.iter().enumerate() {
            if let ((nodes, true), false) = (&survey.members[at], shaped.contains_key(key)) {
                shaped.insert(key.clone(), Reshaper { walker: &walker, ..*self }.part(nodes, member));
            }
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn add_missing(&self, nodes: &[Id], entries: &mut Map<String, Value>) {
        for id in nodes {
            for check in &self.walker.program.nodes[*id].checks {
                let Check::Object(object) = check else { continue };
                for (at, property) in object.properties.iter().enumerate() {
                    if !entries.contains_key(object.names.name(at))
                        && let Some(value) = self.added(property.node)
                    {
                        entries.insert(object.names.name(at).into(), value);
                    }
                }
            }
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn added(&self, id: Id) -> Option<Value> {
        let program = self.walker.program;
        let core = program.core(id);
        let value = match self.progress.mode {
            _ if matches!(program.nodes[core].checks[..], [Check::Never]) => return None,
            Mode::Normalize => program.default_of(id)?,
            Mode::Fill => empty_form(program.kinds(id)),
        };
        self.progress.add(core, value, &|progress, value| document(program, progress, id, value, self.skips_conditions))
    }
}
