//! Decodes three large documents as structs, and prints the time of `from_json` with rules over structio's without.

#[allow(dead_code, reason = "the small documents are for another benchmark")]
#[path = "../src/documents/mod.rs"]
mod documents;
#[path = "../src/race.rs"]
mod race;
#[path = "../src/random.rs"]
mod random;

use documents::catalog::{Area, Catalog, Event, Performance, Price, SeatCategory, catalog};
use documents::indented;
use documents::outline::{Outline, outline};
use documents::timeline::{Entities, Entity, Status, Timeline, User, timeline};
use serde::de::DeserializeOwned;
use std::hint::black_box;
use validate_core::{Validate, from_json};

structio::object!(Timeline { statuses });
structio::object!(Status {
    created_at,
    id,
    id_str,
    text,
    source,
    truncated,
    in_reply_to_status_id,
    in_reply_to_user_id,
    in_reply_to_screen_name,
    user,
    place,
    retweet_count,
    favorite_count,
    entities,
    favorited,
    retweeted,
    possibly_sensitive,
    lang,
});
structio::object!(User {
    id,
    name,
    screen_name,
    location,
    description,
    url,
    protected,
    followers_count,
    friends_count,
    listed_count,
    utc_offset,
    time_zone,
    geo_enabled,
    verified,
    statuses_count,
    profile_background_color,
    profile_background_image_url_https,
    profile_image_url,
    profile_banner_url,
    profile_use_background_image,
    default_profile,
    follow_request_sent,
});
structio::object!(Entities { hashtags, urls, user_mentions });
structio::object!(Entity { text, indices });
structio::object!(Catalog { names, events, performances });
structio::object!(Event as "camelCase" { description, id, logo, name, sub_topic_ids, subtitle, topic_ids });
structio::object!(Performance as "camelCase" { event_id, id, logo, name, prices, seat_categories, start, venue_code });
structio::object!(Price as "camelCase" { amount, audience_sub_category_id, seat_category_id });
structio::object!(SeatCategory as "camelCase" { areas, seat_category_id });
structio::object!(Area as "camelCase" { area_id, block_ids });
structio::object!(Outline { name, coordinates });

/// Our time over structio's, if the workload is wanted.
fn race<T>(title: &str, text: String) -> Option<f64>
where
    T: Default + DeserializeOwned + Validate + for<'de> structio::json::Read<'de>,
{
    if !race::is_wanted(title) {
        return None;
    }
    let size = text.len() / 1000;
    let sides: [&dyn Fn(&String) -> bool; 2] =
        [&|text| black_box(from_json::<T>(text)).is_ok(), &|text| black_box(structio::from_str::<T>(text)).is_ok()];
    let [ours, theirs] = race::best_times(title, &[text], sides);
    println!("{title:<12}{size:>6} kB {:>8.0} µs {:>6.2}", ours * 1e6, ours / theirs);
    Some(ours / theirs)
}

fn main() {
    let ratios = [
        race::<Timeline>("timeline", indented(&timeline(), 2)),
        race::<Catalog>("catalog", indented(&catalog(), 4)),
        race::<Outline>("outline", serde_json::to_string(&outline()).unwrap()),
    ];
    if let Some(product) = ratios.into_iter().product::<Option<f64>>() {
        println!("geometric mean {:.2}", product.cbrt());
    }
}
