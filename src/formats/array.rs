//! Arrays of float32: NumPy's `.npy`, and one-channel TIFF.

use std::io::{self, Write};

use tiff::tags::SampleFormat;

use super::Tag;
use super::write::tiff_header;
use crate::canvas::Size;
use crate::error::{Result, invalid};

const MAGIC: &[u8] = b"\x93NUMPY";

pub(crate) fn write_npy(
    shape: &[usize],
    values: &[f32],
    tag: Option<Tag>,
    out: &mut dyn Write,
) -> io::Result<()> {
    // With the magic, the version and this length, the header fills 128 bytes.
    const LENGTH: usize = 118;
    let sides: Vec<String> = shape.iter().map(usize::to_string).collect();
    let mut header =
        format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}), }}", sides.join(", "));
    if let Some(tag) = tag {
        // NumPy reads the header as Python, so it passes over a comment.
        header += &format!(" # {}", tag.text());
    }
    out.write_all(&[MAGIC, &[1, 0, LENGTH as u8, 0]].concat())?;
    writeln!(out, "{header:<0$}", LENGTH - 1)?;
    write_floats(values, out)
}

pub(crate) fn write_float_tiff(
    size: Size,
    values: &[f32],
    tag: Option<Tag>,
    out: &mut dyn Write,
) -> io::Result<()> {
    out.write_all(&tiff_header(size, 1, 32, SampleFormat::IEEEFP, tag.map(Tag::text)))?;
    write_floats(values, out)
}

fn write_floats(values: &[f32], out: &mut dyn Write) -> io::Result<()> {
    if cfg!(target_endian = "little") {
        return out.write_all(bytemuck::cast_slice(values));
    }
    values.iter().try_for_each(|value| out.write_all(&value.to_le_bytes()))
}

/// The shape and values of an array of float32 or float64 in C order.
pub(crate) fn read_npy(bytes: &[u8]) -> Result<(Vec<usize>, Vec<f32>)> {
    let read = || {
        let (&[1, _, low, high], rest) = bytes.strip_prefix(MAGIC)?.split_first_chunk()? else {
            return None;
        };
        let (header, data) = rest.split_at_checked(u16::from_le_bytes([low, high]).into())?;
        let header = str::from_utf8(header).ok().filter(|header| header.contains("False"))?;
        let sides = header.split_once('(')?.1.split_once(')')?.0.split(',').map(str::trim);
        let shape: Vec<usize> = sides
            .filter(|side| !side.is_empty())
            .map(|side| side.parse().ok())
            .collect::<Option<_>>()?;
        let values: Vec<f32> = match header.split_once("'<f")?.1.chars().next()? {
            '4' => data.as_chunks().0.iter().map(|&value| f32::from_le_bytes(value)).collect(),
            '8' => {
                data.as_chunks().0.iter().map(|&value| f64::from_le_bytes(value) as f32).collect()
            }
            _ => return None,
        };
        let count = shape.iter().try_fold(1_usize, |count, &side| count.checked_mul(side))?;
        (count == values.len()).then_some((shape, values))
    };
    read().ok_or_else(|| invalid!("it is no whole .npy file of floats in C order; save a contiguous float32 array with numpy.save"))
}
