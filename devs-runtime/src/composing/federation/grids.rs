//! Lets a report draw the cell spaces of a hosted simulation.

use super::{ClonePorts, Federate};
use crate::kernel::model::quantities::{Cells, Guest, Quantities};
use crate::observe::driver::introduce;
use crate::observe::sight::{Detail, Picture};
use crate::observe::{Observable, Observer, Transition};
use crate::{Cause, Driver, Path, Simulation};

impl<M, D> Federate<Simulation<M, D>>
where
    M: Observable<Input: ClonePorts, Output: ClonePorts>,
    D: Driver<M>,
{
    /// Lets a report draw the cell spaces of the hosted simulation. A cell is drawn by its `Debug`
    /// text, which a host does not otherwise ask of its guest.
    #[must_use]
    pub fn with_grids(mut self) -> Self {
        self.show_cells = |sim, show| {
            let is_first = show.wanted_cells == Some(Cells::All);
            let since = if is_first { f64::NEG_INFINITY } else { sim.now() };
            if show.guests.iter().any(|guest| may_have_changed(guest, since)) {
                let mut painter = Painter { show, root: Path::of_root::<M>(), since };
                let outcome = introduce(&mut sim.state, &mut painter);
                debug_assert!(outcome.is_ok(), "painting has no way to fail");
            }
        };
        self
    }
}

fn may_have_changed(Guest { shown, .. }: &Guest, since: f64) -> bool {
    let is_space = !shown.grid.is_empty();
    shown.since >= since && (is_space || shown.guests.iter().any(|it| may_have_changed(it, since)))
}

struct Painter<'a> {
    show: &'a mut Quantities,
    root: Path,
    since: f64,
}

impl Observer for Painter<'_> {
    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        let path = if *transition.path == self.root { "" } else { transition.path.as_str() };
        let mut changed = self.show.guests.iter_mut().filter(|it| may_have_changed(it, self.since));
        if let Some(guest) = changed.find(|guest| guest.path == path) {
            let sight = transition.shown.look(Detail::AllCells);
            guest.shown = sight.shown;
            if let Some(Picture { all, .. }) = sight.picture {
                guest.cells = all.into_iter().map(|cell| cell.text).collect();
            }
        }
        Ok(())
    }
}
