//! One corner of a chessboard: where it lies exactly, and whether it is one.

use glam::{DMat2, DVec2};

use super::thresholds::BOARD;

pub(super) type Point = DVec2;

/// The search has settled once a step is below this share of its resolution.
const SETTLED: f64 = 0.005;
const MOST_STEPS: usize = 15;

/// What the light squares of a board hold.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Squares {
    #[default]
    Plain,
    /// The markers of a ChArUco board, which leave only a margin light.
    Marked,
}

/// Grey levels from 0 to 255.
pub(super) struct GreyImage {
    pub(super) columns: usize,
    pub(super) rows: usize,
    pub(super) levels: Vec<f32>,
}

impl GreyImage {
    pub(super) fn at(&self, point: Point) -> Option<f64> {
        let inside = |place: f64, side: usize| place >= 0.0 && place < (side - 1) as f64;
        if !(inside(point.x, self.columns) && inside(point.y, self.rows)) {
            return None;
        }
        let x = point.x as usize;
        let y = point.y as usize;
        let row = |y: usize| {
            let [left, right] = [x, x + 1].map(|x| f64::from(self.levels[y * self.columns + x]));
            left + (right - left) * (point.x - x as f64)
        };
        Some(row(y) + (row(y + 1) - row(y)) * (point.y - y as f64))
    }

    pub(super) fn halved(&self) -> Self {
        let columns = self.columns / 2;
        let rows = self.rows / 2;
        let pairs = self.levels.chunks_exact(2 * self.columns).flat_map(|both| {
            let (upper, lower) = both.split_at(self.columns);
            upper
                .as_chunks()
                .0
                .iter()
                .zip(lower.as_chunks().0)
                .map(|([a, b], [c, d])| (a + b + c + d) / 4.0)
        });
        Self { columns, rows, levels: pairs.collect() }
    }

    /// By how much the two squares along `across + down` are lighter than the other two, if they
    /// all differ clearly. `across` and `down` lead to the next corners.
    pub(super) fn contrast(
        &self,
        corner: Point,
        [across, down]: [Point; 2],
        squares: Squares,
    ) -> Option<f64> {
        let with_sign = |sign: f64| {
            let light = self.probes(corner, [across, down * sign], squares)?;
            let dark = self.probes(corner, [across, -down * sign], Squares::Plain)?;
            let mean = |levels: &[f64]| levels.iter().sum::<f64>() / levels.len() as f64;
            let contrast = mean(&light) - mean(&dark);
            let is_apart = |a: &f64| dark.iter().all(|b| a - b > BOARD.separation * contrast);
            (contrast >= BOARD.contrast && light.iter().all(is_apart)).then_some(sign * contrast)
        };
        // Against the black of two markers, the edges of the dark squares pass for a faint margin.
        [1.0, -1.0].into_iter().filter_map(with_sign).max_by(|a, b| a.abs().total_cmp(&b.abs()))
    }

    /// The levels in the two squares along `across + down`.
    fn probes(
        &self,
        corner: Point,
        [across, down]: [Point; 2],
        squares: Squares,
    ) -> Option<Vec<f64>> {
        let mut levels = Vec::new();
        for side in [1.0, -1.0] {
            let at =
                |along: f64, aside: f64| self.at(corner + (across * along + down * aside) * side);
            for [along, aside] in BOARD.probes {
                let mut level = at(along, aside)?;
                if squares == Squares::Marked {
                    // The margin lies somewhere between the probe and the nearer edge.
                    for step in 0..BOARD.margin_steps {
                        let share = f64::from(step) / f64::from(BOARD.margin_steps);
                        let on_way = if along > aside {
                            at(along, aside * share)
                        } else {
                            at(along * share, aside)
                        };
                        level = level.max(on_way?);
                    }
                }
                levels.push(level);
            }
        }
        Some(levels)
    }

    /// The corner near a guess, and its contrast.
    ///
    /// A corner looks the same after half a turn, whatever the blur, gamma or tilt. This finds the
    /// point about which the photo does.
    pub(super) fn corner(
        &self,
        guess: Point,
        [across, down]: [Point; 2],
        squares: Squares,
    ) -> Option<(Point, f64)> {
        let pitch = across.perp_dot(down).abs() / across.length().max(down.length());
        let radius =
            pitch * if squares == Squares::Marked { BOARD.marked_window } else { BOARD.window };
        // A coarse search sees far, and a fine one is exact.
        let far = radius.max(pitch * BOARD.drift);
        let (rough, _) = self.centre(guess, far, (far / 4.0).max(1.0))?;
        let contrast = self.contrast(rough, [across, down], squares)?;
        let (corner, asymmetry) = self.centre(rough, radius.min(BOARD.widest_window), 1.0)?;
        let is_valid = (corner - guess).length() < BOARD.drift * pitch
            && asymmetry < BOARD.asymmetry * contrast.abs();
        is_valid.then_some((corner, contrast))
    }

    /// The centre of symmetry by Gauss-Newton, and the difference in levels that is left.
    fn centre(&self, mut centre: Point, radius: f64, stride: f64) -> Option<(Point, f64)> {
        let reach = (radius / stride) as i32;
        let half = (0..=reach)
            .flat_map(|y| (-reach..=reach).map(move |x| (y, x)))
            .filter(|&place| place > (0, 0));
        let offsets: Vec<Point> = half
            .map(|(y, x)| Point::new(x.into(), y.into()) * stride)
            .filter(|offset| offset.length() <= radius)
            .collect();
        let right = Point::X * stride / 2.0;
        let below = Point::Y * stride / 2.0;
        let mut asymmetry = 0.0;
        for _ in 0..MOST_STEPS {
            let mut normal = DMat2::ZERO;
            let mut gradient = Point::ZERO;
            let mut squares = 0.0;
            for offset in &offsets {
                let difference = |by: Point| {
                    Some(self.at(centre + by + offset)? - self.at(centre + by - offset)?)
                };
                let [a, b, c, d] = [
                    difference(right)?,
                    difference(-right)?,
                    difference(below)?,
                    difference(-below)?,
                ];
                let value = (a + b + c + d) / 4.0;
                let slope = Point::new(a - b, c - d) / stride;
                normal += DMat2::from_cols(slope * slope.x, slope * slope.y);
                gradient += slope * value;
                squares += value * value;
            }
            let step = Some(normal.inverse() * gradient).filter(|step| step.is_finite())?;
            centre -= step;
            asymmetry = (squares / offsets.len() as f64).sqrt();
            if step.length() < SETTLED * stride {
                break;
            }
        }
        Some((centre, asymmetry))
    }
}
