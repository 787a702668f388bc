//! What a user should know of a set's frames.

use std::collections::HashSet;

use super::files::Series;
use super::read::SetFile;
use crate::error::{Message, message};
use crate::render::Frame;

/// More warnings of single frames would hide those of the whole set.
const MAX_WARNINGS: usize = 10;

pub(super) fn of_frames(file: &SetFile, series: &[Series<'_>]) -> Vec<Message> {
    let mut warnings = Vec::new();
    let mut seen = HashSet::new();
    for Series { job, frames } in series {
        for warning in Frame::cautions_of(frames) {
            // A sweep would repeat one warning with other numbers.
            let sort = warning.to_string().replace(|c: char| c.is_ascii_digit(), "");
            if seen.len() < MAX_WARNINGS && seen.insert((job.pattern.place.line, sort)) {
                let place = file.place_of(&warning, job.pattern);
                warnings.push(warning.in_line(&place));
            }
        }
    }
    warnings.extend(crossed_planes(series));
    warnings.extend(mixed_sizes(series));
    warnings
}

/// A warning, where sinusoids run another way than all of the set's Gray code.
fn crossed_planes(series: &[Series<'_>]) -> Option<Message> {
    let frames = || {
        series
            .iter()
            .flat_map(|Series { job, frames }| frames.iter().map(move |frame| (job, frame)))
    };
    let planes = frames().filter(|(_, frame)| frame.gray_plane().is_some());
    let coded: HashSet<_> = planes.map(|(_, frame)| frame.orientation()).collect();
    let mut sinusoids = frames().filter(|(_, frame)| frame.period().is_some());
    let (job, frame) =
        sinusoids.find(|(_, frame)| !coded.is_empty() && !coded.contains(&frame.orientation()))?;
    let orientation = frame.orientation();
    let warning = message!(
        "these sinusoids are {orientation} and the set's Gray planes are not, so the planes "
        "cannot unwrap them; give the Gray code planes = \"{orientation}\""
    );
    Some(warning.in_line(&job.pattern.place))
}

/// A warning, where the frames do not fit one projector and no sweep says that this is meant.
fn mixed_sizes(series: &[Series<'_>]) -> Option<Message> {
    let unswept = series.iter().filter(|series| !series.job.sweeps_canvas);
    let mut sizes = unswept.map(|Series { job, frames }| (&job.pattern.place, frames[0].size()));
    let (first_place, first) = sizes.next()?;
    let (place, other) = sizes.find(|&(_, size)| size != first)?;
    let warning = message!(
        "this pattern has frames of {other}, and the one in line " (first_place.line) " has frames "
        "of {first}, while a projector has one size; unless that is meant, give all patterns the same"
    );
    Some(warning.in_line(place))
}
