//! Reading the user's files: stored recipes, sequences and text in any usual encoding.

mod manifest;
mod sequence_file;
mod stored;
pub(crate) mod text;

pub(crate) use manifest::ManifestFile;
pub(crate) use stored::recipe_in_png;
