//! A photo of the scene itself. Without one of white, it is the mean of all, in which the pattern
//! cancels out.

use crate::canvas::Size;
use crate::error::{Result, invalid};
use crate::parallel;
use crate::scan::photo::{Load, Photo};

pub(super) struct MeanPhoto {
    is_added: Vec<bool>,
    /// The index, the size and the bits of the first photo that was added.
    first: Option<(usize, Size, u32)>,
    sums: Vec<[f32; 3]>,
}

impl MeanPhoto {
    pub(super) fn new(count: usize) -> Self {
        Self { is_added: vec![false; count], first: None, sums: Vec::new() }
    }

    /// A photo that has been added before is passed over.
    pub(super) fn add(&mut self, index: usize, photo: &Photo<'_>) -> Result<()> {
        let (first, size, _) = *self.first.get_or_insert((index, photo.size, photo.bits()));
        if photo.size != size {
            return Err(invalid!(
                "photo {index} is {}, and photo {first} is {size}; take all photos alike",
                photo.size
            ));
        }
        if std::mem::replace(&mut self.is_added[index], true) {
            return Ok(());
        }
        self.sums.resize(size.area(), [0.0; 3]);
        parallel::for_each(self.sums.chunks_mut(size.columns()).enumerate(), |(y, row)| {
            for (pixel, sums) in (y * size.columns()..).zip(row) {
                for (sum, level) in sums.iter_mut().zip(photo.pixel(pixel)) {
                    *sum += level;
                }
            }
        });
        Ok(())
    }

    /// Loads the photos that are still missing.
    pub(super) fn finish(mut self, load: Load<'_>) -> Result<Photo<'static>> {
        let count = self.is_added.len();
        for index in 0..count {
            if !self.is_added[index] {
                self.add(index, &load(index)?)?;
            }
        }
        let means = self.sums.into_flattened().into_iter().map(|sum| sum / count as f32 + 0.5);
        match self.first {
            Some((_, size, 8)) => {
                Photo::new(size, means.map(|mean| mean as u8).collect::<Vec<_>>())
            }
            Some((_, size, _)) => {
                Photo::new_16(size, means.map(|mean| mean as u16).collect::<Vec<_>>())
            }
            None => Err(invalid!("there is no photo; give at least one")),
        }
    }
}
