//! From a recipe to PNG bytes, against general PNG writers.

use std::io::Write;

use fringehop::{Format, Frame, Orientation, Recipe};
use png::Compression;

use crate::measure::{medians, python, run as run_program, scratch, seconds};
use crate::report::{Report, Target};

pub(crate) fn run(report: &mut Report) {
    let cases = [
        ("1080p", Orientation::Vertical, Target::AtLeast(8.0, 6.0)),
        ("4k", Orientation::Vertical, Target::AtLeast(20.0, 15.0)),
        ("4k", Orientation::Horizontal, Target::AtLeast(5.0, 3.8)),
        ("4k", Orientation::Diagonal, Target::None),
    ];
    let mut our_times = Vec::new();
    for (projector, orientation, target) in cases {
        let recipe = Recipe::new().projector(projector.parse().unwrap()).orientation(orientation);
        let frame = Frame::new(&recipe).unwrap();
        let (pixels, vertical) = (frame.to_rgb8(), orientation == Orientation::Vertical);
        let general = |compression| general_png(&frame, &pixels, vertical, compression);
        let times = medians(
            101,
            [&mut || seconds(|| general(Compression::Fastest)), &mut || seconds(|| ours(&recipe))],
        );
        report.ratio(
            &format!("{orientation}, {projector}: `png` fastest / fringehop"),
            times,
            target,
        );
        our_times.push(times[1]);
        let (setting, compression, target) = match orientation {
            Orientation::Vertical => ("balanced", Compression::Balanced, Target::AtMost(1.2, 1.2)),
            Orientation::Diagonal => ("fastest", Compression::Fastest, Target::None),
            _ => continue,
        };
        let [ours, theirs] = [ours(&recipe).len(), general(compression).len()];
        let work = format!("{orientation}, {projector}, file size: fringehop / `png` {setting}");
        report.row(
            &work,
            &format!("{ours} B / {theirs} B"),
            ours as f64 / theirs as f64,
            "×",
            target,
        );
    }

    let folder = scratch();
    run_program(folder.path(), "render --manifest manifest.json");
    for (library, name) in [("opencv", "OpenCV"), ("pillow", "Pillow")] {
        let theirs = python(folder.path(), &format!("baseline.py {library} manifest.json"));
        report.ratio(
            &format!("vertical, 1080p: numpy and {name} / fringehop"),
            [theirs, our_times[0]],
            Target::None,
        );
    }
}

fn ours(recipe: &Recipe) -> Vec<u8> {
    Frame::new(recipe).unwrap().encode(Format::Png).unwrap()
}

/// It gets its pixels for free and, where all rows are alike, reads just one from the cache.
fn general_png(
    frame: &Frame,
    pixels: &[u8],
    rows_alike: bool,
    compression: Compression,
) -> Vec<u8> {
    let (width, height) = (frame.size().width(), frame.size().height());
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(compression);
    let mut writer = encoder.write_header().unwrap();
    let mut stream = writer.stream_writer_with_size(1 << 16).unwrap();
    for row in pixels.chunks(3 * width as usize) {
        stream.write_all(if rows_alike { &pixels[..row.len()] } else { row }).unwrap();
    }
    stream.finish().unwrap();
    writer.finish().unwrap();
    bytes
}
