//! Frames in one colour or in fewer bits, against plain formulas and through the decoder.

use std::f64::consts::TAU;

use fringehop::Frame;
use image::Rgb;

use crate::support::{Sandbox, numbers, recipe, score, slides, small_rig};

const WAVE: &str = "kind=phase size=300x1 period=97.3 frame=0";

fn intensity(x: usize) -> f64 {
    0.5 + 0.5 * (TAU * x as f64 / 97.3).cos()
}

fn pixels(options: &str) -> Vec<[u8; 3]> {
    Frame::new(&recipe(options)).unwrap().to_rgb8().as_chunks().0.to_vec()
}

#[test]
fn each_channel_takes_its_share_before_gamma_and_is_rounded_once() {
    for (tint, shares) in [
        ("blue", [0.0, 0.0, 1.0]),
        ("60%,100%,83%", [0.6, 1.0, 0.83]),
        ("#3380ff", [0.2, 128.0 / 255.0, 1.0]),
    ] {
        for gamma in [1.0, 2.2] {
            for (x, pixel) in
                pixels(&format!("{WAVE} tint={tint} gamma={gamma}")).into_iter().enumerate()
            {
                let level =
                    |share: f64| (255.0 * (intensity(x) * share).powf(1.0 / gamma)).round() as u8;
                assert_eq!(pixel, shares.map(level), "{tint} {gamma} at {x}");
            }
        }
    }
}

#[test]
fn every_kind_but_the_chart_takes_a_tint_and_white_changes_nothing() {
    for kind in [
        "stripes",
        "gray frame=3",
        "xor4 frame=2",
        "phase frame=1",
        "solid",
        "grid",
        "ramp frame=5",
    ] {
        let options = format!("size=300x120 kind={kind}");
        let plain = pixels(&options);
        assert!(pixels(&format!("{options} tint=white")) == plain, "{kind}");
        let halved = pixels(&format!("{options} tint=100%,50%,100%"));
        let is_halved = |(plain, halved): (&[u8; 3], &[u8; 3])| {
            plain[0] == halved[0]
                && plain[2] == halved[2]
                && (plain[1] / 2).abs_diff(halved[1]) <= 1
        };
        assert!(plain.iter().zip(&halved).all(is_halved), "{kind}");
    }
}

#[test]
fn tinted_stripes_keep_their_names_and_an_impossible_tint_is_refused() {
    let sandbox = Sandbox::new();
    let tint = "--tint 60%,100%,80%";
    assert_eq!(sandbox.ok(&format!("locate rmy {tint}")).stdout, sandbox.ok("locate rmy").stdout);
    let [plain, tinted] =
        ["", tint].map(|tint| sandbox.ok(&format!("analyze --json {tint}")).json());
    for key in ["unique_transitions", "min_flips", "unique_window"] {
        assert_eq!(plain[key], tinted[key], "{key}");
    }
    for options in [
        "--tint blue",
        "--kind phase --tint black",
        "--kind chart --tint red",
        "--tint 60%,120%,80%",
    ] {
        sandbox.exits(2, &format!("render {options}"), &["tint"]);
    }
    sandbox.exits(2, "render --kind phase --tint red --bit-depth 4", &["--split-channels"]);
    assert!(sandbox.names(".").is_empty());
    sandbox.ok("render --kind phase --frame 0 --tint blue --channel b -o b.png");
    sandbox.ok("render --kind phase --frame 0 -o plain.png");
    assert!(sandbox.image("b.png") == sandbox.image("plain.png"));
}

