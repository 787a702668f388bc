//! Sorting the frames of a set by the coordinate that they code.

use super::axis::{Axis, StripePattern};
use super::binary_code::Plane;
use super::design::StripeLayout;
use super::light::Tinted;
use super::profiles::{Group, Profile};
use super::thresholds::PLANNING;
use super::wave::Wave;
use crate::canvas::{Canvas, Size};
use crate::color::Rgb;
use crate::error::{Result, invalid, quoted, some_of};
use crate::inspect::Signal;
use crate::pattern::Stripes;
use crate::recipe::Recipe;
use crate::render::{Frame, Role};
use crate::slides::{Picture, Slides};
use crate::text::counted;

/// Photos are named by the index of their frame.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    /// The one or two coordinates to decode.
    pub(crate) axes: Vec<Axis>,
    pub(crate) white: Option<usize>,
    pub(crate) black: Option<usize>,
    /// The colour of white, and that of the binary planes' lit parts.
    colors: [Option<Rgb>; 2],
    pub(crate) tinted: Option<Tinted>,
    /// Each frame that is not understood, with the reason.
    pub(super) unknown: Vec<(usize, String)>,
    pub(crate) warnings: Vec<String>,
    /// The size of foreign images, and their left and top margin. The axes lie within the margins.
    margins: Option<(Size, [usize; 2])>,
}

impl Plan {
    pub(crate) fn new(slides: &Slides) -> Result<Self> {
        slides.size()?;
        let mut plan = Self::sorted(slides);
        if let [(_, reason)] = &plan.unknown[..]
            && slides.all.len() == 1
        {
            return Err(invalid!("{reason}"));
        }
        let unknown: Vec<String> =
            plan.unknown.iter().map(|(index, _)| slides.all[*index].title()).collect();
        if 2 * unknown.len() > slides.all.len() {
            return Err(invalid!(
                (unknown.len()) " of the " (slides.all.len()) " images show no known pattern, such as "
                (quoted(&unknown[0])) ", where " (plan.unknown[0].1) ". They seem to be photos; give the images that were projected as " [from]
            ));
        }
        let unknown = plan.unknown.first().map(|(_, reason)| {
            format!(
                "passed over {} that cannot be understood ({}): {reason}",
                counted(unknown.len(), "frame"),
                some_of(&unknown)
            )
        });
        let mut faults = Vec::new();
        let positional: Vec<usize> = plan.axes.iter().flat_map(Axis::unsorted_photos).collect();
        let references = plan.white.zip(plan.black).map(<[usize; 2]>::from);
        plan.axes.retain_mut(|axis| axis.keep_usable(references, &mut faults));
        if plan.axes.is_empty() {
            let none = "no frame carries a position; use stripes, Gray code or sinusoids";
            let unknown = unknown.map_or(String::new(), |unknown| format!(". Also {unknown}"));
            return Err(invalid!("{}{unknown}", faults.first().map_or(none, String::as_str)));
        }
        // Any two coordinates give x and y, so the most precise two are taken.
        plan.axes.sort_by_key(|axis| {
            (
                axis.waves.is_empty(),
                axis.correlated.is_none(),
                axis.binary.is_none(),
                axis.canvas.orientation as u8,
            )
        });
        plan.axes.truncate(2);
        plan.warnings = unknown.into_iter().chain(faults).collect();
        let used: Vec<usize> = plan.axes.iter().flat_map(Axis::photos).collect();
        let unused = positional.into_iter().filter(|photo| !used.contains(photo));
        let unused: Vec<String> = unused.map(|photo| slides.all[photo].title()).collect();
        if !unused.is_empty() && plan.warnings.is_empty() {
            plan.warnings.push(format!(
                "passed over {} that the others have no use for: {}",
                counted(unused.len(), "frame"),
                some_of(&unused)
            ));
        }
        Ok(plan)
    }

    /// Every frame under its coordinate, whether it can be used or not.
    pub(super) fn sorted(slides: &Slides) -> Self {
        let mut plan = Self { tinted: Tinted::of(slides), ..Self::default() };
        for (index, slide) in slides.all.iter().enumerate() {
            match &slide.picture {
                Picture::Own(frame) => plan.add_own(index, frame),
                Picture::Foreign(image) => {
                    plan.add(index, &image.signal);
                    plan.margins = Some((slide.size(), image.margins));
                }
            }
        }
        if let Some(tinted) = plan.tinted.filter(|tinted| tinted.is_only_colour) {
            let patterns = plan.axes.iter_mut().flat_map(|axis| &mut axis.stripes);
            for (_, color) in patterns.flat_map(|striped| &mut striped.design.stripes) {
                *color = tinted.as_grey(*color).unwrap_or(*color);
            }
        }
        plan
    }

