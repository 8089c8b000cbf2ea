//! When rules run, and what they see.

use devs_runtime::Error;
use devs_runtime::prelude::*;

/// Counts down `left` ticks, each a unit shorter than the one before.
#[atomic(
    inputs(start: u32, note: char),
    outputs(tick: (), left: u32),
    phases(Broken, Idle, Counting)
)]
#[derive(Default)]
struct Countdown {
    left: u32,
    notes: Vec<(char, CountdownPhase, f64, f64)>,
}

machine! {
    impl Countdown {
        to start passivate in Idle;
        when in Idle and receive start(0) go to Broken;
        when in Idle and receive start(&n) if n < 100 go to Counting {
            self.left = n;
        }
        when in Idle and receive note(&note) stay {
            self.notes.push((note, cx.phase(), cx.elapsed(), cx.sigma()));
        }

        hold in Counting for f64::from(self.left);
        after Counting output tick;
        after Counting output left(self.left);
        after Counting output left(self.left - 1,);
        from Counting if self.left > 1 go to Counting { self.left -= 1 }
        from Counting go to Idle;
        when in Counting and receive note('r') go to Counting;
        when in Counting and receive note(&note) stay {
            self.notes.push((note, cx.phase(), cx.elapsed(), cx.sigma()));
        }

        hold in Broken for if cx.phase_is(Self::Phase::Idle) { cx.now() - 10.0 } else { 1.0 };
        from Broken go to Idle;
    }
}

fn counting_from(n: u32) -> Simulation<Countdown> {
    let mut sim = Simulation::new(Countdown::default()).unwrap();
    sim.inject(0.0, |input| input.start.send(n)).unwrap();
    sim.step().unwrap();
    sim
}

#[test]
fn the_start_need_not_be_the_first_phase_declared() {
    let sim = Simulation::new(Countdown::default()).unwrap();
    assert_eq!((sim.phase(), sim.next_time()), (CountdownPhase::Idle, f64::INFINITY));
}

#[test]
fn a_lifetime_is_evaluated_on_each_entry_after_the_block() {
    let mut sim = counting_from(3);
    let times: Vec<_> = std::iter::from_fn(|| sim.step().unwrap()).collect();
    assert_eq!(times, [3.0, 5.0, 6.0]);
    assert_eq!(sim.phase(), CountdownPhase::Idle);
}

#[test]
fn outputs_are_sent_in_the_order_written_from_the_state_before_the_block() {
    let mut sim = counting_from(3);
    sim.step().unwrap();
    assert_eq!(sim.output().tick, [()]);
    assert_eq!(sim.output().left, [3, 2]);
}

#[test]
fn stay_keeps_the_deadline_and_go_to_starts_it_again() {
    let mut sim = counting_from(5);
    sim.inject(1.0, |input| input.note.send('a')).unwrap();
    sim.inject(2.0, |input| input.note.send('r')).unwrap();
    sim.step().unwrap();
    assert_eq!(sim.model().notes, [('a', CountdownPhase::Counting, 1.0, 4.0)]);
    sim.step().unwrap();
    assert_eq!(sim.next_time(), 7.0);
}

#[test]
fn input_that_no_rule_matches_changes_nothing() {
    let sim = counting_from(100);
    assert_eq!((sim.phase(), sim.model().left), (CountdownPhase::Idle, 0));

    let mut sim = counting_from(5);
    sim.inject(1.0, |input| input.start.send(2)).unwrap();
    sim.step().unwrap();
    assert_eq!((sim.model().left, sim.next_time()), (5, 5.0));
}

#[test]
fn input_at_the_deadline_meets_the_next_phase() {
    for (from, phase, sigma) in
        [(1, CountdownPhase::Idle, f64::INFINITY), (3, CountdownPhase::Counting, 2.0)]
    {
        let mut sim = counting_from(from);
        sim.inject(f64::from(from), |input| input.note.send('a')).unwrap();
        sim.step().unwrap();
        assert_eq!(sim.output().tick, [()]);
        assert_eq!(sim.model().notes, [('a', phase, 0.0, sigma)]);
        assert_eq!(sim.next_time(), f64::from(from) + sigma);
    }
}

#[test]
fn a_negative_lifetime_ends_the_run() {
    let mut sim = Simulation::new(Countdown::default()).unwrap();
    sim.inject(4.0, |input| input.start.send(0)).unwrap();
    let error = sim.run().unwrap_err();
    assert!(matches!(error, Error::InvalidDuration { time: 4.0, duration: -6.0, .. }), "{error}");
}

#[test]
fn a_zero_time_cycle_with_a_way_out_runs_until_it_takes_it() {
    #[atomic(outputs(item: u8), phases(Draining, Empty))]
    struct Stack(Vec<u8>);

    machine! {
        impl Stack {
            to start hold in Draining for 0.0;
            after Draining output item(self.0[self.0.len() - 1]);
            from Draining if self.0.len() == 1 go to Empty;
            from Draining go to Draining { self.0.pop(); }
            passivate in Empty;
        }
    }

    let mut sim = Simulation::new(Stack(vec![1, 2, 3])).unwrap();
    let sent = std::iter::from_fn(|| Some((sim.step().unwrap()?, sim.output().item[0])));
    assert_eq!(sent.collect::<Vec<_>>(), [(0.0, 3), (0.0, 2), (0.0, 1)]);
}

#[test]
fn lifetimes_and_guards_may_draw_from_the_model() {
    #[atomic(phases(Waiting, Done))]
    struct Sampler {
        delays: std::vec::IntoIter<f64>,
        tosses: std::vec::IntoIter<bool>,
    }

    machine! {
        impl Sampler {
            to start hold in Waiting for self.delays.next().unwrap();
            from Waiting if self.tosses.next().unwrap() go to Done;
            from Waiting go to Waiting;
            passivate in Done;
        }
    }

    let (delays, tosses) = (vec![1.0, 2.0, 4.0].into_iter(), vec![false, true].into_iter());
    let mut sim = Simulation::new(Sampler { delays, tosses }).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.now(), sim.model().delays.as_slice()), (3.0, &[4.0][..]));
}
