//! From a map to points: each camera ray is cut where the projector's light meets it.
//!
//! The error is least squares in the projector's image alone, since the camera's pixel is exact.
//! Both lenses have the distortion of Brown, "Close-range camera calibration" (1971).

mod consistency;
mod rays;
mod thresholds;
mod values;

use std::sync::OnceLock;

use rayon::prelude::*;

use consistency::{Limits, consistency, for_sizes_of};
use rays::{Intersector, trace};
use thresholds::TRIANGULATION;
pub use values::MapValues;

use super::calibration::Calibration;
use super::cloud::{Cloud, Counts};
use crate::canvas::{Canvas, Orientation, Size};
use crate::error::{Error, Refusal, Result, invalid};
use crate::parallel;
use crate::scan::numeric::vectorised;
use crate::scan::photo::scattered;

/// Steps of Gauss-Newton. A usual projector needs two, and one with 20% of distortion four.
const MOST_STEPS: usize = 5;
/// A step below this share of the depth leaves an error of about its square.
const SETTLED: f32 = 3e-4;
/// In pixels. A calibration that states a wrong size wastes no more than 300 MB.
const MOST_PREPARED: usize = 25_000_000;
const NO_POINT: [f32; 3] = [f32::NAN; 3];

/// Turns maps of one rig into points. From its second map on it keeps the camera's rays, so later
/// maps are quicker.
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
    /// One map does not repay the memory of the rays.
    is_used: OnceLock<()>,
    /// For maps of one size. Each row has its x, and then its y.
    rays: OnceLock<(Size, Vec<f32>)>,
}

impl Triangulator {
    /// A triangulator for one rig.
    ///
    /// # Errors
    /// If no rig can have that calibration.
    pub fn new(calibration: &Calibration) -> Result<Self> {
        calibration.check().map(|()| Self {
            calibration: calibration.clone(),
            is_used: OnceLock::new(),
            rays: OnceLock::new(),
        })
    }

    /// The calibration that it was made from.
    pub fn calibration(&self) -> &Calibration {
        &self.calibration
    }

