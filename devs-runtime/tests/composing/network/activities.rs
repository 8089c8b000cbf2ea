//! Activities of models that join a network which runs on threads, in real time.
#![cfg(all(feature = "parallel", feature = "realtime"))]

use std::sync::{Arc, Barrier};
use std::thread::{self, ThreadId};

use devs_runtime::network::{Change, Threaded};
use devs_runtime::prelude::*;
use devs_runtime::realtime::{Activity, FakeClock, RealTime, WithActivities};

use crate::models::managed;

/// Waits for its twin, so that the two are on different threads. Away from the runner's thread, it
/// then starts work that would never end in virtual time.
#[atomic(inputs(answer: u32), phases(Idle, Waiting, Working))]
#[derive(Debug)]
struct Twin {
    meeting: Arc<Barrier>,
    runner: ThreadId,
    answers: Vec<u32>,
}

impl Atomic for Twin {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(TwinPhase::Waiting, 1.0);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.meeting.wait();
        if thread::current().id() != self.runner {
            let work = Activity::new(|_| 7, |input: &mut TwinInput, it| input.answer.send(it));
            let endless = work.virtual_duration(f64::INFINITY);
            cx.hold_in_with(TwinPhase::Working, f64::INFINITY, endless);
        }
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.answers.extend(&input.answer);
    }
}

#[test]
fn work_that_a_newcomer_starts_on_another_thread_runs_in_real_time() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let answers = pool.install(|| {
        let (meeting, runner) = (Arc::new(Barrier::new(2)), thread::current().id());
        let twin = move || {
            let twin = Twin { meeting: Arc::clone(&meeting), runner, answers: Vec::new() };
            Threaded(WithActivities::new(twin))
        };
        let names = ["castor", "pollux"];
        let network = managed(names.map(|name| (1.0, Change::add(name, twin.clone()))).into());
        let sim = Simulation::new(network).unwrap().always_parallel();
        let mut run = RealTime::with_clock(sim, FakeClock::new());
        run.run().unwrap();
        let network = run.finish();
        names.map(|name| network.component::<WithActivities<Twin>>(name).unwrap().answers.clone())
    });
    assert_eq!(answers.concat(), [7]);
}
