//! A sequence that the user brings: its palette, its checks and the fringes cut from it.

use super::tokens::{self, Token};
use crate::color::{Palette, Rgb};
use crate::error::{Result, invalid, message};
use crate::recipe::{Order, Resolved};
use crate::sequence::{Coding, Cycle, Flaw, MAX_ORDER, Shape, WindowIndex, quality};
use crate::truncate;

pub(super) struct OwnSequence {
    pub(super) codes: Vec<u8>,
    pub(super) palette: Palette,
    /// The codes that it is made of: all of a palette that was given, or else those that occur.
    pub(super) alphabet: Vec<u8>,
    pub(super) order: usize,
    /// Set if the codes are a whole cycle, which is read around its end.
    cycle: Option<Cycle>,
}

impl OwnSequence {
    pub(super) fn new(text: &str, palette: Option<Palette>, options: &Resolved) -> Result<Self> {
        let has_palette = palette.is_some();
        let (codes, palette) =
            read(text, palette).map_err(|error| error.at(message!([sequence])))?;
        if options.coding() == Coding::Hopping
            && let Some(first) = codes.windows(2).position(|pair| pair[0] == pair[1])
        {
            return Err(invalid!(
                [sequence] ": " (Flaw::EqualNeighbours { first, second: first + 1 })
                ", so no edge shows between their stripes; change one of them, or use " [coding]
                " de-bruijn with a gap"
            ));
        }
        let order = checked_order(&codes, options.order())?;
        let cycle = whole_cycle(&codes, &palette, options.coding(), order);
        let counts = quality::counts(&codes, palette.len());
        let alphabet = (0..=u8::MAX).zip(counts).filter(|&(_, count)| has_palette || count > 0);
        let alphabet = alphabet.map(|(code, _)| code).collect();
        Ok(Self { codes, palette, alphabet, order, cycle })
    }

    /// The longest cut from an offset, and the cut that is made when no count is given.
    pub(super) fn lengths(&self, offset: u64) -> Result<(usize, usize)> {
        let length = self.codes.len();
        match self.cycle {
            Some(cycle) => Ok((cycle.capacity(), length)),
            None if offset < length as u64 => {
                Ok((length - offset as usize, length - offset as usize))
            }
            None => Err(invalid!(
                [offset] " {offset} is past the end of the {length} codes in " [sequence]
                "; use at most " (length - 1)
            )),
        }
    }
}

pub(super) fn check_capacity(capacity: usize, fringes: usize) -> Result<()> {
    if fringes <= capacity {
        return Ok(());
    }
    Err(invalid!(
        "{fringes} fringes are more than the {capacity} that your sequence holds; lower " [fringes]
        ", or give a longer " [sequence]
    ))
}

pub(super) fn read(text: &str, palette: Option<Palette>) -> Result<(Vec<u8>, Palette)> {
    let alphabet = palette.clone().unwrap_or_default().len();
    let tokens = tokens::parse(text, alphabet)?;
    if tokens.is_empty() {
        return Err(tokens::no_codes());
    }
    // Black comes first in its palette, which would shift the meaning of any numbers.
    let needs_black = tokens.contains(&Token::Color(Rgb::BLACK))
        && tokens.iter().all(|token| matches!(token, Token::Color(_)));
    let palette =
        palette.unwrap_or_else(if needs_black { Palette::with_black } else { Palette::default });
    Ok((tokens::to_codes(&tokens, &palette)?, palette))
}

fn checked_order(codes: &[u8], order: Order) -> Result<usize> {
    let flaw = |order: usize| WindowIndex::new(codes.to_vec(), order).err();
    // Longer windows stay unique, so bisection finds the shortest.
    let orders: Vec<usize> = (1..=MAX_ORDER).collect();
    let smallest = || orders.get(orders.partition_point(|&order| flaw(order).is_some())).copied();
    let order = match order {
        Order::Fixed(order) => Shape::new(2, order)?.order(),
        Order::Auto => smallest().unwrap_or(MAX_ORDER),
    };
    let Some(flaw) = flaw(order) else { return Ok(order) };
    let fix = match smallest() {
        Some(smallest) => message!("change one of them, or use " [order] " {smallest}"),
        None => "change one of them".into(),
    };
    Err(invalid!([sequence] ": {flaw}, so {order} stripes cannot tell the two apart; " {fix}))
}

/// Only a sequence that holds every window of its colours is read around its end.
fn whole_cycle(codes: &[u8], palette: &Palette, coding: Coding, order: usize) -> Option<Cycle> {
    let used = quality::counts(codes, palette.len()).iter().filter(|&&count| count > 0).count();
    let cycle = Cycle::new(coding, used, order).ok().filter(|cycle| cycle.length == codes.len())?;
    let hops = coding != Coding::Hopping || order == 1 || codes.first() != codes.last();
    let line = truncate::cut(codes, 0, cycle.capacity());
    (hops && WindowIndex::new(line, order).is_ok()).then_some(cycle)
}
