//! What the page makes its controls from.

use serde_json::{Map, Value as Json, json};

use super::budget::LONGEST_QUERY;
use crate::batch::PatternSet;
use crate::canvas::Projector;
use crate::formats::Format;
use crate::recipe::{Kind, Recipe, RecipeOption};

/// What is said of any file that the page cannot start from.
pub(super) const UNKNOWN_FILE: &str =
    "this page opens only a set file in TOML or CSV, a manifest, or a PNG that fringehop wrote";

/// `start` gives the first values.
pub(super) fn describe(start: &Recipe) -> Json {
    let describe = |option: RecipeOption| {
        let applies = |name: &&&str| name.parse().is_ok_and(|kind| option.applies_to(kind));
        json!({
            "name": option.name(),
            "help": option.help(),
            "group": option.group(),
            "place": option.description().place,
            "slider": option.description().slider,
            "placeholder": option.placeholder(),
            "choices": option.choices(),
            "isSwitch": option.is_switch(),
            "kinds": Kind::NAMES.iter().filter(applies).collect::<Vec<_>>(),
            "comesWithTint": option.comes_with_tint(),
            "value": start.get(option.name()).ok().flatten().unwrap_or_default(),
        })
    };
    let size = |preset: &Projector| (preset.name().to_owned(), preset.size().to_string().into());
    json!({
        "options": RecipeOption::all().map(describe).collect::<Vec<_>>(),
        "longestQuery": LONGEST_QUERY,
        "sizes": Projector::all().iter().map(size).collect::<Map<_, _>>(),
        "version": env!("CARGO_PKG_VERSION"),
        "unknownFile": UNKNOWN_FILE,
        "formats": Format::NAMES,
        "examples": PatternSet::example_names().collect::<Vec<_>>(),
    })
}

/// The options that a recipe sets, by their names.
pub(super) fn values_of(recipe: &Recipe) -> Json {
    let value = |name: &'static str| Some((name.to_owned(), recipe.get(name).ok()??.into()));
    Json::Object(Recipe::option_names().filter_map(value).collect())
}
