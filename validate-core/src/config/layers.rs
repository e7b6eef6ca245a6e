//! The list of sources, and the way from it to a value.

use super::loaded::Loaded;
use super::merge;
use super::merged::{Finding, Merged, Weight};
use super::place;
use super::sources::Source;
use super::values::Values;
use crate::decode::{self, Decoder, Settings};
use crate::document::Document;
use crate::document::formats::env;
use crate::graph::Graph;
use crate::report::message as m;
use crate::report::{Issue, Param, Report};
use crate::validate::{Validate, refuse_async};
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
    decoder: Decoder<'c, C>,
}

impl Layers<'static> {
    /// No sources yet. Loading that gives the type's defaults.
    pub const fn new() -> Self {
        Self { sources: Vec::new(), decoder: Decoder::new().split_lists() }
    }
}

impl<C> Layers<'_, C> {
    fn with(mut self, source: Source) -> Self {
        self.sources.push(source);
        self
    }

    /// Adds a file that must exist, in any format that [`from_file`](crate::from_file) reads.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.with(Source::File { path: path.as_ref().into(), is_optional: false })
    }

    /// Adds a file that need not exist. One that exists and cannot be read is a fault.
    pub fn optional_file(self, path: impl AsRef<Path>) -> Self {
        self.with(Source::File { path: path.as_ref().into(), is_optional: true })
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
        let ours =
            variables.into_iter().filter(|(name, _)| name.as_ref().as_encoded_bytes().starts_with(lead.as_bytes()));
        let variables = Some(ours.map(|(name, value)| (name.as_ref().into(), value.as_ref().into())).collect());
        self.with(Source::Env { prefix: prefix.into(), variables })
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
        self.with(Source::Values(name.into(), Values::of(values)))
    }

    /// Adds one value, as for `--set server.port=81`. The text is read as a variable's is.
    pub fn set(self, path: impl Into<String>, text: impl Into<String>) -> Self {
        self.with(Source::Set { path: path.into(), text: text.into() })
    }

    /// Sets the options and the context. The limits on size and depth hold for each source, and
    /// [`split_lists`](Decoder::split_lists) stays on.
    pub fn decoder<D>(self, decoder: Decoder<'_, D>) -> Layers<'_, D> {
        Layers { sources: self.sources, decoder: decoder.split_lists() }
    }
}

impl<C: 'static> Layers<'_, C> {
    /// Reads and merges the sources, then decodes, sanitizes and checks the result.
    ///
    /// # Errors
    /// Every source that cannot be read or parsed. If there is none, every fault of the merged value.
    pub fn load<T: DeserializeOwned + Validate<C>>(&self) -> Result<Loaded<T>, Report> {
        const { refuse_async(T::__ASYNC) };
        let load = Load::begin(&self.sources, self.decoder.settings, decode::graph::<T, C>())?;
        let decoded = self.decoder.decode(Ok(load.document()));
        load.end(decoded)
    }

    /// [`load`](Self::load) with async rules. Files are read with blocking calls.
    ///
    /// # Errors
    /// Every source that cannot be read or parsed. If there is none, every fault of the merged value.
    pub async fn load_async<T: DeserializeOwned + Validate<C>>(&self) -> Result<Loaded<T>, Report>
    where
        C: Sync,
    {
        let load = Load::begin(&self.sources, self.decoder.settings, decode::graph::<T, C>())?;
        let decoded = self.decoder.decode_async(Ok(load.document())).await;
        load.end(decoded)
    }
}

/// A load, before and after its one step that needs the type.
struct Load {
    merged: Merged,
    findings: Vec<Finding>,
    settings: Settings,
    /// What the names of the last source of variables begin with.
    lead: Option<String>,
}

