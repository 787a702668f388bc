//! Reading a calibration under the names that each program gives its parts.

use std::borrow::Cow;
use std::path::Path;

use glam::DVec3;
use zlib_rs::{InflateConfig, ReturnCode, decompress_slice};

use super::storage::{Entries, Node, parse};
use super::write::FORMAT;
use super::{Calibration, lens_model};
use crate::canvas::Size;
use crate::error::{Result, invalid, quoted, quoted_path};
use crate::scan::geometry::lens::{self, Lens};
use crate::text::{binary_kind, decode, read_bytes};

/// Some programs also store the corners that they found, and even those stay far below this.
const MAX_BYTES: u64 = 4 << 20;
/// A message lists so many of a file's keys.
const MOST_LISTED: usize = 16;

/// Each program's keys for the camera's matrix and distortion, those of the projector, the rotation
/// and the translation.
const SPELLINGS: [[&str; 6]; 8] = [
    [
        "camera_matrix",
        "camera_distortion",
        "projector_matrix",
        "projector_distortion",
        "rotation",
        "translation",
    ],
    // procam-calibration, whose older files have a slip.
    ["cam_int", "cam_dist", "proj_int", "proj_dist", "rotation", "translation"],
    ["cam_int", "cam_dist", "proj_int", "proj_dist", "roration", "translation"],
    // scan3d-capture
    ["cam_K", "cam_kc", "proj_K", "proj_kc", "R", "T"],
    // Scripts that borrow from those two.
    ["cam_K", "cam_dist", "proj_K", "proj_dist", "R", "T"],
    ["camK", "camKc", "prjK", "prjKc", "R", "T"],
    // slstudio
    ["Kc", "kc", "Kp", "kp", "Rp", "Tp"],
    // SLMaster
    ["M1", "D1", "M4", "D4", "Rlp", "Tlp"],
];

/// The keys of a camera alone, in OpenCV's samples.
const CAMERA_SPELLINGS: [[&str; 2]; 2] =
    [["camera_matrix", "distortion_coefficients"], ["camera_matrix", "dist_coeffs"]];

/// The keys that hold a size, and whether the height comes first.
type SizeKeys = (&'static [&'static str], bool);
const CAMERA_SIZE: [SizeKeys; 5] = [
    (&["camera_size"], false),
    (&["img_shape"], true),
    (&["image_width", "image_height"], false),
    (&["S"], false),
    (&["frameWidth", "frameHeight"], false),
];
const PROJECTOR_SIZE: [SizeKeys; 2] =
    [(&["projector_size"], false), (&["screenResX", "screenResY"], false)];

impl Calibration {
    /// Reads our JSON, or the XML, YAML or JSON of procam-calibration, scan3d-capture, slstudio or
    /// SLMaster, also in gzip. A file may have 4 MiB and 32 levels of nesting.
    ///
    /// # Errors
    /// If the file cannot be read, lacks a part, names another lens model, or holds numbers that no
    /// rig has.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let bytes = read_bytes(path.as_ref(), MAX_BYTES)?;
        Self::from_bytes(&bytes).map_err(|error| error.at(quoted_path(path.as_ref())))
    }

    /// As [`read`](Self::read), from the content of a file.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let file = File::new(bytes)?;
        let [camera, camera_distortion, projector, projector_distortion, rotation, translation] =
            file.spelling(&SPELLINGS)?;
        let rotation = match file.numbers(rotation, &[9, 3])?[..] {
            [x, y, z] => lens::rotation(DVec3::new(x, y, z)).transpose().to_cols_array_2d(),
            ref rows => rows_of(rows),
        };
        let mut calibration = Self {
            camera: file.lens(camera, camera_distortion, &CAMERA_SIZE)?,
            projector: file.lens(projector, projector_distortion, &PROJECTOR_SIZE)?,
            rotation,
            translation: file.numbers(translation, &[3])?.try_into().unwrap_or_default(),
            unit: file
                .get("unit")?
                .and_then(Node::text)
                .map(str::trim)
                .filter(|unit| !matches!(*unit, "" | "null"))
                .map(str::to_owned),
        };
        if file.get("projector_size")?.is_none() {
            calibration.projector.count_half_columns();
        }
        calibration.check().map(|()| calibration)
    }
}

