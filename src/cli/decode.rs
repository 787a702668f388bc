//! `fringehop decode`

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use clap::Args;
use fringehop::wording::{counted, printable_path, quoted_path};
use fringehop::{Check, Error, Map, Outputs, Photo, Refusal, Result, Score, StagePictures};
use serde::Serialize;

use super::console::{Console, invalid, with_flags};
use super::decode_args::{DecodeArgs, has_extension};

const EXAMPLES: &str = "\
Examples:
  fringehop decode photo.png --from pattern.png
  fringehop decode photo.png --from pattern.png -o map.tif -o points.csv
  fringehop decode photos --truth truth.npy --json
  fringehop decode --each photo*.png --from pattern.png -o maps/{}.npy

The exit status is 0 for a map that passed its check, 1 for photos that were refused, and 2 for invalid input.";

/// What stands for a photo's name in the outputs of `--each`.
const NAME: &str = "{}";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Decode {
    /// One photo of each frame. A folder stands for its images, and its manifest.json for --from
    #[arg(required = true, value_name = "PHOTO")]
    photos: Vec<PathBuf>,

    /// The map as .npy, .tif or .csv, or a picture of it as .png. You can give several (default: decoded.npy and decoded.png)
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,

    /// Write one map for each photo of a single pattern, as from a video. In the outputs, {} stands for the photo's name
    #[arg(long)]
    each: bool,

    /// Also write each pixel's confidence from 0 to 1, as .npy, .tif or .png
    #[arg(long, value_name = "FILE")]
    confidence: Option<PathBuf>,

    /// Write a picture of each stage to this folder, even if the photos are refused
    #[arg(long, value_name = "DIR")]
    debug: Option<PathBuf>,

    /// Print JSON, with the figures of the check
    #[arg(long)]
    json: bool,

    /// Score the map against this .npy file, as simulate writes it
    #[arg(long, value_name = "FILE")]
    truth: Option<PathBuf>,

    #[command(flatten)]
    decoding: DecodeArgs,
}

#[derive(Default, Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    map: Option<MapJson<'a>>,
    refusal: Option<Refusal>,
    error: Option<String>,
    score: Option<Score>,
    files: &'a [String],
}

#[derive(Serialize)]
struct MapJson<'a> {
    width: u32,
    height: u32,
    coordinates: Vec<&'static str>,
    decoded: usize,
    percent: f64,
    warnings: &'a [String],
    check: Option<&'a Check>,
}

/// Where the results of one decode go.
struct Targets {
    maps: Vec<PathBuf>,
    confidence: Option<PathBuf>,
    debug: Option<PathBuf>,
}

impl Targets {
    fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.maps.iter().chain(&self.confidence)
    }

    fn check(&self) -> Result<()> {
        self.maps.iter().try_for_each(Map::check_path)?;
        self.confidence.iter().try_for_each(Map::check_confidence_path)
    }

    fn named(&self, name: &OsStr) -> Self {
        let named = |path: &PathBuf| {
            let parts: Vec<OsString> = path.to_string_lossy().split(NAME).map(Into::into).collect();
            PathBuf::from(parts.join(name))
        };
        Self {
            maps: self.maps.iter().map(named).collect(),
            confidence: self.confidence.as_ref().map(named),
            debug: self.debug.as_ref().map(named),
        }
    }
}

impl Decode {
    pub(super) fn run(&self, console: &Console) -> Result<()> {
        let usual: &[&str] =
            if self.each { &["decoded/{}.npy"] } else { &["decoded.npy", "decoded.png"] };
        let targets = Targets {
            maps: if self.output.is_empty() {
                usual.iter().map(Into::into).collect()
            } else {
                self.output.clone()
            },
            confidence: self.confidence.clone(),
            debug: self.debug.clone(),
        };
        targets.check()?;
        if self.each {
            return self.run_on_each(&targets, console);
        }
        let files: Vec<PathBuf> = targets.files().cloned().collect();
        let (photos, slides, decoder) = self.decoding.capture(&self.photos, &files, console)?;
        let mut outputs = Outputs::protecting(
            self.decoding.inputs(&photos, &slides).chain(self.truth.as_deref()),
        );
        files.iter().try_for_each(|path| outputs.check(path))?;

        let (decoder, pictures) = self.with_extras(decoder);
        let bar = console.progress(photos.paths().len(), "photos");
        let map = decoder.decode_capture(&photos, || bar.inc(1));
        bar.finish_and_clear();
        // A pipe cannot be read again, and the picture can do without its backdrop.
        let has_backdrop = map.is_ok()
            && photos.paths().nth(decoder.backdrop()).is_some_and(Path::is_file)
            && targets.maps.iter().any(|path| has_extension(path, "png"));
        let backdrop = has_backdrop.then(|| photos.read(decoder.backdrop())).transpose()?;
        targets.debug.iter().try_for_each(|folder| pictures.write(&mut outputs, folder))?;
        self.finish(map, backdrop.as_ref(), &targets, &mut outputs, console)
    }

