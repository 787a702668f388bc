//! `simulate`: its photos agree with its truth, and it replaces only its own files.

use fringehop::Scene;

use crate::support::{Sandbox, photograph, slides, small_rig};

#[test]
fn an_ideal_camera_sees_the_colour_at_the_true_coordinate() {
    let (slides, mut rig) = (slides("fringes=24"), small_rig());
    (rig.blur, rig.crosstalk, rig.ambient, rig.noise, rig.roll, rig.scene) =
        (0.0, 0.0, 0.0, 0.0, 30.0, Scene::Occluders);
    let (photos, truth) = photograph(&slides, &rig);
    let line = slides.frames().next().unwrap().1.unwrap().to_rgb8();
    let agrees = |(pixel, column): &(&[u8], &f32)| {
        let sent =
            if column.is_nan() { &[0; 3] } else { &line[3 * column.round() as usize..][..3] };
        pixel.iter().zip(sent).all(|(&seen, &sent)| (seen > 0) == (sent > 0))
    };
    let agreeing = photos[0].bytes().unwrap().chunks(3).zip(truth.values()).filter(agrees).count();
    assert!(agreeing > 640 * 480 * 95 / 100 && truth.decoded() > 640 * 480 / 3);
}

#[test]
fn the_seed_varies_the_photo_and_not_the_pattern() {
    let sandbox = Sandbox::new();
    sandbox.ok("render --method random --fringes 40");
    let photo = |seed: u32| {
        sandbox.ok(&format!(
            "simulate --from pattern.png --camera 400x200 --roll -5 --seed {seed} -o a.jpg"
        ));
        sandbox.read("a.jpg")
    };
    assert!(photo(1) == photo(1) && photo(1) != photo(2));
    sandbox.ok("decode a.jpg --from pattern.png");
}

#[test]
fn only_simulated_photos_are_replaced() {
    let sandbox = Sandbox::new();
    let simulate = "simulate --kind phase --size 64x48 --camera 64x48 -o";
    sandbox.ok(&format!("{simulate} photos --steps 5"));
    sandbox.ok(&format!("{simulate} photos --steps 3"));
    assert_eq!(sandbox.names("photos").len(), 5);
    sandbox.write("shots/000_shift0of4.png", "precious");
    sandbox.exits(2, &format!("{simulate} shots"), &["not simulated"]);
    sandbox.exits(2, &format!("{simulate} one.png"), &["4 frames", "folder"]);
    sandbox.exits(2, &format!("{simulate} photos --blur -1"), &["blur of -1", "0 to 50"]);
    sandbox.ok("render");
    sandbox.exits(2, "simulate --from pattern.png -o pattern.png", &["would overwrite"]);
}

#[test]
fn a_dash_is_standard_output_and_an_array_name_points_to_the_truth() {
    let sandbox = Sandbox::new();
    sandbox.ok("simulate --camera 64x48");
    assert!(sandbox.ok("simulate --camera 64x48 -o -").bytes == sandbox.read("photo.png"));
    sandbox.exits(2, "simulate --kind phase --camera 64x48 -o -", &["4 frames"]);
    assert_eq!(sandbox.names("."), ["photo.png"]);
    sandbox.exits(0, "simulate --camera 64x48 -o x.npy", &["warning", "--truth"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_lack_of_memory_is_an_error() {
    let script = "ulimit -v 500000; RAYON_NUM_THREADS=1 $0 simulate --camera 8000x6000";
    Sandbox::new().shell(script).checked(2, script, &["not enough memory"]);
}
