use std::pin::pin;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::task::{self, Poll, Wake, Waker};
use std::thread;
use std::time::Duration;

use devs_runtime::prelude::*;
use devs_runtime::realtime::{Clock, Ending, FakeClock, RealTime, SendError, WhenLate};

use crate::models::{Ticker, TickerInput, fake, note, secs};

// ANCHOR: fake_clock
#[test]
fn input_gets_the_time_at_which_it_was_sent() {
    let clock = FakeClock::new();
    let sim = Simulation::new(Ticker::passive()).unwrap();
    let mut run = RealTime::with_clock(sim, clock.clone()).speed(2.0);
    let sender = run.sender();
    clock.at(Duration::from_secs(30), move || {
        sender.try_send(|input| input.note.send(7)).unwrap();
    });
    assert_eq!(run.run().unwrap(), Ending::Idle);
    assert_eq!(run.finish().notes, [(60.0, 7)]);
}
// ANCHOR_END: fake_clock

#[test]
fn input_keeps_its_place_among_deadlines_in_a_late_run() {
    let clock = FakeClock::new();
    let mut run = fake(Ticker { costs: vec![10.0], ..Ticker::new(1.0, &clock) }, &clock);
    for (moment, number) in [(1.5, 1), (3.0, 2), (3.0, 3), (4.5, 4)] {
        let sender = run.sender();
        clock.at(secs(moment), move || sender.try_send(note(number)).unwrap());
    }
    run.run_until(4.0).unwrap();
    assert_eq!(run.simulation().model().notes, [(1.5, 1), (3.0, 2), (3.0, 3)]);
    assert_eq!(run.simulation().counts().confluent, 1);
    run.run_until(5.0).unwrap();
    assert_eq!(run.finish().notes[3], (4.5, 4));
}

/// Moves on by a millisecond whenever it is read.
struct Hurried(FakeClock);

impl Clock for Hurried {
    fn now(&self) -> Duration {
        self.0.advance(Duration::from_millis(1));
        self.0.now()
    }

    fn wait(&self, _: Option<Duration>) {}
}

#[test]
fn a_deadline_fires_while_input_streams_past_it() {
    /// Each input sends two more, so the queue is never empty.
    fn flood(sender: devs_runtime::realtime::Sender<TickerInput>) {
        let next = sender.clone();
        let _full = sender.try_send(move |input| {
            input.note.send(0);
            flood(next.clone());
            flood(next);
        });
    }
    let clock = FakeClock::new();
    let sim = Simulation::new(Ticker::new(10.0, &clock)).unwrap();
    let mut run = RealTime::with_clock(sim, Hurried(clock)).capacity(8);
    flood(run.sender());
    run.run_while(|sim| sim.now() < 11.0).unwrap();
    let ticker = run.finish();
    assert!(matches!(ticker.ticks[..], [10.0..10.1]), "{:?}", ticker.ticks);
    assert!(ticker.notes.len() > 1000, "{}", ticker.notes.len());
}

/// Reports each wait, and then blocks.
struct Watched(mpsc::Sender<Option<Duration>>);

impl Clock for Watched {
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn wait(&self, deadline: Option<Duration>) {
        self.0.send(deadline).unwrap();
        thread::park();
    }
}

#[test]
fn an_idle_run_waits_without_spinning_until_input_wakes_it() {
    let (report, waits) = mpsc::channel();
    let (heard, answers) = mpsc::channel();
    let mut run =
        RealTime::with_clock(Simulation::new(Ticker::passive()).unwrap(), Watched(report));
    let sender = run.sender();
    let outside = thread::spawn(move || {
        assert_eq!(waits.recv().unwrap(), None);
        sender.send(note(5)).unwrap();
        // The sender lives on until the input is handled, so its drop is not what woke the run.
        answers.iter().find(|&count| count == 1).unwrap();
        (waits, answers)
    });
    let ending = run.run_while(|sim| heard.send(sim.model().notes.len()).is_ok());
    assert_eq!(ending.unwrap(), Ending::Idle);
    let later: Vec<_> = outside.join().unwrap().0.try_iter().collect();
    assert!(later.len() <= 3 && later.iter().all(Option::is_none), "{later:?}");
}

