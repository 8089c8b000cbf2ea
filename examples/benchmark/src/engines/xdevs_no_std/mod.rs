//! The models on xdevs-no-std. It has no arrays, so `build.rs` writes out HI and the ring.

// The constructors that its macro writes take one argument per component.
#![allow(clippy::too_many_arguments)]

mod efp;
mod hi;
mod ring;

use xdevs::simulator::{Config, Simulator};
use xdevs::traits::AbstractSimulator;

use crate::sample::{Sample, Work, timed};

pub use efp::efp;
pub use hi::hi;
pub use ring::ring;

include!(concat!(env!("OUT_DIR"), "/size.rs"));

/// `end` must be finite: at an infinite time, the engine takes every passive model to be due.
fn simulate<M: AbstractSimulator>(
    build: impl FnOnce() -> M,
    end: f64,
    work: impl FnOnce() -> Work,
) -> Sample {
    let (mut simulator, construction) = timed(|| Simulator::new(build()));
    let ((), run) = timed(|| simulator.simulate_vt(&Config::new(0.0, end, 1.0, None)));
    Sample::new(construction, run, work())
}
