//! Gray code, phase shift, solids and the chart.

use std::collections::HashSet;
use std::f64::consts::TAU;

use fringehop::{Format, Frame, Kind, Recipe, Size};
use image::{DynamicImage, GrayImage};

use crate::oracle::rounded;
use crate::support::Sandbox;

fn decoded(recipe: &Recipe, format: Format) -> Vec<DynamicImage> {
    let decode = |frame: &Frame| image::load_from_memory(&frame.encode(format).unwrap()).unwrap();
    Frame::series(recipe).unwrap().iter().map(decode).collect()
}

fn gray(width: u32, height: u32, step: usize) -> Vec<GrayImage> {
    let recipe = Recipe::new().kind(Kind::Gray).size(Size::new(width, height).unwrap()).step(step);
    decoded(&recipe, Format::Png).iter().map(|image| image.as_luma8().unwrap().clone()).collect()
}

#[test]
fn gray_frames_come_in_opencvs_order() {
    let frames = gray(8, 4, 1);
    let bit = |level: u8| if level == 255 { '1' } else { char::from(b'0' + level) };
    let row = |frame: &GrayImage| (0..8).map(|x| bit(frame[(x, 3)][0])).collect::<String>();
    let column = |frame: &GrayImage| (0..4).map(|y| bit(frame[(7, y)][0])).collect::<String>();
    assert_eq!(
        frames[..6].iter().map(row).collect::<Vec<_>>(),
        ["00001111", "11110000", "00111100", "11000011", "01100110", "10011001"]
    );
    assert_eq!(
        frames[6..].iter().map(column).collect::<Vec<_>>(),
        ["0011", "1100", "0110", "1001", "1111", "0000"]
    );
    for (width, height, step, count) in
        [(640, 480, 1, 40), (1024, 768, 1, 42), (1920, 1080, 1, 46), (1024, 768, 2, 38)]
    {
        let recipe =
            Recipe::new().kind(Kind::Gray).size(Size::new(width, height).unwrap()).step(step);
        assert_eq!(Frame::series(&recipe).unwrap().len(), count);
    }
}

#[test]
fn gray_frames_decode_to_each_pixels_cell() {
    // 34 by 8 cells take 6 and 3 bits.
    let frames = gray(100, 23, 3);
    assert_eq!(frames.len(), 2 * (6 + 3) + 2);
    for (x, y, _) in frames[0].enumerate_pixels() {
        let decode = |planes: &[GrayImage]| {
            planes.chunks(2).fold(0, |binary, pair| {
                binary << 1 | (binary & 1 ^ u32::from(pair[0][(x, y)][0] > pair[1][(x, y)][0]))
            })
        };
        assert_eq!((decode(&frames[..12]), decode(&frames[12..18])), (x / 3, y / 3));
    }
}

