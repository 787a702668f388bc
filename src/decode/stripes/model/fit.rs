//! Fitting one pixel's column, slopes and brightness to the photo around it, by Gauss-Newton.

use glam::{Vec2, Vec3A};

use super::optics::Scene;

/// In steps from the pixel. The window nearly always holds an edge. Its first nine are the core, by
/// which alone a pixel is judged, since the rest may lie on another surface.
#[rustfmt::skip]
const WINDOW: [[i8; 2]; 21] = [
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
/// How firmly the column and the slopes stay as they were inherited, against the pull of one edge.
const STIFFNESS: [f32; 2] = [0.03, 1.5];
/// In usual changes over a step: the most by which one round moves the column, and a slope.
const LARGEST_MOVES: [f32; 2] = [0.56, 0.12];

/// The misfit of a single pixel that one round of adjusting takes away at most.
const HOPELESS: f32 = 0.12;

/// What the model knows of one pixel.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct State {
    pub(super) gain: Vec3A,
    pub(super) ambient: Vec3A,
    pub(super) column: f32,
    /// In projector columns for each pixel, to the right and down.
    pub(super) slope: Vec2,
}

impl State {
    pub(super) fn contrast(&self) -> f32 {
        self.gain.element_sum() / 3.0
    }

    /// For the pixel that lies so far on.
    pub(super) fn moved(self, by: Vec2) -> Self {
        Self { column: self.column + self.slope.dot(by), ..self }
    }
}

struct Tap {
    offset: isize,
    /// In steps.
    place: Vec2,
    weight: f32,
    core_weight: f32,
}

pub(super) struct Fitter<'a> {
    scene: &'a Scene<'a>,
    taps: [Tap; WINDOW.len()],
    /// The usual misfit, as light.
    pub(super) noise: f32,
}

impl<'a> Fitter<'a> {
    pub(super) fn new(scene: &'a Scene<'a>) -> Self {
        let bell = |place: Vec2| (-place.length_squared() / 1.2).exp();
        let places = WINDOW.map(|[x, y]| Vec2::new(x.into(), y.into()));
        let core: f32 = places[..CORE].iter().copied().map(bell).sum();
        let taps = places.map(|place| Tap {
            offset: (place.y as isize * scene.width as isize + place.x as isize)
                * scene.optics.step as isize,
            place,
            weight: 1.4 * (-place.x * place.x / 7.0 - place.y * place.y / 4.0).exp(),
            core_weight: bell(place) / core,
        });
        Self { scene, taps, noise: 0.0 }
    }

    /// The fitted state, if it explains the photo to within a tolerance and the noise.
    pub(super) fn explained(&self, pixel: usize, state: State, tolerance: f32) -> Option<State> {
        // Most pixels that fail lie in a shadow, which their own light shows at a tenth of the cost.
        let expected =
            state.gain * self.scene.optics.pattern.at(state.column).light + state.ambient;
        let rest = self.scene.light_given(pixel, || expected) - expected;
        let most = (HOPELESS + tolerance) * state.contrast() + 2.0 * self.noise;
        if rest.length_squared() > 3.0 * most * most {
            return None;
        }
        Some(self.adjusted(pixel, state)).filter(|state| self.fits(pixel, state, tolerance))
    }

    /// As it is, without any adjusting.
    pub(super) fn fits(&self, pixel: usize, state: &State, tolerance: f32) -> bool {
        let noise = 1.5 * self.noise / state.contrast();
        self.squared_misfit(pixel, state) < tolerance * tolerance + noise * noise
    }

    /// Of the core, as a share of the contrast.
    pub(super) fn squared_misfit(&self, pixel: usize, state: &State) -> f32 {
        let slope = state.slope * self.scene.optics.step as f32;
        let mut sum = Vec3A::ZERO;
        for tap in &self.taps[..CORE] {
            let sent = self.scene.optics.pattern.at(state.column + slope.dot(tap.place)).light;
            let expected = state.gain * sent + state.ambient;
            let rest = self.scene.light_given(pixel.wrapping_add_signed(tap.offset), || expected)
                - expected;
            sum += rest * rest * tap.core_weight;
        }
        sum.element_sum() / 3.0 / state.contrast().powi(2)
    }

    fn adjusted(&self, pixel: usize, mut state: State) -> State {
        let optics = self.scene.optics;
        let (step, scale) = (optics.step as f32, state.contrast().recip());
        let unit = optics.slope.abs() * step;
        let (slope, hue) = (state.slope * step, state.gain * scale);
        let noise = (self.noise * scale).powi(2);
        let outlier = 1.0 / (3.0 * (OTHER_SURFACE + 2.0 * noise));

        // Each of these holds the column, and then the two slopes.
        let (mut pull, mut firmness) = (Vec3A::ZERO, Vec3A::ZERO);
        let (mut brighter, mut brightness) = (Vec3A::ZERO, Vec3A::ZERO);
        for tap in &self.taps {
            let entry = optics.pattern.at(state.column + slope.dot(tap.place));
            let expected = state.gain * entry.light + state.ambient;
            let seen = self.scene.light_given(pixel.wrapping_add_signed(tap.offset), || expected);
            let rest = (seen - expected) * scale;
            let weight = tap.weight / (1.0 + rest.length_squared() * outlier).powi(2);
            let (light, change) = (entry.light * hue, entry.slope * hue * unit);
            brighter += rest * light * weight;
            brightness += light * light * weight;
            let lever = Vec3A::new(1.0, tap.place.x, tap.place.y);
            pull += lever * (weight * rest.dot(change));
            firmness += lever * lever * (weight * change.length_squared());
        }
        // A dim pixel stays closer to what it inherited.
        let stiffness = Vec3A::new(STIFFNESS[0], STIFFNESS[1], STIFFNESS[1]) * (1.0 + 30.0 * noise);
        let largest = Vec3A::new(LARGEST_MOVES[0], LARGEST_MOVES[1], LARGEST_MOVES[1]);
        let moves = (pull / (firmness + stiffness)).min(largest).max(-largest) * unit;
        state.column += moves.x;
        state.slope += Vec2::new(moves.y, moves.z) / step;
        let factor = 1.0 + brighter.element_sum() / (brightness.element_sum() + 1.0);
        state.gain *= factor.clamp(BRIGHTNESS[0], BRIGHTNESS[1]);
        state
    }
}
