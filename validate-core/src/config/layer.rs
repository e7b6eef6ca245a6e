//! One source that has been read, and places in it.

use super::references::Expansion;
use crate::decode::locate;
use crate::document::View;
use crate::document::formats::env;
use crate::document::json::numeral;
use crate::document::tree::{KEY, Tree, VERBATIM};
use crate::gate::Supply;
use crate::graph::Graph;
use crate::report::Number;
use core::ops::Range;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::string::String;
use std::sync::OnceLock;
use std::vec::Vec;

pub(super) struct Layer {
    pub tree: Tree<'static>,
    pub kind: Kind,
    /// What its issues are put under. The environment has no name.
    pub name: Option<String>,
    /// The spans of the values that have been replaced by the JSON in the file that they name, and its size.
    pub embedded_files: HashMap<Range<usize>, usize>,
    /// What has become of the strings of a file that had a `${NAME}`, by their spans.
    pub expansions: HashMap<Range<usize>, Expansion>,
    /// For a file, where its relative paths start.
    pub folder: Option<PathBuf>,
    pub compact: Option<Compact>,
    /// What [`Graph::secret_names`] gives for the tree. It is asked on first use, when the tree is final.
    pub secret_names: OnceLock<Vec<bool>>,
}

pub(super) enum Kind {
    File,
    Values,
    Defaults,
    /// One path with its text.
    Set,
    /// The same from a flag, whose text may be the path of a file that holds the value.
    #[cfg_attr(not(feature = "clap"), allow(dead_code, reason = "there are no flags"))]
    Flag {
        is_file: bool,
    },
    /// One path with the text of a variable. The tree's text is that variable's name.
    Variable,
    /// The environment, or a `.env` file. The tree's text is the variables' names.
    Variables(Option<Dotenv>),
    /// The tree's text is the files' paths, and so is each value.
    Secrets,
}

/// What a serialized layer is in a format that is not human-readable.
pub(super) struct Compact {
    pub tree: Tree<'static>,
    /// For each of the layer's values and keys that is written otherwise here, its token here.
    pub tokens: HashMap<u32, u32>,
}

impl Compact {
    /// The number that stands here for a value or a key of the layer.
    pub fn number(&self, token: u32) -> Option<Number> {
        let token = *self.tokens.get(&token)?;
        match self.tree.view(token) {
            View::Number(number) => Some(number),
            View::Text(key) if self.tree.has(token, KEY) => numeral::integer(key),
            _ => None,
        }
    }
}

/// The text of a `.env` file, and where each variable's name and value are in it.
pub(super) struct Dotenv {
    pub text: String,
    pub places: HashMap<String, [Range<usize>; 2]>,
    /// The variables whose values have a `${NAME}`.
    pub filled_in: HashSet<String>,
}

/// A token of one layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Spot {
    pub layer: usize,
    pub token: u32,
}

impl Spot {
    pub fn to(self, token: u32) -> Self {
        Self { token, ..self }
    }

    /// The value of this key.
    pub fn value(self) -> Self {
        self.to(self.token + 1)
    }
}

impl Layer {
    /// Whether its values are all text.
    pub fn is_flat(&self) -> bool {
        self.is_one_value() || self.is_ambient()
    }

    fn is_one_value(&self) -> bool {
        matches!(self.kind, Kind::Set | Kind::Flag { .. } | Kind::Variable)
    }

    /// Whether each of its texts is the path of a file that holds the value.
    pub fn names_files(&self) -> bool {
        matches!(self.kind, Kind::Secrets | Kind::Flag { is_file: true })
    }

    /// What `expand_variables` has made of the string that this token is, or comes from.
    pub fn expansion(&self, token: u32) -> Option<&Expansion> {
        // A YAML alias may repeat the string as a key, which stays as it is written.
        if self.expansions.is_empty() || self.tree.has(token, KEY) && !self.tree.has(token, VERBATIM) {
            return None;
        }
        self.expansions.get(&self.tree.span(token))
    }

    /// Whether a token is the text of a variable, or a part of that.
    pub fn is_variable(&self, token: u32) -> bool {
        matches!(self.kind, Kind::Variables(_) | Kind::Variable)
            || matches!(self.expansion(token), Some(Expansion::Whole(_)))
    }

