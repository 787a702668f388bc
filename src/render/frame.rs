//! One image of a pattern.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use super::content::Content;
use crate::canvas::{Canvas, Size};
use crate::color::{Channel, Tone};
use crate::error::{Error, Message, Result, message};
use crate::formats::{self, Depth, Format, Raster, narrow};
use crate::pattern::Stripes;
use crate::recipe::{Kind, Recipe};

/// One checked image, ready to be written. It holds no pixels until then.
///
/// It displays as a one-line summary.
#[derive(Clone, Debug)]
pub struct Frame {
    pub(super) recipe: Recipe,
    pub(super) kind: Kind,
    pub(super) content: Content,
    pub(crate) canvas: Canvas,
    pub(super) tone: Tone,
    pub(super) depth: Depth,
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
        match &self.content {
            Content::Stripes(stripes) => Some(stripes),
            _ => None,
        }
    }

    /// Writes the format that the extension names. The file is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = Format::from_path(path)?;
        self.check_format(format)?;
        formats::write_atomically(path, |out| self.write(format, out))
    }

    /// The bytes of an image file. A PNG carries the recipe.
    pub fn encode(&self, format: Format) -> Result<Vec<u8>> {
        self.check_format(format)?;
        let mut bytes = Vec::new();
        self.write(format, &mut bytes).map_err(|error| Error::writing("memory".as_ref(), error))?;
        Ok(bytes)
    }

    /// Every pixel as red, green and blue bytes, row by row from the top.
    pub fn to_rgb8(&self) -> Vec<u8> {
        self.raster().expand(|pixel, image| image.extend(narrow(self.depth.widen(pixel)).0))
    }

    /// What a user should know before projecting this.
    pub fn warnings(&self) -> Vec<String> {
        self.cautions().iter().map(Message::to_string).collect()
    }

    /// The [warnings](Self::warnings), with the options that they mention as data.
    pub fn cautions(&self) -> Vec<Message> {
        let mut warnings = self.stripes().map(Stripes::cautions).unwrap_or_default();
        if self.depth == Depth::Rgb8 && self.recipe.bit_depth.is_some() {
            warnings.push(message!(
                [bit-depth] " 8 on a colour frame makes a 24-bit file; " [split-channels]
                " gives monochrome files"
            ));
        }
        warnings
    }

    pub(crate) fn check_format(&self, format: Format) -> Result<()> {
        format.check_depth(self.depth)
    }

    pub(crate) fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        formats::encode(&self.raster(), format, &self.recipe.to_json(), out)
    }

    pub(crate) fn raster(&self) -> Raster {
        let mut raster = self.content.raster(self.canvas, self.tone, self.depth);
        if raster.depth != self.depth {
            // Without a channel the content is grey, and any channel will do.
            let channel = self.recipe.channel.unwrap_or(Channel::Red) as usize;
            raster.line = raster.line.into_iter().skip(channel).step_by(3).collect();
            raster.depth = self.depth;
        }
        raster
    }

    /// What tells this frame from the others of its recipe, fit for a file name.
    pub(crate) fn label(&self) -> Option<String> {
        match &self.content {
            Content::Gray(frame) => Some(frame.label()),
            Content::Phase(sinusoid) => {
                Some(format!("shift{}of{}", sinusoid.index, sinusoid.steps))
            }
            _ => self.recipe.channel.map(|channel| channel.name()[..1].to_owned()),
        }
    }

    /// The period in pixels, for a sinusoid.
    pub(crate) fn period(&self) -> Option<f64> {
        match &self.content {
            Content::Phase(sinusoid) => Some(sinusoid.wave.period()),
            _ => None,
        }
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, ", self.size())?;
        match &self.content {
            Content::Stripes(stripes) => write!(f, "{stripes}")?,
            Content::Gray(frame) => write!(f, "Gray code {}", frame.label())?,
            Content::Phase(sinusoid) => write!(
                f,
                "{} sinusoid with a period of {:.2} px, shift {} of {}",
                self.canvas.orientation,
                sinusoid.wave.period(),
                sinusoid.index,
                sinusoid.steps
            )?,
            Content::Solid(color) => write!(f, "solid {}", color.name())?,
            Content::Chart => f.write_str("test chart")?,
        }
        self.recipe.channel.map_or(Ok(()), |channel| write!(f, ", {channel} channel"))
    }
}
