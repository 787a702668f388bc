//! The record of what was rendered: manifests, and the recipe inside a PNG.

mod embedded;
mod entry;
mod listing;
mod name_index;
mod read;
mod series_files;
mod set_record;

pub(crate) use embedded::{no_recipe, recipe_in_png};
pub(crate) use entry::{AROUND_ENTRIES, MANIFEST, write_lines};
pub use entry::{ManifestEntry, write_manifest};
pub(crate) use listing::Listed;
pub(crate) use name_index::NameIndex;
pub(crate) use read::Entries;
pub use read::Manifest;
pub use series_files::SeriesFiles;
pub(crate) use set_record::SetRecord;
