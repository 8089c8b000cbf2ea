//! Parallel DEVS, and the faults that other simulators have had with it.

use devs_runtime::prelude::*;

use crate::models::{Log, Onion, Script, Ticker};

/// Due at 10. It notes each transition with its time, elapsed time and sigma.
#[atomic(inputs(poke: ()))]
#[derive(Default)]
struct Timer(Vec<(&'static str, f64, f64, f64)>);

impl Timer {
    fn note(&mut self, kind: &'static str, cx: &Context<Self>) {
        self.0.push((kind, cx.now(), cx.elapsed(), cx.sigma()));
    }
}

impl Atomic for Timer {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(TimerPhase::Active, 10.0);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.note("int", cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        self.note("ext", cx);
    }
}

#[test]
fn input_never_moves_a_deadline_and_confluence_is_internal_first() {
    let mut sim = Simulation::new(Timer::default()).unwrap();
    for time in [4.0, 10.0] {
        sim.inject(time, |input| input.poke.send(())).unwrap();
    }
    sim.run().unwrap();
    let never = f64::INFINITY;
    let expected = [("ext", 4.0, 4.0, 6.0), ("int", 10.0, 6.0, 0.0), ("ext", 10.0, 0.0, never)];
    assert_eq!(sim.model().0, expected);
    let counts = sim.counts();
    assert_eq!((counts.steps, counts.internal, counts.external, counts.confluent), (2, 0, 1, 1));
}

#[test]
fn a_deadline_survives_inputs_at_awkward_times_exactly() {
    let mut sim = Simulation::new(Timer::default()).unwrap();
    for tick in 1..100 {
        sim.inject(f64::from(tick) * 0.1, |input| input.poke.send(())).unwrap();
    }
    sim.run().unwrap();
    assert_eq!(sim.now(), 10.0);
}

#[test]
fn an_internal_transition_that_schedules_nothing_waits_in_its_phase() {
    let mut sim = Simulation::new(Timer::default()).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.phase(), sim.next_time()), (TimerPhase::Active, f64::INFINITY));
}

#[atomic(inputs(poke: ()))]
struct Resumer;

impl Atomic for Resumer {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(ResumerPhase::Active, 2.0);
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        cx.resume();
    }
}

#[test]
fn resuming_at_the_deadline_keeps_it() {
    let mut sim = Simulation::new(Resumer).unwrap();
    sim.inject(2.0, |input| input.poke.send(())).unwrap();
    let times = [(); 3].map(|()| sim.step().unwrap());
    assert_eq!(times, [Some(2.0), Some(2.0), None]);
    assert_eq!(sim.phase(), ResumerPhase::Passive);
}

coupled! {
    struct Lower {
        outputs { out: u32 }
        components { script: Script = Script::new(&[(3.0, 5)]) }
        couplings { script.out -> self.out; }
    }
}

coupled! {
    struct Upper {
        outputs { out: u32 }
        components { lower: Lower = Lower::new() }
        couplings { lower.out -> self.out; }
    }
}

coupled! {
    struct Across {
        components {
            upper: Upper = Upper::new(),
            onion: Onion = Onion::new(2, 0.0),
            log: Log = Log::default(),
        }
        couplings {
            upper.out -> onion.value;
            onion.out -> log.value;
        }
    }
}

#[test]
fn a_message_up_two_levels_and_down_two_arrives_once_at_the_same_time() {
    let mut sim = Simulation::new(Across::new()).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.model().log.bags, [(3.0, vec![5])]);
    assert_eq!(sim.counts().messages, 2);
}

/// Sends its value at 1, and takes on any that it receives.
#[atomic(inputs(value: u32), outputs(out: u32))]
struct Swapper(u32);

impl Atomic for Swapper {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(SwapperPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.out.send(self.0);
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.0 = input.value[0];
    }
}

coupled! {
    struct Swap {
        components { a: Swapper = Swapper(1), b: Swapper = Swapper(2) }
        couplings {
            a.out -> b.value;
            b.out -> a.value;
        }
    }
}

#[test]
fn simultaneous_outputs_come_from_the_earlier_states_in_both_directions() {
    let mut sim = Simulation::new(Swap::new()).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.model().a.0, sim.model().b.0), (2, 1));
}

coupled! {
    struct Ticks(a: Ticker, b: Ticker) {
        components { first: Ticker = a, second: Ticker = b, log: Log = Log::default() }
        couplings {
            first.out -> log.value;
            second.out -> log.value;
        }
    }
}

fn ticker(period: f64, label: u32) -> Ticker {
    Ticker { period, label, copies: 1 }
}

#[test]
fn equal_values_sent_at_once_both_arrive_in_one_transition() {
    let mut sim = Simulation::new(Ticks::new(ticker(1.0, 9), ticker(1.0, 9))).unwrap();
    sim.run_until(1.0).unwrap();
    assert_eq!(sim.model().log.bags, [(1.0, vec![9, 9])]);
}

#[test]
fn a_resolution_makes_every_tenth_fast_tick_meet_a_slow_one() {
    let meetings = |settings| {
        let model = Ticks::new(ticker(0.1, 1), ticker(1.0, 2));
        let mut sim = Simulation::with_settings(model, settings).unwrap();
        sim.run_until(1000.0).unwrap();
        let bags = &sim.model().log.bags;
        bags.iter().filter(|(_, bag)| bag == &[1, 2]).map(|&(time, _)| time).collect::<Vec<_>>()
    };
    let whole_times: Vec<f64> = (1..=1000).map(f64::from).collect();
    assert_eq!(meetings(Settings::new().resolution(1e-9)), whole_times);
    assert!(!meetings(Settings::new()).contains(&1.0));
}
