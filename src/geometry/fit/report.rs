//! A calibration, how sure it is, and what to do next.

use std::fmt;
use std::path::Path;

use nalgebra::{DMatrix, Vector2};
use serde::Serialize;

use super::model::{LENS, Model, RIG};
use super::thresholds::FIT;
use super::{advice, refine};
use crate::canvas::{Orientation, Size};
use crate::error::{Error, Refusal, Result, invalid, quoted_path};
use crate::formats::extension;
use crate::geometry::board::{Chessboard, View};
use crate::geometry::calibration::Calibration;
use crate::geometry::lens::Lens;
use crate::text::counted;

const LENS_NAMES: [&str; LENS] = ["fx", "fy", "cx", "cy", "k1", "k2"];

/// The result of calibrating. It displays as a report, and serialises as JSON.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CalibrationReport {
    /// The rig.
    #[serde(skip)]
    pub calibration: Calibration,
    /// The board's inner corners, along its longer and its shorter side.
    pub corners: [usize; 2],
    /// The unit of all lengths.
    pub unit: String,
    /// `camera_fx` to `camera_k2`, the same for the projector, `rotation_x` to `rotation_z` as a
    /// rotation vector in degrees, `translation_x` to `translation_z`, and `baseline`.
    pub parameters: Vec<Estimate>,
    /// The root mean square over all corners, in camera pixels.
    pub camera_residual: f64,
    /// The root mean square over the light squares, in projector pixels.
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
    pub(super) fn new(name: &str, view: &View, model: &Model, board: &Chessboard) -> Self {
        let [corners, patches] = model.residuals(view, &model.rays(view));
        let paired = |pairs: &[(_, [f64; 2])], residuals: Vec<Vector2<f64>>| -> Vec<_> {
            pairs
                .iter()
                .zip(residuals)
                .map(|(&(_, point), residual)| (point, residual.norm()))
                .collect()
        };
        let points = [paired(&view.corners, corners), paired(&view.patches, patches)];
        Self {
            name: name.to_owned(),
            corners: view.corners.len(),
            distance: model.board(0).translation.norm() * board.square,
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
        model: &Model,
        poses: Vec<PoseReport>,
        skipped: Vec<SkippedPose>,
    ) -> Result<Self> {
        let (View { camera, projector, tolerance, .. }, pose) = (views[0], model.pose());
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

        let covariances = refine::covariances(views, model)
            .unwrap_or_else(|| vec![DMatrix::repeat(RIG, RIG, f64::INFINITY)]);
        let mut advice = advice::missing_poses(views, model);
        let focals = [0, 1, LENS, LENS + 1]
            .map(|index| covariances[0][(index, index)].sqrt() / model.0[index]);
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
            rotation: pose.rotation.matrix().transpose().into(),
            translation: (pose.translation * board.square).into(),
            unit: Some(board.unit.clone()),
        };
        let orientation = calibration.best_orientation();
        advice
            .push(format!("Project {orientation} stripes, which cross this rig's baseline best."));
        let cells = advice::covered_cells(*projector, points(1).map(|point| point.0));
        Ok(Self {
            calibration,
            corners,
            unit: board.unit.clone(),
            parameters: estimates(model, &covariances, board.square),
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

    /// Fails for a path that neither the calibration nor its picture can be written to.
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

/// Each with the larger of the uncertainties that the covariances give.
fn estimates(model: &Model, covariances: &[DMatrix<f64>], square: f64) -> Vec<Estimate> {
    let estimate = |name: String, gradient: &[(usize, f64)], value: f64, scale: f64| {
        let variance = |covariance: &DMatrix<f64>| -> f64 {
            gradient
                .iter()
                .flat_map(|(i, a)| gradient.iter().map(move |(j, b)| a * b * covariance[(*i, *j)]))
                .sum()
        };
        let deviation = covariances.iter().map(variance).fold(0.0, f64::max).sqrt();
        Estimate { name, value: value * scale, uncertainty: deviation * scale }
    };
    let groups: [(&str, &[&str], f64); 4] = [
        ("camera", &LENS_NAMES, 1.0),
        ("projector", &LENS_NAMES, 1.0),
        ("rotation", &["x", "y", "z"], 1_f64.to_degrees()),
        ("translation", &["x", "y", "z"], square),
    ];
    let names = groups.iter().flat_map(|&(group, parts, scale)| {
        parts.iter().map(move |part| (format!("{group}_{part}"), scale))
    });
    let each = names
        .enumerate()
        .map(|(index, (name, scale))| estimate(name, &[(index, 1.0)], model.0[index], scale));
    let shift = model.pose().translation;
    let along = [0, 1, 2].map(|axis| (RIG - 3 + axis, shift[axis] / shift.norm()));
    each.chain([estimate("baseline".to_owned(), &along, shift.norm(), square)]).collect()
}

/// As the value and its uncertainty, to two figures of that.
impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = (1.0 - self.uncertainty.log10().floor()).clamp(0.0, 6.0) as usize;
        f.pad(&format!("{:.decimals$} ± {:.decimals$}", self.value, self.uncertainty))
    }
}

impl fmt::Display for CalibrationReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self { corners: [long, short], unit, parameters, .. }, poses) =
            (self, counted(self.poses.len(), "pose"));
        writeln!(
            f,
            "{poses} of a board with {long}x{short} inner corners cover {:.0}% of the projector's image.\n",
            100.0 * self.coverage
        )?;
        writeln!(f, "{:10}{:22}projector", "", "camera")?;
        for (index, name) in LENS_NAMES.iter().enumerate() {
            writeln!(f, "{name:10}{:22}{}", parameters[index], parameters[LENS + index])?;
        }
        writeln!(
            f,
            "{:10}{:22}{:.2} px\n",
            "residual",
            format!("{:.2} px", self.camera_residual),
            self.projector_residual
        )?;
        let three = |first: usize| {
            parameters[first..][..3].iter().map(Estimate::to_string).collect::<Vec<_>>().join(", ")
        };
        writeln!(
            f,
            "rotation     {} degrees\ntranslation  {} {unit}",
            three(2 * LENS),
            three(2 * LENS + 3)
        )?;
        writeln!(f, "baseline     {} {unit}\n", parameters[RIG])?;
        for PoseReport { name, corners, tilt, camera_residual, projector_residual, .. } in
            &self.poses
        {
            writeln!(
                f,
                "{name}: {corners} corners, tilted by {tilt:.0} degrees, residuals of {camera_residual:.2} and {projector_residual:.2} px"
            )?;
        }
        self.skipped.iter().try_for_each(|pose| writeln!(f, "{}: skipped", pose.name))?;
        write!(f, "\n{}", self.advice.join("\n"))
    }
}
