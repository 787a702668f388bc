//! From a map to points: each camera ray is cut where the projector's light meets it.

mod rays;
mod survey;
mod thresholds;
mod values;

use std::sync::OnceLock;

use rayon::prelude::*;

use rays::{Intersector, trace};
use survey::{Limits, check_sizes, survey};
use thresholds::TRIANGULATION;
pub use values::MapValues;

use super::calibration::Calibration;
use super::cloud::Cloud;
use crate::canvas::{Canvas, Orientation, Size};
use crate::decode::{scattered, vectorised};
use crate::error::{Error, Refusal, Result, invalid};

/// Steps of Gauss-Newton for a projector that distorts. A third is enough at 10% distortion, and
/// the fourth shows that the others have settled.
const DISTORTED_STEPS: usize = 4;

/// Turns maps of one rig into points. It keeps the camera's rays, so later maps are quicker.
///
/// ```
/// use fringehop::{Decoder, Frame, Recipe, Rig, Simulation, Size, Slides, Triangulator};
///
/// let slides = Slides::new([Frame::new(&Recipe::new().fringes(80))?])?;
/// let mut rig = Rig::default();
/// rig.camera = Size::new(640, 480)?;
/// let simulation = Simulation::new(&slides, &rig)?;
/// let map = Decoder::new(&slides)?.decode(&[simulation.photo(0)?])?;
///
/// let cloud = Triangulator::new(&simulation.calibration())?.triangulate(&map)?;
/// assert!(cloud.at(320, 130).is_some_and(|[_, _, depth]| (1400.0..1600.0).contains(&depth)));
/// # Ok::<(), fringehop::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Triangulator {
    calibration: Calibration,
    /// For maps of the first size that it was given.
    rays: OnceLock<(Size, Vec<f32>)>,
}

impl Triangulator {
    /// Fails for a calibration that no rig can have.
    pub fn new(calibration: &Calibration) -> Result<Self> {
        calibration
            .check()
            .map(|()| Self { calibration: calibration.clone(), rays: OnceLock::new() })
    }

    /// The calibration that it was made from.
    pub fn calibration(&self) -> &Calibration {
        &self.calibration
    }

