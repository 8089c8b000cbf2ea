//! The neighbourhood on its grid. For the *inner* cells, which see over no edge, each offset is a
//! fixed *stride* in the flat list.

use std::ops::Range;

use super::lattice::{CellId, Lattice};

#[derive(Clone)]
pub(super) struct Stencil<const D: usize> {
    pub(super) lattice: Lattice<D>,
    pub(super) offsets: Vec<[isize; D]>,
    /// How far the neighbourhood reaches along each axis.
    reach: [usize; D],
    /// One for each offset. They mean nothing if there is no inner cell.
    pub(super) strides: Vec<isize>,
    /// The same, without the centre.
    pub(super) neighbours: Vec<isize>,
    /// If the neighbours are the eight of a square, in order: how far apart its rows are.
    pub(super) square: Option<usize>,
}

impl<const D: usize> Stencil<D> {
    pub(super) fn new(lattice: Lattice<D>, offsets: &[[isize; D]]) -> Self {
        let reach = std::array::from_fn(|axis| {
            offsets.iter().map(|offset| offset[axis].unsigned_abs()).max().unwrap_or(0)
        });
        let stride = |offset: &[isize; D]| {
            let add = |sum: isize, (&part, side): (&isize, usize)| {
                sum.wrapping_mul(side as isize).wrapping_add(part)
            };
            offset.iter().zip(lattice.size).fold(0, add)
        };
        let neighbours: Vec<_> = offsets.iter().filter(|&&it| it != [0; D]).map(stride).collect();
        let square =
            neighbours.get(6).filter(|row| (1..isize::MAX).contains(row)).and_then(|&row| {
                let square = [-row - 1, -row, 1 - row, -1, 1, row - 1, row, row + 1];
                (neighbours == square).then_some(row as usize)
            });
        let strides = offsets.iter().map(stride).collect();
        Self { lattice, offsets: offsets.to_vec(), reach, strides, neighbours, square }
    }

    /// The row of `cell`, along the last axis.
    #[inline(never)]
    fn row(&self, cell: CellId) -> Row<D> {
        let mut start = self.lattice.address(cell);
        let inner = |axis: usize| {
            self.reach[axis]..self.lattice.size[axis].saturating_sub(self.reach[axis])
        };
        let Some(last) = D.checked_sub(1) else { return Row { len: 1, ..Row::NONE } };
        let first = cell - std::mem::take(&mut start[last]) as CellId;
        let is_inner = (0..last).all(|axis| inner(axis).contains(&start[axis]));
        let inner = if is_inner { inner(last) } else { 0..0 };
        Row { first, len: self.lattice.size[last] as CellId, start, inner }
    }
}

/// Finds the places of cells. It divides only when it comes to another row.
pub(super) struct Row<const D: usize> {
    first: CellId,
    len: CellId,
    start: [usize; D],
    inner: Range<usize>,
}

pub(super) struct Place<const D: usize> {
    pub(super) id: CellId,
    pub(super) address: [usize; D],
    pub(super) is_inner: bool,
}

impl<const D: usize> Row<D> {
    pub(super) const NONE: Self = Self { first: 0, len: 0, start: [0; D], inner: 0..0 };

    #[inline(always)]
    pub(super) fn find(&mut self, id: CellId, stencil: &Stencil<D>) -> Place<D> {
        if id.wrapping_sub(self.first) >= self.len {
            *self = stencil.row(id);
        }
        let (mut address, column) = (self.start, (id - self.first) as usize);
        if let Some(last) = address.last_mut() {
            *last = column;
        }
        Place { id, address, is_inner: self.inner.contains(&column) }
    }
}

/// The values around a cell. `all` yields them, and a `square` is a quicker way to the same.
pub(super) struct Neighbours<'a, S, I> {
    pub(super) square: Option<[&'a [S; 3]; 3]>,
    pub(super) all: I,
}

impl<'a, S, I: Iterator<Item = &'a S>> Iterator for Neighbours<'a, S, I> {
    type Item = &'a S;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a S> {
        self.square = None;
        self.all.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.all.size_hint()
    }

    #[inline(always)]
    fn fold<B, F: FnMut(B, &'a S) -> B>(self, start: B, add: F) -> B {
        match self.square {
            Some([[a, b, c], [d, _, e], [f, g, h]]) => {
                [a, b, c, d, e, f, g, h].into_iter().fold(start, add)
            }
            None => self.all.fold(start, add),
        }
    }
}
