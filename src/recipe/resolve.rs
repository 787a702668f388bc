//! Checking a recipe's options against each other, and filling in the defaults.

use super::choices::{Kind, Method, Order, Planes, Profile};
use super::options::{Key, Recipe};
use crate::canvas::{Canvas, Fit, Mirrors, Orientation, Size};
use crate::color::{Rgb, Tone};
use crate::error::{Message, Result, invalid, message};
use crate::sequence::{Coding, Shape};

pub(crate) const MAX_FRAMES: usize = 100_000;

/// A sinusoid's frequency: so many periods on so many pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wave {
    pub(crate) periods: f64,
    pub(crate) pixels: f64,
}

impl Wave {
    pub(crate) fn period(&self) -> f64 {
        self.pixels / self.periods
    }
}

/// A consistent recipe, with the value of every option that has a fixed default.
#[derive(Clone, Debug)]
pub(crate) struct Resolved {
    /// What files store: the given options and, spelled out, the defaults that apply.
    pub(crate) recipe: Recipe,
    pub(crate) kind: Kind,
    pub(crate) canvas: Canvas,
    pub(crate) tone: Tone,
    pub(crate) coding: Coding,
    pub(crate) order: Order,
    pub(crate) offset: u64,
    pub(crate) method: Method,
    pub(crate) seed: u64,
    pub(crate) fit: Fit,
    pub(crate) gap: usize,
    pub(crate) profile: Profile,
    pub(crate) step: usize,
    pub(crate) planes: Planes,
    pub(crate) steps: usize,
    pub(crate) floor: f64,
    /// In turns.
    pub(crate) start_phase: f64,
    pub(crate) wave: Wave,
    pub(crate) color: Rgb,
}

impl Recipe {
    pub(crate) fn resolve(&self) -> Result<Resolved> {
        let mut recipe = self.clone();
        recipe.split_channels.take_if(|split| !*split);
        recipe.no_inverses.take_if(|without| !*without);
        let kind = *recipe.kind.get_or_insert(Kind::Stripes);
        recipe.check_applicable(kind)?;
        recipe.check_contradictions()?;
        recipe.check_ranges(kind)?;

        let projector = recipe.projector;
        let canvas = Canvas {
            size: *recipe.size.get_or_insert(projector.map_or(Size::DEFAULT, |p| p.size())),
            mirrors: projector.map_or(Mirrors::Square, |p| p.mirrors()),
            orientation: *recipe.orientation.get_or_insert(Orientation::Vertical),
        };
        let default_fit = if recipe.has(Key::FringeWidth) { Fit::Equal } else { Fit::Fill };
        let mut resolved = Resolved {
            kind,
            canvas,
            tone: Tone::new(
                *recipe.brightness.get_or_insert(1.0),
                *recipe.gamma.get_or_insert(1.0),
            )?,
            coding: *recipe.coding.get_or_insert(Coding::Hopping),
            order: *recipe.order.get_or_insert(Order::Fixed(3)),
            offset: *recipe.offset.get_or_insert(0),
            method: *recipe.method.get_or_insert(Method::Hierholzer),
            seed: *recipe.seed.get_or_insert(0),
            fit: *recipe.fit.get_or_insert(default_fit),
            gap: *recipe.gap.get_or_insert(0),
            profile: *recipe.profile.get_or_insert(Profile::Flat),
            step: *recipe.step.get_or_insert(1),
            steps: *recipe.steps.get_or_insert(4),
            // Files store these only when set, so that earlier releases read all other recipes.
            planes: recipe.planes.unwrap_or(Planes::Both),
            floor: recipe.floor.unwrap_or(0.0),
            start_phase: recipe.start_phase.unwrap_or(0.0) % 360.0 / 360.0,
            wave: recipe.wave(canvas.span())?,
            color: *recipe.color.get_or_insert(Rgb::WHITE),
            recipe,
        };
        for &key in Key::ALL.iter().filter(|key| !key.applies_to(kind)) {
            resolved.recipe.clear(key);
        }
        Ok(resolved)
    }

