//! A sequence as an editor or a spreadsheet saves it.

use std::path::Path;

use super::tokens::{check_words, is_codes, no_codes, words};
use crate::color::Rgb;
use crate::error::{Result, invalid, quoted, quoted_path};
use crate::recipe::Recipe;
use crate::text::table::{self, DELIMITERS};
use crate::text::{self, MAX_TEXT_BYTES, normalized};

const COLUMN_NAMES: [&str; 9] =
    ["code", "codes", "sequence", "color", "colors", "colour", "colours", "letter", "letters"];
const MAX_WARNINGS: usize = 5;

/// The codes in a text file of up to 16 MiB, and what else the file holds.
///
/// The codes may stand in rows or in a column, under a title or a header.
#[derive(Clone, Debug)]
pub struct SequenceFile {
    codes: String,
    warnings: Vec<String>,
}

impl SequenceFile {
    /// Reads a file in any usual encoding.
    ///
    /// # Errors
    /// If the file cannot be read, or holds no single sequence.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut skipped = Vec::new();
        let bytes = text::read_bytes(path, MAX_TEXT_BYTES)?;
        let file = quoted_path(path);
        let text = text::decode(&bytes).map_err(|error| error.at(&file))?.content;
        let codes = codes_only(&text, &mut skipped).map_err(|error| error.at(&file))?;
        skipped.sort_unstable();
        let warning = |(number, line): &TextLine<'_>| {
            format!("{file}: line {number}, {}, gives no code and was skipped", quoted(line.trim()))
        };
        let mut warnings: Vec<String> = skipped.iter().take(MAX_WARNINGS).map(warning).collect();
        let more = skipped.len() - warnings.len();
        warnings.extend((more > 0).then(|| format!("{file}: so were {more} more lines")));
        Ok(Self { codes, warnings })
    }

    /// The codes, as [`Recipe::sequence`] takes them.
    pub fn codes(&self) -> &str {
        &self.codes
    }

    /// The titles, comments and rows that were skipped, for the user to check.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl Recipe {
    /// Sets [`Recipe::sequence`] from a [`SequenceFile`], which also tells what was skipped.
    ///
    /// # Errors
    /// As [`SequenceFile::read`].
    pub fn sequence_file(self, path: impl AsRef<Path>) -> Result<Self> {
        Ok(self.sequence(SequenceFile::read(path)?.codes()))
    }
}

/// A line's number and its text.
type TextLine<'a> = (usize, &'a str);

fn codes_only<'a>(text: &'a str, skipped: &mut Vec<TextLine<'a>>) -> Result<String> {
    let filled = (1..).zip(text.lines()).filter(|(_, line)| words(line).next().is_some());
    let has_hex = words(text).any(|word| word.starts_with('#') && Rgb::named(word).is_some());
    let (comments, lines): (Vec<TextLine<'_>>, Vec<_>) = filled
        .filter(|(_, line)| !line.starts_with("sep="))
        .partition(|(_, line)| is_comment(line, has_hex));
    skipped.extend(comments);

    // Under a header that names the codes' column, other columns may hold any prose.
    let headings = lines.iter().take_while(|(_, line)| is_heading(line)).count();
    let header = (0..headings).rev().find_map(|index| Some((index, Header::of(lines[index].1)?)));
    let (titles, body) = match &header {
        Some((index, _)) => (&lines[..*index], &lines[index + 1..]),
        // Prose alone is left for the parser, whose message names the word.
        None => lines.split_at(if headings < lines.len() { headings } else { 0 }),
    };
    skipped.extend(titles);
    let rows = match header.filter(|(_, header)| header.named > 1) {
        Some((_, header)) => header.column(body, skipped)?,
        None => {
            let has_all = |delimiter| body.iter().all(|(_, line)| line.contains(delimiter));
            let decimal_commas = has_all(';') || has_all('\t');
            body.iter().map(|&(number, line)| (number, with_points(line, decimal_commas))).collect()
        }
    };
    if rows.is_empty() {
        return Err(no_codes());
    }
    check_not_a_table(&rows)?;
    for (number, row) in &rows {
        check_words(row).map_err(|error| error.at(format!("line {number}")))?;
    }
    Ok(rows.into_iter().map(|(_, row)| row + "\n").collect())
}

/// The head of a table in which one column is named as that of the codes.
struct Header {
    delimiter: u8,
    column: usize,
    width: usize,
    named: usize,
}

