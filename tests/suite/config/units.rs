//! Durations and sizes.

use super::{Folder, faults, typed, value, warnings};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::time::Duration;
use validate_core::{Layers, Schema, Validate, from_json};

#[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
#[serde(default)]
struct Config {
    #[validate(max = Duration::from_secs(90 * 86_400))]
    timeout: Duration,
    #[validate(byte_size, max = 1 << 30)]
    body: u64,
    #[validate(each(min = Duration::from_millis(1500)))]
    pauses: Vec<Duration>,
    #[validate(max = 2, each(byte_size, one_of = [1000, 2048]))]
    buffers: Vec<u32>,
    idle: Option<Idle>,
    quotas: BTreeMap<String, Quota>,
    #[validate(rules = Quota)]
    spare: u16,
}

impl Default for Config {
    fn default() -> Self {
        let (timeout, pauses) = (Duration::from_secs(90), vec![Duration::from_millis(2001)]);
        Self { timeout, body: 4 << 20, pauses, buffers: vec![2048], idle: None, quotas: BTreeMap::new(), spare: 1001 }
    }
}

#[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
#[validate(byte_size, min = 1000)]
struct Quota(u16);

#[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
#[serde(rename_all = "lowercase")]
enum Idle {
    Never,
    #[serde(untagged)]
    After(Duration),
}

/// What the text gives in a file, a variable and a `set`, which must agree with one another and with the file's schema.
fn read(key: &str, text: &str) -> Result<Config, String> {
    let file = serde_json::json!({key: text});
    let variable = Layers::new().env_from("APP", [(format!("APP_{}", key.to_uppercase()), text)]);
    let [first, others @ ..] = [Layers::new().text("a.json", file.to_string()), variable, Layers::new().set(key, text)]
        .map(|layers| layers.load::<Config>().map(|it| it.into_inner()))
        .map(|loaded| loaded.map_err(|report| report.iter().map(|issue| issue.message().into_owned()).collect()));
    assert!(others.iter().all(|other| *other == first), "{text}: {first:?} {others:?}");
    static SCHEMA: std::sync::LazyLock<Schema> = std::sync::LazyLock::new(|| Layers::new().file_schema::<Config>());
    assert!(first.is_err() || SCHEMA.is_valid(&file), "{text}");
    first
}

#[test]
fn a_duration_is_read_exactly() {
    for text in ["1m 30s", "1m30s", "90s", " 90 seconds\n", "1.5m", "1 min 30 sec", "0.025h", "90000ms", "1m\u{a0}30s"]
    {
        assert_eq!(read("timeout", text).unwrap().timeout, Duration::from_secs(90), "{text}");
    }
    for (text, nanos) in [(".5us", 500), ("1µs", 1000), ("1μs", 1000), ("0s", 0), ("0.000000001s", 1)] {
        assert_eq!(read("timeout", text).unwrap().timeout, Duration::from_nanos(nanos), "{text}");
    }
}

#[test]
fn what_is_no_duration_is_told_why() {
    for (texts, cause) in [
        (
            &["30", "0", "1 5s", "1h 30", "1:30", "PT5S", "soon", "1.s", "1.2.3s", "1_000ms"][..],
            "must be a duration with a unit",
        ),
        (&["5S", "5 Seconds", "5 parsecs", "1e3s"], "has an unknown unit; the units are ns, us, ms, s, m, h, d, w"),
        (&["5M", "1 month", "1y"], "cannot be in months or years"),
        (&["1,5s", "1h, 30m"], "must be written without commas"),
        (&["-5s"], "must be at least 0s"),
        (&["\"5s\""], "has quotes around its value"),
        (&["0.5ns"], "must be a multiple of 1ns"),
        (&["99999999999999999999s", "999999999999999999999999999999999999999999w"], "is too large"),
        (&["13w"], "must be at most 90d"),
    ] {
        for text in texts {
            assert!(read("timeout", text).unwrap_err().starts_with(cause), "{text}: {:?}", read("timeout", text));
        }
    }
    assert_eq!(
        faults::<Config>(Layers::new().text("a.toml", "timeout = 5")),
        "a.toml:1:11: timeout: must be a duration with a unit, such as 30s, 500ms or 1h 30m"
    );
}

#[test]
fn a_size_is_read_exactly_or_told_why_not() {
    for (texts, bytes) in [
        (&["4 MiB", "4MiB", "4Mi", "4 mib", "4096 KiB", "4194304", "4194304 B", "4194304 bytes"][..], 4 << 20),
        (&["1.5 KB", "1.5kB", "1500b", "0.0015 MB"], 1500),
        (&["1.001 MB"], 1_001_000),
    ] {
        texts.iter().for_each(|text| assert_eq!(read("body", text).unwrap().body, bytes, "{text}"));
    }
    for (texts, cause) in [
        (&["4M", "512k", "1 g"][..], "must say which unit is meant"),
        (&["4 megs", "4 Mbit", "4 µB"], "has an unknown unit; the units are B, KB"),
        (&["0.1 KiB", "1.1GiB", "1.5"], "must come to a whole number of bytes"),
        (&["1,5 MB", "1,000"], "must be written without commas"),
        (&["1 000 KB", "1 GB 5 MB", "MB", "large"], "must be a size such as"),
        (&["-1 KB"], "must be at least 0 B"),
        (&["1025 MiB", "10 EB"], "must be at most 1 GiB"),
    ] {
        for text in texts {
            assert!(read("body", text).unwrap_err().starts_with(cause), "{text}: {:?}", read("body", text));
        }
    }
}

