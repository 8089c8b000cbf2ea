use std::rc::Rc;

use devs_runtime::distributed::{Coordination, Plan};
use devs_runtime::observe::Filter;
use devs_runtime::prelude::*;

use crate::mpirun::succeeds;
use crate::trace::Log;

/// Passes a token on after `delay`, with one more byte.
#[atomic(inputs(token: Vec<u8>), outputs(token: Vec<u8>))]
#[derive(Debug, Default)]
pub struct Relay {
    delay: f64,
    pub token: Vec<u8>,
    pub visits: u32,
    exited_at: Option<f64>,
}

impl Atomic for Relay {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.token = [&input.token[0][..], &[0]].concat();
        self.visits += 1;
        cx.hold_in(RelayPhase::Active, self.delay);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.token.send(self.token.clone());
    }

    fn exit(&mut self, cx: &Context<Self>) {
        self.exited_at = Some(cx.now());
    }
}

coupled! {
    pub struct Circle(n: usize, delay: f64) {
        inputs { token: Vec<u8> }
        outputs { lap: usize }
        components {
            relays: [Relay] = (0..n).map(|_| Relay { delay, ..Relay::default() }),
            spare: Relay = Relay::default(),
        }
        couplings {
            self.token -> relays[0].token;
            for i in 0..n { relays[i].token -> relays[(i + 1) % n].token; }
            relays[n - 1].token.map(|token| token.len()) -> self.lap;
        }
    }
}

#[test]
fn the_calls_mean_what_they_do_in_one_process() {
    succeeds(&[2], |world| {
        let plan = Plan::new().settings(Settings::new().start_time(10.0));
        let mut sim = world.simulate_with(&plan, || Circle::new(4, 1.0))?;
        assert_eq!((sim.step()?, sim.now()), (None, 10.0));
        assert!(sim.inject(9.0, |_| {}).is_err() && sim.run_until(9.0).is_err());
        assert!(sim.run_until(f64::NAN).is_err());
        sim.inject(10.0, |input| input.token.send(Vec::new()))?;
        sim.run_until(12.5)?;
        assert_eq!((sim.now(), sim.next_time()), (12.5, 13.0));
        assert_eq!(sim.run_steps(2)?, 2);
        assert_eq!(sim.output().lap[..], [4][..usize::from(world.is_coordinator())]);

        // Only rank 1 can say no.
        sim.run_while(|sim| sim.model().relays.get(2).is_none_or(|relay| relay.visits < 2))?;
        assert_eq!((sim.now(), sim.counts().messages), (16.0, 7));
        let visits = sim.gather(|circle| &circle.relays, |relay| relay.visits)?;
        assert_eq!(visits, world.is_coordinator().then(|| vec![2, 2, 2, 1]));
        assert_eq!(sim.read("relays[3]", |circle| circle.relays[3].token.len())?, 4);
        assert!(sim.read("relays[4]", |_| ()).unwrap_err().to_string().contains("`relays[4]`"));

        let circle = sim.finish();
        assert_eq!(
            circle.relays.iter().map(|it| it.exited_at).collect::<Vec<_>>(),
            [Some(16.0); 2]
        );
        assert_eq!(circle.spare.exited_at, (world.rank() == 1).then_some(16.0));
        Ok(())
    });
}

#[test]
fn large_messages_cross_in_both_directions_at_once() {
    succeeds(&[2], |world| {
        for coordination in [Coordination::Peer, Coordination::Standard] {
            let plan = Plan::new().coordination(coordination);
            let mut sim = world.simulate_with(&plan, || Circle::new(2, 1.0))?;
            sim.inject(0.0, |input| input.token.send(vec![7; 200_000]))?;
            sim.inject(1.0, |input| input.token.send(vec![8; 100_000]))?;
            sim.run_until(2.0)?;
            let tokens =
                sim.gather(|it| &it.relays, |relay| (relay.token[0], relay.token.len()))?;
            assert!(tokens.is_none_or(|tokens| tokens == [(7, 200_003), (8, 100_002)]));
        }
        Ok(())
    });
}

#[test]
fn a_filter_on_rank_0_applies_to_all_ranks() {
    succeeds(&[2], |world| {
        let log = || Filter::new().only("relays[3]").apply(Log::default());
        let mut alone = Simulation::new(Circle::new(4, 1.0))?.observe(log());
        let mut spread = world.simulate(|| Circle::new(4, 1.0))?.observe(log())?;
        alone.inject(0.0, |input| input.token.send(Vec::new()))?;
        spread.inject(0.0, |input| input.token.send(Vec::new()))?;
        alone.run_until(5.0)?;
        spread.run_until(5.0)?;
        let (expected, seen) = (alone.close()?.1.into_inner(), spread.close()?.1.into_inner());
        // Its first state, an input, a transition, an output and a transition.
        assert_eq!(expected.0.len(), 5);
        seen.assert_equals(&if world.is_coordinator() { expected } else { Log::default() });
        Ok(())
    });
}

/// It has neither `Debug` nor serde, and is not `Send`.
#[derive(Clone)]
struct Secret(Rc<u8>);

#[atomic(outputs(secret: Secret))]
struct Teller(Secret);

impl Atomic for Teller {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(TellerPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.secret.send(self.0.clone());
    }
}

coupled! {
    struct Office {
        outputs { token: Vec<u8> }
        components { tellers: [Teller] = (0..3).map(|id| Teller(Secret(Rc::new(id)))) }
        couplings {
            for i in 0..tellers.len() {
                if *tellers[i].0.0 > 0 {
                    tellers[i].secret.map(|secret| vec![*secret.0]) -> self.token;
                }
            }
        }
    }
}

coupled! {
    struct Firm {
        components {
            relay: Relay = Relay::default(),
            office: Office = Office::new(),
        }
        couplings { office.token -> relay.token; }
    }
}

#[test]
fn a_component_may_read_its_members_and_use_messages_without_serde() {
    succeeds(&[2], |world| {
        let mut sim = world.simulate_with(&Plan::new().build_in_full(), Firm::new)?;
        sim.run()?;
        assert_eq!(sim.read("relay", |firm| firm.relay.token.clone())?, [1, 0]);
        let error = sim.gather(|firm| &firm.office.tellers, |_| ()).unwrap_err();
        assert!(error.to_string().contains("use `read`"));
        Ok(())
    });
}

coupled! {
    struct Store(n: usize) {
        inputs { token: Vec<u8> }
        components {
            idle: Relay = Relay::default(),
            relays: [Relay] = (0..n).map(|_| Relay::default()),
        }
        couplings { self.token -> relays[..].token; }
    }
}

#[test]
fn an_array_may_have_fewer_members_than_there_are_ranks() {
    succeeds(&[3], |world| {
        for n in 0..3 {
            let mut sim = world.simulate(|| Store::new(n))?;
            sim.inject(1.0, |input| input.token.send(Vec::new()))?;
            sim.run()?;
            let visits = sim.gather(|store| &store.relays, |relay| relay.visits)?;
            assert_eq!(visits, world.is_coordinator().then(|| vec![1; n]));
            assert_eq!((sim.now(), sim.counts().messages), (1.0, n as u64));
        }
        Ok(())
    });
}
