//! Phase-shifted sinusoids with real-valued periods.

use std::f64::consts::TAU;

use super::content::{Content, Role, Series, grey_line, in_white, series_of};
use super::dither::{self, Profile};
use super::layers::{self, Layer};
use crate::canvas::Canvas;
use crate::color::{Channel, Tone};
use crate::error::{Result, invalid, message};
use crate::formats::{Depth, Raster};
use crate::recipe::{DEFAULT_PERIOD, Key, MAX_FRAMES, Resolved, Wave};

/// In turns. It lifts a pixel that lies exactly on a square wave's edge over the rounding error.
const ON_THE_EDGE: f64 = 1e-9;

/// So many periods on so many pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Frequency {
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

    pub(super) fn period(&self) -> f64 {
        self.pixels / self.periods
    }
}

/// The intensities between which a wave swings.
#[derive(Clone, Copy, Debug)]
struct Swing {
    lowest: f64,
    highest: f64,
}

impl Swing {
    fn new(options: &Resolved) -> Result<Self> {
        let recipe = &options.recipe;
        let (swing, cause) = if recipe.has(Key::Bias) || recipe.has(Key::Amplitude) {
            let bias = options.bias();
            let amplitude = checked_amplitude(bias, recipe.amplitude)?;
            let swing =
                Self { lowest: (bias - amplitude) / 255.0, highest: (bias + amplitude) / 255.0 };
            (
                swing,
                message!([amplitude] " {amplitude:?} rounds the whole sinusoid to one level; raise it"),
            )
        } else {
            let floor = options.floor();
            if !(0.0..1.0).contains(&floor) {
                return Err(invalid!(
                    [floor] " {floor:?} is out of range; use a share of full intensity, from 0 to below 1"
                ));
            }
            let swing = Self { lowest: floor, highest: 1.0 };
            (swing, message!([floor] " {floor:?} rounds the whole sinusoid to one level; lower it"))
        };
        let max = if recipe.bit_depth == Some(16) { u16::MAX } else { 255 };
        options.tone.check_lights(max)?;
        if options.tone.level(swing.lowest, max) == options.tone.level(swing.highest, max) {
            return Err(invalid!({ cause }));
        }
        Ok(swing)
    }
}

