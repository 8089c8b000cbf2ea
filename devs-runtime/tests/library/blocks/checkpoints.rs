//! Every library model, in runs that a checkpoint interrupts.

use std::fmt::Debug;

use devs_runtime::checkpoint::{Checkpoint, Checkpointable};
use devs_runtime::discrete::{self, Mealy, Method, Moore, Operand, Source};
use devs_runtime::prelude::*;
use devs_runtime::quantized::{
    Function, Gain, Integrator, Qss1, Qss2, Sampler, Segment, Sum, Threshold,
};
use devs_runtime::queueing::rand::Rng;
use devs_runtime::queueing::{
    Delay, Generator, Job, Queue, Router, ServerPool, Station, Stream, Summary, Timing, Transducer,
};
use devs_runtime::signals::{Pulse, Ramp, Recorder, Step};

use crate::assert_near;

const END: f64 = 12.0;

/// Uses no distribution, so that the stored runs do not depend on another crate's version.
fn dice<J>(most: u64, name: &str) -> Timing<J> {
    let roll = move |_: &J, stream: &mut Stream| (1 + stream.next_u64() % most) as f64 / 8.0;
    Timing::random_per_job(roll, Stream::new(7, name))
}

coupled! {
    #[derive(Clone, Debug)]
    struct Queues {
        components {
            source: Generator<Job> = Generator::jobs(dice(3, "source")).limit(40),
            router: Router<Job> = Router::round_robin(4),
            stations: [Station<Job>] =
                [Queue::fifo(), Queue::lifo(), Queue::priority(|job: &Job| (job.id % 3) as f64)]
                    .map(|queue| Station::new(queue.capacity(2), ServerPool::new(1, dice(40, "a")))),
            pool: ServerPool<Job> = ServerPool::new(2, dice(40, "pool")).warm_up(1.0),
            road: Delay<Job> = Delay::new(dice(20, "road")),
            meter: Transducer<Job> = Transducer::jobs().warm_up(1.0).observe_for(9.0),
            jobs: Recorder<Job> = Recorder::new(),
            summaries: Recorder<Summary> = Recorder::new(),
        }
        couplings {
            source.job -> router.job, meter.arrived;
            router.routed.filter(|r| r.to < 3) -> stations[|r| r.to].job.map(|r| r.job);
            router.routed.filter(|r| r.to == 3).map(|r| r.job) -> pool.job;
            stations[..].done -> road.job;
            stations[..].dropped -> meter.dropped, jobs.input;
            pool.done -> road.job;
            pool.dropped -> meter.dropped, jobs.input;
            road.done -> meter.done, jobs.input;
            meter.stop -> source.stop;
            meter.summary -> summaries.input;
        }
    }
}

impl Queues {
    fn results(&self) -> String {
        let pool = |pool: &ServerPool<Job>| (*pool.busy(), pool.completed(), pool.dropped());
        let queue = |queue: &Queue<Job>| (*queue.length(), *queue.waits(), queue.dropped());
        let stations =
            [0, 1, 2].map(|i| (queue(&self.stations[i].queue), pool(&self.stations[i].servers)));
        format!("{:?}", (self.jobs.samples(), self.summaries.samples(), pool(&self.pool), stations))
    }
}

