//! One recipe on top of another: flags on a stored recipe, or a pattern on its set's defaults.

use super::choices::{Kind, Method};
use super::options::{Key, Recipe};
use super::resolve::ALTERNATIVES;
use crate::canvas::Fit;
use crate::sequence::Coding;

impl Recipe {
    /// This recipe, with what it leaves unset taken from `base`.
    ///
    /// An option of `base` is dropped where this recipe replaces it by another, as a projector
    /// replaces a size, or where it does not apply to the resulting kind of frame.
    #[must_use]
    pub fn over(&self, base: &Self) -> Self {
        let kind = self.kind.or(base.kind).unwrap_or(Kind::Stripes);
        let is_tinted = if self.has(Key::Tint) { self.is_tinted() } else { base.is_tinted() };
        let mut merged = self.clone();
        for key in base.keys() {
            if !self.has(key) && key.applies(kind, is_tinted) && !self.replaces(key, base) {
                merged.copy(key, base);
            }
        }
        merged
    }

    /// Those of its options that apply to the frames of `base`, over that.
    #[cfg(feature = "batch")]
    pub(crate) fn imposed_on(&self, base: &Self) -> Self {
        let whole = self.over(base);
        let mut applying = self.clone();
        self.keys().filter(|&key| !whole.takes(key)).for_each(|key| applying.clear(key));
        if applying.keys().next().is_some() { applying.over(base) } else { base.clone() }
    }

    /// Whether it has an option, or one that says the same in another way.
    #[cfg(feature = "batch")]
    pub(crate) fn settles(&self, key: Key) -> bool {
        let pairs = [(Key::Size, Key::Projector), (Key::Codes, Key::Palette)].into_iter();
        self.has(key)
            || pairs.chain(ALTERNATIVES).any(|(one, other)| {
                (key == one && self.uses(other)) || (key == other && self.uses(one))
            })
    }

    fn replaces(&self, key: Key, base: &Self) -> bool {
        let xor = self.coding == Some(Coding::Xor);
        let older_coding = self.coding.is_some_and(|coding| coding != Coding::Hopping);
        match key {
            Key::Size => self.has(Key::Projector),
            Key::Projector => {
                self.size.is_some_and(|size| base.projector.map(|p| p.size()) != Some(size))
            }
            Key::Codes => xor || self.has(Key::Palette),
            Key::Palette => {
                xor || self.codes.is_some_and(|k| base.palette.as_ref().map(|p| p.len()) != Some(k))
            }
            Key::Seed if older_coding && self.method == Some(Method::Random) => false,
            Key::Method | Key::Seed => older_coding || self.has(Key::Sequence),
            Key::Sequence => xor || self.has(Key::Method),
            Key::Fit => self.has(Key::FringeWidth),
            Key::FringeWidth => self.fit == Some(Fit::Fill),
            Key::Steps | Key::Frame if self.uses(Key::Rgb) => true,
            Key::BitDepth => self.uses(Key::Rgb) && base.bit_depth != Some(24),
            Key::Frame => base.kind.is_some() && self.kind.is_some() && self.kind != base.kind,
            _ => ALTERNATIVES.iter().any(|&(one, other)| {
                (key == one && self.uses(other)) || (key == other && self.uses(one))
            }),
        }
    }
}
