//! A flag for each recipe option, made from the table of options.

use std::ffi::OsStr;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint, value_parser};
use fringehop::{Kind, Recipe, RecipeOption, Result, SequenceFile, Slides, Sources};

use super::console::{Console, GENERATING};

const FROM: &str = "from";
const RESPONSE: &str = "response";
const SEQUENCE_FILE: &str = "sequence-file";

/// Which options a command takes.
pub(super) trait Scope {
    const TAKES_FROM: bool = true;
    const FROM_ACTION: ArgAction = ArgAction::Set;
    const FROM_HELP: &str = "Start from the options of an image, a manifest, a set file or a folder. FILE#N names one frame of several";
    /// Whether the other frames of a set do not count.
    const WANTS_STRIPES: bool = false;
    /// Whether `-h` leaves the options to `--help`, since they would bury the command's own.
    const IS_BRIEF: bool = false;

    fn takes(option: RecipeOption) -> bool;
}

pub(super) struct AnyFrame;

impl Scope for AnyFrame {
    fn takes(_: RecipeOption) -> bool {
        true
    }
}

/// For the commands that take whole sets.
#[derive(Clone)]
pub(super) struct Projected;

impl Scope for Projected {
    const IS_BRIEF: bool = true;
    const FROM_ACTION: ArgAction = ArgAction::Append;
    const FROM_HELP: &str = "What is projected: a pattern image, a manifest, a set file, or a folder or wildcard of images. The flags of render can say it too, and --help lists them";

    fn takes(_: RecipeOption) -> bool {
        true
    }
}

pub(super) struct StripesOnly;

impl Scope for StripesOnly {
    const WANTS_STRIPES: bool = true;

    fn takes(option: RecipeOption) -> bool {
        option.applies_to(Kind::Stripes)
            && !matches!(option.name(), "kind" | "split-channels" | "channel" | "bit-depth")
    }
}

#[derive(Clone)]
pub(super) struct RecipeArgs<S> {
    values: Vec<(&'static str, String)>,
    pub(super) from: Option<PathBuf>,
    /// What `--from` names after its first time.
    more_from: Vec<PathBuf>,
    pub(super) sequence_file: Option<PathBuf>,
    scope: PhantomData<S>,
}

/// The recipe that the flags and `--from` give.
pub(super) struct Given {
    pub(super) recipe: Recipe,
    /// The files that `--from` stands for.
    pub(super) sources: Vec<PathBuf>,
}

impl<S: Scope> RecipeArgs<S> {
    pub(super) fn recipe(&self, console: &Console) -> Result<Recipe> {
        self.recipe_with_sources(console).map(|given| given.recipe)
    }

    pub(super) fn recipe_with_sources(&self, console: &Console) -> Result<Given> {
        let flags = self.flags(console)?;
        let Some(path) = &self.from else {
            return Ok(Given { recipe: flags, sources: Vec::new() });
        };
        let slides = console.patiently(GENERATING, || Slides::read(path))?;
        let stored =
            if S::WANTS_STRIPES { slides.only_stripes(path) } else { slides.only_recipe(path) }?;
        Ok(Given {
            recipe: flags.over(&stored),
            sources: slides.sources().map(Path::to_owned).collect(),
        })
    }

    /// What `--from` and some flags say is projected.
    pub(super) fn sources(&self, flags: Recipe) -> Sources {
        self.from.iter().chain(&self.more_from).fold(Sources::new(flags), Sources::another_file)
    }

    /// The frames that are to be projected.
    pub(super) fn slides(&self, flags: Recipe, console: &Console) -> Result<Slides> {
        let sources = self.sources(flags);
        let slides = console.patiently(GENERATING, || sources.resolve())?;
        console.warn(slides.cautions().iter().cloned());
        Ok(slides)
    }

    /// The options that were typed.
    pub(super) fn flags(&self, console: &Console) -> Result<Recipe> {
        let mut recipe = Recipe::new();
        for (name, text) in &self.values {
            recipe.set(name, text)?;
        }
        if let Some(path) = &self.sequence_file {
            let file = SequenceFile::read(path)?;
            console.warn(file.warnings());
            recipe = recipe.sequence(file.codes());
        }
        Ok(recipe)
    }