impl Lens {
    /// Reads the camera of any file that [`Calibration::read`] takes, or OpenCV's file of a camera
    /// alone, with `camera_matrix` and `distortion_coefficients` or `dist_coeffs`.
    ///
    /// # Errors
    /// As [`Calibration::read`].
    pub fn read_camera(path: impl AsRef<Path>) -> Result<Self> {
        let bytes = read_bytes(path.as_ref(), MAX_BYTES)?;
        let camera = || {
            let file = File::new(&bytes)?;
            let of_rigs = SPELLINGS.map(|keys| [keys[0], keys[1]]);
            let [matrix, distortion] =
                file.spelling(&[&CAMERA_SPELLINGS[..], &of_rigs].concat())?;
            let lens = file.lens(matrix, distortion, &CAMERA_SIZE)?;
            lens.check("camera").map(|()| lens)
        };
        camera().map_err(|error| error.at(quoted_path(path.as_ref())))
    }
}

fn rows_of(numbers: &[f64]) -> [[f64; 3]; 3] {
    numbers.as_chunks().0.try_into().unwrap_or_default()
}

/// OpenCV compresses a file whose name ends in `.gz`.
fn unzipped(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    /// So many window bits ask zlib for the header of gzip.
    const GZIP: InflateConfig = InflateConfig { window_bits: 31 };
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes.into());
    }
    match decompress_slice(&mut vec![0; MAX_BYTES as usize], bytes, GZIP) {
        (content, ReturnCode::Ok) => Ok(content.to_vec().into()),
        _ => Err(invalid!(
            "its gzip data is damaged, or holds more than {} MiB; use a whole copy of the calibration",
            MAX_BYTES >> 20
        )),
    }
}

struct File(Entries);

impl File {
    fn new(bytes: &[u8]) -> Result<Self> {
        let bytes = &*unzipped(bytes)?;
        if let Some(kind) = binary_kind(bytes) {
            return Err(invalid!(
                "it is {kind}, not text; save its matrices as JSON or YAML, under keys such as camera_matrix and distortion_coefficients"
            ));
        }
        let file = Self(parse(&decode(bytes)?.content)?);
        file.check_format()?;
        lens_model::check(&file.0)?;
        Ok(file)
    }

    /// Other programs have a key `format` too, as for the pixels of a camera.
    fn check_format(&self) -> Result<()> {
        let of_other_programs = SPELLINGS[1..].iter().map(|keys| keys[1]);
        let mut foreign_keys = of_other_programs.chain(CAMERA_SPELLINGS.map(|keys| keys[1]));
        if foreign_keys.any(|key| !self.matches(key).is_empty()) {
            return Ok(());
        }
        let format = self.get("format")?.and_then(Node::text);
        match format.and_then(|text| text.parse::<f64>().ok()) {
            Some(format) if format != f64::from(FORMAT) => Err(invalid!(
                "its format is '{format}', and this version reads format {FORMAT}; upgrade fringehop"
            )),
            _ => Ok(()),
        }
    }

    /// Letter case is ignored, unless it tells two known keys apart.
    fn matches(&self, key: &str) -> Vec<&Node> {
        let known = || SPELLINGS.as_flattened().iter();
        let has_twin = known().any(|other| *other != key && other.eq_ignore_ascii_case(key));
        let exact = has_twin || self.0.iter().any(|(name, _)| name == key);
        let is_key = |name: &str| if exact { name == key } else { name.eq_ignore_ascii_case(key) };
        self.0.iter().filter(|(name, _)| is_key(name)).map(|(_, node)| node).collect()
    }

