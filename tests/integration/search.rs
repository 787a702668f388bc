//! The random and optimized methods.

use std::cmp::Reverse;
use std::collections::HashMap;

use fringehop::sequence::{self, Shape};
use fringehop::{Fringes, Method, Order, Recipe};

use crate::oracle::{self, around};
use crate::support::Dice;

#[test]
fn random_sequences_are_uniform() {
    // Chi-square at 0.1% and 99.9%, for 11 and 255 degrees of freedom.
    for (k, n, bounds) in [(3, 3, 1.83..31.26), (4, 2, 190.9..330.5)] {
        const EACH: usize = 200;
        let shape = Shape::new(k, n).unwrap();
        let mut seen: HashMap<_, _> =
            sequence::enumerate(shape).unwrap().map(|cycle| (cycle, 0.0)).collect();
        for seed in 0..EACH * seen.len() {
            let cycle = sequence::random(shape, seed as u64).unwrap();
            let smallest =
                (0..cycle.len()).map(|turn| around(&cycle, turn, cycle.len())).min().unwrap();
            *seen.get_mut(&smallest).unwrap() += 1.0;
        }
        let chi_square: f64 =
            seen.values().map(|count: &f64| (count - EACH as f64).powi(2) / EACH as f64).sum();
        assert!(bounds.contains(&chi_square), "H({k},{n}): {chi_square}");
    }
}

#[test]
fn random_sequences_are_whole_cycles() {
    for (seed, (k, n)) in
        (0..).zip([(1, 1), (9, 1), (2, 2), (2, 9), (3, 7), (7, 4), (12, 2), (40, 3)])
    {
        assert!(oracle::is_whole_cycle(
            &sequence::random(Shape::new(k, n).unwrap(), seed).unwrap(),
            k,
            n
        ));
    }
}

/// Lower is better. Both defining properties are checked on the way.
fn rank(recipe: &Recipe) -> (usize, Reverse<usize>, usize) {
    let fringes = Fringes::new(recipe).unwrap();
    assert!(oracle::is_valid_run(fringes.codes(), fringes.order()), "{recipe:?}");
    let palette: Vec<_> = fringes.palette().colors().iter().map(|color| color.0).collect();
    let (spread, flips, check) = oracle::quality(fringes.codes(), &palette);
    (spread, Reverse(flips), check)
}

#[test]
fn optimized_reaches_every_reference_row() {
    let rows = [
        (64, (2, 1, 5), (1, 2, 4)),
        (128, (1, 1, 6), (1, 1, 4)),
        (240, (4, 1, 6), (1, 1, 5)),
        (252, (0, 1, 6), (0, 1, 5)),
    ];
    for (count, default, (spread, flips, check)) in rows {
        let recipe = Recipe::new().fringes(count);
        assert_eq!(rank(&recipe), (default.0, Reverse(default.1), default.2));
        for seed in [0, 1, 2, 12_345, u64::MAX] {
            let (found_spread, found_flips, found_check) =
                rank(&recipe.clone().method(Method::Optimized).seed(seed));
            assert!(
                found_spread <= spread && found_flips.0 >= flips && found_check <= check,
                "{count}, seed {seed}"
            );
        }
    }
}

#[test]
fn optimized_never_ranks_below_the_default() {
    let mut dice = Dice::new(5);
    for seed in 0..30 {
        let (k, n) = (dice.between(2, 9), dice.between(1, 4));
        let capacity = Shape::new(k, n).unwrap().length().unwrap() + n - 1;
        let count = if seed % 3 == 0 { capacity } else { dice.between(1, capacity) }.min(150);
        let recipe =
            Recipe::new().codes(k).order(Order::Fixed(n)).fringes(count).offset(dice.pick(&[0, 5]));
        let optimized = recipe.clone().method(Method::Optimized).seed(seed);
        assert!(rank(&optimized) <= rank(&recipe), "{optimized:?}");
        assert_eq!(Fringes::new(&optimized).unwrap().codes().len(), count);
    }
}

#[test]
fn a_whole_optimized_sequence_closes_into_a_cycle() {
    let fringes = Fringes::new(&Recipe::new().method(Method::Optimized)).unwrap();
    assert!(oracle::is_whole_cycle(fringes.codes(), 7, 3));
}
