//! Checking a recipe's options against each other, and filling in the defaults.

use super::choices::{Kind, Method, Order};
use super::options::{Key, Recipe, Resolved};
use super::value::ValueType;
use crate::canvas::{Canvas, Fit, Mirrors, Orientation, Size};
use crate::color::{Channel, Tone};
use crate::error::{Message, Result, invalid, message};
use crate::sequence::{Coding, Shape};

pub(crate) const MAX_FRAMES: usize = 100_000;
/// In pixels, for sinusoids without a number of periods.
pub(crate) const DEFAULT_PERIOD: f64 = 32.0;

/// Pairs of options that say one thing in two ways. A recipe has one of each pair at most.
pub(super) const ALTERNATIVES: [(Key, Key); 7] = [
    (Key::Period, Key::Periods),
    (Key::Channel, Key::SplitChannels),
    (Key::Response, Key::Gamma),
    (Key::Bias, Key::Floor),
    (Key::Bias, Key::Brightness),
    (Key::Amplitude, Key::Floor),
    (Key::Amplitude, Key::Brightness),
];

impl Recipe {
    pub(crate) fn resolve(&self) -> Result<Resolved> {
        let mut recipe = self.clone();
        for key in self.keys() {
            if key.value_type() == ValueType::Switch && !self.uses(key) {
                recipe.clear(key);
            }
        }
        let kind = *recipe.kind.get_or_insert(Kind::Stripes);
        recipe.check_applicable(kind)?;
        // So that even the stored recipe is the same.
        recipe.tint.take_if(|tint| tint.is_white());
        recipe.check_contradictions()?;
        recipe.check_ranges(kind)?;

        // These defaults depend on other options.
        let projector = recipe.projector;
        let size = *recipe.size.get_or_insert(projector.map_or(Size::DEFAULT, |p| p.size()));
        let default_fit = if recipe.has(Key::FringeWidth) { Fit::Equal } else { Fit::Fill };
        let fit = *recipe.fit.get_or_insert(default_fit);
        if !recipe.has(Key::Periods) {
            recipe.period.get_or_insert(DEFAULT_PERIOD);
        }
        if recipe.has(Key::Rgb) {
            recipe.steps.get_or_insert(Channel::ALL.len());
        }
        let tone = recipe.spell_out_tone()?;

        let canvas = Canvas {
            size,
            mirrors: projector.map_or(Mirrors::Square, |p| p.mirrors()),
            orientation: *recipe.orientation.get_or_insert(Orientation::Vertical),
        };
        recipe.spell_out_defaults();
        for &key in Key::ALL.iter().filter(|&&key| !self.takes(key)) {
            recipe.clear(key);
        }
        Ok(Resolved { recipe, kind, canvas, tone, fit })
    }

    fn spell_out_tone(&mut self) -> Result<Tone> {
        if !self.has(Key::Bias) && !self.has(Key::Amplitude) {
            self.brightness.get_or_insert(1.0);
        }
        if !self.has(Key::Response) {
            self.gamma.get_or_insert(1.0);
        }
        Tone::new(self.brightness.unwrap_or(1.0), self.gamma.unwrap_or(1.0), self.response.clone())?
            .at_depth(self.bit_depth)
            .tinted(self.tint)
    }

    /// The k and n that the options name.
    ///
    /// # Errors
    /// If the options are invalid, or the order is `auto`.
    pub fn shape(&self) -> Result<Shape> {
        let Order::Fixed(order) = self.resolve()?.order() else {
            return Err(invalid!(
                [order] " auto has no fringe count to choose for here; give a number"
            ));
        };
        let codes = self.codes.unwrap_or_else(|| self.palette.clone().unwrap_or_default().len());
        Shape::new(codes, order)
    }

    /// Whether it names a method or a kind that a seed belongs to.
    pub fn takes_seed(&self) -> bool {
        self.has(Key::Method) || self.kind == Some(Kind::Speckle)
    }

    /// A warning, where a seed is set that nothing uses.
    pub fn idle_seed(&self) -> Option<Message> {
        let seeded = self.takes_seed() && self.method != Some(Method::Hierholzer);
        let seed = self.seed.filter(|&seed| seed > 0 && !seeded)?;
        Some(message!([seed] " {seed} has no effect without " [method] " random or optimized"))
    }

