//! Colours, palettes and output levels.

mod palette;
mod pick;
mod response;
mod response_columns;
mod response_file;
mod rgb;
mod tint;
mod tone;

pub use self::palette::Palette;
pub use response::Response;
pub use rgb::{Channel, Rgb};
pub use tint::Tint;
pub(crate) use tone::{FEW_BITS, Tone};
