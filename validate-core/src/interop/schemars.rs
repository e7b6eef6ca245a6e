//! `#[validate(schemars)]`.

use crate::derive_support::derived::Derived;
use crate::document::Kinds;
use crate::graph::Graph;
use crate::graph::input::Input;
use crate::schema::export::{Audience, Inlining, type_name};
use crate::schema::keywords::Keywords;
use crate::validate::plan::{Plan, PlanFor};
use crate::validate::shape::{Borrow, Describer, FieldCode, FieldVisitor, Id, Reflect};
use core::marker::PhantomData;
pub use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::Value;
use std::borrow::Cow;

use std::string::String;
use std::vec::Vec;

/// `JsonSchema::json_schema` for `S`, which is the derived type `T` or its patch.
pub fn schema<S: JsonSchema, T: Derived<C>, C: 'static, P: Plan<T, C>>(generator: &mut SchemaGenerator) -> Schema {
    let is_root = generator.subschema_for::<StandIn<S>>().get("$ref").is_some_and(|to| to == "#");
    let prefix =
        std::format!("#{}/", generator.settings().definitions_path.trim_start_matches('#').trim_end_matches('/'));
    let mut registrar = Registrar { generator, prefix: &prefix, given: Vec::new(), seen: Vec::new() };
    registrar.fields::<T, C>();
    let given = registrar.given;
    let graph =
        if generator.contract().is_serialize() { Graph::of_output::<T, C, P>() } else { Graph::of::<T, C, P>() };
    let mut schema = export(graph, generator, &prefix, &given);
    // The root may be a tool's arguments, and the providers of language models refuse any other root than a plain object.
    if is_root && graph.kinds(graph.root) == Kinds::OBJECT {
        schema.insert("type".into(), "object".into());
        schema.entry("properties").or_insert_with(|| Keywords::new().into());
        super::move_under_then(&mut schema, &|keyword| ["allOf", "anyOf", "oneOf", "not"].contains(&keyword));
    }
    schema.into()
}

/// Gives the root's schema, and adds the definitions that it needs. A name that another schema has is given a number.
fn export(graph: &Graph, generator: &mut SchemaGenerator, prefix: &str, given: &[(&'static str, String)]) -> Keywords {
    generator.definitions_mut().retain(|_, definition| *definition != placeholder());
    let mut reserved = Vec::new();
    loop {
        let mut exporter = super::exporter(graph, Audience::Schemars, prefix);
        (exporter.reserved, exporter.given) = (reserved.clone(), Some(given.to_vec()));
        if generator.settings().inline_subschemas {
            exporter.inlining = Inlining::UnlessRecursive;
        }
        let schema = exporter.root_schema();
        // While schemars works on a type, `false` holds its place.
        let is_taken = |(name, ours): &(&String, &Value)| {
            generator.definitions().get(*name).is_some_and(|theirs| theirs != *ours && *theirs != false)
        };
        match exporter.definitions.iter().find(is_taken) {
            Some((name, _)) => reserved.push(name.clone()),
            None => {
                generator.definitions_mut().extend(exporter.definitions);
                return schema;
            }
        }
    }
}

/// Asks schemars how it refers to `S`, without having the schema of `S` made.
struct StandIn<S>(PhantomData<S>);

impl<S: JsonSchema> JsonSchema for StandIn<S> {
    fn schema_name() -> Cow<'static, str> {
        S::schema_name()
    }

    fn schema_id() -> Cow<'static, str> {
        S::schema_id()
    }

    fn json_schema(_generator: &mut SchemaGenerator) -> Schema {
        placeholder().try_into().unwrap_or_default()
    }
}

fn placeholder() -> Value {
    serde_json::json!({"$comment": core::any::type_name::<Registrar<'_>>()})
}

/// Stands for a derived type before schemars, which then keeps its name from any other type.
struct Named<T, C>(PhantomData<(T, C)>);

impl<T: Reflect<C>, C: 'static> JsonSchema for Named<T, C> {
    fn schema_name() -> Cow<'static, str> {
        type_name(T::type_info().name, core::any::type_name::<T>()).into()
    }

    fn schema_id() -> Cow<'static, str> {
        core::any::type_name::<T>().into()
    }

    fn json_schema(_generator: &mut SchemaGenerator) -> Schema {
        placeholder().try_into().unwrap_or_default()
    }
}

/// Has schemars name each derived type inside another.
struct Registrar<'g> {
    generator: &'g mut SchemaGenerator,
    prefix: &'g str,
    given: Vec<(&'static str, String)>,
    seen: Vec<&'static str>,
}

impl Registrar<'_> {
    fn fields<T: Reflect<C>, C: 'static>(&mut self) {
        T::source(self);
        for index in 0..T::type_info().fields.len() {
            T::visit_field(index, self);
        }
    }
}

impl Describer for Registrar<'_> {
    fn describe<T: ?Sized, C: 'static, P: Plan<T, C>>(&mut self) -> Id {
        P::shape(self);
        0
    }

    fn derived<T: Derived<C>, C: 'static>(&mut self) -> Id {
        let full_name = core::any::type_name::<T>();
        if !self.seen.contains(&full_name) {
            self.seen.push(full_name);
            let schema = self.generator.subschema_for::<Named<T, C>>();
            let name = schema.get("$ref").and_then(Value::as_str).and_then(|to| to.strip_prefix(self.prefix));
            self.given.extend(name.filter(|name| !name.contains('%')).map(|name| (full_name, name.into())));
            self.fields::<T, C>();
        }
        0
    }
}

impl<'de, C: 'static> FieldVisitor<'de, C> for Registrar<'_> {
    type InputValue = Input<'de>;

    fn field_with<F, P: Plan<F, C>>(
        &mut self,
        _: PlanFor<F, P>,
        _: &FieldCode<'_, F, C>,
        _: Option<Borrow<'de, F, Input<'de>>>,
    ) {
        P::shape(self);
    }
}

/// The schema of the response body.
///
/// Needs the feature `schemars`.
#[cfg(any(feature = "axum", feature = "actix"))]
impl JsonSchema for crate::web::Rejection {
    fn schema_name() -> Cow<'static, str> {
        "Problem".into()
    }

    fn json_schema(_generator: &mut SchemaGenerator) -> Schema {
        super::problem().into()
    }
}

macro_rules! same_schema {
    ($($wrapper:ident)*) => {$(
        /// The same schema as `T`.
        ///
        /// Needs the feature `schemars`.
        impl<T: JsonSchema> JsonSchema for crate::$wrapper<T> {
            fn inline_schema() -> bool {
                T::inline_schema()
            }

            fn schema_name() -> Cow<'static, str> {
                T::schema_name()
            }

            fn schema_id() -> Cow<'static, str> {
                T::schema_id()
            }

            fn json_schema(generator: &mut SchemaGenerator) -> Schema {
                T::json_schema(generator)
            }
        }
    )*};
}
same_schema!(Valid Unvalidated);
