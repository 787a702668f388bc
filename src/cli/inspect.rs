//! `fringehop inspect`

use std::path::PathBuf;

use clap::Args;

use super::console::Console;
use crate::error::{Result, quoted_path};
use crate::inspect::{Inspection, SetInspection};

const EXAMPLES: &str = "\
Examples:
  fringehop inspect pattern.png
  fringehop inspect scan.bmp --manifest scan.json --json
  fringehop inspect frames

Exit status: 0 the file is fit to project, 1 it is not, 2 it cannot be read.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Inspect {
    /// A PNG, BMP, TIFF, PPM or JPEG file from any program, or a folder with a manifest
    image: PathBuf,

    /// Compare every pixel with the image's entry in this manifest
    #[arg(long, value_name = "FILE")]
    manifest: Option<PathBuf>,

    /// Print JSON, with the edges of every stripe
    #[arg(long)]
    json: bool,
}

impl Inspect {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        if self.image.is_dir() {
            return self.run_on_folder(console);
        }
        let inspection = Inspection::new(&self.image, self.manifest.as_deref())?;
        console.report(&inspection, self.json)?;
        console.warn(&inspection.warnings);
        for problem in &inspection.problems {
            console.problem(&format!("{}: {problem}", quoted_path(&self.image)));
        }
        Ok(())
    }

    fn run_on_folder(&self, console: &Console) -> Result<()> {
        let inspection = SetInspection::new(&self.image, self.manifest.as_deref())?;
        console.report(&inspection, self.json)?;
        let problem = |file: &str, what: &str| {
            console.problem(&format!("{} {what}", quoted_path(file.as_ref())))
        };
        inspection
            .missing
            .iter()
            .for_each(|file| problem(file, "is missing; render the set again"));
        for changed in &inspection.changed {
            problem(&changed.file, &format!("has changed: {}", changed.problems.join(". Also, ")));
        }
        for file in &inspection.extra {
            problem(
                file,
                "is extra: the manifest does not list it; move it away before you project the folder",
            );
        }
        Ok(())
    }
}
