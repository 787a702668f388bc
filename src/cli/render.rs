//! `fringehop render`

use std::path::{Path, PathBuf};

use clap::Args;
use fringehop::wording::{counted, printable_path};
use fringehop::{Format, Frame, Outputs, Result, SeriesFiles};

use super::console::{Console, GENERATING, invalid, with_flags};
use super::paths::is_stdout;
use super::recipe_args::{AnyFrame, Given, RecipeArgs};

const EXAMPLES: &str = "\
Examples:
  fringehop render
  fringehop render --projector xga --fringes 128 -o scan.bmp --manifest scan.json
  fringehop render --fringe-width 8 --method optimized --orientation horizontal
  fringehop render --projector dlp4500 --orientation diagonal --fringe-width 8 --split-channels --bit-depth 1 -o kit.bmp
  fringehop render --from pattern.png --size 1280x720 -o small.png";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Render {
    /// The image file, or - to write PNG to a pipe. Several frames get numbered names
    #[arg(short, long, value_name = "FILE", default_value = "pattern.png")]
    output: PathBuf,

    /// Also write a manifest: a JSON file that tells a decoder what each frame shows. With -, it is printed
    #[arg(long, value_name = "FILE")]
    manifest: Option<PathBuf>,

    /// Pack monochrome frames into 24-bit images, for the controllers of DLP kits
    #[arg(long)]
    pack: bool,

    #[command(flatten)]
    options: RecipeArgs<AnyFrame>,
}

impl Render {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        let piped = is_stdout(&self.output);
        if !piped {
            Format::from_path(&self.output)?;
        }
        let Given { recipe, sources } = self.options.recipe_with_sources(console)?;
        let frames = console.patiently(GENERATING, || Frame::series(&recipe))?;
        let files = SeriesFiles::new(&frames, &self.output, self.pack)?;
        self.check_destinations(files.paths(), console)?;
        console.warn(Frame::cautions_of(&frames));

        let kept = self.sources_to_keep(&sources).into_iter();
        let mut outputs = Outputs::protecting(kept.chain(self.options.option_files()));
        if !piped {
            files.write_images(&mut outputs)?;
        }
        match self.manifest.as_deref() {
            Some(path) if is_stdout(path) => console.data(|out| files.print_manifest(path, out))?,
            Some(path) => console.warn(files.write_manifest(&mut outputs, path)?),
            None => {}
        }
        if piped {
            console.data(|out| files.images()[0].write(Format::Png, out))?;
        }
        outputs.commit()?;
        console.warn(files.cautions().iter().cloned());
        console.note(&summary(files.paths(), &frames, self.pack));
        Ok(())
    }

    /// The one image that --from stands for, and its manifest, may be replaced by their own update.
    fn sources_to_keep<'a>(&self, sources: &'a [PathBuf]) -> Vec<&'a Path> {
        let is_image = |path: &Path| Format::from_path(path).is_ok();
        let is_ours = |path: &Path| {
            is_image(path) || path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"))
        };
        let sources = || sources.iter().map(PathBuf::as_path);
        if sources().filter(|path| is_image(path)).count() == 1 && sources().all(is_ours) {
            return Vec::new();
        }
        let updated = self.options.from.as_deref().filter(|from| is_ours(from));
        sources().filter(|&source| Some(source) != updated).collect()
    }

    fn check_destinations(&self, paths: &[PathBuf], console: &Console) -> Result<()> {
        if is_stdout(&self.output) {
            if paths.len() > 1 {
                return Err(invalid(format!(
                    "-o - takes one image, and this recipe makes {}; give a file name, or choose one with --frame, or with --channel in place of --split-channels",
                    paths.len()
                )));
            }
            if self.manifest.as_deref().is_some_and(is_stdout) {
                return Err(invalid(
                    "the image and the manifest cannot share a pipe; give one a file name",
                ));
            }
            console.check_piped()?;
        }
        let Some(manifest) = self.manifest.as_deref().filter(|path| !is_stdout(path)) else {
            return Ok(());
        };
        // Updating the manifest that the recipe came from is fine, but its image would be lost.
        let from_image = self.options.from.iter().filter(|from| Format::from_path(from).is_ok());
        Outputs::protecting(from_image).check(manifest)
    }
}

fn summary(paths: &[PathBuf], frames: &[Frame], is_packed: bool) -> String {
    let name = |path: &PathBuf| {
        if is_stdout(path) { "PNG".to_owned() } else { printable_path(path) }
    };
    let first = &frames[0];
    let stripes = frames[0].stripes();
    let files = match paths {
        [first, .., last] => format!("{} to {}", name(first), name(last)),
        _ => name(&paths[0]),
    };
    let size = first.size();
    let count = counted(frames.len(), &format!("{} frame", first.kind()));
    let made = match (frames, stripes) {
        _ if is_packed => {
            format!("{files}: {size}, {count} packed into {}", counted(paths.len(), "image"))
        }
        ([only], _) => format!("{files}: {only}"),
        (_, Some(stripes)) => format!("{files}: {size}, {stripes}, one channel each"),
        (_, None) => format!("{files}: {size}, {count}"),
    };
    match stripes.and_then(|stripes| stripes.evening_hint()) {
        Some(hint) => format!("wrote {made} ({})", with_flags(&hint)),
        None => format!("wrote {made}"),
    }
}
