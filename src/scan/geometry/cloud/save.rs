//! Clouds as files.

use std::io::{self, Write};
use std::path::Path;
use std::sync::mpsc;

use super::{Cloud, picture};
use crate::error::{Result, invalid, quoted_path};
use crate::formats::{Outputs, extension, write_float_tiff, write_npy, write_picture};
use crate::parallel;
use crate::scan::photo::Photo;

/// Three floats and three bytes.
const VERTEX_BYTES: usize = 15;
/// So many pixels are packed at once. Their vertices stay in the cache until they are written.
const PIXELS_AT_ONCE: usize = 1 << 14;
/// So many such parts may wait to be written.
const BUFFERS: usize = 4;

impl Cloud {
    /// Writes a `.ply` cloud, a float32 H×W×3 `.npy`, the depths as a float32 `.tif`, or a shaded
    /// `.png`. The file is replaced whole or not at all.
    ///
    /// A PLY file takes its colours from `photo`, and without one from the shading.
    ///
    /// # Errors
    /// If the extension names no format of clouds, the photo has another size, or the file cannot
    /// be written.
    pub fn save(&self, path: impl AsRef<Path>, photo: Option<&Photo<'_>>) -> Result<()> {
        let mut outputs = Outputs::default();
        self.write(&mut outputs, path, photo)?;
        outputs.commit().map(drop)
    }

    /// Checks a path before the work begins.
    ///
    /// # Errors
    /// If a cloud cannot be saved to it.
    #[doc(hidden)]
    pub fn check_path(path: impl AsRef<Path>) -> Result<()> {
        match extension(path.as_ref()).as_str() {
            "ply" | "npy" | "tif" | "tiff" | "png" => Ok(()),
            _ => Err(invalid!(
                "cannot write {}: a cloud needs another extension; use .ply, .npy, .tif for depths, or .png for a picture",
                quoted_path(path.as_ref())
            )),
        }
    }

    /// As [`save`](Self::save), as one of several outputs of a run.
    ///
    /// # Errors
    /// As [`save`](Self::save), or if `outputs` protects the path.
    pub fn write(
        &self,
        outputs: &mut Outputs,
        path: impl AsRef<Path>,
        photo: Option<&Photo<'_>>,
    ) -> Result<()> {
        let path = path.as_ref();
        let size = self.size;
        Self::check_path(path)?;
        if let Some(photo) = photo.filter(|photo| photo.size != size) {
            return Err(invalid!(
                "the photo is {}, and the cloud is {size}; give one of its photos",
                photo.size
            ));
        }
        outputs.write(path, |out| match extension(path).as_str() {
            "ply" => self.write_ply(photo, out),
            "npy" => {
                write_npy(&[size.rows(), size.columns(), 3], self.points.as_flattened(), None, out)
            }
            "png" => write_picture(&picture::draw(self).into(), None, png::Compression::Fast, out),
            _ => write_float_tiff(
                size,
                &self.points.iter().map(|point| point[2]).collect::<Vec<_>>(),
                None,
                out,
            ),
        })
    }

    fn write_ply(&self, photo: Option<&Photo<'_>>, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "ply\nformat binary_little_endian 1.0")?;
        // The header must be ASCII.
        self.unit
            .iter()
            .filter(|unit| unit.is_ascii())
            .try_for_each(|unit| writeln!(out, "comment unit {unit}"))?;
        writeln!(out, "element vertex {}", self.count)?;
        ["x", "y", "z"].iter().try_for_each(|name| writeln!(out, "property float {name}"))?;
        if self.saves_normals {
            ["nx", "ny", "nz"]
                .iter()
                .try_for_each(|name| writeln!(out, "property float {name}"))?;
        }
        ["red", "green", "blue"]
            .iter()
            .try_for_each(|name| writeln!(out, "property uchar {name}"))?;
        writeln!(out, "end_header")?;

        let colors = match photo {
            Some(photo) => photo.to_rgb8(),
            None => {
                let grey = |index| [(255.0 * picture::shade(self, index)) as u8; 3];
                parallel::of_pixels(self.size.area(), grey).into()
            }
        };
        if self.saves_normals {
            return self.write_with_normals(&colors, out);
        }
        // Another thread packs the next vertices while these are written.
        let (sender, packed) = mpsc::sync_channel(BUFFERS);
        let (returner, spare) = mpsc::channel();
        std::thread::scope(|scope| {
            let chunks = self.points.chunks(PIXELS_AT_ONCE).zip(colors.chunks(PIXELS_AT_ONCE));
            scope.spawn(move || {
                for (points, colors) in chunks {
                    let mut vertices = spare.try_recv().unwrap_or_default();
                    pack(points, colors, &mut vertices);
                    if sender.send(vertices).is_err() {
                        return;
                    }
                }
            });
            for vertices in packed {
                out.write_all(vertices.as_flattened())?;
                let _ = returner.send(vertices);
            }
            Ok(())
        })
    }

    fn write_with_normals(&self, colors: &[[u8; 3]], out: &mut dyn Write) -> io::Result<()> {
        for ((point, normal), color) in self.points.iter().zip(self.normals()).zip(colors) {
            if !point[2].is_nan() {
                out.write_all(point.map(f32::to_le_bytes).as_flattened())?;
                out.write_all(normal.map(f32::to_le_bytes).as_flattened())?;
                out.write_all(color)?;
            }
        }
        Ok(())
    }
}

fn pack(points: &[[f32; 3]], colors: &[[u8; 3]], vertices: &mut Vec<[u8; VERTEX_BYTES]>) {
    vertices.resize(points.len(), [0; VERTEX_BYTES]);
    let mut count = 0;
    // Writing every pixel, and counting only the points, leaves the loop without a branch.
    for (point, color) in points.iter().zip(colors) {
        let (place, rest) = vertices[count].split_at_mut(12);
        place.copy_from_slice(point.map(f32::to_le_bytes).as_flattened());
        rest.copy_from_slice(color);
        count += usize::from(!point[2].is_nan());
    }
    vertices.truncate(count);
}
