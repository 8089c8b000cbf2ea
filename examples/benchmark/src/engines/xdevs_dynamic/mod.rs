//! The models on xdevs.
//!
//! That crate ships DEVStone, but keeps its counters private, so the model is written again here.
//!
//! Its ports are `unsafe` to use. They are sound where these models use them: outputs in `lambda`,
//! and inputs in `delta_ext`.

/// The two accessors that every atomic model needs.
macro_rules! component_accessors {
    () => {
        fn get_component(&self) -> &xdevs_dynamic::modeling::Component {
            &self.component
        }

        fn get_component_mut(&mut self) -> &mut xdevs_dynamic::modeling::Component {
            &mut self.component
        }
    };
}

mod devstone;
mod efp;
mod ring;

use xdevs_dynamic::modeling::Coupled;
use xdevs_dynamic::simulation::Simulator;

use crate::sample::{Sample, Work, timed};

pub use devstone::devstone;
pub use efp::efp;
pub use ring::ring;

/// Drives the model directly, since the root coordinator would count `start` and `stop` as running.
///
/// The models cannot be reached once they are coupled, so they report in `stop`, before `work`.
fn simulate(build: impl FnOnce() -> Coupled, end: f64, work: impl FnOnce() -> Work) -> Sample {
    let ((mut model, mut now), construction) = timed(|| {
        let mut model = build();
        let first = model.start(0.0);
        (model, first)
    });
    let ((), run) = timed(|| {
        while now <= end {
            model.collection(now);
            now = model.transition(now);
        }
    });
    model.stop(end);
    Sample::new(construction, run, work())
}
