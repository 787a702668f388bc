//! A page as an SVG document.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use image::{DynamicImage, RgbImage};
use tiny_skia::{PathSegment, Point};

use super::font::{Face, UNITS_PER_EM};
use super::page::{Area, Mark, Matrix, Page, Paint, Style};
use crate::formats::{Tag, write_picture};

pub(super) fn document(page: &Page) -> String {
    let Page { width, height, .. } = *page;
    let stated = |length: f64| {
        page.printed.map_or_else(|| length.to_string(), |paper| paper.printed(length))
    };
    let [stated_width, stated_height] = [width, height].map(stated);
    let mut writer = Writer::default();
    // Writing to a string cannot fail.
    let _ = writer.marks(&page.marks);
    let glyph = |&(face, character): &(Face, char)| {
        format!(
            "<path id=\"{}\" d=\"{}\"/>\n",
            glyph_id(face, character),
            path_data(face, character)
        )
    };
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
         width=\"{stated_width}\" height=\"{stated_height}\" viewBox=\"0 0 {width} {height}\">\n\
         <desc id=\"description\">{}</desc>\n<defs>\n{}</defs>\n<rect id=\"background\" {} fill=\"#ffffff\"/>\n{}</svg>\n",
        Tag::Sheet.text(),
        writer.glyphs.iter().map(glyph).collect::<String>(),
        Area::new(0.0, 0.0, width, height),
        writer.body
    )
}

#[derive(Default)]
struct Writer {
    body: String,
    glyphs: BTreeSet<(Face, char)>,
    clips: usize,
}

impl Writer {
    fn marks(&mut self, marks: &[Mark]) -> fmt::Result {
        marks.iter().try_for_each(|mark| match mark {
            Mark::Rectangle(area, paint) => writeln!(self.body, "<rect {area} {paint}/>"),
            Mark::Polygon(points, paint) => {
                let points: Vec<String> =
                    points.iter().map(|&(x, y)| format!("{},{}", short(x), short(y))).collect();
                writeln!(self.body, r#"<polygon points="{}" {paint}/>"#, points.join(" "))
            }
            Mark::Text(matrix, style, text) => self.text(*matrix, *style, text),
            Mark::Clipped(area, inner) => {
                self.clips += 1;
                let id = self.clips;
                write!(self.body, r#"<clipPath id="c{id}"><rect {area}/></clipPath>"#)?;
                self.group(&format!(r#"clip-path="url(#c{id})""#), inner)
            }
            Mark::Picture(area, picture) => writeln!(
                self.body,
                r#"<image {area} preserveAspectRatio="none" xlink:href="{}"/>"#,
                data_address(&as_png(picture.clone(), png::Compression::Balanced))
            ),
            Mark::Group(id, inner) => self.group(&format!(r#"id="{id}""#), inner),
        })
    }

    fn group(&mut self, attribute: &str, marks: &[Mark]) -> fmt::Result {
        writeln!(self.body, "<g {attribute}>")?;
        self.marks(marks)?;
        writeln!(self.body, "</g>")
    }

    fn text(&mut self, matrix: Matrix, style: Style, text: &str) -> fmt::Result {
        write!(self.body, r#"<g {} fill="{}">"#, transform(matrix), style.color)?;
        let mut advance = 0.0;
        for character in text.chars() {
            if character != ' ' {
                self.glyphs.insert((style.face, character));
                let id = glyph_id(style.face, character);
                write!(self.body, r##"<use xlink:href="#{id}" x="{advance}"/>"##)?;
            }
            advance += style.face.advance(character);
        }
        // An invisible copy lets readers search the sheet and copy from it.
        writeln!(
            self.body,
            r#"<text font-size="{UNITS_PER_EM}" textLength="{advance}" fill-opacity="0">{}</text></g>"#,
            escaped(text)
        )
    }
}

/// A PNG within an address.
pub(crate) fn data_address(png: &[u8]) -> String {
    format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png))
}

/// A grey picture is stored as such, in a third of the bytes.
pub(crate) fn as_png(picture: RgbImage, compression: png::Compression) -> Vec<u8> {
    let is_grey = picture.pixels().all(|pixel| pixel[0] == pixel[1] && pixel[1] == pixel[2]);
    let mut picture = DynamicImage::from(picture);
    if is_grey {
        picture = picture.into_luma8().into();
    }
    let mut png = Vec::new();
    // Writing to memory cannot fail.
    let _ = write_picture(&picture, None, compression, &mut png);
    png
}

/// As the attributes of a rectangle.
impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, width, height] = [self.x, self.y, self.width, self.height].map(short);
        write!(f, r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

/// As the attributes of a shape.
impl fmt::Display for Paint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { color, opacity, line_width } = *self;
        match opacity {
            0.0 => write!(f, r#"fill="none""#)?,
            1.0 => write!(f, r#"fill="{color}""#)?,
            _ => write!(f, r#"fill="{color}" fill-opacity="{opacity}""#)?,
        }
        if line_width > 0.0 {
            write!(f, r#" stroke="{color}" stroke-width="{line_width}""#)?;
        }
        Ok(())
    }
}

fn transform([a, b, c, d, x, y]: Matrix) -> String {
    format!(r#"transform="matrix({a} {b} {c} {d} {} {})""#, short(x), short(y))
}

/// A coordinate without the digits that nobody could see.
fn short(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

fn glyph_id(face: Face, character: char) -> String {
    format!("g{}-{:x}", face as usize, u32::from(character))
}

fn path_data(face: Face, character: char) -> String {
    let Some(outline) = face.outline(character) else { return String::new() };
    let at = |Point { x, y }| format!("{x} {y} ");
    let command = |segment| match segment {
        PathSegment::MoveTo(end) => format!("M{}", at(end)),
        PathSegment::LineTo(end) => format!("L{}", at(end)),
        PathSegment::QuadTo(control, end) => format!("Q{}{}", at(control), at(end)),
        PathSegment::CubicTo(first, second, end) => {
            format!("C{}{}{}", at(first), at(second), at(end))
        }
        PathSegment::Close => "Z".to_owned(),
    };
    outline.segments().map(command).collect()
}

fn escaped(text: &str) -> String {
    // XML has no way to write the last two.
    let text = text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
