//! With `crate = path`, generated code never says `devs_runtime`.

// Here that name means this test, as if the dependency had been renamed.
extern crate devs_runtime as simulator;
extern crate self as devs_runtime;

mod toolbox {
    pub extern crate devs_runtime as devs;
}

use toolbox::devs::prelude::*;

#[atomic(crate = simulator, inputs(start: (), #[cfg(doc)] debug: ()), outputs(ring: u8))]
struct Timer;

machine! {
    crate = simulator;
    impl Timer {
        to start passivate in Passive;
        when in Passive and receive start go to Active;
        hold in Active for 2.0;
        after Active output ring(7);
        from Active go to Passive;
    }
}

#[atomic(crate = "crate::toolbox::devs", ports_of = Timer)]
struct Mute;

impl Atomic for Mute {}

coupled! {
    crate = crate::toolbox::devs;
    struct Clock {
        inputs { start: () }
        outputs { ring: u8 }
        components {
            timers: [Timer] = [Timer, Timer],
            mute: Option<Mute> = Some(Mute),
        }
        couplings {
            self.start -> timers[|()| 0].start, mute.start;
            timers[0].ring -> timers[|_| 1].start.map(|_| ());
            #[cfg(test)]
            timers[1].ring -> self.ring;
        }
        select { mute }
    }
}

#[test]
fn the_runtime_may_be_renamed_or_re_exported() {
    let mut sim = Simulation::new(Clock::new()).unwrap();
    sim.inject(0.0, |input| input.start.send(())).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.now(), sim.output().ring[0]), (4.0, 7));
}
