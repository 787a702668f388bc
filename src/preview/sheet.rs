//! A finished sheet, as SVG or PNG.

use std::ops::Range;
use std::path::Path;

use super::figure_width::{FigureWidth, PIXELS_PER_INCH};
use super::page::{PIXELS_PER_UNIT, Page};
use super::{contact, layout_sheet, pixmap, strips, svg};
use crate::error::{Error, ErrorKind, Result, invalid, quoted_path};
use crate::formats::{extension, write_atomically, write_sheet};
use crate::pattern::Stripes;
use crate::render::Frame;

/// An annotated picture for a paper or a lab notebook. It is not for projecting.
///
/// Its letters are outlines, so it looks the same without any font installed.
#[derive(Clone, Debug)]
pub struct Sheet {
    page: Page,
    svg: String,
    frames_shown: usize,
}

impl Sheet {
    /// The sheet of a pattern: all of it, enlarged strips, channel traces and quality measures.
    ///
    /// `highlight` marks some stripes, and must lie within the pattern;
    /// [`Fringes::locate`](crate::Fringes::locate) finds them. `caption` is printed at the foot.
    ///
    /// # Errors
    /// If `highlight` does not lie within the pattern.
    pub fn new(stripes: &Stripes, highlight: Option<Range<usize>>, caption: &str) -> Result<Self> {
        check_highlight(stripes, highlight.as_ref())?;
        Ok(Self::of((layout_sheet::draw(stripes, highlight.as_ref(), caption), 1)))
    }

    /// A figure for a paper: only the enlarged strips, with their indices, letters and highlight.
    ///
    /// # Errors
    /// If `highlight` does not lie within the pattern.
    pub fn plain(stripes: &Stripes, highlight: Option<Range<usize>>) -> Result<Self> {
        check_highlight(stripes, highlight.as_ref())?;
        Ok(Self::of((strips::plain_figure(stripes, highlight.as_ref()), 1)))
    }

    /// The [plain](Self::plain) figure at its printed width, with text of at least 7 pt. Its PNG has
    /// 600 pixels to the inch.
    ///
    /// # Errors
    /// If `highlight` does not lie within the pattern.
    pub fn printed(
        stripes: &Stripes,
        highlight: Option<Range<usize>>,
        width: FigureWidth,
    ) -> Result<Self> {
        check_highlight(stripes, highlight.as_ref())?;
        Ok(Self::of((strips::printed_figure(stripes, highlight.as_ref(), width), 1)))
    }

    fn of((page, frames_shown): (Page, usize)) -> Self {
        Self { svg: svg::document(&page), page, frames_shown }
    }

    /// Labelled thumbnails of up to 60 frames. Of more it shows a sample, and says so.
    pub fn contact<'a>(
        title: &str,
        frames: impl IntoIterator<Item = (&'a str, &'a Frame)>,
    ) -> Self {
        let frames: Vec<_> = frames.into_iter().collect();
        let is_first =
            |&index: &usize| index == 0 || frames[index].1.kind() != frames[index - 1].1.kind();
        let firsts: Vec<usize> = (0..frames.len()).filter(is_first).collect();
        Self::of(contact::draw(title, &frames, &firsts))
    }

    /// The contact sheet of a set. A sample has the first frame of each of its patterns.
    #[cfg(feature = "batch")]
    pub fn of_set(title: &str, set: &crate::batch::PatternSet) -> Self {
        Self::of(contact::draw(title, &set.frames().collect::<Vec<_>>(), &set.firsts))
    }

    /// The sheet as an SVG document.
    pub fn svg(&self) -> &str {
        &self.svg
    }

    /// Writes SVG or PNG, as the extension says. The file is replaced whole or not at all.
    ///
    /// # Errors
    /// If the extension is another, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if Self::is_svg(path)? {
            return write_atomically(path, |out| out.write_all(self.svg.as_bytes()));
        }
        let is_printed = self.page.printed.is_some();
        let scale = if is_printed { FigureWidth::pixels_per_unit() } else { PIXELS_PER_UNIT };
        let picture = pixmap::draw(&self.page, self.page.width, scale).ok_or_else(|| {
            Error::new(ErrorKind::Write, "the sheet is too large for PNG; use .svg")
        })?;
        write_atomically(path, |out| {
            write_sheet(&picture.into(), is_printed.then_some(PIXELS_PER_INCH), out)
        })
    }

    /// How many frames it shows. A contact sheet of many frames has only a sample.
    pub fn frames_shown(&self) -> usize {
        self.frames_shown
    }

    /// Checks a path before the work begins.
    ///
    /// # Errors
    /// If a sheet cannot be saved to it.
    #[doc(hidden)]
    pub fn check_path(path: impl AsRef<Path>) -> Result<()> {
        Self::is_svg(path.as_ref()).map(drop)
    }

    fn is_svg(path: &Path) -> Result<bool> {
        match extension(path).as_str() {
            "svg" => Ok(true),
            "png" => Ok(false),
            _ => Err(invalid!(
                "cannot write {}: a sheet is PNG or SVG; use .png or .svg",
                quoted_path(path)
            )),
        }
    }
}

fn check_highlight(stripes: &Stripes, highlight: Option<&Range<usize>>) -> Result<()> {
    let count = stripes.fringes().codes().len();
    match highlight.filter(|window| window.is_empty() || window.end > count) {
        Some(window) => {
            Err(invalid!("cannot highlight stripes {window:?}; use a range within 0..{count}"))
        }
        None => Ok(()),
    }
}
