//! `fringehop count`

use clap::Args;
use fringehop::{RecipeOption, Result, sequence};

use super::console::Console;
use super::recipe_args::{RecipeArgs, Scope};

#[derive(Args)]
#[command(after_help = "Example:\n  fringehop count -k 4 -n 3")]
pub(super) struct Count {
    #[command(flatten)]
    options: RecipeArgs<ShapeOnly>,
}

struct ShapeOnly;

impl Scope for ShapeOnly {
    const TAKES_FROM: bool = false;

    fn takes(option: RecipeOption) -> bool {
        matches!(option.name(), "codes" | "order" | "palette")
    }
}

impl Count {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        let count = sequence::count(self.options.recipe(console)?.shape()?);
        if count.digits().is_none() {
            console.note(
                "the exact number has more than 1,000,000 digits, so this is its power of ten",
            );
        }
        console.line(count)
    }
}
