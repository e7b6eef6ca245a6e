//! `files_in`.

use super::{App, Folder, base, faults};

#[test]
fn the_files_of_a_folder_are_read_by_name() {
    let folder = Folder::new("files-in");
    folder.write("d/20-b.YAML", "server: {port: 2}");
    folder.write("d/10-a.toml", "server.port = 1\nhosts = ['x']");
    for passed_over in ["d/README", "d/30.toml.bak", "d/.#30.toml", "d/40.toml/50.toml", "d/60.ini"] {
        folder.write(passed_over, "server.port = 0");
    }
    let config = base().files_in(folder.path("d")).files_in(folder.path("missing")).load::<App>().unwrap();
    let origins = ["server.port", "hosts"].map(|path| folder.tidy(config.origin(path).unwrap()));
    assert_eq!(origins, ["d/20-b.YAML:1:16", "d/10-a.toml:2:9"]);
    assert_eq!(
        folder.tidy(config.warnings()),
        "d: the input cannot be read: 60.ini is passed over, as the file's name must end in .json, .toml, .yaml, .yml"
    );
}

#[test]
fn what_cannot_be_read_in_it_is_a_fault() {
    let folder = Folder::new("files-in-faults");
    folder.write("d/a.json", "{");
    let file = folder.write("d/b.json", "");
    assert_eq!(
        folder.tidy(faults::<App>(base().files_in(folder.path("d")).files_in(file))),
        "\
d/a.json:1:2: is not valid JSON: the input ends too early
d/b.json:1:1: the input is empty
d/b.json: the input cannot be read: …"
    );
}

#[test]
fn a_pattern_is_warned_of() {
    assert_eq!(
        super::warnings::<App>(base().files_in("d/*.toml")),
        "d/*.toml: the input cannot be read: files_in takes a folder, and no pattern with *"
    );
}
