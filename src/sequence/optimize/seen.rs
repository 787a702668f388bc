//! The windows on the search's current path.

/// A set of hashes from which only the newest can be removed, as backtracking does.
///
/// Two windows that share a hash cost the search a choice. They never let a repeat through.
pub(super) struct Seen {
    slots: Vec<u64>,
    filled: Vec<u32>,
    shift: u32,
}

impl Seen {
    pub(super) fn new(capacity: usize) -> Self {
        let slots = (capacity * 4).next_power_of_two().max(2);
        Self { slots: vec![0; slots], filled: Vec::new(), shift: 64 - slots.trailing_zeros() }
    }

    pub(super) fn len(&self) -> usize {
        self.filled.len()
    }

    /// Adds a hash, unless it is there already.
    #[inline]
    pub(super) fn insert(&mut self, hash: u64) -> bool {
        let key = (hash ^ (hash >> 31)).wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
        let mut slot = (key >> self.shift) as usize;
        while self.slots[slot] != 0 {
            if self.slots[slot] == key {
                return false;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        self.slots[slot] = key;
        self.filled.push(slot as u32);
        true
    }

    /// Forgets all but the oldest `length` hashes.
    #[inline]
    pub(super) fn truncate(&mut self, length: usize) {
        for slot in self.filled.drain(length..) {
            self.slots[slot as usize] = 0;
        }
    }
}
