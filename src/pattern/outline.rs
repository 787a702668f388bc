//! What can be said of stripes before their sequence is generated, which may take long.

use super::memo::Memo;
use super::source::{Origin, Source, given_palette};
use super::stripes::checked_layout;
use super::{own, tokens};
use crate::color::Palette;
use crate::error::Result;
use crate::recipe::{Kind, Recipe, Resolved};

/// How many codes must be generated for a recipe. It is 0 for one that needs none.
///
/// It fails wherever the stripes would.
pub(crate) fn cycle_length(options: &Resolved) -> Result<usize> {
    if options.kind != Kind::Stripes {
        return Ok(0);
    }
    let source = Source::new(options, &Memo::default())?;
    checked_layout(options, &source)?;
    Ok(match source.origin {
        Origin::Generated(cycle) => cycle.length,
        Origin::Own(_) => 0,
    })
}

/// The colours of a recipe's stripes, even if its own sequence has a mistake.
pub(crate) fn palette_of(recipe: &Recipe) -> Result<Palette> {
    let given = given_palette(recipe)?;
    let picked = recipe.sequence.as_ref().and_then(|text| own::read(text, given.clone()).ok());
    Ok(picked.map(|(_, palette)| palette).or(given).unwrap_or_default())
}

/// A recipe's own sequence as numbers, if it is valid.
pub(crate) fn sequence_in_numbers(recipe: &Recipe) -> Option<String> {
    let source = Source::new(&recipe.resolve().ok()?, &Memo::default()).ok()?;
    match source.origin {
        Origin::Own(own) => Some(tokens::to_text(&own.codes, own.palette.len())),
        Origin::Generated(_) => None,
    }
}
