//! No command replaces or deletes a file that it reads, or that it cannot prove to have written.

use fringehop::SideFile;

use crate::support::{Outcome, Sandbox, project_file};

const SMALL: &str = "--kind phase --size 64x48 --camera 64x48";

#[test]
fn an_input_is_recognised_under_any_spelling() {
    let sandbox = Sandbox::new();
    sandbox.ok("render --fringes 40 -o p.png");
    sandbox.ok("simulate --from p.png --camera 300x200 -o s.png");
    sandbox.write("sub/keep", "");
    let absolute = format!("\"{}\"", sandbox.path("s.png").display());
    #[cfg_attr(not(unix), expect(unused_mut))]
    let mut spellings = vec!["new/../s.png", "./S.PNG", "sub/a/b/../../../s.png", &absolute];
    #[cfg(unix)]
    {
        sandbox.shell("ln -s s.png soft.png; ln s.png hard.png; ln -s . here; ln -s sub/none gone");
        spellings.extend(["soft.png", "hard.png", "here/new/../s.png", "gone/../../s.png"]);
    }
    let (names, photo) = (sandbox.names("."), sandbox.read("s.png"));
    for spelling in spellings {
        for command in [
            "decode s.png --from p.png -o",
            "simulate --from s.png -o",
            "simulate --from s.png -o other.png --truth",
        ] {
            sandbox.exits(2, &format!("{command} {spelling}"), &["would overwrite"]);
        }
    }
    sandbox.exits(2, "preview --from p.png -o new/../p.png", &["would overwrite"]);
    sandbox.exits(2, "render --from p.png -o a.png --manifest x/../p.png", &["would overwrite"]);
    assert!(sandbox.names(".") == names && sandbox.read("s.png") == photo);
}

#[test]
fn a_rig_file_of_the_users_does_not_make_real_photos_ours() {
    let sandbox = Sandbox::new();
    sandbox.ok("simulate --kind gray --size 16x16 --camera 64x48 -o real");
    sandbox.write("real/rig.json", r#"{"baseline": 300}"#);
    let before = sandbox.snapshot("real");
    sandbox.exits(2, &format!("simulate {SMALL} -o real"), &["not simulated"]);
    assert!(sandbox.snapshot("real") == before);
    sandbox.write("empty/rig.json", "mine");
    sandbox.exits(2, &format!("simulate {SMALL} -o empty"), &["rig.json", "not simulated"]);
}

#[test]
fn a_simulated_photo_that_has_changed_stays() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("simulate {SMALL} -o photos"));
    sandbox.write("photos/001_shift1of4.png", "now a real one");
    sandbox.exits(2, &format!("simulate {SMALL} -o photos"), &["001_shift1of4.png", "changed"]);
    sandbox.ok(&format!("simulate {SMALL} --steps 3 -o photos"));
    assert_eq!(sandbox.read("photos/001_shift1of4.png"), b"now a real one");
    assert_eq!(sandbox.names("photos").len(), 6);
}

#[test]
fn a_side_file_replaces_only_one_of_its_own_sort() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "measured.json",
        std::fs::read(project_file("tests/goldens/calibration-v1/rig.json")).unwrap(),
    );
    sandbox.write("set.toml", "[[pattern]]");
    sandbox.ok("batch set.toml -o set");
    let simulate = "simulate --fringes 40 --camera 320x240 -o photo.png";
    let decode = "decode photo.png --fringes 40 -o map.npy";
    for _ in 0..2 {
        sandbox.ok("render --manifest own.json");
        for format in ["npy", "tif", "png"] {
            sandbox.ok(&format!("{simulate} --calibration rig.json --truth truth.{format}"));
            sandbox.ok(&format!("{decode} --confidence sure.{format}"));
        }
    }
    sandbox.ok("triangulate photo.png --fringes 40 --calibration rig.json -o cloud.ply");
    for (command, file) in [
        (format!("{simulate} --calibration"), "measured.json"),
        (format!("{simulate} --calibration"), "own.json"),
        (format!("{simulate} --truth"), "map.npy"),
        (format!("{simulate} --truth"), "pattern.png"),
        (format!("{decode} --confidence"), "truth.npy"),
        (format!("{decode} --confidence"), "truth.tif"),
        (format!("{decode} --confidence"), "pattern.png"),
        ("render --manifest".to_owned(), "set.toml"),
        ("render --manifest".to_owned(), "rig.json"),
        ("render --manifest".to_owned(), "set/manifest.json"),
    ] {
        let before = sandbox.read(file);
        sandbox.exits(2, &format!("{command} {file}"), &[file, "must stay", "another name"]);
        assert_eq!(sandbox.read(file), before);
    }
}

#[test]
fn no_side_file_replaces_a_file_of_the_users() {
    let sandbox = Sandbox::new();
    sandbox.write("set.toml", "[[pattern]]");
    sandbox.ok("render --size 40x30 --fringes 8 -o own.png");
    let simulate = "simulate --fringes 40 --camera 320x240 -o photo.png";
    let decode = "decode photo.png --fringes 40 -o map.npy";
    sandbox.ok(simulate);
    for &sort in SideFile::ALL {
        let (line, file) = match sort {
            SideFile::Manifest => ("render --manifest a.json".to_owned(), "a.json"),
            SideFile::ContactSheet => ("batch set.toml --preview b.png".to_owned(), "b.png"),
            SideFile::TrueMap => (format!("{simulate} --truth c.png"), "c.png"),
            SideFile::SimulatedCalibration => {
                (format!("{simulate} --calibration d.json"), "d.json")
            }
            SideFile::Confidence => (format!("{decode} --confidence e.png"), "e.png"),
            SideFile::Texture => (format!("{decode} --texture f.png"), "f.png"),
            SideFile::StagePicture => (format!("{decode} --debug g"), "g/01-photos.png"),
            SideFile::Board => ("calibrate --board h.svg".to_owned(), "h.svg"),
            _ => panic!("{sort:?} has no command here"),
        };
        sandbox.ok(&line);
        sandbox.ok(&line);
        sandbox.write(file, sandbox.read("own.png"));
        let before = sandbox.snapshot(".");
        sandbox.exits(2, &line, &["must stay"]);
        assert!(sandbox.snapshot(".") == before, "{line}");
    }
    sandbox.write("photo-t.png", sandbox.read("own.png"));
    let each = "decode --each photo.png --fringes 40 -o {}.npy --texture {}-t.png";
    sandbox.exits(2, each, &["must stay"]);
}

