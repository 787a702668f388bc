//! Tints, checking a set's folder, and scoring candidates.

use std::fs;

use fringehop::{Format, Frame, Kind, Recipe};

use crate::measure::{self, medians, peak_memory, scratch, seconds};
use crate::report::{Report, Target};

pub(crate) fn run(report: &mut Report) {
    let encode = |recipe: &Recipe| seconds(|| Frame::new(recipe).unwrap().encode(Format::Png));
    let stripes = Recipe::new();
    // Tinted or not, a sinusoid needs a cosine for each column, which stripes do not.
    for (name, plain, floor) in [
        ("stripes", Recipe::new(), 2.0),
        ("Gray code", Recipe::new().kind(Kind::Gray).frame(10), 2.0),
        ("sinusoid", Recipe::new().kind(Kind::Phase).frame(1), 4.5),
    ] {
        let tinted = plain.tint("60%,100%,80%".parse().unwrap());
        let times = medians(201, [&mut || encode(&tinted), &mut || encode(&stripes)]);
        report.ratio(
            &format!("1080p PNG: tinted {name} / colour stripes"),
            times,
            Target::AtMost(1.5, floor),
        );
    }

    let scratch = scratch();
    let folder = scratch.path();
    for count in [10, 30, 1_000] {
        let set = format!("[[pattern]]\nmethod = 'random'\nfringes = 80\nseed = '1..{count}'");
        fs::write(folder.join(format!("{count}.toml")), set).unwrap();
    }
    let batch = "batch 1000.toml -o frames";
    measure::run(folder, batch);
    let times = medians(
        31,
        [&mut || measure::run(folder, &format!("{batch} --check")), &mut || {
            measure::run(folder, batch)
        }],
    );
    report.ratio(
        "1,000 frames that are current: `--check` / `batch`",
        times,
        Target::AtMost(1.0, 1.3),
    );

    // The allocator keeps some memory for each thread, which takes a few candidates to settle.
    let [many, few] = [30, 10].map(|count| {
        peak_memory(folder, &format!("simulate --from {count}.toml --camera 1280x960 --score"))
    });
    report.row(
        "peak memory of `--score`: 30 candidates / 10",
        "",
        many / few,
        "×",
        Target::AtMost(1.1, 1.4),
    );
}
