use devs_runtime::Path;
use devs_runtime::observe::{Interest, Observer};
use devs_runtime::prelude::*;

use crate::support::{Delay, Farm, Log, Plant, observed};

#[test]
fn every_port_and_transition_is_reported_in_order() {
    assert_eq!(
        observed(Plant::new(vec![1, 1], 2), Log::default()).0,
        [
            "0 initial source Active 1 Source([1, 1])",
            "0 initial farm.workers[0] Idle inf Delay(0)",
            "0 initial farm.workers[1] Idle inf Delay(0)",
            "1 out source.out 1",
            "1 in farm.job 1",
            "1 in farm.workers[1].job 1",
            "1 internal source Active 2 Source([1])",
            "1 external farm.workers[1] Busy 2 Delay(1)",
            "2 out source.out 1",
            "2 out farm.workers[1].done 1",
            "2 out farm.done 101",
            "2 out Plant.done 101",
            "2 in farm.job 1",
            "2 in farm.workers[1].job 1",
            "2 internal source Passive inf Source([])",
            "2 confluent farm.workers[1] Busy 3 Delay(1)",
            "3 out farm.workers[1].done 1",
            "3 out farm.done 101",
            "3 out Plant.done 101",
            "3 internal farm.workers[1] Idle inf Delay(1)",
            "10 end",
        ]
    );
}

#[test]
fn members_come_by_index_whatever_the_order_of_their_input() {
    let mut sim = Simulation::new(Farm::new(3)).unwrap().observe(Log::default());
    sim.observer_mut().0.clear();
    sim.inject(0.5, |input| input.job.extend([2, 0, 2])).unwrap();
    sim.step().unwrap();
    assert_eq!(
        sim.observer().0,
        [
            "0.5 in Farm.job 2",
            "0.5 in Farm.job 0",
            "0.5 in Farm.job 2",
            "0.5 in workers[0].job 0",
            "0.5 in workers[2].job 2",
            "0.5 in workers[2].job 2",
            "0.5 external workers[0] Busy 1.5 Delay(0)",
            "0.5 external workers[2] Busy 1.5 Delay(2)",
        ]
    );
}

#[test]
fn an_observer_can_come_and_go_in_the_middle_of_a_run() {
    let mut sim = Simulation::new(Delay(0)).unwrap();
    sim.inject(1.0, |input| input.job.send(7)).unwrap();
    sim.run_until(1.5).unwrap();
    let (mut sim, log) = sim.observe(Log::default()).detach();
    assert_eq!(log.unwrap().0, ["1.5 initial Delay Busy 2 Delay(7)", "1.5 end"]);
    assert_eq!(sim.step().unwrap(), Some(2.0));
    assert_eq!(sim.output().done, [7]);
}

#[test]
fn observers_see_the_same_whether_paired_or_stacked_and_change_nothing() {
    let plant = || Simulation::new(Plant::new(vec![2, 0, 0, 1], 3)).unwrap();
    let alone = observed(plant().finish(), Log::default());
    let [mut first, mut second, mut third] = [(); 3].map(|()| Log::default());
    let mut sim = plant().observe((&mut first, &mut second)).observe(&mut third);
    sim.run_until(10.0).unwrap();
    let mut plain = plant();
    plain.run_until(10.0).unwrap();
    assert_eq!(sim.counts(), plain.counts());
    sim.detach().0.close().unwrap();
    assert_eq!([&first, &second, &third], [&alone; 3]);
}

coupled! {
    struct Chain(depth: usize) {
        inputs { job: usize }
        outputs { done: usize }
        components {
            inner: Option<Chain> = (depth > 0).then(|| Chain::new(depth - 1)),
            last: Option<Delay> = (depth == 0).then_some(Delay(0)),
        }
        couplings {
            self.job -> inner.job, last.job;
            inner.done -> self.done;
            last.done -> self.done;
        }
    }
}

#[test]
fn a_message_is_seen_at_every_level_of_a_deep_model() {
    let mut sim = Simulation::new(Chain::new(300)).unwrap().observe(Log::default());
    sim.inject(0.0, |input| input.job.send(5)).unwrap();
    sim.run().unwrap();
    let count = |word| sim.observer().0.iter().filter(|line| line.contains(word)).count();
    assert_eq!((count(" in "), count(" out ")), (302, 302));
}

#[test]
fn a_step_visits_only_what_is_active() {
    struct Visits(usize);

    impl Observer for Visits {
        fn interest(&mut self, _: &Path) -> Interest {
            self.0 += 1;
            Interest::Watch
        }
    }

    let visits_after_attaching = |n| observed(Plant::new(vec![0, 1, 2], n), Visits(0)).0 - n;
    assert_eq!(visits_after_attaching(3), visits_after_attaching(10_000));
}

#[cfg(feature = "parallel")]
#[test]
fn threads_change_nothing_that_an_observer_sees() {
    fn log<D: devs_runtime::Driver<Farm>>(sim: Simulation<Farm, D>) -> Log {
        let mut sim = sim.observe(Log::default());
        sim.inject(0.0, |input| input.job.extend((0..40).rev())).unwrap();
        sim.inject(1.0, |input| input.job.extend(20..60)).unwrap();
        sim.run().unwrap();
        sim.close().unwrap().1
    }

    let farm = || Simulation::new(Farm::new(60)).unwrap();
    assert_eq!(log(farm().always_parallel()), log(farm()));
}
