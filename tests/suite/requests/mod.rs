//! Request models for an API with users and a database.

mod batches;
mod changes;
mod denied;
mod extractors;
mod field_context;

use std::sync::Mutex;
use validate_core::Issue;

/// A database that knows the rooms below 100, and keeps each query.
#[derive(Debug, Default)]
struct Db {
    queries: Mutex<Vec<Vec<u32>>>,
}

/// The room whose lookup fails.
const DOWN: u32 = 666;

impl Db {
    /// The queries since the last call.
    fn queries(&self) -> Vec<Vec<u32>> {
        std::mem::take(&mut self.queries.lock().unwrap())
    }
}

async fn rooms_exist(rooms: &[&u32], db: &Db) -> Result<Vec<bool>, Issue> {
    db.queries.lock().unwrap().push(rooms.iter().map(|room| **room).collect());
    tokio::task::yield_now().await;
    if rooms.contains(&&DOWN) {
        return Err(Issue::unchecked("the database is down"));
    }
    Ok(rooms.iter().map(|room| **room < 100).collect())
}

async fn room_exists(room: &u32, db: &Db) -> bool {
    rooms_exist(&[room], db).await == Ok(vec![true])
}

/// Compiles only for a future that can move to another thread.
fn send<F: Future + Send>(future: F) -> F {
    future
}

const NONE: [&str; 0] = [];
const NO_QUERIES: [[u32; 0]; 0] = [];
