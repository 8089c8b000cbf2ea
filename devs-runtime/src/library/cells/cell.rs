use std::cell::OnceCell;
use std::fmt;

use super::lattice::CellId;
use super::stencil::{Neighbours, Stencil};
use crate::kernel::model::quantities::Quantities;

/// The behaviour of every cell in a [`CellSpace`](super::CellSpace) of `D` dimensions.
///
/// The rule may keep state of its own, such as a random stream: the cells of a step run in the
/// order of their addresses. See `CellSpace` for an example.
#[expect(unused_variables, reason = "the names are for the reader of the docs")]
pub trait Rule<const D: usize = 2> {
    /// The value of one cell. A new state that equals the last is no change, and one that does not
    /// equal itself, such as NaN, ends the run with an error.
    type State: Clone + PartialEq;

    /// The local transition. It runs for every cell at the start, and then whenever a cell in the
    /// neighbourhood has published a change.
    fn next(&mut self, cell: &Cell<'_, Self::State, D>) -> Self::State;

    /// How long until the change to `next` is published: zero or more, and by default 1. Infinity
    /// means never.
    fn delay(&mut self, cell: &Cell<'_, Self::State, D>, next: &Self::State) -> f64 {
        1.0
    }

    /// The new state of a cell that gets `value` from outside. By default, that value.
    ///
    /// It runs after [`next`](Self::next) if both fall in one step, and its result is delayed
    /// like any other.
    fn receive(&mut self, cell: &Cell<'_, Self::State, D>, value: &Self::State) -> Self::State {
        value.clone()
    }

    /// Names the numbers worth watching, such as how many `cells` burn. They are the published
    /// values, in the order of addresses.
    fn show_quantities(&self, cells: &[Self::State], show: &mut Quantities) {}
}

/// What a [`Rule`] sees of one cell and of its neighbourhood.
pub struct Cell<'a, S, const D: usize = 2> {
    pub(super) id: CellId,
    pub(super) address: [usize; D],
    pub(super) now: f64,
    pub(super) state: &'a S,
    pub(super) published: &'a [S],
    pub(super) stencil: &'a Stencil<D>,
    pub(super) is_inner: bool,
    /// The first offset that the rule asked for outside the neighbourhood.
    pub(super) trespass: OnceCell<[isize; D]>,
}

impl<'a, S, const D: usize> Cell<'a, S, D> {
    /// Where the cell is.
    #[must_use]
    pub fn address(&self) -> [usize; D] {
        self.address
    }

    /// The simulation time.
    #[must_use]
    pub fn now(&self) -> f64 {
        self.now
    }

    /// The state that the rule computed last, published or not.
    #[must_use]
    pub fn state(&self) -> &'a S {
        self.state
    }

    /// The value that the neighbours see.
    #[must_use]
    pub fn published(&self) -> &'a S {
        &self.published[self.id as usize]
    }

    /// The published values of the neighbourhood, without the centre and what lies over an edge.
    #[inline(always)]
    pub fn neighbours(&self) -> impl Iterator<Item = &'a S> {
        let Self { id, address, published, stencil, is_inner, .. } = *self;
        let (id, Stencil { lattice, offsets, neighbours, square, .. }) = (id as usize, stencil);
        let rows = |row: usize| {
            let all = published.get(id - row - 1..)?.get(..2 * row + 3)?;
            Some([all.first_chunk()?, all.get(row..)?.first_chunk()?, all.last_chunk()?])
        };
        let (strides, offsets): (&[_], &[_]) =
            if is_inner { (neighbours, &[]) } else { (&[], offsets) };
        let inner = strides.iter().map(move |&stride| id.wrapping_add_signed(stride));
        let outer = offsets.iter().filter(|&&offset| offset != [0; D]);
        let outer = outer.filter_map(move |offset| Some(lattice.seen_from(&address, offset)? as _));
        Neighbours {
            square: square.filter(|_| is_inner).and_then(rows),
            all: inner.chain(outer).map(move |id: usize| &published[id]),
        }
    }

    /// Each offset of the neighbourhood that is not over an edge, with the value published there.
    pub fn neighbourhood(&self) -> impl Iterator<Item = ([isize; D], &'a S)> {
        self.stencil.offsets.iter().filter_map(|offset| Some((*offset, self.look(offset)?)))
    }

    /// The value published at `offset`, or `None` over an edge.
    ///
    /// An offset outside the neighbourhood ends the run with an error, since a change there would
    /// not wake this cell.
    #[must_use]
    pub fn at(&self, offset: [isize; D]) -> Option<&'a S> {
        if !self.stencil.offsets.contains(&offset) {
            self.trespass.get_or_init(|| offset);
        }
        self.look(&offset)
    }

    #[inline]
    fn look(&self, offset: &[isize; D]) -> Option<&'a S> {
        Some(&self.published[self.stencil.lattice.seen_from(&self.address, offset)? as usize])
    }
}

impl<S: fmt::Debug, const D: usize> fmt::Debug for Cell<'_, S, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cell")
            .field("address", &self.address)
            .field("state", self.state)
            .field("published", self.published())
            .finish_non_exhaustive()
    }
}
