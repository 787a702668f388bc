//! A report as text.

use std::fmt;

use super::report::{CalibrationReport, Estimate, LENS_NAMES, PoseReport};
use super::thresholds::WARNING;
use crate::text::counted;

/// Enough to show two figures of a length.
pub(super) fn decimals(length: f64) -> usize {
    (1.0 - length.log10().floor()).clamp(0.0, 6.0) as usize
}

/// As the value and its uncertainty, to two figures of that. One that was not fitted has none.
impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.uncertainty == 0.0 {
            return f.pad(&format!("{} (fixed)", self.value as f32));
        }
        let decimals = decimals(self.uncertainty);
        f.pad(&format!("{:.decimals$} ± {:.decimals$}", self.value, self.uncertainty))
    }
}

impl CalibrationReport {
    fn shown(&self, name: &str) -> String {
        let found = self.parameters.iter().find(|estimate| estimate.name == name);
        found.map_or(String::new(), Estimate::to_string)
    }

    fn write_headline(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let error = &self.depth_error;
        let unit = &self.unit;
        let of_depth = decimals(error.depth / 10.0);
        let decimals = decimals(error.middle);
        writeln!(
            f,
            "Expected error of depth: {:.decimals$} {unit} in the middle of the poses, at a depth of {:.of_depth$} {unit}.",
            error.middle, error.depth
        )?;
        writeln!(
            f,
            "It is {:.decimals$} {unit} at their corners, and up to {:.decimals$} {unit} elsewhere in the view.",
            error.corners, error.whole_view
        )?;
        if !error.is_checked {
            writeln!(f, "That is unchecked, since none of three poses can be left out.")?;
        }
        writeln!(f)
    }

    fn write_board(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [long, short] = self.corners;
        writeln!(
            f,
            "{} of a board with {long}x{short} inner corners cover {:.0}% of the projector's image.",
            counted(self.poses.len(), "pose"),
            100.0 * self.coverage
        )?;
        let bow = self.board.bow;
        if bow > WARNING.bow * self.depth_error.depth {
            let decimals = decimals(bow);
            let unit = &self.unit;
            writeln!(
                f,
                "The board is bowed by {bow:.decimals$} {unit}, which the fit allows for."
            )?;
        }
        if self.board.stretch != 0.0 {
            let percent = 100.0 * self.board.stretch;
            writeln!(f, "Its squares measure {percent:+.2}% across it, which the fit allows for.")?;
        }
        writeln!(f)
    }

    fn write_rig(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:10}{:22}projector", "", "camera")?;
        for name in LENS_NAMES {
            let [camera, projector] =
                ["camera", "projector"].map(|lens| self.shown(&format!("{lens}_{name}")));
            writeln!(f, "{name:10}{camera:22}{projector}")?;
        }
        let camera = format!("{:.2} px", self.camera_residual);
        writeln!(f, "{:10}{camera:22}{:.2} px\n", "residual", self.projector_residual)?;
        let three = |name: &str| {
            ["x", "y", "z"].map(|axis| self.shown(&format!("{name}_{axis}"))).join(", ")
        };
        writeln!(f, "rotation     {} degrees", three("rotation"))?;
        writeln!(f, "translation  {} {}", three("translation"), self.unit)?;
        writeln!(f, "baseline     {} {}\n", self.shown("baseline"), self.unit)
    }
}

impl fmt::Display for CalibrationReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_headline(f)?;
        self.write_board(f)?;
        self.write_rig(f)?;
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