coupled! {
    #[derive(Clone, Debug)]
    struct Blocks {
        components {
            step: Step = Step::new(1.0, 4.3, -1.0),
            pulse: Pulse = Pulse::new(2.0, 0.7, 1.9, 0.5),
            ramp: Ramp = Ramp::new(0.0, 1.0, 0.5, 1.1),
            source: Source<[f64; 1], [f64; 1]> = Source::ode(Method::Heun, 1.0, [1.0], |t, x| [t - x[0]]),
            product: discrete::Function<f64, f64> = discrete::Function::new(|[a, b]| a * b),
            moore: Moore<f64, f64, f64> = Moore::new(1.0, 0.0, |s, x| s + x, |s| *s),
            mealy: Mealy<f64, f64, f64> = Mealy::new(0.0, |s, x| s / 2.0 + x, |s, x| s - x),
            plain: Integrator = Integrator::new(1.0, 0.0),
            first: Qss1 = Qss1::new(1.0, 0.0).hysteresis(0.5),
            x: Qss2 = Qss2::new(0.2, 1.0),
            v: Qss2 = Qss2::new(0.2, 0.0),
            cube: Function<Segment> = Function::linearised(0.5, |[x]| x * x * x),
            drag: Gain<Segment> = Gain::new(0.1),
            force: Sum<Segment> = Sum::new([-1.0, -1.0]),
            zero: Threshold<Segment> = Threshold::new(0.0),
            speed: Sampler<Segment> = Sampler::new(),
            log: Recorder<f64> = Recorder::new(),
        }
        couplings {
            step.output -> plain.derivative, first.derivative;
            pulse.output.map(Operand::at::<0>) -> product.input;
            source.output.map(|[x]| Operand::new(1, *x)) -> product.input;
            product.output -> moore.input, mealy.input;
            x.output.map(Operand::at::<0>) -> cube.input;
            x.output -> zero.input;
            v.output -> x.derivative, drag.input, speed.input;
            cube.output.map(Operand::at::<0>) -> force.input;
            drag.output.map(Operand::at::<1>) -> force.input;
            force.output -> v.derivative;
            zero.falling -> speed.trigger;
            ramp.output -> log.input;
            moore.output -> log.input;
            mealy.output -> log.input;
            plain.output -> log.input;
            first.output -> log.input;
            speed.output -> log.input;
        }
    }
}

impl Blocks {
    fn results(&self) -> String {
        format!("{:?}", (self.log.samples(), self.x.value(END), self.v.value(END)))
    }
}

fn ending<M: Simulate + Debug>(mut sim: Simulation<M>, results: fn(&M) -> String) -> String {
    sim.run_until(END).unwrap();
    format!("{} {:?} {:?}", results(sim.model()), sim.counts(), sim.model())
}

/// Restores into a fresh model after every step, so also between the steps of one instant.
fn assert_survives_checkpoints<M>(fresh: M, results: fn(&M) -> String)
where
    M: Checkpointable + Clone + Debug + Send,
{
    let start = || Simulation::new(fresh.clone()).unwrap();
    let mut sim = start();
    while sim.next_time() <= END {
        sim = Simulation::restore(fresh.clone(), &sim.checkpoint().unwrap()).unwrap();
        sim.step().unwrap();
    }
    assert_eq!(ending(sim, results), ending(start(), results));
}

#[test]
fn queueing_models_end_as_if_never_interrupted() {
    assert_survives_checkpoints(Queues::new(), Queues::results);
}

#[test]
fn signals_and_blocks_end_as_if_never_interrupted() {
    assert_survives_checkpoints(Blocks::new(), Blocks::results);
}

coupled! {
    #[derive(Clone, Debug)]
    struct Lottery {
        components {
            source: Generator<Job> = Generator::jobs(Timing::exponential(0.3, Stream::new(1, "a"))),
            router: Router<Job> = Router::random([1.0, 2.0, 3.0], Stream::new(1, "b")),
            exits: Recorder<usize> = Recorder::new(),
        }
        couplings { source.job -> router.job; router.routed.map(|r| r.to) -> exits.input; }
    }
}

#[test]
fn distributions_go_on_where_they_stopped() {
    assert_survives_checkpoints(Lottery::new(), |model| format!("{:?}", model.exits.samples()));
}

/// The files were saved at time 5. Never rewrite them: users hold checkpoints like them.
fn stored<M: Checkpointable>(json: &str, fresh: M) -> Simulation<M> {
    let checkpoint: Checkpoint = serde_json::from_str(json).unwrap();
    let restored = Simulation::restore(fresh, &checkpoint).unwrap();
    assert_eq!(restored.now(), 5.0);
    restored
}

#[test]
fn stored_checkpoints_still_continue() {
    fn check<M: Checkpointable + Clone + Debug>(json: &str, fresh: M, results: fn(&M) -> String) {
        let restored = stored(json, fresh.clone());
        assert_eq!(ending(restored, results), ending(Simulation::new(fresh).unwrap(), results));
    }
    check(include_str!("fixtures/queues-1.json"), Queues::new(), Queues::results);
    check(include_str!("fixtures/blocks-2.json"), Blocks::new(), Blocks::results);
}

