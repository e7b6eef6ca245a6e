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
    /// Reads a file as [`file`](Self::file) does, checks it against a schema, and gives its contents.
    ///
    /// Each issue has its line and column, so the report can be rendered with snippets. The decoder's coercion and
    /// limits hold. Against a loaded schema, `strict()` only refuses repeated keys, a TOML date is a string, and an
    /// empty YAML file is null. An async rule that is reached gives `needs_async`.
    ///
    /// # Errors
    /// Every fault of the file: syntax, values that JSON cannot hold, and the schema's issues.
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

fn is_yaml(tree: &Tree<'_>) -> bool {
    match tree.dialect {
        #[cfg(feature = "yaml")]
        crate::document::tree::Dialect::Yaml => true,
        _ => false,
    }
}

/// A YAML tag names a variant of an enum, and a loaded schema has none.
#[cfg(feature = "yaml")]
fn report_tags(tree: &Tree<'_>, at: &At<'_>) {
    let reading = Reading::new(tree, false, crate::Coerce::NONE);
    let tagged = (0..tree.len() as u32).filter(|index| tree.has(*index, crate::document::tree::TAGGED));
    for index in tagged.take_while(|_| !at.sink.is_stopped()) {
        at.report(formats::yaml::foreign_tag().under(reading.cursor(0).path_to(index)));
    }
}

/// Reports what would be changed or dropped on the way to a `Value`.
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
