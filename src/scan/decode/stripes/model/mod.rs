//! A model of the photo, fitted to the map that the edges gave:
//!
//! photo = encode(clip(mix · (gain · blurred pattern(column) + ambient)))
//!
//! This is analysis by synthesis. The `optics` and the `pattern` hold for the whole `scene`, and the
//! `shading` varies from place to place. `boundaries` erodes what the model does not explain and grows
//! each surface while it does, by the `fit` of single pixels. `thin` seeds surfaces that are too narrow
//! for a run of edges, `validation` drops what is not proven, and `texture` gives the colours under
//! white light.
//!
//! The rows of all images here cross the stripes.

mod boundaries;
mod cells;
mod fit;
mod optics;
mod pattern;
mod places;
mod scene;
mod shading;
mod texture;
mod thin;
mod thresholds;
mod validation;

use boundaries::Surfaces;
pub(super) use optics::Optics;
use scene::LinearPhoto;
use shading::Shading;

use super::light::AlignedPhotos;
use super::line::ScanLine;
use crate::scan::photo::Photo;

pub(super) struct ImageModel<'a> {
    scene: LinearPhoto<'a>,
    shading: Shading,
}

impl<'a> ImageModel<'a> {
    pub(super) fn new(optics: &'a Optics, lines: &'a AlignedPhotos<'a>, columns: &[f32]) -> Self {
        let scene = LinearPhoto::new(optics, lines);
        Self { shading: Shading::new(&scene, columns), scene }
    }

    /// Corrects the boundaries of a map, and fills its gaps where the photo confirms that.
    pub(super) fn extend(&self, found: &[ScanLine], columns: &mut [f32]) {
        let Self { scene, shading } = self;
        let Some(mut surfaces) = Surfaces::new(scene, shading, columns) else { return };
        surfaces.erode();
        surfaces.grow_strictly();
        // A seed lies between two edges.
        let lines = if scene.optics.has_peaks { &[] } else { found };
        let seeds = thin::seeds(scene, shading, surfaces.columns, lines);
        surfaces.plant(&seeds);
        surfaces.grow_leniently();
        surfaces.validate();
    }

    /// The photo that white light would have given.
    pub(super) fn texture(&self, columns: &[f32]) -> Option<Photo<'static>> {
        texture::of(&self.scene, &self.shading, columns)
    }
}
