//! What went wrong while a set was photographed, from the same few pixels of each photo.

use super::photo::Capture;
use super::photo::quantile;
use super::plan::{GrayCode, Plan, Wave};
use crate::error::{Error, ErrorKind, Result};

/// The lit pixels of each photo that was read.
struct Shares<'a> {
    names: &'a [String],
    /// Each pixel's level, from 0 at its darkest in any photo to 1 at its brightest.
    photos: Vec<Option<Vec<f32>>>,
}

fn mishap(message: String) -> Result<()> {
    Err(Error::new(ErrorKind::NoMatch, message))
}

fn mean(values: impl ExactSizeIterator<Item = f32>) -> f32 {
    let count = values.len() as f32;
    values.sum::<f32>() / count
}

/// Fails for a mishap that would spoil the map, and gives warnings of the others.
pub(super) fn check(plan: &Plan, capture: &Capture<'_>) -> Result<Vec<String>> {
    let sampled = || capture.sampled.iter().filter_map(|sampled| sampled.get());
    let range = |pixel: usize| {
        sampled()
            .map(|g| g.levels[pixel])
            .fold((f32::MAX, 0.0_f32), |(low, high), level| (low.min(level), high.max(level)))
    };
    let ranges: Vec<(f32, f32)> =
        (0..sampled().next().map_or(0, |sampled| sampled.levels.len())).map(range).collect();
    let least = (0.3 * quantile(ranges.iter().map(|(low, high)| high - low), 0.98))
        .max(2.0 * capture.min_contrast());
    let lit: Vec<usize> =
        (0..ranges.len()).filter(|&pixel| ranges[pixel].1 - ranges[pixel].0 > least).collect();
    if lit.len() < 20 {
        return Ok(Vec::new());
    }
    let share = |levels: &[f32], pixel: usize| {
        (levels[pixel] - ranges[pixel].0) / (ranges[pixel].1 - ranges[pixel].0)
    };
    let photos = capture.sampled.iter().map(|sampled| {
        sampled.get().map(|g| lit.iter().map(|&pixel| share(&g.levels, pixel)).collect())
    });
    let shares = Shares { names: &capture.names, photos: photos.collect() };

    let (codes, waves) = (
        plan.axes.iter().flat_map(|axis| &axis.gray),
        plan.axes.iter().flat_map(|axis| &axis.waves),
    );
    shares.check_repeats(plan)?;
    codes.clone().try_for_each(|code| shares.check_planes(code))?;
    waves.clone().try_for_each(|wave| shares.check_shifts(wave))?;
    shares.check_references(plan)?;

    let is_clipped = |&&pixel: &&usize| {
        sampled().any(|sampled| capture.exposure().is_clipped(sampled.peaks[pixel]))
    };
    let clipped = 100.0 * lit.iter().filter(is_clipped).count() as f32 / lit.len() as f32;
    let uneven_shift = plan.axes.iter().flat_map(|axis| {
        axis.waves.iter().filter(|wave| wave.period * 8.0 <= axis.canvas.span() as f64)
    });
    let changed = codes
        .filter_map(|code| shares.uneven_plane(code, plan.white))
        .chain(uneven_shift.filter_map(|wave| shares.uneven_shift(wave)))
        .next();
    // Clipping bends a sinusoid, while Gray code bears much of it.
    let bearable = if waves.count() > 0 { 10.0 } else { 50.0 };
    Ok(match changed {
        Some([one, other]) => vec![format!(
            "the exposure changed between {} and {}, and {clipped:.0}% of the lit pixels are clipped; switch off automatic exposure and gain",
            shares.names[one], shares.names[other]
        )],
        None if clipped > bearable => {
            let brightest = (0..shares.names.len()).max_by(|&a, &b| {
                shares.mean(a).unwrap_or(0.0).total_cmp(&shares.mean(b).unwrap_or(0.0))
            });
            vec![format!(
                "{clipped:.0}% of the lit pixels are clipped, most of all in {}; shorten the exposure",
                shares.names[brightest.unwrap_or(0)]
            )]
        }
        None => Vec::new(),
    })
}

