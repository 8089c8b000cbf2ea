//! Poisson arrivals whose rate varies with time.

use std::sync::Arc;

use rand::RngExt;
use rand_distr::Exp1;

use super::Stream;
use super::cycle::Cycle;
use crate::library::parameter::{Checked, ParameterError, non_negative, positive, require};

/// Thinning cannot see that a rate stays zero for ever, so it gives up after this many tries.
const MOST_TRIES: u32 = 10_000_000;

#[derive(Clone)]
pub(super) enum Rate {
    Steps(Arc<Cycle<f64>>),
    Curve { peak: f64, rate: Arc<dyn Fn(f64) -> f64 + Send + Sync> },
}

impl Rate {
    pub(super) fn check(&self) -> Checked {
        match self {
            Self::Steps(steps) => {
                steps.check("rates")?;
                steps.spans().try_for_each(|(_, rate)| non_negative("rate", rate))
            }
            Self::Curve { peak, .. } => positive("peak", *peak),
        }
    }

    /// The time from `now` to the next arrival, infinite if none is left.
    #[inline(never)]
    pub(super) fn draw(&self, now: f64, stream: &mut Stream) -> Result<f64, ParameterError> {
        match self {
            Self::Steps(steps) => Ok(invert(steps, now, stream.sample(Exp1)) - now),
            Self::Curve { peak, rate } => thin(*peak, &**rate, now, stream),
        }
    }
}

/// The time at which the area under the rate, from `time` on, has reached `area`.
fn invert(steps: &Cycle<f64>, mut time: f64, mut area: f64) -> f64 {
    if steps.period().is_finite() {
        let per_lap: f64 = steps.spans().map(|(duration, rate)| duration * rate).sum();
        if per_lap == 0.0 {
            return f64::INFINITY;
        }
        time += area.div_euclid(per_lap) * steps.period();
        area = area.rem_euclid(per_lap);
    }
    let mut span = steps.at(time);
    // What is left lies within one lap, unless the clock is too coarse to tell the spans apart.
    for _ in 0..2 * steps.len() + 1 {
        let (rate, end) = (steps.value(span), steps.end(span).max(time));
        if rate > 0.0 {
            if area < rate * (end - time) {
                return time + area / rate;
            }
            area -= rate * (end - time);
        }
        if end == f64::INFINITY {
            return end;
        }
        (time, span) = (end, steps.after(span));
    }
    time
}

/// Lewis and Shedler's method: draw at the peak rate, and keep each with the chance `rate / peak`.
fn thin(
    peak: f64,
    rate: &dyn Fn(f64) -> f64,
    now: f64,
    stream: &mut Stream,
) -> Result<f64, ParameterError> {
    let mut interval = 0.0;
    for _ in 0..MOST_TRIES {
        interval += stream.sample::<f64, _>(Exp1) / peak;
        let rate = rate(now + interval);
        require((0.0..=peak).contains(&rate), "rate", "between zero and the peak", rate)?;
        if stream.random::<f64>() * peak < rate {
            return Ok(interval);
        }
    }
    let rule = "high enough to give an arrival in ten million tries at the peak rate";
    Err(ParameterError::new("rate", rule, rate(now + interval)))
}