#[test]
fn what_is_written_reads_back_here_and_in_humantime() {
    let mut rng = fastrand::Rng::with_seed(36);
    for _ in 0..200 {
        let timeout = Duration::from_nanos(rng.u64(..7_000_000) * 10_u64.pow(rng.u32(..10)));
        let body = rng.u64(..1024) * [1, 1000, 1024, 1_000_000, 1 << 20][rng.usize(..5)];
        let explained =
            Layers::new().defaults(&Config { timeout, body, ..Config::default() }).load::<Config>().unwrap().explain();
        let written: Vec<_> = explained.split('"').skip(1).step_by(2).collect();
        assert_eq!(humantime::parse_duration(written[0]), Ok(timeout), "{explained}");
        let config = value::<Config>(Layers::new().set("timeout", written[0]).set("body", written[1]));
        assert_eq!((config.timeout, config.body), (timeout, body), "{explained}");
    }
}

#[test]
fn units_hold_inside_lists_maps_newtypes_and_enums() {
    let folder = Folder::new("units");
    let file = "pauses = ['2s', { secs = 3, nanos = 0 }]\nquotas.a = '2 KB'\nspare = '1 KiB'\nidle = '5m'";
    let variables =
        [("APP_BUFFERS", "1 KB, 2KiB"), ("APP_QUOTAS__B", "3000"), ("APP_TIMEOUT_FILE", &folder.write("t", "1h\n"))];
    let config = Layers::new().text("a.toml", file).env_from("APP", variables).load::<Config>().unwrap();
    assert_eq!((config.timeout.as_secs(), config.warnings().len()), (3600, 0));
    assert_eq!(
        config.explain(),
        r#"pauses = ["2s", "3s"] (a.toml:1:10)
quotas.a = "2 KB" (a.toml:2:12)
quotas.b = "3 KB" (APP_QUOTAS__B)
spare = "1 KiB" (a.toml:3:9)
idle = "5m" (a.toml:4:8)
buffers = ["1 KB", "2 KiB"] (APP_BUFFERS)
timeout = ******** (APP_TIMEOUT_FILE)
body = "4 MiB" (default)"#
    );
    assert_eq!(value::<Config>(Layers::new().set("idle", "never")).idle, Some(Idle::Never));
    let from_file = Layers::new().env_from("APP", [("APP_PAUSES_FILE", folder.write("p", "2s,1m"))]);
    assert_eq!(value::<Config>(from_file).pauses, [2, 60].map(Duration::from_secs));
}

#[test]
fn a_duration_replaces_another_in_any_form() {
    let table = "timeout = { secs = 1, nanos = 5 }";
    for (first, second, nanos) in [(table, "timeout = '2ns'", 2), ("timeout = '2ns'", table, 1_000_000_005)] {
        let layers = Layers::new().defaults(&Config::default()).text("a.toml", first).text("b.toml", second);
        let config = layers.env_from("APP", [("APP_TIMEOUT", "")]).load::<Config>().unwrap();
        assert_eq!((config.timeout, config.warnings().len()), (Duration::from_nanos(nanos), 0));
    }
}

