//! First guesses, from linear fits.

use nalgebra::{Matrix2, Matrix3, Rotation3, Vector2, Vector3};

use super::model::{LENS, Model, POSE, Pose, RIG};
use crate::geometry::board::View;
use crate::geometry::homography::{Homography, projective};

/// The camera and the boards, from the corners alone. The principal point starts in the middle.
pub(super) fn camera(views: &[&View]) -> Option<Model> {
    let size = views[0].camera;
    let [cx, cy] = [size.width(), size.height()].map(|side| (f64::from(side) - 1.0) / 2.0);
    let centred = |view: &&View| {
        let to_middle = Matrix3::new(1.0, 0.0, -cx, 0.0, 1.0, -cy, 0.0, 0.0, 1.0);
        Homography::fit(&view.corners).map(|plane| to_middle * plane.0)
    };
    let planes: Vec<Matrix3<f64>> = views.iter().map(centred).collect::<Option<_>>()?;

    // A board's axes are at right angles, and so are its diagonals. That is linear in 1/f².
    let (mut above, mut below) = (0.0, 0.0);
    for plane in &planes {
        let (x, y) = (plane.column(0).into_owned(), plane.column(1).into_owned());
        for (one, other) in
            [(x, y), (x + y, x - y)].map(|(one, other)| (one.normalize(), other.normalize()))
        {
            let sideways = one.xy().dot(&other.xy());
            (above, below) = (above - sideways * one.z * other.z, below + sideways * sideways);
        }
    }
    // Boards that all face the camera show no focal length, and any will do to find that out.
    let width = f64::from(size.width());
    let focal = Some((below / above).sqrt())
        .filter(|focal| (0.1..50.0).contains(&(focal / width)))
        .unwrap_or(width);

    let mut numbers = vec![0.0; RIG];
    numbers[..4].copy_from_slice(&[focal, focal, cx, cy]);
    for plane in planes {
        let plane = Matrix3::from_diagonal(&Vector3::new(1.0, 1.0, focal)) * plane;
        let plane =
            plane * (2.0 / (plane.column(0).norm() + plane.column(1).norm())).copysign(plane.m33);
        let x = plane.column(0).normalize();
        let z = x.cross(&plane.column(1)).normalize();
        let rotation = Rotation3::from_basis_unchecked(&[x, z.cross(&x), z]);
        numbers.extend(Pose { rotation, translation: plane.column(2).into() }.numbers());
    }
    Some(Model(numbers))
}

/// Adds the projector, from one linear fit to the patches of all boards. Its principal point often
/// lies outside its image, so a start in the middle could end in a false minimum.
///
/// Its fx is negative where it shows a mirror image.
pub(super) fn projector(views: &[&View], mut model: Model) -> Option<Model> {
    let mut pairs: Vec<([f64; 3], [f64; 2])> = Vec::new();
    for (index, view) in views.iter().enumerate() {
        let board = model.board(index);
        pairs.extend(
            model
                .rays(view)
                .iter()
                .zip(&view.patches)
                .map(|(ray, &(_, lit))| (board.hit(ray).into(), lit)),
        );
    }
    let fitted = projective(&pairs)?;
    let row = |row: usize| Vector3::from_fn(|column, _| fitted[(row, column)]);
    let scale = row(2).norm().recip();

    // Gram-Schmidt from the last row up parts the camera matrix from the rotation.
    let (z, [first, second]) = (row(2) * scale, [row(0) * scale, row(1) * scale]);
    let centre = Vector2::new(first.dot(&z), second.dot(&z));
    let y = (second - z * centre.y).normalize();
    let x = y.cross(&z);
    let focal = Vector2::new(first.dot(&x), second.dot(&y));
    let shift = Vector3::from_fn(|row, _| fitted[(row, 3)] * scale);
    let sideways = Matrix2::from_diagonal(&focal).try_inverse()? * (shift.xy() - centre * shift.z);
    let pose = Pose {
        rotation: Rotation3::from_basis_unchecked(&[x, y, z]).inverse(),
        translation: sideways.push(shift.z),
    };
    model.0[LENS..][..4].copy_from_slice(&[focal.x, focal.y, centre.x, centre.y]);
    model.0[2 * LENS..][..POSE].copy_from_slice(&pose.numbers());
    Some(model)
}
