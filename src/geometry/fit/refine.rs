//! All parameters together, by Levenberg-Marquardt with a robust loss.
//!
//! A view has over a thousand residuals but only 24 parameters. Each is therefore handed to the
//! solver as the triangular root of its normal equations, which has the same minimum.

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::storage::Owned;
use nalgebra::{DMatrix, DVector, Dyn};
use rayon::prelude::*;

use super::model::{LENS, Model, POSE, RIG};
use super::thresholds::FIT;
use crate::geometry::board::View;
use crate::numeric::median;

/// The parameters that one view depends on.
const OWN: usize = RIG + POSE;
/// The step of a numerical derivative, as a share of the parameter: near the root of the
/// residuals' own precision.
const STEP: f64 = 1e-6;
/// Keeps a root real where a view says nothing of a parameter, and is too small to move the minimum.
const RIDGE: f64 = 1e-11;
/// A relative change of the cost at which the parameters are far within their uncertainty.
const SETTLED: f64 = 1e-7;
/// A fit that converges needs about 20 evaluations.
const MOST_EVALUATIONS: usize = 200;
/// Sound poses need two rounds, and one that does not belong takes a few more to stand out.
const MOST_ROUNDS: usize = 8;
/// Noise that keeps this share of its size over a round has been found.
const STEADY_NOISE: f64 = 0.9;
/// The median length of a vector of two standard normal errors.
const MEDIAN_LENGTH: f64 = 1.177;

/// The standard deviations of a corner and of a patch, in pixels.
type Noise = [f64; 2];

fn noise(views: &[&View], model: &Model) -> Noise {
    let residuals =
        |(index, view): (usize, &&View)| model.with_board(index).residuals(view, &model.rays(view));
    let all: Vec<_> = views.iter().enumerate().map(residuals).collect();
    [0, 1].map(|kind| {
        let lengths = all.iter().flat_map(|both| &both[kind]).map(|residual| residual.norm());
        (median(lengths) / MEDIAN_LENGTH).max(FIT.least_noise)
    })
}

/// Views without patches fit the camera alone.
///
/// Each round shows the noise better, so the next gives less weight to what does not fit.
pub(super) fn refined(views: &[&View], mut model: Model) -> Option<Model> {
    for _ in 0..MOST_ROUNDS {
        let before = noise(views, &model);
        model = refined_once(views, model, FIT.strict)?;
        if noise(views, &model).iter().zip(before).all(|(now, before)| *now > STEADY_NOISE * before)
        {
            break;
        }
    }
    Some(model)
}

/// The last fit, once only the poses that belong together are left.
pub(super) fn polished(views: &[&View], model: Model) -> Option<Model> {
    refined_once(views, model, FIT.lenient)
}

fn refined_once(views: &[&View], model: Model, outlier: f64) -> Option<Model> {
    let problem = Problem::new(views, model, outlier);
    let patience = MOST_EVALUATIONS.div_ceil(problem.model.0.len());
    let solver =
        LevenbergMarquardt::new().with_ftol(SETTLED).with_xtol(RIDGE).with_patience(patience);
    Some(solver.minimize(problem).0)
        .filter(|problem| problem.roots.is_some())
        .map(|problem| problem.model)
}

/// The covariance of the rig's parameters, by two estimates.
///
/// The first takes the residuals as independent, which a bent board's are not. The second, where
/// poses can be spared, is the jackknife: how far the result moves when each is left out.
pub(super) fn covariances(views: &[&View], model: &Model) -> Option<Vec<DMatrix<f64>>> {
    let without_board = |root: &DMatrix<f64>| {
        // The Schur complement, which keeps the residual as its last row and column.
        let mut normal = root.tr_mul(root);
        for pivot in RIG..OWN {
            let column = normal.column(pivot).into_owned();
            normal.ger(-column[pivot].recip(), &column, &column, 1.0);
        }
        normal
    };
    let each: Vec<DMatrix<f64>> =
        Problem::new(views, model.clone(), FIT.lenient).roots?.iter().map(without_board).collect();
    let all = each.iter().fold(DMatrix::zeros(OWN + 1, OWN + 1), |sum, normal| sum + normal);
    let solver = |normal: &DMatrix<f64>| normal.view((0, 0), (RIG, RIG)).into_owned().cholesky();
    let shift = |own: &DMatrix<f64>| {
        let others = &all - own;
        Some(solver(&others)?.solve(&others.view((0, OWN), (RIG, 1)).into_owned()))
    };
    let shifts = each
        .iter()
        .map(shift)
        .collect::<Option<Vec<_>>>()
        .filter(|_| views.len() > FIT.least_poses);
    let jackknife = shifts.map(|shifts| {
        let sum = shifts
            .iter()
            .fold(DMatrix::zeros(RIG, RIG), |sum, shift| sum + shift * shift.transpose());
        sum * (1.0 - 1.0 / views.len() as f64)
    });
    Some([solver(&all)?.inverse()].into_iter().chain(jackknife).collect())
}