/// A command line for each flag that names an output, and for each way to read files.
fn lines_with_an_output() -> Vec<(String, Vec<&'static str>)> {
    let frames = vec!["frames/000_stripes.png", "frames/manifest.json"];
    let sources = [
        ("--from p.json", vec!["p.png", "p.json"]),
        ("--from p.png", vec!["p.png"]),
        ("--from frames", frames.clone()),
        ("--from frames/manifest.json", frames),
        ("--from set.toml", vec!["set.toml", "codes.csv"]),
        ("--sequence-file codes.csv", vec!["codes.csv"]),
    ];
    let commands: [(&str, &[&str], &[&str]); 7] = [
        ("render", &["-o", "-o new.png --manifest"], &[]),
        ("preview", &["-o"], &[]),
        ("simulate", &["-o", "-o new.png --truth", "-o new.png --calibration"], &[]),
        (
            "decode photo.png --truth truth.npy",
            &["-o", "--confidence", "--texture"],
            &["photo.png", "truth.npy"],
        ),
        ("triangulate photo.png --calibration rig.json", &["-o"], &["photo.png", "rig.json"]),
        ("calibrate photo.png --camera-calibration rig.json", &["-o"], &["photo.png", "rig.json"]),
        ("calibrate", &["--board"], &[]),
    ];
    let mut lines = vec![("batch set.toml --preview".to_owned(), vec!["set.toml", "codes.csv"])];
    for (command, flags, own) in commands {
        for (flag, (source, read)) in
            flags.iter().flat_map(|flag| sources.iter().map(move |source| (flag, source)))
        {
            lines.push((format!("{command} {source} {flag}"), [read, own].concat()));
        }
    }
    lines
}

#[test]
fn no_output_of_any_command_replaces_what_it_reads() {
    let sandbox = Sandbox::new();
    sandbox.write("codes.csv", sandbox.ok("sequence --fringes 40").stdout);
    sandbox.write("set.toml", "[[pattern]]\nsequence-file = 'codes.csv'");
    sandbox.ok("batch set.toml -o frames");
    sandbox.ok("render --fringes 40 -o p.png --manifest p.json");
    sandbox.ok("simulate --from p.png --camera 320x240 --truth truth.npy --calibration rig.json");
    let before = sandbox.snapshot(".");
    for (line, inputs) in lines_with_an_output() {
        // Only `render` may update the one pattern that it starts from.
        let may_update = |input: &str| {
            line.starts_with("render") && (input.ends_with(".json") == line.ends_with("--manifest"))
        };
        for input in inputs.into_iter().filter(|input| {
            !may_update(input) || input.ends_with(".csv") || input.ends_with(".toml")
        }) {
            let outcome = Outcome::of(&mut sandbox.command(&format!("{line} {input}")));
            assert!(outcome.stderr.contains("error: "), "{line} {input}");
            assert!(sandbox.snapshot(".") == before, "{line} {input}");
        }
    }
    sandbox.exits(2, "simulate --from p.json -o p.png", &["would overwrite"]);
    sandbox.exits(
        2,
        "decode photo.png --from frames -o frames/000_stripes.png",
        &["would overwrite"],
    );
}

#[test]
fn a_measured_table_and_a_users_array_are_no_side_files() {
    let sandbox = Sandbox::new();
    let simulate = "simulate --fringes 40 --camera 320x240 --truth";
    let decode = "decode photo.png --fringes 40";
    for _ in 0..2 {
        sandbox.ok(&format!("{simulate} truth.csv"));
        sandbox.ok(&format!("{decode} -o real.csv"));
    }
    sandbox.exits(2, &format!("{simulate} real.csv"), &["must stay"]);
    for (kind, shape, values) in [
        ("<f8", "2, 2", [1f64.to_le_bytes(); 4].concat()),
        ("<f4", "1, 2", [0.5f32.to_le_bytes(); 2].concat()),
    ] {
        let header = format!(
            "{:117}\n",
            format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({shape}), }}")
        );
        sandbox.write("mask.npy", [b"\x93NUMPY\x01\0\x76\0", header.as_bytes(), &values].concat());
        sandbox.exits(2, &format!("{decode} --confidence mask.npy"), &["must stay"]);
    }
}

#[test]
fn a_debug_folder_shows_the_stages_of_one_run() {
    let sandbox = Sandbox::new();
    sandbox.ok("simulate --fringes 40 --camera 320x240");
    sandbox.ok("render --kind solid --size 320x240 --color black -o black.png");
    sandbox.ok("decode photo.png --fringes 40 --debug both");
    for folder in ["both", "fresh"] {
        sandbox.write(&format!("{folder}/09-mine.png"), sandbox.read("black.png"));
        sandbox.exits(1, &format!("decode black.png --fringes 40 --debug {folder}"), &[]);
    }
    assert!(sandbox.snapshot("both") == sandbox.snapshot("fresh"));
}
