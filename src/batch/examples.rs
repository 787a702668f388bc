//! Ready set files.

use super::PatternSet;
use crate::error::{Result, invalid, quoted};
use crate::text::normalized;

const EXAMPLES: [(&str, &str); 9] = [
    ("starter", include_str!("../../assets/sets/starter.toml")),
    ("complementary-gray", include_str!("../../assets/sets/complementary-gray.toml")),
    ("line-shift", include_str!("../../assets/sets/line-shift.toml")),
    ("micro-phase", include_str!("../../assets/sets/micro-phase.toml")),
    ("defocused", include_str!("../../assets/sets/defocused.toml")),
    ("xor4", include_str!("../../assets/sets/xor4.toml")),
    ("opencv", include_str!("../../assets/sets/opencv.toml")),
    ("ti", include_str!("../../assets/sets/ti.toml")),
    ("scan3d", include_str!("../../assets/sets/scan3d.toml")),
];

impl PatternSet {
    /// The names of the ready sets. The first shows a little of everything.
    pub fn example_names() -> impl Iterator<Item = &'static str> {
        EXAMPLES.iter().map(|&(name, _)| name)
    }

    /// The commented TOML of a ready set, such as `line-shift` or `opencv`.
    pub fn example(name: &str) -> Result<&'static str> {
        let wanted = normalized(name);
        match EXAMPLES.iter().find(|(known, _)| *known == wanted) {
            Some((_, text)) => Ok(text),
            None => Err(invalid!(
                "there is no ready set named {}; use one of {}",
                quoted(name),
                Self::example_names().collect::<Vec<_>>().join(", ")
            )),
        }
    }
}
