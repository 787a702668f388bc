//! The carrier of the page in one file. assets/file/worker.js calls it.

#![allow(unreachable_pub, reason = "JavaScript reaches these, and Rust must not")]

use std::sync::LazyLock;

use wasm_bindgen::prelude::wasm_bindgen;

use super::reply::Reply;
use super::routes::Routes;
use crate::error::invalid;
use crate::recipe::Recipe;

static ROUTES: LazyLock<Routes> = LazyLock::new(|| Routes::new(&Recipe::new()));

/// What an address gave.
#[wasm_bindgen]
pub struct Answer(Reply);

#[wasm_bindgen]
impl Answer {
    /// Answers an address, with its query.
    #[wasm_bindgen(constructor)]
    pub fn new(address: &str) -> Self {
        let (path, query) = address.split_once('?').unwrap_or((address, ""));
        Self(ROUTES.answer(path, query).unwrap_or_else(|| invalid!("there is no such page").into()))
    }

    /// Whether the body is JSON that says why there is no other.
    #[wasm_bindgen(js_name = isRefusal)]
    pub fn is_refusal(&self) -> bool {
        self.0.is_refusal
    }

    /// The bytes. They are handed over, so that a large ZIP is not held twice.
    #[wasm_bindgen(js_name = intoBody)]
    pub fn into_body(self) -> Vec<u8> {
        self.0.body
    }
}
