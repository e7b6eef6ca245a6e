//! What the derive emits, and the walks that are written once in terms of it.

use super::Check;
use super::check::faults;
use super::describe::{Describer, Form, Id, Input};
use super::dispatch::Planned;
use super::plan::Plan;
use super::sink::Step;
use super::tasks::Tasks;
use crate::report::{Param, WireName};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

/// The facts about a derived type. A struct counts as one variant.
#[derive(Debug)]
pub struct Type {
    /// The name in Rust.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// The `label`, or nothing.
    pub label: &'static str,
    /// How variants are told apart.
    pub tagging: Tagging,
    /// The variants, as declared.
    pub variants: &'static [Variant],
    /// `#[serde(deny_unknown_fields)]`.
    pub closed: bool,
    /// Whether some rule needs the whole value.
    pub has_whole_rules: bool,
    /// Whether the type has a sanitizer of its own, without which no field's rule may run.
    pub sanitizes: bool,
    /// Whether the type is marked `secret` as a whole.
    pub secret: bool,
}

/// serde's representations of an enum.
#[derive(Debug)]
pub enum Tagging {
    /// Not an enum.
    Struct,
    /// `{"Variant": content}`.
    External,
    /// The tag's name, which stands among the fields.
    Internal(&'static str),
    /// The names of the tag and of the content.
    Adjacent(&'static str, WireName),
    /// No tag.
    Untagged,
}

/// The facts about a variant.
#[derive(Debug)]
pub struct Variant {
    /// Its names.
    pub wire: WireName,
    /// The doc comment.
    pub doc: &'static str,
    /// The form of its content.
    pub style: Style,
    /// `#[serde(skip_deserializing)]`.
    pub skipped: bool,
    /// `#[serde(other)]`.
    pub other: bool,
    /// `#[serde(untagged)]`.
    pub untagged: bool,
}

/// The form of a variant's content.
#[derive(Debug, PartialEq, Eq)]
pub enum Style {
    /// None.
    Unit,
    /// That of its one field.
    Newtype,
    /// An array.
    Tuple,
    /// An object.
    Named,
    /// Whatever its `deserialize_with` function takes.
    Opaque,
}

/// The facts about a field.
#[derive(Debug)]
pub struct Field {
    /// Its names and position.
    pub wire: WireName,
    /// The index of its variant.
    pub variant: usize,
    /// Some of the constants below.
    pub flags: u16,
    /// The `label`, or nothing.
    pub label: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// The rules for export, as a JSON list of `{"rule": argument}`. `{"$": n}` stands for the
    /// n-th value of [`Extras::arguments`].
    pub rules: &'static str,
}

impl Field {
    /// Its name is a step in the path.
    pub const NAMED: u16 = 1;
    /// Its position is a step in the path.
    pub const INDEXED: u16 = 2;
    /// `#[serde(flatten)]`.
    pub const FLATTENED: u16 = 4;
    /// `#[serde(skip_deserializing)]`.
    pub const SKIPPED: u16 = 8;
    /// serde fills it in when it is left out.
    pub const DEFAULTED: u16 = 16;
    /// `#[validate(secret)]`.
    pub const SECRET: u16 = 32;
    /// It has `each` or `keys` rules, which can run on one item at a time.
    pub const ITEMWISE: u16 = 64;
    /// It has a `sanitize = f`, without which the rules inside its value may not run.
    pub const REWRITTEN: u16 = 128;
    /// `#[serde(deserialize_with)]` or `with`.
    pub const CUSTOM_READER: u16 = 256;

    #[inline(always)]
    pub(crate) fn has(&self, flag: u16) -> bool {
        self.flags & flag != 0
    }
}

/// The code for a field `F` of `S` that few fields need.
#[allow(clippy::type_complexity, reason = "each is spelled once, with its doc")]
pub struct Extras<S, F, C> {
    /// The user's own rules, which are told whether the built-in ones passed.
    pub custom: Option<fn(&F, &Check<'_, C>, Option<&S>, bool)>,
    /// The sanitizers.
    pub sanitize: Option<fn(&mut F)>,
    /// Offers the async rules.
    pub spawn: Option<for<'v> fn(&'v F, &mut Tasks<'v>)>,
    /// serde's default, if it can be had, and a way to write it down.
    pub default: Option<(fn() -> Option<F>, fn(&F) -> Option<Param>)>,
    /// The rules' arguments that are not literals.
    pub arguments: Option<fn() -> Vec<Param>>,
}

impl<S, F, C> Extras<S, F, C> {
    /// No code at all.
    pub const NONE: Self = Self { custom: None, sanitize: None, spawn: None, default: None, arguments: None };
}

/// Is shown each field of `S`. One list of fields thus serves every walk.
pub trait Visitor<'v, S, C: 'static> {
    /// `get` gives `None` in another variant. `rules` gets the whole value if it decoded.
    fn field<F: 'v, P: Plan<F, C>>(
        &mut self,
        field: &'static Field,
        get: impl Fn(&S) -> Option<&F>,
        get_mut: impl Fn(&mut S) -> Option<&mut F>,
        plan: impl Fn() -> Planned<F, P>,
        rules: impl Fn(&F, &Check<'_, C>, Option<&S>),
        extras: Extras<S, F, C>,
    );
}

/// Spells the signature of [`Visitor::field`] for a visitor that needs only some arguments.
macro_rules! visit_field {
    ($(#[$attr:meta])* $this:ident, $field:pat, $get:pat, $get_mut:pat, $rules:pat, $extras:pat => $body:expr) => {
        $(#[$attr])*
        fn field<F: 'v, P: $crate::validate::plan::Plan<F, C>>(
            &mut $this,
            $field: &'static $crate::validate::derived::Field,
            $get: impl Fn(&S) -> Option<&F>,
            $get_mut: impl Fn(&mut S) -> Option<&mut F>,
            _: impl Fn() -> $crate::validate::dispatch::Planned<F, P>,
            $rules: impl Fn(&F, &$crate::Check<'_, C>, Option<&S>),
            $extras: $crate::validate::derived::Extras<S, F, C>,
        ) {
            $body
        }
    };
}
#[cfg(feature = "json")]
pub(crate) use visit_field;

/// Marks a derived type, whatever its type arguments are.
pub trait HasRules {}

/// A type with `#[derive(Validate)]`.
pub trait Derived<C: 'static>: Sized {
    /// The facts.
    const TYPE: &'static Type;

    /// Shows the visitor every field of every variant.
    fn fields<'v, V: Visitor<'v, Self, C>>(visitor: &mut V)
    where
        Self: 'v;

    /// Decodes a value, through `Deserialize` if that is in sight.
    fn read<'de, I: Input<'de>>(input: I) -> Result<Self, I::Error>;

    /// The index of this value's variant.
    #[inline(always)]
    fn variant(&self) -> usize {
        0
    }

    /// The rules on the type, which are told whether the fields passed.
    #[inline(always)]
    fn own_rules(&self, _check: &Check<'_, C>, _passed: bool) {}

    /// The sanitizers on the type.
    #[inline(always)]
    fn own_sanitizers(&mut self) {}

    /// Offers the async rules on the type.
    fn own_tasks<'v>(&'v self, _tasks: &mut Tasks<'v>) {}

    /// The type named by serde's `from` or `try_from`.
    fn source<D: Describer>(_describer: &mut D) -> Option<Id> {
        None
    }
}

/// The plan of a derived type.
pub struct ByFields;

impl<T: Derived<C>, C: 'static> Plan<T, C> for ByFields {
    const PLAIN: bool = false;
    // The derive says so in its `Validate` impl.
    const ASYNC: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(value: &T, check: &Check<'_, C>) {
        if !check.place.enter() {
            return;
        }
        let before = faults(check);
        let content = match (&T::TYPE.tagging, T::TYPE.variants.get(value.variant())) {
            (Tagging::External, Some(variant)) if !variant.untagged => Some(&variant.wire),
            (Tagging::Adjacent(_, content), Some(variant)) if !variant.untagged => Some(content),
            _ => None,
        };
        let inside = content.map(|name| check.step(Step::Name(name)));
        T::fields(&mut Checking(value, inside.as_ref().unwrap_or(check)));
        value.own_rules(check, faults(check) == before);
        check.place.leave();
    }

    #[inline]
    fn sanitize(value: &mut T, room: usize) {
        // What lies deeper is refused by `check`.
        if let Some(room) = room.checked_sub(1) {
            T::fields(&mut Sanitizing(value, room));
            value.own_sanitizers();
        }
    }

    fn spawn<'v>(value: &'v T, tasks: &mut Tasks<'v>) {
        tasks.deeper(|tasks| {
            T::fields(&mut Spawning(value, tasks));
            value.own_tasks(tasks);
        });
    }

    fn key(value: &T) -> Option<String> {
        let variant = T::TYPE.variants.get(value.variant())?;
        let mut naming = Naming(value, None);
        match variant.style {
            Style::Unit => return Some(variant.wire.name.into()),
            Style::Newtype => T::fields(&mut naming),
            _ => {}
        }
        naming.1
    }

    fn form<D: Describer>(describer: &mut D) -> Form {
        Form::Same(describer.derived::<T, C>())
    }

    fn decode<'de, I: Input<'de>>(input: I) -> Result<Box<T>, I::Error> {
        T::read(input).map(Box::new)
    }
}

/// Runs the rules inside a field's value, and tells whether all have passed since `before`.
///
/// It names neither the struct nor a closure, so that fields of one type share its code.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn check_inside<F, C: 'static, P: Plan<F, C>>(value: &F, check: &Check<'_, C>, before: usize) -> bool {
    if !P::PLAIN && !check.is_done() {
        P::check(value, check);
    }
    faults(check) == before
}

/// Stands for the access to a field that no sanitizer can change.
pub fn untouched<S, F>(_whole: &mut S) -> Option<&mut F> {
    None
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn sanitize_field<S, F, C: 'static, P: Plan<F, C>>(value: &mut F, room: usize, extras: &Extras<S, F, C>) {
    if !P::PLAIN {
        P::sanitize(value, room);
    }
    if let Some(sanitize) = extras.sanitize {
        sanitize(value);
    }
}

/// Runs a field's built-in rules, then those inside its value, then the user's own. As a function
/// it would be one more for the compiler to generate for every field.
macro_rules! check_field {
    ($value:expr, $whole:expr, $check:expr, $rules:ident, $extras:ident) => {
        let check = $check;
        let before = $crate::validate::check::faults(check);
        $rules($value, check, $whole);
        let passed = $crate::validate::derived::check_inside::<F, C, P>($value, check, before);
        if let Some(custom) = $extras.custom {
            custom($value, check, $whole, passed);
        }
    };
}
#[cfg(feature = "json")]
pub(crate) use check_field;

struct Checking<'a, S, C>(&'a S, &'a Check<'a, C>);

impl<'v, S, C: 'static> Visitor<'v, S, C> for Checking<'_, S, C> {
    visit_field!(#[cfg_attr(not(debug_assertions), inline(always))] self, field, get, _, rules, extras => {
        if let (Some(value), false) = (get(self.0), self.1.is_done()) {
            check_field!(value, Some(self.0), &self.1.step(Step::Field(field)), rules, extras);
        }
    });
}

