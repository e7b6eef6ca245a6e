//! Checks a file against a schema, with the position of each issue.

use super::{Schema, Source, walk_typed};
use crate::decode::Decoder;
use crate::document::tree::Tree;
use crate::document::{Reading, View, formats, value};
use crate::graph::walk::Options;
use crate::report::message as m;
use crate::report::{Issue, KEEPS_DIGITS, Report};
use crate::validate::sink::{At, Sink};
use serde_json::Value;
use std::collections::HashSet;
use std::path::Path;

impl<C: 'static> Decoder<'_, C> {
    /// Reads a JSON, TOML or YAML file, checks it against a [`Schema`], and returns its contents.
    ///
    /// Needs the feature `json`, which is on by default.
    ///
    /// The file is read as by [`file`](Self::file), with this decoder's coercion and limits. Each issue has its line
    /// and column, so you can render the report with snippets.
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::{Decoder, Schema};
    ///
    /// # let folder = std::env::temp_dir().join(format!("validate-core-doc-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder).unwrap();
    /// let path = folder.join("app.json");
    /// std::fs::write(&path, r#"{"port": true}"#).unwrap();
    ///
    /// let schema = Schema::from_shorthand(&json!({"port": "integer"}))?;
    /// let report = Decoder::new().check_file(&path, &schema).unwrap_err();
    /// assert_eq!(report.to_string(), "port: must be an integer, not a boolean");
    /// # std::fs::remove_dir_all(&folder).unwrap();
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// If the schema was loaded and did not come from a Rust type, `strict()` rejects only repeated keys, a TOML date
    /// is a string, and an empty YAML file is null. Reaching an async rule gives an issue with the code `needs_async`.
    ///
    /// # Errors
    /// A report with every problem in the file: bad syntax, values that JSON cannot hold, and broken rules of the
    /// schema.
    pub fn check_file(&self, path: impl AsRef<Path>, schema: &Schema) -> Result<Value, Report> {
        let graph = schema.graph();
        self.inspect(graph, formats::file::read(path.as_ref(), self.settings.capacity), |tree, options| {
            // An empty YAML file is an empty mapping to a type, but null to the author of a schema.
            let is_blank = tree.len() == 1 && tree.is_object(0) && !tree.raw(0).starts_with('{') && is_yaml(tree);
            let value = if is_blank && !graph.root_is_typed() { Value::Null } else { value::from_tree(tree, 0) };
            let sink = Sink::all(self.settings.limits);
            let at = sink.root();
            if graph.root_is_typed() {
                walk_typed(graph, tree, options, &at);
            }
            #[cfg(feature = "yaml")]
            if !graph.root_is_typed() {
                report_tags(tree, &at);
            }
            if sink.passed() {
                report_losses(tree, options, &at);
            }
            if let (Source::Loaded { program, .. }, true) = (&schema.0.source, sink.passed()) {
                program.report(&value, options.max_depth, &at);
            }
            sink.finish().map(|()| value)
        })
    }
}

#[cfg_attr(unoptimized, inline)]
fn is_yaml(tree: &Tree<'_>) -> bool {
    match tree.dialect {
        #[cfg(feature = "yaml")]
        crate::document::tree::Dialect::Yaml => true,
        _ => false,
    }
}

/// A YAML tag names a variant of an enum, and a loaded schema has none.
#[cfg(feature = "yaml")]
#[cfg_attr(unoptimized, inline)]
fn report_tags(tree: &Tree<'_>, at: &At<'_>) {
    let reading = Reading::new(tree, false, crate::Coerce::NONE);
    let tagged = (0..tree.len() as u32).filter(|index| tree.has(*index, crate::document::tree::TAGGED));
    for index in tagged.take_while(|_| !at.sink.is_stopped()) {
        at.report(formats::yaml::foreign_tag().under(reading.cursor(0).path_to(index)));
    }
}

/// Reports what would be changed or dropped on the way to a `Value`.
#[cfg_attr(unoptimized, inline)]
fn report_losses(tree: &Tree<'_>, options: Options<'_>, at: &At<'_>) {
    let reading = Reading::new(tree, options.strict, options.coerce);
    let report = |index, row| at.report(Issue::of(row).under(reading.cursor(0).path_to(index)));
    for index in (0..tree.len() as u32).take_while(|_| !at.sink.is_stopped()) {
        match tree.view(index) {
            View::Number(number) if !(number.is_finite() || KEEPS_DIGITS && tree.numeral(index).is_some()) => {
                report(index, &m::FINITE)
            }
            View::BrokenText => report(index, &m::INVALID_VALUE),
            View::Object if options.strict || !tree.dialect.allows_repeats() => {
                let mut seen = HashSet::new();
                let repeated = tree.members(index).filter(|key| !at.sink.is_stopped() && !seen.insert(tree.text(*key)));
                for key in repeated {
                    report(key + 1, &m::DUPLICATE_FIELD);
                }
            }
            _ => {}
        }
    }
}
