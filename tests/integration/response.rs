//! Levels that are corrected by a measured curve.

use std::f64::consts::TAU;

use fringehop::{Frame, Recipe, Response, Slides};

use crate::support::{Sandbox, as_saved, recipe, score, small_rig};

const TABLE: &str = "level,light\n0,1.5\n64,9.25\n128,40\n192,110.5\n255,201.5\n";
const PAIRS: &str = "0:1.5 64:9.25 128:40 192:110.5 255:201.5";

fn with_gamma(gamma: f64) -> Response {
    let point = |level: u8| (f64::from(level), 3.0 + 80.0 * (f64::from(level) / 255.0).powf(gamma));
    Response::new((0..=255).map(point)).unwrap()
}

#[test]
fn each_intensity_gets_the_level_that_gives_its_light() {
    let options = recipe("kind=phase size=300x1 period=299.3 frame=0 bit-depth=16");
    let levels = Frame::new(&options.response(PAIRS.parse().unwrap())).unwrap().to_pixels();
    let points = [(0.0, 1.5), (64.0, 9.25), (128.0, 40.0), (192.0, 110.5), (255.0, 201.5)];
    for (x, &level) in levels.as_chunks().0.iter().enumerate() {
        let level = f64::from(u16::from_ne_bytes(level)) / 257.0;
        let [low, high] = points.windows(2).find(|pair| level <= pair[1].0).unwrap() else {
            panic!()
        };
        let light = low.1 + (high.1 - low.1) * (level - low.0) / (high.0 - low.0);
        let wanted = 0.5 + 0.5 * (TAU * x as f64 / 299.3).cos();
        assert!(((light - 1.5) / 200.0 - wanted).abs() < 2e-5, "at {x}");
    }
}

#[test]
fn a_power_law_is_a_gamma() {
    for options in ["kind=phase frame=1", "profile=cosine fringes=30", "kind=grid brightness=0.4"] {
        let by_gamma = Frame::new(&recipe(options).gamma(2.2)).unwrap().to_pixels();
        let by_table = Frame::new(&recipe(options).response(with_gamma(2.2))).unwrap().to_pixels();
        assert!(by_gamma.iter().zip(by_table).all(|(a, b)| a.abs_diff(b) <= 1), "{options}");
    }
}

#[test]
fn a_small_dip_is_smoothed_and_flat_ends_keep_black_and_white() {
    let noisy = "0:5.2 16:5 32:5.1 128:50 240:101 255:100".parse().unwrap();
    let ramp = Frame::series(&recipe("kind=ramp size=1x1 levels=256").response(noisy)).unwrap();
    let levels: Vec<u8> = ramp.iter().map(|frame| frame.to_pixels()[0]).collect();
    assert!(levels.is_sorted() && (levels[0], levels[255]) == (0, 255), "{levels:?}");
}

fn with_columns(heading: &str, row: fn(&str, &str) -> String) -> String {
    let rows = PAIRS.split(' ').filter_map(|pair| pair.split_once(':'));
    rows.fold(heading.to_owned(), |table, (level, light)| table + "\n" + &row(level, light))
}

#[test]
fn a_table_reads_as_people_save_it() {
    let sandbox = Sandbox::new();
    let german = TABLE.replace(',', ";").replace('.', ",");
    let tables = [
        TABLE.to_owned(),
        format!("sep=;\nMessung\n\n{german};\n"),
        german.replace(';', "\t"),
        german.replace(';', "   "),
        format!("# {}", TABLE.replace(',', " ")),
        TABLE.replace(',', ", ").replace('\n', ",\n"),
        "0,\"1,5\"\n64,\"9,25\"\n128,40\n192,\"110,5\"\n255,\"201,5\"".to_owned(),
        ",Light (lx),LEVEL\n0,201.5,255\n1,110.5,192\n2,4e1,128\n3,9.25,64\n4,1.5,0.0".to_owned(),
        format!("# light vs level\n{}", PAIRS.replace(' ', "\n").replace(':', " ")),
        format!("Light response\n{}", PAIRS.replace(' ', "\n").replace(':', " ")),
        with_columns("light (lux) level", |level, light| format!("{light} {level}")),
        with_columns("measured light level", |level, light| format!("{light} {level}")),
        with_columns("light [cd/m2]\tgrey level", |level, light| format!("{light}\t{level}")),
        format!("Exposure 10 ms\nGain,2\n{TABLE}"),
        format!("Exposure 10 ms\n{}", TABLE.replace(',', " ")),
        with_columns("lux,level", |level, light| format!("{light},{level}")),
        with_columns("level,light_std,light", |level, light| format!("{level},0.1,{light}")),
        with_columns("level\tlight\tnote", |level, light| format!("{level}\t{light}\t")),
        with_columns("level\tlight\tnote", |level, light| format!("{level}\t{light}\ttoo dim")),
        with_columns("# level light std", |level, light| format!("{level} {light} 0.1")),
        with_columns("# level std light", |level, light| format!("{level},0.1,{light}")),
    ];
    for (table, bytes) in tables.iter().flat_map(|t| as_saved(t).into_iter().map(move |b| (t, b))) {
        sandbox.write("curve.csv", bytes);
        assert_eq!(
            Response::read(sandbox.path("curve.csv")).unwrap().to_string(),
            PAIRS,
            "{table}"
        );
    }
}

