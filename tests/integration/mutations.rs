//! No damaged set, sequence file or manifest makes the library panic.

use std::fs;

use fringehop::{Fringes, Manifest, PatternSet, Recipe};

use crate::support::{Dice, Sandbox, project_file};

const PIECES: &[&str] = &[
    "",
    "0",
    "-1",
    ",",
    ";",
    "\"",
    "\n",
    "\r",
    "[",
    "]",
    "{",
    "=",
    "#",
    "..",
    "|",
    "é",
    "\0",
    "\\",
    "1e9",
    "null",
    "18446744073709551616",
    "\u{feff}",
    "\t",
    " ",
];

/// Reads many mutations of a sample, of which some must pass and some must be refused.
fn survives(sample: &[u8], mut read: impl FnMut(&[u8]) -> bool) {
    let (mut dice, mut outcomes) = (Dice::new(sample.len() as u64), [0; 2]);
    for _ in 0..500 {
        let mut bytes = sample.to_vec();
        for _ in 0..dice.between(1, 2) {
            let start = dice.between(0, bytes.len() - 1);
            let end = (start + dice.between(0, 3)).min(bytes.len());
            bytes.splice(start..end, dice.pick(PIECES).bytes());
        }
        outcomes[usize::from(read(&bytes))] += 1;
    }
    assert!(outcomes.iter().all(|&count| count >= 5), "{outcomes:?}");
}

#[test]
fn sets() {
    let table =
        "name;kind;fringes;periods;size\nscan;stripes;6..8|12;;90x9\nwaves;phase;;1|8,5;xga\n";
    survives(table.as_bytes(), |bytes| PatternSet::from_bytes(bytes, "set.csv").is_ok());
    for name in ["multi-frequency.toml", "lightcrafter4500.toml"] {
        let sample = fs::read(project_file("assets/sets").join(name)).unwrap();
        survives(&sample, |bytes| PatternSet::from_bytes(bytes, name).is_ok());
    }
}

#[test]
fn sequence_files() {
    let sandbox = Sandbox::new();
    for sample in ["Our rig\nnote,code\n\"a, 5\",0\nb,2\nc,1\n", "#ff0000 green\n# blue\nb;r\n"] {
        survives(sample.as_bytes(), |bytes| {
            sandbox.write("codes.csv", bytes);
            Recipe::new()
                .sequence_file(sandbox.path("codes.csv"))
                .and_then(|recipe| Fringes::new(&recipe))
                .is_ok()
        });
    }
}

#[test]
fn manifests() {
    let sandbox = Sandbox::new();
    for options in ["--fringes 9", "--kind phase --steps 3", "--kind gray --frame 3"] {
        sandbox.ok(&format!("render --size 64x8 {options} --manifest a.json"));
        survives(&sandbox.read("a.json"), |bytes| Manifest::from_bytes(bytes).is_ok());
    }
}
