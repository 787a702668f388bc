//! Sentences that keep the options they mention apart from their text.

use std::fmt::{self, Write};

use super::place::Place;

/// An error's or a warning's sentence. The recipe options in it are data, so that a program can
/// call them what its users type: flags, keys or keywords.
///
/// It displays with each option's key in backticks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    text: String,
    /// Each option, and the place in `text` where it is named.
    mentions: Vec<(usize, &'static str)>,
    /// Whether the options are keys of a set file, which no program may call otherwise.
    verbatim: bool,
    /// The line of a set file that it is about. It is worded before the text.
    pub(super) place: Option<Box<Place>>,
}

impl Message {
    /// The keys of the recipe options that it mentions, in order.
    pub fn options(&self) -> impl Iterator<Item = &'static str> + use<'_> {
        self.mentions.iter().map(|&(_, key)| key)
    }

    /// The sentence, with each option called what `name` makes of its key.
    ///
    /// ```
    /// let error = fringehop::Frame::new(&fringehop::Recipe::new().fringes(0)).unwrap_err();
    /// assert!(error.message().worded(|key| format!("--{key}")).starts_with("--fringes 0"));
    /// ```
    pub fn worded(&self, name: impl Fn(&str) -> String) -> String {
        match &self.place {
            Some(place) => format!("{place}: {}", self.cause(name)),
            None => self.cause(name),
        }
    }

    /// The sentence without its place.
    pub(crate) fn cause(&self, name: impl Fn(&str) -> String) -> String {
        let mut sentence = String::new();
        let mut copied = 0;
        for &(place, key) in &self.mentions {
            sentence += &self.text[copied..place];
            sentence += &if self.verbatim { in_backticks(key) } else { name(key) };
            copied = place;
        }
        sentence + &self.text[copied..]
    }

    pub(crate) fn text(mut self, text: impl fmt::Display) -> Self {
        let _ = write!(self.text, "{text}");
        self
    }

    pub(crate) fn option(mut self, key: &'static str) -> Self {
        self.mentions.push((self.text.len(), key));
        self
    }

    pub(crate) fn then(mut self, next: impl Into<Self>) -> Self {
        let next = next.into();
        if let Some(place) = &next.place {
            self = self.text(format_args!("{place}: "));
        }
        let before = self.text.len();
        self.mentions.extend(next.mentions.iter().map(|&(place, key)| (before + place, key)));
        self.verbatim |= next.verbatim;
        self.text(next.text)
    }

    pub(crate) fn in_line(self, place: &Place) -> Self {
        Self { place: Some(place.clone().into()), ..Self::default().then(self) }
    }

    #[cfg(feature = "designer")]
    pub(crate) fn place(&self) -> Option<&Place> {
        self.place.as_deref()
    }

    pub(super) fn verbatim(self) -> Self {
        Self { verbatim: true, ..self }
    }
}

fn in_backticks(key: &str) -> String {
    format!("`{key}`")
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(in_backticks))
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

impl From<&String> for Message {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// Builds a [`Message`], either from the arguments of `format!` or from a row of pieces:
///
/// | Piece | Stands for |
/// |---|---|
/// | `"{count} fringes"` | a format string |
/// | `(span / 2)` | any value that displays |
/// | `[fringe-width]` | the option with that key |
/// | `{fix}` | another message, or a `Key` |
macro_rules! message {
    (@add $message:expr, [$first:ident $(- $rest:ident)*]) => {
        $message.option(concat!(stringify!($first) $(, "-", stringify!($rest))*))
    };
    (@add $message:expr, ($value:expr)) => { $message.text(&$value) };
    (@add $message:expr, {$other:expr}) => { $message.then($other) };
    (@add $message:expr, $format:literal) => { $message.text(format_args!($format)) };
    ($format:literal, $($arguments:tt)*) => {
        $crate::error::Message::from(format!($format, $($arguments)*))
    };
    ($($piece:tt)+) => {{
        let mut sentence = $crate::error::Message::default();
        $(sentence = $crate::error::message!(@add sentence, $piece);)+
        sentence
    }};
}
pub(crate) use message;
