//! Letters between ranks, by MPI's point-to-point calls.
//!
//! A rank in one of MPI's collectives is deaf to all else, so none is used. Here a rank that waits
//! takes in whatever arrives. It thus hears of a fault, notices a letter that belongs to another
//! call, and never blocks a sender.
//!
//! No rank can finish a joint call before all have begun it. So ranks that make different calls all
//! come to wait in the first of those, and one waits for a rank in another call. After a while it
//! tells that rank what it is doing, so that they do not wait in silence.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{BTreeMap, VecDeque};
use std::fmt::Display;
use std::io::{self, Write};
use std::thread;
use std::time::{Duration, Instant};

use mpi::point_to_point::MatchedReceiveVec;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Source};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{COORDINATOR, Fault};

/// How long the ranks have, after a fault, to return from their jobs and close their files.
const GRACE: Duration = Duration::from_secs(2);
/// How long a rank polls at full speed before it naps between polls. It is longer than a
/// system's time slice, since a rank that naps is late for the next meeting.
const SPIN: Duration = Duration::from_millis(20);
/// How long a rank waits for another before it asks whether that is in the same call.
const PATIENCE: Duration = Duration::from_secs(1);
pub(super) const NAP: Duration = Duration::from_micros(100);

/// What a letter is about. It is MPI's tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Topic {
    Agreement,
    Outputs,
    Parcels,
    Times,
    Window,
    Vote,
    Suspects,
    Failures,
    Results,
    Events,
    Start,
    Stop,
    Measured,
    Checkpoint,
    Goodbye,
    Waiting,
    Fault,
    Abandoning,
}

/// What a rank that sends on each topic is doing.
const ACTIVITIES: [(Topic, &str); 15] = [
    (Topic::Agreement, "starting a run"),
    (Topic::Outputs, "sending the outputs of a step"),
    (Topic::Times, "taking a step"),
    (Topic::Window, "running in windows"),
    (Topic::Vote, "in `run_while`"),
    (Topic::Suspects, "reporting an endless instant"),
    (Topic::Failures, "reporting a failure"),
    (Topic::Results, "gathering results"),
    (Topic::Events, "gathering a trace"),
    (Topic::Start, "starting in real time"),
    (Topic::Stop, "stopping in real time"),
    (Topic::Measured, "running an experiment"),
    (Topic::Checkpoint, "saving a checkpoint"),
    (Topic::Goodbye, "at the end of its job"),
    (Topic::Abandoning, "failing"),
];

fn activity(tag: mpi::Tag) -> &'static str {
    let known = ACTIVITIES.iter().find(|(topic, _)| *topic as mpi::Tag == tag);
    known.map_or("in an unknown call", |(_, activity)| activity)
}

struct Letter {
    tag: mpi::Tag,
    bytes: Vec<u8>,
}

impl Letter {
    fn is_about(&self, topic: Topic) -> bool {
        self.tag == topic as mpi::Tag
    }
}

/// A joint call: how many came before it, and the tag of its topic.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Call {
    number: u64,
    tag: mpi::Tag,
}

pub(super) struct Link {
    communicator: SimpleCommunicator,
    pub(super) rank: usize,
    pub(super) ranks: usize,
    /// What has come from each rank and is yet to be read, in the order of sending.
    unread: RefCell<Vec<VecDeque<Letter>>>,
    /// The same for delayed messages, which are read out of turn.
    parcels: RefCell<Vec<VecDeque<Letter>>>,
    call: Cell<Call>,
    /// The latest call in which each rank has said that it waits for this one.
    waiting: RefCell<BTreeMap<usize, Call>>,
    /// The first fault, and when this rank learnt of it.
    fault: OnceCell<(Fault, Instant)>,
}

impl Link {
    pub(super) fn new(communicator: SimpleCommunicator) -> Self {
        let (rank, ranks) = (communicator.rank() as usize, communicator.size() as usize);
        let [unread, parcels] =
            [(); 2].map(|()| RefCell::new((0..ranks).map(|_| VecDeque::new()).collect()));
        let (call, waiting, fault) = Default::default();
        Self { communicator, rank, ranks, unread, parcels, call, waiting, fault }
    }