struct Problem<'a> {
    views: &'a [&'a View],
    model: Model,
    noise: Noise,
    /// In deviations of the noise: the residual that has half its weight.
    outlier: f64,
    /// For each view, R with RᵀR = [J r]ᵀ[J r]. `None` where the model predicts no numbers.
    roots: Option<Vec<DMatrix<f64>>>,
}

impl<'a> Problem<'a> {
    fn new(views: &'a [&'a View], model: Model, outlier: f64) -> Self {
        let mut problem = Self { views, noise: noise(views, &model), model, outlier, roots: None };
        problem.set_params(&problem.params());
        problem
    }

    fn root(&self, index: usize) -> Option<DMatrix<f64>> {
        let (view, model) = (self.views[index], self.model.with_board(index));
        let shared = (view.patches.len() as f64 / FIT.independent_patches).sqrt().max(1.0);
        let weighted = |model: &Model, rays: &[_]| -> Vec<f64> {
            let kinds = model.residuals(view, rays).into_iter().zip(self.noise).zip([1.0, shared]);
            let robust = kinds.flat_map(|((residuals, noise), shared)| {
                residuals.into_iter().map(move |residual| {
                    let square = (residual.norm_squared() / (self.outlier * noise).powi(2))
                        .max(f64::MIN_POSITIVE);
                    residual * ((square.ln_1p() / square).sqrt() / (noise * shared))
                })
            });
            robust.flat_map(<[f64; 2]>::from).collect()
        };
        let rays = model.rays(view);
        let residuals = weighted(&model, &rays);
        let derivative = |parameter: usize| {
            let (mut moved, step) = (model.clone(), STEP * model.0[parameter].abs().max(1.0));
            moved.0[parameter] += step;
            let changed = if parameter < LENS {
                weighted(&moved, &moved.rays(view))
            } else {
                weighted(&moved, &rays)
            };
            changed.into_iter().zip(&residuals).map(move |(changed, own)| (changed - own) / step)
        };
        let columns: Vec<f64> =
            (0..OWN).flat_map(derivative).chain(residuals.iter().copied()).collect();
        let both = DMatrix::from_vec(residuals.len(), OWN + 1, columns);
        let mut normal = both.tr_mul(&both);
        (0..=OWN)
            .for_each(|index| normal[(index, index)] += RIDGE * normal[(index, index)].max(RIDGE));
        Some(normal.cholesky()?.l().transpose())
            .filter(|root| root.iter().all(|entry| entry.is_finite()))
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, numbers: &DVector<f64>) {
        self.model = Model(numbers.as_slice().to_vec());
        self.roots = (0..self.views.len()).into_par_iter().map(|index| self.root(index)).collect();
    }

    fn params(&self) -> DVector<f64> {
        DVector::from_vec(self.model.0.clone())
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        let last_columns =
            self.roots.as_ref()?.iter().flat_map(|root| &root.as_slice()[OWN * (OWN + 1)..]);
        Some(DVector::from_vec(last_columns.copied().collect()))
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let roots = self.roots.as_ref()?;
        Some(DMatrix::from_fn(roots.len() * (OWN + 1), self.model.0.len(), |row, column| {
            let (index, row) = (row / (OWN + 1), row % (OWN + 1));
            match column.checked_sub(RIG) {
                None => roots[index][(row, column)],
                Some(past) if past / POSE == index => roots[index][(row, RIG + past % POSE)],
                Some(_) => 0.0,
            }
        }))
    }
}
