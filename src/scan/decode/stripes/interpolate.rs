//! From matched features to a coordinate for each pixel between them, and a little beyond.

use glam::{Vec3A, Vec4};

use super::code::{FeatureCode, FeatureKind};
use super::color_bias::ColorBias;
use super::edge_bias::EdgeBias;
use super::grow::Match;
use super::light::{Light, STRIDE, Scratch};
use super::line::ScanLine;
use super::thresholds::FILLING;
use crate::parallel;

pub(super) struct Interpolation<'a> {
    pub(super) light: &'a Light<'a>,
    pub(super) code: &'a FeatureCode,
    pub(super) color_bias: &'a ColorBias,
    pub(super) edge_bias: &'a EdgeBias,
    pub(super) lines: &'a [ScanLine],
    pub(super) slope: f32,
}

#[derive(Default)]
struct LineBuffers {
    scratch: Scratch,
    light: Vec<Vec4>,
    knots: Vec<Knot>,
    unreliable: Vec<bool>,
}

/// A place on a line, and its stripe coordinate.
type Knot = (f32, f32);

impl Interpolation<'_> {
    /// The stripe coordinate of every pixel, or NaN.
    pub(super) fn coordinates(&self) -> Vec<f32> {
        const BAND: usize = 24;
        let length = self.light.lines.length();
        let near = self.code.pitch
            * (FILLING.same_surface + FILLING.same_surface_by_slope * self.slope.abs());
        let mut coordinates = vec![0.0; length * self.light.lines.count()];
        parallel::for_each(
            coordinates.chunks_mut(BAND * STRIDE * length).enumerate(),
            |(band, rows)| {
                let mut buffers = LineBuffers::default();
                let mut next = vec![0.0; length];
                self.fill_line(band * BAND, &mut next, &mut buffers);
                for (index, pair) in (band * BAND + 1..).zip(rows.chunks_mut(STRIDE * length)) {
                    let (read, between) = pair.split_at_mut(length);
                    read.copy_from_slice(&next);
                    if between.is_empty() {
                        break;
                    }
                    self.fill_line(index, &mut next, &mut buffers);
                    let is_last = index * STRIDE == self.light.lines.count();
                    for (pixel, (&above, &below)) in between.iter_mut().zip(read.iter().zip(&next))
                    {
                        let mean = if (above - below).abs() < near {
                            0.5 * (above + below)
                        } else {
                            f32::NAN
                        };
                        *pixel = if is_last { below } else { mean };
                    }
                }
            },
        );
        coordinates
    }

    fn fill_line(&self, index: usize, row: &mut [f32], buffers: &mut LineBuffers) {
        row.fill(f32::NAN);
        let line = &self.lines[index];
        self.find_unreliable(index, &mut buffers.unreliable);
        let knot = |step: Match| {
            let label = usize::from(step.label);
            let edge_bias = self.edge_bias.at(label, line.features[usize::from(step.feature)].x);
            (self.color_bias.place(&line.features, step) - edge_bias, self.code.features[label].at)
        };
        for run in &line.runs {
            let steps = &run.matches[..];
            let &[first, second, ..] = steps else { continue };
            let LineBuffers { knots, .. } = buffers;
            knots.clear();
            knots.extend(steps.iter().map(|&step| knot(step)));
            let is_unreliable = |step: Match| buffers.unreliable[usize::from(step.feature)];
            for (place, pair) in steps.windows(2).enumerate() {
                if !is_unreliable(pair[0])
                    && !is_unreliable(pair[1])
                    && (self.code.kind == FeatureKind::Edges || are_both_read(pair[0], pair[1]))
                    && !hides_shadow(knots, place, self.code.kind)
                {
                    fill(row, knots[place], knots[place + 1]);
                }
            }
            let ends = [(first, second), (steps[steps.len() - 1], steps[steps.len() - 2])];
            for (end, inner) in ends {
                // A much weaker last feature may be cut short by the border of the light.
                let size = |step: Match| {
                    line.features[usize::from(step.feature)].light.abs().max_element()
                };
                if buffers.unreliable[usize::from(end.feature)]
                    || size(end) < FILLING.weak_end * size(inner)
                {
                    continue;
                }
                if let Some(extrapolation) =
                    self.extrapolation(index, end, inner.fit, [knot(end), knot(inner)], buffers)
                {
                    if extrapolation.0 < knot(end).0 {
                        fill(row, extrapolation, knot(end))
                    } else {
                        fill(row, knot(end), extrapolation)
                    }
                }
            }
        }
    }

    /// Cut peaks, and faded features: blur carries faint copies of stripes some lines into a shadow.
    fn find_unreliable(&self, index: usize, unreliable: &mut Vec<bool>) {
        let features = &self.lines[index].features;
        unreliable.clear();
        unreliable.extend(features.iter().map(|feature| feature.is_cut));
        for apart in [-FILLING.fade_lines, FILLING.fade_lines] {
            let Some(other) = self.lines.get(index.wrapping_add_signed(apart)) else { continue };
            let mut others = &other.features[..];
            let shift = apart as f32 * self.slope;
            for (feature, unreliable) in features.iter().zip(unreliable.iter_mut()) {
                while others.len() > 1 && others[0].x + others[1].x < 2.0 * (feature.x + shift) {
                    others = &others[1..];
                }
                let Some(other) = others.first() else { break };
                *unreliable |=
                    other.light.dot(feature.light) * FILLING.faded > feature.light.length_squared();
            }
        }
    }

    /// How far the stripe past a run's `end` can be followed before its colour changes.
    fn extrapolation(
        &self,
        index: usize,
        end: Match,
        inner_fit: f32,
        [(x, at), inner]: [Knot; 2],
        buffers: &mut LineBuffers,
    ) -> Option<Knot> {
        let line = &self.lines[index];
        let way = if x > inner.0 { 1 } else { -1 };
        let outer = self
            .code
            .features
            .get(usize::from(end.label).checked_add_signed(way)?)
            .filter(|_| end.fit > FILLING.sure_end && inner_fit > FILLING.sure_end)?;
        if !self.code.features[usize::from(end.label)].lit[usize::from(way > 0)] {
            return None;
        }
        let magnification = ((x - inner.0) / (at - inner.1)).abs();
        let stripe = (outer.at - at).abs().min((at - inner.1).abs()) * magnification;
        let beyond = usize::from(end.feature)
            .checked_add_signed(way)
            .filter(|&feature| feature < line.features.len());
        let room = beyond.map_or(f32::MAX, |feature| (line.features[feature].x - x).abs());
        // Another lit surface may begin in the same colour, so a run keeps clear of one.
        let further = line.features.get(usize::from(end.feature).wrapping_add_signed(2 * way));
        let is_crowded =
            further.is_some_and(|feature| (feature.x - x).abs() < FILLING.crowded * stripe);
        let room = room
            - if is_crowded {
                FILLING.clearance + FILLING.clearance_in_stripes * stripe
            } else {
                0.5
            };
        let reach = match self.code.kind {
            FeatureKind::Peaks => {
                (FILLING.past_peak * stripe).min(FILLING.past_peak_in_room * room.max(0.0))
            }
            FeatureKind::Edges => {
                let contrast = line.features[usize::from(end.feature)].light.abs().max_element();
                self.unchanged(index, x, way, stripe.min(room), contrast, buffers)?
            }
        };
        Some((x + way as f32 * reach, at + (outer.at - at).signum() * reach / magnification))
    }

    /// For how many pixels from `x`, up to `most`, the light stays as it is just past the edge.
    fn unchanged(
        &self,
        index: usize,
        x: f32,
        way: isize,
        most: f32,
        contrast: f32,
        buffers: &mut LineBuffers,
    ) -> Option<f32> {
        let far = x + way as f32 * most;
        let pixels =
            (x.min(far).ceil() as usize)..(x.max(far) as usize + 1).min(self.light.lines.length());
        if most < 1.0 || pixels.is_empty() {
            return None;
        }
        self.light.read(
            self.light.lines.of_stride(index),
            pixels,
            &mut buffers.scratch,
            &mut buffers.light,
        );
        if way < 0 {
            buffers.light.reverse();
        }
        let settled = (buffers.light.len() / 2).min(2 + buffers.light.len() / 8);
        let colour = buffers.light[settled];
        let is_same = |light: &&Vec4| {
            Vec3A::from_vec4(**light - colour).abs().max_element() < FILLING.same_colour * contrast
        };
        Some(
            most.min(
                (settled + buffers.light[settled..].iter().take_while(is_same).count()) as f32,
            ),
        )
    }
}

