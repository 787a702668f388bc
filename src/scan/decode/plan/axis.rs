//! The frames that code one coordinate, and whether they can.

use super::binary_code::{BinaryCode, Plane};
use super::design::StripeLayout;
use super::hierarchy::Hierarchy;
use super::profiles::{Code, Profile};
use super::series::ShiftSeries;
use super::thresholds::PLANNING;
use super::wave::Wave;
use crate::canvas::{Canvas, Orientation};
use crate::color::Channel;
use crate::inspect::stripes_of_channels;
use crate::pattern::Stripes;
use crate::text::counted;

/// Three features make a window, so fewer stripes than this have none.
const FEWEST_STRIPES: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(crate) canvas: Canvas,
    pub(crate) stripes: Vec<StripePattern>,
    pub(super) planes: Vec<Plane>,
    pub(crate) binary: Option<BinaryCode>,
    /// From the longest period to the finest.
    pub(crate) waves: Vec<Wave>,
    /// The frames that no stage but correlation can use.
    pub(crate) others: Vec<Profile>,
    /// Where correlation gives the position: how far off that may be, in pixels.
    pub(crate) correlated: Option<f32>,
}

#[derive(Clone, Debug)]
pub(crate) struct StripePattern {
    pub(crate) design: StripeLayout,
    /// One photo in colour, or one for each channel.
    pub(crate) photos: Vec<(Option<Channel>, usize)>,
    /// Another program's pattern has none.
    pub(crate) own: Option<Stripes>,
}

impl StripePattern {
    /// The design with more stripes of its cycle at both ends, and the pixels that it moved by.
    pub(crate) fn continued(&self) -> Option<(StripeLayout, f32)> {
        StripeLayout::continued(self.own.as_ref()?)
    }
}

impl Axis {
    pub(super) fn new(canvas: Canvas) -> Self {
        Self {
            canvas,
            stripes: Vec::new(),
            planes: Vec::new(),
            binary: None,
            waves: Vec::new(),
            others: Vec::new(),
            correlated: None,
        }
    }

    /// Drops the frames that cannot be used, with the reason, and says whether a position remains.
    /// `references` are the photos of white and black.
    pub(super) fn keep_usable(
        &mut self,
        references: Option<[usize; 2]>,
        faults: &mut Vec<String>,
    ) -> bool {
        let span = self.canvas.span();
        let all_waves: Vec<Profile> =
            self.waves.iter().flat_map(|wave| Profile::of_wave(wave, span)).collect();
        let mut wave_faults = self.keep_whole_waves();
        let mut own_faults = Vec::from_iter(self.build_binary_code());
        own_faults.extend(self.keep_usable_stripes());
        wave_faults.extend(self.keep_waves_that_unwrap());

        // Sinusoids that have their own stage are the most precise, and need no other frames.
        if self.waves.is_empty() && !(self.others.is_empty() && all_waves.is_empty()) {
            let had_others = !self.others.is_empty();
            self.others.extend(all_waves);
            self.correlated = self.code(self.planes_in_use(), None).resolution(self.stripe_range());
            // Too few frames leave a pixel's gain and offset open, and white and black settle those.
            if let Some([white, black]) =
                references.filter(|_| self.correlated.is_none() && self.planes.is_empty())
            {
                self.others.extend([
                    Profile::of_solid(white, 1.0, span),
                    Profile::of_solid(black, 0.0, span),
                ]);
                self.correlated = self.code(&[], None).resolution(self.stripe_range());
            }
            if self.correlated.is_some() {
                wave_faults.clear();
            } else if had_others {
                wave_faults.push("frames repeat their code, so they cannot tell a position; add a Gray code in that orientation, whose step is no larger than their period".to_owned());
            }
        }
        if self.correlated.is_none() {
            self.others.clear();
        }
        let orientation = self.canvas.orientation;
        faults.extend(
            wave_faults.iter().chain(&own_faults).map(|fault| format!("the {orientation} {fault}")),
        );
        self.has_coarse_code() || self.is_refined()
    }

    pub(crate) fn has_coarse_code(&self) -> bool {
        !self.stripes.is_empty() || self.binary.is_some()
    }