impl Shares<'_> {
    fn of(&self, photo: usize) -> Option<&[f32]> {
        self.photos.get(photo)?.as_deref()
    }

    fn mean(&self, photo: usize) -> Option<f32> {
        Some(mean(self.of(photo)?.iter().copied()))
    }

    /// The level of the photo's brighter parts.
    fn top(&self, photo: usize) -> Option<f32> {
        Some(quantile(self.of(photo)?.iter().copied(), 0.9))
    }

    fn is_black(&self, photo: usize) -> bool {
        self.of(photo).is_some_and(|shares| quantile(shares.iter().copied(), 0.98) < 0.12)
    }

    fn black(&self, photo: usize) -> Result<()> {
        mishap(format!(
            "{} is black, where its frame is not; check the projector, and take it again",
            self.names[photo]
        ))
    }

    /// Two photos in a row that show one pattern. Photos without a pattern may well look alike: a
    /// camera may see one cell of a coarse plane, or blur a fine one.
    fn check_repeats(&self, plan: &Plan) -> Result<()> {
        let waves = plan.axes.iter().flat_map(|axis| &axis.waves);
        let most_shifts = waves.map(|wave| wave.photos.len()).fold(8, usize::max);
        for second in 1..self.photos.len() {
            let (Some(a), Some(b), Some(average)) =
                (self.of(second - 1), self.of(second), self.mean(second))
            else {
                continue;
            };
            let contrast = mean(b.iter().map(|share| (share - average).abs()));
            let change = mean(a.iter().zip(b).map(|(a, b)| (a - b).abs()));
            let is_reference =
                plan.white == Some(second - 1) && plan.black == Some(second) && average > 0.5;
            if (contrast > 0.2 && change < contrast * 2.0 / most_shifts as f32)
                || (is_reference && change < 0.05)
            {
                return mishap(format!(
                    "{} shows the same frame as {}, so the camera lagged and the photos after it are late; wait longer before each photo",
                    self.names[second],
                    self.names[second - 1]
                ));
            }
        }
        Ok(())
    }

    fn check_planes(&self, code: &GrayCode) -> Result<()> {
        let mut has_edge = false;
        for pair in &code.planes {
            for (side, &photo) in
                pair.iter().enumerate().filter_map(|(side, photo)| Some((side, photo.as_ref()?)))
            {
                // A camera that sees a single cell of a plane sees its inverse all white.
                let is_explained =
                    pair[1 - side].map_or(!has_edge, |other| self.mean(other) > Some(0.8));
                if self.is_black(photo) && !is_explained {
                    return self.black(photo);
                }
            }
            has_edge |= pair
                .iter()
                .flatten()
                .any(|&photo| self.mean(photo).is_some_and(|mean| (0.2..0.8).contains(&mean)));
            if let [Some(plane), Some(inverse)] = *pair
                && let (Some(a), Some(b)) = (self.of(plane), self.of(inverse))
                && mean(a.iter().zip(b).map(|(a, b)| f32::from(a + b < 0.25))) > 0.15
            {
                return mishap(format!(
                    "{} is not the inverse of {}, so the photos are out of order or of another set; check their names, and wait longer before each photo",
                    self.names[inverse], self.names[plane]
                ));
            }
        }
        Ok(())
    }

    fn check_shifts(&self, wave: &Wave) -> Result<()> {
        let shows_periods = |&(photo, _): &(usize, f64)| self.top(photo) > Some(0.6);
        let others_do = wave.photos.iter().filter(|photo| shows_periods(photo)).count() + 1
            >= wave.photos.len();
        let black = wave.photos.iter().find(|(photo, _)| {
            others_do
                && self
                    .of(*photo)
                    .is_some_and(|shares| quantile(shares.iter().copied(), 0.98) < 0.05)
        });
        black.map_or(Ok(()), |&(photo, _)| self.black(photo))
    }

    fn check_references(&self, plan: &Plan) -> Result<()> {
        let [white, black] =
            [plan.white, plan.black].map(|photo| Some((photo?, self.mean(photo?)?)));
        match (white, black) {
            (Some((white, dim)), Some((black, bright))) if bright > 0.7 && dim < 0.2 => {
                mishap(format!(
                    "{} is black and {} is white, so the two are swapped; exchange them",
                    self.names[white], self.names[black]
                ))
            }
            (Some((white, _)), _) if self.is_black(white) => self.black(white),
            (_, Some((black, bright))) if bright > 0.7 => mishap(format!(
                "{} is lit, where its frame is black, so the photos are late or out of order; wait longer before each photo",
                self.names[black]
            )),
            _ => Ok(()),
        }
    }

    /// Blur and stray light only ever dim a finer plane, so one that is brighter than a coarser
    /// one, or than white, was exposed differently.
    fn uneven_plane(&self, code: &GrayCode, white: Option<usize>) -> Option<[usize; 2]> {
        let planes = code.planes.iter().flatten().flatten().copied();
        let lit: Vec<usize> =
            white.into_iter().chain(planes).filter(|&photo| self.mean(photo) > Some(0.1)).collect();
        let brighter = |coarse: usize, fine: usize| {
            let (a, b) = (self.of(coarse)?, self.of(fine)?);
            Some(
                quantile(a.iter().zip(b).filter(|(a, _)| **a > 0.3).map(|(a, b)| b - a), 0.75)
                    > 0.12,
            )
        };
        lit.iter().take(7).enumerate().find_map(|(place, &coarse)| {
            let top = self.top(coarse)?;
            let blurred = self
                .of(coarse)?
                .iter()
                .map(|share| f32::from((0.25..0.6).contains(&(share / top))));
            let is_coarse = place == 0 || mean(blurred) < 0.05;
            lit[place + 1..]
                .iter()
                .find(|&&fine| is_coarse && brighter(coarse, fine) == Some(true))
                .map(|&fine| [coarse, fine])
        })
    }

    /// Over many periods, every shift is as bright as the others.
    fn uneven_shift(&self, wave: &Wave) -> Option<[usize; 2]> {
        let means =
            || wave.photos.iter().filter_map(|&(photo, _)| Some((photo, self.mean(photo)?)));
        let (dimmest, brightest) = (
            means().min_by(|a, b| a.1.total_cmp(&b.1))?,
            means().max_by(|a, b| a.1.total_cmp(&b.1))?,
        );
        (brightest.1 - dimmest.1 > 0.1).then_some([dimmest.0, brightest.0])
    }
}
