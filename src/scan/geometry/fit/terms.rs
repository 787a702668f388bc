//! Keeping only those terms of the model that the poses determine.

use super::equations::Loss;
use super::model::{CAMERA, K2, P1, P2, PROJECTOR, RigModel, SKEW, STRETCH};
use super::refine;
use super::thresholds::{FIT, WARNING};
use super::uncertainty::Uncertainty;
use crate::scan::geometry::board::View;

const OPTIONAL: [usize; 7] = [
    CAMERA + K2,
    CAMERA + P1,
    CAMERA + P2,
    PROJECTOR + K2,
    PROJECTOR + P1,
    PROJECTOR + P2,
    STRETCH,
];

pub(super) struct RigFit {
    pub(super) model: RigModel,
    pub(super) uncertainty: Uncertainty,
}

impl RigFit {
    /// With every term that a valid rig may have. A term that the poses leave open is no less real
    /// for that, so this fit says how wrong depths may be.
    pub(super) fn full(views: &[&View], model: RigModel) -> Option<Self> {
        let fit = Self::new(views, model)?;
        let skew = PROJECTOR + SKEW;
        if fit.is_determined(skew) && fit.model.shared[skew].abs() > WARNING.skew {
            return Some(fit);
        }
        fit.without(views, &[skew])
    }

    pub(super) fn determined(&self, views: &[&View]) -> Option<Self> {
        let open: Vec<usize> =
            OPTIONAL.into_iter().filter(|&term| !self.is_determined(term)).collect();
        self.without(views, &open)
    }

    fn new(views: &[&View], model: RigModel) -> Option<Self> {
        let model = refine::polished(views, model);
        Some(Self { uncertainty: Uncertainty::new(views, &model)?, model })
    }

    fn is_determined(&self, term: usize) -> bool {
        self.model.shared[term].abs() > FIT.determined * self.uncertainty.of(term)
    }

    fn without(&self, views: &[&View], terms: &[usize]) -> Option<Self> {
        let mut model = self.model.clone();
        for &term in terms {
            model.shared[term] = 0.0;
            model.is_held[term] = true;
        }
        // Until the others have followed the terms, the residuals overstate the noise.
        let loss = Loss::new(views, &self.model, FIT.lenient);
        Self::new(views, refine::minimised(views, model, loss)?)
    }
}
