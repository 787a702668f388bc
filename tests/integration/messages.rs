//! Habits from other programs get a tip or simply work, and users' text stays text.

use crate::support::Sandbox;

#[test]
fn other_programs_names_point_to_ours() {
    let sandbox = Sandbox::new();
    for (typed, meant) in [
        ("width", "size"),
        ("height", "size"),
        ("resolution", "size"),
        ("stripes", "fringes"),
        ("colors", "palette"),
        ("type", "kind"),
        ("frequency", "periods"),
    ] {
        sandbox.exits(2, &format!("render --{typed} 8"), &[&format!("--{meant}")]);
        sandbox.write("set.toml", format!("[[pattern]]\n{typed} = 8"));
        sandbox.exits(2, "batch set.toml --dry-run", &[&format!("`{meant}`")]);
    }
    sandbox.exits(2, "render --format bmp", &["extension", "-o"]);
    sandbox.exits(2, "render out.png", &["-o out.png"]);
    sandbox.exits(2, "preview p.png", &["--from p.png"]);
    sandbox.exits(2, "analyze p.png", &["--from p.png"]);
}

#[test]
fn habitual_values_give_the_pattern_that_they_mean() {
    let sandbox = Sandbox::new();
    for (habit, plain) in [
        ("--size 720p", "--size 1280x720"),
        ("--projector lightcrafter4500", "--projector dlp4500"),
        ("--kind sine --frame 0", "--kind phase --frame 0"),
        ("--kind solid --color 255,0,0", "--kind solid --color red"),
        ("--palette rgb", "--palette rgb3"),
    ] {
        let [habit, plain] =
            [habit, plain].map(|options| sandbox.ok(&format!("render {options} -o -")).bytes);
        assert!(habit == plain);
    }
    sandbox.write("set.toml", "[[pattern]]\nsize = [1280, 720]");
    sandbox.ok("batch set.toml -o out");
    assert_eq!(sandbox.image("out/000_stripes.png").dimensions(), (1280, 720));
}

#[test]
fn every_suggested_bit_depth_works() {
    let sandbox = Sandbox::new();
    for kind in ["stripes", "gray --frame 0", "phase --frame 0", "solid", "chart"] {
        let render = format!("render --size 300x20 --kind {kind} --bit-depth");
        let message = sandbox.exits(2, &format!("{render} 12"), &["; use "]).stderr;
        let fixes = message.rsplit("; use ").next().unwrap().split(|c: char| !c.is_ascii_digit());
        for bits in fixes.filter(|bits| !bits.is_empty()) {
            sandbox.ok(&format!("{render} {bits}"));
        }
    }
}

#[test]
fn backslashes_and_overruled_sweeps_in_a_set_are_named() {
    let sandbox = Sandbox::new();
    for path in [r"C:\Users\me\scan.png", r"frames\test.png"] {
        sandbox.write("set.toml", format!("[[pattern]]\nfrom = \"{path}\""));
        sandbox.exits(2, "batch set.toml --dry-run", &["backslash"]);
    }
    sandbox.write("set.toml", "projector = ['dlp4500', 'xga']\n[[pattern]]\nsize = '912x1140'");
    sandbox.exits(0, "batch set.toml --dry-run", &["warning", "overrules"]);
}

#[test]
fn users_text_is_neither_reworded_nor_run_by_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, "render -o `fringes`.png", &["wrote `fringes`.png"]);
    sandbox.exits(2, "inspect `size`.png", &["'`size`.png'"]);
    for line in ["render --x\u{1b}[2J", "\u{1b}[2J", "sequence --format \u{1b}[2J"] {
        let output = sandbox.command(line).env("CLICOLOR_FORCE", "1").output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(message.contains("[2J") && !message.contains("\u{1b}[2J"), "{message}");
    }
}
