//! The corners of a chessboard of any size. A detector gives seeds, and the board grows from one
//! square outwards, so every corner has been predicted by its neighbours and tested.
//!
//! The detector is that of Bennett and Lasenby, "ChESS: quick and robust detection of chess-board
//! features" (2014).

use std::collections::{BTreeMap, VecDeque};

use chess_corners_core::{ChessParams, chess_response_u8, detect_corners_from_response};

use super::saddle::{GreyImage, Point, Squares};
use super::thresholds::BOARD;
use crate::error::catching;
use crate::parallel;

/// A corner's column and row on the board.
type Place = (i32, i32);
/// Its corners, row by row.
pub(super) type Square = [Point; 4];

#[derive(Default)]
pub(super) struct Grid {
    pub(super) corners: BTreeMap<Place, Point>,
    /// Whether the square after the corner (0, 0) is a light one.
    starts_light: bool,
    squares: Squares,
}

impl Grid {
    /// The largest board in a photo.
    pub(super) fn find(photo: &GreyImage) -> Option<Self> {
        if photo.columns.min(photo.rows) < BOARD.smallest_photo {
            return None;
        }
        let mut halves = Vec::<GreyImage>::new();
        while let Some(last) = halves
            .last()
            .or(Some(photo))
            .filter(|last| last.columns.min(last.rows) >= 2 * BOARD.searched_side)
        {
            halves.push(last.halved());
        }
        let images: Vec<&GreyImage> = [photo].into_iter().chain(&halves).collect();
        let scales = parallel::map(images.iter().enumerate(), |(halvings, image)| {
            if image.levels.len() > BOARD.searched_area {
                return Vec::new();
            }
            candidates(image, f64::from(1 << halvings))
        });

        let [plain, marked] =
            [Squares::Plain, Squares::Marked].map(|squares| Self::largest(photo, &scales, squares));
        // Plain squares place their corners more exactly, so a corner or two more count for nothing.
        let is_marked =
            marked.corners.len() as f64 > BOARD.more_if_marked * plain.corners.len() as f64;
        let largest = if is_marked { marked } else { plain };
        let is_board =
            largest.corners.len() >= BOARD.least_corners && largest.sides()[1] >= BOARD.least_side;
        is_board.then_some(largest)
    }

    /// `scales` has the candidates of each scale.
    fn largest(photo: &GreyImage, scales: &[Vec<Point>], squares: Squares) -> Self {
        let mut largest = Self::default();
        let mut seen = Vec::<Point>::new();
        for candidates in scales {
            for &seed in candidates {
                let Some([across, down]) = directions(seed, candidates, squares) else { continue };
                if seen
                    .iter()
                    .any(|corner| (corner - seed).length() < BOARD.drift * across.length())
                {
                    continue;
                }
                let Some(grid) = Self::grown(photo, seed, [across, down], squares) else {
                    continue;
                };
                seen.extend(grid.corners.values());
                if grid.corners.len() > largest.corners.len() {
                    largest = grid;
                }
            }
        }
        largest
    }

    /// The numbers of corners along the longer and the shorter side.
    pub(super) fn sides(&self) -> [usize; 2] {
        let extent = |part: fn(&Place) -> i32| {
            let places = self.corners.keys().map(part);
            places
                .clone()
                .max()
                .zip(places.min())
                .map_or(0, |(last, first)| (last - first + 1) as usize)
        };
        let across = extent(|place| place.0);
        let down = extent(|place| place.1);
        [across.max(down), across.min(down)]
    }

    /// The whole squares of one colour.
    pub(super) fn squares(&self, are_light: bool) -> Vec<Square> {
        let places = self.corners.keys().filter(|&&place| self.is_light(place) == are_light);
        places.filter_map(|&place| self.square(place)).collect()
    }

    fn is_light(&self, (column, row): Place) -> bool {
        ((column + row) % 2 == 0) == self.starts_light
    }