    fn check_applicable(&self, kind: Kind) -> Result<()> {
        let Some(key) = self.keys().find(|&key| !self.takes(key)) else { return Ok(()) };
        let applies = |name: &&&str| name.parse().is_ok_and(|kind| key.applies_to(kind));
        let kinds: Vec<&str> = Kind::NAMES.iter().filter(applies).copied().collect();
        if key == Key::Orientation && Key::Planes.applies_to(kind) {
            return Err(invalid!({key} " does not apply to " [kind] " {kind}; use " [planes]));
        }
        if key.applies(kind, true) {
            return Err(invalid!(
                {key} " does not apply to " [kind] " {kind}, only to " (kinds.join(", ")) " and "
                "tinted frames; leave it out, or add a " [tint]
            ));
        }
        Err(invalid!(
            {key} " does not apply to " [kind] " {kind}, only to " (kinds.join(", "))
            "; leave it out, or change the kind"
        ))
    }

    fn check_contradictions(&self) -> Result<()> {
        if let (Some(size), Some(projector)) = (self.size, self.projector)
            && size != projector.size()
        {
            return Err(invalid!(
                [size] " {size} contradicts " [projector] " {projector}, which is "
                (projector.size()) "; give only one"
            ));
        }
        if let (Some(codes), Some(palette)) = (self.codes, &self.palette)
            && codes != palette.len()
        {
            return Err(invalid!(
                [codes] " {codes} contradicts " [palette] ", which has " (palette.len())
                " colours; give only one"
            ));
        }
        if let (Some(width), Some(Fit::Fill)) = (self.fringe_width, self.fit) {
            return Err(invalid!(
                [fringe-width] " {width} makes equal fringes, which contradicts " [fit]
                " fill; give only one"
            ));
        }
        if let Some(method) = self.method.filter(|&method| method != Method::Hierholzer) {
            if self.has(Key::Sequence) {
                return Err(invalid!(
                    [method] " {method} generates a sequence, but " [sequence]
                    " gives one; use only one"
                ));
            }
            let older = self.coding.filter(|&coding| coding != Coding::Hopping);
            if let (Method::Optimized, Some(coding)) = (method, older) {
                return Err(invalid!(
                    [method] " {method} chooses among hopping sequences, and not those of " [coding]
                    " {coding}; use " [method] " random, or leave one of them out"
                ));
            }
        }
        if self.coding == Some(Coding::Xor)
            && let Some(key) =
                [Key::Sequence, Key::Palette, Key::Codes].into_iter().find(|&k| self.has(k))
        {
            return Err(invalid!(
                {key} " contradicts " [coding] " xor, which fixes its own eight colours and their "
                "order; leave one of them out"
            ));
        }
        for (one, other) in ALTERNATIVES {
            if self.has(one) && self.has(other) {
                return Err(
                    invalid!({one} " and " {other} " contradict each other; give only one"),
                );
            }
        }
        Ok(())
    }

    fn check_ranges(&self, kind: Kind) -> Result<()> {
        Key::Fringes.check_not_zero(self.fringes)?;
        Key::FringeWidth.check_not_zero(self.fringe_width)?;
        // Frames that have channels are drawn in 8-bit colour.
        let may_have_16_bits = !self.takes(Key::Channel);
        match self.bit_depth {
            None | Some(1..=8 | 24) => Ok(()),
            Some(16) if may_have_16_bits => Ok(()),
            Some(bits) => {
                let fix = match kind {
                    _ if !may_have_16_bits => "use 8 or 24, or leave it out",
                    Kind::Phase => "use 2 to 8, 16 or 24",
                    _ if self.brightness.is_none_or(|b| b == 1.0) => "use 1 to 8, 16 or 24",
                    _ => "use 8, or leave it out",
                };
                let tinted = if self.is_tinted() { "tinted " } else { "" };
                Err(
                    invalid!([bit-depth] " {bits} is not possible for {tinted}{kind} frames; {fix}"),
                )
            }
        }
    }
}

impl Key {
    /// For an option that is a count or a length.
    pub(crate) fn check_not_zero(self, value: impl Into<Option<usize>>) -> Result<()> {
        if value.into() == Some(0) {
            return Err(invalid!({self} " 0 leaves nothing to draw; use 1 or more"));
        }
        Ok(())
    }
}
