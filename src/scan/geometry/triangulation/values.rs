//! The numbers of a map, fresh from the decoder or from a file.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::canvas::{Canvas, Mirrors, Orientation, Size};
use crate::error::{Message, Result, invalid, message};
use crate::recipe::Planes;
use crate::scan::decode::Map;
use crate::slides::{Slide, Sources};

/// Projector coordinates to triangulate: those of a [`Map`], of a saved map or of an array.
#[derive(Clone, Debug)]
pub struct MapValues<'a> {
    pub(super) size: Size,
    pub(super) values: Cow<'a, [f32]>,
    /// Of the stripes whose coordinate it holds. `None` where it holds x and y.
    pub(super) orientation: Option<Orientation>,
    pub(super) mirrors: Mirrors,
    pub(super) projector: Option<Size>,
    pub(super) warnings: Vec<Message>,
    is_forced: bool,
    /// The files that said what was projected.
    pub(crate) sources: Vec<PathBuf>,
}

impl<'a> From<&'a Map> for MapValues<'a> {
    fn from(map: &'a Map) -> Self {
        let Canvas { size, mirrors, orientation } = map.canvases[0];
        Self {
            size: map.size(),
            values: map.values().into(),
            orientation: (map.canvases.len() == 1).then_some(orientation),
            mirrors,
            projector: Some(size),
            warnings: Vec::new(),
            is_forced: false,
            sources: Vec::new(),
        }
    }
}

impl<'a> MapValues<'a> {
    /// Takes an array of the shape H×W or H×W×2, with NaN where a pixel is undecoded.
    ///
    /// An array does not say which coordinate it holds, so `projected` tells what was projected.
    /// If that says nothing, one coordinate is taken as x, with a warning.
    ///
    /// # Errors
    /// If the shape is another, or does not fit the values or the frames.
    pub fn new(
        shape: &[usize],
        values: impl Into<Cow<'a, [f32]>>,
        projected: &Sources,
    ) -> Result<Self> {
        Self::with_likely_axis(shape, values.into(), projected, None)
    }

    /// Gives points with a warning where the calibration seems to belong to another rig or size.
    pub fn force(self, is_forced: bool) -> Self {
        Self { is_forced, ..self }
    }

    /// With force, the failure of a check becomes a warning.
    pub(super) fn unless_forced(&mut self, check: Result<()>) -> Result<()> {
        match check {
            Err(error) if self.is_forced => {
                self.warnings.push(error.message().clone());
                Ok(())
            }
            Err(error) => {
                Err(error.followed_by(message!(". " [force] " gives the points all the same")))
            }
            Ok(()) => Ok(()),
        }
    }

    /// `likely` is the orientation to take, without a warning, where `projected` says nothing.
    pub(crate) fn with_likely_axis(
        shape: &[usize],
        values: Cow<'a, [f32]>,
        projected: &Sources,
        likely: Option<Orientation>,
    ) -> Result<Self> {
        let (&[rows, columns] | &[rows, columns, 1 | 2]) = shape else {
            return Err(invalid!(
                "a map cannot have the shape {shape:?}; give H×W or H×W×2, as decode writes it"
            ));
        };
        let size = Size::new(columns.try_into().unwrap_or(0), rows.try_into().unwrap_or(0))?;
        if values.len() != shape.iter().product::<usize>() {
            return Err(invalid!(
                "{} values do not fill the shape {shape:?}; give one for each",
                values.len()
            ));
        }
        let mut map = Self {
            size,
            values,
            orientation: None,
            mirrors: Mirrors::Square,
            projector: None,
            warnings: Vec::new(),
            is_forced: false,
            sources: Vec::new(),
        };
        let stated = map.take_projector_from(projected)?.or(likely);
        if map.values.len() == size.area() {
            map.orientation = stated.or(Some(Orientation::Vertical));
            if stated.is_none() {
                map.warnings.push(message!(
                    "the map does not say which coordinate it holds, so x is assumed; give " [from] " or "
                    [orientation] " if the stripes were not vertical"
                ));
            }
        }
        Ok(map)
    }

    /// Sets the projector's mirrors and size, and gives the orientation of the stripes if they have
    /// one.
    fn take_projector_from(&mut self, sources: &Sources) -> Result<Option<Orientation>> {
        // Options alone need not make a whole pattern, and their defaults say nothing of this map.
        if let Some(options) = sources.options_alone() {
            self.mirrors = options.projector.map_or(Mirrors::Square, |preset| preset.mirrors());
            self.projector = options.size.or(options.projector.map(|preset| preset.size()));
            let of_planes = match options.planes.map(Planes::orientations) {
                Some(&[only]) => Some(only),
                _ => None,
            };
            return Ok(options.orientation.or(of_planes));
        }
        let slides = sources.resolve()?;
        let mut canvases: Vec<Canvas> = slides.all.iter().filter_map(Slide::canvas).collect();
        canvases.dedup();
        self.mirrors = canvases.first().map_or(Mirrors::Square, |canvas| canvas.mirrors);
        self.projector = Some(slides.size()?);
        self.sources = slides.sources().map(Path::to_owned).collect();
        Ok((canvases.len() == 1).then(|| canvases[0].orientation))
    }
}
