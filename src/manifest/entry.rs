//! The one schema of a manifest, for writing and for reading.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use crate::canvas::{Mirrors, Orientation};
use crate::color::Rgb;
use crate::error::{Error, Result, invalid, quoted};
use crate::formats::Depth;
use crate::pattern::Memo;
use crate::recipe::{Kind, Recipe};
use crate::render::{Frame, Image, places};

pub(super) const FORMAT: u64 = 1;
/// The first and the last line of a manifest of that format.
pub(crate) const AROUND_ENTRIES: [&str; 2] = [r#"{"format": 1, "frames": ["#, "]}"];
/// The name of the manifest in a folder of frames or photos.
pub(crate) const MANIFEST: &str = "manifest.json";

/// One frame's record. It serialises as an element of a manifest's `frames`.
// A reader needs only `file` and `recipe`. The other keys are checked where they are present.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ManifestEntry<'a> {
    pub(crate) file: Cow<'a, str>,
    kind: Option<Kind>,
    width: Option<u32>,
    height: Option<u32>,
    orientation: Option<Orientation>,
    mirrors: Option<Mirrors>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    period: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    window: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<[f64; 2]>>,
    /// For a packed frame, the planes of the file that hold it.
    #[serde(skip_serializing_if = "Option::is_none")]
    planes: Option<Vec<u8>>,
    /// Only sets record this. It is how a later run knows its own files.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sha256: Option<Cow<'a, str>>,
    /// Parsed only for the frames that are wanted.
    recipe: Box<RawValue>,
    palette: Option<Vec<Rgb>>,
    codes: Option<Cow<'a, [u8]>>,
    starts: Option<Vec<u16>>,
    ends: Option<Vec<u16>>,
}

impl<'a> ManifestEntry<'a> {
    /// The record of a frame that is stored as `file`, relative to the manifest.
    pub fn new(file: &'a str, frame: &'a Frame) -> Self {
        let stripes = frame.stripes();
        let lit = stripes.into_iter().flat_map(|stripes| stripes.ranges());
        let (starts, ends) = lit.map(|range| (range.start as u16, range.end as u16)).unzip();
        Self {
            file: file.into(),
            kind: Some(frame.kind()),
            width: Some(frame.size().width()),
            height: Some(frame.size().height()),
            orientation: Some(frame.orientation()),
            mirrors: Some(frame.mirrors()),
            label: frame.label(),
            period: frame.period(),
            window: stripes.map(|stripes| stripes.fringes().window()),
            points: frame.points(),
            planes: None,
            sha256: None,
            recipe: to_raw_value(frame.recipe()).unwrap_or_default(),
            palette: Some(stripes.map(|stripes| stripes.colors()).unwrap_or_default()),
            codes: Some(stripes.map_or(&[][..], |stripes| stripes.fringes().codes()).into()),
            starts: Some(starts),
            ends: Some(ends),
        }
    }

    /// One record for each frame of a file, with its planes if it is packed.
    pub fn of_file(
        file: &'a str,
        image: &'a crate::render::ImageFile,
    ) -> impl Iterator<Item = Self> {
        Self::of_image(file, &image.0)
    }

    pub(crate) fn of_image(file: &'a str, image: &'a Image) -> impl Iterator<Item = Self> {
        image.frames().map(|(frame, planes)| Self {
            planes: planes.map(Vec::from_iter),
            ..Self::new(file, frame)
        })
    }

    /// The planes of a packed frame, which must suit its depth.
    pub(super) fn planes_of(&self, frame: &Frame) -> Result<Option<Range<u8>>> {
        let Some(planes) = &self.planes else { return Ok(None) };
        let is_monochrome = matches!(frame.depth(), Depth::Grey1 | Depth::Grey8);
        let is_listed = |place: &Range<u8>| place.clone().eq(planes.iter().copied());
        let place = is_monochrome.then(|| places(frame.bits()).find(is_listed)).flatten();
        place.map(Some).ok_or_else(|| self.edited("planes"))
    }

    fn edited(&self, key: &str) -> Error {
        invalid!(
            "in the entry for {}, '{key}' does not match the recipe; restore the manifest, and \
             change options when you render",
            quoted(&self.file)
        )
    }

    /// The frame that the recipe draws. An entry whose figures say otherwise has been edited.
    pub(crate) fn frame(&self, memo: &Memo) -> Result<Frame> {
        let frame = Frame::only(Frame::series_with(&Recipe::from_json(self.recipe.get())?, memo)?)?;
        match self.first_difference(&ManifestEntry::new(&self.file, &frame)) {
            None => Ok(frame),
            Some(key) => Err(self.edited(key)),
        }
    }

    fn first_difference(&self, drawn: &ManifestEntry<'_>) -> Option<&'static str> {
        macro_rules! differing {
            ($($key:ident),+) => {
                [$((self.$key.is_some() && self.$key != drawn.$key).then_some(stringify!($key))),+]
            };
        }
        // Programs that rewrite JSON may drop the last digits of a real number.
        let near =
            |period: f64| drawn.period.is_some_and(|drawn| (period / drawn - 1.0).abs() < 1e-6);
        let period = self.period.is_some_and(|period| !near(period)).then_some("period");
        let exact = differing!(
            kind,
            width,
            height,
            orientation,
            mirrors,
            label,
            window,
            points,
            palette,
            codes,
            starts,
            ends
        );
        exact.into_iter().flatten().next().or(period)
    }

    /// The entry's line of a manifest.
    pub(crate) fn to_line(&self) -> Vec<u8> {
        let mut line = Vec::with_capacity(4096);
        // Text keys and plain values cannot fail to serialise.
        let _ = serde_json::to_writer(&mut line, self);
        line
    }
}

/// Writes a manifest, one frame a line. The entries are never all in memory.
///
/// # Errors
/// If the writer fails.
pub fn write_manifest<'a>(
    entries: impl IntoIterator<Item = ManifestEntry<'a>>,
    out: impl Write,
) -> io::Result<()> {
    write_lines(entries.into_iter().map(|entry| entry.to_line()), out)
}

pub(crate) fn write_lines(
    lines: impl Iterator<Item = Vec<u8>>,
    mut out: impl Write,
) -> io::Result<()> {
    let [start, end] = AROUND_ENTRIES;
    out.write_all(start.as_bytes())?;
    for (index, line) in lines.enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        out.write_all(&line)?;
    }
    writeln!(out, "\n{end}")
}