    /// Whether it has frames besides a binary code and stripes.
    pub(crate) fn is_refined(&self) -> bool {
        !self.waves.is_empty() || self.correlated.is_some()
    }

    pub(crate) fn has_only_planes(&self) -> bool {
        self.binary.is_some() && self.stripes.is_empty() && !self.is_refined()
    }

    fn keep_whole_waves(&mut self) -> Vec<String> {
        self.waves.sort_by(|a, b| b.period.total_cmp(&a.period));
        let partial = self.waves.extract_if(.., |wave| wave.weights().is_none());
        let fault = "sinusoids of one period have fewer than three shifts; use the whole series";
        partial.map(|_| fault.to_owned()).collect()
    }

    fn keep_usable_stripes(&mut self) -> Vec<String> {
        let fault = |stripes: &StripePattern| {
            if stripes.photos[0].0.is_some() && stripes.photos.len() != 3 {
                Some("stripes lack a channel; use all three frames of the split channels")
            } else if stripes.design.stripes.len() < FEWEST_STRIPES {
                Some("stripes are too few to tell a position; use more fringes")
            } else {
                None
            }
        };
        let faults = self.stripes.iter().filter_map(fault).map(str::to_owned).collect();
        self.stripes.retain(|stripes| fault(stripes).is_none());
        faults
    }

    fn keep_waves_that_unwrap(&mut self) -> Option<String> {
        if self.waves.is_empty() || self.hierarchy().is_some() {
            return None;
        }
        let fix = if self.has_coarse_code() {
            "use a Gray step or a fringe width no larger than the period"
        } else {
            "add stripes or Gray code in that orientation, or more frequencies, such as periods = [70, 64, 59]"
        };
        let period = self.waves[0].period;
        self.waves.clear();
        Some(format!("sinusoids repeat every {period:.2} px, and nothing can unwrap them; {fix}"))
    }

    /// The frames that refine a coarse position, from the longest period to the finest.
    pub(crate) fn fine_series(&self) -> Vec<ShiftSeries> {
        let mut all = ShiftSeries::of_profiles(&self.others);
        all.extend(self.waves.iter().map(ShiftSeries::of_wave));
        all.sort_by(|a, b| b.period.total_cmp(&a.period));
        all
    }

    /// The same without some photos of those frames, if the others still give a position.
    pub(crate) fn without(&self, photos: &[usize]) -> Option<Self> {
        let mut left = self.clone();
        left.waves.retain(|wave| !photos.contains(&wave.photos[0].0));
        left.others.retain(|profile| !photos.contains(&profile.photo));
        left.correlated = None;
        if !left.others.is_empty() {
            left.correlated =
                Some(left.code(left.planes_in_use(), None).resolution(left.stripe_range())?);
        }
        let gives_position = if left.waves.is_empty() {
            left.has_coarse_code() || left.correlated.is_some()
        } else {
            left.hierarchy().is_some()
        };
        gives_position.then_some(left)
    }

    pub(crate) fn planes_in_use(&self) -> &[Plane] {
        self.binary.as_ref().map_or(&[], |code| &code.planes)
    }

    /// The code of some of its planes and its other frames. Planes without inverses are joined by
    /// the photos of white and black, where those can stand for them.
    pub(crate) fn code(&self, planes: &[Plane], references: Option<[usize; 2]>) -> Code {
        let span = self.canvas.span();
        let mut profiles: Vec<Profile> =
            planes.iter().flat_map(|plane| Profile::of_plane(plane, span)).collect();
        if let Some([white, black]) = references.filter(|_| !planes.iter().all(Plane::has_inverse))
        {
            profiles
                .extend([Profile::of_solid(white, 1.0, span), Profile::of_solid(black, 0.0, span)]);
        }
        profiles.extend_from_slice(&self.others);
        Code::new(profiles)
    }

    /// In pixels: the width within which its stripes give a position, or else that of the image.
    fn stripe_range(&self) -> usize {
        let ranges =
            self.stripes.iter().map(|stripes| (2.0 * stripes.design.max_error()).ceil() as usize);
        ranges.fold(self.canvas.span(), usize::min)
    }

