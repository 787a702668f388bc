//! How far the shared parameters may be wrong.

use super::equations::{Equations, Loss, ViewEquations};
use super::model::{ROTATION, RigModel, SHARED};
use super::thresholds::FIT;
use crate::least_squares::{Symmetric, dot};
use crate::scan::geometry::board::View;

pub(super) struct Uncertainty {
    /// The covariance if the residuals are independent, which those of a real board are not.
    formal: Symmetric,
    /// The covariance by how far the result moves when each pose is left out. It is zero where no
    /// pose can be spared.
    jackknife: Symmetric,
    each: Vec<Equations>,
    all: Equations,
}

/// A turn of the projector against the camera, from one pose on.
pub(super) struct Turn {
    pub(super) first_pose: usize,
    /// In radians.
    pub(super) angle: f64,
    /// In squared deviations: how much of the misfit it explains.
    pub(super) gain: f64,
}

impl Uncertainty {
    /// `None` where the views do not determine the parameters.
    pub(super) fn new(views: &[&View], model: &RigModel) -> Option<Self> {
        let of_views = ViewEquations::all(views, model, Loss::new(views, model, FIT.lenient));
        let each: Vec<Equations> = of_views.iter().map(|view| view.without_board(0.0)).collect();
        let all = Equations::sum(model, &each);
        let mut formal = all.normal.inverse()?;
        for held in (0..SHARED).filter(|&index| model.is_held[index]) {
            formal.rows[held][held] = 0.0;
        }
        let mut jackknife = Symmetric::zeros(SHARED);
        if views.len() > FIT.least_poses {
            let weight = 1.0 - 1.0 / views.len() as f64;
            for own in &each {
                let mut others = all.clone();
                others.add(-1.0, own);
                if let Some(shift) = others.step() {
                    jackknife.add_outer(weight, &shift);
                }
            }
        }
        Some(Self { formal, jackknife, each, all })
    }

    /// The standard deviation of a quantity with this gradient, by the larger estimate.
    pub(super) fn deviation(&self, gradient: &[f64]) -> f64 {
        let variance = |covariance: &Symmetric| dot(&covariance.times(gradient), gradient);
        variance(&self.formal).max(variance(&self.jackknife)).sqrt()
    }

    pub(super) fn of(&self, parameter: usize) -> f64 {
        self.formal_of(parameter).max(self.jackknife.rows[parameter][parameter].sqrt())
    }

    pub(super) fn formal_of(&self, parameter: usize) -> f64 {
        self.formal.rows[parameter][parameter].sqrt()
    }

    /// The turn that explains most, by Rao's score test at each place in the order of the poses.
    pub(super) fn likeliest_turn(&self) -> Option<Turn> {
        let mut later = Equations::none();
        let mut turns = Vec::new();
        for (first_pose, own) in self.each.iter().enumerate().skip(1).rev() {
            later.add(1.0, own);
            let turn = self.of_turn(&later);
            if let Some(step) = turn.step() {
                let angle = dot(&step, &step).sqrt();
                let gain = -dot(&step, &turn.gradient);
                turns.push(Turn { first_pose, angle, gain });
            }
        }
        turns.into_iter().max_by(|a, b| a.gain.total_cmp(&b.gain))
    }

    /// The equations of a turn of some poses. The other parameters follow it, and take up a part.
    fn of_turn(&self, poses: &Equations) -> Equations {
        let angles = ROTATION..ROTATION + 3;
        let couplings = &poses.normal.rows[angles.clone()];
        let mut turn = Equations {
            normal: poses.normal.part(angles.clone()),
            gradient: poses.gradient[angles].to_vec(),
        };
        for (angle, coupling) in couplings.iter().enumerate() {
            let following = self.formal.times(coupling);
            turn.gradient[angle] -= dot(&following, &self.all.gradient);
            for (entry, other) in turn.normal.rows[angle].iter_mut().zip(couplings) {
                *entry -= dot(&following, other);
            }
        }
        turn
    }
}
