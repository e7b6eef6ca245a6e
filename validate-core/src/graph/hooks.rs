//! The small generic functions through which the graph reaches Rust types.

use super::node::{Graph, Typed};
use super::target::{self, Request, Target};
use super::walk::{Parent, Walker};
use crate::document::reader::{Lender, Reader};
use crate::document::refusal::{Refusal, Want, Why};
use crate::document::tree::ABSENT;
use crate::document::{Cursor, Doc, View};
use crate::gate::Sensitive;
use crate::report::{Param, Report};
use crate::validate::plan::{Plan, Planned};
use crate::validate::shape::{Borrow, Described, Errand, FieldCode, Fragment, Id, Rules, Shape};
use crate::validate::sink::{At, Limits};
use crate::validate::stack::Depth;
use crate::validate::tasks::context_as;
use crate::validate::{Check, Validate, work};
use core::any::type_name;
use serde_core::de::{DeserializeOwned, DeserializeSeed};
use std::boxed::Box;
use std::string::{String, ToString};
use std::vec::Vec;

/// It names no type, and so no lifetime of one. A graph can thus be kept for good.
pub(crate) type Hook = fn(&mut Job<'_>);

/// The slot by which a type that borrows is asked about itself.
pub(super) const WHOLE: usize = usize::MAX;

/// One question to a hook, and its answer.
pub(crate) struct Job<'a> {
    ask: Ask<'a>,
    /// Which field is meant, for the hook of a derived type's fields.
    slot: usize,
    reply: Reply,
}

enum Ask<'a> {
    /// Add the type's node.
    Describe(&'a mut Graph),
    /// Decode the value. If a place is given, sanitize it and run its rules too.
    Decode(&'a Site<'a>, Option<&'a At<'a>>, Option<&'a Parent<'a>>),
    /// Decode the value, and print it with its `Debug` if that is known.
    Debug(&'a Site<'a>),
    /// Write down a field's default, or the value that is given.
    Default(Option<&'a Site<'a>>),
}

enum Reply {
    /// The type cannot be decoded here, or has no default.
    Nothing,
    Node(Id),
    Decoded,
    Refused(Refusal),
    Default(Param),
    Printed(String),
}

/// A value in the document that is being walked.
#[derive(Clone)]
pub(crate) struct Site<'a> {
    walker: &'a Walker<'a>,
    cursor: Cursor<'a>,
    /// Whether it is read from its JSON text, which is quicker but does not tell why it is refused.
    streams: bool,
}

fn ask(hook: Hook, slot: usize, ask: Ask<'_>) -> Reply {
    let mut job = Job { ask, slot, reply: Reply::Nothing };
    hook(&mut job);
    job.reply
}

/// The node that a hook adds for its type, or for that of one field.
pub(super) fn describe(graph: &mut Graph, hook: Hook, slot: usize) -> Id {
    match ask(hook, slot, Ask::Describe(graph)) {
        Reply::Node(id) => id,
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
    ) -> Result<(), Refusal> {
        let mut site = Site { walker, cursor: cursor.clone(), streams: cursor.is_as_written() };
        loop {
            let mut job = Job { ask: Ask::Decode(&site, at, parent), slot: self.slot, reply: Reply::Nothing };
            (self.hook)(&mut job);
            match job.reply {
                Reply::Decoded => return Ok(()),
                Reply::Refused(_) if site.streams => site.streams = false,
                Reply::Refused(refusal) => return Err(cursor.settle(refusal, Want::ANY)),
                _ => return Err(Site::unavailable()),
            }
        }
    }

    /// A field's default, if it can be had and written down. With a walker, the field is read from its document instead.
    pub fn default<'a>(&self, walker: Option<&'a Walker<'a>>) -> Option<Sensitive<Param>> {
        let site = walker.map(|walker| Site { walker, cursor: walker.cursor(0), streams: false });
        if let Reply::Default(value) = ask(self.hook, self.slot, Ask::Default(site.as_ref())) {
            Some(Sensitive::new(value))
        } else {
            None
        }
    }

    /// What the type's `Debug` prints for a value. Without one, that is nothing.
    pub fn debug<'a>(&self, walker: &'a Walker<'a>, cursor: &Cursor<'a>) -> Result<Sensitive<String>, Refusal> {
        match ask(self.hook, self.slot, Ask::Debug(&Site::new(walker, cursor.clone()))) {
            Reply::Printed(text) => Ok(Sensitive::new(text)),
            Reply::Decoded => Ok(Sensitive::new(String::new())),
            Reply::Refused(refusal) => Err(cursor.settle(refusal, Want::ANY)),
            _ => Err(Site::unavailable()),
        }
    }
}

