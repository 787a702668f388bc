//! `fringehop preview`

use std::io::{self, IsTerminal};
use std::ops::Range;
use std::path::PathBuf;

use clap::Args;

use super::command_line::render_command;
use super::console::{Console, GENERATING, with_flags};
use super::recipe_args::{AnyFrame, RecipeArgs};
use crate::error::{Result, invalid, printable_path};
use crate::formats::Outputs;
use crate::pattern::Stripes;
use crate::preview::Sheet;
use crate::preview::terminal::{self, Colors};
use crate::recipe::Recipe;
use crate::render::Frame;
use crate::text::counted;

const EXAMPLES: &str = "\
Examples:
  fringehop preview --fringes 64
  fringehop preview --highlight rmy -o sheet.png
  fringehop preview --projector dlp4500 --orientation diagonal -o sheet.svg";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Preview {
    /// Write a sheet, as .png or .svg
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Mark where a window lies, given as codes, colour letters or colour names
    #[arg(long, value_name = "WINDOW")]
    highlight: Option<String>,

    #[command(flatten)]
    options: RecipeArgs<AnyFrame>,
}

impl Preview {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        if let Some(path) = &self.output {
            Sheet::is_svg(path)?;
            Outputs::protecting(self.options.inputs()).check(path)?;
        }
        let recipe = self.options.recipe(console)?;
        let frames = console.patiently(GENERATING, || Frame::series(&recipe))?;
        console.warn(frames[0].cautions());
        let stripes = frames[0].stripes();
        let highlight = match (&self.highlight, stripes) {
            (Some(window), Some(stripes)) => Some(stripes.fringes().locate(window)?),
            (Some(_), None) => {
                return Err(invalid!(
                    "--highlight marks stripes, and " [kind] " " (frames[0].kind())
                    " has none; leave it out"
                ));
            }
            (None, _) => None,
        };
        let (sheet, path) = match (stripes, &self.output) {
            (Some(stripes), None) => return console.line(in_terminal(stripes, highlight)),
            (Some(stripes), Some(path)) => (self.sheet(&recipe, stripes, highlight)?, path),
            (None, Some(path)) => (contact_sheet(&frames), path),
            (None, None) => {
                return Err(invalid!(
                    "the terminal shows only stripes, not " [kind] " " (frames[0].kind())
                    "; add -o sheet.png"
                ));
            }
        };
        sheet.save(path)?;
        console
            .note(&format!("wrote {}: a preview sheet, not for projecting", printable_path(path)));
        Ok(())
    }

    fn sheet(
        &self,
        recipe: &Recipe,
        stripes: &Stripes,
        highlight: Option<Range<usize>>,
    ) -> Result<Sheet> {
        let file = self.options.sequence_file.as_deref();
        Sheet::new(stripes, highlight, &render_command(recipe, stripes, file))
    }
}

fn contact_sheet(frames: &[Frame]) -> Sheet {
    let label =
        |(index, frame): (usize, &Frame)| format!("{index} {}", frame.label().unwrap_or_default());
    let labels: Vec<String> = frames.iter().enumerate().map(label).collect();
    let title = counted(frames.len(), &format!("{} frame", frames[0].kind()));
    Sheet::contact(&title, labels.iter().map(String::as_str).zip(frames))
}

fn in_terminal(stripes: &Stripes, highlight: Option<Range<usize>>) -> String {
    let columns = columns();
    let mut summary = vec![format!("{}, {stripes}", stripes.size())];
    summary.extend(stripes.evening_hint().map(|hint| with_flags(&hint)));
    if let Some(window) = &highlight {
        let pixels = stripes.pixels_of(window);
        let (last, last_pixel) = (window.end - 1, pixels.end - 1);
        summary.push(format!(
            "highlighted: stripes {}-{last}, pixels {}-{last_pixel}",
            window.start, pixels.start
        ));
    }
    let summary: Vec<String> =
        summary.iter().map(|line| terminal::wrapped(line, columns)).collect();
    terminal::draw(stripes.fringes(), highlight.as_ref(), columns, colors()) + &summary.join("\n")
}

fn columns() -> usize {
    let stated = std::env::var("COLUMNS").ok().and_then(|columns| columns.trim().parse().ok());
    let measured =
        || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
    stated.filter(|&columns| columns > 0).or_else(measured).unwrap_or(80)
}

fn colors() -> Colors {
    let capable = || {
        io::stdout().is_terminal()
            && (anstyle_query::term_supports_color() || anstyle_query::truecolor())
            && anstyle_query::clicolor() != Some(false)
            && anstyle_query::windows::enable_ansi_colors() != Some(false)
    };
    if anstyle_query::no_color() || !(anstyle_query::clicolor_force() || capable()) {
        Colors::None
    } else if anstyle_query::truecolor() || cfg!(windows) {
        Colors::True
    } else {
        Colors::Indexed
    }
}
