//! The reasons for which photos are refused.

use serde::Serialize;

/// Why photos give no map, calibration or cloud that can be trusted. It serialises in snake case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Refusal {
    /// Too few of the pixels that the projector lights are decoded.
    LowYield,
    /// Some photos do not show what their frames do.
    Misfit,
    /// Two photos show the same frame.
    RepeatedPhoto,
    /// Much of the map runs against its main direction.
    Folds,
    /// The map jumps where the surfaces do not.
    Seams,
    /// The sinusoids disagree with each other, or with the code that unwraps them.
    Residual,
    /// Both coordinates run the same way.
    ParallelAxes,
    /// The photo shows stripes of the sequence that lie outside the stated pattern.
    WrongCut,
    /// The photos are too dark.
    TooDark,
    /// Most of the light parts are clipped.
    Overexposed,
    /// The photo is a raw Bayer mosaic.
    Mosaic,
    /// The photo is grey, and the stripes differ only in colour.
    NoColour,
    /// The stripes are too fine for the camera.
    TooFine,
    /// The colour channels are exchanged.
    SwappedChannels,
    /// The photos show another pattern, or none.
    NoPattern,
    /// A capture shows no chessboard, or too little of one is lit.
    NoBoard,
    /// The poses of the board do not determine the rig.
    Undetermined,
    /// The stripes run along the baseline, so they give no depth.
    AlongBaseline,
    /// The calibration puts the points behind the camera or the projector.
    BehindCamera,
    /// The calibration belongs to another rig, or to photos of another size.
    OtherRig,
}
