//! The measures of several stripe patterns, side by side.

use std::fmt;

use serde::Serialize;

use super::analysis::Analysis;
use super::stripes::Stripes;
use crate::error::{Result, printable, quoted};
use crate::recipe::Recipe;
use crate::text::in_columns;

/// The [`Analysis`] of each of several patterns. It displays as a table, and serialises as a list.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Analyses(Vec<Named>);

#[derive(Clone, Debug, PartialEq, Serialize)]
struct Named {
    name: String,
    #[serde(flatten)]
    analysis: Analysis,
}

impl Analyses {
    /// Measures named patterns, with the options of `changes` in place of their own.
    ///
    /// # Errors
    /// If a pattern cannot take those options.
    pub fn new(patterns: Vec<(String, &Stripes)>, changes: &Recipe) -> Result<Self> {
        let mut all = Vec::with_capacity(patterns.len());
        for (name, stripes) in patterns {
            let analysis = if changes.keys().next().is_none() {
                Analysis::new(stripes)
            } else {
                let changed = Stripes::new(&changes.over(&stripes.recipe));
                Analysis::new(&changed.map_err(|error| error.at(quoted(&name)))?)
            };
            all.push(Named { name, analysis });
        }
        Ok(Self(all))
    }

    /// Each pattern's name and measures.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Analysis)> {
        self.0.iter().map(|named| (named.name.as_str(), &named.analysis))
    }
}

impl fmt::Display for Analyses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The first column, and then those of `Analysis::rows`, in fewer letters.
        const HEADING: [&str; 11] = [
            "name",
            "fringes",
            "width",
            "differ",
            "window",
            "transitions",
            "check",
            "spread",
            "flips",
            "CIEDE2000",
            "4:2:2",
        ];
        let row = |(name, analysis): (&str, &Analysis)| {
            let values = analysis.rows().into_iter().map(|(_, value, _)| value);
            std::iter::once(printable(name)).chain(values).collect()
        };
        f.write_str(&in_columns(&HEADING, &self.iter().map(row).collect::<Vec<_>>()))
    }
}