#[test]
fn bad_tables_are_refused() {
    let sandbox = Sandbox::new();
    for (table, phrases) in [
        ("0,0\n100,80\n200,50\n255,100", ["falls from 80 at level 100 to 50", "measure again"]),
        ("level;light\n0;0,5\n128;4.000\n255;9000", ["'4.000'", "ambiguous"]),
        ("0\t3\n128\t400\n255\t1,200", ["'1,200'", "ambiguous"]),
        ("0,7\n255,7", ["does not rise", "fixed exposure"]),
        ("level,light\n0,0\n128,0,5\n255,1", ["line 3", "semicolon"]),
        ("0,0\n12B,5\n255,9", ["line 2", "'12B,5'"]),
        ("0,0\n0.5,0.2\n1,1", ["only 1", "0 to 255"]),
        ("0,0\n1023,5", ["1023", "0 to 255"]),
        ("0,0\n255,5\n255,6", ["255 is given twice", "keep one"]),
        ("0,0\n255,nan", ["NaN", "leave that level out"]),
        ("", ["has 0", "a row for each"]),
        ("level,light_red,light_green\n0,0,0\n255,1,2", ["line 1", "several columns"]),
        (&("1,1\n".repeat(1025) + "never,read"), ["1024", "has more"]),
    ] {
        sandbox.write("curve.csv", table);
        sandbox.exits(2, "render --response curve.csv", &[&phrases[..], &["'curve.csv'"]].concat());
    }
    sandbox.write("curve.csv", TABLE);
    sandbox.exits(2, "render --response curve.csv --gamma 2", &["--response and --gamma"]);
}

#[test]
fn the_recipe_keeps_the_curve_and_never_names_a_file() {
    let sandbox = Sandbox::new();
    sandbox.write("sets/curve.csv", TABLE);
    sandbox
        .write("sets/set.toml", "response = 'curve.csv'\n[[pattern]]\nkind = 'phase'\nframe = 0");
    sandbox.ok("batch sets/set.toml -o out");
    let stored = format!("{{\"version\": 1, \"response\": {:?}}}", sandbox.path("sets/curve.csv"));
    assert!(Recipe::from_json(&stored).is_err());
    std::fs::remove_file(sandbox.path("sets/curve.csv")).unwrap();

    assert_eq!(sandbox.frames("out/manifest.json")[0]["recipe"]["response"], PAIRS);
    sandbox.ok("render --from out/manifest.json -o again.png");
    assert_eq!(sandbox.read("again.png"), sandbox.read("out/000_phase_shift0of4.png"));
    sandbox.ok("render --from again.png --gamma 2.2 -o other.png");
}

#[test]
fn the_simulated_projector_has_the_measured_response() {
    let sinusoids = recipe("kind=phase size=400x300 steps=3").response(with_gamma(2.6));
    let gray = recipe("kind=gray size=400x300 planes=vertical step=16");
    let frames = [sinusoids, gray].map(|recipe| Frame::series(&recipe).unwrap()).concat();
    let score = score(&Slides::new(frames).unwrap(), &small_rig()).unwrap();
    assert!(score.right > 90.0 && score.median_error < 0.1, "{score}");
}
