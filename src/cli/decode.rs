//! `fringehop decode`

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::console::Console;
use super::recipe_args::{Projected, RecipeArgs};
use crate::decode::{Bayer, Decoder, Map, PhotoFiles, Score};
use crate::error::{Result, invalid, printable_path, quoted_path};
use crate::formats::{MAX_IMAGE_BYTES, Outputs, read_npy};
use crate::text;

const EXAMPLES: &str = "\
Examples:
  fringehop decode photo.png --from pattern.png
  fringehop decode photo.png --from pattern.png -o map.tif -o points.csv
  fringehop decode photos --truth truth.npy --json

Exit status: 0 some pixels decoded, 1 the photos do not show the pattern, 2 invalid input.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Decode {
    /// One photo of each frame. A folder stands for its images, and its manifest.json for --from
    #[arg(required = true, value_name = "PHOTO")]
    photos: Vec<PathBuf>,

    /// The map as .npy, .tif or .csv, or a picture of it as .png; give several if you like
    #[arg(short, long, value_name = "FILE", default_values = ["decoded.npy", "decoded.png"])]
    output: Vec<PathBuf>,

    /// Print JSON
    #[arg(long)]
    json: bool,

    /// Score the map against this .npy file, as simulate writes it
    #[arg(long, value_name = "FILE")]
    truth: Option<PathBuf>,

    /// Take the photos as listed, not in the order of their names
    #[arg(long)]
    keep_order: bool,

    /// Read the photos as raw Bayer frames, in the order rggb, bggr, grbg or gbrg
    #[arg(long, value_name = "ORDER")]
    bayer: Option<Bayer>,

    /// Least difference between lit and unlit, in levels of 255 (default: follows the noise)
    #[arg(long, value_name = "LEVELS", allow_negative_numbers = true)]
    min_contrast: Option<f32>,

    #[command(flatten)]
    options: RecipeArgs<Projected>,
}

#[derive(Serialize)]
struct Json<'a> {
    width: u32,
    height: u32,
    coordinates: Vec<&'static str>,
    decoded: usize,
    percent: f64,
    warnings: &'a [String],
    score: Option<Score>,
    files: &'a [String],
}

impl Decode {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        self.output.iter().try_for_each(Map::check_path)?;
        let find = if self.keep_order { PhotoFiles::in_order } else { PhotoFiles::find };
        let photos = self.bayer.into_iter().fold(find(&self.photos)?, PhotoFiles::bayer);
        let slides = self.options.slides_in(&self.photos, console)?;
        let decoder = self
            .min_contrast
            .into_iter()
            .try_fold(Decoder::new(&slides)?, Decoder::min_contrast)?;
        let photos = photos.matching(&slides, &self.output)?;
        console.warn(photos.warnings());
        let inputs = photos.paths().chain(slides.sources()).chain(self.options.inputs());
        let mut outputs = Outputs::protecting(inputs.chain(self.truth.as_deref()));
        self.output.iter().try_for_each(|path| outputs.check(path))?;
        let truth = self.truth.as_deref().map(read_truth).transpose()?;

        let bar = console.progress(photos.paths().len(), "photos");
        let map = decoder.decode_capture(&photos, || bar.inc(1));
        bar.finish_and_clear();
        let map = map?;
        let score = truth.map(|(shape, values)| score(&map, &shape, &values)).transpose()?;

        // A pipe cannot be read again, and the picture can do without its backdrop.
        let has_backdrop = photos.paths().nth(decoder.backdrop()).is_some_and(Path::is_file)
            && self
                .output
                .iter()
                .any(|path| path.extension().is_some_and(|e| e.eq_ignore_ascii_case("png")));
        let backdrop = has_backdrop.then(|| photos.read(decoder.backdrop())).transpose()?;
        for path in &self.output {
            map.write(&mut outputs, path, backdrop.as_ref())?;
        }
        self.report(&map, score, &outputs.commit()?, console)
    }

    fn report(
        &self,
        map: &Map,
        score: Option<Score>,
        files: &[PathBuf],
        console: &Console,
    ) -> Result<()> {
        let files: Vec<String> = files.iter().map(|path| printable_path(path)).collect();
        console.warn(map.warnings());
        if !console.is_quiet() {
            console.note(&format!("wrote {}: decoded {map}", files.join(" and ")));
        }
        if !self.json {
            return score.map_or(Ok(()), |score| console.line(score));
        }
        let (size, decoded) = (map.size(), map.decoded());
        let percent = 100.0 * decoded as f64 / size.area() as f64;
        console.json(&Json {
            width: size.width(),
            height: size.height(),
            coordinates: map.coordinates(),
            decoded,
            percent,
            warnings: map.warnings(),
            score,
            files: &files,
        })
    }
}

fn read_truth(path: &Path) -> Result<(Vec<usize>, Vec<f32>)> {
    read_npy(&text::read_bytes(path, MAX_IMAGE_BYTES)?).map_err(|error| error.at(quoted_path(path)))
}

fn score(map: &Map, shape: &[usize], truth: &[f32]) -> Result<Score> {
    if !shape.starts_with(&map.shape()[..2]) {
        return Err(invalid!(
            "--truth has the shape {shape:?}, and the map has {:?}; give the truth of these photos",
            map.shape()
        ));
    }
    map.score(truth)
}
