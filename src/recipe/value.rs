//! Reading an option's value from text, and writing it as JSON.

use std::sync::Arc;

use serde_json::Value as Json;

use super::choices::{
    GridPoints, GridShape, Kind, Method, Order, Planes, Profile, Proportions, Wave, WhiteBlack,
};
use crate::canvas::{Fit, Mirrors, Orientation, Projector, Size};
use crate::color::{Channel, Palette, Response, Rgb, Tint};
use crate::error::{Error, Result, invalid, quoted};
use crate::sequence::Coding;

/// What set files need to know to tell a value from a sweep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ValueType {
    Integer,
    Real,
    Switch,
    /// Holds no comma, except between the three parts of a colour or a tint.
    Word,
    /// A list of its own, or a path.
    Text,
}

pub(super) trait Value: Sized {
    const TYPE: ValueType;

    fn parse(text: &str) -> Result<Self>;

    fn to_json(&self) -> Json;

    /// Every value, where they can be listed.
    fn names() -> Vec<&'static str> {
        Vec::new()
    }
}

impl Value for u64 {
    const TYPE: ValueType = ValueType::Integer;

    fn parse(text: &str) -> Result<Self> {
        // Spreadsheets write 64 as 64.0.
        let whole = match text.split_once('.') {
            Some((whole, zeros)) if zeros.bytes().all(|digit| digit == b'0') => whole,
            _ => text,
        };
        whole.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
            std::num::IntErrorKind::PosOverflow => too_large(text),
            _ => {
                invalid!("{} is not a whole number of 0 or more; write one such as 8", quoted(text))
            }
        })
    }

    fn to_json(&self) -> Json {
        (*self).into()
    }
}

fn too_large(text: &str) -> Error {
    invalid!("{} is too large a number; use a smaller one", quoted(text))
}

impl Value for usize {
    const TYPE: ValueType = ValueType::Integer;

    fn parse(text: &str) -> Result<Self> {
        u64::parse(text)?.try_into().map_err(|_| too_large(text))
    }

    fn to_json(&self) -> Json {
        (*self).into()
    }
}

impl Value for f64 {
    const TYPE: ValueType = ValueType::Real;

    fn parse(text: &str) -> Result<Self> {
        text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
            invalid!("{} is not a finite number; write one with a point, such as 0.5", quoted(text))
        })
    }

    fn to_json(&self) -> Json {
        (*self).into()
    }
}

impl Value for bool {
    const TYPE: ValueType = ValueType::Switch;

    fn parse(text: &str) -> Result<Self> {
        match text.to_lowercase().as_str() {
            "true" | "yes" | "y" | "on" | "1" | "1.0" => Ok(true),
            "false" | "no" | "n" | "off" | "0" | "0.0" => Ok(false),
            _ => Err(invalid!("{} is neither yes nor no; write true or false", quoted(text))),
        }
    }

    fn to_json(&self) -> Json {
        (*self).into()
    }
}

impl Value for Order {
    const TYPE: ValueType = ValueType::Integer;

    fn parse(text: &str) -> Result<Self> {
        if text.eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        usize::parse(text)
            .map(Self::Fixed)
            .map_err(|_| invalid!("{} is not a window length; use 1 to 64, or auto", quoted(text)))
    }

    fn to_json(&self) -> Json {
        match self {
            Self::Auto => "auto".into(),
            Self::Fixed(order) => order.to_json(),
        }
    }
}

impl Value for Arc<str> {
    const TYPE: ValueType = ValueType::Text;

    fn parse(text: &str) -> Result<Self> {
        Ok(text.into())
    }

    fn to_json(&self) -> Json {
        (**self).into()
    }
}

impl Value for Rgb {
    const TYPE: ValueType = ValueType::Word;

    fn parse(text: &str) -> Result<Self> {
        Self::from_typed(text)
    }

    fn to_json(&self) -> Json {
        self.name().into()
    }
}

impl Value for Size {
    const TYPE: ValueType = ValueType::Word;

    fn parse(text: &str) -> Result<Self> {
        text.parse().or_else(|error| match text.parse::<Projector>() {
            Ok(preset) if preset.mirrors() == Mirrors::Square => Ok(preset.size()),
            Ok(preset) => Err(invalid!(
                "{preset} has diamond mirrors, which a size cannot say; use " [projector]
                " {preset}"
            )),
            Err(_) => Err(error),
        })
    }

    fn to_json(&self) -> Json {
        self.to_string().into()
    }
}

/// For types that read back what they display.
macro_rules! displayed {
    ($($type:ty: $value_type:ident, $names:expr;)+) => {$(
        impl Value for $type {
            const TYPE: ValueType = ValueType::$value_type;

            fn parse(text: &str) -> Result<Self> {
                text.parse()
            }

            fn to_json(&self) -> Json {
                self.to_string().into()
            }

            fn names() -> Vec<&'static str> {
                $names.into()
            }
        }
    )+};
}

displayed! {
    Channel: Word, Self::NAMES;
    Coding: Word, Self::NAMES;
    Fit: Word, Self::NAMES;
    GridPoints: Word, [];
    GridShape: Word, Self::NAMES;
    Kind: Word, Self::NAMES;
    Method: Word, Self::NAMES;
    Orientation: Word, Self::NAMES;
    Planes: Word, Self::NAMES;
    Profile: Word, Self::NAMES;
    Proportions: Word, Self::NAMES;
    Tint: Word, [];
    Wave: Word, Self::NAMES;
    WhiteBlack: Word, Self::NAMES;
    Projector: Word, Projector::names();
    Palette: Text, [];
    Response: Text, [];
}
