//! An image held as one line of pixels, so that memory follows its width and not its area.

use crate::canvas::{Canvas, Orientation, Size};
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

/// What one row shows. Equal values mean equal rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Row<'a> {
    /// The line from this pixel on.
    From(usize),
    /// One pixel, repeated.
    Filled(&'a [u8]),
}

#[derive(Clone, Debug)]
pub(crate) struct Raster {
    pub(crate) canvas: Canvas,
    pub(crate) depth: Depth,
    /// A pixel for each stripe coordinate. Of 16 bits, the high byte is first.
    pub(crate) line: Vec<u8>,
    /// For an image that is no swept line: `line` holds its distinct rows, and this their order.
    pub(crate) row_starts: Option<Vec<usize>>,
}

impl Raster {
    pub(crate) fn swept(canvas: Canvas, depth: Depth, line: Vec<u8>) -> Self {
        Self { canvas, depth, line, row_starts: None }
    }

    pub(crate) fn of_colors(canvas: Canvas, line: &[Rgb]) -> Self {
        let pixels: Vec<[u8; 3]> = line.iter().map(|color| color.0).collect();
        Self::swept(canvas, Depth::Rgb8, pixels.into_flattened())
    }

    pub(crate) fn size(&self) -> Size {
        self.canvas.size
    }

    pub(crate) fn row(&self, y: usize) -> Row<'_> {
        let bytes = self.depth.bytes();
        match &self.row_starts {
            Some(starts) => Row::From(starts[y]),
            None if self.canvas.orientation == Orientation::Horizontal => {
                Row::Filled(&self.line[y * bytes..][..bytes])
            }
            None => Row::From(self.canvas.row_start(y)),
        }
    }

    /// A row's pixels. `scratch` holds them where the line does not.
    pub(crate) fn pixels<'a>(&'a self, row: Row<'_>, scratch: &'a mut Vec<u8>) -> &'a [u8] {
        let (columns, bytes) = (self.size().columns(), self.depth.bytes());
        match row {
            Row::From(start) => &self.line[start * bytes..][..columns * bytes],
            Row::Filled(pixel) => {
                if !scratch.starts_with(pixel) {
                    *scratch = pixel.repeat(columns);
                }
                scratch
            }
        }
    }

    /// Fills `image` with every pixel, row by row from the top.
    pub(crate) fn fill(&self, image: &mut [u8]) {
        let mut scratch = Vec::new();
        for (y, row) in
            image.chunks_exact_mut(self.size().columns() * self.depth.bytes()).enumerate()
        {
            row.copy_from_slice(self.pixels(self.row(y), &mut scratch));
        }
    }

    /// What `fill` gives, in memory that is written only once.
    pub(crate) fn to_vec(&self) -> Vec<u8> {
        let (mut image, mut scratch) =
            (Vec::with_capacity(self.size().area() * self.depth.bytes()), Vec::new());
        (0..self.size().rows())
            .for_each(|y| image.extend_from_slice(self.pixels(self.row(y), &mut scratch)));
        image
    }

    /// For two rasters of one depth.
    pub(crate) fn has_pixels_of(&self, other: &Self) -> bool {
        let (mut own, mut theirs) = (Vec::new(), Vec::new());
        let is_same =
            |y| self.pixels(self.row(y), &mut own) == other.pixels(other.row(y), &mut theirs);
        self.size() == other.size() && (0..self.size().rows()).all(is_same)
    }

    pub(crate) fn into_rgb8(self) -> Self {
        let line = self.depth.widen_all(&self.line).flat_map(|pixel| narrow(pixel).0).collect();
        Self { depth: Depth::Rgb8, line, ..self }
    }
}
