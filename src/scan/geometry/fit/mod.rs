//! A calibration from views of a chessboard.
//!
//! The camera follows Zhang, "A flexible new technique for camera calibration" (2000). The projector
//! is a second camera, as in Zhang and Huang, "Novel method for structured light system calibration"
//! (2006). Both assume that only the board moves between the poses.
//!
//! `model` says what the parameters predict, `start` guesses them, and `refine` fits them by their
//! `equations`. `terms` keeps those that the poses determine, by their `uncertainty`. `report`
//! gathers the result with its `depth_error`, its `warnings` and the `advice` that follows from it.

mod advice;
#[cfg(test)]
mod coverage;
mod depth_error;
mod display;
mod equations;
mod model;
mod picture;
mod refine;
mod report;
mod start;
mod terms;
mod thresholds;
mod uncertainty;
mod warnings;

pub use depth_error::DepthError;
use model::RigModel;
pub use report::{BoardShape, CalibrationReport, Estimate, PoseReport, SkippedPose};
use terms::RigFit;
use thresholds::FIT;

use super::board::{Chessboard, View};
use super::lens::Lens;
use crate::error::{Error, Message, Refusal, Result, invalid, message, printable};
use crate::scan::decode::Map;
use crate::scan::numeric::median;
use crate::scan::photo::Photo;
use crate::text::counted;

const MORE_TILTS: &str =
    "add poses with the board tilted by 20 to 40 degrees, each in another direction";

/// Finds both lenses and their pose from captures of a chessboard in several poses.
///
/// ```
/// use fringehop::{Calibrator, Chessboard, Frame, Recipe, Rig, Scene, Simulation, Size, Slides};
///
/// let slides = Slides::new(Frame::series(&Recipe::new().kind("gray".parse()?))?)?;
/// let mut calibrator = Calibrator::new(&Chessboard::new(25.0, "mm")?);
/// for seed in 1..=3 {
///     let mut rig = Rig::default();
///     (rig.scene, rig.seed, rig.camera) = (Scene::Board, seed, Size::new(640, 480)?);
///     let simulation = Simulation::new(&slides, &rig)?;
///     // A real scanner decodes the map from its photos.
///     let white = simulation.photo(slides.frames().len() - 2)?;
///     calibrator.add(&format!("pose {seed}"), &simulation.truth(), &white)?;
/// }
/// let report = calibrator.fit()?;
/// assert!((report.calibration.baseline() - 304.6).abs() < 2.0);
/// # Ok::<(), fringehop::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Calibrator {
    board: Chessboard,
    views: Vec<(String, View)>,
    skipped: Vec<SkippedPose>,
    /// How many of those showed no board.
    boardless: usize,
    camera: Option<Lens>,
}

impl Calibrator {
    /// Starts with no pose.
    pub fn new(board: &Chessboard) -> Self {
        Self {
            board: board.clone(),
            views: Vec::new(),
            skipped: Vec::new(),
            boardless: 0,
            camera: None,
        }
    }

    /// Keeps the camera's lens as it is, such as [`Lens::read_camera`] gives it.
    pub fn camera(self, lens: Lens) -> Self {
        Self { camera: Some(lens), ..self }
    }

    /// Adds a pose: its map of x and y, and a photo of it under even light, such as
    /// [`Decoder::texture`](crate::Decoder::texture) gives. Returns the inner corners that it found
    /// along the board's longer and shorter side.
    ///
    /// After an error the calibrator is unchanged, and other poses can be added.
    ///
    /// # Errors
    /// If the map lacks a coordinate, the sizes differ from those of earlier poses, or no lit board
    /// is found.
    pub fn add(&mut self, name: &str, map: &Map, photo: &Photo<'_>) -> Result<[usize; 2]> {
        if let Some(lens) = &self.camera {
            lens.check("camera")?;
            lens.check_photo_size(map.size())?;
        }
        let view = View::new(map, photo)?;
        let sizes = |view: &View| {
            format!("a camera of {} and a projector of {}", view.camera, view.projector)
        };
        if let Some((first, other)) =
            self.views.first().filter(|(_, other)| sizes(other) != sizes(&view))
        {
            return Err(invalid!(
                "it has {}, and {first} has {}; take all poses alike",
                sizes(&view),
                sizes(other)
            ));
        }
        let sides = view.sides;
        self.views.push((printable(name), view));
        Ok(sides)
    }

