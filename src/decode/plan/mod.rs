//! Which frames give which coordinate.

pub(super) mod count;
mod design;
mod hierarchy;
mod wave;

pub(super) use design::Design;
pub(super) use hierarchy::{Hierarchy, SyntheticWave};
pub(super) use wave::Wave;

use crate::canvas::Canvas;
use crate::color::{Channel, Rgb};
use crate::error::{Result, invalid};
use crate::inspect::foreign_stripes;
use crate::recipe::{Kind, Profile, Recipe};
use crate::render::Frame;
use crate::slides::{Picture, Slides};

/// Photos are named by the index of their frame.
#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    /// The one or two coordinates to decode.
    pub(super) axes: Vec<Axis>,
    pub(super) white: Option<usize>,
    pub(super) black: Option<usize>,
    pub(super) warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub(super) canvas: Canvas,
    pub(super) stripes: Vec<Striped>,
    pub(super) gray: Vec<GrayCode>,
    pub(super) waves: Vec<Wave>,
}

#[derive(Clone, Debug)]
pub(super) struct Striped {
    pub(super) design: Design,
    /// One photo in colour, or one for each channel.
    pub(super) photos: Vec<(Option<Channel>, usize)>,
    /// Without its channel. Another program's pattern has none.
    pub(super) recipe: Option<Recipe>,
}

#[derive(Clone, Debug)]
pub(super) struct GrayCode {
    pub(super) step: usize,
    /// From the highest bit: the plane, and its inverse.
    pub(super) planes: Vec<[Option<usize>; 2]>,
}

impl Plan {
    pub(super) fn new(slides: &Slides) -> Result<Self> {
        slides.size()?;
        let mut plan = Self::default();
        for (index, slide) in slides.all.iter().enumerate() {
            match &slide.picture {
                Picture::Own(frame) => plan.add(index, frame),
                Picture::Foreign(pixels) => {
                    let (canvas, stripes, has_profile) = foreign_stripes(pixels)?;
                    let (design, photos) = (Design { stripes, has_profile }, vec![(None, index)]);
                    plan.axis(canvas).stripes.push(Striped { design, photos, recipe: None });
                }
            }
        }
        let has_references = plan.white.and(plan.black).is_some();
        let mut faults = Vec::new();
        plan.axes.retain_mut(|axis| axis.keep_usable(has_references, &mut faults));
        if plan.axes.is_empty() {
            let none =
                "no frame carries a position; use stripes, Gray code or sinusoids".to_owned();
            return Err(invalid!((faults.into_iter().next().unwrap_or(none))));
        }
        // Any two coordinates give x and y, so the most precise two are taken.
        plan.axes.sort_by_key(|axis| {
            (axis.waves.is_empty(), axis.gray.is_empty(), axis.canvas.orientation as u8)
        });
        plan.axes.truncate(2);
        plan.warnings = faults;
        Ok(plan)
    }

    fn axis(&mut self, canvas: Canvas) -> &mut Axis {
        let new = || Axis { canvas, stripes: Vec::new(), gray: Vec::new(), waves: Vec::new() };
        find_or_add(&mut self.axes, |axis| axis.canvas == canvas, new)
    }

    fn add(&mut self, index: usize, frame: &Frame) {
        let recipe = frame.recipe();
        if let Some(stripes) = frame.stripes() {
            let (colors, channel) = (stripes.colors(), recipe.channel);
            let design = || Design {
                stripes: stripes
                    .ranges()
                    .zip(stripes.fringes().codes())
                    .map(|(lit, &code)| (lit, colors[usize::from(code)]))
                    .collect(),
                has_profile: recipe.profile == Some(Profile::Cosine),
            };
            let recipe = Some(Recipe { channel: None, ..recipe.clone() });
            let lacks_channel = |known: &Striped| {
                known.photos.iter().all(|photo| photo.0.is_some() && photo.0 != channel)
            };
            let completes = |known: &Striped| {
                channel.is_some() && known.recipe == recipe && lacks_channel(known)
            };
            let new = || Striped { design: design(), photos: Vec::new(), recipe: recipe.clone() };
            find_or_add(&mut self.axis(frame.canvas).stripes, completes, new)
                .photos
                .push((channel, index));
        } else if let Some(plane) = frame.gray_plane() {
            let bits = frame.canvas.span().div_ceil(plane.step).next_power_of_two().ilog2();
            let new = || GrayCode { step: plane.step, planes: vec![[None; 2]; bits as usize] };
            let code =
                find_or_add(&mut self.axis(frame.canvas).gray, |code| code.step == plane.step, new);
            code.planes[(bits - 1 - plane.bit) as usize][usize::from(plane.inverted)]
                .get_or_insert(index);
        } else if let (Some(period), Some(phase)) = (frame.period(), frame.phase()) {
            let tone = [recipe.brightness, recipe.gamma, recipe.floor];
            let is_same =
                |wave: &Wave| (wave.period / period - 1.0).abs() < 1e-9 && wave.tone == tone;
            let new = || Wave { period, photos: Vec::new(), tone };
            find_or_add(&mut self.axis(frame.canvas).waves, is_same, new)
                .photos
                .push((index, phase));
        } else if recipe.channel.is_none() {
            let color = match frame.kind() {
                Kind::Gray => frame.label().and_then(|label| Rgb::named(&label)),
                Kind::Solid => recipe.color,
                Kind::Stripes | Kind::Phase | Kind::Chart => None,
            };
            match color {
                Some(Rgb::WHITE) => self.white = self.white.or(Some(index)),
                Some(Rgb::BLACK) => self.black = self.black.or(Some(index)),
                _ => {}
            }
        }
    }

