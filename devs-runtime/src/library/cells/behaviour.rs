use std::cell::OnceCell;

use super::agenda::Agenda;
use super::lattice::CellId;
use super::stencil::{Place, Row, Stencil};
use super::woken::{Group, Woken};
use super::{Addressed, Cell, CellSpace, CellSpacePhase, Rule};
use crate::kernel::model::quantities::{Cells, Quantities};
use crate::kernel::time::Grid;
use crate::{Atomic, Cause, Context};

/// What a step works with, besides the state of the space.
#[derive(Clone)]
pub(super) struct Scratch<const D: usize> {
    stencil: Stencil<D>,
    woken: Woken,
}

impl<R: Rule<D>, const D: usize> CellSpace<R, D> {
    /// Does the `work` of a transition, and then waits for the next state that is due.
    fn transition(
        &mut self,
        cx: &mut Context<Self>,
        work: impl FnOnce(&mut Self, &Context<Self>, &mut Scratch<D>) -> Result<(), Cause>,
    ) {
        let mut scratch = self.scratch.take().unwrap_or_else(|| {
            let stencil = Stencil::new(self.lattice, self.offsets.as_deref().unwrap_or_default());
            Box::new(Scratch { stencil, woken: Woken::new(self.states.len()) })
        });
        if let Err(cause) = work(self, cx, &mut scratch) {
            return cx.fail(cause);
        }
        self.scratch = Some(scratch);
        match self.agenda.next_time() {
            Some(time) => cx.hold_until(CellSpacePhase::Changing, time),
            None => cx.passivate(),
        }
    }

    /// The one caller of [`Rule::next`], so that the compiler inlines that.
    #[inline(never)]
    fn update_woken(
        &mut self,
        (now, grid): (f64, Grid),
        stencil: &Stencil<D>,
        woken: &mut Woken,
    ) -> Result<(), Cause> {
        let mut row = Row::NONE;
        for group in woken.drain() {
            for id in group {
                self.update((now, grid), stencil, row.find(id, stencil), None)?;
            }
        }
        Ok(())
    }

    /// Runs the rule for one cell: `receive` if there is a `value`, and otherwise `next`.
    #[inline(always)]
    fn update(
        &mut self,
        (now, grid): (f64, Grid),
        stencil: &Stencil<D>,
        Place { id, address, is_inner }: Place<D>,
        value: Option<&R::State>,
    ) -> Result<(), Cause> {
        let cell = Cell {
            id,
            address,
            now,
            state: &self.states[id as usize],
            published: &self.published,
            stencil,
            is_inner,
            trespass: OnceCell::new(),
        };
        let next = match value {
            Some(value) => self.rule.receive(&cell, value),
            None => self.rule.next(&cell),
        };
        let delay = (next != *cell.state).then(|| self.rule.delay(&cell, &next));
        if let Some(&offset) = cell.trespass.get() {
            return Err(fault(
                address,
                format!("reads {:?}, outside its neighbourhood", { offset }),
            ));
        }
        match delay {
            None => {}
            Some(delay) if delay >= 0.0 => {
                #[expect(clippy::eq_op, reason = "such a cell would change for ever")]
                if next != next {
                    let what = "has a state that is not equal to itself, such as NaN";
                    return Err(fault(address, what.into()));
                }
                let (time, is_published) = (grid.snap(now + delay, now), next == *cell.published());
                self.agenda.schedule(id, time, next.clone(), is_published);
                self.states[id as usize] = next;
            }
            Some(delay) => {
                let what = format!("has the delay {delay}, but a delay must be zero or more");
                return Err(fault(address, what));
            }
        }
        Ok(())
    }

    /// Publishes what is due, and wakes the cells that see it.
    fn publish(&mut self, now: f64, Scratch { stencil, woken }: &mut Scratch<D>) {
        let (published, mut row, mut group) = (&mut *self.published, Row::NONE, Group::default());
        let (lattice, offsets) = (&stencil.lattice, &stencil.offsets);
        self.agenda.take_due(
            now,
            #[inline(always)]
            |id, state| {
                if published[id as usize] == state {
                    return;
                }
                published[id as usize] = state;
                let Place { address, is_inner, .. } = row.find(id, stencil);
                if !is_inner {
                    let seeing = offsets.iter().filter_map(|it| lattice.seeing(&address, it));
                    seeing.for_each(|cell| woken.wake(cell));
                } else if let Some(full) = group.add(id) {
                    woken.wake_around(full, &stencil.strides);
                }
            },
        );
        woken.wake_around(group, &stencil.strides);
    }
}

#[cold]
fn fault<const D: usize>(address: [usize; D], what: String) -> Cause {
    format!("cell {address:?} {what}").into()
}

impl<R: Rule<D>, const D: usize> Atomic for CellSpace<R, D> {
    fn init(&mut self, cx: &mut Context<Self>) {
        if let Err(error) = self.check() {
            return cx.fail(error);
        }
        // A space from an earlier run starts again from what it had published.
        self.agenda = Agenda::new(self.agenda.kind);
        self.states.clone_from(&self.published);
        self.scratch = None;
        self.transition(cx, |space, cx, Scratch { stencil, woken }| {
            (0..space.states.len() as CellId).for_each(|id| woken.wake(id));
            space.update_woken((cx.now(), cx.grid), stencil, woken)
        });
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        let changed = output.changed.many();
        self.agenda.each(
            cx.now(),
            #[inline(always)]
            |_, id, state| {
                let address = self.lattice.address(id);
                if self.published[id as usize] != *state
                    && self.reported.as_ref().is_none_or(|only| only.contains(&{ address }))
                {
                    changed.push(Addressed { address, value: state.clone() });
                }
            },
        );
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.transition(cx, |space, cx, scratch| {
            space.publish(cx.now(), scratch);
            space.update_woken((cx.now(), cx.grid), &scratch.stencil, &mut scratch.woken)
        });
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.transition(cx, |space, cx, Scratch { stencil, .. }| {
            input.set.iter().try_for_each(|&Addressed { address, ref value }| {
                let id = space.lattice.id(address).ok_or_else(|| space.off_grid(address))?;
                let place = Place { id, address, is_inner: false };
                space.update((cx.now(), cx.grid), stencil, place, Some(value))
            })
        });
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
                self.agenda.each(deadline, |_, id, value| send(self.lattice.address(id), value));
            }
        }
    }
}
