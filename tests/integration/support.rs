//! Running the real binary in a folder of its own, and seeded choices.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use fringehop::{Decoder, Frame, Map, Photo, Recipe, Rig, Score, Simulation, Size, Slides};
use image::RgbImage;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use serde_json::Value as Json;

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_fringehop");

pub(crate) fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub(crate) struct Outcome {
    pub(crate) code: i32,
    pub(crate) bytes: Vec<u8>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Outcome {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            code: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
            bytes: output.stdout,
        }
    }

    /// Asserts the exit status of a command line, and what its messages say.
    #[track_caller]
    pub(crate) fn checked(self, code: i32, line: &str, phrases: &[&str]) -> Self {
        assert_eq!(self.code, code, "{line}: {}", self.stderr);
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "{line}: no '{phrase}' in: {}", self.stderr);
        }
        self
    }

    pub(crate) fn json(&self) -> Json {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

pub(crate) struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Arguments are split at spaces, except within double quotes.
    pub(crate) fn command(&self, line: &str) -> Command {
        let words = line.split('"').enumerate().flat_map(|(index, part)| match index % 2 {
            0 => part.split_whitespace().collect(),
            _ => vec![part],
        });
        // `make test-arm` names an emulator there.
        let runner = std::env::var("FRINGEHOP_RUNNER").ok();
        let mut command = Command::new(runner.as_deref().unwrap_or(PROGRAM));
        command.args(runner.map(|_| PROGRAM));
        command.args(words).current_dir(&self.0);
        for name in ["COLUMNS", "COLORTERM", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
            command.env_remove(name);
        }
        command
    }

    /// A shell script in which `$0` is the program.
    #[cfg(unix)]
    pub(crate) fn shell(&self, script: &str) -> Outcome {
        Outcome::of(Command::new("sh").args(["-c", script, PROGRAM]).current_dir(&self.0))
    }

    #[track_caller]
    pub(crate) fn exits(&self, code: i32, line: &str, phrases: &[&str]) -> Outcome {
        Outcome::of(&mut self.command(line)).checked(code, line, phrases)
    }

    #[track_caller]
    pub(crate) fn ok(&self, line: &str) -> Outcome {
        self.exits(0, line, &[])
    }

    /// The codes that `sequence` prints for some options.
    #[track_caller]
    pub(crate) fn codes(&self, options: &str) -> Vec<u8> {
        let text = self.ok(&format!("sequence {options}")).stdout;
        text.split_whitespace().map(|code| code.parse::<u8>().unwrap()).collect()
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn image(&self, name: &str) -> RgbImage {
        image::load_from_memory(&self.read(name)).unwrap().into_rgb8()
    }

    /// The shape and values of a `.npy` file, read by NumPy's description of the format.
    pub(crate) fn array(&self, name: &str) -> (Vec<usize>, Vec<f32>) {
        let bytes = self.read(name);
        let start = 10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]]));
        let header = str::from_utf8(&bytes[10..start]).unwrap();
        assert!(
            bytes.starts_with(b"\x93NUMPY\x01\0") && header.contains("'<f4'") && start % 64 == 0
        );
        let sides = header.split(['(', ')']).nth(1).unwrap().split(", ");
        let values = bytes[start..].as_chunks().0.iter().map(|&value| f32::from_le_bytes(value));
        (sides.map(|side| side.parse::<usize>().unwrap()).collect(), values.collect())
    }

    /// The `frames` of a manifest.
    pub(crate) fn frames(&self, manifest: &str) -> Vec<Json> {
        let json: Json = serde_json::from_slice(&self.read(manifest)).unwrap();
        assert_eq!(json["format"], 1);
        json["frames"].as_array().unwrap().clone()
    }

    /// Everything in a folder, hidden files too, in name order.
    pub(crate) fn names(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Every file of a folder and its subfolders. A subfolder counts as an empty file.
    pub(crate) fn snapshot(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        for name in self.names(folder) {
            let path = format!("{folder}/{name}");
            if self.path(&path).is_dir() {
                let inside = self.snapshot(&path).into_iter();
                files.extend(inside.map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)));
                files.insert(name, Vec::new());
            } else {
                files.insert(name, self.read(&path));
            }
        }
        files
    }
}

