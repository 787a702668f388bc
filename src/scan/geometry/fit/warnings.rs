//! What makes a calibration doubtful, each with its cause and its cure.

use super::model::{PROJECTOR, RigModel, SKEW};
use super::report::{CalibrationReport, PoseReport};
use super::terms::RigFit;
use super::thresholds::WARNING;
use crate::scan::geometry::board::View;
use crate::scan::geometry::lens::Lens;
use crate::text::counted;

/// Three poses fit too many causes to name a flaw.
pub(super) fn of(report: &CalibrationReport, views: &[&View]) -> Vec<String> {
    let flaw = unchecked(report).or_else(|| report.flaw.clone());
    [flaw, on_markers(views), uncovered(report), inexact(report)].into_iter().flatten().collect()
}

/// A flaw of the rig bends the fit and so gives false signs of the later ones. Only the first is named.
pub(super) fn flaw(
    report: &CalibrationReport,
    model: &RigModel,
    moved: Option<String>,
) -> Option<String> {
    moved.or_else(|| keystone(model)).or_else(|| stretched(report))
}

/// Whether the poses alone clearly give another focal length than a lens has.
pub(super) fn has_other_focal(given: &Lens, free: &CalibrationReport) -> bool {
    let focal = free.parameters.iter().find(|estimate| estimate.name == "camera_fx");
    focal.is_some_and(|found| {
        let difference = (given.matrix[0][0] - found.value).abs();
        difference > WARNING.focal * found.value
            && difference > WARNING.focal_deviations * found.uncertainty
    })
}

pub(super) fn wrong_lens(given: &Lens, found: &Lens) -> String {
    format!(
        "the camera's lens from its calibration file does not fit the poses, which fit well without it: its focal length is {:.1} px, and they give {:.1}; use a calibration of this camera at this zoom and focus, or leave the file out",
        given.matrix[0][0], found.matrix[0][0]
    )
}

pub(super) fn moved(fit: &RigFit, poses: &[PoseReport]) -> Option<String> {
    let turn = fit.uncertainty.likeliest_turn()?;
    let is_clear = turn.gain > WARNING.turn_gain * poses.len() as f64;
    (is_clear && turn.angle * fit.model.shared[PROJECTOR] > WARNING.turn).then(|| {
        format!(
            "the projector or the camera seems to have turned by {:.2} degrees before '{}'; fix both firmly, let them warm up, and capture the poses again",
            turn.angle.to_degrees(),
            poses[turn.first_pose].name
        )
    })
}

fn keystone(model: &RigModel) -> Option<String> {
    let skew = model.shared[PROJECTOR + SKEW];
    (skew != 0.0).then(|| {
        format!(
            "the projector's image is sheared by {:.1} degrees, as keystone correction does; switch that off, and capture the poses again",
            skew.abs().atan().to_degrees()
        )
    })
}

fn stretched(report: &CalibrationReport) -> Option<String> {
    let stretch = report.board.stretch;
    (stretch.abs() > WARNING.stretch).then(|| {
        format!(
            "the print is stretched: its squares are {:.1}% {} across the board than along it. Lengths are right only if you measured along its longer side; print it at 100%, without fitting it to the page",
            100.0 * stretch.abs(),
            if stretch > 0.0 { "longer" } else { "shorter" }
        )
    })
}

fn unchecked(report: &CalibrationReport) -> Option<String> {
    (!report.depth_error.is_checked).then(|| {
        "the result is unchecked, since none of three poses can be left out, and depths may be off by several percent; add at least three more poses".to_owned()
    })
}

/// Blur pulls the map towards the light bits of a marker, and the residuals hardly show it.
fn on_markers(views: &[&View]) -> Option<String> {
    let count = views.iter().filter(|view| view.uses_markers).count();
    (count > 0).then(|| {
        format!(
            "the board's black squares are too dark to decode in {}, so its markers were used, and a flat surface may come out bent; expose longer, or use a plain chessboard",
            counted(count, "pose")
        )
    })
}

fn uncovered(report: &CalibrationReport) -> Option<String> {
    (report.coverage < WARNING.coverage).then(|| {
        format!(
            "the poses cover only {:.0}% of the projected image, and outside that part a flat surface may come out bent; add poses near its edges and corners, or use a larger board",
            100.0 * report.coverage
        )
    })
}

fn inexact(report: &CalibrationReport) -> Option<String> {
    let error = &report.depth_error;
    let share = error.corners / error.depth;
    (share > WARNING.depth_error).then(|| {
        format!(
            "depths may be off by {:.1}%, since the poses are too few, too much alike or not flat; add poses of a stiff board, tilted by 20 to 40 degrees in other directions",
            100.0 * share
        )
    })
}
