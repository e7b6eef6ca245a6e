//! A flag of clap for each setting of a type.

use super::sources;
use super::template::outline::{Form, Need, Setting, outline};
use crate::document::embedded::{is_meant_as_json, items_between_commas};
use crate::document::formats::env;
use crate::document::text::{self, Capacity};
use crate::document::tree::{Tag, Tree, VERBATIM};
use crate::document::{Kinds, View, json};
use crate::gate::RawReport;
use crate::graph::Graph;
use crate::prepare::units;
use crate::report::{Path, Printable};
use crate::validate::Model;
use crate::validate::info::Notation;
use crate::validate::plan::WithContext;
use clap::{Arg, ArgAction, ArgMatches, Command};
use core::fmt;
use core::marker::PhantomData;
use std::string::{String, ToString};
use std::vec::Vec;

/// Command-line flags for clap, one for each setting of the config type `T`.
///
/// Needs the feature `clap`.
///
/// Flatten it into your `Parser` struct, and pass it to [`Layers::flags`](super::Layers::flags). Only the flags that
/// the user typed override other sources.
///
/// ```
/// use clap::Parser;
/// use validate_core::{Flags, Layers, Validate};
///
/// #[derive(serde::Deserialize, Validate)]
/// struct Config {
///     /// Log each request.
///     verbose: bool,
///     port: u16,
/// }
///
/// #[derive(Parser)]
/// struct Cli {
///     #[command(flatten)]
///     settings: Flags<Config>,
/// }
///
/// let cli = Cli::parse_from(["app", "--port", "81"]);
/// let file = Layers::new().text("app.json", r#"{"verbose": true, "port": 80}"#);
/// let config = file.flags(&cli.settings).load::<Config>()?;
/// assert!(config.verbose && config.port == 81);
/// # Ok::<(), validate_core::Report>(())
/// ```
///
/// Each scalar and each list of scalars gets a flag. The flag for `server.max_body` is `--server.max-body`, and its
/// help shows the field's doc comment, default and rules. Its value is parsed like that of an environment variable.
///
/// The flag for a secret ends in `-file` and takes a path, because other users of a machine can see a program's
/// arguments.
///
/// Put the `Flags` field last in your struct. A setting then gets no flag if one of your own arguments has the same
/// name. If your argument comes later, the flag exists twice, and clap panics in a debug build.
pub struct Flags<T: ?Sized> {
    typed: Vec<Typed>,
    config: PhantomData<fn(&T)>,
}

/// A flag that was typed.
#[derive(Clone)]
pub(super) struct Typed {
    /// With its dashes.
    pub name: String,
    path: Path,
    /// One for each time that it was typed.
    texts: Vec<String>,
    pub is_file: bool,
    has_sizes: bool,
}

impl<T: ?Sized> Flags<T> {
    pub(super) fn typed(&self) -> &[Typed] {
        &self.typed
    }
}

impl Typed {
    pub fn tree(&self, capacity: Capacity) -> Result<Tree<'static>, RawReport> {
        if let [text] = &self.texts[..] {
            return sources::set(&self.path, text, "", capacity);
        }
        text::check_size(self.texts.iter().map(String::len).sum(), capacity)?;
        let mut tree = sources::set(&self.path, "", "", capacity)?;
        // The list has the items of each text, as they would be read alone.
        tree.substitute(capacity.depth, &|tree, token, levels, builder| {
            if tree.is_object(token) {
                return false;
            }
            builder.enter(Tag::Array, 0, 0..0);
            for text in &self.texts {
                let is_json = is_meant_as_json(text);
                match is_json.then(|| json::parse(text.as_str().into(), levels).ok()).flatten() {
                    Some(list) if matches!(list.view(0), View::Array) => {
                        list.members(0).for_each(|item| list.graft(item, VERBATIM, &(0..0), builder));
                    }
                    _ if is_json || self.has_sizes && units::has_comma_in_size(text) => builder.text(text, 0, 0..0),
                    _ => items_between_commas(text).for_each(|item| builder.text(item, 0, 0..0)),
                }
            }
            builder.close(0);
            true
        });
        Ok(tree)
    }
}

/// A setting that has a flag.
struct Flag {
    /// Without its dashes.
    name: String,
    path: Path,
    setting: Setting,
}

impl Flag {
    fn all(graph: &Graph) -> Vec<Self> {
        let mut flags = Vec::new();
        Self::add(outline(graph).1, "", &Path::root(), &mut flags);
        // A field that is called `password_file` keeps that name.
        let plain: Vec<_> = flags.iter().filter(|flag| !flag.setting.is_secret).map(|flag| flag.name.clone()).collect();
        flags.retain(|flag| !flag.setting.is_secret || !plain.contains(&flag.name));
        flags
    }

