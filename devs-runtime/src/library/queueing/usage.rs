use super::TimeWeighted;

/// How many servers or units are in use, and how many there are to use.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Usage {
    pub(super) busy: TimeWeighted,
    /// Those that are busy or could be, so that overtime cannot take the utilisation above 1.
    pub(super) available: TimeWeighted,
}

impl Usage {
    pub(super) fn starting_at(start: f64) -> Self {
        let level = TimeWeighted::starting_at(start);
        Self { busy: level, available: level }
    }

    pub(super) fn set(&mut self, now: f64, busy: usize, idle: usize) {
        self.busy.set(now, busy as f64);
        self.available.set(now, (busy + idle) as f64);
    }

    pub(super) fn utilisation(&self, now: f64) -> f64 {
        self.busy.mean(now) / self.available.mean(now)
    }
}
