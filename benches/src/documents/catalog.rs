//! Events and their performances: many small structs of integers, empty lists, and maps with numbers as keys.

use crate::random::Random;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use validate_core::Validate;

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
pub struct Catalog {
    pub names: BTreeMap<String, String>,
    pub events: BTreeMap<String, Event>,
    pub performances: Vec<Performance>,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
#[serde(rename_all = "camelCase")]
pub struct Event {
    pub description: Option<String>,
    #[validate(min = 1)]
    pub id: u32,
    pub logo: Option<String>,
    #[validate(min = 1, max = 200)]
    pub name: String,
    pub sub_topic_ids: Vec<u32>,
    pub subtitle: Option<String>,
    pub topic_ids: Vec<u32>,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
#[serde(rename_all = "camelCase")]
pub struct Performance {
    pub event_id: u32,
    #[validate(min = 1)]
    pub id: u32,
    pub logo: Option<String>,
    pub name: Option<String>,
    pub prices: Vec<Price>,
    pub seat_categories: Vec<SeatCategory>,
    pub start: u64,
    #[validate(min = 1, max = 40)]
    pub venue_code: String,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
#[serde(rename_all = "camelCase")]
pub struct Price {
    #[validate(max = 1_000_000)]
    pub amount: u32,
    pub audience_sub_category_id: u32,
    pub seat_category_id: u32,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
#[serde(rename_all = "camelCase")]
pub struct SeatCategory {
    pub areas: Vec<Area>,
    pub seat_category_id: u32,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
#[serde(rename_all = "camelCase")]
pub struct Area {
    pub area_id: u32,
    pub block_ids: Vec<u32>,
}

fn id(random: &mut Random) -> u32 {
    100_000_000 + random.below(300_000_000) as u32
}

fn event(random: &mut Random) -> Event {
    Event {
        id: id(random),
        logo: random.one_in(2, Random::url),
        name: random.words(1, 5),
        sub_topic_ids: random.list(1, 5, id),
        topic_ids: random.list(1, 3, id),
        ..Event::default()
    }
}

fn performance(random: &mut Random) -> Performance {
    let price = |random: &mut Random| Price {
        amount: 250 * random.below(800) as u32,
        audience_sub_category_id: id(random),
        seat_category_id: id(random),
    };
    let area = |random: &mut Random| Area { area_id: id(random), block_ids: Vec::new() };
    let category = |random: &mut Random| SeatCategory { areas: random.list(1, 16, area), seat_category_id: id(random) };
    Performance {
        event_id: id(random),
        id: id(random),
        logo: random.one_in(2, Random::url),
        name: None,
        prices: random.list(1, 6, price),
        seat_categories: random.list(1, 6, category),
        start: 1_370_000_000_000 + random.digits(10),
        venue_code: random.word(),
    }
}

pub fn catalog() -> Catalog {
    let random = &mut Random(2);
    Catalog {
        names: (0..100).map(|_| (id(random).to_string(), random.words(1, 4))).collect(),
        events: (0..90).map(|_| event(random)).map(|event| (event.id.to_string(), event)).collect(),
        performances: random.list(120, 120, performance),
    }
}