/// A recipe from options such as `size=90x9 gap=1`.
pub(crate) fn recipe(options: &str) -> Recipe {
    let mut recipe = Recipe::new();
    for (key, value) in options.split_whitespace().map(|option| option.split_once('=').unwrap()) {
        recipe.set(key, value).unwrap();
    }
    recipe
}

/// The frames of some recipes, which semicolons separate.
pub(crate) fn slides(recipes: &str) -> Slides {
    Slides::new(recipes.split(';').flat_map(|options| Frame::series(&recipe(options)).unwrap()))
        .unwrap()
}

/// The default rig with a small camera.
pub(crate) fn small_rig() -> Rig {
    let mut rig = Rig::default();
    rig.camera = Size::new(640, 480).unwrap();
    rig
}

pub(crate) fn photograph(slides: &Slides, rig: &Rig) -> (Vec<Photo<'static>>, Map) {
    let simulation = Simulation::new(slides, rig).unwrap();
    (
        (0..slides.frames().len()).map(|index| simulation.photo(index).unwrap()).collect(),
        simulation.truth(),
    )
}

pub(crate) fn score(slides: &Slides, rig: &Rig) -> fringehop::Result<Score> {
    let (photos, truth) = photograph(slides, rig);
    Decoder::new(slides)?.decode(&photos)?.score(truth.values())
}

pub(crate) fn bits(values: &[f32]) -> Vec<u32> {
    values.iter().map(|value| if value.is_nan() { 0 } else { value.to_bits() }).collect()
}

pub(crate) fn numbers(json: &Json) -> Vec<usize> {
    serde_json::from_value(json.clone()).unwrap()
}

pub(crate) fn digits(text: &str) -> Vec<u8> {
    text.bytes().map(|digit| digit - b'0').collect()
}

/// A text in the encodings and line ends that editors save.
pub(crate) fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        text.into(),
        text.replace('\n', "\r").into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ]
}

pub(crate) struct Dice(SplitMix64);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        Self(SplitMix64::seed_from_u64(seed))
    }

    /// Both ends are possible.
    pub(crate) fn between(&mut self, low: usize, high: usize) -> usize {
        low + (self.0.next_u64() % (high - low + 1) as u64) as usize
    }

    pub(crate) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.between(0, items.len() - 1)]
    }
}

/// The recipes of a set that codes one coordinate or two, for [`slides`].
pub(crate) fn random_set(dice: &mut Dice) -> String {
    let way = dice.pick(&["vertical", "vertical", "horizontal", "diagonal"]);
    let lean = dice.pick(&["false", "true"]);
    let (steps, start) = (dice.between(3, 6), dice.pick(&[0, 90, -120]));
    let phase = |length: &str| {
        format!("kind=phase orientation={way} steps={steps} start-phase={start} {length}")
    };
    let gray = |step: usize| format!("kind=gray planes={way} step={step} no-inverses={lean}");
    let recipes = match dice.between(0, 5) {
        0 => vec![format!("kind=gray step=4 no-inverses={lean}")],
        1 => vec![gray(4)],
        2 => vec![phase("period=24"), gray(dice.pick(&[8, 12, 24]))],
        3 => vec![phase("periods=1"), phase("periods=4"), phase("periods=14")],
        4 => vec![phase("periods=12"), phase("periods=15"), phase("periods=16")],
        _ => vec![format!("fringes=48 orientation={way}"), phase("periods=15")],
    };
    recipes.iter().map(|options| format!("size=400x300 {options}")).collect::<Vec<_>>().join(";")
}
