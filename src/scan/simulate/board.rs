//! A chessboard, held before the wall.

use glam::{Quat, Vec2, Vec3A};

/// The side of a square, in metres.
const SQUARE: f32 = 0.025;
/// With one square of white around them, the board fills half of the camera's width.
const SQUARES: Vec2 = Vec2::new(18.0, 13.0);
/// What ink and paper reflect.
const SHADES: [f32; 2] = [0.08, 0.9];
/// In radians. Turning by it each time, any few poses in a row lean in different directions.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

pub(super) struct Board {
    centre: Vec3A,
    across: Vec3A,
    down: Vec3A,
    pub(super) normal: Vec3A,
}

impl Board {
    /// `jitter` runs from -0.5 to 0.5.
    pub(super) fn new(pose: u64, jitter: Vec3A) -> Self {
        let lean = Vec2::from_angle(
            ((pose % 1_000_000) as f64 * GOLDEN_ANGLE % std::f64::consts::TAU) as f32,
        );
        let turn = Quat::from_axis_angle(lean.extend(0.0), 0.45 + 0.2 * jitter.x)
            * Quat::from_rotation_z(0.4 * jitter.y);
        Self {
            centre: Vec3A::new(0.03 + 0.14 * lean.y, 0.05 * lean.x, 1.27 + 0.1 * jitter.z),
            across: turn * Vec3A::X,
            down: turn * Vec3A::Y,
            normal: turn * Vec3A::NEG_Z,
        }
    }

    /// In squares from the first corner of the first one.
    fn place(&self, point: Vec3A) -> Vec2 {
        let point = point - self.centre;
        Vec2::new(point.dot(self.across), point.dot(self.down)) / SQUARE + SQUARES / 2.0
    }

    /// How far along a ray the board is, if the ray meets it.
    pub(super) fn distance(&self, from: Vec3A, way: Vec3A) -> Option<f32> {
        let distance = (self.centre - from).dot(self.normal) / way.dot(self.normal);
        let beyond = (self.place(from + way * distance) - SQUARES / 2.0).abs() - SQUARES / 2.0;
        (distance > 0.0 && beyond.max_element() < 1.0).then_some(distance)
    }

    /// The share of light that a point of the board or the wall reflects.
    pub(super) fn shade(&self, point: Vec3A) -> f32 {
        let place = self.place(point).floor();
        let is_printed = (point - self.centre).dot(self.normal).abs() < 1e-4
            && place.min_element() >= 0.0
            && place.cmplt(SQUARES).all();
        SHADES[usize::from(!is_printed || (place.x + place.y) % 2.0 == 1.0)]
    }
}
