//! A flag for each recipe option, made from the table of options.

use std::ffi::OsStr;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint, value_parser};

use super::console::{Console, GENERATING};
use crate::error::Result;
use crate::pattern::SequenceFile;
use crate::recipe::{Key, Kind, Recipe, ValueType};
use crate::slides::{Slides, Sources};

const HEADINGS: [&str; 4] = ["Sequence", "Layout", "Companion frames", "Monochrome files"];
const FROM: &str = "from";
const SEQUENCE_FILE: &str = "sequence-file";

/// Which options a command takes.
pub(super) trait Scope {
    const TAKES_FROM: bool = true;
    const FROM_HELP: &str = "Start from the options stored in a PNG or a one-frame manifest";

    fn takes(key: Key) -> bool;
}

pub(super) struct AnyFrame;

impl Scope for AnyFrame {
    fn takes(_: Key) -> bool {
        true
    }
}

/// For the commands that take whole sets.
#[derive(Clone)]
pub(super) struct Projected;

impl Scope for Projected {
    const FROM_HELP: &str = "What is projected: a pattern image, a manifest or a set file";

    fn takes(_: Key) -> bool {
        true
    }
}

pub(super) struct StripesOnly;

impl Scope for StripesOnly {
    fn takes(key: Key) -> bool {
        key.applies_to(Kind::Stripes)
            && !matches!(key, Key::Kind | Key::SplitChannels | Key::Channel | Key::BitDepth)
    }
}

#[derive(Clone)]
pub(super) struct RecipeArgs<S> {
    values: Vec<(Key, String)>,
    pub(super) from: Option<PathBuf>,
    pub(super) sequence_file: Option<PathBuf>,
    scope: PhantomData<S>,
}

impl<S> RecipeArgs<S> {
    pub(super) fn recipe(&self, console: &Console) -> Result<Recipe> {
        let recipe = self.flags(console)?;
        match &self.from {
            Some(path) => Ok(recipe.over(&Recipe::read(path)?)),
            None => Ok(recipe),
        }
    }

    /// What `--from` and some flags say is projected.
    pub(super) fn sources(&self, flags: Recipe) -> Sources {
        self.from.iter().fold(Sources::new(flags), Sources::file)
    }

    /// The frames that are to be projected.
    pub(super) fn slides(&self, flags: Recipe, console: &Console) -> Result<Slides> {
        resolved(&self.sources(flags), console)
    }

    /// The frames that these photos show.
    pub(super) fn slides_in(&self, photos: &[PathBuf], console: &Console) -> Result<Slides> {
        resolved(&self.sources(self.flags(console)?).photos(photos), console)
    }

    /// The options that were typed.
    pub(super) fn flags(&self, console: &Console) -> Result<Recipe> {
        let mut recipe = Recipe::new();
        for (key, text) in &self.values {
            recipe.set(key.name(), text)?;
        }
        if let Some(path) = &self.sequence_file {
            let file = SequenceFile::read(path)?;
            console.warn(file.warnings());
            recipe = recipe.sequence(file.codes());
        }
        Ok(recipe)
    }

    /// The files that the recipe is read from.
    pub(super) fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.from.iter().chain(&self.sequence_file).map(PathBuf::as_path)
    }
}

fn resolved(sources: &Sources, console: &Console) -> Result<Slides> {
    let slides = console.patiently(GENERATING, || sources.resolve())?;
    console.warn(slides.cautions().iter().cloned());
    Ok(slides)
}

impl<S: Scope> Args for RecipeArgs<S> {
    fn augment_args(mut command: Command) -> Command {
        let file = |name: &'static str, help: &'static str| {
            let arg = Arg::new(name).long(name).value_name("FILE").help(help);
            arg.value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath)
        };
        if S::TAKES_FROM {
            command = command.arg(file(FROM, S::FROM_HELP));
        }
        let mut keys: Vec<Key> = Key::ALL.iter().copied().filter(|&key| S::takes(key)).collect();
        keys.sort_by_key(|&key| section(key));
        for key in keys {
            command = command.arg(flag(key));
            if key == Key::Sequence {
                let arg = file(SEQUENCE_FILE, "Your own sequence, from a text or CSV file");
                command = command
                    .arg(arg.conflicts_with(key.name()).help_heading(HEADINGS[section(key)]));
            }
        }
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<S: Scope> FromArgMatches for RecipeArgs<S> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given =
            |&key: &Key| Some((key, matches.try_get_one::<String>(key.name()).ok()??.clone()));
        let path = |name| matches.try_get_one::<PathBuf>(name).ok().flatten().cloned();
        let values = Key::ALL.iter().filter_map(given).collect();
        Ok(Self {
            values,
            from: path(FROM),
            sequence_file: path(SEQUENCE_FILE),
            scope: PhantomData,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}

fn flag(key: Key) -> Arg {
    let description = key.description();
    let help = description.help.trim();
    let help = if help.contains('`') {
        help.replace(" `", " --").replace('`', "").into()
    } else {
        clap::builder::StyledStr::from(help)
    };
    let arg = Arg::new(key.name()).long(key.name()).help(help).help_heading(HEADINGS[section(key)]);
    if key.value_type() == ValueType::Switch {
        return arg.action(ArgAction::Set).num_args(0).default_missing_value("true");
    }
    let arg = arg.value_name(description.placeholder).value_parser(AnyText(description.names));
    // A negative number gets the option's own message, not one about an unknown flag.
    let arg = arg.allow_negative_numbers(true).value_hint(ValueHint::Other);
    match key {
        Key::Codes => arg.short('k'),
        Key::Order => arg.short('n'),
        Key::Color => arg.alias("colour"),
        Key::Projector => arg.hide_possible_values(true),
        _ => arg,
    }
}

fn section(key: Key) -> usize {
    use Key::*;
    match key {
        Codes | Order | Palette | Fringes | Offset | Method | Seed | Coding | Sequence => 0,
        Size | Projector | Orientation | Fit | FringeWidth | Gap | Profile | Brightness | Gamma => {
            1
        }
        Kind | Step | Planes | NoInverses | Steps | Period | Periods | Floor | StartPhase
        | Color | Frame => 2,
        SplitChannels | Channel | BitDepth => 3,
    }
}

/// Lists names for help and completion, and leaves the checking to the recipe.
#[derive(Clone)]
struct AnyText(fn() -> Vec<&'static str>);

impl TypedValueParser for AnyText {
    type Value = String;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue>>> {
        let names = self.0();
        (!names.is_empty()).then(|| Box::new(names.into_iter().map(PossibleValue::new)) as _)
    }
}
