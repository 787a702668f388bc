//! From matched marks to a coordinate for each pixel between them, and a little beyond.

use glam::{Vec3A, Vec4};

use super::bias::Bias;
use super::code::{Code, Shape};
use super::grow::Match;
use super::light::{Light, Scratch};
use super::line::Line;

/// A run reaches past its last mark only if its last two fit so well.
const SURE: f32 = 1.5;
/// In pixels.
const CLEARANCE: f32 = 3.5;

pub(super) struct Painter<'a> {
    pub(super) light: &'a Light<'a>,
    pub(super) code: &'a Code,
    pub(super) bias: &'a Bias,
    pub(super) lines: &'a [Line],
}

#[derive(Default)]
pub(super) struct Buffers {
    scratch: Scratch,
    light: Vec<Vec4>,
}

/// A place on a line, and its stripe coordinate.
type Knot = (f32, f32);

impl Painter<'_> {
    pub(super) fn paint(&self, index: usize, row: &mut [f32], buffers: &mut Buffers) {
        let line = &self.lines[index];
        let knot = |step: Match| {
            (self.bias.place(&line.marks, step), self.code.marks[usize::from(step.label)].at)
        };
        for (place, run) in line.runs.iter().enumerate() {
            let neighbours = [
                line.runs.get(place.wrapping_sub(1)).map(|run| run.ends()[1]),
                line.runs.get(place + 1).map(|run| run.ends()[0]),
            ];
            let [first, last] = run.ends();
            // Where two surfaces meet with no mark between their runs, either end may be their border.
            let abuts = |end: Match, other: Option<Match>| {
                other.is_some_and(|other| {
                    other.mark.abs_diff(end.mark) == 1 && other.label.abs_diff(end.label) > 2
                })
            };
            let trims = [abuts(first, neighbours[0]), abuts(last, neighbours[1])];
            let steps =
                &run.matches[usize::from(trims[0])..run.matches.len() - usize::from(trims[1])];
            let &[first, second, ..] = steps else { continue };
            let mut before = knot(first);
            for &step in &steps[1..] {
                let next = knot(step);
                fill(row, before, next);
                before = next;
            }
            let ends = [(first, second), (steps[steps.len() - 1], steps[steps.len() - 2])];
            for ((end, inner), _) in ends.into_iter().zip(trims).filter(|&(_, trimmed)| !trimmed) {
                if let Some(tip) =
                    self.tip(index, end, inner.fit, [knot(end), knot(inner)], buffers)
                {
                    if tip.0 < knot(end).0 {
                        fill(row, tip, knot(end))
                    } else {
                        fill(row, knot(end), tip)
                    }
                }
            }
        }
    }

    /// How far the stripe past a run's `end` can be followed before its colour changes.
    fn tip(
        &self,
        index: usize,
        end: Match,
        inner_fit: f32,
        [(x, at), inner]: [Knot; 2],
        buffers: &mut Buffers,
    ) -> Option<Knot> {
        let (line, way) = (&self.lines[index], if x > inner.0 { 1 } else { -1 });
        let outer = self
            .code
            .marks
            .get(usize::from(end.label).checked_add_signed(way)?)
            .filter(|_| end.fit > SURE && inner_fit > SURE)?;
        let zoom = ((x - inner.0) / (at - inner.1)).abs();
        let stripe = (outer.at - at).abs().min((at - inner.1).abs()) * zoom;
        let beyond =
            usize::from(end.mark).checked_add_signed(way).filter(|&mark| mark < line.marks.len());
        let room = beyond.map_or(f32::MAX, |mark| (line.marks[mark].x - x).abs());
        // Another lit surface may begin in the same colour, so a run keeps clear of one.
        let further = line.marks.get(usize::from(end.mark).wrapping_add_signed(2 * way));
        let is_crowded = further.is_some_and(|mark| (mark.x - x).abs() < 3.0 * stripe);
        let room = room - if is_crowded { CLEARANCE + 0.2 * stripe } else { 0.5 };
        let reach = match self.code.shape {
            Shape::Humps => (0.4 * stripe).min(0.4 * room.max(0.0)),
            Shape::Edges => {
                let contrast = line.marks[usize::from(end.mark)].change.abs().max_element();
                self.unchanged(index, x, way, stripe.min(room), contrast, buffers)?
            }
        };
        Some((x + way as f32 * reach, at + (outer.at - at).signum() * reach / zoom))
    }

    /// For how many pixels from `x`, up to `most`, the light stays as it is just past the edge.
    fn unchanged(
        &self,
        index: usize,
        x: f32,
        way: isize,
        most: f32,
        contrast: f32,
        buffers: &mut Buffers,
    ) -> Option<f32> {
        let far = x + way as f32 * most;
        let pixels =
            (x.min(far).ceil() as usize)..(x.max(far) as usize + 1).min(self.light.lines.length());
        if most < 1.0 || pixels.is_empty() {
            return None;
        }
        self.light.read(index, pixels, &mut buffers.scratch, &mut buffers.light);
        if way < 0 {
            buffers.light.reverse();
        }
        let settled = (buffers.light.len() / 2).min(2 + buffers.light.len() / 8);
        let colour = buffers.light[settled];
        let is_same =
            |light: &&Vec4| Vec3A::from_vec4(**light - colour).abs().max_element() < 0.4 * contrast;
        Some(
            most.min(
                (settled + buffers.light[settled..].iter().take_while(is_same).count()) as f32,
            ),
        )
    }
}

fn fill(row: &mut [f32], (start, from): Knot, (end, to): Knot) {
    let first = ((start + 1.0) as i32).clamp(0, row.len() as i32);
    let last = ((end + 1.0) as i32).clamp(first, row.len() as i32);
    let slope = (to - from) / (end - start);
    let mut coordinate = from + slope * (first as f32 - start);
    for pixel in &mut row[first as usize..last as usize] {
        *pixel = coordinate;
        coordinate += slope;
    }
}
