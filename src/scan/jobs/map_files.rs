//! Maps as files.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use image::GrayImage;
use png::Compression;

use crate::error::{Result, invalid, quoted_path};
use crate::formats::{
    MAP_CSV_START, MAX_IMAGE_BYTES, Outputs, SideFile, TRUE_CSV_MARK, Tag, extension, read_npy,
    write_float_tiff, write_npy, write_picture,
};
use crate::scan::decode::{Map, Score};
use crate::scan::photo::Photo;
use crate::text::read_bytes;

#[derive(Clone, Copy, PartialEq)]
enum MapFormat {
    Npy,
    Tiff,
    Csv,
    Picture,
}

impl MapFormat {
    fn of(path: &Path) -> Result<Self> {
        match extension(path).as_str() {
            "npy" => Ok(Self::Npy),
            "tif" | "tiff" => Ok(Self::Tiff),
            "csv" => Ok(Self::Csv),
            "png" => Ok(Self::Picture),
            _ => Err(invalid!(
                "cannot write {}: a map needs another extension; use .npy, .tif or .csv, or .png for a picture",
                quoted_path(path)
            )),
        }
    }
}

impl Map {
    /// Writes `.npy`, float32 `.tif`, `.csv`, or a false-colour `.png` over the dimmed `backdrop`.
    ///
    /// Two coordinates make two TIFF files, whose names end in `_x` and `_y`. Each file is replaced
    /// whole or not at all.
    ///
    /// # Errors
    /// If the extension names no format of maps, the backdrop has another size, or a file cannot be
    /// written.
    pub fn save(&self, path: impl AsRef<Path>, backdrop: Option<&Photo<'_>>) -> Result<()> {
        let mut outputs = Outputs::default();
        self.write(&mut outputs, path, backdrop)?;
        outputs.commit().map(drop)
    }

    /// Checks a path before the work begins.
    ///
    /// # Errors
    /// If a map cannot be saved to it.
    #[doc(hidden)]
    pub fn check_path(path: impl AsRef<Path>) -> Result<()> {
        MapFormat::of(path.as_ref()).map(drop)
    }

    /// The files that saving to `path` writes.
    fn files(&self, path: &Path) -> Vec<PathBuf> {
        if self.canvases.len() == 1 || MapFormat::of(path).ok() != Some(MapFormat::Tiff) {
            return vec![path.to_owned()];
        }
        let named = |coordinate| {
            let mut name = path.file_stem().unwrap_or_default().to_owned();
            name.push(format!("_{coordinate}."));
            name.push(path.extension().unwrap_or_default());
            path.with_file_name(name)
        };
        self.coordinates().into_iter().map(named).collect()
    }

    /// As [`save`](Self::save), as one of several outputs of a run.
    ///
    /// # Errors
    /// As [`save`](Self::save), or if `outputs` protects the path.
    pub fn write(
        &self,
        outputs: &mut Outputs,
        path: impl AsRef<Path>,
        backdrop: Option<&Photo<'_>>,
    ) -> Result<()> {
        self.write_tagged(outputs, path.as_ref(), backdrop, None)
    }

    /// Writes a simulation's true map, which replaces only an earlier one.
    pub(crate) fn write_as_truth(&self, outputs: &mut Outputs, path: &Path) -> Result<()> {
        Self::check_path(path)?;
        for file in self.files(path) {
            outputs.check_side_file(SideFile::TrueMap, &file)?;
        }
        self.write_tagged(outputs, path, None, Some(Tag::TrueMap))
    }

