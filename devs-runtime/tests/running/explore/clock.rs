//! Models that look at the time, and grids that an `f64` cannot hold.

use devs_runtime::Error;
use devs_runtime::explore::{Explorer, Findings, Stop, Verdict};
use devs_runtime::prelude::*;

use crate::models::{INERT, Shelf, TIMER, Toy, ToyPhase, poking};
use crate::{history, input_times};

fn stays_zero(explorer: Explorer<Shelf>) -> Findings<Shelf> {
    explorer.always("zero", |shelf| shelf.number() == 0).run().unwrap()
}

#[test]
fn no_way_to_read_the_clock_gives_a_proof() {
    // Each acts at time 0 as it does not at time 20.
    let rules: [fn(&mut u32, &mut Context<Toy>); 4] = [
        |number, cx| *number = u32::from(cx.now() >= 20.0),
        |number, cx| {
            cx.hold_in(ToyPhase::On, 1.0);
            *number = u32::from(cx.deadline() > 20.0);
        },
        |number, cx| {
            cx.hold_until(ToyPhase::On, 21.0);
            *number = u32::from(cx.sigma() == 1.0);
        },
        |number, cx| *number = u32::from(format!("{cx:?}").contains("now: 20")),
    ];
    for poked in rules {
        let toy = Toy { poked, ..INERT };
        let findings = stays_zero(poking(toy.clone(), 1.0));
        assert_eq!(findings.verdict(), Verdict::Undecided);
        assert!(findings.to_string().contains("Toy` reads the clock; give the search an end time"));

        let early = stays_zero(poking(toy.clone(), 1.0).until(19.0));
        assert_eq!(early.verdict(), Verdict::Holds);
        assert!(early.to_string().contains("only up to time 19"));
        assert_eq!(input_times(history(&stays_zero(poking(toy, 1.0).until(20.0)), "zero")), [20.0]);
    }
}

#[test]
fn init_may_read_the_clock() {
    let toy = Toy { start: |_, cx| cx.hold_until(ToyPhase::On, cx.now() + 5.0), ..TIMER };
    assert_eq!(stays_zero(poking(toy, 1.0)).verdict(), Verdict::Holds);
}

