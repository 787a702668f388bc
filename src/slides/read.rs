//! The frames that one file or folder describes.

use std::path::{Path, PathBuf};

use super::select::numbered_frame;
use super::{Foreign, Picture, Slides};
use crate::batch::{PatternSet, SetOptions};
use crate::error::{Result, invalid, quoted_path};
use crate::formats::{MAX_IMAGE_BYTES, Pixels, expanded, image_format, images_in, is_image_name};
use crate::inspect::first_difference;
use crate::manifest::{Listed, Manifest, SetRecord, recipe_in_png};
use crate::recipe::Recipe;
use crate::render::Frame;
use crate::{parallel, text};

/// In characters. File systems allow 255 bytes, and a camera command adds to the name.
const LONGEST_NAME: usize = 100;

impl Slides {
    /// Reads a pattern image with or without a recipe, a manifest or a set file.
    ///
    /// A folder stands for its `manifest.json`. A folder without one, or a wildcard, stands for the
    /// images that were projected. They are in natural name order, unless a set's manifest lists them.
    /// An image without a recipe is looked up in the manifest beside it. A path that ends as
    /// `set.toml#3` does stands for that one frame, counted from 0.
    ///
    /// # Errors
    /// If a file cannot be read, or describes no frames.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_on(path.as_ref(), &Recipe::new())
    }

    /// `canvas` may give a set file another size or projector.
    pub(super) fn read_on(path: &Path, canvas: &Recipe) -> Result<Self> {
        if let Some((whole, index)) = numbered_frame(path) {
            return Self::read_on(whole, canvas)?.only_frame(index, whole);
        }
        if path.is_dir() {
            return Self::recorded_in(path)?.map_or_else(|| Self::of_folder(path), Ok);
        }
        match &expanded(path)?[..] {
            [only] if only.is_dir() => Self::read_on(only, canvas),
            [only] => Self::of_file(only, canvas),
            images => Self::of_images(images),
        }
    }

    pub(super) fn of_file(path: &Path, canvas: &Recipe) -> Result<Self> {
        let bytes = text::read_bytes(path, MAX_IMAGE_BYTES)?;
        let is_json = || {
            let start = bytes.iter().find(|byte| byte.is_ascii_graphic());
            start == Some(&b'{') || is_named_json(path)
        };
        let mut slides = if image_format(&bytes).is_some() || is_image_name(path) {
            Self::of_image(&bytes, path).map_err(|error| error.at(quoted_path(path)))?
        } else if is_json() {
            let manifest =
                Manifest::from_bytes(&bytes).map_err(|error| error.at(quoted_path(path)))?;
            let mut slides =
                Self::of_frames(manifest.frames()).map_err(|error| error.at(quoted_path(path)))?;
            // The images are not opened, but they are the patterns that it stands for.
            slides.sources =
                slides.file_names.iter().map(|name| path.with_file_name(name)).collect();
            slides.sources.dedup();
            slides
        } else {
            let read = |options: SetOptions| PatternSet::from_bytes_with(&bytes, path, &options);
            let options = SetOptions::default().canvas(canvas);
            // A set that is meant to be packed need not have a name for each frame.
            let set = read(options.clone()).or_else(|e| read(options.pack(true)).map_err(|_| e))?;
            Self {
                sources: set.sources().map(Path::to_owned).collect(),
                warnings: set.warnings().to_vec(),
                cautions: set.warnings().iter().map(Into::into).collect(),
                ..Self::of_frames(set.frames())?
            }
        };
        slides.sources.push(path.to_owned());
        Ok(slides)
    }

    fn of_image(bytes: &[u8], path: &Path) -> Result<Self> {
        if let Some(recipe) = recipe_in_png(bytes)? {
            return Self::new([Frame::new(&recipe)?]);
        }
        let pixels = Pixels::decode(bytes)?;
        if let Some((frame, manifest)) = Listed::frame_of(path, &pixels)? {
            return Ok(Self { sources: vec![manifest], ..Self::new([frame])? });
        }
        let image = Foreign::new(&pixels, true)?;
        Self::numbered(vec![("pattern".to_owned(), Picture::Foreign(image.into()))])
    }

    pub(super) fn of_folder(folder: &Path) -> Result<Self> {
        match &images_in(folder)?[..] {
            [] => Err(invalid!(
                "{} has no manifest.json and no image; give the folder of the frames that were projected",
                quoted_path(folder)
            )),
            images => Self::of_images(images),
        }
    }

    fn of_images(paths: &[PathBuf]) -> Result<Self> {
        // `patterns/*` also matches notes and scripts.
        let mut paths = paths.to_vec();
        if paths.iter().any(|path| is_image_name(path)) {
            paths.retain(|path| is_image_name(path));
        }
        if let [only] = &paths[..] {
            return Self::of_file(only, &Recipe::new());
        }
        Listed::around(&paths[0])
            .try_for_each(|listed| listed.refuse_packed())
            .map_err(|error| error.at(quoted_path(&paths[0])))?;
        let manifest = sort_as_recorded(&mut paths);
        let read = |path: &PathBuf| {
            let bytes = text::read_bytes(path, MAX_IMAGE_BYTES)?;
            Ok((safe_name(path), picture_in(&bytes).map_err(|error| error.at(quoted_path(path)))?))
        };
        let pictures: Vec<Result<_>> = parallel::map(&paths, read);
        let mut slides = Self::numbered(pictures.into_iter().collect::<Result<_>>()?)?;
        slides.all.iter_mut().zip(&paths).for_each(|(slide, path)| slide.file = Some(path.clone()));
        slides.sources = paths;
        if let Some(manifest) = manifest {
            slides = slides.named_after_their_files();
            slides.sources.push(manifest);
        }
        Ok(slides)
    }

    /// Another program's patterns, from memory and in projection order.
    #[cfg(feature = "decode")]
    pub(crate) fn of_pixels(
        count: usize,
        pixels: impl Fn(usize) -> Result<Pixels> + Sync,
    ) -> Result<Self> {
        let picture = |index| {
            let image = Foreign::new(&pixels(index)?, count == 1)?;
            Ok(("pattern".to_owned(), Picture::Foreign(image.into())))
        };
        Self::numbered(parallel::map(0..count, picture).into_iter().collect::<Result<_>>()?)
    }

    fn of_frames<'a>(files: impl Iterator<Item = (&'a str, &'a Frame)>) -> Result<Self> {
        let files: Vec<(&str, &Frame)> = files.collect();
        let mut pictures = Vec::with_capacity(files.len());
        for in_one_file in files.chunk_by(|a, b| a.0 == b.0) {
            for &(file, frame) in in_one_file {
                let label = frame.label().filter(|_| in_one_file.len() > 1);
                let name = label.unwrap_or_else(|| safe_name(Path::new(file)));
                pictures.push((name, Picture::Own(frame.clone().into())));
            }
        }
        let file_names = files.iter().map(|&(file, _)| file.to_owned()).collect();
        Ok(Self { file_names, ..Self::numbered(pictures)? })
    }
}

