use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::host::{self, Link, News, Strays};
use super::job::Job;
use super::request::{self, Request};
use crate::kernel::model::atomic::Wrapper;
use crate::kernel::model::graph::MachineGraph;
use crate::kernel::model::ports::{self, Overtake};
use crate::kernel::model::quantities::{Cells, Quantities};
use crate::kernel::run::calm::{Peer, Round};
use crate::kernel::run::want::Want;
use crate::kernel::step::{Outcome, Step};
use crate::{Atomic, Component, Context, Error, Model, Path, Phase};

/// An atomic model that may start an [`Activity`](super::Activity). It has the same ports and
/// phases as `M`, and reads through to it.
///
/// A checkpoint or a snapshot can be taken while no activity is under way.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::realtime::{Activity, RealTime, WithActivities};
///
/// #[atomic(inputs(sum: u64), phases(Idle, Adding))]
/// struct Adder(u64);
///
/// impl Atomic for Adder {
///     fn init(&mut self, cx: &mut Context<Self>) {
///         let adding = Activity::new(
///             |_| (1..=1000).sum(),
///             |input: &mut AdderInput, sum| input.sum.send(sum),
///         );
///         cx.hold_in_with(AdderPhase::Adding, 60.0, adding.virtual_duration(2.0));
///     }
///
///     fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
///         self.0 = input.sum[0];
///         cx.passivate();
///     }
/// }
///
/// let mut real = RealTime::new(Simulation::new(WithActivities::new(Adder(0)))?);
/// real.run()?;
/// assert_eq!(real.finish().0, 500_500);
///
/// let mut sim = Simulation::new(WithActivities::new(Adder(0)))?;
/// sim.run()?;
/// assert_eq!((sim.now(), sim.model().0), (2.0, 500_500));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
pub struct WithActivities<M: Model> {
    model: M,
    task: Option<Task<M>>,
    /// The model's own deadline, while the kernel holds the earlier of that and the result's.
    deadline: Option<f64>,
    /// `None` in virtual time.
    link: Option<Arc<Link>>,
    /// `None` in a restored or cloned model, which any runner meets at its start.
    strays: Option<Strays>,
    /// Why there is no result. It waits for the transition, since only those may fail.
    /// In a clone, it keeps the run from going on without its activity.
    failure: Option<String>,
}

struct Task<M: Model> {
    phase: M::Phase,
    job: Job<M::Input>,
    /// When the result arrives in virtual time.
    planned: f64,
    /// When it arrives in this run, as far as is known.
    due: f64,
}

// No public method here takes `self`, which would hide one of the user's.
impl<M: Model> WithActivities<M> {
    /// Wraps `model`.
    pub fn new(model: M) -> Self {
        Self { model, task: None, deadline: None, link: None, strays: None, failure: None }
    }

    /// Hands the model back.
    pub fn into_inner(wrapper: Self) -> M {
        wrapper.model
    }
}

impl<M: Atomic<Input: 'static>> WithActivities<M> {
    fn own_context(&self, cx: &Context<Self>) -> Context<M> {
        let Context { now, grid, last, phase, expired, .. } = *cx;
        let deadline = self.deadline.unwrap_or(cx.deadline);
        Context { now, grid, last, deadline, phase, expired, error: None }
    }

    fn transition(&mut self, cx: &mut Context<Self>, run: impl FnOnce(&mut M, &mut Context<M>)) {
        if let Some(failure) = self.failure.take() {
            return cx.fail(failure);
        }
        let mut own = self.own_context(cx);
        let request = request::during(&mut own, |own| run(&mut self.model, own));
        // Of two wrappers around one model, only the outer is called by the kernel.
        let request = request.and_then(|request| request::hand_on(cx, request));
        own.settle();
        self.task.take_if(|task| task.phase != own.phase || request.is_some());
        if let Some(request) = request.filter(|request| request.phase == own.phase)
            && own.error.is_none()
        {
            self.task = Some(self.start(request, &own));
        }
        (cx.phase, cx.expired, cx.error) = (own.phase, false, own.error);
        cx.deadline = self.next_time(own.deadline);
    }

    fn start(&self, Request { phase, activity }: Request<M>, cx: &Context<M>) -> Task<M> {
        let planned = cx.grid.snap(cx.now + activity.virtual_duration, cx.now);
        let job = Job::new(activity.work);
        if let Some(link) = &self.link {
            return Task { phase, job: job.launch(link), planned, due: f64::INFINITY };
        }
        self.strays.iter().for_each(Strays::note);
        Task { phase, job, planned, due: planned }
    }

    fn next_time(&mut self, own_deadline: f64) -> f64 {
        self.deadline = self.task.is_some().then_some(own_deadline);
        self.task.as_ref().map_or(own_deadline, |task| task.due.min(own_deadline))
    }

    /// Turns a result that is due into input, before anyone looks at which transition this is.
    fn fire(component: &mut Component<Self>, output: &mut M::Output, step: &Step) {
        let own_deadline = component.model.deadline.unwrap_or(step.now);
        if own_deadline == step.now {
            component.model.lambda(&Context::of(component, step), output);
        } else {
            component.activity.withdraw();
        }
        let wrapper = &mut component.model;
        let Some(task) = wrapper.task.take_if(|task| task.due == step.now) else { return };
        component.deadline = wrapper.next_time(own_deadline);
        match task.job.result() {
            // An injection at the root is there already, and comes after all sources inside.
            Ok(fill) => Overtake::with(&mut component.input, fill),
            Err(what) => wrapper.failure = Some(task_failure(task.phase, &what)),
        }
        if wrapper.failure.is_some() || ports::count(&component.input) > 0 {
            component.activity.note_input();
        }
    }

    fn resume(component: &mut Component<Self>, step: &Step) -> Outcome {
        let wrapper = &mut component.model;
        if let Some(cause) = wrapper.failure.take().map(Into::into) {
            return Err(Box::new(Error::Model { path: Path::default(), time: step.now, cause }));
        }
        if let Some(news) = host::news() {
            wrapper.hear(&news, step);
            component.deadline = wrapper.next_time(wrapper.deadline.unwrap_or(component.deadline));
        }
        Ok(())
    }

    fn hear(&mut self, news: &News, step: &Step) {
        match news {
            News::RealTime { link, pace } => {
                self.link = Some(Arc::clone(link));
                self.task = self.task.take().map(|task| {
                    let job = task.job.launch(link);
                    let end = job.ended().map_or(f64::INFINITY, |moment| pace.time_at(moment));
                    Task { job, due: step.grid.snap(end.max(step.now), step.now), ..task }
                });
            }
            News::VirtualTime => {
                self.link = None;
                if let Some(task) = &mut self.task {
                    task.job.release();
                    task.due = task.due.min(task.planned.max(step.now));
                }
            }
        }
    }
}

