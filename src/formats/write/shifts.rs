//! PNG image data for diagonal stripes, where each row is the one above, moved by up to a pixel.
//!
//! A compressor spends its time searching for matches that are known here. So this writes them
//! directly, as one deflate block with the fixed codes of RFC 1951, section 3.2.6.

use zlib_rs::adler32::adler32;

use super::{FILTER_NONE, ZLIB_HEADER};
use crate::formats::{Depth, Raster};

const MAX_DISTANCE: usize = 32_768;
const SHORTEST_MATCH: usize = 3;
const LONGEST_MATCH: usize = 258;
const FINAL_FIXED_BLOCK: Code = Code { bits: 0b011, count: 3 };
const END_OF_BLOCK: usize = 256;

/// Whether the row above lies within a match's reach, and moves by whole bytes.
pub(super) fn can_compress(raster: &Raster) -> bool {
    raster.depth != Depth::Grey1
        && (raster.size().columns() + 1) * raster.depth.bytes() < MAX_DISTANCE
}

/// The zlib stream of all rows.
pub(super) fn compress_shifted(raster: &Raster) -> Vec<u8> {
    let pixel = raster.depth.bytes();
    let length = raster.size().columns() * pixel;
    let mut block = Block { bytes: ZLIB_HEADER.to_vec(), pending: 0, count: 0 };
    block.put(FINAL_FIXED_BLOCK);
    let (mut checksum, mut above) = (1, None);
    for y in 0..raster.size().rows() {
        let start = raster.canvas.row_start(y) * pixel;
        let row = &raster.line[start..start + length];
        block.literals(&[FILTER_NONE]);
        match above.replace(start) {
            None => block.literals(row),
            Some(above) => {
                let (new_left, new_right) =
                    (above.saturating_sub(start), start.saturating_sub(above));
                block.literals(&row[..new_left]);
                block.copy(&row[new_left..length - new_right], 1 + length + above - start);
                block.literals(&row[length - new_right..]);
            }
        }
        checksum = adler32(adler32(checksum, &[FILTER_NONE]), row);
    }
    block.put(Code::symbol(END_OF_BLOCK));
    block.put(Code { bits: 0, count: 7 });
    block.bytes.extend(checksum.to_be_bytes());
    block.bytes
}

/// Bits in the order of the stream, the first lowest.
#[derive(Clone, Copy)]
struct Code {
    bits: u64,
    count: u32,
}

impl Code {
    /// Huffman codes are stored with their highest bit first.
    fn huffman(code: usize, count: u32) -> Self {
        Self { bits: (code as u64).reverse_bits() >> (u64::BITS - count), count }
    }

    fn symbol(symbol: usize) -> Self {
        match symbol {
            0..144 => Self::huffman(0x30 + symbol, 8),
            144..256 => Self::huffman(0x190 + symbol - 144, 9),
            256..280 => Self::huffman(symbol - 256, 7),
            _ => Self::huffman(0xc0 + symbol - 280, 8),
        }
    }

    /// A length and a distance are each a symbol for their highest bits, then the lower bits.
    fn of_match(length: usize, distance: usize) -> Self {
        let split = |value: usize, kept: u32| {
            let count = value.max(1).ilog2().saturating_sub(kept);
            let lower = Self { bits: value as u64 & ((1 << count) - 1), count };
            (((count as usize) << kept) + (value >> count), lower)
        };
        let length = match split(length - SHORTEST_MATCH, 2) {
            _ if length == LONGEST_MATCH => Self::symbol(285),
            (upper, lower) => Self::symbol(257 + upper).then(lower),
        };
        let (upper, lower) = split(distance - 1, 1);
        length.then(Self::huffman(upper, 5)).then(lower)
    }

    fn then(self, next: Self) -> Self {
        Self { bits: self.bits | next.bits << self.count, count: self.count + next.count }
    }
}

struct Block {
    bytes: Vec<u8>,
    /// Fewer than eight bits that wait for their byte to fill.
    pending: u64,
    count: u32,
}

impl Block {
    fn put(&mut self, code: Code) {
        self.pending |= code.bits << self.count;
        self.count += code.count;
        while self.count >= 8 {
            self.bytes.push(self.pending as u8);
            self.pending >>= 8;
            self.count -= 8;
        }
    }

    fn literals(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.put(Code::symbol(byte.into())));
    }

    /// Writes `bytes`, which also stand `distance` bytes earlier.
    fn copy(&mut self, bytes: &[u8], distance: usize) {
        let longest = Code::of_match(LONGEST_MATCH, distance);
        for piece in bytes.chunks(LONGEST_MATCH) {
            match piece.len() {
                LONGEST_MATCH => self.put(longest),
                SHORTEST_MATCH.. => self.put(Code::of_match(piece.len(), distance)),
                _ => self.literals(piece),
            }
        }
    }
}
