//! From a set's settings to one recipe for each combination of swept values.

use std::path::{Path, PathBuf};

use super::maker::Maker;
use super::name::{self, Template};
use super::options::SetOptions;
use super::read::{Field, SetFile, Setting, SettingTable};
use super::select::{Selection, Selector};
use crate::error::{Message, Result, message};
use crate::formats::Format;
use crate::recipe::{Key, Kind, Recipe};
use crate::render::frame_count;

pub(super) struct Job<'a> {
    pub(super) recipe: Recipe,
    pub(super) format: Format,
    pub(super) name: String,
    /// The name with the swept values, for the usual file names.
    pub(super) stem: String,
    pub(super) file: Option<Template>,
    /// Whether its size is one of a sweep, so that frames of other sizes are meant.
    pub(super) sweeps_canvas: bool,
    pub(super) pattern: &'a SettingTable,
}

pub(super) struct Expansion<'a> {
    pub(super) jobs: Vec<Job<'a>>,
    /// The files that the set reads recipes from.
    pub(super) sources: Vec<PathBuf>,
    pub(super) unused_defaults: Vec<&'a Setting>,
    /// The default `file`, which names packed images.
    pub(super) default_file: Option<Template>,
    pub(super) default_name: Option<String>,
    pub(super) warnings: Vec<Message>,
}

/// Paths in the set are relative to `folder`. `options` override those of the set.
pub(super) fn expand<'a>(
    set: &'a SetFile,
    folder: &Path,
    options: &SetOptions,
    maker: &dyn Maker,
) -> Result<Expansion<'a>> {
    let mut selector = Selector::new(maker.reads_files().then_some(folder));
    let mut fewest_frames = 0;
    for pattern in &set.patterns {
        let own = own_settings(pattern, set);
        fewest_frames += combinations(&own, fewest_frames, pattern, maker)?;
    }
    set.defaults.settings.iter().try_for_each(|setting| selector.check(setting))?;
    let defaults: Vec<&Setting> = set.defaults.settings.iter().collect();
    let first_defaults = selector.select(&defaults, 0)?;
    let default_recipe = first_defaults.whole_recipe();

    let mut jobs = Vec::new();
    let mut frames = 0;
    let mut unused_defaults = defaults.clone();
    let mut warnings = Vec::new();
    for pattern in &set.patterns {
        let settings = own_settings(pattern, set);
        for own_index in 0..combinations(&settings, 0, pattern, maker)? {
            let mut own = selector.select(&settings, own_index)?;
            // A tint decides which defaults apply, so it must be there before they are taken.
            if options.recipe.has(Key::Tint) && own.whole_recipe().takes(Key::Tint) {
                own.recipe.tint = options.recipe.tint;
            }
            let inherited = inherited(&defaults, &own, &default_recipe);
            let is_used = |field| settings.iter().chain(&inherited).any(|used| used.field == field);
            unused_defaults.retain(|default| !is_used(default.field));
            let sweeps_canvas = settings.iter().chain(&inherited).any(|used| used.sweeps_canvas());
            for index in 0..combinations(&inherited, frames, pattern, maker)? {
                let base = selector.select(&inherited, index)?;
                let mut job = job(&own, &base, pattern, options);
                job.sweeps_canvas = sweeps_canvas;
                let overruled = overruled(&inherited, &base, &job);
                warnings.extend(overruled.filter(|warning| !warnings.contains(warning)));
                job.recipe = options.recipe.imposed_on(&job.recipe);
                let idle = idle_format(&job, options.format.or(own.format).or(base.format));
                warnings.extend(idle.filter(|warning| !warnings.contains(warning)));
                frames += frame_count(&job.recipe).map_err(|error| set.blame(error, pattern))?;
                maker.admit_count(frames as u128).map_err(|error| error.in_line(&pattern.place))?;
                jobs.push(job);
            }
        }
    }
    let is_idle = |key: &Key| !jobs.iter().any(|job: &Job<'_>| job.recipe.has(*key));
    for key in options.recipe.keys().filter(is_idle) {
        warnings.push(
            message!({key} " is given for the whole set, and applies to none of its patterns"),
        );
    }
    warnings.extend(selector.warnings.iter().map(Message::from));
    Ok(Expansion {
        jobs,
        sources: selector.into_sources(),
        unused_defaults,
        default_file: options.template(first_defaults.file),
        default_name: options.name.clone().or(first_defaults.name),
        warnings,
    })
}

