//! A recipe as few flags as possible.

use super::options::{Key, Recipe};
use super::value::ValueType;
use crate::color::Palette;

impl Recipe {
    /// The same pattern, without the options that only repeat a default.
    #[must_use]
    pub fn shortened(&self) -> Self {
        let mut recipe = self.clone();
        // Your own sequence picks its palette, so there the default one is not implied.
        let implied = match recipe.codes {
            Some(codes) => Palette::separated(codes).ok(),
            None => (!recipe.has(Key::Sequence)).then(Palette::default),
        };
        recipe.clear(if recipe.palette.is_none() || recipe.palette == implied {
            Key::Palette
        } else {
            Key::Codes
        });
        let is_own = recipe.has(Key::Sequence);
        recipe.codes.take_if(|codes| *codes == Palette::default().len() && !is_own);

        let whole = |recipe: &Self| recipe.resolve().ok().map(|resolved| resolved.recipe);
        let Some(wanted) = whole(&recipe) else { return self.clone() };
        for &key in Key::ALL {
            let mut without = recipe.clone();
            without.clear(key);
            if whole(&without).as_ref() == Some(&wanted) {
                recipe = without;
            }
        }
        recipe
    }

    /// The options that are set, as the flags of the `fringehop` program, quoted for a shell.
    ///
    /// ```
    /// let recipe = fringehop::Recipe::new().fringes(80).gap(0);
    /// assert_eq!(recipe.shortened().flags(), ["--fringes 80"]);
    /// ```
    pub fn flags(&self) -> Vec<String> {
        let flag = |key: Key| match (key.value_type(), self.text(key)?) {
            (ValueType::Switch, text) => (text == "true").then(|| format!("--{}", key.name())),
            (_, text) => Some(format!("--{} {}", key.name(), shell_word(&text))),
        };
        self.keys().filter_map(flag).collect()
    }
}

/// The command that renders a pattern, from [flags](Recipe::flags).
pub fn render_command(flags: &[String]) -> String {
    flags.iter().fold("fringehop render".to_owned(), |command, flag| command + " " + flag)
}

/// Text as one word of a command line. Double quotes work in every shell, unless the text holds
/// something that they expand.
pub fn shell_word(text: &str) -> String {
    if !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_./".contains(c)) {
        text.to_owned()
    } else if text.contains(['"', '$', '`', '!', '\\']) {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else {
        format!("\"{text}\"")
    }
}
