//! The real-time peer protocol: no rank waits for another, except to start and to stop.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};
use std::{fmt, mem, thread};

use serde::{Deserialize, Serialize};

use super::agreement::{Fact, agree};
use super::driver::Traffic;
use super::link::{NAP, Topic};
use super::meeting::Occasion;
use super::post::stamp;
use super::trace::Order;
use super::{COORDINATOR, Distributable, Distributed, Fault, Unobserved};
use crate::kernel::step::coordinator::Coordinator;
use crate::kernel::time::{TimeKey, earlier};
use crate::observe::Observer;
use crate::realtime::Lateness;
use crate::realtime::pace::Pace;
use crate::realtime::pacer::{Next, Pacer};
use crate::{Cause, Error, Model, Path};

/// A run in which each rank follows its own clock and sends its outputs as they occur. Rank 0 only
/// starts and stops it. [`Distributed::real_time`] makes one.
///
/// A message takes effect at the time when it was sent, or at the receiver's time if that is
/// already later. So none is lost, but simultaneous events on two ranks need not share a step.
///
/// ```no_run
/// use devs_runtime::distributed::{Distributable, Distributed};
///
/// fn a_minute_in_six_seconds(sim: &mut Distributed<'_, impl Distributable>) {
///     let lateness = sim.real_time().speed(10.0).run_until(60.0).unwrap();
///     println!("{lateness}");
/// }
/// ```
#[must_use]
pub struct RealTimePeers<'a, 'w, M: Model, O = Unobserved> {
    sim: &'a mut Distributed<'w, M, O>,
    pacer: Pacer<'a, M::Output>,
}

impl<'w, M: Distributable, O: Observer> Distributed<'w, M, O> {
    /// Prepares to go on against the wall clock. Afterwards, virtual time can take over again.
    pub fn real_time(&mut self) -> RealTimePeers<'_, 'w, M, O> {
        RealTimePeers { sim: self, pacer: Pacer::new() }
    }
}

impl<'a, 'w, M: Distributable, O: Observer> RealTimePeers<'a, 'w, M, O> {
    /// Units of simulation time per second. The default is 1.
    pub fn speed(mut self, speed: f64) -> Self {
        self.pacer.speed = speed;
        self
    }

    /// How late a step may be before it counts as missed. The default is 10 ms.
    pub fn tolerance(mut self, tolerance: Duration) -> Self {
        self.pacer.tolerance = tolerance;
        self
    }

    /// On rank 0, calls `handler` after each step in which the root sends something. An error from
    /// it ends the job.
    pub fn on_output(
        mut self,
        handler: impl FnMut(f64, &M::Output) -> Result<(), Cause> + 'a,
    ) -> Self {
        self.pacer.handlers.push(Box::new(handler));
        self
    }

    /// Runs until rank 0's clock reaches `time`, and returns how late this rank's steps were.
    ///
    /// # Errors
    ///
    /// If `time` is past or not finite, the speed is not positive and finite, or a step fails.
    pub fn run_until(self, time: f64) -> Result<Lateness, Error> {
        if !(time.is_finite() && time >= self.sim.now()) {
            let rule = "the end of a run in real time must be finite, and now or later";
            return Err(self.sim.sim.state.invalid_time(time, rule));
        }
        self.run(time, |_| true)
    }