fn task_failure(phase: impl Phase, what: &str) -> String {
    format!("the activity of phase `{}` {what}", phase.name())
}

impl<M: Model> Model for WithActivities<M> {
    type Input = M::Input;
    type Output = M::Output;
    type Phase = M::Phase;
}

impl<M: Atomic<Input: 'static>> Atomic for WithActivities<M> {
    const GRAPH: Option<&'static MachineGraph> = M::GRAPH;
    const __WRAPPER: Option<Wrapper<Self>> =
        Some(Wrapper { fire: Self::fire, resume: Self::resume });
    const __WANT: Option<fn(&Self) -> Option<Want>> = match M::__WANT {
        Some(_) => Some(|wrapper| M::__WANT?(&wrapper.model)),
        None => None,
    };

    fn init(&mut self, cx: &mut Context<Self>) {
        (self.task, self.deadline, self.link, self.failure) = (None, None, None, None);
        self.strays = Some(Strays::of_this_thread());
        self.transition(cx, M::init);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        self.model.lambda(&self.own_context(cx), output);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.transition(cx, M::delta_int);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.transition(cx, |model, own| model.delta_ext(own, input));
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.transition(cx, |model, own| model.delta_con(own, input));
    }

    fn exit(&mut self, cx: &Context<Self>) {
        (self.task, self.link) = (None, None);
        let own = self.own_context(cx);
        self.model.exit(&own);
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        self.model.show_quantities(&self.own_context(cx), show);
    }

    fn __cells(&self, which: Cells, output: &mut Self::Output) {
        self.model.__cells(which, output);
    }

    fn __round(&self) -> Option<Round> {
        self.model.__round()
    }

    fn __peer(&self) -> Option<&dyn Peer> {
        self.model.__peer()
    }

    fn __awaits_calm(&self) -> bool {
        self.model.__awaits_calm()
    }
}

impl<M: Model> Deref for WithActivities<M> {
    type Target = M;

    fn deref(&self) -> &M {
        &self.model
    }
}

/// Copies the model alone. An activity belongs to a run.
impl<M: Model + Clone> Clone for WithActivities<M> {
    fn clone(&self) -> Self {
        let lost = |task: &Task<M>| task_failure(task.phase, "is under way, and cannot be copied");
        Self { failure: self.task.as_ref().map(lost), ..Self::new(self.model.clone()) }
    }
}

impl<M: Model + PartialEq> PartialEq for WithActivities<M> {
    fn eq(&self, other: &Self) -> bool {
        self.model == other.model
    }
}

impl<M: Model + fmt::Debug> fmt::Debug for WithActivities<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.model.fmt(f)
    }
}

#[cfg(feature = "serde")]
impl<M: Model + serde::Serialize> serde::Serialize for WithActivities<M> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.task {
            None => self.model.serialize(serializer),
            Some(task) => {
                let failure = task_failure(task.phase, "is under way, and cannot be saved");
                Err(serde::ser::Error::custom(failure))
            }
        }
    }
}

#[cfg(feature = "serde")]
impl<'de, M: Model + serde::Deserialize<'de>> serde::Deserialize<'de> for WithActivities<M> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        M::deserialize(deserializer).map(Self::new)
    }

    fn deserialize_in_place<D: serde::Deserializer<'de>>(
        deserializer: D,
        place: &mut Self,
    ) -> Result<(), D::Error> {
        (place.task, place.deadline, place.failure) = (None, None, None);
        M::deserialize_in_place(deserializer, &mut place.model)
    }
}
