//! The options as a program sees them, to make flags or form fields from.

use super::choices::Kind;
use super::options::{Group, Key};
use super::value::ValueType;
use crate::error::Message;

/// One option of a [`Recipe`](crate::Recipe), with what it takes to offer it to a user.
///
/// ```
/// use fringehop::{Kind, RecipeOption};
///
/// let gap = RecipeOption::all().find(|option| option.name() == "gap").unwrap();
/// assert!(gap.applies_to(Kind::Stripes) && !gap.applies_to(Kind::Gray));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecipeOption(Key);

impl RecipeOption {
    /// Every option, with those of a [group](Self::group) together.
    pub fn all() -> impl Iterator<Item = Self> {
        let mut keys = Key::ALL.to_vec();
        keys.sort_by_key(|key| key.description().group);
        keys.into_iter().map(Self)
    }

    /// What to use in place of a name that other programs have, such as `width`.
    pub fn tip(name: &str) -> Option<Message> {
        Key::tip(name)
    }

    /// Its key, as [`Recipe::set`](crate::Recipe::set) takes it.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// What it does, and its default. Other options stand in backticks.
    pub fn help(self) -> &'static str {
        self.0.description().help.trim()
    }

    /// What stands for its value in help, such as `PX`.
    pub fn placeholder(self) -> &'static str {
        self.0.description().placeholder
    }

    /// Every value that it takes. It is empty where they cannot be listed.
    pub fn choices(self) -> Vec<&'static str> {
        (self.0.description().names)()
    }

    /// Whether it is either on or off.
    pub fn is_switch(self) -> bool {
        self.0.value_type() == ValueType::Switch
    }

    /// Whether frames of a kind take it. With a tint, every kind also takes the options of channels.
    pub fn applies_to(self, kind: Kind) -> bool {
        self.0.applies_to(kind)
    }

    /// Whether a tint makes it apply to every kind.
    #[cfg(feature = "designer")]
    pub(crate) fn comes_with_tint(self) -> bool {
        self.0.applies(Kind::Gray, true) != self.0.applies(Kind::Gray, false)
    }

    #[cfg(feature = "designer")]
    pub(crate) fn description(self) -> super::options::Description {
        self.0.description()
    }

    /// The heading that it stands under.
    pub fn group(self) -> &'static str {
        match self.0.description().group {
            Group::Sequence => "Sequence",
            Group::Layout => "Layout",
            Group::Kind => "Kind of frame",
            Group::OtherKinds => "Solids, lines, grids, speckle and series",
            Group::Planes => "Binary planes",
            Group::Sinusoids => "Sinusoids",
            Group::Monochrome => "Monochrome files",
        }
    }
}
