//! From the photos of a set to its map, by one rule: whatever fixes a position unwraps the finest
//! sinusoid, if there is one.

use std::path::Path;

use super::map::Map;
use super::photo::{Capture, Load};
use super::photo::{Exposure, sample};
use super::photo::{Photo, PhotoFiles};
use super::plan::Hierarchy;
use super::plan::{Axis, Plan, Striped};
use super::positions::Positions;
use super::stripes::Diagnosis;
use super::stripes::{Reader, StripePhotos};
use super::unwrap::Unwrapping;
use super::{binary, phase, verify};
use crate::error::{Error, ErrorKind, Result, invalid};
use crate::slides::Slides;
use crate::text::counted;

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
    readers: Readers,
}

/// By the first photo of each stripe pattern: its reader, and how much this decoded when new.
type Readers = std::collections::HashMap<usize, (Reader, f32)>;

impl Decoder {
    /// Fails, with what to add, if the frames cannot give a position.
    pub fn new(slides: &Slides) -> Result<Self> {
        Ok(Self {
            plan: Plan::new(slides)?,
            slides: slides.clone(),
            min_contrast: None,
            readers: Readers::new(),
        })
    }

    /// Sets the least difference between lit and unlit that counts, on a scale of 0 to 255 at any
    /// bit depth. By default it follows the photos' noise.
    pub fn min_contrast(self, levels: f32) -> Result<Self> {
        if !(levels > 0.0 && levels <= 255.0) {
            return Err(invalid!(
                "a least contrast of {levels} is out of range; use a level above 0 and up to 255"
            ));
        }
        Ok(Self { min_contrast: Some(levels), ..self })
    }

    /// Decodes one photo of each frame, in projection order.
    ///
    /// Photos that do not show the frames give an [`ErrorKind::NoMatch`] with the likely cause.
    pub fn decode(&self, photos: &[Photo<'_>]) -> Result<Map> {
        self.decode_in_memory(photos, &mut Readers::new())
    }

    /// As [`decode`](Self::decode), but keeps what it learns of the rig from stripes, which makes
    /// the next call quicker. It learns afresh once that stops working.
    pub fn decode_next(&mut self, photos: &[Photo<'_>]) -> Result<Map> {
        let mut readers = std::mem::take(&mut self.readers);
        let map = self.decode_in_memory(photos, &mut readers);
        self.readers = readers;
        map
    }

    /// Decodes files, of which only a few are in memory at a time. Calls `progress` after each.
    pub fn decode_files(
        &self,
        paths: &[impl AsRef<Path> + Sync],
        progress: impl Fn() + Sync,
    ) -> Result<Map> {
        self.decode_capture(&PhotoFiles::in_order(paths)?, progress)
    }

    /// As [`decode_files`](Self::decode_files), for photos that have been found and matched.
    pub fn decode_capture(&self, photos: &PhotoFiles, progress: impl Fn() + Sync) -> Result<Map> {
        let load = |index| photos.read(index).inspect(|_| progress());
        self.run(&load, photos.names(), &mut Readers::new())
    }

    /// As [`decode_capture`](Self::decode_capture), but keeps what it learns, as
    /// [`decode_next`](Self::decode_next) does.
    pub fn decode_next_capture(
        &mut self,
        photos: &PhotoFiles,
        progress: impl Fn() + Sync,
    ) -> Result<Map> {
        let mut readers = std::mem::take(&mut self.readers);
        let map = self.run(
            &|index| photos.read(index).inspect(|_| progress()),
            photos.names(),
            &mut readers,
        );
        self.readers = readers;
        map
    }

    /// The index of the photo that shows the scene best, for [`Map::save`].
    pub fn backdrop(&self) -> usize {
        self.plan.backdrop()
    }

    fn decode_in_memory(&self, photos: &[Photo<'_>], readers: &mut Readers) -> Result<Map> {
        let name = |index| {
            if photos.len() == 1 { "the photo".to_owned() } else { format!("photo {index}") }
        };
        self.run(
            &|index| Ok(photos[index].borrowed()),
            (0..photos.len()).map(name).collect(),
            readers,
        )
    }

    fn run<'a>(&self, load: Load<'a>, names: Vec<String>, readers: &mut Readers) -> Result<Map> {
        super::plan::count::check(&self.slides, &names)?;
        let capture = Capture::new(load, names, self.min_contrast, 0);
        let map = self.decode_from(&capture, readers);
        match capture.with_true_range() {
            Some(capture) => self.decode_from(&capture, readers),
            None => map,
        }
    }

    fn decode_from(&self, capture: &Capture<'_>, readers: &mut Readers) -> Result<Map> {
        let plan = &self.plan;
        let mut scan = Scan { plan, capture, readers, warnings: plan.warnings.clone() };
        let coordinates: Result<Vec<Vec<f32>>> =
            plan.axes.iter().map(|axis| scan.axis(axis)).collect();
        let mut warnings = scan.warnings;
        // A mishap explains a failure better than the failure itself does.
        if coordinates.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::NoMatch) {
            let unread = plan
                .white
                .into_iter()
                .chain(plan.black)
                .filter(|&index| capture.sampled[index].get().is_none());
            capture.photos(&unread.collect::<Vec<_>>())?;
            warnings.extend(verify::check(plan, capture)?);
        }
        let canvases = plan.axes.iter().map(|axis| axis.canvas).zip(coordinates?);
        let tolerance = plan.axes.iter().map(Axis::tolerance).fold(0.0, f32::max);
        let map = Map::new(capture.size(), canvases.collect(), tolerance, warnings);
        if map.values().iter().any(|value| value.is_finite()) {
            return Ok(map);
        }
        let [first, last] = [&capture.names[0], &capture.names[capture.names.len() - 1]];
        Err(no_match(format!(
            "no pixel of {first} to {last} decodes: they are too dark, or do not show these frames in this order; check the exposure and the set"
        )))
    }
}

fn no_match(message: String) -> Error {
    Error::new(ErrorKind::NoMatch, message)
}

struct Scan<'a, 'b> {
    plan: &'a Plan,
    capture: &'a Capture<'b>,
    readers: &'a mut Readers,
    warnings: Vec<String>,
}

impl Scan<'_, '_> {
    fn axis(&mut self, axis: &Axis) -> Result<Vec<f32>> {
        let (span, mut coarse, mut failures) = (axis.canvas.span(), Vec::new(), Vec::new());
        for code in &axis.gray {
            let (fix, unresolved) = binary::read(code, span, self.plan, self.capture)?;
            if unresolved > 0 && usize::from(unresolved) < code.planes.len() {
                let finest =
                    code.planes[code.planes.len() - 1].into_iter().flatten().next().unwrap_or(0);
                self.warnings.push(format!(
                    "the camera cannot resolve the finest {} of the {} Gray code, such as {}, so the coarser planes give cells of {} px; focus better, or use that as the step",
                    counted(unresolved.into(), "plane"), axis.canvas.orientation, self.capture.names[finest], code.step << unresolved
                ));
            }
            coarse.push(fix);
        }
        for stripes in &axis.stripes {
            match self.stripes(stripes) {
                Ok(values) => coarse.push(Positions {
                    values,
                    slack: stripes.design.slack(),
                    doublings: Vec::new(),
                }),
                Err(error) if error.kind() == ErrorKind::NoMatch => failures.push(error),
                Err(error) => return Err(error),
            }
            coarse = coarse.into_iter().reduce(Positions::merge).into_iter().collect();
        }
        let read =
            |(number, wave)| phase::read(wave, number == axis.waves.len(), span, self.capture);
        let phases: Vec<Vec<f32>> = (1..).zip(&axis.waves).map(read).collect::<Result<_>>()?;
        let fix = coarse.pop();
        if fix.is_none() && !failures.is_empty() {
            return Err(failures.remove(0));
        }
        self.warnings.extend(failures.iter().map(Error::to_string));
        Ok(match Hierarchy::new(&axis.waves, axis.range()) {
            Some(hierarchy) => Unwrapping {
                hierarchy: &hierarchy,
                phases,
                coarse: fix.as_ref(),
                span: span as f32,
                size: self.capture.size(),
            }
            .positions(),
            None => fix.map(|fix| fix.values).unwrap_or_default(),
        })
    }

