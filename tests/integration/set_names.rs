//! The set key `file`, and the commands that must follow a set's order whatever its names are.

use std::process::Stdio;

use crate::support::Sandbox;

fn with_set(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("set.toml", text);
    sandbox
}

fn names(set: &str, flags: &str) -> Vec<String> {
    let listed = with_set(set).ok(&format!("batch set.toml --dry-run {flags}")).stdout;
    listed.lines().map(str::to_owned).collect()
}

#[test]
fn placeholders_stand_for_the_values_in_use() {
    let gray = "kind = 'gray'\nsize = '2x1'";
    for (template, pattern, expected) in [
        ("p_{number:02}.BMP", gray, "p_01.BMP p_02.BMP p_03.BMP p_04.BMP"),
        ("{index}-{planes}-{step}", "kind = 'gray'\nframe = 5", "0-both-1.png"),
        ("{frame:03}", "kind = 'gray'\nframe = 5", "005.png"),
        (
            "{name}/{label}{frame}",
            "split-channels = true",
            "stripes/r0.png stripes/g1.png stripes/b2.png",
        ),
        ("{name}_{label}.tif", "name = 'scan'", "scan.tif"),
        ("{label}/{name}", "", "stripes.png"),
        ("{codes}_{order}_{Fringes}_{size}_{bit_depth}", "", "7_3_252_1920x1080_24.png"),
        ("{fringe-width}px_{order}", "fringes = 480\norder = 'auto'", "4px_4.png"),
        ("g{gamma}", "gamma = 2.2\nformat = 'ppm'", "g2.2.ppm"),
        ("{period}_{periods}_{wave}", "kind = 'phase'\nperiods = 60\nframe = 0", "32_60_sine.png"),
        ("./{color}", "kind = 'solid'\ncolor = ['red', '#808081']", "red.png 808081.png"),
    ] {
        let set = format!("file = '{template}'\n[[pattern]]\n{pattern}");
        assert_eq!(names(&set, "").join(" "), expected, "{template}");
    }
}

#[test]
fn a_bad_template_is_refused_before_anything_is_written() {
    for (template, phrases) in [
        ("scan", &["'scan.png'", "{projector} and {fringes}"][..]),
        ("{projector}", &["'xga.png'", "add {fringes}"]),
        ("../{index}", &["'../0'", "leaves"]),
        ("/tmp/{index}", &["leaves"]),
        ("C:/{index}", &["leaves"]),
        ("a\\{index}", &["write /"]),
        ("{index}/aux.png", &["'0/aux.png'", "device"]),
        ("Com1/{index}", &["device"]),
        ("a:{index}", &["':'", "Windows"]),
        ("a /{index}", &["space"]),
        ("a//{index}", &["empty"]),
        (".fringehop-{index}", &["dot"]),
        ("Manifest.json/{index}", &["manifest"]),
        ("{index}.jpg", &["lossy"]),
        ("{finges}", &["'{finges}'", "{fringes}?"]),
        ("{index", &["brace"]),
        ("{index:3}", &["{index:03}"]),
        ("{name:03}", &["'stripes'", "whole number"]),
        ("{index}{steps}", &["{steps}", "no value"]),
    ] {
        let sandbox = with_set(&format!(
            "file = '{template}'\n[[pattern]]\nprojector = ['xga', 'svga']\nfringes = [8, 9]"
        ));
        sandbox.exits(2, "batch set.toml -o out", &[phrases, &["line 1, key `file`"]].concat());
        assert_eq!(sandbox.names("."), ["set.toml"]);
    }
    for (first, second, phrase) in [
        ("scan", "SCAN", "letter case"),
        ("a/x", "A/y", "spell them alike"),
        ("a.png", "a.png/b", "both a file and a folder"),
    ] {
        with_set(&format!("[[pattern]]\nfile = '{first}'\n[[pattern]]\nfile = '{second}'")).exits(
            2,
            "batch set.toml -o out",
            &[phrase, "line 4"],
        );
    }
}

const LIBRARY: &str = "file = '{projector}/{name}_{fringes}'\nname = 'scan'\n[[pattern]]\n\
                       projector = ['svga', 'xga', 'dlp2000']\nfringes = [20, 40]";

#[test]
fn a_library_keeps_its_files_when_it_grows_and_its_folders_go_when_it_shrinks() {
    let sandbox = with_set(LIBRARY);
    assert!(!sandbox.ok("batch set.toml -o out").stderr.contains("warning"));
    sandbox.write("out/xga/notes.txt", "mine");
    sandbox.write("set.toml", LIBRARY.replace("20, 40", "20, 30, 40"));
    sandbox.exits(0, "batch set.toml -o out", &["9 frames", "6 unchanged"]);
    sandbox.ok("inspect out");
    sandbox.ok("inspect out/xga/scan_30.png --manifest out/manifest.json");
    sandbox.write("out/xga/scan_31.png", sandbox.read("out/xga/scan_30.png"));
    sandbox.exits(1, "inspect out", &["'xga/scan_31.png' is extra"]);

    sandbox.exits(0, "batch set.toml -o out --projector svga", &["6 stale", "'xga/scan_31.png'"]);
    assert_eq!(sandbox.names("out"), ["manifest.json", "svga", "xga"]);
    assert_eq!(sandbox.names("out/xga"), ["notes.txt", "scan_31.png"]);
}

