//! The forms of JPEG that the decoder is known to read. tests/integration/image_forms.rs tries each.

use super::scan::Layout;
use crate::error::Result;
use crate::formats::read::errors::unsupported;

/// A component's blocks across and down each coding unit.
type Sampling = [usize; 2];

/// `header` is that of the frame, and has been found whole.
pub(super) fn check_frame(header: &[u8], layout: &Layout) -> Result<()> {
    let bits = header[0];
    if bits != 8 {
        return Err(unsupported(&format!("it is a JPEG of {bits} bits")));
    }
    let samplings = layout.samplings();
    let is_usual = match samplings[..] {
        [[across, _]] => across.is_power_of_two(),
        [first, second, third] => {
            let fits = |other: Sampling| {
                first[0].is_multiple_of(other[0]) && [1, first[1]].contains(&other[1])
            };
            first[0].is_power_of_two() && fits(second) && fits(third)
        }
        // Those of print, CMYK and YCCK.
        [_, _, _, _] => samplings.iter().all(|&sampling| sampling == [1, 1]),
        _ => false,
    };
    if !is_usual {
        return Err(unsupported(&format!("it is a JPEG with the sampling {}", named(&samplings))));
    }
    Ok(())
}

/// The decoder misplaces the blocks of a baseline scan that lacks a component, unless each unit has
/// just one block of each.
pub(super) fn check_scan(layout: &Layout, header: &[u8]) -> Result<()> {
    let samplings = layout.samplings();
    let has_all = header.first().is_none_or(|&count| usize::from(count) >= samplings.len());
    let is_unsampled = samplings == [[1, 1]; 3];
    if has_all || layout.is_progressive || is_unsampled {
        return Ok(());
    }
    Err(unsupported(&format!(
        "it is a baseline JPEG with the sampling {} and its components in separate scans",
        named(&samplings)
    )))
}

fn named(samplings: &[Sampling]) -> String {
    samplings.iter().map(|[across, down]| format!("{across}x{down}")).collect::<Vec<_>>().join(", ")
}
