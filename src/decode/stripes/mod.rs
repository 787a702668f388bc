//! One photo of colour-coded stripes, to stripe coordinates.

mod code;
mod light;
mod marks;
