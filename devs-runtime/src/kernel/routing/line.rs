//! The messages that are under way on one delayed coupling.

use alloc::collections::{BinaryHeap, VecDeque};
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;
use core::{fmt, mem};

use crate::kernel::model::bag::Bag;
use crate::kernel::routing::coupling::{Coupling, Members};
use crate::kernel::routing::ends::{Sink, Source};
use crate::kernel::routing::wiring::Links;
use crate::kernel::step::{Outcome, Step};
use crate::kernel::time::{TimeKey, earlier};

/// How many parcels of a queue may be moved to make room for one that is merged into it.
const MOST_MOVED: usize = 8;

/// Orders the messages of one coupling: by arrival, and then as they were sent. No part of it
/// depends on what other components did, so parts of a model that run apart agree on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stamp {
    pub arrival: TimeKey,
    pub sent: TimeKey,
    /// Which step of its instant sent it.
    pub turn: u64,
    pub sender: u32,
    pub serial: u32,
}

/// One message for one member. It lies in the target's struct of ports, since a macro cannot name
/// the type of a port.
pub struct Parcel<P> {
    pub stamp: Stamp,
    pub target: u32,
    pub ports: P,
}

pub struct Line<P> {
    /// How many members the target has.
    len: u32,
    held: Range<u32>,
    /// With one delay for all links, every parcel joins this at the back.
    queue: VecDeque<Parcel<P>>,
    /// Those that will overtake one in the queue.
    overtakers: BinaryHeap<Earliest<P>>,
    strays: Option<Vec<Parcel<P>>>,
    /// Empty, and kept for its capacity.
    spare: Vec<Parcel<P>>,
    next_time: f64,
    /// The latest arrival that was ever planned.
    last_time: f64,
    is_open: bool,
}

impl<P> Line<P> {
    pub fn new(len: usize) -> Self {
        Self {
            len: len as u32,
            held: 0..len as u32,
            queue: VecDeque::new(),
            overtakers: BinaryHeap::new(),
            strays: None,
            spare: Vec::new(),
            next_time: f64::INFINITY,
            last_time: f64::NEG_INFINITY,
            is_open: false,
        }
    }

    /// Keeps only the parcels for the members that are `held`. From now on others are dropped, or
    /// put among the `strays`, which the caller must carry to the lines that hold their targets.
    pub fn share(&mut self, held: Range<usize>, strays: Option<Vec<Parcel<P>>>) {
        (self.held, self.strays) = (held.start as u32..held.end as u32, strays);
    }

    pub fn strays(&mut self) -> Option<&mut Vec<Parcel<P>>> {
        self.strays.as_mut()
    }

    #[inline]
    pub fn next_time(&self) -> f64 {
        self.next_time
    }

    pub fn last_time(&self) -> f64 {
        self.last_time
    }

    #[inline]
    pub fn push(&mut self, parcel: Parcel<P>) {
        let arrival = parcel.stamp.arrival.time();
        self.last_time = self.last_time.max(arrival);
        if !self.held.contains(&parcel.target) {
            if let Some(strays) = &mut self.strays {
                strays.push(parcel);
            }
            return;
        }
        self.next_time = earlier(self.next_time, arrival);
        if self.queue.back().is_none_or(|last| last.stamp <= parcel.stamp) {
            self.queue.push_back(parcel);
        } else {
            self.overtakers.push(Earliest(parcel));
        }
    }

    /// As [`push`](Self::push) for each of about `count` parcels. If they are in order and belong
    /// near the end of the queue, they join it, which costs far less than to overtake.
    pub fn merge(&mut self, parcels: impl Iterator<Item = Parcel<P>>, count: usize) {
        let mut parcels = parcels.peekable();
        let Some(first) = parcels.peek() else { return };
        let kept = self.queue.partition_point(|it| it.stamp <= first.stamp);
        let mut later = mem::take(&mut self.spare);
        if self.queue.len() - kept <= MOST_MOVED * count {
            later.extend(self.queue.drain(kept..).rev());
        }
        for parcel in parcels {
            while let Some(own) = later.pop_if(|own| own.stamp <= parcel.stamp) {
                self.queue.push_back(own);
            }
            self.push(parcel);
        }
        self.queue.extend(later.drain(..).rev());
        self.spare = later;
    }

    /// Takes out the first parcel.
    #[inline]
    pub fn pop(&mut self) -> Option<Parcel<P>> {
        let is_overtaken =
            |Earliest(top): &Earliest<P>| self.queue.front().is_none_or(|it| top.stamp < it.stamp);
        let parcel = if self.overtakers.peek().is_some_and(is_overtaken) {
            self.overtakers.pop().map(|top| top.0)
        } else {
            self.queue.pop_front()
        };
        let arrival = |it: Option<&Parcel<P>>| it.map_or(TimeKey::NEVER, |it| it.stamp.arrival);
        let overtaker = self.overtakers.peek().map(|top| &top.0);
        self.next_time = arrival(self.queue.front()).min(arrival(overtaker)).time();
        parcel
    }

    /// Every parcel, in the order of arrival.
    pub fn parcels(&self) -> Vec<&Parcel<P>> {
        let mut all: Vec<_> = self.overtakers.iter().map(|it| &it.0).chain(&self.queue).collect();
        all.sort_by_key(|parcel| parcel.stamp);
        all
    }

