//! What a text means at a place in a type.

#[cfg(feature = "config")]
use super::layers;
use super::place::TextPlace;
use crate::document::de_error::TypeHint;
use crate::document::embedded::is_meant_as_json;
use crate::document::json::numeral;
use crate::document::tree::{BARE, Builder, Dialect, EMBEDDED, Flags, VERBATIM};
use crate::document::{Cursor, Kinds, View, convert, json};
#[cfg(feature = "query")]
pub(crate) use crate::graph::walk::Form;
use crate::graph::walk::{Options, Walker};
use crate::graph::{Clause, Graph, Id, Typed};
use crate::report::Number;
use serde_json::json;
use std::borrow::Cow;
use std::string::String;

/// The ways of writing a value that an input allows, beyond plain text.
#[derive(Clone, Copy)]
pub(crate) struct Syntax<'o> {
    /// JSON for a list or an object, and the options by which to tell whether it fits.
    pub json: Option<Options<'o>>,
    /// `a,b` for a list.
    pub lists: bool,
    #[cfg(feature = "query")]
    pub form: Option<Form>,
    /// Whether it is in `Layers`, which know more notations, and try harder to find a reading that fits.
    #[cfg(feature = "config")]
    pub is_layer: bool,
}

impl Syntax<'_> {
    pub const PLAIN: Self = Self {
        json: None,
        lists: false,
        #[cfg(feature = "query")]
        form: None,
        #[cfg(feature = "config")]
        is_layer: false,
    };
}

/// A text, with the flags that its token has or would have: [`BARE`], [`EMBEDDED`], or [`VERBATIM`] for a string of a
/// format that has types of its own.
#[derive(Clone, Copy)]
pub(crate) struct SentText<'t> {
    pub text: &'t str,
    pub flags: Flags,
}

impl<'t> SentText<'t> {
    pub fn at(cursor: &Cursor<'t>) -> Self {
        let flags = cursor.tree().token(cursor.index).flags & (BARE | EMBEDDED);
        Self { text: cursor.text(), flags: if cursor.is_flat() { flags } else { flags | VERBATIM } }
    }

    fn has(self, flag: Flags) -> bool {
        self.flags & flag != 0
    }

    /// Whether the node takes it as it stands.
    pub fn fits(self, graph: &Graph, id: Id) -> bool {
        let mut builder = Builder::new(1);
        builder.text(self.text, self.flags, 0..0);
        let tree = builder.finish(Dialect::Query);
        let walker = Walker::new(graph, &tree, Options::DEFAULT);
        walker.fits(id, &walker.root())
    }
}

pub(crate) enum Meaning {
    /// Itself. The type may still refuse that.
    Text,
    Bool(bool),
    /// A number of digits alone, as most are.
    Digits(u64),
    Number(Number),
    /// The same date, as RFC 3339 writes it.
    Date(String),
    /// It is empty, and the type has no use for that. A field is then left out, and an item is null if it may be.
    Unset,
    #[cfg(feature = "query")]
    Null,
    #[cfg(feature = "query")]
    EmptyList,
    /// A list, with commas between its items.
    Items,
    /// A list, of which it is the one item.
    OneItem,
    /// The JSON that it is, which may be malformed.
    Json,
    /// That JSON, as which `Layers` read it.
    #[cfg(feature = "config")]
    AsJson(String),
    #[cfg(feature = "config")]
    Duration(core::time::Duration),
    /// That many bytes.
    #[cfg(feature = "config")]
    Size(Number),
    /// A path that starts at the folder of its file, if it has one.
    #[cfg(feature = "config")]
    RelativePath,
    /// The variant of that name, which it spells in another case.
    #[cfg(feature = "config")]
    Variant(&'static str),
}

/// What a text means at a place. The first rule that applies decides.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn meaning(graph: &Graph, place: &TextPlace, sent: SentText<'_>, syntax: &Syntax<'_>) -> Meaning {
    let text = sent.text;
    if let Some(options) = syntax.json
        && let Some(meaning) = as_json(graph, place, sent, options, syntax)
    {
        return meaning;
    }
    #[cfg(feature = "config")]
    if syntax.is_layer
        && let Some(meaning) = layers::as_written_by_hand(graph, place, sent)
    {
        return meaning;
    }
    // In a format with types of its own, a string is meant as a string.
    if sent.has(VERBATIM) {
        return Meaning::Text;
    }
    #[cfg(feature = "query")]
    if let Some(form) = syntax.form
        && is_blank(text)
        && let Some(meaning) = as_blank_input(graph, place, sent, form)
    {
        return meaning;
    }
    if syntax.lists && place.is_list() {
        return Meaning::Items;
    }
    if text.is_empty() {
        return as_empty(graph, place, sent, syntax);
    }
    if !place.kinds.has(Kinds::STRING) {
        return as_scalar(graph, place, text, syntax);
    }
    match place.date.and_then(|kind| kind.respell(text)) {
        Some(Cow::Owned(date)) => Meaning::Date(date),
        _ => Meaning::Text,
    }
}

