//! Recognising a sinusoid of any period, phase, brightness, floor and gamma.

use std::collections::HashSet;
use std::f64::consts::TAU;

use crate::color::Rgb;
use crate::least_squares::{NormalEquations, Solution};

/// The root mean square, in levels, that rounding or truncating a sinusoid can leave.
const ROUNDING: f64 = 0.75;
/// The same for a sinusoid that is to be decoded, whose response curve need not be a power.
const OTHER_RESPONSE: f64 = 4.0;
/// A round number of periods or pixels is taken if its misfit is at most this multiple of the best.
const ROUND_NUMBER: f64 = 1.05;
/// In periods across the image. A fit comes at least this near.
const NEAR_ROUND: f64 = 0.05;
/// In levels. Rounding to the nearest level leaves 0.29, so such a fit needs no gamma.
const ROUNDED_ONLY: f64 = 0.32;
/// In equations. At a period of 2 px the sine is 0 at every pixel, and this keeps the fit solvable.
const NYQUIST_PRIOR: f64 = 1e-9;
/// In periods across the image. From so many, their count hardly depends on the gamma.
const MANY_PERIODS: f64 = 6.0;
/// Any straight ramp is a shorter piece of some sinusoid.
const FEWEST_PERIODS: f64 = 0.3;

/// The period in pixels, if every channel that changes is a sinusoid of it.
pub(super) fn period(line: &[Rgb]) -> Option<f64> {
    let mut channels: Vec<Vec<u8>> =
        (0..3).map(|channel| line.iter().map(|color| color.0[channel]).collect()).collect();
    channels.retain(|levels| levels.iter().any(|&level| level != levels[0]));
    channels.dedup();
    let counts: Vec<f64> = channels
        .iter()
        .map(|levels| fit(levels, ROUNDING).map(|fit| fit.0))
        .collect::<Option<_>>()?;
    let first = *counts.first()?;
    counts.iter().all(|count| (count - first).abs() < 0.05).then(|| line.len() as f64 / first)
}

/// The period in pixels and the phase at 0 in radians, if the channels that change show one sinusoid.
pub(super) fn period_and_phase(line: &[Rgb]) -> Option<(f64, f64)> {
    let range = |channel: usize| {
        let levels = || line.iter().map(|color| color.0[channel]);
        levels().max().unwrap_or(0) - levels().min().unwrap_or(0)
    };
    let strongest = (0..3).max_by_key(|&channel| range(channel))?;
    let levels: Vec<u8> = line.iter().map(|color| color.0[strongest]).collect();
    let opposes = |pair: &[Rgb]| {
        let change = |channel: usize| i32::from(pair[1].0[channel]) - i32::from(pair[0].0[channel]);
        (0..3).any(|channel| change(channel) * change(strongest) < 0)
    };
    if line.windows(2).any(opposes) {
        return None;
    }
    let (count, linear) = fit(&levels, OTHER_RESPONSE)?;
    let length = line.len() as f64;
    // Programs count whole periods or pixels, which a fit to rounded levels only comes near.
    let most = ROUND_NUMBER * linear.misfit(count);
    let bent = |log_gamma: f64| Linear::new(&levels, log_gamma.exp());
    let at_round = |round: f64| {
        let plain = Some(bent(0.0)).filter(|plain| plain.misfit(round) <= most);
        let best = || bent(minimum(-1.7, 1.7, |log_gamma| bent(log_gamma).misfit(round)).0);
        let (misfit, phase) = plain.unwrap_or_else(best).solve(round);
        (misfit <= most).then_some((length / round, phase))
    };
    let round = [count.round(), length / (length / count).round()].into_iter();
    let near = round.filter(|round| (round - count).abs() < NEAR_ROUND).find_map(at_round);
    near.or_else(|| Some((length / count, linear.solve(count).1)))
}

