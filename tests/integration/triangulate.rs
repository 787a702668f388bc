//! From maps and photos to points, and what is refused on the way.

use fringehop::{Calibration, Lens, MapValues, Recipe, Size, Sources, Triangulator};

use crate::support::{Sandbox, bits, recipe};

/// OpenCV's formula, as its manual gives it.
fn pixel_of(lens: &Lens, [x, y, z]: [f64; 3]) -> [f64; 2] {
    let ([k1, k2, p1, p2, k3, k4, k5, k6], x, y) = (lens.distortion, x / z, y / z);
    let r2 = x * x + y * y;
    let radial = (1.0 + k1 * r2 + k2 * r2.powi(2) + k3 * r2.powi(3))
        / (1.0 + k4 * r2 + k5 * r2.powi(2) + k6 * r2.powi(3));
    let u = x * radial + 2.0 * p1 * x * y + p2 * (r2 + 2.0 * x * x);
    let v = y * radial + p1 * (r2 + 2.0 * y * y) + 2.0 * p2 * x * y;
    [lens.matrix[0][0] * u + lens.matrix[0][2], lens.matrix[1][1] * v + lens.matrix[1][2]]
}

#[test]
fn every_direction_gives_the_true_points_through_distorting_lenses() {
    let mut camera = Lens::new([210.0, 205.0], [78.0, 62.0], Size::new(160, 120).ok());
    let mut projector = Lens::new([500.0, 1000.0], [456.0, 700.0], Size::new(912, 1140).ok());
    camera.distortion = [-0.3, 0.1, 0.004, -0.003, 0.02, 0.05, 0.01, 0.003];
    projector.distortion = [0.15, -0.05, -0.002, 0.003, 0.0, 0.02, 0.0, 0.0];
    let rotation = [[0.96, 0.0, 0.28], [0.0, 1.0, 0.0], [-0.28, 0.0, 0.96]];
    for (orientation, translation, [a, b, c]) in [
        ("vertical", [-300.0, -60.0, 30.0], [1.0, 0.0, 0.0]),
        ("horizontal", [-250.0, -150.0, 30.0], [0.0, 1.0, 0.0]),
        ("diagonal", [-300.0, -60.0, 30.0], [1.0, 0.5, -0.25]),
        ("antidiagonal", [-300.0, 10.0, 30.0], [1.0, -0.5, 569.75]),
    ] {
        let triangulator =
            Triangulator::new(&Calibration::new(camera, projector, rotation, translation).unwrap())
                .unwrap();
        let point = |index: usize| {
            let pixel = [(index % 160) as f64, (index / 160) as f64];
            let point = camera.ray(pixel).map(|part| part * (1000.0 + 80.0 * (index as f64).sin()));
            assert!(
                pixel_of(&camera, point)
                    .iter()
                    .zip(pixel)
                    .all(|(seen, pixel)| (seen - pixel).abs() < 1e-5)
            );
            point
        };
        let points: Vec<[f64; 3]> = (0..160 * 120).map(point).collect();
        let moved = |point: &[f64; 3]| {
            [0, 1, 2].map(|row| {
                (0..3).map(|at| rotation[row][at] * point[at]).sum::<f64>() + translation[row]
            })
        };
        let lit: Vec<[f64; 2]> =
            points.iter().map(|point| pixel_of(&projector, moved(point))).collect();
        let sources = Sources::new(recipe(&format!("projector=dlp4500 orientation={orientation}")));
        let one = MapValues::new(
            &[120, 160],
            lit.iter().map(|[x, y]| (a * x + b * y + c) as f32).collect::<Vec<_>>(),
            &sources,
        );
        let mut both: Vec<f32> = lit.as_flattened().iter().map(|&value| value as f32).collect();
        both[2 * 5000 + 1] += 40.0;
        for (map, wrong) in
            [(one, 0), (MapValues::new(&[120, 160, 2], both, &Sources::new(Recipe::new())), 1)]
        {
            let cloud = triangulator.triangulate(map.unwrap()).unwrap();
            assert!(
                cloud.warnings().is_empty() && cloud.count() == points.len() - wrong,
                "{orientation}: {cloud}"
            );
            for (found, truth) in
                cloud.points().iter().zip(&points).filter(|(found, _)| found[2].is_finite())
            {
                assert!(
                    (0..3).all(|at| (f64::from(found[at]) - truth[at]).abs() < 1e-5 * truth[2]),
                    "{orientation}: {found:?} {truth:?}"
                );
            }
        }
    }
}

