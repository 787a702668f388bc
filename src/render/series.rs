//! From a recipe to its frames.

use std::sync::Arc;

use super::content::Content;
use super::frame::Frame;
use super::phase::Sinusoid;
use super::{chart, gray};
use crate::color::{Channel, Palette};
use crate::error::{Result, invalid};
use crate::formats::Depth;
use crate::pattern::Stripes;
use crate::recipe::{Key, Kind, Recipe, Resolved};

impl Frame {
    /// The one frame of a recipe. For a recipe that makes several, use [`Frame::series`].
    pub fn new(recipe: &Recipe) -> Result<Self> {
        match <[Self; 1]>::try_from(Self::series(recipe)?) {
            Ok([frame]) => Ok(frame),
            Err(frames) => Err(invalid!(
                "the recipe makes " (frames.len()) " frames where one is needed; choose one with "
                {if recipe.split_channels == Some(true) { Key::Channel } else { Key::Frame }}
            )),
        }
    }

    /// Every frame of a recipe in projection order, such as Gray planes or split channels.
    pub fn series(recipe: &Recipe) -> Result<Vec<Self>> {
        let options = recipe.resolve()?;
        let mut contents: Vec<_> = contents(&options)?.into_iter().enumerate().collect();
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
    Ok(match options.kind {
        _ if recipe.frame.is_some() => 1,
        _ if recipe.split_channels == Some(true) => Channel::ALL.len(),
        Kind::Gray => gray::series(options.canvas.size, options.step).len(),
        Kind::Phase => options.steps,
        Kind::Stripes | Kind::Solid | Kind::Chart => 1,
    })
}

fn contents(options: &Resolved) -> Result<Vec<Content>> {
    let Resolved { canvas, tone, step, steps, wave, color, .. } = *options;
    Ok(match options.kind {
        Kind::Stripes => {
            let stripes = Stripes::from_options(options)?;
            stripes.check_edges_show()?;
            vec![Content::Stripes(Arc::new(stripes))]
        }
        Kind::Gray => {
            tone.check_lights(255)?;
            gray::series(canvas.size, step).into_iter().map(Content::Gray).collect()
        }
        Kind::Phase => {
            tone.check_lights(if options.recipe.bit_depth == Some(16) { u16::MAX } else { 255 })?;
            (0..steps).map(|index| Content::Phase(Sinusoid { wave, index, steps })).collect()
        }
        Kind::Solid => {
            tone.check_separates(&Palette::new([color])?, 1.0)?;
            vec![Content::Solid(color)]
        }
        Kind::Chart => {
            chart::check_size(canvas.size)?;
            vec![Content::Chart]
        }
    })
}

fn frame(
    options: &Resolved,
    content: Content,
    index: usize,
    channel: Option<Channel>,
) -> Result<Frame> {
    let Resolved { kind, mut canvas, tone, .. } = *options;
    if let Content::Gray(frame) = &content {
        canvas.orientation = frame.orientation();
    }
    let mut recipe = match &content {
        Content::Stripes(stripes) => stripes.recipe.clone(),
        _ => options.recipe.clone(),
    };
    recipe.frame = Key::Frame.applies_to(kind).then_some(index);
    recipe.channel = channel;
    recipe.split_channels = None;

    // Stripes stay RGB, whatever their palette, unless a bit depth asks for monochrome.
    let may_be_grey = kind != Kind::Stripes || recipe.bit_depth.is_some();
    let depth = match (recipe.bit_depth, channel.is_some() || (may_be_grey && content.is_grey())) {
        (Some(1), false) => {
            return Err(invalid!(
                [bit-depth] " 1 would lose this frame's colours; add " [split-channels]
                " for one monochrome file per channel"
            ));
        }
        (_, false) => Depth::Rgb8,
        (Some(1), true) => Depth::Grey1,
        (Some(16), true) => Depth::Grey16,
        (_, true) => Depth::Grey8,
    };
    let frame = Frame { recipe, kind, content, canvas, tone, depth };
    if depth == Depth::Grey1
        && let Some(level) = frame.raster().line.into_iter().find(|level| !matches!(level, 0 | 255))
    {
        return Err(invalid!(
            [bit-depth] " 1 holds only the levels 0 and 255, and would lose this frame's level "
            "{level}; use " [bit-depth] " 8, or full colours with a flat profile at full brightness"
        ));
    }
    Ok(frame)
}
