//! The share of red, green and blue that a frame is projected with.

use std::fmt;
use std::str::FromStr;

use super::rgb::{Channel, Rgb};
use crate::error::{Error, Result, invalid, quoted};

/// What scales each channel's intensity: a colour, or three percentages.
///
/// It parses from a colour such as `blue` or `#4080ff`, or from `60%,100%,80%`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tint(Shares);

/// A stored recipe keeps the form that was given, so no digit is lost between the two.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Shares {
    Color(Rgb),
    Percentages([f64; 3]),
}

impl Tint {
    /// From the percentages of red, green and blue.
    ///
    /// # Errors
    /// If one lies outside 0 to 100.
    pub fn from_percentages(percentages: [f64; 3]) -> Result<Self> {
        match percentages.into_iter().find(|share| !(0.0..=100.0).contains(share)) {
            Some(share) => Err(invalid!("{share}% is out of range; use 0% to 100%")),
            // Adding zero turns a negative zero into a plain one.
            None => Ok(Self(Shares::Percentages(percentages.map(|share| share + 0.0)))),
        }
    }

    /// From 0 to 1.
    pub(crate) fn share(self, channel: Channel) -> f64 {
        match self.0 {
            Shares::Color(Rgb(levels)) => f64::from(levels[channel as usize]) / 255.0,
            Shares::Percentages(percentages) => percentages[channel as usize] / 100.0,
        }
    }

    pub(crate) fn strongest_share(self) -> f64 {
        Channel::ALL.into_iter().map(|channel| self.share(channel)).fold(0.0, f64::max)
    }

    pub(crate) fn is_white(self) -> bool {
        Channel::ALL.into_iter().all(|channel| self.share(channel) == 1.0)
    }

    /// The nearest colour, for a swatch.
    #[cfg(feature = "designer")]
    pub(crate) fn color(self) -> Rgb {
        Rgb(Channel::ALL.map(|channel| (255.0 * self.share(channel)).round() as u8))
    }
}

impl From<Rgb> for Tint {
    fn from(color: Rgb) -> Self {
        Self(Shares::Color(color))
    }
}

impl FromStr for Tint {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let not_three = || {
            invalid!(
                "{} is no tint; write a colour such as blue, or three percentages such as 60%,100%,80%",
                quoted(text)
            )
        };
        if !text.contains('%') {
            let is_list = text.contains(',') && Rgb::from_levels(text).is_none();
            return if is_list { Err(not_three()) } else { Rgb::from_typed(text).map(Self::from) };
        }
        let parts = text.trim().strip_suffix('%').ok_or_else(not_three)?.split('%');
        let number = |part: &str| part.trim_start_matches([',', ';', ' ']).trim().parse().ok();
        let numbers: Vec<f64> = parts.map(number).collect::<Option<_>>().ok_or_else(not_three)?;
        Self::from_percentages(numbers.try_into().map_err(|_| not_three())?)
    }
}

impl fmt::Display for Tint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Shares::Color(color) => f.write_str(&color.name()),
            Shares::Percentages([red, green, blue]) => write!(f, "{red}%,{green}%,{blue}%"),
        }
    }
}
