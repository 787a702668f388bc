//! Following the advice of a message works.

use crate::support::Sandbox;

/// A command that is refused, the advice that it gets, and the command that follows it.
#[rustfmt::skip]
const ADVISED: &[(&str, &str, &str)] = &[
    ("render --size 100x8", "--fringes to 100", "render --size 100x8 --fringes 100"),
    ("render --fringes 300", "--order 4", "render --fringes 300 --order 4"),
    ("render --order auto", "add --fringes", "render --order auto --fringes 300"),
    ("render --order 9 --fringes 8 --codes 16", "lower --order", "render --fringes 8 --codes 16 --order 4"),
    ("render --codes 1", "raise --codes to 2", "render --codes 2"),
    ("render --codes 1 --order 3", "use --order 1", "render --codes 1 --order 1"),
    ("render --coding de-bruijn", "add a --gap", "render --coding de-bruijn --gap 1"),
    ("render --coding de-bruijn", "--profile cosine", "render --coding de-bruijn --profile cosine"),
    ("render --coding xor --method optimized", "--method random", "render --coding xor --method random"),
    ("render --sequence rggb", "--coding de-bruijn with a gap", "render --sequence rggb --coding de-bruijn --gap 1"),
    ("render --sequence 0181", "give more with --codes", "render --sequence 0181 --codes 9"),
    ("render --sequence rgb --fringes 9", "lower --fringes", "render --sequence rgb --fringes 3"),
    ("render --kind gray --frame 0 --channel red", "add a --tint", "render --kind gray --frame 0 --channel red --tint red"),
    ("render --kind phase --frame 0 --tint blue --bit-depth 4", "--split-channels", "render --kind phase --frame 0 --tint blue --bit-depth 4 --split-channels"),
    ("render --kind phase --frame 0 --bit-depth 1", "--bit-depth 8", "render --kind phase --frame 0 --bit-depth 8"),
    ("render --kind phase --bit-depth 16 --pack", "--bit-depth 8", "render --kind phase --pack --bit-depth 8"),
    ("render --kind phase --bit-depth 24 --pack", "--bit-depth 8", "render --kind phase --pack --bit-depth 8"),
    ("render --pack", "--split-channels", "render --pack --split-channels"),
    ("render --kind phase -o -", "--frame", "render --kind phase -o - --frame 0"),
    ("render --kind grid --size 40x30", "a larger --size", "render --kind grid --size 400x300"),
    ("preview --kind gray", "add -o sheet.png", "preview --kind gray -o sheet.png"),
    ("graph -k 7 -n 5", "lower --codes or --order", "graph -k 7 -n 3"),
    ("graph -k 3 -n 1", "--order 2", "graph -k 3 -n 2"),
    ("render --split-channels -o -", "--channel in place of", "render --channel red -o -"),
    ("render --kind gray --orientation horizontal", "use --planes", "render --kind gray --planes horizontal"),
    ("render --size dlp4500", "use --projector dlp4500", "render --projector dlp4500"),
    ("render --size 100x8 --fringes 30 --gap 3", "a gap of at most 2", "render --size 100x8 --fringes 30 --gap 2"),
    ("render --kind phase --rgb --tint blue", "--steps 3 in place of", "render --kind phase --steps 3 --tint blue"),
    ("render --kind gray --frame 0 --brightness 0.5 --bit-depth 1", "use --bit-depth 8", "render --kind gray --frame 0 --brightness 0.5 --bit-depth 8"),
    ("render --sequence rgbk --palette rgb7", "a --palette that has it", "render --sequence rgbk --palette rgb8"),
    ("render --palette rgb9", "--codes alone", "render --codes 9"),
    ("render --codes 2 --order auto --fringes 99", "raise --codes", "render --codes 3 --order auto --fringes 99"),
    ("graph -k 3 -n 2 --sequence rbgbrbrgbgrg", "use --order 3", "graph -k 3 -n 3 --sequence rbgbrbrgbgrg"),
];

/// The same for the keys of a set's one pattern.
#[rustfmt::skip]
const ADVISED_IN_SETS: &[(&str, &str, &str)] = &[
    ("fringes = [10, 20]\nfile = 'a'", "add {fringes}", "fringes = [10, 20]\nfile = 'a{fringes}'"),
    ("kind = 'gray'\nfile = 'a'", "add {label}", "kind = 'gray'\nfile = 'a{label}'"),
    ("name = 'a.bmp'", "set `format` to bmp", "name = 'a'\nformat = 'bmp'"),
    ("fringes = 20\nfringe-width = 30", "the width to 15", "fringes = 20\nfringe-width = 15"),
    ("fringes = []", "remove the key", ""),
];

#[test]
fn each_advised_command_succeeds() {
    let sandbox = Sandbox::new();
    for (refused, advice, followed) in ADVISED {
        sandbox.exits(2, refused, &[advice]);
        sandbox.ok(followed);
    }
}

#[test]
fn each_advised_set_renders() {
    let sandbox = Sandbox::new();
    let batch = "batch set.toml --size 300x8 -o frames";
    for (refused, advice, followed) in ADVISED_IN_SETS {
        sandbox.write("set.toml", format!("[[pattern]]\n{refused}"));
        sandbox.exits(2, batch, &[advice]);
        sandbox.write("set.toml", format!("[[pattern]]\n{followed}"));
        sandbox.ok(batch);
    }
}
