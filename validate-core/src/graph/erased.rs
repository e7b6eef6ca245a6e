//! Type erasure: how the graph, which is plain data, calls code that is generic over a user's type.
//!
//! Each node of a Rust type keeps an [`ErasedFn`], a plain function pointer to an instance of `whole`, `value` or `field`
//! below. The caller fills in a [`Call`] with a [`Query`], and the function leaves its [`Answer`] there. There is one
//! function for all queries, since each would be generated for each of the user's types.
//!
//! ```text
//! Typed::run -> field::<Item> -> Item::visit_field(1, call) -> call.field(plan of u8, Item::__rules_1)
//!            -> answer_call::<u8>: decode the input as a u8, then run the rules on it
//! ```

use super::input::Input;
use super::node::{Graph, Typed};
use super::target::{self, Guard, Owner, Request, Target};
use super::walk::{Parent, Walker};
use crate::document::Cursor;
use crate::document::de_error::{DeError, TypeHint};
use crate::gate::Sensitive;
#[cfg(feature = "json")]
use crate::report::Param;
use crate::report::Report;
use crate::validate::plan::visitor;
use crate::validate::plan::{Plan, PlanFor};
use crate::validate::shape::{Borrow, EnterContext, FieldCode, FieldVisitor, Id, InputValue, Reflect, Rules, Shape};
use crate::validate::sink::{At, Limits};
use crate::validate::stack::Depth;
use crate::validate::tasks::context_as;
use crate::validate::{Check, Validate};
use core::any::type_name;
use serde_core::de::DeserializeOwned;
use std::boxed::Box;
use std::string::{String, ToString};

/// It names none of the user's types or lifetimes, so a graph can be kept for the life of the program.
pub(crate) type ErasedFn = fn(&mut Call<'_>);

/// The slot by which a type that borrows is asked about itself.
pub(super) const WHOLE: usize = usize::MAX;

/// The argument and the result of an [`ErasedFn`].
pub(crate) struct Call<'a> {
    query: Query<'a>,
    /// Which field is meant, for the erased function of a derived type's fields.
    slot: usize,
    answer: Answer,
}

enum Query<'a> {
    /// Add the type's node.
    Describe(&'a mut Graph),
    /// Decode the value. If a place is given, sanitize it and run its rules too.
    Decode(&'a Input<'a>, Option<&'a At<'a>>, Option<&'a Parent<'a>>),
    /// Call the function at a place that has the context which a field gives.
    InContext(&'a Walker<'a>, &'a At<'a>, Option<&'a Parent<'a>>, &'a dyn Fn(&At<'_>)),
    /// Decode the value, and print it with its `Debug` if that is known.
    Debug(&'a Input<'a>),
    /// Write down a field's default, or the value that is given.
    #[cfg(feature = "json")]
    Default(Option<&'a Input<'a>>),
}

enum Answer {
    /// The type cannot be decoded here, or has no default.
    Nothing,
    Node(Id),
    Decoded,
    Refused(DeError),
    #[cfg(feature = "json")]
    Default(Param),
    Printed(String),
}

fn ask(erased_fn: ErasedFn, slot: usize, query: Query<'_>) -> Answer {
    let mut call = Call { query, slot, answer: Answer::Nothing };
    erased_fn(&mut call);
    call.answer
}

/// The node that an erased function adds for its type, or for that of one field.
pub(super) fn describe(graph: &mut Graph, erased_fn: ErasedFn, slot: usize) -> Id {
    match ask(erased_fn, slot, Query::Describe(graph)) {
        Answer::Node(id) => id,
        _ => graph.add(super::Node::any()),
    }
}

