//! Where a recipe's codes come from. Everything is checked before any sequence is generated.

use super::own::OwnSequence;
use crate::color::Palette;
use crate::error::{Result, invalid, message};
use crate::recipe::{Kind, Method, Order, Resolved};
use crate::sequence::{self, Coding, Contrast, Cycle, Shape};
use crate::truncate;

pub(super) enum Origin {
    Generated(Cycle),
    Own(Vec<u8>),
}

pub(super) struct Source {
    pub(super) origin: Origin,
    pub(super) palette: Palette,
    pub(super) order: usize,
    pub(super) count: usize,
    pub(super) capacity: usize,
}

impl Source {
    pub(super) fn new(options: &Resolved) -> Result<Self> {
        let recipe = &options.recipe;
        if options.kind != Kind::Stripes {
            return Err(invalid!(
                [kind] " " (options.kind) " has no colour-coded fringes; use a recipe of stripes"
            ));
        }
        let palette = match (&recipe.palette, recipe.codes) {
            _ if options.coding == Coding::Xor => Some(Palette::with_black()),
            (Some(palette), _) => Some(palette.clone()),
            (None, codes) => codes.map(Palette::separated).transpose()?,
        };
        let span = options.canvas.span();
        let wanted = match (recipe.fringes, recipe.fringe_width) {
            (_, Some(width)) if width > span => {
                return Err(invalid!(
                    [fringe-width] " {width} is more than the {span} pixels across the stripes; "
                    "use a smaller width"
                ));
            }
            (fringes, width) => fringes.or(width.map(|width| span / width)),
        };
        let explain = |error: crate::Error| match (recipe.fringes, recipe.fringe_width) {
            (None, Some(width)) => error
                .at(message!([fringe-width] " {width} on {span} pixels needs a longer sequence")),
            _ => error,
        };

        if let Some(text) = &recipe.sequence {
            let own = OwnSequence::new(text, palette, options)?;
            let count = wanted.unwrap_or(own.default_count);
            own.check_capacity(count).map_err(explain)?;
            let OwnSequence { codes, palette, order, capacity, .. } = own;
            return Ok(Self { origin: Origin::Own(codes), palette, order, count, capacity });
        }

        let palette = palette.unwrap_or_default();
        let cycle = match (options.order, wanted) {
            (Order::Fixed(order), _) => Cycle::new(options.coding, palette.len(), order)?,
            (Order::Auto, Some(count)) => {
                truncate::smallest_cycle(options.coding, palette.len(), count).map_err(explain)?
            }
            (Order::Auto, None) => {
                return Err(invalid!(
                    [order] " auto needs a fringe count to choose for; add " [fringes] " or "
                    [fringe-width]
                ));
            }
        };
        let count = wanted.unwrap_or(cycle.length);
        truncate::check_capacity(&cycle, count).map_err(explain)?;
        let (order, capacity) = (cycle.order, cycle.capacity());
        Ok(Self { origin: Origin::Generated(cycle), palette, order, count, capacity })
    }

    pub(super) fn codes(&self, options: &Resolved) -> Result<Vec<u8>> {
        let cut = |cycle: Vec<u8>| truncate::cut(cycle, options.offset, self.count);
        let cycle = match &self.origin {
            Origin::Own(codes) => return Ok(cut(codes.clone())),
            Origin::Generated(cycle) => cycle,
        };
        let shape = || Shape::new(cycle.codes, cycle.order);
        Ok(match (cycle.coding, options.method) {
            (Coding::DeBruijn, _) => cut(sequence::de_bruijn(cycle.codes, cycle.order)),
            (Coding::Xor, _) => cut(sequence::xor_cycle(cycle.order)),
            (_, Method::Hierholzer) => cut(sequence::hierholzer(shape()?)?),
            (_, Method::Random) => cut(sequence::random(shape()?, options.seed)?),
            (_, Method::Optimized) => {
                let colors = self.palette.colors();
                let flips = Contrast::new(colors.len(), |a, b| colors[a].flips(colors[b]));
                let default = cut(sequence::hierholzer(shape()?)?);
                // The result is no cut of a longer cycle, so an offset varies the search instead.
                let seed = options.seed ^ (options.offset % cycle.length as u64) << 32;
                sequence::optimize(default, shape()?, cycle.length, &flips, seed)
            }
        })
    }
}
