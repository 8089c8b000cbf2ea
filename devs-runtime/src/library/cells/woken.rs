//! The cells that must run their rule in the current step, as one bit for each.

use std::mem;

use super::lattice::CellId;

const BITS: usize = u64::BITS as usize;

/// It is empty between steps.
#[derive(Clone)]
pub(super) struct Woken {
    words: Vec<u64>,
    /// The words that are not zero, so that quiet cells are never looked at.
    used: Vec<u32>,
}

/// Some of the 64 cells from `first` on.
#[derive(Clone, Copy, Default)]
pub(super) struct Group {
    first: CellId,
    bits: u64,
}

impl Group {
    /// Adds `cell`. If that is out of reach, it starts anew, and returns what it held.
    #[inline(always)]
    pub(super) fn add(&mut self, cell: CellId) -> Option<Self> {
        match cell.checked_sub(self.first) {
            Some(place) if place < u64::BITS && self.bits != 0 => {
                self.bits |= 1 << place;
                None
            }
            _ => Some(mem::replace(self, Self { first: cell, bits: 1 })),
        }
    }
}

impl Iterator for Group {
    type Item = CellId;

    #[inline(always)]
    fn next(&mut self) -> Option<CellId> {
        let cell = (self.bits != 0).then(|| self.first + self.bits.trailing_zeros())?;
        self.bits &= self.bits - 1;
        Some(cell)
    }
}

impl Woken {
    pub(super) fn new(cells: usize) -> Self {
        Self { words: vec![0; cells.div_ceil(BITS)], used: Vec::new() }
    }

    #[inline]
    pub(super) fn wake(&mut self, cell: CellId) {
        self.set(cell as usize / BITS, 1 << (cell as usize % BITS));
    }

    /// Wakes each cell that sees one of `group` at one of the `strides`. All must be on the grid.
    pub(super) fn wake_around(&mut self, group: Group, strides: &[isize]) {
        for stride in if group.bits == 0 { &[] } else { strides } {
            let first = (group.first as usize).wrapping_add_signed(-stride);
            let bits = u128::from(group.bits) << (first % BITS);
            self.set(first / BITS, bits as u64);
            if bits >> BITS != 0 {
                self.set(first / BITS + 1, (bits >> BITS) as u64);
            }
        }
    }

    #[inline(always)]
    fn set(&mut self, word: usize, bits: u64) {
        let before = self.words[word];
        self.words[word] |= bits;
        if before == 0 {
            self.used.push(word as u32);
        }
    }

    /// Takes out the cells, in order.
    pub(super) fn drain(&mut self) -> impl Iterator<Item = Group> {
        self.used.sort_unstable();
        let mut take = |word: u32| mem::take(&mut self.words[word as usize]);
        self.used.drain(..).map(move |word| Group { first: word * u64::BITS, bits: take(word) })
    }
}
