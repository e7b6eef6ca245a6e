//! The users, in an SQLite database in memory.

use crate::models::{NewUser, Page, Paging, User, UserPatch};
use rusqlite::{Connection, OptionalExtension, Row};
use std::sync::{Arc, Mutex};
use validate_core::Issue;

#[derive(Clone)]
pub struct Store(Arc<Mutex<Connection>>);

pub fn taken() -> Issue {
    Issue::new("taken").with_message("is already taken")
}

fn user(row: &Row<'_>) -> rusqlite::Result<User> {
    Ok(User { id: row.get("id")?, name: row.get("name")?, email: row.get("email")?, age: row.get("age")? })
}

impl Store {
    pub fn new() -> rusqlite::Result<Self> {
        let connection = Connection::open_in_memory()?;
        connection
            .execute("CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT UNIQUE, email TEXT, age INTEGER)", ())?;
        Ok(Self(Arc::new(Mutex::new(connection))))
    }

    /// A failure of the database is no fault of the request, and becomes a 500.
    async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Connection) -> rusqlite::Result<T> + Send + 'static,
    ) -> Result<T, Issue> {
        let connection = Arc::clone(&self.0);
        let work = move || {
            let connection = connection.lock().map_err(|_| Issue::unchecked("the connection is poisoned"))?;
            work(&connection).map_err(Issue::unchecked)
        };
        tokio::task::spawn_blocking(work).await.map_err(Issue::unchecked)?
    }

    pub async fn has(&self, name: String) -> Result<bool, Issue> {
        self.run(|db| db.prepare("SELECT 1 FROM users WHERE name = ?1")?.exists([name])).await
    }

    /// Two requests for one name can both pass the rule, so the index has the last word.
    pub async fn insert(&self, new: NewUser) -> Result<User, Issue> {
        let insert = "INSERT OR IGNORE INTO users (name, email, age) VALUES (?1, ?2, ?3) RETURNING *";
        let inserted = self.run(move |db| db.query_row(insert, (new.name, new.email, new.age), user).optional());
        inserted.await?.ok_or_else(|| taken().at("name"))
    }

    pub async fn update(&self, id: u32, patch: UserPatch) -> Result<Option<User>, Issue> {
        let (update, age) = ("UPDATE users SET age = iif(?2, ?3, age) WHERE id = ?1 RETURNING *", patch.age.0);
        self.run(move |db| db.query_row(update, (id, age.is_some(), age.flatten()), user).optional()).await
    }

    pub async fn page(&self, Paging { page, size }: Paging) -> Result<Page, Issue> {
        self.run(move |db| {
            let mut select = db.prepare("SELECT * FROM users ORDER BY id LIMIT ?1 OFFSET ?2")?;
            let users =
                select.query_map((size, i64::from(page - 1) * i64::from(size)), user)?.collect::<Result<_, _>>()?;
            Ok(Page { users, total: db.query_row("SELECT count(*) FROM users", (), |row| row.get(0))? })
        })
        .await
    }
}
