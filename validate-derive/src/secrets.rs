//! What must equal a secret is that secret: the field that repeats it, and the argument of its `eq` or `one_of`.

use crate::model::{Field, Model};
use crate::rule::{Kind, Rule};

pub fn spread(model: &mut Model<'_>) {
    for variant in &mut model.variants {
        while let Some((at, secret)) = repetition(&variant.fields) {
            variant.fields[at].annotations.secret = Some(secret);
        }
        for field in variant.fields.iter_mut().filter(|field| field.annotations.secret.or(model.own.secret).is_some()) {
            hide_arguments(&mut field.annotations.rules);
        }
    }
}

/// A field that is not marked yet, and is tied by `same_as` to one that is.
fn repetition(fields: &[Field<'_>]) -> Option<(usize, proc_macro2::Span)> {
    let repeats = |field: &Field<'_>, other: &Field<'_>| {
        field.annotations.has(&|rule| matches!(&rule.kind, Kind::SameAs(member) if *member == other.serde.member))
    };
    fields.iter().find_map(|marked| {
        let secret = marked.annotations.secret?;
        let is_tied = |it: &Field<'_>| it.annotations.secret.is_none() && (repeats(it, marked) || repeats(marked, it));
        Some((fields.iter().position(is_tied)?, secret))
    })
}

fn hide_arguments(rules: &mut [Rule]) {
    for rule in rules {
        if matches!(&*rule.name, "eq" | "one_of") {
            rule.operands_mut().iter_mut().for_each(|operand| operand.is_secret = true);
        }
        hide_arguments(&mut rule.inner);
    }
}
