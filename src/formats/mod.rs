//! Pixels to and from image files. Nothing here knows a recipe.

mod array;
mod atomic;
#[cfg(feature = "batch")]
pub(crate) mod checksum;
mod depth;
mod format;
mod guard;
mod raster;
mod read;
mod side_file;
mod staging;
mod tag;
mod write;

pub(crate) use array::{read_npy, write_float_tiff, write_npy};
pub(crate) use atomic::{Stager, write_atomically};
pub use depth::Depth;
pub(crate) use depth::narrow;
pub use format::Format;
pub(crate) use format::extension;
pub(crate) use guard::Files;
pub use guard::Outputs;
pub(crate) use raster::{Drawing, Raster, RasterRow, Repetition};
#[cfg(feature = "batch")]
pub(crate) use read::expanded;
pub(crate) use read::{
    MAX_IMAGE_BYTES, PageSamples, Pixels, TiffPage, image_format, image_of, images_in,
    is_image_name, sort_naturally, tiff_pages,
};
pub use side_file::SideFile;
pub(crate) use side_file::{BOARD_CAPTION_END, MAP_CSV_START, TRUE_CSV_MARK};
pub(crate) use tag::Tag;
pub(crate) use write::{RECIPE_KEYWORD, encode, write_picture, write_sheet};
