//! Monochrome rasters as the channels, or the bits, of one in colour.

use std::collections::HashMap;
use std::ops::Range;

use crate::color::Channel;
use crate::formats::{Depth, Drawing, Raster, RasterRow, Repetition};

/// The channels that hold the planes 0 to 7, 8 to 15 and 16 to 23, each from its lowest bit.
const PLANE_ORDER: [Channel; 3] = [Channel::Green, Channel::Red, Channel::Blue];

#[derive(Debug)]
pub(super) struct Layer {
    /// It has a byte for each pixel.
    pub(super) raster: Raster,
    /// They take the highest bits of that byte, which are the level of a frame of so few bits.
    pub(super) planes: Range<u8>,
}

impl Layer {
    pub(super) fn of_channel(raster: Raster, channel: Channel) -> Self {
        let first = 8 * PLANE_ORDER.iter().take_while(|&&other| other != channel).count() as u8;
        Self { raster, planes: first..first + 8 }
    }

    fn paint(&self, levels: &[u8], colors: &mut [u8]) {
        let dropped = 8 - self.planes.len();
        for (color, &level) in colors.as_chunks_mut::<3>().0.iter_mut().zip(levels) {
            let bytes = (u32::from(level >> dropped) << self.planes.start).to_le_bytes();
            for (channel, byte) in PLANE_ORDER.into_iter().zip(bytes) {
                color[channel as usize] |= byte;
            }
        }
    }
}

/// The 24 planes of a pixel as the bits of one number.
pub(crate) fn planes_in(color: [u8; 3]) -> u32 {
    let [low, middle, high] = PLANE_ORDER.map(|channel| color[channel as usize]);
    u32::from_le_bytes([low, middle, high, 0])
}

/// There is at least one layer, and all have one size.
pub(super) fn combined(layers: Vec<Layer>) -> Raster {
    let canvas = layers[0].raster.canvas;
    let lines: Option<Vec<&[u8]>> = layers
        .iter()
        .map(|layer| layer.raster.line().filter(|_| layer.raster.canvas == canvas))
        .collect();
    if let Some(lines) = lines {
        let mut colors = vec![0; 3 * canvas.span()];
        for (layer, line) in layers.iter().zip(lines) {
            layer.paint(line, &mut colors);
        }
        return Raster::swept(canvas, Depth::Rgb8, colors);
    }
    let mut firsts = HashMap::new();
    let first_alike = |y: usize| {
        let rows: Vec<RasterRow<'_>> = layers.iter().map(|layer| layer.raster.row(y)).collect();
        *firsts.entry(rows).or_insert(y)
    };
    let first_alike = (0..canvas.size.rows()).map(first_alike).collect();
    Raster::drawn(canvas, Depth::Rgb8, Layers { layers, first_alike })
}

#[derive(Debug)]
struct Layers {
    layers: Vec<Layer>,
    first_alike: Vec<usize>,
}

impl Drawing for Layers {
    fn first_alike(&self, y: usize) -> usize {
        self.first_alike[y]
    }

    fn draw(&self, y: usize, row: &mut Vec<u8>) {
        let start = row.len();
        row.resize(start + 3 * self.layers[0].raster.size().columns(), 0);
        for layer in &self.layers {
            layer.paint(layer.raster.rows().pixels(y), &mut row[start..]);
        }
    }

    fn repetition(&self) -> Option<Repetition> {
        self.layers.iter().find_map(|layer| layer.raster.repetition())
    }
}
