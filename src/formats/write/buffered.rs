//! TIFF and PPM, through the `image` crate, which takes the whole image at once.

use std::io::{self, Cursor, Write};

use image::codecs::pnm::{PixmapHeader, PnmEncoder, PnmHeader, SampleEncoding};
use image::codecs::tiff::TiffEncoder;
use image::{ExtendedColorType, ImageEncoder, ImageError};

use crate::formats::{Depth, Raster};

pub(super) fn write_tiff(raster: &Raster, out: &mut dyn Write) -> io::Result<()> {
    let color = match raster.depth {
        Depth::Rgb8 => ExtendedColorType::Rgb8,
        Depth::Grey1 | Depth::Grey8 => ExtendedColorType::L8,
        Depth::Grey16 => ExtendedColorType::L16,
    };
    let samples = raster.expand(|pixel, samples| match *pixel {
        [high, low] => samples.extend(u16::from_be_bytes([high, low]).to_ne_bytes()),
        _ => samples.extend_from_slice(pixel),
    });
    // The encoder seeks, which a pipe cannot.
    let mut file = Cursor::new(Vec::new());
    let size = raster.size();
    let encoder = TiffEncoder::new(&mut file);
    encoder.write_image(&samples, size.width(), size.height(), color).map_err(into_io)?;
    out.write_all(file.get_ref())
}

/// A PPM always has three channels, so grey is stored in each.
pub(super) fn write_ppm(raster: &Raster, out: &mut dyn Write) -> io::Result<()> {
    let (width, height) = (raster.size().width(), raster.size().height());
    let maxval = if raster.depth == Depth::Grey16 { 65_535 } else { 255 };
    let header = PixmapHeader { encoding: SampleEncoding::Binary, width, height, maxval };
    let header = PnmHeader::from(header);
    let samples = raster.expand(|pixel, samples| {
        samples.extend(pixel.iter().cycle().take(if pixel.len() == 2 { 6 } else { 3 }));
    });
    if raster.depth == Depth::Grey16 {
        // The encoder refuses 16-bit PPM, whose samples are stored just as they are held.
        header.write(out)?;
        return out.write_all(&samples);
    }
    let mut encoder = PnmEncoder::new(out).with_header(header);
    encoder.encode(&samples[..], width, height, ExtendedColorType::Rgb8).map_err(into_io)
}

fn into_io(error: ImageError) -> io::Error {
    match error {
        ImageError::IoError(error) => error,
        other => io::Error::other(other),
    }
}
