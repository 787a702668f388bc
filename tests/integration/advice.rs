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
];

#[test]
fn each_advised_command_succeeds() {
    let sandbox = Sandbox::new();
    for (refused, advice, followed) in ADVISED {
        sandbox.exits(2, refused, &[advice]);
        sandbox.ok(followed);
    }
}
