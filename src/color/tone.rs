//! From an intensity to the level that is stored.

use std::ops::RangeInclusive;

use super::palette::{Palette, first_duplicate};
use super::response::Response;
use super::rgb::{Channel, Rgb};
use super::tint::Tint;
use crate::error::{Error, Result, invalid, message};

/// Lifts an exact half, such as the 127.5 of a sinusoid's midpoint, over the rounding error of
/// the cosine, so that it rounds up wherever it occurs.
const HALF: f64 = 0.5 + 1e-7;

/// The depths whose files have 8 bits, with only some of their levels.
pub(crate) const FEW_BITS: RangeInclusive<usize> = 2..=7;

/// Brightness, tint and gamma: level = round(max · (B·t·v)^(1/G)). A response takes the gamma's place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tone {
    brightness: f64,
    gamma: f64,
    response: Option<Response>,
    tint: Option<Tint>,
    /// For a depth of 2 to 7 bits, whose few levels are then spread over those of 8.
    few_bits: Option<usize>,
}

impl Tone {
    pub(crate) fn new(brightness: f64, gamma: f64, response: Option<Response>) -> Result<Self> {
        if !(brightness > 0.0 && brightness <= 1.0) {
            return Err(invalid!(
                [brightness] " {brightness:?} is out of range; use a number above 0 and at most 1"
            ));
        }
        if !(gamma > 0.0 && gamma.is_finite() && gamma.recip().is_finite()) {
            return Err(invalid!(
                [gamma] " {gamma:?} is out of range; use a number above 0, such as 2.2"
            ));
        }
        Ok(Self { brightness, gamma, response, tint: None, few_bits: None })
    }

    pub(crate) fn tinted(self, tint: Option<Tint>) -> Result<Self> {
        if let Some(black) = tint.filter(|tint| tint.strongest_share() == 0.0) {
            return Err(invalid!(
                [tint] " {black} leaves no light; use a colour such as blue, or leave it out"
            ));
        }
        Ok(Self { tint, ..self })
    }

    pub(crate) fn at_depth(self, bits: Option<usize>) -> Self {
        Self { few_bits: bits.filter(|bits| FEW_BITS.contains(bits)), ..self }
    }

    /// The tone of one channel, as a monochrome frame of it has.
    pub(crate) fn of_channel(&self, channel: Channel) -> Self {
        let share = self.tint.map_or(1.0, |tint| tint.share(channel));
        Self { brightness: self.brightness * share, tint: None, ..self.clone() }
    }

    /// The level, up to `max`, for an intensity from 0 to 1. Under a tint it is that of the strongest channel.
    pub(crate) fn level(&self, intensity: f64, max: u16) -> u16 {
        self.level_of_share(self.tint.map_or(1.0, Tint::strongest_share), intensity, max)
    }

    fn level_of_share(&self, share: f64, intensity: f64, max: u16) -> u16 {
        let linear = self.brightness * share * intensity;
        let encoded = match &self.response {
            Some(response) => response.level_for(linear) / 255.0,
            None if self.gamma == 1.0 || linear == 0.0 => linear,
            None => libm::pow(linear, 1.0 / self.gamma),
        };
        self.rounded(encoded, max)
    }

    /// From 0 to 1, to the nearest level that the depth has.
    pub(crate) fn rounded(&self, encoded: f64, max: u16) -> u16 {
        let Some(bits) = self.few_bits else { return (f64::from(max) * encoded + HALF) as u16 };
        let highest = f64::from((1_u8 << bits) - 1);
        (255.0 * (highest * encoded + HALF).floor() / highest + HALF) as u16
    }

    /// A colour at an intensity from 0 to 1.
    pub(crate) fn shade(&self, color: Rgb, intensity: f64) -> Rgb {
        Rgb(Channel::ALL.map(|channel| {
            let share = self.tint.map_or(1.0, |tint| tint.share(channel));
            let intensity = f64::from(color.0[channel as usize]) / 255.0 * intensity;
            self.level_of_share(share, intensity, 255) as u8
        }))
    }

    /// Refuses a tone under which, at the given peak, two codes look alike or one looks unlit.
    pub(crate) fn check_separates(&self, palette: &Palette, peak: f64) -> Result<()> {
        let mut shades: Vec<Rgb> = palette.colors().iter().map(|&c| self.shade(c, peak)).collect();
        if palette.code_of(Rgb::BLACK).is_none() {
            shades.push(Rgb::BLACK);
        }
        let Some((first, second)) = first_duplicate(&shades) else { return Ok(()) };
        let codes = if second < palette.len() {
            format!("codes {first} and {second} to one colour")
        } else {
            format!("code {first} to black")
        };
        let loss = format!("{codes}, {}", shades[first]);
        Err(self.blamed(&loss, |plain| plain.check_separates(palette, peak)))
    }

    /// Refuses a tone under which full intensity is black.
    pub(crate) fn check_lights(&self, max: u16) -> Result<()> {
        if self.level(1.0, max) > 0 {
            return Ok(());
        }
        Err(self.blamed("white to black", |plain| plain.check_lights(max)))
    }

    /// Names the option without which `check` would pass.
    fn blamed(&self, loss: &str, check: impl Fn(&Self) -> Result<()>) -> Error {
        if let Some(bits) = self.few_bits
            && check(&Self { few_bits: None, ..self.clone() }).is_ok()
        {
            return invalid!([bit-depth] " {bits} rounds {loss}; use more bits");
        }
        if let Some(tint) = self.tint
            && check(&Self { tint: None, few_bits: None, ..self.clone() }).is_ok()
        {
            return invalid!(
                [tint] " {tint} turns {loss}; leave some light in every channel, as in "
                "60%,100%,80%, or use colours that differ in the light that it keeps, such as greys"
            );
        }
        let Self { brightness, gamma, response, .. } = self;
        let curve = match response {
            Some(_) => message!("this "[response]),
            None => message!([gamma] " {gamma:?}"),
        };
        invalid!(
            [brightness] " {brightness:?} with " {curve} " rounds {loss}; "
            "raise the brightness, or use colours that lie further apart"
        )
    }
}
