//! The error of depth that the uncertainty of a calibration causes.
//!
//! It follows the projection uncertainty of mrcal: the covariance of the parameters is carried to the
//! quantity that a user measures.

use glam::{DVec2, DVec3};
use serde::Serialize;

use super::model::{RigModel, SHARED, STRETCH};
use super::thresholds::FIT;
use super::uncertainty::Uncertainty;
use crate::scan::geometry::board::View;

/// The view is sampled at so many places along each side.
pub(super) const GRID: usize = 32;
/// The step of a numerical derivative, as a share of the value.
const STEP: f64 = 1e-6;

/// The standard deviation of a measured depth that is due to the calibration, in the board's unit.
///
/// It leaves out the noise of a scan, and an error in the stated size of a square.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DepthError {
    /// In the middle of the volume that the poses covered.
    pub middle: f64,
    /// The largest at the corners of that volume.
    pub corners: f64,
    /// The largest anywhere in the lit part of the view, at the depth of the middle.
    pub whole_view: f64,
    /// The depth of the middle.
    pub depth: f64,
    /// Whether there were enough poses to leave one out. If not, the true error may be far larger.
    pub is_checked: bool,
    /// Over the photo, row by row, at the depth of the middle. `None` where no light falls.
    #[serde(skip)]
    pub(super) grid: Vec<Option<f64>>,
}

impl DepthError {
    pub(super) fn new(
        views: &[&View],
        model: &RigModel,
        uncertainty: &Uncertainty,
        square: f64,
    ) -> Self {
        let at = |point: &DVec3| square * uncertainty.deviation(&gradient(model, point));
        let corners = outermost_points(views, model);
        let middle = corners.iter().sum::<DVec3>() / corners.len() as f64;

        let camera = model.camera();
        let projector = model.projector();
        let pose = model.pose();
        let in_view = |cell: usize| {
            let place =
                |step: usize, side: u32| (step as f64 + 0.5) / GRID as f64 * f64::from(side);
            let size = views[0].camera;
            let pixel = [place(cell % GRID, size.width()), place(cell / GRID, size.height())];
            let point = DVec3::from(camera.ray(pixel)) * middle.z;
            let [x, y] = projector.project(pose.apply(point).into());
            let size = views[0].projector;
            let is_lit =
                (0.0..size.width().into()).contains(&x) && (0.0..size.height().into()).contains(&y);
            is_lit.then(|| at(&point)).filter(|error| error.is_finite())
        };
        let grid: Vec<Option<f64>> = (0..GRID * GRID).map(in_view).collect();
        Self {
            middle: at(&middle),
            corners: corners.iter().map(at).fold(at(&middle), f64::max),
            whole_view: grid.iter().flatten().copied().fold(at(&middle), f64::max),
            depth: middle.z * square,
            is_checked: views.len() > FIT.least_poses,
            grid,
        }
    }
}

/// Of each board, the four lit points that lie furthest towards the photo's corners.
fn outermost_points(views: &[&View], model: &RigModel) -> Vec<DVec3> {
    let mut points = Vec::new();
    for (index, view) in views.iter().enumerate() {
        let rays = model.rays(view);
        for [x, y] in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
            let reach = |ray: &DVec3| x * ray.x + y * ray.y;
            let furthest = rays.iter().max_by(|a, b| reach(a).total_cmp(&reach(b)));
            points.extend(furthest.map(|ray| model.hit(&model.board(index), ray)));
        }
    }
    points
}

/// How the depth that a point's pixel is given changes with each parameter.
fn gradient(model: &RigModel, point: &DVec3) -> Vec<f64> {
    let pixel = model.camera().project((*point).into());
    let lit = |model: &RigModel, depth: f64| {
        let point = DVec3::from(model.camera().ray(pixel)) * depth;
        DVec2::from(model.projector().project(model.pose().apply(point).into()))
    };
    let own = lit(model, point.z);
    let with_depth = (lit(model, point.z * (1.0 + STEP)) - own) / (point.z * STEP);
    let mut moved = model.with_board(0);
    let by_parameter = |parameter: usize| {
        if parameter >= STRETCH || model.is_held[parameter] {
            return 0.0;
        }
        let step = STEP * model.shared[parameter].abs().max(1.0);
        moved.shared = model.shared;
        moved.shared[parameter] += step;
        -(lit(&moved, point.z) - own).dot(with_depth) / (step * with_depth.length_squared())
    };
    (0..SHARED).map(by_parameter).collect()
}
