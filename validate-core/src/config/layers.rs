//! The list of sources, and the way from it to a value.

use super::load::Load;
use super::loaded::Loaded;
use super::reading::Options;
use super::sources::{Ignored, Source};
use super::values::Values;
use super::{defaults, file_schema};
use crate::decode::{self, Decoder};
use crate::document::formats::env;
use crate::graph::{Graph, erased};
use crate::prepare::expand;
use crate::report::Report;
use crate::schema::Schema;
use crate::validate::plan::WithContext;
use crate::validate::{Model, Validate, refuse_async};
use core::fmt;
use serde_core::Serialize;
use serde_core::de::DeserializeOwned;
use std::ffi::OsStr;
use std::path::Path;
use std::string::String;
use std::vec::Vec;

/// Config from several sources, of which the later wins. They are merged, and then decoded and checked once.
///
/// Tables merge by key at every depth. Lists, scalars and other variants of an enum replace what was there. Files and
/// the environment are read by each [`load`](Self::load), and not before.
///
/// ```
/// use validate_core::{Layers, Validate};
///
/// #[derive(Debug, serde::Deserialize, Validate)]
/// struct Config {
///     #[validate(min = 1)]
///     port: u16,
///     hosts: Vec<String>,
/// }
///
/// let layers = Layers::new().text("app.json", r#"{"port": 80}"#).env_from("APP", [("APP_HOSTS", "a,b")]);
/// let config = layers.load::<Config>()?;
/// assert_eq!(config.hosts, ["a", "b"]);
/// assert_eq!(config.origin("port").unwrap().to_string(), "app.json:1:10");
///
/// let report = layers.set("port", "0").load::<Config>().unwrap_err();
/// assert_eq!(report.to_string(), "--set port: port: must be at least 1");
/// # Ok::<(), validate_core::Report>(())
/// ```
#[must_use]
pub struct Layers<'c, C = ()> {
    sources: Vec<Source>,
    options: Options,
    decoder: Decoder<'c, C>,
}

/// The decoder with what variables need.
const fn for_variables<C>(mut decoder: Decoder<'_, C>) -> Decoder<'_, C> {
    if decoder.settings.embedded_json.is_none() {
        decoder.settings.embedded_json = Some(expand::json_in_flat_text);
    }
    decoder.split_lists()
}

impl Layers<'static> {
    /// No sources yet. Loading that gives the type's defaults.
    pub const fn new() -> Self {
        let ignored = Ignored { names: Vec::new(), empty: false };
        let options = Options { ignored, merges_indexes: false, expands_variables: false };
        Self { sources: Vec::new(), options, decoder: for_variables(Decoder::new()) }
    }
}

