//! What neighbouring lines say of each other: runs that join into no surface are dropped, and the
//! others spread to lines where the pattern was too faint or too short to be found afresh.

use glam::{Mat3A, Vec3A};

use super::code::FeatureCode;
use super::grow::{Match, Run, grow};
use super::line::ScanLine;
use super::thresholds::{ONE_CHANNEL, RUNS, SURFACES};
use crate::parallel;
use crate::scan::numeric::outer;

/// Spreading runs through bands of so many lines, so the result is the same on any thread count.
const BAND: usize = 48;

/// Whether a run has a label at about the same place on the next line.
fn continues(line: &ScanLine, run: &Run, next_line: &ScanLine, next: &Run, slope: f32) -> bool {
    let [first, last] = run.ends();
    let [next_first, next_last] = next.ends();
    let low = first.label.max(next_first.label);
    let high = last.label.min(next_last.label);
    let x = |line: &ScanLine, step: Match| line.features[usize::from(step.feature)].x;
    let spacing = (x(line, last) - x(line, first)) / f32::from(last.label - first.label);
    low < high
        && [low + (high - low) / 2, low, high].into_iter().any(|label| {
            let pair = run.with_label(label).zip(next.with_label(label));
            pair.is_some_and(|(a, b)| (x(next_line, b) - x(line, a) - slope).abs() < 0.5 * spacing)
        })
}

/// The changes of colour on one surface.
#[derive(Clone, Copy)]
struct Changes {
    scatter: Mat3A,
    labels: [u16; 2],
}

impl Changes {
    const NONE: Self = Self { scatter: Mat3A::ZERO, labels: [u16::MAX, 0] };

    fn add(&mut self, change: Vec3A, label: u16) {
        self.scatter += outer(change, change);
        self.labels = [self.labels[0].min(label), self.labels[1].max(label)];
    }

    fn lie_on_one_axis(&self) -> bool {
        let trace = |matrix: Mat3A| matrix.x_axis.x + matrix.y_axis.y + matrix.z_axis.z;
        // That is twice the share of the two smaller eigenvalues, while those are small.
        let mixed = 1.0 - trace(self.scatter * self.scatter) / trace(self.scatter).powi(2);
        mixed < 2.0 * ONE_CHANNEL.off_axis
    }

    fn are_few(&self) -> bool {
        self.labels[1].saturating_sub(self.labels[0]) < ONE_CHANNEL.features
    }
}

/// Keeps the runs of surfaces that are long enough across the stripes or along them.
///
/// Says whether it kept none because the photo shows only one of the projector's channels.
pub(super) fn drop_islands(lines: &mut [ScanLine], code: &FeatureCode, slope: f32) -> bool {
    let mut firsts = vec![0];
    lines.iter().for_each(|line| firsts.push(firsts[firsts.len() - 1] + line.runs.len()));
    let mut parents: Vec<usize> = (0..firsts[lines.len()]).collect();
    let root = |parents: &mut Vec<usize>, mut run: usize| {
        while parents[run] != run {
            parents[run] = parents[parents[run]];
            run = parents[run];
        }
        run
    };
    for (index, pair) in lines.windows(2).enumerate() {
        for (a, run) in pair[0].runs.iter().enumerate() {
            for (b, next) in pair[1].runs.iter().enumerate() {
                if continues(&pair[0], run, &pair[1], next, slope) {
                    let a = root(&mut parents, firsts[index] + a);
                    let b = root(&mut parents, firsts[index + 1] + b);
                    parents[b] = a;
                }
            }
        }
    }
    let needs = SURFACES
        .proofs
        .map(|(nats, runs)| (RUNS.good * code.length_for(nats), runs.min(lines.len())));
    let mut counts = vec![[0; 3]; parents.len()];
    for (index, run) in lines.iter().flat_map(|line| &line.runs).enumerate() {
        let counts = &mut counts[root(&mut parents, index)];
        counts
            .iter_mut()
            .zip(needs)
            .for_each(|(count, (score, _))| *count += usize::from(run.score >= score));
    }
    let mut changes = vec![Changes::NONE; parents.len()];
    let all = lines.iter().flat_map(|line| line.runs.iter().map(move |run| (line, run)));
    for (index, (line, run)) in all.enumerate() {
        let own = &mut changes[root(&mut parents, index)];
        // A run this long settles it.
        for step in run.matches.iter().take(usize::from(ONE_CHANNEL.features) + 1) {
            own.add(line.features[usize::from(step.feature)].light, step.label);
        }
    }
    let mut of_code = Changes::NONE;
    code.features.iter().for_each(|feature| of_code.add(feature.change, 0));
    let needs_colours = !of_code.lie_on_one_axis();
    let mut kept = Vec::new();
    let mut proven = 0;
    let mut on_one_axis = 0;
    for index in 0..firsts[lines.len()] {
        let surface = root(&mut parents, index);
        let is_proven =
            counts[surface].into_iter().zip(needs).any(|(count, (_, runs))| count >= runs);
        let is_on_one_axis = is_proven && needs_colours && changes[surface].lie_on_one_axis();
        proven += usize::from(is_proven);
        on_one_axis += usize::from(is_on_one_axis);
        kept.push(is_proven && !(is_on_one_axis && changes[surface].are_few()));
    }
    let has_one_channel = on_one_axis as f32 > ONE_CHANNEL.most_runs * proven as f32;
    let mut kept = kept.into_iter();
    for line in &mut *lines {
        line.runs.retain(|_| kept.next() == Some(true) && !has_one_channel);
    }
    parallel::for_each(lines, |ScanLine { features, runs, .. }| {
        sort_along_line(runs);
        runs.iter().for_each(|run| ScanLine::take(features, run));
    });
    has_one_channel
}

