//! A booking API on 127.0.0.1, at the port in `PORT` or 3000. Its OpenAPI document is at `/openapi.json`.
//!
//! The database is in memory, with the rooms 1 to 500 and three users. Sign in with `Authorization: Bearer ada` or
//! `Bearer bo` as a guest, or with `Bearer desk` as staff.

mod app;
mod db;
mod errors;
mod models;
mod session;
#[cfg(test)]
mod tests;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    tracing_subscriber::fmt().with_writer(std::io::stderr).init();
    let port: u16 = std::env::var("PORT").map_or(Ok(3000), |port| port.parse())?;
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await?;
    println!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app::router(db::Db::open()?)).await?)
}
