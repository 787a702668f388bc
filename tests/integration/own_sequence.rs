//! `--sequence` and `--sequence-file`.

use crate::support::{Sandbox, as_saved, digits};

#[test]
fn every_notation_gives_the_same_codes() {
    let sandbox = Sandbox::new();
    for text in [
        "02120",
        "0,2,1,2,0",
        "0 2 1 2 0",
        "[0, 2, 1, 2, 0]",
        "0.0;2.0;1.0;2.0;0.0",
        "rbgbr",
        "R,B,G,B,R",
        "red blue green blue red",
    ] {
        assert_eq!(
            sandbox.codes(&format!("-k 3 --sequence \"{text}\"")),
            digits("02120"),
            "{text}"
        );
    }
    assert_eq!(sandbox.codes("-k 20 --sequence 19,0,12"), [19, 0, 12]);
    assert_eq!(sandbox.ok("sequence --sequence rkgkb --format letters").stdout, "rkgkb\n");
}

#[test]
fn files_read_alike_however_they_were_saved() {
    let sandbox = Sandbox::new();
    for text in [
        "0\n2\n1\n\n2\n0\n",
        "code\n0\n2\n1\n2\n0\n",
        "Our rig, März\n\n0;2;1;2;0;;\n;;;;;;\n",
        "index,code\n0,0\n1,2\n2,1\n3,2\n4,0\n",
        "Code,Remarks\n0,first of five\n2,looks fine\n1,looks fine\n2,looks fine\n0,looks fine\n",
        "# stripes\n\"r\",\"b\",\"g\"\n\"b\",\"r\"\n",
        "0,0;2,0;1,0;2,0;0,0\n",
    ] {
        for bytes in as_saved(text) {
            sandbox.write("codes.csv", bytes);
            assert_eq!(sandbox.codes("-k 3 --sequence-file codes.csv"), digits("02120"), "{text}");
        }
    }
}

#[test]
fn flaws_are_refused_with_both_positions() {
    let sandbox = Sandbox::new();
    sandbox.exits(2, "render --sequence rgbbr", &["positions 2 and 3"]);
    sandbox.exits(2, "render --sequence yrgbrgb", &["position 1", "position 4", "--order 4"]);
    sandbox.exits(2, "render --sequence 0129", &["code 9 at position 3"]);
    sandbox.exits(2, "render --sequence rgxb", &["'x' at position 2"]);
    sandbox.exits(2, "render -k 20 --sequence 01210", &["ambiguous"]);
    sandbox.exits(2, "render --sequence rgb --fringes 4", &["the 3 that"]);
    sandbox.write("table.csv", "0,3\n1,4\n2,5\n");
    sandbox.exits(2, "render --sequence-file table.csv", &["table.csv", "number the rows"]);
    sandbox.write("typo.txt", "rgb\nrxb\n");
    sandbox.exits(2, "render --sequence-file typo.txt", &["typo.txt", "line 2", "'rxb'"]);
    sandbox.write("huge.txt", vec![b'0'; (16 << 20) + 1]);
    sandbox.exits(2, "render --sequence-file huge.txt", &["16 MiB"]);
}

#[test]
fn only_a_whole_cycle_is_read_around_its_end() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.codes("-k 3 --sequence 021202012101 --offset 10 --fringes 14"),
        digits("01021202012101")
    );
    assert_eq!(sandbox.codes("-k 3 --sequence 02120 --offset 3"), digits("20"));
}

#[test]
fn the_png_keeps_the_sequence_when_its_file_is_gone() {
    let sandbox = Sandbox::new();
    sandbox.write("codes.txt", "rgbycm");
    sandbox.ok("render --sequence-file codes.txt -o a.png");
    std::fs::remove_file(sandbox.path("codes.txt")).unwrap();
    assert_eq!(sandbox.ok("sequence --from a.png --format letters").stdout, "rgbycm\n");
}

#[test]
fn a_typo_or_a_quoted_cell_never_gives_another_pattern_in_silence() {
    let sandbox = Sandbox::new();
    sandbox.write("hex.txt", "#ff0000\n#00ff0\n#0000ff\n#ffff00\n");
    sandbox.exits(2, "sequence --sequence-file hex.txt", &["line 2", "#00ff0"]);
    sandbox.write("names.txt", "ornage\ngreen\nblue\n");
    sandbox.exits(
        0,
        "sequence --palette orange,green,blue --sequence-file names.txt",
        &["line 1", "'ornage'", "skipped"],
    );
    sandbox.write(
        "set.toml",
        "[[pattern]]\npalette = 'orange,green,blue'\nsequence-file = 'names.txt'",
    );
    sandbox.exits(0, "batch set.toml --dry-run", &["'ornage'", "skipped"]);
    sandbox.write("table.csv", "note,code\n\"left, 5\",0\nb,2\nc,1\n");
    assert_eq!(sandbox.codes("--sequence-file table.csv"), [0, 2, 1]);
    sandbox.write("table.csv", "note,code\na,0\nb,2\n\"c,1\n");
    sandbox.exits(2, "sequence --sequence-file table.csv", &["line 4", "never closed"]);
}
