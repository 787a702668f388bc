//! Where the poses lie in both images, and how well each point fits.

use std::path::Path;

use super::depth_error::GRID;
use super::display::decimals;
use super::report::CalibrationReport;
use crate::color::Rgb;
use crate::error::Result;
use crate::formats::{Outputs, extension, write_picture};
use crate::preview::page::{Anchor, Area, INNER_WIDTH, MARGIN, PAGE_WIDTH, Page, RULE, Style};
use crate::preview::pixmap;
use crate::scan::geometry::lens::Lens;

const GAP: f64 = 30.0;
const LINE: f64 = 18.0;
/// The colours run from no residual to this multiple of the usual one.
const SCALE: f64 = 2.5;

impl CalibrationReport {
    /// Writes the calibration as `.json`, or a picture of its coverage and residuals as `.png`.
    ///
    /// # Errors
    /// If the extension is another, `outputs` protects the path, or the file cannot be written.
    pub fn write(&self, outputs: &mut Outputs, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        Self::check_path(path)?;
        if extension(path) == "json" {
            return self.calibration.write(outputs, path);
        }
        let picture = pixmap::draw(&self.page(), PAGE_WIDTH, 1.0).unwrap_or_default();
        outputs.write(path, |out| write_picture(&picture.into(), None, png::Compression::Fast, out))
    }

    fn page(&self) -> Page {
        let mut page = Page::default();
        page.text(MARGIN, 50.0, Style::TITLE, "Calibration");
        page.text(MARGIN, 74.0, Style::BODY, "Each dot is a point of the board, and its colour is its residual. Where there is no dot, the distortion is a guess.");
        let error = self.error_panel(&mut page);
        let mut y = error.max(self.panel(&mut page, 0)).max(self.panel(&mut page, 1));
        for line in self.to_string().lines() {
            y = page
                .paragraph(Area::new(MARGIN, y, INNER_WIDTH, 3.0 * LINE), Style::CODE, line)
                .max(y + LINE);
        }
        page.finish(y + GAP)
    }

    /// Draws the expected error over the photo, and gives the height at which it ends.
    fn error_panel(&self, page: &mut Page) -> f64 {
        let (area, _) = frame(page, 0, "Expected error of depth", &self.calibration.camera);
        let width = area.width / GRID as f64;
        let height = area.height / GRID as f64;
        let largest = self.depth_error.whole_view;
        for (cell, error) in self.depth_error.grid.iter().enumerate() {
            let Some(error) = error else { continue };
            let x = area.x + (cell % GRID) as f64 * width;
            let y = area.y + (cell / GRID) as f64 * height;
            // Whole pixels leave no seams between the cells.
            page.fill(
                Area::new(x.floor(), y.floor(), width.ceil(), height.ceil()),
                color(error / largest),
            );
        }
        let decimals = decimals(largest);
        scale_bar(page, area, &format!("{largest:.decimals$} {}", self.unit))
    }

    /// Draws the camera's image or the projector's, and gives the height at which it ends.
    fn panel(&self, page: &mut Page, kind: usize) -> f64 {
        let (title, lens, usual) = [
            ("Corners in the photo", &self.calibration.camera, self.camera_residual),
            ("Squares in the projector", &self.calibration.projector, self.projector_residual),
        ][kind];
        let (area, scale) = frame(page, kind + 1, title, lens);
        let mut points: Vec<_> = self.poses.iter().flat_map(|pose| &pose.points[kind]).collect();
        points.sort_by(|a, b| a.1.total_cmp(&b.1));
        let dot = [4.0, 2.5][kind];
        for ([x, y], length) in points {
            page.fill(
                Area::new(area.x + x * scale - dot / 2.0, area.y + y * scale - dot / 2.0, dot, dot),
                color(length / (SCALE * usual)),
            );
        }
        scale_bar(page, area, &format!("{:.2} px", SCALE * usual))
    }
}

/// Draws one of three empty images. Gives its area, and the size of a pixel in it.
fn frame(page: &mut Page, column: usize, title: &str, lens: &Lens) -> (Area, f64) {
    let [columns, rows] =
        lens.size.map_or([1.0; 2], |size| [size.width(), size.height()].map(f64::from));
    let side = (INNER_WIDTH - 2.0 * GAP) / 3.0;
    let top = 120.0;
    let left = MARGIN + column as f64 * (side + GAP);
    let scale = side / columns.max(rows);
    let area = Area::new(left, top, columns * scale, rows * scale);
    page.text(left, top - 10.0, Style::HEADING, title);
    page.fill(area, Rgb([245; 3]));
    page.outline(area, RULE, 1.0);
    (area, scale)
}

fn color(share: f64) -> Rgb {
    let share = share.min(1.0) as f32;
    Rgb::from_oklch(0.78 - 0.25 * share, 0.1 + 0.1 * share, 230.0 + 160.0 * share)
}

/// Draws it below an image, and gives the height at which it ends.
fn scale_bar(page: &mut Page, image: Area, highest: &str) -> f64 {
    let y = image.y + image.height + 12.0;
    let steps = 50;
    for step in 0..steps {
        page.fill(
            Area::new(image.x + 4.0 * f64::from(step), y, 4.0, 10.0),
            color(f64::from(step) / f64::from(steps)),
        );
    }
    page.text(image.x, y + 24.0, Style::NOTE, "0");
    let end = image.x + 4.0 * f64::from(steps);
    page.text(end, y + 24.0, Style::NOTE.anchored(Anchor::End), highest);
    y + 2.0 * GAP
}
