//! Taking the recipe out of a PNG or a one-frame manifest.

use std::fs::File;
use std::io::{BufRead, BufReader, Seek};
use std::path::Path;

use super::read::ManifestFile;
use crate::error::{Error, Result, invalid, quoted_path};
use crate::formats::RECIPE_KEYWORD;
use crate::recipe::Recipe;

impl Recipe {
    /// Reads the recipe that a PNG or a one-frame manifest holds.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let failed = |error| Error::reading(path, error);
        let mut file = BufReader::new(File::open(path).map_err(failed)?);
        let recipe = match image::guess_format(file.fill_buf().map_err(failed)?) {
            Ok(image::ImageFormat::Png) => recipe_in_png(file).and_then(|recipe| {
                recipe.ok_or_else(|| {
                    invalid!(
                        "it holds no recipe: another program wrote it or removed the text; \
                         use the original PNG or its manifest"
                    )
                })
            }),
            Ok(_) => Err(invalid!("only a PNG holds a recipe; use this image's manifest")),
            Err(_) => match &<ManifestFile>::read(path)?.frames[..] {
                [only] => only.frame().map(|frame| frame.recipe().clone()),
                frames => Err(invalid!(
                    "it lists {} frames, and a recipe comes from one; use that frame's PNG",
                    frames.len()
                )),
            },
        };
        recipe.map_err(|error| error.at(quoted_path(path)))
    }
}

/// Editors and optimisers move the text behind the pixels or compress it, so all places count.
pub(crate) fn recipe_in_png(file: impl BufRead + Seek) -> Result<Option<Recipe>> {
    let damaged = |error| invalid!("it is a damaged PNG ({error}); use an intact copy");
    let mut reader = png::Decoder::new(file).read_info().map_err(damaged)?;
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
