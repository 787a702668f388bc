//! A simulated photo, and how well its series decodes.

use super::budget::check_drawn;
use super::reply::worded;
use crate::canvas::{Canvas, Mirrors, Orientation, Size};
use crate::error::{Error, Result, invalid, message};
use crate::formats::Raster;
use crate::render::Frame;
use crate::scan::jobs::CandidateScore;
use crate::scan::photo::Photo;
use crate::scan::simulate::{Rig, Simulation};
use crate::slides::Slides;

/// So many photos at the simulator's usual size take about a second. More get half its width.
const FEW_FRAMES: usize = 4;
/// So many of those smaller photos take a few seconds. The Gray code of the largest image has 58.
pub(super) const MOST_PHOTOS: usize = 64;

/// In pixels, for all photos together. So many take about half a minute in a browser.
const MOST_PHOTOGRAPHED: usize = 32_000_000;
/// In pixels. A larger photo would take more memory than a browser grants.
const LARGEST_PHOTO: usize = 13_000_000;

/// What the user has typed of the rig. An empty text leaves the usual value.
#[derive(Clone, Default)]
pub(super) struct Shot {
    pub(super) camera: String,
    pub(super) object_color: String,
}

impl Shot {
    fn rig(&self, count: usize) -> Result<Rig> {
        let mut rig = Rig::default();
        if !self.camera.is_empty() {
            rig.camera =
                self.camera.parse().map_err(|error: Error| error.at(message!([camera])))?;
        } else if count > FEW_FRAMES {
            rig.camera = Size::new(rig.camera.width() / 2, rig.camera.height() / 2)?;
        }
        if rig.camera.area() > LARGEST_PHOTO.min(MOST_PHOTOGRAPHED / count) {
            return Err(invalid!(
                [camera] " " (rig.camera) " is too large to simulate these frames here; use a smaller one, or fringehop simulate"
            ));
        }
        if !self.object_color.is_empty() {
            rig.set_object_color(&self.object_color)?;
        }
        Ok(rig)
    }
}

pub(super) struct Simulated {
    pub(super) photo: Photo<'static>,
    /// A sentence on how the frames decode together.
    pub(super) verdict: String,
}

impl Simulated {
    /// The photo is that of the frame at the index `shown`.
    pub(super) fn new(frames: Vec<Frame>, shown: usize, shot: &Shot) -> Result<Self> {
        let count = frames.len();
        if count > MOST_PHOTOS || check_drawn(&frames).is_err() {
            return Err(invalid!(
                "these frames are too many or too large to simulate here; use fringehop simulate"
            ));
        }
        let slides = Slides::new(frames)?;
        let rig = shot.rig(count)?;
        let simulation = Simulation::new(&slides, &rig)?;
        let CandidateScore { score, right_on_objects, .. } =
            CandidateScore::of("", &slides, &simulation);
        let verdict = match score {
            Ok(score) => format!(
                "{:.1}% of the lit pixels decode correctly with a camera of {}, and {:.2}% of the decoded ones are wrong. On the two balls, {:.1}% are right. The median error is {:.3} px.",
                score.right,
                rig.camera,
                score.wrong,
                right_on_objects.unwrap_or(0.0),
                score.median_error
            ),
            Err(error) => {
                format!("0% decodes with a camera of {}: {}.", rig.camera, worded(error.message()))
            }
        };
        Ok(Self { photo: simulation.photo(shown)?, verdict })
    }

    /// The photo, as something that can be shrunk.
    pub(super) fn raster(&self) -> Raster {
        let size = self.photo.size();
        let canvas = Canvas { size, mirrors: Mirrors::Square, orientation: Orientation::Vertical };
        Raster::of_pixels(canvas, self.photo.to_rgb8().as_flattened().to_vec())
    }
}
