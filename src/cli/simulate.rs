//! `fringehop simulate`

use std::path::{Path, PathBuf};

use clap::Args;
use fringehop::wording::{counted, printable_path, quoted_path};
use fringehop::{Candidates, Map, Outputs, Result, Rig, Scene, Simulation, Size, Slides};

use super::console::{Console, invalid};
use super::paths::is_stdout;
use super::recipe_args::{Projected, RecipeArgs};

const EXAMPLES: &str = "\
Examples:
  fringehop simulate --from pattern.png -o photo.png --calibration rig.json
  fringehop simulate --fringes 120 --scene texture --roll 20 --blur 1.5 -o photo.jpg
  fringehop simulate --kind gray --step 64 --camera 640x480 -o photos --truth truth.npy
  fringehop simulate --from set.toml --camera 640x480 --object-color red --score

--seed also varies the noise and the scene, and picks the pose of the board. With --from, that is all
it does.";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Simulate {
    /// A .png or .jpg file for one frame, or a folder for several. With -, PNG goes to a pipe (default: photo.png, or photos)
    #[arg(short, long, value_name = "FILE|DIR")]
    output: Option<PathBuf>,

    /// Also write the true map, as .npy for decode --truth
    #[arg(long, value_name = "FILE")]
    truth: Option<PathBuf>,

    /// Also write the true calibration of the virtual rig, as .json for triangulate
    #[arg(long, value_name = "FILE")]
    calibration: Option<PathBuf>,

    /// Decode each candidate in memory, and print how well it does. Each frame of stripes is one, and so are the other frames together. Photos are then written only with -o
    #[arg(long)]
    score: bool,

    /// Print those scores as a JSON list
    #[arg(long, requires = "score")]
    json: bool,

    /// What is photographed: plane, shapes (with shadows), occluders (thin poles), texture (coloured) or board (a chessboard with squares of 25 mm)
    #[arg(long, value_name = "NAME", default_value_t = Rig::default().scene)]
    scene: Scene,

    /// The colour of what stands before the wall, under white light (default: white)
    #[arg(long, value_name = "COLOR", alias = "object-colour")]
    object_color: Option<String>,

    /// The size of the photos
    #[arg(long, value_name = "WxH", default_value_t = Rig::default().camera)]
    camera: Size,

    /// The standard deviation of the lens's blur, in camera pixels
    #[arg(long, value_name = "PX", default_value_t = Rig::default().blur)]
    blur: f32,

    /// The share of each colour channel's light that leaks into the next
    #[arg(long, value_name = "SHARE", default_value_t = Rig::default().crosstalk)]
    crosstalk: f32,

    /// The room's light, as a share of the projector's white
    #[arg(long, value_name = "SHARE", default_value_t = Rig::default().ambient)]
    ambient: f32,

    /// The standard deviation of the noise, in levels of 255
    #[arg(long, value_name = "LEVELS", default_value_t = Rig::default().noise)]
    noise: f32,

    /// The camera's exposure. Above 1, white is clipped
    #[arg(long, value_name = "FACTOR", default_value_t = Rig::default().exposure)]
    exposure: f32,

    /// How far the camera is turned about its axis
    #[arg(long, value_name = "DEGREES", default_value_t = Rig::default().roll)]
    roll: f32,

    /// The camera's gamma. A linear camera has 1
    #[arg(long, value_name = "G", default_value_t = Rig::default().camera_gamma)]
    camera_gamma: f32,

    /// The projector's own gamma, such as 2.2 (default: the one that each frame corrects for)
    #[arg(long, value_name = "G")]
    projector_gamma: Option<f32>,

    /// Set each photo's exposure by its mean light, as a webcam does
    #[arg(long)]
    auto_exposure: bool,

    /// Take a wider view, with a room around the image that is lit by this share of white
    #[arg(long, value_name = "SHARE", default_value_t = Rig::default().room)]
    room: f32,

    /// How far red and blue lie to either side of green, in camera pixels
    #[arg(long, value_name = "PX", default_value_t = Rig::default().misregistration)]
    misregistration: f32,

    /// Give the sensor a Bayer mosaic, from which the camera interpolates the colours
    #[arg(long)]
    mosaic: bool,

    /// The strength of the camera's sharpening. Webcams have about 1
    #[arg(long, value_name = "FACTOR", default_value_t = Rig::default().sharpening)]
    sharpening: f32,

    /// The bits of each sample, from 8 to 16. More than 8 give a 16-bit PNG
    #[arg(long, value_name = "N", default_value_t = Rig::default().bits)]
    bits: u32,

    #[command(flatten)]
    options: RecipeArgs<Projected>,
}