    pub fn clear(&mut self) {
        *self = self.clone();
    }

    /// Notes that the coupled model has fired. Under a `select`, being due does not imply that.
    #[inline]
    pub fn open(&mut self, step: &Step) {
        self.is_open = self.next_time <= step.now;
    }

    /// Hands over the messages that arrive now.
    #[inline]
    pub fn deliver<T, K: Sink<Ports = P>>(
        &mut self,
        step: &Step,
        sink: &mut K,
        port: impl Fn(&mut P) -> &mut Bag<T>,
    ) {
        if !mem::take(&mut self.is_open) {
            return;
        }
        while self.next_time <= step.now
            && let Some(mut parcel) = self.pop()
        {
            if let Some(message) = port(&mut parcel.ports).take_only()
                && let Some(ports) = sink.open(parcel.target as usize)
            {
                port(ports).send(message);
            }
        }
    }

    /// Has `send` post the messages of each link. It gets the link's source alone, and the step as
    /// it will be on arrival.
    #[inline]
    pub fn send<S: Source>(
        &mut self,
        source: &mut S,
        links: &Links,
        coupling: &Coupling<'static>,
        step: &Step,
        mut send: impl FnMut(&mut Sender<'_, S::Ports>, &Step, &mut Post<'_, P>),
    ) -> Outcome {
        let (len, mut stray) = (self.len, None);
        source.each(None, |sender, ports| {
            let row = if coupling.source.members == Members::All { 0 } else { sender };
            let mut serial = 0;
            for (target, delay) in links.delayed_targets(row) {
                let now = step.grid.snap(step.now + delay, step.now);
                if now > f64::MAX {
                    continue;
                }
                let (arrival, sent) = (TimeKey::new(now), TimeKey::new(step.now));
                let stamp = Stamp { arrival, sent, turn: step.turn, sender, serial };
                let is_for_all = coupling.target.members == Members::All;
                let targets = if is_for_all { 0..len } else { target..len.min(target + 1) };
                let mut post = Post { line: self, stamp, targets, stray: &mut stray };
                send(
                    &mut Sender { index: sender, ports },
                    &Step { now, ..step.clone() },
                    &mut post,
                );
                serial = post.stamp.serial;
            }
        });
        stray.map_or(Ok(()), |index| Err(coupling.bad_index(index, len as usize, step.now)))
    }
}

/// Takes the messages of one link.
pub struct Post<'a, P> {
    line: &'a mut Line<P>,
    stamp: Stamp,
    /// Where a message goes unless it has an address.
    pub(super) targets: Range<u32>,
    /// The first bad address.
    stray: &'a mut Option<usize>,
}

impl<P: Default> Post<'_, P> {
    #[inline]
    pub(super) fn add(&mut self, target: usize, fill: impl FnOnce(&mut P)) {
        if target >= self.line.len as usize {
            self.stray.get_or_insert(target);
            return;
        }
        let mut ports = P::default();
        fill(&mut ports);
        self.line.push(Parcel { stamp: self.stamp, target: target as u32, ports });
        self.stamp.serial += 1;
    }
}

/// One member that has fired.
pub struct Sender<'a, P> {
    index: u32,
    ports: &'a mut P,
}

impl<P> Source for Sender<'_, P> {
    type Ports = P;
    const PASSES_ON: bool = false;

    #[inline(always)]
    fn each(&mut self, _: Option<Range<u32>>, mut each: impl FnMut(u32, &mut P)) {
        each(self.index, self.ports);
    }
}

/// Makes a heap yield the parcel with the least stamp.
struct Earliest<P>(Parcel<P>);

impl<P> Ord for Earliest<P> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.stamp.cmp(&self.0.stamp)
    }
}

impl<P> PartialOrd for Earliest<P> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<P> PartialEq for Earliest<P> {
    fn eq(&self, other: &Self) -> bool {
        self.0.stamp == other.0.stamp
    }
}

impl<P> Eq for Earliest<P> {}

// Messages under way belong to a run, so a user's derives pass over them.

impl<P> Clone for Line<P> {
    fn clone(&self) -> Self {
        Self::new(self.len as usize)
    }
}

impl<P> PartialEq for Line<P> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<P> fmt::Debug for Line<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn merged_parcels_come_out_in_the_order_of_their_stamps(
            batches in prop::collection::vec((prop::collection::vec(0..50_u8, 0..40), any::<bool>()), 0..6),
        ) {
            let (mut line, mut all) = (Line::new(1), Vec::new());
            for (mut times, is_sorted) in batches {
                if is_sorted {
                    times.sort_unstable();
                }
                let parcels = times.iter().map(|&time| {
                    let (arrival, serial) = (TimeKey::new(time.into()), all.len() as u32);
                    all.push(Stamp { arrival, sent: arrival, turn: 1, sender: 0, serial });
                    Parcel { stamp: all[serial as usize], target: 0, ports: () }
                });
                line.merge(parcels, times.len());
            }
            all.sort_unstable();
            for stamp in all {
                prop_assert_eq!(line.next_time(), stamp.arrival.time());
                prop_assert_eq!(line.pop().map(|parcel| parcel.stamp), Some(stamp));
            }
            prop_assert!(line.pop().is_none());
        }
    }
}
