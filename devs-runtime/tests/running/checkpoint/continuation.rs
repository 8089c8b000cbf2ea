//! The rest of a restored run is that of an uninterrupted one.

use devs_runtime::prelude::*;
use proptest::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::models::{Row, Shop, busy_shop, json, shop, travelled};

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_run_may_be_cut_after_any_step(
        (len, rows) in (1..4_usize, 1..3_usize),
        period in prop_oneof![Just(0.1), Just(1.0), 0.1..2.0],
        delay in prop_oneof![Just(0.0), Just(1.0), 0.0..3.0],
        resolution in proptest::option::of(prop_oneof![Just(1e-9), Just(0.1)]),
        orders in proptest::collection::vec((0..12_u8, 0..3_u32), 0..6),
    ) {
        let model = || Shop::new(len, rows, period, delay);
        let start = || {
            let settings = Settings::new().start_time(-1.0);
            let settings = resolution.into_iter().fold(settings, Settings::resolution);
            let mut sim = Simulation::with_settings(model(), settings).unwrap();
            for &(time, order) in &orders {
                sim.inject(f64::from(time) / 3.0, |input| input.order.send(order)).unwrap();
            }
            sim
        };
        let (mut whole, mut cut) = (start(), start());
        for _ in 0..25 {
            cut = Simulation::restore(model(), &travelled(&cut)).unwrap();
            prop_assert_eq!((cut.now(), cut.next_time()), (whole.now(), whole.next_time()));
            prop_assert_eq!(cut.step().unwrap(), whole.step().unwrap());
            prop_assert_eq!(cut.model(), whole.model());
            prop_assert_eq!(cut.counts(), whole.counts());
        }
    }
}

#[test]
fn an_infinite_deadline_survives_json() {
    let checkpoint = serde_json::from_str(&json(&busy_shop())).unwrap();
    let sim = Simulation::restore(shop(), &checkpoint).unwrap();
    assert_eq!(sim.model().log.deadline(), f64::INFINITY);
    assert_eq!(sim.model().ticker.deadline(), 12.0);
}

#[test]
fn the_saved_parameters_replace_those_of_the_fresh_model() {
    let sim = Simulation::restore(Shop::new(2, 2, 99.0, 99.0), &travelled(&busy_shop())).unwrap();
    assert_eq!((sim.model().ticker.period, sim.model().ticker.sent), (4.0, 2));
}

#[test]
fn keys_may_come_in_any_order() {
    fn reversed(value: &Value) -> String {
        match value {
            Value::Object(map) => {
                let pairs =
                    map.iter().rev().map(|(key, value)| format!("{key:?}:{}", reversed(value)));
                format!("{{{}}}", pairs.collect::<Vec<_>>().join(","))
            }
            Value::Array(items) => {
                format!("[{}]", items.iter().map(reversed).collect::<Vec<_>>().join(","))
            }
            scalar => scalar.to_string(),
        }
    }
    let original = json(&busy_shop());
    let sorted: Value = serde_json::from_str(&original).unwrap();
    for text in [sorted.to_string(), reversed(&sorted)] {
        assert_ne!(text, original);
        let sim = Simulation::restore(shop(), &serde_json::from_str(&text).unwrap()).unwrap();
        assert_eq!(json(&sim), original);
    }
}

#[test]
fn a_model_a_thousand_deep_fits_in_json() {
    let model = || Row::new(1, 1000, 1.0);
    let mut sim = Simulation::new(model()).unwrap();
    sim.inject(0.0, |input| input.job.send(7)).unwrap();
    sim.run_until(2.5).unwrap();
    let mut sim = Simulation::restore(model(), &travelled(&sim)).unwrap();
    assert_eq!(sim.step().unwrap(), Some(3.0));
    assert_eq!(sim.output().done, [7]);
}

#[atomic]
#[derive(Serialize, Deserialize)]
struct Spinner;

impl Atomic for Spinner {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(SpinnerPhase::Active, 0.0);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        cx.resume();
    }
}

#[test]
fn the_steps_at_one_instant_go_on_counting() {
    let settings = Settings::new().max_steps_per_instant(10);
    let mut sim = Simulation::with_settings(Spinner, settings).unwrap();
    sim.run_steps(7).unwrap();
    let mut sim = Simulation::restore(Spinner, &travelled(&sim)).unwrap();
    assert!(matches!(sim.run(), Err(devs_runtime::Error::Illegitimate { .. })));
    assert_eq!(sim.counts().steps, 10);
}

#[cfg(feature = "parallel")]
#[test]
fn a_run_on_threads_is_saved_like_any_other() {
    let (mut plain, mut threaded) = (busy_shop(), busy_shop().parallel());
    plain.run_until(20.0).unwrap();
    threaded.run_until(20.0).unwrap();
    assert_eq!(serde_json::to_string(&threaded.checkpoint().unwrap()).unwrap(), json(&plain));
}

/// Sends its sum once, at time 1. Input adds to the sum.
#[atomic(inputs(add: u32), outputs(sum: u32))]
#[derive(Serialize, Deserialize)]
struct Adder(u32);

impl Atomic for Adder {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(AdderPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.sum.send(self.0);
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.0 += input.add.iter().sum::<u32>();
    }
}

coupled! {
    struct Turns {
        outputs { sum: u32 }
        components { pair: [Adder] = [1, 10].map(Adder), first: Adder = Adder(100) }
        couplings {
            first.sum -> pair[..].add, self.sum;
            pair[0].sum -> pair[1].add;
            pair[..].sum -> self.sum;
        }
        select { first, pair }
    }
}

#[test]
fn a_classic_run_may_be_cut_between_the_turns_of_one_instant() {
    let settings = Settings::new().start_time(7.0).resolution(0.5);
    let mut sim = Simulation::with_settings(Turns::new(), settings).unwrap();
    for sum in [100, 1 + 100, 10 + 100 + 101] {
        sim = Simulation::restore(Turns::new(), &travelled(&sim)).unwrap();
        assert_eq!(sim.step().unwrap(), Some(8.0));
        assert_eq!(sim.output().sum, [sum]);
    }
    assert_eq!(sim.step().unwrap(), None);
}

#[cfg(all(feature = "parallel", feature = "trace"))]
#[test]
fn a_restored_run_on_threads_has_the_trace_of_the_uninterrupted_one() {
    use devs_runtime::trace::{Format, Trace};

    let (mut whole, mut cut) = (Vec::new(), Vec::new());
    let mut sim = busy_shop().observe(Trace::new(&mut whole, Format::JsonLines).unwrap());
    let restored = Simulation::restore(shop(), &sim.checkpoint().unwrap()).unwrap();
    let mut restored =
        restored.parallel().observe(Trace::new(&mut cut, Format::JsonLines).unwrap());
    sim.run_until(30.0).unwrap();
    restored.run_until(30.0).unwrap();
    sim.close().unwrap();
    restored.close().unwrap();
    let whole = String::from_utf8(whole).unwrap();
    assert!(whole.contains(r#""port":"order","value":70"#));
    assert_eq!(String::from_utf8(cut).unwrap(), whole);
}
