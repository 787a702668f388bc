//! The decoder as a program sees it.

use super::debug::StagePictures;
use super::map::Map;
use super::plan::{Axis, Plan, count};
use super::reorder::fitting_order;
use super::stages::{self, Extras};
use super::stripes::StartingPoints;
use super::surface::MeanPhoto;
use super::verify::orders::PhotoOrder;
use crate::error::{Error, Refusal, Result, invalid};
use crate::scan::decode::capture::Capture;
use crate::scan::photo::{Load, Photo};
use crate::slides::Slides;

/// Turns photos of some frames into the projector coordinates of each camera pixel.
///
/// It runs on the current `rayon` pool, and gives the same result on any.
///
/// ```
/// use fringehop::{Decoder, Frame, Recipe, Rig, Simulation, Size, Slides};
///
/// let slides = Slides::new([Frame::new(&Recipe::new().fringes(80))?])?;
/// let mut rig = Rig::default();
/// rig.camera = Size::new(640, 480)?;
/// let photo = Simulation::new(&slides, &rig)?.photo(0)?;
///
/// let map = Decoder::new(&slides)?.decode(&[photo])?;
/// assert!(map.at(320, 150).is_some_and(|column| column[0] > 0.0));
/// # Ok::<(), fringehop::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decoder {
    slides: Slides,
    plan: Plan,
    min_contrast: Option<f32>,
    is_forced: bool,
    pub(crate) extras: Extras,
    pub(crate) picture: Option<Picture>,
    starts: StartingPoints,
}

/// Which picture of the scene a map brings along.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Picture {
    /// The photo that shows it best.
    Backdrop,
    /// The scene without the pattern.
    Surface,
}

impl Decoder {
    /// A decoder for photos of these frames.
    ///
    /// # Errors
    /// If the frames cannot give a position. The message says what to add.
    pub fn new(slides: &Slides) -> Result<Self> {
        Ok(Self {
            plan: Plan::new(slides)?,
            slides: slides.clone(),
            min_contrast: None,
            is_forced: false,
            extras: Extras::default(),
            picture: None,
            starts: StartingPoints::default(),
        })
    }

    /// Sets the least difference between lit and unlit that counts, on a scale of 0 to 255 at any
    /// bit depth. By default it follows the photos' noise.
    ///
    /// # Errors
    /// If the level is not above 0 and up to 255.
    pub fn min_contrast(self, levels: f32) -> Result<Self> {
        if !(levels > 0.0 && levels <= 255.0) {
            return Err(invalid!(
                "a least contrast of {levels} is out of range; use a level above 0 and up to 255"
            ));
        }
        Ok(Self { min_contrast: Some(levels), ..self })
    }

    /// Gives a map that fails its [check](Map::check) with a warning, where it would be refused.
    #[must_use]
    pub fn force(self, is_forced: bool) -> Self {
        Self { is_forced, ..self }
    }

    /// Also rates each pixel, for [`Map::confidence`].
    #[must_use]
    pub fn confidence(mut self, is_wanted: bool) -> Self {
        self.extras.confidence = is_wanted;
        self
    }

    /// Refines the cells of a binary code to a fraction of a pixel, where it would give their centres.
    /// The photos are then all held in memory, in up to two bytes for each pixel.
    #[must_use]
    pub fn subpixel(mut self, is_wanted: bool) -> Self {
        self.extras.subpixel = is_wanted;
        self
    }

    /// Also keeps the [texture](Self::texture), for [`Map::surface`]. No photo is read again for it.
    #[must_use]
    pub fn surface(self, is_wanted: bool) -> Self {
        Self { picture: is_wanted.then_some(Picture::Surface), ..self }
    }

    /// Draws each stage into `pictures`.
    #[must_use]
    pub fn debug(mut self, pictures: &StagePictures) -> Self {
        self.extras.pictures = Some(pictures.clone());
        self
    }

