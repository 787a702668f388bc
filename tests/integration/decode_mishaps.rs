//! What goes wrong while people capture a set, as the real program reports it.

use image::{RgbImage, imageops};

use crate::support::{Sandbox, bits, score, slides, small_rig};

const GRAY: &str = "--kind gray --size 256x192 --planes vertical";

/// Decodes the simulated photos of some frames under new names, after a change to them.
struct Shots {
    sandbox: Sandbox,
    photos: Vec<RgbImage>,
}

impl Shots {
    fn of(options: &str) -> Self {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!("simulate {options} --camera 400x300 --exposure 0.8 -o valid"));
        let names = sandbox.names("valid").into_iter().filter(|name| name.ends_with(".png"));
        Self {
            photos: names.map(|name| sandbox.image(&format!("valid/{name}"))).collect(),
            sandbox,
        }
    }

    #[track_caller]
    fn exits(&self, code: i32, change: impl FnOnce(&mut Vec<RgbImage>), phrases: &[&str]) {
        let mut photos = self.photos.clone();
        change(&mut photos);
        let folder = tempfile::tempdir_in(self.sandbox.path(".")).unwrap();
        for (index, photo) in photos.iter().enumerate() {
            photo.save(folder.path().join(format!("img{index}.bmp"))).unwrap();
        }
        let name = folder.path().file_name().unwrap().to_str().unwrap();
        self.sandbox.exits(
            code,
            &format!("decode {name} --from valid/manifest.json -o map.npy"),
            phrases,
        );
    }
}

fn lag(photos: &mut Vec<RgbImage>, at: usize) {
    photos.insert(at, photos[at].clone());
    photos.pop();
}

fn brighten(photo: &mut RgbImage, factor: f32) {
    photo.iter_mut().for_each(|level| *level = (f32::from(*level) * factor) as u8);
}

#[test]
fn names_without_padding_give_the_same_map() {
    let shots = Shots::of(GRAY);
    assert!(!shots.sandbox.ok("decode valid -o padded.npy").stderr.contains("warning"));
    shots.exits(0, |_| (), &[]);
    assert!(bits(&shots.sandbox.array("map.npy").1) == bits(&shots.sandbox.array("padded.npy").1));
}

#[test]
fn a_wrong_count_gets_both_counts_and_a_cause() {
    let shots = Shots::of(GRAY);
    shots.exits(
        2,
        |photos| drop(photos.remove(5)),
        &["17 photos", "18 frames", "one photo is missing", "img16.bmp"],
    );
    shots.exits(2, |photos| drop(photos.drain(12..16)), &["14 photos", "a step of 4"]);
}

#[test]
fn lag_and_black_or_swapped_photos_are_named() {
    let shots = Shots::of(GRAY);
    shots.exits(
        1,
        |photos| lag(photos, 4),
        &["img5.bmp' shows the same frame as", "img4.bmp", "lagged"],
    );
    shots.exits(1, |photos| lag(photos, 16), &["img17.bmp", "lagged"]);
    shots.exits(1, |photos| photos[7] = photos[17].clone(), &["img7.bmp' is black"]);
    shots.exits(1, |photos| photos[0] = RgbImage::new(400, 300), &["img0.bmp' is black"]);
    shots.exits(1, |photos| photos.swap(16, 17), &["img16.bmp", "img17.bmp", "swapped"]);
    shots.exits(1, |photos| photos.swap(3, 4), &["img3.bmp' and"]);
    shots.exits(
        2,
        |photos| photos[9] = RgbImage::new(300, 400),
        &["img9.bmp", "300x400", "400x300"],
    );

    let shots = Shots::of(&format!("{GRAY} --no-inverses"));
    shots.exits(1, |photos| lag(photos, 2), &["img3.bmp", "lagged"]);
    shots.exits(1, |photos| photos[3] = RgbImage::new(400, 300), &["img3.bmp' is black"]);
}

