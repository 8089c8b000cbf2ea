//! The chapter that hunts a bug. Orders come at 2, 4, 6 and 8, and the robot rinses from 7 to 11.

use std::process::Command;

use cafe::{Door, Line, Robot, RobotPhase, Tally};
use devs_runtime::prelude::*;

use crate::assert_shown;

const PLAIN: &str = env!("CARGO_BIN_EXE_cafe-hunting");
const CHECKED: &str = env!("CARGO_BIN_EXE_cafe-hunting-checked");

/// What `program` prints on both streams, given options that the chapter names.
fn printed(program: &str, options: &str, file: &str) -> String {
    assert!(include_str!("../../src/tutorial/hunting.md").contains(options));
    let output = Command::new(program).args(options.split_whitespace()).output().unwrap();
    let text = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    assert_shown(&format!("output/hunting-{file}.txt"), &text);
    text
}

#[test]
fn the_fourth_order_is_lost_and_the_line_waits_for_ever() {
    let text = printed(PLAIN, "--quiet --list-lost", "lost");
    let lost = "1 at `robot.order` matched no rule in `Rinsing`, first at time 8: Order { id: 4,";
    assert!(text.contains(lost) && text.contains("3 from `robot.ready` found no coupling"));
    assert_eq!(printed(PLAIN, "--quiet", "symptom"), "served 3 of 10, mean wait 1.0 minutes\n");
}

#[test]
fn the_log_is_aligned_and_ends_at_the_breakpoint() {
    let text =
        printed(PLAIN, "--quiet --trace - --only robot --stop-on-phase robot:Rinsing", "log");
    let lines: Vec<_> = text.lines().collect();
    let [heading, events @ .., last, _summary] = &lines[..] else { panic!("{text}") };
    let words: Vec<_> = last.split_whitespace().take(5).collect();
    assert_eq!(words, ["7", "robot", "internal", "Rinsing", "11"]);
    let value = heading.find("value").unwrap();
    assert!(events.iter().all(|line| line[value..].starts_with(['R', 'O', '('])), "{text}");
}

#[test]
fn the_invariant_breaks_when_the_order_vanishes() {
    let text = printed(CHECKED, "", "breach");
    assert!(text.starts_with("error: `Kiosk` at time 8: the invariant `every order is somewhere`"));
}

coupled! {
    struct Kiosk {
        components {
            door: Door = Door::new(2.0, 10),
            line: Line = Line::default(),
            robot: Robot = Robot::default(),
            tally: Tally = Tally::default(),
        }
        couplings {
            door.order -> line.order;
            door.order.map(|_| ()) -> tally.arrival;
            line.next -> robot.order;
            // ANCHOR: mend
            robot.ready -> line.ready;
            // ANCHOR_END: mend
            robot.served -> tally.served;
        }
    }
}

fn every_order_is_somewhere(kiosk: &Kiosk) -> bool {
    let brewing = usize::from(kiosk.robot.phase() == RobotPhase::Brewing);
    kiosk.tally.arrived == kiosk.line.orders.len() + brewing + kiosk.tally.served
}

// ANCHOR: test
#[test]
fn no_order_is_lost() -> Result<(), devs_runtime::Error> {
    let mut sim = Simulation::new(Kiosk::new())?
        .checked()
        .always("every order is somewhere", every_order_is_somewhere)
        .list_lost();
    sim.run()?;
    assert_eq!(sim.lost().unwrap().entries(), []);
    assert_eq!(sim.model().tally.served, 10);
    Ok(())
}
// ANCHOR_END: test
