//! What one file holds: a frame, or monochrome frames packed for TI's controllers.
//!
//! Planes 0 to 7 are the bits of green from the lowest, 8 to 15 those of red and 16 to 23 of blue.

use std::io::{self, Write};
use std::ops::Range;

use super::frame::Frame;
use super::layers::{self, Layer};
use crate::canvas::Size;
use crate::error::{Message, Result, invalid, message, quoted};
use crate::formats::{self, Depth, Format, Raster};
use crate::recipe::{Key, Recipe};

const PLANES: u8 = 24;
/// What file names call a packed image.
pub(crate) const PACKED: &str = "packed";
/// The DLP presets whose controllers, the DLPC350 and the DLPC900, are known to number planes as we do.
const SAME_ORDER: [&str; 5] = ["dlp4500", "dlp6500", "dlp9000", "dlp500yx", "dlp670s"];

#[derive(Clone, Debug)]
pub(crate) enum Image {
    Single(Box<Frame>),
    /// At least one frame, each with its planes.
    Packed(Vec<(Frame, Range<u8>)>),
}

impl Image {
    /// Packs named frames in order, starting a new image whenever one does not fit.
    pub(crate) fn pack<'a>(
        frames: impl IntoIterator<Item = (&'a str, &'a Frame)>,
    ) -> Result<Vec<Self>> {
        let mut images: Vec<Vec<(Frame, Range<u8>)>> = Vec::new();
        for (name, frame) in frames {
            let refuse = |cause: Message| Err(invalid!("cannot pack " (quoted(name)) ": " {cause}));
            let bits = match frame.depth() {
                Depth::Grey1 | Depth::Grey8 => frame.bits(),
                Depth::Grey16 => {
                    return refuse(
                        message!("it has 16 bits, and a controller takes 1 to 8; use " [bit-depth] " 8"),
                    );
                }
                Depth::Rgb8 => return refuse(why_in_color(frame)),
            };
            let last = images.last().and_then(|image| image.last());
            if let Some((other, _)) = last.filter(|(other, _)| other.size() != frame.size()) {
                return refuse(message!(
                    "it is {}, and the frames before it are {}; pack each size by itself",
                    frame.size(),
                    other.size()
                ));
            }
            let first_free = last.map_or(PLANES, |(_, planes)| planes.end);
            let free = places(bits).find(|planes| planes.start >= first_free);
            match (images.last_mut(), free) {
                (Some(image), Some(planes)) => image.push((frame.clone(), planes)),
                _ => images.extend(places(bits).next().map(|planes| vec![(frame.clone(), planes)])),
            }
        }
        Ok(images.into_iter().map(Self::Packed).collect())
    }

    /// What a user should know before packing some frames.
    pub(crate) fn packing_cautions<'a>(
        frames: impl Iterator<Item = &'a Frame> + Clone,
    ) -> Vec<Message> {
        let mut presets = frames.clone().filter_map(|frame| frame.recipe().projector);
        let unknown = presets.find(|preset| {
            preset.name().starts_with("dlp") && !SAME_ORDER.contains(&preset.name())
        });
        let other_order = unknown.map(|preset| {
            message!(
                "packed planes run through green, red and blue, and the controller of " [projector]
                " {preset} is not known to read them in that order; check its manual, or project "
                "files that are not packed"
            )
        });
        other_order.into_iter().chain(Self::wasted_planes(frames)).collect()
    }

    /// A warning, where frames take eight planes and one would hold them.
    fn wasted_planes<'a>(mut frames: impl Iterator<Item = &'a Frame>) -> Option<Message> {
        let mut refused: Option<Recipe> = None;
        let fits_one_bit = |frame: &Frame| {
            if frame.recipe().bit_depth.is_some() || frame.first_grey_level().is_some() {
                return false;
            }
            // The option holds for a whole series, of which other frames may have greys.
            let mut series = frame.recipe().clone().bit_depth(1);
            series.frame = None;
            series.split_channels = series.channel.take().map(|_| true);
            let fits = refused.as_ref() != Some(&series) && Frame::series(&series).is_ok();
            refused = Some(series);
            fits
        };
        frames.any(fits_one_bit).then(|| {
            message!("frames of only black and white take 8 planes each; with " [bit-depth] " 1, an image holds 24 of them")
        })
    }

    /// Each frame, with its planes if it is packed.
    pub(crate) fn frames(&self) -> impl Iterator<Item = (&Frame, Option<Range<u8>>)> {
        let (single, packed) = match self {
            Self::Single(frame) => (Some((&**frame, None)), &[][..]),
            Self::Packed(frames) => (None, &frames[..]),
        };
        single.into_iter().chain(packed.iter().map(|(frame, planes)| (frame, Some(planes.clone()))))
    }

    /// That of its frame. A packed image has none.
    pub(crate) fn label(&self) -> Option<String> {
        match self {
            Self::Single(frame) => frame.label(),
            Self::Packed(_) => None,
        }
    }

    pub(crate) fn size(&self) -> Size {
        match self {
            Self::Single(frame) => frame.size(),
            Self::Packed(frames) => frames[0].0.size(),
        }
    }

    pub(crate) fn check_format(&self, format: Format) -> Result<()> {
        match self {
            Self::Single(frame) => frame.check_format(format),
            Self::Packed(_) => Ok(()),
        }
    }

    /// A packed image has no one recipe, so only its manifest describes it.
    pub(crate) fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Single(frame) => frame.write(format, out),
            Self::Packed(_) => formats::encode(&self.raster(), format, None, out),
        }
    }

    pub(crate) fn raster(&self) -> Raster {
        let frames = match self {
            Self::Single(frame) => return frame.raster(),
            Self::Packed(frames) => frames,
        };
        let layer = |(frame, planes): &(Frame, Range<u8>)| Layer {
            raster: frame.raster(),
            planes: planes.clone(),
        };
        layers::combined(frames.iter().map(layer).collect())
    }
}

/// Why a frame of three channels cannot be packed, and what gives monochrome frames.
fn why_in_color(frame: &Frame) -> Message {
    if frame.drawn_depth != Depth::Rgb8 {
        return message!("it has 24 bits, and a controller takes 1 to 8; use " [bit-depth] " 8");
    }
    let mut fix = if frame.recipe().uses(Key::Rgb) {
        message!("use " [steps] " 3 in place of " [rgb])
    } else if frame.recipe().is_tinted() && frame.stripes().is_none() {
        message!("leave out " [tint] ", and choose that light in the controller")
    } else {
        message!("add "[split - channels])
    };
    if frame.recipe().bit_depth == Some(24) {
        fix = message!({fix} ", and use " [bit-depth] " 8");
    }
    message!("it is in colour, and planes are monochrome; " {fix})
}

/// The planes at which the DLPC350 can read a frame of 1 to 8 bits. Frames of 5 and 7 bits lie at
/// the top of the places of 6 and 8.
pub(crate) fn places(bits: usize) -> impl Iterator<Item = Range<u8>> {
    let bits = bits as u8;
    let pitch = if PLANES.is_multiple_of(bits) { bits } else { bits + 1 };
    (1..=PLANES / pitch).map(move |place| place * pitch - bits..place * pitch)
}
