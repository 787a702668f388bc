//! Any code of binary planes, with the table from its words to positions.

use std::sync::Arc;

use super::thresholds::PLANNING;

/// A word has so many bits, which tell apart the pixels of the longest stripe coordinate.
const MOST_PLANES: usize = 16;
/// As a share of the image. A code whose words repeat on so much of it would leave mostly gaps.
const MOSTLY_AMBIGUOUS: f32 = 0.5;

/// One bit of a code. It is 0 at coordinate 0, whichever way its frames show it.
#[derive(Clone, Debug)]
pub(crate) struct Plane {
    /// For each stripe coordinate, the number of edges up to there. The bit is 1 where that is odd.
    edges: Arc<[u16]>,
    /// The photo that is lit where the bit is 1, and its inverse.
    pub(crate) photos: [Option<usize>; 2],
}

impl Plane {
    pub(super) fn new(lit: &[bool], photo: usize) -> Self {
        let mut count = 0;
        let edges = lit[..1].iter().chain(lit).zip(lit).map(|(before, here)| {
            count += u16::from(before != here);
            count
        });
        Self { edges: edges.collect(), photos: [!lit[0], lit[0]].map(|is| is.then_some(photo)) }
    }

    /// Takes the photo of another frame if that is the same plane or its inverse.
    pub(super) fn absorbs(&mut self, other: &Self) -> bool {
        let is_same = self.edges == other.edges;
        if is_same {
            self.photos = [0, 1].map(|side| self.photos[side].or(other.photos[side]));
        }
        is_same
    }

    pub(crate) fn bit(&self, x: usize) -> bool {
        self.edges[x] % 2 == 1
    }

    /// The number of edges between two coordinates, which may lie outside the image.
    pub(crate) fn edges_within(&self, from: f32, to: f32) -> usize {
        let at = |x: f32| self.edges[((x + 0.5) as usize).min(self.edges.len() - 1)];
        usize::from(at(to).saturating_sub(at(from)))
    }

    /// The width in pixels of its narrowest stripe, without those that the image's border cuts.
    pub(crate) fn narrowest(&self) -> usize {
        let widths: Vec<usize> = self.edges.chunk_by(u16::eq).map(<[u16]>::len).collect();
        let inner = widths.get(1..widths.len() - 1).unwrap_or_default();
        inner.iter().copied().min().unwrap_or(self.edges.len() / 2)
    }

    pub(crate) fn has_inverse(&self) -> bool {
        self.photos.iter().all(Option::is_some)
    }

    /// One of its photos.
    pub(crate) fn photo(&self) -> usize {
        self.photos[0].or(self.photos[1]).unwrap_or_default()
    }
}

/// The pixels that share one word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    /// NaN if the word occurs nowhere, or in several places.
    pub(crate) centre: f32,
    /// In pixels. It is 0 for a word that occurs nowhere.
    pub(crate) width: u16,
    /// The bits whose planes have an edge beside it.
    pub(crate) near_edges: u16,
}

/// The cells of a code without some of its finest planes.
#[derive(Clone, Debug)]
pub(crate) struct CellTable {
    /// By their words, without the lost bits.
    pub(crate) cells: Vec<Cell>,
    /// The width in pixels that nearly all cells stay within.
    pub(crate) step: usize,
    /// The share of the image whose words occur in several places.
    pub(crate) ambiguous: f32,
}

#[derive(Clone, Debug)]
pub(crate) struct BinaryCode {
    /// From the highest bit, which has the fewest edges.
    pub(crate) planes: Vec<Plane>,
    /// For each number of lost planes, from none to all.
    pub(crate) tables: Arc<[CellTable]>,
}

impl BinaryCode {
    /// The code of as many of the coarsest planes as tell positions apart. If it `wraps`, a cell
    /// may go on from the image's end to its start.
    pub(super) fn new(planes: &[Plane], wraps: bool) -> Option<Self> {
        let mut sorted: Vec<&Plane> = planes.iter().collect();
        sorted.sort_by(|a, b| (a.edges.last(), &b.edges).cmp(&(b.edges.last(), &a.edges)));
        let mut words = vec![0_u16; sorted.first()?.edges.len()];
        let mut planes = Vec::new();
        for plane in sorted {
            let mut seen = vec![0_u8; 1 << planes.len()];
            for (x, &word) in words.iter().enumerate() {
                seen[usize::from(word)] |= 1 << u8::from(plane.bit(x));
            }
            // A plane that splits no word says nothing new.
            if planes.len() < MOST_PLANES && seen.contains(&0b11) {
                (0..)
                    .zip(&mut words)
                    .for_each(|(x, word)| *word = *word << 1 | u16::from(plane.bit(x)));
                planes.push(plane.clone());
            }
        }
        while !planes.is_empty() {
            let table = |lost| CellTable::new(&words, &planes, lost, wraps);
            if table(0).ambiguous <= PLANNING.most_ambiguous {
                return Some(Self { tables: (0..=planes.len()).map(table).collect(), planes });
            }
            planes.pop();
            words.iter_mut().for_each(|word| *word >>= 1);
        }
        None
    }