    fn run_on_each(&self, targets: &Targets, console: &Console) -> Result<()> {
        let photos = self.decoding.photos(&self.photos)?;
        let slides = self.decoding.options.slides_in(&self.photos, console)?;
        if slides.frames().len() > 1 {
            return Err(invalid(format!(
                "--each takes photos of a single pattern, and there are {}; decode a set without --each",
                counted(slides.frames().len(), "frame")
            )));
        }
        let (mut decoder, pictures) = self.with_extras(self.decoding.decoder(&slides)?);
        let mut outputs = Outputs::protecting(
            self.decoding.inputs(&photos, &slides).chain(self.truth.as_deref()),
        );
        let (names, all): (_, Vec<Targets>) =
            (photos.names(), photos.stems().iter().map(|stem| targets.named(stem)).collect());
        let mut owners = HashMap::new();
        for (targets, name) in all.iter().zip(&names) {
            for path in targets.files().chain(&targets.debug) {
                outputs.check(path)?;
                if let Some(other) = owners.insert(path, name) {
                    return Err(invalid(format!(
                        "{other} and {name} would both be written to {}; put {NAME} in each output, as in -o maps/{NAME}.npy, and give photos of different names",
                        quoted_path(path)
                    )));
                }
            }
        }
        std::thread::scope(|scope| {
            // The next photo is read while this one is decoded.
            let (sender, receiver) = mpsc::sync_channel(1);
            let (photos, count) = (&photos, all.len());
            scope.spawn(move || {
                (0..count).try_for_each(|index| sender.send(photos.read(index)).ok())
            });
            for ((photo, targets), name) in receiver.into_iter().zip(&all).zip(&names) {
                let Ok(photo) = photo.map(|photo| [photo]).inspect_err(|error| console.fail(error))
                else {
                    continue;
                };
                let map = decoder.decode_next(&photo);
                targets.debug.iter().try_for_each(|folder| pictures.write(&mut outputs, folder))?;
                match self.finish(map, Some(&photo[0]), targets, &mut outputs, console) {
                    Err(error) if error.refusal().is_some() => console.fail(&error.at(name)),
                    other => other?,
                }
            }
            Ok(())
        })
    }

    /// It is always forced, so that a refusal still has its figures.
    fn with_extras(&self, decoder: fringehop::Decoder) -> (fringehop::Decoder, StagePictures) {
        let (decoder, pictures) =
            (decoder.force(true).confidence(self.confidence.is_some()), StagePictures::default());
        (if self.debug.is_some() { decoder.debug(&pictures) } else { decoder }, pictures)
    }

    /// Writes and reports a map, or reports why there is none.
    fn finish(
        &self,
        map: Result<Map>,
        backdrop: Option<&Photo<'_>>,
        targets: &Targets,
        outputs: &mut Outputs,
        console: &Console,
    ) -> Result<()> {
        let mut refuse = |map: Option<&Map>, error: Error| {
            if error.refusal().is_some() {
                outputs.commit_so_far()?;
                let (refusal, error) = (error.refusal(), Some(with_flags(error.message())));
                let json = Json { map: map.map(MapJson::of), refusal, error, ..Json::default() };
                self.json.then(|| console.json(&json)).transpose()?;
            }
            Err(error)
        };
        let map = match map {
            Ok(map) => map,
            Err(error) => return refuse(None, error),
        };
        if let Some(error) = map.check().and_then(Check::error).filter(|_| !self.decoding.force) {
            return refuse(Some(&map), error);
        }
        let score = self.truth.as_ref().map(|truth| map.score_file(truth)).transpose()?;
        targets.maps.iter().try_for_each(|path| map.write(outputs, path, backdrop))?;
        targets.confidence.iter().try_for_each(|path| map.write_confidence(outputs, path))?;
        let is_picture = |path: &PathBuf| {
            targets.debug.as_deref().is_some_and(|folder| path.parent() == Some(folder))
        };
        let files = outputs.commit_so_far()?.into_iter();
        let files =
            files.filter(|path| !is_picture(path) || targets.files().any(|file| file == path));
        let files: Vec<String> = files.map(|path| printable_path(&path)).collect();
        console.warn(map.warnings());
        if !console.is_quiet() {
            console.note(&format!("wrote {}: decoded {map}", files.join(" and ")));
        }
        match self.json {
            true => console.json(&Json {
                map: Some(MapJson::of(&map)),
                score,
                files: &files,
                ..Json::default()
            }),
            false => score.map_or(Ok(()), |score| console.line(score)),
        }
    }
}

impl<'a> MapJson<'a> {
    fn of(map: &'a Map) -> Self {
        let (size, decoded) = (map.size(), map.decoded());
        Self {
            width: size.width(),
            height: size.height(),
            coordinates: map.coordinates(),
            decoded,
            percent: 100.0 * decoded as f64 / (f64::from(size.width()) * f64::from(size.height())),
            warnings: map.warnings(),
            check: map.check(),
        }
    }
}
