use std::path::PathBuf;
use validate_core::Validate;

#[derive(Validate)]
struct Config {
    #[validate(byte_size)]
    text: Option<String>,
    #[validate(relative_to_source)]
    numbers: Vec<u8>,
    #[validate(file)]
    paths: Vec<PathBuf>,
    #[validate(file, dir)]
    both: PathBuf,
    #[validate(when(true, byte_size))]
    conditional: u64,
    #[validate(renamed_from = "text", renamed_from = "/a//b", renamed_from = old)]
    renamed: u8,
}

fn main() {}
