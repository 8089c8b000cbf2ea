//! The ranks that this one is coupled to, and how letters get to them.

use std::collections::BTreeSet;
use std::ops::Range;

use super::layout::Layout;
use super::link::{Link, Topic};
use super::{COORDINATOR, Coordination, Fault};
use crate::kernel::inspect::AnyComponent;
use crate::kernel::time::earlier;
use crate::running::lookahead::{NoLookahead, Reach, Tie, each_tie};

/// What the root's couplings mean for one rank.
pub(super) struct Neighbourhood {
    /// Through couplings with no delay.
    pub(super) prompt: Neighbours,
    pub(super) delayed: Neighbours,
    /// The same on every rank, like the rest.
    pub(super) lookahead: Result<f64, NoLookahead>,
    pub(super) has_outputs: bool,
}

pub(super) struct Neighbours {
    topic: Topic,
    coordination: Coordination,
    /// Those that this rank may have messages for.
    listeners: BTreeSet<usize>,
    /// Those that may have messages for this rank.
    speakers: BTreeSet<usize>,
    /// Whether any rank has any.
    exist: bool,
}

impl Neighbourhood {
    pub(super) fn new(
        root: &dyn AnyComponent,
        layout: &Layout,
        here: usize,
        coordination: Coordination,
    ) -> Self {
        let [mut prompt, mut delayed] = [Topic::Outputs, Topic::Parcels].map(|topic| {
            let (listeners, speakers) = Default::default();
            Neighbours { topic, coordination, listeners, speakers, exist: false }
        });
        let (own, mut has_outputs) = (layout.parts.len(), false);
        let (mut lookahead, mut obstacle) = (f64::INFINITY, None);
        let ranks = |Reach { field, members }: &Reach| {
            let shares = layout.parts.get(*field).map_or(&[][..], |it| it.shares_of(members));
            shares.iter().map(|share| share.rank).chain((*field == own).then_some(COORDINATOR))
        };
        let holds = |reach: &Reach| ranks(reach).any(|rank| rank == here);
        each_tie(root, |Tie { text, source, target, delay }| {
            has_outputs |= target.field == own;
            let first = ranks(&source).next();
            // Every rank has the root's input.
            if source.field == own
                || ranks(&source).chain(ranks(&target)).all(|it| Some(it) == first)
            {
                return;
            }
            match delay {
                Some(delay) => lookahead = earlier(lookahead, delay),
                // Nobody reads the root's output within a window.
                None if target.field == own => {}
                None => obstacle = obstacle.or(Some(text)),
            }
            let neighbours = if delay.is_some() { &mut delayed } else { &mut prompt };
            neighbours.exist = true;
            if holds(&source) {
                neighbours.listeners.extend(ranks(&target).filter(|&rank| rank != here));
            }
            if holds(&target) {
                neighbours.speakers.extend(ranks(&source).filter(|&rank| rank != here));
            }
        });
        let lookahead = obstacle.map(NoLookahead::through).map_or(Ok(lookahead), Err);
        Self { prompt, delayed, lookahead, has_outputs }
    }
}

/// The letters of one rank on their way through the coordinator, each with its addressee.
type Bundle = Vec<(usize, Vec<u8>)>;

impl Neighbours {
    /// Sends even an empty letter, since its listener waits for it. Only `senders` have any.
    pub(super) fn send(
        &self,
        link: &Link,
        letters: &[Vec<u8>],
        senders: &Range<usize>,
    ) -> Result<(), Fault> {
        if !self.exist || !senders.contains(&link.rank) {
            return Ok(());
        }
        match self.coordination {
            Coordination::Peer => {
                self.listeners.iter().try_for_each(|&to| link.send(to, self.topic, &letters[to]))
            }
            Coordination::Standard if link.is_coordinator() => Ok(()),
            Coordination::Standard => {
                link.send(COORDINATOR, self.topic, &link.encode(&self.bundle(letters))?)
            }
        }
    }

    /// Follows [`send`](Self::send), with the same arguments.
    pub(super) fn receive(
        &self,
        link: &Link,
        letters: &[Vec<u8>],
        senders: &Range<usize>,
    ) -> Result<Vec<Vec<u8>>, Fault> {
        let speakers = self.speakers.range(senders.clone());
        match self.coordination {
            Coordination::Peer => speakers.map(|&from| link.receive(from, self.topic)).collect(),
            Coordination::Standard if link.is_coordinator() => self.relay(link, letters, senders),
            Coordination::Standard if speakers.count() == 0 => Ok(Vec::new()),
            Coordination::Standard => link.decode(&link.receive(COORDINATOR, self.topic)?),
        }
    }

    fn relay(
        &self,
        link: &Link,
        letters: &[Vec<u8>],
        senders: &Range<usize>,
    ) -> Result<Vec<Vec<u8>>, Fault> {
        let mut boxes = vec![Vec::new(); link.ranks];
        for from in senders.clone().filter(|_| self.exist) {
            let bundle = match from {
                COORDINATOR => self.bundle(letters),
                _ => link.decode(&link.receive(from, self.topic)?)?,
            };
            bundle.into_iter().for_each(|(to, letter)| boxes[to].push(letter));
        }
        for to in link.peers().filter(|&to| !boxes[to].is_empty()) {
            link.send(to, self.topic, &link.encode(&boxes[to])?)?;
        }
        Ok(boxes.swap_remove(COORDINATOR))
    }

    fn bundle(&self, letters: &[Vec<u8>]) -> Bundle {
        self.listeners.iter().map(|&to| (to, letters[to].clone())).collect()
    }
}