    /// Records a pose that could not be decoded or added, for the report.
    pub fn skip(&mut self, name: &str, reason: &Error) {
        self.boardless += usize::from(reason.refusal() == Some(Refusal::NoBoard));
        self.skipped.push(SkippedPose { name: printable(name), reason: reason.to_string() });
    }

    /// The poses that have been skipped so far.
    pub fn skipped(&self) -> &[SkippedPose] {
        &self.skipped
    }

    /// Fits the rig. A pose that does not fit the others is skipped, and the report names it.
    ///
    /// # Errors
    /// Poses that do not determine the rig give a [refusal](Error::refusal).
    pub fn fit(&self) -> Result<CalibrationReport> {
        let fitted = self.fit_with(self.camera);
        let Some(given) = self.camera else { return fitted };
        // A wrong lens mimics the other flaws, or passes into the projector's lens without a sign.
        let is_flawless = |report: &CalibrationReport| report.flaw.is_none();
        let Some(free) = self.fit_with(None).ok().filter(is_flawless) else { return fitted };
        if fitted.as_ref().is_ok_and(is_flawless) && !warnings::has_other_focal(&given, &free) {
            return fitted;
        }
        let cause = warnings::wrong_lens(&given, &free.calibration.camera);
        let mut report = fitted.map_err(|_| Error::refused(Refusal::Misfit, cause.clone()))?;
        report.warnings.retain(|warning| Some(warning) != report.flaw.as_ref());
        report.warnings.insert(0, cause);
        Ok(report)
    }

    /// `camera` is the lens to keep.
    fn fit_with(&self, camera: Option<Lens>) -> Result<CalibrationReport> {
        let sides = self.sides()?;
        let mut skipped = self.skipped.clone();
        let mut used = self.usable(sides, &mut skipped);
        while used.len() >= FIT.least_poses {
            let views: Vec<&View> = used.iter().map(|(_, view)| view).collect();
            let model = fitted(&views, camera)?;
            let poses = self.pose_reports(&used, &model);
            let Some(outlier) = outlier_pose(&poses) else {
                return self.report(&used, model, sides, skipped);
            };
            let reason = format!(
                "it does not fit the other poses, by {:.1} px; the board or the rig may have moved",
                poses[outlier].camera_residual.max(poses[outlier].projector_residual)
            );
            skipped.push(SkippedPose { name: used.remove(outlier).0, reason });
        }
        Err(self.too_few(used.len(), &skipped))
    }

    fn pose_reports(&self, used: &[(String, View)], model: &RigModel) -> Vec<PoseReport> {
        let of_pose = |(index, (name, view)): (usize, &(String, View))| {
            PoseReport::new(name, view, &model.with_board(index), &self.board)
        };
        used.iter().enumerate().map(of_pose).collect()
    }

    /// The last fit, once the poses belong together.
    fn report(
        &self,
        used: &[(String, View)],
        model: RigModel,
        sides: [usize; 2],
        skipped: Vec<SkippedPose>,
    ) -> Result<CalibrationReport> {
        let views: Vec<&View> = used.iter().map(|(_, view)| view).collect();
        let full = RigFit::full(&views, model).ok_or_else(no_fit)?;
        let error = DepthError::new(&views, &full.model, &full.uncertainty, self.board.square);
        let fit = full.determined(&views).ok_or_else(no_fit)?;
        let poses = self.pose_reports(used, &fit.model);
        let moved = warnings::moved(&full, &poses);
        match CalibrationReport::new(&self.board, sides, &views, &fit, error, poses, skipped) {
            Ok(mut report) => {
                report.flaw = warnings::flaw(&report, &fit.model, moved);
                report.warnings = warnings::of(&report, &views);
                Ok(report)
            }
            Err(error) => Err(moved.map_or(error, |moved| Error::refused(Refusal::Misfit, moved))),
        }
    }