#[test]
fn a_full_queue_hands_the_input_back() {
    let mut run = fake(Ticker::passive(), &FakeClock::new()).capacity(2);
    let sender = run.sender();
    sender.try_send(note(1)).unwrap();
    sender.try_send(note(2)).unwrap();
    let Err(SendError::Full(refused)) = sender.try_send(note(3)) else { panic!("it has room") };
    run.run_until(1.0).unwrap();
    sender.try_send(refused).unwrap();
    run.run_until(2.0).unwrap();
    assert_eq!(run.finish().notes, [(0.0, 1), (0.0, 2), (1.0, 3)]);
    assert_eq!(sender.try_send(note(4)).unwrap_err().to_string(), "the real-time run is over");
}

#[test]
fn threads_that_share_a_small_queue_lose_nothing() {
    let mut run = fake(Ticker::passive(), &FakeClock::new()).capacity(3);
    thread::scope(|scope| {
        for first in [0, 200, 400, 600] {
            let sender = run.sender();
            scope.spawn(move || (first..first + 200).for_each(|n| sender.send(note(n)).unwrap()));
        }
        assert_eq!(run.run().unwrap(), Ending::Idle);
    });
    let mut numbers: Vec<_> = run.finish().notes.iter().map(|&(_, number)| number).collect();
    numbers.sort_by_key(|number| number / 200);
    assert_eq!(numbers, Vec::from_iter(0..800));
}

#[test]
fn the_end_of_a_run_frees_a_blocked_sender() {
    let run = fake(Ticker::passive(), &FakeClock::new()).capacity(1);
    let sender = run.sender();
    sender.send(note(1)).unwrap();
    let blocked = thread::spawn(move || matches!(sender.send(note(2)), Err(SendError::Closed(_))));
    drop(run);
    assert!(blocked.join().unwrap());
}

#[derive(Default)]
struct Wakes(AtomicUsize);

impl Wake for Wakes {
    fn wake(self: Arc<Self>) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }
}

#[test]
fn an_async_sender_is_woken_when_there_is_room() {
    fn for_any_executor<F: Future + Send>(future: F) -> F {
        future
    }
    let mut run = fake(Ticker::passive(), &FakeClock::new()).capacity(1);
    let (sender, wakes) = (run.sender(), Arc::new(Wakes::default()));
    let waker = Waker::from(Arc::clone(&wakes));
    let task = &mut task::Context::from_waker(&waker);
    sender.send(note(1)).unwrap();
    assert!(pin!(sender.send_async(note(99))).poll(task).is_pending());
    let mut sending = pin!(for_any_executor(sender.send_async(note(2))));
    assert!(sending.as_mut().poll(task).is_pending());
    assert_eq!(wakes.0.load(Ordering::Relaxed), 0);
    run.run_until(1.0).unwrap();
    assert_eq!(wakes.0.load(Ordering::Relaxed), 1);
    assert!(matches!(sending.poll(task), Poll::Ready(Ok(()))));
    run.run_until(2.0).unwrap();
    assert_eq!(run.finish().notes, [(0.0, 1), (1.0, 2)]);
}

#[test]
fn input_that_a_resolution_rounds_down_is_not_late() {
    let clock = FakeClock::new();
    let settings = Settings::new().start_time(100.0).resolution(0.5);
    let sim = Simulation::with_settings(Ticker::passive(), settings).unwrap();
    let mut run = RealTime::with_clock(sim, clock.clone()).when_late(WhenLate::Fail);
    for (moment, number) in [(1.2, 1), (2.3, 2)] {
        let sender = run.sender();
        clock.at(secs(moment), move || sender.try_send(note(number)).unwrap());
    }
    assert_eq!(run.run().unwrap(), Ending::Idle);
    assert_eq!(run.finish().notes, [(101.0, 1), (102.5, 2)]);
}
