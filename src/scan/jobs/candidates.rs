//! Trying several patterns on one simulated rig.

use std::fmt;

use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use crate::error::{Error, Refusal, Result, printable};
use crate::scan::decode::{Decoder, Score};
use crate::scan::simulate::{Rig, Simulation};
use crate::slides::Slides;
use crate::text::{counted, in_columns};

/// The ways to scan that a set offers: each pattern of stripes, and all other frames together.
///
/// ```
/// use fringehop::{Candidates, Frame, Recipe, Rig, Size, Slides};
///
/// let frames = [40, 250].map(|fringes| Frame::new(&Recipe::new().fringes(fringes)));
/// let slides = Slides::new(frames.into_iter().collect::<Result<Vec<_>, _>>()?)?;
/// let mut rig = Rig::default();
/// rig.camera = Size::new(480, 360)?;
/// assert_eq!(Candidates::new(&slides)?.score(&rig, || ())?.best(), Some(0));
/// # Ok::<(), fringehop::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Candidates<'a> {
    slides: &'a Slides,
    /// Each one's name, and the indices of its frames.
    all: Vec<(String, Vec<usize>)>,
}

/// How one candidate decodes. It serialises with the keys of its score beside its own.
#[derive(Debug)]
#[non_exhaustive]
pub struct CandidateScore {
    /// That of its file, or a count of its frames.
    pub name: String,
    /// Its score, or the error with which the decoder refuses it.
    pub score: Result<Score>,
    /// The percentage of right pixels among the lit ones that see an object before the wall, with
    /// its rims. `None` for a scene without one.
    pub right_on_objects: Option<f64>,
}

/// The scores of some [`Candidates`]. It displays as a table, and serialises as a list.
#[derive(Debug, Serialize)]
pub struct Scores(Vec<CandidateScore>);

impl<'a> Candidates<'a> {
    /// Sorts the frames of a set. Three channels of one pattern are one candidate.
    ///
    /// # Errors
    /// If no frames code a position.
    pub fn new(slides: &'a Slides) -> Result<Self> {
        let stripes = slides.stripe_frames().into_iter().map(|each| each.indices);
        let foreign =
            (0..slides.all.len()).filter(|&index| slides.all[index].shows_foreign_stripes());
        let mut groups: Vec<Vec<usize>> = stripes.chain(foreign.map(|index| vec![index])).collect();
        groups.sort();
        let mut is_other = vec![true; slides.all.len()];
        groups.iter().flatten().for_each(|&index| is_other[index] = false);
        let mut all: Vec<_> =
            groups.into_iter().map(|group| (slides.name_of(group[0]), group)).collect();

        let others: Vec<usize> = (0..slides.all.len()).filter(|&index| is_other[index]).collect();
        if !others.is_empty() {
            let noun = if all.is_empty() { "frame" } else { "other frame" };
            match Decoder::new(&slides.part(&others)) {
                Ok(_) => all.push((counted(others.len(), noun), others)),
                Err(error) if all.is_empty() => return Err(error),
                Err(_) => {}
            }
        }
        Ok(Self { slides, all })
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Photographs and decodes one after the other, in memory, and calls `progress` after each.
    ///
    /// # Errors
    /// If a value of the rig is out of range. A candidate that is refused is no error.
    pub fn score(&self, rig: &Rig, progress: impl Fn()) -> Result<Scores> {
        let scored = |(name, indices): &(String, Vec<usize>)| {
            let slides = self.slides.part(indices);
            let score = CandidateScore::of(name, &slides, &Simulation::new(&slides, rig)?);
            progress();
            Ok(score)
        };
        self.all.iter().map(scored).collect::<Result<_>>().map(Scores)
    }
}

impl CandidateScore {
    pub(crate) fn of(name: &str, slides: &Slides, simulation: &Simulation) -> Self {
        let objects = simulation.objects();
        let scores = || {
            let names = match slides.all.len() {
                1 => vec!["the photo".to_owned()],
                _ => slides.all.iter().map(|slide| slide.name.clone()).collect(),
            };
            let map =
                Decoder::new(slides)?.decode_loaded(&|index| simulation.photo(index), names)?;
            let mut truth = simulation.truth().values().to_vec();
            let score = map.score(&truth)?;
            let coordinates = truth.len() / objects.len();
            for (pixel, &is_object) in truth.chunks_exact_mut(coordinates).zip(&objects) {
                if !is_object {
                    pixel.fill(f32::NAN);
                }
            }
            Ok((score, map.score(&truth)?.right_unmasked))
        };
        let scores: Result<(Score, f64)> = scores();
        let on_objects = scores.as_ref().map_or(0.0, |&(_, on_objects)| on_objects);
        Self {
            name: name.to_owned(),
            score: scores.map(|(score, _)| score),
            right_on_objects: objects.contains(&true).then_some(on_objects),
        }
    }

