//! `fringehop calibrate`

use std::path::{Path, PathBuf};

use clap::Args;
use fringehop::wording::{printable_path, quoted_path};
use fringehop::{
    CalibrationReport, Calibrator, Chessboard, ErrorKind, Outputs, PhotoFiles, Result, Size,
};
use serde::Serialize;

use super::console::{Console, with_flags};
use super::decode_args::DecodeArgs;

const EXAMPLES: &str = "\
Examples:
  fringehop calibrate --board board.svg
  fringehop calibrate pose1 pose2 pose3 --square 25 -o rig.json -o report.png

Each folder holds the photos of one pose of the board, under a set that codes both x and y.
The exit status is 0 for a calibration, 1 for poses that do not determine the rig, and 2 for invalid input.";

/// The side of a printed square, in millimetres.
const PRINTED_SQUARE: f64 = 25.0;

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Calibrate {
    /// A folder of photos for each pose of the chessboard. Give at least three, with different tilts
    #[arg(required_unless_present = "board", value_name = "POSE_DIR")]
    poses: Vec<PathBuf>,

    /// The side of one square of the board, as you measure it
    #[arg(
        long,
        value_name = "SIZE",
        required_unless_present = "board",
        allow_negative_numbers = true
    )]
    square: Option<f64>,

    /// The unit of that size, which becomes the unit of all points
    #[arg(long, value_name = "NAME", default_value = "mm", requires = "square")]
    unit: String,

    /// The number of inner corners, where four squares meet (default: found in the photos)
    #[arg(long, value_name = "WxH")]
    corners: Option<Size>,

    /// The calibration as .json, or a picture of its coverage and residuals as .png. You can give several (default: rig.json)
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,

    /// Print the report as JSON
    #[arg(long)]
    json: bool,

    /// Only write a chessboard to print, as .svg. It has 9x6 inner corners and squares of 25 mm unless you give others
    #[arg(long, value_name = "FILE", conflicts_with_all = ["poses", "output", "json"])]
    board: Option<PathBuf>,

    #[command(flatten)]
    decoding: DecodeArgs,
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    report: &'a CalibrationReport,
    files: &'a [String],
}

impl Calibrate {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        let board = Chessboard::new(self.square.unwrap_or(PRINTED_SQUARE), &self.unit)?;
        let board = self.corners.into_iter().try_fold(board, Chessboard::corners)?;
        if let Some(path) = &self.board {
            board.save(path)?;
            console.note(&format!(
                "wrote {}: print it at 100%, and glue it to something flat",
                printable_path(path)
            ));
            return Ok(());
        }
        let usual = [PathBuf::from("rig.json")];
        let paths = if self.output.is_empty() { &usual[..] } else { &self.output };
        paths.iter().try_for_each(CalibrationReport::check_path)?;

        let (poses, mut calibrator) = (PhotoFiles::captures(&self.poses)?, Calibrator::new(&board));
        let (mut inputs, mut failures) = (Vec::new(), Vec::new());
        for (number, pose) in (1..).zip(&poses) {
            let name = printable_path(pose);
            match self.add(&mut calibrator, pose, &mut inputs, console) {
                Ok([long, short]) => console.note(&format!(
                    "pose {number} of {}, {name}: {long}x{short} inner corners",
                    poses.len()
                )),
                Err(error) => {
                    console.warn([format!(
                        "skipped {}: {}",
                        quoted_path(pose),
                        with_flags(error.message())
                    )]);
                    calibrator.skip(&name, &error);
                    failures.push(error);
                }
            }
        }
        let skipped = failures.len();
        // What is wrong with every pose is wrong with the command.
        if skipped == poses.len()
            && failures.iter().all(|error| error.kind() == ErrorKind::InvalidInput)
        {
            return Err(failures.remove(0));
        }
        let mut outputs = Outputs::protecting(inputs);
        let report = console.patiently("fitting the rig", || calibrator.fit())?;
        console.warn(
            report.skipped[skipped..]
                .iter()
                .map(|pose| format!("skipped '{}': {}", pose.name, pose.reason)),
        );
        paths.iter().try_for_each(|path| report.write(&mut outputs, path))?;
        let files: Vec<String> =
            outputs.commit()?.iter().map(|path| printable_path(path)).collect();
        console.note(&format!("wrote {}", files.join(" and ")));
        if self.json {
            console.json(&Json { report: &report, files: &files })
        } else {
            console.line(report)
        }
    }

    /// Adds the files that it reads to `inputs`, even if the pose is of no use.
    fn add(
        &self,
        calibrator: &mut Calibrator,
        pose: &Path,
        inputs: &mut Vec<PathBuf>,
        console: &Console,
    ) -> Result<[usize; 2]> {
        let pose = [pose.to_owned()];
        inputs.extend(self.decoding.photos(&pose)?.paths().map(Path::to_owned));
        let (photos, slides, decoder) = self.decoding.capture(&pose, &[], console)?;
        inputs.extend(self.decoding.inputs(&photos, &slides).map(Path::to_owned));
        let bar = console.progress(photos.paths().len(), "photos");
        let map = decoder.decode_capture(&photos, || bar.inc(1))?;
        bar.finish_and_clear();
        console.warn(
            map.warnings().iter().map(|warning| format!("{}: {warning}", quoted_path(&pose[0]))),
        );
        calibrator.add(&printable_path(&pose[0]), &map, &decoder.texture_of_capture(&photos)?)
    }
}