impl<C> Layers<'_, C> {
    fn with(mut self, source: Source) -> Self {
        self.sources.push(source);
        self
    }

    /// Adds any `Serialize`, such as `Config::default()`, below all other sources, wherever this call stands.
    ///
    /// Unlike with `#[serde(default)]`, a section keeps these values when a source gives only a part of it.
    pub fn defaults(mut self, defaults: &(impl Serialize + ?Sized)) -> Self {
        let values = Values::of(defaults, true, self.decoder.settings.capacity.depth);
        self.sources.insert(self.default_sources().len(), Source::Defaults(values));
        self
    }

    fn default_sources(&self) -> &[Source] {
        &self.sources[..self.sources.partition_point(|source| matches!(source, Source::Defaults(_)))]
    }

    /// Adds a file that must exist, in any format that [`from_file`](crate::from_file) reads.
    ///
    /// A name without such an extension stands for the one file that has it and one. Two such files are a fault.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.with(Source::File { path: path.as_ref().into(), is_optional: false, format: None })
    }

    /// Adds a file that need not exist. One that exists and cannot be read is a fault.
    pub fn optional_file(self, path: impl AsRef<Path>) -> Self {
        self.with(Source::File { path: path.as_ref().into(), is_optional: true, format: None })
    }

    /// Adds a file that must exist, in the format `json`, `toml` or `yaml` whatever its name.
    pub fn file_as(self, path: impl AsRef<Path>, format: &str) -> Self {
        self.with(Source::File { path: path.as_ref().into(), is_optional: false, format: Some(format.into()) })
    }

    /// Adds each file of a folder whose format we read, in the order of their names, as for `app.d`.
    ///
    /// The folder may be empty or missing. Folders inside it, and names that begin with `.`, are passed over.
    pub fn files_in(self, folder: impl AsRef<Path>) -> Self {
        self.with(Source::FilesIn(folder.as_ref().into()))
    }

    /// Adds text as if it were a file of that name, whose extension tells the format.
    pub fn text(self, name: impl Into<String>, text: impl AsRef<[u8]>) -> Self {
        self.with(Source::Text { name: name.into(), text: text.as_ref().into() })
    }

    /// Adds the environment. With the prefix `APP`, `APP_DB__PORT` is `db.port`, and `APP_DB__PASSWORD_FILE` names a
    /// file that holds `db.password`.
    pub fn env(self, prefix: &str) -> Self {
        self.with(Source::Env { prefix: prefix.into(), variables: None })
    }

    /// Adds the given variables as if they were the environment.
    pub fn env_from(
        self,
        prefix: &str,
        variables: impl IntoIterator<Item = (impl AsRef<OsStr>, impl AsRef<OsStr>)>,
    ) -> Self {
        let lead = env::lead(prefix);
        let ours = variables.into_iter().filter(|(name, _)| env::is_ours(name.as_ref(), &lead));
        let variables = Some(ours.map(|(name, value)| (name.as_ref().into(), value.as_ref().into())).collect());
        self.with(Source::Env { prefix: prefix.into(), variables })
    }

    /// Adds one of the process's variables, if it is set, as the value at a path: `variable("DATABASE_URL", "db.url")`.
    pub fn variable(self, name: impl Into<String>, path: impl Into<String>) -> Self {
        self.with(Source::Variable { name: name.into(), path: path.into() })
    }

    /// Adds the variables of a `.env` file, if it exists. The process's environment is not changed.
    pub fn dotenv(self, path: impl AsRef<Path>, prefix: &str) -> Self {
        self.with(Source::Dotenv { path: path.as_ref().into(), prefix: prefix.into() })
    }

    /// Adds a folder that has a file for each value: `db__password`, `db.password` or `db/password`.
    ///
    /// The folder must exist. Its values are secret, and names that begin with `.` are passed over.
    pub fn secrets_dir(self, path: impl AsRef<Path>) -> Self {
        self.with(Source::Secrets(path.as_ref().into()))
    }

    /// Adds any `Serialize`, such as a clap struct, under a name for reports. A field that is `None` is left out.
    pub fn values(self, name: impl Into<String>, values: &(impl Serialize + ?Sized)) -> Self {
        let values = Values::of(values, false, self.decoder.settings.capacity.depth);
        self.with(Source::Values(name.into(), values))
    }

    /// Adds one value, as for `--set server.port=81`. The text is read as a variable's is.
    pub fn set(self, path: impl Into<String>, text: impl Into<String>) -> Self {
        self.with(Source::Set { path: path.into(), text: text.into() })
    }

    /// Adds the flags that were typed.
    #[cfg(feature = "clap")]
    pub fn flags<T: ?Sized>(mut self, flags: &super::Flags<T>) -> Self {
        self.sources.extend(flags.typed().iter().cloned().map(Source::Flag));
        self
    }

    /// Fills in `${NAME}` and `${NAME:-default}` from the process's variables, in the strings of every file and text.
    ///
    /// A string that is only one reference is read as a variable's text is, so it can give a number. `$$` is a dollar. A
    /// name that is not set is a fault, unless a later layer overrides the value.
    pub fn expand_variables(mut self) -> Self {
        self.options.expands_variables = true;
        self
    }

    /// Passes over these variables in every layer, without a warning. In a name, `*` stands for any text.
    pub fn ignore_variables(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.options.ignored.names.extend(names.into_iter().map(|name| name.as_ref().into()));
        self
    }

    /// Counts an empty variable as not set, in every layer, even for a string or a list.
    pub fn ignore_empty(mut self) -> Self {
        self.options.ignored.empty = true;
        self
    }

    /// Has `APP_NODES__1__PORT` and `set("nodes[1].port", …)` change one item of a list, in every layer. Without this,
    /// they begin a new list.
    pub fn merge_indexes(mut self) -> Self {
        self.options.merges_indexes = true;
        self
    }

    /// [`Schema::of`] with the [`defaults`](Self::defaults) in it, so that templates show them. No other source is read.
    ///
    /// Under [`expand_variables`](Self::expand_variables), its templates write `$$` for a dollar that would be expanded.
    pub fn schema<T: Model + ?Sized>(&self) -> Schema {
        let expands_variables = self.options.expands_variables;
        let plain = || expands_variables.then(|| Graph::build(erased::value::<T, T::Context, WithContext>));
        let Some(mut graph) = self.graph_with_defaults::<T>().or_else(plain) else { return Schema::of::<T>() };
        graph.expands_variables = expands_variables;
        Schema::of_graph(graph)
    }

    /// The schema of one file, for editors. No source but the [`defaults`](Self::defaults) is read.
    ///
    /// It accepts every file that can be part of a load without warnings, so it requires nothing. It refuses unknown
    /// keys, knows durations and sizes, and marks old names as `deprecated`.
    pub fn file_schema<T: Model + ?Sized>(&self) -> Schema {
        let graph = Graph::of::<T, T::Context, WithContext>();
        file_schema::of(
            graph,
            self.graph_with_defaults::<T>().as_ref().unwrap_or(graph),
            &self.options,
            &self.decoder.settings,
        )
    }

    /// A copy of the type's graph that has the `defaults`, if there are any.
    fn graph_with_defaults<T: Model + ?Sized>(&self) -> Option<Graph> {
        let sources = Some(self.default_sources()).filter(|sources| !sources.is_empty())?;
        let shared = Graph::of::<T, T::Context, WithContext>();
        // Defaults that cannot be serialized are a fault of `load`.
        let load = Load::begin(sources, &self.options, self.decoder.settings, shared).ok()?;
        let mut graph = Graph::build(erased::value::<T, T::Context, WithContext>);
        defaults::adopt(&mut graph, &load.merged);
        Some(graph)
    }

    /// Sets the options and the context. The limits on size and depth hold for each source, and
    /// [`split_lists`](Decoder::split_lists) and [`embedded_json`](Decoder::embedded_json) stay on for variables.
    pub fn decoder<D>(self, decoder: Decoder<'_, D>) -> Layers<'_, D> {
        Layers { sources: self.sources, options: self.options, decoder: for_variables(decoder) }
    }
}

