//! Reading one value of each setting into a recipe.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use super::name::{self, Template};
use super::read::{Field, Setting};
use crate::color::Response;
use crate::error::{Result, invalid, quoted};
use crate::formats::Format;
use crate::pattern::SequenceFile;
use crate::recipe::Recipe;

/// One value of each of some settings.
#[derive(Default)]
pub(super) struct Selection {
    pub(super) recipe: Recipe,
    pub(super) from: Option<Recipe>,
    pub(super) name: Option<String>,
    pub(super) format: Option<Format>,
    pub(super) file: Option<Template>,
    pub(super) tags: Vec<String>,
}

impl Selection {
    pub(super) fn whole_recipe(&self) -> Recipe {
        self.from.as_ref().map_or_else(|| self.recipe.clone(), |from| self.recipe.over(from))
    }
}

pub(super) struct Selector<'a> {
    /// `None` where no file may be read.
    folder: Option<&'a Path>,
    /// Each file is read once. It may serve as a stored recipe, a sequence or a response.
    files: HashMap<(&'static str, PathBuf), Recipe>,
    /// What the reading of those files passed over.
    pub(super) warnings: Vec<String>,
}

impl<'a> Selector<'a> {
    /// Paths in the set are relative to `folder`.
    pub(super) fn new(folder: Option<&'a Path>) -> Self {
        Self { folder, files: HashMap::new(), warnings: Vec::new() }
    }

    /// The files that were read.
    pub(super) fn into_sources(self) -> Vec<PathBuf> {
        self.files.into_keys().map(|(_, path)| path).collect()
    }

    /// Reads every value, whether or not a pattern will use it.
    pub(super) fn check(&mut self, setting: &Setting) -> Result<()> {
        setting
            .values
            .listed()
            .try_for_each(|text| self.apply(setting, text, &mut Selection::default()))
    }

    /// The `index`th combination. The last setting changes fastest.
    pub(super) fn select(&mut self, settings: &[&Setting], mut index: usize) -> Result<Selection> {
        let mut selection = Selection::default();
        for setting in settings.iter().rev() {
            let len = usize::try_from(setting.values.len()).unwrap_or(usize::MAX);
            self.apply(setting, &setting.values.get(index % len), &mut selection)?;
            if len > 1 {
                selection.tags.extend(name::tag(setting.field, index % len, &selection.recipe));
            }
            index /= len;
        }
        selection.tags.reverse();
        Ok(selection)
    }

    fn apply(&mut self, setting: &Setting, text: &str, selection: &mut Selection) -> Result<()> {
        let field = setting.field;
        let applied = match field {
            Field::Option(key) if key.names_file(text) => self
                .file(field, text)
                .map(|file| selection.recipe.response.clone_from(&file.response)),
            Field::Option(key) => selection.recipe.set_key(key, text),
            Field::Name => name::check(text).map(|()| selection.name = Some(text.to_owned())),
            Field::Format => {
                Format::from_extension(text).map(|format| selection.format = Some(format))
            }
            Field::File => Template::parse(text).map(|file| selection.file = Some(file)),
            Field::From => self.file(field, text).map(|from| selection.from = Some(from.clone())),
            Field::SequenceFile => self
                .file(field, text)
                .map(|file| selection.recipe.sequence.clone_from(&file.sequence)),
        };
        applied.map_err(|error| error.in_line(&setting.place))
    }

    fn file(&mut self, field: Field, path: &str) -> Result<&Recipe> {
        let Some(folder) = self.folder else {
            return Err(invalid!(
                "{} is another file, and this page reads none; write its content into the \
                 set, or use fringehop batch",
                quoted(path)
            ));
        };
        if path.contains(char::is_control) && !folder.join(path).exists() {
            return Err(invalid!(
                "the path {} has a control character, which is what TOML makes of a backslash \
                 between double quotes; put the path in single quotes, or write / for each backslash",
                quoted(path)
            ));
        }
        Ok(match self.files.entry((field.name(), folder.join(path))) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let path = &new.key().1;
                let recipe = match field {
                    Field::From => Recipe::read(path)?,
                    Field::Option(_) => Recipe::new().response(Response::read(path)?),
                    _ => {
                        let file = SequenceFile::read(path)?;
                        self.warnings.extend_from_slice(file.warnings());
                        Recipe::new().sequence(file.codes())
                    }
                };
                new.insert(recipe)
            }
        })
    }
}
