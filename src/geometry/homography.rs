//! Linear fits of a projective map, from which the non-linear fits start.

use nalgebra::{DMatrix, DVector, Matrix3, Vector2};

/// The 3×(N+1) matrix that takes points to pixels best, up to scale, by the direct linear
/// transformation. `None` where the points do not determine it.
pub(super) fn projective<const N: usize>(pairs: &[([f64; N], [f64; 2])]) -> Option<DMatrix<f64>> {
    let width = N + 1;
    let from = conditioning(pairs.iter().map(|pair| pair.0));
    let to = conditioning(pairs.iter().map(|pair| pair.1));
    // Both sides are centred, so the last entry is far from 0 and can be held at 1.
    let mut normal = DMatrix::<f64>::zeros(3 * width, 3 * width);
    for (point, pixel) in pairs {
        let point: Vec<f64> = (0..N)
            .map(|axis| from[(axis, axis)] * point[axis] + from[(axis, N)])
            .chain([1.0])
            .collect();
        for axis in 0..2 {
            let goal = to[(axis, axis)] * pixel[axis] + to[(axis, 2)];
            let row = DVector::from_fn(3 * width, |index, _| match index / width {
                2 => -goal * point[index % width],
                own => f64::from(own == axis) * point[index % width],
            });
            normal.ger(1.0, &row, &row, 1.0);
        }
    }
    let free = 3 * width - 1;
    let solver = normal.view((0, 0), (free, free)).into_owned().cholesky()?;
    let solution = solver.solve(&-normal.view((0, free), (free, 1)).into_owned());
    let fitted = DMatrix::from_row_iterator(3, width, solution.iter().copied().chain([1.0]));
    let undo = DMatrix::from_fn(3, 3, |row, column| match (row, column) {
        (2, _) => f64::from(column == 2),
        (_, 2) => -to[(row, 2)] / to[(row, row)],
        _ => f64::from(row == column) / to[(row, row)],
    });
    Some(undo * fitted * from).filter(|matrix| matrix.iter().all(|entry| entry.is_finite()))
}

/// Moves points to the origin and scales them to about 1, which keeps the equations balanced.
fn conditioning<const N: usize>(
    points: impl ExactSizeIterator<Item = [f64; N]> + Clone,
) -> DMatrix<f64> {
    let count = points.len() as f64;
    let centre: [f64; N] =
        std::array::from_fn(|axis| points.clone().map(|point| point[axis]).sum::<f64>() / count);
    let squares =
        points.flat_map(|point| (0..N).map(move |axis| (point[axis] - centre[axis]).powi(2)));
    let scale = (count / squares.sum::<f64>()).sqrt();
    DMatrix::from_fn(N + 1, N + 1, |row, column| match (row == N, column == N) {
        (true, _) => f64::from(column == N),
        (_, true) => -scale * centre[row],
        _ => scale * f64::from(row == column),
    })
}

/// A projective map between two planes.
#[derive(Clone, Copy)]
pub(super) struct Homography(pub(super) Matrix3<f64>);

impl Homography {
    pub(super) fn fit(pairs: &[([f64; 2], [f64; 2])]) -> Option<Self> {
        projective(pairs).map(|matrix| Self(Matrix3::from_column_slice(matrix.as_slice())))
    }

    /// How far a point lands from where it should.
    pub(super) fn error(&self, &(from, to): &([f64; 2], [f64; 2])) -> f64 {
        let mapped = self.0 * Vector2::from(from).push(1.0);
        (mapped.xy() / mapped.z - Vector2::from(to)).norm()
    }
}
