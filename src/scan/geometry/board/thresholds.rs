//! The numbers by which a chessboard is found. A pitch is the distance between two corners.

use crate::scan::numeric::thresholds;

thresholds! {
    /// What counts as a corner, a board and a usable view of it.
    BOARD: BoardThresholds {
        /// Pixels of the largest image that is searched for seeds. A board that is worth
        /// calibrating from has squares of 10 pixels at this size.
        searched_area: usize = 2_500_000,
        /// Pixels along the shorter side of the smallest one, where 4 squares of 20 still fit.
        searched_side: usize = 100,
        /// Pixels along a photo's shorter side below which no board fits, nor the detector's ring.
        smallest_photo: usize = 32,
        /// The strongest responses that are kept at each scale. Large boards have this many.
        candidates: usize = 400,
        /// Response of the detector from which a pixel is a candidate. A corner's is about eight
        /// times its contrast in levels of 255.
        response: f32 = 40.0,
        /// Cosine of the least angle between a board's two directions: 40°, at a steep tilt.
        skew: f64 = 0.77,
        /// Pitches from a corner at which each of its four squares is tested. Two distances rule out
        /// a grid that skips corners, and the sideways ones rule out the joints of tiles. None leaves
        /// an outer square that was cut to half.
        probes: [[f64; 2]; 3] = [[0.22, 0.22], [0.44, 0.2], [0.2, 0.44]],
        /// Levels of 255 between light and dark squares, which is several times a camera's noise.
        contrast: f64 = 8.0,
        /// Share of that contrast that must part the darkest light probe from the lightest dark one.
        separation: f64 = 0.4,
        /// Pitches around a corner that are mirrored to place it. They stay within its squares.
        window: f64 = 0.38,
        /// The same beside markers, whose corners lie about here. They are seldom quite centred.
        marked_window: f64 = 0.16,
        /// Multiple of the corners that plain squares give, from which the squares count as marked.
        more_if_marked: f64 = 1.2,
        /// Pitches by which perspective makes the ways to two opposite neighbours differ.
        twin: f64 = 0.1,
        /// Places at which the margin of a marker is looked for, which finds one of 0.03 pitches.
        margin_steps: u32 = 8,
        /// Pixels at which that window stops growing, since a lens bends longer edges.
        widest_window: f64 = 16.0,
        /// Share of the contrast by which a corner may differ from its mirror image. More shows a
        /// shadow or the edge of the projector's light, which would pull it aside.
        asymmetry: f64 = 0.15,
        /// Pitches by which a corner may miss the place that its neighbours predict.
        drift: f64 = 0.25,
        /// Corners along each side of the smallest board. Fewer also occur by chance in a room.
        least_side: usize = 3,
        /// Corners of the smallest board.
        least_corners: usize = 12,
        /// Share of a square's lightest level below which a part of it is ink. Shading is far less.
        marker_level: f64 = 0.6,
        /// Share of a square that is left out along each edge, where blur biases the map.
        margin: f64 = 0.2,
        /// Patches in a view. More add little, since their errors are those of the board's shape.
        patches: usize = 600,
        /// The same in dark squares, whose noise takes larger patches to average out.
        dark_patches: usize = 100,
        /// Pixels along each side of a patch that are averaged at most.
        patch_side: usize = 12,
        /// Share of a patch that must be decoded.
        patch_decoded: f64 = 0.6,
        /// Patches from which a view says something about the projector.
        least_patches: usize = 30,
        /// Multiple of the median distance from a plane's homography at which a patch is wrong.
        /// Distortion alone reaches about four times the median.
        outlier: f64 = 8.0,
    }
}