    /// The k and n that the options name.
    pub fn shape(&self) -> Result<Shape> {
        let Order::Fixed(order) = self.resolve()?.order else {
            return Err(invalid!(
                [order] " auto has no fringe count to choose for here; give a number"
            ));
        };
        let codes = self.codes.unwrap_or_else(|| self.palette.clone().unwrap_or_default().len());
        Shape::new(codes, order)
    }

    /// A warning, where a seed is set that nothing uses.
    pub fn idle_seed(&self) -> Option<Message> {
        let seeded = self.method.is_some_and(|method| method != Method::Hierholzer);
        let seed = self.seed.filter(|&seed| seed > 0 && !seeded)?;
        Some(message!([seed] " {seed} has no effect without " [method] " random or optimized"))
    }

    fn check_applicable(&self, kind: Kind) -> Result<()> {
        let Some(key) = self.keys().find(|key| !key.applies_to(kind)) else { return Ok(()) };
        let applies = |name: &&&str| name.parse().is_ok_and(|kind| key.applies_to(kind));
        let kinds: Vec<&str> = Kind::NAMES.iter().filter(applies).copied().collect();
        if (key, kind) == (Key::Orientation, Kind::Gray) {
            return Err(invalid!({key} " does not apply to " [kind] " {kind}; use " [planes]));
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
            if let Some(coding) = self.coding.filter(|&coding| coding != Coding::Hopping) {
                return Err(invalid!(
                    [method] " {method} chooses among hopping sequences, and " [coding]
                    " {coding} has only one sequence; leave one of them out"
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
        for (one, other) in [(Key::Period, Key::Periods), (Key::Channel, Key::SplitChannels)] {
            if self.has(one) && self.has(other) {
                return Err(
                    invalid!({one} " and " {other} " contradict each other; give only one"),
                );
            }
        }
        Ok(())
    }

    fn check_ranges(&self, kind: Kind) -> Result<()> {
        let counts = [
            (Key::Fringes, self.fringes),
            (Key::FringeWidth, self.fringe_width),
            (Key::Step, self.step),
        ];
        if let Some((key, _)) = counts.into_iter().find(|&(_, count)| count == Some(0)) {
            return Err(invalid!({key} " 0 leaves nothing to draw; use 1 or more"));
        }
        if let Some(steps) = self.steps.filter(|steps| !(3..=MAX_FRAMES).contains(steps)) {
            return Err(invalid!(
                [steps] " {steps} is out of range: a phase takes at least 3 frames to recover, "
                "and the limit is {MAX_FRAMES}; use a number between them"
            ));
        }
        if let Some(floor) = self.floor.filter(|floor| !(0.0..1.0).contains(floor)) {
            return Err(
                invalid!([floor] " {floor:?} is out of range; use a share of full intensity, from 0 to below 1"),
            );
        }
        if let Some(degrees) = self.start_phase.filter(|degrees| !degrees.is_finite()) {
            return Err(
                invalid!([start-phase] " {degrees} is no angle; use degrees, such as -120"),
            );
        }
        match self.bit_depth {
            None | Some(1 | 8) => Ok(()),
            Some(16) if kind == Kind::Phase => Ok(()),
            Some(bits) => {
                let fix = match kind {
                    Kind::Phase => "use 8 or 16",
                    Kind::Gray if self.brightness.is_none_or(|b| b == 1.0) => "use 1 or 8",
                    _ => "use 8, or leave it out",
                };
                Err(invalid!([bit-depth] " {bits} is not possible for {kind} frames; {fix}"))
            }
        }
    }

    fn wave(&mut self, span: usize) -> Result<Wave> {
        let (key, given, wave) = match self.periods {
            Some(periods) => (Key::Periods, periods, Wave { periods, pixels: span as f64 }),
            None => {
                let pixels = *self.period.get_or_insert(32.0);
                (Key::Period, pixels, Wave { periods: 1.0, pixels })
            }
        };
        if wave.period() > 2.0 && wave.period().is_finite() {
            return Ok(wave);
        }
        Err(invalid!(
            {key} " {given:?} is out of range: pixels cannot show a period of 2 px or less; "
            "use a period above 2, which is more than 0 and fewer than " (span as f64 / 2.0)
            " periods on {span} pixels"
        ))
    }
}
