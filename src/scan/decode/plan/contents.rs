//! What a set of images holds, in a few lines.

use std::fmt;

use serde::Serialize;

use super::axis::{Axis, coordinate_name};
use super::sorting::Plan;
use crate::error::{Message, Result, some_of};
use crate::slides::Slides;
use crate::text::counted;

/// What the frames of a set show, and which coordinates they code.
///
/// It displays as a few lines, and serialises as JSON.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Contents {
    /// The number of images.
    pub frames: usize,
    /// Their width in pixels.
    pub width: u32,
    /// Their height in pixels.
    pub height: u32,
    /// The index of the white frame.
    pub white: Option<usize>,
    /// The index of the black frame.
    pub black: Option<usize>,
    /// The frames of each stripe direction.
    pub axes: Vec<CodedAxis>,
    /// The names of the frames that carry no position.
    pub passed_over: Vec<String>,
    /// The names of the frames that are not understood.
    pub unknown: Vec<String>,
    /// The coordinates of the map that their photos give, or none if they cannot give one.
    pub coordinates: Vec<&'static str>,
    /// What a user should know of frames that cannot be used.
    pub warnings: Vec<String>,
    /// Why they cannot give a map.
    #[serde(serialize_with = "as_text")]
    pub problem: Option<Message>,
}

/// The frames that vary along one stripe coordinate.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CodedAxis {
    /// `x`, `y`, `diagonal` or `antidiagonal`.
    pub coordinate: &'static str,
    /// The number of different binary planes.
    pub planes: usize,
    /// How many of them come with their inverse.
    pub inverses: usize,
    /// The width in pixels of the cells that they tell apart, if they do.
    pub cell: Option<usize>,
    /// For each sinusoid, its period in pixels and its number of shifts.
    pub sinusoids: Vec<(f64, usize)>,
    /// For each pattern of colour stripes, the number of its stripes.
    pub stripes: Vec<usize>,
    /// The number of other frames, such as lines and dithered waves.
    #[serde(skip_serializing_if = "is_zero")]
    pub others: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

fn as_text<S: serde::Serializer>(problem: &Option<Message>, to: S) -> Result<S::Ok, S::Error> {
    problem.as_ref().map(Message::to_string).serialize(to)
}

impl Contents {
    /// Sorts the frames by what they show.
    ///
    /// # Errors
    /// If they have several sizes.
    pub fn new(slides: &Slides) -> Result<Self> {
        let size = slides.size()?;
        let mut sorted = Plan::sorted(slides);
        let plan = Plan::new(slides);
        sorted.axes.sort_by_key(|axis| axis.canvas.orientation as u8);
        let is_unknown = |index: usize| sorted.unknown.iter().any(|unknown| unknown.0 == index);
        let is_idle = |index: usize| {
            slides.all[index].canvas().is_none()
                && !is_unknown(index)
                && ![sorted.white, sorted.black].contains(&Some(index))
        };
        let titles = |keep: &dyn Fn(usize) -> bool| {
            let indices = (0..slides.all.len()).filter(|&index| keep(index));
            indices.map(|index| slides.all[index].title()).collect()
        };
        Ok(Self {
            frames: slides.all.len(),
            width: size.width(),
            height: size.height(),
            white: sorted.white,
            black: sorted.black,
            axes: sorted.axes.iter().map(CodedAxis::of).collect(),
            passed_over: titles(&is_idle),
            unknown: titles(&is_unknown),
            coordinates: match plan.as_ref().map(|plan| &plan.axes[..]) {
                Ok([only]) => vec![coordinate_name(&only.canvas)],
                Ok(_) => vec!["x", "y"],
                Err(_) => Vec::new(),
            },
            warnings: plan.as_ref().map(|plan| plan.warnings.clone()).unwrap_or_default(),
            problem: plan.err().map(|error| error.message().clone()),
        })
    }
}

impl CodedAxis {
    fn of(axis: &Axis) -> Self {
        let mut usable = axis.clone();
        usable.keep_usable(None, &mut Vec::new());
        Self {
            coordinate: coordinate_name(&axis.canvas),
            planes: axis.planes.len(),
            inverses: axis.planes.iter().filter(|plane| plane.has_inverse()).count(),
            cell: usable.binary.map(|code| code.step()),
            sinusoids: axis.waves.iter().map(|wave| (wave.period, wave.photos.len())).collect(),
            stripes: usable.stripes.iter().map(|stripes| stripes.design.stripes.len()).collect(),
            others: axis.others.chunk_by(|a, b| a.photo == b.photo).count(),
        }
    }
}

impl fmt::Display for Contents {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = |name: &str, text: String| writeln!(f, "{name:<20}{text}");
        row("images", format!("{} of {}x{}", self.frames, self.width, self.height))?;
        for axis in &self.axes {
            let along = format!("along {}", axis.coordinate);
            if axis.planes > 0 {
                let inverses = match axis.inverses {
                    0 => "without inverses".to_owned(),
                    all if all == axis.planes => "with inverses".to_owned(),
                    some => format!("with {}", counted(some, "inverse")),
                };
                let cells = axis.cell.map_or(String::new(), |px| format!(", in cells of {px} px"));
                row(&along, format!("{} {inverses}{cells}", counted(axis.planes, "binary plane")))?;
            }
            for &(period, shifts) in &axis.sinusoids {
                let shifts = counted(shifts, "shift");
                row(&along, format!("{shifts} of a sinusoid with a period of {period:.2} px"))?;
            }
            for &stripes in &axis.stripes {
                row(&along, counted(stripes, "colour stripe"))?;
            }
            if axis.others > 0 {
                row(&along, format!("{} of another code", counted(axis.others, "frame")))?;
            }
        }
        for (name, index) in [("white", self.white), ("black", self.black)] {
            row(name, index.map_or("none".to_owned(), |index| format!("image {index}")))?;
        }
        for (name, titles) in
            [("passed over", &self.passed_over), ("not understood", &self.unknown)]
        {
            if !titles.is_empty() {
                row(name, some_of(titles))?;
            }
        }
        let coded = if self.coordinates.is_empty() {
            "none".into()
        } else {
            self.coordinates.join(" and ")
        };
        write!(f, "{:<20}{coded}", "coordinates")
    }
}
