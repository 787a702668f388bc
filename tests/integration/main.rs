//! Tests of the library's public API and of the real binary.

mod analysis;
mod bad_input;
mod batch;
mod batch_safety;
mod calibrate;
mod calibration_files;
mod companions;
mod decode_check;
mod decode_files;
mod decode_foreign;
mod decode_mishaps;
mod decode_sets;
mod decode_stripes;
mod docs;
mod formats;
mod generators;
mod goldens;
mod graph;
mod guard;
mod inspect;
mod inspect_damage;
mod inspect_sets;
mod inspect_sound;
mod kinds;
mod library;
#[cfg(feature = "live")]
mod live;
mod locate;
mod messages;
mod mutations;
mod oracle;
mod own_sequence;
mod packing;
mod photo_files;
mod preview;
mod program;
mod render;
mod response;
mod search;
mod set_files;
#[cfg(all(feature = "show", target_os = "linux"))]
mod show;
mod simulate;
mod sources;
mod support;
mod triangulate;
