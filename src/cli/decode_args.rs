//! The options of every command that decodes photos.

use std::path::{Path, PathBuf};

use clap::Args;
use fringehop::{Bayer, Decoder, PhotoFiles, Result, Slides};

use super::console::Console;
use super::recipe_args::{Projected, RecipeArgs};

#[derive(Args)]
pub(super) struct DecodeArgs {
    /// Use a map that fails its check, with a warning
    #[arg(long)]
    pub(super) force: bool,

    /// Take the photos in the order in which they are listed, not in the order of their names
    #[arg(long)]
    keep_order: bool,

    /// Read the photos as raw Bayer frames, in the order rggb, bggr, grbg or gbrg
    #[arg(long, value_name = "ORDER")]
    bayer: Option<Bayer>,

    /// The least difference between lit and unlit, in levels of 255 (default: follows the noise)
    #[arg(long, value_name = "LEVELS", allow_negative_numbers = true)]
    min_contrast: Option<f32>,

    #[command(flatten)]
    pub(super) options: RecipeArgs<Projected>,
}

impl DecodeArgs {
    pub(super) fn photos(&self, paths: &[PathBuf]) -> Result<PhotoFiles> {
        let find = if self.keep_order { PhotoFiles::in_order } else { PhotoFiles::find };
        Ok(self.bayer.into_iter().fold(find(paths)?, PhotoFiles::bayer))
    }

    pub(super) fn decoder(&self, slides: &Slides) -> Result<Decoder> {
        let decoder = Decoder::new(slides)?.force(self.force);
        self.min_contrast.into_iter().try_fold(decoder, Decoder::min_contrast)
    }

    /// The photos of one capture, what they show, and its decoder. `outputs` are no photos.
    pub(super) fn capture(
        &self,
        paths: &[PathBuf],
        outputs: &[PathBuf],
        console: &Console,
    ) -> Result<(PhotoFiles, Slides, Decoder)> {
        let photos = self.photos(paths)?;
        let slides = self.options.slides_in(paths, console)?;
        let decoder = self.decoder(&slides)?;
        let photos = photos.matching(&slides, outputs)?;
        console.warn(photos.warnings());
        Ok((photos, slides, decoder))
    }

    /// Every file that decoding reads.
    pub(super) fn inputs<'a>(
        &'a self,
        photos: &'a PhotoFiles,
        slides: &'a Slides,
    ) -> impl Iterator<Item = &'a Path> {
        photos.paths().chain(slides.sources()).chain(self.options.inputs())
    }
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}
