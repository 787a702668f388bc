//! The scale under a false-colour picture.

use super::page::{Anchor, Area, INK, Page, Style};
use super::picture::band;
use super::pixmap;
use crate::color::Rgb;

const WIDTH: f64 = 800.0;
const MARGIN: f64 = 24.0;

/// RGB rows of so many columns, with `shades` spread over the numbers from 0 to `span`.
pub(crate) fn scale_bar(shades: &[Rgb], span: usize, title: &str, columns: usize) -> Vec<u8> {
    let (mut page, bar) = (Page::default(), Area::new(MARGIN, 24.0, WIDTH - 2.0 * MARGIN, 14.0));
    page.text(MARGIN, 17.0, Style::BODY, title);
    band(&mut page, shades, bar);
    let steps = (0..5).flat_map(|power| [1, 2, 5].map(|step| step * 10_usize.pow(power)));
    let step = steps.into_iter().find(|step| span / step <= 12).unwrap_or(span);
    for tick in (0..span).step_by(step) {
        let x = bar.x + bar.width * (tick as f64 + 0.5) / span as f64;
        page.fill(Area::new(x - 0.5, 38.0, 1.0, 4.0), INK);
        page.text(x, 55.0, Style::BODY.anchored(Anchor::Middle), &tick.to_string());
    }
    pixmap::draw(&page.finish(62.0), WIDTH, columns as f64 / WIDTH).unwrap_or_default().into_raw()
}
