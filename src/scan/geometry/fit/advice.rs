//! Whether the poses vary enough, and which one to add.

use super::model::RigModel;
use super::thresholds::FIT;
use crate::canvas::Size;
use crate::scan::geometry::board::View;

/// Whether three boards differ in tilt, each from both others.
pub(super) fn has_different_tilts(model: &RigModel, boards: usize) -> bool {
    let normals: Vec<_> = (0..boards).map(|index| model.board(index).normal()).collect();
    let differ =
        |a: usize, b: usize| normals[a].dot(normals[b]) < FIT.different_tilt.to_radians().cos();
    let pairs = (0..boards).flat_map(|a| (0..a).map(move |b| (a, b)));
    pairs.filter(|&(a, b)| differ(a, b)).any(|(a, b)| (0..b).any(|c| differ(a, c) && differ(b, c)))
}

/// For each cell of an image, row by row, whether one of the points lies in it.
pub(super) fn covered_cells(size: Size, points: impl Iterator<Item = [f64; 2]>) -> Vec<bool> {
    let cell = |place: f64, side: u32| {
        ((place / f64::from(side) * FIT.cells as f64) as usize).min(FIT.cells - 1)
    };
    let mut cells = vec![false; FIT.cells * FIT.cells];
    points.for_each(|[x, y]| {
        cells[cell(y, size.height()) * FIT.cells + cell(x, size.width())] = true
    });
    cells
}

/// The poses that would help most, as sentences.
pub(super) fn missing_poses(views: &[&View], model: &RigModel) -> Vec<String> {
    let normals: Vec<_> = (0..views.len()).map(|index| model.board(index).normal()).collect();
    let is_tilted = |axis: usize, sign: f64| {
        normals.iter().any(|normal| normal[axis] * sign > FIT.useful_tilt.to_radians().sin())
    };
    let edges = [("left", 0, -1.0), ("right", 0, 1.0), ("top", 1, -1.0), ("bottom", 1, 1.0)];
    let edges: Vec<&str> = edges
        .into_iter()
        .filter(|&(_, axis, sign)| !is_tilted(axis, sign))
        .map(|edge| edge.0)
        .collect();

    let lit = views.iter().flat_map(|view| &view.patches).map(|&(_, lit)| lit);
    let cells = covered_cells(views[0].projector, lit);
    let third = FIT.cells / 3;
    let is_bare = |&(ninth, _): &(usize, &str)| {
        let own = (0..cells.len())
            .filter(|cell| cell / FIT.cells / third * 3 + cell % FIT.cells / third == ninth);
        (own.filter(|&cell| cells[cell]).count() as f64) < FIT.covered * (third * third) as f64
    };
    let ninths = [
        "top left",
        "top",
        "top right",
        "left",
        "middle",
        "right",
        "bottom left",
        "bottom",
        "bottom right",
    ];
    let ninths: Vec<&str> =
        ninths.into_iter().enumerate().filter(is_bare).map(|ninth| ninth.1).collect();

    let tilt = listed(&edges)
        .map(|edges| format!("Add a pose with the board's {edges} edge nearer to the camera."));
    let place = listed(&ninths)
        .map(|ninths| format!("Add a pose with the board at the {ninths} of the projected image."));
    tilt.into_iter().chain(place).collect()
}

fn listed(names: &[&str]) -> Option<String> {
    let (last, others) = names.split_last()?;
    Some(if others.is_empty() {
        (*last).to_owned()
    } else {
        format!("{} or {last}", others.join(", "))
    })
}
