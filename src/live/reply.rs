//! What an address gives.

use serde_json::{Value as Json, json};

use crate::error::{Error, Message};

pub(super) struct Reply {
    /// If so, the body is JSON that says why.
    pub(super) is_refusal: bool,
    pub(super) media_type: &'static str,
    /// What a browser saves it as. It holds no text of a user's.
    pub(super) file_name: Option<String>,
    pub(super) body: Vec<u8>,
}

impl Reply {
    pub(super) fn new(media_type: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self { is_refusal: false, media_type, file_name: None, body: body.into() }
    }

    pub(super) fn json(value: &Json) -> Self {
        Self::new("application/json", value.to_string())
    }

    pub(super) fn png(bytes: Vec<u8>) -> Self {
        Self::new("image/png", bytes)
    }

    pub(super) fn refusal(problem: &Json) -> Self {
        Self { is_refusal: true, ..Self::json(problem) }
    }

    pub(super) fn saved_as(self, name: &str) -> Self {
        Self { file_name: Some(name.to_owned()), ..self }
    }
}

impl From<Error> for Reply {
    fn from(error: Error) -> Self {
        let options: Vec<&str> = error.message().options().collect();
        Self::refusal(&json!({"error": worded(error.message()), "options": options}))
    }
}

/// Options go by the names of their controls.
pub(super) fn control_name(key: &str) -> String {
    format!("“{key}”")
}

pub(super) fn worded(message: &Message) -> String {
    message.worded(control_name)
}

pub(super) fn in_memory(error: std::io::Error) -> Error {
    Error::writing("memory".as_ref(), error)
}
