//! An image that another program drew.

use crate::canvas::Size;
use crate::color::Rgb;
use crate::error::{Error, Result};
use crate::formats::{Pixels, Raster, narrow, write_picture};
use crate::inspect::Signal;

/// It is held in a form whose size does not follow its area, since sets have many images.
#[derive(Clone, Debug)]
pub(crate) struct Foreign {
    /// What it shows within the margins of its set.
    pub(crate) signal: Signal,
    /// The left and the top margin, in pixels.
    pub(crate) margins: [usize; 2],
    /// The colour of its full light, if it shows only shades of that.
    pub(crate) light: Option<Rgb>,
    pub(super) size: Size,
    stored: Stored,
}

#[derive(Clone, Debug)]
enum Stored {
    Line(Raster),
    Png(Vec<u8>),
}

impl Foreign {
    pub(super) fn new(pixels: &Pixels, is_alone: bool) -> Result<Self> {
        let (signal, line) = Signal::of(pixels, is_alone);
        let stored = match line {
            Some(line) => Stored::Line(line),
            None => {
                let rows = (0..pixels.size.rows()).flat_map(|y| pixels.row(y));
                let samples = rows.flat_map(|pixel| narrow(pixel).0).collect();
                let image =
                    image::RgbImage::from_raw(pixels.size.width(), pixels.size.height(), samples);
                let mut png = Vec::new();
                write_picture(
                    &image.unwrap_or_default().into(),
                    None,
                    png::Compression::Fast,
                    &mut png,
                )
                .map_err(|error| Error::writing("memory".as_ref(), error))?;
                Stored::Png(png)
            }
        };
        // Every stripe of any direction crosses the middle row, or the middle of a row.
        let [columns, rows] = [pixels.size.columns(), pixels.size.rows()];
        let middle = columns / 2 * pixels.pixel_bytes();
        let middles = (0..rows).map(|y| pixels.widen(&pixels.row_bytes(y)[middle..]));
        let crossing: Vec<Rgb> = pixels.row(rows / 2).chain(middles).map(narrow).collect();
        Ok(Self {
            signal,
            light: Rgb::common_to(&crossing),
            margins: [0, 0],
            size: pixels.size,
            stored,
        })
    }

    /// Takes its signal from the pixels that lie within the margins.
    pub(super) fn read_within(&mut self, pixels: &Pixels, margins: [usize; 2]) {
        self.signal = Signal::of(pixels, false).0;
        self.margins = margins;
    }

    pub(super) fn to_rgb8(&self) -> Vec<u8> {
        match &self.stored {
            Stored::Line(line) => line.to_vec(),
            Stored::Png(png) => Pixels::decode(png).map_or_else(
                |_| vec![0; 3 * self.size.area()],
                |pixels| pixels.image.into_rgb8().into_raw(),
            ),
        }
    }
}
