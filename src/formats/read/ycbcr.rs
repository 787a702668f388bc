//! TIFF pages that store luma and chroma.

use std::io::{Read, Seek};

use tiff::decoder::Decoder;
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

/// The shares of red, green and blue in luma, by ITU-R BT.601.
const LUMA: [f32; 3] = [0.299, 0.587, 0.114];
/// The levels of black and white, and of no and of full chroma, as JPEG has them.
const FULL_RANGE: [f32; 6] = [0.0, 255.0, 128.0, 255.0, 128.0, 255.0];

/// Whether a page states those values, or none.
pub(super) fn has_usual_ycbcr(decoder: &mut Decoder<impl Read + Seek>) -> bool {
    const COEFFICIENTS: u16 = 529;
    const REFERENCE_BLACK_WHITE: u16 = 532;
    /// Writers round the fractions differently.
    const ROUNDING: f32 = 0.001;
    let is_near = |(value, usual): (&Value, &f32)| match *value {
        Value::Rational(above, below) => (above as f32 / below as f32 - usual).abs() < ROUNDING,
        _ => false,
    };
    let mut has = |tag: u16, usual: &[f32]| match decoder.find_tag(Tag::from_u16_exhaustive(tag)) {
        Ok(None) => true,
        Ok(Some(Value::List(values))) => values.iter().zip(usual).all(is_near),
        _ => false,
    };
    has(COEFFICIENTS, &LUMA) && has(REFERENCE_BLACK_WHITE, &FULL_RANGE)
}

pub(super) fn from_ycbcr(stored: &[u8; 3]) -> [u8; 3] {
    let [luma, blue_chroma, red_chroma] = stored.map(f32::from);
    let red = luma + (red_chroma - FULL_RANGE[4]) * 2.0 * (1.0 - LUMA[0]);
    let blue = luma + (blue_chroma - FULL_RANGE[2]) * 2.0 * (1.0 - LUMA[2]);
    let green = (luma - LUMA[0] * red - LUMA[2] * blue) / LUMA[1];
    [red, green, blue].map(|level| level.round() as u8)
}
