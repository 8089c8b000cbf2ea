use super::Signal;
use crate::prelude::*;

/// Answers a `trigger` with the value that its `input` has at that instant, on `output`.
///
/// Input that comes with the trigger counts. A trigger before any input is ignored.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::quantized::{Sampler, Segment};
///
/// let mut sim = Simulation::new(Sampler::new())?;
/// sim.inject(0.0, |input| input.input.send(Segment::new(1.0, 2.0)))?;
/// sim.inject(3.0, |input| input.trigger.send(()))?;
/// sim.run()?;
/// assert_eq!(sim.output().output, [7.0]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(inputs(input: S, trigger: ()), outputs(output: f64), phases(Empty, Tracking, Sending))]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Sampler<S: Signal> {
    latest: S,
    since: f64,
}

impl<S: Signal> Sampler<S> {
    /// A sampler that has had no input.
    pub fn new() -> Self {
        Self { latest: S::from_segment(0.0.into()), since: 0.0 }
    }

    fn value(&self, now: f64) -> f64 {
        self.latest.into().after(now - self.since).value
    }
}

impl<S: Signal> Default for Sampler<S> {
    fn default() -> Self {
        Self::new()
    }
}

machine! {
    impl<S: Signal> Sampler<S> {
        to start passivate in Empty;
        when in Empty and receive input(signal) go to Tracking {
            (self.latest, self.since) = (*signal, cx.now());
        }

        passivate in Tracking;
        when in Tracking and receive input(signal) stay {
            (self.latest, self.since) = (*signal, cx.now());
        }
        when in Tracking and receive trigger go to Sending;

        hold in Sending for 0.0;
        after Sending output output(self.value(cx.now()));
        from Sending go to Tracking;
        when in Sending and receive input(signal) stay {
            (self.latest, self.since) = (*signal, cx.now());
        }
    }
}
