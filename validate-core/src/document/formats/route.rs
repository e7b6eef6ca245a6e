//! The parameters of a route, such as `/users/{id}`.

use super::pairs::Pairs;
use super::query::Query;
use crate::document::tree::{Builder, Dialect, Tree};
use crate::gate::RawReport;
use std::string::ToString;

#[derive(Clone, Copy)]
pub(crate) struct Route<'s> {
    pub parameters: &'s [(&'s str, &'s str)],
    pub taken: Taken,
}

/// How a type takes the parameters.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(any(feature = "axum", feature = "actix")), allow(dead_code, reason = "only a router has them"))]
pub(crate) enum Taken {
    ByName,
    AsList,
    /// As a list of names and values.
    AsPairs,
    /// There is one, which is the whole value.
    Alone,
}

impl Route<'_> {
    pub fn to_query(self) -> Query {
        self.parameters.iter().map(|&(name, text)| (name.into(), text.into())).collect()
    }

    pub fn to_tree(self) -> Result<Tree<'static>, RawReport> {
        if self.taken == Taken::AsPairs {
            return self.to_query().listed();
        }
        if let (Taken::Alone, [(_, text)]) = (self.taken, self.parameters) {
            let mut builder = Builder::new(0);
            builder.text(text, 0, 0..0);
            return Ok(builder.finish(Dialect::Query));
        }
        let mut pairs = Pairs::new(1, 0..0);
        for (index, &(name, text)) in self.parameters.iter().enumerate() {
            let key = if self.taken == Taken::AsList { index.to_string() } else { name.into() };
            pairs.insert([(key, 0..0)], text.into())?;
        }
        Ok(pairs.build().finish(Dialect::Query))
    }
}
