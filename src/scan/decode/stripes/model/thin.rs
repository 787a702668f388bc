//! Seeds on surfaces that show only three or four stripes, from the hues of those.
//!
//! Brightness is left out, since a thin object is often round and so unevenly lit.

use std::ops::Range;

use glam::{Vec2, Vec3A};

use super::fit::PixelState;
use super::scene::LinearPhoto;
use super::shading::{Lighting, Shading};
use super::thresholds::THIN;
use crate::parallel;
use crate::scan::decode::stripes::line::ScanLine;

/// In stripes from the middle of three: where their colours are read.
const PLACES: [f32; 9] = [-1.3, -1.0, -0.7, -0.3, 0.0, 0.3, 0.7, 1.0, 1.3];
/// Among those places: the middle of each stripe.
const MIDDLES: [usize; 3] = [1, 4, 7];
/// Among those places: the ones that are near enough to share the lighting of the middle.
const INNER: Range<usize> = 2..7;
/// In steps to each side: the rows that are averaged along the stripes, against noise.
const ROWS: isize = 3;
/// In pixels a row. The margin around a probe has room for no more.
const MOST_TILT: f32 = 1.5;

struct Seed {
    x: usize,
    y: usize,
    stripe: usize,
    state: PixelState,
}

/// Each is a pixel in a gap, with its state.
pub(super) fn seeds(
    scene: &LinearPhoto<'_>,
    shading: &Shading,
    columns: &[f32],
    lines: &[ScanLine],
) -> Vec<(usize, PixelState)> {
    let optics = scene.optics;
    let hues: Vec<Vec3A> =
        optics.stripes.iter().map(|stripe| stripe.1.normalize_or_zero()).collect();
    let of_line = |(index, line): (usize, &ScanLine)| {
        let y = scene.lines.of_stride(index);
        let mut seeds = Vec::new();
        for edges in line.features.windows(2) {
            let stripe = SeenStripe { edges: [edges[0].x, edges[1].x], y };
            if stripe.is_worth_probing(scene, columns) {
                let probe = Probe::new(scene, shading, [stripe.x(), y], stripe.width());
                seeds.extend(probe.seed(scene, &hues, stripe.x() as f32 - stripe.middle()));
            }
        }
        seeds
    };
    let probed = lines.iter().enumerate().step_by(THIN.line_stride * optics.step);
    let mut all: Vec<Seed> = parallel::map(probed, of_line).into_iter().flatten().collect();
    all.sort_by_key(|seed| (seed.stripe, seed.y));

    let reach = THIN.voting_reach * optics.step as f32;
    let mut agreed = Vec::new();
    for rivals in all.chunk_by(|a, b| a.stripe == b.stripe) {
        for seed in rivals {
            let agrees = |other: &&Seed| {
                let way = Vec2::new(other.x as f32 - seed.x as f32, other.y as f32 - seed.y as f32);
                way.y.abs() <= reach && seed.state.slope.dot(way).abs() < optics.pitch / 2.0
            };
            if rivals.iter().filter(agrees).count() >= THIN.votes {
                agreed.push((seed.y * scene.width + seed.x, seed.state));
            }
        }
    }
    agreed
}

/// What lies between two edges of a row.
struct SeenStripe {
    edges: [f32; 2],
    y: usize,
}

impl SeenStripe {
    fn middle(&self) -> f32 {
        (self.edges[0] + self.edges[1]) / 2.0
    }

    fn x(&self) -> usize {
        (self.middle() + 0.5) as usize
    }

    fn width(&self) -> f32 {
        self.edges[1] - self.edges[0]
    }

    fn is_worth_probing(&self, scene: &LinearPhoto<'_>, columns: &[f32]) -> bool {
        let optics = scene.optics;
        let typical_width = optics.pitch / optics.slope.abs();
        if !(THIN.width[0]..THIN.width[1]).contains(&(self.width() / typical_width)) {
            return false;
        }
        let margin = 2 * (ROWS as usize * optics.step + self.width() as usize) + 2;
        let has_room = (margin..scene.width.saturating_sub(margin)).contains(&self.x())
            && (margin..scene.height.saturating_sub(margin)).contains(&self.y);
        let index = |x: f32| self.y * scene.width + x as usize;
        if !has_room || self.edges.iter().any(|&edge| !columns[index(edge)].is_nan()) {
            return false;
        }
        // Clipping changes a hue.
        !PLACES.iter().any(|place| scene.is_clipped(index(self.middle() + place * self.width())))
    }
}

