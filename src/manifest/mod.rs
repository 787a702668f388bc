//! The record of what was rendered: manifests, and the recipe inside a PNG.

mod embedded;
mod entry;
mod read;

pub(crate) use embedded::recipe_in_png;
pub(crate) use entry::{MANIFEST, write_lines};
pub use entry::{ManifestEntry, write_manifest};
pub(crate) use read::Entries;
pub use read::Manifest;
