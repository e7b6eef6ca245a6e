//! The users, in an SQLite database in memory.

use super::models::{Account, Contact, Edit, Page, Paging, Profile, Registration, Signup, User};
use rusqlite::Error::{FromSqlConversionFailure, ToSqlConversionFailure};
use rusqlite::{Connection, OptionalExtension, Row, types::Type};
use std::sync::{Arc, Mutex};
use validate_core::{Issue, Patch, Report, Upload};

#[derive(Clone)]
pub struct Store(Arc<Mutex<Connection>>);

pub fn taken() -> Issue {
    Issue::new("taken").with_message("is already taken")
}

fn user(row: &Row<'_>) -> rusqlite::Result<User> {
    Ok(User {
        id: row.get("id")?,
        name: row.get("name")?,
        email: row.get("email")?,
        age: row.get("age")?,
        newsletter: row.get("newsletter")?,
        avatar_size: row.get("avatar_size")?,
    })
}

fn profile(row: &Row<'_>) -> rusqlite::Result<Profile> {
    let links = serde_json::from_str(&row.get::<_, String>("links")?);
    Ok(Profile {
        contact: Contact { email: row.get("email")?, phone: row.get("phone")? },
        age: row.get("age")?,
        bio: row.get("bio")?,
        avatar: None,
        links: links.map_err(|error| FromSqlConversionFailure(0, Type::Text, error.into()))?,
        newsletter: row.get("newsletter")?,
    })
}

fn account(row: &Row<'_>) -> rusqlite::Result<Account> {
    let avatar_size: Option<u32> = row.get("avatar_size")?;
    Ok(Account { id: row.get("id")?, name: row.get("name")?, has_avatar: avatar_size.is_some() })
}

fn write_profile(db: &Connection, id: i64, profile: &Profile) -> rusqlite::Result<()> {
    let update = "UPDATE users SET email = ?, phone = ?, age = ?, bio = ?, links = ?, newsletter = ?, \
                  avatar = coalesce(?, avatar) WHERE id = ?";
    let Profile { contact, age, bio, avatar, links, newsletter } = profile;
    let links = serde_json::to_string(links).map_err(|error| ToSqlConversionFailure(error.into()))?;
    let values = (&contact.email, &contact.phone, age, bio, links, newsletter, avatar.as_ref().map(Upload::bytes), id);
    db.execute(update, values).map(drop)
}

impl Store {
    pub fn new(first_id: i64) -> rusqlite::Result<Self> {
        let connection = Connection::open_in_memory()?;
        connection.execute(
            "CREATE TABLE users (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, email TEXT, age INTEGER, \
             newsletter INTEGER, phone TEXT, bio TEXT, links TEXT DEFAULT '[]', \
             avatar BLOB, avatar_size AS (length(avatar)))",
            (),
        )?;
        connection.execute("INSERT INTO sqlite_sequence VALUES ('users', ? - 1)", [first_id])?;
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
    pub async fn insert(&self, new: Registration) -> Result<User, Issue> {
        let insert = "INSERT OR IGNORE INTO users (name, email, age, newsletter) VALUES (?, ?, ?, ?) RETURNING *";
        let values = (new.name, new.email, new.age, new.newsletter);
        self.run(move |db| db.query_row(insert, values, user).optional()).await?.ok_or_else(|| taken().at("name"))
    }

    /// As `insert`, for the form. It gives the new user's id.
    pub async fn sign_up(&self, Signup { name, profile }: Signup) -> Result<i64, Issue> {
        let inserted = self.run(move |db| {
            let db = db.unchecked_transaction()?;
            let insert = "INSERT OR IGNORE INTO users (name) VALUES (?) RETURNING id";
            let Some(id) = db.query_row(insert, [name], |row| row.get(0)).optional()? else { return Ok(None) };
            write_profile(&db, id, &profile)?;
            db.commit().map(|()| Some(id))
        });
        inserted.await?.ok_or_else(|| taken().at("name"))
    }

    pub async fn profile(&self, id: i64) -> Result<Option<(Account, Profile)>, Issue> {
        let both = |row: &Row<'_>| Ok((account(row)?, profile(row)?));
        self.run(move |db| db.query_row("SELECT * FROM users WHERE id = ?", [id], both).optional()).await
    }

    pub async fn set_profile(&self, id: i64, Edit { profile, remove_avatar }: Edit) -> Result<(), Issue> {
        self.run(move |db| {
            let db = db.unchecked_transaction()?;
            if remove_avatar {
                db.execute("UPDATE users SET avatar = NULL WHERE id = ?", [id])?;
            }
            write_profile(&db, id, &profile)?;
            db.commit()
        })
        .await
    }

    pub async fn avatar(&self, id: i64) -> Result<Option<Vec<u8>>, Issue> {
        let select = "SELECT avatar FROM users WHERE id = ? AND avatar IS NOT NULL";
        self.run(move |db| db.query_row(select, [id], |row| row.get(0)).optional()).await
    }

    /// The connection is held from reading to writing, so no other change comes between.
    pub async fn update(&self, id: i64, patch: Patch<User>) -> Result<Option<User>, Report> {
        let updated = self.run(move |db| {
            let stored = db.query_row("SELECT * FROM users WHERE id = ?", [id], user).optional()?;
            let changed = stored.map(|stored| patch.apply(&stored)).transpose();
            if let Ok(Some(user)) = &changed {
                let update = "UPDATE users SET email = ?, age = ?, newsletter = ? WHERE id = ?";
                db.execute(update, (&user.email, user.age, user.newsletter, id))?;
            }
            Ok(changed)
        });
        updated.await?
    }

    pub async fn set_avatar(&self, id: i64, file: Upload) -> Result<Option<User>, Issue> {
        let update = "UPDATE users SET avatar = ? WHERE id = ? RETURNING *";
        self.run(move |db| db.query_row(update, (file.bytes(), id), user).optional()).await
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
