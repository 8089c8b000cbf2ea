use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use devs_runtime::prelude::*;

use crate::models::{Log, Onion, Relay};
use crate::poked;

/// Waits, in λ and in δ, until a second model is there too.
#[atomic]
struct Guest {
    arrivals: Arc<(Mutex<u32>, Condvar)>,
}

impl Guest {
    fn meet(&self, arrivals: u32) {
        let (count, changed) = &*self.arrivals;
        let mut count = count.lock().unwrap();
        *count += 1;
        changed.notify_all();
        let patience = Duration::from_secs(60);
        let (_count, wait) =
            changed.wait_timeout_while(count, patience, |n| *n < arrivals).unwrap();
        assert!(!wait.timed_out(), "the two models did not run side by side");
    }
}

impl Atomic for Guest {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(GuestPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, _: &mut Self::Output) {
        self.meet(2);
    }

    fn delta_int(&mut self, _: &mut Context<Self>) {
        self.meet(4);
    }
}

coupled! {
    struct Room(guests: Vec<Guest>) {
        components { seats: [Guest] = guests }
    }
}

coupled! {
    struct House(a: Vec<Guest>, b: Vec<Guest>) {
        components { left: Room = Room::new(a), right: Room = Room::new(b) }
    }
}

#[test]
fn models_run_side_by_side_in_an_array_and_across_sub_models() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    for on_the_left in [2, 1] {
        let arrivals = Arc::default();
        let guests = |n| (0..n).map(|_| Guest { arrivals: Arc::clone(&arrivals) }).collect();
        let house = House::new(guests(on_the_left), guests(2 - on_the_left));
        let mut sim = Simulation::new(house).unwrap().always_parallel();
        pool.install(|| sim.run()).unwrap();
        assert_eq!(sim.counts().internal, 2);
    }
}

coupled! {
    struct Faulty {
        inputs { value: u32 }
        components {
            log: Log = Log::default(),
            relays: [Relay] = [1.0, -1.0, 1.0, -3.0].map(Relay::new),
            onion: Onion = Onion::new(2, -4.0),
        }
        couplings {
            self.value -> relays[3].value, relays[..].value, log.value, onion.value;
        }
    }
}

#[test]
fn of_several_failures_the_sequential_run_s_is_reported() {
    let sequential = poked!(Faulty::new()).run().unwrap_err().to_string();
    assert!(sequential.starts_with("`relays[3]` at time 1: cannot hold for -3"));
    assert_eq!(poked!(Faulty::new()).always_parallel().run().unwrap_err().to_string(), sequential);
    let deep = poked!(Onion::new(3, -1.0)).always_parallel().run().unwrap_err();
    assert_eq!(deep.path(), "inner.inner.core");
}

#[test]
fn a_deep_model_runs_on_threads() {
    let mut sim = poked!(Onion::new(400, 1.0)).always_parallel();
    sim.run().unwrap();
    assert_eq!(sim.output().out, [7]);
}
