//! Linear fits of a projective map, from which the non-linear fits start.

use glam::{DMat3, DVec2};

use crate::least_squares::{Symmetric, add_scaled, dot};

/// The three rows of the matrix that takes points to pixels best, up to scale, by the direct linear
/// transformation. Each has N + 1 entries. `None` where the points do not determine it.
pub(super) fn projective<const N: usize>(pairs: &[([f64; N], [f64; 2])]) -> Option<Vec<Vec<f64>>> {
    let width = N + 1;
    let from = Conditioning::of(pairs.iter().map(|pair| &pair.0[..]).collect())?;
    let to = Conditioning::of(pairs.iter().map(|pair| &pair.1[..]).collect())?;
    let mut normal = Symmetric::zeros(3 * width);
    for (point, pixel) in pairs {
        let point: Vec<f64> = from.apply(point).chain([1.0]).collect();
        for (axis, goal) in to.apply(pixel).enumerate() {
            let mut equation = vec![0.0; 3 * width];
            add_scaled(&mut equation[axis * width..], 1.0, &point);
            add_scaled(&mut equation[2 * width..], -goal, &point);
            normal.add_outer(1.0, &equation);
        }
    }
    // Both sides are centred, so the last entry is far from 0 and can be held at 1.
    let free = 3 * width - 1;
    let solution = normal.part(0..free).solve(&normal.rows[free])?;
    let entries: Vec<f64> = solution.iter().map(|entry| -entry).chain([1.0]).collect();

    let mut rows: Vec<Vec<f64>> = entries.chunks(width).map(<[f64]>::to_vec).collect();
    for row in &mut rows {
        row[..N].iter_mut().for_each(|entry| *entry *= from.scale);
        row[N] -= dot(row, &from.centre);
    }
    let last = rows[2].clone();
    for (row, &centre) in rows.iter_mut().zip(&to.centre) {
        row.iter_mut().for_each(|entry| *entry /= to.scale);
        add_scaled(row, centre, &last);
    }
    Some(rows)
}

/// Moves points to the origin and scales them to about 1, which keeps the equations balanced.
struct Conditioning {
    centre: Vec<f64>,
    scale: f64,
}

impl Conditioning {
    fn of(points: Vec<&[f64]>) -> Option<Self> {
        let count = points.len() as f64;
        let mut centred = Self { centre: vec![0.0; points.first()?.len()], scale: 1.0 };
        for point in &points {
            add_scaled(&mut centred.centre, count.recip(), point);
        }
        let offsets = points.iter().flat_map(|point| centred.apply(point));
        let squares: f64 = offsets.map(|offset| offset * offset).sum();
        Some(Self { scale: (count / squares).sqrt(), ..centred })
    }

    fn apply(&self, point: &[f64]) -> impl Iterator<Item = f64> {
        point.iter().zip(&self.centre).map(|(place, centre)| (place - centre) * self.scale)
    }
}

/// A projective map between two planes.
#[derive(Clone, Copy)]
pub(super) struct Homography(pub(super) DMat3);

impl Homography {
    pub(super) fn fit(pairs: &[([f64; 2], [f64; 2])]) -> Option<Self> {
        Some(Self(DMat3::from_cols_slice(&projective(pairs)?.concat()).transpose()))
    }

    /// How far a point lands from where it should.
    pub(super) fn error(&self, &(from, to): &([f64; 2], [f64; 2])) -> f64 {
        let mapped = self.0 * DVec2::from(from).extend(1.0);
        (mapped.truncate() / mapped.z).distance(to.into())
    }
}
