//! "Did you mean", for names that were mistyped.

/// The name that a mistyped one most likely stands for.
pub(crate) fn nearest<'a>(
    typed: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(64).collect();
    names
        .into_iter()
        .map(|name| (strsim::damerau_levenshtein(&typed, name), name))
        .filter(|&(edits, name)| edits <= name.len().max(typed.len()) / 2)
        .min_by_key(|&(edits, name)| (edits, !name.starts_with(&typed)))
        .map(|(_, name)| name)
}

/// The fix for a name that is not one of `names`.
pub(crate) fn suggestion(typed: &str, names: &[&str]) -> String {
    match nearest(typed, names.iter().copied()) {
        Some(name) => format!("did you mean '{name}'?"),
        None => format!("use one of {}", names.join(", ")),
    }
}
