//! What a run changes about a whole set.

use std::path::PathBuf;

use super::name::{self, Template};
use super::read::Field;
use crate::error::{Error, Result, invalid};
use crate::formats::Format;
use crate::recipe::{Key, Recipe};

/// What overrides a whole set, as the flags of `batch` do. The default changes nothing.
///
/// ```
/// use fringehop::{PatternSet, Recipe, SetOptions, Size};
///
/// let options = SetOptions::default().canvas(&Recipe::new().size(Size::new(1280, 720)?));
/// let text = PatternSet::example("scan3d")?;
/// let set = PatternSet::from_bytes_with(text.as_bytes(), "scan3d.toml", &options)?;
/// assert_eq!(set.frames().len(), 42);
/// # Ok::<(), fringehop::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SetOptions {
    /// Each option holds in every pattern that it applies to.
    pub(super) recipe: Recipe,
    pub(super) name: Option<String>,
    pub(super) format: Option<Format>,
    pub(super) file: Option<Template>,
    /// The files that those options were read from.
    pub(super) sources: Vec<PathBuf>,
    pub(super) is_packed: bool,
}

impl SetOptions {
    /// Gives every pattern the size or the projector of a recipe, if it has either.
    pub fn canvas(mut self, recipe: &Recipe) -> Self {
        self.recipe.size = recipe.size;
        self.recipe.projector = recipe.projector;
        self
    }

    /// Gives a key one value in every pattern that it applies to, in place of the set's own. It takes
    /// the recipe options, and `name`, `format` and `file`.
    ///
    /// # Errors
    /// If there is no such key, if it cannot take that text, or if it has been given already.
    pub fn with(mut self, key: &str, value: &str) -> Result<Self> {
        let field = Field::parse(key)?;
        if self.has(field) {
            return Err(invalid!({field} " is given twice for the whole set; give it once"));
        }
        let value = value.trim();
        let at_key = |error: Error| error.at(field);
        match field {
            Field::Option(key) => {
                self.recipe.set(key.name(), value)?;
                self.sources.extend(key.names_file(value).then(|| value.into()));
            }
            Field::Name => self.name = Some(name::check(value).map(|()| value.to_owned())?),
            Field::Format => self.format = Some(Format::from_extension(value).map_err(at_key)?),
            Field::File => self.file = Some(Template::parse(value).map_err(at_key)?),
            Field::From | Field::SequenceFile => {
                return Err(
                    invalid!({field} " cannot be given for a whole set; write it into the set file"),
                );
            }
        }
        Ok(self)
    }

    pub(super) fn has(&self, field: Field) -> bool {
        match field {
            Field::Name => self.name.is_some(),
            Field::Format => self.format.is_some(),
            Field::File => self.file.is_some(),
            _ => field.key().is_some_and(|key| self.recipe.has(key)),
        }
    }

    /// Checks what no pattern is needed for.
    pub(super) fn check(&self) -> Result<()> {
        let mut canvas = Recipe::new();
        canvas.size = self.recipe.size;
        canvas.projector = self.recipe.projector;
        canvas.resolve().map(drop)
    }

    /// Whether a setting of the set has no say. A sweep would only repeat its frames.
    pub(super) fn replaces(&self, field: Field, is_sweep: bool) -> bool {
        match field.key() {
            Some(key) if is_sweep => self.recipe.settles(key),
            // Other keys depend on these, so they stay until each recipe is complete.
            Some(Key::Kind | Key::Size | Key::Projector) => false,
            _ => self.has(field),
        }
    }

    /// The template that is in force for one of the set's. Its extension gives way to a format.
    pub(super) fn template(&self, own: Option<Template>) -> Option<Template> {
        let own = own.map(|own| if self.format.is_some() { own.without_extension() } else { own });
        self.file.clone().or(own)
    }

    /// Packs the frames, as [`PatternSet::packed`](crate::PatternSet::packed) does. Only the packed
    /// images then need names of their own.
    pub fn pack(self, is_packed: bool) -> Self {
        Self { is_packed, ..self }
    }
}
