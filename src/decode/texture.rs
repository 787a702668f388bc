//! A photo of the scene itself, without the pattern.

use rayon::prelude::*;

use crate::error::{Result, invalid};
use crate::photo::{Load, Photo};

/// The photo of white, or else the mean of all, in which the pattern cancels out.
pub(super) fn texture(
    white: Option<usize>,
    count: usize,
    load: Load<'_>,
) -> Result<Photo<'static>> {
    let first = load(white.unwrap_or(0))?;
    if white.is_some() || count == 1 {
        return Ok(first.into_owned());
    }
    let mut sums = vec![[0.0_f32; 3]; first.size.area()];
    for index in 0..count {
        let photo = load(index)?;
        if photo.size != first.size {
            return Err(invalid!(
                "photo {index} is {}, and photo 0 is {}; take all photos alike",
                photo.size,
                first.size
            ));
        }
        sums.par_iter_mut().enumerate().for_each(|(pixel, sums)| {
            sums.iter_mut().zip(photo.pixel(pixel)).for_each(|(sum, level)| *sum += level);
        });
    }
    let means = sums.into_flattened().into_iter().map(|sum| sum / count as f32 + 0.5);
    match first.bits() {
        8 => Photo::new(first.size, means.map(|mean| mean as u8).collect::<Vec<_>>()),
        _ => Photo::new_16(first.size, means.map(|mean| mean as u16).collect::<Vec<_>>()),
    }
}
