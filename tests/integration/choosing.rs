//! Comparing candidates, fairly, and printing one as a figure.

use std::collections::HashMap;

use fringehop::{Frame, Rig, Scene, Simulation};

use crate::support::{Sandbox, recipe, slides};

const CANDIDATES: &str = "size = '640x400'
[[pattern]]\nname = 'seven'\nfringes = 64
[[pattern]]\nname = 'three'\npalette = 'rgb3'\norder = 6\nfringes = 64
[[pattern]]\nname = 'fine'\nfringes = 640\norder = 4
[[pattern]]\nkind = 'gray'\nplanes = 'vertical'\nstep = 8";

#[test]
fn each_row_has_the_figures_of_simulate_and_decode() {
    let sandbox = Sandbox::new();
    sandbox.write("set.toml", CANDIDATES);
    let rig = "--camera 480x360 --object-color #cc1010";
    let rows = sandbox.ok(&format!("simulate --from set.toml {rig} --score --json")).json();
    let table = sandbox.ok(&format!("simulate --from set.toml {rig} --score")).stdout;
    assert_eq!(sandbox.names("."), ["set.toml"]);
    assert_eq!((table.lines().count(), table.matches("best").count()), (5, 1), "{table}");
    assert!(rows[2]["refusal"].is_string() && rows[2]["right_on_objects"] == 0.0, "{rows}");
    assert!(rows[3]["refusal"].is_null() && rows[3]["right"].as_f64() > Some(80.0), "{rows}");

    sandbox.ok("batch set.toml -o frames");
    for (index, name) in sandbox.names("frames")[..2].iter().enumerate() {
        sandbox.ok(&format!("simulate --from frames/{name} {rig} -o photo.png --truth truth.npy"));
        let decoded = sandbox
            .ok(&format!("decode photo.png --from frames/{name} --truth truth.npy --json"))
            .json();
        for (key, value) in decoded["score"].as_object().unwrap() {
            assert_eq!(&rows[index][key], value, "{name}: {key}");
        }
    }
    let analyses = sandbox.ok("analyze --from set.toml --json").json();
    assert_eq!(analyses.as_array().unwrap().len(), 3);
    assert_eq!(
        analyses[1]["unique_window"],
        sandbox.ok("analyze --json --palette rgb3 --order 6 --fringes 64").json()["unique_window"]
    );
}

#[test]
fn the_objects_take_their_colour_and_the_wall_keeps_its_own() {
    let sandbox = Sandbox::new();
    let white = "simulate --kind solid --camera 160x120 --crosstalk 0 --noise 0";
    sandbox.ok(&format!("{white} -o plain.png"));
    sandbox.ok(&format!("{white} --object-color red -o red.png"));
    let [plain, red] = ["plain.png", "red.png"].map(|name| sandbox.image(name));
    let same = plain.pixels().zip(red.pixels()).filter(|(plain, red)| plain == red).count();
    let reds = red.pixels().filter(|pixel| pixel[0] > 50 && pixel[1] < 10 && pixel[2] < 10).count();
    assert!(same > 160 * 120 / 2 && reds > 160 * 120 / 10, "{same} {reds}");
}

#[test]
fn diamond_mirrors_show_a_true_square_as_a_square() {
    let mut rig = Rig::default();
    (rig.scene, rig.camera) = (Scene::Plane, "200x150".parse().unwrap());
    let slides = slides("kind=gray projector=dlp4500");
    let truth = Simulation::new(&slides, &rig).unwrap().truth();
    let at = |x: usize, y: usize, axis: usize| truth.values()[2 * (y * 200 + x) + axis];
    let (columns, rows) = (at(110, 75, 0) - at(90, 75, 0), at(100, 85, 1) - at(100, 65, 1));
    // Their rows lie half as far apart as their columns.
    assert!((rows / columns - 2.0).abs() < 0.2, "{rows} rows for {columns} columns");
}

