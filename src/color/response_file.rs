//! A measured response, from a table as people save it.

use std::path::Path;

use super::response::Response;
use crate::error::{Result, invalid, quoted, quoted_path};
use crate::text::table::{self, DELIMITERS, Row};
use crate::text::{self, MAX_TEXT_BYTES, normalized};

impl Response {
    /// Reads a table of two columns: a level from 0 to 255, and the light that it gave.
    ///
    /// It may have a title and a header, any usual encoding and delimiter, and decimal commas. In a
    /// table of more columns, the two have the headings `level` and `light`.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = text::read_bytes(path, MAX_TEXT_BYTES)?;
        let response = text::decode(&bytes).and_then(|text| Self::new(points(&text.content)?));
        response.map_err(|error| error.at(quoted_path(path)))
    }
}

fn points(text: &str) -> Result<Vec<(f64, f64)>> {
    // Of equally good delimiters the last is taken, and a comma may also be a decimal one.
    let tables = DELIMITERS.map(|delimiter| table::rows(text, delimiter).collect());
    let rows = tables.into_iter().chain([spaced_rows(text)]).max_by_key(|rows| fit(rows));
    let rows = rows.unwrap_or_default();

    let mut header = None;
    let mut points = Vec::new();
    for row in rows.iter().filter(|row| !row.cells[0].starts_with('#')) {
        if points.is_empty() && row.cells.iter().all(|cell| number(cell).is_none()) {
            header = Header::of(row).or(header);
            continue;
        }
        let Some(point) = point(row, header) else {
            let line = text[row.start..].lines().next().unwrap_or_default();
            return Err(invalid!(
                "line {}: {} is not two numbers; give a level and its light, with a semicolon \
                 between them if they have decimal commas. In a wider table, give those columns \
                 the headings level and light",
                1 + text[..row.start].matches('\n').count(),
                quoted(line)
            ));
        };
        points.push(point);
    }
    Ok(points)
}

/// As `numpy.savetxt` and many instruments write them.
fn spaced_rows(text: &str) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let cells: Vec<String> = line.split_whitespace().map(str::to_owned).collect();
        if !cells.is_empty() {
            rows.push(Row { start, cells });
        }
        start += line.len();
    }
    rows
}

/// How many rows have two numbers or more.
fn fit(rows: &[Row]) -> usize {
    let numbers = |row: &Row| row.cells.iter().filter_map(|cell| number(cell)).count();
    rows.iter().filter(|row| numbers(row) >= 2).count()
}

/// The places of the two columns, where they are named.
#[derive(Clone, Copy)]
struct Header {
    level: usize,
    light: usize,
    width: usize,
}

impl Header {
    fn of(row: &Row) -> Option<Self> {
        let column = |name| row.cells.iter().position(|cell| normalized(cell).starts_with(name));
        Some(Self { level: column("level")?, light: column("light")?, width: row.cells.len() })
    }
}

fn point(row: &Row, header: Option<Header>) -> Option<(f64, f64)> {
    let filled: Vec<&String> = row.cells.iter().filter(|cell| !cell.is_empty()).collect();
    match (header, &filled[..]) {
        (Some(Header { level, light, width }), _) if row.cells.len() == width => {
            number(&row.cells[level]).zip(number(&row.cells[light]))
        }
        // A longer row may have been split at its decimal commas.
        (_, [level, light]) => number(level).zip(number(light)),
        _ => None,
    }
}

fn number(cell: &str) -> Option<f64> {
    if cell.ends_with(',') {
        return None;
    }
    cell.replace(',', ".").parse().ok()
}
