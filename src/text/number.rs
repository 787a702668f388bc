//! Numbers as spreadsheets save them, where a comma or a point may also part the thousands.

use super::words::is_digits;
use crate::error::{Error, Result, invalid, quoted};

/// What a comma between two digits usually means in a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Comma {
    Separator,
    /// As in files whose cells are separated by semicolons.
    Decimal,
}

/// The groups of digits, if they could be the thousands of one number, as those of "1,512" could.
pub(crate) fn thousands(text: &str, separates: impl Fn(char) -> bool) -> Option<Vec<&str>> {
    let groups: Vec<&str> = text.split(separates).collect();
    let [first, rest @ ..] = &groups[..] else { return None };
    let is_grouped = groups.iter().all(|group| is_digits(group))
        && first.len() <= 3
        && !first.starts_with('0')
        && !rest.is_empty()
        && rest.iter().all(|group| group.len() == 3);
    is_grouped.then_some(groups)
}

pub(crate) fn may_be_thousands(text: &str) -> Error {
    ambiguous(text, "a number with a thousands separator")
}

/// `reading` is what else it could be.
pub(crate) fn ambiguous(text: &str, reading: &str) -> Error {
    invalid!(
        "{} is ambiguous, since it could be {reading}; write numbers as in 1512 or 0.5",
        quoted(text)
    )
}

/// A cell's number, with either mark taken as the decimal one.
pub(crate) fn decimal(cell: &str) -> Option<f64> {
    if cell.ends_with(',') {
        return None;
    }
    cell.replace(',', ".").parse().ok()
}

/// What the numbers of one table show of their decimal mark.
pub(crate) struct DecimalMarks {
    usual: char,
    /// Each mark that some cell has where it cannot part thousands, with the digits after it.
    shown: Vec<(char, usize)>,
}

impl DecimalMarks {
    pub(crate) fn of<'a>(cells: impl Iterator<Item = &'a str>, comma: Comma) -> Self {
        let shown = |cell: &str| {
            let (mark, decimals) = mark_of(cell)?;
            thousands(cell, |c| c == mark).is_none().then_some((mark, decimals))
        };
        let usual = if comma == Comma::Decimal { ',' } else { '.' };
        Self { usual, shown: cells.filter_map(shown).collect() }
    }

    /// Fails for a number such as 4.000, unless the table shows that its mark is a decimal one.
    pub(crate) fn check(&self, cell: &str) -> Result<()> {
        let Some((mark, decimals)) = mark_of(cell) else { return Ok(()) };
        // A table that keeps the zeros at the end gives all its numbers as many decimals.
        let is_alike = |&(other, digits): &(char, usize)| {
            other == mark && (digits == decimals || !cell.ends_with('0'))
        };
        let is_usual = mark == self.usual && self.shown.iter().all(|&(other, _)| other == mark);
        if is_usual || self.shown.iter().any(is_alike) || thousands(cell, |c| c == mark).is_none() {
            return Ok(());
        }
        Err(may_be_thousands(cell))
    }
}

/// A number's comma or point, and how many characters follow it.
fn mark_of(cell: &str) -> Option<(char, usize)> {
    let (place, mark) = cell.char_indices().find(|&(_, c)| c == ',' || c == '.')?;
    Some((mark, cell.len() - place - 1))
}
