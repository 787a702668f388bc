//! A simulated photo, and how well its series decodes.

use super::budget::check_drawn;
use super::reply::worded;
use crate::canvas::{Canvas, Mirrors, Orientation, Size};
use crate::error::{Result, invalid};
use crate::formats::Raster;
use crate::render::Frame;
use crate::scan::decode::Decoder;
use crate::scan::photo::Photo;
use crate::scan::simulate::{Rig, Simulation};
use crate::slides::Slides;

/// So many photos at the simulator's usual size take about a second. More get half its width.
const FEW_FRAMES: usize = 4;
/// So many of those smaller photos take a few seconds. The Gray code of the largest image has 58.
pub(super) const MOST_PHOTOS: usize = 64;

pub(super) struct Simulated {
    pub(super) photo: Photo<'static>,
    /// A sentence on how the frames decode together.
    pub(super) verdict: String,
}

impl Simulated {
    /// The photo is that of the frame at the index `shown`.
    pub(super) fn new(frames: Vec<Frame>, shown: usize) -> Result<Self> {
        let count = frames.len();
        if count > MOST_PHOTOS || check_drawn(&frames).is_err() {
            return Err(invalid!(
                "these frames are too many or too large to simulate here; use fringehop simulate"
            ));
        }
        let slides = Slides::new(frames)?;
        let mut rig = Rig::default();
        if count > FEW_FRAMES {
            rig.camera = Size::new(rig.camera.width() / 2, rig.camera.height() / 2)?;
        }
        let simulation = Simulation::new(&slides, &rig)?;
        let mut photos =
            (0..count).map(|index| simulation.photo(index)).collect::<Result<Vec<_>>>()?;
        let map = Decoder::new(&slides).and_then(|decoder| decoder.decode(&photos));
        let verdict = match map.and_then(|map| map.score(simulation.truth().values())) {
            Ok(score) => format!(
                "{:.1}% of the lit pixels decode correctly with a camera of {}, and {:.2}% of the decoded ones are wrong.",
                score.right, rig.camera, score.wrong
            ),
            Err(error) => {
                format!("0% decodes with a camera of {}: {}.", rig.camera, worded(error.message()))
            }
        };
        Ok(Self { photo: photos.swap_remove(shown), verdict })
    }

    /// The photo, as something that can be shrunk.
    pub(super) fn raster(&self) -> Raster {
        let size = self.photo.size();
        let canvas = Canvas { size, mirrors: Mirrors::Square, orientation: Orientation::Vertical };
        Raster::of_pixels(canvas, self.photo.to_rgb8().as_flattened().to_vec())
    }
}
