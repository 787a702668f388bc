//! Our calibration file: JSON that OpenCV's `FileStorage` opens.

use std::path::Path;

use super::Calibration;
use crate::error::{Result, invalid, quoted_path};
use crate::formats::{Outputs, SideFile, extension};
use crate::scan::geometry::lens::Lens;

/// The version of the file's format.
pub(super) const FORMAT: u32 = 1;

impl Calibration {
    /// Writes a `.json` file, which is replaced whole or not at all.
    ///
    /// # Errors
    /// If the extension is not `.json`, no rig has these numbers, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let mut outputs = Outputs::default();
        self.write(&mut outputs, path)?;
        outputs.commit().map(drop)
    }

    /// As [`save`](Self::save), as one of several outputs of a run.
    ///
    /// # Errors
    /// As [`save`](Self::save), or if `outputs` protects the path.
    pub fn write(&self, outputs: &mut Outputs, path: impl AsRef<Path>) -> Result<()> {
        self.write_json(outputs, path.as_ref(), false)
    }

    /// Writes a virtual rig's calibration, which says so, and replaces only another such.
    pub(crate) fn write_as_simulated(&self, outputs: &mut Outputs, path: &Path) -> Result<()> {
        outputs.check_side_file(SideFile::SimulatedCalibration, path)?;
        self.write_json(outputs, path, true)
    }

    fn write_json(&self, outputs: &mut Outputs, path: &Path, is_simulated: bool) -> Result<()> {
        if extension(path) != "json" {
            return Err(invalid!(
                "cannot write {}: a calibration is JSON; use .json",
                quoted_path(path)
            ));
        }
        self.check()?;
        outputs.write(path, |out| out.write_all(self.to_json(is_simulated).as_bytes()))
    }

    pub(crate) fn to_json(&self, is_simulated: bool) -> String {
        let matrix = |rows: usize, data: &[f64]| {
            let columns = data.len() / rows;
            format!(
                r#"{{"type_id": "opencv-matrix", "rows": {rows}, "cols": {columns}, "dt": "d", "data": {data:?}}}"#
            )
        };
        let lens = |name: &str, lens: &Lens| {
            // Five coefficients are what most programs expect.
            let count = if lens.distortion[5..] == [0.0; 3] { 5 } else { 8 };
            let size = lens
                .size
                .map(|size| format!(r#""{name}_size": [{}, {}]"#, size.width(), size.height()));
            size.into_iter().chain([
                format!(r#""{name}_matrix": {}"#, matrix(3, lens.matrix.as_flattened())),
                format!(r#""{name}_distortion": {}"#, matrix(1, &lens.distortion[..count])),
            ])
        };
        let mut entries = vec![format!(r#""format": {FORMAT}"#)];
        if is_simulated {
            entries.push(r#""simulated": true"#.to_owned());
        }
        entries.extend(self.unit.iter().map(|unit| format!(r#""unit": "{unit}""#)));
        entries.extend(lens("camera", &self.camera).chain(lens("projector", &self.projector)));
        entries.push(format!(r#""rotation": {}"#, matrix(3, self.rotation.as_flattened())));
        entries.push(format!(r#""translation": {}"#, matrix(3, &self.translation)));
        format!("{{\n  {}\n}}\n", entries.join(",\n  "))
    }
}
