//! Following the blocks of a JPEG scan without computing any pixel.

use std::ops::RangeInclusive;

use super::huffman::{Bits, HuffmanTable, Tables};
use crate::canvas::MAX_SIDE;

/// The code of a run of 16 zero coefficients.
const ZERO_RUN: u8 = 15;
/// Those of CMYK. No decoder takes more.
const MOST_COMPONENTS: usize = 4;

struct Component {
    id: u8,
    /// Its blocks across and down each coding unit.
    sampling: [usize; 2],
    /// For each block of a progressive file, a bit for each coefficient that is not zero so far.
    nonzero: Vec<u64>,
    /// For each coefficient, how many low bits are still to come. `None` before its first scan.
    bits_left: [Option<u8>; 64],
}

/// The frame header, and what the scans so far have covered.
pub(super) struct Layout {
    size: [usize; 2],
    pub(super) is_progressive: bool,
    components: Vec<Component>,
}

impl Layout {
    pub(super) fn new(header: &[u8], is_progressive: bool) -> Option<Self> {
        let (&[_, h0, h1, w0, w1, _], components) = header.split_first_chunk()?;
        let component = |&[id, sampling, _]: &[u8; 3]| {
            let sampling = [sampling >> 4, sampling & 15].map(usize::from);
            let component = Component { id, sampling, nonzero: Vec::new(), bits_left: [None; 64] };
            sampling.iter().all(|blocks| (1..=4).contains(blocks)).then_some(component)
        };
        let size = [[w0, w1], [h0, h1]].map(|side| usize::from(u16::from_be_bytes(side)));
        let components: Vec<_> =
            components.as_chunks().0.iter().map(component).collect::<Option<_>>()?;
        (components.len() <= MOST_COMPONENTS).then_some(Self { size, is_progressive, components })
    }

    pub(super) fn samplings(&self) -> Vec<[usize; 2]> {
        self.components.iter().map(|component| component.sampling).collect()
    }

    pub(super) fn fits(&self, max_pixels: u64) -> bool {
        let [width, height] = self.size.map(|side| side as u64);
        width.max(height) <= MAX_SIDE.into() && width * height <= max_pixels
    }

    /// A progressive file may leave out fine detail, but no component.
    pub(super) fn is_complete(&self) -> bool {
        self.components.iter().all(|component| component.bits_left[0].is_some())
    }

    /// The coding units of a scan, for a component with so many blocks in each.
    fn units(&self, sampling: [usize; 2]) -> usize {
        let along = |axis: usize| {
            let most = self.components.iter().map(|c| c.sampling[axis]).fold(1, usize::max);
            (self.size[axis] * sampling[axis]).div_ceil(8 * most)
        };
        along(0) * along(1)
    }

