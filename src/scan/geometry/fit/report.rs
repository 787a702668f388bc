//! A calibration, how sure it is, and what to do next.

use std::path::Path;

use glam::DVec2;
use serde::Serialize;

use super::advice;
use super::depth_error::DepthError;
use super::model::{BOW, CAMERA, PROJECTOR, ROTATION, RigModel, SHARED, STRETCH, TRANSLATION};
use super::terms::RigFit;
use super::thresholds::FIT;
use crate::canvas::{Orientation, Size};
use crate::error::{Error, Refusal, Result, invalid, quoted_path};
use crate::formats::extension;
use crate::scan::geometry::board::{Chessboard, View};
use crate::scan::geometry::calibration::Calibration;
use crate::scan::geometry::lens::Lens;

pub(super) const LENS_NAMES: [&str; 8] = ["fx", "fy", "cx", "cy", "k1", "k2", "p1", "p2"];

/// The result of calibrating. It displays as a report, and serialises as JSON.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CalibrationReport {
    /// The rig.
    #[serde(skip)]
    pub calibration: Calibration,
    /// How wrong the depths of its points may be.
    pub depth_error: DepthError,
    /// What makes it doubtful, each with its cure. A valid calibration has none.
    pub warnings: Vec<String>,
    /// What seems wrong with the rig or the board.
    #[serde(skip)]
    pub(super) flaw: Option<String>,
    /// How the board differs from the ideal.
    pub board: BoardShape,
    /// The board's inner corners, along its longer and its shorter side.
    pub corners: [usize; 2],
    /// The unit of all lengths.
    pub unit: String,
    /// `camera_fx` to `camera_k2`, the same for the projector, `rotation_x` to `rotation_z` as a
    /// rotation vector in degrees, `translation_x` to `translation_z`, `baseline`, and then
    /// `p1` and `p2` of both lenses. One that was not fitted has no uncertainty.
    pub parameters: Vec<Estimate>,
    /// The root mean square over all corners, in camera pixels.
    pub camera_residual: f64,
    /// The root mean square over the patches of the squares, in projector pixels.
    pub projector_residual: f64,
    /// The share of the projector's image in which some pose has the board.
    pub coverage: f64,
    /// The poses that were used.
    pub poses: Vec<PoseReport>,
    /// The poses that were not.
    pub skipped: Vec<SkippedPose>,
    /// How stripes should run on this rig.
    pub orientation: Orientation,
    /// What to do next, as sentences.
    pub advice: Vec<String>,
}

/// The flaws of a board, as the fit found them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BoardShape {
    /// How far it stands off a plane, as the sum of its bow along, its bow across and its twist.
    pub bow: f64,
    /// By which share a square is longer across the board than along it.
    pub stretch: f64,
}

impl BoardShape {
    fn new(model: &RigModel, [long, short]: [usize; 2], square: f64) -> Self {
        let [along, across, twist] = [0, 1, 2].map(|term| model.shared[BOW + term]);
        let [x, y] = [long, short].map(|side| (side - 1) as f64 / 2.0);
        let height = (along * x * x).abs() + (across * y * y).abs() + (twist * x * y).abs();
        Self { bow: height / model.half_length * square, stretch: model.shared[STRETCH] }
    }
}

/// One parameter of a rig.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// Such as `projector_fx`.
    pub name: String,
    /// What the fit found.
    pub value: f64,
    /// Its standard deviation.
    pub uncertainty: f64,
}

/// How one pose fits.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PoseReport {
    /// The name that it was added under.
    pub name: String,
    /// How many corners were found.
    pub corners: usize,
    /// From the camera to the middle of those.
    pub distance: f64,
    /// The angle between the board and the camera's image plane, in degrees.
    pub tilt: f64,
    /// As in the [report](CalibrationReport::camera_residual).
    pub camera_residual: f64,
    /// As in the [report](CalibrationReport::projector_residual).
    pub projector_residual: f64,
    /// In the camera's and in the projector's image: each point, and the length of its residual.
    #[serde(skip)]
    pub(super) points: [Vec<([f64; 2], f64)>; 2],
}

/// A pose that could not be used.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SkippedPose {
    /// The name that it was given.
    pub name: String,
    /// The cause, and what to change.
    pub reason: String,
}

fn root_mean_square<'a>(points: impl Iterator<Item = &'a ([f64; 2], f64)> + Clone) -> f64 {
    (points.clone().map(|(_, length)| length * length).sum::<f64>() / points.count() as f64).sqrt()
}

impl PoseReport {
    /// `model` has only this view's board.
    pub(super) fn new(name: &str, view: &View, model: &RigModel, board: &Chessboard) -> Self {
        let [corners, patches] = model.residuals(view, &model.rays(view));
        let paired = |pairs: &[(_, [f64; 2])], residuals: Vec<DVec2>| -> Vec<_> {
            pairs
                .iter()
                .zip(residuals)
                .map(|(&(_, point), residual)| (point, residual.length()))
                .collect()
        };
        let points = [paired(&view.corners, corners), paired(&view.patches, patches)];
        Self {
            name: name.to_owned(),
            corners: view.corners.len(),
            distance: model.board(0).translation.length() * board.square,
            tilt: model.board(0).normal().z.min(1.0).acos().to_degrees(),
            camera_residual: root_mean_square(points[0].iter()),
            projector_residual: root_mean_square(points[1].iter()),
            points,
        }
    }
}