    fn stripes(&mut self, Striped { design, photos, recipe }: &Striped) -> Result<Vec<f32>> {
        let (capture, mut photos) = (self.capture, photos.clone());
        photos.sort_by_key(|&(channel, _)| channel.map(|channel| channel as u8));
        let indices: Vec<usize> = photos.iter().map(|&(_, index)| index).collect();
        let photo = match capture.photos(&indices)? {
            parts if parts.len() == 3 => Photo::of_channels([&parts[0], &parts[1], &parts[2]]),
            mut parts => parts.remove(0),
        };
        let [white, black] = [self.plan.white, self.plan.black]
            .map(|index| index.map(|index| capture.photo(index)).transpose());
        let (white, black) = (white?, black?);
        let exposure = capture.exposure();
        let shot = StripePhotos {
            photo: &photo,
            white: white.as_ref(),
            black: black.as_ref(),
            exposure: Exposure { noise: capture.assumed_noise(), ..exposure },
        };

        let placed = |values: &[f32]| {
            sample(photo.size).step_by(3).filter(|&index| values[index].is_finite()).count() as f32
        };
        if let Some((reader, usual)) = self.readers.get(&indices[0]) {
            let values = reader.read(shot);
            if placed(&values) > 0.7 * usual {
                return Ok(values);
            }
        }
        let (look, name) = (Diagnosis::of(&photo, exposure), &capture.names[indices[0]]);
        let fault = look.fault(!design.is_grey());
        let found = Reader::learn(shot, design)
            .map(|reader| (reader.read(shot), reader))
            .filter(|(values, _)| placed(values) > 0.0);
        let is_poor = found.as_ref().is_none_or(|(values, _)| look.is_poor(values));
        let is_in_doubt = is_poor || found.as_ref().is_some_and(|(_, reader)| !reader.is_sure);
        if is_in_doubt && let Some(reader) = Reader::learn(shot, &design.with_swapped(0, 2)) {
            // The default sequence has stretches that read as others of it when swapped.
            if placed(&reader.read(shot))
                > 1.5 * found.as_ref().map_or(0.0, |(values, _)| placed(values))
            {
                return Err(no_match(format!(
                    "{name} has red and blue swapped, as OpenCV's BGR images have; convert it to RGB"
                )));
            }
        }
        if is_in_doubt
            && recipe.is_none()
            && Reader::learn(shot, &design.with_swapped(0, 1)).is_some_and(|reader| reader.is_sure)
        {
            return Err(no_match(format!(
                "the pattern image seems to hold packed planes, since {name} shows it with red and green exchanged; give the manifest that was written with it"
            )));
        }
        let Some((values, reader)) = found else {
            return Err(no_match(format!(
                "{name} {}",
                fault.unwrap_or_else(|| look.mismatch().to_owned())
            )));
        };
        if is_poor {
            let other = "has blurred or faint stripes, or more than this pattern has; focus better, dim the room, and give the file that was projected";
            self.warnings.push(format!(
                "less than half of the striped area decoded: {name} {}",
                fault.as_deref().unwrap_or(other)
            ));
        }
        self.readers.insert(indices[0], (reader, placed(&values)));
        Ok(values)
    }
}
