//! A deflate block whose matches the caller knows, after RFC 1951.

use super::ZLIB_HEADER;

pub(super) const MAX_DISTANCE: usize = 32_768;
const SHORTEST_MATCH: usize = 3;
const LONGEST_MATCH: usize = 258;
const END_OF_BLOCK: usize = 256;
const LONGEST_MATCH_SYMBOL: usize = 285;
const SYMBOLS: usize = 286;
const DISTANCE_SYMBOLS: usize = 30;

/// Bits in the order of the stream, the first lowest.
#[derive(Clone, Copy, Default)]
struct Code {
    bits: u64,
    count: u32,
}

impl Code {
    fn then(self, next: Self) -> Self {
        Self { bits: self.bits | next.bits << self.count, count: self.count + next.count }
    }
}

/// The Huffman codes that have these lengths (section 3.2.2).
fn canonical_codes(lengths: &[u32]) -> Vec<Code> {
    let mut codes = vec![Code::default(); lengths.len()];
    let mut next: u64 = 0;
    for count in 1..16 {
        for (code, _) in codes.iter_mut().zip(lengths).filter(|(_, length)| **length == count) {
            // They are stored with their highest bit first.
            *code = Code { bits: next.reverse_bits() >> (u64::BITS - count), count };
            next += 1;
        }
        next <<= 1;
    }
    codes
}

/// A zlib stream of one block.
pub(super) struct Block {
    /// What is finished. The caller may take it away at any time.
    pub(super) bytes: Vec<u8>,
    /// Fewer than 32 bits that wait for more.
    pending: Code,
    symbols: Vec<Code>,
    distances: Vec<Code>,
}

impl Block {
    fn new(symbol_lengths: &[u32], distance_lengths: &[u32]) -> Self {
        Self {
            bytes: ZLIB_HEADER.to_vec(),
            pending: Code::default(),
            symbols: canonical_codes(symbol_lengths),
            distances: canonical_codes(distance_lengths),
        }
    }

    /// With the fixed codes of section 3.2.6.
    pub(super) fn fixed() -> Self {
        let lengths = [[8].repeat(144), [9].repeat(112), [7].repeat(24), [8].repeat(8)].concat();
        let mut block = Self::new(&lengths, &[5; DISTANCE_SYMBOLS]);
        block.put(Code { bits: 0b011, count: 3 });
        block
    }

    /// With codes that take one bit for the byte 0, and two for `white`, which is not 0.
    pub(super) fn for_black_and(white: u8) -> Self {
        // All other symbols share the last eighth of the codes. Decoders want none left unused.
        let mut symbols = [[11].repeat(229), [12].repeat(54)].concat();
        symbols.insert(0, 1);
        symbols.insert(white.into(), 2);
        symbols.push(3);
        let distances = [[4].repeat(2), [5].repeat(28)].concat();
        let mut block = Self::new(&symbols, &distances);

        // The header of section 3.2.7. Each length takes four bits, and none is a repeat.
        block.put(Code { bits: 0b101, count: 3 });
        block.put(Code { bits: SYMBOLS as u64 - 257, count: 5 });
        block.put(Code { bits: DISTANCE_SYMBOLS as u64 - 1, count: 5 });
        block.put(Code { bits: 19 - 4, count: 4 });
        for bits in [[0].repeat(3), [4].repeat(16)].concat() {
            block.put(Code { bits, count: 3 });
        }
        let length_codes = canonical_codes(&[4; 16]);
        for length in symbols.into_iter().chain(distances) {
            block.put(length_codes[length as usize]);
        }
        block
    }

    /// The code has at most 32 bits.
    fn put(&mut self, code: Code) {
        self.pending = self.pending.then(code);
        if self.pending.count >= 32 {
            self.bytes.extend((self.pending.bits as u32).to_le_bytes());
            self.pending = Code { bits: self.pending.bits >> 32, count: self.pending.count - 32 };
        }
    }

    pub(super) fn literals(&mut self, bytes: &[u8]) {
        // Short codes are joined first, which spares most of the checks for a full word.
        for some in bytes.chunks(16) {
            let codes = some.iter().map(|&byte| self.symbols[usize::from(byte)]);
            let joined = codes.fold(Code::default(), |joined, code| Code {
                bits: joined.bits | code.bits.wrapping_shl(joined.count),
                count: joined.count + code.count,
            });
            if joined.count <= 32 {
                self.put(joined);
            } else {
                some.iter().for_each(|&byte| self.put(self.symbols[usize::from(byte)]));
            }
        }
    }

    /// Writes `bytes`, which also stand `distance` bytes earlier.
    pub(super) fn copy(&mut self, bytes: &[u8], distance: usize) {
        let (symbol, extra) = split(distance - 1, 1);
        let distance = self.distances[symbol].then(extra);
        for piece in bytes.chunks(LONGEST_MATCH) {
            let length = match piece.len() {
                LONGEST_MATCH => self.symbols[LONGEST_MATCH_SYMBOL],
                SHORTEST_MATCH.. => {
                    let (symbol, extra) = split(piece.len() - SHORTEST_MATCH, 2);
                    self.symbols[END_OF_BLOCK + 1 + symbol].then(extra)
                }
                _ => return self.literals(piece),
            };
            self.put(length);
            self.put(distance);
        }
    }

    /// The rest of the stream, given the Adler-32 checksum of all its data.
    pub(super) fn finish(mut self, checksum: u32) -> Vec<u8> {
        self.put(self.symbols[END_OF_BLOCK]);
        let waiting = self.pending.count.div_ceil(8) as usize;
        self.bytes.extend(&self.pending.bits.to_le_bytes()[..waiting]);
        self.bytes.extend(checksum.to_be_bytes());
        self.bytes
    }
}

/// A length and a distance are each a symbol for their highest bits, then the lower bits.
fn split(value: usize, kept_bits: u32) -> (usize, Code) {
    let count = value.max(1).ilog2().saturating_sub(kept_bits);
    let lower = Code { bits: value as u64 & ((1 << count) - 1), count };
    (((count as usize) << kept_bits) + (value >> count), lower)
}
