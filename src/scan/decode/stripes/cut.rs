//! Whether a photo's stripes go on past the ends of the stated pattern.
//!
//! Another cut of the same sequence matches as well as the right one, but to other columns.

use super::code::FeatureCode;
use super::grow::grow;
use super::line::ScanLine;
use super::thresholds::CUT;

/// `longer` continues the code at both ends, and its coordinates are `shift` larger.
pub(super) fn is_too_short(
    lines: &[ScanLine],
    code: &FeatureCode,
    longer: &FeatureCode,
    shift: f32,
) -> bool {
    let mut reaching = [0; 2];
    let mut going_on = [0; 2];
    let mut matches = Vec::new();
    for (line, run) in lines.iter().flat_map(|line| line.runs.iter().map(move |run| (line, run))) {
        for (side, end) in run.ends().into_iter().enumerate() {
            let label = usize::from(end.label);
            let count = run.matches.len();
            if [label, code.features.len() - 1 - label][side] > CUT.near_end
                || count <= 2 * CUT.run_up
            {
                continue;
            }
            let start = run.matches[[CUT.run_up, count - 1 - CUT.run_up][side]];
            let feature = usize::from(start.feature);
            let label = usize::from(start.label);
            let at = code.features[label].at + shift;
            let Some(same) =
                longer.features.iter().position(|feature| (feature.at - at).abs() < 0.5)
            else {
                continue;
            };
            let mut outwards = |code: &FeatureCode, label: usize| {
                grow(&line.features, code, feature, label, &mut matches);
                let outer =
                    matches.iter().filter(|step| (step.feature > start.feature) == (side == 1));
                outer.map(|step| step.fit).sum::<f32>()
            };
            reaching[side] += 1;
            going_on[side] +=
                usize::from(outwards(longer, same) > outwards(code, label) + CUT.least_gain);
        }
    }
    (0..2).any(|side| going_on[side] >= CUT.fewest_lines && 2 * going_on[side] > reaching[side])
}
