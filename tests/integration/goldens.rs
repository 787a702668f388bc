//! Stored data keeps opening, and yields the same pixels for ever.
//!
//! Each `v1` folder of `tests/goldens` holds a set, and the frames and manifest that were made
//! from it. They are never made again: a failure here means that a user's stored pattern would change.

use std::fs;

use fringehop::{Frame, Inspection, PatternSet, Recipe};

use crate::support::{Sandbox, digits, project_file};

#[test]
fn version_1_sets_recipes_and_manifests_give_their_pixels() {
    assert_eq!(compared_frames("v1", "set.csv"), 4);
    for folder in ["v1", "v1-kinds", "v1-tints"] {
        let stored = fs::read_dir(project_file(&format!("tests/goldens/{folder}/frames"))).unwrap();
        assert_eq!(compared_frames(folder, "set.toml") + 1, stored.count());
    }
}

/// Compares each frame of a set with its stored file, and counts them.
fn compared_frames(folder: &str, set: &str) -> usize {
    let folder = project_file("tests/goldens").join(folder);
    let set = PatternSet::read(folder.join(set)).unwrap();
    let folder = folder.join("frames");
    for (name, frame) in set.frames() {
        let path = folder.join(name);
        let stored = image::open(&path).unwrap().into_rgb8().into_raw();
        assert!(frame.to_rgb8() == stored, "{name} from the set");
        assert!(
            Frame::new(&Recipe::read(&path).unwrap()).unwrap().to_rgb8() == stored,
            "{name} from its recipe"
        );
        let inspection = Inspection::new(&path, Some(&folder.join("manifest.json"))).unwrap();
        assert_eq!(inspection.matches_recipe, Some(true), "{name} from the manifest");
    }
    set.frames().len()
}

#[test]
fn a_version_1_folder_is_still_known_as_ours() {
    let sandbox = Sandbox::new();
    for entry in fs::read_dir(project_file("tests/goldens/v1/frames")).unwrap().map(Result::unwrap)
    {
        sandbox.write(
            &format!("out/{}", entry.file_name().display()),
            fs::read(entry.path()).unwrap(),
        );
    }
    sandbox.write("set.toml", "[[pattern]]");
    sandbox.ok("batch set.toml -o out");
    assert_eq!(sandbox.names("out"), ["000_stripes.png", "manifest.json"]);
}

#[test]
fn seeds_give_their_pinned_codes() {
    let sandbox = Sandbox::new();
    for (options, codes) in [
        ("-k 4 --method random", "012102131232120230323132031030201013"),
        (
            "--method random --seed 42 --fringes 48",
            "014641326423246565254143521046250304031363612314",
        ),
        ("--method optimized --fringes 48", "425245254241450614236163605416016136325052303013"),
        ("--method optimized --seed 7 -k 4", "012031013123202302121030321323130102"),
    ] {
        assert_eq!(sandbox.codes(options), digits(codes), "{options}");
    }
}