/// The kind decides which other defaults apply, so a default kind counts as the pattern's own.
fn own_settings<'a>(pattern: &'a SettingTable, set: &'a SetFile) -> Vec<&'a Setting> {
    let kind = Field::Option(Key::Kind);
    let decided = pattern.get(kind).or(pattern.get(Field::From)).is_some();
    set.defaults.get(kind).filter(|_| !decided).into_iter().chain(&pattern.settings).collect()
}

/// The defaults that a pattern takes. Sweeping any other would only repeat its frames.
fn inherited<'a>(defaults: &[&'a Setting], own: &Selection, base: &Recipe) -> Vec<&'a Setting> {
    let merged = own.recipe.over(base);
    let inherits = |setting: &&Setting| match (setting.field, setting.field.key()) {
        (Field::Name, _) => own.name.is_none(),
        (Field::Format, _) => own.format.is_none(),
        (Field::File, _) => own.file.is_none(),
        // A stored recipe is complete.
        _ if own.from.is_some() => false,
        (_, Some(key)) => merged.has(key) && !own.recipe.has(key),
        (_, None) => true,
    };
    defaults.iter().copied().filter(inherits).collect()
}

fn job<'a>(
    own: &Selection,
    base: &Selection,
    pattern: &'a SettingTable,
    options: &SetOptions,
) -> Job<'a> {
    let recipe = own.whole_recipe().over(&base.whole_recipe());
    let kind = options.recipe.kind.or(recipe.kind).unwrap_or(Kind::Stripes);
    let name = [&options.name, &own.name, &base.name].into_iter().flatten().next();
    let name = name.map_or(kind.name(), String::as_str);
    let stem = name::stem(name, own.tags.iter().chain(&base.tags).cloned());
    Job {
        recipe,
        format: options.format.or(own.format).or(base.format).unwrap_or(Format::Png),
        name: name.to_owned(),
        stem,
        file: options.template(own.file.clone().or_else(|| base.file.clone())),
        sweeps_canvas: false,
        pattern,
    }
}

/// A warning, where a file is named after a swept default that its pattern replaced.
fn overruled(inherited: &[&Setting], base: &Selection, job: &Job<'_>) -> Option<Message> {
    let is_lost = |key| base.recipe.has(key) && !job.recipe.has(key);
    let mut swept = inherited.iter().filter(|setting| setting.values.len() > 1);
    let lost = swept.find(|setting| setting.field.key().is_some_and(is_lost))?;
    let warning = message!(
        "the pattern in line " (job.pattern.place.line) " overrules a value of this sweep, so a "
        "file is named after a value that it does not have; set the key in that pattern, or move "
        "the sweep to the others"
    );
    Some(warning.in_line(&lost.place))
}

/// A warning, where the extension of a template overrules the format that a pattern is given.
fn idle_format(job: &Job<'_>, given: Option<Format>) -> Option<Message> {
    let given = given?;
    let stated = job.file.as_ref()?.format().filter(|&stated| stated != given)?;
    let warning = message!(
        [format] " {given} has no effect, since " [file] " ends in .{stated}; leave out that extension"
    );
    Some(warning.in_line(&job.pattern.place))
}

/// How many combinations the settings have, if they fit in a set beside `earlier` frames.
fn combinations(
    settings: &[&Setting],
    earlier: usize,
    pattern: &SettingTable,
    maker: &dyn Maker,
) -> Result<usize> {
    let product =
        settings.iter().fold(1, |product: u128, s| product.saturating_mul(s.values.len()));
    let Err(error) = maker.admit_count(product.saturating_add(earlier as u128)) else {
        return Ok(product as usize);
    };
    let longest = settings.iter().max_by_key(|setting| setting.values.len());
    Err(error.in_line(longest.map_or(&pattern.place, |setting| &setting.place)))
}