impl Typed {
    /// Decodes a value, and checks it at `at` if that is given. `parent` has the other fields of its struct.
    pub fn run<'a>(
        &self,
        walker: &'a Walker<'a>,
        cursor: &Cursor<'a>,
        at: Option<&'a At<'a>>,
        parent: Option<&Parent<'a>>,
    ) -> Result<(), DeError> {
        let mut input = Input { walker, cursor: cursor.clone(), streams: cursor.is_as_written() };
        loop {
            let mut call = Call { query: Query::Decode(&input, at, parent), slot: self.slot, answer: Answer::Nothing };
            (self.erased_fn)(&mut call);
            match call.answer {
                Answer::Decoded => return Ok(()),
                Answer::Refused(_) if input.streams => input.streams = false,
                Answer::Refused(refusal) => return Err(cursor.settle(refusal, TypeHint::ANY)),
                _ => return Err(Input::unavailable()),
            }
        }
    }

    /// Calls `inside` with the context that this field gives, if that can be had.
    pub fn in_context<'a>(
        &self,
        walker: &'a Walker<'a>,
        at: &'a At<'a>,
        parent: Option<&'a Parent<'a>>,
        inside: &dyn Fn(&At<'_>),
    ) -> bool {
        let has_run = core::cell::Cell::new(false);
        let inside = |at: &At<'_>| {
            has_run.set(true);
            inside(at);
        };
        ask(self.erased_fn, self.slot, Query::InContext(walker, at, parent, &inside));
        has_run.get()
    }

    /// A field's default, if it can be had and written down. With a walker, the field is read from its document
    /// instead, which must give the default.
    #[cfg(feature = "json")]
    pub fn default<'a>(&self, walker: Option<&'a Walker<'a>>) -> Option<Sensitive<Param>> {
        let input = walker.map(|walker| Input { walker, cursor: walker.cursor(0), streams: false });
        if let Answer::Default(value) = ask(self.erased_fn, self.slot, Query::Default(input.as_ref())) {
            Some(Sensitive::new(value))
        } else {
            None
        }
    }

    /// What the type's `Debug` prints for a value. Without one, that is nothing.
    pub fn debug<'a>(&self, walker: &'a Walker<'a>, cursor: &Cursor<'a>) -> Result<Sensitive<String>, DeError> {
        match ask(self.erased_fn, self.slot, Query::Debug(&Input::new(walker, cursor.clone()))) {
            Answer::Printed(text) => Ok(Sensitive::new(text)),
            Answer::Decoded => Ok(Sensitive::new(String::new())),
            Answer::Refused(refusal) => Err(cursor.settle(refusal, TypeHint::ANY)),
            _ => Err(Input::unavailable()),
        }
    }
}

impl<'a> Call<'a> {
    #[inline(never)]
    fn input(&self) -> Option<Input<'a>> {
        if let Query::Decode(input, ..) | Query::Debug(input) = self.query { Some(input.clone()) } else { None }
    }

    #[inline(never)]
    fn print(&mut self, value: &dyn core::fmt::Display) {
        self.answer = Answer::Printed(value.to_string());
    }

    #[inline(never)]
    fn refuse(&mut self, refusal: DeError) {
        self.answer = Answer::Refused(refusal);
    }

    #[inline(never)]
    fn described(&mut self, shape: Shape, erased_fn: ErasedFn) {
        if let Query::Describe(graph) = &mut self.query {
            self.answer = Answer::Node(graph.add_shape(shape, erased_fn));
        }
    }

    /// Notes that the value decoded. Gives the place to check it at, if that is wanted and the context suits.
    #[inline(never)]
    fn accept<C: 'static>(&mut self) -> Option<Check<'a, C>> {
        self.accepted()
    }

    #[inline(always)]
    fn accepted<C: 'static>(&mut self) -> Option<Check<'a, C>> {
        self.answer = Answer::Decoded;
        let Query::Decode(input, Some(at), _) = &self.query else { return None };
        let context = context_as::<C>(input.walker.context_at(at));
        if context.is_none() {
            input.walker.note_skipped();
        }
        Some(Check::new(**at, context?))
    }

    /// Decodes the value into the target, checks it there, and drops it.
    #[inline(never)]
    fn fill<C: 'static>(&mut self, target: &mut dyn Target<C>) {
        let Query::Decode(input, ..) = self.query else { return };
        let target = Guard(target);
        if let Some(refusal) = target::read(target.0, &mut input.reader()) {
            self.refuse(refusal);
        } else if let Some(check) = &self.accepted::<C>() {
            target.0.serve(Request::Refine(&mut check.place.depth(), Some(check)));
        }
    }

    /// The value of another field of the same struct.
    fn sibling_input(&self, slot: usize) -> Option<Input<'a>> {
        let (walker, parent) = match self.query {
            Query::Decode(input, Some(_), parent) => (input.walker, parent?),
            Query::InContext(walker, _, parent, _) => (walker, parent?),
            _ => return None,
        };
        Some(Input { walker, cursor: walker.sibling(parent, slot)?, streams: false })
    }
}

