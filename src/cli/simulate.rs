//! `fringehop simulate`

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use image::codecs::jpeg::JpegEncoder;
use image::{ExtendedColorType, RgbImage};

use super::console::Console;
use super::paths::check_distinct;
use super::recipe_args::{Projected, RecipeArgs};
use crate::canvas::Size;
use crate::decode::{MapFormat, Photo};
use crate::error::{Error, Result, invalid, printable_path, quoted_path};
use crate::formats::{StagedFile, Stager, images_in, write_picture};
use crate::manifest::{MANIFEST, Manifest};
use crate::simulate::{Rig, Scene, Simulation};
use crate::slides::Slides;
use crate::text::counted;

/// Records the rig in a folder of photos, and marks them as simulated.
const RIG_FILE: &str = "rig.json";
const JPEG_QUALITY: u8 = 90;

const EXAMPLES: &str = "\
Examples:
  fringehop simulate --from pattern.png -o photo.png
  fringehop simulate --fringes 120 --scene texture --roll 20 --blur 1.5 -o photo.jpg
  fringehop simulate --kind gray --step 64 --camera 640x480 -o photos --truth truth.npy

--seed also varies the noise and the scene. With --from, that is all it does.";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Simulate {
    /// A .png or .jpg file, or a folder for several frames (default: photo.png, or photos)
    #[arg(short, long, value_name = "FILE|DIR")]
    output: Option<PathBuf>,

    /// Also write the true map, as .npy for decode --truth
    #[arg(long, value_name = "FILE")]
    truth: Option<PathBuf>,

    /// plane, shapes (with shadows), occluders (thin poles) or texture (coloured)
    #[arg(long, value_name = "NAME", default_value_t = Rig::default().scene)]
    scene: Scene,

    /// Size of the photos
    #[arg(long, value_name = "WxH", default_value_t = Rig::default().camera)]
    camera: Size,

    /// Deviation of the lens's blur, in camera pixels
    #[arg(long, value_name = "PX", default_value_t = Rig::default().blur)]
    blur: f32,

    /// Share of a channel's light that reaches the next channel
    #[arg(long, value_name = "SHARE", default_value_t = Rig::default().crosstalk)]
    crosstalk: f32,

    /// The room's light, as a share of the projector's white
    #[arg(long, value_name = "SHARE", default_value_t = Rig::default().ambient)]
    ambient: f32,

    /// Deviation of the noise, in levels of 255
    #[arg(long, value_name = "LEVELS", default_value_t = Rig::default().noise)]
    noise: f32,

    /// Above 1, white clips
    #[arg(long, value_name = "FACTOR", default_value_t = Rig::default().exposure)]
    exposure: f32,

    /// How far the camera is turned about its axis
    #[arg(long, value_name = "DEGREES", default_value_t = Rig::default().roll)]
    roll: f32,

    /// 1 for a linear camera
    #[arg(long, value_name = "G", default_value_t = Rig::default().camera_gamma)]
    camera_gamma: f32,

    #[command(flatten)]
    options: RecipeArgs<Projected>,
}

impl Simulate {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        let mut flags = self.options.flags(console)?;
        let seed = if self.options.from.is_some() || flags.method.is_none() {
            flags.seed.take()
        } else {
            flags.seed
        };
        let slides = self.options.slides(&flags, console)?;
        let Self {
            scene,
            camera,
            blur,
            crosstalk,
            ambient,
            noise,
            exposure,
            roll,
            camera_gamma,
            ..
        } = *self;
        let rig = Rig {
            scene,
            camera,
            blur,
            crosstalk,
            ambient,
            noise,
            exposure,
            roll,
            camera_gamma,
            seed: seed.unwrap_or(0),
        };

