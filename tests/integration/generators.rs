//! The default sequence, the validator, truncation, counting and the older codings.

use std::collections::HashSet;

use fringehop::sequence::{self, Flaw, Shape};
use fringehop::{Fringes, Order, Recipe};

use crate::oracle::{self, DEFAULT_H73, around};
use crate::support::{Sandbox, digits};

fn shape(k: usize, n: usize) -> Shape {
    Shape::new(k, n).unwrap()
}

#[test]
fn default_sequences_match_the_reference_values() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.ok("sequence -k 3 -n 3").stdout, "0 1 2 0 1 0 2 0 2 1 2 1\n");
    assert_eq!(sandbox.ok("sequence -k 3 --format letters").stdout, "rgbrgrbrbgbg\n");
    assert_eq!(sandbox.codes("-k 4 -n 2"), digits("012302131032"));
    assert_eq!(sandbox.codes(""), digits(DEFAULT_H73));
    let json = sandbox.ok("sequence -k 3 -n 1 --format json").json();
    assert_eq!(json["codes"], serde_json::json!([0, 1, 2]));
    assert_eq!(json["palette"], serde_json::json!(["#ff0000", "#00ff00", "#0000ff"]));
}

#[test]
fn the_fast_generator_follows_the_plain_rule() {
    let small = (2..=9).flat_map(|k| (1..=4).map(move |n| (k, n)));
    for (k, n) in small.chain([(1, 1), (2, 64), (3, 11), (4, 8), (17, 3), (256, 1), (70, 2)]) {
        let cycle = sequence::hierholzer(shape(k, n)).unwrap();
        assert_eq!(cycle, oracle::hierholzer(k, n), "H({k},{n})");
        assert!(oracle::is_whole_cycle(&cycle, k, n), "H({k},{n})");
        assert_eq!(sequence::validate(&cycle, shape(k, n)), Ok(()));
    }
    assert!(oracle::is_whole_cycle(&sequence::hierholzer(shape(256, 2)).unwrap(), 256, 2));
}

#[test]
fn the_validator_says_where_and_why() {
    let validate = |text| sequence::validate(&digits(text), shape(3, 3));
    // The paper's rbgbrbrgbgrg.
    assert_eq!(validate("021202012101"), Ok(()));
    assert_eq!(validate("0123"), Err(Flaw::CodeOutOfRange { position: 3, code: 3 }));
    assert_eq!(validate("0112"), Err(Flaw::EqualNeighbours { first: 1, second: 2 }));
    assert_eq!(validate("0120"), Err(Flaw::EqualNeighbours { first: 3, second: 0 }));
    assert_eq!(validate("012012"), Err(Flaw::RepeatedWindow { first: 0, second: 3 }));
    assert_eq!(validate("012"), Err(Flaw::Incomplete { length: 3 }));
    assert_eq!(validate(""), Err(Flaw::Incomplete { length: 0 }));
    assert_eq!(sequence::validate_run(&digits("0120"), shape(3, 3)), Ok(()));
}

#[test]
fn validator_enumeration_and_brute_force_agree() {
    for (k, n) in [(3_usize, 2), (3, 3), (4, 1)] {
        let length = shape(k, n).length().unwrap();
        let mut found = HashSet::new();
        for number in 0..k.pow(length as u32) {
            let word: Vec<u8> =
                (0..length).map(|place| (number / k.pow(place as u32) % k) as u8).collect();
            let valid = oracle::is_whole_cycle(&word, k, n);
            assert_eq!(sequence::validate(&word, shape(k, n)).is_ok(), valid, "{word:?}");
            found.extend(
                (0..length).filter(|_| valid).map(|turn| around(&word, turn, length)).min(),
            );
        }
        assert_eq!(sequence::enumerate(shape(k, n)).unwrap().collect::<HashSet<_>>(), found);
    }
}

