//! How much work one request may ask for, and the frames that need not be made again.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use crate::batch::{Draft, Maker};
use crate::error::{Error, Message, Result, invalid, message, quoted};
use crate::pattern::cycle_length;
use crate::recipe::{Key, Method, Recipe, ValueType};
use crate::render::Frame;

/// The server takes 8 KiB for a request's head, of which a browser's own headers need 1. The page
/// in one file has the same limits, so that a design means the same in both.
pub(super) const LONGEST_QUERY: usize = 6000;
/// In pixels. An 8K projector has 33 million, and a browser takes seconds to draw many more.
pub(super) const MOST_PIXELS: usize = 36_000_000;
/// The pixels of all frames that one request may draw, which take a few seconds.
pub(super) const MOST_DRAWN: usize = 500_000_000;
/// In codes, for all sequences together. So many take about a tenth of a second.
pub(super) const LONGEST_CYCLE: usize = 1 << 21;
/// In frames. It is about as many as [`MOST_DRAWN`] allows at 1920×1080.
const MOST_FRAMES: u128 = 256;
/// Each search for an optimized sequence takes up to some tenths of a second.
const MOST_SEARCHES: usize = 16;

/// The frames of some recipes, by their JSON.
pub(super) type KnownSeries = HashMap<String, Vec<Frame>>;

/// Makes the frames of one set. A change to one pattern then costs only that pattern.
pub(super) struct Budget<'a> {
    earlier: &'a KnownSeries,
    made: Mutex<KnownSeries>,
    is_exceeded: AtomicBool,
}

impl<'a> Budget<'a> {
    pub(super) fn new(earlier: &'a KnownSeries) -> Self {
        Self { earlier, made: Mutex::default(), is_exceeded: false.into() }
    }

    /// Whether the set was refused only for being too much work.
    pub(super) fn is_exceeded(&self) -> bool {
        self.is_exceeded.load(Relaxed)
    }

    pub(super) fn into_made(self) -> KnownSeries {
        self.made.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn exceeded(&self, cause: Message) -> Error {
        self.is_exceeded.store(true, Relaxed);
        invalid!({cause} "; download the set file, and run its command")
    }
}

impl Maker for Budget<'_> {
    fn reads_files(&self) -> bool {
        false
    }

    fn admit_count(&self, frames: u128) -> Result<()> {
        if frames > MOST_FRAMES {
            return Err(self.exceeded(message!(
                "the set has {frames} frames or more, which is too many for this page, as it shows up to {MOST_FRAMES}"
            )));
        }
        Ok(())
    }

    fn check_quickly(&self, recipe: &Recipe) -> Result<()> {
        cycle_length(&recipe.resolve()?).map(drop)
    }

    fn admit(&self, recipes: &[&Recipe]) -> Result<()> {
        let mut codes = 0;
        let mut searches = 0;
        for options in recipes.iter().filter_map(|recipe| recipe.resolve().ok()) {
            let size = options.canvas.size;
            if size.area() > MOST_PIXELS {
                let most = MOST_PIXELS / 1_000_000;
                return Err(self.exceeded(message!(
                    [size] " {size} is too large for this page, which shows up to {most} megapixels"
                )));
            }
            codes = cycle_length(&options)?.saturating_add(codes);
            searches += usize::from(options.method() == Method::Optimized);
        }
        if codes > LONGEST_CYCLE {
            return Err(self.exceeded(message!(
                [order] " and " [codes] " make sequences that are too long for this page"
            )));
        }
        if searches > MOST_SEARCHES {
            return Err(self.exceeded(message!(
                [method] " optimized makes {searches} searches here, and this page makes up to {MOST_SEARCHES}"
            )));
        }
        Ok(())
    }

    fn series(&self, recipe: &Recipe) -> Result<Vec<Frame>> {
        let key = recipe.to_json();
        let frames = match self.earlier.get(&key) {
            Some(frames) => frames.clone(),
            None => Frame::series(recipe)?,
        };
        self.made.lock().unwrap_or_else(PoisonError::into_inner).insert(key, frames.clone());
        Ok(frames)
    }
}

/// Counts and lengths have 32 bits in WebAssembly, so both forms of the page refuse larger ones.
pub(super) fn check_numbers(draft: &Draft) -> Result<()> {
    for (name, text) in draft.patterns.iter().chain([&draft.defaults]).flatten() {
        let Some(key) = Key::named(name) else { continue };
        let is_count =
            key.value_type() == ValueType::Integer && !matches!(key, Key::Seed | Key::Offset);
        let mut numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty());
        if is_count && let Some(number) = numbers.find(|number| number.parse::<u32>().is_err()) {
            return Err(invalid!({key} " " (quoted(number)) " is too large; use a smaller number"));
        }
    }
    Ok(())
}

pub(super) fn check_length(query: &str) -> Result<()> {
    if query.len() > LONGEST_QUERY {
        return Err(invalid!(
            [sequence] " or " [response] " is too long for this page, which takes {LONGEST_QUERY} characters; use the command line"
        ));
    }
    Ok(())
}

/// Fails where drawing every pixel of some frames would take too long.
pub(super) fn check_drawn<'a>(frames: impl IntoIterator<Item = &'a Frame>) -> Result<()> {
    let pixels: u64 = frames.into_iter().map(|frame| frame.size().area() as u64).sum();
    if pixels > MOST_DRAWN as u64 {
        return Err(invalid!(
            "these frames are too many and too large to draw here; run the command"
        ));
    }
    Ok(())
}
