//! Points and calibrations, against numpy and against the decoding that they need anyway.

use std::fs;

use fringehop::{Calibration, Decoder, Photo, Slides, Triangulator};

use crate::measure::{self, medians, python, scratch, seconds};
use crate::report::{Report, Target};

pub(crate) fn run(report: &mut Report) {
    let scratch = scratch();
    let folder = scratch.path();
    let run = |line: &str, output: &str| measure::run_anew(folder, line, output);
    let (decode, triangulate) = (
        "decode photo.png --from pattern.png",
        "triangulate photo.png --from pattern.png --calibration rig.json",
    );
    for line in [
        "render",
        "simulate --scene texture -o photo.png --calibration rig.json",
        &format!("{decode} -o map.npy"),
    ] {
        measure::run(folder, line);
    }
    let decoder = Decoder::new(&Slides::read(folder.join("pattern.png")).unwrap()).unwrap();
    let map = decoder.decode(&[Photo::read(folder.join("photo.png")).unwrap()]).unwrap();
    let mut rig = Calibration::read(folder.join("rig.json")).unwrap();
    for (lenses, bends, target) in [
        ("pinholes", [0.0; 2], Target::None),
        ("lenses that distort", [-0.1, 0.05], Target::AtLeast(5.0, 3.5)),
    ] {
        [rig.camera.distortion[0], rig.projector.distortion[0]] = bends;
        rig.save(folder.join("rig.json")).unwrap();
        let triangulator = Triangulator::new(&rig).unwrap();
        triangulator.triangulate(&map).unwrap().save(folder.join("points.npy"), None).unwrap();
        let ours =
            &mut || medians(7, [&mut || seconds(|| triangulator.triangulate(&map).unwrap())])[0];
        let times =
            medians(5, [&mut || python(folder, "points.py map.npy rig.json points.npy"), ours]);
        report.ratio(
            &format!("1.92 megapixels to points, {lenses}: tuned numpy / `Triangulator`"),
            times,
            target,
        );
    }
    let times = medians(21, [&mut || run(triangulate, "new.ply"), &mut || run(decode, "new.npy")]);
    report.ratio("`triangulate` to PLY / `decode` to .npy", times, Target::AtMost(1.3, 1.6));

    fs::write(folder.join("set.toml"), include_str!("../../assets/sets/calibration.toml")).unwrap();
    let poses = ["pose1", "pose2", "pose3", "pose4", "pose5"];
    for (seed, pose) in (1..).zip(poses) {
        measure::run(
            folder,
            &format!(
                "simulate --from set.toml --scene board --camera 1280x960 --seed {seed} -o {pose}"
            ),
        );
    }
    let decode_all =
        &mut || poses.iter().map(|pose| run(&format!("decode {pose}"), "new.npy")).sum();
    let times = medians(3, [&mut || run("calibrate pose* --square 25", "new.json"), decode_all]);
    report.ratio("`calibrate` / only decoding its five poses", times, Target::AtMost(3.0, 3.0));
}
