//! Running the stages on one capture, by one rule: whatever gives a coarse position unwraps the
//! finest sinusoid, if there is one.

use super::binary::{self, Extremes};
use super::debug::StagePictures;
use super::map::Map;
use super::phase;
use super::plan::{Axis, BinaryCode, Plan, Plane, Striped, coordinate_name};
use super::positions::{Buffers, Positions, smoothed};
use super::stripes::{self, Readers};
use super::unwrap::Unwrapping;
use super::verify::{self, Evidence};
use crate::decode::capture::Capture;
use crate::error::{Error, ErrorKind, Result};
use crate::text::counted;

/// In projector pixels. So near to the image's first pixel, noise could send one to the far end.
const WRAP_MARGIN: f32 = 0.5;

/// What is wanted besides the map.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extras {
    pub(crate) confidence: bool,
    pub(crate) pictures: Option<StagePictures>,
}

struct Stages<'a, 'b> {
    plan: &'a Plan,
    capture: &'a Capture<'b>,
    extras: &'a Extras,
    readers: &'a mut Readers,
    extremes: Extremes,
    buffers: Buffers,
    /// From 0 to 1 for each pixel: how far its weakest signal stands above the noise. Empty until
    /// one is known.
    strengths: Vec<f32>,
    warnings: Vec<String>,
}

/// The map with its check, which it need not have passed.
pub(super) fn run(
    plan: &Plan,
    capture: &mut Capture<'_>,
    extras: &Extras,
    readers: &mut Readers,
) -> Result<Map> {
    capture.keep(plan.shared_photos());
    let mut result = once(plan, capture, extras, readers);
    if capture.restart_with_true_range() {
        result = once(plan, capture, extras, readers);
    }
    let (map, is_sparse) = result?;
    if is_sparse
        && capture.restart_with_dense_sample()
        && let Ok((again, _)) = once(plan, capture, extras, readers)
    {
        return Ok(again);
    }
    Ok(map)
}

/// Also says whether the check had too few pixels to go by.
fn once(
    plan: &Plan,
    capture: &Capture<'_>,
    extras: &Extras,
    readers: &mut Readers,
) -> Result<(Map, bool)> {
    let mut stages = Stages {
        plan,
        capture,
        extras,
        readers,
        extremes: Vec::new(),
        buffers: Buffers::default(),
        strengths: Vec::new(),
        warnings: plan.warnings.clone(),
    };
    extras.pictures.iter().for_each(StagePictures::clear);
    let axes: Result<Vec<(Vec<f32>, Evidence)>> =
        plan.axes.iter().map(|axis| stages.axis(axis)).collect();
    // The first photo that is read sets the noise, so the pictures must not read one before.
    if let Some(pictures) = &extras.pictures {
        pictures.add_photos(capture)?;
    }
    let (coordinates, evidence): (Vec<_>, Vec<_>) = axes?.into_iter().unzip();
    let Stages { mut strengths, warnings, buffers, .. } = stages;
    drop(buffers);
    let references = plan.white.into_iter().chain(plan.black);
    capture.photos(
        &references.filter(|&at| capture.sampled[at].get().is_none()).collect::<Vec<_>>(),
    )?;
    let verdict = verify::verdict(plan, &evidence, capture);
    if let Some(pictures) = &extras.pictures {
        let (photo, radius) = (capture.photo(plan.backdrop())?, capture.size().columns() / 400 + 1);
        pictures.add_dots("check", &photo, capture.exposure().full, &verdict.explained, radius);
    }

    let canvases = plan.axes.iter().map(|axis| axis.canvas).zip(coordinates).collect();
    let mut map =
        Map::new(capture.size(), canvases, plan.axes.iter().map(Axis::tolerance).collect());
    map.warnings = warnings.into_iter().chain(verdict.warning).collect();
    map.check = Some(verdict.check);
    if extras.confidence {
        strengths.resize(capture.size().area(), 1.0);
        map.rate(strengths);
    }
    Ok((map, verdict.is_sparse))
}

impl Stages<'_, '_> {
    fn axis(&mut self, axis: &Axis) -> Result<(Vec<f32>, Evidence)> {
        let (mut evidence, mut failures) = (Evidence::default(), Vec::new());
        let mut coarse =
            axis.binary.as_ref().map(|code| self.binary(axis, code, &mut evidence)).transpose()?;
        for striped in &axis.stripes {
            match self.stripes(axis, striped, &mut evidence) {
                Ok(found) => coarse = coarse.into_iter().chain([found]).reduce(Positions::merge),
                Err(error) if error.kind() == ErrorKind::NoMatch => failures.push(error),
                Err(error) => return Err(error),
            }
        }
        let phases = self.phases(axis)?;
        if coarse.is_none() && !failures.is_empty() {
            return Err(failures.remove(0));
        }
        self.warnings.extend(failures.iter().map(Error::to_string));
        let (size, span) = (self.capture.size(), axis.canvas.span() as f32);
        let mut values = match axis.hierarchy() {
            Some(hierarchy) => {
                evidence.add_phases(axis, &hierarchy, &phases, coarse.as_ref(), self.capture);
                let (hierarchy, coarse) = (&hierarchy, coarse.as_ref());
                let values = Unwrapping { hierarchy, phases, coarse, span, size }
                    .positions(&mut self.buffers);
                self.draw_positions(axis, "unwrapped", &values);
                values
            }
            None => coarse.map(|coarse| coarse.values).unwrap_or_default(),
        };
        evidence.add_result(axis, &values, self.capture);
        if let Some(code) =
            axis.binary.as_ref().filter(|_| evidence.lost > 0 && axis.waves.is_empty())
        {
            values = smoothed(&values, size, code.tables[evidence.lost].step as f32);
        }
        if axis.binary.as_ref().is_some_and(BinaryCode::wraps) {
            for value in values.iter_mut().filter(|value| **value < WRAP_MARGIN - 0.5) {
                *value += if *value < -0.5 - WRAP_MARGIN { span } else { f32::NAN };
            }
        }
        Ok((values, evidence))
    }

