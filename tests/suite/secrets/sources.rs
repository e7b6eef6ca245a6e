//! Secrets that come by an old name, a reference, a variable of any name or a flag.

use super::{assert_hidden, explained, source};
use crate::config::{Folder, is_run_with, typed};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::time::Duration;
use validate_core::{Decoder, Flags, Layers, Validate};

#[derive(Debug, Default, Deserialize, Serialize, Validate)]
#[serde(default)]
struct Config {
    #[serde(default = "hush")]
    #[validate(secret, min = 9, ne = "hush-hush", example = "hush", renamed_from = "pw", renamed_from = "/old/pw")]
    password: String,
    #[validate(secret, relative_to_source, file)]
    key: Option<String>,
    #[validate(secret)]
    delay: Option<Duration>,
    #[validate(max = 9, renamed_from = "threads")]
    workers: u8,
    #[serde(flatten)]
    labels: BTreeMap<String, String>,
}

fn hush() -> String {
    "hush by default".into()
}

fn outputs(layers: Layers<'_>) -> String {
    let layers = layers.decoder(Decoder::new().include_values());
    let warnings = layers.warnings::<Config>();
    assert_hidden(&warnings);
    let text = match layers.load::<Config>() {
        Ok(config) => format!("{layers:?}\n{}", config.explain()),
        Err(report) => {
            assert_hidden(&report);
            format!("{report}\n{}", source(&report))
        }
    };
    assert!(!text.contains("hush"), "{text}");
    text
}

#[test]
fn an_old_name_is_as_secret_as_the_new_one() {
    for (text, starred) in [
        ("pw = 'hush'\nthreads = 10", "pw = ******\nthreads = 10"),
        ("threads = 10\n[old]\npw = 'hush'", "threads = 10\n[old]\npw = ******"),
        ("pw = 'hush'\npassword = 'hush'\nthreads = 10", "pw = ******\npassword = ******\nthreads = 10"),
    ] {
        for layers in
            [Layers::new().text("a.toml", text), Layers::new().text("a.toml", text).set("password", "overridden")]
        {
            assert!(outputs(layers.clone()).ends_with(starred), "{}", outputs(layers));
        }
    }
    let folder = Folder::new("old-secret");
    assert!(
        outputs(Layers::new().dotenv(folder.write(".env", "APP_OLD__PW=hush"), "APP")).ends_with("APP_OLD__PW=****")
    );
}

#[test]
fn a_secret_path_or_duration_is_not_told() {
    let folder = Folder::new("secret-path");
    let text = outputs(Layers::new().file(folder.write("a.toml", "key = 'hush'\ndelay = '5 hush'")));
    assert!(text.contains("key: must be an existing file\n"), "{text}");
    assert!(explained::<Config>(Layers::new().set("delay", "5s")).starts_with("delay = ******** (--set delay)"));
}

#[test]
fn what_a_reference_fills_in_may_be_a_copy_of_a_secret() {
    if !is_run_with([("PW", "hush-a-bye")]) {
        return;
    }
    let yaml = |text: &str| outputs(Layers::new().text("a.yaml", text).expand_variables());
    assert!(
        yaml("password: ${PW}\nnote: is ${PW}\nprice: $$5").contains("note = ******** (a.yaml:2:7)\nprice = \"$5\"")
    );
    assert!(yaml("password: ${UNSET:-hush}\nworkers: ${PW}").contains("workers: must be an integer"));
    assert!(yaml("password: ${UNSET}").contains("password: refers to a variable that is not set (UNSET)"));
    assert!(yaml("password: a${hush}b").contains("password: refers to a variable that is not set\n"));
    assert!(outputs(Layers::new().variable("PW", "password")).contains("password = ******** (PW)"));
}

#[test]
fn no_flag_takes_or_tells_a_secret() {
    #[derive(Deserialize, Validate)]
    struct Client {
        login: Login,
    }
    #[derive(Deserialize, Validate)]
    #[serde(untagged)]
    enum Login {
        Token(#[validate(secret)] String),
        Account { name: String },
    }

    let command = <Flags<Client> as clap::Args>::augment_args(clap::Command::new("app"));
    assert_eq!(Vec::from_iter(command.get_arguments().filter_map(clap::Arg::get_long)), ["login-file", "login.name"]);

    let folder = Folder::new("secret-flag");
    let flags = typed::<Config>(&["--password-file", &folder.write("pw", "hush-a-bye")]);
    assert_eq!(format!("{flags:?}"), r#"Flags(["--password-file"])"#);
    assert!(outputs(Layers::new().flags(&flags)).contains("password = ******** (--password-file)"));

    let help = <Flags<Config> as clap::Args>::augment_args(clap::Command::new("app")).render_long_help().to_string();
    let schema = Layers::new().defaults(&Config { password: hush(), ..Config::default() }).file_schema::<Config>();
    assert!(!format!("{help}{schema:?}").contains("hush") && !help.contains("--password "), "{help}{schema:?}");
}