impl Simulate {
    #[allow(clippy::field_reassign_with_default, reason = "only the library can name all fields")]
    fn rig(&self, seed: u64) -> Result<Rig> {
        let mut rig = Rig::default();
        rig.scene = self.scene;
        rig.camera = self.camera;
        rig.blur = self.blur;
        rig.crosstalk = self.crosstalk;
        rig.ambient = self.ambient;
        rig.noise = self.noise;
        rig.exposure = self.exposure;
        rig.roll = self.roll;
        rig.camera_gamma = self.camera_gamma;
        rig.projector_gamma = self.projector_gamma;
        rig.auto_exposure = self.auto_exposure;
        rig.room = self.room;
        rig.misregistration = self.misregistration;
        rig.mosaic = self.mosaic;
        rig.sharpening = self.sharpening;
        rig.bits = self.bits;
        rig.seed = seed;
        if let Some(color) = &self.object_color {
            rig.set_object_color(color)?;
        }
        Ok(rig)
    }

    pub(super) fn run(&self, console: &Console) -> Result<()> {
        let mut flags = self.options.flags(console)?;
        let seeds_pattern = self.options.from.is_none() && flags.takes_seed();
        let seed = if seeds_pattern { flags.get("seed") } else { flags.take("seed") }?;
        let slides = self.options.slides(flags, console)?;
        let rig = self.rig(seed.and_then(|seed| seed.parse().ok()).unwrap_or(0))?;
        if !self.score {
            return self.write(&slides, &rig, console);
        }
        if self.output.as_deref().is_some_and(is_stdout) {
            return Err(invalid(
                "the photo and the scores cannot share a pipe; give -o a file name",
            ));
        }
        let candidates = Candidates::new(&slides)?;
        if [&self.output, &self.truth, &self.calibration].iter().any(|path| path.is_some()) {
            self.write(&slides, &rig, console)?;
        }
        let bar = console.progress(candidates.count(), "candidates");
        let scores = candidates.score(&rig, || bar.inc(1));
        bar.finish_and_clear();
        console.report(&scores?, self.json)
    }

    fn write(&self, slides: &Slides, rig: &Rig, console: &Console) -> Result<()> {
        let count = slides.frames().len();
        let output = self.output.as_deref().unwrap_or(Path::new(if count == 1 {
            "photo.png"
        } else {
            "photos"
        }));
        let mut outputs = Outputs::protecting(slides.sources().chain(self.options.inputs()));
        let simulation = Simulation::new(slides, rig)?;
        if let Some(path) = &self.truth {
            simulation.write_truth(&mut outputs, path)?;
        }
        if let Some(path) = &self.calibration {
            simulation.write_calibration(&mut outputs, path)?;
        }
        if self.score && self.output.is_none() {
            return outputs.commit().map(drop);
        }
        if is_stdout(output) {
            if count > 1 {
                return Err(invalid(format!(
                    "-o - takes one photo, and there are {count} frames; give a folder"
                )));
            }
            console.check_piped()?;
            let photo = simulation.photo(0)?;
            console.data(|out| photo.write_png(out))?;
            outputs.commit()?;
        } else if output.is_dir() || image::ImageFormat::from_path(output).is_err() {
            console.warn((Map::check_path(output).is_ok() && !output.is_dir()).then(|| {
                format!(
                    "{} becomes a folder of photos; for the true map, use --truth",
                    quoted_path(output)
                )
            }));
            let bar = console.progress(count, "photos");
            simulation.save(outputs, output, || bar.inc(1))?;
        } else {
            simulation.write_photo(&mut outputs, output)?;
            outputs.commit()?;
        }
        console.note(&format!(
            "wrote {}: {} of the scene '{}' at {}",
            if is_stdout(output) { "PNG".to_owned() } else { printable_path(output) },
            counted(count, "simulated photo"),
            rig.scene,
            rig.camera
        ));
        Ok(())
    }
}