#[test]
fn sinusoids_follow_the_formula_in_every_format() {
    let base = Recipe::new().kind(Kind::Phase).size(Size::new(1280, 3).unwrap());
    for (recipe, period, steps, gamma, max) in [
        (base.clone(), 32.0, 4, 1.0, 255.0),
        (base.clone().periods(450.0).steps(3), 1280.0 / 450.0, 3, 1.0, 255.0),
        (base.clone().period(20.0).gamma(2.2), 20.0, 4, 2.2, 255.0),
        (base.clone().period(33.3).steps(5).bit_depth(16), 33.3, 5, 1.0, 65_535.0),
    ] {
        for format in [Format::Png, Format::Tiff, Format::Ppm] {
            let frames = decoded(&recipe, format);
            assert_eq!(frames.len(), steps);
            for (shift, frame) in frames.iter().enumerate() {
                assert_eq!(frame.color().has_color(), format == Format::Ppm);
                for (x, _, pixel) in frame.to_rgb16().enumerate_pixels() {
                    let v = 0.5
                        + 0.5
                            * (TAU * f64::from(x) / period - TAU * shift as f64 / steps as f64)
                                .cos();
                    assert_eq!(
                        f64::from(pixel[2]) * max / 65_535.0,
                        rounded(max * v.powf(1.0 / gamma)),
                        "{format} {x} {recipe:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_solid_is_greyscale_where_it_is_grey() {
    let sandbox = Sandbox::new();
    for (options, pixel, color_type) in [
        ("", [255; 3], 0),
        ("--color red", [255, 0, 0], 2),
        ("--brightness 0.5 --gamma 2.2", [186; 3], 0),
    ] {
        sandbox.ok(&format!("render --kind solid --size 9x5 {options}"));
        assert!(sandbox.image("pattern.png").pixels().all(|found| found.0 == pixel));
        assert_eq!(sandbox.read("pattern.png")[25], color_type);
    }
}

#[test]
fn the_chart_has_a_test_for_each_hazard() {
    let sandbox = Sandbox::new();
    for (width, height) in [(1920, 1080), (608, 684), (32, 16)] {
        sandbox.ok(&format!("render --kind chart --size {width}x{height}"));
        let chart = sandbox.image("pattern.png");
        let on_border = |x, y| x == 0 || y == 0 || x == width - 1 || y == height - 1;
        assert!(
            chart.enumerate_pixels().all(|(x, y, pixel)| !on_border(x, y) || pixel.0 == [255; 3])
        );
        assert_eq!(chart[(1, 1)].0, [0; 3]);
        let pixels: Vec<[u8; 3]> = chart.pixels().map(|pixel| pixel.0).collect();
        for pair in [[[0; 3], [255; 3]], [[255, 0, 0], [0, 0, 255]]] {
            assert!(pixels.windows(6).any(|six| six.chunks(2).all(|two| two == pair)));
        }
        let colors: HashSet<_> = pixels.into_iter().collect();
        assert!((0..=20).chain(235..=255).all(|level| colors.contains(&[level; 3])));
    }
}

#[test]
fn gray_code_may_give_one_coordinate_and_leave_out_inverses() {
    let sandbox = Sandbox::new();
    sandbox.ok("render --kind gray --projector dlp3000 --planes diagonal --no-inverses --step 100 --manifest a.json");
    let frames = sandbox.frames("a.json");
    assert_eq!(frames.len(), 4 + 2);
    for (bit, frame) in (0..4).rev().zip(&frames) {
        for (x, y, pixel) in sandbox.image(frame["file"].as_str().unwrap()).enumerate_pixels() {
            let cell = (x + y / 2) / 100;
            assert_eq!(u32::from(pixel[0]), ((cell ^ (cell / 2)) >> bit & 1) * 255);
        }
    }
}

#[test]
fn a_sinusoid_may_have_a_floor_and_a_starting_phase() {
    let sandbox = Sandbox::new();
    sandbox.ok(
        "render --kind phase --size 50x1 --period 12.5 --frame 1 --floor 0.2 --start-phase -120",
    );
    for (x, _, pixel) in sandbox.image("pattern.png").enumerate_pixels() {
        let degrees = 360.0 * f64::from(x) / 12.5 - 90.0 - 120.0;
        assert!(
            (f64::from(pixel[0]) - 255.0 * (0.6 + 0.4 * degrees.to_radians().cos())).abs() < 0.501
        );
    }
    sandbox.exits(2, "render --kind phase --floor 1", &["--floor 1.0", "below 1"]);
}

#[test]
fn new_keys_are_stored_only_when_set_and_crossed_planes_get_a_warning() {
    let sandbox = Sandbox::new();
    let set = "size = '64x48'\norientation = 'diagonal'\n[[pattern]]\nkind = 'phase'\n[[pattern]]\nkind = 'gray'";
    sandbox.write("set.toml", set);
    sandbox.exits(0, "batch set.toml -o out", &["cannot unwrap", "planes = \"diagonal\""]);
    let manifest = String::from_utf8(sandbox.read("out/manifest.json")).unwrap();
    assert!(
        ["planes", "inverses", "floor", "start-phase"].iter().all(|key| !manifest.contains(key))
    );
    sandbox.write("set.toml", format!("{set}\nplanes = 'diagonal'"));
    assert!(!sandbox.ok("batch set.toml --dry-run").stderr.contains("warning"));
}