    fn grown(
        photo: &GreyImage,
        seed: Point,
        [across, down]: [Point; 2],
        squares: Squares,
    ) -> Option<Self> {
        let starts_light = photo.contrast(seed, [across, down], squares)? > 0.0;
        let mut grid = Self { starts_light, squares, corners: BTreeMap::new() };
        for (column, row) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            let guess = seed + across * f64::from(column) + down * f64::from(row);
            grid.add(photo, (column, row), guess, across, down)?;
        }
        let mut open: VecDeque<Place> = grid.corners.keys().copied().collect();
        while let Some(from) = open.pop_front() {
            for way in [(1, 0), (-1, 0), (0, 1), (0, -1)] {
                let place = (from.0 + way.0, from.1 + way.1);
                if grid.corners.contains_key(&place) {
                    continue;
                }
                let Some((across, down)) = grid.step(from, (1, 0)).zip(grid.step(from, (0, 1)))
                else {
                    continue;
                };
                let guess =
                    grid.corners[&from] + across * f64::from(way.0) + down * f64::from(way.1);
                open.extend(grid.add(photo, place, guess, across, down).map(|()| place));
            }
        }
        // A corner of no whole square may be a chance likeness beside the board.
        let squares: Vec<Place> =
            grid.corners.keys().copied().filter(|&place| grid.square(place).is_some()).collect();
        grid.corners.retain(|&(x, y), _| {
            [(x, y), (x - 1, y), (x, y - 1), (x - 1, y - 1)]
                .iter()
                .any(|first| squares.binary_search(first).is_ok())
        });
        Some(grid)
    }

    fn add(
        &mut self,
        photo: &GreyImage,
        place: Place,
        guess: Point,
        across: Point,
        down: Point,
    ) -> Option<()> {
        let (corner, contrast) = photo.corner(guess, [across, down], self.squares)?;
        // A pattern of rings would lead round and round.
        let is_new = self.corners.values().all(|other| {
            (other - corner).length() > BOARD.drift * across.length().min(down.length())
        });
        (is_new && (contrast > 0.0) == self.is_light(place))
            .then(|| self.corners.extend([(place, corner)]))
    }

    /// The way from a corner to the next, from the nearest pair that is known.
    fn step(&self, (x, y): Place, way: Place) -> Option<Point> {
        let pair = |(x, y): Place| {
            Some(self.corners.get(&(x + way.0, y + way.1))? - self.corners.get(&(x, y))?)
        };
        let beside = [0, 1, -1].into_iter().map(|side| (x + side * way.1, y + side * way.0));
        beside.flat_map(|(x, y)| [(x, y), (x - way.0, y - way.1)]).find_map(pair)
    }

    /// The square after a corner.
    fn square(&self, (x, y): Place) -> Option<Square> {
        let at = |x, y| self.corners.get(&(x, y)).copied();
        Some([at(x, y)?, at(x + 1, y)?, at(x, y + 1)?, at(x + 1, y + 1)?])
    }
}

/// Likely corners, the strongest first, in the pixels of a photo that is `scale` times as large.
fn candidates(image: &GreyImage, scale: f64) -> Vec<Point> {
    let mut settings = ChessParams::default();
    settings.threshold = BOARD.response;
    settings.min_cluster_size = 1;
    let bytes: Vec<u8> = image.levels.iter().map(|&level| level as u8).collect();
    let detect = || {
        let response = chess_response_u8(&bytes, image.columns, image.rows, &settings);
        detect_corners_from_response(&response, &settings)
    };
    // An image on which the detector fails shows it no corner.
    let mut found = catching(detect).unwrap_or_default();
    found.sort_by(|a, b| b.strength.total_cmp(&a.strength));
    let place = |x: f32| (f64::from(x) + 0.5) * scale - 0.5;
    found
        .iter()
        .take(BOARD.candidates)
        .map(|corner| Point::new(place(corner.x), place(corner.y)))
        .collect()
}

