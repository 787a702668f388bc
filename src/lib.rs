//! Exact structured-light patterns from adjacency-hopping de Bruijn sequences.
//!
//! A scanner projects coloured stripes and identifies each in the photo from the colours around
//! it. In the sequence H(k,n) neighbours always differ and every window of n stripes is unique,
//! so the stripes need no gaps.
//!
//! # From a sequence to an image
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # std::env::set_current_dir(&folder)?;
//! use fringehop::sequence::{self, Shape};
//! use fringehop::{Frame, Fringes, Recipe, Size, Stripes};
//!
//! // Generate H(7,3), the default sequence, over the seven colours that are not black.
//! let cycle = sequence::hierholzer(Shape::new(7, 3)?)?;
//! assert_eq!(cycle.len(), 252);
//!
//! // Truncate it to a number of fringes. A recipe holds this and every other option.
//! let recipe = Recipe::new().fringes(160);
//! assert_eq!(Fringes::new(&recipe)?.codes(), &cycle[..160]);
//!
//! // Lay it out on the projector's columns.
//! let recipe = recipe.size(Size::new(1280, 720)?);
//! assert_eq!(Stripes::new(&recipe)?.ranges().nth(1), Some(8..16));
//!
//! // Render it. The PNG carries its recipe, which gives the same pixels in every release.
//! let frame = Frame::new(&recipe)?;
//! frame.save("pattern.png")?;
//! assert_eq!(&Recipe::read("pattern.png")?, frame.recipe());
//! # std::env::set_current_dir(std::env::temp_dir())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The types of that path are on this page, and the modules group the others by job. Everything in
//! them but `sequence` and `show` can also be named from the crate's root, as `fringehop::Decoder`.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `batch` | `PatternSet`: set files, rendered in parallel; `SetInspection`; `Slides` |
//! | `preview` | `Sheet`: annotated pictures as PNG or SVG |
//! | `decode` | `Decoder` and `Simulation`, and both of the above |
//! | `geometry` | `Calibrator` and `Triangulator`, and all of the above |
//! | `light` | the `fringehop` program without the commands that scan |
//! | `cli` (default) | the `fringehop` program, and all of the above |
//! | `live` (default) | `LivePreview`: the preview in a browser |
//! | `show` (default) | the module `show`, and the command of that name |
//! | `wasm` | the WebAssembly module of the page in one file, for `make page` |
//! | `python` | the Python module, for maturin |

// Some helpers of the core serve only the optional parts. The default build checks them all.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// The Python package holds the program too, which names the library as any other user of it does.
#[cfg(feature = "python")]
extern crate self as fringehop;

#[cfg(feature = "batch")]
mod batch;
mod canvas;
#[cfg(feature = "python")]
mod cli;
mod color;
mod error;
mod formats;
mod inspect;
mod least_squares;
#[cfg(feature = "designer")]
mod live;
mod manifest;
#[cfg(any(feature = "batch", feature = "preview"))]
mod parallel;
mod pattern;
#[cfg(feature = "preview")]
mod preview;
#[cfg(feature = "python")]
mod python;
mod recipe;
mod render;
#[cfg(feature = "decode")]
mod scan;
pub mod sequence;
#[cfg(feature = "show")]
pub mod show;
#[cfg(feature = "batch")]
mod slides;
mod text;
mod truncate;

pub use canvas::Size;
pub use error::{Error, Result};
pub use pattern::{Fringes, Stripes};
pub use recipe::Recipe;
pub use render::Frame;

/// The values that the options of a [`Recipe`] take.
pub mod options {
    pub use crate::canvas::{Fit, Mirrors, Orientation, Projector};
    pub use crate::color::{Channel, Palette, Response, Rgb, Tint};
    pub use crate::pattern::SequenceFile;
    pub use crate::recipe::{
        GridPoints, GridShape, Kind, Method, Order, Planes, Profile, Proportions, RecipeOption,
        Wave, WhiteBlack,
    };
    pub use crate::sequence::Coding;
}
pub use options::*;

