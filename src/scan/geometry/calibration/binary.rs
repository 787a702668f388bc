//! The numbers of a matrix that OpenCV's `FileStorage` wrote in base64.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::error::{Result, invalid, quoted};

/// The type of the numbers, such as `1d`, filled up with spaces.
const HEADER_BYTES: usize = 24;

/// `None` if the text is anything else.
pub(super) fn numbers(text: &str) -> Option<Result<Vec<f64>>> {
    let text: String = text.trim_start_matches("$base64$").split_whitespace().collect();
    let bytes = STANDARD.decode(text).ok()?;
    let (header, data) = bytes.split_at_checked(HEADER_BYTES)?;
    let kind = str::from_utf8(header).ok()?.strip_suffix("  ")?.trim_end();
    let numbers = match kind.trim_start_matches(|letter: char| letter.is_ascii_digit()) {
        "d" => each(data, f64::from_le_bytes),
        "f" => each(data, |bytes| f32::from_le_bytes(bytes).into()),
        "i" => each(data, |bytes| i32::from_le_bytes(bytes).into()),
        _ => None,
    };
    Some(numbers.ok_or_else(|| {
        invalid!(
            "its base64 of the type {} holds no whole, finite numbers; save it as plain text",
            quoted(kind)
        )
    }))
}

fn each<const N: usize>(data: &[u8], number: fn([u8; N]) -> f64) -> Option<Vec<f64>> {
    let (whole, rest) = data.as_chunks();
    let numbers: Vec<f64> = whole.iter().copied().map(number).collect();
    (rest.is_empty() && numbers.iter().all(|number| number.is_finite())).then_some(numbers)
}
