//! `fringehop render`

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use fringehop::wording::{counted, printable_path, some_of};
use fringehop::{
    Format, Frame, ImageFile, Manifest, ManifestEntry, Outputs, Result, write_manifest,
};

use super::console::{Console, GENERATING, invalid, with_flags};
use super::paths::{is_stdout, relative_to};
use super::recipe_args::{AnyFrame, RecipeArgs};

const EXAMPLES: &str = "\
Examples:
  fringehop render
  fringehop render --projector dlp4500 --fringes 114 -o scan.bmp --manifest scan.json
  fringehop render --fringe-width 8 --method optimized --orientation horizontal
  fringehop render --split-channels --bit-depth 1 -o scan.bmp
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
        let format = if piped { Format::Png } else { Format::from_path(&self.output)? };
        let recipe = self.options.recipe(console)?;
        let frames = console.patiently(GENERATING, || Frame::series(&recipe))?;
        let (images, warning) = match self.pack {
            true => ImageFile::pack(&frames)?,
            false => (frames.iter().cloned().map(ImageFile::from).collect(), None),
        };
        console.warn(warning);
        images.iter().try_for_each(|image| image.check_format(format))?;
        let paths = ImageFile::paths(&images, &self.output);
        self.check_destinations(&paths, console)?;
        console.warn(frames[0].cautions());

        // The file that --from names may be replaced by its own update.
        let mut outputs = Outputs::protecting(self.options.option_files());
        for (path, image) in paths.iter().zip(&images).filter(|_| !piped) {
            outputs.write(path, |out| image.write(format, out))?;
        }
        match self.manifest.as_deref() {
            Some(path) if is_stdout(path) => {
                console.data(|out| manifest(path, &paths, &images, out))?
            }
            Some(path) => outputs.write(path, |out| manifest(path, &paths, &images, out))?,
            None => {}
        }
        if piped {
            console.data(|out| images[0].write(format, out))?;
        }
        outputs.commit()?;
        if !piped {
            console.warn(leftovers(&self.output, &paths));
        }
        console.note(&summary(&paths, &frames, self.pack));
        Ok(())
    }

    fn check_destinations(&self, paths: &[PathBuf], console: &Console) -> Result<()> {
        if is_stdout(&self.output) {
            if paths.len() > 1 {
                return Err(invalid(format!(
                    "-o - takes one image, and this recipe makes {}; give a file name, or choose one with --frame or --channel",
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
        // Updating the manifest that the recipe came from is fine. Any other input would be lost.
        let from_image = self.options.from.iter().filter(|from| Format::from_path(from).is_ok());
        let inputs = from_image.map(PathBuf::as_path).chain(self.options.option_files());
        Outputs::protecting(paths.iter().map(PathBuf::as_path).chain(inputs)).check(manifest)?;
        Manifest::check_path(manifest)
    }
}

/// A warning of the frames that an earlier series left under the same name.
fn leftovers(output: &Path, written: &[PathBuf]) -> Option<String> {
    let (stem, extension) = (output.file_stem()?.to_str()?, output.extension()?.to_str()?);
    let number_in_series = |name: &str| {
        let numbered = name.strip_prefix(stem)?.strip_prefix('_')?.strip_suffix(extension)?;
        numbered.split_once('_')?.0.parse::<usize>().ok()
    };
    let folder = output.parent().filter(|folder| !folder.as_os_str().is_empty());
    let written: HashSet<_> = written.iter().filter_map(|path| path.file_name()).collect();
    let names = fs::read_dir(folder.unwrap_or(Path::new(".")))
        .ok()?
        .flatten()
        .map(|entry| entry.file_name());
    let mut left: Vec<String> = names
        .filter(|name| !written.contains(name.as_os_str()))
        .filter_map(|name| name.into_string().ok())
        .filter(|name| number_in_series(name).is_some())
        .collect();
    left.sort();
    (!left.is_empty()).then(|| format!(
        "an earlier series left {} under this name, which a player would mix in: {}; remove them, \
         or write to another name", counted(left.len(), "file"), some_of(&left)))
}

fn manifest(
    path: &Path,
    files: &[PathBuf],
    images: &[ImageFile],
    out: &mut dyn Write,
) -> io::Result<()> {
    let name =
        |file: &PathBuf| if is_stdout(file) { "-".to_owned() } else { relative_to(path, file) };
    let names: Vec<String> = files.iter().map(name).collect();
    write_manifest(
        names.iter().zip(images).flat_map(|(name, image)| ManifestEntry::of_file(name, image)),
        out,
    )
}

fn summary(paths: &[PathBuf], frames: &[Frame], is_packed: bool) -> String {
    let name = |path: &PathBuf| {
        if is_stdout(path) { "PNG".to_owned() } else { printable_path(path) }
    };
    let (first, stripes) = (&frames[0], frames[0].stripes());
    let files = match paths {
        [first, .., last] => format!("{} to {}", name(first), name(last)),
        _ => name(&paths[0]),
    };
    let (size, count) = (first.size(), counted(frames.len(), &format!("{} frame", first.kind())));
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