/// Whether a text is empty, or has only spaces.
#[cfg(feature = "query")]
#[inline]
pub(super) fn is_blank(text: &str) -> bool {
    !text.as_bytes().first().is_some_and(u8::is_ascii_graphic) && text.trim_start().is_empty()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn as_scalar(graph: &Graph, place: &TextPlace, text: &str, syntax: &Syntax<'_>) -> Meaning {
    let kinds = place.kinds;
    let mut digits = 0;
    if kinds.has(Kinds::INTEGER) && text.len() < 20 && numeral::digits(text.as_bytes(), 0, &mut digits) == text.len() {
        return Meaning::Digits(digits);
    }
    as_other_scalar(graph, place, text, syntax)
}

#[cfg_attr(not(feature = "query"), allow(unused_variables, reason = "only a form differs here"))]
fn as_other_scalar(graph: &Graph, place: &TextPlace, text: &str, syntax: &Syntax<'_>) -> Meaning {
    let kinds = place.kinds;
    // The text is the only form that the number has, so it rounds as JSON's would.
    if kinds.has(Kinds::NUMBER)
        && let Some(number) = convert::number(text)
    {
        // As a number, serde would make infinity of it. As text it is refused, and the walk then says why.
        let is_single = || graph.probed(place.core).is_some_and(|probed| probed.want == Some(TypeHint::Single));
        if convert::overflows_f32(number) && is_single() {
            return Meaning::Text;
        }
        if kinds.has(View::Number(number).kind()) {
            return Meaning::Number(number);
        }
        // A browser lets `1.0` and `1e3` through where it is told to take whole numbers.
        #[cfg(feature = "query")]
        if syntax.form.is_some()
            && let Some(integer) = convert::exact_integer(text, number)
        {
            return Meaning::Number(integer);
        }
    }
    kinds.has(Kinds::BOOLEAN).then(|| convert::boolean(text)).flatten().map_or(Meaning::Text, Meaning::Bool)
}

#[cfg_attr(not(feature = "config"), allow(unused_variables, reason = "only layers differ here"))]
fn as_empty(graph: &Graph, place: &TextPlace, sent: SentText<'_>, syntax: &Syntax<'_>) -> Meaning {
    #[cfg(feature = "config")]
    if syntax.is_layer && layers::is_read_as_number(graph, place) {
        return Meaning::Unset;
    }
    if !sent.fits(graph, place.id) {
        return Meaning::Unset;
    }
    let is_switch = sent.has(BARE) && place.kinds.has(Kinds::BOOLEAN) && !place.kinds.has(Kinds::STRING);
    if is_switch { Meaning::Bool(true) } else { Meaning::Text }
}

/// What a browser means by an input that is empty or has only spaces. The innermost node has the last word.
#[cfg(feature = "query")]
fn as_blank_input(graph: &Graph, place: &TextPlace, sent: SentText<'_>, form: Form) -> Option<Meaning> {
    let is_submission = form == Form::Submission;
    let (is_empty, is_bare) = (sent.text.is_empty(), sent.has(BARE));
    let mut around = place.around;
    let mut meaning = None;
    for (id, node) in graph.chain(place.id) {
        // A node of no type is the null that removes a map's entry in a patch, which no blank input means.
        if let (Some(Clause::Optional(inner)), Some(_)) = (node.clauses.last(), &node.typed) {
            // Spaces are blank too, for a field that is trimmed and for a type that is not text.
            if is_submission && (is_empty || around.is_trimmed || !sent.fits(graph, *inner)) {
                meaning = Some(Meaning::Null);
            }
        }
        if id == place.core {
            break;
        }
        around = around.inside(graph, id);
    }
    let is_checkbox = graph.is_leaf(place.core) && graph.is_checkbox(place.core);
    if !is_empty {
        // Nobody types into a box.
        return meaning.filter(|_| !is_checkbox);
    }
    let core = &graph[place.core];
    if let Some(change) = graph.change(place.core) {
        return if sent.fits(graph, change.value) { meaning } else { Some(Meaning::Null) };
    }
    // An empty hidden field is one way to say that a box is not ticked.
    if is_checkbox {
        if is_bare {
            return Some(Meaning::Bool(true));
        }
        if !around.is_optional {
            return Some(Meaning::Bool(false));
        }
        return (around.is_patched || is_submission).then_some(Meaning::Null);
    }
    // It is also there so that something is sent when nothing of a list is chosen.
    if let Some(Clause::Array { rest: Some(item), .. }) = core.clauses.last() {
        if is_bare && graph.kinds(*item) == Kinds::BOOLEAN {
            return meaning;
        }
        return Some(if around.is_optional { Meaning::Null } else { Meaning::EmptyList });
    }
    // An `Option` behind `deserialize_with`.
    let is_option = core.clauses.is_empty() && core.inner.iter().any(|inner| graph.is_option(*inner));
    if is_submission && is_option && core.typed.as_ref().is_some_and(|typed| graph.decodes(typed, &json!(null))) {
        return Some(Meaning::Null);
    }
    meaning
}

#[cfg_attr(not(feature = "config"), allow(unused_variables, reason = "only layers differ here"))]
fn as_json(
    graph: &Graph,
    place: &TextPlace,
    sent: SentText<'_>,
    options: Options<'_>,
    syntax: &Syntax<'_>,
) -> Option<Meaning> {
    #[cfg(feature = "config")]
    if syntax.is_layer {
        return layers::as_json(graph, place, sent, options).map(Meaning::AsJson);
    }
    if !sent.has(EMBEDDED) && !is_meant_as_json(sent.text) {
        return None;
    }
    // A lone value passes for a list in flat text, and so does a lone object.
    let is_list = matches!(graph[place.core].clauses.last(), Some(Clause::Array { .. }));
    if is_list && !sent.has(VERBATIM) && sent.text.trim_start().starts_with('{') {
        return Some(Meaning::OneItem);
    }
    wants_json(graph, place.id, sent, options).then_some(Meaning::Json)
}

/// Whether the node is to be given the JSON in a text, rather than the text.
pub(super) fn wants_json(graph: &Graph, id: Id, sent: SentText<'_>, options: Options<'_>) -> bool {
    let kinds = graph.kinds(id);
    if !kinds.has(Kinds::OBJECT | Kinds::ARRAY) {
        return false;
    }
    if !kinds.has(Kinds::STRING) {
        return true;
    }
    let core = graph.core(id);
    let is_any = graph.is_leaf(core) && graph.probed(core).is_some_and(|probed| probed.want == Some(TypeHint::ANY));
    if !sent.fits(graph, id) {
        // A type that asks for anything may want nothing but strings.
        return !is_any || json_fits(graph, id, sent.text, options);
    }
    // Flat text has no type of its own, so it is the list that it looks like. A type that takes every value keeps it.
    let takes_all = |typed: &Typed| [json!(true), json!([]), json!({})].iter().all(|it| graph.decodes(typed, it));
    let has_choice = match is_any {
        true => !graph[core].typed.as_deref().is_some_and(takes_all),
        false => matches!(graph[core].clauses.last(), Some(Clause::Choice(_))),
    };
    !sent.has(VERBATIM) && has_choice && json_fits(graph, id, sent.text, options)
}

pub(super) fn json_fits(graph: &Graph, id: Id, json: &str, options: Options<'_>) -> bool {
    json::parse(json.into(), options.max_depth).is_ok_and(|tree| {
        let walker = Walker::new(graph, &tree, options);
        walker.fits(id, &walker.root())
    })
}
