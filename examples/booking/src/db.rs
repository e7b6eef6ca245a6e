//! The database. Each of its errors is an `unchecked` issue, which a client sees as a 500 without details.

use crate::models::Booking;
use crate::session::Role;
use rusqlite::types::Value;
use rusqlite::{Connection, Row};
use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};
use validate_core::Issue;

/// A real service keeps a hash of each token. The bookings' ids start above 2^32, to show that clients can take such ids.
const SCHEMA: &str = "
    CREATE TABLE users (id INTEGER PRIMARY KEY, token TEXT UNIQUE NOT NULL, is_staff INTEGER NOT NULL);
    CREATE TABLE rooms (id INTEGER PRIMARY KEY);
    CREATE TABLE bookings (id INTEGER PRIMARY KEY AUTOINCREMENT, version INTEGER NOT NULL, content TEXT NOT NULL);
    INSERT INTO users VALUES (1, 'ada', FALSE), (2, 'bo', FALSE), (3, 'desk', TRUE);
    WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 500)
        INSERT INTO rooms SELECT n FROM numbers;
    INSERT INTO sqlite_sequence VALUES ('bookings', 5000000000);
";

#[derive(Clone)]
pub struct Db(Arc<Mutex<Connection>>);

/// A booking as it was read, and how often it had been changed then.
pub struct Stored {
    pub booking: Booking,
    pub version: i64,
}

impl Db {
    pub fn open() -> rusqlite::Result<Self> {
        let connection = Connection::open_in_memory()?;
        connection.execute_batch(SCHEMA)?;
        Ok(Self(Arc::new(Mutex::new(connection))))
    }

    /// Runs one statement, and logs it. Nothing else reaches the connection.
    pub async fn query<T: Send + 'static>(
        &self,
        sql: &'static str,
        parameters: Vec<Value>,
        read: fn(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>, Issue> {
        tracing::debug!(sql);
        let connection = Arc::clone(&self.0);
        let rows = tokio::task::spawn_blocking(move || {
            let connection = connection.lock().unwrap_or_else(PoisonError::into_inner);
            let mut statement = connection.prepare(sql)?;
            statement.query_map(rusqlite::params_from_iter(parameters), read)?.collect::<rusqlite::Result<_>>()
        });
        rows.await.map_err(Issue::unchecked)?.map_err(Issue::unchecked)
    }

    pub async fn user(&self, token: &str) -> Result<Option<(i64, Role)>, Issue> {
        let read = |row: &Row<'_>| Ok((row.get(0)?, if row.get(1)? { Role::Staff } else { Role::Guest }));
        Ok(self
            .query("SELECT id, is_staff FROM users WHERE token = ?", vec![token.to_owned().into()], read)
            .await?
            .pop())
    }

    /// Those of the rooms that exist. In PostgreSQL, the condition is `id = ANY($1)`.
    pub async fn known_rooms(&self, rooms: &[&i64]) -> Result<HashSet<i64>, Issue> {
        let sql = "SELECT id FROM rooms WHERE id IN (SELECT value FROM json_each(?))";
        Ok(self.query(sql, vec![json(rooms)?], |row| row.get(0)).await?.into_iter().collect())
    }

    /// Gives the new booking's id.
    pub async fn insert(&self, booking: &Booking) -> Result<i64, Issue> {
        let sql = "INSERT INTO bookings (version, content) VALUES (0, ?) RETURNING id";
        let id = self.query(sql, vec![json(booking)?], |row| row.get(0)).await?.pop();
        id.ok_or_else(|| Issue::unchecked("the insert gave no id"))
    }

    pub async fn booking(&self, id: i64) -> Result<Option<Stored>, Issue> {
        let read = |row: &Row<'_>| Ok((row.get(0)?, row.get::<_, String>(1)?));
        let row = self.query("SELECT version, content FROM bookings WHERE id = ?", vec![id.into()], read).await?.pop();
        let Some((version, content)) = row else { return Ok(None) };
        // Plain serde, as a stored booking need not pass today's rules.
        let booking = serde_json::from_str(&content).map_err(Issue::unchecked)?;
        Ok(Some(Stored { booking: Booking { id, ..booking }, version }))
    }

    /// Saves a booking, unless someone else has changed it since that version. Its transitions were checked against that one.
    pub async fn update(&self, booking: &Booking, version: i64) -> Result<bool, Issue> {
        let sql = "UPDATE bookings SET version = version + 1, content = ? WHERE id = ? AND version = ? RETURNING id";
        Ok(!self.query(sql, vec![json(booking)?, booking.id.into(), version.into()], |_| Ok(())).await?.is_empty())
    }
}

fn json(value: &(impl serde::Serialize + ?Sized)) -> Result<Value, Issue> {
    serde_json::to_string(value).map(Value::Text).map_err(Issue::unchecked)
}