/// Its function renewed its tangents at other times than today's, so a fresh run is no measure for
/// the oscillator. The expected values follow from the numbers in the file.
#[test]
fn the_blocks_of_the_first_release_still_continue() {
    let mut sim = stored(include_str!("fixtures/blocks-1.json"), Blocks::new());
    let renewal = 5.288_800_400_968_954;
    sim.run_until(renewal).unwrap();
    assert_near(sim.model().x.value(renewal), -0.241032, 1e-6);
    assert_near(sim.model().v.value(renewal), 0.439714, 1e-6);
    let (since, now) = (format!("{:?}", sim.model().force), format!("since: {renewal}"));
    assert!(since.contains(&now), "{since}");

    let mut fresh = Simulation::new(Blocks::new()).unwrap();
    let logs = [&mut sim, &mut fresh].map(|sim| {
        sim.run_until(END).unwrap();
        // Only the oscillator's samples lie between the tenths.
        let samples = sim.model().log.samples().iter().copied();
        let (timed, sampled): (Vec<_>, Vec<_>) = samples
            .partition(|sample| (sample.time * 10.0 - (sample.time * 10.0).round()).abs() < 1e-9);
        (timed, sampled.len())
    });
    assert_eq!(logs[0].0, logs[1].0);
    assert!(logs[0].1 > 1, "the oscillator has stopped");
}

#[test]
fn a_second_run_of_the_quantized_blocks_equals_the_first() {
    let run = |model| {
        let mut sim = Simulation::new(model).unwrap();
        sim.run_until(END).unwrap();
        let model: Blocks = sim.finish();
        let Blocks { plain, first, x, v, cube, drag, force, zero, speed, .. } = &model;
        (format!("{:?}", (plain, first, x, v, cube, drag, force, zero, speed)), model)
    };
    let (first, used) = run(Blocks::new());
    assert_eq!(run(used).0, first);
    assert_eq!(
        run(stored(include_str!("fixtures/blocks-2.json"), Blocks::new()).finish()).0,
        first
    );
}

fn restore_error<M: Checkpointable>(saved: M, fresh: M) -> String {
    let checkpoint = Simulation::new(saved).unwrap().checkpoint();
    checkpoint.and_then(|saved| Simulation::restore(fresh, &saved)).unwrap_err().to_string()
}

#[test]
fn a_state_that_does_not_fit_the_fresh_closures_is_refused() {
    let error = restore_error(Queue::priority(|job: &f64| *job), Queue::fifo());
    assert!(error.contains("another order of service"), "{error}");
    let error = restore_error(Function::new(|[x]| x), Function::new(|[x, y]| x + y));
    assert!(error.contains("another number of operands"), "{error}");
    let unary = discrete::Function::new(|[x]: [u8; 1]| x);
    let error = restore_error(unary, discrete::Function::new(|[x, y]| x + y));
    assert!(error.contains("another number of operands"), "{error}");
}

#[atomic]
#[derive(serde::Serialize, serde::Deserialize)]
struct Wrapper(Delay<u8>);

impl Atomic for Wrapper {}

#[test]
fn a_model_with_closures_inside_an_atomic_says_why_it_cannot_be_restored() {
    let error = restore_error(Wrapper(Delay::new(1.0)), Wrapper(Delay::new(1.0)));
    assert!(error.contains("a `Delay` holds closures"), "{error}");
}

#[test]
fn a_checkpoint_knows_each_model_by_its_public_name() {
    fn json<M: Checkpointable>(model: M) -> String {
        serde_json::to_string(&Simulation::new(model).unwrap().checkpoint().unwrap()).unwrap()
    }
    let stored = json(Blocks::new()) + &json(Queues::new());
    for name in ["Integrator", "Qss1", "Moore", "Mealy", "Queue", "Delay"] {
        assert!(stored.contains(&format!(r#""atomic":"{name}""#)), "{name}");
    }
}
