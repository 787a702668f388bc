//! The set key `file`: a path with placeholders, such as `{projector}/{name}_{number:02}.bmp`.

use std::fmt;
use std::sync::Arc;

use image::ImageFormat;

use super::path;
use super::usual::in_a_name;
use crate::error::{Error, Result, invalid, quoted};
use crate::formats::Format;
use crate::recipe::{Key, Recipe};
use crate::render::Image;
use crate::text::{is_digits, nearest, normalized};

/// The digits of the largest 64-bit number.
const WIDEST_PADDING: usize = 20;
/// That is more than there are keys, and more than the 255 bytes of a name could keep apart.
const MOST_PLACEHOLDERS: usize = 128;
/// What people put between the parts of a name.
const SEPARATORS: [char; 4] = ['_', '-', ' ', '/'];

#[derive(Clone, Debug)]
pub(crate) struct Template {
    /// Shared, since each recipe of a sweep has the template.
    parts: Arc<[Part]>,
}

#[derive(Clone, Debug)]
enum Part {
    Text(String),
    Value { placeholder: Placeholder, digits: Option<usize> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Placeholder {
    Index,
    Number,
    Frame,
    Name,
    Label,
    Format,
    Option(Key),
}

/// One file of a set, with all that a placeholder can stand for.
#[derive(Clone, Copy)]
pub(crate) struct Named<'a> {
    /// Its place in the set.
    pub(crate) index: usize,
    /// Its place in its own series.
    pub(crate) frame: usize,
    pub(crate) name: &'a str,
    /// What the key `format` says.
    pub(crate) format: Format,
    pub(crate) image: &'a Image,
}

impl Template {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let mut parts = Vec::new();
        let mut rest = text.strip_prefix("./").unwrap_or(text);
        while let Some(brace) = rest.find(['{', '}']) {
            let opened = rest[brace..].strip_prefix('{');
            let Some((inside, after)) = opened.and_then(|opened| opened.split_once('}')) else {
                return Err(invalid!(
                    "{} has a brace without its partner; write each placeholder as in {{name}}",
                    quoted(text)
                ));
            };
            parts.push(Part::Text(rest[..brace].to_owned()));
            parts.push(Part::of_placeholder(inside)?);
            rest = after;
        }
        parts.push(Part::Text(rest.to_owned()));
        if parts.len() / 2 > MOST_PLACEHOLDERS {
            return Err(invalid!(
                "the template has {} placeholders, and the limit is {MOST_PLACEHOLDERS}; leave some out",
                parts.len() / 2
            ));
        }
        Ok(Self { parts: parts.into() })
    }

    /// The format that its own extension names, if it has one.
    pub(crate) fn format(&self) -> Option<Format> {
        let Some(Part::Text(end)) = self.parts.last() else { return None };
        end.rsplit_once('.')?.1.parse().ok()
    }

    pub(crate) fn without_extension(self) -> Self {
        let mut parts = self.parts.to_vec();
        if let (Some(_), Some(Part::Text(end))) = (self.format(), parts.last_mut()) {
            end.truncate(end.rfind('.').unwrap_or(end.len()));
        }
        Self { parts: parts.into() }
    }

    /// The path of a file within the folder, and its format.
    pub(crate) fn fill(&self, file: Named<'_>) -> Result<(String, Format)> {
        let mut name = String::new();
        let mut drops_separator = false;
        for part in self.parts.iter() {
            let text = part.text(file)?;
            if text.is_empty() && matches!(part, Part::Value { .. }) {
                // A frame without a label loses the separator too, as in the usual names.
                drops_separator = name.is_empty() || name.ends_with('/');
                if !drops_separator && name.ends_with(SEPARATORS) {
                    name.pop();
                }
            } else if drops_separator {
                name += text.strip_prefix(SEPARATORS).unwrap_or(&text);
                drops_separator = false;
            } else {
                name += &text;
            }
        }
        path::check(&name)?;
        if ImageFormat::from_path(&name).is_ok() {
            return Format::from_path(&name).map(|format| (name, format));
        }
        let name = format!("{name}.{}", file.format);
        path::check(&name)?;
        Ok((name, file.format))
    }
}

