//! One image of a pattern.

use std::any::Any;
use std::fmt;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use super::content::{Content, Role};
use super::grid::Grid;
use super::phase::{InChannels, Sinusoid};
use super::planes::{CodeFrame, GrayPlane};
use crate::canvas::{Canvas, Mirrors, Orientation, Size};
use crate::color::{Channel, Rgb, Tone};
use crate::error::{Error, Message, Result, invalid, message};
use crate::formats::{self, Depth, Format, Raster};
use crate::pattern::Stripes;
use crate::recipe::{Key, Kind, Recipe};

/// One checked image, ready to be written. It holds no pixels until then.
///
/// It displays as a one-line summary.
#[derive(Clone, Debug)]
pub struct Frame {
    pub(super) recipe: Recipe,
    pub(super) kind: Kind,
    pub(super) content: Arc<dyn Content>,
    pub(crate) canvas: Canvas,
    pub(super) tone: Tone,
    /// The depth that it is drawn at. A file of 24 bits repeats its grey in each channel.
    pub(super) drawn_depth: Depth,
}

impl Frame {
    /// The recipe of exactly this frame, with its defaults spelled out.
    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// What the frame shows.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The size of the image.
    pub fn size(&self) -> Size {
        self.canvas.size
    }

    /// The stripes, if the frame shows them or one of their channels.
    pub fn stripes(&self) -> Option<&Stripes> {
        self.content()
    }

    /// The direction of the frame's stripes, planes or waves. A frame without any is vertical.
    pub fn orientation(&self) -> Orientation {
        self.canvas.orientation
    }

    /// The projector's mirror layout, which the diagonal stripe coordinates depend on.
    pub fn mirrors(&self) -> Mirrors {
        self.canvas.mirrors
    }

    /// The stripe coordinate of a pixel, or `None` outside the image.
    pub fn coordinate(&self, x: u32, y: u32) -> Option<usize> {
        let inside = x < self.size().width() && y < self.size().height();
        inside.then(|| self.canvas.coordinate(x as usize, y as usize))
    }

    /// What tells this frame from the others of its recipe, such as `col-bit3-inv` or `r`.
    pub fn label(&self) -> Option<String> {
        let channel = self.recipe.channel.map(|channel| &channel.name()[..1]);
        match (self.content.label(), channel) {
            (Some(label), Some(channel)) => Some(format!("{label}-{channel}")),
            (label, channel) => label.or(channel.map(str::to_owned)),
        }
    }

    /// Its label, or its kind where it has none.
    pub(crate) fn name(&self) -> String {
        self.label().unwrap_or_else(|| self.kind.to_string())
    }

    /// The bit that a plane of a Gray, binary or XOR code shows. Its white and black have none.
    pub fn gray_plane(&self) -> Option<GrayPlane> {
        self.content().and_then(CodeFrame::plane)
    }

    /// For a sinusoid, its shift i and the number of steps N.
    pub fn phase_step(&self) -> Option<(usize, usize)> {
        self.content().map(|sinusoid: &Sinusoid| (sinusoid.index, sinusoid.steps))
    }

    /// For a sinusoid, its period in pixels.
    pub fn period(&self) -> Option<f64> {
        let in_channels = || self.content().map(|InChannels(first)| first);
        self.content().or_else(in_channels).map(|sinusoid: &Sinusoid| sinusoid.frequency.period())
    }

    /// For a sinusoid, the φ of its cos(2πx/P + φ), in radians.
    pub fn phase(&self) -> Option<f64> {
        self.content().map(|sinusoid: &Sinusoid| std::f64::consts::TAU * sinusoid.phase())
    }

    /// For a grid, the x and y of its points in row order. Whole numbers are the centres of pixels.
    pub fn points(&self) -> Option<Vec<[f64; 2]>> {
        self.content().map(Grid::points)
    }

    /// What each pixel has. A frame of 2 to 7 bits has a byte, of whose levels it uses only some.
    pub fn depth(&self) -> Depth {
        if self.recipe.bit_depth == Some(24) { Depth::Rgb8 } else { self.drawn_depth }
    }

    /// The bits of a pixel, as `bit-depth` counts them.
    pub(crate) fn bits(&self) -> usize {
        match self.depth() {
            Depth::Grey1 => 1,
            Depth::Grey8 => self.recipe.bit_depth.unwrap_or(8),
            Depth::Grey16 => 16,
            Depth::Rgb8 => 24,
        }
    }

    /// The colour that white would have in this frame.
    pub(crate) fn white(&self) -> Rgb {
        self.own_tone().shade(Rgb::WHITE, 1.0)
    }

    /// That colour, if the frame shows only shades of it.
    pub(crate) fn light(&self) -> Option<Rgb> {
        (self.content.is_grey() || self.recipe.channel.is_some()).then(|| self.white())
    }

    /// Whether it is a channel that its tint leaves black.
    pub(crate) fn is_unlit_channel(&self) -> bool {
        let both = self.recipe.tint.zip(self.recipe.channel);
        both.is_some_and(|(tint, channel)| tint.share(channel) == 0.0)
    }

    /// Whether both have the same pixels, as a projector shows them.
    pub(crate) fn looks_like(&self, other: &Self) -> bool {
        self.recipe == other.recipe
            || self.raster().into_rgb8().has_pixels_of(&other.raster().into_rgb8())
    }

    pub(crate) fn role(&self) -> Role {
        self.content.role()
    }

    pub(crate) fn profiles(&self) -> Vec<Vec<f32>> {
        self.content.profiles(self.canvas)
    }

    pub(crate) fn has_position(&self) -> bool {
        !matches!(self.role(), Role::Solid | Role::NoPosition)
    }

