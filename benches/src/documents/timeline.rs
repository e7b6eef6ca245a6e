//! Posts with their authors: wide structs, long keys, many nulls, and text in several scripts.

use crate::random::Random;
use serde::{Deserialize, Serialize};
use validate_core::Validate;

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
pub struct Timeline {
    #[validate(max = 1000)]
    pub statuses: Vec<Status>,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
pub struct Status {
    pub created_at: String,
    #[validate(min = 1)]
    pub id: u64,
    pub id_str: String,
    #[validate(min = 1, max = 1000)]
    pub text: String,
    pub source: String,
    pub truncated: bool,
    pub in_reply_to_status_id: Option<u64>,
    pub in_reply_to_user_id: Option<u64>,
    pub in_reply_to_screen_name: Option<String>,
    pub user: User,
    pub place: Option<String>,
    pub retweet_count: u32,
    pub favorite_count: u32,
    pub entities: Entities,
    pub favorited: bool,
    pub retweeted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub possibly_sensitive: Option<bool>,
    #[validate(min = 2, max = 5)]
    pub lang: String,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
pub struct User {
    pub id: u64,
    #[validate(min = 1, max = 200)]
    pub name: String,
    #[validate(min = 1, max = 15)]
    pub screen_name: String,
    pub location: String,
    pub description: String,
    pub url: Option<String>,
    pub protected: bool,
    pub followers_count: u32,
    pub friends_count: u32,
    pub listed_count: u32,
    pub utc_offset: Option<i32>,
    pub time_zone: Option<String>,
    pub geo_enabled: bool,
    pub verified: bool,
    pub statuses_count: u32,
    pub profile_background_color: String,
    pub profile_background_image_url_https: String,
    pub profile_image_url: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profile_banner_url: Option<String>,
    pub profile_use_background_image: bool,
    pub default_profile: bool,
    pub follow_request_sent: bool,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
pub struct Entities {
    pub hashtags: Vec<Entity>,
    pub urls: Vec<Entity>,
    pub user_mentions: Vec<Entity>,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
pub struct Entity {
    pub text: String,
    pub indices: [u16; 2],
}

fn text(random: &mut Random, most: usize) -> String {
    let piece = |random: &mut Random| match random.below(12) {
        0 => "\n".into(),
        1..4 => random.word() + " ",
        _ => random.pick(&["今日は", "ありがとう", "電車が遅れて", "写真", "おはよう、", "déjà vu ", "🙂"]).into(),
    };
    random.list(1, most, piece).concat()
}

fn user(random: &mut Random) -> User {
    User {
        id: random.digits(10),
        name: text(random, 2),
        screen_name: random.word(),
        location: random.words(0, 2),
        description: text(random, 20),
        url: random.one_in(4, Random::url),
        followers_count: random.digits(6) as u32,
        friends_count: random.digits(4) as u32,
        listed_count: random.digits(2) as u32,
        utc_offset: random.one_in(3, |random| random.pick(&[32_400, -18_000, 3600])),
        time_zone: random.one_in(3, Random::word),
        geo_enabled: random.below(4) == 0,
        statuses_count: random.digits(6) as u32,
        profile_background_color: format!("{:06X}", random.below(1 << 24)),
        profile_background_image_url_https: random.url(),
        profile_image_url: random.url(),
        profile_banner_url: random.one_in(2, Random::url),
        profile_use_background_image: random.below(8) > 0,
        default_profile: random.below(2) == 0,
        ..User::default()
    }
}

fn status(random: &mut Random) -> Status {
    let entity =
        |random: &mut Random| Entity { text: random.word(), indices: [2, 3].map(|most| random.digits(most) as u16) };
    let id = 500_000_000_000_000_000 + random.digits(15);
    Status {
        created_at: format!("Sun Aug 31 00:{:02}:{:02} +0000 2014", random.below(60), random.below(60)),
        id,
        id_str: id.to_string(),
        text: text(random, 30),
        source: format!("<a href=\"{}\" rel=\"nofollow\">{}</a>", random.url(), random.words(1, 3)),
        in_reply_to_status_id: random.one_in(8, |random| id - random.digits(12)),
        in_reply_to_user_id: random.one_in(8, |random| random.digits(10)),
        in_reply_to_screen_name: random.one_in(8, Random::word),
        user: user(random),
        retweet_count: random.digits(3) as u32,
        favorite_count: random.digits(2) as u32,
        entities: Entities {
            hashtags: random.list(0, 1, entity),
            urls: random.list(0, 1, entity),
            user_mentions: random.list(0, 2, entity),
        },
        possibly_sensitive: random.one_in(5, |_| false),
        lang: random.pick(&["ja", "en", "fr"]).into(),
        ..Status::default()
    }
}

pub fn timeline() -> Timeline {
    Timeline { statuses: Random(1).list(200, 200, status) }
}