    fn add(settings: Vec<Setting>, prefix: &str, parent: &Path, flags: &mut Vec<Self>) {
        let words: Vec<_> = settings.iter().map(|it| env::spelled(&it.name).to_lowercase().replace('_', "-")).collect();
        for (mut setting, word) in settings.into_iter().zip(&words) {
            // `maxBody` beside `max_body` would have the same flag, so both keep their spelling.
            let is_shared = words.iter().filter(|other| *other == word).count() > 1;
            let name = String::from(prefix) + if is_shared { &setting.name } else { word };
            if name.starts_with('-') || name.is_empty() || name.contains(|c: char| c == '=' || c.is_whitespace()) {
                continue;
            }
            let path = parent.clone().join(&setting.name);
            let inside = core::mem::take(&mut setting.inside);
            let (form, inner_prefix) = (setting.form, std::format!("{name}."));
            if setting.has_value() && (setting.is_scalar || setting.is_list_of_scalars) {
                let name = if setting.is_secret { name + "-file" } else { name };
                flags.push(Self { name, path: path.clone(), setting });
            }
            if form == Form::Table {
                Self::add(inside, &inner_prefix, &path, flags);
            }
        }
    }

    /// No argument of the program's own has this id, as it is no name in Rust.
    fn id(&self) -> String {
        std::format!("--{}", self.name)
    }

    fn arg(&self) -> Arg {
        let setting = &self.setting;
        let kinds = setting.kinds.without(Kinds::NULL);
        let arg = Arg::new(self.id()).long(&self.name).help(self.help()).help_heading("Settings");
        if setting.is_secret {
            return arg.value_name("FILE");
        }
        // A value after a space could as well be the program's next argument.
        if kinds == Kinds::BOOLEAN {
            return arg.value_name("BOOL").num_args(0..=1).require_equals(true).default_missing_value("true");
        }
        let value_name = match setting.notation {
            Some(Notation::Duration) => "DURATION",
            Some(Notation::ByteSize) => "SIZE",
            Some(Notation::RelativePath) => "PATH",
            None if Kinds::NUMBER.covers(kinds) => "NUMBER",
            None => "VALUE",
        };
        let action = if setting.is_list_of_scalars { ArgAction::Append } else { ArgAction::Set };
        arg.value_name(value_name).allow_negative_numbers(true).action(action)
    }

    fn help(&self) -> String {
        let setting = &self.setting;
        let summary = setting.doc.split("\n\n").next().unwrap_or_default();
        let need = setting.need_in_words().filter(|_| setting.need != Need::Unknown);
        let from_file = if setting.is_secret { "Give the path of a file that holds it." } else { "" };
        let words = [summary, &setting.sentences(need), from_file].join(" ");
        Printable(&words.split_whitespace().collect::<Vec<_>>().join(" ")).to_string()
    }
}

fn augment(graph: &Graph, mut command: Command) -> Command {
    for flag in Flag::all(graph) {
        // clap adds the first two later, and panics on a name that two flags have.
        let is_taken = matches!(&*flag.name, "help" | "version")
            || command.get_arguments().any(|arg| arg.get_long() == Some(&flag.name));
        if !is_taken {
            command = command.arg(flag.arg());
        }
    }
    command
}

/// Adds the flags that were typed, in place of any earlier ones of their names.
fn update(graph: &Graph, matches: &ArgMatches, typed: &mut Vec<Typed>) {
    for flag in Flag::all(graph) {
        let name = flag.id();
        if let Ok(Some(texts)) = matches.try_get_many::<String>(&name)
            && !typed.iter().any(|other| other.name == name && other.path != flag.path)
        {
            typed.retain(|other| other.name != name);
            typed.push(Typed {
                name,
                path: flag.path,
                texts: texts.cloned().collect(),
                is_file: flag.setting.is_secret,
                has_sizes: flag.setting.notation == Some(Notation::ByteSize),
            });
        }
    }
}

impl<T: Model + ?Sized> clap::Args for Flags<T> {
    fn augment_args(command: Command) -> Command {
        augment(Graph::of::<T, T::Context, WithContext>(), command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<T: Model + ?Sized> clap::FromArgMatches for Flags<T> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        update(Graph::of::<T, T::Context, WithContext>(), matches, &mut self.typed);
        Ok(())
    }
}

/// An empty set of flags, as if the user had typed none.
impl<T: ?Sized> Default for Flags<T> {
    fn default() -> Self {
        Self { typed: Vec::new(), config: PhantomData }
    }
}

impl<T: ?Sized> Clone for Flags<T> {
    fn clone(&self) -> Self {
        Self { typed: self.typed.clone(), config: PhantomData }
    }
}

/// Names the flags that were typed, and shows none of their values.
impl<T: ?Sized> fmt::Debug for Flags<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Flags").field(&self.typed.iter().map(|flag| &flag.name).collect::<Vec<_>>()).finish()
    }
}
