//! The page that sheets are drawn on.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::font::{Face, UNITS_PER_EM};
use crate::color::Rgb;
use crate::error::printable;

pub(super) const PAGE_WIDTH: f64 = 1200.0;
pub(super) const MARGIN: f64 = 40.0;
pub(super) const INNER_WIDTH: f64 = PAGE_WIDTH - 2.0 * MARGIN;

pub(super) const INK: Rgb = Rgb([26, 26, 26]);
pub(super) const FAINT: Rgb = Rgb([96, 96, 96]);
pub(super) const RULE: Rgb = Rgb([200, 200, 200]);

#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Area {
    pub(super) fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self { x, y, width, height }
    }
}

/// As the attributes of a rectangle.
impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, width, height] = [self.x, self.y, self.width, self.height].map(short);
        write!(f, r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

/// A coordinate without the digits that nobody could see.
pub(super) fn short(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

/// Which point of a text lies at its coordinates.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// The end of a text that reads upwards.
    Hanging,
}

#[derive(Clone, Copy)]
pub(super) struct Style {
    face: Face,
    pub(super) size: f64,
    color: Rgb,
    anchor: Anchor,
}

impl Style {
    pub(super) const TITLE: Self = Self::new(Face::Bold, 22.0, INK);
    pub(super) const HEADING: Self = Self::new(Face::Bold, 14.0, INK);
    pub(super) const BODY: Self = Self::new(Face::Sans, 13.0, INK);
    pub(super) const NOTE: Self = Self::new(Face::Sans, 11.0, FAINT);
    pub(super) const CODE: Self = Self::new(Face::Mono, 13.0, INK);

    const fn new(face: Face, size: f64, color: Rgb) -> Self {
        Self { face, size, color, anchor: Anchor::Start }
    }

    pub(super) const fn sized(self, size: f64) -> Self {
        Self { size, ..self }
    }

    pub(super) const fn anchored(self, anchor: Anchor) -> Self {
        Self { anchor, ..self }
    }

    pub(super) fn width(self, text: &str) -> f64 {
        text.chars().map(|c| self.face.advance(c)).sum::<f64>() * self.size / UNITS_PER_EM
    }

    /// At most `max_lines` lines, broken at spaces where there are any. A cut text ends in "…".
    pub(super) fn wrap(self, text: &str, width: f64, max_lines: usize) -> Vec<String> {
        let (text, mut lines) = (printable(text), Vec::new());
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

#[derive(Default)]
pub(super) struct Page {
    body: String,
    glyphs: BTreeSet<(Face, char)>,
    clips: usize,
}

impl Page {
    pub(super) fn element(&mut self, markup: fmt::Arguments<'_>) {
        let _ = writeln!(self.body, "{markup}");
    }

    pub(super) fn fill(&mut self, area: Area, color: Rgb) {
        self.element(format_args!(r#"<rect {area} fill="{color}"/>"#));
    }

    pub(super) fn outline(&mut self, area: Area, color: Rgb, width: f64) {
        self.element(format_args!(
            r#"<rect {area} fill="none" stroke="{color}" stroke-width="{width}"/>"#
        ));
    }

    /// `paint` holds the fill and stroke attributes.
    pub(super) fn polygon(&mut self, points: impl IntoIterator<Item = (f64, f64)>, paint: &str) {
        let points: Vec<String> =
            points.into_iter().map(|(x, y)| format!("{},{}", short(x), short(y))).collect();
        self.element(format_args!(r#"<polygon points="{}" {paint}/>"#, points.join(" ")));
    }

    pub(super) fn clipped(&mut self, area: Area, draw: impl FnOnce(&mut Self)) {
        self.clips += 1;
        let id = self.clips;
        self.element(format_args!(
            r#"<clipPath id="c{id}"><rect {area}/></clipPath><g clip-path="url(#c{id})">"#
        ));
        draw(self);
        self.element(format_args!("</g>"));
    }

    /// Draws one line of text on the baseline `y`.
    pub(super) fn text(&mut self, x: f64, y: f64, style: Style, text: &str) {
        let text = printable(text);
        let (width, scale) = (style.width(&text), style.size / UNITS_PER_EM);
        let (x, y, turn) = match style.anchor {
            Anchor::Start => (x, y, ""),
            Anchor::Middle => (x - width / 2.0, y, ""),
            Anchor::End => (x - width, y, ""),
            Anchor::Hanging => (x + style.size * 0.36, y + width, " rotate(-90)"),
        };
        let (x, y, color) = (short(x), short(y), style.color);
        let mut markup =
            format!(r#"<g transform="translate({x} {y}){turn} scale({scale})" fill="{color}">"#);
        let mut advance = 0.0;
        for character in text.chars() {
            if character != ' ' {
                self.glyphs.insert((style.face, character));
                let id = glyph_id(style.face, character);
                let _ = write!(markup, r##"<use xlink:href="#{id}" x="{advance}"/>"##);
            }
            advance += style.face.advance(character);
        }
        // An invisible copy lets readers search the sheet and copy from it.
        let text = escaped(&text);
        self.element(format_args!(
            r#"{markup}<text font-size="{UNITS_PER_EM}" textLength="{advance}" fill-opacity="0">{text}</text></g>"#
        ));
    }

    /// Draws wrapped text from the baseline `y` down, and gives the baseline after it.
    pub(super) fn paragraph(&mut self, area: Area, style: Style, text: &str) -> f64 {
        let pitch = style.size * 1.35;
        let lines = style.wrap(text, area.width, ((area.height / pitch) as usize).max(1));
        for (index, line) in lines.iter().enumerate() {
            self.text(area.x, area.y + index as f64 * pitch, style, line);
        }
        area.y + lines.len() as f64 * pitch
    }

    pub(super) fn finish(self, height: f64) -> String {
        let height = height.ceil();
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" \
             xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{PAGE_WIDTH}\" height=\"{height}\" viewBox=\"0 0 {PAGE_WIDTH} {height}\">\n\
             <defs>\n"
        );
        for (face, character) in self.glyphs {
            let _ = writeln!(
                svg,
                r#"<path id="{}" d="{}"/>"#,
                glyph_id(face, character),
                face.outline(character)
            );
        }
        let page = Area::new(0.0, 0.0, PAGE_WIDTH, height);
        format!("{svg}</defs>\n<rect {page} fill=\"#ffffff\"/>\n{}</svg>\n", self.body)
    }
}

fn glyph_id(face: Face, character: char) -> String {
    format!("g{}-{:x}", face as usize, u32::from(character))
}

fn escaped(text: &str) -> String {
    // XML has no way to write the last two.
    let text = text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
