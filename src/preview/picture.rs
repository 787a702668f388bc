//! A whole frame, drawn in the shape that it has on the wall.

use std::collections::HashMap;
use std::ops::Range;

use super::page::{Area, FAINT, Page};
use crate::canvas::{Canvas, Mirrors, Orientation};
use crate::color::Rgb;
use crate::formats::{Raster, narrow};

/// However narrow the image, its picture keeps this many units across.
const THINNEST: f64 = 12.0;
/// The side of the cells in which a fine texture is drawn, in units. It keeps an SVG file small.
const TEXTURE_CELL: usize = 3;

/// A canvas on an area of the page.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    canvas: Canvas,
    pub(super) area: Area,
}

impl Placement {
    /// As large as fits `room`, centred along its top.
    pub(super) fn new(canvas: Canvas, room: Area) -> Self {
        let pixel_aspect = if canvas.mirrors == Mirrors::Diamond { 2.0 } else { 1.0 };
        let aspect =
            pixel_aspect * f64::from(canvas.size.width()) / f64::from(canvas.size.height());
        let width = room.width.min(room.height * aspect);
        let (width, height) = (width.max(THINNEST), (width / aspect).max(THINNEST));
        Self { canvas, area: Area::new(room.x + (room.width - width) / 2.0, room.y, width, height) }
    }

    /// The point at a stripe coordinate, from 0 to 1 of the way along that stripe.
    pub(super) fn point(&self, coordinate: f64, along: f64) -> (f64, f64) {
        let Area { x, y, width, height } = self.area;
        let size = self.canvas.size;
        if self.canvas.orientation == Orientation::Horizontal {
            return (x + along * width, y + coordinate * height / f64::from(size.height()));
        }
        let [top, bottom] = [0, size.rows() - 1].map(|row| self.canvas.row_start(row) as f64);
        let column = coordinate - top - along * (bottom - top);
        (x + column * width / f64::from(size.width()), y + along * height)
    }

    /// Draws the raster with at most `detail` shades across it. Finer stripes are averaged.
    pub(super) fn draw(&self, page: &mut Page, raster: &Raster, detail: usize) {
        page.clipped(self.area, |page| match raster.line() {
            None => self.draw_rows(page, raster, detail),
            Some(line) => {
                let mut line = colors(raster, line);
                if line.chunk_by(|a, b| a == b).count() > detail {
                    line = averaged(&line, detail);
                }
                let (x, y) = self.point(0.0, 0.0);
                let next = self.point(self.canvas.span() as f64 / line.len() as f64, 0.0);
                let end = self.point(0.0, 1.0);
                let (a, b, c, d) = (next.0 - x, next.1 - y, end.0 - x, end.1 - y);
                page.mapped([a, b, c, d, x, y], |page| {
                    band(page, &line, Area::new(0.0, 0.0, line.len() as f64, 1.0));
                });
            }
        });
        page.outline(self.area, FAINT, 0.5);
    }

    fn draw_rows(&self, page: &mut Page, raster: &Raster, detail: usize) {
        // Every cell of a fine texture is a rectangle of its own, so it gets fewer of them.
        let coarseness = if raster.repetition().is_some() { TEXTURE_CELL } else { 1 };
        let height = raster.size().rows();
        let columns = raster.size().columns().min(detail / 2 / coarseness);
        let rows = height.min(self.area.height as usize / coarseness);
        let mut source = raster.rows();
        let mut distinct = HashMap::new();
        for y in 0..height {
            distinct
                .entry(raster.row(y))
                .or_insert_with(|| averaged(&colors(raster, source.pixels(y)), columns));
        }
        let mut above = Vec::new();
        for (index, group) in shares(height, rows).enumerate() {
            let group: Vec<&Vec<Rgb>> = group.map(|y| &distinct[&raster.row(y)]).collect();
            let row: Vec<Rgb> =
                (0..columns).map(|x| mean(group.iter().map(|row| row[x]))).collect();
            if row != above {
                // On a whole unit the edge is not smoothed, which would show the runs that overlap.
                let y = (self.area.y + self.area.height * index as f64 / rows as f64).floor();
                band(page, &row, Area { y, height: self.area.height + 1.0, ..self.area });
                above = row;
            }
        }
    }
}

pub(super) fn colors(raster: &Raster, pixels: &[u8]) -> Vec<Rgb> {
    raster.depth.widen_all(pixels).map(narrow).collect()
}

/// Spreads colours across an area, from left to right.
pub(super) fn band(page: &mut Page, line: &[Rgb], area: Area) {
    let scale = area.width / line.len() as f64;
    let runs: Vec<&[Rgb]> = line.chunk_by(|a, b| a == b).collect();
    let mut start = 0;
    for (index, run) in runs.iter().enumerate() {
        // Each run reaches under the next ones, or the page would shine through smoothed edges.
        let covered: usize = runs[index..].iter().take(4).map(|run| run.len()).sum();
        let x = area.x + start as f64 * scale;
        page.fill(Area { x, width: covered as f64 * scale, ..area }, run[0]);
        start += run.len();
    }
}

fn averaged(line: &[Rgb], cells: usize) -> Vec<Rgb> {
    shares(line.len(), cells).map(|share| mean(line[share].iter().copied())).collect()
}

fn shares(length: usize, parts: usize) -> impl Iterator<Item = Range<usize>> {
    (0..parts).map(move |part| part * length / parts..(part + 1) * length / parts)
}

fn mean(colors: impl ExactSizeIterator<Item = Rgb> + Clone) -> Rgb {
    let sum =
        |channel: usize| colors.clone().map(|color| usize::from(color.0[channel])).sum::<usize>();
    Rgb([0, 1, 2].map(|channel| (sum(channel) / colors.len()) as u8))
}