    /// Whether others than the program's user may put names there, and names have no case of their own.
    pub fn is_ambient(&self) -> bool {
        matches!(self.kind, Kind::Variables(_) | Kind::Secrets)
    }

    /// Whether a token is text without a type, which JSON in a variable is not.
    pub fn is_text(&self, token: u32) -> bool {
        (self.is_flat() || self.is_variable(token)) && !self.tree.has(token, VERBATIM)
    }

    /// Whether a key or a table comes from the name of a variable or of a file.
    pub fn is_caseless(&self, token: u32) -> bool {
        self.is_ambient() && self.is_text(token)
    }

    /// Whether a token is part of the JSON in a file that holds nothing else.
    pub fn is_from_file(&self, token: u32) -> bool {
        !self.embedded_files.is_empty()
            && self.tree.has(token, VERBATIM)
            && self.embedded_files.contains_key(&self.tree.span(token))
    }

    /// Whether a token is part of a value that a file has taken from a variable, in whole or in part.
    fn is_filled_in(&self, token: u32) -> bool {
        let Kind::Variables(Some(dotenv)) = &self.kind else {
            return matches!(self.expansion(token), Some(Expansion::Whole(_) | Expansion::Part));
        };
        let is_from_name = self.is_text(token) && (self.tree.has(token, KEY) || self.tree.is_object(token));
        !is_from_name && dotenv.filled_in.contains(self.tree.raw(token))
    }

    /// How a token got here, unless it is the path of a file that is still to be read.
    pub fn supply(&self, token: u32) -> Supply {
        if self.is_from_file(token) {
            Supply::OwnFile
        } else if self.is_filled_in(token) {
            Supply::Copied
        } else {
            Supply::Written
        }
    }

    /// Whether the name of the variable, the file or the `set` that gives this value has a secret key in it.
    pub fn has_secret_name(&self, graph: &Graph, token: u32) -> bool {
        // A table goes by the name of the first scalar in it.
        let first = self.leaves(token).next().unwrap_or(token);
        let spells_path = matches!(self.kind, Kind::Set) || self.is_ambient();
        spells_path && self.secret_names.get_or_init(|| graph.secret_names(&self.tree))[first as usize]
    }

    /// Whether there is a text to draw snippets from.
    pub fn has_text(&self) -> bool {
        matches!(self.kind, Kind::File | Kind::Variables(Some(_)))
    }

    /// The scalars of a value. In a flat layer, each is one variable or file.
    pub fn leaves(&self, token: u32) -> impl Iterator<Item = u32> {
        self.tree.extent(token).filter(|index| !self.tree.has(*index, KEY) && !self.tree.view(*index).is_container())
    }

    /// The variable or the file that a value of an ambient layer comes from. For a table, the first.
    pub fn carrier(&self, token: u32) -> &str {
        self.tree.raw(self.leaves(token).next().unwrap_or(token))
    }

    /// The text that has lines, and what to underline in it for a value or for its key.
    pub fn span(&self, token: u32, of_key: bool) -> Option<(&str, Range<usize>)> {
        match &self.kind {
            Kind::File => Some((&self.tree.source, locate::span(&self.tree, token, of_key))),
            Kind::Variables(Some(Dotenv { text, places, .. })) => {
                let [name, value] = places.get(self.carrier(token))?;
                let of_key = of_key || value.is_empty() || self.is_text(token) && self.tree.is_object(token);
                Some((text, if of_key { name } else { value }.clone()))
            }
            _ => None,
        }
    }
}

/// The first of the layers that speak together with this one, as a run of `set`s, flags and single variables does.
pub(super) fn run_start(layers: &[Layer], layer: usize) -> usize {
    layer + 1 - layers[..=layer].iter().rev().take_while(|layer| layer.is_one_value()).count().max(1)
}

/// The variable for a path of keys. `lead` is the prefix with its `_`.
pub(super) fn variable<'a>(lead: &str, keys: impl IntoIterator<Item = &'a str>) -> String {
    env::capitals(lead) + &keys.into_iter().map(env::spelled).collect::<Vec<_>>().join(env::SEPARATOR)
}
