//! Arrays of one value for each pixel, handed on from stage to stage.

/// Fresh pages cost as much as the work that fills them, so a used array serves again.
#[derive(Default)]
pub(crate) struct Buffers(Vec<Vec<f32>>);

impl Buffers {
    /// Its values are left over, so every one must be overwritten.
    pub(crate) fn take(&mut self, length: usize) -> Vec<f32> {
        let Some(mut used) = self.0.pop() else { return vec![0.0; length] };
        used.resize(length, 0.0);
        used
    }

    pub(crate) fn give(&mut self, used: impl IntoIterator<Item = Vec<f32>>) {
        self.0.extend(used.into_iter().filter(|buffer| !buffer.is_empty()));
    }
}
