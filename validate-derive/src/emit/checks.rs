//! The call into validate-core for each single rule.

use super::phases::{self, Phase, Scope};
use super::{context, pattern, subjects, validator_compat};
use crate::collect::CollectVec;
use crate::model::{Field, Model};
use crate::operand::{Operand, sibling_value};
use crate::rule::{self, Kind, Rule};
use crate::{syntax, types};
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::{Expr, Lit, Member, Pat};

pub fn name(rule: &Rule) -> Ident {
    Ident::new(&rule.name, rule.span.resolved_at(Span::mixed_site()))
}

/// The rule's name as that of a variant.
pub fn capitalized(rule: &Rule) -> TokenStream {
    let mut name = String::new();
    for word in rule.name.split('_') {
        name += &(word[..1].to_uppercase() + &word[1..]);
    }
    Ident::new(&name, Span::mixed_site()).into_token_stream()
}

/// The variant of `Op` for a bound.
pub fn op(rule: &Rule) -> TokenStream {
    let op = capitalized(rule);
    code!(__p::Op::#op)
}

/// The variant of `Tense` for `past` or `future`.
pub fn tense(rule: &Rule, or_today: bool) -> TokenStream {
    let tense = quote::format_ident!("{}{}", capitalized(rule).to_string(), if or_today { "OrToday" } else { "" });
    code!(__p::Tense::#tense)
}

/// A statement that runs a built-in rule.
pub fn built_in(scope: &Scope<'_>, rule: &Rule) -> Option<TokenStream> {
    let name = name(rule);
    let span = rule.span;
    match &rule.kind {
        Kind::Bound(bound, None) if bound.number.is_some() => {
            let bound = bound.narrowed();
            return Some(subjects::measured(scope, span, |it| code!(@span => __p::#name(__check, #it, #bound);)));
        }
        Kind::Pattern(text, analysis) => {
            return Some(subjects::statement(scope, "NeedsText", span, pattern::call(text, analysis, span)));
        }
        _ => {}
    }
    let verdict = validator_compat::verdict(scope, rule)
        .or_else(|| Some(subjects::verdict(scope, rule, verdict(scope, rule)?)))?;
    let check = with_secrecy(scope, rule);
    if rule.operands().iter().any(|operand| operand.uses_self) {
        // The argument is input, so the issue names the field that it comes from.
        let sibling = if let [operand] = rule.operands() { operand.sibling() } else { None };
        let name = sibling.and_then(|member| other_field(scope, member)).map(|other| wire_name(scope, other));
        let name = name.map_or_else(|| code!(__p::None), |name| code!(__p::Some(#name)));
        let reads_secret = reads_secret(scope, rule);
        let reword = code!(&|__issue| __p::name_argument(__issue, #name, #reads_secret));
        return Some(code!(__p::reworded(#check, #reword).rule(#verdict);));
    }
    if is_comparison(rule) && rule.operands().iter().any(|operand| operand.context.is_some()) {
        return Some(code!(__p::reworded(#check, &__p::withhold_argument).rule(#verdict);));
    }
    Some(code!(__p::Check::rule(#check, #verdict);))
}

/// A constant that tells whether the rule reads a field that is marked `secret`, or takes the rules of such a newtype.
fn reads_secret(scope: &Scope<'_>, rule: &Rule) -> TokenStream {
    let others = rule.fields_read().into_iter().filter_map(|member| other_field(scope, member)).collect_vec();
    let mut flags = Vec::new();
    for variant in &scope.model.variants {
        for (at, field) in variant.fields.iter().enumerate() {
            if !rule.reads_whole() && !others.iter().any(|other| std::ptr::eq(*other, field)) {
                continue;
            }
            if field.annotations.secret.is_some() {
                return code!(true);
            }
            flags.extend(super::reuse::secret_flags(&variant.fields, at));
        }
    }
    if flags.is_empty() { code!(false) } else { code!(#(#flags)|* != 0) }
}

/// Whether the rule's argument is text or values that the value is compared with, rather than a size or a format.
fn is_comparison(rule: &Rule) -> bool {
    matches!(rule.kind, Kind::Operand(_) | Kind::Operands(_) | Kind::List(_) | Kind::Substring(_) | Kind::Regex(_))
}

/// The `&Check` for a rule whose issue may hold what the value is compared with. Unless the types are spelled as plain
/// ones, it can ask them whether they hold a secret.
fn with_secrecy(scope: &Scope<'_>, rule: &Rule) -> TokenStream {
    let is_plain = |field: &Field<'_>| types::is_plain(field.serde.ty, &scope.model.input.generics);
    let mut values = Vec::new();
    if scope.slot.is_some_and(|slot| !is_plain(slot.field)) && (is_comparison(rule) || rule.is_custom()) {
        values = vec![code!(__value), code!(__it)];
    }
    for member in rule.fields_read() {
        if other_field(scope, member).is_some_and(|other| !is_plain(other)) {
            values.push(sibling_value(member).into_token_stream());
        }
    }
    if values.is_empty() {
        return code!(__check);
    }
    code!(&__p::secret_if(__check, &[#(__p::secrecy::of(#values).__holds_secret()),*]))
}

/// What a literal bound is about, in a value that is not spelled as a standard type.
pub fn measured(span: Span) -> TokenStream {
    let module = validator_compat::IS_ON.then(|| code!(@span => validator_compat::));
    code!(@span => &*__p::#module measurable::of(__it).__of(__it))
}

fn may_be_file(scope: &Scope<'_>) -> bool {
    cfg!(feature = "multipart")
        && scope.slot.is_some_and(|slot| !types::is_plain(slot.field.serde.ty, &scope.model.input.generics))
}

fn other_field<'a>(scope: &Scope<'a>, member: &Member) -> Option<&'a Field<'a>> {
    scope.slot?.variant.fields.iter().find(|field| field.serde.member == *member)
}

/// The name by which an issue speaks of another field. That of a tuple's is written as in a path, or it would pass for a
/// number: "must be greater than [0]".
fn wire_name(scope: &Scope<'_>, field: &Field<'_>) -> String {
    if let Member::Named(_) = field.serde.member {
        return field.serde.attrs.name().deserialize_name().value.clone();
    }
    let fields = scope.slot.iter().flat_map(|slot| &slot.variant.fields);
    let earlier = fields.take_while(|other| other.serde.member != field.serde.member);
    format!("[{}]", earlier.filter(|other| !other.serde.attrs.skip_deserializing()).count())
}

/// An expression that gives `Result<(), Issue>`.
fn verdict(scope: &Scope<'_>, rule: &Rule) -> Option<TokenStream> {
    let name = name(rule);
    let span = rule.span;
    let detail = code!(__p::detail(__check));
    Some(match &rule.kind {
        Kind::Format | Kind::Finite => code!(@span => __p::rules::#name(__it)),
        Kind::Bound(bound, Some(unit)) if unit == "bytes" && may_be_file(scope) => {
            let widened = bound.widened();
            code!(@unit.span() => __p::in_bytes::of(__it).__check(__it, |__length| __p::rules::#name(__length, #widened)))
        }
        Kind::ContentType(types) => code!(@span => __p::content_type(__it, &(#types)[..])),
        Kind::Bound(bound, unit) => {
            let value = unit
                .as_ref()
                .map_or_else(|| code!(@span => __it), |unit| code!(@unit.span() => &__p::rules::#unit(__it)));
            let op = op(rule);
            let widened = bound.widened();
            if unit.is_some() {
                code!(@span => __p::rules::#name(#value, #widened))
            } else if bound.number.is_some() || rule.name == "len" {
                subjects::measured_verdict(scope, span, |value| code!(@span => __p::rules::#name(#value, #widened)))
            } else {
                let mut verdict = subjects::bounded(
                    scope,
                    span,
                    |value, measured| code!(@span => __p::bound::of(__bound).bound(__bound).check(#detail, #op, #value, #measured)),
                );
                if bound.bounds_date {
                    let other = bound.sibling().and_then(|member| other_field(scope, member));
                    let is_bound_dated =
                        other.is_some_and(|other| other.annotations.rules.iter().any(Rule::demands_date));
                    verdict = subjects::as_dates(span, &op, is_bound_dated, verdict);
                }
                code!(@span => match &(#widened) { __bound => #verdict })
            }
        }
        Kind::MultipleOf(step) => {
            let step = step.widened();
            code!(@span => __p::rules::multiple_of(__it, #step))
        }
        Kind::Substring(part) => {
            let part = text(part);
            code!(@span => #detail.#name(__it, #part))
        }
        Kind::List(list) => {
            let is_wanted = rule.name == "one_of";
            let verdict = code! {@span =>
                __p::compare(__it, __list)
                    .comparison(__p::operands(__list).show())
                    .among(#detail, #is_wanted, __it, __choices, __p::lookup(__it, __choices).__find(__it, __choices))
            };
            let verdict = subjects::compared(scope, span, verdict);
            code!(@span => match (#list).__choices() { __choices => match __p::no_choices(__choices) { __list => #verdict } })
        }
        Kind::Operand(_) | Kind::Operands(_) => {
            let list = list(rule);
            let first = matches!(rule.kind, Kind::Operand(_)).then(|| code!([0]));
            let borrow = first.as_ref().map(|_| code!(&));
            let verdict = code!(@span => __p::compare(__it, __list).comparison(__p::operands(__list).show()).#name(#detail, __it, #borrow __list #first));
            let verdict = subjects::compared(scope, span, verdict);
            code!(@span => match #list { __list => #verdict })
        }
        Kind::UuidVersion(version) => code!(@span => __p::rules::uuid_version(__it, #version)),
        Kind::Time { or_today, is_text: true } => {
            let tense = tense(rule, *or_today);
            code!(@span => #tense.check_text(__it))
        }
        Kind::Time { or_today, is_text: false } => {
            let name = if *or_today { quote::format_ident!("{name}_or_today", span = name.span()) } else { name };
            code!(@span => __p::rules::#name(__it))
        }
        Kind::Parses(ty, name) => code!(@span => __p::parser::new::<#ty, ()>().__parses(#detail, __it, #name)),
        Kind::Exists => {
            let kind = capitalized(rule);
            // The standard library is named here, since validate-core may be built without it.
            code! {@span => {
                extern crate std as __std;
                match __p::subject::<__p::NeedsPath<__std::path::Path>, _>(__it).__subject(__it) {
                    __p::Some(__it) => {
                        let __path: &__std::path::Path = __p::AsPath::as_path(__it);
                        let __found = __path.metadata().map(|__found| __p::PathKind::of(__found.is_file(), __found.is_dir()));
                        __p::PathKind::#kind.check(#detail, &__path.display(), __found)
                    }
                    __p::None => __p::Ok(()),
                }
            }}
        }
        Kind::Unique => code!(@span => __p::unique::of(__it).__check(__it)),
        Kind::Url(schemes) => {
            let schemes = schemes.as_ref().map_or_else(|| code!([]), ToTokens::to_token_stream);
            code!(@span => __p::rules::url(__it, &(#schemes)[..]))
        }
        Kind::Regex(regex) => {
            let regex = validator_compat::regex(regex);
            code!(@span => #detail.regex(__it, #regex))
        }
        Kind::SameAs(member) => {
            let other = other_field(scope, member)?;
            let wire = wire_name(scope, other);
            let value = sibling_value(member).into_token_stream();
            let other = phases::peel(phases::peels(scope.model, other.serde.ty), &value, false);
            let it = |name: TokenStream| code!(@span => __p::equated::of(#name).__of(#name));
            let this = it(code!(__it));
            let that = it(code!(__other));
            code!(@span => __p::rules::same_as(#this, #other.map(|__other| #that), #wire))
        }
        _ => return None,
    })
}

/// The bounds of a literal `min` and then `max`, which go together so that characters are counted once.
pub fn between(first: &Rule, second: &Rule) -> Option<(TokenStream, TokenStream)> {
    let bound = |rule: &Rule, name: &str| match &rule.kind {
        Kind::Bound(bound, None) if rule.name == name && bound.number.is_some() => Some(bound.narrowed()),
        _ => None,
    };
    Some((bound(first, "min")?, bound(second, "max")?))
}

/// An operand as a `&str`.
pub fn text(part: &Operand) -> TokenStream {
    match syntax::literal(&part.expr) {
        Some(Lit::Char(letter)) => letter.value().to_string().into_token_stream(),
        Some(_) => part.to_token_stream(),
        None => code!(@part.span() => &(#part)),
    }
}

/// A rule's operands as a slice.
fn list(rule: &Rule) -> TokenStream {
    let operands = rule.operands();
    if let (Kind::Operand(operand), None) = (&rule.kind, syntax::literal(&operands[0].expr))
        && operand.number.is_none()
    {
        return code!(@operand.span() => ::core::slice::from_ref(&(#operand)));
    }
    let all_numbers = operands.iter().all(|operand| operand.number.is_some());
    let items = operands.iter().map(|operand| match operand.widened() {
        // Integers and floats may be mixed in one list.
        number if all_numbers && operands.len() > 1 => code!(__p::Number::from(#number)),
        number if all_numbers => number,
        _ => operand.to_token_stream(),
    });
    code!(@rule.span => &[#(#items),*])
}

/// A rule's argument as a `Param`.
pub fn argument(rule: &Rule) -> Option<TokenStream> {
    Some(match &rule.kind {
        Kind::Bound(bound, _) | Kind::MultipleOf(bound) => {
            let bound = bound.widened();
            code!(match &(#bound) { __bound => __p::bound::of(__bound).bound(__bound).param() })
        }
        Kind::Substring(part) => {
            let part = text(part);
            code!({ let __text: &::core::primitive::str = #part; __p::Param::from(__p::String::from(__text)) })
        }
        Kind::Operand(_) => {
            let list = list(rule);
            code!(match #list { __list => __p::operands(__list).show()(&__list[0]) })
        }
        Kind::List(list) => {
            code!(@list.span() => match (#list).__choices() { __list => __p::listed(__list, __p::operands(__p::no_choices(__list)).show()) })
        }
        Kind::Operands(_) => {
            let list = list(rule);
            code!(match #list { __list => __p::Iterator::collect::<__p::Param>(__p::Iterator::map(__list.iter(), __p::operands(__list).show())) })
        }
        Kind::Url(Some(schemes)) => {
            code!({ let __schemes: &[&::core::primitive::str] = &(#schemes)[..]; __p::Iterator::collect::<__p::Param>(__p::Iterator::map(__schemes.iter(), |__scheme| __p::String::from(*__scheme))) })
        }
        Kind::ContentType(types) => {
            code!(__p::Iterator::collect::<__p::Param>(__p::Iterator::map((#types).iter(), |__type| __p::String::from(&__type[..]))))
        }
        Kind::Pattern(text, _) => code!(__p::Param::from(#text)),
        Kind::Parses(_, name) => code!(__p::Param::from(#name)),
        Kind::UuidVersion(version) => code!(__p::Param::from(#version)),
        Kind::Regex(regex) => {
            let regex = validator_compat::regex(regex);
            code!(__p::Param::from(__p::String::from((#regex).as_str())))
        }
        _ => return None,
    })
}

pub fn sanitizer(rule: &Rule) -> TokenStream {
    let name = name(rule);
    let span = rule.span;
    match &rule.kind {
        Kind::Sanitize(function) if untyped_parameters(function) > 0 => {
            code!(@span => __p::sanitize_closure(__it, #function);)
        }
        Kind::Sanitize(function) => code!(@span => __p::sanitize(__it, #function);),
        _ => code!(@span => __p::rules::#name(__it);),
    }
}

/// How many parameters a closure has, if none of them is given a type.
pub fn untyped_parameters(function: &Operand) -> usize {
    match syntax::bare(&function.expr) {
        Expr::Closure(closure) if !closure.inputs.iter().any(|input| matches!(input, Pat::Type(_))) => {
            closure.inputs.len()
        }
        _ => 0,
    }
}

/// A text that tells the rule from every other in the program: its type, and how many rules are written before it.
pub fn site(model: &Model<'_>, rule: &Rule) -> TokenStream {
    let mut all = Vec::new();
    for field in model.fields() {
        all.append(&mut rule::flattened(&field.annotations.rules));
    }
    all.append(&mut rule::flattened(&model.own.rules));
    let number = all.iter().position(|other| std::ptr::eq(*other, rule)).unwrap_or(all.len());
    let site = format!("::{}#{number}", model.input.ident);
    code!(::core::concat!(::core::module_path!(), #site))
}

/// A statement that runs, asks for or offers a rule of the user's.
pub fn custom(scope: &Scope<'_>, rule: &Rule, phase: Phase) -> TokenStream {
    let model = scope.model;
    let function = &rule.operands()[0];
    let span = function.span();
    let untyped = untyped_parameters(function);
    let value = match model.inner_field() {
        Some(_) if scope.is_unbuilt => code!(@span => __p::Unbuilt(__it, __built, __build)),
        Some(inner) if scope.slot.is_none() && untyped == 0 => {
            let member = &model.variants[0].fields[inner].serde.member;
            code!(@span => __p::Newtype(__it, &__it.#member))
        }
        _ => code!(@span => __it),
    };
    if !rule.is_async() {
        let call = validator_compat::custom(scope, rule).unwrap_or_else(|| match untyped {
            1 => code!(@span => __p::custom(__check, &__p::unary(__it, #function), #value);),
            2 => code!(@span => __p::custom(__check, &__p::binary(__it, __check.context(), #function), #value);),
            _ => code!(@span => __p::custom(__check, &#function, #value);),
        });
        if !validator_compat::IS_ON {
            return call;
        }
        // That crate's errors have the value among their parameters.
        let check = with_secrecy(scope, rule);
        return code!(match #check { __check => { #call } });
    }
    let bound = function.context.iter();
    let typed = match untyped {
        1 => code!(@span => __p::unary_async(__it, #function)),
        2 => code!(@span => __p::binary_async(__it, __context, #function)),
        _ => function.to_token_stream(),
    };
    let site = site(model, rule);
    let context = context(model);
    if rule.is_batch() {
        let start =
            code!(@span => |__it, __context| { #(let #bound = __context;)* __p::start_batch(__context, #typed, __it) });
        let keeper = code!(@span => __p::kept::of(__it).__keeper());
        let batch = match untyped {
            0 => {
                code!(@span => __p::BatchRule::<_, _, #context>::new(#site, #keeper, #start, |__it| __p::passed(#value)))
            }
            _ => code!(@span => __p::BatchRule::<_, _, #context>::untyped(#site, #keeper, #start)),
        };
        return if phase == Phase::StartAsync {
            code!(#batch.offer(__tasks, __it);)
        } else {
            code!(#batch.ask(__check, __it);)
        };
    }
    let start = code!(@span => |__it, __context, __path| { #(let #bound = __context;)* __p::start(__context, #typed, #value, __path) });
    if phase == Phase::StartAsync {
        return code!(__tasks.offer::<_, #context>(#site, __it, #start););
    }
    // A copy must be `'static`, which method resolution does not look at.
    let is_generic = scope.slot.map_or(!model.input.generics.params.is_empty(), |slot| {
        types::is_generic(slot.field.serde.ty, &model.input.generics)
    });
    let detach = if is_generic { code!(|_, _| __p::None) } else { code!(__p::copied::of(__it).detach()) };
    code!(__p::ask(__check, #site, __it, #start, #detach);)
}