impl<'a> Job<'a> {
    #[inline(never)]
    fn site(&self) -> Option<Site<'a>> {
        if let Ask::Decode(site, ..) | Ask::Debug(site) = self.ask { Some(site.clone()) } else { None }
    }

    #[inline(never)]
    fn print(&mut self, value: &dyn core::fmt::Display) {
        self.reply = Reply::Printed(value.to_string());
    }

    #[inline(never)]
    fn refuse(&mut self, refusal: Refusal) {
        self.reply = Reply::Refused(refusal);
    }

    #[inline(never)]
    fn described(&mut self, shape: Shape, hook: Hook) {
        if let Ask::Describe(graph) = &mut self.ask {
            self.reply = Reply::Node(graph.add_shape(shape, hook));
        }
    }

    /// Notes that the value decoded. Gives the place to check it at, if that is wanted and the context suits.
    #[inline(never)]
    fn accept<C: 'static>(&mut self) -> Option<Check<'a, C>> {
        self.accepted()
    }

    #[inline(always)]
    fn accepted<C: 'static>(&mut self) -> Option<Check<'a, C>> {
        self.reply = Reply::Decoded;
        let Ask::Decode(site, Some(at), _) = &self.ask else { return None };
        let context = context_as::<C>(site.walker.options.context);
        if context.is_none() {
            site.walker.note_skipped();
        }
        Some(Check::new(**at, context?))
    }

    /// Decodes the value into the target, and checks it there.
    #[inline(never)]
    fn fill<C: 'static>(&mut self, target: &mut dyn Target<C>) {
        let Ask::Decode(site, ..) = self.ask else { return };
        if let Some(refusal) = target::read(target, &mut site.reader()) {
            self.refuse(refusal);
        } else if let Some(check) = &self.accepted::<C>() {
            target.serve(Request::Refine(&mut check.place.depth(), Some(check)));
        }
    }

    /// The value of another field of the same struct.
    fn sibling_site(&self, slot: usize) -> Option<Site<'a>> {
        let Ask::Decode(Site { walker, .. }, Some(_), Some(parent)) = &self.ask else { return None };
        Some(Site { walker, cursor: walker.sibling(parent, slot)?, streams: false })
    }
}

/// Tells derived types apart without asking them to be `'static`. Two types of one name have one
/// address only if the code that decodes and checks them is the same.
pub(super) fn identity<T: Described<C>, C: 'static>() -> (usize, &'static str) {
    (field::<T, C> as Hook as usize, type_name::<T>())
}

// What follows is generated for each of a user's types, so it does without closures and combinators,
// each of which would be one more function.

/// The hook of a type that has `Deserialize`. It shares its code with the functions that decode a whole input.
pub(crate) fn whole<T: DeserializeOwned + Validate<C>, C: 'static>(job: &mut Job<'_>) {
    if let Ask::Describe(graph) = &mut job.ask {
        let shape = T::__plan(work::Describe(*graph));
        job.described(shape, whole::<T, C>);
    } else {
        job.fill(&mut Err::<T, _>(Report::EMPTY));
    }
}

/// The hook of any value.
pub(crate) fn value<T: ?Sized, C: 'static, P: Plan<T, C>>(job: &mut Job<'_>) {
    attend::<T, C, P>(job, None);
}

