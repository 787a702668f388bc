//! The shift that a rig gives each sort of mark, learned from how unevenly the marks lie.
//!
//! Channels are out of register, by more towards the sides of a lens; light bleeds into the dark
//! side of an edge, more so where it clips; and a mark is pushed by its neighbours in the same
//! channel. All of that follows the colours, which the shape of a surface does not.

use glam::Vec3A;

use super::code::{Code, Expected, Shape};
use super::grow::Match;
use super::line::Line;
use super::marks::Mark;
use super::thresholds::CAMERA;
use crate::decode::least_squares::{dot, least_squares};

const CAUSES: usize = 10;
type Causes = [f32; CAUSES];

#[derive(Clone, Debug)]
pub(super) struct Bias {
    /// For each label: its constant shift, and the factors of its place and of its clipping.
    of_label: Vec<[f32; 3]>,
    length: f32,
}

impl Bias {
    pub(super) fn learn(lines: &[Line], code: &Code, length: usize) -> Self {
        let length = length as f32;
        let mut equations: Vec<(Causes, f32, f32)> = Vec::new();
        for Line { marks, runs, .. } in lines {
            let threes = runs.iter().flat_map(|run| run.matches.windows(3));
            for three in threes.filter(|three| three.iter().all(|step| step.fit > 0.0)) {
                let [a, b, c] = [0, 1, 2].map(|index: usize| {
                    let (mark, label) =
                        (&marks[usize::from(three[index].mark)], usize::from(three[index].label));
                    (
                        mark.x,
                        code.marks[label].at,
                        causes(code, label, mark.x / length - 0.5, clipping(mark)),
                    )
                });
                let share = (b.1 - a.1) / (c.1 - a.1);
                let bend = |a: f32, b: f32, c: f32| b - a - share * (c - a);
                let causes = std::array::from_fn(|cause| bend(a.2[cause], b.2[cause], c.2[cause]));
                equations.push((causes, bend(a.0, b.0, c.0), c.0 - a.0));
            }
        }
        let mut shifts = [0.0; CAUSES];
        // Real bends of the surface are outliers, by a measure that narrows as the fit improves.
        for tolerance in CAMERA.bend_tolerances {
            let weighted = equations.iter().map(|&(causes, bend, width)| {
                (
                    causes,
                    bend,
                    1.0 / (1.0 + ((bend - dot(causes, shifts)) / (tolerance * width)).powi(2)),
                )
            });
            shifts = least_squares(weighted, CAMERA.bias_prior);
        }
        let of_label = (0..code.marks.len()).map(|label| {
            let shift = |place, clipping| dot(causes(code, label, place, clipping), shifts);
            [shift(0.0, 0.0), shift(1.0, 0.0) - shift(0.0, 0.0), shift(0.0, 1.0) - shift(0.0, 0.0)]
        });
        Self { of_label: of_label.collect(), length }
    }

    /// Where a mark would lie on a perfect rig.
    pub(super) fn place(&self, marks: &[Mark], step: Match) -> f32 {
        let (mark, [fixed, by_place, by_clipping]) =
            (&marks[usize::from(step.mark)], self.of_label[usize::from(step.label)]);
        mark.x - fixed - by_place * (mark.x / self.length - 0.5) - by_clipping * clipping(mark)
    }
}

fn clipping(mark: &Mark) -> f32 {
    mark.peak.min(1.0).powi(6)
}

fn causes(code: &Code, label: usize, place: f32, clipping: f32) -> Causes {
    let change = code.marks[label].change;
    let share = change * change / change.length_squared();
    let bleeding = if code.shape == Shape::Edges { share * change.signum() } else { Vec3A::ZERO };
    let is_next = |mark: &&Expected| {
        (mark.at - code.marks[label].at).abs() < CAMERA.crowding_reach * code.pitch
    };
    let busy = |other: usize| {
        code.marks.get(other).filter(is_next).map_or(Vec3A::ZERO, |mark| mark.change.abs())
    };
    let crowding = busy(label.wrapping_sub(1)) - busy(label + 1);
    [
        share.x,
        share.z,
        share.x * place,
        share.z * place,
        bleeding.x,
        bleeding.y,
        bleeding.z,
        bleeding.element_sum() * clipping,
        share.dot(crowding),
        crowding.element_sum(),
    ]
}
