//! A small API of users on 127.0.0.1, at the port in `PORT` or 3000. The sign-up form is at `/`.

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
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await?;
    println!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app::router()?).await?)
}
