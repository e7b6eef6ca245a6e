//! Checks npm manifests: `cargo run --example package_json -- FILE...`

#![allow(dead_code, reason = "the fields are only checked")]

use serde::Deserialize;
use std::collections::BTreeMap;
use std::process::ExitCode;
use validate_core::Validate;

#[derive(Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
struct Manifest {
    #[validate(max = 214, pattern = "^(@[a-z0-9~][a-z0-9._~-]*/)?[A-Za-z0-9~-][A-Za-z0-9._~-]*$")]
    name: String,
    #[validate(pattern = r"^\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?(\+[0-9A-Za-z.-]+)?$")]
    version: String,
    description: Option<String>,
    #[serde(default)]
    keywords: Vec<String>,
    license: Option<String>,
    author: Option<Person>,
    #[serde(default)]
    contributors: Vec<Person>,
    repository: Option<Repository>,
    #[serde(rename = "type")]
    module_type: Option<ModuleType>,
    bin: Option<Bin>,
    #[serde(default)]
    private: bool,
    #[serde(default)]
    scripts: BTreeMap<String, String>,
    #[serde(default)]
    dependencies: Dependencies,
    #[serde(default)]
    dev_dependencies: Dependencies,
    #[serde(default)]
    peer_dependencies: Dependencies,
    #[serde(default)]
    optional_dependencies: Dependencies,
}

#[derive(Default, Deserialize, Validate)]
#[validate(keys(not_blank, max = 214), each(no_control))]
struct Dependencies(BTreeMap<String, String>);

#[derive(Deserialize, Validate)]
#[serde(untagged)]
enum Person {
    Text(String),
    Details {
        #[validate(not_blank)]
        name: String,
        #[validate(email)]
        email: Option<String>,
        url: Option<String>,
    },
}

#[derive(Deserialize, Validate)]
#[serde(untagged)]
enum Repository {
    Shortcut(#[validate(not_blank)] String),
    Details {
        #[validate(not_blank)]
        url: String,
        directory: Option<String>,
    },
}

#[derive(Deserialize, Validate)]
#[serde(rename_all = "lowercase")]
enum ModuleType {
    CommonJs,
    Module,
}

#[derive(Deserialize, Validate)]
#[serde(untagged)]
enum Bin {
    One(#[validate(not_blank)] String),
    Named(#[validate(each(not_blank))] BTreeMap<String, String>),
}

fn main() -> ExitCode {
    let files: Vec<_> = std::env::args_os().skip(1).collect();
    if files.is_empty() {
        eprintln!("usage: package_json FILE...");
        return ExitCode::from(2);
    }
    let reports = files.iter().filter_map(|file| validate_core::from_file::<Manifest>(file).err());
    let refused = reports.inspect(|report| println!("{report:#}")).count();
    println!("{} accepted, {refused} refused", files.len() - refused);
    ExitCode::from(u8::from(refused > 0))
}
