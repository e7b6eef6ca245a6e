//! Checks real documents against real schemas, beside `jsonschema`.

fn main() {
    divan::main();
}
