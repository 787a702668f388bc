//! Calibrations as we and other programs save them.

use fringehop::{Calibration, Lens, Size};

use crate::support::{Dice, Sandbox, as_saved, project_file};

const GOLDEN: &str = "tests/goldens/calibration-v1/rig.json";

/// More keys, with their numbers.
type Extra<'a> = &'a [(&'a str, &'a [f64])];

fn rig() -> Calibration {
    let mut camera = Lens::new([3450.0, 3449.5], [640.25, 512.5], Size::new(1280, 1024).ok());
    let mut projector = Lens::new([1890.0, 1895.0], [500.0, 865.0], Size::new(1024, 768).ok());
    camera.distortion[..5].copy_from_slice(&[-0.25, 0.5, 0.001, -0.002, 3.0]);
    projector.distortion = [0.01, -0.02, 0.0, 0.0, 0.0, 0.125, 0.0, 1e-7];
    let rotation = [[0.96, 0.0, 0.28], [0.0, 1.0, 0.0], [-0.28, 0.0, 0.96]];
    Calibration::new(camera, projector, rotation, [-300.0, 20.5, 8.0]).unwrap()
}

/// The rig under some keys, in one of OpenCV's three languages.
fn stored(language: &str, keys: &str, extra: Extra<'_>) -> String {
    let Calibration { camera, projector, rotation, translation, .. } = rig();
    let parts = [
        camera.matrix.as_flattened(),
        &camera.distortion[..5],
        projector.matrix.as_flattened(),
        &projector.distortion,
        rotation.as_flattened(),
        &translation,
    ];
    let entry = |(key, data): (&str, &[f64])| {
        let (rows, cols) = if data.len() == 9 { (3, 3) } else { (data.len(), 1) };
        let numbers: Vec<String> = data
            .iter()
            .map(|number| format!("{number:?} ").replace(".0 ", ".").replace("e-7", "e-007"))
            .collect();
        match (language, numbers.join(", ")) {
            ("xml", one) if rows == 1 => format!("<{key}>{one}</{key}>"),
            ("xml", _) => format!(
                "<{key} type_id=\"opencv-matrix\">\n<rows>{rows}</rows><cols>{cols}</cols><dt>d</dt>\n<data>\n{}</data></{key}>",
                numbers.join(" ")
            ),
            ("yaml", all) => format!(
                "{key}: !!opencv-matrix\n   rows: {rows}\n   cols: {cols}\n   dt: d\n   data: [ {all} ]"
            ),
            (_, all) => format!(
                "\t\"{key}\": {{\"type_id\": \"opencv-nd-matrix\", \"sizes\": [{}], \"data\": [{all}]}},",
                data.len()
            ),
        }
    };
    let body = keys
        .split(' ')
        .zip(parts)
        .chain(extra.iter().copied())
        .map(entry)
        .collect::<Vec<_>>()
        .join("\n");
    match language {
        "xml" => format!("<?xml version=\"1.0\"?>\n<opencv_storage>\n{body}\n</opencv_storage>\n"),
        "yaml" => format!("%YAML:1.0\n{body}\n"),
        _ => format!("{{\n// a comment: by OpenCV\n{}\n}}\n", body.trim_end_matches(',')),
    }
}

#[test]
fn the_first_format_keeps_opening_and_is_what_we_write() {
    let (sandbox, mut wanted) = (Sandbox::new(), rig());
    wanted.unit = Some("mm".to_owned());
    assert_eq!(Calibration::read(project_file(GOLDEN)).unwrap(), wanted);
    wanted.save(sandbox.path("rig.json")).unwrap();
    let json = |bytes: &[u8]| serde_json::from_slice::<serde_json::Value>(bytes).unwrap();
    assert_eq!(
        json(&sandbox.read("rig.json")),
        json(&std::fs::read(project_file(GOLDEN)).unwrap())
    );
}

