//! An `Ode` run again, traced, on threads and through checkpoints.

use devs_runtime::ode::Ode;
use devs_runtime::prelude::*;

use crate::stiff::Rod;
use crate::systems::{Ball, ball};

const END: f64 = 6.0;

#[atomic(inputs(impact: (), state: [f64; 2]))]
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
struct Log(Vec<(f64, Option<[f64; 2]>)>);

impl Atomic for Log {
    fn init(&mut self, _: &mut Context<Self>) {
        self.0.clear();
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.0.extend(input.impact.iter().map(|()| (cx.now(), None)));
        self.0.extend(input.state.iter().map(|&state| (cx.now(), Some(state))));
    }
}

coupled! {
    /// Each impact of the leader kicks the others.
    #[derive(Clone, Debug)]
    struct Court {
        components {
            leader: Ode<Ball> = ball(10.0).sample_every(0.7),
            others: [Ode<Ball>] = [0.1, 20.0].map(ball),
            log: Log = Log::default(),
        }
        couplings {
            leader.crossed.map(|()| 3.0) -> others[..].input;
            leader.output.map(|_| ()) -> others[..].request;
            others[..].crossed -> log.impact;
            others[..].output -> log.state;
        }
    }
}

fn ending<D: devs_runtime::Driver<Court>>(mut sim: Simulation<Court, D>) -> String {
    sim.run_until(END).unwrap();
    assert!(sim.model().log.0.len() > 20);
    format!("{:?} {:?}", sim.counts(), sim.model())
}

fn start() -> Simulation<Court> {
    Simulation::new(Court::new()).unwrap()
}

#[test]
fn a_second_run_equals_the_first() {
    let mut sim = start();
    sim.run_until(END).unwrap();
    assert_eq!(ending(Simulation::new(sim.finish()).unwrap()), ending(start()));
}

#[test]
fn the_debug_text_does_not_grow_with_the_state() {
    assert!(format!("{:?}", Ode::new(Rod(10_000))).len() < 300);
}

#[cfg(feature = "parallel")]
#[test]
fn threads_change_nothing() {
    assert_eq!(ending(start().parallel()), ending(start()));
}

#[cfg(feature = "trace")]
#[test]
fn a_trace_shows_the_samples_and_the_crossings() {
    use devs_runtime::trace::{Format, Trace};

    let mut csv = Vec::new();
    let mut sim = start().observe(Trace::new(&mut csv, Format::CSV).unwrap());
    sim.run_until(1.5).unwrap();
    sim.close().unwrap();
    let csv = String::from_utf8(csv).unwrap();
    let has = |time, rest| csv.lines().any(|row| row.starts_with(time) && row.contains(rest));
    assert!(has("0,", r#"leader,output,"[10.0, 0.0]""#), "{csv}");
    assert!(has("1.42784", "leader,crossed,"), "{csv}");
}

#[cfg(feature = "serde")]
#[test]
fn a_checkpoint_after_every_step_changes_nothing() {
    let mut sim = start();
    while sim.next_time() <= END {
        sim = Simulation::restore(Court::new(), &sim.checkpoint().unwrap()).unwrap();
        sim.step().unwrap();
    }
    assert_eq!(ending(sim), ending(start()));
}

/// The file was saved at time 2. Never rewrite it: users hold checkpoints like it.
#[cfg(feature = "serde")]
#[test]
fn a_stored_checkpoint_still_continues() {
    let checkpoint = serde_json::from_str(include_str!("fixtures/ode-1.json")).unwrap();
    let restored = Simulation::restore(Court::new(), &checkpoint).unwrap();
    assert_eq!(restored.now(), 2.0);
    // Another version of the solver may take other steps.
    let [restored, fresh] = [restored, start()].map(|mut sim| {
        sim.run_until(END).unwrap();
        sim.finish().log.0.clone()
    });
    assert_eq!(restored.len(), fresh.len());
    for ((time, state), (fresh_time, fresh_state)) in restored.into_iter().zip(fresh) {
        crate::assert_near(time, fresh_time, 1e-4);
        let [height, fresh_height] = [state, fresh_state].map(|state| state.unwrap_or_default()[0]);
        crate::assert_near(height, fresh_height, 1e-4);
    }
}
