//! Large ties, which a schedule takes apart one member at a time.

use devs_runtime::prelude::*;

#[atomic(outputs(tick: usize))]
#[derive(Debug)]
struct Clock(usize);

impl Atomic for Clock {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(ClockPhase::Active, 0.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.tick.send(self.0);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(ClockPhase::Active, 1.0);
    }
}

const CLOCKS: usize = 50;

macro_rules! clocks {
    ($name:ident $($select:tt)*) => {
        coupled! {
            struct $name {
                ports_of Clock;
                components { clocks: [Clock] = (0..CLOCKS).map(Clock) }
                couplings { clocks[..].tick -> self.tick; }
                $($select)*
            }
        }
    };
}

clocks!(Rising select { clocks });
clocks!(Falling select(|imminent| imminent.len() - 1););

fn assert_steady(model: impl Simulate<Output = ClockOutput>, expected: impl Fn(usize) -> usize) {
    let mut sim = Simulation::new(model).unwrap();
    let mut round = || {
        for turn in 0..CLOCKS {
            sim.step().unwrap();
            assert_eq!(sim.output().tick, [expected(turn)]);
        }
    };
    assert!(allocation_counter::measure(&mut round).count_total > 0);
    round();
    assert_eq!(allocation_counter::measure(round).count_total, 0);
}

#[test]
fn a_steady_tie_keeps_its_order_and_allocates_nothing() {
    assert_steady(Rising::new(), |turn| turn);
    assert_steady(Falling::new(), |turn| CLOCKS - 1 - turn);
}

#[cfg(feature = "network")]
#[test]
fn so_does_one_in_a_network() {
    let network = || {
        let mut network = devs_runtime::network::Network::<(), ClockOutput>::default();
        for index in 0..CLOCKS {
            network.add(&format!("c{index}"), Clock(index)).unwrap();
            network.couple(&format!("c{index}.tick"), "self.tick").unwrap();
        }
        network
    };
    let (mut rising, mut falling) = (network(), network());
    rising.select(&["c0"]).unwrap();
    falling.select_with(|imminent| imminent.len() - 1);
    assert_steady(rising, |turn| turn);
    assert_steady(falling, |turn| CLOCKS - 1 - turn);
}