struct Sanitizing<'a, S>(&'a mut S, usize);

impl<'v, S, C: 'static> Visitor<'v, S, C> for Sanitizing<'_, S> {
    visit_field!(#[cfg_attr(not(debug_assertions), inline(always))] self, _, _, get_mut, _, extras => {
        if let Some(value) = get_mut(self.0) {
            sanitize_field::<S, F, C, P>(value, self.1, &extras);
        }
    });
}

struct Spawning<'a, 'v, S>(&'v S, &'a mut Tasks<'v>);

impl<'v, S, C: 'static> Visitor<'v, S, C> for Spawning<'_, 'v, S> {
    visit_field!(self, _, get, _, _, extras => {
        if let Some(value) = get(self.0) {
            P::spawn(value, self.1);
            extras.spawn.inspect(|spawn| spawn(value, self.1));
        }
    });
}

/// Stands in a path for a key whose type is secret.
pub(crate) const SECRET_KEY: &str = "***";

struct Naming<'a, S>(&'a S, Option<String>);

impl<'v, S, C: 'static> Visitor<'v, S, C> for Naming<'_, S> {
    visit_field!(self, field, get, _, _, _ => {
        if let Some(value) = get(self.0).filter(|_| !field.has(Field::SKIPPED)) {
            self.1 = if field.has(Field::SECRET) { Some(SECRET_KEY.into()) } else { P::key(value) };
        }
    });
}

/// Decodes the next field of a value that is put together from its parts.
pub fn take<'de, I: Input<'de>, F, C: 'static, P: Plan<F, C>>(
    parts: &mut impl Iterator<Item = I>,
    _plan: impl Fn() -> Planned<F, P>,
    default: Option<fn() -> Option<F>>,
) -> Result<F, I::Error> {
    let part = parts.next().ok_or_else(I::unavailable)?;
    match default {
        Some(default) if part.is_absent() => default().ok_or_else(I::unavailable),
        _ => P::decode(part).map(|value| *value),
    }
}

/// The node of the type that serde converts from.
pub fn source<D: Describer, F, C: 'static, P: Plan<F, C>>(
    describer: &mut D,
    _plan: impl Fn() -> Planned<F, P>,
) -> Option<Id> {
    Some(describer.describe::<F, C, P>())
}
