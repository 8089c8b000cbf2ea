//! Which replications an experiment has, and their seeds.

use crate::library::parameter::{Checked, at_least_one, non_negative, positive, require};

/// All that decides the results of an experiment, apart from the user's points and function.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Design {
    pub(crate) points: usize,
    pub(crate) replications: usize,
    pub(crate) seed: u64,
    pub(crate) warm_up: f64,
    pub(crate) duration: Option<f64>,
    pub(crate) confidence: f64,
    pub(crate) parameters: Vec<Parameter>,
}

/// A column that describes the points.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Parameter {
    pub(crate) name: String,
    pub(crate) values: Vec<String>,
}

/// One replication of one point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job {
    pub(crate) point: usize,
    pub(crate) replication: usize,
}

/// No point has this index.
const EVERY_POINT: u64 = u64::MAX;

/// Output number `index` of SplitMix64, counting from zero, when its state is `seed`.
fn split(seed: u64, index: u64) -> u64 {
    let z = seed.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

impl Design {
    pub(crate) fn check(&self) -> Checked {
        at_least_one("points", self.points)?;
        at_least_one("replications", self.replications)?;
        let fits = self.points.checked_mul(self.replications).is_some_and(|n| n <= 1 << 31);
        require(fits, "replications", "at most 2^31 over all points", self.replications)?;
        non_negative("warm_up", self.warm_up)?;
        self.duration.map_or(Ok(()), |duration| positive("duration", duration))?;
        let level = self.confidence;
        require(level > 0.0 && level < 1.0, "confidence", "between 0 and 1", level)
    }

    /// How many jobs there are. They are numbered point by point.
    pub(crate) fn jobs(&self) -> usize {
        self.points * self.replications
    }

    pub(crate) fn job(&self, number: usize) -> Job {
        Job { point: number / self.replications, replication: number % self.replications }
    }

    pub(crate) fn seed_of(&self, job: Job) -> u64 {
        self.derive(job.point as u64, job)
    }

    pub(crate) fn common_seed_of(&self, job: Job) -> u64 {
        self.derive(EVERY_POINT, job)
    }

    fn derive(&self, point: u64, job: Job) -> u64 {
        split(split(split(self.seed, 0), point), job.replication as u64)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_generator_gives_the_published_sequence_of_splitmix64() {
        let published = [6_457_827_717_110_365_317, 3_203_168_211_198_807_973];
        assert_eq!([0, 1].map(|index| super::split(1_234_567, index)), published);
    }
}
