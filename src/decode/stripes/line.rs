//! Deciding which runs hold on one line.

use super::code::{Code, KEY_MARKS};
use super::grow::{Match, PERFECT, Run, grow};
use super::marks::Mark;

/// The usual fit of a mark that is read right.
pub(super) const GOOD: f32 = 2.3;
/// A run that scores within so much of a rival for its marks is not believed.
const MARGIN: f32 = 2.5;

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub(super) marks: Vec<Mark>,
    pub(super) runs: Vec<Run>,
}

impl Line {
    /// Looks windows of marks up in the pattern, grows each hit, and settles rival claims.
    pub(super) fn new(marks: Vec<Mark>, code: &Code) -> Self {
        let least = GOOD * code.length_for(1.5);
        let mut candidates = candidates(&marks, code, least - MARGIN);
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let mut line = Self { marks, runs: Vec::new() };
        line.settle(candidates, least);
        line
    }

    fn settle(&mut self, candidates: Vec<Run>, least: f32) {
        // For each mark, the label and the fit of its best claim, and the score of that claim's run.
        let mut claims: Vec<Option<(Match, f32)>> = vec![None; self.marks.len()];
        let (mut contested, mut accepted) = (vec![false; self.marks.len()], Vec::new());
        for run in candidates {
            let claim = |step: &Match| claims[usize::from(step.mark)];
            let free = run.matches.iter().filter(|step| claim(step).is_none());
            let stands_alone = free.map(|step| step.fit).sum::<f32>() >= least;
            let rivals = || {
                let claimed = run.matches.iter().filter_map(|step| Some((*step, claim(step)?)));
                claimed.filter(|(step, (other, _))| step.label != other.label)
            };
            let behind: f32 = rivals().map(|(step, (other, _))| other.fit - step.fit).sum();
            for (step, (_, score)) in rivals() {
                contested[usize::from(step.mark)] |=
                    (stands_alone && behind < 2.0 * MARGIN) || score - run.score < MARGIN;
            }
            if stands_alone {
                let mut own = run.matches;
                let pieces = own.chunk_by(|a, b| claim(a).is_none() == claim(b).is_none());
                let longest = pieces
                    .filter(|piece| claim(&piece[0]).is_none())
                    .max_by_key(|piece| piece.len());
                own = longest.unwrap_or_default().to_vec();
                let covered = own[0].mark..own[own.len() - 1].mark;
                for mark in covered {
                    claims[usize::from(mark)]
                        .get_or_insert((Match { fit: 0.0, ..own[0] }, f32::MAX));
                }
                own.iter()
                    .for_each(|step| claims[usize::from(step.mark)] = Some((*step, run.score)));
                accepted.push(own);
            }
        }
        for matches in &accepted {
            let pieces = matches.split(|step| contested[usize::from(step.mark)]).map(trimmed);
            self.runs.extend(
                pieces
                    .map(Run::of)
                    .filter(|run| run.score >= least - PERFECT && run.matches.len() > 1),
            );
        }
        self.marks
            .iter_mut()
            .zip(contested)
            .for_each(|(mark, contested)| mark.is_taken = contested);
    }

    /// Keeps further runs off the marks of one.
    pub(super) fn take(marks: &mut [Mark], run: &Run) {
        let [first, last] = run.ends().map(|end| usize::from(end.mark));
        marks[first..=last].iter_mut().for_each(|mark| mark.is_taken = true);
    }
}

/// Without the matches at its ends that do not fit.
fn trimmed(matches: &[Match]) -> &[Match] {
    let fits = |step: &Match| step.fit > 0.0;
    match (matches.iter().position(fits), matches.iter().rposition(fits)) {
        (Some(first), Some(last)) => &matches[first..=last],
        _ => &[],
    }
}

fn candidates(marks: &[Mark], code: &Code, least: f32) -> Vec<Run> {
    let beyond_doubt = GOOD * code.length_for(16.0);
    let (mut runs, mut matches) = (Vec::<Run>::new(), Vec::new());
    let mut middle = 1;
    while let Some(window) = marks.get(middle - 1..middle - 1 + KEY_MARKS) {
        let mut next = middle + 1;
        for label in code.candidates([0, 1, 2].map(|index| window[index].class)) {
            let is_known = |run: &Run| {
                run.with_label(label as u16).is_some_and(|step| usize::from(step.mark) == middle)
            };
            if runs.iter().rev().take(6).any(is_known) {
                continue;
            }
            let score = grow(marks, code, middle, label, &mut matches);
            if score >= least {
                let run = Run { matches: matches.clone(), score };
                if score >= beyond_doubt {
                    next = next.max(usize::from(run.ends()[1].mark) - 1);
                }
                runs.push(run);
            }
        }
        middle = next;
    }
    runs
}
