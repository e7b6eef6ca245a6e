//! Reflection: what a type can be asked about itself, so that input can be checked when the type fails to deserialize.
//!
//! Generated code implements `Reflect`. The other traits here are implemented by `graph`, which does the asking. They
//! are traits so that this module needs neither `graph` nor the feature `decode`.

use super::Check;
use super::info::{RuleInfo, TypeInfo};
use super::plan::{Plan, PlanFor};
use super::tasks::Tasks;
use crate::derive_support::derived::Derived;
use crate::report::Param;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use serde_core::de::{DeserializeOwned, DeserializeSeed, Error};

/// A node in a description.
pub type Id = usize;

/// Builds the graph of a type, a node at a time.
pub trait Describer {
    /// The node for `T`, as plan `P` decodes and checks it.
    fn describe<T: ?Sized, C: 'static, P: Plan<T, C>>(&mut self) -> Id;
    /// The node for a derived type, which is the same at each mention.
    fn derived<T: Derived<C>, C: 'static>(&mut self) -> Id;

    /// The same, for one whose `Deserialize` is in sight.
    fn deserialized<T: Derived<C> + DeserializeOwned, C: 'static>(&mut self) -> Id {
        self.derived::<T, C>()
    }

    /// The node for a patch of the struct at `whole`, given how each of its fields takes one.
    fn patch(&mut self, whole: Id, _merges: &[MergeInfo]) -> Id {
        whole
    }
}

/// How a field takes its part of a patch.
#[derive(Clone, Copy, Debug)]
pub struct MergeInfo {
    /// How many maps there are, one inside the other.
    pub maps: usize,
    /// What becomes of the values inside those.
    pub core: Core,
    /// Whether there is an `Option` around it all.
    pub is_optional: bool,
}

/// What a patch does to a value that is no map.
#[derive(Clone, Copy, Debug)]
pub enum Core {
    /// Replaces it.
    Replaced,
    /// Merges it as untyped JSON.
    Json,
    /// Changes each of its fields in its own way.
    Fields(fn() -> &'static [MergeInfo]),
}

impl MergeInfo {
    /// The whole field is replaced.
    pub const REPLACED: Self = Self { maps: 0, core: Core::Replaced, is_optional: false };

    /// Whether some of the old value may stay.
    pub const fn is_merged(self) -> bool {
        self.maps > 0 || !matches!(self.core, Core::Replaced)
    }
}

/// What the derive implements beside `Validate`. It leaves out each item whose default is right.
pub trait Reflect<C: 'static>: Sized {
    /// Whether it is a struct with named fields.
    const IS_NAMED_STRUCT: bool = true;
    /// Whether it has a `source`.
    const IS_CONVERTED: bool = false;

    /// The names, flags and rules of the type and its fields.
    fn type_info() -> &'static TypeInfo;

    /// Calls `visitor` with the type and rules of field `index`, so that it can be checked when the struct fails to
    /// deserialize. For any other index, a type that borrows calls it with itself.
    fn visit_field<'de, E: FieldVisitor<'de, C>>(index: usize, visitor: &mut E);

    /// Lends the fields, and then the value, to the async rules that need to borrow them and to the rules that compare.
    fn start_async<'v>(&'v self, _tasks: &mut Tasks<'v>) {}

    /// The value's text as a map's key.
    fn key(&self) -> Option<String> {
        None
    }

    /// Builds a generic type field by field. Its `Deserialize` cannot be called here, as its bounds are not known.
    fn assemble<'de, F: InputValue<'de>>(_input: F) -> Result<Self, F::Error> {
        Err(F::unavailable())
    }

    /// For serde's `from` or `try_from`: the node of the type that it names, and a leaf for this type as a whole.
    fn source<D: Describer>(_describer: &mut D) -> Option<[Id; 2]> {
        None
    }
}

/// How a type is written in a document, down to the nodes of its parts.
#[derive(Debug)]
pub enum Shape {
    /// A type without a description, which only its `Deserialize` knows. Its type arguments have these nodes.
    Foreign(Vec<Id>),
    /// The type of that node, as a `deserialize_with` function reads it.
    ReadWith(Id),
    /// The same, where `input = Type` says what that function reads.
    ReadAs {
        /// The node of the type that it gives.
        value: Id,
        /// The node of the type that its input looks like.
        input: Id,
    },
    /// A plain value of a type that we know, and what it insists on.
    Leaf(LeafKind, &'static [RuleInfo]),
    /// Exactly that node.
    Same(Id),
    /// That node, or null.
    Optional(Id),
    /// That node, whose rules `Deserialize` itself enforces.
    Enforced(Id),
    /// That node, whose rules never run.
    Unchecked(Id),
    /// An array of one kind of item.
    List {
        /// The items' node.
        item: Id,
        /// The length, if it is fixed.
        length: Option<usize>,
        /// Whether repeated items merge.
        merges: bool,
    },
    /// An array with a node for each position.
    Tuple(Vec<Id>),
    /// An object with any keys.
    Map {
        /// The keys' node.
        key: Id,
        /// The values' node.
        value: Id,
        /// Whether issues come in the order of the keys, not the sender's.
        sorted: bool,
    },
}

/// What we know of a plain type that is no rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LeafKind {
    /// Nothing more.
    Plain,
    /// A `Path` or a `PathBuf`.
    Path,
    /// The standard library's `Duration`.
    Duration,
    /// A type of `secrecy`.
    Secret,
    /// An `Upload`.
    File,
    /// Any number, though its `Deserialize` asks for any value.
    Number,
    /// Likewise, a number that may be sent as text.
    Decimal,
    /// Text of a form that no rule has. A message shows it so.
    Written(&'static str),
    /// A date and time without an offset.
    LocalDateTime,
    /// A date or an instant of the crate `time`, whose form depends on that crate's features, or on a `with` module.
    Calendar,
}

#[cfg(feature = "decode")]
impl LeafKind {
    /// How a value is written, for a message.
    pub(crate) fn written(self) -> Option<&'static str> {
        match self {
            Self::Written(form) => Some(form),
            Self::LocalDateTime => Some("YYYY-MM-DDTHH:MM:SS"),
            Self::Plain
            | Self::Path
            | Self::Duration
            | Self::Secret
            | Self::File
            | Self::Number
            | Self::Decimal
            | Self::Calendar => None,
        }
    }
}