impl Load {
    fn begin(sources: &[Source], settings: Settings, graph: &'static Graph) -> Result<Self, Report> {
        let (mut layers, mut report) = (Vec::new(), Report::new());
        for source in sources {
            let read = source.read(settings.capacity);
            #[cfg(feature = "yaml")]
            let read = read.and_then(|layer| {
                use crate::graph::{misread::misread, walk::Walker};
                layer.iter().try_for_each(|layer| misread(&Walker::new(graph, &layer.tree, settings.options(&()))))?;
                Ok(layer)
            });
            match read {
                Ok(layer) => layers.extend(layer),

                Err(unread) => report.extend(place::unread(unread, source.name(), graph)),
            }
        }
        report.truncated = report.len() > settings.limits.issues;
        report.issues.truncate(settings.limits.issues);
        report.into_result()?;
        let (merged, findings) = merge::merge(graph, layers, &settings);
        Ok(Self { merged, findings, settings, lead: sources.iter().rev().find_map(Source::lead) })
    }

    fn document(&self) -> Document<'static> {
        self.merged.tree.clone().into()
    }

    fn end<T>(mut self, decoded: Result<T, Report>) -> Result<Loaded<T>, Report> {
        let is_sound = self.findings.iter().all(|found| matches!(found.weight, Weight::Warning | Weight::Overridden));
        match decoded {
            Ok(value) if is_sound => Ok(Loaded::new(value, self.warnings(), self.merged, self.settings)),
            decoded => Err(self.faults(decoded.err().unwrap_or_default())),
        }
    }

    fn warnings(&mut self) -> Report {
        let placed = self.findings.drain(..).map(Finding::placed).collect();
        let mut warnings = self.merged.report(placed, self.settings.limits.issues);
        warnings.issues.iter_mut().for_each(Issue::set_warning);
        warnings
    }

    fn faults(self, decoded: Report) -> Report {
        let Self { merged, findings, settings, lead } = self;
        let unread: Vec<_> = findings.iter().filter(|found| found.weight == Weight::Unreadable).collect();
        let is_moot = |issue: &Issue| {
            let is_below = |path: &crate::Path| issue.path.segments().take(path.segments().len()).eq(path.segments());
            unread.iter().any(|found| is_below(&found.issue.path))
        };
        let is_truncated = decoded.truncated;
        let traced = merged.trace(decoded.into_iter().filter(|issue| !is_moot(issue)), lead.as_deref());
        // A misspelt key is only a warning, unless it is why a value is missing.
        let mut missing = std::collections::HashSet::new();
        for (issue, _) in traced.iter().filter(|(issue, _)| issue.is(&m::MISSING)) {
            missing.extend(issue.params().get("variable").and_then(Param::as_str).map(String::from));
            missing.insert(issue.path.pointer());
        }
        let is_cause = |issue: &Issue| {
            issue.params().get("suggestion").and_then(Param::as_str).is_some_and(|meant| {
                let table = issue.path.segments().take(issue.path.segments().len().saturating_sub(1));
                missing.contains(meant)
                    || missing.contains(&table.fold(crate::Path::root(), crate::Path::join).join(meant).pointer())
            })
        };
        let found = findings.into_iter().filter(|found| found.weight != Weight::Warning || is_cause(&found.issue));
        let found = found.map(Finding::placed);
        let mut report = merged.report(found.chain(traced).collect(), settings.limits.issues);
        report.truncated |= is_truncated;
        report
    }
}

impl Default for Layers<'static> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C> Clone for Layers<'_, C> {
    fn clone(&self) -> Self {
        Self { sources: self.sources.clone(), decoder: self.decoder }
    }
}

/// Names the sources, and shows none of their values.
impl<C> fmt::Debug for Layers<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |source: &Source| match source {
            // Its path may have a secret key in it.
            Source::Set { .. } => "--set".into(),
            _ => source.name().or_else(|| Some(source.lead()? + "*")).unwrap_or_default(),
        };
        let sources: Vec<_> = self.sources.iter().map(name).collect();
        f.debug_struct("Layers").field("sources", &sources).field("decoder", &self.decoder).finish()
    }
}
