//! `on a tie receive first`

use devs_runtime::Error;
use devs_runtime::prelude::*;

#[atomic(inputs(ack: (), again: (), noise: ()), outputs(timeout: ()), phases(Waiting, Done, Lost))]
#[derive(Default)]
struct Link {
    /// The elapsed time that each block saw.
    elapsed: Vec<f64>,
}

machine! {
    impl Link {
        on a tie receive first;
        to start hold in Waiting for 5.0;
        after Waiting output timeout;
        from Waiting go to Lost { self.elapsed.push(cx.elapsed()); }
        when in Waiting and receive ack go to Done;
        when in Waiting and receive again go to Waiting;
        when in Waiting and receive noise stay { self.elapsed.push(cx.elapsed()); }
        passivate in Done;
        passivate in Lost;
    }
}

fn tie(send: impl FnOnce(&mut LinkInput)) -> Result<Simulation<Link>, Error> {
    let mut sim = Simulation::new(Link::default())?;
    sim.inject(5.0, send)?;
    assert_eq!(sim.step()?, Some(5.0));
    assert_eq!((sim.output().timeout.len(), sim.counts().confluent), (1, 1));
    Ok(sim)
}

#[test]
fn a_rule_that_moves_on_keeps_the_phase_from_expiring() -> Result<(), Error> {
    let sim = tie(|input| input.ack.send(()))?;
    assert_eq!((sim.phase(), sim.next_time()), (LinkPhase::Done, f64::INFINITY));
    let sim = tie(|input| input.again.send(()))?;
    assert_eq!((sim.phase(), sim.next_time()), (LinkPhase::Waiting, 10.0));
    assert!(sim.model().elapsed.is_empty());
    Ok(())
}

#[test]
fn after_stay_the_phase_expires_and_no_time_counts_twice() -> Result<(), Error> {
    let sim = tie(|input| input.noise.send(()))?;
    assert_eq!((sim.phase(), sim.next_time()), (LinkPhase::Lost, f64::INFINITY));
    assert_eq!(sim.model().elapsed, [5.0, 0.0]);
    Ok(())
}
