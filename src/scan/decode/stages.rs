//! Running the stages on one capture, by one rule: whatever gives a coarse position unwraps the
//! finest sinusoid, if there is one. Other frames refine it by correlation.

use super::binary::{self, Extremes};
use super::correlation::{self, Correlated};
use super::debug::StagePictures;
use super::losses::Losses;
use super::map::Map;
use super::phase;
use super::plan::{Axis, BinaryCode, Plan, Plane, Profile, StripePattern, coordinate_name};
use super::positions::{Buffers, Positions, drop_halo, smoothed, without_specks};
use super::stripes::{self, StartingPoints, Wanted};
use super::unwrap::Unwrapping;
use super::verify::{self, Evidence};
use crate::error::{Error, ErrorKind, Result};
use crate::scan::decode::capture::Capture;
use crate::scan::photo::Photo;

/// In projector pixels. So near to the image's first pixel, noise could send one to the far end.
const WRAP_MARGIN: f32 = 0.5;

/// What is wanted besides the map.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extras {
    pub(crate) confidence: bool,
    pub(crate) subpixel: bool,
    /// Whether a photo of stripes gives the map its surface.
    pub(crate) texture: bool,
    pub(crate) pictures: Option<StagePictures>,
}

struct Stages<'a, 'b> {
    plan: &'a Plan,
    capture: &'a mut Capture<'b>,
    extras: &'a Extras,
    starts: &'a mut StartingPoints,
    extremes: Extremes,
    buffers: Buffers,
    /// From 0 to 1 for each pixel: how far its weakest signal stands above the noise. Empty until
    /// one is known.
    strengths: Vec<f32>,
    warnings: Vec<String>,
    texture: Option<Photo<'static>>,
}

/// The map with its check, which it need not have passed.
pub(super) fn run(
    plan: &Plan,
    capture: &mut Capture<'_>,
    extras: &Extras,
    starts: &mut StartingPoints,
) -> Result<Map> {
    capture.keep(plan.shared_photos());
    for axis in plan.axes.iter().filter(|axis| is_correlated(axis, extras)) {
        let code = axis.code(axis.planes_in_use(), plan.references());
        let (colours, greys): (Vec<&Profile>, Vec<_>) =
            code.profiles().partition(|profile| profile.channel.is_some());
        capture.keep_grey(greys.iter().map(|profile| profile.photo));
        if !colours.is_empty() {
            capture.keep(
                colours.iter().map(|profile| profile.photo).chain(plan.white).chain(plan.black),
            );
        }
    }
    let mut result = once(plan, capture, extras, starts);
    if capture.restart_with_true_range() {
        result = once(plan, capture, extras, starts);
    }
    let (map, is_sparse) = result?;
    if is_sparse
        && capture.restart_with_dense_sample()
        && let Ok((again, _)) = once(plan, capture, extras, starts)
    {
        return Ok(again);
    }
    Ok(map)
}

fn is_correlated(axis: &Axis, extras: &Extras) -> bool {
    axis.correlated.is_some() || (extras.subpixel && axis.has_only_planes())
}