/// The colours across three stripes.
struct Probe {
    pixel: [usize; 2],
    /// In pixels from it, with the light there.
    seen: [(f32, Vec3A); PLACES.len()],
    width: f32,
    /// By how many pixels a stripe moves to the left from one row to the next.
    tilt: f32,
    ambient: Vec3A,
}

impl Probe {
    fn new(scene: &LinearPhoto<'_>, shading: &Shading, [x, y]: [usize; 2], width: f32) -> Self {
        let step = scene.optics.step as isize;
        let at = |right: isize, down: isize| {
            scene.light(y.wrapping_add_signed(down) * scene.width + x.wrapping_add_signed(right))
        };
        let mut energy = 1e-9;
        let mut skew = 0.0;
        for down in [-2 * step, 0, 2 * step] {
            for right in (-4..=4).map(|steps| steps * step) {
                let across = at(right + 1, down) - at(right - 1, down);
                energy += across.length_squared();
                skew += across.dot(at(right, down + 1) - at(right, down - 1));
            }
        }
        let tilt = (skew / energy).clamp(-MOST_TILT, MOST_TILT);
        let ambient = shading.at(x, y).ambient;
        let seen = PLACES.map(|place| {
            let right = (place * width).round();
            let rows = (-ROWS..=ROWS).map(|steps| steps * step);
            let along = rows.map(|down| at((right - tilt * down as f32).round() as isize, down));
            (right, along.sum::<Vec3A>() / (2 * ROWS + 1) as f32 - ambient)
        });
        Self { pixel: [x, y], seen, width, tilt, ambient }
    }

    /// `past_middle` is how far its pixel lies to the right of the stripe's middle.
    fn seed(&self, scene: &LinearPhoto<'_>, hues: &[Vec3A], past_middle: f32) -> Option<Seed> {
        let optics = scene.optics;
        let slope = (optics.pitch / self.width).copysign(optics.slope);
        let mut middles = MIDDLES.map(|place| self.seen[place].1.normalize_or_zero());
        if slope < 0.0 {
            middles.reverse();
        }
        // The middles of the stripes pick two candidates, and the whole probe judges those.
        let mut likeliest = [(f32::MIN, 0); 2];
        for (first, three) in hues.windows(3).enumerate() {
            let likeness = (three[0] * middles[0] + three[1] * middles[1] + three[2] * middles[2])
                .element_sum();
            if likeness > likeliest[0].0 {
                likeliest = [(likeness, first + 1), likeliest[0]];
            } else if likeness > likeliest[1].0 {
                likeliest[1] = (likeness, first + 1);
            }
        }
        let column = |stripe: usize| optics.stripes[stripe].0 + slope * past_middle;
        let sent =
            |stripe: usize, right: f32| optics.pattern.at(column(stripe) + slope * right).light;
        let [cost, rival] = likeliest.map(|(_, stripe)| {
            let cosines = self.seen.iter().map(|&(right, seen)| {
                seen.normalize_or_zero().dot(sent(stripe, right).normalize_or_zero())
            });
            1.0 - cosines.sum::<f32>() / PLACES.len() as f32
        });
        if cost > THIN.cost || rival < THIN.lead * cost {
            return None;
        }
        let stripe = likeliest[0].1;
        let mut shared = 0.0;
        let mut own = 0.0;
        for &(right, seen) in &self.seen[INNER] {
            shared += seen.dot(sent(stripe, right));
            own += sent(stripe, right).length_squared();
        }
        let state = PixelState {
            lighting: Lighting { gain: Vec3A::splat(shared / own), ambient: self.ambient },
            column: column(stripe),
            slope: Vec2::new(slope, slope * self.tilt),
        };
        Some(Seed { x: self.pixel[0], y: self.pixel[1], stripe, state })
    }
}
