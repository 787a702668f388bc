//! The colour that a set has in place of white.

use crate::color::Rgb;
use crate::render::Frame;
use crate::slides::{Picture, Slide, Slides};

/// As a share of the strongest channel. A weaker one adds more noise than signal to their mean.
const WEAKEST_USEFUL: f32 = 0.4;

/// The light of a tinted set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tinted {
    color: Rgb,
    /// Whether every frame shows only shades of it.
    pub(super) is_only_colour: bool,
}

impl Tinted {
    /// `None` for a set in white light. So it is too where some frames have a dark channel that others
    /// light, since the white of the first cannot serve the second.
    pub(super) fn of(slides: &Slides) -> Option<Self> {
        let coded: Vec<&Slide> =
            slides.all.iter().filter(|slide| slide.canvas().is_some()).collect();
        let lights: Vec<Option<Rgb>> = coded.iter().map(|slide| light_of(slide)).collect();
        let brightest = lights.iter().flatten().max_by_key(|light| light.brightest_level());
        // Colour stripes have no one light, but they may have a tint.
        let color = brightest.copied().or_else(|| coded.first()?.frame().map(Frame::white))?;
        let is_shade = |light: &Option<Rgb>| light.is_some_and(|light| light.is_shade_of(color));
        let tinted = Self { color, is_only_colour: lights.iter().all(is_shade) };
        let is_usable = tinted.is_only_colour || tinted.channel_weights().is_none();
        (is_usable && !color.is_shade_of(Rgb::WHITE)).then_some(tinted)
    }

    /// The grey that a shade of this light stands for.
    pub(super) fn as_grey(self, color: Rgb) -> Option<Rgb> {
        color.is_shade_of(self.color).then(|| Rgb([color.brightest_level(); 3]))
    }

    /// How much each channel of a photo counts, where their plain mean would be noisier.
    pub(crate) fn channel_weights(self) -> Option<[f32; 3]> {
        let levels = self.color.0.map(f32::from);
        let least = WEAKEST_USEFUL * f32::from(self.color.brightest_level());
        let sum: f32 = levels.iter().sum();
        levels.iter().any(|&level| level < least).then(|| levels.map(|level| level / sum))
    }
}

fn light_of(slide: &Slide) -> Option<Rgb> {
    match &slide.picture {
        Picture::Own(frame) => frame.light(),
        Picture::Foreign(image) => image.light,
    }
}