    /// What the best is chosen by: the right pixels less the wrong ones, on the objects if there are any.
    fn merit(&self) -> Option<f64> {
        let score = self.score.as_ref().ok()?;
        Some(self.right_on_objects.unwrap_or(score.right) - score.wrong)
    }
}

impl Serialize for CandidateScore {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let score = self.score.as_ref().ok();
        let error = self.score.as_ref().err();
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("name", &self.name)?;
        // A refused candidate has no right pixel, and none to take the other measures on.
        map.serialize_entry("right", &score.map_or(0.0, |score| score.right))?;
        map.serialize_entry("wrong", &score.map(|score| score.wrong))?;
        map.serialize_entry("median_error", &score.map(|score| score.median_error))?;
        map.serialize_entry("tolerance", &score.map(|score| score.tolerance))?;
        map.serialize_entry("right_unmasked", &score.map_or(0.0, |score| score.right_unmasked))?;
        map.serialize_entry("wrong_unmasked", &score.map(|score| score.wrong_unmasked))?;
        map.serialize_entry("right_on_objects", &self.right_on_objects)?;
        map.serialize_entry(
            "refusal",
            &error.map(|error| error.refusal().unwrap_or(Refusal::NoPattern)),
        )?;
        map.serialize_entry("cause", &error.map(Error::to_string))?;
        map.end()
    }
}

impl Scores {
    /// In the order of the set.
    pub fn rows(&self) -> &[CandidateScore] {
        &self.0
    }

    /// The index of the row whose share of right pixels on the objects most exceeds its share of
    /// wrong ones. Of those within a point of that, it is the most precise. `None` if all are refused.
    pub fn best(&self) -> Option<usize> {
        /// In percentage points. Another seed changes a share by about as much.
        const ALIKE: f64 = 1.0;
        let highest = self.0.iter().filter_map(CandidateScore::merit).reduce(f64::max)?;
        let near =
            (0..self.0.len()).filter(|&index| self.0[index].merit() >= Some(highest - ALIKE));
        let error = |index: usize| {
            self.0[index].score.as_ref().map_or(f32::MAX, |score| score.median_error)
        };
        near.min_by(|&a, &b| error(a).total_cmp(&error(b)))
    }
}

impl fmt::Display for Scores {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let best = self.best();
        let row = |(index, row): (usize, &CandidateScore)| {
            let mut cells = vec![printable(&row.name)];
            match &row.score {
                Ok(score) => cells.extend([
                    format!("{:.1}%", score.right),
                    row.right_on_objects.map_or("-".to_owned(), |right| format!("{right:.1}%")),
                    format!("{:.2}%", score.wrong),
                    format!("{:.3} px", score.median_error),
                ]),
                Err(error) => {
                    cells.extend(["-"; 4].map(str::to_owned));
                    cells.push(format!(
                        "refused: {}",
                        error.message().worded(|key| format!("--{key}"))
                    ));
                }
            }
            cells.extend((best == Some(index)).then(|| "best".to_owned()));
            cells
        };
        let rows: Vec<Vec<String>> = self.0.iter().enumerate().map(row).collect();
        f.write_str(&in_columns(&["name", "right", "on objects", "wrong", "median error"], &rows))
    }
}
