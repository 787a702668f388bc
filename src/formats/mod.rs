//! Pixels to and from image files. Nothing here knows a recipe.

mod array;
mod atomic;
mod format;
mod raster;
mod read;
mod staging;
mod write;

pub(crate) use array::{read_npy, write_float_tiff, write_npy};
pub(crate) use atomic::{StagedFile, Stager, write_atomically};
pub use format::Format;
pub use raster::Depth;
pub(crate) use raster::{Raster, Row, narrow};
pub(crate) use read::{MAX_IMAGE_BYTES, Pixels, image_format, images_in, sort_naturally};
pub(crate) use write::{RECIPE_KEYWORD, encode, write_picture};
