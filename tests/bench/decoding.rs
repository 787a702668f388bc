//! Decoding simulated photos, against what Python takes to read or decode them.

use std::fs;
use std::path::{Path, PathBuf};

use fringehop::{Contents, Decoder, Map, Photo, Slides};
use rayon::prelude::*;

use crate::measure::{self, MIB, medians, peak_memory, python, scratch, seconds};
use crate::report::{Report, Target};

const VIDEO_FRAMES: u32 = 30;

fn check_share(report: &mut Report, work: &str, mut decode: impl FnMut() -> Map) {
    let share = &mut || {
        let mut check = 0.0;
        let whole = seconds(|| check = decode().check().unwrap().time.as_secs_f64());
        100.0 * check / whole
    };
    let [share] = medians(11, [share]);
    report.row(&format!("the check's share, {work}"), "", share, "%", Target::AtMost(10.0, 13.0));
}

pub(crate) fn stripes(report: &mut Report) {
    let scratch = scratch();
    let folder = scratch.path();
    measure::run(folder, "render");
    measure::run(folder, "simulate --scene texture -o photo.png");
    measure::run(folder, "simulate --scene texture --camera 5060x3795 --blur 2.5 -o large.png");
    let decode = |photo: &str| format!("decode {photo} --from pattern.png -o map.npy");

    let mut decoder = Decoder::new(&Slides::read(folder.join("pattern.png")).unwrap()).unwrap();
    let photo = [Photo::read(folder.join("photo.png")).unwrap()];
    decoder.decode_next(&photo).unwrap();
    fs::create_dir(folder.join("video")).unwrap();
    for frame in 0..VIDEO_FRAMES {
        fs::copy(folder.join("photo.png"), folder.join(format!("video/{frame}.png"))).unwrap();
    }
    let each = || {
        let time = measure::run(folder, "decode --each video --from pattern.png -o maps/{}.npy");
        fs::remove_dir_all(folder.join("maps")).unwrap();
        time / f64::from(VIDEO_FRAMES)
    };
    let [whole, next, each, imread, large] = medians(
        7,
        [
            &mut || measure::run(folder, &decode("photo.png")),
            &mut || medians(7, [&mut || seconds(|| decoder.decode_next(&photo).unwrap())])[0],
            &mut || each(),
            &mut || python(folder, "decoders.py imread photo.png"),
            &mut || measure::run(folder, &decode("large.png")),
        ],
    );
    report.ratio(
        "stripes, PNG to .npy: `decode` / `cv2.imread`",
        [whole, imread],
        Target::AtMost(2.5, 3.5),
    );
    report.ratio(
        "stripes, next frame in memory / `cv2.imread`",
        [next, imread],
        Target::AtMost(1.0, 1.8),
    );
    report.ratio(
        "stripes, a frame of `--each` / `cv2.imread`",
        [each, imread],
        Target::AtMost(1.2, 1.5),
    );
    check_share(report, "stripes", || decoder.decode_next(&photo).unwrap());
    report.ratio("stripes: 19.2 megapixels / 1.92", [large, whole], Target::AtMost(12.0, 15.0));
    let peak = peak_memory(folder, &decode("large.png"));
    report.row(
        "peak memory for each of 19.2 megapixels",
        &format!("{:.0} MiB", peak / MIB),
        peak / 19.2e6,
        " B",
        Target::AtMost(48.0, 48.0),
    );
}

pub(crate) fn sets(report: &mut Report) {
    let scratch = scratch();
    let folder = scratch.path();
    let decode = |photos: &str| format!("decode {photos} -o map.npy");
    let (slides, paths) =
        simulate_grey(folder, "--kind gray --projector xga --camera 1280x1024", "gray");
    let to_map = || Decoder::new(&slides).unwrap().decode_files(&paths, || ()).unwrap();
    // Each script fails unless it gets the map that lies in map.npy.
    measure::run(folder, &decode("gray"));
    let [ours, whole, numpy] = medians(
        11,
        [
            &mut || seconds(to_map),
            &mut || measure::run_anew(folder, "decode gray", "new.npy"),
            &mut || python(folder, "decoders.py gray gray"),
        ],
    );
    report.ratio(
        "42 Gray PNGs to a map: `cv2.imread` and numpy / `Decoder`",
        [numpy, ours],
        Target::AtLeast(3.0, 2.0),
    );
    report.ratio(
        "the same / `decode`, with its start and the .npy",
        [numpy, whole],
        Target::AtLeast(3.0, 2.0),
    );
    check_share(report, "Gray code", to_map);

    // The default set of the `fringes` package.
    let periods = [13.0, 7.0].map(|count| 1920.0 / count);
    let set = format!(
        "[[pattern]]\nkind = 'phase'\norientation = ['vertical', 'horizontal']\nperiod = {periods:?}"
    );
    fs::write(folder.join("waves.toml"), set).unwrap();
    let (slides, paths) = simulate_grey(folder, "--from waves.toml", "waves");
    let photos: Vec<_> = paths.iter().map(|path| Photo::read(path).unwrap()).collect();
    let decoder = Decoder::new(&slides).unwrap();
    let [ours] = medians(11, [&mut || seconds(|| decoder.decode(&photos).unwrap())]);
    measure::run(folder, &decode("waves"));
    let fringes = python(folder, "decoders.py fringes waves");
    report.ratio(
        "16 sinusoids in memory: `fringes` / `Decoder`",
        [fringes, ours],
        Target::AtLeast(25.0, 15.0),
    );
    check_share(report, "sinusoids", || decoder.decode(&photos).unwrap());

    simulate_grey(folder, "--kind gray", "many");
    simulate_grey(folder, "--kind gray --planes vertical --step 64", "few");
    let [many, few] = ["many", "few"].map(|photos| peak_memory(folder, &decode(photos)) / MIB);
    report.row(
        "peak memory: 46 Gray photos / 12",
        &format!("{many:.1} MiB / {few:.1} MiB"),
        many / few,
        "×",
        Target::AtMost(1.5, 1.9),
    );
}

