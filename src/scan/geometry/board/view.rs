//! What one capture shows of the board: its corners, and which projector pixels light it.

use super::grid::{Grid, Square};
use super::saddle::{GreyImage, Point};
use super::thresholds::BOARD;
use crate::canvas::Size;
use crate::error::{Error, Refusal, Result, invalid};
use crate::scan::decode::Map;
use crate::scan::geometry::homography::Homography;
use crate::scan::numeric::{median, quantile};
use crate::scan::photo::Photo;

/// Two points that belong together.
type Pair = ([f64; 2], [f64; 2]);

#[derive(Clone, Debug)]
pub(crate) struct View {
    pub(crate) camera: Size,
    pub(crate) projector: Size,
    /// The numbers of corners along the longer and the shorter side.
    pub(crate) sides: [usize; 2],
    /// Each corner on the board, in squares from its middle, and in the photo.
    pub(crate) corners: Vec<Pair>,
    /// Small patches of the plain squares, in the photo and in the projector's image.
    pub(crate) patches: Vec<Pair>,
    /// Whether the patches had to be taken from squares with markers.
    pub(crate) uses_markers: bool,
    /// The error in projector pixels from which the map counts as wrong.
    pub(crate) tolerance: f64,
}

impl View {
    pub(crate) fn new(map: &Map, photo: &Photo<'_>) -> Result<Self> {
        if map.canvases.len() != 2 {
            return Err(invalid!(
                "the frames give only the projector's {} coordinate, and calibration needs x and y; project a set that codes both, such as Gray code",
                map.coordinates()[0]
            ));
        }
        if photo.size() != map.size() {
            return Err(invalid!(
                "the photo is {}, and the map is {}; give one of its photos",
                photo.size(),
                map.size()
            ));
        }
        let grey = grey(photo);
        let Some(grid) = Grid::find(&grey) else {
            let text = "no chessboard is found; it should be sharp and flat, with squares of at least 10 pixels";
            return Err(Error::refused(Refusal::NoBoard, text));
        };
        let mut patches = Vec::new();
        // Blur pulls the map towards the light bits of a marker, so the dark squares serve better.
        let is_marked = has_markers(&grid, &grey);
        if is_marked {
            patches = patches_of(&grid.squares(false), BOARD.dark_patches, map);
        }
        let uses_light_squares = patches.len() < BOARD.least_patches;
        if uses_light_squares {
            patches = patches_of(&grid.squares(true), BOARD.patches, map);
        }
        if patches.len() < BOARD.least_patches {
            let text = "too little of the board is decoded; put it where the projector lights it";
            return Err(Error::refused(Refusal::NoBoard, text));
        }
        let places = grid.corners.keys().map(|&(x, y)| Point::new(x.into(), y.into()));
        let middle = places.clone().sum::<Point>() / grid.corners.len() as f64;
        Ok(Self {
            camera: map.size(),
            projector: map.canvases[0].size,
            sides: grid.sides(),
            corners: places
                .zip(grid.corners.values())
                .map(|(place, &seen)| ((place - middle).into(), seen.into()))
                .collect(),
            patches,
            uses_markers: is_marked && uses_light_squares,
            tolerance: map.tolerances.iter().copied().fold(0.0, f32::max).into(),
        })
    }

    /// Whether each of its corners lies within some pixels of one of another view.
    pub(crate) fn lies_on(&self, other: &Self, pixels: f64) -> bool {
        self.corners.iter().all(|&(_, own)| {
            other
                .corners
                .iter()
                .any(|&(_, seen)| (Point::from(own) - Point::from(seen)).length() < pixels)
        })
    }

    /// With x along the longer side of a board of `sides`, and z away from the camera, so that all
    /// views agree on the board's flaws. Where the corners do not show which side is longer, the
    /// board is taken to be held as in `like`.
    pub(crate) fn aligned(&self, sides: [usize; 2], like: Option<&Self>) -> Self {
        let [(x_spread, x_way), (y_spread, y_way)] = [0, 1].map(|axis| self.axis(axis));
        let is_swapped = match like.filter(|_| self.sides[0] <= sides[1]) {
            Some(like) => x_way.dot(like.axis(0).1).abs() < y_way.dot(like.axis(0).1).abs(),
            None => x_spread < y_spread,
        };
        let is_mirrored = (x_way.perp_dot(y_way) < 0.0) != is_swapped;
        let mut view = self.clone();
        for (place, _) in &mut view.corners {
            if is_swapped {
                place.reverse();
            }
            if is_mirrored {
                place[1] = -place[1];
            }
        }
        view
    }

