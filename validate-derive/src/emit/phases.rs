//! Walks a tree of rules once for each phase, and writes the guards around them.
//!
//! The code sees `__value` (the field or item), `__it` (that value inside its options and
//! pointers), `__check`, `__passed`, and `Option`s of the other fields and of the struct, `__whole`.

use super::{changes, checks, conditions, groups, inside, other_fields, reuse, subjects};
use crate::collect::CollectVec;
use crate::model::{Model, Slot};
use crate::operand::{sibling_name, sibling_passed, sibling_value};
use crate::rule::{self, Call, Kind, Rule};
use crate::types;
use proc_macro2::TokenStream;

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Sanitize,
    BuiltIn,
    /// The user's own rules, which wait for the built-in ones.
    Custom,
    /// Starts the async rules that borrow their value.
    StartAsync,
    /// Offers the values that are compared with stored ones.
    Pair,
}

/// What a list of rules is about.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub model: &'a Model<'a>,
    /// `None` for the rules on the type.
    pub slot: Option<Slot<'a>>,
    /// How often to unwrap the value, at up to six layers a time.
    peels: usize,
    /// Whether the value may be a collection cut down to one item.
    may_be_partial: bool,
    /// Whether the value is an item, a key or a field inside the field.
    pub is_item: bool,
    /// The type of that item, if it is written as a primitive.
    item: Option<&'a syn::Type>,
    /// Whether `__it` is bound already, and `__value` is not.
    is_bound: bool,
    /// Whether the rules on a newtype are given only its field, for `rules = Slug`.
    pub is_unbuilt: bool,
}

impl<'a> Scope<'a> {
    pub fn of_field(model: &'a Model<'a>, slot: Slot<'a>) -> Self {
        let may_be_partial = slot.field.annotations.has_here(&|rule| rule.is_for_items() || rule.is_reuse());
        Self {
            model,
            slot: Some(slot),
            peels: peels(model, slot.field.serde.ty),
            may_be_partial,
            is_item: false,
            item: None,
            is_bound: false,
            is_unbuilt: false,
        }
    }

    pub fn of_type(model: &'a Model<'a>) -> Self {
        Self {
            model,
            slot: None,
            peels: 0,
            may_be_partial: false,
            is_item: false,
            item: None,
            is_bound: false,
            is_unbuilt: false,
        }
    }

    /// The scope of an item, a key or a field of the value. `item` is its type, if that is written as a primitive.
    pub fn of_part(&self, item: Option<&'a syn::Type>) -> Self {
        let peels = if item.is_some_and(types::is_built_in) { 0 } else { self.peels.max(1) };
        Self { peels, may_be_partial: false, is_item: true, item, is_bound: false, ..*self }
    }

    /// The scope for code that is given `__it` alone, if that will do.
    pub fn without_value(self, rules: &[Rule]) -> Option<Self> {
        let needs_value =
            |rule: &Rule| rule.is_custom() || rule.is_reuse() || rule.compares() || matches!(rule.kind, Kind::Presence);
        (self.peels == 0 && !rules.iter().any(|rule| rule.has(&needs_value))).then_some(Self { is_bound: true, ..self })
    }

