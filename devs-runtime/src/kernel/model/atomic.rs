use crate::kernel::model::context::Context;
use crate::kernel::model::graph::MachineGraph;
use crate::kernel::model::ports;
use crate::kernel::model::quantities::{Cells, Quantities};
use crate::kernel::model::{Engine, Model, Simulate, resting};
use crate::kernel::parts::component::Component;
use crate::kernel::run::blame::{blamed, blamed_if_free};
use crate::kernel::run::calm::{Peer, Round};
use crate::kernel::run::want::Want;
use crate::kernel::step::{Outcome, Start, Step};

/// The behaviour of an atomic model. Every method has a default.
///
/// ```
/// use devs_runtime::prelude::*;
///
/// #[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy))]
/// struct Processor {
///     current: u32,
/// }
///
/// impl Atomic for Processor {
///     fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
///         if cx.phase_is(ProcessorPhase::Idle) {
///             self.current = input.job[0];
///             cx.hold_in(ProcessorPhase::Busy, 2.0);
///         }
///     }
///
///     fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
///         output.done.send(self.current);
///     }
/// }
///
/// let mut sim = Simulation::new(Processor { current: 0 })?;
/// sim.inject(1.0, |input| input.job.send(42))?;
/// sim.run()?;
/// assert_eq!((sim.now(), sim.output().done[0]), (3.0, 42));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no behaviour",
    label = "this model cannot run",
    note = "write `impl Atomic for {Self} {{ ... }}`, or declare its behaviour with `machine!`"
)]
#[expect(unused_variables, reason = "the names are for the reader of the docs")]
pub trait Atomic: Model {
    #[doc(hidden)]
    const GRAPH: Option<&'static MachineGraph> = None;

    /// Sets the first phase and deadline. By default the model rests.
    #[doc(alias = "initialize")]
    fn init(&mut self, cx: &mut Context<Self>) {}

    /// λ: sends output, just before an internal or confluent transition. By default, nothing.
    #[doc(alias("out", "output"))]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {}

    /// δint: the deadline has come, with no input. By default the model passivates.
    #[doc(alias = "deltint")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn delta_int(&mut self, cx: &mut Context<Self>) {
        cx.passivate();
    }

    /// δext: input has come before the deadline. By default it is ignored.
    #[doc(alias = "deltext")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {}

    /// δcon: input has come at the deadline. By default this is [`delta_int`](Self::delta_int),
    /// then [`delta_ext`](Self::delta_ext) with an elapsed time of zero.
    #[doc(alias = "deltcon")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.delta_int(cx);
        cx.settle();
        self.delta_ext(cx, input);
    }

    /// The end of the run, called by [`Simulation::finish`](crate::Simulation::finish).
    fn exit(&mut self, cx: &Context<Self>) {}

    /// Names the numbers worth watching, for reports and series. By default there are none.
    ///
    /// It is called only when an observer asks, and `cx` stands at the model's latest transition.
    #[doc(alias("quantities", "plot"))]
    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        show.is_silent = true;
    }

    /// A cell space shows its cells as messages, since an observer can read those.
    #[doc(hidden)]
    fn __cells(&self, which: Cells, output: &mut Self::Output) {}

    /// A model that wraps another, and has events of its own, takes over these parts of the engine.
    #[doc(hidden)]
    const __WRAPPER: Option<Wrapper<Self>> = None;

    /// As `lambda`, but it may decline all but its commonest case, and then does nothing. A sprint thus
    /// knows at compile time what is sent.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __send_as_usual(&self, cx: &Context<Self>, output: &mut Self::Output) -> bool {
        self.lambda(cx, output);
        true
    }

    /// For a model that is silent until all of its inputs have come.
    #[doc(hidden)]
    const __WANT: Option<fn(&Self) -> Option<Want>> = None;

    /// Whether a deadline at the very next time stands for the end of this instant, and why.
    #[doc(hidden)]
    #[inline]
    fn __round(&self) -> Option<Round> {
        None
    }

    /// Whether it may read or act at the end of an instant, which needs the whole model in step.
    #[doc(hidden)]
    fn __awaits_calm(&self) -> bool {
        false
    }

    /// For a model that looks at others as it is called back, or that they look at.
    #[doc(hidden)]
    fn __peer(&self) -> Option<&dyn Peer> {
        None
    }
}

