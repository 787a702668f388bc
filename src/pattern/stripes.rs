//! Fringes with their places on the canvas.

use std::f64::consts::TAU;
use std::fmt;
use std::ops::{Range, RangeInclusive};

use super::fringes::Fringes;
use super::memo::Memo;
use super::source::{Origin, Source};
use super::tokens;
use crate::canvas::{Canvas, Layout, Orientation, Size};
use crate::color::{Rgb, Tone};
use crate::error::{Message, Result, invalid, message};
use crate::recipe::{Order, Profile, Recipe, Resolved};
use crate::sequence::Coding;
use crate::sequence::quality::MAX_MEASURED;
use crate::text::counted;

/// Narrower stripes blur into their neighbours on the way through a lens and a camera.
const NARROW_BELOW: usize = 3;

/// A stripe pattern: which colour lies on which pixels.
///
/// It displays as a one-line summary.
#[derive(Clone, Debug)]
pub struct Stripes {
    fringes: Fringes,
    pub(crate) layout: Layout,
    pub(crate) canvas: Canvas,
    tone: Tone,
    profile: Profile,
    pub(crate) recipe: Recipe,
}

impl Stripes {
    /// Checks a recipe of stripes, generates its sequence and lays it out.
    ///
    /// # Errors
    /// As [`Fringes::new`], or if the stripes do not fit the image.
    pub fn new(recipe: &Recipe) -> Result<Self> {
        Self::from_options(&recipe.resolve()?, &Memo::default())
    }

    pub(crate) fn from_options(options: &Resolved, memo: &Memo) -> Result<Self> {
        let canvas = options.canvas;
        let tone = options.tone.clone();
        let profile = options.profile();
        let source = Source::new(options, memo)?;
        let layout = checked_layout(options, &source)?;
        let fringes = Fringes::from_source(&source, options, memo)?;
        let recipe = self_contained(options, &source, &fringes);
        Ok(Self { fringes, layout, canvas, tone, profile, recipe })
    }

    /// The codes and their colours.
    pub fn fringes(&self) -> &Fringes {
        &self.fringes
    }

    /// The lit pixels of each stripe, along the stripe coordinate.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<usize>> + Clone + use<> {
        self.layout.lit()
    }

    /// The size of the image.
    pub fn size(&self) -> Size {
        self.canvas.size
    }

    /// How the stripes run.
    pub fn orientation(&self) -> Orientation {
        self.canvas.orientation
    }

    /// The colour of each code at full intensity, after brightness and gamma.
    pub fn colors(&self) -> Vec<Rgb> {
        self.fringes.palette().colors().iter().map(|&color| self.tone.shade(color, 1.0)).collect()
    }

    /// From the first lit pixel of some stripes to their last.
    pub fn pixels_of(&self, stripes: &Range<usize>) -> Range<usize> {
        let lit = |stripe: usize| self.ranges().nth(stripe).unwrap_or_default();
        lit(stripes.start).start..lit(stripes.end.saturating_sub(1)).end
    }

    /// The colour at each stripe coordinate.
    pub(crate) fn line(&self) -> Vec<Rgb> {
        let mut line = vec![Rgb::BLACK; self.canvas.span()];
        let colors = self.colors();
        for (&code, lit) in self.fringes.codes().iter().zip(self.ranges()) {
            let pixels = &mut line[lit];
            if self.profile == Profile::Flat {
                pixels.fill(colors[usize::from(code)]);
                continue;
            }
            let width = pixels.len();
            for pixel in 0..width.div_ceil(2) {
                let intensity = intensity(self.profile, pixel, width);
                pixels[pixel] = self.tone.shade(self.fringes.color(code), intensity);
                pixels[width - 1 - pixel] = pixels[pixel];
            }
        }
        line
    }

    /// Whether no edge would show between two neighbours of one colour. Such stripes give no frame.
    pub fn would_merge(&self) -> bool {
        // A cosine over one or two pixels is as flat as no profile.
        let dips = self.profile == Profile::Cosine && *self.layout.lit_widths().start() > 2;
        self.fringes.coding() == Coding::DeBruijn && self.layout.gap() == 0 && !dips
    }

    pub(crate) fn check_edges_show(&self) -> Result<()> {
        if !self.would_merge() {
            return Ok(());
        }
        Err(invalid!(
            [coding] " de-bruijn repeats colours, so neighbouring stripes would merge; add a " [gap]
            ", or use " [profile] " cosine on fringes of 3 px or more"
        ))
    }

    /// What a user should know before projecting this.
    pub fn warnings(&self) -> Vec<String> {
        self.cautions().iter().map(Message::to_string).collect()
    }

    /// The [warnings](Self::warnings), with the options that they mention as data.
    pub fn cautions(&self) -> Vec<Message> {
        let mut warnings = Vec::new();
        let narrowest = *self.layout.lit_widths().start();
        if narrowest < NARROW_BELOW {
            warnings.push(message!(
                "fringes as narrow as {narrowest} px blur together in most rigs; use fewer "
                [fringes] " to light at least {NARROW_BELOW} px of each"
            ));
        }
        let palette = self.fringes.palette();
        let black = palette.code_of(Rgb::BLACK).is_some_and(|c| self.fringes.codes().contains(&c));
        if black && self.layout.gap() > 0 {
            warnings.push(message!(
                "black stripes merge with the " [gap] " on either side of them"
            ));
        }
        warnings.extend(self.recipe.idle_seed());
        warnings.extend(self.check_edges_show().err().map(|error| error.message().clone()));
        warnings
    }

    /// How to get equal widths, where they are uneven.
    pub fn evening_hint(&self) -> Option<Message> {
        let widths = self.layout.lit_widths();
        (widths.start() != widths.end()).then(|| {
            match self.layout.nearest_even_count(self.fringes.capacity) {
                Some(count) => message!([fringes] " {count} gives equal widths"),
                None => message!([fit] " equal gives equal widths"),
            }
        })
    }
}

