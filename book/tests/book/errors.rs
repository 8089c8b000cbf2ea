//! Provokes the errors whose messages the reference shows.

use cafe::{Barista, Door};
use devs_runtime::Error;
use devs_runtime::prelude::*;

use crate::assert_shown;

/// Passes on an index, with no delay.
#[atomic(inputs(index: usize), outputs(index: usize))]
struct Echo(usize);

impl Atomic for Echo {
    // ANCHOR: fail
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        match input.index[..] {
            [index] => {
                self.0 = index;
                cx.hold_in(EchoPhase::Active, 0.0);
            }
            _ => cx.fail("two messages collided"),
        }
    }
    // ANCHOR_END: fail

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.index.send(self.0);
    }
}

coupled! {
    struct Cave {
        inputs { index: usize }
        components { mouth: Echo = Echo(0), walls: [Echo] = [Echo(0), Echo(0)] }
        couplings {
            self.index -> mouth.index;
            mouth.index -> walls[|index| *index].index;
            walls[..].index -> mouth.index;
        }
    }
}

/// The error of a run that starts with `indices`, and then that of trying to go on.
fn shout(indices: &[usize]) -> Result<[Error; 2], Error> {
    let settings = Settings::new().max_steps_per_instant(1000);
    let mut sim = Simulation::with_settings(Cave::new(), settings)?;
    sim.inject(4.0, |input| input.index.extend(indices.iter().copied()))?;
    Ok([sim.run().unwrap_err(), sim.run().unwrap_err()])
}

#[test]
fn the_messages_are_as_shown() -> Result<(), Error> {
    let duration = Simulation::new(Door::new(-1.0, 1)).unwrap_err();
    let mut sim = Simulation::new(Barista::default())?;
    sim.run_until(5.0)?;
    let time = sim.inject(2.0, |_| {}).unwrap_err();
    let ([index, _], [endless, _], [own, halted]) = (shout(&[7])?, shout(&[1])?, shout(&[0, 1])?);
    let errors = [duration, time, index, endless, own, halted];
    assert!(matches!(
        errors,
        [
            Error::InvalidDuration { .. },
            Error::InvalidTime { .. },
            Error::BadIndex { .. },
            Error::Illegitimate { .. },
            Error::Model { .. },
            Error::Halted { .. },
        ]
    ));
    assert_shown("output/errors.txt", &errors.map(|error| format!("{error}\n")).concat());
    Ok(())
}

#[test]
fn the_table_of_habits_quotes_rustc() {
    let page = include_str!("../../src/reference/compile-errors.md");
    let (_, table) = page.split_once("| You wrote | rustc says | Mend |\n|---|---|---|\n").unwrap();
    let quotes = table.lines().map_while(|row| row.split(" | ").nth(1));
    let cases = [
        "habits/hold_in_on_self",
        "habits/time_advance",
        "habits/port_as_value",
        "habits/change_in_lambda",
        "habits/push",
    ];
    assert_eq!(quotes.clone().count(), cases.len());
    for (quote, case) in quotes.zip(cases) {
        let error = std::fs::read_to_string(format!("../ui-tests/tests/ui/{case}.stderr")).unwrap();
        assert!(error.contains(quote), "{case} does not say: {quote}");
    }
}