    /// Notes the start of a joint call.
    pub(super) fn begin(&self, topic: Topic) {
        self.call.set(Call { number: self.call.get().number + 1, tag: topic as mpi::Tag });
    }

    pub(super) fn is_coordinator(&self) -> bool {
        self.rank == COORDINATOR
    }

    pub(super) fn peers(&self) -> impl Iterator<Item = usize> {
        (0..self.ranks).filter(|&rank| rank != self.rank)
    }

    pub(super) fn check(&self) -> Result<(), Fault> {
        self.fault.get().map_or(Ok(()), |(fault, _)| Err(fault.clone()))
    }

    pub(super) fn send(&self, to: usize, topic: Topic, bytes: &[u8]) -> Result<(), Fault> {
        self.check()?;
        if mpi::Count::try_from(bytes.len()).is_err() {
            return Err(self.fail(format_args!("{} bytes are too many for MPI", bytes.len())));
        }
        self.post(to, topic, bytes);
        Ok(())
    }

    /// Waits for the next letter from a rank, which must be about `topic`.
    pub(super) fn receive(&self, from: usize, topic: Topic) -> Result<Vec<u8>, Fault> {
        self.wait_in(self.lane(topic as mpi::Tag), from)?;
        self.take_if(from, topic).ok_or_else(|| {
            let tag = self.unread.borrow()[from].front().map_or(-1, |letter| letter.tag);
            self.out_of_step(from, topic as mpi::Tag, tag)
        })
    }

    /// Waits until there is a letter from a rank, other than one of delayed messages.
    pub(super) fn wait_for(&self, from: usize) -> Result<(), Fault> {
        self.wait_in(&self.unread, from)
    }

    fn wait_in(&self, lane: &RefCell<Vec<VecDeque<Letter>>>, from: usize) -> Result<(), Fault> {
        let (call, mut since) = (self.call.get(), None::<Instant>);
        // After its goodbye a rank reads no more.
        let mut may_ask = call.tag != Topic::Goodbye as mpi::Tag;
        while lane.borrow()[from].is_empty() {
            self.check()?;
            let differs = |theirs: &Call| theirs.number == call.number && theirs.tag != call.tag;
            let stray =
                self.waiting.borrow().iter().find(|it| differs(it.1)).map(|it| (*it.0, *it.1));
            if let Some((rank, theirs)) = stray {
                return Err(self.out_of_step(rank, call.tag, theirs.tag));
            }
            if may_ask && since.is_some_and(|since| since.elapsed() > PATIENCE) {
                may_ask = false;
                self.send(from, Topic::Waiting, &self.encode(&call)?)?;
            } else {
                self.poll_patiently(&mut since);
            }
        }
        Ok(())
    }

    fn lane(&self, tag: mpi::Tag) -> &RefCell<Vec<VecDeque<Letter>>> {
        if tag == Topic::Parcels as mpi::Tag { &self.parcels } else { &self.unread }
    }

    pub(super) fn has_unread(&self, from: usize) -> bool {
        !self.unread.borrow()[from].is_empty()
    }

    /// The next letter from a rank, if it is here and about `topic`.
    pub(super) fn take_if(&self, from: usize, topic: Topic) -> Option<Vec<u8>> {
        let letters = &mut self.lane(topic as mpi::Tag).borrow_mut()[from];
        letters.front().filter(|letter| letter.is_about(topic))?;
        letters.pop_front().map(|letter| letter.bytes)
    }

    pub(super) fn encode(&self, value: &impl Serialize) -> Result<Vec<u8>, Fault> {
        postcard::to_stdvec(value)
            .map_err(|error| self.fail(format_args!("cannot encode a value to send: {error}")))
    }

    pub(super) fn decode<T: DeserializeOwned>(&self, bytes: &[u8]) -> Result<T, Fault> {
        decode(bytes).map_err(|error| self.fail(format_args!("cannot decode a value: {error}")))
    }

