//! Several messages at one instant.

use devs_runtime::prelude::*;

#[atomic(inputs(job: u8, open: (), mixed: u8), phases(Closed, Idle, Busy))]
#[derive(Default)]
struct Desk {
    log: Vec<String>,
}

machine! {
    impl Desk {
        to start passivate in Closed;
        when in Closed and receive open go to Idle;

        passivate in Idle;
        when in Idle and receive job(job) go to Busy {
            if *job == 0 {
                return;
            }
            self.log.push(format!("serve {job}"));
        }
        when in Idle and receive all mixed(bag) if bag.len() == 2 stay {
            self.log.push(format!("pair {bag:?}"));
        }
        when in Idle and receive mixed(n @ 1..) stay { self.log.push(format!("one {n}")) }
        when in Idle and receive all mixed(bag) stay { self.log.push(format!("rest {bag:?}")) }

        hold in Busy for 1.0;
        when in Busy and receive all job(jobs) stay { self.log.push(format!("queue {jobs:?}")) }
        from Busy go to Idle;
    }
}

/// Opens the desk, in the same step as `fill`.
fn after(fill: impl FnOnce(&mut DeskInput)) -> Simulation<Desk> {
    let mut sim = Simulation::new(Desk::default()).unwrap();
    sim.inject(0.0, fill).unwrap();
    sim.inject(0.0, |input| input.open.send(())).unwrap();
    sim.step().unwrap();
    sim
}

#[test]
fn ports_are_handled_in_the_order_of_first_mention() {
    // `job` is declared and sent before `open`, and a closed desk would ignore it.
    assert_eq!(after(|input| input.job.send(1)).model().log, ["serve 1"]);
}

#[test]
fn a_rule_for_all_gets_the_messages_that_are_left() {
    assert_eq!(after(|input| input.job.extend([1, 2, 3])).model().log, ["serve 1", "queue [2, 3]"]);
    assert_eq!(after(|input| input.mixed.extend([7, 0, 8])).model().log, ["one 7", "rest [0, 8]"]);
}

#[test]
fn a_rule_for_all_is_offered_each_bag_once() {
    assert_eq!(after(|input| input.mixed.extend([1, 2])).model().log, ["pair [1, 2]"]);
    assert_eq!(
        after(|input| input.mixed.extend([1, 2, 3])).model().log,
        ["one 1", "one 2", "one 3"]
    );
}

#[test]
fn a_rule_for_all_never_gets_an_empty_bag() {
    assert!(after(|_| ()).model().log.is_empty());
}

#[test]
fn return_ends_only_the_block() {
    let sim = after(|input| input.job.extend([0, 5]));
    assert_eq!(sim.phase(), DeskPhase::Busy);
    assert_eq!(sim.model().log, ["queue [5]"]);
}

#[test]
fn each_message_meets_the_phase_that_the_one_before_left() {
    #[atomic(inputs(key: char), phases(Locked, Half, Open))]
    struct Lock;

    machine! {
        impl Lock {
            to start passivate in Locked;
            when in Locked and receive key('a') go to Half;
            hold in Half for 1.0;
            when in Half and receive key('b' | 'B') go to Open;
            when in Half and receive key go to Locked;
            from Half go to Locked;
            hold in Open for 5.0;
            from Open go to Locked;
        }
    }

    for (keys, phase, deadline) in [
        ("xa", LockPhase::Half, 1.0),
        ("axb", LockPhase::Locked, f64::INFINITY),
        ("axaBx", LockPhase::Open, 5.0),
    ] {
        let mut sim = Simulation::new(Lock).unwrap();
        sim.inject(0.0, |input| input.key.extend(keys.chars())).unwrap();
        sim.step().unwrap();
        assert_eq!((sim.phase(), sim.next_time()), (phase, deadline), "{keys}");
    }
}