/// The seam for a wrapper that must remain an atomic model to every feature.
pub struct Wrapper<M: Model> {
    /// Runs in place of `lambda`. It may add input, withdraw the firing, and then also move the
    /// deadline. A model that is left with neither a firing nor input makes no transition.
    pub(crate) fire: fn(&mut Component<M>, &mut M::Output, &Step),
    /// Runs when the schedules are rebuilt, and may move the deadline to now or later.
    pub(crate) resume: fn(&mut Component<M>, &Step) -> Outcome,
}

#[diagnostic::do_not_recommend]
impl<M: Atomic> Simulate for M {
    type Engine = Simulator;
}

/// Runs an atomic model.
#[derive(Debug)]
pub struct Simulator;

impl<M: Atomic> Engine<M> for Simulator {
    const IS_ATOMIC: bool = true;
    const GRAPH: Option<&'static MachineGraph> = M::GRAPH;
    const WANT: Option<fn(&M) -> Option<Want>> = M::__WANT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start(component: &mut Component<M>, step: &mut Step, start: Start) -> Outcome {
        if !start.initialise {
            return M::__WRAPPER.map_or(Ok(()), |wrapper| (wrapper.resume)(component, step));
        }
        (component.phase, component.last, component.deadline) =
            (resting(), step.now, f64::INFINITY);
        let mut cx = Context::of(component, step);
        blamed!(component, Init, component.model.init(&mut cx));
        commit(cx, component)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect(component: &mut Component<M>, output: &mut M::Output, step: &mut Step) -> Outcome {
        let cx = Context::of(component, step);
        match M::__WRAPPER {
            None => blamed_if_free!(component, Lambda, component.model.lambda(&cx, output)),
            Some(wrapper) => {
                blamed_if_free!(component, Lambda, (wrapper.fire)(component, output, step))
            }
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transition(component: &mut Component<M>, step: &mut Step) -> Outcome {
        let mut cx = Context::of(component, step);
        cx.expired = component.activity.has_fired();
        if component.activity.has_input() {
            if cx.expired {
                step.counts.confluent += 1;
                component.model.delta_con(&mut cx, &component.input);
            } else {
                step.counts.external += 1;
                component.model.delta_ext(&mut cx, &component.input);
            }
            step.counts.messages += ports::clear(&mut component.input) as u64;
        } else if const { M::__WRAPPER.is_some() } && !cx.expired {
            return Ok(());
        } else {
            step.counts.internal += 1;
            component.model.delta_int(&mut cx);
        }
        commit(cx, component)
    }

    fn exit(component: &mut Component<M>, step: &mut Step) {
        let cx = Context::of(component, step);
        blamed!(component, Exit, component.model.exit(&cx));
    }

    fn quantities(component: &Component<M>, step: &Step) -> Option<Quantities> {
        let (mut cx, mut show) = (Context::of(component, step), Quantities::since(component.last));
        cx.now = component.last;
        component.model.show_quantities(&cx, &mut show);
        Some(show)
    }

    fn recall(component: &mut Component<M>, now: f64, round: Round) {
        if component.model.__round() == Some(round) {
            component.deadline = now;
        }
    }

    fn round(model: &M) -> Option<Round> {
        model.__round()
    }

    fn awaits_calm(model: &M) -> bool {
        model.__awaits_calm()
    }

    fn peer(model: &M) -> Option<&dyn Peer> {
        model.__peer()
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn commit<M: Model>(mut cx: Context<M>, component: &mut Component<M>) -> Outcome {
    cx.settle();
    (component.phase, component.last, component.deadline) = (cx.phase, cx.last, cx.deadline);
    cx.error.map_or(Ok(()), |fault| Err(fault.at(cx.now)))
}