/// A missed or misread peak is more often a thin shadow or occluder than a blemish.
fn are_both_read(peak: Match, next: Match) -> bool {
    next.label == peak.label + 1 && peak.fit.min(next.fit) > FILLING.misread_peak
}

/// Whether the stripe after the knot at `place` is wider than both its neighbours by so much that
/// a shadow may lie in it. One would add edges, but it passes for the dark between two peaks.
fn hides_shadow(knots: &[Knot], place: usize, kind: FeatureKind) -> bool {
    let Some(&[a, b, c, d]) = knots.get(place.wrapping_sub(1)..place + 3) else { return false };
    let magnification = |from: Knot, to: Knot| ((to.0 - from.0) / (to.1 - from.1)).abs();
    magnification(b, c)
        > magnification(a, b).max(magnification(c, d))
            * if kind == FeatureKind::Peaks {
                FILLING.shadow_between_peaks
            } else {
                FILLING.shadow_between_edges
            }
}

fn fill(row: &mut [f32], (start, from): Knot, (end, to): Knot) {
    let first = ((start + 1.0) as i32).clamp(0, row.len() as i32);
    let last = ((end + 1.0) as i32).clamp(first, row.len() as i32);
    let slope = (to - from) / (end - start);
    let mut x = first as f32;
    for pixel in &mut row[first as usize..last as usize] {
        *pixel = from + (x - start) * slope;
        x += 1.0;
    }
}
