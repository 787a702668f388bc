//! Gray code, sinusoids and their mixtures.

use fringehop::{Decoder, Photo, Rig, Scene, Slides};

use crate::support::{bits, photograph, project_file, score, slides, small_rig};

/// Each of the recipes, on a small projector.
fn small(recipes: &str) -> Slides {
    slides(
        &recipes
            .split(';')
            .map(|options| format!("size=400x300 {options}"))
            .collect::<Vec<_>>()
            .join(";"),
    )
}

#[test]
fn the_frames_themselves_decode_to_each_pixels_own_coordinates() {
    for (recipes, tolerance) in [
        ("kind=gray", 0.0),
        ("kind=gray no-inverses=true", 0.0),
        ("kind=gray planes=diagonal; kind=chart; kind=gray planes=antidiagonal", 0.0),
        ("kind=gray step=20 planes=horizontal; kind=phase period=20 orientation=horizontal", 0.02),
        ("kind=phase periods=1; kind=phase period=37.3 steps=7 floor=0.2 start-phase=40", 0.04),
        ("kind=phase periods=70; kind=phase periods=64; kind=phase periods=59", 0.02),
    ] {
        let slides = small(recipes);
        let frames: Vec<_> = slides.frames().map(|(_, frame)| frame.unwrap()).collect();
        let photos: Vec<_> =
            frames.iter().map(|frame| Photo::new(frame.size(), frame.to_rgb8()).unwrap()).collect();
        let map = Decoder::new(&slides).unwrap().decode(&photos).unwrap();
        for (x, y) in (0..400).flat_map(|x| (0..300).map(move |y| (x, y))) {
            let own = if map.coordinates().len() == 2 {
                vec![x as usize, y as usize]
            } else {
                vec![frames[0].coordinate(x, y).unwrap()]
            };
            let found = map.at(x, y).unwrap_or_else(|| panic!("{recipes}: nothing at {x}, {y}"));
            assert!(
                found.iter().zip(own).all(|(found, own)| (found - own as f32).abs() <= tolerance),
                "{recipes}: {found:?} at {x}, {y}"
            );
        }
    }
}

#[test]
fn every_sort_of_set_keeps_its_floor_without_a_warning() {
    for (seed, (recipes, most_error)) in (0..).zip([
        ("kind=gray", 0.4),
        ("kind=gray no-inverses=true planes=vertical", 0.3),
        ("kind=gray step=7 planes=antidiagonal", 2.0),
        ("kind=gray step=16 planes=vertical; kind=phase period=16 steps=3", 0.03),
        ("kind=gray step=8 no-inverses=true planes=diagonal; kind=phase period=21.5 orientation=diagonal", 0.04),
        ("kind=phase periods=1; kind=phase periods=6; kind=phase periods=30 steps=8", 0.02),
        ("kind=phase periods=70; kind=phase periods=64; kind=phase periods=59", 0.03),
        ("fringes=50; fringes=40 orientation=horizontal; kind=solid color=red", 0.1),
    ]) {
        let (slides, mut rig) = (small(recipes), small_rig());
        (rig.seed, rig.roll, rig.scene) = (seed, 50.0 * seed as f32, [Scene::Shapes, Scene::Texture][seed as usize % 2]);
        let (photos, truth) = photograph(&slides, &rig);
        let map = Decoder::new(&slides).unwrap().decode(&photos).unwrap();
        let score = map.score(truth.values()).unwrap();
        let least = if recipes.starts_with("fringes") { 85.0 } else { 97.0 };
        assert!(score.right > least && score.wrong < 0.15 && score.median_error < most_error, "{recipes}: {score}");
        assert!(map.warnings().is_empty(), "{recipes}: {:?}", map.warnings());
    }
}

#[test]
fn four_photos_give_a_dense_scan() {
    let slides = Slides::read(project_file("assets/sets/four-photos.toml")).unwrap();
    let score = score(&slides, &Rig::default()).unwrap();
    assert!(
        slides.frames().len() == 4
            && score.right >= 97.0
            && score.wrong <= 0.1
            && score.median_error <= 0.05,
        "{score}"
    );
}

#[test]
fn twelve_bits_in_sixteen_give_the_map_of_eight() {
    let slides = small("kind=gray planes=vertical");
    let (photos, _) = photograph(&slides, &small_rig());
    let decoder = Decoder::new(&slides).unwrap();
    let widened = |photo: &Photo<'_>| {
        Photo::new_16(
            photo.size(),
            photo.bytes().unwrap().iter().map(|&level| u16::from(level) << 4).collect::<Vec<_>>(),
        )
        .unwrap()
    };
    let [narrow, wide] = [photos.clone(), photos.iter().map(widened).collect()]
        .map(|photos| decoder.decode(&photos).unwrap());
    let differing =
        bits(narrow.values()).into_iter().zip(bits(wide.values())).filter(|(a, b)| a != b).count();
    assert_eq!(differing, 0);
}

#[test]
fn noise_outside_the_light_stays_undecoded_and_the_threshold_can_be_set() {
    let (slides, mut rig) = (small("kind=gray planes=vertical step=4"), small_rig());
    rig.noise = 6.0;
    let (photos, truth) = photograph(&slides, &rig);
    let decoder = Decoder::new(&slides).unwrap();
    let map = decoder.decode(&photos).unwrap();
    let score = map.score(truth.values()).unwrap();
    assert!(score.right > 95.0 && score.wrong < 0.05, "{score}");
    assert!(
        decoder.min_contrast(165.0).unwrap().decode(&photos).unwrap().decoded()
            < map.decoded() * 9 / 10
    );
}

#[test]
fn planes_too_fine_for_the_camera_leave_the_coarser_ones() {
    let (slides, mut rig) = (slides("kind=gray planes=vertical"), small_rig());
    rig.blur = 1.5;
    let (photos, truth) = photograph(&slides, &rig);
    let map = Decoder::new(&slides).unwrap().decode(&photos).unwrap();
    assert!(
        map.warnings()[0].contains("cannot resolve the finest 2 planes"),
        "{:?}",
        map.warnings()
    );
    let near = map
        .values()
        .iter()
        .zip(truth.values())
        .filter(|(found, truth)| (*found - *truth).abs() < 4.0)
        .count();
    assert!(near * 10 > truth.decoded() * 9);
}

#[test]
fn frames_that_give_no_position_are_refused_with_what_to_add() {
    for (recipes, phrase) in [
        ("kind=phase", "nothing can unwrap them; add stripes or Gray code"),
        ("kind=solid; kind=chart", "no frame carries a position"),
        ("fringes=40 channel=red", "lack a channel"),
        ("kind=phase periods=1 frame=0", "three shifts"),
    ] {
        let error = Decoder::new(&small(recipes)).unwrap_err().to_string();
        assert!(error.contains(phrase), "{error}");
    }
}

/// `make test-arm` runs this, since the vector instructions differ between processors.
#[test]
fn each_kind_decodes() {
    for set in [
        "fringes=48",
        "kind=gray planes=vertical step=4",
        "kind=binary planes=vertical step=4",
        "kind=xor2 planes=vertical step=4",
        "kind=xor4 planes=vertical step=4",
        "kind=phase periods=1;kind=phase periods=12",
        "kind=gray planes=vertical step=4;kind=lines",
    ] {
        let recipes: Vec<_> =
            set.split(';').map(|options| format!("size=400x300 {options}")).collect();
        let score = score(&slides(&recipes.join(";")), &small_rig()).unwrap();
        assert!(score.right > 85.0 && score.wrong < 1.0, "{set}: {score:?}");
    }
}
