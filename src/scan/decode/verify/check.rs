//! The result of checking a map.

use std::time::Duration;

use serde::Serialize;

use crate::error::{Error, Refusal, message};

/// How well a map explains its photos. A measure is `None` where the frames give no such evidence.
///
/// It serialises as JSON.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// Why the map fails, if it does.
    pub refusal: Option<Refusal>,
    /// Of the pixels whose level changes strongly between photos, the share that is decoded.
    #[serde(rename = "yield")]
    pub yield_share: Option<f32>,
    /// The share of pixels at which the worst photo contradicts its frame.
    pub misfit: Option<f32>,
    /// The share of the map that runs against its main direction.
    pub folds: Option<f32>,
    /// The share of neighbouring pixels with a jump between them.
    pub seams: Option<f32>,
    /// The median disagreement in the worst step of unwrapping, in periods.
    pub residual: Option<f32>,
    /// For a map that fails, the indices of the photos that fit worst.
    pub worst_photos: Vec<usize>,
    /// For a map that fails, an order that would fit: the index of the photo for each frame.
    pub order: Option<Vec<usize>>,
    /// What the check took.
    #[serde(skip)]
    pub time: Duration,
    /// Whether every measure is as far from its limit as those of a valid capture.
    #[serde(skip)]
    pub(crate) is_clear: bool,
    /// What is wrong, and what to do about it.
    #[serde(skip)]
    pub(crate) cause: String,
    /// The map's warnings, as further sentences.
    #[serde(skip)]
    pub(crate) notes: String,
}

impl Check {
    /// The error with which the map is refused unless it is forced.
    pub fn error(&self) -> Option<Error> {
        let message =
            message!((self.cause) ", or use " [force] " to get the map as it is" (self.notes));
        self.refusal.map(|refusal| Error::refused(refusal, message))
    }
}

/// One sign that a map is wrong.
pub(super) struct Finding {
    pub(super) refusal: Refusal,
    pub(super) text: String,
    pub(super) photos: Vec<usize>,
    /// If not, a valid capture could show it too, so it only explains another finding.
    pub(super) is_decisive: bool,
    /// If not, the fault lies with the frames or their description.
    pub(super) blames_photos: bool,
}

impl Finding {
    pub(super) fn new(
        refusal: Refusal,
        text: String,
        photos: impl IntoIterator<Item = usize>,
    ) -> Self {
        Self {
            refusal,
            text,
            photos: photos.into_iter().collect(),
            is_decisive: true,
            blames_photos: true,
        }
    }

    pub(super) fn of_the_set(refusal: Refusal, text: String) -> Self {
        Self { blames_photos: false, ..Self::new(refusal, text, []) }
    }
}

pub(super) fn mean(values: impl IntoIterator<Item = f32>) -> Option<f32> {
    let (sum, count) = values.into_iter().fold((0.0, 0), |(sum, n), value| (sum + value, n + 1));
    (count > 0).then(|| sum / count as f32)
}

/// The share of the verdicts that are true, if there are enough of them.
pub(super) fn share(verdicts: impl IntoIterator<Item = bool>) -> Option<f32> {
    let (yes, all) =
        verdicts.into_iter().fold((0, 0), |(yes, all), is| (yes + usize::from(is), all + 1));
    (all >= super::thresholds::SAMPLING.fewest).then(|| yes as f32 / all as f32)
}
