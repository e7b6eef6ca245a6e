//! What a type can be asked about its wire form. The `schema` module does the asking.

use super::derived::Derived;
use super::plan::Plan;
use alloc::vec::Vec;
use serde_core::Deserializer;

/// A node in a description.
pub type Id = usize;

/// Builds the description of a type.
pub trait Describer {
    /// The node for `T`, as plan `P` decodes and checks it.
    fn describe<T: ?Sized, C: 'static, P: Plan<T, C>>(&mut self) -> Id;
    /// The node for a derived type, which is the same at each mention.
    fn derived<T: Derived<C>, C: 'static, P: Plan<T, C>>(&mut self) -> Id;
}

/// The outermost layer of a type's wire form.
#[derive(Debug)]
pub enum Form {
    /// Known only to its `Deserialize`. If it gives a type that has a node, that tells of secrets.
    Opaque(Option<Id>),
    /// A plain value of a type that we know, and what it insists on, in the derive's notation.
    Leaf(&'static str),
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

impl Form {
    /// A type of which nothing is known.
    pub const OPAQUE: Self = Self::Opaque(None);
}

/// A part of a document. Where a `Deserialize` bound is out of sight, as for the `T` of `Page<T>`,
/// values are put together from its parts.
pub trait Input<'de>: Deserializer<'de> {
    /// Says that there is no way to decode the type here. It is no fault of the input.
    fn unavailable() -> Self::Error;
    /// Whether the sender left this out.
    fn is_absent(&self) -> bool;
    /// Whether this is null or absent.
    fn is_null(&self) -> bool;
    /// An array's items.
    fn items(self) -> Result<Vec<Self>, Self::Error>;
    /// An object's keys and values.
    fn entries(self) -> Result<Vec<(Self, Self)>, Self::Error>;
    /// The variant of `T` that this is, and a part for each of its fields.
    fn parts<T: Derived<C>, C: 'static>(self) -> Result<(usize, Vec<Self>), Self::Error>;
}