/// Tells derived types apart without asking them to be `'static`. Two types of one name have one
/// address only if the code that decodes and checks them is the same.
pub(super) fn identity<T: Reflect<C>, C: 'static>() -> (usize, &'static str) {
    (field::<T, C> as ErasedFn as usize, type_name::<T>())
}

// What follows is generated for each of a user's types, so it does without closures and combinators,
// each of which would be one more function.

/// The erased function of a type that has `Deserialize`. It shares its code with the functions that decode a whole input.
pub(crate) fn whole<T: DeserializeOwned + Validate<C>, C: 'static>(call: &mut Call<'_>) {
    if let Query::Describe(graph) = &mut call.query {
        let shape = T::__plan(visitor::Describe(*graph));
        call.described(shape, whole::<T, C>);
    } else {
        call.fill(&mut Owner::<T>::new(Err(Report::EMPTY)));
    }
}

/// The erased function of any value.
pub(crate) fn value<T: ?Sized, C: 'static, P: Plan<T, C>>(call: &mut Call<'_>) {
    answer_call::<T, C, P>(call, None);
}

#[inline(never)]
fn answer_call<T: ?Sized, C: 'static, P: Plan<T, C>>(call: &mut Call<'_>, rules: Option<Rules<T, C>>) {
    if let Query::Describe(graph) = &mut call.query {
        let shape = P::shape(*graph);
        call.described(shape, value::<T, C, P>);
    } else if let Some(input) = call.input() {
        match P::decode(input) {
            Ok(mut value) => {
                if const { P::DEBUG.is_some() }
                    && let (Some(print), Query::Debug(_)) = (P::DEBUG, &call.query)
                {
                    call.print(&Printer(&*value, print));
                } else if let Some(check) = &call.accept::<C>() {
                    if !P::PLAIN {
                        P::sanitize(&mut value, &mut check.place.depth());
                    }
                    if let Some(rules) = rules {
                        rules(&value, check);
                    }
                    if !P::PLAIN && !check.is_done() {
                        P::check(&value, check);
                    }
                }
            }
            Err(refusal) => call.refuse(refusal),
        }
    }
}

/// Displays a value through a function.
struct Printer<'v, T: ?Sized>(&'v T, fn(&T, &mut core::fmt::Formatter<'_>) -> core::fmt::Result);

impl<T: ?Sized> core::fmt::Display for Printer<'_, T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.1(self.0, f)
    }
}

/// The erased function of a derived type's fields.
pub(super) fn field<T: Reflect<C>, C: 'static>(call: &mut Call<'_>) {
    T::visit_field(call.slot, call);
}

impl<'a, C: 'static> FieldVisitor<'a, C> for Call<'a> {
    type InputValue = Input<'a>;

    fn field<F, P: Plan<F, C>>(&mut self, _plan: PlanFor<F, P>, rules: Rules<F, C>) {
        answer_call::<F, C, P>(self, Some(rules));
    }

