//! The width at which a figure is printed.

use std::str::FromStr;

use crate::error::{Error, Result, invalid, quoted};

const POINTS_PER_INCH: f64 = 72.0;
const UNITS: [(&str, f64); 4] = [
    ("mm", POINTS_PER_INCH / 25.4),
    ("cm", POINTS_PER_INCH / 2.54),
    ("in", POINTS_PER_INCH),
    ("pt", 1.0),
];
/// In points, about 20 mm. A narrower strip holds less than a few windows.
const NARROWEST: f64 = 56.0;
/// In points, about 1 m. The PNG of a wider figure would take gigabytes.
const WIDEST: f64 = 2835.0;
/// It makes the smallest text, of 10 units, 7.5 pt high. Journals ask for at least 7.
const POINTS_PER_UNIT: f64 = 0.75;
/// What journals ask of line art in colour.
pub(super) const PIXELS_PER_INCH: f64 = 600.0;

/// The width of a figure on paper. It parses from text such as `88mm`, `3.5in` or `252pt`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FigureWidth {
    number: f64,
    unit: &'static str,
    points: f64,
}

impl FigureWidth {
    /// In the units of a page.
    pub(super) fn on_page(self) -> f64 {
        self.points / POINTS_PER_UNIT
    }

    /// A length of the page, as SVG states it in this width's own unit.
    pub(super) fn printed(self, length: f64) -> String {
        let number = self.number * length / self.on_page();
        format!("{}{}", (number * 1e4).round() / 1e4, self.unit)
    }

    pub(super) fn pixels_per_unit() -> f64 {
        PIXELS_PER_INCH / POINTS_PER_INCH * POINTS_PER_UNIT
    }
}

impl FromStr for FigureWidth {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let typed = text.trim().to_lowercase();
        let in_unit = |(unit, points): (&'static str, f64)| {
            let number: f64 = typed.strip_suffix(unit)?.trim().parse().ok()?;
            Some(Self { number, unit, points: number * points })
        };
        let Some(width) = UNITS.into_iter().find_map(in_unit) else {
            return Err(invalid!(
                "{} is no printed width; write a number with its unit, as in 88mm, 3.5in or 252pt",
                quoted(text)
            ));
        };
        if !(NARROWEST..=WIDEST).contains(&width.points) {
            return Err(invalid!(
                "a figure of {} is out of range; use 20mm to 1000mm",
                quoted(text)
            ));
        }
        Ok(width)
    }
}
