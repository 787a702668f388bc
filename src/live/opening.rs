//! What the page can start from: a ready set, a dropped set file, or a stored recipe.

use std::path::Path;

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use serde_json::{Value as Json, json};
use zlib_rs::{InflateConfig, ReturnCode, decompress_slice};

use super::budget::{Budget, KnownSeries};
use super::form::{UNKNOWN_FILE, values_of};
use super::reply::worded;
use crate::batch::{Draft, PatternSet, SetOptions, looks_like_a_set};
use crate::error::{Message, Result, invalid};
use crate::recipe::{Key, Recipe};
use crate::render::frame_count;

/// In bytes. No set file that fits a request once it is compressed is larger.
const LARGEST_SET_FILE: usize = 1 << 20;

pub(super) fn example(name: &str) -> Result<Json> {
    let text = PatternSet::example(name)?;
    let mut opened = draft_json(&Draft::read(Path::new("ready.toml"), text.as_bytes())?.0);
    // The page writes its own set file, so the advice in the comment is shown beside it.
    let comment = text.lines().map_while(|line| line.strip_prefix('#')).map(str::trim);
    // That of the first set only explains how a set file is written.
    if PatternSet::example_names().next() != Some(name) {
        opened["about"] = comment.collect::<Vec<_>>().join(" ").into();
    }
    Ok(opened)
}

/// The query holds the file's `name`, and its `content` as zlib data in base64. With `cut`, that
/// is only the start of a file that is too long for a query.
pub(super) fn set_file(query: &str) -> Result<Json> {
    let compressed = BASE64_URL_SAFE_NO_PAD.decode(value_in(query, "content")).unwrap_or_default();
    let mut buffer = vec![0; LARGEST_SET_FILE];
    let (content, status) = decompress_slice(&mut buffer, &compressed, InflateConfig::default());
    if !looks_like_a_set(content) {
        return Err(invalid!("{UNKNOWN_FILE}"));
    }
    if status != ReturnCode::Ok || value_in(query, "cut") == "true" {
        return Err(invalid!("this set is too large for this page; use fringehop batch"));
    }
    let name = value_in(query, "name");
    // The form would hide some faults, such as a key that does not apply, and so mend them unasked.
    let known = KnownSeries::new();
    let budget = Budget::new(&known);
    let check =
        |options: SetOptions| PatternSet::checked(content, Path::new(&name), &options, &budget);
    let mut is_packed = false;
    if let Err(error) = check(SetOptions::default()) {
        is_packed = check(SetOptions::default().pack(true)).is_ok();
        if !is_packed && !budget.is_exceeded() {
            return Err(error);
        }
    }
    let (draft, warnings) = Draft::read(Path::new(&name), content)?;
    Ok(opened(&draft, is_packed, &warnings))
}

pub(super) fn opened(draft: &Draft, is_packed: bool, warnings: &[Message]) -> Json {
    let mut opened = draft_json(draft);
    opened["warnings"] = warnings.iter().map(worded).collect();
    opened["pack"] = is_packed.into();
    opened
}

/// The options of a recipe that a PNG held, from its JSON.
pub(super) fn stored_values(query: &str) -> Result<Json> {
    Ok(values_of(&stored_recipe(query)?.shortened()))
}

/// The options that a stored frame shares with its series, and how many frames that has.
pub(super) fn stored_series(query: &str) -> Result<Json> {
    let mut recipe = stored_recipe(query)?;
    recipe.clear(Key::Frame);
    recipe.clear(Key::Channel);
    Ok(json!({"values": values_of(&recipe.shortened()), "frames": frame_count(&recipe)?}))
}

fn stored_recipe(query: &str) -> Result<Recipe> {
    let (_, text) = form_urlencoded::parse(query.as_bytes()).next().unwrap_or_default();
    Recipe::from_json(&text)
}

fn value_in(query: &str, key: &str) -> String {
    let mut pairs = form_urlencoded::parse(query.as_bytes());
    pairs.find(|(name, _)| name == key).unwrap_or_default().1.into()
}

/// The keys and texts are pairs, so that they keep their order.
fn draft_json(draft: &Draft) -> Json {
    json!({"defaults": draft.defaults, "patterns": draft.patterns})
}
