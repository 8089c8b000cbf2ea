use std::sync::Arc;

use rand::RngExt;
use rand_distr::weighted::WeightedIndex;

use super::Stream;
use super::brief::Brief;
use super::timing::unused_stream;
use crate::Cause;
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{holds_closures, or_fail};
use crate::library::parameter::{ParameterError, at_least_one};
use crate::prelude::*;

/// A job, and the exit that a [`Router`] chose for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Routed<J> {
    /// The exit, counted from zero.
    pub to: usize,
    /// The job.
    pub job: J,
}

/// Chooses one of several exits for each `job`, and sends both on `routed` with no delay.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::{Delay, Router};
///
/// coupled! {
///     struct Belts {
///         inputs { parcel: u32 }
///         components {
///             router: Router<u32> = Router::round_robin(2),
///             left: Delay<u32> = Delay::new(5.0),
///             right: Delay<u32> = Delay::new(5.0),
///         }
///         couplings {
///             self.parcel -> router.job;
///             router.routed.filter(|r| r.to == 0).map(|r| r.job) -> left.job;
///             router.routed.filter(|r| r.to == 1).map(|r| r.job) -> right.job;
///         }
///     }
/// }
///
/// let mut sim = Simulation::new(Belts::new())?;
/// sim.inject(0.0, |input| input.parcel.extend(0..5))?;
/// sim.run_until(1.0)?;
/// assert_eq!((sim.model().left.held(), sim.model().right.held()), (3, 2));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(inputs(job: J), outputs(routed: Routed<J>), phases(Idle, Sending))]
#[derive(Clone)]
#[must_use]
pub struct Router<J: Clone> {
    exits: usize,
    policy: Result<Policy<J>, ParameterError>,
    stream: Stream,
    routed: u64,
    sending: Brief<Routed<J>>,
}

holds_closures!(Router<J> where J { stream, routed, sending });

#[derive(Clone)]
enum Policy<J> {
    RoundRobin,
    Random(WeightedIndex<f64>),
    PerJob(Arc<dyn Fn(&J) -> usize + Send + Sync>),
}

impl<J: Clone> Router<J> {
    /// Takes each of the `exits` in turn, from zero.
    pub fn round_robin(exits: usize) -> Self {
        Self::of(exits, at_least_one("exits", exits).map(|()| Policy::RoundRobin))
    }

    /// Takes each exit with a probability in proportion to its weight.
    pub fn random(weights: impl IntoIterator<Item = f64>, stream: Stream) -> Self {
        let weights: Vec<f64> = weights.into_iter().collect();
        let rule = "zero or more each, with a positive and finite sum";
        let policy = Some(&weights)
            .filter(|weights| weights.iter().sum::<f64>().is_finite())
            .and_then(|weights| WeightedIndex::new(weights).ok())
            .map(Policy::Random)
            .ok_or_else(|| ParameterError::new("weights", rule, &weights));
        Self { stream, ..Self::of(weights.len(), policy) }
    }

    /// Takes the exit that `choose` returns. One of `exits` or more ends the run with an error.
    pub fn per_job(exits: usize, choose: impl Fn(&J) -> usize + Send + Sync + 'static) -> Self {
        Self::of(exits, at_least_one("exits", exits).map(|()| Policy::PerJob(Arc::new(choose))))
    }

    fn of(exits: usize, policy: Result<Policy<J>, ParameterError>) -> Self {
        Self { exits, policy, stream: unused_stream(), routed: 0, sending: Brief::default() }
    }

    fn choose(&mut self, job: &J) -> Result<usize, Cause> {
        let exits = self.exits;
        let to = match self.policy.as_ref().map_err(Clone::clone)? {
            Policy::RoundRobin => (self.routed % exits as u64) as usize,
            Policy::Random(weights) => self.stream.sample(weights),
            Policy::PerJob(choose) => choose(job),
        };
        if to >= exits {
            return Err(
                format!("chose exit {to}, but its {exits} exits are numbered from 0").into()
            );
        }
        self.routed += 1;
        Ok(to)
    }
}

impl<J: Clone> Atomic for Router<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, self.policy.as_ref().map_err(Clone::clone));
        self.routed = 0;
        self.sending.clear();
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.routed.extend(self.sending.iter().cloned());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.sending.clear();
        cx.passivate();
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        for job in &input.job {
            let Some(to) = or_fail(cx, self.choose(job)) else { return };
            self.sending.push(Routed { to, job: job.clone() });
        }
        cx.hold_in(RouterPhase::Sending, 0.0);
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("routed", self.routed);
    }
}