        let count = slides.frames().len();
        let output = self.output.as_deref().unwrap_or(Path::new(if count == 1 {
            "photo.png"
        } else {
            "photos"
        }));
        let is_folder = output.is_dir() || image::ImageFormat::from_path(output).is_err();
        let names: Vec<String> = slides.frames().map(|(name, _)| format!("{name}.png")).collect();
        let paths = if is_folder {
            names.iter().map(|name| output.join(name)).collect()
        } else {
            vec![single(output, count)?]
        };
        let stale = if is_folder { earlier_photos(output)? } else { Vec::new() };
        self.truth.as_deref().map(MapFormat::of).transpose()?;
        check_inputs_stay(paths.iter().chain(&self.truth), &slides)?;
        self.truth
            .iter()
            .try_for_each(|truth| check_distinct(truth, paths.iter().map(PathBuf::as_path)))?;

        let (simulation, stager, mut staged) =
            (Simulation::new(&slides, &rig)?, Stager::default(), Vec::new());
        let bar = console.progress(count, "photos");
        for (index, path) in paths.iter().enumerate() {
            let photo = simulation.photo(index)?;
            staged.push(stager.stage(path, |out| write_photo(&photo, path, out))?);
            bar.inc(1);
        }
        bar.finish_and_clear();
        if is_folder {
            staged.push(
                stager.stage(&output.join(MANIFEST), |out| slides.write_manifest(&names, out))?,
            );
            staged.push(stager.stage(&output.join(RIG_FILE), |out| {
                Ok(serde_json::to_writer_pretty(out, &rig)?)
            })?);
        }
        if let Some(path) = &self.truth {
            staged.extend(simulation.truth().stage(path, None, &stager)?);
        }
        staged.into_iter().try_for_each(StagedFile::commit)?;
        for path in stale.iter().filter(|path| !paths.contains(path)) {
            fs::remove_file(path).map_err(|error| Error::writing(path, error))?;
        }
        console.note(&format!(
            "wrote {}: {} of the scene '{scene}' at {camera}",
            printable_path(output),
            counted(count, "simulated photo")
        ));
        Ok(())
    }
}

fn single(path: &Path, count: usize) -> Result<PathBuf> {
    use image::ImageFormat::{Jpeg, Png};
    match image::ImageFormat::from_path(path) {
        _ if count > 1 => Err(invalid!(
            "{} is one file, and there are {count} frames; give -o a folder",
            quoted_path(path)
        )),
        Ok(Png | Jpeg) => Ok(path.to_owned()),
        _ => Err(invalid!(
            "cannot write {}: a simulated photo is PNG or JPEG; use .png or .jpg",
            quoted_path(path)
        )),
    }
}

fn check_inputs_stay<'a>(
    mut outputs: impl Iterator<Item = &'a PathBuf>,
    slides: &Slides,
) -> Result<()> {
    outputs.try_for_each(|path| check_distinct(path, slides.sources.iter().map(PathBuf::as_path)))
}

/// The photos of an earlier simulation in a folder. Real photos and frames are never replaced.
fn earlier_photos(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut images = if folder.exists() { images_in(folder)? } else { Vec::new() };
    if images.is_empty() && !folder.join(MANIFEST).exists() {
        return Ok(images);
    }
    let Some(manifest) = folder
        .join(RIG_FILE)
        .is_file()
        .then(|| Manifest::read(folder.join(MANIFEST)).ok())
        .flatten()
    else {
        return Err(invalid!(
            "{} holds images or a manifest that were not simulated; use another folder",
            quoted_path(folder)
        ));
    };
    images.retain(|image| manifest.frames().any(|(file, _)| *image == folder.join(file)));
    Ok(images)
}

fn write_photo(photo: &Photo<'_>, path: &Path, out: &mut dyn Write) -> io::Result<()> {
    let (width, height, bytes) =
        (photo.size().width(), photo.size().height(), photo.bytes().unwrap_or_default());
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
        let image = RgbImage::from_raw(width, height, bytes.to_vec()).unwrap_or_default();
        return write_picture(&image.into(), png::Compression::Fast, out);
    }
    let mut jpeg = Vec::new();
    JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY)
        .encode(bytes, width, height, ExtendedColorType::Rgb8)
        .map_err(io::Error::other)?;
    out.write_all(&jpeg)
}