#[test]
fn nothing_of_the_users_is_replaced_in_a_subfolder() {
    for own in ["xga/scan_20.png", "xga/SCAN_20.PNG", "XGA/notes.txt", "xga", "xga/scan_20.png/a"] {
        let sandbox = with_set(LIBRARY);
        sandbox.write(&format!("out/{own}"), "mine");
        let before = sandbox.snapshot("out");
        sandbox.exits(2, "batch set.toml -o out", &["move it away"]);
        assert_eq!(sandbox.snapshot("out"), before, "{own}");
    }
}

#[cfg(unix)]
#[test]
fn nothing_is_written_or_removed_through_a_link() {
    use std::os::unix::fs::symlink;
    let sandbox = with_set(LIBRARY);
    sandbox.ok("batch set.toml -o out");
    std::fs::rename(sandbox.path("out/xga"), sandbox.path("elsewhere")).unwrap();
    symlink("../elsewhere", sandbox.path("out/xga")).unwrap();
    let before = sandbox.snapshot("elsewhere");
    sandbox.exits(2, "batch set.toml -o out", &["xga' is a link"]);
    sandbox.ok("batch set.toml -o out --projector svga");

    sandbox.write("set.toml", LIBRARY.replace("20, 40", "50"));
    symlink("../../elsewhere/scan_20.png", sandbox.path("out/svga/scan_50.png")).unwrap();
    sandbox.exits(2, "batch set.toml -o out --projector svga", &["scan_50.png"]);
    assert_eq!(sandbox.snapshot("elsewhere"), before);
}

#[test]
fn after_a_kill_no_file_of_the_users_is_lost_and_none_of_ours_is_left() {
    let huge =
        "size = '900x8'\nfile = '{gap}/{offset}/a'\n[[pattern]]\ngap = [0, 1]\noffset = '1..1500'";
    for next in [huge, LIBRARY] {
        let sandbox = with_set(LIBRARY);
        sandbox.ok("batch set.toml -o out");
        for folder in ["out", "fresh"] {
            sandbox.write(&format!("{folder}/0/mine.txt"), "mine");
            sandbox.write(&format!("{folder}/xga/mine.png"), "mine");
        }
        sandbox.write("set.toml", huge);
        let mut child =
            sandbox.command("batch set.toml -o out -j 2").stderr(Stdio::null()).spawn().unwrap();
        while sandbox.names("out/0").len() < 30 && child.try_wait().unwrap().is_none() {}
        child.kill().unwrap();
        assert!(!child.wait().unwrap().success(), "it ended before the kill");
        sandbox.write("set.toml", next);
        sandbox.ok("batch set.toml -o out");
        sandbox.ok("batch set.toml -o fresh");
        assert!(sandbox.snapshot("out") == sandbox.snapshot("fresh"));
    }
}

#[test]
fn the_default_template_names_packed_images() {
    let gray = "bit-depth = 1\n[[pattern]]\nkind = 'gray'";
    let named = |template: &str| format!("file = '{template}'\n{gray}");
    assert_eq!(
        names(&named("{size}/{name}{number}.bmp"), "--pack").join(" "),
        "1920x1080/packed1.bmp 1920x1080/packed2.bmp"
    );
    assert_eq!(names(&named("all.bmp"), "--pack --size 16x16"), ["all.bmp"]);
    with_set(&named("all.bmp")).exits(2, "batch set.toml --pack -o out", &["add {index}"]);
    let sandbox = with_set(&format!("{gray}\nfile = 'own'"));
    sandbox.exits(0, "batch set.toml --pack -o out", &["only the default `file`"]);
}

#[test]
fn every_command_follows_the_manifest_and_not_the_names() {
    let set = |file: &str| {
        format!(
            "size = '64x48'\n{file}\nkind = 'gray'\n[[pattern]]\nname = 'x'\nplanes = 'vertical'\n\
             [[pattern]]\nname = 'b'\nplanes = 'horizontal'\nwhite-black = 'none'"
        )
    };
    let sandbox = with_set(&set("file = '{name}/{frame}'"));
    sandbox.write("usual.toml", set(""));
    sandbox.ok("batch set.toml -o out");
    sandbox.ok("batch usual.toml -o usual");
    sandbox.ok("simulate --from usual --camera 320x240 -o expected");
    sandbox.ok("decode expected -o expected.npy");

    sandbox.ok("simulate --from out --camera 320x240 -o shots");
    let photos = sandbox.frames("shots/manifest.json");
    for (index, (photo, frame)) in
        photos.iter().zip(sandbox.frames("out/manifest.json")).enumerate()
    {
        let photo = sandbox.read(&format!("shots/{}", photo["file"].as_str().unwrap()));
        sandbox.write(&format!("mirrored/{}", frame["file"].as_str().unwrap()), &photo);
        sandbox.write(&format!("flat/{index}.png"), &photo);
    }
    for given in ["shots", "mirrored --from out", "mirrored --from set.toml", "flat --from out"] {
        sandbox.ok(&format!("decode {given} -o map.npy"));
        assert!(sandbox.read("map.npy") == sandbox.read("expected.npy"), "{given}");
    }

    // A subfolder by itself keeps the set's order too.
    sandbox.write("set.toml", set("file = '{name}/{label}'"));
    sandbox.ok("batch set.toml -o out");
    let slides = fringehop::Slides::read(sandbox.path("out/x")).unwrap();
    let labels: Vec<_> =
        slides.frames().map(|(_, frame)| frame.unwrap().label().unwrap()).collect();
    assert_eq!([&labels[0], &labels[1], &labels[13]], ["col-bit5", "col-bit5-inv", "black"]);
}