    /// Takes in all that has arrived, and tells whether there was anything.
    pub(super) fn poll(&self) -> bool {
        let mut any = false;
        while let Some(probe) = self.communicator.any_process().immediate_matched_probe() {
            let (bytes, status) = probe.matched_receive_vec();
            let (from, letter) =
                (status.source_rank() as usize, Letter { tag: status.tag(), bytes });
            if letter.is_about(Topic::Fault) {
                let fault = decode(&letter.bytes).unwrap_or_else(|error| Fault::new(from, error));
                self.note(fault);
            } else if letter.is_about(Topic::Waiting) {
                self.waiting.borrow_mut().extend(decode(&letter.bytes).map(|call| (from, call)));
            } else {
                self.lane(letter.tag).borrow_mut()[from].push_back(letter);
            }
            any = true;
        }
        any
    }

    fn poll_patiently(&self, since: &mut Option<Instant>) {
        if self.fault.get().is_some_and(|(_, known)| known.elapsed() > GRACE) {
            self.abort();
        }
        if !self.poll() && since.get_or_insert_with(Instant::now).elapsed() > SPIN {
            thread::sleep(NAP);
        }
    }

    fn post(&self, to: usize, topic: Topic, bytes: &[u8]) {
        let destination = self.communicator.process_at_rank(to as mpi::Rank);
        mpi::request::scope(|scope| {
            let mut request = destination.immediate_send_with_tag(scope, bytes, topic as mpi::Tag);
            let mut since = None;
            while let Err(pending) = request.test() {
                request = pending;
                self.poll_patiently(&mut since);
            }
        });
    }
}

/// The ways in which a job ends badly.
impl Link {
    /// Prints `fault` and tells the other ranks, unless there has been one before.
    pub(super) fn raise(&self, fault: Fault) -> Fault {
        if self.note(fault.clone()) {
            print(&fault);
            let bytes = postcard::to_stdvec(&fault).unwrap_or_default();
            self.peers().for_each(|peer| self.post(peer, Topic::Fault, &bytes));
        }
        fault
    }

    pub(super) fn fail(&self, message: impl Display) -> Fault {
        self.raise(Fault::new(self.rank, message))
    }

    /// As [`raise`](Self::raise), for a fault that every rank is sure to find. One prints it.
    pub(super) fn raise_on_all(&self, fault: Fault) -> Fault {
        if self.note(fault.clone()) && self.is_coordinator() {
            print(&fault);
        }
        fault
    }

    /// Gives the other ranks a moment to return from their jobs, and then ends all processes.
    pub(super) fn abandon(&self) -> ! {
        self.peers().for_each(|peer| self.post(peer, Topic::Abandoning, &[]));
        let has_left = |peer: usize| {
            self.unread.borrow()[peer].iter().any(|it| it.is_about(Topic::Abandoning))
        };
        let mut since = None;
        while !self.peers().all(has_left) {
            self.poll_patiently(&mut since);
        }
        self.abort()
    }

    fn abort(&self) -> ! {
        let _ = io::stdout().flush();
        self.communicator.abort(1)
    }

    /// Tells whether it is the first.
    fn note(&self, fault: Fault) -> bool {
        self.fault.set((fault, Instant::now())).is_ok()
    }

    fn out_of_step(&self, from: usize, here: mpi::Tag, there: mpi::Tag) -> Fault {
        let (here, there) = (activity(here), activity(there));
        let fault = || {
            self.fail(format_args!("this rank is {here}, but rank {from} is {there}; {SAME_CALLS}"))
        };
        self.check().err().unwrap_or_else(fault)
    }
}

pub(super) const SAME_CALLS: &str = "every rank must make the same calls, injections included";

/// In one piece, so that the lines of two ranks do not mix.
fn print(fault: &Fault) {
    let _ = io::stderr().write_all(fault.report().as_bytes());
}

/// Bytes that are left over mean that the value was read wrongly.
pub(super) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> postcard::Result<T> {
    match postcard::take_from_bytes(bytes)? {
        (value, []) => Ok(value),
        _ => Err(postcard::Error::DeserializeBadEncoding),
    }
}
