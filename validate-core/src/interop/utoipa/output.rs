//! The schema of what a type serializes to, for utoipa.

use super::{Component, ComposeSchema, Schema, ToSchema, exporter};
use crate::graph::Graph;
use crate::schema::export::type_name;
use crate::schema::keywords::Keywords;
use crate::validate::Model;
use crate::validate::plan::WithContext;
use core::marker::PhantomData;
use serde_json::Value;
use std::borrow::Cow;
use std::string::String;
use std::vec::Vec;

/// Stands for the serialized form of `T` in an OpenAPI response, as in `body = Output<User>`.
///
/// Needs the feature `utoipa`.
///
/// Use it when a response differs from a request, for example by an `id` that only the server sets. You only name this
/// type, and never create a value of it.
///
/// Its schema is that of [`Schema::of_output`](crate::Schema::of_output). If `T` is serialized just as it is
/// deserialized, both share one component. Otherwise the output gets its own, such as `Output_User`. See
/// [Publish OpenAPI](crate::manual::guides::openapi).
///
/// ```
/// use utoipa::OpenApi;
/// use validate_core::{Output, Validate};
///
/// #[derive(serde::Deserialize, serde::Serialize, Validate)]
/// #[validate(utoipa)]
/// struct User {
///     #[serde(skip_deserializing)]
///     id: i64,
///     name: String,
/// }
///
/// #[utoipa::path(
///     post,
///     path = "/users",
///     request_body = User,
///     responses((status = 201, body = Output<User>))
/// )]
/// fn create() {}
///
/// #[derive(OpenApi)]
/// #[openapi(paths(create))]
/// struct Api;
///
/// let schemas = &serde_json::to_value(Api::openapi()).unwrap()["components"]["schemas"];
/// assert_eq!(schemas["User"]["required"], serde_json::json!(["name"]));
/// assert_eq!(schemas["Output_User"]["required"], serde_json::json!(["id", "name"]));
/// ```
pub struct Output<T: ?Sized>(PhantomData<T>);

impl<T: Model + ?Sized> Output<T> {
    fn component() -> Component {
        let (input, output) =
            (Graph::of::<T, T::Context, WithContext>(), Graph::of_output::<T, T::Context, WithContext>());
        component(input, output, core::any::type_name::<Self>())
    }
}

impl<T: Model + ?Sized> ComposeSchema for Output<T> {
    fn compose(arguments: Vec<Schema>) -> Schema {
        Self::component().compose(&arguments)
    }
}

impl<T: Model + ?Sized> ToSchema for Output<T> {
    fn name() -> Cow<'static, str> {
        Self::component().name.into()
    }

    fn schemas(schemas: &mut Vec<(String, Schema)>) {
        Self::component().add_to(schemas);
    }
}

/// A definition that differs from that of the input gets another name. Those that refer to it then differ too, so this
/// goes on until no more do.
fn component(input: &Graph, output: &Graph, full_name: &str) -> Component {
    let mut read = exporter(input);
    let mut outputs = Vec::new();
    loop {
        let mut written = exporter(output);
        written.outputs.clone_from(&outputs);
        let root = written.named_root().map(|id| written.define(id));
        let unnamed_root = written.schema(output.root);
        read.define_as(&written);
        for (name, definition) in &written.definitions {
            if read.definitions.get(name) != Some(definition) && !outputs.contains(name) {
                outputs.push(name.clone());
            }
        }
        if outputs.len() > written.outputs.len() {
            continue;
        }

        let mut others = Keywords::new();
        for (name, definition) in &written.definitions {
            others.insert(written.shown_name(name), definition.clone());
        }
        let name = root.map_or_else(|| type_name("Output", full_name), |root| written.shown_name(&root));
        let schema = others.get(&name).and_then(Value::as_object).cloned().unwrap_or(unnamed_root);
        return Component { name, schema, others, has_arguments: true };
    }
}
