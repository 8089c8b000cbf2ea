//! The passes of a step on trays. They do what those of the engines do.

use core::mem::{ManuallyDrop, forget, replace, take};

use crate::kernel::model::atomic::{Atomic, Simulator, commit};
use crate::kernel::model::context::Context;
use crate::kernel::model::ports::{self, Ports};
use crate::kernel::model::{Model, Simulate};
use crate::kernel::parts::component::{Activity, Component};
use crate::kernel::parts::single::Single;
use crate::kernel::run::blame::blamed;
use crate::kernel::run::sprint::fit::Fit;
use crate::kernel::run::sprint::survey::{Due, Survey};
use crate::kernel::run::sprint::tray::{Inside, Loose, Tray, TrayVisitor, Trays, UNFIT};
use crate::kernel::step::coordinator::{Coordinator, Coupled};
use crate::kernel::step::{Outcome, Step};
use crate::kernel::time::earlier;

/// What the passes of one step share.
pub struct Stride<'a> {
    pub(super) step: &'a mut Step,
    /// That of `step`, which the compiler would read again after each call.
    pub(super) now: f64,
    /// Whether one model fires, which may decline to send anything unusual.
    pub(super) may_decline: bool,
    /// Whether a bag has held several messages. On a tray it would allocate in every such step.
    pub(super) is_crowded: bool,
}

impl Stride<'_> {
    #[inline(always)]
    fn context<M: Model>(&self, component: &Component<M>) -> Context<M> {
        Context { now: self.now, ..Context::of(component, self.step) }
    }

    /// Drops `ports`, which `are_fresh` or not.
    #[inline(always)]
    fn discard(&mut self, mut ports: Loose<impl Ports>, are_fresh: bool) {
        if !are_fresh {
            self.is_crowded = true;
            drop_apart(take(&mut *ports.0));
        }
    }

    #[inline(always)]
    fn empty(&mut self, ports: &mut Loose<impl Ports>) {
        let are_fresh = ports::are_fresh(&*ports.0);
        self.discard(ports.lift(), are_fresh);
    }
}

#[cold]
#[inline(never)]
fn drop_apart<T>(_: T) {}

/// How a kind of model takes part in a sprint. By default, it does not.
pub trait Sprinter<M: Model> {
    /// The trays of all that is inside the model.
    type Trays: Default;
    /// How many atomic models it is made of.
    const LEAVES: usize = UNFIT;

    /// Shows `fit` the model's components.
    #[inline(always)]
    fn fit(_: &mut M, _: &mut Fit) {}

    fn survey(_: &mut Component<M>, _: &mut Survey) {}

    /// Runs `lambda` where it is `due`. False if that was declined.
    fn fire(
        _: &mut Component<M>,
        _: &mut Tray<M>,
        _: &mut Self::Trays,
        _: Due,
        _: &Stride,
    ) -> bool {
        true
    }

    /// Routes the outputs at each level.
    #[inline(always)]
    fn pass_on(_: &mut Component<M>, _: &mut M::Output, _: &mut Self::Trays, _: &Step) -> Outcome {
        Ok(())
    }

    /// As `Engine::transition`. It leaves the trays empty.
    fn react(
        _: &mut Component<M>,
        _: &mut Tray<M>,
        _: &mut Self::Trays,
        _: &mut Stride,
    ) -> Outcome {
        Ok(())
    }
}

impl<M: Atomic> Sprinter<M> for Simulator {
    type Trays = ();
    const LEAVES: usize = if M::__WRAPPER.is_none() { 1 } else { UNFIT };

    #[inline(always)]
    fn survey(component: &mut Component<M>, survey: &mut Survey) {
        survey.add(component);
    }

    #[inline(always)]
    fn fire(
        component: &mut Component<M>,
        tray: &mut Tray<M>,
        (): &mut (),
        _: Due,
        stride: &Stride,
    ) -> bool {
        // Off the tray, since `lambda` may be a real call.
        let (cx, mut output) = (stride.context(component), Loose::new());
        let has_sent = if stride.may_decline {
            blamed!(component, Lambda, component.model.__send_as_usual(&cx, &mut output.0))
        } else {
            blamed!(component, Lambda, component.model.lambda(&cx, &mut output.0));
            true
        };
        forget(replace(&mut tray.output, output));
        has_sent
    }

