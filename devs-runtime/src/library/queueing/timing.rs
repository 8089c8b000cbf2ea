use std::fmt;
use std::sync::Arc;

use rand::RngExt;
use rand_distr::{Distribution, Exp1};

use super::Stream;
use crate::library::parameter::{Checked, ParameterError, non_negative, positive};

/// How long something takes for a job of type `J`. A plain `f64` converts to a fixed timing.
///
/// A duration that is negative, infinite or NaN ends the run with an error that names the model.
///
/// ```
/// use devs_runtime::queueing::rand_distr::Gamma;
/// use devs_runtime::queueing::{Delay, Stream, Timing};
///
/// struct Parcel {
///     distance: f64,
/// }
///
/// let fixed: Delay<u32> = Delay::new(2.5);
/// let erlang: Delay<u32> = Delay::new(Timing::random(Gamma::new(3.0, 0.5)?, Stream::new(1, "a")));
/// let by_distance = Timing::per_job(|parcel: &Parcel| parcel.distance / 50.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Timing<J> {
    rule: Rule<J>,
    pub(super) stream: Stream,
}

type Draw<J> = dyn Fn(&J, &mut Stream) -> f64 + Send + Sync;

#[derive(Clone)]
enum Rule<J> {
    Fixed(f64),
    Exponential { mean: f64 },
    Custom(Arc<Draw<J>>),
}

impl<J> Timing<J> {
    /// Exponentially distributed, with this `mean`. Its rate is one over the mean.
    #[must_use]
    pub fn exponential(mean: f64, stream: Stream) -> Self {
        Self { rule: Rule::Exponential { mean }, stream }
    }

    /// Drawn from any distribution of [`rand_distr`], or from your own.
    pub fn random(
        distribution: impl Distribution<f64> + Send + Sync + 'static,
        stream: Stream,
    ) -> Self {
        Self::random_per_job(move |_, stream| distribution.sample(stream), stream)
    }

    /// Computed from the job.
    pub fn per_job(duration: impl Fn(&J) -> f64 + Send + Sync + 'static) -> Self {
        Self::random_per_job(move |job, _| duration(job), unused_stream())
    }

    /// Computed from the job and from random numbers.
    pub fn random_per_job(
        duration: impl Fn(&J, &mut Stream) -> f64 + Send + Sync + 'static,
        stream: Stream,
    ) -> Self {
        Self { rule: Rule::Custom(Arc::new(duration)), stream }
    }

    /// `name` is the parameter that this timing was given as.
    pub(super) fn check(&self, name: &'static str) -> Checked {
        match self.rule {
            Rule::Fixed(duration) => non_negative(name, duration),
            Rule::Exponential { mean } => positive(name, mean),
            Rule::Custom(_) => Ok(()),
        }
    }

    pub(super) fn is_always_zero(&self) -> bool {
        matches!(self.rule, Rule::Fixed(0.0))
    }

    pub(super) fn draw(&mut self, name: &'static str, job: &J) -> Result<f64, ParameterError> {
        let duration = match &self.rule {
            Rule::Fixed(duration) => *duration,
            Rule::Exponential { mean } => mean * self.stream.sample::<f64, _>(Exp1),
            Rule::Custom(draw) => draw(job, &mut self.stream),
        };
        non_negative(name, duration).map(|()| duration)
    }
}

/// For rules that draw nothing, so that every rule has one stored form.
pub(super) fn unused_stream() -> Stream {
    Stream::new(0, "")
}

impl<J> From<f64> for Timing<J> {
    fn from(duration: f64) -> Self {
        Self { rule: Rule::Fixed(duration), stream: unused_stream() }
    }
}

impl<J> fmt::Debug for Timing<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut timing = f.debug_struct("Timing");
        match self.rule {
            Rule::Fixed(duration) => timing.field("fixed", &duration).finish(),
            Rule::Exponential { mean } => {
                timing.field("mean", &mean).field("stream", &self.stream).finish()
            }
            Rule::Custom(_) => timing.field("stream", &self.stream).finish_non_exhaustive(),
        }
    }
}
