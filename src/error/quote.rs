//! Users' text, made safe to show.

use std::path::Path;

/// A user's text for a message: short, and without characters that a terminal would act on.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("'{}...'", printable(&text[..end])),
        None => format!("'{}'", printable(text)),
    }
}

/// A [printable] path in quotes.
pub fn quoted_path(path: &Path) -> String {
    format!("'{}'", printable_path(path))
}

/// A path as [printable] text.
pub fn printable_path(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// The text with its control characters escaped.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The first few of some names, and how many more there are.
pub fn some_of<T: AsRef<str>>(names: &[T]) -> String {
    const MOST_NAMED: usize = 5;
    let mut shown: Vec<String> =
        names.iter().take(MOST_NAMED).map(|name| quoted(name.as_ref())).collect();
    shown.extend((names.len() > MOST_NAMED).then(|| format!("{} more", names.len() - MOST_NAMED)));
    shown.join(", ")
}
