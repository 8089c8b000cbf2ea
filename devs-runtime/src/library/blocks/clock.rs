use crate::{Context, Model};

/// Counts periods. It multiplies rather than adds, so rounding errors do not pile up.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Clock {
    period: f64,
    start: f64,
    ticks: u64,
}

impl Clock {
    pub(crate) fn new(period: f64) -> Self {
        Self { period, start: 0.0, ticks: 0 }
    }

    pub(crate) fn start_at(&mut self, start: f64) {
        (self.start, self.ticks) = (start, 0);
    }

    pub(crate) fn period(&self) -> f64 {
        self.period
    }

    pub(crate) fn tick(&mut self) {
        self.ticks += 1;
    }

    /// This clock, one tick on.
    pub(crate) fn next(mut self) -> Self {
        self.tick();
        self
    }

    /// This clock, one tick back if it has ticked.
    pub(crate) fn previous(self) -> Self {
        Self { ticks: self.ticks.saturating_sub(1), ..self }
    }

    pub(crate) fn elapsed(&self) -> f64 {
        self.ticks as f64 * self.period
    }

    pub(crate) fn time(&self) -> f64 {
        self.start + self.elapsed()
    }

    /// Holds the model in `phase` until this clock's time, which rounding may have put just past.
    pub(crate) fn wait<M: Model>(&self, cx: &mut Context<M>, phase: M::Phase) {
        cx.hold_until(phase, self.time().max(cx.now()));
    }
}
