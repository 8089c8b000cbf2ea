//! Input comes in the first step of an instant, unless a component passes it on.

use devs_runtime::explore::{Explorer, Verdict};
use devs_runtime::prelude::*;

/// Blinks at time 1, for `steps` steps. It is hit by input that comes in the step after those.
#[atomic(inputs(poke: ()), phases(Dark, Blinking, Fading, Hit))]
#[derive(Clone, PartialEq, Eq, Hash)]
struct Target {
    steps: u8,
}

machine! {
    impl Target {
        on a tie receive first;
        to start hold in Blinking for 1.0;
        from Blinking go to Fading;
        hold in Fading for 0.0;
        from Fading if self.steps > 1 go to Fading { self.steps -= 1; }
        from Fading go to Dark;
        when in Fading and receive poke if self.steps == 1 go to Hit;
        passivate in Dark;
        passivate in Hit;
    }
}

#[atomic(inputs(poke: ()), outputs(poke: ()))]
#[derive(Clone, PartialEq, Eq, Hash)]
struct Relay;

machine! {
    impl Relay {
        to start passivate in Passive;
        when in Passive and receive poke go to Active;
        hold in Active for 0.0;
        after Active output poke;
        from Active go to Passive;
    }
}

coupled! {
    #[derive(Clone)]
    struct Range(steps: u8, count: usize) {
        inputs { poke: () }
        components { relays: [Relay] = vec![Relay; count], target: Target = Target { steps } }
        couplings {
            if count == 0 {
                self.poke -> target.poke;
            } else {
                self.poke -> relays[0].poke;
                relays[count - 1].poke -> target.poke;
            }
            for k in 1..count {
                relays[k - 1].poke -> relays[k].poke;
            }
        }
    }
}

fn is_whole(range: &Range) -> bool {
    range.target.phase() != TargetPhase::Hit
}

#[test]
fn each_relay_puts_the_input_one_step_later() {
    for (steps, relays) in (1..4).flat_map(|steps| (0..4).map(move |relays| (steps, relays))) {
        let explorer = Explorer::new(Range::new(steps, relays), 1.0);
        let findings =
            explorer.input("poke", |input| input.poke.send(())).always("whole", is_whole);
        let expected = if relays == usize::from(steps) { Verdict::Fails } else { Verdict::Holds };
        assert_eq!(findings.run().unwrap().verdict(), expected, "{steps} steps, {relays} relays");
    }
}

#[test]
fn an_injection_within_an_instant_lies_outside_the_proof() {
    let mut sim = Simulation::new(Range::new(1, 0)).unwrap();
    sim.step().unwrap();
    sim.inject(sim.now(), |input| input.poke.send(())).unwrap();
    sim.run().unwrap();
    assert!(!is_whole(sim.model()));
}
