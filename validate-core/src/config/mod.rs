//! Layered config: each source is read as a tree, the trees are merged, and the result is decoded once.

mod defaults;
mod dotenv;
mod explain;
mod files;
mod layer;
mod layers;
mod load;
mod loaded;
mod merge;
mod merged;
mod origin;
mod place;
mod section;
mod sources;
mod template;
mod unknown;
mod unused;
mod values;

pub use layers::Layers;
pub use loaded::Loaded;
pub use origin::Origin;