    /// The poses that add evidence, all with the board's longer side as their x.
    fn usable(&self, sides: [usize; 2], skipped: &mut Vec<SkippedPose>) -> Vec<(String, View)> {
        let mut used: Vec<(String, View)> = Vec::new();
        let Some((_, clearest)) = self.views.iter().find(|(_, view)| view.sides == sides) else {
            return used;
        };
        let clearest = clearest.aligned(sides, None);
        for (name, view) in &self.views {
            let [long, short] = view.sides;
            let same = FIT.same_pose * f64::from(view.camera.width());
            let reason = if self.board.corners.is_some() && (long > sides[0] || short > sides[1]) {
                format!("it shows another board, of {long}x{short} inner corners")
            } else if let Some((first, _)) =
                used.iter().find(|(_, other)| view.lies_on(other, same))
            {
                format!(
                    "it repeats '{first}', and so adds no evidence; move and tilt the board between poses"
                )
            } else {
                used.push((name.clone(), view.aligned(sides, Some(&clearest))));
                continue;
            };
            skipped.push(SkippedPose { name: name.clone(), reason });
        }
        used
    }

    fn too_few(&self, usable: usize, skipped: &[SkippedPose]) -> Error {
        let least = FIT.least_poses;
        if self.boardless > 0 && (usable == 0 || usable + self.boardless >= least) {
            return undetermined(format!(
                "no lit board was found in {}, so only {usable} can be used, and the rig needs at least {least}; show a sharp chessboard or ChArUco board in the projector's light, with squares of at least 10 pixels",
                counted(self.boardless, "pose")
            ));
        }
        if usable == 0 && !self.skipped.is_empty() {
            return undetermined(format!(
                "0 poses can be used, since all were skipped, and the rig needs at least {least}; mend what the warnings name"
            ));
        }
        let also = skipped.get(self.skipped.len()).map_or(String::new(), |pose| {
            format!(". '{}' was skipped, since {}", pose.name, pose.reason)
        });
        undetermined(format!(
            "{} can be used, and the rig needs at least {least} with different tilts; {MORE_TILTS}{also}",
            counted(usable, "pose")
        ))
    }

    /// The board's inner corners. A pose may show only a part of them.
    fn sides(&self) -> Result<[usize; 2]> {
        let found = || self.views.iter().map(|(_, view)| view.sides);
        let largest = found().max_by_key(|[long, short]| long * short);
        let (Some(stated), Some([long, short])) = (self.board.corners, largest) else {
            return Ok(largest.unwrap_or_default());
        };
        let sides = [stated.columns().max(stated.rows()), stated.columns().min(stated.rows())];
        match found().any(|found| found == sides) {
            true => Ok(sides),
            false => Err(Error::refused(
                Refusal::NoBoard,
                message!(
                    "no pose shows the {stated} corners of " [corners] ", and the largest board has {long}x{short}; "
                    "count the inner corners, where four squares meet, or leave it out"
                ),
            )),
        }
    }
}

fn undetermined(cause: impl Into<Message>) -> Error {
    Error::refused(Refusal::Undetermined, cause)
}

fn no_fit() -> Error {
    undetermined(format!(
        "no rig fits the poses; check that only the board moved between them, and {MORE_TILTS}"
    ))
}