impl<C: 'static> Layers<'_, C> {
    /// Reads and merges the sources, then decodes, sanitizes and checks the result.
    ///
    /// # Errors
    /// Every source that cannot be read or parsed. If there is none, every fault of the merged value.
    pub fn load<T: DeserializeOwned + Validate<C>>(&self) -> Result<Loaded<T>, Report> {
        const { refuse_async(T::__ASYNC) };
        let load = Load::begin(&self.sources, &self.options, self.decoder.settings, decode::graph::<T, C>())?;
        let decoded = self.decoder.decode_tree(load.merged.tree.clone(), &|raw, walker| load.faults(raw, walker));
        load.end(decoded, self.decoder.context)
    }

    /// The warnings that [`Loaded::warnings`] would give, whether or not the load fails. The sources are read anew.
    ///
    /// If a source cannot be read, the others are still looked at, but the rules that only warn do not run.
    pub fn warnings<T: DeserializeOwned + Validate<C>>(&self) -> Report {
        let Decoder { settings, context, .. } = self.decoder;
        Load::only_warnings(&self.sources, &self.options, settings, decode::graph::<T, C>(), context)
    }

    /// [`load`](Self::load) with async rules. Files are read with blocking calls.
    ///
    /// # Errors
    /// Every source that cannot be read or parsed. If there is none, every fault of the merged value.
    pub async fn load_async<T: DeserializeOwned + Validate<C>>(&self) -> Result<Loaded<T>, Report>
    where
        C: Sync,
    {
        let load = Load::begin(&self.sources, &self.options, self.decoder.settings, decode::graph::<T, C>())?;
        let document = Ok(load.merged.tree.clone().into());
        let decoded = self.decoder.decode_async_to(document, &|raw, walker| load.faults(raw, walker)).await;
        load.end(decoded, self.decoder.context)
    }
}

impl Default for Layers<'static> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C> Clone for Layers<'_, C> {
    fn clone(&self) -> Self {
        Self { sources: self.sources.clone(), options: self.options.clone(), decoder: self.decoder }
    }
}

/// Names the sources, and shows none of their values.
impl<C> fmt::Debug for Layers<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |source: &Source| match source {
            // Its path may have a secret key in it.
            Source::Set { .. } => "--set".into(),
            Source::Variable { name, .. } => name.clone(),
            _ => source.name().or_else(|| Some(source.lead()? + "*")).unwrap_or_default(),
        };
        let sources: Vec<_> = self.sources.iter().map(name).collect();
        f.debug_struct("Layers").field("sources", &sources).field("decoder", &self.decoder).finish()
    }
}
