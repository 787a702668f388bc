//! Usage errors: tips for what other programs take, and users' text kept as text.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Error, Parser};
use fringehop::RecipeOption;
use fringehop::wording::printable;

use super::console::with_flags;

/// Parses the arguments, or explains what is wrong with them and exits.
pub(super) fn parse<P: Parser>(arguments: &[OsString]) -> P {
    P::try_parse_from(arguments).unwrap_or_else(|error| {
        // The error quotes the arguments, so it is made again from copies without escape codes.
        let typed = arguments
            .iter()
            .map(|word| word.to_str().map_or(word.clone(), |w| printable(w).into()));
        let typed: Vec<OsString> = typed.collect();
        let mut error = P::try_parse_from(&typed).err().unwrap_or(error);
        let command = typed
            .iter()
            .skip(1)
            .filter_map(|word| word.to_str())
            .find(|word| !word.starts_with('-'));
        if let Some(tip) = command.and_then(|command| tip(command, &error)) {
            error.remove(ContextKind::SuggestedArg);
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
        }
        error.exit()
    })
}

fn tip(command: &str, error: &Error) -> Option<String> {
    let word =
        error.get(ContextKind::InvalidArg).filter(|_| error.kind() == ErrorKind::UnknownArgument);
    let word = word?.to_string();
    match (command, word.strip_prefix("--")) {
        ("render" | "preview" | "decode" | "simulate", Some("format")) => {
            Some("the extension of the file given to -o picks the format".to_owned())
        }
        ("batch", Some("format")) => Some("set format in the set file".to_owned()),
        ("batch" | "inspect", _) => None,
        (_, Some(flag)) => RecipeOption::tip(flag).map(|tip| with_flags(&tip)),
        _ if word.starts_with('-') => None,
        ("render", _) => Some(format!("to write to that file, use '-o {word}'")),
        ("preview" | "analyze" | "analyse" | "sequence" | "simulate" | "show", _) => {
            Some(format!("to take the pattern from that file, use '--from {word}'"))
        }
        _ => None,
    }
}
