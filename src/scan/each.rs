//! One map for each photo of a single pattern, as from a video.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::sync::mpsc;

use super::decode::{DecodeJob, DecodeTargets, Decoded};
use super::photos::{Found, Photos};
use super::scanner::{Event, Listener};
use crate::error::{Result, invalid, quoted_path};
use crate::text::counted;

/// What stands for a photo's name in the targets.
const NAME: &str = "{}";

impl DecodeJob {
    /// Decodes each photo file by itself. In the targets, `{}` stands for its name.
    ///
    /// `report` gets each photo's name and outcome in turn. A photo that cannot be read is an
    /// outcome too, so only a fault of the whole run is an error.
    pub fn run_each(
        &mut self,
        photos: Photos<'_>,
        targets: &DecodeTargets,
        listener: Listener<'_>,
        mut report: impl FnMut(&str, Decoded) -> Result<()>,
    ) -> Result<()> {
        targets.check()?;
        let found = photos.find()?;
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

        let pictures = self.prepare_for(targets);
        std::thread::scope(|scope| {
            // The next photo is read while this one is decoded.
            let (sender, receiver) = mpsc::sync_channel(1);
            scope.spawn(move || {
                (0..photos.paths().len())
                    .try_for_each(|index| sender.send(photos.read_alone(index)).ok())
            });
            for (index, photo) in receiver.into_iter().enumerate() {
                listener(Event::PhotoRead);
                let decoded = match photo {
                    Ok(photo) => {
                        let map = self.decoder.decode_next(&[photo]);
                        let mut decoded = self.finish(map, &pictures, &all[index], &mut outputs)?;
                        decoded.error = decoded.error.map(|error| error.at(&names[index]));
                        decoded
                    }
                    Err(error) => Decoded { error: Some(error), ..Decoded::default() },
                };
                report(&photos.plain_name(index), decoded)?;
            }
            Ok(())
        })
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
