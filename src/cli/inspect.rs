//! `fringehop inspect`

use std::path::PathBuf;

use clap::Args;

use super::console::Console;
use crate::error::{Result, quoted_path};
use crate::inspect::Inspection;

const EXAMPLES: &str = "\
Examples:
  fringehop inspect pattern.png
  fringehop inspect scan.bmp --manifest scan.json --json

Exit status: 0 the file is fit to project, 1 it is not, 2 it cannot be read.";

/// Read a pattern file back and check it; not for camera photos
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Inspect {
    /// A PNG, BMP, TIFF, PPM or JPEG file from any program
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
        let inspection = Inspection::new(&self.image, self.manifest.as_deref())?;
        if self.json {
            console.json(&inspection)?;
        } else {
            console.line(&inspection)?;
        }
        console.warn(&inspection.warnings);
        for problem in &inspection.problems {
            console.problem(&format!("{}: {problem}", quoted_path(&self.image)));
        }
        Ok(())
    }
}