    fn binary(
        &mut self,
        axis: &Axis,
        code: &BinaryCode,
        evidence: &mut Evidence,
    ) -> Result<Positions> {
        if self.extremes.is_empty() && !code.planes.iter().all(Plane::has_inverse) {
            self.extremes = binary::extremes(&self.plan.range_photos(), self.capture)?;
        }
        let keeps_modulation = self.extras.confidence || self.extras.pictures.is_some();
        let reading = binary::read(code, &self.extremes, self.capture, keeps_modulation)?;
        evidence.add_binary(code, &reading);
        let (cell, finest) = (code.tables[reading.lost].step, &code.planes[code.planes.len() - 1]);
        // Cells within a period cost nothing, since the sinusoid gives the precision.
        if reading.lost > 0 && axis.waves.last().is_none_or(|wave| wave.period < cell as f64) {
            self.warnings.push(format!(
                "the camera cannot resolve the finest {} of the {} binary code, such as {}, so the coarser planes give cells of {cell} px; focus better, or use that as the step",
                counted(reading.lost, "plane"), axis.canvas.orientation, self.capture.names[finest.photo()]
            ));
        }
        if let Some(modulation) = &reading.modulation {
            self.add_modulation(axis, "binary-contrast", modulation);
        }
        self.draw_positions(axis, "binary-cells", &reading.positions.values);
        Ok(reading.positions)
    }

    fn stripes(
        &mut self,
        axis: &Axis,
        striped: &Striped,
        evidence: &mut Evidence,
    ) -> Result<Positions> {
        let (mut marks, photo) =
            (self.extras.pictures.as_ref().map(|_| Vec::new()), striped.photos[0].1);
        let reading = stripes::read(striped, self.plan, self.capture, self.readers, marks.as_mut());
        if let Some((pictures, marks)) = self.extras.pictures.as_ref().zip(marks) {
            let (photo, full) = (self.capture.photo(photo)?, self.capture.exposure().full);
            pictures.add_dots(&stage(axis, "stripe-marks"), &photo, full, &marks, 0);
        }
        let stripes::Reading { values, warning, is_cut_wrong } = reading?;
        self.warnings.extend(warning);
        evidence.wrong_cut = evidence.wrong_cut.or(is_cut_wrong.then_some(photo));
        self.draw_positions(axis, "stripes", &values);
        Ok(Positions { values, slack: striped.design.slack(), doublings: Vec::new() })
    }

    /// The wrapped phase of each of its sinusoids. The finest goes first, since it shows the response.
    fn phases(&mut self, axis: &Axis) -> Result<Vec<Vec<f32>>> {
        let (mut all, mut finer) = (Vec::new(), None);
        for wave in axis.waves.iter().rev() {
            let reading =
                phase::read(wave, finer, axis.canvas.span(), self.capture, &mut self.buffers)?;
            if finer.replace(reading.response).is_none() {
                self.add_modulation(axis, "modulation", &reading.modulation);
            }
            if let Some(pictures) = &self.extras.pictures {
                let name = stage(axis, &format!("wrapped-phase-{:.0}px", wave.period));
                let turns = reading.phases.iter().map(|turns| turns.rem_euclid(1.0));
                pictures.add_levels(&name, self.capture.size(), turns);
            }
            all.insert(0, reading.phases);
            self.buffers.give([reading.modulation]);
        }
        Ok(all)
    }

    fn add_modulation(&mut self, axis: &Axis, name: &str, modulation: &[f32]) {
        if let Some(pictures) = &self.extras.pictures {
            pictures.add_levels(
                &stage(axis, name),
                self.capture.size(),
                modulation.iter().copied(),
            );
        }
        if self.extras.confidence {
            let least = self.capture.min_contrast();
            self.strengths.resize(modulation.len(), 1.0);
            for (strength, &modulation) in self.strengths.iter_mut().zip(modulation) {
                *strength = strength.min(modulation / (modulation + least));
            }
        }
    }

    fn draw_positions(&self, axis: &Axis, name: &str, values: &[f32]) {
        if let Some(pictures) = &self.extras.pictures {
            pictures.add_positions(&stage(axis, name), self.capture.size(), axis.canvas, values);
        }
    }
}

fn stage(axis: &Axis, name: &str) -> String {
    format!("{}-{name}", coordinate_name(&axis.canvas))
}
