//! Refusing the files of lens models other than OpenCV's pinhole. Their coefficients look the same,
//! and mean something else.

use super::storage::{Entries, Node};
use crate::error::{Result, invalid, quoted};
use crate::text::normalized;

/// What programs call a pinhole with radial and tangential distortion, in OpenCV's order.
const PINHOLE: [&str; 18] = [
    "",
    "0",
    "false",
    "null",
    "none",
    "pinhole",
    "perspective",
    "standard",
    "plumb-bob",
    "rational-polynomial",
    "rational",
    "radtan",
    "radial-tangential",
    "pinhole-radtan",
    "brown",
    "brown-conrady",
    "opencv",
    "full-opencv",
];
/// A key that has one of these and "model" in it names a lens model.
const LENS_WORDS: [&str; 7] = ["cam", "proj", "lens", "dist", "calib", "type", "name"];
/// A bare `model` or `type` may also name a product or a matrix, so there only these words count.
const OTHER_MODELS: [&str; 7] =
    ["fisheye", "equidistant", "kannala", "omni", "unified", "sphere", "division"];

pub(super) fn check(entries: &Entries) -> Result<()> {
    for (key, node) in entries {
        match node {
            Node::Table(inner) => check(inner)?,
            Node::Text(value) => check_entry(key, value)?,
            // XML gives a name of several words as a list.
            Node::List(words) => {
                let words: Vec<&str> = words.iter().filter_map(Node::text).collect();
                check_entry(key, &words.join(" "))?;
            }
        }
    }
    Ok(())
}

fn check_entry(key: &str, value: &str) -> Result<()> {
    let name = normalized(key);
    let model = normalized(value);
    let is_switch = name.contains("fisheye");
    let names_a_model = name.contains("model") && LENS_WORDS.iter().any(|word| name.contains(word));
    let may_name_a_model = name.ends_with("model") || name.ends_with("type");
    let is_other = if is_switch || names_a_model {
        !PINHOLE.contains(&model.as_str())
    } else {
        may_name_a_model && OTHER_MODELS.iter().any(|word| model.contains(word))
    };
    if !is_other {
        return Ok(());
    }
    Err(invalid!(
        "{} gives the lens model {}, and only OpenCV's pinhole with k1, k2, p1, p2 and up to k6 is supported; calibrate with that model, or remove the key if it names no lens model",
        quoted(key),
        quoted(if is_switch { "fisheye" } else { value })
    ))
}
