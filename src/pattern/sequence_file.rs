//! A sequence as an editor or a spreadsheet saves it.

use std::path::Path;

use super::tokens::{check_words, is_codes, no_codes, words};
use crate::color::Rgb;
use crate::error::{Result, invalid, quoted, quoted_path};
use crate::recipe::Recipe;
use crate::text::{self, MAX_TEXT_BYTES, normalized};

const COLUMN_NAMES: [&str; 9] =
    ["code", "codes", "sequence", "color", "colors", "colour", "colours", "letter", "letters"];

impl Recipe {
    /// Sets [`Recipe::sequence`] from a text file of up to 16 MiB.
    ///
    /// The codes may stand in rows or in a column, under a title or a header.
    pub fn sequence_file(self, path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = text::read(path, MAX_TEXT_BYTES)?.content;
        let codes = codes_only(&text).map_err(|error| error.at(quoted_path(path)))?;
        Ok(self.sequence(&codes))
    }
}

fn codes_only(text: &str) -> Result<String> {
    let lines: Vec<&str> =
        text.lines().filter(|line| words(line).next().is_some() && !is_comment(line)).collect();
    let (heading, body) = lines.split_at(heading_lines(&lines));
    if body.is_empty() {
        return Err(no_codes());
    }
    // Beside semicolons or tabs, a comma is a decimal one.
    let delimiter = [';', '\t'].into_iter().find(|&c| body.iter().all(|line| line.contains(c)));
    let header: Vec<String> =
        cells(heading.last().unwrap_or(&""), delimiter).map(column_name).collect();
    let column = header.iter().position(|name| COLUMN_NAMES.contains(&name.as_str()));
    let named = header.iter().filter(|name| !name.is_empty()).count();
    let rows = body.iter().map(|&line| match column {
        Some(column) if named > 1 => cells(line, delimiter).nth(column).unwrap_or_default(),
        _ => line,
    });
    let decimal = |row: &str| match delimiter {
        Some(_) => row.replace(", ", " ").replace(',', "."),
        None => row.to_owned(),
    };
    let rows: Vec<String> = rows.map(decimal).collect();
    check_not_a_table(&rows)?;
    let codes = rows.join("\n");
    check_words(&codes)?;
    Ok(codes)
}

fn column_name(cell: &str) -> String {
    normalized(&words(cell).collect::<Vec<_>>().join(" "))
}

fn cells(line: &str, delimiter: Option<char>) -> impl Iterator<Item = &str> {
    line.split(delimiter.unwrap_or(if line.contains(',') { ',' } else { ' ' }))
}

fn is_comment(line: &str) -> bool {
    let first = words(line).next().unwrap_or_default();
    let is_color = first.parse::<Rgb>().is_ok();
    (first.starts_with('#') && !is_color) || first.starts_with("//") || first.starts_with("sep=")
}

/// How many leading lines are a title or a header. A line of codes with a typo is neither.
fn heading_lines(lines: &[&str]) -> usize {
    let is_heading = |line: &&&str| {
        let is_prose = |word: &&str| {
            let letters = || word.chars().filter(|c| c.is_alphabetic());
            let stray = letters().filter(|&c| Rgb::from_letter(c).is_none()).count();
            !is_codes(word) && !is_misspelt_color(word) && stray >= 2 && stray * 3 >= word.len()
        };
        let prose = words(line).filter(is_prose).count();
        prose > 0 && prose * 2 >= words(line).filter(|word| is_codes(word)).count()
    };
    // Under a header that names the codes' column, other columns may hold any prose.
    let headings = lines.iter().take_while(is_heading).count();
    let names_column = |line: &&str| {
        line.split([',', ';', '\t']).any(|cell| COLUMN_NAMES.contains(&column_name(cell).as_str()))
    };
    if let Some(header) = lines[..headings].iter().rposition(names_column) {
        return header + 1;
    }
    // Prose alone is left for the parser, whose message names the word.
    if headings < lines.len() { headings } else { 0 }
}

fn is_misspelt_color(word: &str) -> bool {
    let word = word.to_lowercase();
    word.len() < 10
        && (0..8).any(|bits| strsim::damerau_levenshtein(&word, &Rgb::from_bits(bits).name()) <= 1)
}

/// Rows are read one after another, which would mix a column of row numbers or of decimals in.
fn check_not_a_table(rows: &[String]) -> Result<()> {
    if rows.len() < 3 || rows.iter().any(|row| words(row).count() != 2) {
        return Ok(());
    }
    let column =
        |index: usize| rows.iter().map(move |row| words(row).nth(index)?.parse::<usize>().ok());
    let counts_from = |first: usize| column(0).eq((first..first + rows.len()).map(Some));
    let doubt = if counts_from(0) || counts_from(1) {
        "the first column may number the rows"
    } else if column(1).all(|second| second == Some(0)) {
        "the zeros may be decimals"
    } else {
        return Ok(());
    };
    Err(invalid!(
        "rows such as {} are ambiguous: {doubt}; keep only the codes, in one row or one column, \
         or head their column 'code'",
        quoted(&rows[0])
    ))
}
