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

/// Loads config from several sources, such as files, environment variables and flags.
///
/// Needs the feature `config`.
///
/// Add the sources in order, and then call [`load`](Self::load). A later source overrides an earlier one. The merged
/// result is decoded and checked once, and each issue names the source of the bad value. See
/// [Load config](crate::manual::guides::config).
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
/// let layers = Layers::new()
///     .text("app.json", r#"{"port": 80}"#)
///     .env_from("APP", [("APP_HOSTS", "a,b")]);
/// let config = layers.load::<Config>()?;
/// assert_eq!(config.hosts, ["a", "b"]);
/// assert_eq!(config.origin("port").unwrap().to_string(), "app.json:1:10");
///
/// let report = layers.set("port", "0").load::<Config>().unwrap_err();
/// assert_eq!(report.to_string(), "--set port: port: must be at least 1");
/// # Ok::<(), validate_core::Report>(())
/// ```
///
/// Tables are merged key by key, at every depth. A list, a scalar or a different variant of an enum replaces the
/// earlier value. Files and the environment are not read until you call `load`, and each call reads them again.
///
/// `C` is the type of the rules' context, which you set with [`decoder`](Self::decoder). It is `()` if there is none.
/// [Layered config](crate::manual::reference::config) has the details.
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
    /// Creates a `Layers` with no sources. Loading it as it is gives the type's defaults.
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

    /// Adds default values from any `Serialize` value, such as `Config::default()`.
    ///
    /// Every other source overrides them, wherever this call is in the chain. Unlike with `#[serde(default)]`, a
    /// section keeps its other defaults when a source sets only some of its fields.
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::Layers;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Config { port: u16 }
    /// let config = Layers::new().defaults(&json!({"port": 8080})).load::<Config>()?;
    /// assert_eq!(config.port, 8080);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub fn defaults(mut self, defaults: &(impl Serialize + ?Sized)) -> Self {
        let values = Values::of(defaults, true, self.decoder.settings.capacity.depth);
        self.sources.insert(self.default_sources().len(), Source::Defaults(values));
        self
    }

    fn default_sources(&self) -> &[Source] {
        &self.sources[..self.sources.partition_point(|source| matches!(source, Source::Defaults(_)))]
    }

    /// Adds a JSON, TOML or YAML file. Loading fails if the file does not exist.
    ///
    /// The extension chooses the format, as for [`from_file`](crate::from_file). You can leave the extension out:
    /// `file("app")` reads whichever of `app.json`, `app.toml`, `app.yaml` and `app.yml` exists. Loading fails if more
    /// than one does.
    ///
    /// ```
    /// use validate_core::Layers;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Config { port: u16 }
    /// # let folder = std::env::temp_dir().join(format!("validate-core-doc-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder).unwrap();
    /// let path = folder.join("app.json");
    /// std::fs::write(&path, r#"{"port": 8080}"#).unwrap();
    /// assert_eq!(Layers::new().file(&path).load::<Config>()?.port, 8080);
    /// # std::fs::remove_dir_all(&folder).unwrap();
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.with(Source::File { path: path.as_ref().into(), is_optional: false, format: None })
    }

    /// Like [`file`](Self::file), but skips the file if it does not exist.
    ///
    /// Loading still fails if the file exists and cannot be read.
    ///
    /// ```
    /// use validate_core::Layers;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Config { port: u16 }
    /// let layers = Layers::new().set("port", "8080").optional_file("app.local.json");
    /// assert_eq!(layers.load::<Config>()?.port, 8080);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub fn optional_file(self, path: impl AsRef<Path>) -> Self {
        self.with(Source::File { path: path.as_ref().into(), is_optional: true, format: None })
    }

    /// Like [`file`](Self::file), but you name the format: `"json"`, `"toml"` or `"yaml"`.
    ///
    /// Use it for a file whose extension does not tell the format: `file_as(".apprc", "toml")`.
    pub fn file_as(self, path: impl AsRef<Path>, format: &str) -> Self {
        self.with(Source::File { path: path.as_ref().into(), is_optional: false, format: Some(format.into()) })
    }

    /// Adds each JSON, TOML or YAML file in a folder such as `app.d`, in the order of their names.
    ///
    /// The folder may be empty or missing. Subfolders, and names that begin with `.`, are skipped.
    ///
    /// ```
    /// use validate_core::Layers;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Config { port: u16 }
    /// # let folder = std::env::temp_dir().join(format!("validate-core-doc-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder).unwrap();
    /// std::fs::write(folder.join("10-base.json"), r#"{"port": 8080}"#).unwrap();
    /// std::fs::write(folder.join("20-site.json"), r#"{"port": 9090}"#).unwrap();
    /// assert_eq!(Layers::new().files_in(&folder).load::<Config>()?.port, 9090);
    /// # std::fs::remove_dir_all(&folder).unwrap();
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub fn files_in(self, folder: impl AsRef<Path>) -> Self {
        self.with(Source::FilesIn(folder.as_ref().into()))
    }

    /// Adds text as if it were a file called `name`. The extension of `name` chooses the format.
    ///
    /// Use it with `include_str!`, or in tests.
    ///
    /// ```
    /// use validate_core::Layers;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Config { port: u16 }
    /// let config = Layers::new().text("app.json", r#"{"port": 8080}"#).load::<Config>()?;
    /// assert_eq!(config.port, 8080);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub fn text(self, name: impl Into<String>, text: impl AsRef<[u8]>) -> Self {
        self.with(Source::Text { name: name.into(), text: text.as_ref().into() })
    }

    /// Adds the environment variables that start with `prefix`.
    ///
    /// With the prefix `APP`, the variable `APP_DB__PORT` sets `db.port`. A variable that ends in `_FILE` names a file
    /// to read the value from: `APP_DB__PASSWORD_FILE` sets `db.password`. [`env_from`](Self::env_from) has an example.
    pub fn env(self, prefix: &str) -> Self {
        self.with(Source::Env { prefix: prefix.into(), variables: None })
    }

    /// Like [`env`](Self::env), but reads the variables that you pass and not the real environment. Use it in tests.
    ///
    /// ```
    /// use validate_core::Layers;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Config { port: u16 }
    /// let config = Layers::new().env_from("APP", [("APP_PORT", "8080")]).load::<Config>()?;
    /// assert_eq!(config.port, 8080);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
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

    /// Adds one environment variable of any name, as the value at `path`. It is skipped if it is not set.
    ///
    /// Use it for a name that you cannot choose: `variable("DATABASE_URL", "db.url")`.
    pub fn variable(self, name: impl Into<String>, path: impl Into<String>) -> Self {
        self.with(Source::Variable { name: name.into(), path: path.into() })
    }

    /// Adds the variables of a `.env` file that start with `prefix`. The file is skipped if it does not exist.
    ///
    /// The environment of the process is not changed. Call this before [`env`](Self::env), so that real variables win.
    ///
    /// ```
    /// use validate_core::Layers;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Config { port: u16 }
    /// # let folder = std::env::temp_dir().join(format!("validate-core-doc-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder).unwrap();
    /// let path = folder.join(".env");
    /// std::fs::write(&path, "APP_PORT=8080").unwrap();
    /// assert_eq!(Layers::new().dotenv(&path, "APP").load::<Config>()?.port, 8080);
    /// # std::fs::remove_dir_all(&folder).unwrap();
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub fn dotenv(self, path: impl AsRef<Path>, prefix: &str) -> Self {
        self.with(Source::Dotenv { path: path.as_ref().into(), prefix: prefix.into() })
    }

    /// Adds a folder with one file for each value, as Docker and Kubernetes mount secrets.
    ///
    /// The file for `db.password` is called `db__password`, `db.password` or `db/password`. Every value from the folder
    /// is treated as a secret. Names that begin with `.` are skipped. Loading fails if the folder does not exist.
    ///
    /// ```
    /// use validate_core::Layers;
    ///
    /// # #[derive(Debug, serde::Deserialize, validate_core::Validate)]
    /// # struct Config { password: String }
    /// # let folder = std::env::temp_dir().join(format!("validate-core-doc-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder).unwrap();
    /// std::fs::write(folder.join("password"), "correct horse\n").unwrap();
    /// assert_eq!(Layers::new().secrets_dir(&folder).load::<Config>()?.password, "correct horse");
    /// # std::fs::remove_dir_all(&folder).unwrap();
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub fn secrets_dir(self, path: impl AsRef<Path>) -> Self {
        self.with(Source::Secrets(path.as_ref().into()))
    }

    /// Adds the fields of any `Serialize` value, such as your own clap struct.
    ///
    /// A field that is `None` is left out, so it overrides nothing. Reports call this source by `name`.
    ///
    /// ```
    /// use validate_core::Layers;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Config { port: u16 }
    /// #[derive(serde::Serialize)]
    /// struct Arguments {
    ///     port: Option<u16>,
    /// }
    ///
    /// let arguments = Arguments { port: Some(8080) };
    /// let config = Layers::new().values("arguments", &arguments).load::<Config>()?;
    /// assert_eq!(config.explain(), "port = 8080 (arguments)");
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub fn values(self, name: impl Into<String>, values: &(impl Serialize + ?Sized)) -> Self {
        let values = Values::of(values, false, self.decoder.settings.capacity.depth);
        self.with(Source::Values(name.into(), values))
    }

    /// Sets the value at one path, as for an option such as `--set server.port=81`.
    ///
    /// `text` is parsed like the value of an environment variable.
    ///
    /// ```
    /// use validate_core::Layers;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Config { port: u16 }
    /// assert_eq!(Layers::new().set("port", "8080").load::<Config>()?.port, 8080);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub fn set(self, path: impl Into<String>, text: impl Into<String>) -> Self {
        self.with(Source::Set { path: path.into(), text: text.into() })
    }

    /// Adds the command-line flags that the user typed. [`Flags`](super::Flags) has an example.
    ///
    /// Needs the feature `clap`.
    #[cfg(feature = "clap")]
    pub fn flags<T: ?Sized>(mut self, flags: &super::Flags<T>) -> Self {
        self.sources.extend(flags.typed().iter().cloned().map(Source::Flag));
        self
    }

    /// Replaces `${NAME}` and `${NAME:-default}` with environment variables, in the strings of every file and text.
    ///
    /// A string that consists of one reference is parsed like the value of an environment variable, so it can set a
    /// number. Write `$$` for a literal `$`. Loading fails if a variable without a default is not set, unless a later
    /// source overrides that value.
    ///
    /// ```
    /// use validate_core::Layers;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Config { port: u16 }
    /// let file = r#"{"port": "${MY_SHOP_PORT:-8080}"}"#;
    /// let layers = Layers::new().text("app.json", file).expand_variables();
    /// assert_eq!(layers.load::<Config>()?.port, 8080);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub fn expand_variables(mut self) -> Self {
        self.options.expands_variables = true;
        self
    }

    /// Ignores the variables with these names in every source, without a warning.
    ///
    /// In a name, `*` matches any text: `ignore_variables(["APP_SESSION", "APP_HIST_*"])`.
    pub fn ignore_variables(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.options.ignored.names.extend(names.into_iter().map(|name| name.as_ref().into()));
        self
    }

    /// Treats an empty variable as not set, in every source, even for a field that is a string or a list.
    pub fn ignore_empty(mut self) -> Self {
        self.options.ignored.empty = true;
        self
    }

    /// Lets an index change one item of an existing list, in every source.
    ///
    /// With this option, `APP_NODES__1__PORT` and `set("nodes[1].port", …)` change the second node and keep the others.
    /// Without it, they start a new list that replaces the earlier one.
    pub fn merge_indexes(mut self) -> Self {
        self.options.merges_indexes = true;
        self
    }

    /// Returns the schema of `T` with your [`defaults`](Self::defaults) in it, for writing a config template.
    ///
    /// Apart from the defaults it is [`Schema::of`], and no other source is read. With
    /// [`expand_variables`](Self::expand_variables), its templates write `$$` for a `$` that would otherwise be
    /// expanded.
    pub fn schema<T: Model + ?Sized>(&self) -> Schema {
        let expands_variables = self.options.expands_variables;
        let plain = || expands_variables.then(|| Graph::build(erased::value::<T, T::Context, WithContext>));
        let Some(mut graph) = self.graph_with_defaults::<T>().or_else(plain) else { return Schema::of::<T>() };
        graph.expands_variables = expands_variables;
        Schema::of_graph(graph)
    }

    /// Returns a schema with which an editor can check and complete one config file.
    ///
    /// It requires no key, since another source may supply it, and so it accepts every file that can load without
    /// warnings. It rejects unknown keys, understands durations and sizes, and marks old names as `deprecated`. No
    /// source is read but the [`defaults`](Self::defaults).
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::Layers;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Config { port: u16 }
    /// let schema = Layers::new().file_schema::<Config>();
    /// assert!(schema.is_valid(&json!({})));
    /// assert!(!schema.is_valid(&json!({"prot": 8080})));
    /// ```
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

    /// Sets the decoding options and the context of the rules: `decoder(Decoder::new().strict())`.
    ///
    /// The limits on size and depth apply to each source separately. [`split_lists`](Decoder::split_lists) and
    /// [`embedded_json`](Decoder::embedded_json) always stay on for environment variables.
    pub fn decoder<D>(self, decoder: Decoder<'_, D>) -> Layers<'_, D> {
        Layers { sources: self.sources, options: self.options, decoder: for_variables(decoder) }
    }
}