fn scanned() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("render --fringes 80");
    sandbox.ok("simulate --from pattern.png --scene plane --camera 640x480 --roll 15 -o photo.png --calibration rig.json");
    sandbox
}

#[test]
fn one_photo_becomes_a_cloud_of_the_wall_in_every_format() {
    let sandbox = scanned();
    sandbox.ok("decode photo.png --from pattern.png -o own.npy --texture texture.png");
    let outcome = sandbox.ok("triangulate photo.png --from pattern.png --calibration rig.json -o a.ply -o a.npy -o a.tif -o a.png --json");
    assert!(!outcome.stderr.contains("warning"), "{}", outcome.stderr);
    let ((shape, points), rig) =
        (sandbox.array("a.npy"), Calibration::read(sandbox.path("rig.json")).unwrap());
    assert_eq!(shape, [480, 640, 3]);
    let photo = sandbox.image("texture.png");
    let found: Vec<_> = points
        .as_chunks::<3>()
        .0
        .iter()
        .zip(photo.pixels())
        .filter(|(point, _)| point[2].is_finite())
        .collect();
    let is_on_wall = |point: &[f32; 3]| {
        let [x, y, z] = [0, 1, 2].map(|row| {
            (0..3).map(|at| rig.rotation[row][at] * f64::from(point[at])).sum::<f64>()
                + rig.translation[row]
        });
        (0.1 * x + 0.05 * y - (z - 1500.0)).abs() < 2.0
    };
    assert!(
        found.len() > 150_000
            && found.iter().filter(|(point, _)| is_on_wall(point)).count() * 100 > found.len() * 98
    );
    assert_eq!(outcome.json()["points"], found.len());

    let ply = sandbox.read("a.ply");
    let vertices: Vec<u8> = found
        .iter()
        .flat_map(|(point, color)| point.iter().flat_map(|part| part.to_le_bytes()).chain(color.0))
        .collect();
    let header = str::from_utf8(ply.strip_suffix(&vertices[..]).unwrap()).unwrap();
    assert!(
        header.contains(&format!("element vertex {}\n", found.len()))
            && header.ends_with("uchar blue\nend_header\n")
    );
    let depths: Vec<u8> =
        points.iter().skip(2).step_by(3).flat_map(|depth| depth.to_le_bytes()).collect();
    assert!(sandbox.read("a.tif").ends_with(&depths) && sandbox.image("a.png").width() == 640);

    sandbox.ok("decode photo.png --from pattern.png -o map.npy -o map.tif");
    for (map, warnings) in
        [("map.npy --from pattern.png", 0), ("map.tif --orientation vertical", 0), ("map.npy", 1)]
    {
        let outcome =
            sandbox.ok(&format!("triangulate {map} --calibration rig.json -o b.npy -o b.ply"));
        assert_eq!(outcome.stderr.matches("x is assumed").count(), warnings);
        assert!(bits(&sandbox.array("b.npy").1) == bits(&points));
    }
    sandbox.exits(2, "triangulate map.npy --calibration rig.json -o map.npy", &["would overwrite"]);
    sandbox.exits(
        2,
        "triangulate photo.png --from pattern.png --calibration rig.json -o photo.png",
        &["would overwrite"],
    );
    sandbox.exits(2, "triangulate map.npy --calibration rig.json -o scan.obj", &["use .ply"]);
}

