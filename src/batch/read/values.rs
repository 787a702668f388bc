//! The values that one key runs through. Ranges stay unexpanded.

use std::borrow::Cow;

use crate::error::{Result, invalid, quoted};
use crate::recipe::ValueType;

enum Part {
    Value(String),
    /// Whole numbers from this one on.
    Range(u64),
}

/// One or more values, as text.
pub(crate) struct Values {
    /// Each part, and how many values come before it.
    parts: Vec<(u128, Part)>,
    len: u128,
}

impl Values {
    pub(super) fn new(values: Vec<String>, value_type: ValueType) -> Result<Self> {
        if values.is_empty() {
            return Err(invalid!("an empty list gives no frame; add a value, or remove the key"));
        }
        let numeric = matches!(value_type, ValueType::Integer | ValueType::Real);
        let mut all = Self { parts: Vec::with_capacity(values.len()), len: 0 };
        for value in values {
            let (part, len) = match value.split_once("..") {
                Some((first, last)) if numeric => range(&value, first, last)?,
                _ => (Part::Value(value), 1),
            };
            all.parts.push((all.len, part));
            all.len += len;
        }
        Ok(all)
    }

    pub(crate) fn len(&self) -> u128 {
        self.len
    }

    pub(crate) fn get(&self, index: usize) -> Cow<'_, str> {
        let index = index as u128;
        match &self.parts[self.parts.partition_point(|&(before, _)| before <= index) - 1] {
            (_, Part::Value(value)) => value.into(),
            (before, Part::Range(first)) => {
                (u128::from(*first) + index - before).to_string().into()
            }
        }
    }

    /// The values that were typed one by one.
    pub(crate) fn listed(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().filter_map(|(_, part)| match part {
            Part::Value(value) => Some(value.as_str()),
            Part::Range(_) => None,
        })
    }

    /// Each value or range, as it can be typed.
    #[cfg(feature = "designer")]
    pub(crate) fn typed(&self) -> Vec<String> {
        let ends = self.parts.iter().skip(1).map(|&(before, _)| before).chain([self.len]);
        let text = |((before, part), end): (&(u128, Part), u128)| match part {
            Part::Value(value) => value.clone(),
            Part::Range(first) => format!("{first}..{}", u128::from(*first) + end - before - 1),
        };
        self.parts.iter().zip(ends).map(text).collect()
    }

    pub(super) fn is_ascii(&self) -> bool {
        self.listed().all(str::is_ascii)
    }
}

fn range(text: &str, first: &str, last: &str) -> Result<(Part, u128)> {
    let last = last.strip_prefix('=').unwrap_or(last);
    match (first.trim().parse::<u64>(), last.trim().parse::<u64>()) {
        (Ok(first), Ok(last)) if first <= last => {
            Ok((Part::Range(first), u128::from(last - first) + 1))
        }
        (Ok(first), Ok(last)) => Err(invalid!(
            "the range {} runs backwards; write {last}..{first}, or list the values",
            quoted(text)
        )),
        _ => Err(invalid!(
            "{} is not a range of whole numbers; write one such as 60..64, or list the values",
            quoted(text)
        )),
    }
}
