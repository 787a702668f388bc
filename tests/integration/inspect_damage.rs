//! Naming what spoilt a pattern, and refusing what cannot be read.

use std::fs::File;

use image::imageops::{FilterType, flip_horizontal, resize};
use image::{DynamicImage, Rgb, RgbImage};
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::RGB8;
use tiff::tags::Tag;

use crate::support::{Dice, Outcome, Sandbox, as_saved};

fn with_pattern() -> (Sandbox, RgbImage) {
    let sandbox = Sandbox::new();
    sandbox.ok("render --size 1920x32 -o a.png --manifest a.json");
    let image = sandbox.image("a.png");
    (sandbox, image)
}

fn mapped(image: &RgbImage, change: fn([u8; 3]) -> [u8; 3]) -> RgbImage {
    RgbImage::from_fn(image.width(), image.height(), |x, y| Rgb(change(image[(x, y)].0)))
}

#[test]
fn each_hazard_is_named_with_the_manifest_and_without() {
    let (sandbox, image) = with_pattern();
    image.save(sandbox.path("b.jpg")).unwrap();
    sandbox.exits(1, "inspect b.jpg", &["saved as JPEG"]);
    let there_and_back =
        resize(&resize(&image, 1280, 32, FilterType::Triangle), 1920, 32, FilterType::Triangle);
    for (spoilt, cause) in [
        (resize(&image, 2400, 40, FilterType::Triangle), "rescaled"),
        (resize(&image, 1280, 20, FilterType::Lanczos3), "rescaled"),
        (resize(&image, 2400, 40, FilterType::Nearest), "rescaled"),
        (there_and_back, "rescaled"),
        (sandbox.image("b.jpg"), "JPEG"),
        (
            mapped(&image, |pixel| pixel.map(|level| if level == 0 { 16 } else { 235 })),
            "limited range",
        ),
        (mapped(&image, |[red, green, blue]| [blue, green, red]), "red and blue were swapped"),
    ] {
        spoilt.save(sandbox.path("b.png")).unwrap();
        sandbox.exits(1, "inspect b.png", &[cause]);
        sandbox.exits(1, "inspect b.png --manifest a.json", &[cause]);
    }
    flip_horizontal(&image).save(sandbox.path("b.png")).unwrap();
    sandbox.exits(1, "inspect b.png --manifest a.json", &["mirrored"]);
}

#[test]
fn the_first_differing_pixel_is_named_for_any_kind_of_frame() {
    let sandbox = Sandbox::new();
    for options in [
        "",
        "--kind chart",
        "--kind solid",
        "--kind gray --frame 3",
        "--kind phase --frame 1",
        "--channel r --bit-depth 1",
    ] {
        sandbox.ok(&format!("render --size 800x40 {options} -o a.png --manifest a.json"));
        assert_eq!(sandbox.ok("inspect a.png --json").json()["matches_recipe"], true);
        let mut image = sandbox.image("a.png");
        image[(700, 11)][1] ^= 1;
        image[(5, 30)][0] ^= 255;
        // This copy keeps the recipe, as an editor might.
        let mut encoder = png::Encoder::new(File::create(sandbox.path("b.png")).unwrap(), 800, 40);
        encoder.set_color(png::ColorType::Rgb);
        encoder
            .add_ztxt_chunk("fringehop".into(), sandbox.frames("a.json")[0]["recipe"].to_string())
            .unwrap();
        encoder.write_header().unwrap().write_image_data(&image).unwrap();
        let json =
            sandbox.exits(1, "inspect b.png --json", &["x=700, y=11", "2 pixels", "edited"]).json();
        assert_eq!(json["first_difference"]["x"], 700);
    }
}

#[test]
fn all_16_bits_are_compared() {
    let sandbox = Sandbox::new();
    sandbox
        .ok("render --kind phase --frame 0 --bit-depth 16 --size 90x4 -o a.png --manifest a.json");
    let mut image = image::open(sandbox.path("a.png")).unwrap().into_luma16();
    image[(3, 2)][0] ^= 1;
    image.save(sandbox.path("b.tiff")).unwrap();
    sandbox.exits(1, "inspect b.tiff --manifest a.json", &["x=3, y=2"]);
    sandbox.image("a.png").save(sandbox.path("b.png")).unwrap();
    sandbox.exits(1, "inspect b.png --manifest a.json", &["8 bits"]);
}

#[test]
fn a_manifest_reads_however_it_was_saved() {
    let (sandbox, _) = with_pattern();
    for bytes in as_saved(&String::from_utf8(sandbox.read("a.json")).unwrap()) {
        sandbox.write("b.json", bytes);
        assert_eq!(
            sandbox.ok("inspect a.png --manifest b.json --json").json()["matches_recipe"],
            true
        );
    }
}

