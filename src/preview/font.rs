//! The built-in DejaVu faces as outlines, so that a sheet needs no system font.

use std::sync::LazyLock;

use tiny_skia::{Path, PathBuilder};
use ttf_parser::{Face as Font, GlyphId, OutlineBuilder};

/// The units of all three faces.
pub(super) const UNITS_PER_EM: f64 = 2048.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Face {
    Sans,
    Bold,
    Mono,
}

static FONTS: LazyLock<[Option<Font<'static>>; 3]> = LazyLock::new(|| {
    // The page draws no text into a picture, and the fonts would be a third of its file.
    if cfg!(all(feature = "wasm", target_family = "wasm")) {
        return [None, None, None];
    }
    [dejavu::sans::regular(), dejavu::sans::bold(), dejavu::sans_mono::regular()]
        .map(|data| Font::parse(data, 0).ok())
});

impl Face {
    /// A character that the face lacks gets its box glyph.
    fn glyph(self, character: char) -> Option<(&'static Font<'static>, GlyphId)> {
        let font = FONTS[self as usize].as_ref()?;
        Some((font, font.glyph_index(character).unwrap_or_default()))
    }

    /// In font units.
    pub(super) fn advance(self, character: char) -> f64 {
        let advance = self.glyph(character).and_then(|(font, glyph)| font.glyph_hor_advance(glyph));
        advance.unwrap_or_default().into()
    }

    /// In font units, with y pointing down. A space has none.
    pub(super) fn outline(self, character: char) -> Option<Path> {
        let (font, glyph) = self.glyph(character)?;
        let mut pen = Pen(PathBuilder::new());
        font.outline_glyph(glyph, &mut pen)?;
        pen.0.finish()
    }
}

struct Pen(PathBuilder);

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, -y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, -y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, -y1, x, -y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, -y1, x2, -y2, x, -y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
