//! Reading sets as people save them, and saying where they are wrong.

use fringehop::{PatternSet, Recipe};

use crate::support::{Sandbox, as_saved};

fn read(name: &str, content: impl AsRef<[u8]>) -> Vec<(String, Recipe)> {
    let sandbox = Sandbox::new();
    sandbox.write(name, content);
    let set = PatternSet::read(sandbox.path(name)).unwrap();
    set.frames().map(|(name, frame)| (name.to_owned(), frame.recipe().clone())).collect()
}

const TOML: &str = "[[pattern]]\nname = 'Prüfung'\nfringes = [64, 114]\nfringe-width = 8\n\
    brightness = 0.5\n\n[[pattern]]\nname = 'b'\npalette = 'red,green,blue'\n";

#[test]
fn every_way_of_saving_a_set_reads_alike() {
    let expected = read("set.toml", TOML);
    assert_eq!(expected.len(), 3);
    let loose_toml = "[[Pattern]]\nName = ' Prüfung'\nFRINGES = [64.0, '114']\nfringe_width = \
        0x8\nbrightness = '0,5'\n[[patterns]]\nname = 'b'\npalette = ['r', 'g', 'b']\n";
    for (name, text) in [
        ("set.toml", TOML),
        ("SET.TOML", loose_toml),
        ("set.toml.txt", TOML),
        (
            "set.csv",
            "name,fringes,fringe-width,brightness,palette\nPrüfung,\"64,114\",8,0.5,\n\
             b,,,,\"red,green,blue\"\n",
        ),
        (
            "set.csv",
            "Scan set;;\n\n Name ;FRINGES;Fringe_Width;Brightness;palette;\n\
             Prüfung;64,0|114;8,00;0,5\n;;;;\nb;;;;red,green,blue;\n",
        ),
        (
            "set.csv",
            "sep=;\nname;fringes;fringe width;brightness;palette;Notes\nPrüfung;64, \
             114;8.0;0.5;;dim\nb;;;;red green blue\n",
        ),
        (
            "set.txt",
            "name\tfringes\tfringe-width\tbrightness\tpalette\t# why\nPrüfung\t[64, \
             114]\t8\t0,5\t\tdim\n# unused\nb\t\t\t\tr|g|b\n",
        ),
    ] {
        for bytes in as_saved(text) {
            assert_eq!(read(name, bytes), expected, "{text}");
        }
        let windows_1252: Vec<u8> = text.chars().map(|c| c as u8).collect();
        assert_eq!(read(name, windows_1252), expected, "{text}");
    }
}

#[test]
fn a_fault_is_reported_with_its_file_line_and_key() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("s.toml", "[[pattern]]\n\nfringez = 3", &["line 3", "'fringez'", "'fringes'"]),
        (
            "s.toml",
            "[[pattern]]\n[[pattern]]\nname = 'x'\nfringes = [9, 255]",
            &["line 4", "key `fringes`", "254"],
        ),
        ("s.toml", "gap = 7\n\n[[pattern]]", &["line 1", "key `gap`", "pattern in line 3"]),
        ("s.toml", "size = 'big'\n[[pattern]]\nsize = '9x9'", &["line 1", "key `size`"]),
        ("s.toml", "[[pattern]]\nfringes = 60..64", &["line 2", "fringes = 60..64", "quotes"]),
        ("s.toml", "[[pattern]]\nfringes = '64..60'", &["line 2", "backwards"]),
        ("s.toml", "[[pattern]]\nfringes = []", &["line 2", "empty list"]),
        ("s.toml", "[[pattern]]\nfringes = 64.5", &["line 2", "whole number"]),
        ("s.toml", "[[pattern]]\nfringe_width = 8\nfringe-width = 9", &["line 3", "line 2"]),
        ("s.toml", "[[pattern]]\nkind = 'gray'\ngap = 1", &["line 3", "does not apply"]),
        ("s.toml", "[[pattern]]\nformat = 'jpg'", &["line 2", "key `format`", "lossy"]),
        ("s.toml", "[[patern]]\ngap = 1", &["line 1", "[[pattern]]"]),
        ("s.toml", "gap = 1", &["no pattern"]),
        ("s.toml", "[[pattern]]\nname = '../up'", &["line 2", "key `name`", "'/'"]),
        ("s.toml", "[[pattern]]\nname = 'C:\\up'", &["key `name`"]),
        ("s.toml", "[[pattern]]\nname = '..'", &["key `name`"]),
        (
            "s.toml",
            "[[pattern]]\nseed = '0..18446744073709551615'\noffset = '0..99999999999'",
            &["line 2", "100000"],
        ),
        ("s.toml", "[[pattern]]\nkind = 'phase'\nsteps = 60000\nperiod = [8, 9]", &["100000"]),
        ("s.csv", "name,fringez\na,3", &["line 1", "'fringes'"]),
        ("s.csv", "Title\r\n\r\nname,gap\r\na,1\r\n\r\nb,x\r\n", &["line 6", "key `gap`", "'x'"]),
        ("s.csv", "gap,GAP\n1,2", &["two columns"]),
        ("s.csv", "name,palette\na,red,green", &["line 2", "'green'", "quotes"]),
        ("s.csv", "fringes,#\n8,\"open\n9,\n", &["line 2", "never closed"]),
        ("s.csv", "name,fringes\n\"a,20\n", &["line 2", "never closed"]),
        ("s.csv", "fringes,note\n7,a 3\" disc\n8,\"open\n9,\n", &["line 3", "never closed"]),
        ("s.csv", "name,fringes\na,\"1,512\"", &["ambiguous"]),
        ("s.csv", "name;fringes\na;1.512", &["ambiguous"]),
        ("s.csv", "name;fringes\na;64,5", &["ambiguous"]),
        ("s.csv", "name,gamma\na,\"2,2\"", &["ambiguous"]),
        ("s.toml", "[[pattern]]\ngap =\u{a0}1", &["line 2", "no-break space"]),
        ("s.csv", "PK\x03\x04", &["workbook"]),
    ];
    let sandbox = Sandbox::new();
    for (name, text, phrases) in cases {
        sandbox.write(name, text);
        assert!(
            sandbox.exits(2, &format!("batch {name} -o out"), phrases).stderr.contains(name),
            "{text}"
        );
        assert!(!sandbox.path("out").exists(), "{text}");
    }
}

#[test]
fn what_may_not_be_meant_gets_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "step = 8\n[[pattern]]\nkind = 'phase'");
    sandbox.exits(0, "batch s.toml --dry-run", &["line 1, key `step`", "none of the patterns"]);
    sandbox.write("s.csv", b"a,64\nname,fringes\nPr\xfcfung,8");
    sandbox.exits(0, "batch s.csv --dry-run", &["above the header", "windows-1252"]);
}
