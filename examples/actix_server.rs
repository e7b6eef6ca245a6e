//! A small actix-web server on 127.0.0.1, at the port in `PORT` or 3000.

use actix_web::{App, HttpServer, web};
use serde::{Deserialize, Serialize};
use validate_core::actix::{Config, Headers, Json, Multipart, Query};
use validate_core::{Decoder, Upload, Validate};

struct Reserved(Vec<&'static str>);

#[derive(Deserialize, Serialize, Validate)]
#[validate(context = Reserved)]
struct Signup {
    #[validate(trim, min = 3, none_of = ctx.0)]
    name: String,
    #[validate(email)]
    email: String,
}

#[derive(Deserialize, Validate)]
struct Greeting {
    #[validate(min = 1, max = 5)]
    times: usize,
}

#[derive(Deserialize, Validate)]
#[serde(rename_all = "kebab-case")]
struct Sender {
    #[validate(uuid)]
    x_request_id: String,
}

#[derive(Deserialize, Validate)]
struct Note {
    #[validate(bytes(max = 10_000), content_type = ["text/*"])]
    file: Upload,
}

async fn measure(Headers(sender): Headers<Sender>, Multipart(note): Multipart<Note>) -> String {
    format!("{}: {} bytes\n", sender.x_request_id, note.file.bytes().len())
}

async fn sign_up(Json(signup): Json<Signup>) -> Json<Signup> {
    Json(signup)
}

async fn greet(Query(greeting): Query<Greeting>) -> String {
    "hello\n".repeat(greeting.times)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port: u16 = std::env::var("PORT").map_or(Ok(3000), |port| port.parse())?;
    let app = || {
        App::new()
            .app_data(Reserved(vec!["root", "admin"]))
            .app_data(Config::new().decoder(Decoder::new().strict()))
            .route("/signup", web::post().to(sign_up))
            .route("/measure", web::post().to(measure))
            .route("/greet", web::get().to(greet))
    };
    actix_web::rt::System::new().block_on(async {
        let server = HttpServer::new(app).bind(("127.0.0.1", port))?;
        println!("listening on http://{}", server.addrs()[0]);
        Ok(server.run().await?)
    })
}