pub(super) fn spread(lines: &mut [ScanLine], code: &FeatureCode, slope: f32) {
    for start in [0, BAND / 2] {
        let start = start.min(lines.len());
        parallel::for_each(lines[start..].chunks_mut(BAND), |band| {
            let down = (1..band.len()).map(|line| (line - 1, line, slope));
            let up = (1..band.len()).rev().map(|line| (line, line - 1, -slope));
            for (from, to, slope) in down.chain(up) {
                if let Ok([from, to]) = band.get_disjoint_mut([from, to]) {
                    spread_to(to, from, code, slope);
                }
            }
        });
    }
}

/// Grows runs on the free features of a line from the labels beside them.
fn spread_to(line: &mut ScanLine, from: &ScanLine, code: &FeatureCode, slope: f32) {
    let beside = |step: &Match| from.features[usize::from(step.feature)].x + slope;
    let mut matches = Vec::new();
    let least = RUNS.good * SURFACES.spreading_nats * code.features_per_nat;
    let free = free_features(line);
    for source in &from.runs {
        let [first, last] = source.ends().map(|end| beside(&end));
        let near = SURFACES.same_edge * (last - first) / source.matches.len() as f32;
        for &(feature, x) in free.iter().filter(|(_, x)| (first - near..last + near).contains(x)) {
            if line.features[feature].is_matched {
                continue;
            }
            let nearest =
                source.matches.get(source.matches.partition_point(|step| beside(step) < x - near));
            let Some(step) = nearest.filter(|step| beside(step) < x + near) else { continue };
            grow(&line.features, code, feature, step.label.into(), &mut matches);
            let agrees = |step: &&Match| {
                let x = line.features[usize::from(step.feature)].x;
                source.with_label(step.label).is_some_and(|other| (beside(&other) - x).abs() < near)
            };
            if matches.iter().filter(agrees).map(|step| step.fit).sum::<f32>() < least {
                continue;
            }
            let run = Run::of(&matches);
            ScanLine::take(&mut line.features, &run);
            line.runs.push(run);
        }
    }
    sort_along_line(&mut line.runs);
}

fn sort_along_line(runs: &mut [Run]) {
    runs.sort_by_key(|run| run.matches[0].feature);
}

/// The features between a line's runs, with their places.
fn free_features(line: &ScanLine) -> Vec<(usize, f32)> {
    let spans = || line.runs.iter().map(|run| run.ends().map(|end| usize::from(end.feature)));
    let starts = [0].into_iter().chain(spans().map(|[_, last]| last + 1));
    let ends = spans().map(|[first, _]| first).chain([line.features.len()]);
    starts
        .zip(ends)
        .flat_map(|(start, end)| start..end)
        .map(|at| (at, line.features[at].x))
        .collect()
}
