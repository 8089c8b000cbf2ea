use devs_runtime::explore::{Explorer, Stop, Verdict};
use devs_runtime::prelude::*;

use crate::models::{INERT, Shelf, TIMER, Toy, ToyPhase, poking};
use crate::{history, input_times, verdict};

#[test]
fn a_finite_model_is_proved_and_the_text_says_for_what() {
    let findings = poking(TIMER, 1.0).always("zero", |shelf| shelf.number() == 0).run().unwrap();
    // Before the first step of an instant: off, or on with 2, 1 or 0 left. After it: off, or on
    // with 3 left.
    let expected = "holds: zero\nholds: no error or panic\nholds: time can always pass\n\
                    This is for a grid of 1, with at most 1 at once of `poke`.\n\
                    The search is complete, with 6 states.";
    assert_eq!(findings.to_string(), expected);
    assert_eq!((findings.verdict(), findings.stop()), (Verdict::Holds, None));
}

#[test]
fn a_failure_has_a_shortest_history_that_replays() {
    let counts_ties = Toy {
        poked: |number, cx| {
            *number += u32::from(cx.phase_is(ToyPhase::Off) && *number % 2 == 1);
            (TIMER.poked)(number, cx);
        },
        fired: |number, cx| {
            *number |= 1;
            cx.passivate();
        },
        ..INERT
    };
    let findings =
        poking(counts_ties, 1.0).always("low", |shelf| shelf.number() < 3).run().unwrap();
    assert_eq!((findings.verdict(), findings.stop()), (Verdict::Fails, Some(Stop::Failure)));
    let history = history(&findings, "low");
    let expected = "time 0: input poke; toys[1] Off -> On\n\
                    time 3: input poke; toys[1] changes\n\
                    time 6: toys[1] On -> Off\n";
    assert_eq!(history.to_string(), expected);

    let mut sim = history.replay().unwrap();
    sim.run_steps(history.steps()).unwrap();
    assert_eq!((sim.now(), sim.model().number(), sim.counts().confluent), (6.0, 3, 1));
}

#[test]
fn reachable_holds_with_a_history_and_fails_without() {
    let findings = poking(TIMER, 1.0)
        .reachable("nearly over", |shelf| shelf.toys[1].deadline() == 1.0)
        .reachable("the other is on", |shelf| shelf.toys[0].phase() == ToyPhase::On)
        .run()
        .unwrap();
    assert_eq!(verdict(&findings, "nearly over"), Verdict::Holds);
    assert_eq!(history(&findings, "nearly over").end(), 2.0);
    assert!(findings.to_string().contains("fails: the other is on\n  no history reaches it\n"));
}

fn rests_within(time: f64) -> devs_runtime::explore::Findings<Shelf> {
    // Input at the deadline finds it cooling, so it is off for at least one step.
    let cools = Toy {
        poked: |number, cx| {
            if cx.sigma().is_infinite() {
                (TIMER.poked)(number, cx);
            }
        },
        fired: |_, cx| match cx.phase() {
            ToyPhase::On => cx.hold_in(ToyPhase::Off, 0.0),
            ToyPhase::Off => cx.passivate(),
        },
        ..INERT
    };
    poking(cools, 0.5).within("rests", time, Shelf::is_on, |shelf| !shelf.is_on()).run().unwrap()
}

#[test]
fn an_answer_at_the_last_moment_is_in_time() {
    assert_eq!(rests_within(3.0).verdict(), Verdict::Holds);
    for time in [0.0, 2.5] {
        let findings = rests_within(time);
        assert_eq!(findings.verdict(), Verdict::Fails);
        let history = history(&findings, "rests");
        assert_eq!((input_times(history), history.end()), (vec![0.0], time));
    }
}

#[test]
fn a_trigger_that_has_passed_still_waits_for_its_answer() {
    let just_on = |shelf: &Shelf| shelf.toys[1].deadline() == 3.0;
    let findings = poking(TIMER, 1.0)
        .within("late", 1.0, just_on, |shelf| shelf.toys[1].deadline() == 1.0)
        .within("in time", 2.0, just_on, |shelf| shelf.toys[1].deadline() == 1.0)
        .within("never", 50.0, just_on, |_| false)
        .within("idle", 0.0, |_| false, |_| false)
        .run()
        .unwrap();
    let verdicts: Vec<_> = findings.iter().take(4).map(|finding| finding.verdict()).collect();
    assert_eq!(verdicts, [Verdict::Fails, Verdict::Holds, Verdict::Fails, Verdict::Holds]);
    assert_eq!(history(&findings, "never").end(), 50.0);
    assert!(findings.to_string().contains("holds: idle\n  but no history triggers it\n"));
}

#[atomic(inputs(digit: u32, other: ()))]
#[derive(Clone, PartialEq, Eq, Hash)]
struct Keypad(u32, usize);

impl Atomic for Keypad {
    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        *self =
            Self(input.digit.iter().fold(0, |code, digit| code * 10 + digit), input.other.len());
    }
}

#[test]
fn inputs_come_together_in_every_order_up_to_the_stated_number() {
    let can_type = |at_once, wanted: Keypad| {
        let explorer = Explorer::new(Keypad(0, 0), 1.0)
            .input("1", |input| input.digit.send(1))
            .input("other", |input| input.other.send(()))
            .input("2", |input| input.digit.send(2));
        let findings = explorer.at_once(at_once).reachable("it", |pad| *pad == wanted).run();
        findings.unwrap().verdict() == Verdict::Holds
    };
    assert!(can_type(1, Keypad(2, 0)) && !can_type(1, Keypad(12, 0)));
    assert!([11, 12, 21, 22].into_iter().all(|code| can_type(2, Keypad(code, 0))));
    assert!(
        !can_type(2, Keypad(21, 1)) && can_type(3, Keypad(21, 1)) && can_type(3, Keypad(212, 0))
    );
}

#[test]
fn bad_settings_are_named() {
    let error = |explorer: Explorer<Shelf>| explorer.run().unwrap_err().to_string();
    for grid in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(error(poking(TIMER, grid)).contains("the grid must be positive and finite"));
    }
    for time in [-1.0, -0.25, 0.5, f64::NAN, f64::INFINITY] {
        assert!(error(poking(TIMER, 1.0).until(time)).contains("the end time must be a point"));
        let within = poking(TIMER, 1.0).within("", time, |_| true, |_| true);
        assert!(error(within).contains("the time of a `within` must be a point"));
    }
    assert!(error(poking(TIMER, 1.0).at_once(0)).contains("at once must be at least 1"));
    assert!(error(poking(TIMER, 1.0).input("hush", |_| {})).contains("`hush` sends no message"));
    assert!(error(poking(TIMER, 1.0).at_once(usize::MAX)).contains("too many combinations"));
}

#[test]
fn a_long_history_prints_its_two_ends() {
    let counts = Toy { poked: |number, _| *number += 1, ..INERT };
    let findings = poking(counts, 1.0).always("low", |shelf| shelf.number() < 130).run().unwrap();
    let text = history(&findings, "low").to_string();
    assert_eq!((history(&findings, "low").steps(), text.lines().count()), (130, 101));
    assert!(text.contains("time 49: input poke; toys[1] changes\n... 30 more steps ...\ntime 80:"));
}

#[test]
fn a_name_that_several_properties_share_holds_only_if_all_do() {
    let findings = poking(TIMER, 1.0)
        .always("safe", |shelf| shelf.number() == 0)
        .always("safe", |shelf| !shelf.is_on())
        .run()
        .unwrap();
    assert_eq!(verdict(&findings, "safe"), Verdict::Fails);
}
