use std::cell::OnceCell;
use std::mem;

use super::agenda::Agenda;
use super::lattice::CellId;
use super::{Addressed, Cell, CellSpace, CellSpacePhase, Rule};
use crate::kernel::model::quantities::{Cells, Quantities};
use crate::{Atomic, Cause, Context};

/// The cells that must run their rule in the current step. It is empty between steps.
#[derive(Clone, Default)]
pub(super) struct Woken {
    cells: Vec<CellId>,
    is_listed: Vec<bool>,
}

impl<R: Rule<D>, const D: usize> CellSpace<R, D> {
    /// Runs the rule for one cell: `receive` if there is a `value`, and otherwise `next`.
    fn update(
        &mut self,
        cx: &Context<Self>,
        id: CellId,
        value: Option<&R::State>,
    ) -> Result<(), Cause> {
        let (address, now) = (self.lattice.address(id), cx.now());
        let cell = Cell {
            id,
            address,
            now,
            state: &self.states[id as usize],
            published: &self.published,
            lattice: &self.lattice,
            offsets: self.offsets.as_deref().unwrap_or_default(),
            trespass: OnceCell::new(),
        };
        let next = match value {
            Some(value) => self.rule.receive(&cell, value),
            None => self.rule.next(&cell),
        };
        let delay = (next != *cell.state).then(|| self.rule.delay(&cell, &next));
        if let Some(offset) = cell.trespass.get() {
            return Err(
                format!("cell {address:?} reads {offset:?}, outside its neighbourhood").into()
            );
        }
        match delay {
            None => {}
            Some(delay) if delay >= 0.0 => {
                #[expect(clippy::eq_op, reason = "such a cell would change for ever")]
                if next != next {
                    let fault = "has a state that is not equal to itself, such as NaN";
                    return Err(format!("cell {address:?} {fault}").into());
                }
                let (time, is_published) =
                    (cx.grid.snap(now + delay, now), next == *cell.published());
                self.agenda.schedule(id, time, next.clone(), is_published);
                self.states[id as usize] = next;
            }
            Some(delay) => {
                return Err(format!(
                    "cell {address:?} has the delay {delay}, but a delay must be zero or more"
                )
                .into());
            }
        }
        Ok(())
    }

    /// Publishes what is due, and lists the cells that see it, in order.
    fn publish(&mut self, now: f64, woken: &mut Woken) {
        woken.is_listed.resize(self.states.len(), false);
        while let Some((id, state)) = self.agenda.take_due(now) {
            if self.published[id as usize] == state {
                continue;
            }
            self.published[id as usize] = state;
            let address = self.lattice.address(id);
            for offset in self.offsets.iter().flatten() {
                if let Some(cell) = self.lattice.seeing(&address, offset)
                    && !mem::replace(&mut woken.is_listed[cell as usize], true)
                {
                    woken.cells.push(cell);
                }
            }
        }
        woken.cells.sort_unstable();
    }

    fn conclude(&self, cx: &mut Context<Self>, outcome: Result<(), Cause>) {
        match (outcome, self.agenda.next_time()) {
            (Err(cause), _) => cx.fail(cause),
            (Ok(()), Some(time)) => cx.hold_until(CellSpacePhase::Changing, time),
            (Ok(()), None) => cx.passivate(),
        }
    }
}

impl<R: Rule<D>, const D: usize> Atomic for CellSpace<R, D> {
    fn init(&mut self, cx: &mut Context<Self>) {
        if let Err(error) = self.check() {
            return cx.fail(error);
        }
        // A space from an earlier run starts again from what it had published.
        self.agenda = Agenda::new(self.agenda.kind);
        self.states.clone_from(&self.published);
        let outcome = (0..self.states.len() as CellId).try_for_each(|id| self.update(cx, id, None));
        self.conclude(cx, outcome);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        for (_, id, state) in self.agenda.iter().take_while(|&(time, ..)| time <= cx.now()) {
            let address = self.lattice.address(id);
            if self.published[id as usize] != *state
                && self.reported.as_ref().is_none_or(|reported| reported.contains(&address))
            {
                output.changed.send(Addressed { address, value: state.clone() });
            }
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        let mut woken = mem::take(&mut self.woken);
        self.publish(cx.now(), &mut woken);
        let mut outcome = Ok(());
        for id in woken.cells.drain(..) {
            woken.is_listed[id as usize] = false;
            outcome = outcome.and_then(|()| self.update(cx, id, None));
        }
        self.woken = woken;
        self.conclude(cx, outcome);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let outcome = input.set.iter().try_for_each(|Addressed { address, value }| {
            let id = self.lattice.id(*address).ok_or_else(|| self.off_grid(*address))?;
            self.update(cx, id, Some(value))
        });
        self.conclude(cx, outcome);
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.grid = self.size().into();
        self.rule.show_quantities(&self.published, show);
        show.value("pending", self.agenda.len());
    }

    fn __cells(&self, which: Cells, output: &mut Self::Output) {
        let mut send = |address, value: &R::State| {
            output.changed.send(Addressed { address, value: value.clone() })
        };
        match which {
            Cells::All => self.iter().for_each(|(address, value)| send(address, value)),
            Cells::DueAt(deadline) => {
                let due = self.agenda.iter().take_while(|&(time, ..)| time <= deadline);
                due.for_each(|(_, id, value)| send(self.lattice.address(id), value));
            }
        }
    }
}