/// Also says whether the check had too few pixels to go by.
fn once(
    plan: &Plan,
    capture: &mut Capture<'_>,
    extras: &Extras,
    starts: &mut StartingPoints,
) -> Result<(Map, bool)> {
    let mut stages = Stages {
        plan,
        capture,
        extras,
        starts,
        extremes: Vec::new(),
        buffers: Buffers::default(),
        strengths: Vec::new(),
        warnings: plan.warnings.clone(),
        texture: None,
    };
    extras.pictures.iter().for_each(StagePictures::clear);
    // Frames that prove too fine for the camera leave this copy.
    let mut used = plan.clone();
    let axes: Result<Vec<(Vec<f32>, Evidence)>> =
        used.axes.iter_mut().map(|axis| stages.axis(axis)).collect();
    let Stages { mut strengths, warnings, buffers, texture, .. } = stages;
    drop(buffers);
    let plan = &used;
    // The first photo that is read sets the noise, so the pictures must not read one before.
    if let Some(pictures) = &extras.pictures {
        pictures.add_photos(capture)?;
    }
    let (coordinates, evidence): (Vec<_>, Vec<_>) = axes?.into_iter().unzip();
    capture.sample_photos(plan.white.into_iter().chain(plan.black))?;
    let verdict = verify::verdict(plan, &evidence, capture);
    if let Some(pictures) = &extras.pictures {
        let photo = capture.photo(plan.backdrop())?;
        let radius = capture.size().columns() / 400 + 1;
        pictures.add_dots("check", &photo, capture.exposure().full, &verdict.explained, radius);
    }

    let in_whole_image = |(axis, values): (&Axis, Vec<f32>)| plan.with_margins(axis.canvas, values);
    let canvases = plan.axes.iter().zip(coordinates).map(in_whole_image).collect();
    let mut map =
        Map::new(capture.size(), canvases, plan.axes.iter().map(Axis::tolerance).collect());
    map.warnings = warnings.into_iter().chain(verdict.warnings).collect();
    map.surface = texture;
    map.check = Some(verdict.check);
    if extras.confidence {
        strengths.resize(capture.size().area(), 1.0);
        map.rate(strengths);
    }
    Ok((map, verdict.is_sparse))
}

