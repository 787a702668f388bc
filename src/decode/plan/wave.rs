//! The shifts of one sinusoid.

use glam::{Mat3A, Vec2, Vec3A};

#[derive(Clone, Debug)]
pub(crate) struct Wave {
    pub(crate) period: f64,
    /// Each photo, with its phase at coordinate 0 in radians.
    pub(crate) photos: Vec<(usize, f64)>,
    /// Brightness, gamma and floor, in which the frames of one wave must agree.
    pub(crate) tone: [Option<f64>; 3],
}

impl Wave {
    /// What each photo adds to the cosine and sine of the phase, in the least-squares fit.
    /// `None` where the shifts are too few or too alike.
    pub(crate) fn weights(&self) -> Option<Vec<Vec2>> {
        let terms = self
            .photos
            .iter()
            .map(|&(_, phase)| Vec3A::new(phase.cos() as f32, -phase.sin() as f32, 1.0));
        let count = self.photos.len() as f32;
        let normal: Mat3A =
            terms.clone().map(|t| Mat3A::from_cols(t * t.x, t * t.y, t * t.z) / count).sum();
        (normal.determinant() > 1e-3)
            .then(|| terms.map(|term| (normal.inverse() * term / count).truncate()).collect())
    }
}
