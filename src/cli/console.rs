//! Data to stdout, messages to stderr, and the exit status.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use serde::Serialize;

use crate::error::{Error, ErrorKind, Result};
use crate::recipe::Key;

const FAILED: u8 = 1;
const INVALID: u8 = 2;

pub(super) struct Console {
    quiet: Cell<bool>,
    /// Whether messages call an option by its flag, or by its key in a set file.
    flags: Cell<bool>,
    status: Cell<u8>,
}

impl Console {
    pub(super) fn new(quiet: bool) -> Self {
        Self { quiet: quiet.into(), flags: true.into(), status: 0.into() }
    }

    pub(super) fn name_options_as_keys(&self) {
        self.flags.set(false);
    }

    pub(super) fn is_quiet(&self) -> bool {
        self.quiet.get()
    }

    /// A reader that stops early is no fault, and wants to hear no more.
    pub(super) fn data(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
        match write(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.quiet.set(true),
            result => result.map_err(|error| Error::writing("standard output".as_ref(), error))?,
        }
        Ok(())
    }

    pub(super) fn line(&self, text: impl Display) -> Result<()> {
        self.data(|out| writeln!(out, "{text}"))
    }

    pub(super) fn json(&self, value: &impl Serialize) -> Result<()> {
        self.data(|out| {
            serde_json::to_writer(&mut *out, value)?;
            writeln!(out)
        })
    }

    pub(super) fn note(&self, message: &str) {
        if !self.is_quiet() {
            self.say("", message);
        }
    }

    pub(super) fn warn(&self, messages: impl IntoIterator<Item = impl AsRef<str>>) {
        for message in messages.into_iter().filter(|_| !self.is_quiet()) {
            self.say("warning: ", message.as_ref());
        }
    }

    /// Reports a check that did not hold.
    pub(super) fn problem(&self, message: &str) {
        self.status.set(FAILED);
        self.say("problem: ", message);
    }

    pub(super) fn fail(&self, error: &Error) {
        self.status.set(if error.kind() == ErrorKind::InvalidInput { INVALID } else { FAILED });
        self.say("error: ", &error.to_string());
    }

    pub(super) fn exit_code(&self) -> ExitCode {
        self.status.get().into()
    }

    fn say(&self, prefix: &str, message: &str) {
        let message = if self.flags.get() { with_flags(message) } else { message.to_owned() };
        // With stderr closed there is nobody left to tell.
        let _ = io::stderr().write_all(format!("{prefix}{message}\n").as_bytes());
    }
}

/// The library names an option by its key in backticks.
pub(super) fn with_flags(message: &str) -> String {
    let mentioned = Key::ALL.iter().filter(|key| message.contains(key.name()));
    mentioned.fold(message.to_owned(), |text, key| {
        text.replace(&key.to_string(), &format!("--{}", key.name()))
    })
}
