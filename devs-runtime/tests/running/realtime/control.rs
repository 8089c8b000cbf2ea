use devs_runtime::realtime::{Clock, Ending, FakeClock};

use crate::models::{Ticker, fake, note, secs};

#[test]
fn a_pause_freezes_simulation_time_and_makes_nothing_late() {
    let clock = FakeClock::new();
    let mut run = fake(Ticker::new(1.0, &clock), &clock);
    let (first, again, last, sender) = (run.control(), run.control(), run.control(), run.sender());
    clock.at(secs(1.25), move || first.pause());
    clock.at(secs(5.0), move || again.pause());
    clock.at(secs(7.0), move || sender.try_send(note(1)).unwrap());
    clock.at(secs(11.25), move || {
        assert!(last.is_paused());
        last.resume();
    });
    run.run_until(3.0).unwrap();
    assert_eq!(run.lateness().max(), secs(0.0));
    let ticker = run.finish();
    assert_eq!((ticker.ticks, ticker.notes), (vec![1.0, 12.0, 13.0], vec![(1.25, 1)]));
}

#[test]
fn a_stopped_run_goes_on_from_where_it_was() {
    let clock = FakeClock::new();
    let mut run = fake(Ticker::new(1.0, &clock), &clock);
    let control = run.control();
    clock.at(secs(2.5), move || control.stop());
    assert_eq!((run.run().unwrap(), run.simulation().now()), (Ending::Stopped, 2.5));
    clock.advance(secs(100.0));
    assert_eq!(run.run_until(3.0).unwrap(), Ending::Reached);
    assert_eq!(run.finish().ticks, [1.0, 2.0, 103.0]);
}

#[test]
fn a_stop_is_not_lost_before_the_run_or_in_a_pause() {
    let clock = FakeClock::new();
    let mut run = fake(Ticker::new(1.0, &clock), &clock);
    let control = run.control();
    control.stop();
    assert_eq!(run.run().unwrap(), Ending::Stopped);
    control.pause();
    let stopper = std::thread::spawn(move || control.stop());
    assert_eq!(run.run().unwrap(), Ending::Stopped);
    stopper.join().unwrap();
    assert_eq!(run.simulation().counts().steps, 0);
}

#[test]
fn a_deadline_beyond_any_clock_is_waited_for() {
    let clock = FakeClock::new();
    let mut run = fake(Ticker::new(1e300, &clock), &clock);
    let control = run.control();
    clock.at(secs(9.0), move || control.stop());
    assert_eq!((run.run().unwrap(), run.simulation().now()), (Ending::Stopped, 9.0));
}

#[test]
fn a_condition_ends_the_run_and_virtual_time_can_follow() {
    let clock = FakeClock::new();
    let mut run = fake(Ticker::new(1.0, &clock), &clock);
    assert_eq!(run.run_while(|sim| sim.model().ticks.len() < 2).unwrap(), Ending::Reached);
    let mut sim = run.into_simulation();
    sim.run_until(4.0).unwrap();
    assert_eq!(sim.finish().ticks, [1.0, 2.0, 2.0, 2.0]);
}

#[test]
fn handlers_get_each_output_once_and_on_time() {
    let clock = FakeClock::new();
    let mut seen = Vec::new();
    let mut run = fake(Ticker::new(2.0, &clock), &clock).speed(2.0).on_output(|time, output| {
        seen.push((time, clock.now(), output.tick.to_vec()));
        Ok(())
    });
    run.sender().try_send(note(1)).unwrap();
    run.run_until(5.0).unwrap();
    drop(run);
    assert_eq!(seen, [(2.0, secs(1.0), vec![0]), (4.0, secs(2.0), vec![1])]);
}

#[test]
fn a_handlers_failure_is_an_error_that_loses_no_output() {
    let clock = FakeClock::new();
    let mut times = Vec::new();
    let mut run = fake(Ticker::new(1.0, &clock), &clock)
        .on_output(|time, _| if time == 2.0 { Err("the lamp is gone".into()) } else { Ok(()) })
        .on_output(|time, _| {
            times.push(time);
            Ok(())
        });
    assert_eq!(run.run().unwrap_err().to_string(), "`Ticker` at time 2: the lamp is gone");
    run.run_until(3.0).unwrap();
    drop(run);
    assert_eq!(times, [1.0, 2.0, 3.0]);
}