impl Header {
    fn of(line: &str) -> Option<Self> {
        let is_used = |delimiter: &u8| line.trim().as_bytes().contains(delimiter);
        let delimiters = DELIMITERS.into_iter().filter(is_used);
        let spaced = (delimiters.clone().count() == 0).then_some(b' ');
        delimiters
            .chain(spaced)
            .find_map(|delimiter| {
                let cells = table::rows(&aligned(line, delimiter), delimiter).next()?.cells;
                let name = |cell: &String| normalized(&words(cell).collect::<Vec<_>>().join(" "));
                let column = cells.iter().position(|cell| COLUMN_NAMES.contains(&&*name(cell)))?;
                let named = cells.iter().filter(|cell| !cell.is_empty()).count();
                Some(Self { delimiter, column, width: cells.len(), named })
            })
            // "My code for the rig" is a title.
            .filter(|header| header.delimiter != b' ' || header.named <= 2)
    }

    fn column<'a>(
        &self,
        body: &[TextLine<'a>],
        skipped: &mut Vec<TextLine<'a>>,
    ) -> Result<Vec<(usize, String)>> {
        let mut text = String::new();
        let mut starts = Vec::new();
        for (_, line) in body {
            starts.push(text.len());
            text += &(aligned(line, self.delimiter) + "\n");
        }
        let mut codes = Vec::new();
        let mut rows = table::rows(&text, self.delimiter).peekable();
        while let Some(row) = rows.next() {
            let (number, line) = body[starts.partition_point(|&start| start <= row.start) - 1];
            if rows.peek().is_none() {
                table::check_closed(&row.cells, self.width, &text, self.delimiter)
                    .map_err(|e| e.at(format!("line {number}")))?;
            }
            // Cells after the first column may spill over without moving the codes.
            if self.column > 0 && row.cells.iter().skip(self.width).any(|cell| !cell.is_empty()) {
                return Err(invalid!(
                    "line {number}, {}, has more cells than the header, so its code is in doubt; \
                     put quotes around a cell that holds the delimiter",
                    quoted(line)
                ));
            }
            match row.cells.get(self.column).filter(|cell| !cell.is_empty()) {
                Some(cell) => codes.push((number, with_points(cell, self.delimiter != b','))),
                None => skipped.push((number, line)),
            }
        }
        Ok(codes)
    }
}

/// Columns that are lined up with spaces have any number of them in between.
fn aligned(line: &str, delimiter: u8) -> String {
    match delimiter {
        b' ' => line.split_whitespace().collect::<Vec<_>>().join(" "),
        _ => line.to_owned(),
    }
}

/// Beside semicolons or tabs, a comma is a decimal one.
fn with_points(row: &str, decimal_commas: bool) -> String {
    if decimal_commas { row.replace(", ", " ").replace(',', ".") } else { row.to_owned() }
}

/// A word that starts with `#` is a colour, mistyped or not, if it or its neighbours look like one.
fn is_comment(line: &str, has_hex: bool) -> bool {
    let first = words(line).next().unwrap_or_default();
    let Some(rest) = first.strip_prefix('#') else { return first.starts_with("//") };
    let hex_digits = rest.bytes().filter(u8::is_ascii_hexdigit).count();
    let is_color = (hex_digits > 1 && hex_digits + 1 >= rest.len())
        || (has_hex && hex_digits * 2 >= rest.len().max(1));
    !is_color
}

/// Whether a line is mostly prose. A line of codes with a typo is not.
fn is_heading(line: &str) -> bool {
    let is_prose = |word: &&str| {
        let letters = word.chars().filter(|c| c.is_alphabetic());
        let stray = letters.filter(|&c| Rgb::from_letter(c).is_none()).count();
        stray >= 2 && stray * 3 >= word.len() && !is_codes(word) && !is_misspelt_color(word)
    };
    let prose = words(line).filter(is_prose).count();
    !line.trim_start().starts_with('#')
        && prose > 0
        && prose * 2 >= words(line).filter(|word| is_codes(word)).count()
}

fn is_misspelt_color(word: &str) -> bool {
    let word = word.to_lowercase();
    let is_near = |name: &str| strsim::damerau_levenshtein(&word, name) <= 1;
    word.len() < 10 && (0..8).any(|bits| is_near(&Rgb::from_bits(bits).name()))
}

/// Rows are read one after another, which would mix a column of row numbers or of decimals in.
fn check_not_a_table(rows: &[(usize, String)]) -> Result<()> {
    if rows.len() < 3 || rows.iter().any(|(_, row)| words(row).count() != 2) {
        return Ok(());
    }
    let column = |index: usize| {
        rows.iter().map(move |(_, row)| words(row).nth(index)?.parse::<usize>().ok())
    };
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
        quoted(&rows[0].1)
    ))
}
