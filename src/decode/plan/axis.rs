//! The frames that code one coordinate, and whether they can.

use super::binary_code::{BinaryCode, Plane};
use super::design::Design;
use super::hierarchy::Hierarchy;
use super::thresholds::PLANNING;
use super::wave::Wave;
use crate::canvas::{Canvas, Orientation};
use crate::color::Channel;
use crate::inspect::stripes_of_channels;
use crate::pattern::Stripes;
use crate::text::counted;

/// Three marks make a window, so fewer stripes than this have none.
const FEWEST_STRIPES: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(crate) canvas: Canvas,
    pub(crate) stripes: Vec<Striped>,
    pub(super) planes: Vec<Plane>,
    pub(crate) binary: Option<BinaryCode>,
    /// From the longest period to the finest.
    pub(crate) waves: Vec<Wave>,
}

#[derive(Clone, Debug)]
pub(crate) struct Striped {
    pub(crate) design: Design,
    /// One photo in colour, or one for each channel.
    pub(crate) photos: Vec<(Option<Channel>, usize)>,
    /// Another program's pattern has none.
    pub(crate) own: Option<Stripes>,
}

impl Striped {
    /// The design with more stripes of its cycle at both ends, and the pixels that it moved by.
    pub(crate) fn continued(&self) -> Option<(Design, f32)> {
        Design::continued(self.own.as_ref()?)
    }
}

impl Axis {
    pub(super) fn new(canvas: Canvas) -> Self {
        Self { canvas, stripes: Vec::new(), planes: Vec::new(), binary: None, waves: Vec::new() }
    }

    /// Drops the frames that cannot be used, with the reason, and says whether a position remains.
    pub(super) fn keep_usable(&mut self, faults: &mut Vec<String>) -> bool {
        let orientation = self.canvas.orientation;
        let mut holds = |holds: bool, fault: &str| {
            faults.extend((!holds).then(|| format!("the {orientation} {fault}")));
            holds
        };
        self.waves.retain(|wave| {
            holds(
                wave.weights().is_some(),
                "sinusoids of one period have fewer than three shifts; use the whole series",
            )
        });
        self.waves.sort_by(|a, b| b.period.total_cmp(&a.period));
        if let Some(fault) = self.build_binary_code() {
            holds(false, &fault);
        }
        self.stripes.retain(|stripes| {
            holds(
                stripes.photos[0].0.is_none() || stripes.photos.len() == 3,
                "stripes lack a channel; use all three frames of the split channels",
            ) && holds(
                stripes.design.stripes.len() >= FEWEST_STRIPES,
                "stripes are too few to tell a position; use more fringes",
            )
        });

        let has_code = !self.stripes.is_empty() || self.binary.is_some();
        if !self.waves.is_empty() && self.hierarchy().is_none() {
            let fix = if has_code {
                "use a Gray step or a fringe width no larger than the period"
            } else {
                "add stripes or Gray code in that orientation, or more frequencies, such as periods = [70, 64, 59]"
            };
            let period = self.waves[0].period;
            let fault =
                format!("sinusoids repeat every {period:.2} px, and nothing can unwrap them");
            holds(false, &format!("{fault}; {fix}"));
            self.waves.clear();
        }
        has_code || !self.waves.is_empty()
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
        let stripes = self.stripes.iter().map(|stripes| f64::from(2.0 * stripes.design.slack()));
        let cells = self.binary.iter().map(|code| code.step() as f64);
        let range = stripes.chain(cells).fold(self.canvas.span() as f64, f64::min);
        (!self.waves.is_empty()).then(|| Hierarchy::new(&self.waves, range)).flatten()
    }

    /// The error at which a position counts as wrong: half a stripe, half a period or a whole cell.
    pub(crate) fn tolerance(&self) -> f32 {
        let period = self.waves.last().map(|wave| wave.period as f32 / 2.0);
        let stripes = self.stripes.iter().map(|stripes| stripes.design.pitch() / 2.0);
        let cells = self.binary.iter().map(|code| code.step().max(2) as f32);
        period.unwrap_or_else(|| stripes.chain(cells).fold(0.0, f32::max))
    }

    /// The photos of its binary planes and sinusoids.
    pub(crate) fn grey_photos(&self) -> impl Iterator<Item = usize> {
        let shifts = self.waves.iter().flat_map(|wave| &wave.photos).map(|photo| photo.0);
        self.binary.iter().flat_map(BinaryCode::photos).chain(shifts)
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
fn as_split_channels(planes: [&Plane; 3], span: usize) -> Striped {
    let lit = planes.map(|plane| {
        (0..span).map(|x| plane.bit(x) == plane.photos[0].is_some()).collect::<Vec<_>>()
    });
    let stripes = stripes_of_channels([&lit[0], &lit[1], &lit[2]]);
    let photos = Channel::ALL.into_iter().zip(planes);
    Striped {
        design: Design { stripes, has_profile: false },
        photos: photos.map(|(channel, plane)| (Some(channel), plane.photo())).collect(),
        own: None,
    }
}
