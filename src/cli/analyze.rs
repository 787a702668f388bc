//! `fringehop analyze`

use clap::Args;
use fringehop::{Analysis, Result, Stripes};

use super::console::{Console, GENERATING};
use super::recipe_args::{RecipeArgs, StripesOnly};

const EXAMPLES: &str = "\
Examples:
  fringehop analyze --fringes 64
  fringehop analyze --fringes 64 --method optimized --json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Analyze {
    /// Print JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    options: RecipeArgs<StripesOnly>,
}

impl Analyze {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        let recipe = self.options.recipe(console)?;
        let stripes = console.patiently(GENERATING, || Stripes::new(&recipe))?;
        console.warn(stripes.cautions());
        let analysis = Analysis::new(&stripes);
        if self.json {
            return console.json(&analysis);
        }
        console.line(format_args!("{}, {stripes}\n\n{analysis}", stripes.size()))
    }
}