    /// Runs until `proceed` returns false. Only rank 0 asks it, after each of its steps and often
    /// while it waits. All ranks then go on to the latest time that any has reached.
    ///
    /// # Errors
    ///
    /// If the speed is not positive and finite, or a step fails.
    pub fn run_while(
        self,
        proceed: impl FnMut(&Distributed<'w, M, O>) -> bool,
    ) -> Result<Lateness, Error> {
        self.run(f64::MAX, proceed)
    }

    fn run(
        self,
        end: f64,
        proceed: impl FnMut(&Distributed<'w, M, O>) -> bool,
    ) -> Result<Lateness, Error> {
        let Self { sim, mut pacer } = self;
        let time = sim.now();
        pacer.check_speed(Path::of_root::<M>(), time)?;
        sim.guarded(|sim| {
            start(sim, pacer.speed, end).map_err(|fault| sim.error(fault))?;
            let mut peer = Peer {
                sim,
                origin: Instant::now(),
                pace: pacer.flow(Duration::ZERO, time),
                pacer,
                arrivals: BTreeMap::new(),
                arrived: 0,
            };
            let reached = peer.follow_clock(end, proceed)?;
            peer.stop(reached)?;
            Ok(peer.pacer.lateness)
        })
    }
}

impl<M: Model, O> fmt::Debug for RealTimePeers<'_, '_, M, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RealTimePeers").field("speed", &self.pacer.speed).finish_non_exhaustive()
    }
}

fn start<M: Distributable, O>(
    sim: &mut Distributed<'_, M, O>,
    speed: f64,
    end: f64,
) -> Result<(), Fault> {
    let link = sim.link;
    #[cfg(feature = "quantized")]
    super::meeting_paths::warn(&sim.sim.state.root.component, &sim.layout, link.rank);
    let facts = [("the start", sim.now()), ("the speed", speed), ("the end", end)];
    agree(link, "runs in real time", facts.map(|(name, value)| Fact::new(name, value)).into())?;
    let rank = &mut *sim.rank.borrow_mut();
    rank.real_time = Some(Traffic::default());
    sim.sim.state.root.component.deadline = rank.own_time;
    // It waits for no other, so it ends its own instants.
    sim.sim.state.is_whole = true;
    link.begin(Topic::Start);
    if link.is_coordinator() {
        link.peers().try_for_each(|peer| link.send(peer, Topic::Start, &[]))
    } else {
        link.receive(COORDINATOR, Topic::Start).map(drop)
    }
}

/// One rank while it runs.
struct Peer<'s, 'a, 'w, M: Model, O> {
    sim: &'s mut Distributed<'w, M, O>,
    pacer: Pacer<'a, M::Output>,
    origin: Instant,
    pace: Pace,
    /// Letters by their time, and then in the order of arrival.
    arrivals: BTreeMap<(TimeKey, u64), Vec<u8>>,
    arrived: u64,
}

/// What a rank says in each round of stopping.
#[derive(Serialize, Deserialize)]
struct Stopping {
    reached: f64,
    is_unsettled: bool,
}

