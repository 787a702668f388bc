//! Phase-shifted sinusoids with real-valued periods.

use std::f64::consts::TAU;

use super::content::{Content, Role, Series, series_of};
use crate::canvas::Canvas;
use crate::color::Tone;
use crate::error::{Result, invalid};
use crate::formats::{Depth, Raster};
use crate::recipe::{DEFAULT_PERIOD, Key, MAX_FRAMES, Resolved};

/// So many periods on so many pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frequency {
    periods: f64,
    pixels: f64,
}

impl Frequency {
    fn new(options: &Resolved) -> Result<Self> {
        let span = options.canvas.span();
        let (key, given, frequency) = match options.recipe.periods {
            Some(periods) => (Key::Periods, periods, Self { periods, pixels: span as f64 }),
            None => {
                let pixels = options.recipe.period.unwrap_or(DEFAULT_PERIOD);
                (Key::Period, pixels, Self { periods: 1.0, pixels })
            }
        };
        if frequency.period() > 2.0 && frequency.period().is_finite() {
            return Ok(frequency);
        }
        Err(invalid!(
            {key} " {given:?} is out of range: pixels cannot show a period of 2 px or less; "
            "use a period above 2, which is more than 0 and fewer than " (span as f64 / 2.0)
            " periods on {span} pixels"
        ))
    }

    pub(crate) fn period(&self) -> f64 {
        self.pixels / self.periods
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sinusoid {
    pub(crate) wave: Frequency,
    pub(crate) index: usize,
    pub(crate) steps: usize,
    pub(crate) floor: f64,
    /// In turns.
    pub(crate) start_phase: f64,
}

pub(super) fn series(options: &Resolved) -> Result<Series> {
    let (tone, steps, floor) = (options.tone, options.steps(), options.floor());
    if !(3..=MAX_FRAMES).contains(&steps) {
        return Err(invalid!(
            [steps] " {steps} is out of range: a phase takes at least 3 frames to recover, "
            "and the limit is {MAX_FRAMES}; use a number between them"
        ));
    }
    if !(0.0..1.0).contains(&floor) {
        return Err(invalid!(
            [floor] " {floor:?} is out of range; use a share of full intensity, from 0 to below 1"
        ));
    }
    let degrees = options.start_phase();
    if !degrees.is_finite() {
        return Err(invalid!([start-phase] " {degrees} is no angle; use degrees, such as -120"));
    }
    let start_phase = degrees % 360.0 / 360.0;
    let wave = Frequency::new(options)?;
    let max = if options.recipe.bit_depth == Some(16) { u16::MAX } else { 255 };
    tone.check_lights(max)?;
    if tone.level(floor, max) == tone.level(1.0, max) {
        return Err(
            invalid!([floor] " {floor:?} rounds the whole sinusoid to one level; lower it"),
        );
    }
    Ok(series_of((0..steps).map(|index| Sinusoid { wave, index, steps, floor, start_phase })))
}

impl Sinusoid {
    /// F + (1 − F)(0.5 + 0.5 cos(2πx/P − 2πi/N + φ)).
    fn intensity(&self, coordinate: usize) -> f64 {
        let Frequency { periods, pixels } = self.wave;
        // Dropping whole turns first keeps the far edge as precise as the near one.
        let turns = (coordinate as f64 * periods) % pixels / pixels;
        let wave = 0.5 + 0.5 * libm::cos(TAU * (turns + self.phase()));
        self.floor + (1.0 - self.floor) * wave
    }

    /// At coordinate 0, in turns.
    pub(crate) fn phase(&self) -> f64 {
        self.start_phase - self.index as f64 / self.steps as f64
    }
}

impl Content for Sinusoid {
    fn raster(&self, canvas: Canvas, tone: &Tone, depth: Depth) -> Raster {
        let levels = |max| (0..canvas.span()).map(move |x| tone.level(self.intensity(x), max));
        let line = match depth {
            Depth::Grey16 => levels(u16::MAX).flat_map(u16::to_be_bytes).collect(),
            _ => levels(255).map(|level| level as u8).collect(),
        };
        Raster::swept(canvas, depth, line)
    }

    fn role(&self) -> Role {
        Role::Sinusoid
    }

    fn is_grey(&self) -> bool {
        true
    }

    fn summary(&self, canvas: Canvas) -> String {
        let Self { wave, index, steps, .. } = self;
        let (orientation, period) = (canvas.orientation, wave.period());
        format!("{orientation} sinusoid with a period of {period:.2} px, shift {index} of {steps}")
    }

    fn label(&self) -> Option<String> {
        Some(format!("shift{}of{}", self.index, self.steps))
    }
}
