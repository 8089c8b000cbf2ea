use super::cycle::{Cycle, Span};
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{holds_closures, or_fail};
use crate::prelude::*;

/// A roster. It sends the number of servers `on_duty` as it starts, and as each shift begins.
///
/// Couple it to the port of that name of a [`Facility`](super::Facility) or a
/// [`Resource`](super::Resource).
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::Shifts;
///
/// let mut sim = Simulation::new(Shifts::new([(8.0, 1), (10.0, 5), (6.0, 2)]))?;
/// sim.run_until(24.0 + 8.0)?;
/// assert_eq!(sim.output().on_duty, [5]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(outputs(on_duty: usize), phases(Running))]
#[derive(Clone)]
#[must_use]
pub struct Shifts {
    roster: Cycle<usize>,
    /// How many shifts the roster had when `next` was found.
    shifts: usize,
    next: Span,
}

holds_closures!(Shifts<> { shifts, next } keeping "number of shifts" = |roster| roster.shifts);

impl Shifts {
    /// Each shift is a duration and a number of servers. They follow the clock from time zero, and
    /// repeat unless the last duration is infinite.
    pub fn new(shifts: impl IntoIterator<Item = (f64, usize)>) -> Self {
        let roster = Cycle::new(shifts);
        Self { shifts: roster.len(), roster, next: Span::default() }
    }
}

impl Atomic for Shifts {
    fn init(&mut self, cx: &mut Context<Self>) {
        let Some(()) = or_fail(cx, self.roster.check("shifts")) else { return };
        self.next = self.roster.at(cx.now());
        // On a grid, the shift that is under way by a rounding error is over.
        if cx.grid.snap(self.roster.end(self.next), cx.now()) <= cx.now() {
            self.next = self.roster.after(self.next);
        }
        cx.hold_in(ShiftsPhase::Running, 0.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.on_duty.send(self.roster.value(self.next));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        cx.hold_until(ShiftsPhase::Running, self.roster.end(self.next).max(cx.now()));
        self.next = self.roster.after(self.next);
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        let is_due = cx.deadline() == cx.now();
        show.value(
            "on_duty",
            if is_due { self.roster.value(self.next) } else { self.roster.value_before(self.next) },
        );
    }
}