fn fitted(views: &[&View], camera: Option<Lens>) -> Result<RigModel> {
    let check_tilts = |model: RigModel| match advice::has_different_tilts(&model, views.len()) {
        true => Ok(model),
        false => Err(undetermined(format!(
            "the poses do not determine the rig, since fewer than {} of them have different tilts; {MORE_TILTS}",
            FIT.least_poses
        ))),
    };
    let corners: Vec<View> =
        views.iter().map(|&view| View { patches: Vec::new(), ..view.clone() }).collect();
    let start = check_tilts(start::camera(views, camera).ok_or_else(no_fit)?)?;
    let camera = refine::refined(&corners.iter().collect::<Vec<_>>(), start).ok_or_else(no_fit)?;
    let start = start::projector(views, check_tilts(camera)?).ok_or_else(no_fit)?;
    if start.projector().matrix[0][0] < 0.0 {
        return Err(undetermined(
            "the projector or the camera shows a mirror image; switch off rear projection and any flip, and capture the poses again",
        ));
    }
    check_tilts(refine::refined(views, start).ok_or_else(no_fit)?)
}

/// The pose that fits worst, if it is far worse than the median.
fn outlier_pose(poses: &[PoseReport]) -> Option<usize> {
    let residuals = |pose: &PoseReport| [pose.camera_residual, pose.projector_residual];
    let limits = [0, 1].map(|kind| {
        (FIT.outlier_pose * median(poses.iter().map(|pose| residuals(pose)[kind])))
            .max(FIT.fine_residual)
    });
    let excess = poses
        .iter()
        .map(residuals)
        .map(|[camera, projector]| (camera / limits[0]).max(projector / limits[1]));
    excess
        .enumerate()
        .filter(|&(_, excess)| excess > 1.0)
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(index, _)| index)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canvas::Size;

    /// A point of a tilted board in the camera's frame.
    fn placed([x, y]: [f64; 2], turn: f64) -> [f64; 3] {
        let u = x * turn.cos() + y * turn.sin();
        let v = y * turn.cos() - x * turn.sin();
        let z = u * 0.5_f64.sin();
        let u = u * 0.5_f64.cos();
        [
            u * turn.cos() - v * turn.sin() + 2.0 * turn.cos(),
            u * turn.sin() + v * turn.cos() + 2.0 * turn.sin(),
            z + 20.0,
        ]
    }

    #[test]
    fn distorting_lenses_and_an_upturned_projector_with_an_outside_centre_are_recovered() {
        let pixel = |[fx, fy, cx, cy, k1]: [f64; 5], [x, y, z]: [f64; 3]| {
            let scale = (1.0 + k1 * (x * x + y * y) / (z * z)) / z;
            [fx * x * scale + cx, fy * y * scale + cy]
        };
        let camera = [1000.0, 1002.0, 650.0, 470.0, -0.25];
        let projector = [900.0, 1800.0, 450.0, 1200.0, 0.08];
        let mut calibrator = Calibrator::new(&Chessboard::new(2.0, "cm").unwrap());
        for turn in [0.3, 1.9, 3.3, 4.9] {
            let places =
                (0..99).map(|index| [f64::from(index % 11) - 5.0, f64::from(index / 11) - 4.0]);
            let seen = |place| pixel(camera, placed(place, turn));
            let lit = |[x, y, z]: [f64; 3]| pixel(projector, [3.0 - x, -4.0 - y, z]);
            let view = View {
                camera: Size::new(1280, 960).unwrap(),
                projector: Size::new(912, 1140).unwrap(),
                sides: [11, 9],
                corners: places.clone().map(|place| (place, seen(place))).collect(),
                patches: places.map(|place| (seen(place), lit(placed(place, turn)))).collect(),
                uses_markers: false,
                tolerance: 2.0,
            };
            calibrator.views.push((turn.to_string(), view));
        }
        let found = calibrator.fit().unwrap().calibration;
        for (lens, truth) in [(found.camera, camera), (found.projector, projector)] {
            let [[fx, _, cx], [_, fy, cy], _] = lens.matrix;
            let k1 = lens.distortion[0];
            assert!(
                [fx, fy, cx, cy, k1]
                    .iter()
                    .zip(truth)
                    .all(|(found, truth)| (found / truth - 1.0).abs() < 1e-4),
                "{lens:?}"
            );
        }
        assert!((found.baseline() - 10.0).abs() < 1e-3);
    }
}
