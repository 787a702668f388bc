//! Small weighted linear fits.

pub(super) fn dot<const N: usize>(a: [f32; N], b: [f32; N]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The factors that fit equations of terms, a value and a weight best. `prior` equations say that
/// each factor is 0, so one that the others hardly show stays near that.
pub(super) fn least_squares<const N: usize>(
    equations: impl Iterator<Item = ([f32; N], f32, f32)>,
    prior: f32,
) -> [f32; N] {
    let mut rows = [([0.0_f32; N], 0.0_f32); N];
    for (terms, value, weight) in equations {
        for ((sums, total), term) in rows.iter_mut().zip(terms) {
            sums.iter_mut().zip(terms).for_each(|(sum, other)| *sum += weight * term * other);
            *total += weight * term * value;
        }
    }
    (0..N).for_each(|factor| rows[factor].0[factor] += prior);
    for pivot in 0..N {
        let (sums, total) = rows[pivot];
        let scaled = (sums.map(|sum| sum / sums[pivot]), total / sums[pivot]);
        for (sums, total) in &mut rows {
            *total -= sums[pivot] * scaled.1;
            *sums = std::array::from_fn(|column| sums[column] - sums[pivot] * scaled.0[column]);
        }
        rows[pivot] = scaled;
    }
    rows.map(|row| row.1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_line_is_recovered() {
        let equations = (0..10).map(|x| ([1.0, x as f32], 3.0 - 0.5 * x as f32, 1.0));
        let [offset, slope] = super::least_squares(equations, 0.0);
        assert!((offset - 3.0).abs() < 1e-4 && (slope + 0.5).abs() < 1e-4);
    }
}
