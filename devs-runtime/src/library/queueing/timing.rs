use std::fmt;
use std::sync::Arc;

use rand::RngExt;
use rand_distr::{Distribution, Exp1};

use super::Stream;
use super::checks::may_be_infinite;
use super::cycle::Cycle;
use super::rate::Rate;
use crate::library::parameter::{Checked, ParameterError, non_negative, positive, require};

/// How long something takes for a job of type `J`. A plain `f64` converts to a fixed timing.
///
/// A duration that is negative or NaN ends the run with an error that names the model. So does an
/// infinite one, except as an interval, a patience or a time to failure, where it means never.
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
    pub(super) rule: Rule<J>,
    pub(super) stream: Stream,
}

type Draw<J> = dyn Fn(&J, &mut Stream) -> f64 + Send + Sync;

#[derive(Clone)]
pub(super) enum Rule<J> {
    Fixed(f64),
    Exponential { mean: f64 },
    Custom(Arc<Draw<J>>),
    Varying(Rate),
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

    /// The time to the next arrival of a Poisson process whose rate changes in steps.
    ///
    /// Each step is a duration and a rate. They follow the clock from time zero, and repeat unless
    /// the last duration is infinite. A rate of zero that lasts for ever ends the arrivals.
    ///
    /// ```
    /// use devs_runtime::queueing::{Generator, Stream, Timing};
    ///
    /// let day = [(8.0, 0.0), (4.0, 30.0), (6.0, 12.0), (6.0, 0.0)];
    /// let door = Generator::jobs(Timing::rates(day, Stream::new(1, "door")));
    /// ```
    pub fn rates(steps: impl IntoIterator<Item = (f64, f64)>, stream: Stream) -> Self {
        Self { rule: Rule::Varying(Rate::Steps(Arc::new(Cycle::new(steps)))), stream }
    }

    /// The same for a `rate` that is any function of the clock, between zero and `peak`.
    ///
    /// It tries arrivals at the peak rate, so keep that tight. Ten million tries in vain end the run
    /// with an error: for arrivals that end, use [`rates`](Self::rates) or a generator's `stop`.
    pub fn rate_curve(
        peak: f64,
        rate: impl Fn(f64) -> f64 + Send + Sync + 'static,
        stream: Stream,
    ) -> Self {
        Self { rule: Rule::Varying(Rate::Curve { peak, rate: Arc::new(rate) }), stream }
    }

    /// `name` is the parameter that this timing was given as.
    pub(super) fn check(&self, name: &'static str) -> Checked {
        match self.rule {
            Rule::Fixed(duration) => non_negative(name, duration),
            Rule::Exponential { mean } => positive(name, mean),
            _ => self.rule.check_endless(name),
        }
    }

    pub(super) fn is_always_zero(&self) -> bool {
        matches!(self.rule, Rule::Fixed(0.0))
    }

    /// A duration, if the rule is one of the two commonest. It may be infinite.
    #[inline(always)]
    pub(super) fn draw_quickly(&mut self) -> Option<f64> {
        match self.rule {
            Rule::Exponential { mean } => {
                Some(mean * Distribution::<f64>::sample(&Exp1, &mut self.stream))
            }
            Rule::Fixed(duration) => Some(duration),
            _ => None,
        }
    }

    /// A finite duration.
    pub(super) fn draw(&mut self, name: &'static str, job: &J, now: f64) -> Drawn {
        let duration = self.rule.draw(job, now, &mut self.stream)?;
        non_negative(name, duration).map(|()| duration)
    }

    /// A duration that may be infinite.
    pub(super) fn draw_endless(&mut self, name: &'static str, job: &J, now: f64) -> Drawn {
        self.rule.draw_endless(name, job, now, &mut self.stream)
    }
}

type Drawn = Result<f64, ParameterError>;

impl<J> Rule<J> {
    /// For a duration that may be infinite.
    pub(super) fn check_endless(&self, name: &'static str) -> Checked {
        match self {
            Self::Fixed(duration) => may_be_infinite(name, *duration),
            Self::Exponential { mean } => require(*mean > 0.0, name, "positive", mean),
            Self::Custom(_) => Ok(()),
            Self::Varying(rate) => rate.check(),
        }
    }

    pub(super) fn draw_endless(
        &self,
        name: &'static str,
        job: &J,
        now: f64,
        stream: &mut Stream,
    ) -> Drawn {
        let duration = self.draw(job, now, stream)?;
        may_be_infinite(name, duration).map(|()| duration)
    }

    fn draw(&self, job: &J, now: f64, stream: &mut Stream) -> Drawn {
        match self {
            Self::Exponential { mean } => Ok(mean * stream.sample::<f64, _>(Exp1)),
            Self::Fixed(duration) => Ok(*duration),
            Self::Custom(draw) => Ok(draw(job, stream)),
            Self::Varying(rate) => rate.draw(now, stream),
        }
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
            Rule::Custom(_) | Rule::Varying(_) => {
                timing.field("stream", &self.stream).finish_non_exhaustive()
            }
        }
    }
}
