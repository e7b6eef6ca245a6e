//! An async rule that looks a name up in SQLite, which it gets as its context.

use rusqlite::Connection;
use std::sync::{Arc, Mutex};
use validate_core::{Issue, Validate};

struct Database(Arc<Mutex<Connection>>);

#[derive(Validate)]
#[validate(context = Database)]
struct NewUser {
    // The database is not asked about a name that is too short.
    #[validate(min = 3, custom_async = is_free)]
    name: String,
}

async fn is_free(name: &str, database: &Database) -> Result<(), Issue> {
    let (name, connection) = (name.to_owned(), Arc::clone(&database.0));
    let look_up = move || {
        let connection = connection.lock().map_err(|_| Issue::unchecked("the connection is poisoned"))?;
        let mut query = connection.prepare("SELECT 1 FROM users WHERE name = ?1").map_err(Issue::unchecked)?;
        query.exists([name]).map_err(Issue::unchecked)
    };
    let is_taken = tokio::task::spawn_blocking(look_up).await.map_err(Issue::unchecked)??;
    if is_taken { Err(Issue::new("taken").with_message("is already taken")) } else { Ok(()) }
}

async fn show(name: &str, database: &Database) {
    match (NewUser { name: name.into() }).validate_async_with(database).await {
        Ok(()) => println!("{name}: free"),
        Err(report) if report.has_unchecked() => {
            let cause = std::error::Error::source(&report).map(ToString::to_string).unwrap_or_default();
            println!("{name}: could not check ({cause})");
        }
        Err(report) => println!("{name}: {report}"),
    }
}

#[tokio::main]
async fn main() -> rusqlite::Result<()> {
    let connection = Connection::open_in_memory()?;
    connection.execute_batch("CREATE TABLE users (name TEXT UNIQUE); INSERT INTO users VALUES ('ada');")?;
    let database = Database(Arc::new(Mutex::new(connection)));
    for name in ["grace", "ada", "al"] {
        show(name, &database).await;
    }
    let without_tables = Database(Arc::new(Mutex::new(Connection::open_in_memory()?)));
    show("grace", &without_tables).await;
    Ok(())
}
