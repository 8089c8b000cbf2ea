use std::cell::Cell;
use std::rc::Rc;

use devs_runtime::network::{Network, Opaque};
use devs_runtime::{Error, NESTING_LIMIT, prelude::*};

use crate::models::{Log, Script, Timer, TimerInput, TimerOutput, logged, room, run, timer};

#[test]
fn a_bag_follows_the_order_of_the_couplings_with_own_input_last() {
    let mut network = Network::new();
    let value = network.add_input::<u32>("value").unwrap();
    network.add("log", Log::default()).unwrap();
    network.couple("self.value", "log.value").unwrap();
    for n in 1..=3 {
        network.add(&format!("t{n}"), timer(1.0, n)).unwrap();
    }
    for source in ["t2.out", "t3.out", "t1.out"] {
        network.couple(source, "log.value").unwrap();
    }
    let mut sim = Simulation::new(network).unwrap();
    sim.inject(1.0, |input| value.send(input, 9)).unwrap();
    sim.run().unwrap();
    assert_eq!(logged(sim.model()), [(1.0, vec![2, 3, 1, 9])]);
    assert_eq!((sim.counts().steps, sim.counts().transitions()), (1, 4));
}

#[test]
fn a_translation_that_drops_everything_causes_no_transition() {
    let mut network = Network::new();
    network.add("words", Script(vec![(1.0, "x"), (2.0, "7"), (2.0, "y")])).unwrap();
    network.add("log", Log::default()).unwrap();
    network.couple_with("words.out", "log.value", |word: &&str| word.parse::<u32>().ok()).unwrap();
    assert_eq!(logged(&run(network)), [(2.0, vec![7])]);
}

coupled! {
    struct Relay {
        inputs { set: u32 }
        outputs { out: u32 }
        components { timer: Timer = timer(5.0, 0) }
        couplings { self.set -> timer.set; timer.out -> self.out; }
    }
}

fn around_a_relay() -> Network<TimerInput, TimerOutput> {
    let mut network = Network::default();
    network.add("relay", Relay::new()).unwrap();
    network.couple("self.set", "relay.set").unwrap();
    network.couple("relay.out", "self.out").unwrap();
    network
}

coupled! {
    struct Frame {
        components {
            source: Timer = timer(1.0, 7),
            networks: [Network<TimerInput, TimerOutput>] = (0..2).map(|_| around_a_relay()),
            log: Log = Log::default(),
        }
        couplings { source.out -> networks[1].set; networks[..].out -> log.value; }
    }
}

#[test]
fn coupled_models_and_networks_nest_in_each_other() {
    let mut sim = Simulation::new(Frame::new()).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.model().log.0, [(5.0, vec![0]), (6.0, vec![7])]);
    assert_eq!(sim.model().networks[1].component::<Relay>("relay").unwrap().timer.value, 7);
}

/// Neither it nor its message is `Debug` or `Send`.
#[atomic(inputs(token: Token), outputs(token: Token))]
struct Plain(Rc<Cell<u32>>);

#[derive(Clone)]
struct Token(Rc<Cell<u32>>);

impl Atomic for Plain {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(PlainPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.token.send(Token(Rc::clone(&self.0)));
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        input.token[0].0.set(10);
    }

    fn exit(&mut self, _: &Context<Self>) {
        self.0.set(self.0.get() + 1);
    }
}

#[test]
fn an_opaque_model_needs_only_clone_of_its_messages() {
    let (first, second) = (Rc::new(Cell::new(0)), Rc::new(Cell::new(0)));
    let mut network = Network::new();
    network.add("first", Opaque(Plain(Rc::clone(&first)))).unwrap();
    network.add("second", Opaque(Plain(Rc::clone(&second)))).unwrap();
    network.couple("first.token", "second.token").unwrap();
    run(network);
    assert_eq!((first.get(), second.get()), (11, 1));
}

fn wrapped(levels: usize, mut inner: Network) -> Network {
    for _ in 0..levels {
        let mut outer = room();
        outer.add("inner", inner).unwrap();
        outer.couple("inner.out", "self.out").unwrap();
        inner = outer;
    }
    inner
}

#[test]
fn networks_nest_up_to_the_limit() {
    let nest = |levels| {
        let mut core = room();
        core.add("timer", timer(1.0, 7)).unwrap();
        core.couple("timer.out", "self.out").unwrap();
        Simulation::new(wrapped(levels, core))
    };
    let mut sim = nest(NESTING_LIMIT - 1).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.model().output::<u32>("out").unwrap().read(sim.output()), [7]);
    assert!(matches!(nest(NESTING_LIMIT), Err(Error::TooDeep { .. })));
}

#[test]
fn an_error_has_the_path_and_the_network_can_start_again() {
    let mut core = room();
    core.add("script", Script(vec![(2.0, 13_u32), (3.0, 1)])).unwrap();
    core.add("log", Log::default()).unwrap();
    core.couple("script.out", "log.value").unwrap();
    let mut sim = Simulation::new(wrapped(2, core)).unwrap();
    assert_eq!(sim.run().unwrap_err().to_string(), "`inner.inner.log` at time 2: unlucky");
    assert!(matches!(sim.run(), Err(Error::Halted { .. })));
    let network = run(sim.finish());
    let log = network.component::<Log>("inner.inner.log").unwrap();
    assert_eq!(log.0, [(2.0, vec![13]), (3.0, vec![1])]);
}

#[test]
fn an_endless_instant_names_the_models_in_the_loop() {
    let mut network = Network::new();
    network.add("ping", timer(0.0, 1)).unwrap();
    network.add("pong", timer(0.0, 1)).unwrap();
    network.add("idle", timer(9.0, 1)).unwrap();
    network.couple("ping.out", "pong.set").unwrap();
    network.couple("pong.out", "ping.set").unwrap();
    let settings = Settings::new().max_steps_per_instant(50);
    let error = Simulation::with_settings(network, settings).unwrap().run().unwrap_err();
    assert!(error.to_string().contains("a loop through `ping`, `pong`;"), "{error}");
}

#[test]
fn input_for_a_port_of_another_network_is_an_error() {
    let stranger = Network::new().add_input::<bool>("set").unwrap();
    let mut network = Network::new();
    network.add_input::<u32>("set").unwrap();
    let mut sim = Simulation::new(network).unwrap();
    sim.inject(1.0, |input| stranger.send(input, true)).unwrap();
    assert_eq!(
        sim.run().unwrap_err().to_string(),
        "`Network` at time 1: cannot deliver input: `self.set` carries `u32`, not `bool`"
    );
}

#[test]
fn a_bad_duration_names_the_component() {
    let mut network = Network::new();
    network.add("timer", timer(1.0, 1)).unwrap();
    network.add("hasty", timer(-1.0, 1)).unwrap();
    assert_eq!(Simulation::new(network).unwrap_err().path(), "hasty");
}
