//! `fringehop analyze`

use clap::Args;
use fringehop::{Analyses, Analysis, Result, Slides, Stripes};

use super::console::{Console, GENERATING};
use super::recipe_args::{RecipeArgs, StripesOnly};

const EXAMPLES: &str = "\
Examples:
  fringehop analyze --fringes 64
  fringehop analyze --fringes 64 --method optimized --json
  fringehop analyze --from set.toml";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Analyze {
    /// Print JSON. For several patterns it is a list
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    options: RecipeArgs<StripesOnly>,
}

impl Analyze {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        let mut recipe = self.options.flags(console)?;
        if let Some(path) = &self.options.from {
            let slides = console.patiently(GENERATING, || Slides::read(path))?;
            let patterns = slides.stripes();
            if patterns.len() > 1 {
                console.warn(slides.cautions().iter().cloned());
                return console.report(&Analyses::new(patterns, &recipe)?, self.json);
            }
            recipe = recipe.over(&slides.only_stripes(path)?);
        }
        let stripes = console.patiently(GENERATING, || Stripes::new(&recipe))?;
        console.warn(stripes.cautions());
        let analysis = Analysis::new(&stripes);
        if self.json {
            return console.json(&analysis);
        }
        console.line(format_args!("{}, {stripes}\n\n{analysis}", stripes.size()))
    }
}
