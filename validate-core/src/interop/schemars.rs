//! `#[validate(schemars)]`.

use crate::derive_support::derived::Derived;
use crate::graph::input::Input;
use crate::schema::export::type_name;
use crate::validate::plan::{Plan, PlanFor};
use crate::validate::shape::{Borrow, Describer, FieldCode, FieldVisitor, Id, Reflect};
use core::marker::PhantomData;
pub use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::Value;
use std::borrow::Cow;

use std::string::String;
use std::vec::Vec;

/// `JsonSchema::json_schema` for a derived type.
pub fn schema<T: Derived<C>, C: 'static, P: Plan<T, C>>(generator: &mut SchemaGenerator) -> Schema {
    let prefix =
        std::format!("#{}/", generator.settings().definitions_path.trim_start_matches('#').trim_end_matches('/'));
    let mut registrar = Registrar { generator, prefix: &prefix, given: Vec::new(), seen: Vec::new() };
    registrar.fields::<T, C>();
    let given = registrar.given;
    generator.definitions_mut().retain(|_, definition| *definition != placeholder());
    // While schemars works on a type, `false` holds its place.
    let is_taken = |name: &str, ours: &Value| {
        generator.definitions().get(name).is_some_and(|theirs| theirs != ours && *theirs != false)
    };
    let (schema, definitions) = super::export::<T, C, P>(&prefix, &given, is_taken);
    generator.definitions_mut().extend(definitions);
    schema.into()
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