    /// The photo that shows the scene best.
    pub(super) fn backdrop(&self) -> usize {
        let axis = &self.axes[0];
        let stripes = axis.stripes.first().map(|stripes| stripes.photos[0].1);
        self.white.or(stripes).or(axis.waves.first().map(|wave| wave.photos[0].0)).unwrap_or(0)
    }
}

impl Axis {
    /// Drops the frames that cannot be used, with the reason, and says whether a position remains.
    fn keep_usable(&mut self, has_references: bool, faults: &mut Vec<String>) -> bool {
        let orientation = self.canvas.orientation;
        let mut holds = |holds: bool, fault: &str| {
            faults.extend((!holds).then(|| format!("the {orientation} {fault}")));
            holds
        };
        self.stripes.retain(|stripes| {
            holds(
                stripes.photos[0].0.is_none() || stripes.photos.len() == 3,
                "stripes lack a channel; use all three frames of the split channels",
            ) && holds(
                stripes.design.stripes.len() > 3,
                "stripes are too few to tell a position; use more fringes",
            )
        });
        self.gray.retain_mut(|code| {
            // Without its finest planes, a Gray code is that of a larger step.
            let readable = |pair: &&[Option<usize>; 2]| pair.iter().flatten().count() > usize::from(!has_references);
            let kept = code.planes.iter().take_while(readable).count();
            code.step <<= code.planes.len() - kept;
            code.planes.truncate(kept);
            holds(kept > 0, "Gray code lacks its first plane, or both inverses and white and black; use the whole series")
        });
        self.gray.sort_by_key(|code| code.step);
        self.gray.truncate(1);
        self.waves.retain(|wave| {
            holds(
                wave.weights().is_some(),
                "sinusoids of one period have fewer than three shifts; use the whole series",
            )
        });
        self.waves.sort_by(|a, b| b.period.total_cmp(&a.period));

        let has_code = !self.stripes.is_empty() || !self.gray.is_empty();
        if !self.waves.is_empty() && Hierarchy::new(&self.waves, self.range()).is_none() {
            let fix = if has_code {
                "use a Gray step or a fringe width no larger than the period"
            } else {
                "add stripes or Gray code in that orientation, or more frequencies, such as periods = [70, 64, 59]"
            };
            let period = self.waves[0].period;
            holds(
                false,
                &format!(
                    "sinusoids repeat every {period:.2} px, and nothing can unwrap them; {fix}"
                ),
            );
            self.waves.clear();
        }
        has_code || !self.waves.is_empty()
    }

    /// The width within which a position is known before any sinusoid is looked at.
    pub(super) fn range(&self) -> f64 {
        let stripes = self.stripes.iter().map(|stripes| f64::from(2.0 * stripes.design.slack()));
        stripes
            .chain(self.gray.iter().map(|code| code.step as f64))
            .fold(self.canvas.span() as f64, f64::min)
    }

    /// The error at which a position counts as wrong: half a stripe, half a period or a whole cell.
    pub(super) fn tolerance(&self) -> f32 {
        let period = self.waves.last().map(|wave| wave.period as f32 / 2.0);
        let stripes = self.stripes.iter().map(|stripes| stripes.design.pitch() / 2.0);
        let cells = self.gray.iter().map(|code| code.step.max(2) as f32);
        period.unwrap_or_else(|| stripes.chain(cells).fold(0.0, f32::max))
    }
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
