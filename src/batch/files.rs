//! The files that hold a set's frames, with their names.

use super::expand::{Expansion, Job};
use super::name::{Named, Template, check_distinct, usual_name};
use super::read::{Field, SetFile};
use super::write::Output;
use crate::error::{Error, Place, Result};
use crate::formats::Format;
use crate::render::{Frame, Image, PACKED};

/// The frames of one recipe.
pub(super) struct Series<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) frames: Vec<Frame>,
}

/// One file for each frame.
pub(super) fn single(set: &SetFile, series: Vec<Series<'_>>) -> Result<Vec<Output>> {
    let count = series.iter().map(|series| series.frames.len()).sum();
    let mut outputs: Vec<Output> = Vec::with_capacity(count);
    // The job of each file, and its place in that series.
    let mut origins = Vec::with_capacity(count);
    for Series { job, frames } in series {
        for (place, frame) in frames.into_iter().enumerate() {
            let index = outputs.len();
            let place = frame.recipe().frame.unwrap_or(place);
            let image = Image::Single(frame.into());
            let (name, format) = match &job.file {
                Some(template) => template
                    .fill(named(job, index, place, &image))
                    .map_err(|error| at_template(error, set, job))?,
                None => {
                    (usual_name(index, count, &job.stem, image.label(), job.format), job.format)
                }
            };
            image.check_format(format).map_err(|error| set.blame(error, job.pattern))?;
            outputs.push(Output { name, format, image });
            origins.push((job, place));
        }
    }
    if origins.iter().any(|(job, _)| job.file.is_some()) {
        let names: Vec<&str> = outputs.iter().map(|output| output.name.as_str()).collect();
        let file = |index: usize| {
            let (job, place) = origins[index];
            named(job, index, place, &outputs[index].image)
        };
        check_distinct(&names, file)
            .map_err(|clash| at_template(clash.error, set, origins[clash.index].0))?;
    }
    Ok(outputs)
}

fn named<'a>(job: &'a Job<'_>, index: usize, frame: usize, image: &'a Image) -> Named<'a> {
    Named { index, frame, name: &job.name, format: job.format, image }
}

fn at_template(error: Error, set: &SetFile, job: &Job<'_>) -> Error {
    match job.pattern.get(Field::File).or(set.defaults.get(Field::File)) {
        Some(setting) => error.in_line(&setting.place),
        None => error.in_line(&job.pattern.place),
    }
}

/// How a set names its images once they are packed.
#[derive(Clone, Debug)]
pub(super) struct PackedNames {
    /// The default `file`, and its place in the set file.
    template: Option<(Template, Place)>,
    name: String,
    /// The place of a pattern's own `file`, which packing passes over.
    pub(super) unused_template: Option<Place>,
    format: Format,
}

impl PackedNames {
    pub(super) fn new(set: &SetFile, expansion: &Expansion<'_>) -> Self {
        let place =
            set.defaults.get(Field::File).map_or(&set.defaults.place, |setting| &setting.place);
        let mut own_templates = set.patterns.iter().filter_map(|pattern| pattern.get(Field::File));
        Self {
            template: expansion.default_file.clone().map(|template| (template, place.clone())),
            name: expansion.default_name.as_deref().unwrap_or(PACKED).to_owned(),
            unused_template: own_templates.next().map(|setting| setting.place.clone()),
            format: expansion.jobs[0].format,
        }
    }

    pub(super) fn files(&self, images: Vec<Image>) -> Result<Vec<Output>> {
        let format = self.format;
        let file = |index: usize| Named {
            index,
            frame: index,
            name: &self.name,
            format,
            image: &images[index],
        };
        let mut files = Vec::with_capacity(images.len());
        for index in 0..images.len() {
            files.push(match &self.template {
                Some((template, place)) => {
                    template.fill(file(index)).map_err(|e| e.in_line(place))?
                }
                None => (usual_name(index, images.len(), PACKED, None, format), format),
            });
        }
        if let Some((_, place)) = &self.template {
            let names: Vec<&str> = files.iter().map(|(name, _)| name.as_str()).collect();
            check_distinct(&names, file).map_err(|clash| clash.error.in_line(place))?;
        }
        let output = |((name, format), image)| Output { name, format, image };
        Ok(files.into_iter().zip(images).map(output).collect())
    }
}