impl Shape {
    /// A type of which nothing is known.
    pub const OPAQUE: Self = Self::Foreign(Vec::new());

    /// The shape of the foreign type of that name. Those of `secrecy` are secrets in any version of that crate, and
    /// without our feature, so no trait can tell them.
    pub fn foreign(name: &str, arguments: Vec<Id>) -> Self {
        if name.starts_with("secrecy::") { Self::Leaf(LeafKind::Secret, &[]) } else { Self::Foreign(arguments) }
    }
}

/// One value of a document, from which a plan decodes.
///
/// `read` runs a `Deserialize`. The other methods are for building a value from its parts where that cannot be called,
/// as for the `T` of `Page<T>`.
pub trait InputValue<'de>: Sized {
    /// Why it could not be decoded.
    type Error: Error;

    /// The error for a type that cannot be decoded here. It is no fault of the input.
    fn unavailable() -> Self::Error;
    /// Decodes it.
    fn read<S: DeserializeSeed<'de>>(self, seed: S) -> Result<Box<S::Value>, Self::Error>;
    /// Whether the sender left this out.
    fn is_absent(&self) -> bool;
    /// Whether this is null or absent.
    fn is_null(&self) -> bool;
    /// An array's items.
    fn items(self) -> Result<Vec<Self>, Self::Error>;
    /// An object's keys and values.
    fn entries(self) -> Result<Vec<(Self, Self)>, Self::Error>;
    /// The variant of `T` that this is, and the input for each of its fields.
    fn fields<T: Reflect<C>, C: 'static>(self) -> Result<(usize, Vec<Self>), Self::Error>;
}

/// A function that runs a field's rules.
pub type Rules<F, C> = fn(&F, &Check<'_, C>);

/// A function that calls its second argument at a place which has the context that a field gives.
pub type EnterContext<'f, C> = &'f dyn Fn(&Check<'_, C>, &dyn Fn(&Check<'_>));

/// A function that decodes a value which may borrow from the input.
pub type Borrow<'de, F, I> = fn(I) -> Result<Box<F>, <I as InputValue<'de>>::Error>;

/// The code for a field of the type `F`.
#[allow(clippy::type_complexity, reason = "each is spelled once, with its doc")]
pub struct FieldCode<'a, F, C> {
    /// Its rules, which those inside its value follow.
    pub rules: Option<Rules<F, C>>,
    /// In place of both: rules that read other fields, or that wait for those inside the value.
    pub all_rules: Option<&'a dyn Fn(&F, &Check<'_, C>)>,
    /// Its own sanitizers.
    pub sanitize: Option<fn(&mut F)>,
    /// serde's default, if it can be had, and a way to write it down.
    pub default: Option<(fn() -> Option<F>, fn(&F) -> Option<Param>)>,
    /// Whether two values are the same, for a type that may round when it is written down.
    pub is_same: Option<fn(&F, &F) -> bool>,
}

impl<F, C> FieldCode<'_, F, C> {
    /// No code at all.
    pub const NONE: Self = Self { rules: None, all_rules: None, sanitize: None, default: None, is_same: None };
}

/// Is given one field without the rest of its struct, to describe it, or to decode and check it.
///
/// No method names the struct, so the compiler generates each once for all fields of one type.
pub trait FieldVisitor<'de, C: 'static> {
    /// What the field is decoded from.
    type InputValue: InputValue<'de>;

    /// Takes any field. `borrow` decodes it, if its plan cannot.
    fn field_with<F, P: Plan<F, C>>(
        &mut self,
        plan: PlanFor<F, P>,
        code: &FieldCode<'_, F, C>,
        borrow: Option<Borrow<'de, F, Self::InputValue>>,
    );

    /// Takes a field that has nothing but rules.
    fn field<F, P: Plan<F, C>>(&mut self, plan: PlanFor<F, P>, rules: Rules<F, C>) {
        self.field_with(plan, &FieldCode { rules: Some(rules), ..FieldCode::NONE }, None);
    }

    /// Takes a field that has no code at all.
    fn bare<F, P: Plan<F, C>>(&mut self, plan: PlanFor<F, P>) {
        self.field_with(plan, &FieldCode::NONE, None);
    }

    /// Takes the code of a field's `context = EXPR`.
    fn context(&mut self, _enter: EnterContext<'_, C>) {}

    /// The sanitized value of the field at `index`, for a rule that reads it. `None` if it does not decode.
    fn sibling<F, P: Plan<F, C>>(
        &mut self,
        _index: usize,
        _plan: PlanFor<F, P>,
        _code: &FieldCode<'_, F, C>,
        _borrow: Option<Borrow<'de, F, Self::InputValue>>,
    ) -> Option<Box<F>> {
        None
    }
}
