//! Files, `.env` files and secrets, sound and broken.

use super::{App, BASE, Folder, base, faults, value};
use serde::Deserialize;
use std::collections::BTreeMap;
use validate_core::{Decoder, Layers, Validate};

#[test]
fn all_sources_that_cannot_be_read_come_together() {
    let folder = Folder::new("unread");
    folder.write("folder.toml/inner", "");
    let layers = Layers::new()
        .file(folder.write("good.toml", BASE))
        .file(folder.path("missing.toml"))
        .optional_file(folder.path("missing.yaml"))
        .dotenv(folder.path(".env"), "APP")
        .optional_file(folder.path("folder.toml"))
        .optional_file(folder.write("broken.json", "{\n  \"a\" 1}"))
        .file(folder.write("latin.yaml", b"name: caf\xe9"))
        .secrets_dir(folder.path("secrets"))
        .text("app.ini", "")
        .set("a..b", "1");
    assert_eq!(
        folder.tidy(faults::<App>(layers)),
        "\
missing.toml: the input cannot be read: …
folder.toml: the input cannot be read: it is a folder, not a file
broken.json:2:7: is not valid JSON: expected `:`
latin.yaml:1:10: is not valid UTF-8 text
secrets: the input cannot be read: …
app.ini: the input cannot be read: the file's name must end in .json, .toml, .yaml, .yml
--set a..b: is not valid as a path: expected keys such as server.port or hosts[0]"
    );
}

#[test]
fn limits_hold_for_each_source() {
    let (folder, decoder) = (Folder::new("limits"), Decoder::new().max_bytes(40).max_depth(2));
    assert_eq!(value::<App>(base().text("b.toml", BASE).text("c.toml", BASE).decoder(decoder)).server.port, 80);
    let long = "x".repeat(41);
    let layers = Layers::new()
        .text("large.toml", &long)
        .text("deep.json", "[[[]]]")
        .values("large", &long)
        .values("deep", &[[[0]]])
        .set("a.b.c", "")
        .dotenv(folder.write(".env", &long), "APP");
    assert_eq!(
        folder.tidy(faults::<App>(layers.decoder(decoder))),
        "\
large.toml: the input is larger than 40 bytes
deep.json:1:3: is nested more than 2 levels deep
large: the input is larger than 40 bytes
deep: is nested more than 2 levels deep
--set a.b.c: is nested more than 2 levels deep
.env: the input is larger than 40 bytes"
    );
    let layers = base().env_from("APP", [("APP_SERVER__HOST_FILE", folder.write("host", "x".repeat(999)))]);
    assert_eq!(
        faults::<App>(layers.decoder(Decoder::new().max_bytes(998))),
        "server.host: the input is larger than 998 bytes (APP_SERVER__HOST_FILE)"
    );
}

#[test]
fn a_variable_may_name_a_file() {
    let folder = Folder::new("named");
    let named = |name: &str, path: String| base().env_from("APP", [(format!("APP_{name}_FILE"), path)]);
    let config = named("SERVER__HOST", folder.write("host", "b\n\r\n")).load::<App>().unwrap();
    assert_eq!(config.server.host, "b\n");
    assert!(config.explain().starts_with("server.host = ******** (APP_SERVER__HOST_FILE)\n"));

    let nowhere = named("DATABASE__PASSWORD", folder.path("nowhere"));
    assert_eq!(
        folder.tidy(faults::<App>(nowhere.clone().set("server.port", "0"))),
        "database.password: the input cannot be read: … (APP_DATABASE__PASSWORD_FILE)\n--set server.port: server.port: must be at least 1"
    );
    assert!(nowhere.set("database.password", "correct horse battery").load::<App>().is_ok());

    let both = [("APP_SERVER__HOST", "a".into()), ("APP_SERVER__HOST_FILE", folder.path("host"))];
    assert_eq!(
        faults::<App>(base().env_from("APP", both)),
        "server.host: is given more than once (APP_SERVER__HOST_FILE)"
    );

    #[derive(Debug, Deserialize, Validate)]
    struct Log {
        log: Option<String>,
        log_file: String,
    }
    let log = value::<Log>(Layers::new().env_from("APP", [("APP_LOG_FILE", "out.log")]));
    assert_eq!((log.log, &*log.log_file), (None, "out.log"));
}

