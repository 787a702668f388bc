//! One photo of colour-coded stripes, to stripe coordinates.

mod code;
mod grow;
mod light;
mod line;
mod marks;
mod surfaces;