    /// How far the corners reach along an axis of the board, and its direction in the photo.
    fn axis(&self, axis: usize) -> (f64, Point) {
        let places = self.corners.iter().map(|(place, _)| place[axis]);
        let spread = places.clone().fold(f64::MIN, f64::max) - places.fold(f64::MAX, f64::min);
        let way: Point =
            self.corners.iter().map(|&(place, seen)| Point::from(seen) * place[axis]).sum();
        (spread, way.normalize())
    }
}

/// The photo, scaled so that its light parts are near 255 at any exposure and bit depth.
fn grey(photo: &Photo<'_>) -> GreyImage {
    // A glint or a lamp may be far brighter than the board, but fills less than this share.
    const GLINTS: f32 = 0.005;
    let mut levels = vec![0.0; photo.size.area()];
    photo.levels(0, &mut levels);
    let gain = 255.0 / quantile(levels.iter().copied().step_by(61), 1.0 - GLINTS).max(1.0);
    levels.iter_mut().for_each(|level| *level *= gain);
    GreyImage { columns: photo.size.columns(), rows: photo.size.rows(), levels }
}

/// Whether most light squares hold something dark.
pub(super) fn has_markers(grid: &Grid, photo: &GreyImage) -> bool {
    const STEPS: usize = 7;
    let is_marked = |square: &&Square| {
        let places =
            (0..STEPS * STEPS).map(|step| within(square, [step % STEPS, step / STEPS], STEPS));
        let levels: Vec<f64> = places.filter_map(|place| photo.at(place)).collect();
        let lightest = levels.iter().copied().fold(0.0, f64::max);
        levels.iter().any(|&level| level < BOARD.marker_level * lightest)
    };
    let squares = grid.squares(true);
    2 * squares.iter().filter(is_marked).count() > squares.len()
}

/// A point of a grid that has so many steps each way, and keeps clear of the square's edges.
fn within([a, b, c, d]: &Square, place: [usize; 2], steps: usize) -> Point {
    let inner = 1.0 - 2.0 * BOARD.margin;
    let [across, down] =
        place.map(|step| BOARD.margin + inner * (step as f64 + 0.5) / steps as f64);
    a.lerp(*b, across).lerp(c.lerp(*d, across), down)
}

/// Averaging a patch of pixels takes the steps of whole projector pixels out of the map.
fn patches_of(squares: &[Square], total: usize, map: &Map) -> Vec<Pair> {
    let wanted = (total as f64 / squares.len() as f64).sqrt();
    let mut patches = Vec::new();
    for square @ [a, b, c, _] in squares {
        let pixels = (1.0 - 2.0 * BOARD.margin) * a.distance(*b).min(a.distance(*c));
        let count = wanted.min(pixels / 2.0).max(1.0).round() as usize;
        let side = ((pixels / count as f64).ceil() as usize).clamp(1, BOARD.patch_side);
        for patch in 0..count * count {
            let mut seen = Point::ZERO;
            let mut lit = Point::ZERO;
            let mut found = 0.0;
            for step in 0..side * side {
                let place =
                    [patch % count * side + step % side, patch / count * side + step / side];
                let pixel = within(square, place, count * side).round();
                if let Some(&[x, y]) = map.at(pixel.x as u32, pixel.y as u32) {
                    seen += pixel;
                    lit += Point::new(x.into(), y.into());
                    found += 1.0;
                }
            }
            if found >= BOARD.patch_decoded * (side * side) as f64 {
                patches.push(((seen / found).into(), (lit / found).into()));
            }
        }
    }
    without_outliers(patches)
}

/// The board is flat, so one homography nearly takes its patches from camera to projector.
fn without_outliers(all: Vec<Pair>) -> Vec<Pair> {
    let mut kept = all.clone();
    // Outliers bend the first fit, and hardly the third.
    for _ in 0..3 {
        let Some(plane) = Homography::fit(&kept) else { return Vec::new() };
        let limit = BOARD.outlier * median(kept.iter().map(|pair| plane.error(pair)));
        kept = all.iter().copied().filter(|pair| plane.error(pair) <= limit).collect();
    }
    kept
}
