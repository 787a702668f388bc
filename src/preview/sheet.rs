//! A finished sheet, as SVG or as the PNG of that SVG.

use std::ops::Range;
use std::path::Path;

use resvg::{tiny_skia, usvg};

use super::{contact, layout_sheet};
use crate::error::{Error, ErrorKind, Result, invalid, quoted_path};
use crate::formats::write_atomically;
use crate::pattern::Stripes;
use crate::render::Frame;

/// PNG pixels for each unit of the page.
const PNG_SCALE: f32 = 2.0;

/// An annotated picture for a paper or a lab notebook. It is not for projecting.
///
/// Its letters are outlines, so it looks the same without any font installed.
#[derive(Clone, Debug)]
pub struct Sheet {
    svg: String,
    pub(crate) frames_shown: usize,
}

impl Sheet {
    /// The sheet of a pattern: all of it, enlarged strips, channel traces and quality figures.
    ///
    /// `highlight` marks some stripes, and must lie within the pattern;
    /// [`Fringes::locate`](crate::Fringes::locate) finds them. `caption` is printed at the foot.
    pub fn new(stripes: &Stripes, highlight: Option<Range<usize>>, caption: &str) -> Result<Self> {
        let count = stripes.fringes().codes().len();
        if let Some(window) = highlight.as_ref().filter(|w| w.is_empty() || w.end > count) {
            return Err(invalid!(
                "cannot highlight stripes {window:?}; use a range within 0..{count}"
            ));
        }
        Ok(Self { svg: layout_sheet::draw(stripes, highlight.as_ref(), caption), frames_shown: 1 })
    }

    /// Labelled thumbnails of up to 60 frames. Of more it shows a sample, and says so.
    pub fn contact<'a>(
        title: &str,
        frames: impl IntoIterator<Item = (&'a str, &'a Frame)>,
    ) -> Self {
        let (svg, frames_shown) = contact::draw(title, &frames.into_iter().collect::<Vec<_>>());
        Self { svg, frames_shown }
    }

    /// The sheet as an SVG document.
    pub fn svg(&self) -> &str {
        &self.svg
    }

    /// Writes SVG or PNG, as the extension says. The file is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if Self::is_svg(path)? {
            return write_atomically(path, |out| out.write_all(self.svg.as_bytes()));
        }
        let png = self.png()?;
        write_atomically(path, |out| out.write_all(&png))
    }

    /// Fails for a path that names neither format.
    pub(crate) fn is_svg(path: &Path) -> Result<bool> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("svg") => Ok(true),
            Some("png") => Ok(false),
            _ => Err(invalid!(
                "cannot write {}: a sheet is PNG or SVG; use .png or .svg",
                quoted_path(path)
            )),
        }
    }

    fn png(&self) -> Result<Vec<u8>> {
        let failed = |cause: &dyn std::fmt::Display| {
            Error::new(ErrorKind::Write, format!("cannot draw the sheet as PNG: {cause}; use .svg"))
        };
        let tree = usvg::Tree::from_str(&self.svg, &Default::default(), &Default::default())
            .map_err(|e| failed(&e))?;
        let size = tree.size().to_int_size().scale_by(PNG_SCALE);
        let mut pixmap = size
            .and_then(|size| tiny_skia::Pixmap::new(size.width(), size.height()))
            .ok_or_else(|| failed(&"it is too large"))?;
        resvg::render(
            &tree,
            tiny_skia::Transform::from_scale(PNG_SCALE, PNG_SCALE),
            &mut pixmap.as_mut(),
        );

        // The page is opaque, so the alpha channel says nothing.
        let pixels: Vec<u8> =
            pixmap.pixels().iter().flat_map(|p| [p.red(), p.green(), p.blue()]).collect();
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
        encoder.set_color(png::ColorType::Rgb);
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(&pixels)?;
            writer.finish()
        });
        written.map_err(|error| failed(&error))?;
        Ok(bytes)
    }
}
