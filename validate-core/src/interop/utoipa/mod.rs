//! `#[validate(utoipa)]`.
//!
//! A schema is exported, put into the shape that client generators understand (`clients`), and then into utoipa's own
//! types (`model`).

mod clients;
mod model;
mod output;
mod parameters;

pub use output::Output;
pub use parameters::parameters;

use super::InputGraph;
use crate::graph::Graph;
use crate::schema::export::{Audience, Exporter, fragment};
use crate::schema::keywords::Keywords;
use serde_json::Value;
use std::borrow::Cow;
use std::string::String;
use std::vec::Vec;
pub use utoipa::__dev::ComposeSchema;
pub use utoipa::openapi::path::{Parameter, ParameterIn};
use utoipa::openapi::{OneOfBuilder, Ref, RefOr};
pub use utoipa::{IntoParams, PartialSchema, ToSchema};

/// A schema as utoipa holds it.
pub type Schema = RefOr<utoipa::openapi::Schema>;

const PREFIX: &str = "#/components/schemas/";

fn exporter(graph: &Graph) -> Exporter<'_> {
    super::exporter(graph, Audience::OpenApi, PREFIX)
}

fn finished(mut schema: Keywords) -> Schema {
    clients::adapt(&mut schema);
    model::typed(schema)
}

/// A type's schema under its name, and the components that it refers to.
pub struct Component {
    name: String,
    schema: Keywords,
    others: Keywords,
    /// Whether the type can be written with arguments, as `Patch<User>` is.
    has_arguments: bool,
}

impl Component {
    /// The component of a derived type, or of its patch.
    pub fn of(InputGraph(graph): InputGraph, name: Cow<'static, str>, has_arguments: bool) -> Self {
        let mut exporter = exporter(graph);
        let schema = exporter.root_schema();
        Self { name: name.into(), schema, others: exporter.definitions, has_arguments }
    }

    /// `ComposeSchema::compose`. Where a type is written with its arguments, utoipa adds their names to the type's own,
    /// which has them already. The component of that name only refers to the real one, so a client has one type for both.
    pub fn compose(self, arguments: &[Schema]) -> Schema {
        if self.has_arguments && !arguments.is_empty() {
            let real = Ref::new(std::format!("{PREFIX}{}", fragment(&self.name)));
            // openapi-python-client makes a second class of a bare reference, and openapi-generator of an `allOf`.
            return OneOfBuilder::new().item(real).into();
        }
        finished(self.schema)
    }

    /// `ToSchema::schemas`.
    pub fn add_to(mut self, schemas: &mut Vec<(String, Schema)>) {
        if self.has_arguments {
            self.others.insert(self.name, self.schema.into());
        }
        for (name, schema) in self.others {
            if let Value::Object(schema) = schema {
                schemas.push((name, finished(schema)));
            }
        }
    }
}

/// The schema of the response body.
///
/// Needs the feature `utoipa`.
#[cfg(any(feature = "axum", feature = "actix"))]
impl PartialSchema for crate::web::Rejection {
    fn schema() -> Schema {
        finished(super::problem())
    }
}

/// Lets you write `body = Rejection` in an OpenAPI response.
///
/// Needs the feature `utoipa`.
#[cfg(any(feature = "axum", feature = "actix"))]
impl ToSchema for crate::web::Rejection {
    fn name() -> Cow<'static, str> {
        "Problem".into()
    }
}

macro_rules! same_schema {
    ($($wrapper:ident)*) => {$(
        // utoipa's derive asks this of a field with type arguments, and `PartialSchema` follows from it.
        impl<T: PartialSchema> ComposeSchema for crate::$wrapper<T> {
            fn compose(_arguments: Vec<Schema>) -> Schema {
                T::schema()
            }
        }

        /// The same schema as `T`.
        ///
        /// Needs the feature `utoipa`.
        impl<T: ToSchema> ToSchema for crate::$wrapper<T> {
            fn name() -> Cow<'static, str> {
                T::name()
            }

            fn schemas(schemas: &mut Vec<(String, Schema)>) {
                T::schemas(schemas);
            }
        }
    )*};
}
same_schema!(Valid Unvalidated);
