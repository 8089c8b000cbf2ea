use std::collections::VecDeque;
use std::fmt::{self, Debug};

use devs_runtime::observe::Observable;
use devs_runtime::prelude::*;
use devs_runtime::trace::{Format, Trace};

/// A value whose `Debug` text is exactly this.
#[derive(Clone)]
pub struct Raw<'a>(pub &'a str);

impl Debug for Raw<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// Sends each value at its time.
#[atomic(outputs(out: T))]
pub struct Script<T: Clone>(VecDeque<(f64, T)>);

impl<T: Clone> Script<T> {
    pub fn at(values: impl IntoIterator<Item = (f64, T)>) -> Self {
        Self(values.into_iter().collect())
    }

    /// At the times 1, 2, 3 and so on.
    pub fn of(values: impl IntoIterator<Item = T>) -> Self {
        Self::at((1..).map(f64::from).zip(values))
    }
}

impl<T: Clone> Debug for Script<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Script")
    }
}

impl<T: Clone> Atomic for Script<T> {
    fn init(&mut self, cx: &mut Context<Self>) {
        match self.0.front() {
            Some(&(time, _)) => cx.hold_until(ScriptPhase::Active, time),
            None => cx.passivate(),
        }
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.out.send(self.0[0].1.clone());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.0.pop_front();
        self.init(cx);
    }
}

/// Holds a number for half a unit of time, then tells whether it was negative.
#[atomic(inputs(x: i32), outputs(negative: bool), phases(Idle, Busy))]
#[derive(Debug)]
pub struct Judge {
    held: Option<i32>,
}

impl Atomic for Judge {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.held = Some(input.x[0]);
        cx.hold_in(JudgePhase::Busy, 0.5);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.negative.send(self.held < Some(0));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.held = None;
        cx.passivate();
    }
}

coupled! {
    pub struct Bench {
        inputs { x: i32 }
        outputs { verdict: bool }
        components { judges: [Judge] = [Judge { held: None }] }
        couplings { self.x -> judges[..].x; judges[..].negative -> self.verdict; }
    }
}

coupled! {
    pub struct Court(numbers: &[i32]) {
        components {
            script: Script<i32> = Script::of(numbers.iter().copied()),
            bench: Bench = Bench::new(),
        }
        couplings { script.out -> bench.x; }
    }
}

pub fn traced_from(start: f64, end: f64, model: impl Observable, format: Format) -> String {
    let mut bytes = Vec::new();
    let sim = Simulation::with_settings(model, Settings::new().start_time(start)).unwrap();
    let mut sim = sim.observe(Trace::new(&mut bytes, format).unwrap());
    sim.run_until(end).unwrap();
    sim.close().unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn traced(model: impl Observable, format: Format) -> String {
    traced_from(0.0, f64::INFINITY, model, format)
}

/// Rising times of every size and sign.
pub fn any_times() -> impl proptest::strategy::Strategy<Value = Vec<f64>> {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL};
    use proptest::prelude::*;
    let time = prop_oneof![POSITIVE | NEGATIVE | NORMAL | SUBNORMAL, -10.0..10.0];
    proptest::collection::vec(time, 1..8).prop_map(|mut times| {
        times.sort_by(f64::total_cmp);
        times
    })
}