/// The last check that needs no sequence to be generated.
pub(super) fn checked_layout(options: &Resolved, source: &Source) -> Result<Layout> {
    let pitch = options.recipe.fringe_width;
    let layout =
        Layout::new(options.canvas.span(), source.count, options.fit, pitch, options.gap())?;
    for width in layout.lit_widths() {
        let peak = intensity(options.profile(), width / 2, width);
        options.tone.check_separates(&source.palette, peak)?;
    }
    Ok(layout)
}

/// The intensity at one of a fringe's `width` lit pixels.
pub(crate) fn intensity(profile: Profile, pixel: usize, width: usize) -> f64 {
    match profile {
        Profile::Flat => 1.0,
        Profile::Cosine => 0.5 - 0.5 * libm::cos(TAU * (pixel as f64 + 0.5) / width as f64),
    }
}

/// The recipe to store. It names its colours, so that it never depends on how they were picked.
fn self_contained(options: &Resolved, source: &Source, fringes: &Fringes) -> Recipe {
    let mut recipe = options.recipe.clone();
    if options.coding() != Coding::Xor {
        recipe.palette = Some(source.palette.clone());
    }
    if let Origin::Own(whole) = &source.origin {
        let mut codes = &whole.codes[..];
        // No image could show all of a longer one, and it would bloat every file.
        if codes.len() > MAX_MEASURED {
            codes = fringes.codes();
            recipe = recipe.offset(0).order(Order::Fixed(source.order));
        }
        recipe.sequence = Some(tokens::to_text(codes, source.palette.len()).into());
    }
    recipe
}

/// "8 px" or "7-8 px".
pub(crate) fn width_text(widths: RangeInclusive<usize>) -> String {
    match widths.into_inner() {
        (narrowest, widest) if narrowest == widest => format!("{narrowest} px"),
        (narrowest, widest) => format!("{narrowest}-{widest} px"),
    }
}

impl fmt::Display for Stripes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = format!("{} fringe", self.orientation());
        let fringes = counted(self.fringes.codes().len(), &noun);
        write!(f, "{fringes} of {}, {} wide", self.fringes, width_text(self.layout.lit_widths()))?;
        match self.layout.gap() {
            0 => Ok(()),
            gap => write!(f, " with {gap} px gaps"),
        }
    }
}
