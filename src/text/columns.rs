//! Tables for a terminal.

/// Rows in columns, with two spaces between them. The first column is set to the left, and the
/// others to the right. Cells past the heading's are remarks, and stand as they are.
pub(crate) fn in_columns(heading: &[&str], rows: &[Vec<String>]) -> String {
    let heading: Vec<String> = heading.iter().map(|&title| title.to_owned()).collect();
    let all = || std::iter::once(&heading).chain(rows);
    let width_of = |column: usize| all().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..heading.len()).map(width_of).collect();
    let cell = |(column, text): (usize, &String)| match (column, widths.get(column)) {
        (0, Some(width)) => format!("{text:<width$}"),
        (_, Some(width)) => format!("{text:>width$}"),
        (_, None) => text.clone(),
    };
    let line = |row: &Vec<String>| row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ");
    all().map(line).collect::<Vec<_>>().join("\n")
}
