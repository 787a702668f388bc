//! The pixels of a photo as the projector's light.

use glam::{BVec3A, Vec3A};

use super::optics::Optics;
use crate::scan::decode::stripes::light::AlignedPhotos;
use crate::scan::photo::Samples;

/// Deeper photos are looked up in so many levels, whose steps lie below any camera's noise.
const LEVELS: usize = 1024;

enum Pixels<'a> {
    Bytes(&'a [[u8; 3]]),
    /// With the bits to drop.
    Words(&'a [[u16; 3]], u32),
}

pub(super) struct LinearPhoto<'a> {
    pub(super) optics: &'a Optics,
    pub(super) lines: &'a AlignedPhotos<'a>,
    pub(super) width: usize,
    pub(super) height: usize,
    pixels: Pixels<'a>,
    /// For each channel of the camera, the light that each level stands for.
    lights: Box<[[Vec3A; LEVELS]; 3]>,
    /// The level from which a channel is clipped.
    clipped: usize,
}

impl<'a> LinearPhoto<'a> {
    pub(super) fn new(optics: &'a Optics, lines: &'a AlignedPhotos<'a>) -> Self {
        let exposure = lines.exposure;
        let dropped = (exposure.full as u32).ilog2().saturating_sub(LEVELS.ilog2() - 1);
        let stored = |level: usize| (level << dropped) as f32;
        let mut lights = Box::new([[Vec3A::ZERO; LEVELS]; 3]);
        for level in 0..LEVELS {
            let light = optics.curve.light((stored(level) / exposure.full).min(1.0));
            for (channel, lights) in lights.iter_mut().enumerate() {
                lights[level] = optics.unmix.col(channel) * light;
            }
        }
        let pixels = match &lines.photo.samples {
            Samples::Bytes(bytes) => Pixels::Bytes(bytes.as_chunks().0),
            Samples::Words(words) => Pixels::Words(words.as_chunks().0, dropped),
        };
        let clipped = (0..LEVELS).take_while(|&level| !exposure.is_clipped(stored(level))).count();
        Self {
            optics,
            lines,
            width: lines.length(),
            height: lines.count(),
            pixels,
            lights,
            clipped,
        }
    }

    #[inline(always)]
    fn levels(&self, pixel: usize) -> [usize; 3] {
        match self.pixels {
            Pixels::Bytes(bytes) => {
                let [red, green, blue] = &bytes[pixel];
                [usize::from(*red), usize::from(*green), usize::from(*blue)]
            }
            Pixels::Words(words, dropped) => {
                let level =
                    |channel: usize| usize::from(words[pixel][channel] >> dropped).min(LEVELS - 1);
                [level(0), level(1), level(2)]
            }
        }
    }

    #[inline(always)]
    fn of_levels(&self, [red, green, blue]: [usize; 3]) -> Vec3A {
        self.lights[0][red] + self.lights[1][green] + self.lights[2][blue]
    }

    /// In the projector's channels.
    #[inline(always)]
    pub(super) fn light(&self, pixel: usize) -> Vec3A {
        self.of_levels(self.levels(pixel))
    }

    /// As [`light`](Self::light). A clipped channel says only "at least", so it yields to more.
    #[inline(always)]
    pub(super) fn light_given(&self, pixel: usize, expected: Vec3A) -> Vec3A {
        let levels @ [red, green, blue] = self.levels(pixel);
        let light = self.of_levels(levels);
        if red.max(green).max(blue) < self.clipped {
            return light;
        }
        let is_clipped =
            BVec3A::new(red >= self.clipped, green >= self.clipped, blue >= self.clipped);
        let lacking = (self.optics.mix * (expected - light)).max(Vec3A::ZERO);
        light + self.optics.unmix * Vec3A::select(is_clipped, lacking, Vec3A::ZERO)
    }

    pub(super) fn is_clipped(&self, pixel: usize) -> bool {
        self.levels(pixel).iter().any(|&level| level >= self.clipped)
    }
}
