//! The files of the page.

use crate::live::reply::Reply;

/// The scripts of assets/live, each with its name.
macro_rules! scripts {
    ($($name:literal),+ $(,)?) => {
        &[$(($name, include_str!(concat!("../../../assets/live/", $name)))),+]
    };
}

const SCRIPTS: &[(&str, &str)] = scripts![
    "blame.js",
    "carrier.js",
    "design.js",
    "dropped.js",
    "field.js",
    "folds.js",
    "form.js",
    "main.js",
    "manifest.js",
    "messages.js",
    "outputs.js",
    "page.js",
    "patterns.js",
    "png.js",
    "program.js",
    "remote.js",
    "series.js",
    "server.js",
    "simulation.js",
    "state.js",
    "swatches.js",
    "viewer.js",
    "whole-set.js",
];

pub(super) fn file(path: &str) -> Option<Reply> {
    let (media_type, content) = match path {
        "" => ("text/html; charset=utf-8", include_str!("../../../assets/live/index.html")),
        "style.css" => ("text/css; charset=utf-8", include_str!("../../../assets/live/style.css")),
        "icon.svg" => ("image/svg+xml", include_str!("../../../assets/live/icon.svg")),
        _ => ("text/javascript; charset=utf-8", SCRIPTS.iter().find(|(name, _)| *name == path)?.1),
    };
    Some(Reply::new(media_type, content))
}
