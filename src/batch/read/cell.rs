//! Splitting a CSV cell or a TOML string into the values of a sweep.

use super::setting::Field;
use crate::color::{Palette, Rgb};
use crate::error::{Error, Result};
use crate::recipe::{Key, ValueType};
use crate::sequence::quality::MAX_MEASURED;
use crate::text::is_digits;
use crate::text::number::{Comma, ambiguous, may_be_thousands, thousands};

pub(crate) fn values(field: Field, text: &str, comma: Comma) -> Result<Vec<String>> {
    let text = text.trim();
    let listed = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let items = listed.unwrap_or(text);
    Ok(match (field, field.value_type()) {
        (Field::Option(Key::Palette), _) => {
            let words = split(items, &['|', ',', ';']);
            let is_named =
                |word: &String| word.parse::<Rgb>().is_err() && word.parse::<Palette>().is_ok();
            if words.iter().all(|word| is_named(word) && !word.contains(' ')) {
                words
            } else {
                palettes(split(items, &['|']))
            }
        }
        (Field::Option(Key::Tint), _) if items.contains(['%', '|']) => split(items, &['|']),
        (Field::Option(Key::Color | Key::Tint), _) if Rgb::from_levels(items).is_some() => {
            vec![items.to_owned()]
        }
        (_, ValueType::Text) => vec![text.to_owned()],
        (_, ValueType::Word | ValueType::Switch) => split(items, &['|', ',', ';']),
        _ if listed.is_some() && !items.contains(['|', ';']) && comma == Comma::Separator => {
            split(items, &[','])
        }
        _ => {
            let items = split(items, &['|', ';']);
            let numbers = items.iter().map(|item| numbers(field, item, comma, listed.is_some()));
            numbers.collect::<Result<Vec<_>>>()?.concat()
        }
    })
}

/// A list of single colours is one palette, not a sweep over palettes of one colour.
pub(super) fn palettes(items: Vec<String>) -> Vec<String> {
    let colors = !items.is_empty() && items.iter().all(|item| item.parse::<Rgb>().is_ok());
    if colors { vec![items.join(",")] } else { items }
}

fn split(text: &str, separators: &[char]) -> Vec<String> {
    let items = text.split(separators).map(|item| item.replace(['"', '\''], "").trim().to_owned());
    items.filter(|item| !item.is_empty()).collect()
}

fn numbers(field: Field, text: &str, comma: Comma, bracketed: bool) -> Result<Vec<String>> {
    let real = field.value_type() == ValueType::Real;
    let mut found = Vec::new();
    for item in text.split(", ").map(str::trim) {
        let pair =
            item.split_once(',').filter(|&(whole, rest)| is_digits(whole) && is_digits(rest));
        let decimal = match pair {
            None => false,
            // "0,5" is a half: a brightness, gamma or period of 0 is invalid, so no list starts so.
            Some(("0", _)) if real => true,
            Some(_) if bracketed && !real => false,
            Some((_, rest)) if !real => comma == Comma::Decimal && rest.bytes().all(|b| b == b'0'),
            Some(_) => comma == Comma::Decimal && !bracketed,
        };
        if decimal {
            found.push(item.replace(',', "."));
        } else if pair.is_some() && (real || (comma == Comma::Decimal && !bracketed)) {
            return Err(or_a_list(ambiguous(
                item,
                "one number with a decimal comma or a list of two",
            )));
        } else if may_have_thousands(field, item, comma) && !bracketed {
            return Err(or_a_list(may_be_thousands(item)));
        } else if item.matches("..").count() == 1 && !item.contains(',') {
            found.push(item.to_owned());
        } else {
            found.extend(split(item, &[',', ' ']));
        }
    }
    Ok(found)
}

/// Whether groups of digits could be one number, as "1,512" could. "64,114" can only be a list,
/// since 64114 is more pixels than any image has.
fn may_have_thousands(field: Field, text: &str, comma: Comma) -> bool {
    let separates =
        |c: char| c == ',' || c.is_whitespace() || (c == '.' && comma == Comma::Decimal);
    let Some(groups) = thousands(text, separates) else { return false };
    let unbounded = matches!(field, Field::Option(Key::Seed | Key::Offset));
    let possible = groups.concat().parse().is_ok_and(|joined: usize| joined <= MAX_MEASURED);
    unbounded || possible || groups.iter().any(|group| group.starts_with('0'))
}

fn or_a_list(error: Error) -> Error {
    error.followed_by(", and put | between the values of a list")
}
