//! From simulated chessboards to a calibration, and through that to a sphere.

use fringehop::{
    Calibration, Calibrator, Chessboard, Decoder, Map, Photo, Refusal, Rig, Scene, Simulation,
};

use crate::support::{Sandbox, photograph, project_file, slides, small_rig};

/// The radius of the sphere that fits some points best, by Gauss-Newton from a rough one.
fn fitted_radius(points: &[[f64; 3]], mut sphere: [f64; 4]) -> f64 {
    for _ in 0..5 {
        let mut rows = [[0.0; 5]; 4];
        for point in points {
            let [x, y, z] = [0, 1, 2].map(|axis| point[axis] - sphere[axis]);
            let length = x.hypot(y).hypot(z);
            let terms = [x / length, y / length, z / length, 1.0, length - sphere[3]];
            (0..20).for_each(|at| rows[at / 5][at % 5] += terms[at / 5] * terms[at % 5]);
        }
        for pivot in 0..4 {
            let own = rows[pivot].map(|entry| entry / rows[pivot][pivot]);
            rows = rows.map(|row| std::array::from_fn(|at| row[at] - row[pivot] * own[at]));
            rows[pivot] = own;
        }
        sphere = std::array::from_fn(|at| sphere[at] + rows[at][4]);
    }
    sphere[3]
}

#[test]
fn boards_give_the_rig_and_the_rig_gives_a_sphere_its_radius() {
    let sandbox = Sandbox::new();
    sandbox.write("set.toml", std::fs::read(project_file("assets/sets/calibration.toml")).unwrap());
    let simulate = "simulate --from set.toml --size 800x600 --camera 640x480";
    for seed in 1..=4 {
        sandbox.ok(&format!("{simulate} --scene board --seed {seed} -o pose{seed}"));
    }
    sandbox.ok(&format!("{simulate} -o pose5 --calibration true.json"));
    let line = "calibrate pose* --square 25 -o rig.json -o rig.png --json";
    let report = sandbox.exits(0, line, &["pose 4 of 5", "skipped 'pose5': no chessboard"]).json();
    assert!(
        report["corners"][0] == 17
            && report["corners"][1] == 12
            && report["skipped"][0]["name"] == "pose5"
    );
    assert!(report["orientation"] == "vertical" && sandbox.image("rig.png").width() > 1000);

    let truth = Calibration::read(sandbox.path("true.json")).unwrap();
    let parameters = report["parameters"].as_array().unwrap();
    for (name, truth) in [
        ("camera_fx", truth.camera.matrix[0][0]),
        ("projector_fy", 1200.0),
        ("baseline", truth.baseline()),
    ] {
        let found = parameters.iter().find(|parameter| parameter["name"] == name).unwrap();
        let [value, uncertainty] = ["value", "uncertainty"].map(|key| found[key].as_f64().unwrap());
        assert!(
            (value / truth - 1.0).abs() < 0.002 && (value - truth).abs() < 6.0 * uncertainty,
            "{found}"
        );
    }

    let scanned = sandbox.ok("triangulate pose5 --calibration rig.json -o scan.npy");
    assert!(!scanned.stderr.contains("warning"), "{}", scanned.stderr);
    let (_, points) = sandbox.array("scan.npy");
    // The larger ball covers these pixels wherever the seed puts it.
    let on_ball = |&(index, point): &(usize, &[f32; 3])| {
        ((index % 640) as f32 - 392.0).hypot((index / 640) as f32 - 238.0) < 55.0
            && point[2].is_finite()
    };
    let ball: Vec<[f64; 3]> = points
        .as_chunks()
        .0
        .iter()
        .enumerate()
        .filter(on_ball)
        .map(|(_, point)| point.map(f64::from))
        .collect();
    let radius = fitted_radius(&ball, [110.0, 0.0, 1400.0, 150.0]);
    assert!(ball.len() > 8000 && (radius / 160.0 - 1.0).abs() < 0.003, "{radius}");

    sandbox.exits(
        1,
        "calibrate pose1 pose1 pose1 pose2 --square 25 -o no.json",
        &["different tilts"],
    );
    sandbox.exits(1, "calibrate pose1 pose2 --square 25 -o no.json", &["at least 3"]);
    sandbox.exits(
        1,
        "calibrate pose1 pose2 pose3 --square 25 --corners 18x13 -o no.json",
        &["17x12", "inner corners"],
    );
    sandbox.exits(
        2,
        "calibrate pose1 pose2 pose3 --square 25 -o pose1/manifest.json",
        &["would overwrite"],
    );
    sandbox.exits(2, "calibrate pose1 pose9 --square 25", &["pose9", "does not exist"]);
    assert!(!sandbox.path("no.json").exists());

    // A pipe can be read only once, and must serve every pose.
    #[cfg(unix)]
    {
        let script = "cat pose1/manifest.json | $0 calibrate pose1 pose2 pose3 --square 25 --from /dev/stdin";
        sandbox.shell(script).checked(0, script, &["pose 3 of 3"]);
    }
}

#[test]
fn a_set_in_blue_calibrates_the_rig() {
    let sandbox = Sandbox::new();
    sandbox.ok("batch --example calibration --size 800x600 --with tint=blue -o frames");
    let simulate = "simulate --from frames --camera 640x480 --scene board";
    for seed in 1..=3 {
        sandbox.ok(&format!("{simulate} --seed {seed} -o pose{seed} --calibration true.json"));
    }
    sandbox.ok("calibrate pose* --square 25 -o rig.json");
    let [found, truth] =
        ["rig.json", "true.json"].map(|name| Calibration::read(sandbox.path(name)).unwrap());
    assert!((found.baseline() / truth.baseline() - 1.0).abs() < 0.005, "{found:?}");
}