    /// The names of the flags that were typed.
    pub(super) fn given(&self) -> impl Iterator<Item = &'static str> {
        let files =
            [self.from.as_ref().map(|_| FROM), self.sequence_file.as_ref().map(|_| SEQUENCE_FILE)];
        self.values.iter().map(|&(name, _)| name).chain(files.into_iter().flatten())
    }

    /// Warns of the typed flags that only change pixels, for a result that has none.
    pub(super) fn warn_of_idle_pixels(&self, recipe: &Recipe, console: &Console) -> Result<()> {
        const OF_LEVELS: [&str; 6] = ["gap", "profile", "brightness", "tint", "gamma", RESPONSE];
        const OF_LAYOUT: [&str; 4] = ["size", "projector", "orientation", "fit"];
        // With a width, the image decides how many fringes there are.
        let has_width = recipe.get("fringe-width")?.is_some();
        let is_idle =
            |name: &&str| OF_LEVELS.contains(name) || (!has_width && OF_LAYOUT.contains(name));
        console.warn_of_idle(self.given().filter(is_idle), "on the codes and their order");
        Ok(())
    }

    /// The files that the recipe is read from.
    pub(super) fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.from.as_deref().into_iter().chain(self.option_files())
    }

    /// The files that single options are read from.
    pub(super) fn option_files(&self) -> impl Iterator<Item = &Path> {
        let response = self.values.iter().filter(|(name, _)| *name == RESPONSE);
        response.map(|(_, path)| Path::new(path)).chain(self.sequence_file.as_deref())
    }
}

impl<S: Scope> Args for RecipeArgs<S> {
    fn augment_args(mut command: Command) -> Command {
        let file = |name: &'static str, help: &'static str| {
            let arg = Arg::new(name).long(name).value_name("FILE").help(help);
            arg.value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath)
        };
        if S::TAKES_FROM {
            command = command.arg(file(FROM, S::FROM_HELP).action(S::FROM_ACTION));
        }
        for option in RecipeOption::all().filter(|&option| S::takes(option)) {
            command = command.arg(flag(option).hide_short_help(S::IS_BRIEF));
            if option.name() == "sequence" {
                let arg = file(SEQUENCE_FILE, "Read your own sequence from a text or CSV file");
                let arg = arg.conflicts_with(option.name()).hide_short_help(S::IS_BRIEF);
                command = command.arg(arg.help_heading(option.group()));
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
        let given = |name| Some((name, matches.try_get_one::<String>(name).ok()??.clone()));
        let path = |name| matches.try_get_one::<PathBuf>(name).ok().flatten().cloned();
        let values = Recipe::option_names().filter_map(given).collect();
        Ok(Self {
            values,
            from: path(FROM),
            more_from: matches
                .try_get_many(FROM)
                .ok()
                .flatten()
                .into_iter()
                .flatten()
                .skip(1)
                .cloned()
                .collect(),
            sequence_file: path(SEQUENCE_FILE),
            scope: PhantomData,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}

fn flag(option: RecipeOption) -> Arg {
    let name = option.name();
    let help = option.help().replace(" `", " --").replace('`', "");
    let arg = Arg::new(name).long(name).help(help).help_heading(option.group());
    let arg = if name == "centered" { arg.alias("centred") } else { arg };
    if option.is_switch() {
        return arg.action(ArgAction::Set).num_args(0).default_missing_value("true");
    }
    let arg = arg.value_name(option.placeholder()).value_parser(AnyText(option));
    // A negative number gets the option's own message, not one about an unknown flag.
    let arg = arg.allow_negative_numbers(true).value_hint(ValueHint::Other);
    match name {
        "codes" => arg.short('k'),
        "order" => arg.short('n'),
        "color" => arg.alias("colour"),
        RESPONSE => arg.value_hint(ValueHint::FilePath),
        "projector" => arg.hide_possible_values(true),
        _ => arg,
    }
}

/// Lists names for help and completion, and leaves the checking to the recipe.
#[derive(Clone)]
struct AnyText(RecipeOption);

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
        let names = self.0.choices();
        (!names.is_empty()).then(|| Box::new(names.into_iter().map(PossibleValue::new)) as _)
    }
}
