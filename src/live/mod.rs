//! What answers the page in assets/live. The library draws every pixel of it.
//!
//! `routes` answers each address, and knows nothing of how it came. Most are about a `design`, which
//! is a whole set. Two carriers bring them: `server` over HTTP, and `worker` in WebAssembly.

// Without a carrier, nothing asks.
#![cfg_attr(not(any(feature = "live", feature = "wasm")), allow(dead_code))]

mod budget;
mod design;
mod form;
mod opening;
mod photo;
mod reply;
mod routes;
#[cfg(feature = "live")]
mod server;
mod set_routes;
mod swatches;
mod thumbnails;
mod view;
#[cfg(feature = "wasm")]
mod worker;
mod zip;

#[cfg(feature = "live")]
pub use server::LivePreview;
