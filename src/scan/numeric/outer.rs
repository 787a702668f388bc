//! The outer product, of which small normal equations are sums.

use glam::{Mat3A, Vec3A};

pub(crate) fn outer(column: Vec3A, row: Vec3A) -> Mat3A {
    Mat3A::from_cols(column * row.x, column * row.y, column * row.z)
}