#[test]
fn enumeration_matches_the_formula() {
    for (k, n, count) in
        [(1, 1, 1), (5, 1, 24), (2, 5, 1), (3, 2, 3), (3, 3, 12), (3, 4, 384), (4, 2, 256)]
    {
        let all: Vec<_> = sequence::enumerate(shape(k, n)).unwrap().collect();
        assert!(all.windows(2).all(|pair| pair[0] < pair[1]));
        assert!(all.iter().all(|cycle| oracle::is_whole_cycle(cycle, k, n)));
        assert_eq!(all.len(), count);
        assert_eq!(sequence::count(shape(k, n)).to_string(), count.to_string());
    }
    let mut lazy = sequence::enumerate(shape(7, 3)).unwrap();
    assert!(oracle::is_whole_cycle(&lazy.nth(3).unwrap(), 7, 3));
}

#[test]
fn count_prints_the_number_and_nothing_else() {
    let sandbox = Sandbox::new();
    for (options, count) in
        [("-k 3 -n 5", "786432\n"), ("-k 5 -n 2", "972000\n"), ("-k 4 -n 3", "143327232\n")]
    {
        assert_eq!(sandbox.ok(&format!("count {options}")).stdout, count);
    }
    let default = sandbox.ok("count").stdout;
    assert!(default.starts_with("10191662821024374989") && default.trim().len() == 119);
    // log10 of 7^5 720^(7 6^7) / 6^14.
    let power = (5.0 * 7_f64.log10() + 7.0 * 6_f64.powi(7) * 720_f64.log10()
        - 14.0 * 6_f64.log10())
    .floor();
    assert_eq!(
        sandbox.exits(0, "count -n 9", &["1,000,000 digits"]).stdout,
        format!("10^{power}\n")
    );
}

#[test]
fn every_cut_up_to_the_capacity_is_valid_and_one_more_is_refused() {
    for (k, n) in [(3, 3), (2, 5), (4, 1), (4, 2)] {
        let cycle = oracle::hierholzer(k, n);
        let capacity = cycle.len() + n - 1;
        for offset in 0..cycle.len() + 2 {
            let cut = |count| {
                Fringes::new(
                    &Recipe::new()
                        .codes(k)
                        .order(Order::Fixed(n))
                        .offset(offset as u64)
                        .fringes(count),
                )
            };
            for count in 1..=capacity {
                let fringes = cut(count).unwrap();
                assert_eq!(fringes.codes(), around(&cycle, offset, count));
                assert!(oracle::is_valid_run(fringes.codes(), n));
            }
            assert!(
                cut(capacity + 1)
                    .unwrap_err()
                    .to_string()
                    .contains(&format!("at most {capacity};"))
            );
        }
    }
}

#[test]
fn order_auto_is_the_smallest_that_holds_the_fringes() {
    for (count, order) in
        [(7, 1), (8, 2), (43, 2), (44, 3), (254, 3), (255, 4), (1515, 4), (1516, 5)]
    {
        let fringes = Fringes::new(&Recipe::new().order(Order::Auto).fringes(count)).unwrap();
        assert_eq!(fringes.order(), order, "{count} fringes");
    }
}

#[test]
fn de_bruijn_is_the_least_sequence_with_every_window() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.codes("--coding de-bruijn -k 3 -n 2"), digits("001021122"));
    assert_eq!(sandbox.codes("--coding de-bruijn -k 2 -n 4"), digits("0000100110101111"));
    let line = sandbox.codes("--coding de-bruijn --fringes 345");
    assert!(line.len() == 345 && oracle::windows_differ(&line, 3));
    sandbox.exits(2, "sequence --coding de-bruijn --fringes 346", &["345"]);
    sandbox.ok("render --coding de-bruijn --gap 1");
    sandbox.ok("render --coding de-bruijn --profile cosine");
}

#[test]
fn xor_colours_change_by_the_masks_of_a_de_bruijn_sequence() {
    let sandbox = Sandbox::new();
    let symbols = sandbox.codes("--coding de-bruijn -k 5");
    for offset in [0, 100] {
        let colors = sandbox.codes(&format!("--coding xor --fringes 128 --offset {offset}"));
        let changes: Vec<u8> = colors.windows(2).map(|pair| (pair[0] ^ pair[1]) - 1).collect();
        assert_eq!(changes, around(&symbols, offset, 127));
    }
    let letters = sandbox.ok("sequence --coding xor --format letters").stdout;
    assert!(letters.starts_with("wywy") && letters.contains('k'));
    sandbox.exits(2, "sequence --coding xor --fringes 129", &["128"]);
}
