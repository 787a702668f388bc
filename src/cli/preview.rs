//! `fringehop preview`

use std::path::{Path, PathBuf};

use clap::Args;
use fringehop::wording::{counted, printable_path, shell_word};
use fringehop::{FigureWidth, Frame, Outputs, Recipe, Result, Sheet, Stripes};

use super::console::{Console, GENERATING, invalid};
use super::recipe_args::{AnyFrame, Given, RecipeArgs};
use super::terminal;

/// A longer sequence would fill the sheet, and nobody would retype it.
const LONGEST_SEQUENCE: usize = 1200;

const EXAMPLES: &str = "\
Examples:
  fringehop preview --fringes 64
  fringehop preview --highlight rmy -o sheet.png
  fringehop preview --fringes 24 --highlight rmy --figure-width 88mm -o figure.svg
  fringehop preview --projector dlp4500 --orientation diagonal -o sheet.svg";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Preview {
    /// Write an annotated sheet as .png or .svg, in place of the view in the terminal
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Mark where some stripes in a row lie. Give them as codes, colour letters or colour names
    #[arg(long, value_name = "WINDOW")]
    highlight: Option<String>,

    /// Draw only the enlarged strips with their indices, letters and highlight, as a figure for a paper
    #[arg(long, requires = "output")]
    plain: bool,

    /// Draw that figure at this printed width, such as 88mm, 3.5in or 252pt, with text of at least 7 pt
    #[arg(long, value_name = "LENGTH", requires = "output")]
    figure_width: Option<String>,

    /// Open a page in the browser on which you design a pattern or a whole set. Its address is printed first
    #[cfg(feature = "live")]
    #[arg(long, conflicts_with_all = ["output", "highlight"])]
    live: bool,

    /// Only print the page's address, and open no browser
    #[cfg(feature = "live")]
    #[arg(long, requires = "live")]
    no_open: bool,

    /// The port of the page (default: any free one)
    #[cfg(feature = "live")]
    #[arg(long, value_name = "N", requires = "live")]
    port: Option<u16>,

    #[command(flatten)]
    options: RecipeArgs<AnyFrame>,
}

impl Preview {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        #[cfg(feature = "live")]
        if self.live {
            return self.serve(console);
        }
        self.output.as_deref().map(Sheet::check_path).transpose()?;
        let width: Option<FigureWidth> =
            self.figure_width.as_deref().map(str::parse).transpose()?;
        let Given { recipe, sources } = self.options.recipe_with_sources(console)?;
        if let Some(path) = &self.output {
            let inputs = sources.iter().map(PathBuf::as_path).chain(self.options.inputs());
            Outputs::protecting(inputs).check(path)?;
        }
        let frames = match console.patiently(GENERATING, || Frame::series(&recipe)) {
            Ok(frames) => frames,
            Err(error) => {
                // Stripes that merge cannot be projected, but they are worth a picture.
                let stripes =
                    Stripes::new(&recipe).ok().filter(Stripes::would_merge).ok_or(error)?;
                console.warn(stripes.cautions());
                let command = format!("fringehop preview {}", recipe.shortened().flags().join(" "));
                return self.show_stripes(&stripes, &command, width, console);
            }
        };
        console.warn(frames[0].cautions());
        match frames[0].stripes() {
            Some(stripes) => {
                self.show_stripes(stripes, &self.command(recipe, &frames[0])?, width, console)
            }
            None => self.show_frames(&frames, console),
        }
    }

    fn show_stripes(
        &self,
        stripes: &Stripes,
        command: &str,
        width: Option<FigureWidth>,
        console: &Console,
    ) -> Result<()> {
        let highlight =
            self.highlight.as_ref().map(|window| stripes.fringes().locate(window)).transpose()?;
        let Some(path) = &self.output else {
            return console.line(terminal::view(stripes, highlight));
        };
        let sheet = match width {
            Some(width) => Sheet::printed(stripes, highlight, width),
            None if self.plain => Sheet::plain(stripes, highlight),
            None => Sheet::new(stripes, highlight, command),
        };
        save(&sheet?, path, console)
    }

    fn show_frames(&self, frames: &[Frame], console: &Console) -> Result<()> {
        let kind = frames[0].kind();
        if self.highlight.is_some() {
            return Err(invalid(format!(
                "--highlight marks stripes, and --kind {kind} has none; leave it out"
            )));
        }
        if self.plain || self.figure_width.is_some() {
            let flag = if self.plain { "--plain" } else { "--figure-width" };
            return Err(invalid(format!(
                "{flag} draws stripes, and --kind {kind} has none; leave it out for a contact sheet"
            )));
        }
        let Some(path) = &self.output else {
            return Err(invalid(format!(
                "the terminal shows only stripes, not --kind {kind}; add -o sheet.png"
            )));
        };
        save(&contact_sheet(frames), path, console)
    }

    /// The shortest `render` command. It needs no file, unless its sequence is long.
    fn command(&self, mut recipe: Recipe, frame: &Frame) -> Result<String> {
        let own = frame.recipe().get("sequence")?;
        if let Some(sequence) = &own {
            // The frame's recipe has the sequence as plain codes, and the colours that go with them.
            recipe.set("sequence", sequence)?;
            recipe.set("palette", &frame.recipe().get("palette")?.unwrap_or_default())?;
        }
        let mut flags = recipe.shortened().flags();
        if own.is_some_and(|sequence| sequence.len() > LONGEST_SEQUENCE) {
            let file =
                self.options.sequence_file.as_deref().map_or("FILE".into(), Path::to_string_lossy);
            flags.retain(|flag| !flag.starts_with("--sequence "));
            flags.push(format!("--sequence-file {}", shell_word(&file)));
        }
        Ok(fringehop::wording::render_command(&flags))
    }

    #[cfg(feature = "live")]
    fn serve(&self, console: &Console) -> Result<()> {
        let flags = self.options.flags(console)?;
        let port = self.port.unwrap_or(0);
        let preview = match &self.options.from {
            Some(path) => fringehop::LivePreview::start_from(path, &flags, port)?,
            None => fringehop::LivePreview::start(&flags, port)?,
        };
        console.line(preview.address())?;
        console.note("the preview runs at that address until you press Ctrl-C");
        if !self.no_open && open::that(preview.address()).is_err() {
            console.warn(["no browser could be started; open the address yourself"]);
        }
        preview.wait()
    }
}

fn save(sheet: &Sheet, path: &Path, console: &Console) -> Result<()> {
    sheet.save(path)?;
    console.note(&format!("wrote {}: a preview sheet, not for projecting", printable_path(path)));
    Ok(())
}

fn contact_sheet(frames: &[Frame]) -> Sheet {
    let label =
        |(index, frame): (usize, &Frame)| format!("{index} {}", frame.label().unwrap_or_default());
    let labels: Vec<String> = frames.iter().enumerate().map(label).collect();
    let title = counted(frames.len(), &format!("{} frame", frames[0].kind()));
    Sheet::contact(&title, labels.iter().map(String::as_str).zip(frames))
}