    fn write_tagged(
        &self,
        outputs: &mut Outputs,
        path: &Path,
        backdrop: Option<&Photo<'_>>,
        tag: Option<Tag>,
    ) -> Result<()> {
        let format = MapFormat::of(path)?;
        if let Some(photo) = backdrop.filter(|photo| photo.size != self.size()) {
            return Err(invalid!(
                "the backdrop is {}, and the map is {}; give one of its photos",
                photo.size,
                self.size()
            ));
        }
        let write = |coordinate: usize, out: &mut dyn Write| match format {
            MapFormat::Npy => write_npy(&self.shape(), self.values(), tag, out),
            MapFormat::Tiff => write_float_tiff(
                self.size(),
                &self.pixels().map(|pixel| pixel[coordinate]).collect::<Vec<_>>(),
                // Nothing else tells it from a photo.
                tag.or(Some(Tag::Map)),
                out,
            ),
            MapFormat::Csv => self.write_csv(tag, out),
            MapFormat::Picture => {
                write_picture(&self.picture(backdrop).into(), tag, Compression::Fast, out)
            }
        };
        self.files(path)
            .iter()
            .enumerate()
            .try_for_each(|(index, file)| outputs.write(file, |out| write(index, out)))
    }

    /// Checks a path before the work begins.
    ///
    /// # Errors
    /// If a confidence cannot be saved to it.
    #[doc(hidden)]
    pub fn check_confidence_path(path: impl AsRef<Path>) -> Result<()> {
        match MapFormat::of(path.as_ref()) {
            Ok(MapFormat::Csv) | Err(_) => Err(invalid!(
                "cannot write {}: a confidence needs another extension; use .npy, .tif or .png",
                quoted_path(path.as_ref())
            )),
            Ok(_) => Ok(()),
        }
    }

    /// Writes the [confidence](Self::confidence) as `.npy`, float32 `.tif`, or a grey `.png`.
    ///
    /// It replaces no file but an earlier confidence.
    ///
    /// # Errors
    /// If the map has no confidence, or the file may not or cannot be written.
    pub fn write_confidence(&self, outputs: &mut Outputs, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let size = self.size();
        Self::check_confidence_path(path)?;
        let values = self.confidence().ok_or_else(|| {
            invalid!("the map has no confidence; ask the decoder for it before decoding")
        })?;
        let format = MapFormat::of(path)?;
        let shape = [size.rows(), size.columns()];
        outputs.check(path)?;
        SideFile::check_confidence(path, &shape)?;
        outputs.write(path, |out| match format {
            MapFormat::Npy => write_npy(&shape, values, Some(Tag::Confidence), out),
            MapFormat::Tiff => write_float_tiff(size, values, Some(Tag::Confidence), out),
            MapFormat::Csv | MapFormat::Picture => {
                let levels = values.iter().map(|value| (255.0 * value + 0.5) as u8).collect();
                let grey = GrayImage::from_raw(size.width(), size.height(), levels);
                write_picture(
                    &grey.unwrap_or_default().into(),
                    Some(Tag::Confidence),
                    Compression::Fast,
                    out,
                )
            }
        })
    }

    /// Scores it against a `.npy` file, as `simulate` writes it.
    ///
    /// # Errors
    /// If the file cannot be read, or has another shape.
    pub fn score_file(&self, truth: impl AsRef<Path>) -> Result<Score> {
        let path = truth.as_ref();
        let name = quoted_path(truth.as_ref());
        let (shape, values) =
            read_npy(&read_bytes(path, MAX_IMAGE_BYTES)?).map_err(|error| error.at(&name))?;
        if !shape.starts_with(&self.shape()[..2]) {
            return Err(invalid!(
                [truth] " {name} has the shape {shape:?}, and the map has " (format!("{:?}", self.shape()))
                "; give the truth of these photos"
            ));
        }
        self.score(&values)
    }

    fn write_csv(&self, tag: Option<Tag>, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{MAP_CSV_START}{}", self.coordinates().join(",projector_"))?;
        let mut mark = if tag == Some(Tag::TrueMap) { TRUE_CSV_MARK } else { "" };
        for (index, pixel) in self.pixels().enumerate().filter(|(_, pixel)| pixel[0].is_finite()) {
            write!(out, "{},{}", index % self.size().columns(), index / self.size().columns())?;
            pixel.iter().try_for_each(|value| write!(out, ",{value}"))?;
            writeln!(out, "{}", std::mem::take(&mut mark))?;
        }
        Ok(())
    }
}