#[test]
fn a_calibration_that_does_not_belong_is_refused_or_warned_of() {
    let sandbox = scanned();
    sandbox.ok("decode photo.png --from pattern.png -o x.npy");
    sandbox.ok("simulate --kind gray --step 16 --scene plane --camera 640x480 --roll 15 -o gray");
    sandbox.ok("decode gray -o xy.tif");
    let with = |code: i32, map: &str, change: fn(&mut Calibration), phrases: &[&str]| {
        let mut rig = Calibration::read(sandbox.path("rig.json")).unwrap();
        change(&mut rig);
        rig.save(sandbox.path("other.json")).unwrap();
        let _ = std::fs::remove_file(sandbox.path("c.ply"));
        let outcome = sandbox.exits(
            code,
            &format!("triangulate {map} --calibration other.json -o c.ply"),
            phrases,
        );
        assert!(
            sandbox.path("c.ply").exists() == (code == 0)
                && (code != 0 || outcome.stderr.contains("warning") != phrases.is_empty())
        );
    };
    let (x, xy) = ("x.npy --from pattern.png", "xy_y.tif xy_x.tif");
    with(0, xy, |_| (), &[]);
    with(0, xy, |rig| rig.projector.matrix[1][2] += 8.0, &["seems to have moved"]);
    with(2, x, |rig| rig.camera.size = Size::new(1280, 960).ok(), &["1280x960", "640x480"]);
    with(2, x, |rig| (rig.camera.size, rig.camera.matrix[0][2]) = (None, 640.0), &["another size"]);
    with(2, x, |rig| rig.projector.size = Size::new(1280, 720).ok(), &["1280x720", "1920x1080"]);
    with(
        2,
        "x.npy",
        |rig| rig.projector.size = Size::new(1280, 720).ok(),
        &["outside a projector"],
    );
    with(1, x, |rig| rig.translation = rig.translation.map(|part| -part), &["behind the camera"]);
    with(1, x, |rig| rig.translation[0] = 0.0, &["along the baseline", "--orientation horizontal"]);
    with(
        0,
        "x.npy --orientation vertical",
        |rig| (rig.translation[1], rig.projector.size) = (1500.0, None),
        &["nearly along the baseline"],
    );
}

#[test]
fn another_rig_is_refused_unless_forced_and_normals_face_the_camera() {
    let sandbox = Sandbox::new();
    let rig = "--kind gray --size 400x300 --scene plane --camera 480x360";
    sandbox.ok(&format!("simulate {rig} -o photos --calibration rig.json"));
    sandbox.ok(&format!("simulate {rig} --roll 40 -o other --calibration other.json"));
    sandbox.exits(1, "triangulate photos --calibration other.json", &["calibration", "--force"]);
    sandbox.exits(0, "triangulate photos --calibration other.json --force", &["another rig"]);

    sandbox.ok("triangulate photos --calibration rig.json --normals -o cloud.ply");
    let file = sandbox.read("cloud.ply");
    let end = file.windows(11).position(|word| word == b"end_header\n").unwrap() + 11;
    assert!(String::from_utf8_lossy(&file[..end]).contains("float z\nproperty float nx\n"));
    let (vertices, rest) = file[end..].as_chunks::<27>();
    assert!(rest.is_empty() && vertices.len() > 100_000);
    for vertex in vertices {
        let number = |at: usize| f32::from_le_bytes(vertex.as_chunks().0[at]);
        let dot = |first: usize| (0..3).map(|axis| number(first + axis) * number(3 + axis)).sum();
        let (towards, length): (f32, f32) = (dot(0), dot(3));
        assert!(towards < 0.0 && (length - 1.0).abs() < 1e-3);
    }
}

#[test]
fn a_projector_that_is_counted_in_other_units_gives_the_same_points() {
    let sandbox = scanned();
    let triangulate = "triangulate photo.png --from pattern.png -o cloud.npy --calibration";
    sandbox.ok(&format!("{triangulate} rig.json"));
    let wanted = sandbox.array("cloud.npy").1;
    for [across, down] in [[0.5, 1.0], [0.5, 0.5], [0.25, 0.5], [2.0, 1.0]] {
        let mut rig = Calibration::read(sandbox.path("rig.json")).unwrap();
        for (axis, scale) in [across, down].into_iter().enumerate() {
            let row = &mut rig.projector.matrix[axis];
            row[axis] *= scale;
            row[2] = (row[2] + 0.5) * scale - 0.5;
        }
        rig.projector.size = Size::new((1920.0 * across) as u32, (1080.0 * down) as u32).ok();
        rig.save(sandbox.path("other.json")).unwrap();
        sandbox.exits(0, &format!("{triangulate} other.json"), &["scaled"]);
        let points = sandbox.array("cloud.npy").1;
        let is_same = |(a, b): (&f32, &f32)| (a - b).abs() < 1e-3 || (a.is_nan() && b.is_nan());
        assert!(points.len() == wanted.len() && points.iter().zip(&wanted).all(is_same));

        rig.projector.size = None;
        rig.save(sandbox.path("other.json")).unwrap();
        sandbox.exits(2, &format!("{triangulate} other.json"), &["projector_size"]);
    }
}
