//! Where the poses lie in both images, and how well each point fits.

use std::path::Path;

use super::report::CalibrationReport;
use crate::color::Rgb;
use crate::error::Result;
use crate::formats::{Outputs, extension, write_picture};
use crate::preview::page::{Anchor, Area, INNER_WIDTH, MARGIN, PAGE_WIDTH, Page, RULE, Style};
use crate::preview::pixmap;

const GAP: f64 = 30.0;
const LINE: f64 = 18.0;
/// The colours run from no residual to this multiple of the usual one.
const SCALE: f64 = 2.5;

impl CalibrationReport {
    /// Writes the calibration as `.json`, or a picture of its coverage and residuals as `.png`.
    pub fn write(&self, outputs: &mut Outputs, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        Self::check_path(path)?;
        if extension(path) == "json" {
            return self.calibration.write(outputs, path);
        }
        let picture = pixmap::draw(&self.page(), PAGE_WIDTH, 1.0).unwrap_or_default();
        outputs.write(path, |out| write_picture(&picture.into(), png::Compression::Fast, out))
    }

    fn page(&self) -> Page {
        let mut page = Page::default();
        page.text(MARGIN, 50.0, Style::TITLE, "Calibration");
        page.text(MARGIN, 74.0, Style::BODY, "Each dot is a point of the board, and its colour is its residual. Where there is no dot, the distortion is a guess.");
        let mut y = self.panel(&mut page, 0).max(self.panel(&mut page, 1));
        for line in self.to_string().lines() {
            y = page
                .paragraph(Area::new(MARGIN, y, INNER_WIDTH, 3.0 * LINE), Style::CODE, line)
                .max(y + LINE);
        }
        page.finish(y + GAP)
    }

    /// Draws the camera's image or the projector's, and gives the height at which it ends.
    fn panel(&self, page: &mut Page, kind: usize) -> f64 {
        let (title, lens, usual) = [
            ("Corners in the photo", &self.calibration.camera, self.camera_residual),
            (
                "Light squares in the projector's image",
                &self.calibration.projector,
                self.projector_residual,
            ),
        ][kind];
        let [columns, rows] =
            lens.size.map_or([1.0; 2], |size| [size.width(), size.height()].map(f64::from));
        let (side, top) = ((INNER_WIDTH - GAP) / 2.0, 120.0);
        let (left, scale) = (MARGIN + kind as f64 * (side + GAP), side / columns.max(rows));
        let area = Area::new(left, top, columns * scale, rows * scale);
        page.text(left, top - 10.0, Style::HEADING, title);
        page.fill(area, Rgb([245; 3]));
        page.outline(area, RULE, 1.0);

        let color = |share: f64| {
            let share = share.min(1.0) as f32;
            Rgb::from_oklch(0.78 - 0.25 * share, 0.1 + 0.1 * share, 230.0 + 160.0 * share)
        };
        let mut points: Vec<_> = self.poses.iter().flat_map(|pose| &pose.points[kind]).collect();
        points.sort_by(|a, b| a.1.total_cmp(&b.1));
        let dot = [4.0, 2.5][kind];
        for ([x, y], length) in points {
            page.fill(
                Area::new(left + x * scale - dot / 2.0, top + y * scale - dot / 2.0, dot, dot),
                color(length / (SCALE * usual)),
            );
        }

        let (y, steps) = (top + area.height + 12.0, 50);
        for step in 0..steps {
            page.fill(
                Area::new(left + 4.0 * f64::from(step), y, 4.0, 10.0),
                color(f64::from(step) / f64::from(steps)),
            );
        }
        page.text(left, y + 24.0, Style::NOTE, "0");
        page.text(
            left + 4.0 * f64::from(steps),
            y + 24.0,
            Style::NOTE.anchored(Anchor::End),
            &format!("{:.2} px", SCALE * usual),
        );
        y + 2.0 * GAP
    }
}
