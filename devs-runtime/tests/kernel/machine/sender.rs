//! Rules for several phases, guarded and repeated outputs, an absolute deadline, and an end.

use devs_runtime::Error;
use devs_runtime::prelude::*;

// ANCHOR: sender
#[atomic(inputs(send: u32, off: ()), outputs(packet: u32, large: ()), phases(Idle, Sending, Waiting, Off))]
#[derive(Default)]
struct Sender {
    size: u32,
    refused: u32,
    ended: f64,
}

machine! {
    impl Sender {
        to start passivate in Idle;
        when in Idle and receive send(&size) go to Sending { self.size = size; }
        hold in Sending for 1.0;
        after Sending output all packet(0..self.size);
        after Sending if self.size > 2 output large;
        from Sending go to Waiting;
        hold in Waiting until (cx.now() / 10.0).ceil() * 10.0;
        from Waiting go to Idle;
        when in Sending | Waiting and receive send stay { self.refused += 1; }
        when in _ and receive off go to Off;
        passivate in Off;
        to end { self.ended = cx.now(); }
    }
}
// ANCHOR_END: sender

#[test]
fn each_form_does_what_it_says() -> Result<(), Error> {
    let mut sim = Simulation::new(Sender::default())?;
    for (time, size) in [(0.0, 3), (0.5, 9), (5.0, 9), (12.0, 2)] {
        sim.inject(time, |input| input.send.send(size))?;
    }
    sim.inject(15.0, |input| input.off.send(()))?;
    let mut sent = Vec::new();
    while let Some(time) = sim.step()? {
        if !sim.output().packet.is_empty() {
            sent.push((time, sim.output().packet.to_vec(), sim.output().large.len()));
        }
    }
    assert_eq!(sent, [(1.0, vec![0, 1, 2], 1), (13.0, vec![0, 1], 0)]);
    assert_eq!(sim.phase(), SenderPhase::Off);
    let sender = sim.finish();
    assert_eq!((sender.refused, sender.ended), (2, 15.0));
    Ok(())
}

#[atomic(inputs(code: u8, due: f64), phases(Left, Right, Waiting))]
#[derive(Default)]
struct Sorter {
    seen: String,
    due: f64,
}

machine! {
    impl Sorter {
        to start passivate in Left;
        when in Left and receive code(0..=9) go to Right { self.seen.push('l'); }
        // Its pattern is hidden in `Left`, and not in `Right`.
        when in Left | Right and receive code(5) stay { self.seen.push('5'); }
        when in _ and receive all code(rest) go to Left { self.seen += &rest.len().to_string(); }
        passivate in Right;

        when in _ and receive due(&due) go to Waiting { self.due = due; }
        hold in Waiting until self.due;
        from Waiting go to Left;
    }
}

#[test]
fn a_rule_that_is_hidden_in_one_phase_runs_in_the_other() -> Result<(), Error> {
    let mut sim = Simulation::new(Sorter::default())?;
    sim.inject(0.0, |input| input.code.extend([5, 5, 6, 5, 5]))?;
    sim.run()?;
    assert_eq!((sim.model().seen.as_str(), sim.phase()), ("l53", SorterPhase::Left));
    Ok(())
}

#[test]
fn a_deadline_in_the_past_ends_the_run() -> Result<(), Error> {
    let mut sim = Simulation::new(Sorter::default())?;
    sim.inject(2.0, |input| input.due.send(1.0))?;
    assert!(matches!(sim.run(), Err(Error::InvalidDeadline { time: 2.0, deadline: 1.0, .. })));
    Ok(())
}
