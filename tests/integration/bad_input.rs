//! Refusals: exit status 2, the cause and the fix, and no change on disk.

use crate::support::{Dice, Outcome, Sandbox};

const REFUSED: &[(&str, &[&str])] = &[
    ("--size 0x5", &["--size", "0x5", "1 to 16384"]),
    ("--size 16385x1", &["16385x1", "1 to 16384"]),
    ("--size 99999999999x1", &["1 to 16384"]),
    ("--size 1920", &["'1920'", "1920x1080"]),
    ("--size 100x100", &["252 fringes", "100 pixels", "--fringes"]),
    ("--fringes 0", &["--fringes 0"]),
    ("--fringes -3", &["'-3'", "whole number"]),
    ("--fringes 255", &["at most 254", "--order 4"]),
    ("--fringe-width 4", &["480 fringes", "--order 4"]),
    ("--fringe-width 9 --fringes 240", &["213"]),
    ("--gap 7", &["no lit pixel", "at most 6"]),
    ("--gap 18446744073709551615", &["no lit pixel"]),
    ("--palette red,blue,f00", &["codes 0 and 2", "duplicate"]),
    ("--palette red,gren", &["'gren'", "'green'"]),
    ("--palette red,#ééé", &["not a colour"]),
    ("--brightness 0.001", &["one colour", "raise the brightness"]),
    ("--palette #800000,#810000 --brightness 0.1", &["codes 0 and 1"]),
    ("--brightness NaN", &["--brightness", "'NaN'"]),
    ("--brightness 1.5", &["at most 1"]),
    ("--gamma 0", &["above 0"]),
    ("--gamma inf", &["finite"]),
    ("--size 10x10 --projector 4k", &["contradicts"]),
    ("--codes 5 --palette rgb7", &["contradicts"]),
    ("--fringe-width 8 --fit fill", &["contradicts"]),
    ("--coding xor --palette rgb3", &["contradicts"]),
    ("--coding xor --method optimized", &["--method", "--coding"]),
    ("--sequence rgb --method optimized", &["--method", "--sequence"]),
    ("--coding de-bruijn", &["--gap", "cosine"]),
    ("--order auto", &["--fringes"]),
    ("-k 1", &["H(1,3) does not exist", "neighbours"]),
    ("-k 257", &["1 to 256"]),
    ("-n 65", &["1 to 64"]),
    ("-k 256 -n 64", &["268435456"]),
    ("-n 10", &["do not fit"]),
    ("-k 99999999999999999999", &["too large"]),
    ("--projector dlp450", &["did you mean 'dlp4500'"]),
    ("--orientation vertcal", &["did you mean 'vertical'"]),
    ("-o pattern.JPG", &["JPEG is lossy", ".png"]),
    ("-o pattern", &["extension"]),
    ("--manifest pattern.png", &["overwrite"]),
    ("--bit-depth 1", &["--split-channels"]),
    ("--split-channels --bit-depth 1 --profile cosine", &["would lose", "--bit-depth 8"]),
    ("--split-channels --bit-depth 1 -o a.tiff", &["png or bmp"]),
    ("--split-channels -o -", &["makes 3"]),
    ("--kind gray --fringes 8", &["--fringes does not apply"]),
    ("--kind phase --period 2", &["above 2"]),
    ("--kind phase --periods 960", &["above 2"]),
    ("--kind phase --steps 2", &["at least 3"]),
    ("--kind phase --bit-depth 1", &["would lose"]),
    ("--kind phase --bit-depth 16 -o a.bmp", &["png, tiff or ppm"]),
    ("--from missing.png", &["missing.png"]),
    ("--from pattern.png", &["pattern.png", "image"]),
];

#[test]
fn bad_options_are_explained_and_change_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("pattern.png", "precious");
    let before = sandbox.snapshot(".");
    for (options, phrases) in REFUSED {
        let outcome = sandbox.exits(2, &format!("render {options}"), phrases);
        assert!(outcome.stdout.is_empty() && outcome.stderr.lines().count() == 1, "{options}");
        assert_eq!(sandbox.snapshot("."), before, "{options}");
    }
}

#[test]
fn stored_recipes_that_would_draw_something_else_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.ok("render --fringes 8 -o a.bmp --manifest a.json");
    sandbox.write("alone/a.bmp", sandbox.read("a.bmp"));
    sandbox.exits(2, "render --from alone/a.bmp", &["holds no recipe", "or its manifest"]);
    let manifest = String::from_utf8(sandbox.read("a.json")).unwrap();
    for (from, to, phrase) in [
        ("\"version\":1", "\"version\":2", "newer fringehop"),
        ("\"format\": 1", "\"format\": 2", "newer fringehop"),
        ("\"gap\":", "\"twist\":", "unknown option 'twist'"),
        ("\"fringes\":8", "\"fringes\":9", "does not match the recipe"),
    ] {
        sandbox.write("b.json", manifest.replace(from, to));
        sandbox.exits(2, "render --from b.json", &["b.json", phrase]);
    }
}

#[test]
fn no_mix_of_odd_values_panics() {
    const OPTIONS: &[&str] = &[
        "codes",
        "order",
        "fringes",
        "offset",
        "seed",
        "fringe-width",
        "gap",
        "brightness",
        "gamma",
        "sequence",
        "palette",
    ];
    const VALUES: &[&str] = &[
        "0",
        "1",
        "2",
        "3",
        "64",
        "0.5",
        "1e-300",
        "1e300",
        "4294967296",
        "18446744073709551615",
        "auto",
        "rk",
        "é",
    ];
    const MODES: &[&str] = &[
        "",
        "--coding xor",
        "--coding de-bruijn",
        "--method random",
        "--profile cosine",
        "--fit equal",
    ];
    let (sandbox, mut dice) = (Sandbox::new(), Dice::new(3));
    let mut accepted = 0;
    for _ in 0..400 {
        let command = dice.pick(&["render", "analyze", "preview", "sequence"]);
        let size = dice.pick(&["1x1", "400x2", "1000x3", "1000x3", "2000x1"]);
        let (mode, option) = (dice.pick(MODES), dice.pick(OPTIONS));
        let pool = dice.pick(&[VALUES, &VALUES[1..4], &VALUES[1..4]]);
        let value = dice.pick(pool);
        let line = format!("{command} --size {size} {mode} --{option} {value}");
        let outcome = Outcome::of(&mut sandbox.command(&line));
        assert!(matches!(outcome.code, 0 | 2), "{line}: {}", outcome.stderr);
        if outcome.code == 0 && command == "render" {
            sandbox.ok("inspect pattern.png");
        }
        accepted += usize::from(outcome.code == 0);
    }
    assert!((130..330).contains(&accepted), "{accepted} were accepted");
}