    /// From the canvas and the coordinates of an axis to those of the whole image.
    pub(crate) fn with_margins(&self, canvas: Canvas, mut values: Vec<f32>) -> (Canvas, Vec<f32>) {
        let Some((size, [left, top])) = self.margins.filter(|margins| margins.0 != canvas.size)
        else {
            return (canvas, values);
        };
        let whole = Canvas { size, ..canvas };
        let [by_x, by_y, at_origin] = whole.linear();
        let shift = by_x * left as f32 + by_y * top as f32 + at_origin - canvas.linear()[2];
        values.iter_mut().for_each(|value| *value += shift);
        (whole, values)
    }

    fn axis(&mut self, canvas: Canvas) -> &mut Axis {
        find_or_add(&mut self.axes, |axis| axis.canvas == canvas, || Axis::new(canvas))
    }

    fn add(&mut self, index: usize, signal: &Signal) {
        match *signal {
            Signal::Solid(color) => self.add_solid(index, color),
            Signal::NoPosition => {}
            Signal::Binary { canvas, ref lit, .. } if are_lines(lit) => {
                let light = lit.iter().map(|&is_lit| f32::from(is_lit)).collect();
                self.add_profiles(index, canvas, vec![light], Group::Lines, false);
            }
            Signal::Profile { canvas, ref channels, is_dithered } => {
                self.add_profiles(index, canvas, channels.clone(), Group::Waves, !is_dithered);
            }
            Signal::Binary { canvas, ref lit, color } => {
                self.colors[1] = self.colors[1].max(Some(color));
                let new = Plane::new(lit, index);
                let planes = &mut self.axis(canvas).planes;
                if !planes.iter_mut().any(|plane| plane.absorbs(&new)) {
                    planes.push(new);
                }
            }
            Signal::Sinusoid { canvas, period, phase } => {
                self.add_shift(index, canvas, Wave::new(period, None), phase);
            }
            Signal::Stripes { canvas, ref stripes, has_profile } => {
                let design = StripeLayout { stripes: stripes.clone(), has_profile };
                let photos = vec![(None, index)];
                self.axis(canvas).stripes.push(StripePattern { design, photos, own: None });
            }
            Signal::Unknown(ref reason) => self.unknown.push((index, reason.clone())),
        }
    }

    fn add_solid(&mut self, index: usize, color: Rgb) {
        let untinted = self.tinted.and_then(|tinted| tinted.as_grey(color));
        if untinted.is_none() && !color.is_grey() {
            return;
        }
        if color.brightest_level() <= PLANNING.brightest_black {
            self.black = self.black.or(Some(index));
            return;
        }
        // In a tinted set, the frame that is all of its colour is a better white than white itself.
        let rank = |color: Rgb| (!color.is_grey(), color);
        if self.colors[0].map(rank) < Some(rank(color)) {
            self.white = Some(index);
            self.colors[0] = Some(color);
        }
    }

    fn add_own(&mut self, index: usize, frame: &Frame) {
        let recipe = frame.recipe();
        let canvas = frame.canvas;
        match frame.role() {
            _ if frame.is_unlit_channel() && frame.stripes().is_none() => {}
            Role::Stripes => {
                if let Some(stripes) = frame.stripes() {
                    self.add_stripes(index, stripes, recipe);
                }
            }
            Role::Sinusoid => {
                if let Some((period, phase)) = frame.period().zip(frame.phase()) {
                    self.add_shift(index, canvas, Wave::new(period, Some(recipe)), phase);
                }
            }
            Role::Plane => {
                let line = line_of(frame);
                let color = line.iter().copied().max().unwrap_or(Rgb::BLACK);
                let lit = line.iter().map(|&pixel| pixel != Rgb::BLACK).collect();
                self.add(index, &Signal::Binary { canvas, lit, color });
            }
            Role::Solid if recipe.channel.is_none() || recipe.is_tinted() => {
                self.add(index, &Signal::Solid(line_of(frame)[0]));
            }
            Role::Lines => self.add_profiles(index, canvas, frame.profiles(), Group::Lines, false),
            Role::OtherWave => {
                let has_greys = recipe.wave != Some(crate::recipe::Wave::Dithered);
                self.add_profiles(index, canvas, frame.profiles(), Group::Waves, has_greys);
            }
            Role::Solid | Role::NoPosition => {}
        }
    }

    /// `channels` has the light of a grey frame, or that of red, green and blue.
    fn add_profiles(
        &mut self,
        photo: usize,
        canvas: Canvas,
        channels: Vec<Vec<f32>>,
        group: Group,
        has_greys: bool,
    ) {
        let is_colour = channels.len() > 1;
        for (channel, light) in channels.into_iter().enumerate() {
            self.axis(canvas).others.push(Profile {
                photo,
                channel: is_colour.then_some(channel),
                group: if is_colour { Group::Colours } else { group },
                light: light.into(),
                has_greys,
            });
        }
    }