/// How many periods the levels span, and the light that shows them best.
fn fit(levels: &[u8], most_misfit: f64) -> Option<(f64, Linear)> {
    // A sinusoid turns twice in a period, whatever curve its levels went through.
    let mut rises: Vec<bool> =
        levels.windows(2).filter(|pair| pair[0] != pair[1]).map(|pair| pair[0] < pair[1]).collect();
    rises.dedup();
    let rough = rises.len() as f64 / 2.0;
    // Near 2 px a period, rounding hides some of the turns.
    let most = (rough * 1.02 + 2.0).min(levels.len() as f64 / 2.0);
    let least = (rough - 1.5).max(FEWEST_PERIODS);
    let candidates = (0..).map(|eighth| least + f64::from(eighth) / 8.0).take_while(|&c| c < most);
    let plain = Linear::new(levels, 1.0);
    let (misfit, near) =
        candidates.map(|c| (plain.misfit(c), c)).min_by(|a, b| a.0.total_cmp(&b.0))?;
    if misfit > 0.7 * plain.deviation() {
        return None;
    }
    let reach = if near < 2.0 { 0.7 } else { 0.15 };
    let with_gamma = |log_gamma: f64| {
        let linear = Linear::new(levels, log_gamma.exp());
        let least = (near - reach).max(FEWEST_PERIODS);
        let (count, misfit) = minimum(least, near + reach, |count| linear.misfit(count));
        (count, misfit, linear)
    };
    let mut best = with_gamma(0.0);
    if best.1 > ROUNDED_ONLY {
        // Over many periods the count hardly depends on the gamma, which saves a nested search.
        let misfit = |log_gamma: f64| match best.0 > MANY_PERIODS {
            true => Linear::new(levels, log_gamma.exp()).misfit(best.0),
            false => with_gamma(log_gamma).1,
        };
        let mut bent = with_gamma(minimum(-1.7, 1.7, misfit).0);
        if bent.1 > ROUNDED_ONLY && best.0 > MANY_PERIODS {
            let misfit = |log_gamma: f64| Linear::new(levels, log_gamma.exp()).misfit(bent.0);
            bent = with_gamma(minimum(-1.7, 1.7, misfit).0);
        }
        best = std::cmp::min_by(best, bent, |a, b| a.1.total_cmp(&b.1));
    }
    (best.1 <= most_misfit + coarse_rounding(levels)).then_some((best.0, best.2))
}

/// What a depth of 3 to 7 bits adds to the misfit, in levels, if all levels are those of one.
fn coarse_rounding(levels: &[u8]) -> f64 {
    // Two levels are a plane, and four may be stripes.
    if levels.iter().collect::<HashSet<_>>().len() <= 4 {
        return 0.0;
    }
    let steps = (3..=7).map(|bits| 255.0 / f64::from((1 << bits) - 1));
    let holds = |step: &f64| {
        levels
            .iter()
            .map(|&level| f64::from(level))
            .all(|level| ((level / step).round() * step).round() == level)
    };
    steps.into_iter().find(holds).map_or(0.0, |step| ROUNDED_ONLY * step)
}

/// Light from 0 to 1, each with the weight that turns its squared error into squared levels.
struct Linear(Vec<(f64, f64)>);

impl Linear {
    fn new(levels: &[u8], gamma: f64) -> Self {
        let light = |level: f64| (level.max(0.0) / 255.0).powf(gamma);
        let table: Vec<(f64, f64)> = (0..256)
            .map(f64::from)
            .map(|level| {
                (light(level), (light(level + 0.5) - light(level - 0.5)).max(2e-4).powi(-2))
            })
            .collect();
        Self(levels.iter().map(|&level| table[usize::from(level)]).collect())
    }

    fn deviation(&self) -> f64 {
        let mean = |power| {
            self.0.iter().map(|(light, _)| light.powi(power)).sum::<f64>() / self.0.len() as f64
        };
        255.0 * (mean(2) - mean(1).powi(2)).sqrt()
    }

    /// The root mean square error, in levels, of the best sinusoid of so many periods.
    fn misfit(&self, periods: f64) -> f64 {
        self.solve(periods).0
    }

    /// That error, and the phase of that sinusoid.
    fn solve(&self, periods: f64) -> (f64, f64) {
        let (turn_sine, turn_cosine) = (TAU * periods / self.0.len() as f64).sin_cos();
        let (mut sine, mut cosine) = 0.0_f64.sin_cos();
        let mut equations = NormalEquations::new(NYQUIST_PRIOR);
        for &(light, weight) in &self.0 {
            equations.add([1.0, cosine, sine], light, weight);
            (cosine, sine) =
                (cosine * turn_cosine - sine * turn_sine, sine * turn_cosine + cosine * turn_sine);
        }
        let Solution { factors: [_, of_cosine, of_sine], squared_residuals } = equations.solve();
        ((squared_residuals / self.0.len() as f64).sqrt(), (-of_sine).atan2(of_cosine))
    }
}

/// Where a function with one dip is least, and its value there, by golden sections.
fn minimum(mut low: f64, mut high: f64, function: impl Fn(f64) -> f64) -> (f64, f64) {
    const SHORTER: f64 = 0.381_966_011_25;
    let mut best = low + SHORTER * (high - low);
    let mut value = function(best);
    for _ in 0..22 {
        let probe = low + high - best;
        let probed = function(probe);
        let (kept, dropped) = if probed < value { (probe, best) } else { (best, probe) };
        *if dropped < kept { &mut low } else { &mut high } = dropped;
        best = kept;
        value = probed.min(value);
    }
    (best, value)
}
