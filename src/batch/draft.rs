//! A set as the texts of a form's fields, read from a set file and written as one.

use std::fmt::Write;
use std::path::Path;

use super::read::{self, Field, Setting, SettingTable, cell_values};
use crate::error::{Message, Result};
use crate::recipe::{Key, Recipe, ValueType};
use crate::text::is_digits;
use crate::text::number::Comma;

/// The most digits that surely fit a TOML integer.
const LONGEST_NUMBER: usize = 18;

/// Keys and their texts, in the order that decides which sweep changes slowest.
pub(crate) type Fields = Vec<(String, String)>;

/// Its values are not checked. A text may be a list or a range, as in a cell of a CSV set. A list of
/// texts that may hold commas themselves is written as in JSON.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Draft {
    pub(crate) defaults: Fields,
    pub(crate) patterns: Vec<Fields>,
}

/// What a line of the written set file stands for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin {
    /// `None` among the defaults.
    pub(crate) pattern: Option<usize>,
    pub(crate) key: Option<&'static str>,
    /// For a default, the pattern that cannot take it.
    pub(crate) for_pattern: Option<usize>,
}

/// A draft as a set file.
pub(crate) struct Written {
    pub(crate) text: String,
    /// One for each line.
    origins: Vec<Origin>,
}

impl Draft {
    /// `path` names the file in messages, and its extension tells the format. The warnings are
    /// about what the draft has lost of the file.
    pub(crate) fn read(path: &Path, bytes: &[u8]) -> Result<(Self, Vec<Message>)> {
        let set = read::parse(path, bytes)?;
        let fields = |table: &SettingTable| -> Fields {
            let field = |setting: &Setting| (setting.field.name().to_owned(), text_of(setting));
            table.settings.iter().map(field).collect()
        };
        let patterns = set.patterns.iter().map(fields).collect();
        Ok((Self { defaults: fields(&set.defaults), patterns }, set.warnings))
    }

    /// One pattern, with the options that a recipe sets.
    #[cfg(feature = "live")]
    pub(crate) fn of_recipe(recipe: &Recipe) -> Self {
        let field = |key: Key| Some((key.name().to_owned(), recipe.text(key)?));
        Self { defaults: Vec::new(), patterns: vec![recipe.keys().filter_map(field).collect()] }
    }

    /// Whether a pattern has several values for a key, its own or by default.
    pub(crate) fn sweeps(&self, pattern: usize, key: Key) -> bool {
        let mut fields = self.patterns[pattern].iter().chain(&self.defaults);
        let given = fields.find(|(name, _)| name == key.name());
        let is_numeric = matches!(key.value_type(), ValueType::Integer | ValueType::Real);
        given.is_some_and(|(_, text)| {
            items(Field::Option(key), text).len() > 1 || (is_numeric && text.contains(".."))
        })
    }

    /// Fails only for an unknown key.
    pub(crate) fn written(&self) -> Result<Written> {
        let mut file = Written { text: String::new(), origins: Vec::new() };
        file.add_fields(&self.defaults, None)?;
        for (index, fields) in self.patterns.iter().enumerate() {
            let origin = Origin { pattern: Some(index), ..Origin::default() };
            if !file.text.is_empty() {
                file.add_line("", origin);
            }
            file.add_line("[[pattern]]", origin);
            file.add_fields(fields, Some(index))?;
        }
        Ok(file)
    }
}

impl Written {
    fn add_fields(&mut self, fields: &Fields, pattern: Option<usize>) -> Result<()> {
        for (key, text) in fields {
            let field = Field::parse(key)?;
            let value = match &items(field, text)[..] {
                [_] | [] => scalar(field, text),
                several => {
                    let several: Vec<String> =
                        several.iter().map(|item| scalar(field, item)).collect();
                    format!("[{}]", several.join(", "))
                }
            };
            let origin = Origin { pattern, key: Some(field.name()), for_pattern: None };
            self.add_line(&format!("{} = {value}", field.name()), origin);
        }
        Ok(())
    }

    fn add_line(&mut self, line: &str, origin: Origin) {
        let _ = writeln!(self.text, "{line}");
        self.origins.push(origin);
    }

    /// Where a message on this file lies.
    pub(crate) fn origin_of(&self, message: &Message) -> Origin {
        let Some(place) = message.place() else { return Origin::default() };
        let at = |line: usize| self.origins.get(line - 1).copied().unwrap_or_default();
        let for_pattern = place.pattern_line.and_then(|line| at(line).pattern);
        Origin { for_pattern, ..at(place.line) }
    }
}

/// The values of a field's text. One that cannot be split stays whole, for the set's reader to explain.
fn items(field: Field, text: &str) -> Vec<String> {
    let listed = serde_json::from_str::<Vec<String>>(text).ok().filter(|items| items.len() > 1);
    listed.unwrap_or_else(|| cell_values(field, text, Comma::Separator).unwrap_or_default())
}

/// A number or a switch as such, and anything else as a string, so that text stays text.
fn scalar(field: Field, text: &str) -> String {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let is_number = is_digits(whole)
        && is_digits(fraction)
        && whole.len() <= LONGEST_NUMBER
        && (whole == "0" || !whole.starts_with('0'));
    let is_bare = match field.value_type() {
        ValueType::Integer | ValueType::Real => is_number,
        ValueType::Switch => text == "true" || text == "false",
        ValueType::Word | ValueType::Text => false,
    };
    if is_bare {
        return text.to_owned();
    }
    // TOML reads JSON's escapes, and forbids one more character.
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

fn text_of(setting: &Setting) -> String {
    let values: Vec<String> =
        setting.values.typed().into_iter().map(|value| canonical(setting.field, value)).collect();
    match (setting.field, &values[..]) {
        (_, [only]) => only.clone(),
        (Field::Option(Key::Palette | Key::Tint), _) => values.join(" | "),
        (field, _) if field.value_type() == ValueType::Text => {
            serde_json::json!(values).to_string()
        }
        _ => values.join(", "),
    }
}

/// A word as a list of choices has it, such as `gray` for `Grey`.
fn canonical(field: Field, value: String) -> String {
    match (field, field.value_type()) {
        (Field::Option(key), ValueType::Word | ValueType::Switch) => {
            let mut recipe = Recipe::new();
            recipe.set_key(key, &value).ok().and_then(|()| recipe.text(key)).unwrap_or(value)
        }
        _ => value,
    }
}