#[test]
fn messages_have_the_units_only_in_layers() {
    let variables =
        [("APP_PAUSES", "1s,x"), ("APP_BUFFERS", "5,1000,1000"), ("APP_QUOTAS__A", "1 MB"), ("APP_SPARE", "9")];
    assert_eq!(
        faults::<Config>(Layers::new().env_from("APP", variables)),
        "\
pauses[0]: must be at least 1s 500ms (APP_PAUSES)
pauses[1]: must be a duration with a unit, such as 30s, 500ms or 1h 30m (APP_PAUSES)
buffers: must have at most 2 items (APP_BUFFERS)
buffers[0]: must be one of \"1 KB\", \"2 KiB\" (APP_BUFFERS)
quotas.a: must be at most 65535 B (APP_QUOTAS__A)
spare: must be at least 1 KB (APP_SPARE)"
    );
    assert_eq!(crate::text(from_json::<Config>(r#"{"body": 1073741825}"#)), "body: must be at most 1073741824");
}

#[test]
fn a_duration_is_one_setting() {
    #[derive(Debug, Deserialize, Validate)]
    struct Job {
        every: Duration,
    }

    let layers = Layers::new().env_from("APP", [("APP_EVRY", "1s")]);
    assert_eq!(
        faults::<Job>(layers),
        "evry: is not a known field; did you mean \"APP_EVERY\"? (APP_EVRY)\nevery: is required (APP_EVERY)"
    );
    assert_eq!(Schema::of::<Job>().to_toml_template(), "## Required duration.\n# every = \"0s\"\n");
}

#[test]
fn a_template_has_the_units_and_loads_to_the_defaults() {
    let schema = Schema::of::<Config>();
    let template = schema.to_toml_template();
    for lines in [
        "## Duration, by default \"1m 30s\". Must be at most 90d.\n# timeout = \"1m 30s\"\n",
        "## Size, by default \"4 MiB\". Must be at most 1 GiB.\n# body = \"4 MiB\"\n",
        "## List of durations, by default [\"2s 1ms\"]. Each must be at least 1s 500ms.\n",
        "## List of sizes, by default [\"2 KiB\"]. Must have at most 2 items. Each must be one of \"1 KB\", \"2 KiB\".\n",
    ] {
        assert!(template.contains(lines), "{lines}\n{template}");
    }
    for (name, template) in [("a.toml", template), ("a.yaml", schema.to_yaml_template())] {
        let defaults =
            template.lines().filter_map(|line| line.strip_prefix("# ")).filter(|line| !line.contains("idle"));
        let config = Layers::new().text(name, Vec::from_iter(defaults).join("\n")).load::<Config>().unwrap();
        assert_eq!((&*config, config.origin("body").unwrap().source()), (&Config::default(), Some(name)));
    }
}

#[test]
fn a_duration_that_is_written_as_a_list_is_warned_of() {
    let warning = "is a list, which is read as seconds and nanoseconds; write one duration with a unit, such as 30s";
    for (layers, place) in [
        (Layers::new().text("a.toml", "timeout = [30, 60]"), "a.toml:1:11: timeout"),
        (Layers::new().text("a.yaml", "pauses: [[30, 60]]"), "a.yaml:1:10: pauses[0]"),
        (Layers::new().text("a.toml", "idle = [30, 60]"), "a.toml:1:8: idle"),
        (Layers::new().set("timeout", "[30,60]"), "--set timeout: timeout"),
    ] {
        assert_eq!(warnings::<Config>(layers), format!("{place}: {warning}"));
    }
}

#[test]
fn an_untagged_enum_tells_why_a_value_is_no_duration() {
    #[derive(Debug, Deserialize, Validate)]
    #[serde(untagged)]
    enum Wait {
        Millis(u64),
        Time(Duration),
    }

    #[derive(Debug, Deserialize, Validate)]
    struct Job {
        wait: Wait,
    }

    let no_unit = "must be a duration with a unit, such as 30s, 500ms or 1h 30m";
    let unknown_unit = "has an unknown unit; the units are ns, us, ms, s, m, h, d, w";
    assert_eq!(read("idle", "30").unwrap_err(), no_unit);
    assert_eq!(read("idle", "1H").unwrap_err(), unknown_unit);
    assert!(read("idle", "nevr").unwrap_err().contains("\"never\""));
    assert_eq!(faults::<Config>(Layers::new().text("a.toml", "idle = 30")), format!("a.toml:1:8: idle: {no_unit}"));
    assert_eq!(faults::<Job>(Layers::new().text("a.toml", "wait = '1H'")), format!("a.toml:1:8: wait: {unknown_unit}"));
    assert!(matches!(value::<Job>(Layers::new().set("wait", "30")).wait, Wait::Millis(30)));
}

#[test]
fn a_comma_inside_a_size_does_not_make_two() {
    #[derive(Debug, Deserialize, Validate)]
    #[validate(byte_size)]
    struct Size(u64);

    #[derive(Debug, Deserialize, Validate)]
    struct Disk {
        #[validate(each(rules = Size))]
        parts: Vec<u64>,
    }

    let fault = "must be written without commas; a fraction takes a point, as in 1.5";
    for text in ["1,5 GB", "1,500KB", "1,000", "2 KB, 1,5 GB"] {
        assert_eq!(faults::<Disk>(Layers::new().set("parts", text)), format!("--set parts: parts[0]: {fault}"));
    }
    let flags = typed::<Disk>(&["--parts=1KB", "--parts=1,5GB"]);
    assert_eq!(faults::<Disk>(Layers::new().flags(&flags)), format!("--parts: parts[1]: {fault}"));
    for text in ["1, 5 KB", "1B,5KB", "1,5000"] {
        assert_eq!(value::<Disk>(Layers::new().set("parts", text)).parts, [1, 5000]);
    }
}

#[test]
fn a_key_is_no_duration_to_the_schema_or_the_load() {
    type Steps = BTreeMap<Duration, u8>;
    assert!(Layers::new().text("a.toml", "1s = 1").load::<Steps>().is_err());
    assert!(!Layers::new().file_schema::<Steps>().is_valid(&serde_json::json!({"1s": 1})));
}
