//! Decodes documents of several kinds, beside `serde_json`.

fn main() {
    divan::main();
}
