//! Finding an order of the photos that fits as well as a valid capture does. It is only ever suggested.
//!
//! Among many orders one may just scrape through the check, so passing is not enough.

use super::plan::Plan;
use super::stages::{self, Extras};
use super::verify::Check;
use super::verify::orders::{PhotoOrder, candidates};
use crate::parallel;
use crate::scan::decode::capture::Capture;
use crate::scan::photo::{Load, Photo};

/// Orders are first tried on at most so many pixels of each photo, which takes milliseconds.
const SMALL_PIXELS: usize = 40_000;
/// At most so many are then tried on the whole photos, which takes a decode each.
const MOST_CONFIRMED: usize = 4;
/// Stripes need the whole photos, so only so many of the likeliest orders are tried.
const MOST_WITH_STRIPES: usize = 8;
/// Longer sets are not held in memory for this, even in small.
const MOST_PHOTOS: usize = 256;

pub(super) fn fitting_order(
    plan: &Plan,
    load: Load<'_>,
    names: &[String],
    min_contrast: Option<f32>,
    suspects: &[usize],
) -> Option<PhotoOrder> {
    let mut orders = candidates(plan, suspects, names);
    let is_clear = |order: &PhotoOrder| {
        passed_check(plan, order, load, min_contrast).is_some_and(|check| check.is_clear)
    };
    if plan.axes.iter().any(|axis| !axis.stripes.is_empty()) {
        orders.truncate(MOST_WITH_STRIPES);
    } else if names.len() <= MOST_PHOTOS {
        let small = |index: usize| {
            let photo = load(index).ok()?;
            photo.decimated((photo.size.area() / SMALL_PIXELS).isqrt() + 1).ok()
        };
        let small: Vec<Photo<'_>> =
            parallel::map(0..names.len(), small).into_iter().collect::<Option<_>>()?;
        let load_small = |index: usize| Ok(small[index].borrowed());
        let fits =
            |order: &PhotoOrder| passed_check(plan, order, &load_small, min_contrast).is_some();
        let mut likely = orders.into_iter().filter(fits).take(MOST_CONFIRMED);
        return likely.find(is_clear);
    } else {
        orders.truncate(MOST_CONFIRMED);
    }
    orders.into_iter().find(is_clear)
}

fn passed_check(
    plan: &Plan,
    order: &PhotoOrder,
    load: Load<'_>,
    min_contrast: Option<f32>,
) -> Option<Check> {
    let load = |frame: usize| load(order.photos[frame]);
    let mut capture = Capture::new(&load, vec![String::new(); order.photos.len()], min_contrast);
    let map = stages::run(plan, &mut capture, &Extras::default(), &mut Default::default());
    let map = map.ok().filter(|map| map.decoded() > 0)?;
    map.check.filter(|check| check.refusal.is_none())
}