#[inline(never)]
fn attend<T: ?Sized, C: 'static, P: Plan<T, C>>(job: &mut Job<'_>, rules: Option<Rules<T, C>>) {
    if let Ask::Describe(graph) = &mut job.ask {
        let shape = P::shape(*graph);
        job.described(shape, value::<T, C, P>);
    } else if let Some(site) = job.site() {
        match P::decode(site) {
            Ok(mut value) => {
                if const { P::DEBUG.is_some() }
                    && let (Some(print), Ask::Debug(_)) = (P::DEBUG, &job.ask)
                {
                    return job.print(&Printer(&*value, print));
                }
                let Some(check) = job.accept::<C>() else { return };
                if !P::PLAIN {
                    P::sanitize(&mut value, &mut check.place.depth());
                }
                if let Some(rules) = rules {
                    rules(&value, &check);
                }
                if !P::PLAIN && !check.is_done() {
                    P::check(&value, &check);
                }
            }
            Err(refusal) => job.refuse(refusal),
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

/// The hook of a derived type's fields.
pub(super) fn field<T: Described<C>, C: 'static>(job: &mut Job<'_>) {
    T::field(job.slot, job);
}

impl<'a, C: 'static> Errand<'a, C> for Job<'a> {
    type Fragment = Site<'a>;

    fn field<F, P: Plan<F, C>>(&mut self, _plan: Planned<F, P>, rules: Rules<F, C>) {
        attend::<F, C, P>(self, Some(rules));
    }

    fn bare<F, P: Plan<F, C>>(&mut self, _plan: Planned<F, P>) {
        attend::<F, C, P>(self, None);
    }

    fn field_with<F, P: Plan<F, C>>(
        &mut self,
        _plan: Planned<F, P>,
        code: &FieldCode<'_, F, C>,
        borrow: Option<Borrow<'a, F, Site<'a>>>,
    ) {
        let Some(site) = self.site() else {
            match (&self.ask, code.default) {
                (Ask::Default(site), Some((_, write))) => {
                    let site = site.cloned();
                    if let Some(value) = default_or_read::<F, C, P>(site, code, borrow)
                        && let Some(written) = write(&value)
                    {
                        self.reply = Reply::Default(written);
                    }
                }
                _ => value::<F, C, P>(self),
            }
            return;
        };
        match decode_field::<F, C, P>(site, code, borrow) {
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

    fn sibling<F, P: Plan<F, C>>(
        &mut self,
        index: usize,
        _plan: Planned<F, P>,
        code: &FieldCode<'_, F, C>,
        borrow: Option<Borrow<'a, F, Site<'a>>>,
    ) -> Option<Box<F>> {
        let mut value = decode_field::<F, C, P>(self.sibling_site(index)?, code, borrow).ok()?;
        sanitize_field::<F, C, P>(&mut value, &mut Depth::of(Limits::DEFAULT.depth), code);
        Some(value)
    }
}

fn default_or_read<'a, F, C: 'static, P: Plan<F, C>>(
    site: Option<Site<'a>>,
    code: &FieldCode<'_, F, C>,
    borrow: Option<Borrow<'a, F, Site<'a>>>,
) -> Option<F> {
    match (site, code.default) {
        (None, Some((make, _))) => make(),
        (None, None) => None,
        (Some(site), _) => match decode_field::<F, C, P>(site, code, borrow) {
            Ok(value) => Some(*value),
            Err(_) => None,
        },
    }
}

fn decode_field<'a, F, C: 'static, P: Plan<F, C>>(
    site: Site<'a>,
    code: &FieldCode<'_, F, C>,
    borrow: Option<Borrow<'a, F, Site<'a>>>,
) -> Result<Box<F>, Refusal> {
    match (code.default, borrow) {
        (Some((make, _)), _) if site.is_absent() => match make() {
            Some(value) => Ok(Box::new(value)),
            None => Err(Site::unavailable()),
        },
        (_, Some(borrow)) => borrow(site),
        _ => P::decode(site),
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

impl<'a> Site<'a> {
    pub fn new(walker: &'a Walker<'a>, cursor: Cursor<'a>) -> Self {
        Self { walker, cursor, streams: false }
    }

    fn to(&self, index: u32) -> Self {
        Self { walker: self.walker, cursor: self.cursor.to(index), streams: false }
    }

    #[inline(never)]
    fn into_reader(self) -> Reader<'a, 'a> {
        self.reader()
    }

    #[inline(always)]
    fn reader(&self) -> Reader<'a, 'a> {
        let tree = self.cursor.tree();
        if self.streams {
            return Reader::of_json(tree.raw(self.cursor.index), false, usize::MAX);
        }
        Reader::of_tree(self.cursor.clone(), Lender::Tree(tree))
    }
}

// These two drop the reader, so that the code for each type need not.

#[inline(never)]
fn failed(mut reader: Reader<'_, '_>, refusal: Refusal) -> Refusal {
    reader.fail(refusal)
}

#[inline(never)]
fn finished(mut reader: Reader<'_, '_>) -> Option<Refusal> {
    reader.finish()
}

impl<'a> Fragment<'a> for Site<'a> {
    type Error = Refusal;

    fn unavailable() -> Refusal {
        Refusal::new(Why::Unavailable)
    }

    fn read<S: DeserializeSeed<'a>>(self, seed: S) -> Result<Box<S::Value>, Refusal> {
        let mut reader = self.into_reader();
        let result = match seed.deserialize(&mut reader) {
            Ok(value) => Ok(Box::new(value)),
            Err(refusal) => return Err(failed(reader, refusal)),
        };
        match finished(reader) {
            None => result,
            Some(refusal) => Err(refusal),
        }
    }

    fn is_absent(&self) -> bool {
        self.cursor.index == ABSENT
    }

    fn is_null(&self) -> bool {
        self.cursor.tree().is_null(self.cursor.index)
    }

    fn items(self) -> Result<Vec<Self>, Refusal> {
        // A lone value that passes for a list is made one before it gets here.
        let items = matches!(self.cursor.view(), View::Array).then(|| self.cursor.members());
        Ok(items.ok_or_else(Self::unavailable)?.map(|item| self.to(item)).collect())
    }

    fn entries(self) -> Result<Vec<(Self, Self)>, Refusal> {
        let keys = matches!(self.cursor.view(), View::Object).then(|| self.cursor.members());
        Ok(keys.ok_or_else(Self::unavailable)?.map(|key| (self.to(key), self.to(key + 1))).collect())
    }

    fn fields<T: Described<C>, C: 'static>(self) -> Result<(usize, Vec<Self>), Refusal> {
        self.fields_of(identity::<T, C>()).ok_or_else(Self::unavailable)
    }
}

impl Site<'_> {
    fn fields_of(self, identity: (usize, &str)) -> Option<(usize, Vec<Self>)> {
        let walker = self.walker;
        let (variant, cursors) = walker.fields(walker.graph.known(identity)?, &Doc::Tree(self.cursor))?;
        Some((variant, cursors.into_iter().map(|cursor| Self { walker, cursor, streams: false }).collect()))
    }
}
