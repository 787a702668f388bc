//! The window index, and `locate`.

use fringehop::sequence::WindowIndex;
use serde_json::json;

use crate::oracle::{self, around};
use crate::support::Sandbox;

#[test]
fn the_index_agrees_with_a_search_for_every_word() {
    let cycle = oracle::hierholzer(4, 3);
    // A whole cycle, a short cut of it, and codes with equal neighbours.
    for line in [around(&cycle, 5, 38), around(&cycle, 9, 10), vec![0, 0, 0, 1, 0, 1, 1, 1]] {
        let index = WindowIndex::new(line.clone(), 3).unwrap();
        for length in 3..=5 {
            for number in 0..6_usize.pow(length) {
                let word: Vec<u8> = (0..length)
                    .map(|place| [0, 1, 2, 3, 4, 255][number / 6_usize.pow(place) % 6])
                    .collect();
                assert_eq!(
                    index.position(&word),
                    line.windows(word.len()).position(|w| w == word),
                    "{word:?}"
                );
            }
        }
        assert_eq!(index.position(&line[..2]), None);
    }
}

#[test]
fn a_window_is_found_in_any_notation() {
    let sandbox = Sandbox::new();
    for window in [
        "3,4,5",
        "345",
        "3 4 5",
        "rmy",
        "RMY",
        "red,magenta,yellow",
        "\"#f00; #f0f; #ff0\"",
        "rmywbg",
    ] {
        assert_eq!(sandbox.ok(&format!("locate {window}")).stdout, "3\n", "{window}");
    }
    assert_eq!(sandbox.ok("locate rmy --offset 2").stdout, "1\n");
    assert_eq!(sandbox.ok("locate rmy --offset 4 --fringes 254").stdout, "251\n");
    assert_eq!(sandbox.ok("locate wywy --coding xor").stdout, "0\n");
    let json = sandbox.ok("locate rmy --fringe-width 10 --fringes 100 --gap 2 --json").json();
    assert_eq!(
        [&json["index"], &json["start"], &json["end"]],
        [&json!(3), &json!(490), &json!(518)]
    );
}

#[test]
fn an_absent_window_exits_1_with_the_reason() {
    let sandbox = Sandbox::new();
    sandbox.exits(1, "locate rrg", &["both red"]);
    sandbox.exits(1, "locate rmy --fringes 5", &["outside the 5 fringes"]);
    sandbox.exits(1, "locate rmy --offset 4", &["254"]);
    sandbox.exits(1, "locate rmyg", &["stripe 6 is white, not green"]);
    sandbox.exits(1, "locate rmyw --fringes 6", &["ends there"]);
    sandbox.exits(2, "locate rm", &["at least 3"]);
    sandbox.exits(2, "locate 7,1,2", &["code 7", "0 to 6"]);
}
