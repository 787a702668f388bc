//! Deciding which runs hold on one line.

use super::code::{FeatureCode, KEY_FEATURES};
use super::features::Feature;
use super::grow::{Match, Run, grow};
use super::thresholds::RUNS;

#[derive(Clone, Debug, Default)]
pub(super) struct ScanLine {
    pub(super) features: Vec<Feature>,
    pub(super) runs: Vec<Run>,
}

impl ScanLine {
    /// Looks windows of features up in the pattern, grows each hit, and settles rival claims.
    pub(super) fn new(features: Vec<Feature>, code: &FeatureCode) -> Self {
        let least = RUNS.good * code.length_for(RUNS.candidate_nats);
        let mut candidates = candidates(&features, code, least - RUNS.margin);
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let mut line = Self { features, ..Self::default() };
        line.settle(&candidates, least);
        line
    }

    /// Takes the runs from the best down. Each wins the stretches where it fits better than those
    /// before it, by at least what a run needs to count.
    fn settle(&mut self, candidates: &[Run], least: f32) {
        // For each feature, its best match so far and the index of that run.
        let mut claims: Vec<Option<(Match, usize)>> = vec![None; self.features.len()];
        let mut leads = Vec::new();
        let mut support = Vec::new();
        for (index, run) in candidates.iter().enumerate() {
            leads.clear();
            leads.extend(run.matches.iter().map(|step| {
                step.fit - claims[usize::from(step.feature)].map_or(0.0, |claim| claim.0.fit)
            }));
            // What the features on either side add to a feature's lead. More than `least` would pay
            // for a separate run there, so it proves nothing here.
            let carry = |carried: &mut f32, lead: &f32| {
                Some(std::mem::replace(carried, (*carried + lead).clamp(0.0, least)))
            };
            support.clear();
            support.extend(leads.iter().rev().scan(0.0, carry));
            let sides = leads.iter().scan(0.0, carry).zip(support.iter().rev());
            for ((&step, lead), (before, after)) in run.matches.iter().zip(&leads).zip(sides) {
                let margin = before + lead + after - least;
                let feature = usize::from(step.feature);
                let rival = claims[feature].filter(|claim| claim.0.label != step.label);
                if let Some((_, rival)) = rival {
                    let is_close = margin.abs() < 2.0 * RUNS.margin && before.max(*after) >= least;
                    self.features[feature].is_matched |=
                        is_close || candidates[rival].score - run.score < RUNS.margin;
                }
                if margin > 0.0 {
                    claims[feature] = Some((step, index));
                }
            }
        }
        for (index, run) in candidates.iter().enumerate() {
            let is_lost = |step: &Match| {
                let feature = usize::from(step.feature);
                self.features[feature].is_matched
                    || claims[feature].is_none_or(|claim| claim.1 != index)
            };
            let pieces = run.matches.split(is_lost).map(trimmed).filter(|piece| piece.len() > 1);
            self.runs.extend(pieces.map(Run::of).filter(|run| run.score >= least - RUNS.perfect));
        }
    }

    /// Keeps further runs off the features of one.
    pub(super) fn take(features: &mut [Feature], run: &Run) {
        let [first, last] = run.ends().map(|end| usize::from(end.feature));
        features[first..=last].iter_mut().for_each(|feature| feature.is_matched = true);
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

fn candidates(features: &[Feature], code: &FeatureCode, least: f32) -> Vec<Run> {
    let beyond_doubt = RUNS.good * code.length_for(RUNS.certain_nats);
    let mut runs = Vec::<Run>::new();
    let mut matches = Vec::new();
    // No other run is looked for where a long one fits without a fault.
    let mut is_clear = vec![false; features.len()];
    for (middle, window) in (1..).zip(features.windows(KEY_FEATURES)) {
        if is_clear[middle] {
            continue;
        }
        for label in code.candidates([window[0].class, window[1].class, window[2].class]) {
            let is_known = |run: &Run| {
                run.with_label(label as u16).is_some_and(|step| usize::from(step.feature) == middle)
            };
            if runs.iter().rev().take(8).any(is_known) {
                continue;
            }
            let score = grow(features, code, middle, label, &mut matches);
            for stretch in
                matches.split(|step| step.fit < RUNS.fault).filter(|_| score >= beyond_doubt)
            {
                if let [_, first, .., last, _] = stretch {
                    is_clear[first.feature.into()..=last.feature.into()].fill(true);
                }
            }
            if score >= least {
                runs.push(Run { matches: matches.clone(), score });
            }
        }
    }
    runs
}
