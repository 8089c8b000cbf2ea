use devs_runtime::checkpoint::Checkpoint;
use devs_runtime::prelude::*;
use devs_runtime::queueing::rand::Rng;
use devs_runtime::queueing::{Generator, Histogram, Job, Queue, Shifts, Stream, Timing};

use crate::plant::{Plant, ending};

#[test]
fn every_part_ends_as_if_never_interrupted() {
    let start = || Simulation::new(Plant::new()).unwrap();
    let mut sim = start();
    while sim.next_time() <= 15.0 {
        sim = Simulation::restore(Plant::new(), &sim.checkpoint().unwrap()).unwrap();
        sim.step().unwrap();
    }
    assert_eq!(ending(sim), ending(start()));
}

/// A restored line has no spare memory, so the queue takes other ways through its code.
#[test]
fn a_restored_queue_saves_what_an_uninterrupted_one_saves() {
    let start = || Simulation::new(Queue::<u8>::fifo()).unwrap();
    let (mut whole, mut restored) = (start(), start());
    for (time, event) in (0..).zip("rjrjjrrjjjjjjrrrrrrj".chars()) {
        restored = Simulation::restore(Queue::fifo(), &restored.checkpoint().unwrap()).unwrap();
        let [whole, restored] = [&mut whole, &mut restored].map(|sim| {
            sim.inject(time.into(), |input| match event {
                'j' => input.job.send(time),
                _ => input.request.send(1),
            })
            .unwrap();
            sim.run().unwrap();
            serde_json::to_string(&sim.checkpoint().unwrap()).unwrap()
        });
        assert_eq!(restored, whole, "at time {time}");
    }
}

/// Never rewrite the file: users hold checkpoints like it.
#[test]
fn a_stored_checkpoint_still_continues() {
    let checkpoint: Checkpoint =
        serde_json::from_str(include_str!("fixtures/plant-1.json")).unwrap();
    let restored = Simulation::restore(Plant::new(), &checkpoint).unwrap();
    assert!(restored.now() > 10.0);
    assert_eq!(ending(restored), ending(Simulation::new(Plant::new()).unwrap()));
}

#[test]
fn a_state_that_does_not_fit_the_fresh_options_is_refused() {
    let plain = Simulation::new(Queue::<u8>::fifo()).unwrap().checkpoint().unwrap();
    let error = Simulation::restore(Queue::<u8>::fifo().patience(1.0), &plain).unwrap_err();
    assert!(error.to_string().contains("other options"), "{error}");
    let two = Simulation::new(Shifts::new([(1.0, 1), (1.0, 2)])).unwrap().checkpoint().unwrap();
    let error = Simulation::restore(Shifts::new([(1.0, 1)]), &two).unwrap_err();
    assert!(error.to_string().contains("another number of shifts"), "{error}");
}

#[test]
fn a_stored_histogram_goes_on_like_the_original() {
    let values = |range: std::ops::Range<i32>| range.map(|n| f64::from(n).powi(3) / 7.0);
    let mut original = Histogram::new();
    original.extend(values(-20..60));
    let mut copy: Histogram =
        serde_json::from_str(&serde_json::to_string(&original).unwrap()).unwrap();
    original.extend(values(-40..90));
    copy.extend(values(-40..90));
    for share in (0..=210).map(|n| f64::from(n) / 210.0) {
        assert_eq!(copy.quantile(share), original.quantile(share));
    }
}

/// A user's model, with a stream deep in its state.
#[atomic(inputs(job: Job))]
#[derive(serde::Serialize, serde::Deserialize)]
struct Inspector {
    dice: Vec<Option<Stream>>,
    last: u64,
}

impl Atomic for Inspector {
    fn delta_ext(&mut self, _: &mut Context<Self>, _: &Self::Input) {
        self.last = self.dice[0].as_mut().unwrap().next_u64();
    }
}

coupled! {
    struct Study {
        components {
            door: Generator<Job> =
                Generator::jobs(Timing::exponential(1.0, Stream::new(1, "door"))).limit(50),
            inspector: Inspector = Inspector { dice: vec![Some(Stream::new(1, "dice"))], last: 0 },
        }
        couplings { door.job -> inspector.job; }
    }
}

#[test]
fn each_seed_gives_its_own_future_from_the_same_past() {
    let mut warm = Simulation::new(Study::new()).unwrap();
    warm.run_until(10.0).unwrap();
    // ANCHOR: reseed
    let checkpoint = warm.checkpoint().unwrap();
    let future = |seed| Simulation::restore_reseeded(Study::new(), &checkpoint, seed).unwrap();
    // ANCHOR_END: reseed
    let past = (warm.next_time(), warm.model().inspector.last);
    let end = |mut sim: Simulation<Study>| {
        assert_eq!((sim.next_time(), sim.model().inspector.last), past);
        sim.run().unwrap();
        (sim.now(), sim.model().inspector.last)
    };
    let (first, second) = (end(future(0)), end(future(1)));
    assert_eq!(first, end(future(0)));
    let unchanged = end(Simulation::restore(Study::new(), &checkpoint).unwrap());
    assert_eq!(unchanged, end(warm));
    for (a, b) in [(first, second), (first, unchanged), (second, unchanged)] {
        assert!(a.0 != b.0 && a.1 != b.1);
    }
}
