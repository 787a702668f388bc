//! The order of temporal unwrapping: the safest way from a coarse position down to the finest
//! sinusoid, through the other sinusoids and their heterodyne beats.

use super::thresholds::PLANNING;
use super::wave::Wave;

/// A sinusoid, or the beat of several.
#[derive(Clone, Debug)]
pub(crate) struct SyntheticWave {
    /// Waves, each with the factor of its phase.
    pub(crate) terms: Vec<(usize, f32)>,
    pub(crate) period: f32,
    /// As a multiple of one wave's.
    pub(crate) noise: f32,
}

/// From the longest period to the finest.
pub(crate) struct Hierarchy(pub(crate) Vec<SyntheticWave>);

impl Hierarchy {
    /// `waves` run from coarse to fine. The first tier must span `range` pixels.
    pub(crate) fn new(waves: &[Wave], range: f64) -> Option<Self> {
        let mut tiers = tiers(waves);
        tiers.sort_by(|a, b| b.period.total_cmp(&a.period));
        // For each tier, the cost of the best way to it, and the tier before.
        let mut ways: Vec<(f64, Option<usize>)> = Vec::new();
        for tier in &tiers {
            let period = f64::from(tier.period);
            let noise = f64::from(tier.noise);
            let cost = |risk: f64| {
                if risk <= PLANNING.riskiest_step { risk.powi(4) } else { f64::INFINITY }
            };
            let first = if period > PLANNING.spanning * range {
                cost(noise.hypot(PLANNING.tight_range_risk * range / period))
            } else {
                f64::INFINITY
            };
            let from = ways.iter().zip(&tiers).enumerate().map(|(index, (way, above))| {
                (
                    way.0 + cost(noise.hypot(f64::from(above.noise * above.period) / period)),
                    Some(index),
                )
            });
            let best = from.chain([(first, None)]).min_by(|a, b| a.0.total_cmp(&b.0))?;
            ways.push(best);
        }
        let finest = tiers.iter().position(|tier| tier.terms == [(waves.len() - 1, 1.0)])?;
        let mut path: Vec<SyntheticWave> =
            std::iter::successors(Some(finest), |&tier| ways[tier].1)
                .map(|tier| tiers[tier].clone())
                .collect();
        path.reverse();
        ways[finest].0.is_finite().then_some(Self(path))
    }
}

/// Each wave, and the beats of two or three that lie near each other in the list.
fn tiers(waves: &[Wave]) -> Vec<SyntheticWave> {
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
    let tier = |terms: Vec<(usize, f32)>| {
        let frequency: f64 =
            terms.iter().map(|&(wave, factor)| f64::from(factor) / waves[wave].period).sum();
        let noise = terms.iter().map(|(_, factor)| factor * factor).sum::<f32>().sqrt();
        let terms = terms
            .into_iter()
            .map(|(wave, factor)| (wave, factor * frequency.signum() as f32))
            .collect();
        (frequency.abs() > 1e-7).then_some(SyntheticWave {
            terms,
            period: frequency.abs().recip() as f32,
            noise,
        })
    };
    placed.filter_map(|terms| tier(terms.filter(|term| term.1 != 0.0).collect())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn periods(counts: &[f64], range: f64) -> Option<Vec<f32>> {
        let waves: Vec<Wave> = counts.iter().map(|count| Wave::new(1000.0 / count, None)).collect();
        Some(Hierarchy::new(&waves, range)?.0.iter().map(|tier| tier.period.round()).collect())
    }

    #[test]
    fn close_frequencies_beat_to_one_period_across_the_image() {
        let tiers = periods(&[59.0, 64.0, 70.0], 1000.0).unwrap();
        assert_eq!((tiers[0], tiers[tiers.len() - 1]), (1000.0, 14.0));
    }

    #[test]
    fn a_lone_sinusoid_needs_a_range_within_its_period() {
        assert_eq!(periods(&[10.0], 1000.0), None);
        assert_eq!(periods(&[10.0], 100.0), Some(vec![100.0]));
    }
}
