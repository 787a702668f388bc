//! The preview in a browser. Its page is in assets/live, and the library draws every pixel.
//!
//! `server` lets only the page's own requests in, `routes` answers them, and `shown` is the frame
//! that a request describes.

mod routes;
mod series;
mod server;
mod shown;
mod zip;

pub use server::LivePreview;
