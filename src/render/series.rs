//! From a recipe to its frames.

use std::any::Any;
use std::sync::Arc;

use super::content::{Content, Series};
use super::frame::Frame;
use super::planes::Code;
use super::{chart, grid, lines, phase, planes, ramp, solid, speckle, stripes};
use crate::color::Channel;
use crate::error::{Error, Result, invalid, message};
use crate::formats::Depth;
use crate::pattern::{Memo, Stripes};
use crate::recipe::{Key, Kind, Recipe, Resolved};

impl Frame {
    /// The one frame of a recipe. For a recipe that makes several, use [`Frame::series`].
    ///
    /// # Errors
    /// If the options are invalid, or make several frames.
    pub fn new(recipe: &Recipe) -> Result<Self> {
        Self::only(Self::series(recipe)?)
    }

    pub(crate) fn only(frames: Vec<Self>) -> Result<Self> {
        <[Self; 1]>::try_from(frames).map(|[frame]| frame).map_err(|frames| {
            let is_one_picture =
                frames.iter().all(|frame| frame.recipe.frame == frames[0].recipe.frame);
            let key = if is_one_picture { Key::Channel } else { Key::Frame };
            invalid!(
                "the recipe makes " (frames.len()) " frames where one is needed; choose one with "
                {key}
            )
        })
    }

    /// Every frame of a recipe in projection order, such as Gray planes or split channels.
    ///
    /// # Errors
    /// If the options are invalid.
    pub fn series(recipe: &Recipe) -> Result<Vec<Self>> {
        Self::series_with(recipe, &Memo::default())
    }

    pub(crate) fn series_with(recipe: &Recipe, memo: &Memo) -> Result<Vec<Self>> {
        let options = recipe.resolve()?;
        let mut contents: Vec<_> = contents(&options, memo)?.into_iter().enumerate().collect();
        if let Some(frame) = recipe.frame {
            if frame >= contents.len() {
                return Err(invalid!(
                    [frame] " {frame} is past the end of this series; use 0 to "
                    (contents.len() - 1)
                ));
            }
            contents = vec![contents.swap_remove(frame)];
        }
        let channels = match options.recipe.split_channels {
            Some(_) => Channel::ALL.map(Some).to_vec(),
            None => vec![recipe.channel],
        };
        let mut frames = Vec::with_capacity(contents.len() * channels.len());
        for (index, content) in contents {
            for &channel in &channels {
                frames.push(frame(&options, content.clone(), index, channel)?);
            }
        }
        Ok(frames)
    }
}

/// How many frames a recipe makes, without making them.
pub(crate) fn frame_count(recipe: &Recipe) -> Result<usize> {
    let options = recipe.resolve()?;
    let channels = if recipe.uses(Key::SplitChannels) { Channel::ALL.len() } else { 1 };
    // Only stripes take long to make.
    if recipe.has(Key::Frame) || options.kind == Kind::Stripes {
        return Ok(channels);
    }
    Ok(channels * contents(&options, &Memo::default())?.len())
}

fn contents(options: &Resolved, memo: &Memo) -> Result<Series> {
    match options.kind {
        Kind::Stripes => stripes::series(options, memo),
        Kind::Gray => planes::series(options, Code::Gray),
        Kind::Binary => planes::series(options, Code::Binary),
        Kind::Xor2 => planes::series(options, Code::Xor { base: 0 }),
        Kind::Xor4 => planes::series(options, Code::Xor { base: 1 }),
        Kind::Phase => phase::series(options),
        Kind::Solid => solid::series(options),
        Kind::Chart => chart::series(options),
        Kind::Lines => lines::series(options),
        Kind::Grid => grid::series(options),
        Kind::Speckle => speckle::series(options),
        Kind::Ramp => ramp::series(options),
    }
}

fn frame(
    options: &Resolved,
    content: Arc<dyn Content>,
    index: usize,
    channel: Option<Channel>,
) -> Result<Frame> {
    let Resolved { kind, mut canvas, .. } = *options;
    canvas.orientation = content.orientation().unwrap_or(canvas.orientation);
    let stripes = (&*content as &dyn Any).downcast_ref::<Stripes>();
    let mut recipe = stripes.map_or(&options.recipe, |stripes| &stripes.recipe).clone();
    recipe.frame = Key::Frame.applies_to(kind).then_some(index);
    recipe.channel = channel;
    recipe.split_channels = None;

    // Stripes stay RGB, whatever their palette, unless a bit depth asks for monochrome.
    let may_be_grey = !recipe.is_tinted() && (kind != Kind::Stripes || recipe.bit_depth.is_some());
    let depth = match (recipe.bit_depth, channel.is_some() || (may_be_grey && content.is_grey())) {
        (Some(bits @ 1..=7), false) => return Err(colors_lost(&recipe, bits)),
        (_, false) => Depth::Rgb8,
        (Some(1), true) => Depth::Grey1,
        (Some(16), true) => Depth::Grey16,
        (_, true) => Depth::Grey8,
    };
    let frame =
        Frame { recipe, kind, content, canvas, tone: options.tone.clone(), drawn_depth: depth };
    if depth == Depth::Grey1
        && let Some(level) = frame.first_grey_level()
    {
        return Err(invalid!(
            [bit-depth] " 1 holds only the levels 0 and 255, and would lose this frame's level "
            "{level}; use " [bit-depth] " 8"
        ));
    }
    Ok(frame)
}

fn colors_lost(recipe: &Recipe, bits: usize) -> Error {
    let mut split = recipe.clone().split_channels(true);
    split.frame = None;
    let fix = if Frame::series(&split).is_ok() {
        message!("add "[split - channels])
    } else {
        message!("use " [bit-depth] " 8 with " [split-channels])
    };
    invalid!(
        [bit-depth] " {bits} would lose this frame's colours; " {fix} " for one monochrome file per channel"
    )
}
