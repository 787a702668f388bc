//! One map for each photo of a single pattern, as from a video.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use super::decode::{DecodeJob, DecodeTargets, Decoded};
use super::photos::{Found, Photos};
use super::scanner::{Event, Listener};
use crate::error::{Result, invalid, quoted_path};
use crate::parallel;
use crate::scan::decode::{Map, StagePictures};
use crate::scan::photo::PhotoFiles;
use crate::text::counted;

/// What stands for a photo's name in the targets.
const NAME: &str = "{}";
/// One photo alone leaves cores idle. The number is fixed, so that no map depends on the threads.
const PHOTOS_AT_ONCE: usize = 4;

/// What the decoder made of a photo that could be read.
struct Attempt {
    map: Result<Map>,
    pictures: StagePictures,
}

impl DecodeJob {
    /// Decodes each photo file by itself. In the targets, `{}` stands for its name.
    ///
    /// `report` gets each photo's path, as it is, and its outcome in turn. A photo that cannot be read is an
    /// outcome too, so only a fault of the whole run is an error.
    ///
    /// # Errors
    /// If there are several frames, two photos would share an output, a file may not or cannot be
    /// written, or `report` fails.
    pub fn run_each(
        &mut self,
        photos: Photos<'_>,
        targets: &DecodeTargets,
        listener: Listener<'_>,
        mut report: impl FnMut(&str, Decoded) -> Result<()>,
    ) -> Result<()> {
        targets.check()?;
        let found = photos.find(Some(&self.slides))?;
        self.give_advice(listener);
        let frames = self.slides.frames().len();
        let (Found::Files(photos), 1) = (&found, frames) else {
            return Err(invalid!(
                [each] " takes photos of a single pattern, and there are " (counted(frames, "frame"))
                "; decode a set without " [each]
            ));
        };
        let mut outputs = self.outputs(&found, targets.truth.as_deref());
        let names = photos.names();
        let all: Vec<DecodeTargets> =
            photos.stems().iter().map(|stem| named(targets, stem)).collect();
        let mut owners = HashMap::new();
        for (targets, name) in all.iter().zip(&names) {
            targets.check_replacing(&outputs)?;
            for path in targets.files().into_iter().chain(targets.debug.clone()) {
                outputs.check(&path)?;
                if let Some(other) = owners.insert(path.clone(), name) {
                    return Err(invalid!(
                        "{other} and {name} would both be written to {}; put {NAME} in each output, as in -o maps/{NAME}.npy, and give photos of different names",
                        quoted_path(&path)
                    ));
                }
            }
        }

        let writer = self.clone();
        let mut write = |(index, attempt): (usize, Result<Attempt>)| {
            let decoded = match attempt {
                Ok(Attempt { map, pictures }) => {
                    let mut decoded = writer.finish(map, &pictures, &all[index], &mut outputs)?;
                    decoded.error = decoded.error.map(|error| error.at(&names[index]));
                    decoded
                }
                Err(error) => Decoded { error: Some(error), ..Decoded::default() },
            };
            report(&photos.plain_name(index), decoded)
        };

        // The fits to the others start from the first photo. The maps of one batch are written during the next.
        let indices: Vec<usize> = (0..names.len()).collect();
        let (first, others) = indices.split_at(indices.len().min(1));
        let mut unwritten = Vec::new();
        for batch in [first].into_iter().chain(others.chunks(PHOTOS_AT_ONCE)) {
            let mut attempts = Vec::new();
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| attempts = self.attempts(photos, batch, targets, listener));
                unwritten.drain(..).try_for_each(&mut write)
            })?;
            unwritten.extend(batch.iter().copied().zip(attempts));
        }
        unwritten.into_iter().try_for_each(write)
    }

    /// All start from what is known so far, and what the last has learned is kept.
    fn attempts(
        &mut self,
        photos: &PhotoFiles,
        indices: &[usize],
        targets: &DecodeTargets,
        listener: Listener<'_>,
    ) -> Vec<Result<Attempt>> {
        let mut jobs = vec![self.clone(); indices.len()];
        let attempts = parallel::map(jobs.iter_mut().zip(indices), |(job, &index)| {
            let photo = photos.read_alone(index);
            listener(Event::PhotoRead);
            let pictures = job.prepare_for(targets);
            Ok(Attempt { map: job.decoder.decode_next(&[photo?]), pictures })
        });
        if let Some(last) = jobs.pop() {
            *self = last;
        }
        attempts
    }
}

fn named(targets: &DecodeTargets, name: &OsStr) -> DecodeTargets {
    let named = |path: &PathBuf| {
        let parts: Vec<OsString> = path.to_string_lossy().split(NAME).map(Into::into).collect();
        PathBuf::from(parts.join(name))
    };
    DecodeTargets {
        maps: targets.maps.iter().map(named).collect(),
        confidence: targets.confidence.as_ref().map(named),
        texture: targets.texture.as_ref().map(named),
        debug: targets.debug.as_ref().map(named),
        ..targets.clone()
    }
}
