//! What a rig's parameters predict of one view. Lengths are in squares of the board.

use nalgebra::{Rotation3, UnitQuaternion, Vector2, Vector3};

use crate::geometry::board::View;
use crate::geometry::lens::Lens;

/// fx, fy, cx, cy, k1 and k2. More coefficients fit the board's flaws, and not the lens.
pub(super) const LENS: usize = 6;
/// A rotation vector, and a translation.
pub(super) const POSE: usize = 6;
/// The camera, the projector, and the pose from the first to the second.
pub(super) const RIG: usize = 2 * LENS + POSE;

/// The parameters of the rig, and then the pose of each board in the camera's frame.
#[derive(Clone, Debug)]
pub(super) struct Model(pub(super) Vec<f64>);

impl Model {
    pub(super) fn camera(&self) -> Lens {
        lens(&self.0)
    }

    pub(super) fn projector(&self) -> Lens {
        lens(&self.0[LENS..])
    }

    pub(super) fn pose(&self) -> Pose {
        Pose::new(&self.0[2 * LENS..])
    }

    pub(super) fn board(&self, index: usize) -> Pose {
        Pose::new(&self.0[RIG + POSE * index..])
    }

    /// The rig with only one of the boards.
    pub(super) fn with_board(&self, index: usize) -> Self {
        Self([&self.0[..RIG], &self.0[RIG + POSE * index..][..POSE]].concat())
    }

    /// The camera's ray through each patch.
    pub(super) fn rays(&self, view: &View) -> Vec<Vector3<f64>> {
        let camera = self.camera();
        view.patches.iter().map(|&(seen, _)| camera.ray(seen).into()).collect()
    }

    /// Predicted minus seen: for the corners in camera pixels, and for the patches in projector
    /// pixels. It takes the first board.
    pub(super) fn residuals(&self, view: &View, rays: &[Vector3<f64>]) -> [Vec<Vector2<f64>>; 2] {
        let (camera, projector, pose, board) =
            (self.camera(), self.projector(), self.pose(), self.board(0));
        let off = |lens: &Lens, point: Vector3<f64>, seen: [f64; 2]| {
            Vector2::from(lens.project(point.into())) - Vector2::from(seen)
        };
        let corner = |&([x, y], seen): &([f64; 2], _)| {
            off(&camera, board.apply(Vector3::new(x, y, 0.0)), seen)
        };
        let patch = |(ray, &(_, lit)): (_, &(_, [f64; 2]))| {
            off(&projector, pose.apply(board.hit(ray)), lit)
        };
        [
            view.corners.iter().map(corner).collect(),
            rays.iter().zip(&view.patches).map(patch).collect(),
        ]
    }
}

fn lens(numbers: &[f64]) -> Lens {
    let mut lens = Lens::new([numbers[0], numbers[1]], [numbers[2], numbers[3]], None);
    lens.distortion[..2].copy_from_slice(&numbers[4..LENS]);
    lens
}

#[derive(Clone, Copy)]
pub(super) struct Pose {
    pub(super) rotation: Rotation3<f64>,
    pub(super) translation: Vector3<f64>,
}

impl Pose {
    fn new(numbers: &[f64]) -> Self {
        let [turn, translation] =
            [0, 3].map(|first| Vector3::from_column_slice(&numbers[first..][..3]));
        Self { rotation: Rotation3::new(turn), translation }
    }

    pub(super) fn numbers(&self) -> [f64; POSE] {
        // A quaternion stays exact at half a turn, as of a projector that hangs from the ceiling.
        let (turn, shift) =
            (UnitQuaternion::from_rotation_matrix(&self.rotation).scaled_axis(), self.translation);
        [turn.x, turn.y, turn.z, shift.x, shift.y, shift.z]
    }

    fn apply(&self, point: Vector3<f64>) -> Vector3<f64> {
        self.rotation * point + self.translation
    }

    /// Of a board, on the side that faces away from the camera.
    pub(super) fn normal(&self) -> Vector3<f64> {
        let normal = self.rotation * Vector3::z();
        normal * normal.dot(&self.translation).signum()
    }

    /// Where a ray from the camera meets a board.
    pub(super) fn hit(&self, ray: &Vector3<f64>) -> Vector3<f64> {
        let normal = self.rotation.matrix().column(2);
        ray * (normal.dot(&self.translation) / normal.dot(ray))
    }
}
