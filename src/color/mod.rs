//! Colours, palettes and output levels.

mod palette;
mod pick;
mod rgb;
mod tone;

pub use self::palette::Palette;
pub use rgb::{Channel, Rgb};
pub(crate) use tone::Tone;
