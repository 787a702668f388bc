//! What TOML and CSV sets have in common.

use super::values::Values;
use crate::error::{Error, Message, Place, Result, invalid, quoted};
use crate::recipe::{Key, ValueType};
use crate::text::{normalized, suggestion};

/// A key of a set file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Option(Key),
    Name,
    Format,
    File,
    From,
    SequenceFile,
}

impl Field {
    const SET_ONLY: [Self; 5] =
        [Self::Name, Self::Format, Self::File, Self::From, Self::SequenceFile];

    /// The field of a name, whatever its case and word separators.
    pub(super) fn named(name: &str) -> Option<Self> {
        let wanted = normalized(name);
        let set_only = Self::SET_ONLY.into_iter().find(|field| field.name() == wanted);
        set_only.or_else(|| Key::named(name).map(Self::Option))
    }

    pub(crate) fn parse(name: &str) -> Result<Self> {
        Self::named(name).ok_or_else(|| {
            let options = Key::ALL.iter().map(|key| key.name());
            let names: Vec<&str> =
                Self::SET_ONLY.map(Self::name).into_iter().chain(options).collect();
            let fix =
                Key::tip(name).unwrap_or_else(|| suggestion(&normalized(name), &names).into());
            invalid!("unknown key " (quoted(name)) "; " {fix})
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Option(key) => key.name(),
            Self::Name => "name",
            Self::Format => "format",
            Self::File => "file",
            Self::From => "from",
            Self::SequenceFile => "sequence-file",
        }
    }

    /// The recipe option that the field sets.
    pub(crate) fn key(self) -> Option<Key> {
        match self {
            Self::Option(key) => Some(key),
            Self::SequenceFile => Some(Key::Sequence),
            Self::Name | Self::Format | Self::File | Self::From => None,
        }
    }

    pub(crate) fn value_type(self) -> ValueType {
        match self {
            Self::Option(key) => key.value_type(),
            Self::Format => ValueType::Word,
            Self::Name | Self::File | Self::From | Self::SequenceFile => ValueType::Text,
        }
    }
}

impl From<Field> for Message {
    fn from(field: Field) -> Self {
        Self::default().option(field.name())
    }
}

pub(crate) struct Setting {
    pub(crate) field: Field,
    pub(crate) values: Values,
    pub(crate) place: Place,
}

impl Setting {
    pub(crate) fn sweeps_canvas(&self) -> bool {
        matches!(self.field, Field::Option(Key::Size | Key::Projector)) && self.values.len() > 1
    }
}

/// One pattern, or the defaults.
pub(crate) struct SettingTable {
    pub(crate) place: Place,
    pub(crate) settings: Vec<Setting>,
}

impl SettingTable {
    pub(super) fn new(place: Place) -> Self {
        Self { place, settings: Vec::new() }
    }

    pub(super) fn add(
        &mut self,
        field: Field,
        values: Result<Vec<String>>,
        line: Place,
    ) -> Result<()> {
        let same =
            |other: Field| other == field || (field.key().is_some() && other.key() == field.key());
        let values = match self.settings.iter().find(|earlier| same(earlier.field)) {
            Some(earlier) => Err(invalid!(
                "it is already given as " {earlier.field} " in line " (earlier.place.line)
                "; remove one of them"
            )),
            None if field == Field::File && values.as_ref().is_ok_and(|all| all.len() > 1) => {
                Err(invalid!("a frame has one file, so this cannot be a list; give one template"))
            }
            None => values.and_then(|values| Values::new(values, field.value_type())),
        };
        let place = Place { key: Some(field.name()), ..line };
        let values = values.map_err(|error| error.in_line(&place))?;
        self.settings.push(Setting { field, values, place });
        Ok(())
    }

    pub(crate) fn get(&self, field: Field) -> Option<&Setting> {
        self.settings.iter().find(|setting| setting.field == field)
    }

    /// The setting of the first option that a message names, among those that it has.
    fn first_named_in(&self, message: &Message) -> Option<&Setting> {
        let setting = |key| self.settings.iter().find(|given| given.field.key() == Some(key));
        message.options().filter_map(Key::named).find_map(setting)
    }
}

pub(crate) struct SetFile {
    pub(crate) defaults: SettingTable,
    pub(crate) patterns: Vec<SettingTable>,
    pub(crate) warnings: Vec<Message>,
}

impl SetFile {
    pub(crate) fn drop_settings(&mut self, is_dropped: impl Fn(&Setting) -> bool) {
        for table in std::iter::once(&mut self.defaults).chain(&mut self.patterns) {
            table.settings.retain(|setting| !is_dropped(setting));
        }
    }

    /// Puts an error of a whole recipe at the line of the first key that it names.
    pub(crate) fn blame(&self, error: Error, pattern: &SettingTable) -> Error {
        let place = self.place_of(error.message(), pattern);
        error.in_line(&place)
    }

    pub(crate) fn place_of(&self, message: &Message, pattern: &SettingTable) -> Place {
        if let Some(own) = pattern.first_named_in(message) {
            return own.place.clone();
        }
        match self.defaults.first_named_in(message) {
            Some(default) => {
                Place { pattern_line: Some(pattern.place.line), ..default.place.clone() }
            }
            None => pattern.place.clone(),
        }
    }
}