    pub fn emit(&self, rules: &[Rule], phase: Phase) -> TokenStream {
        let mut body = self.list(rules, phase);
        if body.is_empty() {
            return body;
        }
        if phase == Phase::Custom {
            // A rule that could not run for want of another field has not passed.
            let built_in = rules.iter().flat_map(Rule::flattened).filter(|rule| !rule.is_custom());
            if let Some(are_there) = are_there(built_in) {
                body = code!(let __passed = __passed && #are_there; #body);
            }
        }
        let partial = (self.may_be_partial && matches!(phase, Phase::BuiltIn | Phase::Custom))
            .then(|| code!(let __is_whole = __p::is_whole(__check);));
        let unwrapped = (self.peels > 0 && phase != Phase::Sanitize).then(|| self.unwrapped());
        code!(#partial #unwrapped #body)
    }

    fn unwrapped(&self) -> TokenStream {
        let ty = match self.slot {
            Some(slot) if !self.is_item && self.peels == 1 => Some(slot.field.serde.ty),
            _ => self.item,
        };
        if let Some(ty) = ty.filter(|ty| types::is_standard(ty, &self.model.input.generics)) {
            return code!(let __unwrapped = __p::FastPath::<#ty>::__LAYERS.__core(__value););
        }
        let unwrapped = peel(self.peels, &code!(__value), false);
        code!(let __unwrapped = #unwrapped;)
    }

    fn list(&self, rules: &[Rule], phase: Phase) -> TokenStream {
        let mut code = TokenStream::new();
        let mut rest = rules;
        while let [rule, after @ ..] = rest {
            let pair = match after.first() {
                Some(next) if phase == Phase::BuiltIn => checks::between(rule, next),
                _ => None,
            };
            rest = &after[usize::from(pair.is_some())..];
            let pair = pair.map(|(min, max)| {
                subjects::measured(self, rule.span, |it| code!(@rule.span => __p::between(__check, #it, #min, #max);))
            });
            code.extend(self.guarded(
                rule,
                phase,
                pair.map_or_else(|| self.unguarded(rule, phase), |call| self.inside(call, false)),
            ));
        }
        code
    }

    fn guarded(&self, rule: &Rule, phase: Phase, code: TokenStream) -> TokenStream {
        if code.is_empty()
            || matches!(phase, Phase::Sanitize | Phase::StartAsync | Phase::Pair)
            || matches!(rule.kind, Kind::All(..))
        {
            return code;
        }
        let mut code = bind(std::iter::once(rule), code);
        if let Some(argument) = self.field_argument(rule) {
            code = code!(if let __p::Some(__argument) = #argument { #code });
        }
        if self.may_be_partial
            && !rule.is_for_items()
            && !matches!(rule.kind, Kind::When(_) | Kind::OnChange | Kind::Reuse(..))
        {
            code = code!(if __is_whole { #code });
        }
        code
    }

    /// An `Option` of the rule's argument, if that is another field which may have no value.
    fn field_argument(&self, rule: &Rule) -> Option<TokenStream> {
        other_fields::unwrapped(self.model, self.slot, rule.operands().first()?)
    }

    fn unguarded(&self, rule: &Rule, phase: Phase) -> TokenStream {
        let span = rule.span;
        match (&rule.kind, phase) {
            (Kind::All(..), _) => self.worded(rule, phase),
            (Kind::Warn, _) => self.warned(rule, phase),
            (_, Phase::Pair) if rule.compares() => {
                let (offer, inner) = (changes::offer(self.model, rule), self.list(&rule.inner, phase));
                code!(#offer #inner)
            }
            (Kind::When(_) | Kind::OnChange, Phase::StartAsync | Phase::Pair) => self.list(&rule.inner, phase),
            (Kind::OnChange, _) => {
                unless_empty(self.list(&rule.inner, phase), |body| changes::if_changed(self.model, rule, &body))
            }
            (Kind::When(operand), _) => unless_empty(self.list(&rule.inner, phase), |body| {
                let said = operand.condition.as_ref().and_then(|condition| conditions::said(self, condition));
                code!(if (#operand) { #said #body })
            }),
            (Kind::Each | Kind::Keys, _) => self.items(rule, phase),
            (Kind::Field(name), _) => inside::field(self, rule, name, phase),
            (Kind::UniqueBy(name), Phase::BuiltIn) => inside::unique_by(self, rule, name),
            (Kind::Count(..), Phase::BuiltIn) => inside::count(self, rule),
            (Kind::Reuse(ty, sanitizers), _) => reuse::call(self.model, ty, *sanitizers, phase),
            (Kind::Any | Kind::Not, Phase::BuiltIn) if !rule.has(&Rule::is_custom) => self.trial(rule),
            (Kind::Any | Kind::Not, Phase::Custom) if rule.has(&Rule::is_custom) => {
                let trial = self.trial(rule);
                let always = rule.has(&|rule| matches!(rule.kind, Kind::Custom { always: true, .. }));
                code!(if #always || __passed { #trial })
            }
            (Kind::Custom { always, call: Call::Transition, .. }, Phase::Custom) => {
                let call = changes::transition(self, rule);
                if *always { call } else { code!(if __passed { #call }) }
            }
            (Kind::Custom { always, .. }, Phase::Custom | Phase::StartAsync)
                if rule.is_async() || phase == Phase::Custom =>
            {
                let call = checks::custom(self, rule, phase);
                let call = if *always { code!({ let __it = __value; #call }) } else { self.inside(call, false) };
                let later = rule.is_batch().then(|| {
                    let site = checks::site(self.model, rule);
                    code!(else { __p::ask_later(__check, #site); })
                });
                if *always || phase == Phase::StartAsync { call } else { code!(if __passed { #call } #later) }
            }
            (Kind::EmptyAsNone, Phase::Sanitize) => subjects::empty_as_none(self, span),
            (Kind::Sanitizer | Kind::Sanitize(_), Phase::Sanitize) => {
                self.inside(subjects::sanitizer(self, rule), true)
            }
            (Kind::Group(members), Phase::BuiltIn) => groups::rule(self.model, rule, members),
            (Kind::Presence, Phase::BuiltIn) => {
                let name = checks::name(rule);
                let inner = (rule.name == "required" && self.peels > 0).then(|| code!(.and(__unwrapped)));
                let is_option =
                    |slot: Slot<'_>| types::last_name(slot.field.serde.ty).is_some_and(|name| name == "Option");
                let presence = match subjects::is_standard(self) || !self.is_item && self.slot.is_some_and(is_option) {
                    true => code!(@span => __p::Optional::presence(__value)),
                    false => subjects::presence(&code!(@span => __value), span),
                };
                let verdict = code!(@span => __p::rules::#name(&(#presence) #inner));
                match self.slot.filter(|slot| slot.field.serde.attrs.flatten() && !self.is_item) {
                    Some(slot) if rule.name == "required" && cfg!(feature = "json") => {
                        let (plan, context) =
                            (super::plans::reading_plan(self.model, slot), super::context(self.model));
                        code!(__p::required_keys::<_, #context, _>(__check, #plan, #verdict);)
                    }
                    _ => code!(@span => __check.rule(#verdict);),
                }
            }
            (_, Phase::BuiltIn) => {
                checks::built_in(self, rule).map(|call| self.inside(call, false)).unwrap_or_default()
            }
            _ => TokenStream::new(),
        }
    }

    /// An `Option` of the value inside another of this scope's type.
    pub fn peel(&self, value: &TokenStream) -> TokenStream {
        peel(self.peels, value, false)
    }

    /// Runs `code` with `__it`, unless the value is `None`.
    pub fn inside(&self, code: TokenStream, mutable: bool) -> TokenStream {
        match (self.peels, mutable) {
            (0, false) if self.is_bound => code,
            (0, false) => code!({ let __it = __value; #code }),
            (0, true) => code!({ let __it = &mut *__value; #code }),
            (_, false) => code!(if let __p::Some(__it) = __unwrapped { #code }),
            (_, true) => {
                let unwrapped = peel(self.peels, &code!(__value), true);
                code!(if let __p::Some(__it) = #unwrapped { #code })
            }
        }
    }

    /// The rules inside `warn`. Those of the user's wait for the built-in ones beside them too.
    fn warned(&self, rule: &Rule, phase: Phase) -> TokenStream {
        unless_empty(self.list(&rule.inner, phase), |body| {
            let built_in =
                (phase == Phase::Custom && self.slot.is_some()).then(|| self.list(&rule.inner, Phase::BuiltIn));
            let built_in = built_in.filter(|code| !code.is_empty()).into_iter();
            code!(if let __p::Some(__check) = &__p::warning(__check) {
                #(let __passed = __passed && __p::holds(__check, &|__check| { #built_in });)*
                #body
            })
        })
    }

    fn worded(&self, rule: &Rule, phase: Phase) -> TokenStream {
        let body = self.list(&rule.inner, phase);
        let (Kind::All(message, code), Phase::BuiltIn | Phase::Custom) = (&rule.kind, phase) else { return body };
        if body.is_empty() || message.is_none() && code.is_none() {
            return body;
        }
        let code = code.iter();
        let issue = code!(__issue #(.with_code(#code))*);
        let issue = message.as_ref().map_or(issue.clone(), |message| {
            // An issue has its own rule's parameter. Those of the rules beside it are added.
            let rules = rule.flattened();
            let is_shown = |rule: &Rule| !rule.reads_others();
            let named =
                |name: &String| rules.iter().find(|rule| rule.parameter() == Some(name) && is_shown(rule)).copied();
            let named = rule::placeholders(message).iter().filter_map(named).collect_vec();
            let counts = rules.iter().flat_map(|rule| inside::count_bounds(rule));
            let counts = counts
                .filter(|(name, bound)| bound.is_fixed() && rule::placeholders(message).iter().any(|it| it == name));
            let params = named
                .iter()
                .filter_map(|rule| rule.parameter().zip(checks::argument(rule)))
                .chain(counts.map(|(name, bound)| (name, inside::count_parameter(bound))))
                .map(|(name, value)| code!((#name, #value)));
            bind(named.iter().copied(), code!(__p::with_template(#issue, #message, [#(#params),*])))
        });
        code!({
            let __reword = |__issue: __p::Issue| { #issue };
            let __check = &__p::reworded(__check, &__reword);
            #body
        })
    }

    /// The built-in rules, then the code for those `inside` the value, and then the user's own.
    pub fn all(&self, rules: &[Rule], inside: &TokenStream) -> TokenStream {
        let built_in = self.emit(rules, Phase::BuiltIn);
        match self.emit(rules, Phase::Custom) {
            custom if custom.is_empty() => code!(#built_in #inside),
            custom => code! {
                let __before = __p::faults(__check);
                #built_in #inside
                let __passed = __p::faults(__check) == __before;
                #custom
            },
        }
    }

    fn trial(&self, rule: &Rule) -> TokenStream {
        let scope = Self { may_be_partial: false, ..*self };
        let alternative = |rules: &[Rule]| {
            let body = scope.all(rules, &TokenStream::new());
            code!(&|__check| { #body })
        };
        let mut call = if let Kind::Not = rule.kind {
            let rules = alternative(&rule.inner);
            // A comparison with a field that has no value passes, and must not make this fail.
            let arguments = rule.flattened().into_iter().filter_map(|rule| self.field_argument(rule));
            arguments.fold(code!(__p::not(__check, #rules);), |call, argument| code!(if #argument.is_some() { #call }))
        } else {
            let alternatives = rule.inner.iter().map(std::slice::from_ref).map(alternative);
            code!(__p::any(__check, &[#(#alternatives),*]);)
        };
        // A rule that waits for another field would count as passed, and give a wrong verdict.
        if let Some(are_there) = are_there(rule.flattened().into_iter()) {
            call = code!(if #are_there { #call });
        }
        let sees_none = rule.has_here(&|rule| matches!(rule.kind, Kind::Presence | Kind::Custom { always: true, .. }));
        if sees_none { call } else { self.inside(call, false) }
    }

    fn items(&self, rule: &Rule, phase: Phase) -> TokenStream {
        let ty = if self.is_item { None } else { self.slot.map(|slot| slot.field.serde.ty) };
        let is_keys = matches!(rule.kind, Kind::Keys);
        let item = if is_keys { None } else { ty.and_then(|ty| types::primitive_item(ty, &self.model.input.generics)) };
        let scope = self.of_part(item);
        let span = rule.span;
        let name = if item.is_some() { code!(@span => __p::items_of(__it).__name()) } else { inside::key_text(span) };
        let call = match phase {
            Phase::Custom => return TokenStream::new(),
            Phase::BuiltIn => unless_empty(scope.all(&rule.inner, &TokenStream::new()), |body| match is_keys {
                true => code!(@span => __p::keys(__it, __check, #name, |__value, __check| { #body });),
                false => code!(@span => __p::each(__it, __check, #name, &|__value, __check| { #body });),
            }),
            Phase::Sanitize => unless_empty(
                scope.emit(&rule.inner, phase),
                |body| code!(@span => __p::Each::edit_each(__it, |__value| { #body });),
            ),
            Phase::Pair => unless_empty(scope.emit(&rule.inner, phase), |body| {
                let offer = if is_keys {
                    code!(&|__value, _, __tasks| { #body })
                } else {
                    code!(&|_, __value, __tasks| { #body })
                };
                // On a list, `on_change` always runs, and `transition` never would.
                let each = if rule.has(&Rule::is_transition) {
                    code!(@span => offer_entries)
                } else {
                    code!(@span => Each::offer_each)
                };
                code!(@span => __p::#each(__it, #name, __tasks, #offer);)
            }),
            Phase::StartAsync => unless_empty(scope.emit(&rule.inner, phase), |body| match is_keys {
                true => code!(@span => for (__value, _) in __p::Mapping::entries(__it) { #body }),
                false => code!(@span => for __value in __p::Each::each_value(__it) { #body }),
            }),
        };
        unless_empty(call, |call| match phase {
            Phase::Sanitize => self.inside(subjects::opened(self, span, call), true),
            _ => self.inside(subjects::statement(self, "NeedsItems", span, call), false),
        })
    }
}

fn unless_empty(code: TokenStream, wrap: impl FnOnce(TokenStream) -> TokenStream) -> TokenStream {
    if code.is_empty() { code } else { wrap(code) }
}

/// Whether all that the rules read of other fields has decoded, and has passed where they wait for that.
pub fn are_there<'a>(rules: impl Iterator<Item = &'a Rule>) -> Option<TokenStream> {
    let mut tests = Vec::new();
    for rule in rules {
        if rule.reads_whole() {
            tests.push(code!(__whole.is_some()));
        }
        for member in rule.fields_read() {
            let name = sibling_name(member);
            tests.push(code!(#name.is_some()));
        }
        for member in rule.awaited() {
            let passed = sibling_passed(member);
            tests.push(code!(#passed));
        }
    }
    (!tests.is_empty()).then(|| code!(#(#tests)&&*))
}

/// Binds `ctx`, `self` and other fields for the rules that mention them. Without those, nothing runs.
pub fn bind<'a>(rules: impl Iterator<Item = &'a Rule>, mut code: TokenStream) -> TokenStream {
    for rule in rules {
        if let Some(context) = rule.operands().iter().find_map(|operand| operand.context.as_ref()) {
            code = code!({ let #context = __check.context(); #code });
        }
        if rule.reads_whole() {
            code = code!(if let __p::Some(__self) = __whole { #code });
        }
        for member in rule.awaited() {
            let passed = sibling_passed(member);
            code = code!(if #passed { #code });
        }
        for member in rule.fields_read() {
            let option = sibling_name(member);
            let value = sibling_value(member);
            code = code!(if let __p::Some(#value) = #option { #code });
        }
    }
    code
}

pub fn peels(model: &Model<'_>, ty: &syn::Type) -> usize {
    if types::is_primitive(ty) { 0 } else { types::depth(ty, &model.input.generics).div_ceil(6) }
}

/// An `Option` of the value inside `value`.
pub fn peel(times: usize, value: &TokenStream, mutable: bool) -> TokenStream {
    match times {
        0 => code!(__p::Some(#value)),
        1 if mutable => code!(__p::unwrapped::of(&*#value).__core_mut(#value)),
        1 => code!(__p::unwrapped::of(#value).__core(#value)),
        _ => {
            let outer = peel(times - 1, value, mutable);
            let inner = peel(1, &code!(__layer), mutable);
            code!(#outer.and_then(|__layer| #inner))
        }
    }
}
