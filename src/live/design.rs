//! The set that a request describes. Its frames come from its set file, as those of `batch` do.

use std::ops::Range;
use std::path::Path;

use serde_json::{Value as Json, json};

use super::budget::{Budget, KnownSeries, check_drawn, check_numbers};
use super::reply::{Reply, control_name, in_memory};
use super::zip;
use crate::batch::{Draft, Origin, Output, PatternSet, SetOptions, Written};
use crate::error::{Error, Message, Result};
use crate::manifest::{MANIFEST, write_lines};
use crate::parallel;
use crate::render::Frame;

pub(super) const SET_FILE: &str = "set.toml";
/// In a query, this key starts each pattern. The keys before the first are the defaults.
const PATTERN: &str = "p";
const PACK: &str = "pack";

/// What the form holds, which need not be valid.
pub(super) struct Request {
    pub(super) draft: Draft,
    pub(super) is_packed: bool,
}

impl Request {
    pub(super) fn parse(query: &str) -> Self {
        let mut draft = Draft::default();
        let mut is_packed = false;
        for (key, value) in form_urlencoded::parse(query.as_bytes()).into_owned() {
            match key.as_str() {
                PATTERN => draft.patterns.push(Vec::new()),
                PACK => is_packed = value == "true",
                _ => draft.patterns.last_mut().unwrap_or(&mut draft.defaults).push((key, value)),
            }
        }
        Self { draft, is_packed }
    }

    /// What [`parse`](Self::parse) reads.
    #[cfg(feature = "live")]
    pub(super) fn query(&self) -> String {
        let mut query = form_urlencoded::Serializer::new(String::new());
        query.extend_pairs(self.is_packed.then_some((PACK, "true")));
        query.extend_pairs(&self.draft.defaults);
        for fields in &self.draft.patterns {
            query.append_key_only(PATTERN).extend_pairs(fields);
        }
        query.finish()
    }

    /// Each flag is one part with its value, so that a page can keep it on one line.
    pub(super) fn command(&self) -> Vec<String> {
        let mut parts = vec![format!("fringehop batch {SET_FILE}"), "-o frames".to_owned()];
        parts.extend(self.is_packed.then(|| "--pack".to_owned()));
        parts
    }
}

/// A request that gives a valid set.
pub(super) struct Design {
    pub(super) request: Request,
    pub(super) set_file: String,
    pub(super) set: PatternSet,
    pub(super) warnings: Vec<String>,
    pub(super) series: KnownSeries,
}

/// A request that gives no set.
pub(super) struct Refused {
    /// Without its place, since the user has written no file.
    pub(super) error: Error,
    origin: Origin,
    /// The set file and its command, for a set that is only too much work for the page.
    batch: Option<Json>,
}

impl From<Error> for Box<Refused> {
    fn from(error: Error) -> Self {
        Self::new(Refused { error, origin: Origin::default(), batch: None })
    }
}

impl From<Box<Refused>> for Reply {
    fn from(refused: Box<Refused>) -> Self {
        let message = refused.error.message();
        let mut problem = json!({
            "error": message.worded(control_name),
            "options": message.options().collect::<Vec<_>>(),
            "pattern": refused.origin.pattern,
            "key": refused.origin.key,
            "forPattern": refused.origin.for_pattern,
        });
        if let Some(batch) = refused.batch {
            problem["batch"] = batch;
        }
        Self::refusal(&problem)
    }
}

/// A frame, by its pattern and by its place among the frames of that.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) pattern: usize,
    pub(super) offset: usize,
}

impl Design {
    /// A refusal says which control it is about. `earlier` are frames that need not be made again.
    pub(super) fn new(request: Request, earlier: &KnownSeries) -> Result<Self, Box<Refused>> {
        check_numbers(&request.draft)?;
        let written = request.draft.written()?;
        let path = Path::new(SET_FILE);
        let budget = Budget::new(earlier);
        let options = SetOptions::default().pack(request.is_packed);
        let refusal = |error: Error| Refused {
            origin: written.origin_of(error.message()),
            error: error.without_place(),
            batch: budget
                .is_exceeded()
                .then(|| json!({"setFile": written.text, "command": request.command()})),
        };
        let set = PatternSet::checked(written.text.as_bytes(), path, &options, &budget)
            .map_err(refusal)?;

        let has_several = request.draft.patterns.len() > 1;
        let placed = |warning| placed(warning, &written, has_several);
        let warnings = set.cautions.iter().map(placed).collect();
        Ok(Self { request, set_file: written.text, set, warnings, series: budget.into_made() })
    }

    pub(super) fn frames(&self) -> Vec<&Frame> {
        self.set.frames().map(|(_, frame)| frame).collect()
    }

    /// The indices of a pattern's frames.
    pub(super) fn frames_of(&self, pattern: usize) -> Range<usize> {
        let firsts = &self.set.firsts;
        let pattern = pattern.min(firsts.len() - 1);
        firsts[pattern]..firsts.get(pattern + 1).copied().unwrap_or(self.set.frames().len())
    }

    /// The index of the frame at a place. Past the end of a pattern, that is its last.
    pub(super) fn index_of(&self, place: Place) -> usize {
        let frames = self.frames_of(place.pattern);
        frames.start + place.offset.min(frames.len() - 1)
    }

    pub(super) fn place_of(&self, index: usize) -> Place {
        let pattern = self.set.firsts.partition_point(|&first| first <= index) - 1;
        Place { pattern, offset: index - self.set.firsts[pattern] }
    }

    /// Each file, with the indices of its frames.
    pub(super) fn files(&self) -> Vec<(&Output, Range<usize>)> {
        let mut end = 0;
        let mut files = Vec::new();
        for output in &self.set.outputs {
            let start = end;
            end += output.image.frames().count();
            files.push((output, start..end));
        }
        files
    }

    /// The file that holds the frame at a place, and its index.
    pub(super) fn file_at(&self, place: Place) -> (usize, &Output) {
        let frame = self.index_of(place);
        let index = self.files().partition_point(|(_, frames)| frames.end <= frame);
        (index, &self.set.outputs[index])
    }

    /// The files that `batch` writes from the set file.
    pub(super) fn zip(&self) -> Result<Vec<u8>> {
        check_drawn(self.frames())?;
        let encode = |output: &Output| {
            let mut bytes = Vec::new();
            let sum = output.write(&mut bytes).map_err(in_memory)?;
            Ok((zip::Entry::new(&output.name, &bytes), output.manifest_lines(&sum)))
        };
        let encoded: Result<Vec<_>> =
            parallel::map(&self.set.outputs, encode).into_iter().collect();
        let (mut entries, lines): (Vec<_>, Vec<_>) = encoded?.into_iter().unzip();
        let mut manifest = Vec::new();
        write_lines(lines.into_iter().flatten(), &mut manifest).map_err(in_memory)?;
        entries.push(zip::Entry::new(MANIFEST, &manifest));
        Ok(zip::archive(&entries))
    }
}

/// A warning, with its pattern or its control in place of its line.
fn placed(warning: &Message, written: &Written, has_several_patterns: bool) -> String {
    let cause = warning.cause(control_name);
    let Origin { pattern, key, for_pattern } = written.origin_of(warning);
    match (pattern.or(for_pattern), key) {
        (Some(index), _) if has_several_patterns => format!("Pattern {}: {cause}", index + 1),
        (None, Some(key)) => format!("{}: {cause}", control_name(key)),
        _ => cause,
    }
}
