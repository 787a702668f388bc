//! The one reader of delimited tables, for sets, sequences and responses alike.
//!
//! The header is the row that names the most known columns, and whatever stands above it is a title.

use std::cmp::Reverse;

use super::number::Comma;
use crate::error::{Result, invalid};

pub(crate) const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// How many rows of titles and remarks may stand above the header.
const HEADER_WITHIN: usize = 256;

pub(crate) struct Row {
    /// Where in the text it starts, in bytes.
    pub(crate) start: usize,
    /// Without their quotes and the space around them.
    pub(crate) cells: Vec<String>,
}

/// How the cells of a row are separated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Separator {
    Delimiter(u8),
    /// As `numpy.savetxt` and many instruments write tables.
    Spaces,
}

impl Separator {
    pub(crate) fn rows(self, text: &str) -> Box<dyn Iterator<Item = Row> + '_> {
        match self {
            Self::Delimiter(delimiter) => Box::new(rows(text, delimiter)),
            Self::Spaces => Box::new(spaced_rows(text)),
        }
    }

    pub(crate) fn comma(self) -> Comma {
        if self == Self::Delimiter(b';') { Comma::Decimal } else { Comma::Separator }
    }
}

/// The row that is likeliest to be the header. Of two, the better one is less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct HeaderRow {
    pub(crate) known: Reverse<usize>,
    /// It is also the number of titles above it.
    pub(crate) index: usize,
    width: Reverse<usize>,
}

impl HeaderRow {
    /// `known` counts the known headings among the cells of a row.
    pub(crate) fn among<C: AsRef<[String]>>(
        rows: impl Iterator<Item = C>,
        known: impl Fn(&[String]) -> usize,
    ) -> Option<Self> {
        let rated = |(index, cells): (usize, C)| Self {
            known: Reverse(known(cells.as_ref())),
            index,
            width: Reverse(cells.as_ref().len()),
        };
        rows.take(HEADER_WITHIN).enumerate().map(rated).min()
    }
}

/// The rows that are not empty.
pub(crate) fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(delimiter).has_headers(false).flexible(true);
    // Reading valid text of any row length from memory cannot fail.
    let records = reader.from_reader(text.as_bytes()).into_records().flatten();
    let rows = records.map(|record| {
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let blank_lines =
            text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        Row { start: start + blank_lines, cells: record.iter().map(trimmed).collect() }
    });
    rows.filter(|row| row.cells.iter().any(|cell| !cell.is_empty()))
}

/// The same where any run of white space separates the cells.
pub(crate) fn spaced_rows(text: &str) -> impl Iterator<Item = Row> {
    let mut end = 0;
    let rows = text.split_inclusive('\n').map(move |line| {
        end += line.len();
        Row { start: end - line.len(), cells: line.split_whitespace().map(str::to_owned).collect() }
    });
    rows.filter(|row| !row.cells.is_empty())
}

/// After a space, the CSV reader leaves quotes in place.
fn trimmed(cell: &str) -> String {
    let cell =
        cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
    let unquoted = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    unquoted.filter(|inner| !inner.contains('"')).unwrap_or(cell).trim().to_owned()
}

/// Checks the last row of a table that is `width` cells wide. An open quote takes in all later
/// cells and rows without a word.
pub(crate) fn check_closed(
    last_row: &[String],
    width: usize,
    text: &str,
    delimiter: u8,
) -> Result<()> {
    let Some(last_cell) = last_row.last() else { return Ok(()) };
    let may_hold_cells = last_row.len() < width && last_cell.contains(char::from(delimiter));
    if !may_hold_cells && !last_cell.contains('\n') {
        return Ok(());
    }
    // It would take in one more row too.
    if rows(&format!("{text}\nrow"), delimiter).count() == rows(text, delimiter).count() {
        return Err(invalid!("a quote is never closed; add the closing \""));
    }
    Ok(())
}