#[test]
fn a_set_in_one_colour_decodes_as_well_as_a_white_one() {
    for set in ["kind=gray planes=vertical", "kind=phase periods=1;kind=phase periods=12"] {
        let scored = |tint: &str| {
            let recipes: Vec<_> = set
                .split(';')
                .map(|options| format!("{options} size=256x192 tint={tint}"))
                .collect();
            score(&slides(&recipes.join(";")), &small_rig()).unwrap()
        };
        let white = scored("white");
        for tint in ["blue", "yellow", "60%,100%,80%"] {
            let tinted = scored(tint);
            assert!(tinted.right > white.right - 3.0 && tinted.wrong < 0.2, "{tint}: {tinted:?}");
            // One channel has the noise of three, times the root of three.
            assert!(tinted.median_error < 2.0 * white.median_error, "{tint}: {tinted:?} {white:?}");
        }
    }
    let stripes = score(&slides("fringes=80 tint=60%,100%,80%"), &small_rig()).unwrap();
    assert!(stripes.right > 85.0 && stripes.wrong < 0.5, "{stripes:?}");
}

#[test]
fn another_programs_set_in_blue_is_inspected_and_decoded() {
    let sandbox = Sandbox::new();
    sandbox.ok("render --kind gray --size 256x128 -o white/g.png");
    sandbox.ok("render --kind gray --size 256x128 --tint blue -o own/g.png");
    sandbox.write("blue/.keep", "");
    for name in sandbox.names("white") {
        let mut image = sandbox.image(&format!("white/{name}"));
        image.pixels_mut().for_each(|pixel| *pixel = Rgb([0, 0, pixel[2]]));
        assert!(image == sandbox.image(&format!("own/{name}")));
        image.save(sandbox.path(&format!("blue/{name}"))).unwrap();
    }
    let scored = |folder: &str| {
        sandbox.ok(&format!("inspect {folder}"));
        sandbox.ok(&format!(
            "simulate --from {folder} --camera 320x240 -o {folder}-photos --truth truth.npy"
        ));
        let decode = format!("decode {folder}-photos --from {folder} --truth truth.npy --json");
        let score = &sandbox.ok(&decode).json()["score"];
        ["right", "wrong"].map(|key| score[key].as_f64().unwrap())
    };
    let [white, blue, own] = ["white", "blue", "own"].map(scored);
    assert!(
        blue == own && blue[0] > white[0] - 1.0 && blue[1] < white[1] + 0.1,
        "{white:?} {blue:?} {own:?}"
    );
}

#[test]
fn few_bits_are_rounded_once_and_packed_at_the_controllers_places() {
    let sandbox = Sandbox::new();
    for bits in 2..=7_usize {
        let most = f64::from((1 << bits) - 1);
        let level = |x: usize| (intensity(x) * most).round();
        for (x, pixel) in pixels(&format!("{WAVE} bit-depth={bits}")).into_iter().enumerate() {
            assert_eq!(pixel, [(255.0 * level(x) / most).round() as u8; 3], "{bits} bits at {x}");
        }
        let places: Vec<usize> = match bits {
            5 => vec![1, 7, 13, 19],
            7 => vec![1, 9, 17],
            _ => (0..24).step_by(bits).collect(),
        };
        let pattern = format!(
            "[[pattern]]\nkind = 'phase'\nsize = '300x1'\nperiod = 97.3\nframe = 0\nbit-depth = {bits}\n"
        );
        sandbox.write("set.toml", pattern.repeat(places.len() + 1));
        sandbox.exits(0, "batch set.toml --pack -o out", &["in 2 images"]);
        sandbox.ok("inspect out");
        let (image, frames) =
            (sandbox.image("out/000_packed.png"), sandbox.frames("out/manifest.json"));
        for (&place, frame) in places.iter().zip(frames) {
            assert_eq!(numbers(&frame["planes"]), (place..place + bits).collect::<Vec<_>>());
            for (x, pixel) in image.pixels().enumerate() {
                let word = u32::from_le_bytes([pixel[1], pixel[0], pixel[2], 0]);
                assert_eq!(f64::from(word >> place & ((1 << bits) - 1)), level(x));
            }
        }
    }
    let pack = "render --kind phase --bit-depth 5 --pack --projector";
    assert!(!sandbox.ok(&format!("{pack} dlp4500")).stderr.contains("warning"));
    sandbox.exits(0, &format!("{pack} dlp5500"), &["warning", "controller"]);
}
