//! Whole jobs.

mod map_files;
mod photo_files;
