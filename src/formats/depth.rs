//! What a pixel holds.

use crate::color::Rgb;

/// What a frame has for each pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Depth {
    /// A byte each of red, green and blue.
    Rgb8,
    /// Black or white: a byte of 0 or 255 in memory, and a bit in a file.
    Grey1,
    /// A byte of grey.
    Grey8,
    /// Two bytes of grey.
    Grey16,
}

impl Depth {
    /// The bytes of a pixel in memory.
    pub fn bytes(self) -> usize {
        match self {
            Self::Rgb8 => 3,
            Self::Grey1 | Self::Grey8 => 1,
            Self::Grey16 => 2,
        }
    }

    /// The level of full white in memory.
    pub(crate) fn highest_level(self) -> u16 {
        if self == Self::Grey16 { u16::MAX } else { 255 }
    }

    /// One held pixel on a scale of 0 to 65,535.
    pub(crate) fn widen(self, pixel: &[u8]) -> [u16; 3] {
        match self {
            Self::Rgb8 => [0, 1, 2].map(|channel| u16::from(pixel[channel]) * 257),
            Self::Grey1 | Self::Grey8 => [u16::from(pixel[0]) * 257; 3],
            Self::Grey16 => [u16::from_be_bytes([pixel[0], pixel[1]]); 3],
        }
    }

    pub(crate) fn widen_all(self, pixels: &[u8]) -> impl Iterator<Item = [u16; 3]> {
        pixels.chunks_exact(self.bytes()).map(move |pixel| self.widen(pixel))
    }
}

/// The nearest 8-bit colour to a 16-bit one.
pub(crate) fn narrow(pixel: [u16; 3]) -> Rgb {
    Rgb(pixel.map(|level| ((u32::from(level) + 128) / 257) as u8))
}
