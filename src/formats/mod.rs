//! Pixels to and from image files. Nothing here knows a recipe.

mod atomic;
mod format;
mod raster;
mod read;
mod write;

pub(crate) use atomic::{StagedFile, is_temporary, write_atomically};
pub use format::Format;
pub(crate) use raster::{Depth, Raster, Row, narrow};
pub(crate) use read::{Pixels, read_image};
pub(crate) use write::{RECIPE_KEYWORD, encode};
