//! What each address of the page gives.

use serde_json::Value as Json;

use super::budget::check_length;
use super::reply::Reply;
use super::set_routes::SetRoutes;
use super::{form, opening, swatches};
use crate::error::Result;
use crate::recipe::Recipe;

pub(super) struct Routes {
    pub(super) form: Json,
    pub(super) sets: SetRoutes,
}

impl Routes {
    /// `start` gives the form its first values.
    pub(super) fn new(start: &Recipe) -> Self {
        Self { form: form::describe(start), sets: SetRoutes::default() }
    }

    /// `None` for an address that does not exist.
    pub(super) fn answer(&self, path: &str, query: &str) -> Option<Reply> {
        self.computed(path, query).unwrap_or_else(|error| Some(error.into()))
    }

    fn computed(&self, path: &str, query: &str) -> Result<Option<Reply>> {
        check_length(query)?;
        let json = match path.split_once('/').unwrap_or((path, "")) {
            ("set", wanted) => return Ok(self.sets.answer(wanted, query)),
            ("form", "") => self.form.clone(),
            ("swatches", "") => swatches::of(query),
            ("example", name) => opening::example(name)?,
            ("opened", "") => opening::set_file(query)?,
            ("stored", "") => opening::stored_values(query)?,
            ("stored", "series") => opening::stored_series(query)?,
            _ => return Ok(None),
        };
        Ok(Some(Reply::json(&json)))
    }
}