#[test]
fn every_spelling_reads_alike_in_every_language_and_encoding() {
    let slstudio: [(&str, &[f64]); 4] = [
        ("frameWidth", &[1280.0]),
        ("frameHeight", &[1024.0]),
        ("screenResX", &[1024.0]),
        ("screenResY", &[768.0]),
    ];
    let programs: [(&str, Extra<'_>); 6] = [
        (
            "cam_int cam_dist proj_int proj_dist rotation translation",
            &[("img_shape", &[1024.0, 1280.0])],
        ),
        (
            "cam_int cam_dist proj_int proj_dist roration translation",
            &[("img_shape", &[1024.0, 1280.0])],
        ),
        ("cam_K cam_kc proj_K proj_kc R T", &[]),
        ("CAM_K CAM_KC PROJ_K PROJ_KC r t", &[]),
        ("Kc kc Kp kp Rp Tp", &slstudio),
        ("M1 D1 M4 D4 Rlp Tlp", &[("S", &[1280.0, 1024.0])]),
    ];
    for ((keys, sizes), language) in programs
        .into_iter()
        .flat_map(|program| ["xml", "yaml", "json"].map(|language| (program, language)))
    {
        let mut wanted = rig();
        wanted.camera.size.take_if(|_| sizes.is_empty());
        wanted.projector.size.take_if(|_| sizes.len() < 4);
        for bytes in as_saved(&stored(language, keys, sizes)) {
            assert_eq!(Calibration::from_bytes(&bytes).unwrap(), wanted, "{keys} in {language}");
        }
    }
}

#[test]
fn a_broken_file_gets_its_cause() {
    let golden = std::fs::read_to_string(project_file(GOLDEN)).unwrap();
    let changed = |from: &str, to: &str| golden.replacen(from, to, 1);
    for (text, cause) in [
        (changed("\"format\": 1", "\"format\": 2"), "upgrade"),
        (changed("\"rotation\"", "\"turn\""), "lacks rotation. Its keys are 'format', 'unit'"),
        (changed("\"unit\"", "\"rotation\""), "more than once"),
        (changed("3450.0", ".Nan"), "not a finite number"),
        (changed("3450.0", "-3450.0"), "no lens"),
        (changed("3450.0, ", ""), "8 numbers"),
        (changed("0.96", "0.5"), "no rotation"),
        (changed("-300.0, 20.5, 8.0", "0, 0, 0"), "no baseline"),
        (changed("[1280, 1024]", "[1280.5, 1024]"), "no size"),
        (golden[..400].to_owned(), "broken JSON"),
        (String::new(), "no named values"),
        (format!("{{\"a\": {}", "[".repeat(100)), "nested"),
        ("a:\n".to_owned() + &"- ".repeat(100_000), "nested"),
        ("<a><!-- </a> -->".repeat(100_000), "nested"),
    ] {
        let error = Calibration::from_bytes(text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "no '{cause}' in: {error}");
    }
    let sandbox = Sandbox::new();
    sandbox.write("large.json", vec![b' '; 5 << 20]);
    sandbox.exits(2, "triangulate map.npy --calibration large.json", &["larger than 4 MiB"]);
}

#[test]
fn a_mutated_file_is_refused_or_is_a_rig_that_we_can_save() {
    let (mut dice, sandbox, mut refused) = (Dice::new(18), Sandbox::new(), 0);
    for round in 0..1500 {
        let text = stored(
            ["xml", "yaml", "json"][round % 3],
            "M1 D1 M4 D4 Rlp Tlp",
            &[("S", &[1280.0, 1024.0])],
        );
        let mut bytes = as_saved(&text).swap_remove(dice.pick(&[0, 0, 0, 2, 3]));
        let at = dice.between(0, bytes.len() - 1);
        match dice.between(0, 3) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(at..dice.between(at, (at + 40).min(bytes.len())))),
            2 => bytes[at] ^= 1 << dice.between(0, 7),
            _ => bytes.insert(at, dice.pick(b"[]{}<>:,&*!-e9\"\n")),
        }
        match Calibration::from_bytes(&bytes) {
            Ok(read) => {
                read.save(sandbox.path("again.json")).unwrap();
                assert_eq!(Calibration::read(sandbox.path("again.json")).unwrap(), read);
            }
            Err(error) => {
                refused += usize::from(error.kind() == fringehop::ErrorKind::InvalidInput)
            }
        }
    }
    assert!(refused > 900, "{refused}");
}

#[test]
fn other_lens_models_are_refused_by_name_and_other_keys_are_passed_over() {
    let sandbox = Sandbox::new();
    let read = |entry: &str| {
        let lens = r#""camera_matrix": [900, 0, 320, 0, 900, 240, 0, 0, 1], "dist_coeffs": [0.1, 0, 0, 0]"#;
        sandbox.write("camera.json", format!("{{{entry}, {lens}}}"));
        Lens::read_camera(sandbox.path("camera.json")).map_err(|error| error.to_string())
    };
    for (entry, model) in [
        (r#""fisheye_model": 1"#, "fisheye"),
        (r#""distortion_model": "equidistant""#, "equidistant"),
        (r#""camera_model": "fisheye""#, "fisheye"),
        (r#""Distortion_Model": "spline""#, "spline"),
        (r#""model": "OPENCV_FISHEYE""#, "OPENCV_FISHEYE"),
    ] {
        assert!(read(entry).is_err_and(|text| text.contains(&format!("'{model}'"))), "{entry}");
    }
    for entry in [
        r#""fisheye_model": 0"#,
        r#""distortion_model": "plumb_bob""#,
        r#""format": "MJPG""#,
        r#""format": 16"#,
        r#""model": "C920""#,
    ] {
        assert!(read(entry).is_ok(), "{entry}");
    }
    let golden = std::fs::read_to_string(project_file(GOLDEN)).unwrap();
    let fisheye = golden.replacen('{', r#"{"projector_model": "fisheye","#, 1);
    assert!(Calibration::from_bytes(fisheye.as_bytes()).is_err());
    let archive = Calibration::from_bytes(b"PK\x03\x04\0\0mtx.npy").unwrap_err().to_string();
    assert!(archive.contains("NumPy") && archive.contains("JSON"), "{archive}");
}

#[test]
fn opencvs_escapes_channels_and_gzip_are_read() {
    let sandbox = Sandbox::new();
    let plain = stored("yaml", "cam_K cam_kc proj_K proj_kc R T", &[]);
    let odd = plain.replace("rows: 3\n   cols: 1\n   dt: d", "rows: 1\n   cols: 1\n   dt: \"3d\"")
        + "note: \"the lab\\'s rig\"\n";
    let gzip = zlib_rs::DeflateConfig { window_bits: 31, ..Default::default() };
    let zipped = zlib_rs::compress_slice(&mut [0; 4096], odd.as_bytes(), gzip).0.to_vec();
    let read = |content: &[u8]| {
        sandbox.write("rig.yml", content);
        Calibration::read(sandbox.path("rig.yml"))
    };
    let wanted = read(plain.as_bytes()).unwrap();
    assert!(
        odd.contains("3d")
            && read(odd.as_bytes()).unwrap() == wanted
            && read(&zipped).unwrap() == wanted
    );
    assert!(read(&zipped[..99]).unwrap_err().to_string().contains("gzip"));
}