#[test]
fn a_folder_of_secrets_has_a_file_for_each_value() {
    let folder = Folder::new("secrets");
    folder.write("..data/server__port", "1");
    folder.write("DATABASE__PASSWORD", "correct horse battery\n");
    folder.write("server.host", "b");
    folder.write("database/pool", "4\n");
    folder.write("keystore", b"\xff\x00\xfe");
    let layers = base().secrets_dir(&folder.0).decoder(Decoder::new().strict().include_values());
    let config = layers.load::<App>().unwrap();
    let database = config.database.as_ref().unwrap();
    assert_eq!((&*database.password, database.pool, config.server.port), ("correct horse battery", Some(4), 80));
    assert_eq!(folder.tidy(config.warnings()), "keystore: keystore: is not a known field");
    assert!(folder.tidy(config.explain()).starts_with("server.host = ******** (server.host)\nserver.port = 80"));

    folder.write("database/pool", "hunter2");
    let report = layers.load::<App>().unwrap_err();
    assert_eq!(folder.tidy(&report), "database/pool: database.pool: must be an integer, not a string");
    assert!(!format!("{report:?}{}", report.render()).contains("hunter2"));
}

#[test]
#[cfg(unix)]
fn links_among_secrets_are_followed_but_not_in_a_circle() {
    let folder = Folder::new("links");
    std::os::unix::fs::symlink(folder.write("..data/server__host", "b"), folder.path("server__host")).unwrap();
    assert_eq!(value::<App>(base().secrets_dir(&folder.0)).server.host, "b");
    std::os::unix::fs::symlink(&folder.0, folder.path("again")).unwrap();
    assert!(faults::<App>(base().secrets_dir(&folder.0)).ends_with("again: it links to a folder that it is in"));
}

#[test]
fn a_dotenv_file_is_read_as_a_shell_would() {
    let folder = Folder::new("dotenv");
    let text = "\u{feff}# A comment\r\nVALIDATE_USER=shop\r\nOTHER=not ours\r\nexport APP_A=1\r\nAPP_A = 2  # it's later\r\n\
                APP_B='pa$word #1'\r\nAPP_C=\"${VALIDATE_USER}\r\n\\$2\"\r\nAPP_D=\r\nAPP_E=é ";
    let config = Layers::new().dotenv(folder.write(".env", text), "APP").load::<BTreeMap<String, String>>().unwrap();
    assert_eq!(Vec::from_iter(config.values()), ["2", "pa$word #1", "shop\n$2", "", "é"]);
    let origin = config.origin("a").unwrap();
    assert_eq!((folder.tidy(&origin), origin.variable()), (".env:5:9".into(), Some("APP_A")));
    assert!(std::env::var_os("APP_A").is_none());
}

#[test]
fn a_dotenv_file_loses_nothing_in_silence() {
    let folder = Folder::new("broken-dotenv");
    let text = "APP_A=pa$word\nAPP_B=${VALIDATE_UNSET}\nAPP_C=two words\nAPP_D\nAPP_E='open\nAPP_F=1\n";
    assert_eq!(
        folder.tidy(faults::<App>(base().dotenv(folder.write(".env", text), "APP"))),
        "\
.env:1:1: is not valid in a .env file: write a variable as ${NAME}, or put a value with a $ in single quotes
.env:2:1: is not valid in a .env file: a variable in ${…} is not set
.env:4:1: is not valid in a .env file: expected NAME=value
.env:5:1: is not valid in a .env file: a quote is not closed, or has text after it"
    );
    let doubling = format!("APP_A=xx\n{}", "APP_A=${APP_A}${APP_A}\n".repeat(64));
    let layers = base().dotenv(folder.write(".env", doubling), "APP").decoder(Decoder::new().max_bytes(4096));
    assert!(faults::<App>(layers).contains("expand to more than the limit"));
}

#[test]
fn no_dotenv_text_panics() {
    let (folder, mut rng) = (Folder::new("dotenv-noise"), fastrand::Rng::with_seed(14));
    let parts = [
        "APP_HOSTS",
        "APP_X",
        "export",
        "=",
        "=",
        " ",
        "\n",
        "\n",
        "\r",
        "'",
        "\"",
        "\\",
        "$",
        "{",
        "}",
        "#",
        "é",
        "\0",
        "__",
        "\u{a0}",
    ];
    let mut loaded = 0;
    for _ in 0..2000 {
        let text: String = (0..rng.usize(..12)).map(|_| parts[rng.usize(..parts.len())]).collect();
        match base().dotenv(folder.write(".env", format!("APP_X={text}")), "APP").load::<App>() {
            Ok(config) => loaded += usize::from(config.warnings().render().contains("APP_X")),
            Err(report) => assert!(report.render().contains(".env"), "{text:?}"),
        }
    }
    assert!(loaded > 200, "{loaded}");
}
