//! One row of the pattern as the camera sees it.

use glam::{Vec2, Vec3A};

use crate::scan::decode::plan::StripeLayout;

/// The entries for each projector column. Half of one is less than the noise of an edge.
const STEPS: usize = 8;
/// In projector columns: the dark that the table has beyond the pattern's ends.
const MARGIN: usize = 32;
/// The binary places of a place between two entries.
const FRACTION_BITS: u32 = 8;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PatternSample {
    pub(super) light: Vec3A,
    /// Its change for each projector column.
    pub(super) slope: Vec3A,
}

#[derive(Clone, Debug)]
pub(super) struct BlurredPattern(Vec<PatternSample>);

/// The light of each projector column, from 0 to 1.
pub(super) fn row(design: &StripeLayout, gamma: f32) -> Vec<Vec3A> {
    let top = design.stripes.iter().flat_map(|(_, color)| color.0).max().unwrap_or(1);
    let mut row = vec![Vec3A::ZERO; design.stripes.last().map_or(0, |stripe| stripe.0.end) + 1];
    for (lit, color) in &design.stripes {
        for (place, light) in row[lit.clone()].iter_mut().enumerate() {
            let angle = std::f32::consts::PI * (place as f32 + 0.5) / lit.len() as f32;
            let profile = if design.has_profile { angle.sin().powi(2) } else { 1.0 };
            *light = (Vec3A::from(color.0.map(f32::from)) * profile / f32::from(top)).powf(gamma);
        }
    }
    row
}

impl BlurredPattern {
    /// Each channel has its own deviation of blur and its own shift, in projector columns.
    pub(super) fn new(row: &[Vec3A], blurs: Vec3A, shifts: Vec3A) -> Self {
        let widest = (3.0 * blurs + shifts.abs()).max_element();
        let reach = ((widest * STEPS as f32) as usize + 1).min(MARGIN * STEPS - 1);
        let bell = |tap: usize| {
            let away = ((tap as f32 - reach as f32) / STEPS as f32 + shifts) / blurs;
            (-0.5 * away * away).exp()
        };
        let kernel: Vec<Vec3A> = (0..=2 * reach).map(bell).collect();
        let scale = STEPS as f32 / kernel.iter().sum::<Vec3A>();

        // Each step of the row adds one bell to the slope.
        let mut entries = vec![PatternSample::default(); (row.len() + 2 * MARGIN) * STEPS];
        let mut before = Vec3A::ZERO;
        for (column, &light) in row.iter().enumerate() {
            if light != before {
                let around = &mut entries[(column + MARGIN) * STEPS - reach..];
                for (entry, &weight) in around.iter_mut().zip(&kernel) {
                    entry.slope += (light - before) * scale * weight;
                }
            }
            before = light;
        }
        let mut light = Vec3A::ZERO;
        for entry in &mut entries {
            entry.light = light + entry.slope / (2 * STEPS) as f32;
            light += entry.slope / STEPS as f32;
        }
        Self(entries)
    }

    #[inline(always)]
    pub(super) fn at(&self, column: f32) -> &PatternSample {
        self.around(column, Vec2::ZERO).at([0, 0])
    }

    /// Around a pixel whose column changes so much for each step to the right and down.
    #[inline(always)]
    pub(super) fn around(&self, column: f32, slope: Vec2) -> Patch<'_> {
        const SCALE: f32 = (STEPS << FRACTION_BITS) as f32;
        const FIRST: f32 = MARGIN as f32 + 0.5 + 0.5 / STEPS as f32;
        let fixed = |columns: f32| i64::from((columns * SCALE) as i32);
        Patch {
            entries: &self.0,
            middle: fixed(column + FIRST),
            right: fixed(slope.x),
            down: fixed(slope.y),
        }
    }
}

/// The pattern on a small plane. Its places are fixed-point numbers, which index quicker than floats.
pub(super) struct Patch<'a> {
    entries: &'a [PatternSample],
    middle: i64,
    right: i64,
    down: i64,
}

impl<'a> Patch<'a> {
    /// Past either end it gives the last entry, which is dark.
    #[inline(always)]
    pub(super) fn at(&self, [x, y]: [i64; 2]) -> &'a PatternSample {
        let place = (self.middle + x * self.right + y * self.down) >> FRACTION_BITS;
        &self.entries[(place as usize).min(self.entries.len() - 1)]
    }
}
