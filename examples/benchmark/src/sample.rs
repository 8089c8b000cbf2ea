//! What one run of one engine yields.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

/// What a run did, as its models counted it. All engines must arrive at the same value.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Work {
    Cells(CellTally),
    Nodes(NodeTally),
    Jobs(JobTally),
    /// Engines sum in different ways, so the mean time in the system is rounded.
    Served {
        jobs: u64,
        mean_millionths: u64,
    },
    /// A number that depends on every transition, or on every byte written.
    Digest(u64),
    Checked {
        components: usize,
    },
}

impl Work {
    pub fn served(jobs: u64, mean_time: f64) -> Self {
        Self::Served { jobs, mean_millionths: (mean_time * 1e6).round() as u64 }
    }
}

impl Work {
    pub fn digest_of(value: &(impl Hash + ?Sized)) -> Self {
        let mut hasher = DefaultHasher::new();
        value.hash(&mut hasher);
        Self::Digest(hasher.finish())
    }
}

/// Sums over the cells of DEVStone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CellTally {
    pub internal: usize,
    pub external: usize,
    pub received: usize,
}

impl CellTally {
    pub const ZERO: Self = Self { internal: 0, external: 0, received: 0 };

    pub fn add(&mut self, other: Self) {
        self.internal += other.internal;
        self.external += other.external;
        self.received += other.received;
    }
}

/// Sums over the nodes of a ring.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct NodeTally {
    fired: u64,
    received: u64,
    /// Weighted by position, so that a message to the wrong node shows.
    placement: u64,
}

impl NodeTally {
    pub const ZERO: Self = Self { fired: 0, received: 0, placement: 0 };

    pub fn add(&mut self, index: usize, fired: u64, received: u64) {
        self.fired += fired;
        self.received += received;
        self.placement += index as u64 * (fired + 2 * received);
    }
}

/// What the transducer of EFP saw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct JobTally {
    pub arrived: usize,
    pub solved: usize,
    pub total_time: f64,
}

impl JobTally {
    pub const ZERO: Self = Self { arrived: 0, solved: 0, total_time: 0.0 };
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Sample {
    /// From nothing to a model that is ready to run.
    pub construction: Option<Duration>,
    pub run: Duration,
    pub peak_bytes: Option<u64>,
    /// Counted only in the workloads that are about them.
    pub allocations: Option<u64>,
    pub work: Work,
}

impl Sample {
    /// Also reads the peak memory of this process, so call it after the run.
    pub fn new(construction: Duration, run: Duration, work: Work) -> Self {
        Self { construction: Some(construction), ..Self::of_run(run, work) }
    }

    /// The same, where construction is not measured.
    pub fn of_run(run: Duration, work: Work) -> Self {
        Self { construction: None, run, peak_bytes: peak_bytes(), allocations: None, work }
    }
}

/// What `action` returns, and the time that it took.
pub fn timed<T>(action: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    let result = std::hint::black_box(action());
    (result, start.elapsed())
}

fn peak_bytes() -> Option<u64> {
    proc_bytes("/proc/self/status", "VmHWM")
}

/// A value in one of Linux's `key: value` files, or `None` on another system.
pub fn proc_field(file: &str, key: &str) -> Option<String> {
    let text = std::fs::read_to_string(file).ok()?;
    let mut fields = text.lines().filter_map(|line| line.split_once(':'));
    fields.find(|(name, _)| name.trim() == key).map(|(_, value)| value.trim().to_owned())
}

/// A size in such a file. Its "kB" are of 1,024 bytes.
pub fn proc_bytes(file: &str, key: &str) -> Option<u64> {
    Some(proc_field(file, key)?.strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
}
