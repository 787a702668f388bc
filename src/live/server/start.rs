//! The design that `--from` gives the page. The file is read once, before anything is served.

use std::path::Path;

use serde_json::{Value as Json, json};

use crate::batch::{Draft, PatternSet, SetOptions, looks_like_a_set};
use crate::error::{Result, quoted_path};
use crate::live::opening;
use crate::live::reply::in_memory;
use crate::manifest::{MANIFEST, Manifest, ManifestEntry, no_recipe, write_manifest};
use crate::recipe::Recipe;
use crate::slides::Slides;
use crate::text::{MAX_TEXT_BYTES, decode, read_bytes};

pub(super) enum Start {
    Frame(Box<Recipe>),
    /// As the page gets a set file or a manifest that is dropped on it.
    Set(Json),
}

impl Start {
    pub(super) fn read(path: &Path) -> Result<Self> {
        let slides = Slides::read(path)?;
        let file = if path.is_dir() { path.join(MANIFEST) } else { path.to_owned() };
        let bytes = if file.is_file() {
            read_bytes(&file, MAX_TEXT_BYTES).unwrap_or_default()
        } else {
            Vec::new()
        };
        let is_manifest = Manifest::from_bytes(&bytes).is_ok();
        if !is_manifest && let Some(opened) = as_set_file(&file, &bytes) {
            return Ok(Self::Set(json!({"set": opened})));
        }
        if slides.frames().len() == 1 {
            // A stored recipe spells out its defaults, which would fill every control.
            return Ok(Self::Frame(slides.only_recipe(path)?.shortened().into()));
        }
        let manifest = if is_manifest { bytes } else { manifest_of(&slides, path)? };
        Ok(Self::Set(json!({"manifest": decode(&manifest)?.content})))
    }
}

/// `None` also for a set that names other files, which the page cannot read.
fn as_set_file(path: &Path, bytes: &[u8]) -> Option<Json> {
    if !looks_like_a_set(bytes) {
        return None;
    }
    let read = |is_packed| {
        PatternSet::from_bytes_with(bytes, path, &SetOptions::default().pack(is_packed))
    };
    let (set, is_packed) = match read(false) {
        Ok(set) => (set, false),
        Err(_) => (read(true).ok()?, true),
    };
    let (draft, warnings) =
        Draft::read(path, bytes).ok().filter(|_| set.sources().next().is_none())?;
    Some(opening::opened(&draft, is_packed, &warnings))
}

fn manifest_of(slides: &Slides, path: &Path) -> Result<Vec<u8>> {
    let names: Vec<String> = (0..slides.all.len()).map(|index| slides.name_of(index)).collect();
    let entries = names
        .iter()
        .zip(slides.frames())
        .map(|(name, (_, frame))| Some(ManifestEntry::new(name, frame?)));
    let entries: Vec<_> =
        entries.collect::<Option<_>>().ok_or_else(|| no_recipe().at(quoted_path(path)))?;
    let mut manifest = Vec::new();
    write_manifest(entries, &mut manifest).map_err(in_memory)?;
    Ok(manifest)
}
