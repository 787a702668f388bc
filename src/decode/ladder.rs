//! The safest way from a rough position down to the finest sinusoid, by sinusoids and their beats.

use super::plan::Wave;

/// A step is refused if it multiplies the noise of a phase by more than this.
const RISKIEST: f64 = 260.0;

/// A sinusoid, or the beat of several.
#[derive(Clone, Debug)]
pub(super) struct Rung {
    /// Waves, each with the factor of its phase.
    pub(super) terms: Vec<(usize, f32)>,
    pub(super) period: f32,
    /// As a multiple of one wave's.
    pub(super) noise: f32,
}

/// From the longest period to the finest.
pub(super) struct Ladder(pub(super) Vec<Rung>);

impl Ladder {
    /// `waves` run from coarse to fine. The first rung must span `range` pixels.
    pub(super) fn new(waves: &[Wave], range: f64) -> Option<Self> {
        let mut rungs = rungs(waves);
        rungs.sort_by(|a, b| b.period.total_cmp(&a.period));
        // For each rung, the cost of the best way to it, and the rung before.
        let mut ways: Vec<(f64, Option<usize>)> = Vec::new();
        for rung in &rungs {
            let (period, noise) = (f64::from(rung.period), f64::from(rung.noise));
            let cost = |risk: f64| if risk <= RISKIEST { risk.powi(4) } else { f64::INFINITY };
            let first = if period > 0.999 * range {
                cost(noise.hypot(6.0 * range / period))
            } else {
                f64::INFINITY
            };
            let from = ways.iter().zip(&rungs).enumerate().map(|(index, (way, above))| {
                (
                    way.0 + cost(noise.hypot(f64::from(above.noise * above.period) / period)),
                    Some(index),
                )
            });
            let best = from.chain([(first, None)]).min_by(|a, b| a.0.total_cmp(&b.0))?;
            ways.push(best);
        }
        let finest = rungs.iter().position(|rung| rung.terms == [(waves.len() - 1, 1.0)])?;
        let mut path: Vec<Rung> = std::iter::successors(Some(finest), |&rung| ways[rung].1)
            .map(|rung| rungs[rung].clone())
            .collect();
        path.reverse();
        ways[finest].0.is_finite().then_some(Self(path))
    }
}

/// Each wave, and the beats of two or three that lie near each other in the list.
fn rungs(waves: &[Wave]) -> Vec<Rung> {
    const FORMS: [&[f32]; 9] = [
        &[1.0],
        &[-1.0, 1.0],
        &[-1.0, 0.0, 1.0],
        &[2.0, -1.0],
        &[-2.0, 1.0],
        &[3.0, -2.0],
        &[1.0, -2.0, 1.0],
        &[1.0, 1.0, -1.0],
        &[2.0, -3.0, 1.0],
    ];
    let placed = FORMS.iter().flat_map(|form| {
        (0..(waves.len() + 1).saturating_sub(form.len()))
            .map(move |first| (first..).zip(form.iter().copied()))
    });
    let rung = |terms: Vec<(usize, f32)>| {
        let frequency: f64 =
            terms.iter().map(|&(wave, factor)| f64::from(factor) / waves[wave].period).sum();
        let noise = terms.iter().map(|(_, factor)| factor * factor).sum::<f32>().sqrt();
        let terms = terms
            .into_iter()
            .map(|(wave, factor)| (wave, factor * frequency.signum() as f32))
            .collect();
        (frequency.abs() > 1e-7).then_some(Rung {
            terms,
            period: frequency.abs().recip() as f32,
            noise,
        })
    };
    placed.filter_map(|terms| rung(terms.filter(|term| term.1 != 0.0).collect())).collect()
}
