//! First guesses, from linear fits.

use glam::{DMat3, DVec2, DVec3};

use super::model::{CAMERA, P1, POSE, PROJECTOR, Pose, ROTATION, RigModel, SHARED};
use crate::scan::geometry::board::View;
use crate::scan::geometry::homography::{Homography, projective};
use crate::scan::geometry::lens::Lens;

/// The camera and the boards, from the corners alone. The principal point starts in the middle.
pub(super) fn camera(views: &[&View], known_camera: Option<Lens>) -> Option<RigModel> {
    let size = views[0].camera;
    let [cx, cy] = [size.width(), size.height()].map(|side| (f64::from(side) - 1.0) / 2.0);
    let centred = |[x, y]: [f64; 2]| match known_camera.map(|lens| lens.ray([x, y])) {
        Some([x, y, _]) => [x, y],
        None => [x - cx, y - cy],
    };
    let plane = |view: &&View| {
        let pairs: Vec<_> =
            view.corners.iter().map(|&(place, seen)| (place, centred(seen))).collect();
        Homography::fit(&pairs).map(|plane| plane.0)
    };
    let planes: Vec<DMat3> = views.iter().map(plane).collect::<Option<_>>()?;
    let focal =
        if known_camera.is_some() { 1.0 } else { focal_length(&planes, size.width().into()) };

    let longest = views.iter().map(|view| view.sides[0]).max()?;
    let mut model = RigModel {
        shared: [0.0; SHARED],
        is_held: [true; SHARED],
        boards: planes.iter().map(|plane| board(plane, focal).numbers()).collect(),
        known_camera,
        half_length: (longest - 1) as f64 / 2.0,
    };
    model.shared[CAMERA..][..4].copy_from_slice(&[focal, focal, cx, cy]);
    model.free(CAMERA..CAMERA + P1);
    Some(model)
}

fn focal_length(planes: &[DMat3], width: f64) -> f64 {
    // A board's axes are at right angles, and so are its diagonals. That is linear in 1/f².
    let mut above = 0.0;
    let mut below = 0.0;
    for plane in planes {
        let x = plane.x_axis;
        let y = plane.y_axis;
        for (one, other) in
            [(x, y), (x + y, x - y)].map(|(one, other)| (one.normalize(), other.normalize()))
        {
            let sideways = one.truncate().dot(other.truncate());
            above -= sideways * one.z * other.z;
            below += sideways * sideways;
        }
    }
    // Boards that all face the camera show no focal length, and any will do to find that out.
    let focal = (below / above).sqrt();
    if (0.1..50.0).contains(&(focal / width)) { focal } else { width }
}

fn board(plane: &DMat3, focal: f64) -> Pose {
    let plane = DMat3::from_diagonal(DVec3::new(1.0, 1.0, focal)) * *plane;
    let scale = (2.0 / (plane.x_axis.length() + plane.y_axis.length())).copysign(plane.z_axis.z);
    let plane = plane * scale;
    let x = plane.x_axis.normalize();
    let z = x.cross(plane.y_axis).normalize();
    Pose { rotation: DMat3::from_cols(x, z.cross(x), z), translation: plane.z_axis }
}

/// Adds the projector, from one linear fit to the patches of all boards. Its principal point often
/// lies outside its image, so a start in the middle could end in a false minimum.
///
/// Its fx is negative where it shows a mirror image.
pub(super) fn projector(views: &[&View], mut model: RigModel) -> Option<RigModel> {
    let mut pairs: Vec<([f64; 3], [f64; 2])> = Vec::new();
    for (index, view) in views.iter().enumerate() {
        let board = model.board(index);
        pairs.extend(
            model
                .rays(view)
                .iter()
                .zip(&view.patches)
                .map(|(ray, &(_, lit))| (model.hit(&board, ray).into(), lit)),
        );
    }
    let fitted = projective(&pairs)?;
    let row = |row: usize| DVec3::from_slice(&fitted[row]);
    let scale = row(2).length().recip();

    // Gram-Schmidt from the last row up parts the camera matrix from the rotation.
    let z = row(2) * scale;
    let [first, second] = [row(0) * scale, row(1) * scale];
    let centre = DVec2::new(first.dot(z), second.dot(z));
    let y = (second - z * centre.y).normalize();
    let x = y.cross(z);
    let focal = DVec2::new(first.dot(x), second.dot(y));
    let shift = DVec3::new(fitted[0][3], fitted[1][3], fitted[2][3]) * scale;
    let sideways = (shift.truncate() - centre * shift.z) / focal;
    let pose = Pose {
        rotation: DMat3::from_cols(x, y, z).transpose(),
        translation: sideways.extend(shift.z),
    };
    model.shared[PROJECTOR..][..4].copy_from_slice(&[focal.x, focal.y, centre.x, centre.y]);
    model.shared[ROTATION..][..POSE].copy_from_slice(&pose.numbers());
    model.free(0..SHARED);
    Some(model)
}
