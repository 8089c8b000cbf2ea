//! Cell spaces (Cell-DEVS): a grid of cells that follow one rule, as a single component.
//!
//! A cell has two values. Its *state* is what the [`Rule`] computed last. Each new state is
//! *published* after a delay, and only then do the neighbours see it and run the rule in turn. A
//! cell whose neighbourhood publishes nothing costs no time. See [`CellSpace`] for an example.

mod agenda;
mod behaviour;
mod cell;
mod lattice;
mod neighbourhood;
mod space;
mod stencil;
#[cfg(feature = "serde")]
mod stored;
mod woken;

pub use agenda::DelayKind;
pub use cell::{Cell, Rule};
pub use neighbourhood::Neighbourhood;
pub use space::{CellSpace, CellSpaceInput, CellSpaceOutput, CellSpacePhase};

/// A value for a cell, or from one: the message on both ports of a [`CellSpace`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Addressed<S, const D: usize = 2> {
    /// One coordinate for each axis, from zero.
    #[cfg_attr(feature = "serde", serde(with = "stored::per_axis"))]
    pub address: [usize; D],
    /// The value.
    pub value: S,
}
