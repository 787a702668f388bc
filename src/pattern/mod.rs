//! From a recipe to coloured fringes, and their places on the canvas.

mod fringes;
mod locate;
mod own;
mod source;
mod stripes;
pub(crate) mod tokens;

pub use fringes::Fringes;
pub use stripes::Stripes;
pub(crate) use stripes::{intensity, width_text};
