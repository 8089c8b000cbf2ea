use crate::library::parameter::{Checked, require};

/// Values that each last for a while and then repeat, by the clock, with a lap starting at zero.
/// If the last lasts for ever, there is one lap.
#[derive(Clone)]
pub(super) struct Cycle<T> {
    values: Vec<T>,
    durations: Vec<f64>,
    /// From the start of a lap to the end of each value.
    ends: Vec<f64>,
}

/// One value in one lap.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Span {
    lap: f64,
    index: usize,
}

impl<T: Copy> Cycle<T> {
    pub(super) fn new(spans: impl IntoIterator<Item = (f64, T)>) -> Self {
        let (durations, values): (Vec<f64>, Vec<T>) = spans.into_iter().unzip();
        let add = |sum: &mut f64, duration: &f64| {
            *sum += duration;
            Some(*sum)
        };
        Self { ends: durations.iter().scan(0.0, add).collect(), values, durations }
    }

    pub(super) fn check(&self, name: &'static str) -> Checked {
        let sound = self.durations.iter().all(|&duration| duration > 0.0)
            && self.ends.split_last().is_some_and(|(_, ends)| ends.iter().all(|t| t.is_finite()));
        let rule = "one or more spans of positive duration, of which only the last may be infinite";
        require(sound, name, rule, &self.durations)
    }

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    /// Each duration and its value.
    pub(super) fn spans(&self) -> impl Iterator<Item = (f64, T)> {
        self.durations.iter().copied().zip(self.values.iter().copied())
    }

    pub(super) fn period(&self) -> f64 {
        self.ends[self.len() - 1]
    }

    /// The span that begins at `time` or is under way then.
    pub(super) fn at(&self, time: f64) -> Span {
        let lap = if self.period().is_finite() { (time / self.period()).floor() } else { 0.0 };
        let start = self.start_of(lap);
        let index = self.ends.partition_point(|end| start + end <= time);
        if index < self.len() { Span { lap, index } } else { Span { lap: lap + 1.0, index: 0 } }
    }

    pub(super) fn after(&self, Span { lap, index }: Span) -> Span {
        if index + 1 < self.len() {
            Span { lap, index: index + 1 }
        } else {
            Span { lap: lap + 1.0, index: 0 }
        }
    }

    pub(super) fn value(&self, span: Span) -> T {
        self.values[span.index]
    }

    pub(super) fn value_before(&self, span: Span) -> T {
        self.values[span.index.checked_sub(1).unwrap_or(self.values.len() - 1)]
    }

    pub(super) fn end(&self, span: Span) -> f64 {
        self.start_of(span.lap) + self.ends[span.index]
    }

    /// It multiplies rather than adds, so rounding errors do not pile up.
    fn start_of(&self, lap: f64) -> f64 {
        if lap == 0.0 { 0.0 } else { lap * self.period() }
    }
}