    /// Decodes one photo of each frame, in projection order.
    ///
    /// # Errors
    /// If the photos are not one of each frame, all of one size and depth. Photos that do not show
    /// the frames, or whose map fails its check, give the kind
    /// [`NoMatch`](crate::ErrorKind::NoMatch) with a [`refusal`](Error::refusal).
    pub fn decode(&self, photos: &[Photo<'_>]) -> Result<Map> {
        self.decode_loaded(&|index| Ok(photos[index].borrowed()), names_of(photos))
    }

    /// As [`decode`](Self::decode), with the same checks. Its fits to a photo of stripes start from
    /// those of the last call, which is quicker while the rig stays as it is.
    ///
    /// # Errors
    /// As [`decode`](Self::decode).
    pub fn decode_next(&mut self, photos: &[Photo<'_>]) -> Result<Map> {
        self.decode_next_loaded(&|index| Ok(photos[index].borrowed()), names_of(photos))
    }

    /// The index of the photo that shows the scene best, for [`Map::save`].
    pub fn backdrop(&self) -> usize {
        self.plan.backdrop()
    }

    /// The scene without the pattern, to colour a cloud or to find a chessboard in: the photo of
    /// white, or else the mean of all photos. Stripes alone are decoded and taken out of their photo.
    ///
    /// # Errors
    /// If the photos are not one of each frame, all of one size.
    pub fn texture(&self, photos: &[Photo<'_>]) -> Result<Photo<'static>> {
        self.texture_of_loaded(&|index| Ok(photos[index].borrowed()), &names_of(photos))
    }

    pub(crate) fn texture_of_loaded(
        &self,
        load: Load<'_>,
        names: &[String],
    ) -> Result<Photo<'static>> {
        count::check(&self.slides, names)?;
        if self.has_only_stripes()
            && let Ok(map) = self.clone().surface(true).decode_loaded(load, names.to_vec())
            && let Some(surface) = map.surface
        {
            return Ok(surface);
        }
        let load: Load<'_> = &|index| load(index).map(|photo| self.in_projected_light(photo));
        match self.photo_for(Picture::Surface) {
            Some(index) => Ok(load(index)?.into_owned()),
            None => MeanPhoto::new(names.len()).finish(load),
        }
    }

    /// Leaves out the channels that a tinted set does not light, which hold only noise.
    fn in_projected_light<'a>(&self, photo: Photo<'a>) -> Photo<'a> {
        match self.plan.tinted.and_then(|tinted| tinted.channel_weights()) {
            Some(weights) => photo.weighted(weights),
            None => photo,
        }
    }

    /// Whether grey photos cannot show its frames.
    #[cfg(feature = "geometry")]
    pub(crate) fn needs_colour(&self) -> bool {
        let mut stripes = self.plan.axes.iter().flat_map(|axis| &axis.stripes);
        stripes.any(|striped| striped.photos.len() == 1 && !striped.design.is_grey())
    }

    /// Whether a coordinate comes from a binary code alone, so that there are cells to refine.
    pub(crate) fn gives_cells(&self) -> bool {
        self.plan.axes.iter().any(Axis::has_only_planes)
    }

    /// Whether no photo shows the scene in its own colours, nor does their mean.
    fn has_only_stripes(&self) -> bool {
        self.plan.white.is_none()
            && self.plan.axes.iter().all(|axis| axis.grey_photos().next().is_none())
    }

    /// The photo that is that picture as it stands, if one is.
    fn photo_for(&self, picture: Picture) -> Option<usize> {
        let is_alone = self.slides.frames().len() == 1;
        if picture == Picture::Backdrop || is_alone {
            Some(self.backdrop())
        } else {
            self.plan.white
        }
    }

    /// `names` are what messages call the photos.
    pub(crate) fn decode_loaded(&self, load: Load<'_>, names: Vec<String>) -> Result<Map> {
        self.run(load, names, &mut StartingPoints::default())
    }

    /// As [`decode_loaded`](Self::decode_loaded), but keeps what it learns.
    pub(crate) fn decode_next_loaded(&mut self, load: Load<'_>, names: Vec<String>) -> Result<Map> {
        let mut starts = std::mem::take(&mut self.starts);
        let map = self.run(load, names, &mut starts);
        self.starts = starts;
        map
    }

    fn run(&self, load: Load<'_>, names: Vec<String>, starts: &mut StartingPoints) -> Result<Map> {
        count::check(&self.slides, &names)?;
        let load: Load<'_> = &|index| load(index).map(|photo| self.in_projected_light(photo));
        let mut capture = Capture::new(load, names, self.min_contrast);
        let picture = self.picture.map(|picture| self.photo_for(picture));
        match picture {
            Some(Some(index)) => capture.keep([index]),
            Some(None) => capture.average(),
            None => {}
        }
        let texture = self.picture == Some(Picture::Surface) && self.has_only_stripes();
        let extras = Extras { texture, ..self.extras.clone() };
        // On a thread of the pool, the many short parallel steps need not each wake their caller.
        let decoded = rayon::scope(|_| stages::run(&self.plan, &mut capture, &extras, starts));
        let order = |suspects: &[usize]| {
            fitting_order(&self.plan, load, &capture.names, self.min_contrast, suspects)
        };
        let mut map = match decoded {
            Ok(map) => self.judged(map, &capture.names, order)?,
            Err(error) if error.refusal().is_some() => {
                let hint = order(&[]).map(|order| format!(". Also, {}", order.text));
                return Err(hint.into_iter().fold(error, Error::followed_by));
            }
            Err(error) => return Err(error),
        };
        map.surface = match picture {
            _ if map.surface.is_some() => map.surface.take(),
            Some(Some(index)) => Some(capture.into_photo(index)?),
            Some(None) => Some(capture.into_mean()?),
            None => None,
        };
        Ok(map)
    }

    /// Refuses a map that fails its check, unless it is forced. `order` looks for an order of the
    /// photos that would pass, given those that fit worst.
    fn judged(
        &self,
        mut map: Map,
        names: &[String],
        order: impl Fn(&[usize]) -> Option<PhotoOrder>,
    ) -> Result<Map> {
        let is_empty = !map.values.iter().any(|value| value.is_finite());
        let Some(check) = map.check.as_mut().filter(|check| check.refusal.is_some()) else {
            return if is_empty { Err(nothing_decoded(names)) } else { Ok(map) };
        };
        let order = order(&check.worst_photos);
        check.cause += &match &order {
            Some(order) => format!(
                ". It would pass in another order: {}; put the photos in the order of the frames",
                order.text
            ),
            None if check.refusal == Some(Refusal::TooFine) => String::new(),
            None => {
                "; check that the photos show these frames in this order, and that nothing moved"
                    .to_owned()
            }
        };
        if order.is_none() && check.refusal == Some(Refusal::LowYield) {
            check.cause +=
                ". If so, the camera may not resolve the frames, or may be too noisy for them";
        }
        check.order = order.map(|order| order.photos);
        // An error must keep the warnings that explain it.
        for warning in map.warnings.iter().filter(|warning| !check.cause.contains(*warning)) {
            check.notes += &format!(". Also, {warning}");
        }
        match (check.refusal, check.error()) {
            (Some(refusal), _) if is_empty => {
                Err(Error::refused(refusal, check.cause.clone() + &check.notes))
            }
            (_, Some(error)) if !self.is_forced => Err(error),
            _ => {
                map.warnings.insert(0, check.cause.clone());
                Ok(map)
            }
        }
    }
}

fn names_of(photos: &[Photo<'_>]) -> Vec<String> {
    match photos.len() {
        1 => vec!["the photo".to_owned()],
        count => (0..count).map(|index| format!("photo {index}")).collect(),
    }
}

fn nothing_decoded(names: &[String]) -> Error {
    let [first, last] = [&names[0], &names[names.len() - 1]];
    let text = format!(
        "no pixel of {first} to {last} decodes: they are too dark, or do not show these frames in this order; check the exposure and the set"
    );
    Error::refused(Refusal::TooDark, text)
}