/// The formats that cameras write.
pub(crate) fn formats(report: &mut Report) {
    let scratch = scratch();
    let folder = scratch.path();
    simulate_grey(folder, "--kind gray --projector xga --camera 1280x1024", "gray");
    python(folder, "decoders.py convert gray");
    for (name, photos, goal, floor) in [
        ("PNG", "png", 0.8, 1.2),
        ("JPEG", "jpg", 1.0, 1.5),
        ("TIFF", "tif", 1.2, 1.8),
        ("BMP", "bmp", 2.0, 3.0),
        ("16-bit PGM", "pgm", 2.0, 3.0),
    ] {
        let decode = format!("decode {photos} --kind gray --projector xga");
        let times = medians(
            7,
            [&mut || measure::run_anew(folder, &decode, "new.npy"), &mut || {
                python(folder, &format!("decoders.py imread-all {photos}"))
            }],
        );
        report.ratio(
            &format!("42 Gray photos as {name}: `decode` / `cv2.imread`"),
            times,
            Target::AtMost(goal, floor),
        );
    }
}

/// Any code by correlation, and `--subpixel`.
pub(crate) fn codes(report: &mut Report) {
    let scratch = scratch();
    let folder = scratch.path();
    let gray = "size = '1920x1080'\n[[pattern]]\nkind = 'gray'\nplanes = 'vertical'\nstep = 4\n";
    fs::write(folder.join("lines.toml"), format!("{gray}[[pattern]]\nkind = 'lines'")).unwrap();
    measure::run(folder, "batch lines.toml -o frames");
    simulate_grey(folder, "--from lines.toml --camera 1280x1024", "lines");
    let decode = |options: &str| measure::run_anew(folder, &format!("decode {options}"), "new.npy");
    measure::run(folder, "decode lines -o map.npy");
    let times = medians(
        3,
        [&mut || decode("lines"), &mut || python(folder, "decoders.py correlation lines")],
    );
    report.ratio(
        "line shift by correlation: numpy's matrix product / `decode`",
        [times[1], times[0]],
        Target::AtLeast(10.0, 7.0),
    );

    let (_, paths) =
        simulate_grey(folder, "--kind gray --projector xga --camera 1280x1024", "gray");
    let times = medians(7, [&mut || decode("gray --subpixel"), &mut || decode("gray")]);
    report.ratio("42 Gray PNGs: `--subpixel` / plain", times, Target::AtMost(2.0, 2.5));
    let [fine, plain] = ["--subpixel", "--no-subpixel"]
        .map(|flag| peak_memory(folder, &format!("decode gray {flag} -o map.npy")));
    report.row(
        "more memory for `--subpixel`, for each pixel of each photo",
        &format!("{:.0} MiB - {:.0} MiB", fine / MIB, plain / MIB),
        (fine - plain) / (1280 * 1024 * paths.len()) as f64,
        " B",
        Target::AtMost(2.0, 2.0),
    );
}

/// Recognising another program's patterns from their pixels.
pub(crate) fn images(report: &mut Report) {
    let scratch = scratch();
    let folder = scratch.path();
    for (name, options) in [("many", ""), ("few", " --planes vertical --step 32")] {
        measure::run(
            folder,
            &format!("render --kind gray --projector xga{options} -o {name}/p.png"),
        );
        // That also takes the recipes out.
        python(folder, &format!("decoders.py make-grey {name}"));
    }
    let paths: Vec<PathBuf> =
        fs::read_dir(folder.join("many")).unwrap().map(|file| file.unwrap().path()).collect();
    let recognise = || Contents::new(&Slides::read(folder.join("many")).unwrap()).unwrap();
    assert!(paths.len() == 42 && recognise().problem.is_none());
    let read = || paths.par_iter().for_each(|path| drop(Photo::read(path).unwrap()));
    let times = medians(21, [&mut || seconds(recognise), &mut || seconds(read)]);
    report.ratio(
        "42 images of patterns: recognising / only reading",
        times,
        Target::AtMost(1.3, 1.7),
    );
    let [many, few] =
        ["many", "few"].map(|name| peak_memory(folder, &format!("inspect {name}")) / MIB);
    report.row(
        "peak memory: recognising 42 images / 12",
        &format!("{many:.1} MiB / {few:.1} MiB"),
        many / few,
        "×",
        Target::AtMost(1.2, 1.3),
    );
}

/// Photos as a monochrome camera and OpenCV would leave them. Gives their frames and paths.
fn simulate_grey(folder: &Path, options: &str, photos: &str) -> (Slides, Vec<PathBuf>) {
    measure::run(folder, &format!("simulate {options} -o {photos}"));
    python(folder, &format!("decoders.py make-grey {photos}"));
    let slides = Slides::read(folder.join(photos)).unwrap();
    let paths =
        slides.frames().map(|(name, _)| folder.join(format!("{photos}/{name}.png"))).collect();
    (slides, paths)
}
