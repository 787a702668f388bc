//! The built-in DejaVu faces as outlines, so that a sheet needs no system font.

use std::fmt::Write;
use std::sync::LazyLock;

use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};

/// The units of all three faces.
pub(super) const UNITS_PER_EM: f64 = 2048.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Face {
    Sans,
    Bold,
    Mono,
}

static FONTS: LazyLock<[Option<FontRef<'static>>; 3]> = LazyLock::new(|| {
    [dejavu::sans::regular(), dejavu::sans::bold(), dejavu::sans_mono::regular()]
        .map(|data| FontRef::new(data).ok())
});

impl Face {
    /// A character that the face lacks gets its box glyph.
    fn glyph(self, character: char) -> Option<(&'static FontRef<'static>, GlyphId)> {
        let font = FONTS[self as usize].as_ref()?;
        Some((font, font.charmap().map(character).unwrap_or(GlyphId::NOTDEF)))
    }

    /// In font units.
    pub(super) fn advance(self, character: char) -> f64 {
        let advance = self.glyph(character).and_then(|(font, glyph)| {
            font.glyph_metrics(Size::unscaled(), LocationRef::default()).advance_width(glyph)
        });
        advance.unwrap_or_default().into()
    }

    /// SVG path data in font units, with y pointing down.
    pub(super) fn outline(self, character: char) -> String {
        let mut path = PathData(String::new());
        let outline =
            self.glyph(character).and_then(|(font, glyph)| font.outline_glyphs().get(glyph));
        let settings = DrawSettings::unhinted(Size::unscaled(), LocationRef::default());
        outline
            .and_then(|outline| outline.draw(settings, &mut path).ok())
            .map(|_| path.0)
            .unwrap_or_default()
    }
}

struct PathData(String);

impl PathData {
    fn push(&mut self, command: char, points: &[(f32, f32)]) {
        self.0.push(command);
        for (x, y) in points {
            let _ = write!(self.0, "{x} {} ", 0.0 - y);
        }
    }
}

impl OutlinePen for PathData {
    fn move_to(&mut self, x: f32, y: f32) {
        self.push('M', &[(x, y)]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.push('L', &[(x, y)]);
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.push('Q', &[(cx, cy), (x, y)]);
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.push('C', &[(cx0, cy0), (cx1, cy1), (x, y)]);
    }

    fn close(&mut self) {
        self.push('Z', &[]);
    }
}
