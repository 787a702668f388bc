//! Taking the recipe out of a PNG or a one-frame manifest.

use std::io::Cursor;
use std::path::Path;

use image::ImageFormat;

use super::listing::Listed;
use super::read::Entries;
use crate::error::{Error, Result, invalid, quoted_path};
use crate::formats::{MAX_IMAGE_BYTES, Pixels, RECIPE_KEYWORD, image_format};
use crate::pattern::Memo;
use crate::recipe::Recipe;
use crate::text;

impl Recipe {
    /// Reads the recipe that a PNG or a one-frame manifest holds. An image without one is looked up
    /// in the manifest beside it.
    ///
    /// # Errors
    /// If the file cannot be read, or holds no single recipe of a known version.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = text::read_bytes(path, MAX_IMAGE_BYTES)?;
        Self::stored_in(&bytes, path).map_err(|error| error.at(quoted_path(path)))
    }

    fn stored_in(bytes: &[u8], path: &Path) -> Result<Self> {
        if let Some(recipe) = recipe_in_png(bytes)? {
            return Ok(recipe);
        }
        if image_format(bytes).is_some() {
            let listed = Listed::frame_of(path, &Pixels::decode(bytes)?)?;
            return listed.map(|(frame, _)| frame.recipe().clone()).ok_or_else(no_recipe);
        }
        match &<Entries>::parse(bytes)?.frames[..] {
            [only] => only.frame(&Memo::default()).map(|frame| frame.recipe().clone()),
            frames => Err(invalid!(
                "it lists {} frames, and a recipe comes from one; name that frame's image in its place",
                frames.len()
            )),
        }
    }
}

pub(crate) fn no_recipe() -> Error {
    invalid!(
        "it holds no recipe, and no manifest beside it lists these pixels, so another program wrote \
         or changed it; use the original PNG, or its manifest"
    )
}

/// Editors and optimisers move the text behind the pixels or compress it, so all places count.
/// Any other format has no recipe.
pub(crate) fn recipe_in_png(file: &[u8]) -> Result<Option<Recipe>> {
    if image_format(file) != Some(ImageFormat::Png) {
        return Ok(None);
    }
    let damaged = |error| invalid!("it is a damaged PNG ({error}); use an intact copy");
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().map_err(damaged)?;
    let mut text = recipe_text(reader.info());
    if text.is_none() {
        reader.finish().map_err(damaged)?;
        text = recipe_text(reader.info());
    }
    text.transpose().map_err(damaged)?.map(|text| Recipe::from_json(&text)).transpose()
}

fn recipe_text(info: &png::Info<'_>) -> Option<Result<String, png::DecodingError>> {
    let plain = info.uncompressed_latin1_text.iter().find(|c| c.keyword == RECIPE_KEYWORD);
    let compressed = info.compressed_latin1_text.iter().find(|c| c.keyword == RECIPE_KEYWORD);
    let international = info.utf8_text.iter().find(|c| c.keyword == RECIPE_KEYWORD);
    // Unlike `get_text` alone, `decompress_text` limits the size.
    plain
        .map(|chunk| Ok(chunk.text.clone()))
        .or_else(|| {
            compressed.cloned().map(|mut c| c.decompress_text().and_then(|()| c.get_text()))
        })
        .or_else(|| {
            international.cloned().map(|mut c| c.decompress_text().and_then(|()| c.get_text()))
        })
}
