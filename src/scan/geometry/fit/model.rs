//! What a rig's parameters predict of one view. Lengths are in squares of the board.

use std::ops::Range;

use glam::{DMat3, DQuat, DVec2, DVec3};

use super::thresholds::PRIOR;
use crate::scan::geometry::board::View;
use crate::scan::geometry::lens::{Lens, rotation};

/// The parameters of a lens: fx, fy, cx, cy, k1, k2, p1, p2, and its skew as a share of fx.
pub(super) const LENS: usize = 9;
pub(super) const K2: usize = 5;
pub(super) const P1: usize = 6;
pub(super) const P2: usize = 7;
pub(super) const SKEW: usize = 8;
/// Those of a pose: a rotation vector, and a translation.
pub(super) const POSE: usize = 6;

/// Where each part lies among the parameters that all views share.
pub(super) const CAMERA: usize = 0;
pub(super) const PROJECTOR: usize = LENS;
pub(super) const ROTATION: usize = 2 * LENS;
pub(super) const TRANSLATION: usize = ROTATION + 3;
/// By which share a square is too long across the board.
pub(super) const STRETCH: usize = ROTATION + POSE;
/// The board's bow along and across, and its twist. Each is a height at half its length from the
/// middle, as a share of that.
pub(super) const BOW: usize = STRETCH + 1;
pub(super) const SHARED: usize = BOW + 3;

#[derive(Clone, Debug)]
pub(super) struct RigModel {
    pub(super) shared: [f64; SHARED],
    /// Those that a fit leaves as they are.
    pub(super) is_held: [bool; SHARED],
    /// The pose of each board in the camera's frame.
    pub(super) boards: Vec<[f64; POSE]>,
    /// It takes the place of the camera's parameters.
    pub(super) known_camera: Option<Lens>,
    /// Of the board, between its outer corners.
    pub(super) half_length: f64,
}

/// The standard deviation of the Gaussian prior on a parameter, if it has one. Its mean is zero.
pub(super) fn prior_deviation(parameter: usize) -> Option<f64> {
    match parameter {
        STRETCH => Some(PRIOR.stretch),
        BOW.. => Some(PRIOR.bow),
        ROTATION.. => None,
        _ => match parameter % LENS {
            K2 => Some(PRIOR.k2),
            P1 | P2 => Some(PRIOR.tangential),
            SKEW => Some(PRIOR.skew),
            _ => None,
        },
    }
}

impl RigModel {
    pub(super) fn free(&mut self, parameters: Range<usize>) {
        self.is_held[parameters].fill(false);
        self.is_held[CAMERA + SKEW] = true;
        if self.known_camera.is_some() {
            self.is_held[CAMERA..][..LENS].fill(true);
        }
    }

    pub(super) fn camera(&self) -> Lens {
        self.known_camera.unwrap_or_else(|| lens(&self.shared[CAMERA..]))
    }

    pub(super) fn projector(&self) -> Lens {
        lens(&self.shared[PROJECTOR..])
    }

    pub(super) fn pose(&self) -> Pose {
        Pose::new(&self.shared[ROTATION..])
    }

    pub(super) fn board(&self, index: usize) -> Pose {
        Pose::new(&self.boards[index])
    }

    /// The rig with only one of the boards.
    pub(super) fn with_board(&self, index: usize) -> Self {
        Self { boards: vec![self.boards[index]], ..*self }
    }

    /// The camera's ray through each patch.
    pub(super) fn rays(&self, view: &View) -> Vec<DVec3> {
        let camera = self.camera();
        view.patches.iter().map(|&(seen, _)| camera.ray(seen).into()).collect()
    }

    fn height(&self, x: f64, y: f64) -> f64 {
        let [along, across, twist] = [0, 1, 2].map(|term| self.shared[BOW + term]);
        (along * x * x + across * y * y + twist * x * y) / self.half_length
    }

    /// Where a ray from the camera meets a board.
    pub(super) fn hit(&self, board: &Pose, ray: &DVec3) -> DVec3 {
        let way = board.rotation.transpose() * *ray;
        let middle = board.rotation.transpose() * board.translation;
        let mut depth = middle.z / way.z;
        // The board is so nearly flat that each step gains two digits.
        for _ in 0..2 {
            let place = way * depth - middle;
            depth = (middle.z + self.height(place.x, place.y)) / way.z;
        }
        ray * depth
    }

    /// Predicted minus seen: for the corners in camera pixels, and for the patches in projector
    /// pixels. It takes the first board.
    pub(super) fn residuals(&self, view: &View, rays: &[DVec3]) -> [Vec<DVec2>; 2] {
        let camera = self.camera();
        let projector = self.projector();
        let pose = self.pose();
        let board = self.board(0);
        let off = |lens: &Lens, point: DVec3, seen: [f64; 2]| {
            DVec2::from(lens.project(point.into())) - DVec2::from(seen)
        };
        let corner = |&([x, y], seen): &([f64; 2], _)| {
            let y = y * (1.0 + self.shared[STRETCH]);
            off(&camera, board.apply(DVec3::new(x, y, self.height(x, y))), seen)
        };
        let patch = |(ray, &(_, lit)): (_, &(_, [f64; 2]))| {
            off(&projector, pose.apply(self.hit(&board, ray)), lit)
        };
        [
            view.corners.iter().map(corner).collect(),
            rays.iter().zip(&view.patches).map(patch).collect(),
        ]
    }
}

fn lens(numbers: &[f64]) -> Lens {
    let mut lens = Lens::new([numbers[0], numbers[1]], [numbers[2], numbers[3]], None);
    lens.distortion[..4].copy_from_slice(&numbers[4..SKEW]);
    lens.matrix[0][1] = numbers[SKEW] * numbers[0];
    lens
}

#[derive(Clone, Copy)]
pub(super) struct Pose {
    pub(super) rotation: DMat3,
    pub(super) translation: DVec3,
}

impl Pose {
    fn new(numbers: &[f64]) -> Self {
        let [turn, translation] = [0, 3].map(|first| DVec3::from_slice(&numbers[first..]));
        Self { rotation: rotation(turn), translation }
    }

    pub(super) fn numbers(&self) -> [f64; POSE] {
        // A quaternion stays exact at half a turn, as of a projector that hangs from the ceiling.
        let turn = DQuat::from_mat3(&self.rotation);
        // Of the two ways round, this is the shorter.
        let turn = (turn * turn.w.signum()).to_scaled_axis();
        let shift = self.translation;
        [turn.x, turn.y, turn.z, shift.x, shift.y, shift.z]
    }

    pub(super) fn apply(&self, point: DVec3) -> DVec3 {
        self.rotation * point + self.translation
    }

    /// Of a board, on the side that faces away from the camera.
    pub(super) fn normal(&self) -> DVec3 {
        let normal = self.rotation.z_axis;
        normal * normal.dot(self.translation).signum()
    }
}
