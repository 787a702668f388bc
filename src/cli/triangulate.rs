//! `fringehop triangulate`

use std::path::PathBuf;

use clap::Args;
use fringehop::wording::printable_path;
use fringehop::{Calibration, Cloud, MapValues, Outputs, Photo, Result, Triangulator};
use serde::Serialize;

use super::console::{Console, with_flags};
use super::decode_args::{DecodeArgs, has_extension};

const EXAMPLES: &str = "\
Examples:
  fringehop triangulate photo.png --from pattern.png --calibration rig.json -o scan.ply
  fringehop triangulate photo.png --from pattern.png --calibration rig.json -o depth.tif -o scan.png
  fringehop triangulate decoded.npy --from pattern.png --calibration rig.json

The exit status is 0 for a cloud, 1 for photos or points that were refused, and 2 for invalid input.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Triangulate {
    /// The photos, as decode takes them, or a map that decode saved as .npy or .tif
    #[arg(required = true, value_name = "PHOTO|MAP")]
    photos: Vec<PathBuf>,

    /// The rig's calibration: ours, or another program's in OpenCV's XML, YAML or JSON
    #[arg(long, value_name = "FILE")]
    calibration: PathBuf,

    /// The cloud as .ply, an array of points as .npy, the depths as .tif, or a shaded picture as .png. You can give several (default: scan.ply and scan.png)
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,

    /// Print a summary as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    decoding: DecodeArgs,
}

#[derive(Serialize)]
struct Json<'a> {
    width: u32,
    height: u32,
    points: usize,
    median_depth: f64,
    unit: Option<&'a str>,
    disagreement: Option<f32>,
    warnings: Vec<String>,
    files: &'a [String],
}

impl Triangulate {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        let usual = ["scan.ply", "scan.png"].map(PathBuf::from);
        let paths = if self.output.is_empty() { &usual[..] } else { &self.output };
        paths.iter().try_for_each(Cloud::check_path)?;
        let triangulator = Triangulator::new(&Calibration::read(&self.calibration)?)?;
        let (cloud, photo, mut outputs, mut warnings) = match MapValues::is_saved_in(&self.photos) {
            true => self.of_saved_map(&triangulator, console)?,
            false => self.of_photos(&triangulator, paths, console)?,
        };
        paths.iter().try_for_each(|path| cloud.write(&mut outputs, path, photo.as_ref()))?;
        let files: Vec<String> =
            outputs.commit()?.iter().map(|path| printable_path(path)).collect();

        warnings.extend(cloud.warnings().iter().map(with_flags));
        console.warn(&warnings);
        console.note(&format!("wrote {}: {cloud}", files.join(" and ")));
        let json = || Json {
            width: cloud.size().width(),
            height: cloud.size().height(),
            points: cloud.count(),
            median_depth: cloud.median_depth(),
            unit: cloud.unit(),
            disagreement: cloud.disagreement(),
            warnings,
            files: &files,
        };
        if self.json { console.json(&json()) } else { Ok(()) }
    }

    fn of_saved_map(&self, triangulator: &Triangulator, console: &Console) -> Result<Scan> {
        let options = &self.decoding.options;
        let sources = options.sources(options.flags(console)?);
        let map = MapValues::read(&self.photos, &sources)?;
        let patterns = options.from.as_ref().map(|_| sources.resolve()).transpose()?;
        let inputs = self.photos.iter().chain([&self.calibration]).map(PathBuf::as_path);
        let inputs = inputs
            .chain(options.inputs())
            .chain(patterns.iter().flat_map(|slides| slides.sources()));
        Ok((triangulator.triangulate(map)?, None, Outputs::protecting(inputs), Vec::new()))
    }

    fn of_photos(
        &self,
        triangulator: &Triangulator,
        paths: &[PathBuf],
        console: &Console,
    ) -> Result<Scan> {
        let (photos, slides, decoder) = self.decoding.capture(&self.photos, paths, console)?;
        let outputs =
            Outputs::protecting(self.decoding.inputs(&photos, &slides).chain([&*self.calibration]));
        paths.iter().try_for_each(|path| outputs.check(path))?;
        let (map, photo) = if photos.paths().len() == 1 && slides.frames().len() == 1 {
            // One photo is read only once, so it may come from a pipe.
            let photo = [photos.read(0)?];
            (decoder.decode(&photo)?, photo.into_iter().next())
        } else {
            let bar = console.progress(photos.paths().len(), "photos");
            let map = decoder.decode_capture(&photos, || bar.inc(1))?;
            let is_colored = paths.iter().any(|path| has_extension(path, "ply"));
            (map, is_colored.then(|| decoder.texture_of_capture(&photos)).transpose()?)
        };
        Ok((triangulator.triangulate(&map)?, photo, outputs, map.warnings().to_vec()))
    }
}

/// The cloud, the photo that colours it, the guard of its files, and the decoder's warnings.
type Scan = (Cloud, Option<Photo<'static>>, Outputs, Vec<String>);