/// The true map of a pose, and its photo under white.
fn pose(seed: u64, change: impl FnOnce(&mut Rig)) -> (Map, Photo<'static>) {
    let mut rig = small_rig();
    (rig.scene, rig.seed) = (Scene::Board, seed);
    change(&mut rig);
    let simulation = Simulation::new(&slides("size=800x600 kind=solid"), &rig).unwrap();
    (simulation.truth(), simulation.photo(0).unwrap())
}

#[test]
fn a_pose_for_which_the_rig_moved_is_named_and_left_out() {
    let mut calibrator = Calibrator::new(&Chessboard::new(2.5, "cm").unwrap());
    for seed in 0..5 {
        let (map, photo) =
            pose(seed, |rig| (rig.roll, rig.bits) = (if seed == 2 { 33.0 } else { 30.0 }, 12));
        assert_eq!(calibrator.add(&format!("pose{seed}"), &map, &photo).unwrap(), [17, 12]);
    }
    let report = calibrator.fit().unwrap();
    assert!(report.skipped.len() == 1 && report.skipped[0].name == "pose2", "{report}");
    assert!((report.calibration.baseline() / 30.463 - 1.0).abs() < 0.002, "{report}");

    let (map, photo) = pose(0, |rig| rig.scene = Scene::Texture);
    assert_eq!(calibrator.add("wall", &map, &photo).unwrap_err().refusal(), Some(Refusal::NoBoard));
}

/// Paints black whatever lies well within a light area, as the markers of a ChArUco board do.
fn with_markers(photo: &Photo<'_>) -> Photo<'static> {
    let (pixels, width) = (photo.bytes().unwrap().as_chunks::<3>().0, 640);
    let margin = 5 * (width + 1);
    let mut marked = pixels.to_vec();
    for (corner, middle) in marked[margin..pixels.len() - margin].iter_mut().enumerate() {
        let mut around = (0..11 * 11).map(|at| corner + at / 11 * width + at % 11);
        if around.all(|other| pixels[other][1] > 120) {
            *middle = [20; 3];
        }
    }
    Photo::new(photo.size(), marked.into_flattened()).unwrap()
}

#[test]
fn a_marked_board_whose_dark_squares_do_not_decode_gets_a_warning() {
    let mut calibrator = Calibrator::new(&Chessboard::new(25.0, "mm").unwrap());
    for seed in 0..4 {
        let (map, photo) = pose(seed, |_| {});
        calibrator.add(&format!("pose{seed}"), &map, &with_markers(&photo)).unwrap();
    }
    assert!(!calibrator.fit().unwrap().warnings.concat().contains("markers"));

    let mut rig = small_rig();
    (rig.scene, rig.seed) = (Scene::Board, 4);
    let gray = slides("size=800x600 kind=gray");
    let decoder = Decoder::new(&gray).unwrap().min_contrast(90.0).unwrap();
    let of_light_squares = decoder.decode(&photograph(&gray, &rig).0).unwrap();
    calibrator.add("dim", &of_light_squares, &with_markers(&pose(4, |_| {}).1)).unwrap();
    let warnings = calibrator.fit().unwrap().warnings.concat();
    assert!(warnings.contains("too dark to decode in 1 pose, so its markers"), "{warnings}");
}

#[test]
fn bad_arguments_name_their_cause() {
    let sandbox = Sandbox::new();
    sandbox.ok("simulate --fringes 60 --scene board --camera 640x480 -o one/");
    sandbox.exits(2, "calibrate one one one --square -3", &["-3", "side of one square"]);
    sandbox.exits(2, "calibrate one --square 25 --unit <b>", &["not the name of a unit"]);
    sandbox.exits(2, "calibrate one --square 25 -o rig.xml", &["use .json"]);
    sandbox.ok("simulate --kind gray --planes vertical --step 32 --scene board --camera 320x240 -o columns");
    sandbox.exits(2, "calibrate columns --square 25", &["needs x and y"]);
}

#[test]
fn the_board_prints_at_true_size() {
    let sandbox = Sandbox::new();
    for (options, width, dark) in
        [("", "275mm", 35), ("--square 1 --unit in --corners 4x3", "152.4mm", 10)]
    {
        sandbox.ok(&format!("calibrate --board board.svg {options}"));
        let text = String::from_utf8(sandbox.read("board.svg")).unwrap();
        let svg = roxmltree::Document::parse(&text).unwrap();
        assert_eq!(svg.root_element().attribute("width"), Some(width));
        assert_eq!(
            svg.descendants().filter(|node| node.attribute("width") == Some("1")).count(),
            dark
        );
    }
    sandbox.exits(2, "calibrate --board board.pdf", &["use .svg"]);
    sandbox.exits(2, "calibrate --board board.svg --square 1 --unit ell", &["use mm, cm, m or in"]);
}

#[test]
fn a_wrong_lens_from_a_file_is_named() {
    let poses: Vec<_> = (0..6).map(|seed| pose(seed, |_| {})).collect();
    let truth = Simulation::new(&slides("kind=solid"), &small_rig()).unwrap().calibration().camera;
    for (factor, is_wrong) in [(1.0, false), (1.02, true), (1.5, true)] {
        let mut lens = truth;
        lens.matrix[0][0] *= factor;
        lens.matrix[1][1] *= factor;
        let mut calibrator = Calibrator::new(&Chessboard::new(25.0, "mm").unwrap()).camera(lens);
        for (index, (map, photo)) in poses.iter().enumerate() {
            calibrator.add(&index.to_string(), map, photo).unwrap();
        }
        let said = calibrator
            .fit()
            .map_or_else(|error| error.to_string(), |report| report.warnings.concat());
        assert!(
            said.contains("calibration file") == is_wrong && !said.contains("turned"),
            "{factor}: {said}"
        );
    }
}