    fn bare<F, P: Plan<F, C>>(&mut self, _plan: PlanFor<F, P>) {
        answer_call::<F, C, P>(self, None);
    }

    fn field_with<F, P: Plan<F, C>>(
        &mut self,
        _plan: PlanFor<F, P>,
        code: &FieldCode<'_, F, C>,
        borrow: Option<Borrow<'a, F, Input<'a>>>,
    ) {
        let Some(input) = self.input() else {
            match (&self.query, code.default) {
                #[cfg(feature = "json")]
                (Query::Default(input), Some((_, write))) => {
                    let input = input.cloned();
                    if let Some(value) = default_or_read::<F, C, P>(input, code, borrow)
                        && let Some(written) = write(&value)
                    {
                        self.answer = Answer::Default(written);
                    }
                }
                _ => value::<F, C, P>(self),
            }
            return;
        };
        match decode_field::<F, C, P>(input, code, borrow) {
            Ok(mut value) => {
                let Some(check) = self.accept::<C>() else { return };
                sanitize_field::<F, C, P>(&mut value, &mut check.place.depth(), code);
                if let Some(rules) = code.all_rules {
                    return rules(&value, &check);
                }
                if let Some(rules) = code.rules {
                    rules(&value, &check);
                }
                if !P::PLAIN && !check.is_done() {
                    P::check(&value, &check);
                }
            }
            Err(refusal) => self.refuse(refusal),
        }
    }

    fn context(&mut self, enter: EnterContext<'_, C>) {
        if let Query::InContext(walker, at, _, inside) = self.query
            && let Some(context) = context_as::<C>(walker.context_at(at))
        {
            enter(&Check::new(*at, context), &|check| inside(&check.place));
        }
    }

    fn sibling<F, P: Plan<F, C>>(
        &mut self,
        index: usize,
        _plan: PlanFor<F, P>,
        code: &FieldCode<'_, F, C>,
        borrow: Option<Borrow<'a, F, Input<'a>>>,
    ) -> Option<Box<F>> {
        let mut value = decode_field::<F, C, P>(self.sibling_input(index)?, code, borrow).ok()?;
        sanitize_field::<F, C, P>(&mut value, &mut Depth::of(Limits::DEFAULT.depth), code);
        Some(value)
    }
}

#[cfg(feature = "json")]
fn default_or_read<'a, F, C: 'static, P: Plan<F, C>>(
    input: Option<Input<'a>>,
    code: &FieldCode<'_, F, C>,
    borrow: Option<Borrow<'a, F, Input<'a>>>,
) -> Option<F> {
    match (input, code.default) {
        (None, Some((make, _))) => make(),
        (None, None) => None,
        (Some(input), default) => {
            let Ok(value) = decode_field::<F, C, P>(input, code, borrow) else { return None };
            if let (Some((make, _)), Some(is_same)) = (default, code.is_same)
                && let Some(default) = make()
                && !is_same(&default, &value)
            {
                return None;
            }
            Some(*value)
        }
    }
}

fn decode_field<'a, F, C: 'static, P: Plan<F, C>>(
    input: Input<'a>,
    code: &FieldCode<'_, F, C>,
    borrow: Option<Borrow<'a, F, Input<'a>>>,
) -> Result<Box<F>, DeError> {
    match (code.default, borrow) {
        (Some((make, _)), _) if input.is_absent() => match make() {
            Some(value) => Ok(Box::new(value)),
            None => Err(Input::unavailable()),
        },
        (_, Some(borrow)) => borrow(input),
        _ => P::decode(input),
    }
}

/// Runs the sanitizers inside a field's value, and then the field's own.
fn sanitize_field<F, C: 'static, P: Plan<F, C>>(value: &mut F, depth: &mut Depth, code: &FieldCode<'_, F, C>) {
    if !P::PLAIN {
        P::sanitize(value, depth);
    }
    if let Some(sanitize) = code.sanitize {
        sanitize(value);
    }
}
