//! Messages under way are part of the state.

use devs_runtime::explore::{Explorer, Verdict};
use devs_runtime::prelude::*;

use crate::{history, input_times};

/// Keeps the latest bag, as digits.
#[atomic(inputs(bell: (), digit: u32))]
#[derive(Clone, PartialEq, Eq, Hash)]
struct Display(u32);

impl Atomic for Display {
    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.0 = input.digit.iter().fold(0, |number, digit| number * 10 + digit);
    }
}

/// Sends its digit on at once.
#[atomic(inputs(press: ()), outputs(digit: u32), phases(Up, Down))]
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key(u32);

machine! {
    impl Key {
        to start passivate in Up;
        when in Up and receive press go to Down;
        hold in Down for 0.0;
        after Down output digit(self.0);
        from Down go to Up;
    }
}

coupled! {
    #[derive(Clone)]
    struct Wires(delays: [f64; 2]) {
        inputs { press: () }
        components { keys: [Key] = [Key(1), Key(2)], display: Display = Display(0) }
        couplings {
            for k in 0..2 {
                self.press -> keys[k].press;
                keys[k].digit.delay(delays[k]) -> display.digit;
            }
        }
    }
}

fn pressing<'a>(delays: [f64; 2], grid: f64) -> Explorer<'a, Wires> {
    Explorer::new(Wires::new(delays), grid).input("both", |input| input.press.send(()))
}

#[test]
fn messages_that_meet_keep_the_order_of_their_sending() {
    // As a double, 0.7 - 0.4 is a hair less than 0.3.
    for (delays, grid) in [([3.0, 5.0], 1.0), ([0.3, 0.5], 0.1), ([0.7 - 0.4, 0.5], 0.1)] {
        let findings = pressing(delays, grid)
            .reachable("slow, fast", |wires| wires.display.0 == 21)
            .always("never fast, slow", |wires| wires.display.0 != 12)
            .run()
            .unwrap();
        assert_eq!((findings.verdict(), findings.stop()), (Verdict::Holds, None));
        let history = history(&findings, "slow, fast");
        assert_eq!((input_times(history), history.end()), (vec![0.0, 2.0 * grid], 5.0 * grid));
    }
}

#[test]
fn an_arrival_off_the_grid_names_its_coupling() {
    let error = pressing([1.0, 2.5], 1.0).run().unwrap_err().to_string();
    assert!(error.starts_with("`Wires` at time 0: an arrival through `keys[k].digit"), "{error}");
    assert!(error.ends_with("2.5 from now, is off the grid of 1"), "{error}");
}
