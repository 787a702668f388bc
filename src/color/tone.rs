//! From an intensity to the level that is stored.

use super::palette::{Palette, first_duplicate};
use super::response::Response;
use super::rgb::Rgb;
use crate::error::{Error, Result, invalid, message};

/// Lifts an exact half, such as the 127.5 of a sinusoid's midpoint, over the rounding error of
/// the cosine, so that it rounds up wherever it occurs.
const HALF: f64 = 0.5 + 1e-7;

/// Brightness and gamma: level = round(max · (B·v)^(1/G)). A response takes the gamma's place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tone {
    brightness: f64,
    gamma: f64,
    response: Option<Response>,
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
        Ok(Self { brightness, gamma, response })
    }

    /// The level, up to `max`, for an intensity from 0 to 1.
    pub(crate) fn level(&self, intensity: f64, max: u16) -> u16 {
        let linear = self.brightness * intensity;
        let encoded = match &self.response {
            Some(response) => response.level_for(linear) / 255.0,
            None if self.gamma == 1.0 => linear,
            None => libm::pow(linear, 1.0 / self.gamma),
        };
        (f64::from(max) * encoded + HALF) as u16
    }

    /// A colour at an intensity from 0 to 1.
    pub(crate) fn shade(&self, color: Rgb, intensity: f64) -> Rgb {
        Rgb(color.0.map(|level| self.level(f64::from(level) / 255.0 * intensity, 255) as u8))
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
        Err(self.too_dim(&format!("{codes}, {}", shades[first])))
    }

    /// Refuses a tone under which full intensity is black.
    pub(crate) fn check_lights(&self, max: u16) -> Result<()> {
        if self.level(1.0, max) == 0 { Err(self.too_dim("white to black")) } else { Ok(()) }
    }

    fn too_dim(&self, loss: &str) -> Error {
        let Self { brightness, gamma, response } = self;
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
