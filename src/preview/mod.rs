//! Pictures of a pattern for people: annotated sheets, and the scale under a picture.

mod contact;
mod font;
mod layout_sheet;
pub(crate) mod page;
mod picture;
pub(crate) mod pixmap;
mod scale;
mod sheet;
mod strips;
mod svg;

pub(crate) use scale::scale_bar;
pub use sheet::Sheet;