#[test]
fn exposure_that_changes_or_clips_gets_a_warning() {
    let shots = Shots::of(GRAY);
    shots.exits(
        0,
        |photos| brighten(&mut photos[6], 1.3),
        &["exposure changed", "img6.bmp", "% of the lit pixels are clipped"],
    );
    shots.exits(0, |photos| brighten(&mut photos[4], 0.7), &["exposure changed", "img4.bmp"]);
    shots.exits(
        0,
        |photos| photos.iter_mut().for_each(|photo| brighten(photo, 1.6)),
        &["% of the lit pixels are clipped"],
    );
}

#[test]
fn the_same_holds_for_sinusoids() {
    let sandbox = Sandbox::new();
    sandbox.write("set.toml", "size = '256x192'\n[[pattern]]\nkind = 'phase'\nperiods = [1, 12]");
    let shots = Shots::of(&format!("--from \"{}\"", sandbox.path("set.toml").display()));
    shots.exits(1, |photos| lag(photos, 5), &["img6.bmp", "lagged"]);
    shots.exits(1, |photos| photos[5] = RgbImage::new(400, 300), &["img5.bmp' is black"]);
    shots.exits(0, |photos| brighten(&mut photos[6], 0.75), &["exposure changed", "img6.bmp"]);
    shots.exits(0, |photos| photos.iter_mut().for_each(|photo| brighten(photo, 1.4)), &["clipped"]);
}

#[test]
fn a_black_photo_of_the_coarsest_plane_is_named() {
    for size in ["320x144", "256x128"] {
        let shots = Shots::of(&format!("--kind gray --size {size} --scene plane"));
        for index in [0, 1] {
            let name = format!("img{index}.bmp' is black");
            shots.exits(1, |photos| photos[index] = RgbImage::new(400, 300), &[&name]);
        }
    }
}

#[test]
fn light_that_bounces_is_not_blamed_on_the_exposure() {
    let Shots { sandbox, photos } = Shots::of(&format!("{GRAY} --no-inverses"));
    let [white, black] = [2, 1].map(|back| &photos[photos.len() - back]);
    for (index, photo) in photos.iter().enumerate() {
        let bounced = imageops::fast_blur(&imageops::flip_horizontal(photo), 30.0);
        let mut photo = photo.clone();
        for (x, y, pixel) in photo.enumerate_pixels_mut() {
            if white[(x, y)][1] > black[(x, y)][1].saturating_add(20) {
                pixel.0 = [0, 1, 2]
                    .map(|channel| pixel[channel].saturating_add(bounced[(x, y)][channel] / 5));
            }
        }
        photo.save(sandbox.path(&format!("bounced{index}.png"))).unwrap();
    }
    let outcome = sandbox.ok("decode bounced*.png --from valid/manifest.json");
    assert!(!outcome.stderr.contains("exposure changed"), "{}", outcome.stderr);
}

#[test]
fn photos_of_one_subfolder_are_named_as_such() {
    let sandbox = Sandbox::new();
    let patterns = "[[pattern]]\nkind = 'gray'\nplanes = 'vertical'\n[[pattern]]\nkind = 'phase'";
    sandbox.write("set.toml", format!("size = '64x48'\nfile = '{{kind}}/{{index}}'\n{patterns}"));
    sandbox.ok("batch set.toml -o frames");
    sandbox.ok("simulate --from frames/gray --camera 200x150 -o cam/gray");
    std::fs::remove_file(sandbox.path("cam/gray/manifest.json")).unwrap();
    sandbox.exits(2, "decode cam/gray --from frames", &["subfolder", "gray"]);
    sandbox.ok("decode cam/gray --from frames/gray");
}

#[test]
fn two_shifts_with_white_and_black_give_a_map() {
    let wave = "kind=phase size=256x192 periods=1 steps=4";
    let solid = "kind=solid size=256x192";
    let frames = slides(&format!("{wave} frame=0;{wave} frame=1;{solid};{solid} color=black"));
    let score = score(&frames, &small_rig()).unwrap();
    assert!(score.right > 60.0 && score.wrong < 1.0, "{score:?}");
}