/// Puts the images into the order of their set's manifest, if one lists them all, and gives its path.
fn sort_as_recorded(paths: &mut [PathBuf]) -> Option<PathBuf> {
    let lists_all = |record: &SetRecord| paths.iter().all(|path| record.place_of(path).is_some());
    let record = SetRecord::around(&paths[0]).filter(lists_all)?;
    paths.sort_by_cached_key(|path| record.place_of(path));
    Some(record.manifest)
}

/// An editor may keep the recipe of an image that it changes, so the pixels have the last word.
fn picture_in(bytes: &[u8]) -> Result<Picture> {
    let pixels = Pixels::decode(bytes)?;
    let frame = recipe_in_png(bytes)?.map(|recipe| Frame::new(&recipe)).transpose()?;
    let is_shown = |frame: &Frame| {
        frame.size() == pixels.size && first_difference(&pixels, &frame.raster()).is_none()
    };
    Ok(match frame.filter(is_shown) {
        Some(frame) => Picture::Own(frame.into()),
        None => Picture::Foreign(Foreign::new(&pixels, false)?.into()),
    })
}

fn is_named_json(path: &Path) -> bool {
    crate::formats::extension(path) == "json"
}

/// A manifest's names may be any text, so only what is safe in a file name is kept of them.
fn safe_name(file: &Path) -> String {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let numbered = stem.split_once('_').filter(|(index, _)| text::is_digits(index));
    let name = numbered.map_or(&*stem, |(_, rest)| rest);
    name.chars().filter(|&c| c.is_alphanumeric() || "-_.".contains(c)).take(LONGEST_NAME).collect()
}