    fn get(&self, key: &str) -> Result<Option<&Node>> {
        match self.matches(key)[..] {
            [_, _, ..] => {
                Err(invalid!("`{key}` stands in it more than once; keep the one that is right"))
            }
            ref found => Ok(found.first().copied()),
        }
    }

    fn spelling<const N: usize>(&self, all: &[[&'static str; N]]) -> Result<[&'static str; N]> {
        let missing = |keys: &[&'static str; N]| {
            keys.iter().copied().filter(|key| self.matches(key).is_empty()).collect::<Vec<_>>()
        };
        let nearest = all.iter().copied().min_by_key(|keys| missing(keys).len()).unwrap_or(all[0]);
        if missing(&nearest).is_empty() {
            return Ok(nearest);
        }
        let mut found: Vec<String> =
            self.0.iter().take(MOST_LISTED).map(|(key, _)| quoted(key)).collect();
        found.extend((self.0.len() > MOST_LISTED).then(|| "more".to_owned()));
        Err(invalid!(
            "it lacks {}. Its keys are {}; a calibration needs {}, or another program's names for them as the manual lists",
            missing(&nearest).join(", "),
            found.join(", "),
            all[0].join(", ")
        ))
    }

    /// `counts` are the lengths that are allowed, or empty for any.
    fn numbers(&self, key: &str, counts: &[usize]) -> Result<Vec<f64>> {
        let numbers = self.get(key)?.map_or(Ok(Vec::new()), Node::numbers);
        match numbers.map_err(|error| error.at(format!("`{key}`")))? {
            numbers if counts.is_empty() || counts.contains(&numbers.len()) => Ok(numbers),
            numbers => {
                Err(invalid!("`{key}` has {} numbers; it needs {}", numbers.len(), counts[0]))
            }
        }
    }

    fn lens(&self, matrix: &str, distortion: &str, size: &[SizeKeys]) -> Result<Lens> {
        let given = self.numbers(distortion, &[])?;
        if given.iter().skip(8).any(|&coefficient| coefficient != 0.0) {
            return Err(invalid!(
                "`{distortion}` has {} coefficients, and at most 8 are supported; calibrate without the models of a thin prism and a tilted sensor",
                given.len()
            ));
        }
        if let [k1, k2, third] = given[..]
            && third != 0.0
        {
            return Err(invalid!(
                "`{distortion}` has three coefficients, of which the last may be OpenCV's p1 or MATLAB's k3; give five, as [{k1}, {k2}, 0, 0, {third}] if it is k3"
            ));
        }
        Ok(Lens {
            matrix: rows_of(&self.numbers(matrix, &[9])?),
            distortion: std::array::from_fn(|index| given.get(index).copied().unwrap_or(0.0)),
            size: self.size(size)?,
        })
    }

    fn size(&self, spellings: &[SizeKeys]) -> Result<Option<Size>> {
        let is_there = |(keys, _): &&SizeKeys| keys.iter().all(|key| !self.matches(key).is_empty());
        let Some(&(keys, is_height_first)) = spellings.iter().find(is_there) else {
            return Ok(None);
        };
        let sides =
            keys.iter().map(|key| self.numbers(key, &[])).collect::<Result<Vec<_>>>()?.concat();
        let (width, height) = match sides[..] {
            // The shape of a colour image ends with its channels.
            [height, width] | [height, width, _] if is_height_first => (width, height),
            [width, height] => (width, height),
            _ => (f64::NAN, f64::NAN),
        };
        if width.fract() != 0.0 || height.fract() != 0.0 {
            return Err(invalid!("`{}` is no size; give two whole numbers of pixels", keys[0]));
        }
        Size::new(width as u32, height as u32)
            .map(Some)
            .map_err(|error| error.at(format!("`{}`", keys[0])))
    }
}
