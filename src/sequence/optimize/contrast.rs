//! How well each pair of codes can be told apart.

/// A level for every pair of codes. Higher is better.
pub(crate) struct Contrast {
    alphabet: usize,
    levels: Vec<u8>,
}

impl Contrast {
    pub(crate) fn new(alphabet: usize, level: impl Fn(usize, usize) -> u8) -> Self {
        let pairs = 0..alphabet * alphabet;
        Self {
            alphabet,
            levels: pairs.map(|pair| level(pair / alphabet, pair % alphabet)).collect(),
        }
    }

    pub(super) fn between(&self, a: u8, b: u8) -> u8 {
        self.levels[usize::from(a) * self.alphabet + usize::from(b)]
    }

    /// The lowest level between neighbours, or the highest possible where there are none.
    pub(super) fn weakest(&self, codes: &[u8]) -> u8 {
        codes.windows(2).map(|pair| self.between(pair[0], pair[1])).min().unwrap_or(u8::MAX)
    }

    pub(super) fn level_above(&self, level: u8) -> Option<u8> {
        self.levels.iter().copied().filter(|&other| other > level).min()
    }
}
