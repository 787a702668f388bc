//! `fringehop show`

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::console::Console;
use super::recipe_args::{Projected, RecipeArgs};
use crate::error::{Result, quoted_path};
use crate::formats::images_in;
use crate::render::Frame;
use crate::show::{self, Camera, Monitor, Pace, Player};

const EXAMPLES: &str = "\
Examples:
  fringehop show
  fringehop show --list
  fringehop show --kind gray --interval 500
  fringehop show --from set.toml -o shots -- gphoto2 --capture-image-and-download --filename {}.jpg

Arrow keys and space step through the frames, and Escape quits.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Show {
    /// List the monitors
    #[arg(long)]
    list: bool,

    /// Its number in the list (default: the only one, or of two the one that is not primary)
    #[arg(long, value_name = "N")]
    monitor: Option<usize>,

    /// Play the frames once, each for so long
    #[arg(long, value_name = "MS", conflicts_with = "output")]
    interval: Option<u32>,

    /// Wait so long between a frame and its photo
    #[arg(long, value_name = "MS", default_value_t = 250, requires = "output")]
    settle: u32,

    /// A new folder for the photos and their manifest
    #[arg(short, long, value_name = "DIR", requires = "command")]
    output: Option<PathBuf>,

    /// Takes one photo. {} stands for its path without an extension; no shell is involved
    #[arg(last = true, value_name = "COMMAND", requires = "output")]
    command: Vec<OsString>,

    #[command(flatten)]
    options: RecipeArgs<Projected>,
}

impl Show {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        if self.list {
            return show::run(|monitors| {
                monitors.iter().try_for_each(|monitor| console.line(monitor)).map(|()| None)
            });
        }
        let milliseconds = |count: u32| Duration::from_millis(count.into());
        let pace = match (&self.output, self.interval) {
            (Some(folder), _) => {
                Pace::Camera(milliseconds(self.settle), Camera::new(folder, &self.command)?)
            }
            (None, Some(interval)) => Pace::Interval(milliseconds(interval)),
            (None, None) => Pace::Keys,
        };
        // Whatever needs no monitor is checked before one is looked for.
        let flags = self.options.flags(console)?;
        let has_size =
            self.options.from.is_some() || flags.size.is_some() || flags.projector.is_some();
        let sized = has_size.then(|| self.options.slides(flags.clone(), console)).transpose()?;

        show::run(|monitors| {
            let monitor = self.monitor_of(monitors, console)?;
            let slides =
                sized.map_or_else(|| self.options.slides(flags.size(monitor.size), console), Ok)?;
            let (count, first) =
                (slides.frames().len(), slides.frames().next().and_then(|(_, frame)| frame));
            console.warn(
                first
                    .filter(|_| slides.warnings().is_empty())
                    .map(Frame::cautions)
                    .unwrap_or_default(),
            );
            let announce = move |index: usize, name: &str| {
                console.note(&format!("showing {name} ({} of {count})", index + 1))
            };
            Player::new(slides, monitor, pace, announce).map(Some)
        })?;
        if let Some(folder) = &self.output {
            console.warn(images_in(folder)?.is_empty().then_some(
                "no photo is named as PNG, JPEG, TIFF, BMP or PPM; convert them before you decode",
            ));
            console.note(&format!("wrote the photos to {}", quoted_path(folder)));
        }
        Ok(())
    }

    fn monitor_of<'a>(&self, monitors: &'a [Monitor], console: &Console) -> Result<&'a Monitor> {
        let monitor =
            show::choose(monitors, self.monitor).map_err(|error| error.at("--monitor"))?;
        let reason = if self.monitor.is_none() && monitors.len() > 1 {
            ", since it is not the primary one"
        } else {
            ""
        };
        console.note(&format!("using {monitor}{reason}; Escape quits"));
        Ok(monitor)
    }
}