impl<'b> Stages<'_, 'b> {
    fn axis(&mut self, axis: &mut Axis) -> Result<(Vec<f32>, Evidence)> {
        let mut evidence = Evidence::default();
        let mut coarse = None;
        if let Some(code) = &axis.binary {
            coarse = Some(self.binary(axis, code, &mut evidence)?);
        }
        let mut failures = Vec::new();
        for striped in &axis.stripes {
            match self.stripes(axis, striped, &mut evidence) {
                Ok(found) => coarse = coarse.into_iter().chain([found]).reduce(Positions::merge),
                Err(error) if error.kind() == ErrorKind::NoMatch => failures.push(error),
                Err(error) => return Err(error),
            }
        }
        let mut phases = self.phases(axis)?;
        if coarse.is_none() && !failures.is_empty() {
            return Err(failures.remove(0));
        }
        self.warnings.extend(failures.iter().map(Error::to_string));
        let is_coarser = self.losses().drop_lost_series(axis, coarse.as_ref(), &evidence)?;
        if is_coarser {
            phases = self.phases(axis)?;
        }
        self.losses().judge_planes(axis, coarse.as_ref(), &mut evidence)?;

        if let Some(coarse) = coarse.as_ref().filter(|_| axis.is_refined()) {
            evidence.add_coarse(coarse, self.capture);
        }

        let size = self.capture.size();
        let span = axis.canvas.span() as f32;
        let mut values = match (axis.hierarchy(), coarse) {
            (Some(hierarchy), coarse) => {
                let coarse = coarse.as_ref();
                evidence.add_phases(axis, &hierarchy, &phases, coarse, self.capture);
                let unwrapping = Unwrapping { hierarchy: &hierarchy, phases, coarse, span, size };
                let values = unwrapping.positions(&mut self.buffers);
                self.draw_positions(axis, "unwrapped", &values);
                evidence.add_result(axis, &values, self.capture);
                values
            }
            (None, Some(coarse)) if axis.correlated.is_none() => {
                // The check goes by the cells, so refining them changes no verdict.
                evidence.add_result(axis, &coarse.values, self.capture);
                self.within_cells(axis, coarse, evidence.lost)?
            }
            (None, coarse) => {
                let values = self.correlated(axis, coarse.as_ref(), evidence.lost)?;
                evidence.add_result(axis, &values, self.capture);
                values
            }
        };
        if axis.binary.as_ref().is_some_and(BinaryCode::wraps) {
            for value in values.iter_mut().filter(|value| **value < WRAP_MARGIN - 0.5) {
                *value += if *value < -0.5 - WRAP_MARGIN { span } else { f32::NAN };
            }
        }
        self.capture.release(axis.grey_photos());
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
        if let Some(modulation) = &reading.modulation {
            self.add_modulation(axis, "binary-contrast", modulation);
        }
        self.draw_positions(axis, "binary-cells", &reading.positions.values);
        Ok(reading.positions)
    }

    fn losses(&mut self) -> Losses<'_, 'b> {
        Losses { plan: self.plan, capture: self.capture, warnings: &mut self.warnings }
    }

    /// The best that a code without finer frames can give.
    fn within_cells(&mut self, axis: &Axis, cells: Positions, lost: usize) -> Result<Vec<f32>> {
        let mut fallback = None;
        if let Some(code) = axis.binary.as_ref().filter(|_| lost > 0) {
            fallback =
                Some(smoothed(&cells.values, self.capture.size(), code.tables[lost].step as f32));
        }
        let planned = self.plan.axes.iter().find(|planned| planned.canvas == axis.canvas);
        let is_kept = planned.is_some_and(|planned| is_correlated(planned, self.extras));
        if !(self.extras.subpixel && is_kept) {
            return Ok(fallback.unwrap_or(cells.values));
        }
        let mut values = self.correlate(axis, Some(&cells), lost)?.values;
        let centres = fallback.as_ref().unwrap_or(&cells.values);
        for (value, &centre) in values.iter_mut().zip(centres) {
            *value = if value.is_nan() { centre } else { *value };
        }
        self.draw_positions(axis, "correlated", &values);
        Ok(values)
    }

    /// The positions of a code that has no stage of its own.
    fn correlated(
        &mut self,
        axis: &Axis,
        coarse: Option<&Positions>,
        lost: usize,
    ) -> Result<Vec<f32>> {
        let Correlated { mut values, contrasts } = self.correlate(axis, coarse, lost)?;
        let size = self.capture.size();
        if !contrasts.is_empty() {
            self.add_modulation(axis, "contrast", &contrasts);
            drop_halo(&mut values, &contrasts, size, self.capture.min_contrast());
        }
        let values =
            without_specks(&values, size, axis.tolerance() / 2.0, self.buffers.take(size.area()));
        self.draw_positions(axis, "correlated", &values);
        Ok(values)
    }

    fn correlate(
        &self,
        axis: &Axis,
        coarse: Option<&Positions>,
        lost: usize,
    ) -> Result<Correlated> {
        // The coarsest of the lost planes still shows where the camera is sharpest.
        let planes = axis.planes_in_use();
        let planes = &planes[..planes.len() - lost.saturating_sub(1)];
        let references = self.plan.references();
        correlation::read(&axis.code(planes, references), coarse, references, self.capture)
    }

    fn stripes(
        &mut self,
        axis: &Axis,
        striped: &StripePattern,
        evidence: &mut Evidence,
    ) -> Result<Positions> {
        let photo = striped.photos[0].1;
        let features = self.extras.pictures.as_ref().map(|_| Vec::new());
        let mut wanted = Wanted { features, texture: self.extras.texture };
        let reading = stripes::read(striped, self.plan, self.capture, self.starts, &mut wanted);
        if let Some((pictures, features)) = self.extras.pictures.as_ref().zip(wanted.features) {
            let photo = self.capture.photo(photo)?;
            let full = self.capture.exposure().full;
            pictures.add_dots(&stage(axis, "stripe-marks"), &photo, full, &features, 0);
        }
        let stripes::StripeReading { values, warning, is_cut_wrong, texture } = reading?;
        self.texture = texture;
        self.warnings.extend(warning);
        evidence.wrong_cut = evidence.wrong_cut.or(is_cut_wrong.then_some(photo));
        self.draw_positions(axis, "stripes", &values);
        Ok(Positions { values, max_error: striped.design.max_error(), doublings: Vec::new() })
    }

    /// The wrapped phase of each of its sinusoids. The finest goes first, since it shows the response.
    fn phases(&mut self, axis: &Axis) -> Result<Vec<Vec<f32>>> {
        let mut all = Vec::new();
        let mut finer = None;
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
