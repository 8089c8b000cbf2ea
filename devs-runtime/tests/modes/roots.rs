//! What each kind of root can do. A mode that its types rule out leaves the run as it is.

use devs_runtime::federation::Federate;
use devs_runtime::observe::Observable;
use devs_runtime::prelude::*;

use crate::behaviour::State;
use crate::drive::Rest;
use crate::models::{CellInput, CellOutput, Chosen, Free, Net, Ordered, Worker, network_states};
use crate::plan::Pause;

pub trait Subject: Observable<Input = CellInput, Output = CellOutput> {
    const CAN_PAUSE: bool = false;

    fn final_states(&self) -> Vec<State>;

    /// Goes on in a copy of `sim`.
    fn copy(
        _sim: &Simulation<Self>,
        _how: Pause,
        _fresh: Self,
    ) -> Result<Simulation<Self>, String> {
        Err("this root cannot be copied".into())
    }

    fn on_threads(sim: Simulation<Self>, rest: &Rest<'_>) -> Self;
}

pub type Hosted<M> = Federate<Simulation<M>>;

macro_rules! subjects {
    ($($root:ty: $states:expr;)*) => {$(
        impl Subject for $root {
            const CAN_PAUSE: bool = true;

            fn final_states(&self) -> Vec<State> {
                $states(self)
            }

            fn copy(sim: &Simulation<Self>, how: Pause, fresh: Self) -> Result<Simulation<Self>, String> {
                if how == Pause::Snapshot {
                    return sim.snapshot().map(|it| it.branch()).map_err(|it| it.to_string());
                }
                let restored = sim.checkpoint().and_then(|it| Simulation::restore(fresh, &it));
                restored.map_err(|it| it.to_string())
            }

            fn on_threads(sim: Simulation<Self>, rest: &Rest<'_>) -> Self {
                rest.observe(sim.always_parallel())
            }
        }

        impl Subject for Hosted<$root> {
            fn final_states(&self) -> Vec<State> {
                self.simulator().model().final_states()
            }

            fn on_threads(sim: Simulation<Self>, rest: &Rest<'_>) -> Self {
                rest.observe(sim.always_parallel())
            }
        }
    )*};
}

subjects! {
    Worker: |worker: &Worker| vec![worker.0];
    Free: Free::states;
    Ordered: Ordered::states;
    Chosen: Chosen::states;
}

impl Subject for Net {
    fn final_states(&self) -> Vec<State> {
        network_states(self)
    }

    fn on_threads(sim: Simulation<Self>, rest: &Rest<'_>) -> Self {
        rest.observe(sim.always_parallel())
    }
}

impl Subject for Hosted<Net> {
    fn final_states(&self) -> Vec<State> {
        self.simulator().model().final_states()
    }

    fn on_threads(sim: Simulation<Self>, rest: &Rest<'_>) -> Self {
        rest.observe(sim)
    }
}