/// In levels of 255. Without a given one, it is the largest that fits.
fn checked_amplitude(bias: f64, given: Option<f64>) -> Result<f64> {
    if !(bias > 0.0 && bias < 255.0) {
        return Err(invalid!(
            [bias] " {bias:?} leaves no room for a wave; use a level between 0 and 255, such as 127.5"
        ));
    }
    let largest = bias.min(255.0 - bias);
    let Some(amplitude) = given else { return Ok(largest) };
    if amplitude > 0.0 && amplitude <= bias && bias + amplitude <= 255.0 {
        return Ok(amplitude);
    }
    Err(invalid!(
        [amplitude] " {amplitude:?} around " [bias] " {bias:?} gives the levels " (bias - amplitude)
        " to " (bias + amplitude) ", which must rise within 0 to 255; use an amplitude above 0 and "
        "at most {largest}"
    ))
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Sinusoid {
    pub(super) frequency: Frequency,
    pub(super) index: usize,
    pub(super) steps: usize,
    swing: Swing,
    /// In turns.
    start_phase: f64,
    is_reversed: bool,
    form: Wave,
}

/// Three shifts in the channels of one frame. It holds the first.
#[derive(Debug)]
pub(super) struct InChannels(pub(super) Sinusoid);

pub(super) fn series(options: &Resolved) -> Result<Series> {
    let steps = options.steps();
    if !(3..=MAX_FRAMES).contains(&steps) {
        return Err(invalid!(
            [steps] " {steps} is out of range: a phase takes at least 3 frames to recover, "
            "and the limit is {MAX_FRAMES}; use a number between them"
        ));
    }
    let degrees = options.start_phase();
    if !degrees.is_finite() {
        return Err(invalid!([start-phase] " {degrees} is no angle; use degrees, such as -120"));
    }
    let first = Sinusoid {
        frequency: Frequency::new(options)?,
        index: 0,
        steps,
        swing: Swing::new(options)?,
        start_phase: degrees % 360.0 / 360.0,
        is_reversed: options.reverse_shifts(),
        form: options.wave(),
    };
    if !options.rgb() {
        return Ok(series_of((0..steps).map(|index| Sinusoid { index, ..first })));
    }
    if steps != Channel::ALL.len() {
        return Err(invalid!(
            [steps] " {steps} contradicts " [rgb] ", whose three channels hold three shifts; "
            "leave one of them out"
        ));
    }
    if let Some(bits @ (1..=7 | 16)) = options.recipe.bit_depth {
        return Err(invalid!(
            [bit-depth] " {bits} is for monochrome frames, and " [rgb] " makes one in colour; "
            "use " [steps] " 3 in its place for one file of each shift"
        ));
    }
    let is_dark = |&channel: &Channel| options.tone.of_channel(channel).level(1.0, 255) == 0;
    if let Some(channel) = Channel::ALL.into_iter().find(is_dark) {
        return Err(invalid!(
            [tint] " has no {channel}, which holds one of the three shifts of " [rgb] "; use "
            [steps] " 3 in place of that"
        ));
    }
    if let Some(key) =
        [Key::Channel, Key::SplitChannels].into_iter().find(|&key| options.recipe.has(key))
    {
        return Err(invalid!(
            {key} " would part the three shifts of " [rgb] "; use " [steps] " 3 in place of that"
        ));
    }
    Ok(series_of([InChannels(first)]))
}

impl Sinusoid {
    /// At coordinate 0, in turns.
    pub(super) fn phase(&self) -> f64 {
        let shift = self.index as f64 / self.steps as f64;
        if self.is_reversed { self.start_phase + shift } else { self.start_phase - shift }
    }

    fn intensity(&self, coordinate: f64) -> f64 {
        let Frequency { periods, pixels } = self.frequency;
        // Dropping whole turns first keeps the far edge as precise as the near one.
        let turns = (coordinate * periods) % pixels / pixels + self.phase();
        let wave = match self.form {
            Wave::Square if (turns + 0.25 + ON_THE_EDGE).rem_euclid(1.0) < 0.5 => 1.0,
            Wave::Square => 0.0,
            Wave::Sine | Wave::Dithered => 0.5 + 0.5 * libm::cos(TAU * turns),
        };
        let Swing { lowest, highest } = self.swing;
        lowest + (highest - lowest) * wave
    }

    fn description(&self, canvas: Canvas) -> String {
        let form = match self.form {
            Wave::Sine => "sinusoid",
            Wave::Square => "square wave",
            Wave::Dithered => "dithered sinusoid",
        };
        let period = self.frequency.period();
        format!("{} {form} with a period of {period:.2} px", canvas.orientation)
    }
}

impl Content for Sinusoid {
    fn raster(&self, canvas: Canvas, tone: &Tone, depth: Depth) -> Raster {
        if self.form != Wave::Dithered {
            return grey_line(canvas, tone, depth, |x| self.intensity(x as f64));
        }
        let period = self.frequency.period();
        let profile =
            Profile { intensity: &|x| self.intensity(x), period, crest: -self.phase() * period };
        in_white(dither::mask(canvas, &profile), tone, depth)
    }

    fn role(&self) -> Role {
        if self.form == Wave::Sine { Role::Sinusoid } else { Role::OtherWave }
    }

    fn profiles(&self, canvas: Canvas) -> Vec<Vec<f32>> {
        vec![(0..canvas.span()).map(|x| self.intensity(x as f64) as f32).collect()]
    }

    fn is_lit_or_unlit(&self) -> bool {
        self.form == Wave::Dithered
    }

    fn summary(&self, canvas: Canvas) -> String {
        format!("{}, shift {} of {}", self.description(canvas), self.index, self.steps)
    }

    fn label(&self) -> Option<String> {
        Some(format!("shift{}of{}", self.index, self.steps))
    }
}

impl Content for InChannels {
    fn raster(&self, canvas: Canvas, tone: &Tone, _: Depth) -> Raster {
        let layer = |channel: Channel| {
            let shift = Sinusoid { index: channel as usize, ..self.0 };
            Layer::of_channel(
                shift.raster(canvas, &tone.of_channel(channel), Depth::Grey8),
                channel,
            )
        };
        layers::combined(Channel::ALL.map(layer).into())
    }

    fn role(&self) -> Role {
        Role::OtherWave
    }

    fn profiles(&self, canvas: Canvas) -> Vec<Vec<f32>> {
        (0..self.0.steps).flat_map(|index| Sinusoid { index, ..self.0 }.profiles(canvas)).collect()
    }

    fn is_grey(&self) -> bool {
        false
    }

    fn summary(&self, canvas: Canvas) -> String {
        format!("{}, three shifts in red, green and blue", self.0.description(canvas))
    }
}
