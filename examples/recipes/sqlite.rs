//! A newtype in SQLite, whose rules hold for what is read too.

use rusqlite::Connection;
use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ToSql, ValueRef};
use validate_core::{Report, Valid, Validate};

#[derive(Debug, Validate)]
#[validate(trim, lowercase, email)]
struct Address(String);

/// Only a type of your own can implement another crate's traits, so this goes around the `Valid`.
#[derive(Debug)]
struct Email(Valid<Address>);

impl Email {
    fn new(text: &str) -> Result<Self, Report> {
        text.parse().map(Self)
    }
}

impl FromSql for Email {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        Self::new(value.as_str()?).map_err(|report| FromSqlError::Other(report.into()))
    }
}

impl ToSql for Email {
    fn to_sql(&self, target: Assign<'_>) -> rusqlite::Result<()> {
        self.0.as_ref().0.to_sql(target)
    }
}

fn open() -> rusqlite::Result<Connection> {
    let database = Connection::open_in_memory()?;
    database.execute("CREATE TABLE users (id INTEGER PRIMARY KEY, email TEXT)", [])?;
    Ok(database)
}

fn email_of(database: &Connection, id: i64) -> rusqlite::Result<Email> {
    database.query_row("SELECT email FROM users WHERE id = ?", [id], |row| row.get(0))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let database = open()?;
    database.execute("INSERT INTO users VALUES (1, ?)", [Email::new("Ada@example.com")?])?;
    println!("{:?}", email_of(&database, 1)?);
    Ok(())
}

#[test]
fn a_bad_stored_value_fails_the_read() {
    let database = open().unwrap();
    database.execute("INSERT INTO users VALUES (1, ?), (2, 'ada')", [Email::new("Ada@example.com").unwrap()]).unwrap();
    assert_eq!(&*email_of(&database, 1).unwrap().0.as_ref().0, "ada@example.com");
    let error = email_of(&database, 2).unwrap_err();
    assert!(error.to_string().ends_with("must be a valid email address"), "{error}");
}