    fn add_stripes(&mut self, index: usize, stripes: &Stripes, recipe: &Recipe) {
        let whole =
            |stripes: &Stripes| Recipe { channel: None, frame: None, ..stripes.recipe.clone() };
        let channel = recipe.channel;
        let completes = |known: &StripePattern| {
            channel.is_some()
                && known.own.as_ref().map(whole) == Some(whole(stripes))
                && known.photos.iter().all(|photo| photo.0.is_some() && photo.0 != channel)
        };
        let new = || StripePattern {
            design: StripeLayout::of(stripes),
            photos: Vec::new(),
            own: Some(stripes.clone()),
        };
        let all = &mut self.axis(stripes.canvas).stripes;
        find_or_add(all, completes, new).photos.push((channel, index));
    }

    fn add_shift(&mut self, index: usize, canvas: Canvas, wave: Wave, phase: f64) {
        let waves = &mut self.axis(canvas).waves;
        let span = canvas.span();
        find_or_add(waves, |known| known.is_same_as(&wave, span), || wave.clone()).add(
            index,
            wave.period,
            phase,
            span,
        );
    }

    /// The photos among which each pixel is at its brightest and its darkest under a binary plane:
    /// white and black where those can stand for the planes, and else all.
    pub(crate) fn range_photos(&self) -> Range {
        let [white, planes] = self.colors.map(|color| color.unwrap_or(Rgb::WHITE).0);
        let is_alike = white.iter().zip(planes).all(|(a, b)| a.abs_diff(b) <= PLANNING.same_white);
        match (self.white.filter(|_| is_alike), self.black) {
            (Some(white), Some(black)) => Range::References([white, black]),
            (white, black) => {
                let grey = self
                    .axes
                    .iter()
                    .flat_map(Axis::grey_photos)
                    .filter(|&photo| !self.shows_lines(photo));
                Range::Extremes(grey.chain(white).chain(black).collect())
            }
        }
    }

    pub(crate) fn references(&self) -> Option<[usize; 2]> {
        match self.range_photos() {
            Range::References(both) => Some(both),
            Range::Extremes(_) => None,
        }
    }

    /// People photograph lines with a longer exposure, so those say nothing of a pixel's range.
    pub(crate) fn shows_lines(&self, photo: usize) -> bool {
        let mut others =
            self.axes.iter().filter(|axis| axis.binary.is_some()).flat_map(|axis| &axis.others);
        others.any(|profile| profile.photo == photo && profile.group == Group::Lines)
    }

    /// The photos that more than one step of decoding needs.
    pub(crate) fn shared_photos(&self) -> Vec<usize> {
        let mut shared = Vec::new();
        if self.axes.iter().any(|axis| !axis.stripes.is_empty()) {
            shared.extend(self.white.into_iter().chain(self.black));
        }
        for code in self.axes.iter().flat_map(|axis| &axis.binary) {
            if code.planes.iter().all(Plane::has_inverse) {
                continue;
            }
            // The finest plane shows the camera's gamma, and the others are compared with the range.
            shared.extend(code.planes.last().map(Plane::photo));
            if let Range::Extremes(photos) = self.range_photos() {
                shared.extend(photos);
            }
        }
        shared
    }

    /// The photo that shows the scene best.
    pub(crate) fn backdrop(&self) -> usize {
        self.white.or_else(|| self.axes[0].photos().next()).unwrap_or(0)
    }
}

/// Where a pixel's range of levels comes from.
pub(crate) enum Range {
    /// The photos of white and black.
    References([usize; 2]),
    /// The highest and the lowest level in these photos.
    Extremes(Vec<usize>),
}

/// Whether a plane is thin lines at even distances.
fn are_lines(lit: &[bool]) -> bool {
    let widths: Vec<usize> = lit.chunk_by(bool::eq).map(<[bool]>::len).collect();
    // The image's border may cut the first and the last.
    let [_, inner @ .., _] = &widths[..] else { return false };
    let lit_share = lit.iter().filter(|&&is_lit| is_lit).count() as f32 / lit.len() as f32;
    // A program may add a line that marks the middle.
    let uneven = inner.windows(3).filter(|three| three[0] != three[2]).count();
    inner.len() > 4 && 8 * uneven < inner.len() && lit_share < PLANNING.thickest_lines
}

/// The colour at each stripe coordinate of a frame that is one swept line.
fn line_of(frame: &Frame) -> Vec<Rgb> {
    let raster = frame.raster().into_rgb8();
    raster.line().unwrap_or_default().as_chunks().0.iter().copied().map(Rgb).collect()
}

fn find_or_add<T>(
    items: &mut Vec<T>,
    is_it: impl Fn(&T) -> bool,
    new: impl FnOnce() -> T,
) -> &mut T {
    let place = items.iter().position(is_it).unwrap_or_else(|| {
        items.push(new());
        items.len() - 1
    });
    &mut items[place]
}
