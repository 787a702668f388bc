//! The table of side files, and what each may replace.

use std::fs;
use std::path::Path;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::array::read_npy;
use super::atomic::is_open_stream;
use super::read::MAX_IMAGE_BYTES;
use super::tag::Tag;
use crate::error::{Result, invalid, quoted_path};
use crate::text::{decode, read_bytes};

/// How the table of a map begins.
pub(crate) const MAP_CSV_START: &str = "camera_x,camera_y,projector_";
/// A table has no place for a tag. So the first row of a true map ends in this exponent, which
/// changes no number, and which no measured map has.
pub(crate) const TRUE_CSV_MARK: &str = "e0";
/// How the caption of a printed chessboard ends.
pub(crate) const BOARD_CAPTION_END: &str = "Print at 100%, and measure the squares.";

/// A file that an option other than the main output names.
///
/// Such an option is easily taken for an input, so a side file replaces only an earlier one of its
/// own sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SideFile {
    /// Of `render --manifest`.
    Manifest,
    /// Of `batch --preview`.
    ContactSheet,
    /// Of `simulate --truth`.
    TrueMap,
    /// Of `simulate --calibration`.
    SimulatedCalibration,
    /// Of `decode --confidence`.
    Confidence,
    /// Of `decode --texture`.
    Texture,
    /// Each picture in the folder of `decode --debug`.
    StagePicture,
    /// Of `calibrate --board`.
    Board,
}

impl SideFile {
    /// Every sort.
    pub const ALL: &[Self] = &[
        Self::Manifest,
        Self::ContactSheet,
        Self::TrueMap,
        Self::SimulatedCalibration,
        Self::Confidence,
        Self::Texture,
        Self::StagePicture,
        Self::Board,
    ];

    /// What it may replace: in words, and as a test of a file's content.
    fn replaces(self) -> (&'static str, fn(&[u8]) -> bool) {
        match self {
            Self::Manifest => ("a manifest that render wrote", is_manifest_of_render),
            Self::ContactSheet => ("a sheet that fringehop wrote", |file| Tag::Sheet.is_in(file)),
            Self::TrueMap => ("the true map of a simulation", is_true_map),
            Self::SimulatedCalibration => ("marked as a simulated calibration", is_simulated),
            Self::Confidence => ("a confidence that fringehop wrote", is_confidence),
            Self::Texture => ("a texture that fringehop wrote", |file| Tag::Texture.is_in(file)),
            Self::StagePicture => ("the picture of a stage", |file| Tag::Stage.is_in(file)),
            Self::Board => ("a chessboard that fringehop drew", is_board),
        }
    }

    /// Checks that it may be written to a path.
    ///
    /// # Errors
    /// If a file is there that is neither empty nor of this sort.
    pub fn check(self, path: impl AsRef<Path>) -> Result<()> {
        self.check_also(path.as_ref(), |_| true)
    }

    /// As [`check`](Self::check) for a confidence, once its shape is known.
    pub(crate) fn check_confidence(path: &Path, shape: &[usize]) -> Result<()> {
        let has_shape =
            |file: &[u8]| untagged_confidence_shape(file).is_some_and(|own| own == shape);
        Self::Confidence.check_also(path, |file| Tag::Confidence.is_in(file) || has_shape(file))
    }

    fn check_also(self, path: &Path, holds: impl Fn(&[u8]) -> bool) -> Result<()> {
        let has_content = fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() > 0);
        if !has_content || is_open_stream(path) {
            return Ok(());
        }
        let (sort, is_of_sort) = self.replaces();
        if read_bytes(path, MAX_IMAGE_BYTES).is_ok_and(|bytes| is_of_sort(&bytes) && holds(&bytes))
        {
            return Ok(());
        }
        Err(invalid!(
            "{} exists and is not {sort}, so it must stay; choose another name, or remove it first",
            quoted_path(path)
        ))
    }
}

/// That of a set has checksums, and must stay, since it is how the set knows its files.
fn is_manifest_of_render(file: &[u8]) -> bool {
    #[derive(Deserialize)]
    struct Manifest {
        frames: Vec<Entry>,
    }
    #[derive(Deserialize)]
    struct Entry {
        recipe: Option<IgnoredAny>,
        sha256: Option<IgnoredAny>,
    }
    let is_of_render = |entry: &Entry| entry.recipe.is_some() && entry.sha256.is_none();
    let Ok(text) = decode(file) else { return false };
    serde_json::from_str(&text.content)
        .is_ok_and(|old: Manifest| !old.frames.is_empty() && old.frames.iter().all(is_of_render))
}

fn is_true_map(file: &[u8]) -> bool {
    let first_row = file.split(|&byte| byte == b'\n').nth(1).unwrap_or_default();
    let is_marked = first_row.trim_ascii_end().ends_with(TRUE_CSV_MARK.as_bytes());
    Tag::TrueMap.is_in(file) || (file.starts_with(MAP_CSV_START.as_bytes()) && is_marked)
}

fn is_simulated(file: &[u8]) -> bool {
    serde_json::from_slice(file).is_ok_and(|json: serde_json::Value| json["simulated"] == true)
}

fn is_confidence(file: &[u8]) -> bool {
    Tag::Confidence.is_in(file) || untagged_confidence_shape(file).is_some()
}

/// Releases up to 0.4 gave an array no tag. Theirs have float32 from 0 to 1, and not only those two.
fn untagged_confidence_shape(file: &[u8]) -> Option<Vec<usize>> {
    let (shape, values) = read_npy(file).ok()?;
    let is_float32 = file.len() < size_of::<f64>() * values.len();
    let has_shares = values.iter().all(|value| (0.0..=1.0).contains(value))
        && values.iter().any(|value| value.fract() > 0.0);
    (shape.len() == 2 && is_float32 && has_shares).then_some(shape)
}

fn is_board(file: &[u8]) -> bool {
    file.ends_with(format!("{BOARD_CAPTION_END}</text>\n</svg>\n").as_bytes())
}
