//! What a client sends and gets, with every rule. `Booking` serves for the create, the patch and the answer.

use crate::db::Db;
use crate::session::Session;
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use validate_core::{Issue, Validate};

/// A stay in one or more rooms.
#[derive(Clone, Deserialize, Serialize, Validate)]
#[serde(rename_all = "camelCase")]
#[validate(context = Session, patch, utoipa)]
pub struct Booking {
    #[serde(default)]
    #[validate(read_only)]
    pub id: i64,
    /// The user who made the booking.
    #[serde(default)]
    #[validate(read_only)]
    pub user_id: i64,
    // A stay that is under way has a check-in in the past, and can still be changed in other ways.
    #[validate(on_change(future(or_today)))]
    pub check_in: Date,
    #[validate(gt = self.check_in)]
    pub check_out: Date,
    #[serde(default)]
    #[validate(transition = |old: &Status, new: &Status| new > old, message = "can only move forward")]
    #[validate(on_change(custom = may_set))]
    pub status: Status,
    pub deposit: Money,
    #[validate(min = 1, max = 500, context = &ctx.db, on_change(nested))]
    pub lines: Vec<Line>,
    #[validate(trim, empty_as_none, max = 1000)]
    pub note: Option<String>,
}

/// The steps of a booking, in their order.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd, Deserialize, Serialize, Validate)]
#[serde(rename_all = "camelCase")]
pub enum Status {
    #[default]
    Requested,
    Confirmed,
    CheckedIn,
    CheckedOut,
}

fn may_set(status: &Status, session: &Session) -> Result<(), Issue> {
    if session.is_staff() || *status == Status::Requested {
        return Ok(());
    }
    Err(Issue::new("staff_only").with_message("can be set only by staff"))
}

/// An amount of one currency.
#[derive(Clone, Deserialize, Serialize, Validate)]
#[validate(patch)]
pub struct Money {
    #[validate(min = 0, max = 1_000_000)]
    pub amount: Decimal,
    #[validate(uppercase, currency)]
    pub currency: String,
}

/// One room. Its rules need only the database, so it could come from a library that knows nothing of our users.
#[derive(Clone, PartialEq, Deserialize, Serialize, Validate)]
#[validate(context = Db)]
pub struct Line {
    #[validate(custom_batch = rooms_exist, code = "no_such_room", message = "is not one of our rooms")]
    pub room: i64,
    #[validate(min = 1, max = 4)]
    pub guests: u8,
}

async fn rooms_exist(rooms: &[&i64], db: &Db) -> Result<Vec<bool>, Issue> {
    let known = db.known_rooms(rooms).await?;
    Ok(rooms.iter().map(|room| known.contains(room)).collect())
}

/// The rooms for a group, which anyone may ask about.
#[derive(Deserialize, Validate)]
#[validate(context = Db, utoipa)]
pub struct Enquiry {
    #[validate(min = 1, max = 500, unique(by = room))]
    pub lines: Vec<Line>,
}

/// What one night would cost.
#[derive(Serialize, utoipa::ToSchema)]
pub struct Quote {
    #[schema(value_type = String)]
    pub amount: Decimal,
    pub currency: &'static str,
}

#[derive(Deserialize, Validate)]
#[validate(utoipa)]
pub struct BookingId {
    pub id: i64,
}
