//! One step of iteratively reweighted least squares, for the decoder's small fits.

use crate::least_squares::NormalEquations;

/// It says that the terms times their factors add up to the value.
#[derive(Clone, Copy)]
pub(crate) struct Equation<const N: usize> {
    pub(crate) terms: [f32; N],
    pub(crate) value: f32,
}

impl<const N: usize> Equation<N> {
    pub(crate) fn residual(&self, factors: &[f32; N]) -> f32 {
        self.value - self.terms.iter().zip(factors).map(|(term, factor)| term * factor).sum::<f32>()
    }
}

/// The factors that fit some equations best, each with its weight. `prior` equations say that each
/// factor is 0.
pub(crate) fn weighted_fit<const N: usize>(
    equations: impl Iterator<Item = (Equation<N>, f32)>,
    prior: f32,
) -> [f32; N] {
    let mut normal = NormalEquations::new(prior.into());
    for (Equation { terms, value }, weight) in equations {
        normal.add(terms.map(f64::from), value.into(), weight.into());
    }
    normal.solve().factors.map(|factor| factor as f32)
}