    /// The width of a cell in pixels.
    pub(crate) fn step(&self) -> usize {
        self.tables[0].step
    }

    /// Whether the coarser planes alone tell no position once so many of the finest are lost, as
    /// in an XOR code.
    pub(crate) fn needs_its_finest(&self, planes: usize) -> bool {
        self.tables[planes].ambiguous >= MOSTLY_AMBIGUOUS
    }

    /// Whether several planes change at one edge, as in plain binary and never in a Gray code.
    pub(crate) fn shares_edges(&self) -> bool {
        let changing = |x: usize| {
            self.planes.iter().filter(|plane| plane.edges[x] != plane.edges[x - 1]).count()
        };
        (1..self.planes[0].edges.len()).any(|x| changing(x) > 1)
    }

    /// Whether a cell goes on from the image's end to its start, and so has negative coordinates.
    pub(crate) fn wraps(&self) -> bool {
        self.tables[0].cells.iter().any(|cell| cell.centre - f32::from(cell.width) / 2.0 < -1.0)
    }

    pub(crate) fn photos(&self) -> impl Iterator<Item = usize> {
        self.planes.iter().flat_map(|plane| plane.photos).flatten()
    }
}

impl CellTable {
    fn new(words: &[u16], planes: &[Plane], lost: usize, wraps: bool) -> Self {
        let kept = &planes[..planes.len() - lost];
        let span = words.len();
        let shortened = |word: &u16| usize::from(*word) >> lost;
        let mut runs: Vec<(usize, f32, usize)> = Vec::new();
        let mut start = 0;
        for run in words.chunk_by(|a, b| shortened(a) == shortened(b)) {
            runs.push((shortened(&run[0]), start as f32, run.len()));
            start += run.len();
        }
        if let (true, [first, .., last]) = (wraps, &mut runs[..])
            && first.0 == last.0
        {
            *first = (first.0, -(last.2 as f32), first.2 + last.2);
            runs.pop();
        }
        let narrowest = kept.last().map_or(0, Plane::narrowest) as f32;
        let reach = (PLANNING.edge_reach * narrowest - 0.5).max(0.0).floor() + 1.0;
        let mut cells = vec![Cell { centre: f32::NAN, width: 0, near_edges: 0 }; 1 << kept.len()];
        for &(word, start, width) in &runs {
            let last = start + width as f32 - 1.0;
            let is_near = |plane: &Plane| plane.edges_within(start - reach, last + reach) > 0;
            let near = kept.iter().fold(0_u32, |bits, plane| bits << 1 | u32::from(is_near(plane)));
            cells[word] = Cell {
                centre: if cells[word].width == 0 { 0.5 * (start + last) } else { f32::NAN },
                width: width.min(u16::MAX.into()) as u16,
                near_edges: (near << lost) as u16,
            };
        }
        let repeated = runs.iter().filter(|run| cells[run.0].centre.is_nan());
        let ambiguous = repeated.map(|run| run.2).sum::<usize>() as f32 / span as f32;
        // A code may leave a wide margin, which must not pass for its cells' width.
        let mut widths: Vec<usize> = runs.iter().map(|run| run.2).collect();
        widths.sort_unstable();
        Self { cells, step: widths[widths.len() * 9 / 10], ambiguous }
    }
}

#[cfg(test)]
impl BinaryCode {
    /// The code whose word at each coordinate is given, with a photo and an inverse of each plane.
    pub(crate) fn of_words(
        words: impl Iterator<Item = usize> + Clone,
        bits: usize,
    ) -> Option<Self> {
        let plane = |bit: usize| {
            let lit: Vec<bool> =
                words.clone().map(|word| word >> (bits - 1 - bit) & 1 == 1).collect();
            let mut plane = Plane::new(&lit, 2 * bit);
            plane
                .absorbs(&Plane::new(&lit.iter().map(|lit| !lit).collect::<Vec<_>>(), 2 * bit + 1));
            plane
        };
        Self::new(&(0..bits).map(plane).collect::<Vec<_>>(), false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_leads_back_to_its_own_cell() {
        let codes: [fn(usize) -> usize; 3] = [|n| n, |n| n ^ n >> 1, |n| (n * 11 + 5) % 32];
        for word_of in codes {
            let code = BinaryCode::of_words((0..96).map(|x| word_of(x / 3)), 5).unwrap();
            assert_eq!(code.step(), 3);
            for x in 0..96 {
                let word =
                    code.planes.iter().fold(0, |word, plane| word << 1 | usize::from(plane.bit(x)));
                assert_eq!(code.tables[0].cells[word].centre, (x / 3 * 3 + 1) as f32);
            }
        }
    }

    #[test]
    fn a_gray_code_without_its_finest_planes_has_wider_cells() {
        let code = BinaryCode::of_words((0..64).map(|n| n ^ n >> 1), 6).unwrap();
        let steps: Vec<usize> = code.tables.iter().map(|table| table.step).collect();
        assert_eq!(steps, [1, 2, 4, 8, 16, 32, 64]);
    }

    #[test]
    fn planes_whose_words_repeat_are_no_code() {
        assert!(BinaryCode::of_words((0..64).map(|n| n % 16), 4).is_none());
    }
}
