//! What becomes of frames that are too fine for the camera. They are left out where the others give
//! a position, and the user is told in any case.

use super::capture::Capture;
use super::plan::{Axis, BinaryCode, Plan};
use super::positions::Positions;
use super::resolution::Contrasts;
use super::verify::Evidence;
use crate::error::Result;
use crate::text::counted;

pub(super) struct Losses<'a, 'b> {
    pub(super) plan: &'a Plan,
    pub(super) capture: &'a Capture<'b>,
    pub(super) warnings: &'a mut Vec<String>,
}

impl Losses<'_, '_> {
    /// Takes the unresolved sinusoids, lines and other waves out of an axis, and says whether it did.
    pub(super) fn drop_lost_series(
        &mut self,
        axis: &mut Axis,
        coarse: Option<&Positions>,
        evidence: &Evidence,
    ) -> Result<bool> {
        let series = axis.fine_series();
        if series.is_empty() {
            return Ok(false);
        }
        self.capture.sample_photos(series.into_iter().flat_map(|series| series.photos))?;
        let contrasts = Contrasts::new(axis, &[], coarse, self.capture);
        let lost = contrasts.lost_series(axis, evidence.finest_plane);
        let photos: Vec<usize> = lost.iter().flat_map(|series| series.photos.clone()).collect();
        let Some(longest) = lost.first() else { return Ok(false) };
        let has_position = |left: &Axis| coarse.is_some() || !left.has_coarse_code();
        let Some(left) = axis.without(&photos).filter(has_position) else { return Ok(false) };
        self.warnings.push(format!(
            "the camera cannot resolve the {} {} of {:.1} px ({} to {}), so the map comes from the other frames; focus better, or use a longer period",
            axis.canvas.orientation,
            longest.noun,
            longest.period,
            self.capture.names[photos[0]],
            self.capture.names[photos[photos.len() - 1]]
        ));
        *axis = left;
        Ok(true)
    }

    /// Warns of binary planes that the camera does not resolve, and notes a code that has no others.
    pub(super) fn judge_planes(
        &mut self,
        axis: &Axis,
        coarse: Option<&Positions>,
        evidence: &mut Evidence,
    ) -> Result<()> {
        let Some(code) = &axis.binary else { return Ok(()) };
        let count = code.planes.len();
        // Where a sinusoid gives the precision, a cell may be off by a few pixels.
        if axis.waves.is_empty() && (1..count).any(|finest| code.needs_its_finest(finest)) {
            let references: Vec<usize> =
                self.plan.white.into_iter().chain(self.plan.black).collect();
            self.capture.sample_photos(references.iter().copied())?;
            let contrasts = Contrasts::new(axis, &references, coarse, self.capture);
            let unresolved = contrasts.unresolved_planes(code);
            evidence.is_too_fine = unresolved.len() == count;
            let needed = unresolved.iter().find(|&&plane| code.needs_its_finest(count - plane));
            if let Some(&plane) = needed.filter(|_| !evidence.is_too_fine) {
                self.warnings.push(format!(
                    "the camera cannot resolve the narrowest stripes of the {} binary code, as in {}, and the code needs them, so many positions are off by a few pixels; focus better, or use a larger step or Gray code",
                    axis.canvas.orientation,
                    self.capture.names[code.planes[plane].photo()]
                ));
            }
        }
        if evidence.lost > 0 && evidence.unshown.is_none() && !evidence.is_too_fine {
            self.warn_of_wider_cells(axis, code, evidence.lost);
        }
        Ok(())
    }

    fn warn_of_wider_cells(&mut self, axis: &Axis, code: &BinaryCode, lost: usize) {
        let cell = code.tables[lost].step;
        // Cells within a period cost nothing, since the sinusoid gives the precision.
        if axis.waves.last().is_none_or(|wave| wave.period < cell as f64) {
            self.warnings.push(format!(
                "the camera cannot resolve the finest {} of the {} binary code, such as {}, so the coarser planes give cells of {cell} px; focus better, or use that as the step",
                counted(lost, "plane"),
                axis.canvas.orientation,
                self.capture.names[code.planes[code.planes.len() - 1].photo()]
            ));
        }
    }
}
