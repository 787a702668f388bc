//! CSV sets: a header of keys, then one pattern a row.

use super::cell;
use super::lines::SetLines;
use super::setting::{Field, SetFile, SettingTable};
use crate::error::{Place, Result, invalid, message, quoted};
use crate::text::number::Comma;
use crate::text::table::{self, DELIMITERS, HeaderRow, Separator};

const REMARKS: [&str; 4] = ["note", "comment", "remark", "description"];

struct SetRow {
    place: Place,
    cells: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Field(Field),
    /// Its heading says so, or starts with `#`.
    Remarks,
    Unnamed,
}

pub(super) fn parse(text: &str, lines: &SetLines) -> Result<SetFile> {
    let (delimiter, titles) = find_header(text, lines);
    let comma = Separator::Delimiter(delimiter).comma();
    let mut rows = rows(text, delimiter, lines);
    let warnings = (rows.by_ref().take(titles))
        .filter(|title| title.cells.iter().filter(|cell| !cell.is_empty()).count() > 1)
        .map(|title| {
            message!("this row is above the header, so it is no pattern").in_line(&title.place)
        })
        .collect();
    let mut set =
        SetFile { defaults: SettingTable::new(lines.at(0)), patterns: Vec::new(), warnings };
    let Some(header) = rows.next() else { return Ok(set) };
    let columns = columns(&header).map_err(|error| error.in_line(&header.place))?;
    let mut rows = rows.peekable();
    while let Some(row) = rows.next() {
        if rows.peek().is_none() {
            table::check_closed(&row.cells, columns.len(), text, delimiter)
                .map_err(|error| error.in_line(&row.place))?;
        }
        let table = pattern(row, &columns, comma)?;
        if !table.settings.is_empty() {
            set.patterns.push(table);
        }
    }
    Ok(set)
}

/// The delimiter and the row that give the most known keys.
fn find_header(text: &str, lines: &SetLines) -> (u8, usize) {
    let known = |cells: &[String]| cells.iter().filter(|cell| Field::named(cell).is_some()).count();
    let header = |delimiter: u8| {
        Some((
            HeaderRow::among(rows(text, delimiter, lines).map(|row| row.cells), known)?,
            delimiter,
        ))
    };
    let best = DELIMITERS.into_iter().filter_map(header).min_by_key(|&(header, _)| header);
    best.map_or((b',', 0), |(header, delimiter)| (delimiter, header.index))
}

/// The rows that are neither empty nor comments.
fn rows(text: &str, delimiter: u8, lines: &SetLines) -> impl Iterator<Item = SetRow> {
    let rows = table::rows(text, delimiter).filter(|row| !row.cells[0].starts_with("# "));
    rows.map(|row| SetRow { place: lines.at(row.start), cells: row.cells })
}

fn columns(header: &SetRow) -> Result<Vec<Column>> {
    let mut columns = Vec::new();
    for name in &header.cells {
        let column = match name.chars().next() {
            None => Column::Unnamed,
            Some('#') => Column::Remarks,
            Some(_) if REMARKS.contains(&name.to_lowercase().trim_end_matches('s')) => {
                Column::Remarks
            }
            Some(_) => Column::Field(Field::parse(name)?),
        };
        if matches!(column, Column::Field(_)) && columns.contains(&column) {
            return Err(invalid!("the key {} heads two columns; remove one of them", quoted(name)));
        }
        columns.push(column);
    }
    Ok(columns)
}

fn pattern(row: SetRow, columns: &[Column], comma: Comma) -> Result<SettingTable> {
    let mut table = SettingTable::new(row.place.clone());
    for (index, text) in row.cells.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
        match columns.get(index) {
            Some(&Column::Field(field)) => {
                table.add(field, cell::values(field, text, comma), row.place.clone())?;
            }
            Some(Column::Remarks) => {}
            Some(Column::Unnamed) | None => {
                return Err(invalid!(
                    "{}: {} in column {} has no key above it; name the column, or put quotes \
                     around a cell that holds the delimiter",
                    row.place,
                    quoted(text),
                    index + 1
                ));
            }
        }
    }
    Ok(table)
}
