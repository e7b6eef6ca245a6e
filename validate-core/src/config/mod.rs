//! Layered config: each source is read as a tree, the trees are merged, and the result is decoded once.
//!
//! No source has to be complete, so none can be decoded alone, and yet a fault must name the file or the variable that gave
//! the value. So sources are merged as trees, in which each token remembers its origin. The price is that all sources stay
//! in memory as long as the loaded value does, to be explained.
//!
//! ```text
//! app.toml        [db]  host = "h"  port = 1
//! environment     APP_DB__PORT=x
//! merged          {db: {host: "h" (app.toml:2), port: "x" (APP_DB__PORT)}}
//! report          db.port: must be an integer, not a string (APP_DB__PORT)
//! ```

mod defaults;
mod dotenv;
mod explain;
mod file_schema;
mod files;
#[cfg(feature = "clap")]
mod flags;
mod kubernetes;
mod layer;
mod layers;
mod load;
mod loaded;
mod merge;
mod merged;
mod notation;
mod origin;
mod place;
mod reading;
mod references;
mod renamed;
mod section;
mod sources;
mod suppliers;
mod template;
mod unknown;
mod unused;
mod values;

#[cfg(feature = "clap")]
pub use flags::Flags;
pub use layers::Layers;
pub use loaded::Loaded;
pub use origin::Origin;
