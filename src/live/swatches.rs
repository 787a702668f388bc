//! The colours that some fields stand for, whatever else in the design is refused.

use serde_json::{Value as Json, json};

use crate::color::{Rgb, Tint};
use crate::pattern::{palette_of, sequence_in_numbers};
use crate::recipe::{Key, Recipe};
use crate::sequence::Coding;

/// The options that the colours of stripes depend on.
const OF_THE_PALETTE: [Key; 3] = [Key::Palette, Key::Codes, Key::Coding];

/// The query holds the fields of one pattern. A sweep, or a text that cannot be read, has no swatch.
pub(super) fn of(query: &str) -> Json {
    let mut recipe = Recipe::new();
    let mut unread = Vec::new();
    for (name, text) in form_urlencoded::parse(query.as_bytes()) {
        if recipe.set_without_files(&name, &text).is_err() {
            unread.extend(Key::named(&name));
        }
    }
    let has_one_palette = recipe.coding != Some(Coding::Xor)
        && !OF_THE_PALETTE.iter().any(|key| unread.contains(key));
    let palette = palette_of(&recipe).ok().filter(|_| has_one_palette);
    let color = (!unread.contains(&Key::Color)).then(|| recipe.color.unwrap_or(Rgb::WHITE));
    let tint = (!unread.contains(&Key::Tint)).then(|| recipe.tint.map_or(Rgb::WHITE, Tint::color));
    // A tint that is refused must not hide the sequence.
    let sequence = sequence_in_numbers(&recipe.tint(Rgb::WHITE.into()));
    json!({
        "colors": {
            "palette": palette.as_ref().map_or(&[][..], |palette| palette.colors()),
            "color": color.as_slice(),
            "tint": tint.as_slice(),
        },
        "sequence": sequence,
    })
}
