//! Cutting a cyclic sequence to a fringe count, without ever repeating a window.

use crate::error::{Result, invalid, message};
use crate::sequence::{Coding, Cycle, MAX_ORDER};

/// The cycle of the smallest order that holds `fringes`.
pub(crate) fn smallest_cycle(coding: Coding, codes: usize, fringes: usize) -> Result<Cycle> {
    let mut cycle = Cycle::new(coding, codes, 1)?;
    for order in 2..=MAX_ORDER {
        match Cycle::new(coding, codes, order) {
            Ok(larger) if cycle.capacity() < fringes => cycle = larger,
            _ => break,
        }
    }
    if cycle.capacity() < fringes {
        return Err(invalid!(
            "{fringes} fringes are more than the " (cycle.capacity()) " that {cycle} holds, and "
            "no higher order is possible; lower " [fringes] ", or raise " [codes]
        ));
    }
    Ok(cycle)
}

/// Refuses a count that the cycle cannot hold, and names the order that could.
pub(crate) fn check_capacity(cycle: &Cycle, fringes: usize) -> Result<()> {
    if fringes <= cycle.capacity() {
        return Ok(());
    }
    let fix = match smallest_cycle(cycle.coding, cycle.codes, fringes) {
        Ok(larger) => {
            message!(
                "lower " [fringes] ", or use " [order] " " (larger.order) " (or " [order] " auto)"
            )
        }
        Err(_) => message!(
            "lower " [fringes] " or raise " [codes] ", since no order holds so many"
        ),
    };
    Err(invalid!(
        "{fringes} fringes would repeat a window: {cycle} holds at most " (cycle.capacity()) "; "
        {fix}
    ))
}

/// Reads `fringes` codes from `offset` on, around the cycle.
pub(crate) fn cut(cycle: &[u8], offset: u64, fringes: usize) -> Vec<u8> {
    let mut codes = Vec::with_capacity(fringes);
    let mut rest = &cycle[(offset % cycle.len() as u64) as usize..];
    while codes.len() < fringes {
        codes.extend_from_slice(&rest[..rest.len().min(fringes - codes.len())]);
        rest = cycle;
    }
    codes
}
