//! Set files as settings, each with the line that it came from.

mod cell;
mod csv_set;
mod lines;
mod setting;
mod toml_set;
mod values;

use std::path::Path;

#[cfg(feature = "designer")]
pub(super) use cell::values as cell_values;
pub(super) use setting::{Field, SetFile, Setting, SettingTable};

use crate::error::{Result, invalid, message, quoted_path};
use crate::text;
use lines::SetLines;

/// `path` names the file in messages, and its extension tells the format.
pub(super) fn parse(path: &Path, bytes: &[u8]) -> Result<SetFile> {
    let text = text::decode(bytes).map_err(|error| error.at(quoted_path(path)))?;
    let lines = SetLines::new(path, &text.content);
    let parse = if is_toml(path, &text.content) { toml_set::parse } else { csv_set::parse };
    let mut set = parse(&text.content, &lines)?;
    if set.patterns.is_empty() {
        return Err(invalid!(
            "{} lists no pattern; add a [[pattern]] table in TOML, or a row under the header in \
             CSV",
            quoted_path(path)
        ));
    }
    let tables = std::iter::once(&set.defaults).chain(&set.patterns);
    let mut settings = tables.flat_map(|table| &table.settings);
    if let Some(code_page) = text.guessed
        && let Some(setting) = settings.find(|setting| !setting.values.is_ascii())
    {
        let warning = message!(
            "the file is not UTF-8, and was read as {code_page}; if its letters come out wrong, "
            "save it as UTF-8"
        );
        set.warnings.push(warning.in_line(&setting.place));
    }
    Ok(set)
}

fn is_toml(path: &Path, text: &str) -> bool {
    let extension = crate::formats::extension(path);
    let has_table = || text.lines().any(|line| line.trim_start().starts_with("[["));
    extension == "toml" || (extension != "csv" && extension != "tsv" && has_table())
}

/// Whether the start of a file is meant as a set, be it valid or not: it has a table of a pattern,
/// or a known key where TOML or CSV has its keys.
#[cfg(feature = "designer")]
pub(crate) fn looks_like_a_set(start: &[u8]) -> bool {
    // The start may end within a character.
    let mut lengths = (0..size_of::<char>()).map(|cut| start.len().saturating_sub(cut));
    let Some(text) = lengths.find_map(|length| text::decode(&start[..length]).ok()) else {
        return false;
    };
    let is_key = |word: &str| {
        let word = word.trim().trim_matches(['"', '[', ']']);
        word.to_lowercase().trim_end_matches('s') == "pattern" || Field::named(word).is_some()
    };
    text.content.split(['\n', '=', ',', ';', '\t', '|']).any(is_key)
}
