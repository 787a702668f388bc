//! Fitting one pixel's column, slopes and brightness to the photo around it, by Gauss-Newton.

use glam::{Vec2, Vec3A};

use super::scene::LinearPhoto;
use super::shading::Lighting;
use crate::scan::numeric::vectorised;

/// In steps from the pixel. The window nearly always holds an edge. Its first nine are the core, by
/// which alone a pixel is judged, since the rest may lie on another surface.
#[rustfmt::skip]
const WINDOW: [[i64; 2]; 21] = [
    [0, 0], [-1, 0], [1, 0], [0, -1], [0, 1], [-1, -1], [1, -1], [-1, 1], [1, 1],
    [-2, 0], [2, 0], [0, -2], [0, 2], [-3, -1], [3, -1], [-3, 1], [3, 1], [-2, -2], [2, -2], [-2, 2], [2, 2],
];
const CORE: usize = 9;
/// In steps: how far the window reaches.
pub(super) const REACH: usize = 3;
/// The squared misfit at which a pixel of the window has a quarter of its weight.
const OTHER_SURFACE: f32 = 0.02;
/// How a pixel's brightness may differ from its neighbours'. Surfaces darken towards their borders.
const BRIGHTNESS: [f32; 2] = [0.8, 1.05];
/// The damping of the column and of the slopes, as a multiple of what one edge contributes to the
/// Hessian.
const DAMPING: [f32; 2] = [0.03, 1.5];
/// In median changes over a step: the most by which one round moves the column, and a slope.
const LARGEST_MOVES: [f32; 2] = [0.56, 0.12];

/// The misfit of a single pixel that one round of adjusting takes away at most.
const HOPELESS: f32 = 0.12;

/// What the model knows of one pixel.
#[derive(Clone, Copy, Debug)]
pub(super) struct PixelState {
    pub(super) lighting: Lighting,
    pub(super) column: f32,
    /// In projector columns for each pixel, to the right and down.
    pub(super) slope: Vec2,
}

impl PixelState {
    pub(super) fn contrast(&self) -> f32 {
        self.lighting.gain.element_sum() / 3.0
    }

    /// For the pixel that lies so far on.
    pub(super) fn moved(self, by: Vec2) -> Self {
        Self { column: self.column + self.slope.dot(by), ..self }
    }
}

/// A state, with the misfit of the core that noise does not explain.
pub(super) struct Fitted {
    pub(super) state: PixelState,
    pub(super) misfit: f32,
}

struct Tap {
    offset: isize,
    /// In steps.
    place: [i64; 2],
    /// How the column there changes with the pixel's own, and with its two slopes.
    jacobian: Vec3A,
    weight: f32,
    core_weight: f32,
}

pub(super) struct Fitter<'a> {
    scene: &'a LinearPhoto<'a>,
    taps: [Tap; WINDOW.len()],
    /// The median misfit, as light.
    pub(super) noise: f32,
}

impl<'a> Fitter<'a> {
    pub(super) fn new(scene: &'a LinearPhoto<'a>) -> Self {
        let bell = |&[x, y]: &[i64; 2]| (-(x * x + y * y) as f32 / 1.2).exp();
        let core: f32 = WINDOW[..CORE].iter().map(bell).sum();
        let taps = WINDOW.map(|place @ [x, y]| Tap {
            offset: (y as isize * scene.width as isize + x as isize) * scene.optics.step as isize,
            place,
            jacobian: Vec3A::new(1.0, x as f32, y as f32),
            weight: 1.4 * (-(x * x) as f32 / 7.0 - (y * y) as f32 / 4.0).exp(),
            core_weight: bell(&place) / core,
        });
        Self { scene, taps, noise: 0.0 }
    }

    /// The fitted state, if it explains the photo to within a tolerance and the noise.
    pub(super) fn explained(
        &self,
        pixel: usize,
        state: PixelState,
        tolerance: f32,
    ) -> Option<Fitted> {
        // Most pixels that fail lie in a shadow, which their own light shows at a tenth of the cost.
        let expected = state.lighting.expected(self.scene.optics.pattern.at(state.column).light);
        let residual = self.scene.light_given(pixel, expected) - expected;
        let most = (HOPELESS + tolerance) * state.contrast() + 2.0 * self.noise;
        if residual.length_squared() > 3.0 * most * most {
            return None;
        }
        let state = vectorised(
            #[inline(always)]
            || self.adjusted(pixel, state),
        );
        let misfit = self.misfit(pixel, &state);
        (misfit < tolerance).then_some(Fitted { state, misfit })
    }

    /// Of the core as it is, beyond the noise and as a share of the contrast.
    pub(super) fn misfit(&self, pixel: usize, state: &PixelState) -> f32 {
        let optics = self.scene.optics;
        let patch = optics.pattern.around(state.column, state.slope * optics.step as f32);
        let mut sum = Vec3A::ZERO;
        for tap in &self.taps[..CORE] {
            let expected = state.lighting.expected(patch.at(tap.place).light);
            let residual =
                self.scene.light_given(pixel.wrapping_add_signed(tap.offset), expected) - expected;
            sum += residual * residual * tap.core_weight;
        }
        let beyond_noise = sum.element_sum() / 3.0 - (1.5 * self.noise).powi(2);
        beyond_noise.max(0.0).sqrt() / state.contrast()
    }

    #[inline(always)]
    fn adjusted(&self, pixel: usize, mut state: PixelState) -> PixelState {
        let optics = self.scene.optics;
        let step = optics.step as f32;
        let scale = state.contrast().recip();
        let unit = optics.slope.abs() * step;
        let Lighting { gain, ambient } = state.lighting;
        let patch = optics.pattern.around(state.column, state.slope * step);
        let noise = (self.noise * scale).powi(2);
        let outlier = scale * scale / (3.0 * (OTHER_SURFACE + 2.0 * noise));

        // Each of these holds the column, and then the two slopes.
        let mut gradient = Vec3A::ZERO;
        let mut hessian = Vec3A::ZERO;
        let mut brighter = Vec3A::ZERO;
        let mut brightness = Vec3A::ZERO;
        for tap in &self.taps {
            let entry = patch.at(tap.place);
            let light = entry.light * gain;
            let change = entry.slope * gain;
            let expected = light + ambient;
            let residual =
                self.scene.light_given(pixel.wrapping_add_signed(tap.offset), expected) - expected;
            let weight = tap.weight / (1.0 + residual.length_squared() * outlier).powi(2);
            let weighted_light = light * weight;
            let weighted_jacobian = tap.jacobian * weight;
            brighter += residual * weighted_light;
            brightness += light * weighted_light;
            gradient += weighted_jacobian * residual.dot(change);
            hessian += weighted_jacobian * tap.jacobian * change.length_squared();
        }
        // From light to shares of the contrast, and from columns to median changes.
        gradient *= scale * scale * unit;
        hessian *= (scale * unit).powi(2);
        // A dim pixel stays closer to what it inherited.
        let damping = Vec3A::new(DAMPING[0], DAMPING[1], DAMPING[1]) * (1.0 + 30.0 * noise);
        let largest = Vec3A::new(LARGEST_MOVES[0], LARGEST_MOVES[1], LARGEST_MOVES[1]);
        let moves = (gradient / (hessian + damping)).min(largest).max(-largest) * unit;
        state.column += moves.x;
        state.slope += Vec2::new(moves.y, moves.z) / step;
        let factor = 1.0 + brighter.element_sum() / (brightness.element_sum() + scale.powi(-2));
        state.lighting.gain *= factor.clamp(BRIGHTNESS[0], BRIGHTNESS[1]);
        state
    }
}
