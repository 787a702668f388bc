//! Where a recipe's codes come from. Everything is checked before any sequence is generated.

use std::sync::Arc;

use super::memo::Memo;
use super::own::{self, OwnSequence};
use crate::color::Palette;
use crate::error::{Error, Result, invalid, message};
use crate::recipe::{Kind, Method, Order, Recipe, Resolved};
use crate::sequence::{self, Coding, Contrast, Cycle, Shape};
use crate::truncate;

pub(super) enum Origin {
    Generated(Cycle),
    Own(Arc<OwnSequence>),
}

pub(super) struct Source {
    pub(super) origin: Origin,
    pub(super) palette: Palette,
    pub(super) order: usize,
    pub(super) count: usize,
    pub(super) capacity: usize,
}

/// The palette that a recipe names or implies. Without one, a user's own sequence picks it.
pub(super) fn given_palette(recipe: &Recipe) -> Result<Option<Palette>> {
    if recipe.coding == Some(Coding::Xor) {
        return Ok(Some(Palette::with_black()));
    }
    match &recipe.palette {
        Some(palette) => Ok(Some(palette.clone())),
        None => recipe.codes.map(Palette::separated).transpose(),
    }
}

impl Source {
    pub(super) fn new(options: &Resolved, memo: &Memo) -> Result<Self> {
        let recipe = &options.recipe;
        if options.kind != Kind::Stripes {
            return Err(invalid!(
                [kind] " " (options.kind) " has no colour-coded fringes; use a recipe of stripes"
            ));
        }
        let palette = given_palette(recipe)?;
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
        let explain = |error: Error| match (recipe.fringes, recipe.fringe_width) {
            (None, Some(width)) => error
                .at(message!([fringe-width] " {width} on {span} pixels needs a longer sequence")),
            _ => error,
        };

        if let Some(text) = &recipe.sequence {
            let key = (text.clone(), palette.clone(), options.coding(), options.order());
            let own = memo.own.get(key, text.len(), || OwnSequence::new(text, palette, options))?;
            let (capacity, default_count) = own.lengths(options.offset())?;
            let count = wanted.unwrap_or(default_count);
            own::check_capacity(capacity, count).map_err(explain)?;
            let palette = own.palette.clone();
            let order = own.order;
            return Ok(Self { origin: Origin::Own(own), palette, order, count, capacity });
        }

        let palette = palette.unwrap_or_default();
        let cycle = match (options.order(), wanted) {
            (Order::Fixed(order), _) => Cycle::new(options.coding(), palette.len(), order)?,
            (Order::Auto, Some(count)) => {
                truncate::smallest_cycle(options.coding(), palette.len(), count).map_err(explain)?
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
        let order = cycle.order;
        let capacity = cycle.capacity();
        Ok(Self { origin: Origin::Generated(cycle), palette, order, count, capacity })
    }

    pub(super) fn codes(&self, options: &Resolved, memo: &Memo) -> Result<Vec<u8>> {
        let cut = |whole: &[u8]| truncate::cut(whole, options.offset(), self.count);
        let cycle = match &self.origin {
            Origin::Own(own) => return Ok(cut(&own.codes)),
            Origin::Generated(cycle) => *cycle,
        };
        let shape = || Shape::new(cycle.codes, cycle.order);
        // The search for an optimized sequence starts from the default one.
        let (method, seed) = match options.method() {
            Method::Random => (Method::Random, options.seed()),
            Method::Hierholzer | Method::Optimized => (Method::Hierholzer, 0),
        };
        let whole = memo
            .cycles
            .get((cycle, method, seed), cycle.length, || generated(cycle, method, seed))?;
        if options.method() != Method::Optimized {
            return Ok(cut(&whole));
        }
        let colors = self.palette.colors();
        let flips = Contrast::new(colors.len(), |a, b| colors[a].flips(colors[b]));
        // The result is no cut of a longer cycle, so an offset varies the search instead.
        let seed = options.seed() ^ (options.offset() % cycle.length as u64) << 32;
        Ok(sequence::optimize(cut(&whole), shape()?, cycle.length, &flips, seed))
    }
}

fn generated(cycle: Cycle, method: Method, seed: u64) -> Result<Vec<u8>> {
    let Cycle { codes, order, .. } = cycle;
    let de_bruijn = |codes: usize| match method {
        Method::Random => sequence::random_de_bruijn(codes, order, seed),
        Method::Hierholzer | Method::Optimized => sequence::de_bruijn(codes, order),
    };
    match cycle.coding {
        Coding::DeBruijn => Ok(de_bruijn(codes)),
        Coding::Xor => Ok(sequence::xor_coded(&de_bruijn(sequence::XOR_MASKS))),
        Coding::Hopping if method == Method::Random => {
            sequence::random(Shape::new(codes, order)?, seed)
        }
        Coding::Hopping => sequence::hierholzer(Shape::new(codes, order)?),
    }
}
