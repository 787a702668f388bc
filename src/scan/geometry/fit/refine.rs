//! All parameters together, by Levenberg-Marquardt.

use super::equations::{Equations, Loss, ViewEquations};
use super::model::RigModel;
use super::thresholds::FIT;
use crate::scan::geometry::board::View;

/// In squared deviations: a gain at which the parameters are far within their uncertainty.
const SETTLED: f64 = 0.01;
/// A fit that converges needs about ten.
const MOST_STEPS: usize = 60;
/// Marquardt's damping starts near a step of Gauss-Newton, and past the last value no step is left.
const DAMPINGS: [f64; 2] = [1e-8, 1e4];
/// Valid poses need two rounds, and one that does not belong takes a few more to stand out.
const MOST_ROUNDS: usize = 8;
/// Noise that keeps this share of its size over a round has been found.
const STEADY_NOISE: f64 = 0.9;

/// Views without patches fit the camera alone.
///
/// Each round shows the noise better, so the next gives less weight to what does not fit.
pub(super) fn refined(views: &[&View], mut model: RigModel) -> Option<RigModel> {
    let mut loss = Loss::new(views, &model, FIT.strict);
    for _ in 0..MOST_ROUNDS {
        model = minimised(views, model, loss)?;
        let before = std::mem::replace(&mut loss, Loss::new(views, &model, FIT.strict));
        if (0..2).all(|kind| loss.noise[kind] > STEADY_NOISE * before.noise[kind]) {
            break;
        }
    }
    Some(model)
}

/// The last fit, once only the poses that belong together are left.
pub(super) fn polished(views: &[&View], model: RigModel) -> RigModel {
    let loss = Loss::new(views, &model, FIT.lenient);
    minimised(views, model.clone(), loss).unwrap_or(model)
}

pub(super) fn minimised(views: &[&View], mut model: RigModel, loss: Loss) -> Option<RigModel> {
    let mut cost = Some(loss.cost(views, &model)).filter(|cost| cost.is_finite())?;
    let mut damping = DAMPINGS[0];
    for _ in 0..MOST_STEPS {
        let each = ViewEquations::all(views, &model, loss);
        let (better, lower) = loop {
            let tried = stepped(&model, &each, damping).map(|next| (loss.cost(views, &next), next));
            match tried {
                Some((lower, better)) if lower < cost => break (better, lower),
                _ if damping > DAMPINGS[1] => return Some(model),
                _ => damping *= 10.0,
            }
        };
        model = better;
        if cost - lower < SETTLED {
            break;
        }
        cost = lower;
        damping = (damping / 10.0).max(DAMPINGS[0]);
    }
    Some(model)
}

fn stepped(model: &RigModel, each: &[ViewEquations], damping: f64) -> Option<RigModel> {
    let reduced: Vec<Equations> = each.iter().map(|view| view.without_board(damping)).collect();
    let step = Equations::sum(model, &reduced).step()?;
    let mut next = model.clone();
    next.shared.iter_mut().zip(&step).for_each(|(value, step)| *value += step);
    for (board, view) in next.boards.iter_mut().zip(each) {
        let step = view.board_step(&step, damping)?;
        board.iter_mut().zip(&step).for_each(|(value, step)| *value += step);
    }
    Some(next)
}
