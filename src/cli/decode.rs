//! `fringehop decode`

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::console::Console;
use super::paths::check_distinct;
use super::recipe_args::{Projected, RecipeArgs};
use crate::decode::{Decoder, Map, MapFormat, Photo, Score};
use crate::error::{Result, invalid, printable_path, quoted_path};
use crate::formats::{MAX_IMAGE_BYTES, StagedFile, Stager, images_in, read_npy, sort_naturally};
use crate::manifest::MANIFEST;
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
        let formats: Vec<MapFormat> =
            self.output.iter().map(|path| MapFormat::of(path)).collect::<Result<_>>()?;
        let (mut options, flags) = (self.options.clone(), self.options.flags(console)?);
        if options.from.is_none() && flags.keys().next().is_none() {
            options.from =
                self.photos.iter().map(|folder| folder.join(MANIFEST)).find(|path| path.is_file());
            if options.from.is_none() {
                // Fewer fringes of the same sequence would decode too, to wrong columns.
                console.warn(["no pattern was named, so the default one is assumed; give --from if you projected any other"]);
            }
        }
        let slides = options.slides(&flags, console)?;
        let mut decoder = Decoder::new(&slides)?;
        if let Some(levels) = self.min_contrast {
            decoder = decoder.min_contrast(levels)?;
        }
        let photos = self.listed_photos(slides.frames().len())?;
        let inputs =
            || photos.iter().chain(&slides.sources).chain(&self.truth).map(PathBuf::as_path);
        self.output.iter().try_for_each(|path| check_distinct(path, inputs()))?;
        let truth = self.truth.as_deref().map(read_truth).transpose()?;

        let bar = console.progress(photos.len(), "photos");
        let map = decoder.decode_files(&photos, || bar.inc(1));
        bar.finish_and_clear();
        let map = map?;
        let score = truth.map(|(shape, values)| score(&map, &shape, &values)).transpose()?;

        let files: Vec<PathBuf> = self.output.iter().flat_map(|path| map.files(path)).collect();
        files.iter().try_for_each(|path| check_distinct(path, inputs()))?;
        // A pipe cannot be read again, and the picture can do without its backdrop.
        let backdrop = Some(&photos[decoder.backdrop()])
            .filter(|path| formats.contains(&MapFormat::Picture) && path.is_file());
        let (backdrop, stager, mut staged) =
            (backdrop.map(Photo::read).transpose()?, Stager::default(), Vec::new());
        for path in &self.output {
            staged.extend(map.stage(path, backdrop.as_ref(), &stager)?);
        }
        staged.into_iter().try_for_each(StagedFile::commit)?;
        self.report(&map, score, &files, console)
    }

    /// An earlier run may have left its picture among the photos, where it is one too many.
    fn listed_photos(&self, frames: usize) -> Result<Vec<PathBuf>> {
        let mut photos = Vec::new();
        for path in &self.photos {
            let mut images = if path.is_dir() { images_in(path)? } else { vec![path.clone()] };
            if path.is_dir() && images.len() > frames {
                let is_output = |image: &PathBuf| {
                    check_distinct(image, self.output.iter().map(PathBuf::as_path)).is_err()
                };
                let others: Vec<PathBuf> =
                    images.iter().filter(|image| !is_output(image)).cloned().collect();
                images = if others.len() == frames { others } else { images };
            }
            if images.is_empty() {
                return Err(invalid!(
                    "{} has no PNG, JPEG, TIFF, BMP or PPM image; give the folder of the photos",
                    quoted_path(path)
                ));
            }
            photos.extend(images);
        }
        if !self.keep_order {
            sort_naturally(&mut photos);
        }
        Ok(photos)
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
