//! The JSON record of what was rendered, for decoders to read.

use std::io::{self, Write};

use serde::Serialize;

use crate::canvas::{Mirrors, Orientation};
use crate::color::Rgb;
use crate::recipe::{Kind, Recipe};
use crate::render::Frame;

pub(crate) const FORMAT: u64 = 1;

/// One frame's record. It serialises as an element of a manifest's `frames`.
#[derive(Clone, Debug, Serialize)]
pub struct ManifestEntry<'a> {
    file: &'a str,
    kind: Kind,
    width: u32,
    height: u32,
    orientation: Orientation,
    mirrors: Mirrors,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    period: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    window: Option<usize>,
    /// Only sets record this. It is how a later run knows its own files.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sha256: Option<&'a str>,
    recipe: &'a Recipe,
    palette: Vec<Rgb>,
    codes: &'a [u8],
    starts: Vec<usize>,
    ends: Vec<usize>,
}

impl<'a> ManifestEntry<'a> {
    /// The record of a frame that is stored as `file`, relative to the manifest.
    pub fn new(file: &'a str, frame: &'a Frame) -> Self {
        let stripes = frame.stripes();
        let lit = stripes.into_iter().flat_map(|stripes| stripes.ranges());
        let (starts, ends) = lit.map(|range| (range.start, range.end)).unzip();
        Self {
            file,
            kind: frame.kind(),
            width: frame.size().width(),
            height: frame.size().height(),
            orientation: frame.canvas.orientation,
            mirrors: frame.canvas.mirrors,
            label: frame.label(),
            period: frame.period(),
            window: stripes.map(|stripes| stripes.fringes().window()),
            sha256: None,
            recipe: frame.recipe(),
            palette: stripes.map(|stripes| stripes.colors()).unwrap_or_default(),
            codes: stripes.map_or(&[], |stripes| stripes.fringes().codes()),
            starts,
            ends,
        }
    }
}

/// Writes a manifest, one frame a line. The entries are never all in memory.
pub fn write_manifest<'a>(
    entries: impl IntoIterator<Item = ManifestEntry<'a>>,
    mut out: impl Write,
) -> io::Result<()> {
    let mut line = format!("{{\"format\": {FORMAT}, \"frames\": [").into_bytes();
    for (index, entry) in entries.into_iter().enumerate() {
        line.extend(if index == 0 { &b"\n"[..] } else { b",\n" });
        serde_json::to_writer(&mut line, &entry)?;
        out.write_all(&line)?;
        line.clear();
    }
    line.extend(b"\n]}\n");
    out.write_all(&line)
}