impl<'w, M: Distributable, O: Observer> Peer<'_, '_, 'w, M, O> {
    /// Returns the time that the run has reached when the coordinator stops it.
    fn follow_clock(
        &mut self,
        end: f64,
        mut proceed: impl FnMut(&Distributed<'w, M, O>) -> bool,
    ) -> Result<f64, Error> {
        let link = self.sim.link;
        loop {
            link.poll();
            link.check().map_err(|fault| self.sim.error(fault))?;
            link.peers().for_each(|peer| self.take_outputs(peer));
            self.take_parcels()?;
            // Any other letter is the first of a round of stopping.
            if link.peers().any(|peer| link.has_unread(peer))
                || link.is_coordinator() && !proceed(self.sim)
            {
                return Ok(self.sim.now());
            }
            let (next, elapsed) = (self.next_time(), self.origin.elapsed());
            match self.pace.next(elapsed, next, end) {
                Next::Step(_) => self.step(next)?,
                Next::End if link.is_coordinator() => return Ok(end),
                Next::End | Next::Wait(None) => thread::sleep(NAP),
                Next::Wait(Some(due)) => thread::sleep((due - elapsed).min(NAP)),
            }
        }
    }

    /// Runs what is left up to the common end, in rounds, until one passes with nothing sent.
    /// Letters from a rank keep their order, so by then none is on its way.
    fn stop(&mut self, reached: f64) -> Result<(), Error> {
        let mut own = Stopping { reached, is_unsettled: true };
        loop {
            let all = self.round(own).map_err(|fault| self.sim.error(fault))?;
            self.take_parcels()?;
            if !all.is_unsettled {
                return self.rejoin(all.reached);
            }
            while self.next_time() <= all.reached {
                self.step(self.next_time())?;
            }
            let is_unsettled = self.with_traffic(|traffic| mem::take(&mut traffic.has_sent));
            own = Stopping { is_unsettled, ..all };
        }
    }

    fn round(&mut self, mut all: Stopping) -> Result<Stopping, Fault> {
        let link = self.sim.link;
        let own = link.encode(&all)?;
        link.peers().try_for_each(|peer| link.send(peer, Topic::Stop, &own))?;
        for peer in link.peers() {
            while {
                self.take_outputs(peer);
                !link.has_unread(peer)
            } {
                link.wait_for(peer)?;
            }
            let theirs: Stopping = link.decode(&link.receive(peer, Topic::Stop)?)?;
            all.reached = all.reached.max(theirs.reached);
            all.is_unsettled |= theirs.is_unsettled;
        }
        Ok(all)
    }

    /// Returns to virtual time.
    fn rejoin(&mut self, time: f64) -> Result<(), Error> {
        let Distributed { sim, rank, .. } = &mut *self.sim;
        sim.state.is_whole = false;
        sim.run_until(time)?;
        rank.borrow_mut().real_time = None;
        // The ranks took different steps, but must reach the limit at one instant together.
        sim.state.step.turn = 0;
        let (root, occasion) =
            (&mut sim.state.root.component, Occasion::Step { now: time, injected: 0 });
        rank.borrow_mut().meet_idly(root, &sim.state.step, occasion).map_err(|error| *error)?;
        rank.borrow_mut().fall_in(root);
        self.sim.show_events(Order::ByTime)?;
        self.sim.check_wants()
    }

    fn take_outputs(&mut self, peer: usize) {
        while let Some(letter) = self.sim.link.take_if(peer, Topic::Outputs) {
            self.arrivals.insert((TimeKey::new(stamp(&letter)), self.arrived), letter);
            self.arrived += 1;
        }
    }

    /// Delayed messages go straight into their lines, and so are on time unless they took longer
    /// than their delay to get here.
    fn take_parcels(&mut self) -> Result<(), Error> {
        let (link, now) = (self.sim.link, self.sim.now());
        let (root, mut rank) = (&mut self.sim.sim.state.root.component, self.sim.rank.borrow_mut());
        for peer in link.peers() {
            while let Some(letter) = link.take_if(peer, Topic::Parcels) {
                rank.post.unload(&mut root.model, letter, now).map_err(|error| *error)?;
            }
        }
        root.deadline = Coordinator::deadline(&root.model, root.deadline);
        Ok(())
    }

    fn next_time(&self) -> f64 {
        let arrival = self.arrivals.keys().next().map_or(f64::INFINITY, |(key, _)| key.time());
        earlier(self.sim.next_time(), arrival.max(self.sim.now()))
    }

    fn step(&mut self, time: f64) -> Result<(), Error> {
        let failure = |cause| Error::Environment { path: Path::default(), time, cause };
        let due = self.pace.moment_of(time).unwrap_or_default();
        self.pacer.judge(time, due, self.origin.elapsed()).map_err(failure)?;
        if let Some(first) = self.arrivals.first_entry().filter(|it| it.key().0.time() <= time) {
            let letter = first.remove();
            self.with_traffic(|traffic| traffic.arrival = Some(letter));
            self.sim.sim.state.root.component.deadline = time;
        }
        self.sim.sim.advance(time, 1)?;
        self.pacer.hand_on(time, self.sim.output()).map_err(failure)
    }

    fn with_traffic<T>(&self, work: impl FnOnce(&mut Traffic) -> T) -> T {
        work(self.sim.rank.borrow_mut().real_time.get_or_insert_default())
    }
}