/// Image files and manifests.
pub mod files {
    pub use crate::formats::{Depth, Format};
    pub use crate::manifest::{Manifest, ManifestEntry, write_manifest};
    pub use crate::render::GrayPlane;
    // Only the program needs these.
    #[doc(hidden)]
    pub use crate::{
        formats::Outputs, formats::SideFile, manifest::SeriesFiles, render::ImageFile,
    };
}
pub use files::*;

/// Whole sets of patterns: rendering them, and saying what was projected.
#[cfg(feature = "batch")]
pub mod sets {
    pub use crate::batch::{Change, PatternSet, SetOptions, SetReport};
    pub use crate::slides::{Slides, Sources};
}
#[cfg(feature = "batch")]
pub use sets::*;

/// Looking at patterns before they are projected: their quality and their files.
pub mod inspection {
    #[cfg(feature = "batch")]
    pub use crate::inspect::{ChangedFrame, SetInspection};
    pub use crate::inspect::{Difference, FoundStripes, Inspection};
    pub use crate::pattern::{Analyses, Analysis};
    // These were released here, and belong under previews.
    #[cfg(feature = "live")]
    #[doc(hidden)]
    pub use crate::live::LivePreview;
    #[cfg(feature = "preview")]
    #[doc(hidden)]
    pub use crate::preview::Sheet;
}
pub use inspection::*;

/// Pictures of patterns for people: sheets, and the page in a browser.
#[cfg(feature = "preview")]
pub mod previews {
    #[cfg(feature = "live")]
    pub use crate::live::LivePreview;
    pub use crate::preview::{FigureWidth, Sheet};
}
#[cfg(feature = "preview")]
pub use previews::*;

/// From photos to a [`Map`] of projector coordinates. Start with [`Decoder`].
#[cfg(feature = "decode")]
pub mod decoding {
    pub use crate::scan::decode::{Check, CodedAxis, Contents, Decoder, Map, Score, StagePictures};
    pub use crate::scan::photo::{Bayer, Photo, PhotoFiles};
}
#[cfg(feature = "decode")]
pub use decoding::*;

/// A virtual projector and camera, which give photos together with their truth, and score patterns.
#[cfg(feature = "decode")]
pub mod simulation {
    pub use crate::scan::jobs::{CandidateScore, Candidates, Scores};
    pub use crate::scan::simulate::{Rig, Scene, Simulation};
}
#[cfg(feature = "decode")]
pub use simulation::*;

/// Measuring a rig with a [`Calibrator`], and turning maps into points with a [`Triangulator`].
#[cfg(feature = "geometry")]
pub mod reconstruction {
    pub use crate::scan::geometry::{
        BoardShape, Calibration, CalibrationReport, Calibrator, Chessboard, Cloud, DepthError,
        Estimate, Lens, MapValues, PoseReport, SkippedPose, Triangulator,
    };
}
#[cfg(feature = "geometry")]
pub use reconstruction::*;

/// All that the commands `decode`, `calibrate` and `triangulate` do, from files to files.
#[cfg(feature = "decode")]
pub mod jobs {
    #[cfg(feature = "geometry")]
    pub use crate::scan::jobs::{CalibrateJob, Calibrated, TriangulateJob, Triangulated};
    pub use crate::scan::jobs::{
        DecodeJob, DecodeTargets, Decoded, Event, Listener, Photos, Scanner,
    };
}
#[cfg(feature = "decode")]
pub use jobs::*;

/// What an [`Error`] can tell a program.
pub mod errors {
    pub use crate::error::{ErrorKind, Message, Refusal};
}
pub use errors::*;

// Only the program needs these two.
#[doc(hidden)]
pub use error::hide_caught_panics;
/// Helpers for messages in the style of this crate's own, in which a user's text stays harmless.
#[doc(hidden)]
pub mod wording {
    pub use crate::error::{printable, printable_path, quoted, quoted_path, some_of};
    pub use crate::recipe::{render_command, shell_word};
    pub use crate::text::counted;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
