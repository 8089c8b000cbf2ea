/// Why a job left without being served.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Loss {
    /// It found the queue full.
    Full,
    /// It chose not to join the queue.
    Balked,
    /// A more urgent job took its place in a full queue.
    Evicted,
    /// Its patience ran out.
    Reneged,
    /// Its service was cut short under [`Interruption::Drop`](super::Interruption::Drop).
    Interrupted,
}

/// A job that left without being served, and the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Lost<J> {
    /// The reason.
    pub why: Loss,
    /// The job.
    pub job: J,
}
