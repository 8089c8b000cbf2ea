use crate::ParameterError;

/// A cell's position in the flat list of all cells, where the last axis runs fastest.
pub(super) type CellId = u32;

/// The shape of a grid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lattice<const D: usize> {
    pub(super) size: [usize; D],
    pub(super) wrapped: [bool; D],
}

impl<const D: usize> Lattice<D> {
    pub(super) fn count(&self) -> Result<CellId, ParameterError> {
        let product = |count: CellId, &side| count.checked_mul(CellId::try_from(side).ok()?);
        self.size.iter().try_fold(1, product).filter(|&count| count > 0).ok_or_else(|| {
            ParameterError::new("size", "from 1 to 4,294,967,295 cells in all", self.size)
        })
    }

    pub(super) fn id(&self, address: [usize; D]) -> Option<CellId> {
        let place = |id: CellId, (part, side): (usize, usize)| {
            (part < side).then(|| id.checked_mul(side as CellId)?.checked_add(part as CellId))?
        };
        address.into_iter().zip(self.size).try_fold(0, place)
    }

    #[inline]
    pub(super) fn address(&self, id: CellId) -> [usize; D] {
        let (mut address, mut rest) = ([0; D], id);
        for axis in (0..D).rev() {
            let side = self.size[axis] as CellId;
            address[axis] = if axis == 0 { rest } else { rest % side } as usize;
            rest /= side;
        }
        address
    }

    /// The cell that the one at `address` sees at `offset`, unless that is over an edge.
    #[inline]
    pub(super) fn seen_from(&self, address: &[usize; D], offset: &[isize; D]) -> Option<CellId> {
        self.locate(|axis| address[axis] as i128 + offset[axis] as i128)
    }

    /// The cell that sees the one at `address` at `offset`.
    #[inline]
    pub(super) fn seeing(&self, address: &[usize; D], offset: &[isize; D]) -> Option<CellId> {
        self.locate(|axis| address[axis] as i128 - offset[axis] as i128)
    }

    #[inline]
    fn locate(&self, coordinate: impl Fn(usize) -> i128) -> Option<CellId> {
        let mut id = 0;
        for axis in 0..D {
            let (mut part, side) = (coordinate(axis), self.size[axis] as i128);
            if part < 0 || part >= side {
                part = self.wrapped[axis].then(|| part.rem_euclid(side))?;
            }
            id = id * side as CellId + part as CellId;
        }
        Some(id)
    }
}
