//! `fringehop sequence`

use clap::{Args, ValueEnum};
use fringehop::{Coding, Fringes, Result, Rgb};
use serde::Serialize;

use super::console::{Console, GENERATING};
use super::recipe_args::{RecipeArgs, StripesOnly};

const EXAMPLES: &str = "\
Examples:
  fringehop sequence -k 3 -n 3
  fringehop sequence --fringes 64 --method optimized --format letters
  fringehop sequence --from pattern.png --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Sequence {
    /// Print codes with spaces between them, one colour letter for each stripe, or JSON with the palette
    #[arg(long, value_enum, default_value = "codes", ignore_case = true)]
    format: Notation,

    #[command(flatten)]
    options: RecipeArgs<StripesOnly>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Notation {
    Codes,
    Letters,
    Json,
}

#[derive(Serialize)]
struct Json<'a> {
    coding: Coding,
    order: usize,
    window: usize,
    fringes: usize,
    palette: &'a [Rgb],
    codes: &'a [u8],
}

impl Sequence {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        let recipe = self.options.recipe(console)?;
        let fringes = console.patiently(GENERATING, || Fringes::new(&recipe))?;
        console.warn(recipe.idle_seed());
        let (codes, palette) = (fringes.codes(), fringes.palette().colors());
        let (words, separator): (Vec<String>, &[u8]) = match self.format {
            Notation::Codes => (fringes.palette().numbers(), b" "),
            Notation::Letters => (fringes.palette().letters()?, b""),
            Notation::Json => {
                let (coding, order, window) = (fringes.coding(), fringes.order(), fringes.window());
                return console.json(&Json {
                    coding,
                    order,
                    window,
                    fringes: codes.len(),
                    palette,
                    codes,
                });
            }
        };
        console.data(|out| {
            let mut text = Vec::new();
            for (index, &code) in codes.iter().enumerate() {
                text.extend(if index > 0 { separator } else { b"" });
                text.extend(words[usize::from(code)].as_bytes());
                if text.len() >= 64 << 10 {
                    out.write_all(&text)?;
                    text.clear();
                }
            }
            text.push(b'\n');
            out.write_all(&text)
        })
    }
}