    /// Takes a [`&Map`](crate::Map) or [`MapValues`].
    ///
    /// A calibration for other sizes is invalid input. Points behind the camera, and stripes that
    /// give no depth, are a [refusal](Error::refusal).
    pub fn triangulate<'a>(&self, map: impl Into<MapValues<'a>>) -> Result<Cloud> {
        let map = map.into();
        let projector = check_sizes(&self.calibration, &map)?;
        let canvas = |orientation| Canvas {
            size: projector.unwrap_or(Size::DEFAULT),
            mirrors: map.mirrors,
            orientation,
        };
        match map.orientation {
            Some(Orientation::Antidiagonal) if projector.is_none() => Err(invalid!(
                "antidiagonal stripes count from the projector's height, which is not known; give "
                    [size]
            )),
            Some(orientation) => self.cloud(&map, projector, [canvas(orientation)]),
            None => self.cloud(
                &map,
                projector,
                [Orientation::Vertical, Orientation::Horizontal].map(canvas),
            ),
        }
    }

    fn cloud<const N: usize>(
        &self,
        map: &MapValues<'_>,
        projector: Option<Size>,
        canvases: [Canvas; N],
    ) -> Result<Cloud> {
        let (size, pixels) = (map.size, map.values.as_chunks::<N>().0);
        let is_decoded = |&index: &usize| pixels[index].iter().all(|value| value.is_finite());
        let mut sampled: Vec<usize> =
            scattered(size, TRIANGULATION.sampled).filter(is_decoded).collect();
        if sampled.len() < TRIANGULATION.sampled / 16 {
            // A small object gets too few of those.
            let all: Vec<usize> = (0..size.area()).filter(is_decoded).collect();
            sampled = all.iter().copied().step_by(1 + all.len() / TRIANGULATION.sampled).collect();
        }
        if sampled.is_empty() {
            return Err(Error::refused(
                Refusal::NoPattern,
                "the map has no decoded pixel; give one that has",
            ));
        }
        if let Some(projector) = projector {
            check_range(sampled.iter().map(|&index| pixels[index]), canvases, projector)?;
        }

        let lines = canvases.map(|canvas| canvas.linear());
        let intersector = Intersector::new(&self.calibration, lines);
        let meet = |&index: &usize| {
            let pixel = [index % size.columns(), index / size.columns()].map(|place| place as f64);
            let [x, y, _] = self.calibration.camera.ray(pixel);
            (index, intersector.meet::<DISTORTED_STEPS>([x as f32, y as f32], pixels[index]))
        };
        let samples: Vec<_> = sampled.par_iter().map(meet).collect();
        let normal = (N == 1).then(|| [lines[0][0].into(), lines[0][1].into()]);
        let survey = survey(&self.calibration, (size, projector), normal, &samples)?;

        let points = match self.calibration.projector.distortion == [0.0; 8] {
            true => self.points::<N, 1>(size, pixels, &intersector, survey.limits),
            false => self.points::<N, DISTORTED_STEPS>(size, pixels, &intersector, survey.limits),
        };
        let warnings = [&map.warnings[..], &survey.warnings].concat();
        let cloud =
            Cloud::new(size, points, self.calibration.unit.clone(), survey.disagreement, warnings);
        if cloud.count() == 0 {
            let text = "no point lies where both camera and projector can see it; use the calibration of this rig";
            return Err(Error::refused(Refusal::BehindCamera, text));
        }
        Ok(cloud)
    }

    fn points<const N: usize, const STEPS: usize>(
        &self,
        size: Size,
        pixels: &[[f32; N]],
        intersector: &Intersector<N>,
        limits: Limits,
    ) -> Vec<[f32; 3]> {
        let (columns, camera) = (size.columns(), &self.calibration.camera);
        let traced = || {
            let mut rays = vec![0.0; 2 * size.area()];
            rays.par_chunks_mut(2 * columns)
                .enumerate()
                .for_each(|(row, rays)| trace(camera, row, rays));
            rays
        };
        // Tracing inside `get_or_init` could steal a task that waits for this very lock.
        let fresh = self.rays.get().is_none_or(|(known, _)| *known != size).then(traced);
        let fresh = fresh.and_then(|rays| self.rays.set((size, rays)).err());
        let rays = fresh.as_ref().or(self.rays.get()).map_or(&[][..], |(_, rays)| rays);

        let mut points = vec![[0.0; 3]; size.area()];
        let rows = points
            .par_chunks_mut(columns)
            .zip(pixels.par_chunks(columns))
            .zip(rays.par_chunks(2 * columns));
        rows.for_each_init(
            || vec![0.0; columns],
            |depths, ((points, pixels), rays)| {
                let ((xs, ys), intersector) = (rays.split_at(columns), *intersector);
                vectorised(
                    #[inline(always)]
                    || {
                        for (((depth, &pixel), &x), &y) in
                            depths.iter_mut().zip(pixels).zip(xs).zip(ys)
                        {
                            let meeting = intersector.meet::<STEPS>([x, y], pixel);
                            *depth = if limits.allow(meeting) { meeting.depth } else { f32::NAN };
                        }
                        for (((point, &depth), &x), &y) in
                            points.iter_mut().zip(&*depths).zip(xs).zip(ys)
                        {
                            *point = [x * depth, y * depth, depth];
                        }
                    },
                );
            },
        );
        points
    }
}

/// A saved map has no size of its own, but its values can show that it is of a larger projector.
fn check_range<const N: usize>(
    pixels: impl ExactSizeIterator<Item = [f32; N]>,
    canvases: [Canvas; N],
    projector: Size,
) -> Result<()> {
    let is_outside = |(value, canvas): (&f32, Canvas)| {
        (value / canvas.span() as f32 - 0.5).abs() > 0.5 + TRIANGULATION.overhang
    };
    let count = pixels.len() as f64;
    let share =
        pixels.filter(|pixel| pixel.iter().zip(canvases).any(is_outside)).count() as f64 / count;
    match share > TRIANGULATION.impossible {
        true => Err(invalid!(
            "{:.0}% of the map's coordinates lie outside a projector of {projector}; use the calibration and the orientation that belong to this map",
            100.0 * share
        )),
        false => Ok(()),
    }
}
