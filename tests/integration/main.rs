//! Tests of the library's public API and of the real binary.

mod analysis;
mod bad_input;
mod batch;
mod batch_safety;
mod companions;
mod docs;
mod formats;
mod generators;
mod goldens;
mod graph;
mod inspect;
mod inspect_damage;
mod inspect_sets;
mod inspect_sound;
mod library;
mod locate;
mod messages;
mod mutations;
mod oracle;
mod own_sequence;
mod preview;
mod program;
mod render;
mod search;
mod set_files;
mod support;
