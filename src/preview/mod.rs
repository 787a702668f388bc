//! Pictures of a pattern for people: annotated sheets, and the scale under a picture.

mod contact;
mod figure_width;
pub(crate) mod fit;
mod font;
mod layout_sheet;
pub(crate) mod page;
mod picture;
pub(crate) mod pixmap;
mod scale;
mod sheet;
mod shrink;
mod strips;
mod svg;

pub use figure_width::FigureWidth;
pub(crate) use scale::scale_bar;
pub use sheet::Sheet;
#[cfg(feature = "designer")]
pub(crate) use {
    picture::fitted_picture,
    shrink::{Shrunk, shrink},
    svg::{as_png, data_address},
};
