//! A JPEG writer for every sampling and order of scans, by the standard's text. Each block is flat.

/// A component's blocks across and down each coding unit.
pub(crate) type Sampling = [usize; 2];

const BLOCK: usize = 8;

#[derive(Clone)]
pub(crate) struct Jpeg {
    pub(crate) size: [usize; 2],
    pub(crate) samplings: Vec<Sampling>,
    pub(crate) is_progressive: bool,
    /// The components of each scan.
    pub(crate) scans: Vec<Vec<usize>>,
    /// Adobe's mark: 0 for channels as they are, 2 for YCCK.
    pub(crate) transform: Option<u8>,
}

impl Jpeg {
    fn unit(&self) -> Sampling {
        [0, 1].map(|axis| self.samplings.iter().map(|sampling| sampling[axis]).max().unwrap())
    }

    /// Scattered, so that a block in the wrong place shows.
    fn block_level(component: usize, [x, y]: [usize; 2]) -> i32 {
        (96 + (x * 23 + y * 41 + component * 17) % 64) as i32
    }

    /// What each component stores at a pixel.
    pub(crate) fn levels_at(&self, pixel: [usize; 2]) -> Vec<f64> {
        let level = |(component, sampling): (usize, &Sampling)| {
            let block = [0, 1].map(|axis| pixel[axis] * sampling[axis] / self.unit()[axis] / BLOCK);
            f64::from(Self::block_level(component, block))
        };
        self.samplings.iter().enumerate().map(level).collect()
    }

    /// Each block of a scan with its component, in the order of the file.
    fn blocks(&self, components: &[usize]) -> Vec<(usize, [usize; 2])> {
        let grid = |[columns, rows]: [usize; 2]| {
            (0..rows).flat_map(move |y| (0..columns).map(move |x| [x, y]))
        };
        let count = |axis: usize, blocks: usize| {
            (self.size[axis] * blocks).div_ceil(BLOCK * self.unit()[axis])
        };
        if let [only] = *components {
            let sides = [0, 1].map(|axis| count(axis, self.samplings[only][axis]));
            return grid(sides).map(|block| (only, block)).collect();
        }
        let mut blocks = Vec::new();
        for [x, y] in grid([count(0, 1), count(1, 1)]) {
            for &component in components {
                let [across, down] = self.samplings[component];
                let inside = grid([across, down]);
                blocks.extend(inside.map(|[i, j]| (component, [x * across + i, y * down + j])));
            }
        }
        blocks
    }

    /// `band` has the first and the last coefficient.
    fn scan(&self, components: &[usize], band: [u8; 2]) -> Vec<u8> {
        let mut header = vec![components.len() as u8];
        header.extend(components.iter().flat_map(|&component| [component as u8 + 1, 0]));
        header.extend([band[0], band[1], 0]);
        let (mut bits, mut last) = (Vec::new(), [128; 4]);
        for (component, block) in self.blocks(components) {
            if band[0] == 0 {
                let level = Self::block_level(component, block);
                let change = level - std::mem::replace(&mut last[component], level);
                let length = 32 - change.abs().leading_zeros() as i32;
                let word =
                    length << length | (change - i32::from(change < 0)) & ((1 << length) - 1);
                bits.extend((0..4 + length).rev().map(|bit| (word >> bit & 1) as u8));
            }
            if band[1] > 0 {
                bits.push(0);
            }
        }
        bits.resize(bits.len().next_multiple_of(8), 1);
        let mut scan = segment(0xda, &header);
        for byte in bits.chunks(8).map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit)) {
            scan.push(byte);
            scan.extend((byte == 0xff).then_some(0));
        }
        scan
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut file = vec![0xff, 0xd8];
        if let Some(transform) = self.transform {
            file.extend(segment(0xee, &[b"Adobe\0\x64\0\0\0\0", &[transform][..]].concat()));
        }
        // With steps of 8, the first coefficient is the block's level less 128.
        file.extend(segment(0xdb, &[&[0][..], &[8; 64]].concat()));
        let mut frame = vec![8];
        frame.extend([1, 0].into_iter().flat_map(|axis| (self.size[axis] as u16).to_be_bytes()));
        frame.push(self.samplings.len() as u8);
        for (index, [across, down]) in self.samplings.iter().enumerate() {
            frame.extend([index as u8 + 1, (across << 4 | down) as u8, 0]);
        }
        file.extend(segment(if self.is_progressive { 0xc2 } else { 0xc0 }, &frame));
        // Each length of a change has a code of four bits, and the end of a block has the code 0.
        let lengths: Vec<u8> = (0..12).collect();
        file.extend(segment(0xc4, &[&[0, 0, 0, 0, 12][..], &[0; 12], &lengths].concat()));
        file.extend(segment(0xc4, &[&[0x10, 1][..], &[0; 16]].concat()));
        for components in &self.scans {
            file.extend(self.scan(components, [0, if self.is_progressive { 0 } else { 63 }]));
        }
        for component in (0..self.samplings.len()).filter(|_| self.is_progressive) {
            file.extend(self.scan(&[component], [1, 63]));
        }
        file.extend([0xff, 0xd9]);
        file
    }
}

fn segment(marker: u8, content: &[u8]) -> Vec<u8> {
    [&[0xff, marker][..], &(content.len() as u16 + 2).to_be_bytes(), content].concat()
}