#[test]
fn a_reading_on_another_thread_gives_no_proof() {
    // A search on any thread would stop for this, so the test runs in a process of its own.
    const NAME: &str = "clock::a_reading_on_another_thread_gives_no_proof";
    if !std::env::args().any(|argument| argument == "--test-threads=1") {
        let mut alone = std::process::Command::new(std::env::current_exe().unwrap());
        let output = alone.args(["--exact", NAME, "--test-threads=1"]).output().unwrap();
        return assert!(String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"));
    }
    let lends = Toy {
        poked: |number, cx| {
            std::thread::scope(|scope| drop(scope.spawn(|| *number = u32::from(cx.now() > 9.0))));
        },
        ..INERT
    };
    assert_eq!(stays_zero(poking(lends, 1.0)).stop(), Some(Stop::OtherThread));
}

coupled! {
    #[derive(Clone)]
    struct Curfew(reads_clock: bool) {
        inputs { poke: () }
        components { toy: Toy = Toy { poked: |number, _| *number = 1, ..INERT } }
        couplings {
            self.poke.filter(|_, at| at.sender() > 0 || reads_clock && at.now() > 6.0) -> toy.poke;
        }
    }
}

#[test]
fn a_coupling_that_reads_the_clock_gives_no_proof() {
    let explorer = |reads_clock| {
        Explorer::new(Curfew::new(reads_clock), 1.0)
            .input("poke", |input| input.poke.send(()))
            .always("zero", |curfew| curfew.toy.number == 0)
    };
    assert_eq!(explorer(false).run().unwrap().verdict(), Verdict::Holds);
    assert!(matches!(explorer(true).run().unwrap().stop(), Some(Stop::Clock { model: None, .. })));
    assert_eq!(input_times(history(&explorer(true).until(9.0).run().unwrap(), "zero")), [7.0]);
}

coupled! {
    #[derive(Clone)]
    struct LatePost {
        inputs { poke: () }
        components { toy: Toy = Toy { poked: |number, _| *number = 1, ..INERT } }
        couplings { self.poke.delay(2.0).filter(|_, at| at.now() > 6.0) -> toy.poke; }
    }
}

#[test]
fn a_coupling_that_reads_the_time_of_arrival_gives_no_proof() {
    let explorer = || {
        Explorer::new(LatePost::new(), 1.0)
            .input("poke", |input| input.poke.send(()))
            .always("zero", |post| post.toy.number == 0)
    };
    assert!(matches!(explorer().run().unwrap().stop(), Some(Stop::Clock { model: None, .. })));
    assert_eq!(input_times(history(&explorer().until(9.0).run().unwrap(), "zero")), [5.0]);
}

/// On for 6. While it is on, it keeps the latest gap between two inputs.
const STOPWATCH: Toy = Toy {
    poked: |number, cx| match cx.phase() {
        ToyPhase::Off => cx.hold_in(ToyPhase::On, 6.0),
        ToyPhase::On => *number = cx.elapsed() as u32,
    },
    ..INERT
};

#[test]
fn the_elapsed_time_joins_the_state_where_it_is_read() {
    let findings = poking(STOPWATCH, 1.0)
        .always("below 6", |shelf| shelf.number() < 6)
        .reachable("5", |shelf| shelf.number() == 5)
        .run()
        .unwrap();
    assert_eq!((findings.verdict(), findings.stop()), (Verdict::Holds, None));
    assert_eq!(input_times(history(&findings, "5")), [0.0, 5.0]);
    assert!(findings.to_string().contains("elapsed time is part of the state of `toys[1]` in On."));
}

#[test]
fn an_elapsed_time_with_no_bound_gives_no_proof() {
    let patient = Toy { poked: |number, cx| *number = u32::from(cx.elapsed() > 900.0), ..INERT };
    assert_eq!(stays_zero(poking(patient.clone(), 1.0).max_states(500)).stop(), Some(Stop::States));
    assert_eq!(input_times(history(&stays_zero(poking(patient, 1.0)), "zero")), [901.0]);
}

#[test]
fn a_deadline_off_the_grid_names_the_model_and_the_time() {
    let toy = Toy { fired: |_, cx| cx.hold_in(ToyPhase::Off, 0.25), ..TIMER };
    for explorer in
        [poking(toy.clone(), 1.0), poking(toy.clone(), 0.1), poking(toy, 0.1).until(9.0)]
    {
        let error = explorer.run().unwrap_err();
        assert!(matches!(error, Error::Model { .. }));
        let start = "`toys[1]` at time 3: its deadline, 0.25 from now, is off the grid of";
        assert!(error.to_string().starts_with(start), "{error}");
    }
    let hair = Toy { start: |_, cx| cx.hold_in(ToyPhase::On, 1e-15), ..INERT };
    assert!(poking(hair, 0.1).run().unwrap_err().to_string().contains("off the grid of 0.1"));
    let far = Toy { start: |_, cx| cx.hold_in(ToyPhase::On, 1e30), ..INERT };
    assert!(poking(far, 1.0).run().unwrap_err().to_string().contains("over 4294967296 intervals"));
}

#[test]
fn tenths_add_up_in_the_search_and_in_the_replay() {
    let ticks = Toy {
        start: |_, cx| cx.hold_in(ToyPhase::On, 0.1 + 0.2),
        fired: |number, cx| {
            *number = (*number + 1) % 10;
            cx.hold_in(ToyPhase::On, 0.1);
        },
        ..INERT
    };
    let findings = poking(ticks, 0.1).reachable("9", |shelf| shelf.number() == 9).run().unwrap();
    assert_eq!(findings.verdict(), Verdict::Holds);
    let mut sim = history(&findings, "9").replay().unwrap();
    sim.run_steps(9).unwrap();
    assert_eq!((sim.now(), history(&findings, "9").end()), (1.1, 1.1));
}

#[test]
fn rounding_that_depends_on_the_clock_gives_no_proof() {
    // 0.2 - 0.1 is 0.1, but 0.3 - 0.2 is less.
    let rules: [fn(&mut u32, &mut Context<Toy>); 2] = [
        |number, cx| match cx.phase() {
            ToyPhase::Off => cx.hold_in(ToyPhase::On, 0.2),
            ToyPhase::On => *number = u32::from(cx.sigma() < 0.1),
        },
        |number, cx| match cx.phase() {
            ToyPhase::Off => cx.hold_in(ToyPhase::On, 0.2),
            ToyPhase::On => *number = u32::from(cx.elapsed() < 0.1),
        },
    ];
    for (poked, times) in rules.into_iter().zip([[0.1, 0.2], [0.2, 0.3]]) {
        let toy = Toy { poked, ..INERT };
        assert!(matches!(stays_zero(poking(toy.clone(), 0.1)).stop(), Some(Stop::Rounding { .. })));
        assert_eq!(input_times(history(&stays_zero(poking(toy, 0.1).until(1.0)), "zero")), times);
    }
}

#[test]
fn rounding_in_a_deadline_that_does_not_last_gives_no_proof() {
    let toy = Toy {
        poked: |number, cx| {
            cx.hold_in(ToyPhase::On, 0.1);
            *number = u32::from(cx.sigma() != 0.1);
            cx.passivate();
        },
        ..INERT
    };
    assert!(matches!(stays_zero(poking(toy.clone(), 1.0)).stop(), Some(Stop::Rounding { .. })));
    assert_eq!(input_times(history(&stays_zero(poking(toy, 1.0).until(5.0)), "zero")), [1.0]);
}
