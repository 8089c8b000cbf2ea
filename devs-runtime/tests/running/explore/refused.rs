//! What cannot be explored is refused by the compiler. Each assertion here is checked by it too.

use std::marker::PhantomData;

use devs_runtime::explore::Explorable;
use devs_runtime::prelude::*;

use crate::models::Log;

/// The inherent constant hides that of the trait, but only where its bound is met.
struct Candidate<M>(PhantomData<M>);

impl<M: Explorable> Candidate<M> {
    const IS_EXPLORABLE: bool = true;
}

trait Otherwise {
    const IS_EXPLORABLE: bool = false;
}

impl<M> Otherwise for Candidate<M> {}

coupled! {
    #[derive(Clone)]
    struct Around<M: Simulate>(model: M) {
        components { model: M = model }
    }
}

macro_rules! explorable {
    ($model:ty, $expected:expr) => {
        const _: () = assert!(Candidate::<$model>::IS_EXPLORABLE == $expected);
        const _: () = assert!(Candidate::<Around<$model>>::IS_EXPLORABLE == $expected);
    };
}

#[atomic]
#[derive(Clone, PartialEq, Eq)]
struct Unhashed;

impl Atomic for Unhashed {}

explorable!(Log, true);
explorable!(Unhashed, false);
#[cfg(feature = "network")]
explorable!(devs_runtime::network::Network, false);
#[cfg(feature = "federation")]
explorable!(devs_runtime::federation::Federate<Simulation<Log>>, false);
#[cfg(feature = "realtime")]
explorable!(devs_runtime::realtime::WithActivities<Log>, false);
// A search would not notice what a library model learns of the time from within the kernel.
#[cfg(feature = "queueing")]
explorable!(devs_runtime::queueing::Delay<u8>, false);
#[cfg(feature = "quantized")]
explorable!(devs_runtime::quantized::Threshold<f64>, false);
