//! Which frames give which coordinate.

mod axis;
mod binary_code;
mod contents;
pub(super) mod count;
mod design;
mod hierarchy;
mod light;
mod profiles;
mod series;
mod sorting;
mod thresholds;
mod wave;

pub(super) use axis::{Axis, StripePattern, coordinate_name};
pub(super) use binary_code::{BinaryCode, Cell, CellTable, Plane};
pub use contents::{CodedAxis, Contents};
pub(super) use design::StripeLayout;
pub(super) use hierarchy::{Hierarchy, SyntheticWave};
pub(super) use profiles::{Code, Profile};
pub(super) use series::ShiftSeries;
pub(super) use sorting::{Plan, Range};
pub(super) use wave::Wave;
