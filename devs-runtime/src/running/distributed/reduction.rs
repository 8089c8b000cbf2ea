//! Gives every rank the sum of a value from each, in few letters.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::census::Census;
use super::link::{Link, Topic};
use super::{COORDINATOR, Coordination, Fault};

/// One move of one rank in a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Leg {
    /// Sends its value to a rank that acts for it.
    Give(usize),
    /// Adds in the value of a rank that it acts for.
    Take(usize),
    /// Trades sums with the rank whose number differs in this bit.
    Swap(u32),
    /// Sends the total to a rank that it acts for.
    Tell(usize),
    /// Receives the total.
    Learn(usize),
}

/// Among peers, the largest power of two of them swap, and each acts for at most one of the rest.
/// A coordinator acts for all.
pub(super) fn legs(coordination: Coordination, rank: usize, ranks: usize) -> Vec<Leg> {
    let bits = if coordination == Coordination::Standard { 0 } else { ranks.ilog2() };
    let core = 1 << bits;
    if rank >= core {
        return vec![Leg::Give(rank % core), Leg::Learn(rank % core)];
    }
    let wards = || (rank + core..ranks).step_by(core);
    let swaps = (0..bits).map(Leg::Swap);
    wards().map(Leg::Take).chain(swaps).chain(wards().map(Leg::Tell)).collect()
}

impl Link {
    /// `add` gets the number of the rank that sent its second value, and must not mind the order.
    /// The steps in `census` ride along, and each ends up on one rank.
    pub(super) fn reduce_along<T: Serialize + DeserializeOwned>(
        &self,
        legs: &[Leg],
        topic: Topic,
        (mut sum, census): (T, &mut Census),
        mut add: impl FnMut(&mut T, T, usize) -> Result<(), Fault>,
    ) -> Result<T, Fault> {
        self.check()?;
        for &leg in legs {
            let (to, from) = match leg {
                Leg::Give(other) | Leg::Tell(other) => (Some(other), None),
                Leg::Take(other) | Leg::Learn(other) => (None, Some(other)),
                Leg::Swap(bit) => (Some(self.rank ^ 1 << bit), Some(self.rank ^ 1 << bit)),
            };
            if let Some(to) = to {
                let mut letter = self.encode(&sum)?;
                match leg {
                    Leg::Give(_) => census.hand_over(&mut letter, |_| true),
                    Leg::Swap(bit) => {
                        census.hand_over(&mut letter, |home| (home ^ to) >> bit & 1 == 0);
                    }
                    _ => {}
                }
                self.send(to, topic, &letter)?;
            }
            let Some(from) = from else { continue };
            let letter = self.receive(from, topic)?;
            let (theirs, steps) = postcard::take_from_bytes(&letter)
                .map_err(|error| self.fail(format_args!("cannot decode a value: {error}")))?;
            census.take_over(steps);
            match leg {
                Leg::Learn(_) => sum = theirs,
                _ => add(&mut sum, theirs, from)?,
            }
        }
        Ok(sum)
    }

    /// A joint call that gives every rank the sum of the values of all.
    pub(super) fn reduce<T: Serialize + DeserializeOwned>(
        &self,
        topic: Topic,
        own: T,
        add: impl Fn(&mut T, T),
    ) -> Result<T, Fault> {
        self.reduce_by(&legs(Coordination::Peer, self.rank, self.ranks), topic, own, add)
    }

    pub(super) fn reduce_by<T: Serialize + DeserializeOwned>(
        &self,
        legs: &[Leg],
        topic: Topic,
        own: T,
        add: impl Fn(&mut T, T),
    ) -> Result<T, Fault> {
        self.begin(topic);
        self.reduce_along(legs, topic, (own, &mut Census::default()), |sum, other, _| {
            add(sum, other);
            Ok(())
        })
    }

    /// Waits until all ranks have come to the same call.
    pub(super) fn barrier(&self, topic: Topic) -> Result<(), Fault> {
        self.reduce(topic, (), |(), ()| {})
    }

    /// Gives every rank the values of all.
    pub(super) fn share<T>(&self, topic: Topic, value: &T) -> Result<Vec<T>, Fault>
    where
        T: Serialize + DeserializeOwned,
    {
        let mut all = self.reduce(topic, vec![(self.rank, self.encode(value)?)], Vec::extend)?;
        all.sort_by_key(|&(rank, _)| rank);
        all.iter().map(|(_, bytes)| self.decode(bytes)).collect()
    }

    /// Gives the coordinator the values of all ranks.
    pub(super) fn gather<T>(&self, topic: Topic, value: &T) -> Result<Option<Vec<T>>, Fault>
    where
        T: Serialize + DeserializeOwned,
    {
        let own = self.encode(value)?;
        self.barrier(topic)?;
        if !self.is_coordinator() {
            return self.send(COORDINATOR, topic, &own).map(|()| None);
        }
        let others = self.peers().map(|peer| self.decode(&self.receive(peer, topic)?));
        [self.decode(&own)].into_iter().chain(others).collect::<Result<_, _>>().map(Some)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{HashMap, VecDeque};

    use super::*;

    /// Plays a reduction in which each letter takes one unit of time, and returns how long it took.
    fn latencies(coordination: Coordination, ranks: usize) -> u32 {
        let moves = |rank: usize| -> VecDeque<_> {
            let halves = |leg| match leg {
                Leg::Swap(bit) => vec![Leg::Give(rank ^ 1 << bit), Leg::Take(rank ^ 1 << bit)],
                leg => vec![leg],
            };
            legs(coordination, rank, ranks).into_iter().flat_map(halves).collect()
        };
        let mut moves: Vec<_> = (0..ranks).map(moves).collect();
        let (mut sums, mut clocks): (Vec<_>, Vec<_>) = (0..ranks).map(|it| (it + 1, 0)).unzip();
        let mut letters = HashMap::new();
        for rank in (0..ranks).cycle().take(50 * ranks) {
            while let Some(&leg) = moves[rank].front() {
                if let Leg::Give(to) | Leg::Tell(to) = leg {
                    letters.insert((rank, to), (sums[rank], clocks[rank] + 1));
                } else if let Leg::Take(from) | Leg::Learn(from) = leg {
                    let Some((sum, arrival)) = letters.remove(&(from, rank)) else { break };
                    sums[rank] = sum + if leg == Leg::Take(from) { sums[rank] } else { 0 };
                    clocks[rank] = clocks[rank].max(arrival);
                }
                moves[rank].pop_front();
            }
        }
        assert!(letters.is_empty() && moves.iter().all(VecDeque::is_empty));
        assert_eq!(sums, vec![ranks * (ranks + 1) / 2; ranks]);
        clocks.into_iter().max().unwrap()
    }

    #[test]
    fn every_rank_gets_the_total_within_the_latencies_of_the_cost_model() {
        for ranks in (2..70).chain([1000, 1024]) {
            let (peer, bits) = (latencies(Coordination::Peer, ranks), ranks.ilog2());
            assert!(if ranks.is_power_of_two() { peer == bits } else { peer <= bits + 2 });
            assert_eq!(latencies(Coordination::Standard, ranks), 2);
        }
    }
}
