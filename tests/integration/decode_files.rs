//! What `decode` reads and writes.

use std::fs::File;

use image::DynamicImage;
use tiff::decoder::{Decoder, DecodingResult};

use crate::support::{Sandbox, as_saved, bits};

fn with_photo() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("render --fringes 60 --manifest pattern.json");
    sandbox.ok("simulate --from pattern.png --camera 500x300 --truth truth.npy");
    sandbox
}

fn floats(sandbox: &Sandbox, name: &str) -> Vec<f32> {
    match Decoder::new(File::open(sandbox.path(name)).unwrap()).unwrap().read_image().unwrap() {
        DecodingResult::F32(values) => values,
        _ => panic!("{name} is not float32"),
    }
}

#[test]
fn every_output_holds_the_same_map() {
    let sandbox = with_photo();
    let json = sandbox
        .exits(0, "decode photo.png --from pattern.png --truth truth.npy --json", &["% of 500x300"])
        .json();
    assert!(json["score"]["right"].as_f64().unwrap() > 85.0 && json["coordinates"][0] == "x");
    let (shape, values) = sandbox.array("decoded.npy");
    assert_eq!((shape, sandbox.image("decoded.png").width()), (vec![300, 500], 500));

    sandbox.ok("decode photo.png --from pattern.png -o a.tif -o a.CSV");
    assert!(bits(&floats(&sandbox, "a.tif")) == bits(&values));
    let table = String::from_utf8(sandbox.read("a.CSV")).unwrap();
    assert!(
        table.starts_with("camera_x,camera_y,projector_x\n")
            && json["decoded"] == table.lines().count() - 1
    );
    for row in table.lines().skip(1) {
        let cells: Vec<f32> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
        assert_eq!(values[(cells[1] * 500.0 + cells[0]) as usize], cells[2]);
    }
}

#[test]
fn two_coordinates_make_one_array_and_two_tiffs() {
    let sandbox = Sandbox::new();
    sandbox.ok("simulate --kind gray --size 64x48 --camera 200x150");
    sandbox.ok("decode photos -o map.npy -o map.tif");
    let (shape, values) = sandbox.array("map.npy");
    let pairs = floats(&sandbox, "map_x.tif").into_iter().zip(floats(&sandbox, "map_y.tif"));
    assert!(
        shape == [150, 200, 2]
            && bits(&pairs.flat_map(<[f32; 2]>::from).collect::<Vec<_>>()) == bits(&values)
    );
}

#[test]
fn the_pattern_may_come_from_any_file_or_from_flags() {
    let sandbox = with_photo();
    sandbox.ok("render --from pattern.png -o foreign.bmp");
    let map = |from: &str| {
        sandbox.ok(&format!("decode photo.png {from} -o map.npy"));
        bits(&sandbox.array("map.npy").1)
    };
    let expected = map("--from pattern.png");
    assert!(["--from foreign.bmp", "--fringes 60"].into_iter().all(|from| map(from) == expected));
    for text in [
        String::from_utf8(sandbox.read("pattern.json")).unwrap(),
        "[[pattern]]\nfringes = 60\n".into(),
        "fringes;name\n60;a\n".into(),
    ] {
        for bytes in as_saved(&text).into_iter().skip(2).take(2) {
            sandbox.write("saved", bytes);
            assert!(map("--from saved") == expected, "{text}");
        }
    }
}

#[test]
fn photos_may_have_any_format_and_depth() {
    let sandbox = with_photo();
    let photo = DynamicImage::from(sandbox.image("photo.png"));
    let deep = DynamicImage::from(photo.to_rgb16());
    for (name, image) in [
        ("a.jpg", &photo),
        ("a.bmp", &photo),
        ("a.ppm", &photo),
        ("a.tif", &deep),
        ("a.png", &deep),
        ("b.png", &photo.to_rgba8().into()),
    ] {
        image.save(sandbox.path(name)).unwrap();
        let json = sandbox
            .ok(&format!("decode {name} --from pattern.png --truth truth.npy --json -o map.npy"))
            .json();
        assert!(json["score"]["right"].as_f64().unwrap() > 85.0, "{name}: {json}");
    }
}

#[test]
fn refusals_change_nothing() {
    let sandbox = with_photo();
    sandbox.write("cut.png", &sandbox.read("photo.png")[..900]);
    sandbox.write("huge.ppm", "P6 16000 16000 255\n");
    sandbox.write("decoded.png", sandbox.read("photo.png"));
    let before = sandbox.snapshot(".");
    for (code, arguments, phrase) in [
        (2, "cut.png -o a.npy", "damaged"),
        (2, "huge.ppm -o a.npy", "160 megapixels"),
        (2, "decoded.png --from pattern.png", "would overwrite"),
        (2, "photo.png --from pattern.png -o PATTERN.png", "would overwrite"),
        (2, "photo.png --from pattern.png --truth truth.npy -o truth.npy", "would overwrite"),
        (2, "photo.png --from pattern.png --truth pattern.json", "no whole .npy"),
        (2, "photo.png -o a.jpg", ".npy"),
        (2, "photo.png --min-contrast -4", "above 0"),
        (2, "photo.png --from photo.png", "has no recipe"),
        (1, "photo.png --coding xor", "another pattern"),
    ] {
        sandbox.exits(code, &format!("decode {arguments}"), &[phrase]);
        assert!(sandbox.snapshot(".") == before, "{arguments}");
    }
}

#[test]
fn keep_order_takes_the_photos_as_listed() {
    let sandbox = Sandbox::new();
    sandbox.ok("simulate --fringes 40 --split-channels --camera 400x200 -o p");
    for (old, new) in [("000_r", "red"), ("001_g", "green"), ("002_b", "blue")] {
        sandbox.write(&format!("{new}.png"), sandbox.read(&format!("p/{old}.png")));
    }
    let decode = "decode red.png green.png blue.png --from p -o map.npy";
    sandbox.exits(1, decode, &["swapped"]);
    sandbox.ok(&format!("{decode} --keep-order"));
}

#[test]
fn assuming_the_default_pattern_gets_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.ok("render");
    sandbox.ok("simulate --camera 1400x300");
    assert!(sandbox.ok("decode photo.png").stderr.contains("the default one is assumed"));
    assert!(!sandbox.ok("decode photo.png --from pattern.png").stderr.contains("warning"));
}
