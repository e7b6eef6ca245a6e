//! Imports CSV from standard input a row at a time. The good rows are kept, and each bad cell is named.

use serde::Deserialize;
use std::error::Error;
use std::io::{BufRead, Read};
use validate_core::{Decoder, Validate};

#[derive(Debug, PartialEq, Deserialize, Validate)]
struct Product {
    #[validate(trim, pattern = "^[0-9]{4}$")]
    code: String,
    #[validate(min = 1)]
    name: String,
    #[validate(max = 1000)]
    stock: Option<u32>,
}

const NOT_UTF8: &str = "is not UTF-8; save the file as \"CSV UTF-8\"";

/// Calls `each` with every good row, and with a line of text for every fault. Only a file that cannot be read at all
/// is an error.
fn import(mut input: impl BufRead, mut each: impl FnMut(Result<Product, String>)) -> Result<(), Box<dyn Error>> {
    let mut first_line = Vec::new();
    input.by_ref().take(1 << 20).read_until(b'\n', &mut first_line)?;
    if first_line.contains(&0) || str::from_utf8(&first_line).is_err() {
        return Err(format!("the file {NOT_UTF8}").into());
    }
    // Spreadsheets write semicolons where the decimal mark is a comma. `csv` drops a byte-order mark by itself.
    let delimiter = if first_line.contains(&b';') { b';' } else { b',' };
    let mut reader = csv::ReaderBuilder::new().delimiter(delimiter).flexible(true).from_reader(first_line.chain(input));
    let header = reader.headers()?.clone();

    // What a blank row lacks, and the header does not name, is a missing column.
    if let Err(report) = Decoder::new().pairs::<Product>(header.iter().map(|name| (name, ""))) {
        let paths = report.iter().filter(|issue| issue.code() == "missing").map(|issue| issue.path().to_string());
        let missing: Vec<_> = paths.filter(|path| !header.iter().any(|name| name == path)).collect();
        if !missing.is_empty() {
            return Err(format!("the file has no column {}", missing.join(", ")).into());
        }
    }

    let mut row = csv::ByteRecord::new();
    while reader.read_byte_record(&mut row)? {
        // `csv` counts the line feed of a CRLF to the next record, so its own line would be one too low.
        let breaks = row.as_slice().iter().filter(|byte| **byte == b'\n').count() as u64;
        let end = reader.position().line() - u64::from(!first_line.ends_with(b"\r\n") && !reader.is_done());
        let line = end.saturating_sub(breaks).max(row.position().map_or(0, csv::Position::line));
        let Ok(cells) = row.iter().map(str::from_utf8).collect::<Result<Vec<_>, _>>() else {
            each(Err(format!("line {line}: {NOT_UTF8}")));
            continue;
        };
        if cells.len() != header.len() {
            each(Err(format!("line {line}: has {} cells, and the header has {}", cells.len(), header.len())));
            continue;
        }
        match Decoder::new().pairs(header.iter().zip(cells)) {
            Ok(product) => each(Ok(product)),
            Err(report) => report.iter().for_each(|issue| each(Err(format!("line {line}: {issue}")))),
        }
    }
    Ok(())
}

fn main() -> std::process::ExitCode {
    let imported = import(std::io::stdin().lock(), |row| match row {
        Ok(product) => println!("{product:?}"),
        Err(fault) => eprintln!("{fault}"),
    });
    imported.inspect_err(|error| eprintln!("{error}")).map_or(std::process::ExitCode::FAILURE, |()| 0.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(input: &[u8]) -> Result<Vec<Result<Product, String>>, String> {
        let mut rows = Vec::new();
        import(input, |row| rows.push(row)).map_err(|error| error.to_string())?;
        Ok(rows)
    }

    #[test]
    fn good_rows_are_kept_and_each_bad_cell_is_named() {
        let text = "code,name,stock\n0123,Bolt,\n12,,many\n\n4567,\"Nut\nM4\",5000\n1,2";
        let expected = vec![
            Ok(Product { code: "0123".into(), name: "Bolt".into(), stock: None }),
            Err("line 3: code: must match the pattern ^[0-9]{4}$".into()),
            Err("line 3: name: must not be empty".into()),
            Err("line 3: stock: must be an integer, not a string".into()),
            Err("line 5: stock: must be at most 1000".into()),
            Err("line 7: has 2 cells, and the header has 3".into()),
        ];
        let from_spreadsheet = format!("\u{feff}{}\r\n", text.replace(',', ";").replace('\n', "\r\n"));
        for text in [text, &format!("{text}\n"), &from_spreadsheet] {
            assert_eq!(rows(text.as_bytes()).as_ref(), Ok(&expected), "{text:?}");
        }
    }

    #[test]
    fn a_missing_column_is_said_once() {
        assert_eq!(rows(b"code,stock\n0123,1\n0124,2\n"), Err("the file has no column name".into()));
    }

    #[test]
    fn another_encoding_is_named_as_the_cause() {
        let utf16: Vec<u8> = "\u{feff}code,name\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(rows(&utf16), Err(format!("the file {NOT_UTF8}")));
        assert_eq!(rows(b"code,name\n0123,Gr\xf6\xdfe\n"), Ok(vec![Err(format!("line 2: {NOT_UTF8}"))]));
    }
}
