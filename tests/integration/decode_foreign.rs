//! Decoding from the images that were projected, whoever drew them.

use fringehop::{Contents, Decoder, Photo, Size, Slides};

use crate::support::{Dice, Sandbox, bits, photograph, random_set, slides, small_rig};

fn images_of(slides: &Slides) -> Vec<Photo<'static>> {
    let frames = slides.frames().map(|(_, frame)| frame.unwrap());
    frames.map(|frame| Photo::new(frame.size(), frame.to_rgb8()).unwrap()).collect()
}

/// An image of 512x64 with a level for each column.
fn columns(level: impl Fn(usize) -> f64) -> Photo<'static> {
    let row: Vec<u8> = (0..512).map(|x| level(x).round() as u8).collect();
    Photo::new(Size::new(512, 64).unwrap(), row.repeat(64)).unwrap()
}

fn planes(bits: usize, word: impl Fn(usize) -> usize) -> Vec<Photo<'static>> {
    (0..bits).map(|bit| columns(|x| 250.0 * (word(x) >> bit & 1) as f64)).collect()
}

fn gray(cell: usize) -> usize {
    cell ^ cell >> 1
}

#[test]
fn shuffled_frames_without_recipes_give_the_map_of_the_manifest() {
    let mut dice = Dice::new(17);
    let special = [
        "size=400x300 fringes=48 split-channels=true",
        "size=400x300 kind=phase periods=1 gamma=2.2 floor=0.1; size=400x300 kind=phase period=37.3 gamma=2.2 floor=0.1",
    ];
    for set in special
        .map(str::to_owned)
        .into_iter()
        .chain((0..14).map(|_| random_set(&mut dice)).collect::<Vec<_>>())
    {
        let (own, mut rig) = (slides(&set), small_rig());
        rig.camera = Size::new(480, 360).unwrap();
        let (mut images, (mut photos, _)) = (images_of(&own), photograph(&own, &rig));
        let expected = Decoder::new(&own).unwrap().decode(&photos).unwrap();
        for last in 1..images.len() {
            let other = dice.between(0, last);
            images.swap(last, other);
            photos.swap(last, other);
        }
        let map =
            Decoder::new(&Slides::from_images(&images).unwrap()).unwrap().decode(&photos).unwrap();
        let differs = |(a, b): &(&f32, &f32)| a.is_nan() != b.is_nan() || (*a - *b).abs() > 0.1;
        let differing = map.values().iter().zip(expected.values()).filter(differs).count();
        let most = if set.contains("phase") || set.contains("fringes") {
            map.values().len() / 100
        } else {
            0
        };
        assert!(
            differing <= most && map.coordinates() == expected.coordinates(),
            "{set}: {differing}"
        );
    }
}

#[test]
fn any_binary_code_decodes_with_or_without_inverses_white_and_black() {
    type Word = fn(usize) -> usize;
    let xor: Word = |x| gray(x / 4) ^ if gray(x / 4) & 2 == 0 { 0 } else { 0b111_1100 };
    let codes: [(&str, Word); 4] = [
        ("plain", |x| x / 4),
        ("gray", |x| gray(x / 4)),
        ("shifted", |x| gray((x / 4 + 37) % 128)),
        ("xor", xor),
    ];
    for (name, word) in codes {
        for extra in
            [planes(7, |x| !word(x)), vec![columns(|_| 255.0), columns(|_| 0.0)], Vec::new()]
        {
            let set = Slides::from_images(&[planes(7, word), extra.clone()].concat()).unwrap();
            let mut rig = small_rig();
            rig.camera = Size::new(1400, 160).unwrap();
            let (photos, truth) = photograph(&set, &rig);
            let map = Decoder::new(&set).unwrap().decode(&photos);
            let score = map
                .unwrap_or_else(|error| panic!("{name} {}: {error}", extra.len()))
                .score(truth.values())
                .unwrap();
            assert!(score.right > 80.0 && score.wrong < 1.0, "{name} {}: {score}", extra.len());
        }
    }
}

#[test]
fn planes_that_are_offset_from_the_periods_unwrap_them() {
    let shift = |step: usize| {
        columns(move |x| {
            127.5 + 127.5 * (std::f64::consts::TAU * (x as f64 / 32.0 + step as f64 / 4.0)).cos()
        })
    };
    let images = [(0..4).map(shift).collect(), planes(4, |x| gray((x + 16) % 512 / 32))].concat();
    let set = Slides::from_images(&images).unwrap();
    let contents = Contents::new(&set).unwrap();
    assert!(contents.axes[0].sinusoids == [(32.0, 4)] && contents.axes[0].cell == Some(32));
    let score = crate::support::score(&set, &small_rig()).unwrap();
    assert!(score.right > 97.0 && score.wrong < 0.3 && score.median_error < 0.1, "{score}");
}

#[test]
fn a_folder_of_images_serves_every_command_and_each_fault_is_named() {
    let sandbox = Sandbox::new();
    let save = |name: &str, image: &Photo<'_>| {
        let mut png = Vec::new();
        image.write_png(&mut png).unwrap();
        sandbox.write(name, png);
    };
    for (index, image) in
        [planes(6, |x| gray(x / 8)), planes(6, |x| !gray(x / 8))].concat().iter().enumerate()
    {
        save(&format!("patterns/p{index}.png"), image);
    }
    let report = sandbox.ok("inspect patterns").stdout;
    assert!(report.contains("6 binary planes with inverses, in cells of 8 px"), "{report}");
    sandbox.ok("simulate --from patterns --camera 640x200 -o shots --truth truth.npy");
    let json = sandbox.ok("decode shots -o own.npy --truth truth.npy --json").json();
    assert!(json["score"]["right"].as_f64() > Some(97.0));
    sandbox.ok("decode shots --from patterns/p*.png -o given.npy");
    assert!(bits(&sandbox.array("own.npy").1) == bits(&sandbox.array("given.npy").1));

    std::fs::remove_dir_all(sandbox.path("shots/projected")).unwrap();
    sandbox.exits(2, "decode patterns --from shots", &["seem to be photos"]);
    sandbox.exits(2, "decode shots/00*.png --from patterns", &["10 photos", "12 frames"]);
    sandbox.exits(2, "decode shots --from patterns/p?.png", &["12 photos", "10 frames"]);
    save("patterns/ramp.png", &columns(|x| (x * 7 % 200) as f64 + (x % 3 * 20) as f64));
    assert!(sandbox.ok("inspect patterns").stdout.contains("1 frame of another code"));
    save("patterns/small.png", &Photo::new(Size::new(2, 1).unwrap(), vec![0, 255]).unwrap());
    sandbox.exits(2, "decode shots --from patterns", &["'small.png' is 2x1", "512x64"]);
    for (index, image) in planes(4, |x| gray(x / 8)).iter().enumerate() {
        save(&format!("fine/{index}.png"), image);
    }
    sandbox.exits(1, "inspect fine", &["cannot tell a position"]);
    sandbox.exits(2, "decode shots --from fine", &["cannot tell a position"]);
}
