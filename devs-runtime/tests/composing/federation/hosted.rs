use devs_runtime::federation::{EventListAdapter, Federate};
use devs_runtime::prelude::*;

use crate::models::{Log, Logged, Post, Ticker, ticker};

coupled! {
    struct Direct {
        components {
            source: Ticker = ticker(1.0, 4),
            inner: Logged = Logged::new(2.0),
            log: Log = Log::default(),
        }
        couplings { source.tick -> inner.value, log.value; inner.tick -> log.value; }
    }
}

coupled! {
    struct Hosting(count: u32) {
        components {
            source: Ticker = ticker(1.0, count),
            inner: Federate<Simulation<Logged>> =
                Federate::new(Simulation::new(Logged::new(2.0)).unwrap()),
            log: Log = Log::default(),
        }
        couplings { source.tick -> inner.value, log.value; inner.tick -> log.value; }
    }
}

#[test]
fn a_hosted_simulation_behaves_as_its_model_does() {
    let mut direct = Simulation::new(Direct::new()).unwrap();
    let mut hosting = Simulation::new(Hosting::new(4)).unwrap();
    direct.run().unwrap();
    hosting.run().unwrap();
    assert_eq!(hosting.counts().steps, direct.counts().steps);
    let (direct, hosting) = (direct.finish(), hosting.finish());
    assert_eq!(hosting.log.bags, direct.log.bags);
    let inner = hosting.inner.simulator();
    assert_eq!(inner.model().log.bags, direct.inner.log.bags);
    assert_eq!(inner.model().log.bags[1], (2.0, vec![1, 2]));
    assert_eq!(inner.model().log.exits, 1);
}

#[test]
fn an_error_inside_names_the_host_and_the_model() {
    let error = Simulation::new(Hosting::new(20)).unwrap().run().unwrap_err();
    assert_eq!(error.to_string(), "`inner` at time 13: `log` at time 13: unlucky");
}

#[cfg(feature = "observe")]
#[test]
fn an_observer_sees_the_state_of_a_foreign_simulator() {
    use devs_runtime::observe::{Observer, Transition};

    struct States(Vec<String>);

    impl Observer for States {
        fn transition(&mut self, seen: &Transition<'_>) -> Result<(), devs_runtime::Cause> {
            self.0.push(format!("{:?} until {}", seen.state, seen.deadline));
            Ok(())
        }
    }

    let post = EventListAdapter::new(Post { delay: 1.0, events: vec![(2.0, 7)] });
    let mut sim = Simulation::new(Federate::new(post)).unwrap().observe(States(Vec::new()));
    sim.run().unwrap();
    let expected = [
        "Post { delay: 1.0, events: [(2.0, 7)] } until 2",
        "Post { delay: 1.0, events: [] } until inf",
    ];
    assert_eq!(sim.observer().0, expected);
}

coupled! {
    struct PassedOver {
        components {
            source: Ticker = ticker(1.0, 2),
            post: Federate<EventListAdapter<Post>> =
                Federate::new(EventListAdapter::new(Post { delay: 1.0, events: vec![] })),
            log: Log = Log::default(),
        }
        couplings { source.tick -> post.parcel; post.delivered -> log.value; }
        select { source, post }
    }
}

#[test]
fn a_select_that_passes_over_the_host_loses_no_output() {
    // At 2, parcel 1 is due, but the source goes first and hands in parcel 2.
    let mut sim = Simulation::new(PassedOver::new()).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.model().log.bags, [(2.0, vec![1]), (3.0, vec![2])]);
}

#[test]
fn a_hosted_simulation_that_is_taken_back_exits_once() {
    let guest = Simulation::new(Logged::new(2.0)).unwrap();
    let mut sim = Simulation::new(Federate::new(guest)).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.finish().into_simulator().finish().log.exits, 1);
}