    /// Takes a [`&Map`](crate::Map) or [`MapValues`]. A projector whose size differs from the patterns'
    /// by a power of two on each axis is scaled, with a warning.
    ///
    /// # Errors
    /// A calibration for other sizes is invalid input. One of another rig, and stripes that give no
    /// depth, are a [refusal](Error::refusal). [`MapValues::force`] overrides the first two.
    pub fn triangulate<'a>(&self, map: impl Into<MapValues<'a>>) -> Result<Cloud> {
        self.triangulate_into(map.into(), Vec::new())
    }

    /// Room for the points of a map. Fresh memory costs as much as they do, and a job can get it
    /// while a photo is unpacked on another core. It is empty where the size is not to be trusted.
    pub(crate) fn blank_points(&self) -> Vec<[f32; 3]> {
        let area = self.calibration.camera.size.map(Size::area);
        vec![NO_POINT; area.filter(|&area| area <= MOST_PREPARED).unwrap_or(0)]
    }

    /// `blank` is empty, or from [`blank_points`](Self::blank_points).
    pub(crate) fn triangulate_into(
        &self,
        mut map: MapValues<'_>,
        mut blank: Vec<[f32; 3]>,
    ) -> Result<Cloud> {
        let calibration = for_sizes_of(&self.calibration, &mut map)?;
        let projector = calibration.projector.size.or(map.projector);
        blank.truncate(map.size.area());
        blank.par_extend(rayon::iter::repeat_n(NO_POINT, map.size.area() - blank.len()));
        let mirrors = map.mirrors;
        let canvas =
            |orientation| Canvas { size: projector.unwrap_or(Size::DEFAULT), mirrors, orientation };
        match map.orientation {
            Some(Orientation::Antidiagonal) if projector.is_none() => Err(invalid!(
                "antidiagonal stripes count from the projector's height, which is not known; give "
                    [size]
            )),
            Some(orientation) => self.cloud(map, &calibration, [canvas(orientation)], blank),
            None => self.cloud(
                map,
                &calibration,
                [Orientation::Vertical, Orientation::Horizontal].map(canvas),
                blank,
            ),
        }
    }

    fn cloud<const N: usize>(
        &self,
        mut map: MapValues<'_>,
        calibration: &Calibration,
        canvases: [Canvas; N],
        mut points: Vec<[f32; 3]>,
    ) -> Result<Cloud> {
        let projector = calibration.projector.size.or(map.projector);
        let values = std::mem::take(&mut map.values);
        let size = map.size;
        let pixels = values.as_chunks::<N>().0;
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
            let sampled = sampled.iter().map(|&index| pixels[index]);
            map.unless_forced(check_range(sampled, canvases, projector))?;
        }

        let lines = canvases.map(|canvas| canvas.linear());
        let intersector = Intersector::new(calibration, lines);
        let intersect = |&index: &usize| {
            let pixel = [index % size.columns(), index / size.columns()].map(|place| place as f64);
            let [x, y, _] = self.calibration.camera.ray(pixel);
            let ray = [x as f32, y as f32];
            let coordinates = pixels[index];
            let mut inverse = intersector.start(ray, coordinates);
            let steps = [(); MOST_STEPS].map(|()| intersector.step(ray, coordinates, &mut inverse));
            (index, steps[MOST_STEPS - 1])
        };
        let samples = parallel::filter_map(&sampled, TRIANGULATION.sampled / 8, |index| {
            Some(intersect(index))
        });
        let normal = (N == 1).then(|| [lines[0][0].into(), lines[0][1].into()]);
        let consistency = consistency(calibration, &mut map, projector, normal, &samples)?;

        let counts = self.fill(&mut points, size, pixels, &intersector, consistency.limits);
        let warnings = [&map.warnings[..], &consistency.warnings].concat();
        let cloud = Cloud::new(
            size,
            points,
            counts,
            self.calibration.unit.clone(),
            consistency.disagreement,
            warnings,
        );
        if cloud.count() == 0 {
            let text = "no point lies where both camera and projector can see it; use the calibration of this rig";
            return Err(Error::refused(Refusal::BehindCamera, text));
        }
        Ok(cloud)
    }

    /// Fills blank points, and counts them.
    fn fill<const N: usize>(
        &self,
        points: &mut [[f32; 3]],
        size: Size,
        pixels: &[[f32; N]],
        intersector: &Intersector<N>,
        limits: Limits,
    ) -> Counts {
        let columns = size.columns();
        let kept_rays = self.kept_rays(size);
        let rows = points.chunks_mut(columns).zip(pixels.chunks(columns)).enumerate();
        let of_rows = parallel::map(rows, |(row, (points, pixels))| {
            // Most photos have unlit margins.
            let is_decoded = |pixel: &[f32; N]| !pixel[0].is_nan();
            let start = pixels.iter().position(is_decoded).unwrap_or(0);
            let end = pixels.iter().rposition(is_decoded).map_or(0, |last| last + 1);
            let pixels = &pixels[start..end];
            let points = &mut points[start..end];

            let mut scratch = vec![0.0; 4 * points.len()];
            let (own_rays, scratch) = scratch.split_at_mut(2 * points.len());
            let rays = match kept_rays {
                Some(all) => [2 * row, 2 * row + 1].map(|line| &all[line * columns..][start..end]),
                None => {
                    let (xs, ys) = own_rays.split_at_mut(points.len());
                    trace(&self.calibration.camera, [start, row], xs, ys);
                    [&*xs, &*ys]
                }
            };
            vectorised(
                #[inline(always)]
                || of_row(*intersector, limits, rays, pixels, scratch, points),
            )
        });
        Counts {
            points: of_rows.iter().map(|row| row.points).sum(),
            disagreeing: of_rows.iter().map(|row| row.disagreeing).sum(),
        }
    }

    fn kept_rays(&self, size: Size) -> Option<&[f32]> {
        let is_first_map = self.is_used.set(()).is_ok();
        if !is_first_map && self.rays.get().is_none() {
            // Tracing inside `get_or_init` could steal a task that waits for this very lock.
            let mut rays = vec![0.0; 2 * size.area()];
            let rows = rays.chunks_mut(2 * size.columns()).enumerate();
            parallel::for_each(rows, |(row, rays)| {
                let (xs, ys) = rays.split_at_mut(size.columns());
                trace(&self.calibration.camera, [0, row], xs, ys);
            });
            self.rays.get_or_init(|| (size, rays));
        }
        self.rays.get().filter(|(known, _)| *known == size).map(|(_, rays)| &rays[..])
    }
}

/// Fills a row of points, and counts them. `scratch` has two values for each.
#[inline(always)]
fn of_row<const N: usize>(
    intersector: Intersector<N>,
    limits: Limits,
    [xs, ys]: [&[f32]; 2],
    pixels: &[[f32; N]],
    scratch: &mut [f32],
    points: &mut [[f32; 3]],
) -> Counts {
    let (inverses, depths) = scratch.split_at_mut(points.len());
    let given = || xs.iter().zip(ys).zip(pixels);
    for (((&x, &y), &pixel), inverse) in given().zip(&mut *inverses) {
        *inverse = intersector.start([x, y], pixel);
    }
    let mut disagreeing = 0_u32;
    for _ in 0..MOST_STEPS {
        let mut moving = 0_u32;
        disagreeing = 0;
        for ((((&x, &y), &pixel), inverse), depth) in given().zip(&mut *inverses).zip(&mut *depths)
        {
            let last = *inverse;
            let intersection = intersector.step([x, y], pixel, inverse);
            moving += u32::from(((*inverse - last) * intersection.depth).abs() > SETTLED);
            disagreeing +=
                u32::from(N == 2 && intersection.epipolar_error.abs() > limits.epipolar_error);
            *depth = if limits.allow(intersection) { intersection.depth } else { f32::NAN };
        }
        if moving == 0 {
            break;
        }
    }
    for (((point, &depth), &x), &y) in points.iter_mut().zip(&*depths).zip(xs).zip(ys) {
        *point = [x * depth, y * depth, depth];
    }
    let points = depths.iter().filter(|depth| !depth.is_nan()).count();
    Counts { points, disagreeing: disagreeing as usize }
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