#[test]
fn other_images_are_no_stripe_pattern() {
    let (sandbox, pattern) = with_pattern();
    let mut dice = Dice::new(2);
    for image in [
        RgbImage::from_fn(90, 70, |_, _| Rgb([0; 3].map(|_| dice.between(0, 255) as u8))),
        RgbImage::from_fn(700, 9, |x, _| Rgb([(x / 3) as u8; 3])),
        RgbImage::from_fn(64, 64, |x, y| Rgb([((x / 8 + y / 8) % 2 * 255) as u8; 3])),
        RgbImage::from_fn(64, 64, |x, y| Rgb([((x + y) % 2 * 255) as u8; 3])),
        RgbImage::from_fn(200, 100, |x, y| {
            Rgb(crate::oracle::corner((x / 5 * 3 + y / 45 * (x / 5 % 4 / 3)) as u8 % 8))
        }),
    ] {
        image.save(sandbox.path("b.png")).unwrap();
        sandbox.exits(1, "inspect b.png", &["no stripe pattern"]);
    }
    let mut translucent = DynamicImage::from(pattern).into_rgba8();
    translucent[(4, 3)][3] = 200;
    translucent.save(sandbox.path("b.png")).unwrap();
    assert_eq!(
        sandbox.exits(1, "inspect b.png", &["x=4, y=3", "not opaque"]).stderr.lines().count(),
        1
    );
}

#[test]
fn corrupt_and_oversized_files_are_refused() {
    let (sandbox, image) = with_pattern();
    let mut dice = Dice::new(4);
    for name in ["b.png", "b.bmp", "b.tiff", "b.ppm", "b.jpg"] {
        image.save(sandbox.path(name)).unwrap();
        let whole = sandbox.read(name);
        sandbox.write(name, &whole[..whole.len() / 2]);
        sandbox.exits(2, &format!("inspect {name}"), &[name, "damaged"]);
        for _ in 0..20 {
            let mut bytes = whole.clone();
            bytes[dice.between(0, 60)] = dice.between(0, 255) as u8;
            sandbox.write(name, bytes);
            assert!(
                (0..=2)
                    .contains(&Outcome::of(&mut sandbox.command(&format!("inspect {name}"))).code)
            );
        }
    }
    sandbox.write("huge.ppm", "P6 60000 60000 255\n");
    sandbox.exits(2, "inspect huge.ppm", &["16384"]);
    sandbox.exits(2, "inspect a.json", &["not a PNG"]);
}

#[test]
fn a_name_or_a_tag_that_misleads_projectors_is_a_problem() {
    let (sandbox, image) = with_pattern();
    sandbox.write("fake.bmp", sandbox.read("a.png"));
    sandbox.exits(1, "inspect fake.bmp", &["PNG", "extension"]);
    tagged_tiff(&sandbox, &image, Tag::Orientation, 2);
    sandbox.exits(1, "inspect b.tif --manifest a.json", &["mirrored"]);
}

fn tagged_tiff(sandbox: &Sandbox, image: &RgbImage, tag: Tag, value: u16) {
    let mut tiff = TiffEncoder::new(File::create(sandbox.path("b.tif")).unwrap()).unwrap();
    let mut page = tiff.new_image::<RGB8>(image.width(), image.height()).unwrap();
    page.encoder().write_tag(tag, value).unwrap();
    page.write_data(image).unwrap();
}

#[test]
fn rare_forms_of_tiff_are_read_or_refused_as_such() {
    let (sandbox, image) = with_pattern();
    let file = File::create(sandbox.path("big.tif")).unwrap();
    TiffEncoder::new_big(file).unwrap().write_image::<RGB8>(1920, 32, &image).unwrap();
    sandbox.ok("inspect big.tif --manifest a.json");
    tagged_tiff(&sandbox, &image, Tag::FillOrder, 2);
    sandbox.exits(2, "inspect b.tif", &["unsupported", "save it as PNG"]);
    tagged_tiff(&sandbox, &image, Tag::PlanarConfiguration, 2);
    assert!(!sandbox.exits(2, "inspect b.tif", &["b.tif"]).stderr.contains("panicked"));
}

#[test]
fn any_edited_figure_of_a_manifest_is_refused() {
    let (sandbox, _) = with_pattern();
    let manifest = String::from_utf8(sandbox.read("a.json")).unwrap();
    for (from, to, key) in [
        ("#0000ff", "#0000fe", "'palette'"),
        (
            "\"orientation\":\"vertical\",\"mirrors",
            "\"orientation\":\"diagonal\",\"mirrors",
            "'orientation'",
        ),
        ("\"window\":3", "\"window\":4", "'window'"),
        ("\"square\"", "\"diamond\"", "'mirrors'"),
    ] {
        sandbox.write("b.json", manifest.replace(from, to));
        sandbox.exits(2, "inspect a.png --manifest b.json", &[key, "does not match"]);
    }
}
