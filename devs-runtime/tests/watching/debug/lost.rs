use devs_runtime::Driver;
use devs_runtime::observe::Observable;
use devs_runtime::prelude::*;

#[atomic(inputs(job: u32, poke: (), batch: u32, spare: u8), outputs(done: u32), phases(Idle, Busy))]
#[derive(Debug, Default)]
struct Worker(u32);

machine! {
    impl Worker {
        to start passivate in Idle;
        when in Idle and receive job(job) if *job != 13 go to Busy { self.0 = *job; }
        when in Busy and receive poke stay { self.0 += 100; }
        when in Idle and receive all batch(all) if all.len() > 2 stay { self.0 = 0; }
        hold in Busy for 1.0;
        after Busy output done(self.0);
        from Busy go to Idle;
    }
}

coupled! {
    struct Team {
        inputs { job: u32, poke: (), batch: u32, spare: u8, idle: u8 }
        outputs { done: u32 }
        components { workers: [Worker] = (0..2).map(|_| Worker::default()) }
        couplings {
            self.job -> workers[..].job;
            self.poke -> workers[1].poke;
            self.batch -> workers[1].batch;
            self.spare -> workers[1].spare;
            workers[0].done -> self.done;
        }
    }
}

fn lost<M: Observable, D: Driver<M>>(sim: Simulation<M, D>) -> Vec<String> {
    let mut sim = sim.checked().list_lost();
    sim.run().unwrap();
    sim.lost().unwrap().entries().iter().map(ToString::to_string).collect()
}

fn team(fill: impl FnOnce(&mut TeamInput)) -> Simulation<Team> {
    let mut sim = Simulation::new(Team::new()).unwrap();
    sim.inject(2.0, fill).unwrap();
    sim
}

fn three_jobs() -> Simulation<Team> {
    team(|input| [13, 1, 2, 3].into_iter().for_each(|job| input.job.send(job)))
}

#[test]
fn each_message_is_judged_in_the_phase_that_it_meets() {
    let expected = [
        "1 at `workers[0].job` matched no rule in `Idle`, first at time 2: 13",
        "2 at `workers[0].job` matched no rule in `Busy`, first at time 2: 2",
        "1 at `workers[1].job` matched no rule in `Idle`, first at time 2: 13",
        "2 at `workers[1].job` matched no rule in `Busy`, first at time 2: 2",
        "1 from `workers[1].done` found no coupling, first at time 3: 1",
    ];
    assert_eq!(lost(three_jobs()), expected);
    #[cfg(feature = "parallel")]
    assert_eq!(lost(three_jobs().always_parallel()), expected);
}

#[test]
fn signals_ports_with_no_rule_and_dead_ends_are_listed() {
    let sim = team(|input| {
        [(); 3].into_iter().for_each(|poke| input.poke.send(poke));
        input.spare.send(7);
        input.idle.send(8);
    });
    let expected = [
        "1 at `Team.idle` found no coupling inside, first at time 2: 8",
        "1 at `workers[1].spare` matched no rule in `Idle`, first at time 2: 7",
        "3 at `workers[1].poke` matched no rule in `Idle`, first at time 2: ()",
    ];
    assert_eq!(lost(sim), expected);
}

#[test]
fn a_rule_for_a_whole_bag_takes_all_or_none() {
    let batch = |size| lost(team(|input| (0..size).for_each(|job| input.batch.send(job))));
    assert_eq!(batch(3), [""; 0]);
    assert_eq!(batch(2), ["2 at `workers[1].batch` matched no rule in `Idle`, first at time 2: 0"]);
}

#[test]
fn runs_side_by_side_keep_their_own_lists() {
    let alone = lost(three_jobs());
    std::thread::scope(|scope| {
        scope.spawn(|| (0..300).for_each(|_| three_jobs().run().unwrap()));
        scope.spawn(|| (0..100).for_each(|_| assert_eq!(lost(three_jobs()), alone)));
        (0..100).for_each(|_| assert_eq!(lost(team(|_| ())), [""; 0]));
    });
}

