//! Splitting a table's lines into cells.
//!
//! The `csv` crate lets one stray quote swallow the rest of the file, and real tables have
//! stray quotes. Here a cell is quoted only if its quote closes before the next row begins.

use crate::formats::input::Line;

/// A quoted cell may hold this many line breaks.
const MAX_LINES: usize = 8;

/// The cells of one line, for finding the header.
pub(super) fn split_line(line: &str, separator: char) -> Vec<String> {
    split(line, separator).0
}

/// Each record's first line number and cells. `starts_row` tells a line that must be a row of its own.
pub(super) fn records(
    lines: &[Line],
    separator: char,
    starts_row: impl Fn(&[String]) -> bool,
) -> Vec<(usize, Vec<String>)> {
    let mut records = Vec::new();
    let mut rest = lines;
    while let Some((first, following)) = rest.split_first() {
        let (mut cells, is_open) = split(&first.text, separator);
        rest = following;
        if is_open {
            let mut joined = first.text.clone();
            let parts =
                following.iter().take(MAX_LINES).take_while(|line| !starts_row(&split_line(&line.text, separator)));
            for (at, line) in parts.enumerate() {
                joined.extend(["\n", &line.text]);
                if let (whole, false) = split(&joined, separator) {
                    (cells, rest) = (whole, &following[at + 1..]);
                    break;
                }
            }
        }
        records.push((first.number, cells));
    }
    records
}

/// The cells, and whether a quote was opened and not closed. Such a quote is kept as text.
fn split(record: &str, separator: char) -> (Vec<String>, bool) {
    let (mut cells, mut is_open, mut rest) = (Vec::with_capacity(16), false, record);
    loop {
        let quoted = rest.strip_prefix('"').filter(|_| !is_open).map(|inside| unquote(inside, separator));
        is_open |= matches!(quoted, Some(None));
        let (cell, after) = quoted.flatten().unwrap_or_else(|| {
            let (cell, after) =
                rest.split_at(rest.bytes().position(|byte| char::from(byte) == separator).unwrap_or(rest.len()));
            (cell.to_owned(), after)
        });
        cells.push(cell);
        match after.strip_prefix(separator) {
            Some(next) => rest = next,
            None => return (cells, is_open),
        }
    }
}

/// The text up to the closing quote, which must end the cell, and what follows the cell.
fn unquote(inside: &str, separator: char) -> Option<(String, &str)> {
    let (mut cell, mut rest) = (String::new(), inside);
    loop {
        let (text, after) = rest.split_once('"')?;
        cell += text;
        match after.strip_prefix('"') {
            Some(more) => (rest, cell) = (more, cell + "\""),
            None => {
                let after = after.trim_start_matches(' ');
                return (after.is_empty() || after.starts_with(separator)).then_some((cell, after));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use crate::formats::input::Input;
    use crate::formats::spreadsheet;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn written_cells_are_no_formulas_and_read_back_the_same(cells in vec("[-=+@\"\t\n,; aā]{0,4}", 1..3)) {
            let written = spreadsheet::row(cells.iter().map(String::as_str));
            let lines: Vec<_> = Input::from_text("in", &written).flatten().collect();
            let read = super::records(&lines, '\t', |_| false).remove(0).1;
            let starts_formula = |cell: &&String| cell.starts_with(['=', '+', '-', '@']);
            prop_assert!(read.iter().filter(starts_formula).all(|cell| cell.trim().chars().all(|c| c == '-')));
            prop_assert_eq!(read.iter().map(|cell| spreadsheet::unguarded(cell)).collect::<Vec<_>>(), cells);
        }
    }
}
