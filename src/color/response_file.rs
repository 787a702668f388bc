//! A measured response, from a table as people save it.

use std::path::Path;

use super::response::{MOST_POINTS, Response};
use super::response_columns::Columns;
use crate::error::{Result, invalid, quoted, quoted_path};
use crate::text::number::{DecimalMarks, decimal};
use crate::text::table::{DELIMITERS, HeaderRow, Row, Separator};
use crate::text::{self, MAX_TEXT_BYTES};

/// The delimiter is chosen on so many rows, which leaves room for a long preamble.
const ROWS_TO_CHOOSE_ON: usize = 256;

impl Response {
    /// Reads a table of two columns: a level from 0 to 255, and the light that it gave.
    ///
    /// It may have a title and a header, any usual encoding and delimiter, and decimal commas. In a
    /// table of more columns, the two have the headings `level` and `light`.
    ///
    /// # Errors
    /// If the file cannot be read, its columns are ambiguous, or as [`new`](Self::new).
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = text::read_bytes(path, MAX_TEXT_BYTES)?;
        let response = text::decode(&bytes).and_then(|text| Self::new(points(&text.content)?));
        response.map_err(|error| error.at(quoted_path(path)))
    }
}

/// The one that gives the most rows of two numbers or more.
fn separator_of(text: &str) -> Separator {
    let fit = |separator: &Separator| {
        separator.rows(text).take(ROWS_TO_CHOOSE_ON).filter(|row| numbers_in(row) >= 2).count()
    };
    // Of equally good ones the last is taken. A comma may also be a decimal one, and spaces
    // may also lie within the cells of any other delimiter.
    let [comma, others @ ..] = DELIMITERS.map(Separator::Delimiter);
    [comma, Separator::Spaces].into_iter().chain(others).max_by_key(fit).unwrap_or(comma)
}

fn numbers_in(row: &Row) -> usize {
    row.cells.iter().filter_map(|cell| decimal(cell)).count()
}

fn is_comment(row: &Row) -> bool {
    row.cells[0].starts_with('#')
}

/// The rows before the first that is nothing but numbers.
fn preamble(text: &str, separator: Separator) -> Vec<Row> {
    let is_data = |row: &Row| {
        numbers_in(row) >= 2
            && numbers_in(row) == row.cells.iter().filter(|cell| !cell.is_empty()).count()
    };
    separator.rows(text).take(ROWS_TO_CHOOSE_ON).take_while(|row| !is_data(row)).collect()
}

fn points(text: &str) -> Result<Vec<(f64, f64)>> {
    let at_line = |row: &Row| format!("line {}", 1 + text[..row.start].matches('\n').count());
    let separator = separator_of(text);
    let preamble = preamble(text, separator);
    // A title may speak of levels and light too, so of equally good rows the last is the header.
    let from_below = preamble.iter().rev().map(|row| &row.cells);
    let header = HeaderRow::among(from_below, |cells| Columns::named_in(cells, separator));
    let header =
        header.filter(|header| header.known.0 > 0).map(|header| preamble.len() - 1 - header.index);
    let mut columns = Columns::default();
    if let Some(row) = header.map(|index| &preamble[index]) {
        columns = Columns::of(&row.cells, separator).map_err(|error| error.at(at_line(row)))?;
    }
    // Without names that settle the columns, any row of words is the header.
    let last_of_words = preamble.iter().rposition(|row| numbers_in(row) == 0);
    let titles = if columns.are_named() { header } else { last_of_words.max(header) }
        .map_or(0, |index| index + 1);

    let rows = separator.rows(text).skip(titles).skip_while(|row| numbers_in(row) == 0);
    let mut pairs = Vec::new();
    for row in rows.filter(|row| !is_comment(row)) {
        if pairs.len() == MOST_POINTS {
            return Err(invalid!(
                "a response takes 2 to {MOST_POINTS} measured levels, and this has more; give one row for each level"
            ));
        }
        let Some(pair) = columns.pair_in(&row.cells) else {
            let line = text[row.start..].lines().next().unwrap_or_default();
            return Err(invalid!(
                "{}: {} is not two numbers; give a level and its light, with a semicolon \
                 between them if they have decimal commas. In a wider table, give those columns \
                 the headings level and light",
                at_line(&row),
                quoted(line)
            ));
        };
        pairs.push((pair, row));
    }

    let cells = pairs.iter().flat_map(|(pair, _)| &pair.cells).map(String::as_str);
    let marks = DecimalMarks::of(cells, separator.comma());
    for (pair, row) in &pairs {
        pair.cells
            .iter()
            .try_for_each(|cell| marks.check(cell))
            .map_err(|error| error.at(at_line(row)))?;
    }
    columns.points(pairs.into_iter().map(|(pair, _)| pair).collect())
}
