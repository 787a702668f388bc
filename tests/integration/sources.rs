//! What was projected: a folder's manifest, `--from` and the recipe flags together.

use crate::support::{Sandbox, bits};

#[test]
fn sources_that_agree_change_nothing_and_a_conflict_names_both() {
    let sandbox = Sandbox::new();
    sandbox.ok("simulate --fringes 60 --camera 500x300 -o one/");
    sandbox.ok("render --fringes 60 -o same.png");
    sandbox.ok("render --fringes 60 -o same.bmp");
    sandbox.ok("render --fringes 61 -o other.png");
    let map = |arguments: &str| {
        let outcome = sandbox.ok(&format!("decode {arguments} -o map.npy"));
        assert!(!outcome.stderr.contains("warning"), "{arguments}: {}", outcome.stderr);
        bits(&sandbox.array("map.npy").1)
    };
    let expected = map("one");
    for arguments in [
        "one --size 1920x1080",
        "one --projector 1080p --fringes 60 --kind stripes",
        "one --from same.png",
        "one --from same.bmp",
        "one --from other.png --fringes 60",
        "one/*.png",
    ] {
        assert!(map(arguments) == expected, "{arguments}");
    }
    for (arguments, other) in [
        ("--size 1280x720", "--size '1280x720'"),
        ("--size 1920x1080 --fringes 61", "--fringes '61'"),
        ("--step 4", "--step"),
        ("--from other.png", "'other.png'"),
    ] {
        sandbox.exits(2, &format!("decode one {arguments}"), &[other, "manifest.json"]);
    }
}

#[test]
fn flags_change_one_recipe_and_the_size_of_a_set() {
    let sandbox = Sandbox::new();
    sandbox.ok("render");
    sandbox.ok("simulate --from pattern.png --fringes 60 --camera 500x300");
    sandbox.exits(0, "decode photo.png --from pattern.png --fringes 60", &["overrides"]);
    sandbox.write("set.toml", "[[pattern]]\nkind = 'gray'");
    sandbox.ok("simulate --from set.toml --size 16x8 --camera 64x48");
    assert_eq!(sandbox.frames("photos/manifest.json").len(), 16);
    sandbox.ok("decode photos --from set.toml --size 16x8");
    sandbox.exits(2, "decode photos --from set.toml", &["46 frames against 16"]);
    sandbox.exits(2, "simulate --from set.toml --step 2", &["--step '2'", "set.toml"]);
}

#[test]
fn a_folder_of_another_programs_pattern_decodes() {
    let sandbox = Sandbox::new();
    sandbox.ok("render --fringes 60 -o foreign.bmp");
    sandbox.ok("simulate --from foreign.bmp --camera 500x300 -o ff/");
    assert!(sandbox.ok("decode ff --json").json()["percent"].as_f64() > Some(50.0));
    sandbox.ok("simulate --fringes 50 --camera 500x300 -o ff/");
    assert_eq!(sandbox.names("ff"), ["000_stripes.png", "manifest.json", "rig.json"]);
}

#[test]
fn a_packed_image_is_named_as_such() {
    let sandbox = Sandbox::new();
    sandbox.ok("simulate --fringes 80 --camera 640x480");
    for (options, code) in [("", 1), ("--bit-depth 1", 2), ("--manifest packed.json", 2)] {
        sandbox.ok(&format!("render --fringes 80 --split-channels --pack -o p.bmp {options}"));
        sandbox.exits(code, "decode photo.png --from p.bmp", &["packed planes", "manifest"]);
    }
}
