//! From photos or a map to a cloud and its files.

use std::path::PathBuf;

use super::decode::DecodeJob;
use super::photos::Photos;
use super::scanner::{Listener, Scanner};
use crate::error::{Message, Result, message};
use crate::formats::{Outputs, extension};
use crate::scan::geometry::{Cloud, MapValues, Triangulator};
use crate::scan::photo::{Content, Photo};

/// Turns one capture, or its map, into points.
#[derive(Clone, Debug)]
pub struct TriangulateJob<'a> {
    scanner: Scanner,
    triangulator: &'a Triangulator,
    outputs: &'a [PathBuf],
    has_normals: bool,
}

/// The outcome of a [`TriangulateJob`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Triangulated {
    /// The points.
    pub cloud: Cloud,
    /// Those of the map, then those of the cloud.
    pub warnings: Vec<Message>,
    /// The files that were written.
    pub files: Vec<PathBuf>,
}

impl<'a> TriangulateJob<'a> {
    /// `outputs` are as [`Cloud::save`] takes them.
    ///
    /// # Errors
    /// If an output has an extension that does not suit.
    pub fn new(
        scanner: &Scanner,
        triangulator: &'a Triangulator,
        outputs: &'a [PathBuf],
    ) -> Result<Self> {
        outputs.iter().try_for_each(Cloud::check_path)?;
        Ok(Self { scanner: scanner.for_geometry(), triangulator, outputs, has_normals: false })
    }

    /// Adds each point's normal to the PLY files.
    pub fn normals(self, has_normals: bool) -> Self {
        Self { has_normals, ..self }
    }

    /// The files may also be a saved map.
    ///
    /// # Errors
    /// If the photos cannot be read or are refused, as [`Triangulator::triangulate`], or if a file
    /// cannot be written.
    pub fn run(&self, photos: Photos<'_>, listener: Listener<'_>) -> Result<Triangulated> {
        let paths = photos.paths().to_vec();
        match Content::of(&paths) {
            Content::Map => self.of_saved_map(&paths, &photos),
            Content::Photos => {
                self.of_photos(DecodeJob::new(&self.scanner, &paths)?, photos, listener)
            }
            Content::GreyFloats => {
                let job = DecodeJob::new(&self.scanner, &paths).ok().filter(|job| {
                    job.slides.frames().len() == paths.len()
                        && (photos.are_mosaics() || !job.decoder.needs_colour())
                });
                match job {
                    Some(job) if !MapValues::is_saved_in(&paths) => {
                        self.of_photos(job, photos, listener).map_err(|error| {
                            error.followed_by(". If this is a map and no photo, save it as .npy")
                        })
                    }
                    _ => self.of_saved_map(&paths, &photos),
                }
            }
        }
    }

    /// Takes a map of the shape H×W or H×W×2.
    ///
    /// # Errors
    /// As [`MapValues::new`] and [`Triangulator::triangulate`], or if a file cannot be written.
    pub fn run_on_array(&self, shape: &[usize], values: &[f32]) -> Result<Triangulated> {
        self.of_map(MapValues::new(shape, values, &self.scanner.sources)?, &[])
    }

    fn of_saved_map(&self, paths: &[PathBuf], photos: &Photos<'_>) -> Result<Triangulated> {
        let mut done = self.of_map(MapValues::read(paths, &self.scanner.sources)?, paths)?;
        if photos.are_mosaics() {
            done.warnings
                .push(message!([bayer] " has no effect on a map, which is decoded already"));
        }
        Ok(done)
    }

    fn of_map(&self, map: MapValues<'_>, paths: &[PathBuf]) -> Result<Triangulated> {
        let inputs = paths.iter().chain(&map.sources).chain(&self.scanner.other_inputs);
        let outputs = Outputs::protecting(inputs);
        let cloud = self.triangulator.triangulate(map.force(self.scanner.is_forced))?;
        let mut done = self.finish(cloud, None, outputs, &[])?;
        if self.scanner.min_contrast.is_some() || self.scanner.subpixel.is_some() {
            done.warnings.push(message!(
                [min-contrast] ", " [subpixel] " and " [no-subpixel]
                " have no effect on a map, which is decoded already; give the photos"
            ));
        }
        Ok(done)
    }

    fn of_photos(
        &self,
        mut job: DecodeJob,
        photos: Photos<'_>,
        listener: Listener<'_>,
    ) -> Result<Triangulated> {
        let photos = job.matched(photos.find(Some(&job.slides))?, self.outputs, listener)?;
        let outputs = job.outputs(&photos, None);
        self.outputs.iter().try_for_each(|path| outputs.check(path))?;
        let (map, blank) = rayon::join(
            || job.valid_map(&photos, self.writes_ply(), listener),
            || self.triangulator.blank_points(),
        );
        let map = map?;
        let values = MapValues::from(&map).force(self.scanner.is_forced);
        let cloud = self.triangulator.triangulate_into(values, blank)?;
        self.finish(cloud, map.surface(), outputs, map.warnings())
    }

    fn writes_ply(&self) -> bool {
        self.outputs.iter().any(|path| extension(path) == "ply")
    }

    fn finish(
        &self,
        cloud: Cloud,
        surface: Option<&Photo<'_>>,
        mut outputs: Outputs,
        map_warnings: &[String],
    ) -> Result<Triangulated> {
        let cloud = cloud.with_normals(self.has_normals);
        for path in self.outputs {
            cloud.write(&mut outputs, path, surface)?;
        }
        let mut warnings: Vec<Message> = map_warnings.iter().map(Message::from).collect();
        warnings.extend_from_slice(cloud.warnings());
        if self.has_normals && !self.outputs.is_empty() && !self.writes_ply() {
            warnings.push(message!([normals] " has no effect, since only a PLY holds them; add a .ply output"));
        }
        Ok(Triangulated { cloud, warnings, files: outputs.commit()? })
    }
}
