use devs_runtime::Cause;
use devs_runtime::observe::{Message, Observable, Observer, Transition};
use devs_runtime::prelude::*;

/// Writes each event as a line.
#[derive(Debug, Default, PartialEq)]
pub struct Log(pub Vec<String>);

impl Observer for Log {
    fn output(&mut self, m: &Message<'_>) -> Result<(), Cause> {
        self.0.push(format!("{} out {}.{} {:?}", m.time, m.path, m.port, m.value));
        Ok(())
    }

    fn input(&mut self, m: &Message<'_>) -> Result<(), Cause> {
        self.0.push(format!("{} in {}.{} {:?}", m.time, m.path, m.port, m.value));
        Ok(())
    }

    fn transition(&mut self, t: &Transition<'_>) -> Result<(), Cause> {
        let Transition { time, kind, path, phase, deadline, state, .. } = t;
        self.0.push(format!("{time} {kind} {path} {phase} {deadline} {state:?}"));
        Ok(())
    }

    fn close(&mut self, time: f64) -> Result<(), Cause> {
        self.0.push(format!("{time} end"));
        Ok(())
    }
}

pub fn observed<M: Observable, O: Observer>(model: M, observer: O) -> O {
    let mut sim = Simulation::new(model).unwrap().observe(observer);
    sim.run_until(10.0).unwrap();
    sim.close().unwrap().1
}

/// Sends each of its numbers, one time unit apart.
#[atomic(outputs(out: usize))]
#[derive(Debug)]
pub struct Source(pub Vec<usize>);

impl Atomic for Source {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(SourcePhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.out.send(self.0[0]);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.0.remove(0);
        if self.0.is_empty() { cx.passivate() } else { self.init(cx) }
    }
}

/// Passes a number on after one time unit.
#[atomic(inputs(job: usize), outputs(done: usize), phases(Idle, Busy))]
#[derive(Debug)]
pub struct Delay(pub usize);

impl Atomic for Delay {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.0 = input.job[0];
        cx.hold_in(DelayPhase::Busy, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.done.send(self.0);
    }
}

coupled! {
    pub struct Farm(n: usize) {
        inputs { job: usize }
        outputs { done: usize }
        components { workers: [Delay] = (0..n).map(|_| Delay(0)) }
        couplings {
            self.job -> workers[|job| *job].job;
            workers[..].done.map(|job| job + 100) -> self.done;
        }
    }
}

coupled! {
    pub struct Plant(jobs: Vec<usize>, n: usize) {
        outputs { done: usize }
        components {
            source: Source = Source(jobs),
            farm: Farm = Farm::new(n),
        }
        couplings {
            source.out -> farm.job;
            farm.done -> self.done;
        }
    }
}