/// The ways to the nearest candidate, and to the nearest in another direction.
fn directions(seed: Point, candidates: &[Point], squares: Squares) -> Option<[Point; 2]> {
    // Pixels within which two responses are of one corner.
    const SAME: f64 = 4.0;
    // Four squares around a corner hold fewer false ones than this.
    const NEAREST: usize = 32;
    let mut ways: Vec<Point> =
        candidates.iter().map(|other| other - seed).filter(|way| way.length() > SAME).collect();
    ways.sort_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    if squares == Squares::Marked {
        // The bits of a marker make corners too, but none with a twin on the seed's other side.
        ways.truncate(NEAREST);
        let all = ways.clone();
        ways.retain(|way| {
            all.iter().any(|other| (way + other).length() < BOARD.twin * way.length())
        });
    }
    let across = *ways.first()?;
    let is_apart =
        |way: &Point| way.dot(across).abs() < BOARD.skew * way.length() * across.length();
    Some([across, ways.into_iter().find(is_apart)?])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scan::geometry::board::view::has_markers;

    /// A board of 8×6 squares under a perspective, and where it puts each point of the photo.
    fn on_board(x: f64, y: f64) -> (f64, f64) {
        let scale = 22.0 - 0.012 * x;
        ((0.9 * x + 0.3 * y - 90.0) / scale, (y - 0.25 * x - 20.0) / scale)
    }

    fn photo(level: impl Fn(f64, f64) -> f32) -> GreyImage {
        let pixel = |index: usize| {
            let at = |part: usize| {
                level(
                    (index % 320) as f64 + (part % 8) as f64 / 8.0 - 0.4375,
                    (index / 320) as f64 + (part / 8) as f64 / 8.0 - 0.4375,
                )
            };
            (0..64).map(at).sum::<f32>() / 64.0
        };
        GreyImage { columns: 320, rows: 240, levels: (0..320 * 240).map(pixel).collect() }
    }

    #[test]
    fn a_tilted_board_is_found_to_a_twentieth_of_a_pixel() {
        let plain = photo(|x, y| match on_board(x, y) {
            (u, v)
                if (0.0..8.0).contains(&u)
                    && (0.0..6.0).contains(&v)
                    && (u as i32 + v as i32) % 2 == 0 =>
            {
                30.0
            }
            _ => 200.0,
        });
        let grid = Grid::find(&plain).unwrap();
        assert!(!has_markers(&grid, &plain));
        assert!(grid.sides() == [7, 5] && grid.corners.len() == 35);
        for (u, v) in grid.corners.values().map(|corner| on_board(corner.x, corner.y)) {
            assert!((u - u.round()).hypot(v - v.round()) * 20.0 < 0.05, "{u} {v}");
        }
    }

    #[test]
    fn a_board_with_large_markers_is_found() {
        let marked = photo(|x, y| {
            let (u, v) = on_board(x, y);
            let from_middle = |place: f64| (place.fract() - 0.5).abs();
            let ring = from_middle(u).max(from_middle(v));
            let is_dark_bit = ((u * 8.0) as i32 * 7 + (v * 8.0) as i32 * 3) % 5 < 3;
            let is_marker = ring < 0.375 && (ring > 0.25 || is_dark_bit);
            let is_on_board = (0.0..8.0).contains(&u) && (0.0..6.0).contains(&v);
            if is_on_board && ((u as i32 + v as i32) % 2 == 0 || is_marker) { 30.0 } else { 200.0 }
        });
        let grid = Grid::find(&marked).unwrap();
        assert!(grid.sides() == [7, 5] && has_markers(&grid, &marked));
    }

    #[test]
    fn tiles_are_no_board() {
        let is_joint = |place: f64| place.rem_euclid(1.0) < 0.2;
        let tiles = photo(|x, y| {
            if is_joint(on_board(x, y).0) || is_joint(on_board(x, y).1) { 30.0 } else { 200.0 }
        });
        assert!(Grid::find(&tiles).is_none());
    }
}