#[test]
fn random_de_bruijn_sequences_are_all_equally_likely() {
    const DRAWS_EACH: usize = 100;
    for (k, n, cycles) in [(2_usize, 4, 16), (3, 2, 24)] {
        let length = k.pow(n as u32);
        let is_de_bruijn = |codes: &Vec<u8>| {
            crate::oracle::windows_differ(&crate::oracle::around(codes, 0, length + n - 1), n)
        };
        let digits = |number: usize| {
            (0..length).map(|place| (number / k.pow(place as u32) % k) as u8).collect()
        };
        let least_turn = |codes: &[u8]| {
            (0..length).map(|by| crate::oracle::around(codes, by, length)).min().unwrap()
        };
        let all = (0..k.pow(length as u32)).map(digits).filter(is_de_bruijn);
        let mut counts: HashMap<Vec<u8>, usize> =
            all.map(|codes| (least_turn(&codes), 0)).collect();
        assert_eq!(counts.len(), cycles);
        for seed in 0..DRAWS_EACH * cycles {
            let options = format!(
                "coding=de-bruijn gap=1 size=64x1 method=random codes={k} order={n} fringes={length} seed={seed}"
            );
            let frame = Frame::new(&recipe(&options)).unwrap();
            *counts.get_mut(&least_turn(frame.stripes().unwrap().fringes().codes())).unwrap() += 1;
        }
        let chi_squared: usize =
            counts.values().map(|count| count.abs_diff(DRAWS_EACH).pow(2)).sum::<usize>()
                / DRAWS_EACH;
        // A fair sampler stays below this 999 times in 1000, for up to 23 degrees of freedom.
        assert!(chi_squared < 50, "{counts:?}");
    }
}

#[test]
fn random_xor_stripes_have_unique_changes_and_gapless_de_bruijn_is_only_previewed() {
    let sandbox = Sandbox::new();
    let random = sandbox.codes("--coding xor --method random --seed 3");
    assert_ne!(random, sandbox.codes("--coding xor"));
    let changes: Vec<u8> = random.windows(2).map(|pair| pair[0] ^ pair[1]).collect();
    assert!(crate::oracle::windows_differ(&changes, 3) && !changes.contains(&0));
    sandbox.exits(0, "preview --coding de-bruijn --fringes 40 -o sheet.svg", &["warning"]);
    sandbox.exits(2, "preview --coding de-bruijn --gap 1 --bit-depth 4", &["--split-channels"]);
    sandbox.exits(2, "render --coding de-bruijn --fringes 40", &["--gap"]);
}

#[test]
fn a_figure_has_its_printed_width_and_readable_text() {
    let sandbox = Sandbox::new();
    for (width, points) in [("88mm", 88.0 / 25.4 * 72.0), ("7in", 504.0), ("240pt", 240.0)] {
        let preview = format!("preview --plain --fringes 120 --figure-width {width} -o figure");
        sandbox.ok(&format!("{preview}.svg"));
        sandbox.ok(&format!("{preview}.png"));
        assert!(
            (f64::from(sandbox.image("figure.png").width()) - points / 72.0 * 600.0).abs() < 1.0
        );
        let text = String::from_utf8(sandbox.read("figure.svg")).unwrap();
        let svg = roxmltree::Document::parse(&text).unwrap();
        assert_eq!(svg.root_element().attribute("width"), Some(width));
        let units: f64 = svg
            .root_element()
            .attribute("viewBox")
            .unwrap()
            .split(' ')
            .nth(2)
            .unwrap()
            .parse()
            .unwrap();
        let sizes = svg.descendants().filter_map(|node| node.attribute("font-size"));
        let smallest = sizes.map(|size| size.parse::<f64>().unwrap()).reduce(f64::min).unwrap();
        assert!(smallest * points / units >= 6.999, "{width}: {smallest} of {units}");
    }
    sandbox.exits(2, "preview --plain --figure-width 88 -o a.svg", &["mm"]);
}
