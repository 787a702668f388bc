//! A list of dicts, one for each pattern, as the text of a set file.

use std::fmt::Write;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};

use super::arguments::{keywords, plain_value};
use super::errors::{Outcome, misuse, worded};
use crate::Recipe;
use crate::text::{nearest, normalized};

/// The keys that a pattern has besides the recipe options.
const SET_KEYS: [&str; 5] = ["name", "format", "file", "from", "sequence-file"];

/// Each pattern takes one line, so a message's line is its place in the list, counted from 1.
pub(super) fn as_toml(patterns: &Bound<'_, PyAny>, file: Option<&str>) -> Outcome<String> {
    let not_dicts = |_| misuse("`set_file` takes a path, or a list with one dict for each pattern");
    let patterns: Vec<Bound<'_, PyDict>> = patterns.extract().map_err(not_dicts)?;
    let mut toml = String::from("pattern = [");
    for pattern in patterns {
        let mut settings = Vec::new();
        for (key, value) in pattern.iter().filter(|(_, value)| !value.is_none()) {
            let key: String = key.extract()?;
            check_key(&key)?;
            settings.push(format!("{} = {}", toml_string(&key), toml_value(&key, &value)?));
        }
        let _ = writeln!(toml, "{{{}}},", settings.join(", "));
    }
    toml += "]\n";
    if let Some(file) = file {
        let _ = writeln!(toml, "file = {}", toml_string(file));
    }
    Ok(toml)
}

fn check_key(key: &str) -> Outcome<()> {
    let typed = normalized(key);
    let Err(error) = Recipe::new().get(key) else { return Ok(()) };
    match nearest(&typed, SET_KEYS.into_iter().chain(Recipe::option_names())) {
        Some(known) if known == typed => Ok(()),
        Some(known) if SET_KEYS.contains(&known) => {
            Err(misuse(format!("unknown key {key:?}; did you mean `{}`?", known.replace('-', "_"))))
        }
        _ => Err(misuse(worded(error.message()))),
    }
}

/// A list or a range is a sweep, as in a set file.
fn toml_value(key: &str, value: &Bound<'_, PyAny>) -> Outcome<String> {
    let value = plain_value(value)?;
    if let Ok(path) = value.extract::<PathBuf>() {
        return Ok(toml_string(&path.to_string_lossy()));
    }
    let Ok(items) = value.try_iter() else {
        return Ok(super::arguments::text(key, &value)?.to_lowercase());
    };
    let items = items.collect::<PyResult<Vec<_>>>()?;
    let is_number =
        |item: &Bound<'_, PyAny>| !item.is_instance_of::<PyString>() && item.try_iter().is_err();
    let is_one_value = match normalized(key).as_str() {
        "size" | "points" | "color" | "colour" | "tint" => items.iter().all(is_number),
        "palette" => items.iter().any(|color| !color.is_instance_of::<PyString>()),
        "response" => items.iter().any(|row| row.extract::<PathBuf>().is_err()),
        _ => false,
    };
    if is_one_value {
        let option = PyDict::new(value.py());
        option.set_item(key, PyList::new(value.py(), items)?)?;
        return Ok(toml_string(&keywords(Some(&option))?.get(key)?.unwrap_or_default()));
    }
    let items: Vec<String> =
        items.iter().map(|item| toml_value(key, item)).collect::<Outcome<_>>()?;
    Ok(format!("[{}]", items.join(", ")))
}

/// TOML reads every escape that JSON writes.
fn toml_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
