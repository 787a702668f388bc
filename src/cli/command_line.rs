//! The shortest `render` command for a recipe.

use std::path::Path;

use crate::color::Palette;
use crate::pattern::Stripes;
use crate::recipe::{Key, Recipe, ValueType};

/// A longer sequence would fill the sheet, and nobody would retype it.
const LONGEST_SEQUENCE: usize = 1200;

/// `recipe` is what made the stripes. The command needs no file, unless its sequence is long.
pub(super) fn render_command(
    recipe: &Recipe,
    stripes: &Stripes,
    sequence_file: Option<&Path>,
) -> String {
    let mut recipe = recipe.clone();
    let long = stripes.recipe.sequence.as_ref().is_some_and(|text| text.len() > LONGEST_SEQUENCE);
    if !long {
        recipe.sequence.clone_from(&stripes.recipe.sequence);
    }
    if recipe.has(Key::Sequence) && !recipe.has(Key::Codes) {
        recipe.palette.clone_from(&stripes.recipe.palette);
    }
    let implied = recipe.codes.map_or(Ok(Palette::default()), Palette::separated).ok();
    recipe.clear(if recipe.palette.is_none() || recipe.palette == implied {
        Key::Palette
    } else {
        Key::Codes
    });

    recipe.codes.take_if(|codes| *codes == Palette::default().len());

    let whole = |recipe: &Recipe| recipe.resolve().ok().map(|resolved| resolved.recipe);
    let wanted = whole(&recipe);
    for &key in Key::ALL {
        let mut without = recipe.clone();
        without.clear(key);
        if whole(&without) == wanted {
            recipe = without;
        }
    }
    let flags = recipe.keys().map(|key| match (key, key.value_type()) {
        (Key::Sequence, _) if long => {
            let file = sequence_file.map_or("FILE".into(), Path::to_string_lossy);
            format!(" --sequence-file {}", shell_word(&file))
        }
        (_, ValueType::Switch) => format!(" --{}", key.name()),
        _ => format!(" --{} {}", key.name(), shell_word(&recipe.text(key).unwrap_or_default())),
    });
    format!("fringehop render{}", flags.collect::<String>())
}

/// Double quotes work in every shell, unless the text holds something that they expand.
fn shell_word(text: &str) -> String {
    if text.chars().all(|c| c.is_ascii_alphanumeric() || "-_./".contains(c)) {
        text.to_owned()
    } else if text.contains(['"', '$', '`', '!', '\\']) {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else {
        format!("\"{text}\"")
    }
}