    #[inline(always)]
    fn react(
        component: &mut Component<M>,
        tray: &mut Tray<M>,
        (): &mut (),
        stride: &mut Stride,
    ) -> Outcome {
        let (mut cx, activity) = (ManuallyDrop::new(stride.context(component)), tray.activity);
        let counts = &mut stride.step.counts;
        cx.expired = activity.has_fired();
        if activity.has_input() {
            counts.messages += ports::count(&*tray.input.0) as u64;
            let (are_fresh, input) = (ports::are_fresh(&*tray.input.0), tray.input.lift());
            if cx.expired {
                counts.confluent += 1;
                blamed!(
                    component,
                    Transition(activity),
                    component.model.delta_con(&mut cx, &input.0)
                );
            } else {
                counts.external += 1;
                blamed!(
                    component,
                    Transition(activity),
                    component.model.delta_ext(&mut cx, &input.0)
                );
            }
            stride.discard(input, are_fresh);
        } else {
            counts.internal += 1;
            blamed!(component, Transition(activity), component.model.delta_int(&mut cx));
        }
        commit(ManuallyDrop::into_inner(cx), component)
    }
}

impl<M: Coupled> Sprinter<M> for Coordinator {
    type Trays = M::Trays;
    const LEAVES: usize = M::Trays::LEAVES;

    #[inline(always)]
    fn fit(model: &mut M, fit: &mut Fit) {
        let shown = model.each(fit);
        debug_assert!(shown.is_ok(), "a look at the ports has no way to fail");
    }

    #[inline(always)]
    fn survey(component: &mut Component<M>, survey: &mut Survey) {
        let surveyed = component.model.each(survey);
        debug_assert!(surveyed.is_ok(), "a survey has no way to fail");
    }

    #[inline(always)]
    fn fire(
        component: &mut Component<M>,
        _: &mut Tray<M>,
        trays: &mut M::Trays,
        due: Due,
        stride: &Stride,
    ) -> bool {
        let mut pass = Firing { stride, due, has_sent: true };
        trays.each(&mut component.model, &mut pass).is_ok() && pass.has_sent
    }

    #[inline(always)]
    fn pass_on(
        component: &mut Component<M>,
        output: &mut M::Output,
        trays: &mut M::Trays,
        step: &Step,
    ) -> Outcome {
        trays.each(&mut component.model, &mut PassingOn { step })?;
        blamed!(component, Closure, trays.route_outputs(&mut component.model, output, step))
    }

    #[inline(always)]
    fn react(
        component: &mut Component<M>,
        tray: &mut Tray<M>,
        trays: &mut M::Trays,
        stride: &mut Stride,
    ) -> Outcome {
        if tray.activity.has_input() {
            let input = &mut *tray.input.0;
            blamed!(
                component,
                Closure,
                trays.route_inputs(&mut component.model, input, stride.step)
            )?;
            stride.empty(&mut tray.input);
        }
        let mut pass = Reacting { stride, next_time: f64::INFINITY };
        trays.each(&mut component.model, &mut pass)?;
        component.deadline = pass.next_time;
        Ok(())
    }
}

struct Firing<'a, 's> {
    stride: &'a Stride<'s>,
    /// Among the models that are yet to be visited.
    due: Due,
    has_sent: bool,
}

impl TrayVisitor for Firing<'_, '_> {
    #[inline(always)]
    fn visit<M: Simulate>(
        &mut self,
        _: &'static str,
        Single { component, .. }: &mut Single<M>,
        tray: &mut Tray<M>,
        inside: &mut Inside<M>,
    ) -> Outcome {
        if let Some(due) = self.due.split_off(M::Engine::LEAVES) {
            tray.activity = Activity::FIRED;
            self.has_sent &= M::Engine::fire(component, tray, inside, due, self.stride);
        }
        Ok(())
    }
}

struct PassingOn<'a> {
    step: &'a Step,
}

impl TrayVisitor for PassingOn<'_> {
    #[inline(always)]
    fn visit<M: Simulate>(
        &mut self,
        name: &'static str,
        Single { component, .. }: &mut Single<M>,
        tray: &mut Tray<M>,
        inside: &mut Inside<M>,
    ) -> Outcome {
        if !tray.activity.has_fired() {
            return Ok(());
        }
        let outcome = M::Engine::pass_on(component, &mut tray.output.0, inside, self.step);
        outcome.map_err(|error| error.within(name, None))
    }
}

struct Reacting<'a, 's> {
    stride: &'a mut Stride<'s>,
    next_time: f64,
}

impl TrayVisitor for Reacting<'_, '_> {
    #[inline(always)]
    fn visit<M: Simulate>(
        &mut self,
        name: &'static str,
        Single { component, .. }: &mut Single<M>,
        tray: &mut Tray<M>,
        inside: &mut Inside<M>,
    ) -> Outcome {
        if tray.activity != Activity::IDLE {
            self.stride.empty(&mut tray.output);
            let outcome = M::Engine::react(component, tray, inside, self.stride);
            outcome.map_err(|error| error.within(name, None))?;
        }
        self.next_time = earlier(self.next_time, component.deadline);
        Ok(())
    }
}