impl CalibrationReport {
    pub(super) fn new(
        board: &Chessboard,
        corners: [usize; 2],
        views: &[&View],
        fit: &RigFit,
        depth_error: DepthError,
        poses: Vec<PoseReport>,
        skipped: Vec<SkippedPose>,
    ) -> Result<Self> {
        let model = &fit.model;
        let View { camera, projector, tolerance, .. } = views[0];
        let pose = model.pose();
        let points = |kind: usize| poses.iter().flat_map(move |pose| &pose.points[kind]);
        let [camera_residual, projector_residual] =
            [0, 1].map(|kind| root_mean_square(points(kind)));
        let allowed =
            |size: &Size| (FIT.poor_residual * f64::from(size.width())).max(FIT.fine_residual);
        if !(camera_residual <= allowed(camera)
            && projector_residual <= allowed(projector).max(tolerance / 2.0))
        {
            let text = format!(
                "no rig fits the poses, which miss it by {camera_residual:.1} camera pixels and {projector_residual:.1} projector pixels; use a flat board, switch off keystone correction and autofocus, and move only the board"
            );
            return Err(Error::refused(Refusal::Misfit, text));
        }

        let mut advice = advice::missing_poses(views, model);
        let focals = [CAMERA, CAMERA + 1, PROJECTOR, PROJECTOR + 1]
            .map(|index| fit.uncertainty.formal_of(index) / model.shared[index]);
        if !focals.iter().all(|share| (0.0..=FIT.uncertain_focal).contains(share)) {
            let text = format!(
                "the poses do not determine the rig, since a focal length is uncertain by more than {:.0}%; tilt the board further, and let it fill more of the image. {}",
                100.0 * FIT.uncertain_focal,
                advice.join(" ")
            );
            return Err(Error::refused(
                Refusal::Undetermined,
                text.trim_end().trim_end_matches('.'),
            ));
        }

        let calibration = Calibration {
            camera: Lens { size: Some(*camera), ..model.camera() },
            projector: Lens { size: Some(*projector), ..model.projector() },
            rotation: pose.rotation.transpose().to_cols_array_2d(),
            translation: (pose.translation * board.square).into(),
            unit: Some(board.unit.clone()),
        };
        let orientation = calibration.best_orientation();
        advice
            .push(format!("Project {orientation} stripes, which cross this rig's baseline best."));
        let cells = advice::covered_cells(*projector, points(1).map(|point| point.0));
        Ok(Self {
            parameters: estimates(&calibration, fit, board.square),
            calibration,
            depth_error,
            warnings: Vec::new(),
            flaw: None,
            board: BoardShape::new(model, corners, board.square),
            corners,
            unit: board.unit.clone(),
            camera_residual,
            projector_residual,
            coverage: cells.iter().filter(|&&is_covered| is_covered).count() as f64
                / cells.len() as f64,
            poses,
            skipped,
            orientation,
            advice,
        })
    }

    /// Checks a path before the work begins.
    ///
    /// # Errors
    /// If neither the calibration nor its picture can be written to it.
    #[doc(hidden)]
    pub fn check_path(path: impl AsRef<Path>) -> Result<()> {
        match extension(path.as_ref()).as_str() {
            "json" | "png" => Ok(()),
            _ => Err(invalid!(
                "cannot write {}: use .json for the calibration, or .png for a picture of its coverage and residuals",
                quoted_path(path.as_ref())
            )),
        }
    }
}

fn estimates(calibration: &Calibration, fit: &RigFit, square: f64) -> Vec<Estimate> {
    let RigFit { model, uncertainty } = fit;
    let of_lenses = |terms: std::ops::Range<usize>| {
        let lenses = [
            ("camera", CAMERA, calibration.camera),
            ("projector", PROJECTOR, calibration.projector),
        ];
        lenses.into_iter().flat_map(move |(name, first, lens)| {
            let [[fx, _, cx], [_, fy, cy], _] = lens.matrix;
            let [k1, k2, p1, p2, ..] = lens.distortion;
            terms.clone().map(move |term| Estimate {
                name: format!("{name}_{}", LENS_NAMES[term]),
                value: [fx, fy, cx, cy, k1, k2, p1, p2][term],
                uncertainty: uncertainty.of(first + term),
            })
        })
    };
    let mut all: Vec<Estimate> = of_lenses(0..6).collect();
    for (name, first, scale) in
        [("rotation", ROTATION, 1_f64.to_degrees()), ("translation", TRANSLATION, square)]
    {
        all.extend((first..).zip(["x", "y", "z"]).map(|(index, axis)| Estimate {
            name: format!("{name}_{axis}"),
            value: model.shared[index] * scale,
            uncertainty: uncertainty.of(index) * scale,
        }));
    }
    let mut along = [0.0; SHARED];
    model.pose().translation.normalize().write_to_slice(&mut along[TRANSLATION..]);
    all.push(Estimate {
        name: "baseline".to_owned(),
        value: calibration.baseline(),
        uncertainty: uncertainty.deviation(&along) * square,
    });
    all.extend(of_lenses(6..8));
    all
}
