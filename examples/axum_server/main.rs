//! A small API of users on 127.0.0.1, at the port in `PORT` or 3000. The sign-up form is at `/`.
//! Ids count up from `FIRST_ID`, or from 1.

mod app;
mod form;
mod language;
mod models;
mod store;
#[cfg(test)]
mod tests;

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port: u16 = std::env::var("PORT").map_or(Ok(3000), |port| port.parse())?;
    let first_id: i64 = std::env::var("FIRST_ID").map_or(Ok(1), |id| id.parse())?;
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await?;
    println!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app::router(first_id)?).await?)
}