    fn content<C: Content>(&self) -> Option<&C> {
        (&*self.content as &dyn Any).downcast_ref()
    }

    /// Writes the format that the extension names. The file is replaced whole or not at all.
    ///
    /// # Errors
    /// If the extension names no format that holds the frame, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = Format::from_path(path)?;
        self.check_format(format)?;
        formats::write_atomically(path, |out| self.write(format, out))
    }

    /// The bytes of an image file. A PNG carries the recipe.
    ///
    /// # Errors
    /// If the format cannot hold its depth.
    pub fn encode(&self, format: Format) -> Result<Vec<u8>> {
        self.check_format(format)?;
        let mut bytes = Vec::new();
        self.write(format, &mut bytes).map_err(|error| Error::writing("memory".as_ref(), error))?;
        Ok(bytes)
    }

    /// Every pixel as red, green and blue bytes, row by row from the top.
    pub fn to_rgb8(&self) -> Vec<u8> {
        self.raster().into_rgb8().to_vec()
    }

    /// Every pixel at the frame's own [`depth`](Self::depth), row by row from the top. The two
    /// bytes of a 16-bit level are in this machine's order.
    pub fn to_pixels(&self) -> Vec<u8> {
        self.native_raster().to_vec()
    }

    /// Writes what [`to_pixels`](Self::to_pixels) gives into a buffer of exactly that length.
    ///
    /// # Errors
    /// If the buffer has another length.
    pub fn fill(&self, buffer: &mut [u8]) -> Result<()> {
        let needed = self.size().area() * self.depth().bytes();
        if buffer.len() != needed {
            return Err(invalid!(
                "the buffer has {} bytes, and this {} frame has {needed}; give one of that length",
                buffer.len(),
                self.size()
            ));
        }
        self.native_raster().fill(buffer);
        Ok(())
    }

    fn native_raster(&self) -> Raster {
        if self.depth() != Depth::Grey16 {
            return self.raster();
        }
        self.raster().converted(Depth::Grey16, |stored, native| {
            let levels = stored.as_chunks().0.iter().map(|&level| u16::from_be_bytes(level));
            native.extend(levels.flat_map(u16::to_ne_bytes));
        })
    }

    /// What a user should know before projecting this.
    pub fn warnings(&self) -> Vec<String> {
        self.cautions().iter().map(Message::to_string).collect()
    }

    /// The [warnings](Self::warnings), with the options that they mention as data.
    pub fn cautions(&self) -> Vec<Message> {
        let mut warnings = self.content.cautions();
        if let Some(channel) = self.recipe.channel.filter(|_| self.is_unlit_channel()) {
            warnings.push(message!(
                "the " [tint] " has no {channel}, so that channel is black; name a lit one with " [channel]
            ));
        }
        let can_split = self.recipe.takes(Key::SplitChannels);
        if self.depth() == Depth::Rgb8 && self.recipe.bit_depth == Some(8) && can_split {
            warnings.push(message!(
                [bit-depth] " 8 on a colour frame makes a 24-bit file; " [split-channels]
                " gives monochrome files"
            ));
        }
        warnings
    }

    /// The [cautions](Self::cautions) of a series, each once.
    pub fn cautions_of(series: &[Self]) -> Vec<Message> {
        let mut all = Vec::new();
        // Later frames only repeat those of the first, in each of its channels.
        for caution in series.iter().take(Channel::ALL.len()).flat_map(Self::cautions) {
            if !all.contains(&caution) {
                all.push(caution);
            }
        }
        all
    }

    pub(crate) fn check_format(&self, format: Format) -> Result<()> {
        format.check_depth(self.depth())
    }

    pub(crate) fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        formats::encode(&self.raster(), format, Some(&self.recipe.to_json()), out)
    }

    pub(crate) fn raster(&self) -> Raster {
        let drawn = self.drawn();
        if self.depth() == Depth::Rgb8 { drawn.into_rgb8() } else { drawn }
    }

    fn drawn(&self) -> Raster {
        let tone = self.own_tone();
        let raster = self.content.raster(self.canvas, &tone, self.drawn_depth);
        if raster.depth == self.drawn_depth {
            return raster;
        }
        // Without a channel the content is grey, and any channel will do.
        let channel = self.recipe.channel.unwrap_or(Channel::Red) as usize;
        // Only the chart has levels that have not been rounded to the depth already.
        let rounded: [u8; 256] =
            std::array::from_fn(|level| tone.rounded(level as f64 / 255.0, 255) as u8);
        raster.converted(self.drawn_depth, move |colors, levels| {
            levels.extend(
                colors.iter().skip(channel).step_by(3).map(|&level| rounded[usize::from(level)]),
            );
        })
    }

    fn own_tone(&self) -> Tone {
        self.recipe
            .channel
            .map_or_else(|| self.tone.clone(), |channel| self.tone.of_channel(channel))
    }

    /// A level of an 8-bit frame that is neither black nor full white.
    pub(super) fn first_grey_level(&self) -> Option<u8> {
        let is_grey = |level: &u8| !matches!(level, 0 | 255);
        if self.content.is_lit_or_unlit() {
            return Some(self.own_tone().level(1.0, 255) as u8).filter(is_grey);
        }
        self.raster().find(|levels| levels.iter().copied().find(is_grey))
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.size(), self.content.summary(self.canvas))?;
        if let Some(tint) = self.recipe.tint {
            write!(f, ", tinted {tint}")?;
        }
        self.recipe.channel.map_or(Ok(()), |channel| write!(f, ", {channel} channel"))
    }
}
