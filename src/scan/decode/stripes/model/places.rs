//! A number for each pixel, where nearly all have none.

/// Pixels of a row. A boundary that crosses the row then takes one line of the processor's cache.
const BLOCK: usize = 16;

/// Only the blocks that hold a number take memory, since fresh memory is slow to get.
pub(super) struct Places {
    /// For each block of pixels, its index among the `blocks`. The first of those stays all zero.
    indices: Vec<u32>,
    blocks: Vec<[u32; BLOCK]>,
}

impl Places {
    pub(super) fn new(pixels: usize) -> Self {
        let count = pixels.div_ceil(BLOCK);
        let mut blocks = Vec::with_capacity(count + 1);
        blocks.push([0; BLOCK]);
        Self { indices: vec![0; count], blocks }
    }

    /// Zero where none was set.
    pub(super) fn get(&self, pixel: usize) -> u32 {
        self.blocks[self.indices[pixel / BLOCK] as usize][pixel % BLOCK]
    }

    pub(super) fn set(&mut self, pixel: usize, place: u32) {
        let index = &mut self.indices[pixel / BLOCK];
        if *index == 0 {
            *index = self.blocks.len() as u32;
            self.blocks.push([0; BLOCK]);
        }
        self.blocks[*index as usize][pixel % BLOCK] = place;
    }
}
