//! One colour: its names, and its distance from another.

use std::fmt;
use std::str::FromStr;

use palette::color_difference::Ciede2000;
use palette::white_point::D65;
use palette::{IntoColor, Lab, Srgb, named};

use crate::error::{Error, Result, invalid, quoted};
use crate::text::{choice, nearest};

choice! {
    /// One of a colour's three components.
    Channel, "channel" {
        /// Red.
        Red = "red" | "r",
        /// Green.
        Green = "green" | "g",
        /// Blue.
        Blue = "blue" | "b",
    }
}

impl Channel {
    pub(crate) const ALL: [Self; 3] = [Self::Red, Self::Green, Self::Blue];
}

/// An 8-bit colour as red, green and blue. It displays as `#rrggbb`.
///
/// It parses from hex (`#00ff00`, `0f0`), a letter (`b g c r m y w k`) or a CSS name. Unlike in
/// CSS, `green` is the full `#00ff00`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rgb(pub [u8; 3]);

/// The corners of the colour cube, in the order of their RGB bits.
const CORNERS: [(char, &str); 8] = [
    ('k', "black"),
    ('b', "blue"),
    ('g', "green"),
    ('c', "cyan"),
    ('r', "red"),
    ('m', "magenta"),
    ('y', "yellow"),
    ('w', "white"),
];

impl Rgb {
    /// For the scales of pictures. The hue is in degrees.
    pub(crate) fn from_oklch(lightness: f32, chroma: f32, hue: f32) -> Self {
        use palette::FromColor;
        Self(
            palette::Srgb::from_color(palette::Oklch::new(lightness, chroma, hue))
                .into_format()
                .into(),
        )
    }

    pub(crate) const BLACK: Self = Self([0; 3]);
    pub(crate) const WHITE: Self = Self([255; 3]);

    /// The corner whose red, green and blue are bits 2, 1 and 0.
    pub(crate) fn from_bits(bits: usize) -> Self {
        Self([4, 2, 1].map(|bit| if bits & bit == 0 { 0 } else { 255 }))
    }

    /// Which channels are lit at all, as bits 2, 1 and 0.
    pub(crate) fn lit_bits(self) -> u8 {
        self.0.iter().fold(0, |bits, &level| bits << 1 | u8::from(level > 0))
    }

    pub(crate) fn from_letter(letter: char) -> Option<Self> {
        let letter = letter.to_ascii_lowercase();
        CORNERS.iter().position(|&(known, _)| known == letter).map(Self::from_bits)
    }

    /// Parses a colour, without the search for a suggestion that makes a failure slow.
    pub(crate) fn named(text: &str) -> Option<Self> {
        let name = text.trim().to_ascii_lowercase();
        let corner = |&(letter, known): &(char, &str)| known == name || name.chars().eq([letter]);
        if let Some(bits) = CORNERS.iter().position(corner) {
            return Some(Self::from_bits(bits));
        }
        // The hex parser slices by bytes and takes signs, so it sees only hex digits.
        let digits = name.strip_prefix('#').unwrap_or(&name);
        let hex = digits.bytes().all(|b| b.is_ascii_hexdigit()).then(|| digits.parse().ok());
        let color: Option<Srgb<u8>> = hex.flatten().or_else(|| named::from_str(&name));
        color.map(|color| Self(color.into()))
    }

    /// Reads `255,0,0` or `rgb(255, 0, 0)`. With leading zeros the numbers could be hex colours.
    pub(crate) fn from_levels(text: &str) -> Option<Self> {
        let levels = text.trim_start_matches("rgb").trim_matches(['(', ')']).split(',');
        let level = |text: &str| text.parse().ok().filter(|level: &u8| level.to_string() == text);
        let levels: Option<Vec<u8>> = levels.map(|text| level(text.trim())).collect();
        levels?.try_into().ok().map(Self)
    }

    /// As an option takes it: by its name, in hex, or as three levels.
    pub(crate) fn from_typed(text: &str) -> Result<Self> {
        match text.parse::<u8>() {
            Ok(level) if level >= 100 || text.len() < 3 => Err(invalid!(
                "{} could be hex digits or a level; start with #, as in {} for that grey level",
                quoted(text),
                Self([level; 3])
            )),
            _ => Self::from_levels(text).map_or_else(|| text.parse(), Ok),
        }
    }

    pub(crate) fn brightest_level(self) -> u8 {
        self.0[0].max(self.0[1]).max(self.0[2])
    }

    /// Whether it is `other` at some intensity up to the full one, give or take the rounding.
    pub(crate) fn is_shade_of(self, other: Self) -> bool {
        /// In levels. Each of the two has been rounded, and a response bends them a little.
        const ROUNDING: f32 = 3.0;
        let scale = f32::from(self.brightest_level()) / f32::from(other.brightest_level().max(1));
        let is_near =
            |(own, other): (u8, u8)| (f32::from(own) - scale * f32::from(other)).abs() <= ROUNDING;
        self.0.into_iter().zip(other.0).all(is_near)
    }

    /// The brightest of some colours, if all the others are shades of it.
    pub(crate) fn common_to(colors: &[Self]) -> Option<Self> {
        let brightest = *colors.iter().max_by_key(|color| color.brightest_level())?;
        colors.iter().all(|color| color.is_shade_of(brightest)).then_some(brightest)
    }

    /// The colour's letter, if every channel is fully on or off.
    pub fn letter(self) -> Option<char> {
        self.corner().map(|(letter, _)| letter)
    }

    /// `red` for a corner of the colour cube, and the hex form for any other colour.
    pub fn name(self) -> String {
        self.corner().map_or_else(|| self.to_string(), |(_, name)| name.to_owned())
    }

    fn corner(self) -> Option<(char, &'static str)> {
        (0..CORNERS.len()).find(|&bits| Self::from_bits(bits) == self).map(|bits| CORNERS[bits])
    }

    pub(crate) fn is_grey(self) -> bool {
        self.0 == [self.0[0]; 3]
    }

    /// How many channels differ.
    pub(crate) fn flips(self, other: Self) -> u8 {
        self.0.iter().zip(other.0).map(|(&a, b)| u8::from(a != b)).sum()
    }

    /// The CIEDE2000 difference, which models the eye and not a camera.
    pub(crate) fn distance(self, other: Self) -> f64 {
        self.lab().difference(other.lab())
    }

    pub(super) fn lab(self) -> Lab<D65, f64> {
        Srgb::from(self.0).into_format::<f64>().into_color()
    }
}

impl FromStr for Rgb {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().to_ascii_lowercase();
        Self::named(&name).ok_or_else(|| {
            let names = CORNERS.iter().map(|&(_, name)| name).chain(named::names());
            let fix = match nearest(&name, names) {
                Some(name) => format!("did you mean '{name}'?"),
                None => "write a name such as red, or 3 or 6 hex digits such as #00ff00".into(),
            };
            invalid!("{} is not a colour; {fix}", quoted(text))
        })
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

impl serde::Serialize for Rgb {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> serde::Deserialize<'de> for Rgb {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
