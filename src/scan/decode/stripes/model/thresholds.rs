//! The thresholds of this stage, each with its unit and its reason.
//!
//! A step is a sixth of a stripe in the photo, and at least one pixel. A misfit is a share of the
//! stripes' local contrast.

use crate::scan::numeric::thresholds;

thresholds! {
    /// Learning what holds for the whole photo.
    OPTICS: OpticsThresholds {
        /// The gammas that are tried, from a linear sensor to a camera with a steep tone curve.
        gammas: [f32; 6] = [1.0, 1.4, 1.8, 2.1, 2.4, 2.8],
        /// In stripes: the deviations of blur that are tried. Past the last, no edge is found.
        blurs: [f32; 9] = [0.03, 0.06, 0.1, 0.14, 0.18, 0.225, 0.28, 0.34, 0.42],
        /// In steps. A piece of a row this long holds five stripes, and mostly one surface colour.
        piece: usize = 32,
        /// So many pieces give the mix of the channels to about 1%.
        pieces: usize = 160,
        /// With fewer, the map is too small to learn from.
        fewest_pieces: usize = 12,
        /// As a share of an earlier fit's residual. Other pieces of the same rig change it by less.
        converged: f32 = 0.25,
    }
}

thresholds! {
    /// Growing surfaces.
    GROWTH: GrowthThresholds {
        /// The misfit from which a decoded pixel on a boundary is eroded.
        eroded: f32 = 0.12,
        /// In steps. The edges run on into a shadow or another surface by at most this.
        deepest_boundary: usize = 4,
        /// The misfit up to which a pixel joins a surface at first. Little but noise is left of it.
        strict: f32 = 0.07,
        /// The same afterwards, for the pixels that no surface explained so well.
        lenient: f32 = 0.15,
        /// The same for a seed, whose gain is a guess.
        seeded: f32 = 0.15,
        /// The misfit up to which a second surface contests a pixel.
        contested: f32 = 0.22,
        /// In steps: how far it may reach into the first.
        contest_reach: usize = 8,
        /// The median misfit from which the model is too poor to decide anything.
        poor_model: f32 = 0.3,
        /// In steps: how far a surface grows at most, which is five stripes.
        reach: usize = 30,
        /// The same among peaks. One peak looks alike on any surface, so following it proves nothing.
        peak_reach: usize = 2,
        /// So many neighbours must support a pixel. One or two would grow spurs.
        neighbours: usize = 3,
        /// In stripes: by how much those may disagree.
        agreement: f32 = 0.2,
        /// In stripes. Pixels two steps apart that differ by more lie on two surfaces.
        jump: f32 = 1.45,
        /// In median slopes. Narrower stripes blur into grey, and one wider stripe explains any
        /// plain patch.
        steepness: [f32; 2] = [0.3, 2.6],
        /// As a share of the median contrast. Anything explains a shadow that is dimmer.
        dimmest: f32 = 0.12,
        /// The same in median misfits.
        dimmest_in_noise: f32 = 5.0,
        /// In stripes: the least that a seeded surface spans. Three stripes less their boundaries
        /// give two.
        narrowest: f32 = 1.6,
        /// As a share of full light. Where the pattern is darker, a shadow looks much the same.
        lit: f32 = 0.25,
        /// The correlation with the model's edges that the photo must have around a grown pixel.
        proof: f32 = 0.6,
        /// And the share of those edges' height that it must show. A flat shadow has none.
        proven_height: f32 = 0.4,
    }
}

thresholds! {
    /// Seeding thin surfaces. A cost is the mean of 1 minus the cosine between two colours.
    THIN: ThinThresholds {
        /// The highest cost of a seed. The nearest other hue among seven colours costs 0.18.
        cost: f32 = 0.012,
        /// The multiple of its cost that any other place in the pattern must have.
        lead: f32 = 2.5,
        /// In median widths. A stripe on a thin object is about as wide as on the others.
        width: [f32; 2] = [0.7, 1.6],
        /// Every so many of the lines that were read is probed.
        line_stride: usize = 2,
        /// Three stripes have no redundancy, so this many probes must agree, on nearby lines.
        votes: usize = 4,
        /// In steps: how near those lines are.
        voting_reach: f32 = 32.0,
    }
}
