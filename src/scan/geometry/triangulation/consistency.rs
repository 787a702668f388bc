//! Does a calibration belong to a map? A sample of the pixels says so before all are triangulated.

use super::rays::Intersection;
use super::thresholds::TRIANGULATION;
use super::values::MapValues;
use crate::canvas::Size;
use crate::error::{Error, Message, Refusal, Result, message};
use crate::scan::geometry::calibration::Calibration;
use crate::scan::numeric::median;

/// The calibration in the pixels of a map's photos and patterns.
pub(super) fn for_sizes_of(
    calibration: &Calibration,
    map: &mut MapValues<'_>,
) -> Result<Calibration> {
    map.unless_forced(calibration.camera.check_photo_size(map.size))?;
    let mut fitting = calibration.clone();
    let Some(patterns) = map.projector else { return Ok(fitting) };
    match (calibration.projector.in_pixels_of(patterns), calibration.projector.size) {
        (Ok(Some(scaled)), Some(own)) => {
            fitting.projector = scaled;
            map.warnings.push(message!(
                "the calibration counts the projector as {own}, so its matrix was scaled to the patterns' {patterns}"
            ));
        }
        (outcome, _) => map.unless_forced(outcome.map(drop))?,
    }
    Ok(fitting)
}

/// Which intersections give a point.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) epipolar_error: f32,
    /// The middle of the projector's image, and how far from it a pixel may lie.
    pub(super) middle: [f32; 2],
    pub(super) reach: [f32; 2],
}

impl Limits {
    #[inline(always)]
    fn is_lit(&self, [x, y]: [f32; 2]) -> bool {
        ((x - self.middle[0]).abs() <= self.reach[0])
            & ((y - self.middle[1]).abs() <= self.reach[1])
    }

    #[inline(always)]
    pub(super) fn allow(
        &self,
        Intersection { depth, pixel, epipolar_error }: Intersection,
    ) -> bool {
        (depth > 0.0)
            & (depth < f32::MAX)
            & (epipolar_error.abs() <= self.epipolar_error)
            & self.is_lit(pixel)
    }
}

pub(super) struct Consistency {
    pub(super) limits: Limits,
    /// With two coordinates, the median of their disagreement in projector pixels.
    pub(super) disagreement: Option<f32>,
    pub(super) warnings: Vec<Message>,
}

/// `samples` are decoded pixels, by index. `normal` is that of the stripes of a single coordinate.
pub(super) fn consistency(
    calibration: &Calibration,
    map: &mut MapValues<'_>,
    projector: Option<Size>,
    normal: Option<[f64; 2]>,
    samples: &[(usize, Intersection)],
) -> Result<Consistency> {
    let intersections = || samples.iter().map(|(_, intersection)| intersection);
    let share = |test: &dyn Fn(&Intersection) -> bool| {
        intersections().filter(|it| test(it)).count() as f64 / samples.len() as f64
    };
    let mut warnings = Vec::new();
    if let Some(normal) = normal {
        warnings.extend(check_crossing(calibration, normal, samples)?);
    }
    let behind = share(&|intersection| intersection.depth <= 0.0);
    if behind > TRIANGULATION.impossible {
        let text = format!(
            "{:.0}% of the points lie behind the camera or the projector; use the calibration of this rig, whose pose must lead from the camera to the projector",
            100.0 * behind
        );
        map.unless_forced(Err(Error::refused(Refusal::BehindCamera, text)))?;
    }

    let median_error =
        median(intersections().map(|intersection| intersection.epipolar_error.abs().into())) as f32;
    let sides = projector.map_or([f32::MAX; 2], |size| [size.width() as f32, size.height() as f32]);
    let limits = Limits {
        epipolar_error: TRIANGULATION
            .least_epipolar_error
            .max(TRIANGULATION.wrong_epipolar_error * median_error),
        middle: if projector.is_some() { sides.map(|side| side / 2.0) } else { [0.0; 2] },
        reach: sides.map(|side| side * (0.5 + TRIANGULATION.overhang)),
    };
    let unlit = share(&|intersection| !limits.is_lit(intersection.pixel));
    let offset = steady_offset(map.size, samples);
    let sign = match normal {
        None if offset > TRIANGULATION.moved => {
            Some(format!("x and y disagree by {offset:.1} projector pixels"))
        }
        _ if unlit > TRIANGULATION.impossible => Some(format!(
            "{:.0}% of the points lie where the projector cannot shine",
            100.0 * unlit
        )),
        _ => None,
    };
    let is_other_rig = (normal.is_none() && offset > TRIANGULATION.other_rig)
        || unlit > TRIANGULATION.unlit_of_other_rig;
    match sign {
        Some(sign) if is_other_rig => {
            let text = message!(
                "the calibration belongs to another rig or another size of photo, as {sign}; use the calibration of this rig, or calibrate again"
            );
            map.unless_forced(Err(Error::refused(Refusal::OtherRig, text)))?;
        }
        Some(sign) => warnings.push(message!(
            "the rig seems to have moved since its calibration, as {sign}; the shape is distorted, so calibrate again"
        )),
        None => {}
    }
    Ok(Consistency { limits, disagreement: normal.is_none().then_some(median_error), warnings })
}

/// Refuses stripes that run along the baseline, and warns of those that nearly do.
fn check_crossing(
    calibration: &Calibration,
    normal: [f64; 2],
    samples: &[(usize, Intersection)],
) -> Result<Option<Message>> {
    let crossings =
        samples.iter().map(|(_, it)| calibration.crossing(normal, it.pixel.map(f64::from)));
    let crossing = median(crossings.filter(|crossing| crossing.is_finite()));
    let fix = message!("project them with " [orientation] " " (calibration.best_orientation()));
    if crossing < TRIANGULATION.no_crossing {
        let text = message!("the stripes run along the baseline between camera and projector, so they give no depth; " {fix});
        return Err(Error::refused(Refusal::AlongBaseline, text));
    }
    Ok((crossing < TRIANGULATION.poor_crossing).then(|| message!(
        "the stripes run nearly along the baseline between camera and projector, which makes depth "
        (format!("{:.0}", crossing.recip())) " times as noisy; " {fix}
    )))
}

/// The median disagreement of a tile, beyond what the tile's own scatter explains.
fn steady_offset(size: Size, samples: &[(usize, Intersection)]) -> f64 {
    let count = TRIANGULATION.tiles;
    let mut tiles = vec![Vec::new(); count * count];
    for (index, intersection) in samples {
        let x = index % size.columns();
        let y = index / size.columns();
        tiles[y * count / size.rows() * count + x * count / size.columns()]
            .push(f64::from(intersection.epipolar_error));
    }
    let offset = |errors: &Vec<f64>| {
        let middle = median(errors.iter().copied());
        let scatter = median(errors.iter().map(|epipolar_error| (epipolar_error - middle).abs()));
        if middle.abs() > scatter { middle.abs() } else { 0.0 }
    };
    median(tiles.iter().filter(|errors| errors.len() >= TRIANGULATION.tile_samples).map(offset))
}
