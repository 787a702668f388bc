//! Places in a set file.

use std::path::Path;
use std::sync::Arc;

use crate::error::{Place, quoted_path};

/// Finds the line of a byte offset.
pub(super) struct SetLines {
    file: Arc<str>,
    ends: Vec<usize>,
}

impl SetLines {
    pub(super) fn new(path: &Path, text: &str) -> Self {
        let ends = text.match_indices('\n').map(|(end, _)| end).collect();
        Self { file: quoted_path(path).into(), ends }
    }

    pub(super) fn at(&self, offset: usize) -> Place {
        let line = self.ends.partition_point(|&end| end < offset) + 1;
        Place { file: self.file.clone(), line, key: None, pattern_line: None }
    }
}
