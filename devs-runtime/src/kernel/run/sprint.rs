//! The steps of a small model as straight code.
//!
//! Most of such a step goes into asking each bag what it holds. A sprint writes the answers down
//! before the step, and then runs the usual passes. With all of them inlined, the compiler follows
//! each message from its sender to its receivers, and drops the questions.

use core::hint::black_box;

use crate::kernel::model::ports::{self, Fresh, VisitPorts};
use crate::kernel::model::{Engine, Simulate};
use crate::kernel::parts::component::Activity;
use crate::kernel::parts::single::Single;
use crate::kernel::parts::slot::{Slot, SlotVisitor};
use crate::kernel::run::Run;
use crate::kernel::run::driver::Sequential;
use crate::kernel::step::Outcome;
use crate::kernel::time::earlier;

impl<M: Simulate> Run<M> {
    /// As [`cycle`](Self::cycle) with [`Sequential`], for a run that is
    /// [`unwatched`](Self::unwatched).
    #[inline(never)]
    pub(crate) fn cycle_plainly(&mut self, until: f64, last: u64) -> Outcome {
        while M::Engine::IS_SMALL && self.step.counts.steps < last && self.next_time() <= until {
            let (steps, undisturbed) = (self.step.counts.steps, self.next_injection.next_down());
            if !self.may_sprint(undisturbed, last) {
                self.cycle(&mut Sequential, until, steps + 1)?;
                continue;
            }
            if !self.is_blank() {
                break;
            }
            Sprint::run(self, earlier(until, undisturbed), last)?;
            if self.may_be_calm() {
                self.end_instant();
            }
        }
        self.cycle(&mut Sequential, until, last)
    }

    /// Runs one step or more, and stops before any that is not plain. A call that could reach the
    /// model would make the compiler forget what it knows.
    #[inline]
    fn sprint(&mut self, until: f64, last: u64) -> Outcome {
        loop {
            // Or the compiler would carry the whole model from step to step in too few registers.
            black_box(&mut *self);
            Blank { restates: true, holds: true }.single(&mut self.root);
            let Self { root: Single { component, output }, step, watch, .. } = self;
            step.moves = true;
            watch.count(step, component.deadline);
            component.collect(output, step)?;
            component.transition(step)?;
            step.counts.steps += 1;
            if self.may_be_calm() || !self.may_sprint(until, last) || !self.is_blank() {
                rest();
                return Ok(());
            }
        }
    }

    #[inline(always)]
    fn may_sprint(&self, until: f64, last: u64) -> bool {
        self.step.counts.steps < last
            && self.root.component.deadline <= until
            && self.watch.is_far(&self.step)
    }

    /// Only for when a step will follow, since it drops the output of the last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_blank(&mut self) -> bool {
        ports::clear(&mut self.root.output);
        let mut blank = Blank { restates: false, holds: true };
        blank.single(&mut self.root);
        blank.holds
    }
}

/// The optimiser follows a message for about one more hop each time that it goes over the code, and
/// it does so once for each function that the code is inlined into.
type Sprint = Again<Again<Again<Again<Again<Again<Again<Again<()>>>>>>>>;

struct Again<L>(L);

trait Layer {
    fn run<M: Simulate>(run: &mut Run<M>, until: f64, last: u64) -> Outcome;
}

impl Layer for () {
    #[inline]
    fn run<M: Simulate>(run: &mut Run<M>, until: f64, last: u64) -> Outcome {
        run.sprint(until, last)
    }
}

impl<L: Layer> Layer for Again<L> {
    #[inline]
    fn run<M: Simulate>(run: &mut Run<M>, until: f64, last: u64) -> Outcome {
        // By way of a pointer, or rustc would merge the layers before LLVM sees them.
        (const { L::run::<M> as fn(&mut Run<M>, f64, u64) -> Outcome })(run, until, last)
    }
}

/// Tells the compiler that a sprint is long, so that it inlines larger functions of the models.
#[cold]
#[inline(never)]
fn rest() {
    black_box(());
}

/// Finds out whether a model is *blank*: made of single components, whose bags are all fresh.
pub struct Blank {
    /// The model is known to be blank and between steps, and that is to be written down again.
    restates: bool,
    pub(crate) holds: bool,
}

impl Blank {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn single<M: Simulate>(&mut self, Single { component, output }: &mut Single<M>) {
        let mut fresh = Fresh(self.holds);
        if self.restates {
            debug_assert!(component.activity == Activity::IDLE, "a step leaves all idle");
            component.activity = Activity::IDLE;
            component.input.visit_mut(&mut fresh);
            output.visit_mut(&mut fresh);
        } else {
            component.input.visit(&mut fresh);
            output.visit(&mut fresh);
        }
        self.holds = fresh.0;
        M::Engine::show(&mut component.model, self);
    }
}

impl SlotVisitor for Blank {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit<S: Slot<Model: Simulate>>(&mut self, _: &'static str, slot: &mut S) -> Outcome {
        match slot.as_single_mut() {
            Some(single) => self.single(single),
            None => self.holds = false,
        }
        Ok(())
    }
}
