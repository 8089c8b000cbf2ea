//! What the explorer looks for unasked.

use devs_runtime::Error;
use devs_runtime::explore::{Explorer, Verdict};
use devs_runtime::prelude::*;

use crate::models::{INERT, Shelf, TIMER, Toy, ToyPhase, poking};
use crate::{history, input_times, verdict};

#[test]
fn an_error_is_found_with_its_real_time_and_leaves_the_rest_undecided() {
    let touchy = Toy {
        poked: |_, cx| cx.hold_in(ToyPhase::On, if cx.sigma() == 1.0 { -1.0 } else { 3.0 }),
        ..INERT
    };
    let findings = poking(touchy, 1.0).always("true", |_| true).run().unwrap();
    assert_eq!(verdict(&findings, "true"), Verdict::Undecided);
    assert!(findings.to_string().contains("`toys[1]` at time 2: cannot hold for -1"));
    let error = history(&findings, "no error or panic").replay().unwrap().run().unwrap_err();
    assert!(matches!(error, Error::InvalidDuration { time: 2.0, .. }));
}

#[test]
fn a_panic_is_found() {
    let brittle = Toy {
        poked: |number, _| {
            *number += 1;
            assert!(*number < 3, "poked {number} times");
        },
        ..INERT
    };
    let findings = poking(brittle, 1.0).run().unwrap();
    assert_eq!(input_times(history(&findings, "no error or panic")), [0.0, 1.0, 2.0]);
    assert!(findings.to_string().contains("a panic at time 2: poked 3 times"));
}

/// Passes on a number above 1 at once, less `loss`.
#[atomic(inputs(heard: u8), outputs(said: u8), phases(Quiet, Saying))]
#[derive(Clone, PartialEq, Eq, Hash)]
struct Echo {
    loss: u8,
    number: u8,
}

machine! {
    impl Echo {
        to start passivate in Quiet;
        when in Quiet and receive heard(&number) if number > 1 go to Saying {
            self.number = number - self.loss;
        }
        hold in Saying for 0.0;
        after Saying output said(self.number);
        from Saying go to Quiet;
    }
}

coupled! {
    #[derive(Clone)]
    struct Valley(loss: u8) {
        inputs { shout: u8 }
        components { east: Echo = Echo { loss, number: 0 }, west: Echo = Echo { loss, number: 0 } }
        couplings { self.shout -> east.heard; east.said -> west.heard; west.said -> east.heard; }
    }
}

#[test]
fn an_endless_instant_across_components_is_told_from_a_long_one() {
    let shouting = |loss| {
        let explorer =
            Explorer::new(Valley::new(loss), 1.0).input("1", |input| input.shout.send(1));
        explorer.input("200", |input| input.shout.send(200)).run().unwrap()
    };
    assert_eq!(shouting(1).verdict(), Verdict::Holds);

    let findings = shouting(0);
    assert!(
        findings.to_string().contains("and so on for ever, with a loop through `east`, `west`")
    );
    let error = history(&findings, "time can always pass").replay().unwrap().run().unwrap_err();
    assert!(matches!(error, Error::Illegitimate { time: 0.0, .. }));
}

#[test]
fn a_state_that_no_input_ends_is_dead() {
    let jams = Toy {
        poked: |_, cx| match cx.phase() {
            ToyPhase::Off => cx.hold_in(ToyPhase::On, 3.0),
            ToyPhase::On if cx.sigma() == 1.0 => cx.passivate_in(ToyPhase::On),
            ToyPhase::On => {}
        },
        ..INERT
    };
    let name = "something can always happen";
    assert_eq!(input_times(history(&poking(jams, 1.0).run().unwrap(), name)), [0.0, 2.0]);
    assert_eq!(verdict(&poking(TIMER, 1.0).run().unwrap(), name), Verdict::Holds);
    let unfed = Explorer::new(Shelf::new(TIMER), 1.0).run().unwrap();
    assert_eq!(history(&unfed, name).steps(), 0);
}

#[test]
fn a_state_that_only_a_later_input_ends_is_not_called_dead() {
    let sleepy = Toy { poked: |number, cx| *number ^= u32::from(cx.now() > 9.0), ..INERT };
    let findings = poking(sleepy, 1.0).until(5.0).run().unwrap();
    assert_eq!(verdict(&findings, "something can always happen"), Verdict::Undecided);
}

#[test]
fn a_phase_that_no_history_reaches_is_named() {
    let text = poking(TIMER, 1.0).run().unwrap().to_string();
    assert!(text.contains("fails: every phase is reached\n  no history has `toys[0]` in On\n"));
    let alone = Explorer::new(TIMER, 1.0).input("poke", |input| input.poke.send(()));
    assert_eq!(alone.run().unwrap().verdict(), Verdict::Holds);
}
