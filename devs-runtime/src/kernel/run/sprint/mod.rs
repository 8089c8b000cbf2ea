//! The steps of a small model as straight code.
//!
//! Most of an ordinary step goes into asking each component whether it is due, and each bag what it
//! holds. A sprint has a copy of the step for each atomic model that may fire alone, and keeps the
//! bags on [trays](tray). The compiler then knows the answers, and leaves only what the models do.

mod fit;
pub(crate) mod passes;
mod survey;
#[doc(hidden)]
pub(crate) mod tray;

use core::hint::black_box;

use self::fit::Fit;
use self::passes::{Sprinter, Stride};
use self::survey::{Due, Survey};
use self::tray::{Inside, Tray};
use crate::kernel::model::bag::seldom;
use crate::kernel::model::{Engine, Simulate, ports};
use crate::kernel::parts::single::Single;
use crate::kernel::run::Run;
use crate::kernel::run::driver::Sequential;
use crate::kernel::step::Outcome;
use crate::kernel::time::earlier;

/// The most atomic models in a sprint. With more, the copies take too long to compile.
const MOST_LEAVES: usize = 8;
/// The most bytes of trays. More would only be copied about.
const MOST_BYTES: usize = 2048;

impl<M: Simulate> Run<M> {
    /// An unoptimised build would gain nothing.
    const SPRINTS: bool = !cfg!(debug_assertions)
        && !M::Engine::IS_ATOMIC
        && M::Engine::LEAVES <= MOST_LEAVES
        && size_of::<Inside<M>>() <= MOST_BYTES;

    /// As [`cycle`](Self::cycle) with [`Sequential`], for a run that is
    /// [`unwatched`](Self::unwatched).
    #[inline(never)]
    pub(crate) fn cycle_plainly(&mut self, until: f64, last: u64) -> Outcome {
        if const { Self::SPRINTS } {
            let fits = Fit::of(&mut self.root);
            while fits
                && self.may_sprint
                && self.step.counts.steps < last
                && self.next_time() <= until
            {
                let steps = self.step.counts.steps;
                let room = self.watch.room(&self.step).min(last - steps);
                let undisturbed = earlier(until, self.next_injection.next_down());
                if room == 0 || self.root.component.deadline > undisturbed {
                    self.cycle(&mut Sequential, until, steps + 1)?;
                    continue;
                }
                self.sprint(undisturbed, steps + room)?;
                if self.may_be_calm() {
                    self.end_instant();
                }
            }
        }
        self.cycle(&mut Sequential, until, last)
    }

    /// Runs one step or more, and stops where an instant may have to be ended.
    #[inline(never)]
    fn sprint(&mut self, until: f64, last: u64) -> Outcome {
        loop {
            // Or the compiler would carry the whole model from step to step in too few registers.
            black_box(&mut *self);
            self.next_stride()?;
            self.step.counts.steps += 1;
            if !self.may_sprint
                || self.step.counts.steps >= last
                || self.root.component.deadline > until
                || self.survey(0).awaits_calm && self.may_be_calm()
            {
                return Ok(());
            }
        }
    }

    #[inline(always)]
    fn survey(&mut self, leaf: usize) -> Survey {
        let mut survey = Survey::new(leaf, self.root.component.deadline);
        M::Engine::survey(&mut self.root.component, &mut survey);
        survey
    }

    /// Branches on the deadlines themselves, which are known well before their minimum is.
    #[inline(always)]
    fn next_stride(&mut self) -> Outcome {
        macro_rules! unless_alone {
            ($($leaf:literal)*) => {$(
                if const { $leaf < M::Engine::LEAVES } {
                    let Survey { own, others, .. } = self.survey($leaf);
                    if own < others {
                        return self.stride_of::<{ 1 << $leaf }>(own);
                    }
                }
            )*};
        }
        unless_alone!(0 1 2 3 4 5 6 7);
        let (now, due) = (self.root.component.deadline, self.survey(0).due);
        // Among so few models, each tie can have a copy too.
        if const { M::Engine::LEAVES == 2 } {
            self.stride_of::<0b11>(now)
        } else if const { M::Engine::LEAVES == 3 } {
            match due.0 {
                0b011 => self.stride_of::<0b011>(now),
                0b101 => self.stride_of::<0b101>(now),
                0b110 => self.stride_of::<0b110>(now),
                _ => self.stride_of::<0b111>(now),
            }
        } else {
            self.watch.count(&mut self.step, now);
            self.stride_of_any(due, now)
        }
    }

    fn stride_of<const DUE: u32>(&mut self, now: f64) -> Outcome {
        self.watch.count(&mut self.step, now);
        self.stride(Due(DUE), now, DUE.is_power_of_two())
    }

    #[inline(never)]
    fn stride_of_any(&mut self, due: Due, now: f64) -> Outcome {
        self.stride(due, now, false)
    }

    #[inline(always)]
    fn stride(&mut self, due: Due, now: f64, may_decline: bool) -> Outcome {
        let Single { component, output } = &mut self.root;
        ports::clear(output);
        let mut stride = Stride { step: &mut self.step, now, may_decline, is_crowded: false };
        let (mut tray, mut inside) = (Tray::default(), Inside::<M>::default());
        if !M::Engine::fire(component, &mut tray, &mut inside, due, &stride) {
            seldom();
            return self.stride_of_any(due, now);
        }
        M::Engine::pass_on(component, output, &mut inside, stride.step)?;
        M::Engine::react(component, &mut tray, &mut inside, &mut stride)?;
        if stride.is_crowded {
            self.may_sprint = false;
        }
        Ok(())
    }
}
