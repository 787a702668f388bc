//! Rounding for hot loops. The standard functions and casts are slow on older x86.

use glam::Vec3A;

/// A float of this size has no fraction. Adding it rounds a value, which then fills the lowest bits.
const NO_FRACTION: f32 = 12_582_912.0;

/// The nearest whole number to one below 2^22.
#[inline(always)]
pub(crate) fn rounded(value: f32) -> f32 {
    value + NO_FRACTION - NO_FRACTION
}

/// For levels from 0 to 255.
#[inline(always)]
pub(crate) fn rounded_bytes(levels: Vec3A) -> [u8; 3] {
    let whole = levels + NO_FRACTION;
    [whole.x.to_bits() as u8, whole.y.to_bits() as u8, whole.z.to_bits() as u8]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_round_as_the_standard_function_does() {
        for level in (0..=2040).map(|eighths| eighths as f32 / 8.0) {
            let whole = level.round_ties_even();
            assert_eq!([rounded(level), rounded(-level)], [whole, -whole]);
            assert_eq!(rounded_bytes(Vec3A::splat(level)), [whole as u8; 3]);
        }
    }
}
