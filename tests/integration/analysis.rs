//! `analyze`.

use fringehop::{Analysis, Coding, Method, Order, Recipe, Stripes};
use serde_json::json;

use crate::oracle;
use crate::support::{Dice, Sandbox};

#[test]
fn figures_match_their_definitions() {
    let mut dice = Dice::new(11);
    for seed in 0..60 {
        let recipe = Recipe::new()
            .order(Order::Fixed(dice.between(3, 4)))
            .fringes(dice.between(1, 120))
            .offset(seed * 7);
        let recipe = match seed % 3 {
            0 => recipe.method(Method::Random).seed(seed),
            1 => recipe.coding(Coding::DeBruijn).gap(1),
            _ => recipe.coding(Coding::Xor),
        };
        let stripes = Stripes::new(&recipe).unwrap();
        let (codes, found) = (stripes.fringes().codes(), Analysis::new(&stripes));
        let palette: Vec<_> = found.palette.iter().map(|color| color.0).collect();
        let figures = (found.spread, found.min_flips.unwrap_or(0).into(), found.check_window);
        assert_eq!(figures, oracle::quality(codes, &palette), "{recipe:?}");
        assert_eq!(found.unique_window, oracle::window_for(codes, 1));
        assert_eq!(found.adjacent_distinct, codes.windows(2).all(|pair| pair[0] != pair[1]));
    }
}

#[test]
fn the_report_has_the_agreed_keys() {
    let sandbox = Sandbox::new();
    let json = sandbox.ok("analyze --json").json();
    let expected = json!({
        "fringes": 252, "adjacent_distinct": true, "unique_window": 3, "check_window": 6, "spread": 0,
        "min_flips": 1, "min_width": 7, "max_width": 8, "color_counts": [36, 36, 36, 36, 36, 36, 36],
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&json[key], value, "{key}");
    }
    assert!(sandbox.ok("analyze").stdout.contains("models the eye, not a camera"));
    assert_eq!(sandbox.ok("analyze --coding xor --json").json()["unique_transitions"], 3);
    assert_eq!(
        sandbox.ok("analyze --size 16384x1 -n 6 --fringes 16384 --json").json()["unique_window"],
        6
    );
    // Black and white lie 100 apart by definition.
    assert_eq!(sandbox.ok("analyze --palette black,white --json").json()["min_ciede2000"], 100.0);
}

#[test]
fn only_even_edges_survive_chroma_subsampling() {
    let sandbox = Sandbox::new();
    for (options, survives) in [
        ("--fringes 240", true),
        ("--fringes 252", false),
        ("--fringes 240 --gap 1", false),
        ("--fringes 101 --fringe-width 6", false),
        ("--orientation horizontal", true),
        ("--palette black,white --size 6x1", true),
    ] {
        assert_eq!(
            sandbox.ok(&format!("analyze --json {options}")).json()["survives_422"],
            survives,
            "{options}"
        );
    }
}
