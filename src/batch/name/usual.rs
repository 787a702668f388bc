//! The usual file names: `<index>_<name>[_<swept value>…][_<label>].<extension>`.
//!
//! The index keeps names apart on any file system, and keeps them from being a device name or `..`.

use super::path::is_forbidden;
use crate::batch::read::Field;
use crate::error::{Result, invalid, quoted};
use crate::formats::Format;
use crate::recipe::{Recipe, ValueType};
use crate::text::is_digits;

/// With these limits a whole name stays under the 255 bytes that file systems allow.
const MAX_NAME_BYTES: usize = 100;
const MAX_STEM_BYTES: usize = 200;
const MAX_TAG_BYTES: usize = 24;
const MIN_DIGITS: usize = 3;

pub(crate) fn check(name: &str) -> Result<()> {
    let extension = name.rsplit_once('.').and_then(|(_, last)| last.parse::<Format>().ok());
    let fault = if let Some(character) = name.chars().find(|&c| is_forbidden(c)) {
        format!(
            "holds {}, which is not safe in a file name; use letters, digits, - and _",
            quoted(&character.to_string())
        )
    } else if name.chars().all(|c| c == '.') {
        "is no file name; use letters, digits, - and _".to_owned()
    } else if name.len() > MAX_NAME_BYTES {
        format!("is longer than {MAX_NAME_BYTES} bytes; shorten it")
    } else if let Some(format) = extension {
        return Err(invalid!(
            "the name " (quoted(name)) " ends in an extension; leave that out, and set " [format] " to {format}"
        ));
    } else {
        return Ok(());
    };
    Err(invalid!("the name {} {fault}", quoted(name)))
}

/// How the `index`th value of a sweep shows in a name, unless the label or extension shows it.
pub(crate) fn tag(field: Field, index: usize, recipe: &Recipe) -> Option<String> {
    let value = in_a_name(&field.key().and_then(|key| recipe.text(key)).unwrap_or_default());
    let unfit = matches!(field, Field::From | Field::SequenceFile) || !is_plain(&value);
    match (field, field.value_type()) {
        (Field::Format | Field::Name | Field::File, _) | (_, ValueType::Switch) => None,
        _ if unfit => Some(format!("{}{index}", field.name())),
        (_, ValueType::Integer | ValueType::Real) => Some(format!("{}{value}", field.name())),
        (_, ValueType::Word | ValueType::Text) => Some(value),
    }
}

/// An option's value as names spell it.
pub(super) fn in_a_name(value: &str) -> String {
    value.replace(['#', '%'], "").replace(',', "-")
}

/// Whether a value is short and safe enough to stand in a name that the user did not spell out.
pub(super) fn is_plain(value: &str) -> bool {
    let is_safe = |byte: u8| byte.is_ascii_alphanumeric() || b"-.".contains(&byte);
    value.len() <= MAX_TAG_BYTES && value.bytes().all(is_safe)
}

pub(crate) fn stem(name: &str, tags: impl Iterator<Item = String>) -> String {
    tags.fold(name.to_owned(), |stem, tag| {
        if stem.len() + tag.len() < MAX_STEM_BYTES { format!("{stem}_{tag}") } else { stem }
    })
}

/// Indices are padded to one width, so that name order is projection order.
pub(crate) fn usual_name(
    index: usize,
    count: usize,
    stem: &str,
    label: Option<String>,
    format: Format,
) -> String {
    let digits = (count - 1).to_string().len().max(MIN_DIGITS);
    let label = label.map(|label| format!("_{label}")).unwrap_or_default();
    format!("{index:0digits$}_{stem}{label}.{format}")
}

/// Whether a player would show this file among the frames.
pub(crate) fn looks_like_a_frame(file: &str) -> bool {
    let is_index = |index: &str| index.len() >= MIN_DIGITS && is_digits(index);
    file.split_once('_').is_some_and(|(index, _)| is_index(index))
        && Format::from_path(file).is_ok()
}
