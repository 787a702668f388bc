//! The chessboard: one to print, and what a capture shows of it.
//!
//! `saddle` places and tests one corner, `grid` grows the corners into a board, and `view` pairs
//! the board's squares with projector pixels.

mod grid;
mod saddle;
mod thresholds;
mod view;

use std::fmt::Write;
use std::path::Path;

pub(super) use view::View;

use super::calibration::check_unit;
use crate::canvas::Size;
use crate::error::{Result, invalid, quoted, quoted_path};
use crate::formats::{BOARD_CAPTION_END, extension, write_atomically};
use thresholds::BOARD;

/// With squares of 25 mm, these inner corners fit on A4 and on Letter paper.
const PRINTED_CORNERS: [u32; 2] = [9, 6];
/// No camera resolves more corners along one side.
const MOST_CORNERS: u32 = 200;

/// A chessboard to calibrate with.
#[derive(Clone, Debug, PartialEq)]
pub struct Chessboard {
    pub(super) square: f64,
    pub(super) unit: String,
    pub(super) corners: Option<Size>,
}

impl Chessboard {
    /// Takes the side of one square, and the name of its unit, which becomes that of all points.
    ///
    /// # Errors
    /// If the side is not a positive number, or the unit is no plain name.
    pub fn new(square: f64, unit: &str) -> Result<Self> {
        check_unit(unit)?;
        // Within these bounds the squares of all lengths stay within the range of a float32.
        if !(1e-6..=1e6).contains(&square) {
            return Err(invalid!(
                "a square of {square} is out of range; give the side of one square, such as 25"
            ));
        }
        Ok(Self { square, unit: unit.to_owned(), corners: None })
    }

    /// States the number of inner corners, where four squares meet. By default it is found.
    ///
    /// # Errors
    /// If no board can have that many.
    pub fn corners(self, corners: Size) -> Result<Self> {
        let least = BOARD.least_side as u32;
        match [corners.width(), corners.height()]
            .iter()
            .all(|side| (least..=MOST_CORNERS).contains(side))
        {
            true => Ok(Self { corners: Some(corners), ..self }),
            false => Err(invalid!(
                "a board cannot have {corners} inner corners; use {least} to {MOST_CORNERS} along each side"
            )),
        }
    }

    /// Writes the board as an `.svg` file that prints at true size. It has 9×6 inner corners
    /// unless others were stated.
    ///
    /// # Errors
    /// If the extension is not `.svg`, the unit is no known length, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if extension(path) != "svg" {
            return Err(invalid!(
                "cannot write {}: a board is drawn as SVG; use .svg",
                quoted_path(path)
            ));
        }
        let svg = self.to_svg()?;
        write_atomically(path, |out| out.write_all(svg.as_bytes()))
    }

    fn to_svg(&self) -> Result<String> {
        let Self { square, unit, corners } = self;
        let millimetres = match unit.to_lowercase().as_str() {
            "mm" => 1.0,
            "cm" => 10.0,
            "m" => 1000.0,
            "in" | "inch" => 25.4,
            _ => {
                return Err(invalid!(
                    "a board cannot be printed in {}; use mm, cm, m or in",
                    quoted(unit)
                ));
            }
        };
        let [across, down] = corners.map_or(PRINTED_CORNERS, |size| [size.width(), size.height()]);
        // The drawing's unit is one square, and half a square of white runs around the board.
        let columns = across + 2;
        let rows = down + 2;
        let [width, height] =
            [columns, rows].map(|side| (f64::from(side) * square * millimetres) as f32);
        let mut squares = String::new();
        for (x, y) in (0..=down).flat_map(|y| (y % 2..=across).step_by(2).map(move |x| (x, y))) {
            // Writing to a string cannot fail.
            let _ = writeln!(squares, r#"<rect x="{x}.5" y="{y}.5" width="1" height="1"/>"#);
        }
        Ok(format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="0 0 {columns} {rows}">
<rect id="background" width="{columns}" height="{rows}" fill="#fff"/>
<g id="squares">
{squares}</g>
<text id="caption" transform="translate(0.5 {}.85) scale(0.01)" font-family="sans-serif" font-size="11" fill="#777">{across}x{down} inner corners, squares of {square} {unit}. {BOARD_CAPTION_END}</text>
</svg>
"##,
            rows - 1
        ))
    }
}
