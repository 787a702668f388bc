//! What an image means to a decoder, from its pixels alone.

use super::line::{self, Strays, SweptLine, distance};
use super::segment::{self, Stripe};
use super::{damage, dither, reading, sinusoid};
use crate::canvas::Canvas;
use crate::color::Rgb;
use crate::formats::{Pixels, Raster};

/// In levels of 255. JPEG and dithering move a pixel of a pattern by less.
pub(crate) const LARGEST_STRAY: u8 = 64;
/// As a share of the contrast. Resizing and JPEG leave the flat parts of a plane this near their level.
const NEAR_LEVEL: f32 = 0.15;
/// The share of a plane's pixels that are so near. A sinusoid has half of its pixels there.
const LEAST_FLAT: f32 = 0.75;

/// What a frame shows.
#[derive(Clone, Debug)]
pub(crate) enum Signal {
    Solid(Rgb),
    /// Whether each stripe coordinate is lit, and in which colour.
    Binary {
        canvas: Canvas,
        lit: Vec<bool>,
        color: Rgb,
    },
    /// The period in pixels, and the phase at coordinate 0 in radians.
    Sinusoid {
        canvas: Canvas,
        period: f64,
        phase: f64,
    },
    Stripes {
        canvas: Canvas,
        stripes: Vec<Stripe>,
        has_profile: bool,
    },
    /// Any other light along the stripe coordinate, from 0 to 1: one row of it, or one for each channel.
    Profile {
        canvas: Canvas,
        channels: Vec<Vec<f32>>,
        /// If so, the projector's gamma does not change it.
        is_dithered: bool,
    },
    /// A chart or a chessboard, which is there for people or for other programs.
    NoPosition,
    /// Why it is not understood.
    Unknown(String),
}

impl Signal {
    /// Also gives the image as one line, where that loses nothing. An image that `is_alone` can
    /// code a position only by stripes.
    pub(crate) fn of(pixels: &Pixels, is_alone: bool) -> (Self, Option<Raster>) {
        let exact = line::exact(pixels);
        let raster = exact.as_ref().map(|sweep| Raster::of_colors(sweep.canvas, &sweep.line));
        let as_stripes = || match reading::foreign_stripes(pixels) {
            Ok((canvas, stripes, has_profile)) => Self::Stripes { canvas, stripes, has_profile },
            Err(error) => Self::Unknown(error.to_string()),
        };
        if is_alone {
            return (as_stripes(), raster);
        }
        let is_faithful = |strays: &Strays| {
            strays.largest <= LARGEST_STRAY || damage::is_local(strays.count, pixels.size)
        };
        let near = || line::nearest(pixels).filter(|(_, strays)| is_faithful(strays));
        let signal = match exact.or_else(|| near().map(|(sweep, _)| sweep)) {
            Some(sweep) => Self::of_line(&sweep).unwrap_or_else(|| match as_stripes() {
                Self::Unknown(_) if Rgb::common_to(&sweep.line).is_some() => {
                    let grey = sweep.line.iter().map(|pixel| Rgb([pixel.brightest_level(); 3]));
                    Self::profile(&SweptLine { line: grey.collect(), ..sweep }, 1)
                }
                Self::Unknown(_) => {
                    Self::Unknown("its profile is no binary plane, sinusoid or stripes".into())
                }
                stripes => stripes,
            }),
            None if reading::is_chart(pixels) => Self::NoPosition,
            None if is_two_level(pixels) => match dither::profile(pixels) {
                Some((canvas, light)) => {
                    Self::Profile { canvas, channels: vec![light], is_dithered: true }
                }
                None => Self::NoPosition,
            },
            None => Self::Unknown("its levels change along every direction".into()),
        };
        (signal, raster)
    }

    fn profile(sweep: &SweptLine, channels: usize) -> Self {
        let light = |channel: usize| {
            sweep.line.iter().map(|pixel| f32::from(pixel.0[channel]) / 255.0).collect()
        };
        Self::Profile {
            canvas: sweep.canvas,
            channels: (0..channels).map(light).collect(),
            is_dithered: false,
        }
    }

    fn of_line(sweep: &SweptLine) -> Option<Self> {
        let SweptLine { canvas, line } = sweep;
        let light = |color: &&Rgb| color.0.map(u32::from).iter().sum::<u32>();
        let &dark = line.iter().min_by_key(light)?;
        let &color = line.iter().max_by_key(light)?;
        if line.iter().all(|&other| other == color) {
            return Some(Self::Solid(color));
        }
        // Pixel by pixel, a chessboard is a diagonal plane, which no camera resolves.
        if canvas.linear()[..2].iter().all(|&slope| slope != 0.0)
            && line.windows(3).all(|three| three[0] == three[2])
        {
            return Some(Self::NoPosition);
        }
        let off = |pixel: &Rgb| distance(*pixel, dark).min(distance(*pixel, color));
        let plane = || {
            let is_lit = |&pixel: &Rgb| distance(pixel, color) < distance(pixel, dark);
            Self::Binary { canvas: *canvas, lit: line.iter().map(is_lit).collect(), color }
        };
        let brightens = dark.0.iter().zip(color.0).all(|(&dark, lit)| dark <= lit);
        if line.iter().all(|pixel| off(pixel) == 0) {
            return brightens.then(plane);
        }
        let near = NEAR_LEVEL * f32::from(distance(dark, color));
        let has_one_colour = Rgb::common_to(line).is_some();
        let flat = line.iter().filter(|pixel| f32::from(off(pixel)) <= near).count();
        // Stripes of 2 px also fit a sinusoid, but only one whose troughs lie below black.
        if has_one_colour && flat == line.len() && f32::from(dark.brightest_level()) <= near / 2.0 {
            return Some(plane());
        }
        if let Some((period, phase)) = sinusoid::period_and_phase(line) {
            return Some(Self::Sinusoid { canvas: *canvas, period, phase });
        }
        if sinusoid::period(line).is_some() {
            return Some(Self::profile(sweep, 3));
        }
        (has_one_colour && flat as f32 >= LEAST_FLAT * line.len() as f32).then(plane)
    }

    pub(crate) fn canvas(&self) -> Option<Canvas> {
        match *self {
            Self::Binary { canvas, .. }
            | Self::Sinusoid { canvas, .. }
            | Self::Profile { canvas, .. }
            | Self::Stripes { canvas, .. } => Some(canvas),
            Self::Solid(_) | Self::NoPosition | Self::Unknown(_) => None,
        }
    }
}

/// The stripes that three planes make as red, green and blue.
pub(crate) fn stripes_of_channels([red, green, blue]: [&[bool]; 3]) -> Vec<Stripe> {
    let color = |x: usize| Rgb([red[x], green[x], blue[x]].map(|is_lit| 255 * u8::from(is_lit)));
    segment::flat_stripes(&(0..red.len()).map(color).collect::<Vec<_>>(), Rgb::BLACK)
}

/// Whether it is drawn in two colours, as chessboards, grids and dots are. No photo is.
fn is_two_level(pixels: &Pixels) -> bool {
    let mut all = (0..pixels.size.rows()).flat_map(|y| pixels.row(y));
    let first = all.next();
    let mut others = all.filter(|&pixel| Some(pixel) != first);
    others.next().is_some_and(|second| others.all(|pixel| pixel == second))
}