    /// Gives the fault of the planes, if they have one.
    fn build_binary_code(&mut self) -> Option<String> {
        self.binary = BinaryCode::new(&self.planes, self.wraps());
        let given = counted(self.planes.len(), "binary plane");
        match (&self.binary, &self.planes[..]) {
            (_, []) => None,
            (None, [red, green, blue]) if self.planes.iter().all(|plane| !plane.has_inverse()) => {
                self.stripes.push(as_split_channels([red, green, blue], self.canvas.span()));
                None
            }
            (None, _) => Some(format!(
                "code of {given} repeats its words, so it cannot tell a position; use the whole series, with its coarsest planes"
            )),
            (Some(_), _) => None,
        }
    }

    /// Whether the sinusoids go on from the image's end to its start, as a shifted code may.
    fn wraps(&self) -> bool {
        let fits = |wave: &Wave| {
            let periods = self.canvas.span() as f64 / wave.period;
            (periods - periods.round()).abs() < PLANNING.same_period
        };
        !self.waves.is_empty() && self.waves.iter().all(fits)
    }

    /// The order in which its sinusoids are unwrapped, if it has any.
    pub(crate) fn hierarchy(&self) -> Option<Hierarchy> {
        let stripes =
            self.stripes.iter().map(|stripes| f64::from(2.0 * stripes.design.max_error()));
        let cells = self.binary.iter().map(|code| code.step() as f64);
        let range = stripes.chain(cells).fold(self.canvas.span() as f64, f64::min);
        (!self.waves.is_empty()).then(|| Hierarchy::new(&self.waves, range)).flatten()
    }

    /// The error at which a position counts as wrong: half a stripe, half a period, a whole cell, or
    /// as far as the code stays alike.
    pub(crate) fn tolerance(&self) -> f32 {
        let period = self.waves.last().map(|wave| wave.period as f32 / 2.0);
        let stripes = self.stripes.iter().map(|stripes| stripes.design.pitch() / 2.0);
        let cells = self.binary.iter().map(|code| code.step().max(2) as f32);
        let correlated = self.correlated.map(|width| width.max(2.0));
        period.or(correlated).unwrap_or_else(|| stripes.chain(cells).fold(0.0, f32::max))
    }

    /// The photos of all its frames but the stripes.
    pub(crate) fn grey_photos(&self) -> impl Iterator<Item = usize> {
        let shifts = self.waves.iter().flat_map(|wave| &wave.photos).map(|photo| photo.0);
        let others = self
            .others
            .iter()
            .filter(|profile| profile.channel.is_none_or(|channel| channel == 0))
            .map(|profile| profile.photo);
        self.binary.iter().flat_map(BinaryCode::photos).chain(shifts).chain(others)
    }

    /// The photos of its planes and other frames, before any is dropped.
    pub(super) fn unsorted_photos(&self) -> impl Iterator<Item = usize> {
        let planes = self.planes.iter().flat_map(|plane| plane.photos).flatten();
        planes.chain(self.others.iter().map(|profile| profile.photo))
    }

    pub(crate) fn photos(&self) -> impl Iterator<Item = usize> {
        let stripes = self.stripes.iter().flat_map(|stripes| &stripes.photos).map(|photo| photo.1);
        stripes.chain(self.grey_photos())
    }
}

/// The name of a canvas's stripe coordinate.
pub(crate) fn coordinate_name(canvas: &Canvas) -> &'static str {
    match canvas.orientation {
        Orientation::Vertical => "x",
        Orientation::Horizontal => "y",
        slanted => slanted.name(),
    }
}

/// Three planes that are no code of their own may be the channels of colour stripes.
fn as_split_channels(planes: [&Plane; 3], span: usize) -> StripePattern {
    let lit = planes.map(|plane| {
        (0..span).map(|x| plane.bit(x) == plane.photos[0].is_some()).collect::<Vec<_>>()
    });
    let stripes = stripes_of_channels([&lit[0], &lit[1], &lit[2]]);
    let photos = Channel::ALL.into_iter().zip(planes);
    StripePattern {
        design: StripeLayout { stripes, has_profile: false },
        photos: photos.map(|(channel, plane)| (Some(channel), plane.photo())).collect(),
        own: None,
    }
}
