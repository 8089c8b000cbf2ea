use crate::kernel::model::quantities::Quantities;
use crate::prelude::*;

/// A message, and the time at which a [`Recorder`] received it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Sample<T> {
    /// When it came.
    pub time: f64,
    /// The message.
    pub value: T,
}

/// Keeps every message on `input` in memory, with its time.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::signals::Recorder;
///
/// let mut sim = Simulation::new(Recorder::new())?;
/// sim.inject(1.0, |input| input.input.extend(["red", "green"]))?;
/// sim.run()?;
/// assert_eq!(sim.model().samples()[0].value, "red");
/// assert_eq!((sim.model().value_at(0.5), sim.model().value_at(3.0)), (None, Some(&"green")));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[doc(alias("scope", "console"))]
#[atomic(inputs(input: T), phases(Recording))]
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Recorder<T: Clone> {
    samples: Vec<Sample<T>>,
}

impl<T: Clone> Recorder<T> {
    /// An empty recorder.
    pub fn new() -> Self {
        Self { samples: Vec::new() }
    }

    /// Every message so far, in the order of arrival.
    #[must_use]
    pub fn samples(&self) -> &[Sample<T>] {
        &self.samples
    }

    /// The last message that came at or before `time`.
    #[must_use]
    pub fn value_at(&self, time: f64) -> Option<&T> {
        let count = self.samples.partition_point(|sample| sample.time <= time);
        self.samples[..count].last().map(|sample| &sample.value)
    }
}

impl<T: Clone> Default for Recorder<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// Shows only the count and the last sample, or a trace would grow with the square of the run.
impl<T: Clone + std::fmt::Debug> std::fmt::Debug for Recorder<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Recorder")
            .field("count", &self.samples.len())
            .field("last", &self.samples.last())
            .finish_non_exhaustive()
    }
}

impl<T: Clone> Atomic for Recorder<T> {
    fn init(&mut self, _: &mut Context<Self>) {
        self.samples.clear();
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let time = cx.now();
        self.samples.extend(input.input.iter().map(|value| Sample { time, value: value.clone() }));
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("count", self.samples.len());
        show.field = Some("last.value");
    }
}
