//! Real time and activities beside the other features.

#[cfg(feature = "observe")]
#[test]
fn an_observer_sees_a_result_as_input() {
    use devs_runtime::Cause;
    use devs_runtime::observe::{Message, Observer, Transition};
    use devs_runtime::realtime::{FakeClock, RealTime};

    #[derive(Default)]
    struct Log(Vec<String>);

    impl Observer for Log {
        fn input(&mut self, message: &Message<'_>) -> Result<(), Cause> {
            self.0.push(format!("{} {} {:?}", message.path, message.port, message.value));
            Ok(())
        }

        fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
            self.0.push(format!("{} {}", transition.path, transition.kind));
            Ok(())
        }
    }

    let sim = crate::activities::site_with([(1.0, crate::worker::square(7))]);
    let mut run = RealTime::with_clock(sim.observe(Log::default()), FakeClock::new());
    run.run().unwrap();
    let (_, Log(log)) = run.into_simulation().close().unwrap();
    assert_eq!(log[log.len() - 2..], ["crew.workers[2] answer 49", "crew.workers[2] external"]);
}

#[cfg(feature = "parallel")]
#[test]
fn activities_work_on_threads() {
    use devs_runtime::realtime::{FakeClock, RealTime};

    use crate::activities::site_with;
    use crate::worker::{Order, square};

    let sim = site_with([(1.0, square(7))]).always_parallel();
    let mut run = RealTime::with_clock(sim, FakeClock::new());
    run.run().unwrap();
    assert_eq!(run.finish().third_worker().answers, [(1.0, 0.0, 49)]);

    let sim = site_with([(1.0, Order::Panic)]).always_parallel();
    let error = RealTime::with_clock(sim, FakeClock::new()).run().unwrap_err();
    assert_eq!(error.path(), "crew.workers[2]");
}

#[cfg(feature = "serde")]
#[test]
fn a_checkpoint_waits_for_the_end_of_an_activity() {
    use devs_runtime::prelude::*;
    use devs_runtime::realtime::{Activity, WithActivities};

    #[atomic(inputs(answer: u8))]
    #[derive(serde::Serialize, serde::Deserialize)]
    struct Asker(u8);

    impl Atomic for Asker {
        fn init(&mut self, cx: &mut Context<Self>) {
            let asking = Activity::new(|_| 42, |input: &mut AskerInput, n| input.answer.send(n));
            cx.hold_in_with(AskerPhase::Active, 9.0, asking);
        }

        fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
            self.0 = input.answer[0];
        }
    }

    let mut sim = Simulation::new(WithActivities::new(Asker(0))).unwrap();
    let error = sim.checkpoint().unwrap_err().to_string();
    assert!(error.contains("the activity of phase `Active` is under way"), "{error}");
    sim.run_until(1.0).unwrap();
    let sim =
        Simulation::restore(WithActivities::new(Asker(0)), &sim.checkpoint().unwrap()).unwrap();
    assert_eq!((sim.model().0, sim.next_time()), (42, 9.0));
}

#[cfg(feature = "network")]
#[test]
fn a_model_that_joins_a_network_works_in_real_time_and_its_removal_cancels() {
    use devs_runtime::network::{Change, Network};
    use devs_runtime::prelude::*;
    use devs_runtime::realtime::{FakeClock, RealTime, WithActivities};

    use crate::worker::{Order, Worker, square, worker};

    let mut network = Network::new();
    let changes = network.add_input::<Change>("change").unwrap();
    network.couple("self.change", "executive").unwrap();
    let (cancelled, report) = std::sync::mpsc::channel();
    let linger = Order::Linger { timeout: f64::INFINITY, cancelled };
    let mut sim = Simulation::new(network).unwrap();
    for (time, change) in [
        (1.0, Change::add("doomed", move || worker(Some(linger.clone())))),
        (2.0, Change::remove("doomed")),
        (4.0, Change::add("new", || worker(Some(square(6))))),
    ] {
        sim.inject(time, |input| changes.send(input, change)).unwrap();
    }
    let mut run = RealTime::with_clock(sim, FakeClock::new());
    run.run().unwrap();
    assert!(report.recv().unwrap());
    // In virtual time the answer would come at 7.
    let new = run.simulation().model().component::<WithActivities<Worker>>("new").unwrap();
    assert_eq!(new.answers, [(4.0, 0.0, 36)]);
}
