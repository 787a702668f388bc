//! The frames that are not one swept line, against numpy with OpenCV, or with Pillow for the dither.

use std::fs;

use fringehop::{Format, Frame, Recipe};

use crate::measure::{MIB, medians, peak_memory, python, scratch, seconds};
use crate::report::{Report, Target};

/// Each case's name in `textures.py`, and its options.
const CASES: [(&str, &str); 7] = [
    ("chessboard", "kind grid"),
    ("dots", "kind grid shape dots"),
    ("lines", "kind grid shape lines"),
    ("speckle", "kind speckle"),
    ("fine-speckle", "kind speckle grain 1"),
    ("dither", "kind phase wave dithered frame 0"),
    ("long-dither", "kind phase wave dithered frame 0 period 120.5 bit-depth 1"),
];

pub(crate) fn run(report: &mut Report) {
    let scratch = scratch();
    let folder = scratch.path();
    for (name, options) in CASES {
        let words: Vec<&str> = options.split(' ').collect();
        let (mut recipe, mut flags) = (Recipe::new(), String::new());
        for [key, value] in words.as_chunks().0 {
            recipe.set(key, value).unwrap();
            flags += &format!(" --{key} {value}");
        }
        let encode = || Frame::new(&recipe).unwrap().encode(Format::Png).unwrap();
        let [ours] = medians(51, [&mut || seconds(encode)]);
        let theirs = python(folder, &format!("textures.py {name}"));
        let work = format!("{name}, 1080p: Python / fringehop");
        report.ratio(&work, [theirs, ours], Target::AtLeast(3.0, 2.5));

        let sizes = [encode().len(), fs::read(folder.join("theirs.png")).unwrap().len()];
        let work = format!("{name}, 1080p, file size: fringehop / Python");
        let measured = format!("{} B / {} B", sizes[0], sizes[1]);
        report.row(
            &work,
            &measured,
            sizes[0] as f64 / sizes[1] as f64,
            "×",
            Target::AtMost(1.0, 1.0),
        );

        let peak = peak_memory(folder, &format!("render --size 16384x16384{flags}"));
        let work = format!("peak memory, {name} at 16384×16384");
        report.row(&work, "", peak / MIB, " MiB", Target::AtMost(32.0, 32.0));
    }
}
