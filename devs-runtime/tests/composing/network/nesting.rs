use devs_runtime::network::{IntoComponent, Network};
use devs_runtime::{Error, NESTING_LIMIT, prelude::*};

use crate::models::{room, timer};
use crate::traces::Lines;

/// `levels` networks, one inside the other, around a timer that is wired through all of them.
fn tower(levels: usize) -> Network {
    fn wrap(inner: impl IntoComponent) -> Network {
        let mut outer = room();
        outer.add_input::<u32>("set").unwrap();
        outer.add("a", inner).unwrap();
        outer.couple("self.set", "a.set").unwrap();
        outer.couple("a.out", "self.out").unwrap();
        outer
    }
    (1..levels).fold(wrap(timer(2.0, 0)), |inner, _| wrap(inner))
}

#[test]
fn the_deepest_network_is_traced_within_the_stated_stack() {
    let thread = std::thread::Builder::new().stack_size(4 << 20);
    thread.spawn(trace_the_deepest_network).unwrap().join().unwrap();
}

fn trace_the_deepest_network() {
    let tower = tower(NESTING_LIMIT);
    let (set, out) = (tower.input::<u32>("set").unwrap(), tower.output::<u32>("out").unwrap());
    let mut sim = Simulation::new(tower).unwrap().observe(Lines::default());
    sim.inject(1.0, |input| set.send(input, 7)).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.now(), out.read(sim.output())), (3.0, &[7][..]));
    // The message passes each level and the timer twice, and the timer has three transitions.
    assert_eq!(sim.close().unwrap().1.0.len(), 2 * (NESTING_LIMIT + 1) + 3);
}

#[test]
fn a_network_far_past_the_limit_is_an_error_and_drops() {
    let error = Simulation::new(tower(10_000)).unwrap_err();
    assert!(matches!(error, Error::TooDeep { .. }), "{error}");
}
