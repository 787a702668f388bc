//! A model of the photo, fitted to the map that the edges gave:
//!
//! photo = encode(clip(mix · (gain · blurred pattern(column) + ambient)))
//!
//! This is analysis by synthesis. The `optics` and the `pattern` hold for the whole photo, and the
//! `shading` varies from place to place. `rims` takes back what the model does not explain and grows
//! each surface while it does, by the `fit` of single pixels. `thin` seeds surfaces that are too narrow
//! for a run of edges, and `texture` gives the colours under white light.
//!
//! The rows of all images here cross the stripes.

mod cells;
mod fit;
mod optics;
mod pattern;
mod rims;
mod shading;
mod texture;
mod thin;
mod thresholds;

pub(super) use optics::Optics;
use optics::Scene;
use rims::Surfaces;
use shading::Shading;
use thresholds::GROWTH;

use super::code::{Code, Shape};
use super::light::Lines;
use super::line::Line;
use crate::photo::Photo;

impl Optics {
    /// Mends the borders of a map, and fills its gaps where the photo bears that out.
    pub(super) fn extend(
        &self,
        lines: &Lines<'_>,
        found: &[Line],
        code: &Code,
        columns: &mut [f32],
    ) {
        // A shadow would pass for the dark between two humps.
        if code.shape == Shape::Humps {
            return;
        }
        let scene = Scene::new(self, lines);
        let shading = Shading::new(&scene, columns);
        let Some(mut surfaces) = Surfaces::new(&scene, &shading, columns) else { return };
        surfaces.take_back();
        // The surest claims come first, since a pixel goes to the first surface that explains it.
        surfaces.grow(GROWTH.strict);
        let seeds = thin::seeds(&scene, &shading, surfaces.columns(), found);
        surfaces.plant(&seeds);
        surfaces.grow(GROWTH.lenient);
        surfaces.drop_doubtful();
    }

    /// The photo that white light would have given.
    pub(super) fn texture(&self, lines: &Lines<'_>, columns: &[f32]) -> Option<Photo<'static>> {
        let scene = Scene::new(self, lines);
        texture::of(&scene, &Shading::new(&scene, columns), columns)
    }
}