#[test]
fn the_list_is_bounded_and_its_total_is_whole() {
    coupled! {
        struct Crowd {
            inputs { job: u32 }
            components { workers: [Worker] = (0..1200).map(|_| Worker::default()) }
            couplings { self.job -> workers[..].job; }
        }
    }
    let mut sim = Simulation::new(Crowd::new()).unwrap().checked();
    assert!(sim.lost().is_none());
    sim = sim.list_lost();
    sim.inject(0.0, |input| input.job.send(13)).unwrap();
    sim.run().unwrap();
    let lost = sim.lost().unwrap();
    assert_eq!((lost.entries().len(), lost.total()), (1000, 1200));
    assert!(lost.to_string().ends_with("200 more found no room in this list"));
}

#[cfg(feature = "network")]
#[test]
fn a_network_is_judged_by_the_couplings_of_the_moment() {
    use devs_runtime::network::{Change, Network};

    /// Sends at 1, 2 and 3, and cuts its own line at 2.
    #[atomic(outputs(job: u32, change: Change))]
    #[derive(Debug)]
    struct Boss;

    impl Atomic for Boss {
        fn init(&mut self, cx: &mut Context<Self>) {
            cx.hold_in(BossPhase::Active, if cx.now() < 3.0 { 1.0 } else { f64::INFINITY });
        }

        fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
            output.job.send(13);
            if cx.now() == 2.0 {
                output.change.send(Change::uncouple("boss.job", "worker.job"));
            }
        }

        fn delta_int(&mut self, cx: &mut Context<Self>) {
            self.init(cx);
        }
    }

    let mut network = Network::new();
    network.add("boss", Boss).unwrap();
    network.add("worker", Worker::default()).unwrap();
    network.couple("boss.job", "worker.job").unwrap();
    network.couple("boss.change", "executive").unwrap();
    let expected = [
        "2 at `worker.job` matched no rule in `Idle`, first at time 1: 13",
        "1 from `boss.job` found no coupling, first at time 3: 13",
    ];
    assert_eq!(lost(Simulation::new(network).unwrap()), expected);
}

#[cfg(feature = "network")]
#[test]
fn a_model_that_leaves_its_network_loses_messages_in_that_step_too() {
    use devs_runtime::network::{Change, Network};

    for leaving in [Change::remove("team"), Change::relocate("team", "elsewhere")] {
        let mut network = Network::new();
        let job = network.add_input::<u32>("job").unwrap();
        let change = network.add_input::<Change>("change").unwrap();
        network.add("team", Team::new()).unwrap();
        network.couple("self.job", "team.job").unwrap();
        network.couple("self.change", "executive").unwrap();
        let mut sim = Simulation::new(network).unwrap();
        sim.inject(2.0, |input| job.send(input, 13)).unwrap();
        sim.inject(2.0, |input| change.send(input, leaving)).unwrap();
        let line = |at| {
            format!("1 at `team.workers[{at}].job` matched no rule in `Idle`, first at time 2: 13")
        };
        assert_eq!(lost(sim), [0, 1].map(line));
    }
}

#[cfg(feature = "federation")]
#[test]
fn what_a_hosted_model_ignores_is_not_laid_to_the_input_of_its_host() {
    coupled! {
        struct Office {
            inputs { task: u32 }
            components { worker: Worker = Worker::default() }
            couplings {
                self.task -> worker.job;
                self.task.map(|_| 7) -> worker.spare;
            }
        }
    }
    let host = devs_runtime::federation::Federate::new(Simulation::new(Office::new()).unwrap());
    let mut sim = Simulation::new(host).unwrap();
    sim.inject(2.0, |input| input.task.send(1)).unwrap();
    assert_eq!(lost(sim), [""; 0]);
}
