//! What turns a set's recipes into frames, and how much it takes on.

use crate::error::{Result, invalid};
use crate::pattern::Memo;
use crate::recipe::{MAX_FRAMES, Recipe};
use crate::render::Frame;

/// The page has its own, which reads no file, takes on less, and keeps what it has made.
pub(crate) trait Maker: Sync {
    /// Whether a set may name other files.
    fn reads_files(&self) -> bool;

    /// Fails if a set of at least so many frames is too large.
    fn admit_count(&self, frames: u128) -> Result<()>;

    /// Fails for a recipe that cannot be made, where that shows with no long work.
    fn check_quickly(&self, _: &Recipe) -> Result<()> {
        Ok(())
    }

    /// Fails if these recipes are too much work, before any is made.
    fn admit(&self, recipes: &[&Recipe]) -> Result<()>;

    fn series(&self, recipe: &Recipe) -> Result<Vec<Frame>>;
}

/// For `batch`, which takes on any valid set.
#[derive(Default)]
pub(super) struct Unlimited(Memo);

impl Maker for Unlimited {
    fn reads_files(&self) -> bool {
        true
    }

    fn admit_count(&self, frames: u128) -> Result<()> {
        if frames > MAX_FRAMES as u128 {
            return Err(invalid!(
                "the set would have {frames} frames or more, and the limit is {MAX_FRAMES}; \
                 shorten the sweeps, or split the set"
            ));
        }
        Ok(())
    }

    fn admit(&self, _: &[&Recipe]) -> Result<()> {
        Ok(())
    }

    fn series(&self, recipe: &Recipe) -> Result<Vec<Frame>> {
        Frame::series_with(recipe, &self.0)
    }
}