impl Part {
    /// From what stands between the braces.
    fn of_placeholder(inside: &str) -> Result<Self> {
        let Some((name, padding)) = inside.split_once(':') else {
            return Ok(Self::Value { placeholder: Placeholder::parse(inside)?, digits: None });
        };
        let placeholder = Placeholder::parse(name)?;
        // Python's own formats end in `d`.
        let width = padding.strip_suffix('d').unwrap_or(padding).strip_prefix('0');
        match width.filter(|width| is_digits(width)).and_then(|width| width.parse().ok()) {
            Some(digits @ 1..=WIDEST_PADDING) => {
                Ok(Self::Value { placeholder, digits: Some(digits) })
            }
            _ => Err(invalid!(
                "{} is no padding; write a zero and up to {WIDEST_PADDING} digits, as in {{{}:03}}",
                quoted(&format!("{{{inside}}}")),
                placeholder.name()
            )),
        }
    }

    fn text(&self, file: Named<'_>) -> Result<String> {
        let (placeholder, digits) = match *self {
            Self::Text(ref text) => return Ok(text.clone()),
            Self::Value { placeholder, digits } => (placeholder, digits),
        };
        let value = placeholder.value(file).ok_or_else(|| placeholder.has_no_value(file))?;
        match digits {
            None => Ok(value),
            Some(digits) if is_digits(&value) => Ok(format!("{value:0>digits$}")),
            Some(_) => Err(invalid!(
                "{placeholder} is {} here, and only a whole number can be padded; leave out the padding",
                quoted(&value)
            )),
        }
    }
}

impl Placeholder {
    const OF_THE_SET: [Self; 6] =
        [Self::Index, Self::Number, Self::Frame, Self::Name, Self::Label, Self::Format];

    fn parse(typed: &str) -> Result<Self> {
        let wanted = normalized(typed);
        let own = Self::OF_THE_SET.into_iter().find(|own| own.name() == wanted);
        own.or_else(|| Key::named(typed).map(Self::Option)).ok_or_else(|| {
            let names = Self::OF_THE_SET.map(Self::name).into_iter().chain(Recipe::option_names());
            let fix = match nearest(&wanted, names) {
                Some(name) => format!("did you mean {{{name}}}?"),
                None => {
                    "use {index}, {number}, {frame}, {name}, {label} or a recipe key".to_owned()
                }
            };
            invalid!("unknown placeholder {}; {fix}", quoted(&format!("{{{typed}}}")))
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Index => "index",
            Self::Number => "number",
            Self::Frame => "frame",
            Self::Name => "name",
            Self::Label => "label",
            Self::Format => "format",
            Self::Option(key) => key.name(),
        }
    }

    pub(super) fn value(self, file: Named<'_>) -> Option<String> {
        match self {
            Self::Index => Some(file.index.to_string()),
            Self::Number => Some((file.index + 1).to_string()),
            Self::Frame => Some(file.frame.to_string()),
            Self::Name => Some(file.name.to_owned()),
            Self::Label => Some(file.image.label().unwrap_or_default()),
            Self::Format => Some(file.format.to_string()),
            Self::Option(key) => {
                let mut values = file.image.frames().map(|(frame, _)| frame.value_in_use(key));
                let first = values.next()??;
                values.all(|value| value.as_ref() == Some(&first)).then(|| in_a_name(&first))
            }
        }
    }

    fn has_no_value(self, file: Named<'_>) -> Error {
        match (self, file.image) {
            (Self::Option(Key::Projector), _) => invalid!(
                "{self} has no value, since no projector is named; name one, or write {{size}}"
            ),
            (_, Image::Packed(_)) => invalid!(
                "{self} has no one value for all frames of a packed image; write {{index}} in its place"
            ),
            (_, Image::Single(frame)) => invalid!(
                "{self} has no value for the frame ({frame}); give its pattern a " [file] " without that"
            ),
        }
    }
}

impl fmt::Display for Placeholder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", self.name())
    }
}
