//! What the Python module adds to the library's own time.

use fringehop::{Decoder, Frame, Photo, Recipe, Slides};

use crate::measure::{self, medians, python, scratch, seconds};
use crate::report::{Report, Target};

pub(crate) fn run(report: &mut Report) {
    let scratch = scratch();
    let folder = scratch.path();
    let times = medians(
        5,
        [&mut || python(folder, "module.py render"), &mut || python(folder, "module.py copy")],
    );
    report.ratio("Python, 1080p: `render` / copying the array", times, Target::AtMost(1.5, 1.9));

    measure::run(folder, "simulate --scene texture");
    let photo = [Photo::read(folder.join("photo.png")).unwrap()];
    let decode = || Decoder::new(&Slides::new([Frame::new(&Recipe::new())?])?)?.decode(&photo);
    let times = medians(
        11,
        [&mut || python(folder, "module.py decode photo.png"), &mut || {
            medians(9, [&mut || seconds(|| decode().unwrap())])[0]
        }],
    );
    report.ratio("`decode`: Python / Rust", times, Target::AtMost(1.1, 1.4));
}
