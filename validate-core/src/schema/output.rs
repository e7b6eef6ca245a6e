//! The schema of what a type serializes to.

use super::{Schema, Source, builder, export};
use crate::graph::Graph;
use crate::report::{Issue, Report};
use crate::validate::Model;
use crate::validate::plan::WithContext;
use serde_json::Value;
use std::sync::Arc;

impl Schema {
    /// Returns the schema of a type's serialized form, for describing a response.
    ///
    /// It describes what the derived `Serialize` writes for a valid value. So it includes fields with
    /// `skip_deserializing`, leaves out fields with `skip_serializing`, and requires each field that is always written.
    /// Unlike with [`Schema::of`], checking a value against it runs none of the type's own code.
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::{Schema, Validate};
    ///
    /// #[derive(serde::Deserialize, serde::Serialize, Validate)]
    /// struct User {
    ///     #[serde(skip_deserializing)]
    ///     id: u32,
    ///     #[serde(skip_serializing)]
    ///     password: String,
    /// }
    ///
    /// assert_eq!(Schema::of::<User>().to_json_schema()["required"], json!(["password"]));
    /// assert_eq!(Schema::of_output::<User>().to_json_schema()["required"], json!(["id"]));
    /// ```
    pub fn of_output<T: Model + ?Sized>() -> Self {
        Self::of_exported(export::standalone(Graph::of_output::<T, T::Context, WithContext>()))
    }

    #[cfg_attr(unoptimized, inline)]
    fn of_exported(exported: Value) -> Self {
        let mut schema = Self::from_json_schema(&exported).unwrap_or_else(unchecked);
        if let Some(compiled) = Arc::get_mut(&mut schema.0)
            && let Source::Loaded { shorthand, expanded, .. } = &mut compiled.source
        {
            (*shorthand, *expanded) = (Some(exported.clone()), exported.into());
        }
        schema
    }
}

/// Stands for a schema that can be written but not run, as one with a pattern is without the feature `regex`.
#[cfg_attr(unoptimized, inline)]
fn unchecked(cause: Report) -> Schema {
    let refuse = builder::any().rule(move |_, _| Err::<(), _>(Issue::unchecked(cause.clone())));
    refuse.build().expect("a schema without keywords has no mistakes")
}
