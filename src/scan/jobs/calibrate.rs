//! From captures of a chessboard to a calibration and its files.

use std::path::{Path, PathBuf};

use super::decode::DecodeJob;
use super::photos::Photos;
use super::scanner::{Listener, Scanner, warn};
use crate::error::{Error, ErrorKind, Result, message, printable_path, quoted_path};
use crate::formats::Outputs;
use crate::scan::geometry::{CalibrationReport, Calibrator};
use crate::slides::GivenFrames;

/// Decodes the poses of a chessboard one by one, and then fits the rig.
#[derive(Debug)]
pub struct CalibrateJob {
    scanner: Scanner,
    given: GivenFrames,
    calibrator: Calibrator,
    outputs: Vec<PathBuf>,
    /// Also those of the poses that are of no use.
    inputs: Vec<PathBuf>,
    poses: usize,
    failures: Vec<Error>,
}

/// The outcome of a [`CalibrateJob`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Calibrated {
    /// The calibration, and how far it can be trusted.
    pub report: CalibrationReport,
    /// The files that were written.
    pub files: Vec<PathBuf>,
}

impl CalibrateJob {
    /// `outputs` are as [`CalibrationReport::write`] takes them.
    ///
    /// # Errors
    /// If an output has an extension that does not suit.
    pub fn new(scanner: &Scanner, calibrator: Calibrator, outputs: &[PathBuf]) -> Result<Self> {
        outputs.iter().try_for_each(CalibrationReport::check_path)?;
        Ok(Self {
            scanner: scanner.for_geometry(),
            given: GivenFrames::default(),
            calibrator,
            outputs: outputs.to_vec(),
            inputs: scanner.other_inputs.clone(),
            poses: 0,
            failures: Vec::new(),
        })
    }

    /// Gives the inner corners that it found along the board's longer and shorter side. A pose that
    /// cannot be used gives none, and is skipped with a warning.
    pub fn add_pose(&mut self, photos: Photos<'_>, listener: Listener<'_>) -> Option<[usize; 2]> {
        let (name, title) = match photos.paths().first() {
            Some(path) => (printable_path(path), quoted_path(path)),
            None => (format!("pose {}", self.poses), format!("pose {}", self.poses)),
        };
        self.poses += 1;
        match self.try_pose(photos, &name, &title, listener) {
            Ok(corners) => Some(corners),
            Err(error) => {
                warn(listener, [message!("skipped {title}: " {error.message().clone()})]);
                self.calibrator.skip(&name, &error);
                self.failures.push(error);
                None
            }
        }
    }

    fn try_pose(
        &mut self,
        photos: Photos<'_>,
        name: &str,
        title: &str,
        listener: Listener<'_>,
    ) -> Result<[usize; 2]> {
        let paths = photos.paths().to_vec();
        let slides = self.scanner.sources.clone().photos(paths).resolve_with(&mut self.given);
        // The photos of a pose that is skipped must stay too.
        let found = photos.find(slides.as_ref().ok())?;
        self.inputs.extend(found.paths().into_iter().map(Path::to_owned));
        let slides = slides?;
        let mut job = DecodeJob::of_slides(&self.scanner, slides)?;
        self.inputs.append(&mut job.inputs);
        let matched = job.matched(found, &[], listener)?;
        let map = job.valid_map(&matched, true, listener)?;
        warn(listener, map.warnings().iter().map(|warning| format!("{title}: {warning}")));
        let surface =
            map.surface().ok_or_else(|| crate::error::invalid!("the map has no surface"))?;
        self.calibrator.add(name, &map, surface)
    }

    /// Fits the rig, and writes its files.
    ///
    /// # Errors
    /// As [`Calibrator::fit`], or if a file cannot be written.
    pub fn finish(mut self, listener: Listener<'_>) -> Result<Calibrated> {
        // What is wrong with every pose is wrong with the job.
        let is_invalid = |error: &Error| error.kind() == ErrorKind::InvalidInput;
        if self.poses > 0
            && self.failures.len() == self.poses
            && self.failures.iter().all(is_invalid)
        {
            return Err(self.failures.remove(0));
        }
        let report = self.calibrator.fit()?;
        let unfitting = &report.skipped[self.calibrator.skipped().len()..];
        warn(
            listener,
            unfitting.iter().map(|pose| format!("skipped '{}': {}", pose.name, pose.reason)),
        );
        warn(listener, report.warnings.iter().cloned());
        let mut outputs = Outputs::protecting(&self.inputs);
        for path in &self.outputs {
            report.write(&mut outputs, path)?;
        }
        Ok(Calibrated { report, files: outputs.commit()? })
    }
}
