//! How well a stripe pattern will fare in front of a camera.

use std::collections::HashSet;
use std::fmt;
use std::ops::Range;

use serde::Serialize;

use super::stripes::{Stripes, width_text};
use crate::canvas::Orientation;
use crate::color::Rgb;
use crate::sequence::{quality, xor_transitions};
use crate::text::counted;

/// The quality measures of a pattern. It displays as a readable report, and serialises as JSON.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Analysis {
    /// The number of stripes.
    pub fringes: usize,
    /// Whether every stripe differs from the next.
    pub adjacent_distinct: bool,
    /// The smallest window length at which all windows of colours differ.
    pub unique_window: usize,
    /// The same for windows of changes between neighbours, if every channel is either on or off.
    pub unique_transitions: Option<usize>,
    /// The smallest window length at which any two windows differ in at least two places.
    pub check_window: usize,
    /// The count of the most used palette colour minus that of the least used. For your own sequence
    /// without a palette, only the colours that it uses count.
    pub spread: usize,
    /// The fewest RGB channels that change between neighbours. `None` for a single stripe.
    pub min_flips: Option<u8>,
    /// The smallest CIEDE2000 distance between neighbours, which models the eye, not a camera.
    pub min_ciede2000: Option<f64>,
    /// The lit width of the narrowest stripe, in pixels.
    pub min_width: usize,
    /// The lit width of the widest stripe, in pixels.
    pub max_width: usize,
    /// Whether each pair of pixels that 4:2:2 subsampling merges has one chroma already.
    pub survives_422: bool,
    /// The colour of each code, as projected.
    pub palette: Vec<Rgb>,
    /// How often each code occurs.
    pub color_counts: Vec<usize>,
    /// The colour that each code is named after, which a tint does not change.
    #[serde(skip)]
    named: Vec<Rgb>,
}

/// Stripes as they were laid out or found in a file.
pub(crate) struct Measured<'a> {
    pub(crate) palette: Vec<Rgb>,
    pub(crate) codes: &'a [u8],
    pub(crate) ranges: &'a [Range<usize>],
    pub(crate) line: &'a [Rgb],
    pub(crate) orientation: Orientation,
}

impl Analysis {
    /// Measures a pattern.
    pub fn new(stripes: &Stripes) -> Self {
        let mut analysis = Self::measure(Measured {
            palette: stripes.colors(),
            codes: stripes.fringes().codes(),
            ranges: &stripes.ranges().collect::<Vec<_>>(),
            line: &stripes.line(),
            orientation: stripes.orientation(),
        });
        let alphabet = stripes.fringes().alphabet.iter();
        let counts: Vec<usize> =
            alphabet.map(|&code| analysis.color_counts[usize::from(code)]).collect();
        analysis.spread = quality::spread(&counts);
        if stripes.recipe.is_tinted() {
            analysis.named = stripes.fringes().palette().colors().to_vec();
        }
        analysis
    }

    pub(crate) fn measure(stripes: Measured<'_>) -> Self {
        let Measured { palette, codes, ranges, line, orientation } = stripes;
        let color = |code: u8| palette[usize::from(code)];
        let pairs: HashSet<_> =
            codes.windows(2).map(|pair| (color(pair[0]), color(pair[1]))).collect();
        let windows = quality::window_lengths(codes);
        let color_counts = quality::counts(codes, palette.len());
        let widths = ranges.iter().map(|range| range.len());
        Self {
            fringes: codes.len(),
            adjacent_distinct: pairs.iter().all(|(a, b)| a != b),
            unique_window: windows.unique,
            unique_transitions: channel_bits(&palette).map(|bits| {
                let bits: Vec<u8> = codes.iter().map(|&code| bits[usize::from(code)]).collect();
                quality::window_lengths(&xor_transitions(&bits)).unique
            }),
            check_window: windows.check,
            spread: quality::spread(&color_counts),
            min_flips: pairs.iter().map(|&(a, b)| a.flips(b)).min(),
            min_ciede2000: (pairs.iter().map(|&(a, b)| a.distance(b)).min_by(f64::total_cmp))
                .map(|distance| (distance * 100.0).round() / 100.0),
            min_width: widths.clone().min().unwrap_or(0),
            max_width: widths.max().unwrap_or(0),
            survives_422: survives_422(line, orientation),
            named: palette.clone(),
            palette,
            color_counts,
        }
    }

    /// Each measure as its name, its value and what it means.
    pub(crate) fn rows(&self) -> Vec<(&'static str, String, &'static str)> {
        let yes_no = |holds: bool| if holds { "yes" } else { "no" }.to_owned();
        let or_none = |figure: Option<String>| figure.unwrap_or_else(|| "-".to_owned());
        vec![
            ("fringes", self.fringes.to_string(), ""),
            ("width", width_text(self.min_width..=self.max_width), "lit pixels of each fringe"),
            ("neighbours differ", yes_no(self.adjacent_distinct), ""),
            ("unique window", self.unique_window.to_string(), "stripes that identify a position"),
            (
                "unique transitions",
                or_none(self.unique_transitions.map(|n| n.to_string())),
                "colour changes that identify a position",
            ),
            (
                "check window",
                self.check_window.to_string(),
                "stripes that expose one misread stripe",
            ),
            ("spread", self.spread.to_string(), "most used colour minus least used"),
            (
                "min flips",
                or_none(self.min_flips.map(|flips| flips.to_string())),
                "fewest channels that change at an edge",
            ),
            (
                "min CIEDE2000",
                or_none(self.min_ciede2000.map(|distance| format!("{distance:.1}"))),
                "models the eye, not a camera",
            ),
            (
                "survives 4:2:2",
                yes_no(self.survives_422),
                "chroma subsampling needs edges at even x",
            ),
        ]
    }
}

/// Each colour as three bits, if each channel has one level when it is lit.
fn channel_bits(palette: &[Rgb]) -> Option<Vec<u8>> {
    let is_on_or_off = |channel: usize| {
        let lit = palette.iter().map(|color| color.0[channel]).filter(|&level| level > 0);
        lit.collect::<HashSet<u8>>().len() <= 1
    };
    (0..3).all(is_on_or_off).then(|| palette.iter().map(|color| color.lit_bits()).collect())
}

fn survives_422(line: &[Rgb], orientation: Orientation) -> bool {
    // Two colours have the same chroma if they differ by a grey.
    let chroma = |Rgb([r, g, b]): Rgb| [r, b].map(|level| i16::from(level) - i16::from(g));
    let alike = |pair: &[Rgb]| chroma(pair[0]) == chroma(pair[1]);
    match orientation {
        Orientation::Horizontal => true,
        Orientation::Vertical => line.chunks_exact(2).all(alike),
        // Rows start at odd and even coordinates alike, so every pair is merged somewhere.
        Orientation::Diagonal | Orientation::Antidiagonal => line.windows(2).all(alike),
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, value, meaning) in self.rows() {
            writeln!(f, "{}", format!("{name:<20}{value:<12}{meaning}").trim_end())?;
        }
        write!(f, "colour counts")?;
        for (code, (color, &count)) in self.named.iter().zip(&self.color_counts).enumerate() {
            write!(f, "\n  {code:>3} {:<14}{}", color.name(), counted(count, "fringe"))?;
        }
        Ok(())
    }
}
