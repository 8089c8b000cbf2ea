use devs_runtime::prelude::*;

/// Sends 1, 2, 3 and so on up to `last`, each at that time.
#[atomic(outputs(tick: u32))]
#[derive(Debug)]
pub struct Clock {
    pub sent: u32,
    pub last: u32,
}

impl Atomic for Clock {
    fn init(&mut self, cx: &mut Context<Self>) {
        if self.sent < self.last { cx.hold_in(ClockPhase::Active, 1.0) } else { cx.passivate() }
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.tick.send(self.sent + 1);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.sent += 1;
        self.init(cx);
    }
}

/// Holds a job for half a unit of time.
#[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy))]
#[derive(Debug, Default)]
pub struct Worker {
    job: Option<u32>,
}

impl Atomic for Worker {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.job = Some(input.job[0]);
        cx.hold_in(WorkerPhase::Busy, 0.5);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.done.extend(self.job);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.job = None;
        cx.passivate();
    }
}

coupled! {
    /// Three events at the start, and six for each tick. `spare` has no coupling.
    pub struct Line(ticks: u32) {
        components {
            clock: Clock = Clock { sent: 0, last: ticks },
            worker: Worker = Worker::default(),
            spare: Worker = Worker::default(),
        }
        couplings { clock.tick -> worker.job; }
    }
}

coupled! {
    pub struct Team(size: usize) {
        inputs { job: u32, rush: u32 }
        outputs { done: u32 }
        components { workers: [Worker] = (0..size).map(|_| Worker::default()) }
        couplings {
            self.job -> workers[|job| *job as usize % 2].job;
            self.rush -> workers[0].job;
            workers[..].done -> self.done;
        }
    }
}

coupled! {
    /// Has a loop, a component that feeds itself, a coupling that skips a column, and two arrays.
    pub struct Works(size: usize) {
        outputs { done: u32 }
        components {
            clock: Clock = Clock { sent: 0, last: 2 },
            crowd: [Worker] = (0..size).map(|_| Worker::default()),
            team: Team = Team::new(2),
            check: Worker = Worker::default(),
        }
        couplings {
            clock.tick -> crowd[0].job, team.job;
            for i in 1..size { crowd[i - 1].done -> crowd[i].job; }
            crowd[3].done.map(|job| job * 10) -> team.job;
            team.done -> check.job;
            check.done.filter(|job| *job == 1).map(|job| job + 2) -> team.rush;
            check.done -> self.done;
        }
    }
}
