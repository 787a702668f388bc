//! The page that sheets are drawn on: a list of marks, for `svg` and `pixmap` to write out.

use image::RgbImage;

use super::figure_width::FigureWidth;
use super::font::{Face, UNITS_PER_EM};
use crate::color::Rgb;
use crate::error::printable;

pub(crate) const PAGE_WIDTH: f64 = 1200.0;
/// Of a sheet's PNG, and of the pictures within its SVG.
pub(super) const PIXELS_PER_UNIT: f64 = 2.0;
pub(crate) const MARGIN: f64 = 40.0;
pub(crate) const INNER_WIDTH: f64 = PAGE_WIDTH - 2.0 * MARGIN;

pub(super) const INK: Rgb = Rgb([26, 26, 26]);
pub(super) const FAINT: Rgb = Rgb([96, 96, 96]);
pub(crate) const RULE: Rgb = Rgb([200, 200, 200]);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Area {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) width: f64,
    pub(crate) height: f64,
}

impl Area {
    pub(crate) fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self { x, y, width, height }
    }
}

/// Which point of a text lies at its coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
    /// The end of a text that reads upwards.
    Hanging,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    pub(super) face: Face,
    pub(super) size: f64,
    pub(super) color: Rgb,
    anchor: Anchor,
}

impl Style {
    pub(crate) const TITLE: Self = Self::new(Face::Bold, 22.0, INK);
    pub(crate) const HEADING: Self = Self::new(Face::Bold, 14.0, INK);
    pub(crate) const BODY: Self = Self::new(Face::Sans, 13.0, INK);
    pub(crate) const NOTE: Self = Self::new(Face::Sans, 11.0, FAINT);
    pub(crate) const CODE: Self = Self::new(Face::Mono, 13.0, INK);

    const fn new(face: Face, size: f64, color: Rgb) -> Self {
        Self { face, size, color, anchor: Anchor::Start }
    }

    pub(super) const fn sized(self, size: f64) -> Self {
        Self { size, ..self }
    }

    pub(crate) const fn anchored(self, anchor: Anchor) -> Self {
        Self { anchor, ..self }
    }

    pub(super) fn width(self, text: &str) -> f64 {
        text.chars().map(|c| self.face.advance(c)).sum::<f64>() * self.size / UNITS_PER_EM
    }

    /// At most `max_lines` lines, broken at spaces where there are any. A cut text ends in "…".
    pub(super) fn wrap(self, text: &str, width: f64, max_lines: usize) -> Vec<String> {
        let text = printable(text);
        let mut lines = Vec::new();
        let mut rest = text.as_str();
        while !rest.is_empty() {
            let last = lines.len() + 1 == max_lines;
            let mut used = 0.0;
            let overflow = rest.char_indices().find(|&(at, c)| {
                used += self.width(c.encode_utf8(&mut [0; 4]));
                at > 0 && used > width
            });
            let end = overflow.map_or(rest.len(), |(at, _)| at);
            if last && end < rest.len() {
                let kept = rest[..end].char_indices().nth_back(1).map_or(0, |(at, _)| at);
                lines.push(format!("{}…", &rest[..kept]));
                break;
            }
            let space = overflow.and(rest[..end].rfind([' ', '_'])).filter(|&at| at > end / 3);
            let (line, after) = rest.split_at(space.map_or(end, |at| at + 1));
            lines.push(line.trim_end().to_owned());
            rest = after;
        }
        lines
    }
}

/// A fill of some opacity and a line of some width. Either may be 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Paint {
    pub(super) color: Rgb,
    pub(super) opacity: f64,
    pub(super) line_width: f64,
}

impl Paint {
    pub(super) fn line(color: Rgb, line_width: f64) -> Self {
        Self { color, opacity: 0.0, line_width }
    }
}

/// An affine map, in the order of SVG's `matrix`.
pub(super) type Matrix = [f64; 6];

#[derive(Clone, Debug)]
pub(super) enum Mark {
    Rectangle(Area, Paint),
    Polygon(Vec<(f64, f64)>, Paint),
    /// The matrix leads from font units to the page.
    Text(Matrix, Style, String),
    Clipped(Area, Vec<Mark>),
    Picture(Area, RgbImage),
    /// One part of a sheet, with the id under which an editor of SVG lists it.
    Group(String, Vec<Mark>),
}

#[derive(Clone, Debug)]
pub(crate) struct Page {
    pub(super) marks: Vec<Mark>,
    pub(super) width: f64,
    pub(crate) height: f64,
    /// How wide it is on paper, where that is fixed.
    pub(super) printed: Option<FigureWidth>,
}

impl Default for Page {
    fn default() -> Self {
        Self { marks: Vec::new(), width: PAGE_WIDTH, height: 0.0, printed: None }
    }
}

impl Page {
    pub(crate) fn fill(&mut self, area: Area, color: Rgb) {
        self.marks.push(Mark::Rectangle(area, Paint { color, opacity: 1.0, line_width: 0.0 }));
    }

    pub(crate) fn outline(&mut self, area: Area, color: Rgb, width: f64) {
        self.marks.push(Mark::Rectangle(area, Paint::line(color, width)));
    }

    pub(super) fn polygon(&mut self, points: impl IntoIterator<Item = (f64, f64)>, paint: Paint) {
        self.marks.push(Mark::Polygon(points.into_iter().collect(), paint));
    }

    pub(super) fn picture(&mut self, area: Area, picture: RgbImage) {
        self.marks.push(Mark::Picture(area, picture));
    }

    pub(super) fn clipped(&mut self, area: Area, draw: impl FnOnce(&mut Self)) {
        let mut inner = Self::default();
        draw(&mut inner);
        self.marks.push(Mark::Clipped(area, inner.marks));
    }

    /// Draws one part, and gives what `draw` gives. Its id holds no text of a user's.
    pub(super) fn group<T>(
        &mut self,
        id: impl Into<String>,
        draw: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut inner = Self::default();
        let result = draw(&mut inner);
        self.marks.push(Mark::Group(id.into(), inner.marks));
        result
    }

    /// Draws one line of text on the baseline `y`.
    pub(crate) fn text(&mut self, x: f64, y: f64, style: Style, text: &str) {
        let text = printable(text);
        let width = style.width(&text);
        let scale = style.size / UNITS_PER_EM;
        let level = |x: f64| [scale, 0.0, 0.0, scale, x, y];
        let matrix = match style.anchor {
            Anchor::Start => level(x),
            Anchor::Middle => level(x - width / 2.0),
            Anchor::End => level(x - width),
            Anchor::Hanging => [0.0, -scale, scale, 0.0, x + style.size * 0.36, y + width],
        };
        self.marks.push(Mark::Text(matrix, style, text));
    }

    /// Draws wrapped text from the baseline `y` down, and gives the baseline after it.
    pub(crate) fn paragraph(&mut self, area: Area, style: Style, text: &str) -> f64 {
        let pitch = style.size * 1.35;
        let lines = style.wrap(text, area.width, ((area.height / pitch) as usize).max(1));
        for (index, line) in lines.iter().enumerate() {
            self.text(area.x, area.y + index as f64 * pitch, style, line);
        }
        area.y + lines.len() as f64 * pitch
    }

    pub(crate) fn finish(self, height: f64) -> Self {
        Self { height: height.ceil(), ..self }
    }
}
