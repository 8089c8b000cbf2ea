//! Runs a case in its modes, and compares all that can be seen with the reference.

use devs_runtime::federation::Federate;
use devs_runtime::observe::{Observer, Transition, TransitionKind};
use devs_runtime::prelude::*;
use devs_runtime::realtime::{FakeClock, RealTime};
use devs_runtime::{Cause, Driver};

use crate::models::{Chosen, Free, Ordered, network, worker};
use crate::plan::{Case, Pause, Root, Select};
use crate::reference::{History, Step};
use crate::roots::{Hosted, Subject};

pub fn compare(case: &Case, expected: &History) {
    let Case { plan, modes, .. } = case;
    match (modes.root, modes.select) {
        (Root::Atomic, _) => host(case, expected, || worker(plan.solo, *modes)),
        (Root::Network, _) => host(case, expected, || network(plan, *modes)),
        (Root::Coupled, Select::None) => host(case, expected, || Free::new(plan, *modes)),
        (Root::Coupled, Select::Order) => host(case, expected, || Ordered::new(plan, *modes)),
        (Root::Coupled, Select::Function) => host(case, expected, || Chosen::new(plan, *modes)),
    }
}

fn start<M: Simulate>(model: M, case: &Case) -> Simulation<M> {
    let settings = Settings::new().start_time(case.start);
    let settings = if case.modes.grid { settings.resolution(0.1) } else { settings };
    Simulation::with_settings(model, settings).unwrap()
}

fn host<M: Subject>(case: &Case, expected: &History, build: impl Fn() -> M)
where
    Hosted<M>: Subject,
{
    if case.modes.hosted {
        repeat(case, expected, &|| Federate::new(start(build(), case)));
    } else {
        repeat(case, expected, &build);
    }
}

fn repeat<M: Subject>(case: &Case, expected: &History, build: &dyn Fn() -> M) {
    let mut model = build();
    for _ in 0..=u8::from(case.modes.twice) {
        let mut sim = start(model, case);
        for (time, value) in case.injections() {
            sim.inject(time, |input| input.x.send(value)).unwrap();
        }
        let (first, steps) = expected.steps.split_at(case.first_steps.min(expected.steps.len()));
        take_steps(&mut sim, first);
        if let Some(next) =
            steps.first().filter(|_| M::CAN_PAUSE && case.modes.pause != Pause::None)
        {
            match M::copy(&sim, case.modes.pause, build()) {
                Ok(copy) if !next.was_working => sim = copy,
                Ok(_) => panic!("an activity under way was lost in silence"),
                Err(error) => assert!(next.was_working && error.contains("under way"), "{error}"),
            }
        }
        let rest = Rest { case, steps, steps_in_all: expected.steps.len() as u64 };
        model = if case.modes.threads > 0 { M::on_threads(sim, &rest) } else { rest.observe(sim) };
        assert_eq!(model.final_states(), expected.states);
    }
}

fn bits(time: f64) -> u64 {
    (time + 0.0).to_bits()
}

fn take_steps<M: Subject, D: Driver<M>>(sim: &mut Simulation<M, D>, steps: &[Step]) {
    for step in steps {
        assert_eq!(sim.step().unwrap().map(bits), Some(bits(step.time)));
        assert_eq!(*sim.output().y, step.output);
    }
}

/// What is left of a run after its pause.
pub struct Rest<'a> {
    case: &'a Case,
    steps: &'a [Step],
    steps_in_all: u64,
}

#[derive(Default)]
struct Witness {
    states: Vec<String>,
    closed_at: Option<f64>,
}

impl Observer for Witness {
    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        if transition.kind != TransitionKind::Initial {
            self.states.push(format!("{:?}", transition.state));
        }
        Ok(())
    }

    fn close(&mut self, time: f64) -> Result<(), Cause> {
        self.closed_at = Some(time);
        Ok(())
    }
}

impl Rest<'_> {
    pub fn observe<M: Subject, D: Driver<M>>(&self, sim: Simulation<M, D>) -> M {
        let mut witnesses = [Witness::default(), Witness::default()];
        let [first, second] = &mut witnesses;
        let model = match self.case.modes.observers {
            0 => self.run(sim).finish(),
            1 => self.run(sim.observe(first)).close().unwrap().0,
            _ => self.run(sim.observe(first).observe(second)).close().unwrap().0,
        };
        let changed = self.steps.iter().flat_map(|step| &step.changed);
        let changed: Vec<_> = changed.map(|state| format!("{state:?}")).collect();
        for witness in &witnesses[..self.case.modes.observers] {
            assert_eq!(witness.closed_at, Some(self.case.end));
            if self.case.modes.hosted {
                assert_eq!(witness.states.len(), self.steps.len(), "the host is one atomic model");
            } else {
                assert_eq!(witness.states, changed);
            }
        }
        model
    }

    fn run<M: Subject, D: Driver<M>>(&self, mut sim: Simulation<M, D>) -> Simulation<M, D> {
        if self.case.modes.real_time {
            let mut heard = Vec::new();
            let mut real = RealTime::with_clock(sim, FakeClock::new()).on_output(|time, output| {
                heard.push((bits(time), output.y.to_vec()));
                Ok(())
            });
            real.run_until(self.case.end).unwrap();
            sim = real.into_simulation();
            let sent = self.steps.iter().filter(|step| !step.output.is_empty());
            assert_eq!(
                heard,
                sent.map(|it| (bits(it.time), it.output.clone())).collect::<Vec<_>>()
            );
        } else {
            take_steps(&mut sim, if self.case.modes.at_once { &[] } else { self.steps });
            sim.run_until(self.case.end).unwrap();
        }
        assert_eq!((sim.now(), sim.counts().steps), (self.case.end, self.steps_in_all));
        sim
    }
}