impl<C: 'static> Layers<'_, C> {
    /// Reads and merges the sources, then deserializes, sanitizes and validates the result.
    ///
    /// The [`Loaded`] that you get derefs to `T`. Remember to show its [`warnings`](Loaded::warnings).
    ///
    /// # Errors
    /// If any sources cannot be read or parsed, the report lists all of them. Otherwise it lists every problem in the
    /// merged value.
    pub fn load<T: DeserializeOwned + Validate<C>>(&self) -> Result<Loaded<T>, Report> {
        const { refuse_async(T::__ASYNC) };
        let load = Load::begin(&self.sources, &self.options, self.decoder.settings, decode::graph::<T, C>())?;
        let decoded = self.decoder.decode_tree(load.merged.tree.clone(), &|raw, walker| load.faults(raw, walker));
        load.end(decoded, self.decoder.context)
    }

    /// Returns the warnings that [`Loaded::warnings`] would give, even if loading fails. Use it for a `--check` option.
    ///
    /// The sources are read again. If one cannot be read, the others still give their warnings, but the rules in
    /// `warn(…)` do not run.
    pub fn warnings<T: DeserializeOwned + Validate<C>>(&self) -> Report {
        let Decoder { settings, context, .. } = self.decoder;
        Load::only_warnings(&self.sources, &self.options, settings, decode::graph::<T, C>(), context)
    }

    /// Like [`load`](Self::load), but also runs async rules. Files are still read with blocking calls.
    ///
    /// # Errors
    /// If any sources cannot be read or parsed, the report lists all of them. Otherwise it lists every problem in the
    /// merged value.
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
