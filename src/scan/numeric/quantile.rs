//! Values by their rank.

/// The value below which a share of the values lies, or 0 if there are none.
pub(crate) fn quantile(values: impl IntoIterator<Item = f32>, share: f32) -> f32 {
    let mut values: Vec<f32> = values.into_iter().collect();
    if values.is_empty() {
        return 0.0;
    }
    let place = ((values.len() - 1) as f32 * share) as usize;
    let place = place.min(values.len() - 1);
    *values.select_nth_unstable_by(place, f32::total_cmp).1
}

/// The middle value in double precision, or 0 if there are none. Of two, it is the higher.
#[cfg(feature = "geometry")]
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    if values.is_empty() {
        return 0.0;
    }
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}
