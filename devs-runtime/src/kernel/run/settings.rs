use crate::kernel::error::Error;
use crate::kernel::path::Path;

/// The settings of a run, for [`Simulation::with_settings`](crate::Simulation::with_settings).
///
/// ```
/// use devs_runtime::prelude::*;
///
/// #[atomic]
/// struct Quiet;
/// impl Atomic for Quiet {}
///
/// let settings = Settings::new().start_time(8.0).resolution(1e-9);
/// assert_eq!(Simulation::with_settings(Quiet, settings)?.now(), 8.0);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Settings {
    pub(crate) start_time: f64,
    pub(crate) resolution: Option<f64>,
    pub(crate) max_steps_per_instant: u64,
}

impl Settings {
    /// The defaults: a start at zero, no resolution, and two million steps at one instant.
    pub fn new() -> Self {
        // Enough for a cascade with no delay through an array of a million.
        Self { start_time: 0.0, resolution: None, max_steps_per_instant: 2_000_000 }
    }

    /// The time at which the models are initialised. It must be finite.
    pub fn start_time(self, start_time: f64) -> Self {
        Self { start_time, ..self }
    }

    /// Snaps deadlines and injections to the nearest multiple of `resolution`, so that the tenth
    /// tick of period 0.1 meets the first of period 1. It must be positive and finite.
    ///
    /// A duration below half the resolution becomes zero. Times past 2<sup>52</sup> multiples are
    /// left alone, since an `f64` is coarser than the grid there.
    pub fn resolution(self, resolution: f64) -> Self {
        Self { resolution: Some(resolution), ..self }
    }

    /// How many steps may share one time before the run ends with [`Error::Illegitimate`].
    pub fn max_steps_per_instant(self, max_steps_per_instant: u64) -> Self {
        Self { max_steps_per_instant, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let time = self.start_time;
        let refuse =
            |value, rule| Err(Error::InvalidSetting { path: Path::default(), time, value, rule });
        if !time.is_finite() {
            return refuse(time, "the start time must be finite");
        }
        if let Some(resolution) = self.resolution
            && !(resolution > 0.0 && resolution.is_normal())
        {
            return refuse(resolution, "the resolution must be positive and finite");
        }
        if self.max_steps_per_instant == 0 {
            return refuse(0.0, "the limit on steps at one instant must be at least 1");
        }
        Ok(())
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self::new()
    }
}
