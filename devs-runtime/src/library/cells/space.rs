use std::collections::BTreeSet;
use std::fmt;
use std::ops::Index;

use super::agenda::Agenda;
use super::behaviour::Scratch;
use super::lattice::Lattice;
use super::{Addressed, DelayKind, Neighbourhood, Rule};
use crate::library::parameter::Checked;
use crate::{ParameterError, atomic};

/// How many cells `Debug` shows, so that a trace of a large grid stays readable.
const CELLS_SHOWN: usize = 32;

/// A grid of `D` dimensions whose cells follow the [`Rule`] `R`.
///
/// The input `set` gives a value to one cell. The output `changed` carries each change as it is
/// published. Indexing gives published values. By default the grid has edges, the neighbourhood is
/// Moore's of radius 1, and delays are inertial.
///
/// ```
/// use devs_runtime::cells::{Cell, CellSpace, Rule};
/// use devs_runtime::prelude::*;
///
/// struct Fire;
///
/// impl Rule<1> for Fire {
///     type State = bool;
///
///     fn next(&mut self, cell: &Cell<bool, 1>) -> bool {
///         *cell.state() || cell.neighbours().any(|&burning| burning)
///     }
/// }
///
/// let mut sim = Simulation::new(CellSpace::new(Fire, [100], |[x]| x == 0))?;
/// sim.run_until(3.0)?;
/// assert_eq!((sim.model()[[3]], sim.model()[[4]]), (true, false));
/// sim.run()?;
/// assert_eq!(sim.now(), 99.0);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(
    inputs(set: Addressed<R::State, D>),
    outputs(changed: Addressed<R::State, D>),
    phases(Quiet, Changing)
)]
#[derive(Clone)]
#[must_use]
pub struct CellSpace<R: Rule<D>, const D: usize = 2> {
    pub(super) rule: R,
    pub(super) lattice: Lattice<D>,
    pub(super) offsets: Result<Vec<[isize; D]>, ParameterError>,
    /// The cells whose changes go to the output; `None` for all.
    pub(super) reported: Option<BTreeSet<[usize; D]>>,
    pub(super) states: Vec<R::State>,
    pub(super) published: Vec<R::State>,
    pub(super) agenda: Agenda<R::State>,
    /// Made when it is first needed.
    pub(super) scratch: Option<Box<Scratch<D>>>,
}

impl<R: Rule<D>, const D: usize> CellSpace<R, D> {
    /// A grid with `size` cells along each axis. `initial` gives the state of each, in the order
    /// of addresses, and that state counts as published.
    pub fn new(rule: R, size: [usize; D], mut initial: impl FnMut([usize; D]) -> R::State) -> Self {
        let lattice = Lattice { size, wrapped: [false; D] };
        let ids = 0..lattice.count().unwrap_or(0);
        let states: Vec<_> = ids.map(|id| initial(lattice.address(id))).collect();
        Self {
            rule,
            lattice,
            offsets: Neighbourhood::Moore(1).offsets(),
            reported: None,
            published: states.clone(),
            states,
            agenda: Agenda::new(DelayKind::default()),
            scratch: None,
        }
    }

    /// Joins the two ends of each axis that is `true`. If the neighbourhood is wider than such an
    /// axis, a cell sees one neighbour at several offsets.
    pub fn wrapped(self, wrapped: [bool; D]) -> Self {
        Self { lattice: Lattice { wrapped, ..self.lattice }, ..self }
    }

    /// Sets the neighbourhood of every cell.
    pub fn neighbourhood(self, neighbourhood: Neighbourhood<D>) -> Self {
        Self { offsets: neighbourhood.offsets(), ..self }
    }

    /// Sets the kind of delay.
    pub fn delays(self, kind: DelayKind) -> Self {
        Self { agenda: Agenda::new(kind), ..self }
    }

    /// Sends only the changes of these cells to the output.
    pub fn report_only(self, addresses: impl IntoIterator<Item = [usize; D]>) -> Self {
        Self { reported: Some(addresses.into_iter().collect()), ..self }
    }

    /// The number of cells along each axis.
    #[must_use]
    pub fn size(&self) -> [usize; D] {
        self.lattice.size
    }

    /// The rule, with any state that it keeps.
    #[must_use]
    pub fn rule(&self) -> &R {
        &self.rule
    }

    /// The published value at `address`, if that is on the grid.
    #[must_use]
    pub fn get(&self, address: [usize; D]) -> Option<&R::State> {
        self.published.get(self.lattice.id(address)? as usize)
    }

    /// The published values in the order of addresses, where the last axis runs fastest.
    #[must_use]
    pub fn values(&self) -> &[R::State] {
        &self.published
    }

    /// As [`values`](Self::values), each with its address.
    pub fn iter(&self) -> impl Iterator<Item = ([usize; D], &R::State)> {
        self.published.iter().zip(0..).map(|(value, id)| (self.lattice.address(id), value))
    }

    pub(super) fn check(&self) -> Checked {
        self.lattice.count()?;
        self.offsets.as_ref().map_err(Clone::clone)?;
        match self.reported.iter().flatten().find(|&&address| self.get(address).is_none()) {
            Some(address) => Err(ParameterError::new("report_only", "on the grid", address)),
            None => Ok(()),
        }
    }

    pub(super) fn off_grid(&self, address: [usize; D]) -> String {
        format!("there is no cell {address:?} on a grid of size {:?}", self.size())
    }
}

impl<R: Rule<D>, const D: usize> Index<[usize; D]> for CellSpace<R, D> {
    type Output = R::State;

    #[track_caller]
    fn index(&self, address: [usize; D]) -> &R::State {
        let Some(value) = self.get(address) else { panic!("{}", self.off_grid(address)) };
        value
    }
}

/// Shows the first published values only.
impl<R: Rule<D, State: fmt::Debug>, const D: usize> fmt::Debug for CellSpace<R, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = &self.published[..self.published.len().min(CELLS_SHOWN)];
        let mut fields = f.debug_struct("CellSpace");
        fields.field("size", &self.size()).field("pending", &self.agenda.len());
        if shown.len() == self.published.len() {
            fields.field("values", &shown).finish()
        } else {
            fields.field("first_values", &shown).finish_non_exhaustive()
        }
    }
}