    /// Gives what follows the scan's data, or `None` if that does not hold exactly its blocks.
    pub(super) fn follow_scan<'a>(
        &mut self,
        header: &[u8],
        tables: &Tables,
        restart_interval: usize,
        data: &'a [u8],
    ) -> Option<&'a [u8]> {
        let (selectors, &[first, last, precision]) = header.get(1..)?.split_last_chunk()?;
        let (band, refined, bits_left) = match self.is_progressive {
            true => (first..=last, Some(precision >> 4).filter(|&bits| bits > 0), precision & 15),
            false => (0..=63, None, 0),
        };
        let mut parts = Vec::new();
        for &[id, chosen] in selectors.as_chunks().0 {
            let is_next = |&index: &usize| parts.iter().all(|&(known, _)| known != index);
            let index = (0..self.components.len())
                .filter(is_next)
                .find(|&i| self.components[i].id == id)?;
            let table = |class: usize, id: u8| tables.0[class].get(usize::from(id))?.as_ref();
            parts.push((index, [table(0, chosen >> 4), table(1, chosen & 15)]));
            let known = &mut self.components[index].bits_left;
            for known in known.get_mut(usize::from(*band.start())..=usize::from(*band.end()))? {
                (known.replace(bits_left) == refined).then_some(())?;
            }
        }
        let is_alone = parts.len() == 1;
        let units =
            self.units(if is_alone { self.components[parts[0].0].sampling } else { [1; 2] });
        if *band.start() > 0 {
            // A scan of the details needs that of the means before it, which bounds its blocks by
            // the length of the file.
            let &(index, _) = parts.first().filter(|_| is_alone)?;
            self.components[index].bits_left[0]?;
            self.components[index].nonzero.resize(units, 0);
        }

        let mut scan = Scan { bits: Bits::new(data), band, empty_blocks: 0 };
        for unit in 0..units {
            if restart_interval > 0 && unit > 0 && unit % restart_interval == 0 {
                let marker = [0xff, 0xd0 + ((unit / restart_interval - 1) % 8) as u8];
                scan.bits = Bits::new(scan.bits.finish()?.strip_prefix(&marker)?);
                scan.empty_blocks = 0;
            }
            for &(index, [means, others]) in &parts {
                let Component { sampling: [across, down], nonzero, .. } =
                    &mut self.components[index];
                for _ in 0..if is_alone { 1 } else { *across * *down } {
                    match (*scan.band.start(), refined) {
                        (0, Some(_)) => drop(scan.bits.take(1)?),
                        (0, None) => {
                            let length = scan.bits.symbol(means?)?;
                            scan.bits.take(length)?;
                            if !self.is_progressive {
                                scan.first_pass(others?, &mut 0, false)?;
                            }
                        }
                        (_, None) => scan.first_pass(others?, &mut nonzero[unit], true)?,
                        (_, Some(_)) => scan.refinement(others?, &mut nonzero[unit])?,
                    }
                }
            }
        }
        // Some cameras end their data with one restart marker too many, and no data after it.
        match scan.bits.finish()? {
            [0xff, 0xd0..=0xd7, rest @ ..] => rest.starts_with(&[0xff]).then_some(rest),
            rest => Some(rest),
        }
    }
}

struct Scan<'a> {
    bits: Bits<'a>,
    /// The coefficients that it holds.
    band: RangeInclusive<u8>,
    /// How many of the next blocks have no new coefficient.
    empty_blocks: u32,
}

impl Scan<'_> {
    #[inline(always)]
    fn first_pass(
        &mut self,
        table: &HuffmanTable,
        nonzero: &mut u64,
        has_block_runs: bool,
    ) -> Option<()> {
        let mut place = 1.max(*self.band.start());
        let last = *self.band.end();
        while place <= last && self.empty_blocks == 0 {
            let symbol = self.bits.symbol(table)?;
            match (symbol >> 4, symbol & 15) {
                (ZERO_RUN, 0) => place += 16,
                (run, 0) if has_block_runs => {
                    self.empty_blocks = (1 << run) + self.bits.take(run)?
                }
                (_, 0) => break,
                (run, length) => {
                    place = Some(place + run).filter(|&place| place <= last)?;
                    self.bits.take(length)?;
                    *nonzero |= 1 << place;
                    place += 1;
                }
            }
        }
        self.empty_blocks = self.empty_blocks.saturating_sub(1);
        Some(())
    }

    /// Each coefficient that is not zero gets one more bit, wherever a run of zeros passes it.
    fn refinement(&mut self, table: &HuffmanTable, nonzero: &mut u64) -> Option<()> {
        let mut places = self.band.clone();
        while !places.is_empty() && self.empty_blocks == 0 {
            let symbol = self.bits.symbol(table)?;
            let mut run = symbol >> 4;
            let length = symbol & 15;
            if length == 0 && run != ZERO_RUN {
                self.empty_blocks = (1 << run) + self.bits.take(run)?;
                break;
            }
            self.bits.take(Some(length).filter(|&length| length <= 1)?)?;
            loop {
                let place = places.next()?;
                if *nonzero >> place & 1 == 1 {
                    self.bits.take(1)?;
                } else if run == 0 {
                    *nonzero |= u64::from(length) << place;
                    break;
                } else {
                    run -= 1;
                }
            }
        }
        self.empty_blocks = self.empty_blocks.saturating_sub(1);
        places.try_for_each(|place| self.bits.take((*nonzero >> place & 1) as u8).map(drop))
    }
}
