//! Conditions, and comparisons of fields.

use super::{assert_covers, faults};
use serde::Deserialize;
use std::collections::BTreeMap;
use validate_core::Validate;

#[test]
fn plain_conditions_are_met_and_broken() {
    assert_covers(
        &faults::<crate::conditions::Order>(1000),
        "cardNumber missing, cardNumber absent, cardNumber too_long, phone missing, phone too_short, notes[] too_short",
    );
}

#[test]
fn comparisons_of_fields_are_met_and_broken() {
    #[derive(Debug, Deserialize, Validate)]
    struct Bucket {
        is_shared: bool,
        #[validate(pattern = "^[a-z]{4,8}$")]
        tenant: String,
        #[validate(when(self.is_shared, required), starts_with = self.tenant, ne = self.tenant)]
        prefix: Option<String>,
        #[validate(when(self.tenant.len() > 3, required, ends_with = self.tenant))]
        suffix: Option<String>,
        #[validate(min = 1)]
        servers: BTreeMap<String, u8>,
        #[validate(min = 1, each(one_of = self.servers))]
        routes: Vec<String>,
        least: Option<u32>,
        #[validate(gt = self.least)]
        most: u32,
    }
    assert_covers(
        &faults::<Bucket>(1000),
        "prefix missing, prefix starts_with, prefix ne, suffix ends_with, routes[] one_of, most too_small",
    );
}
