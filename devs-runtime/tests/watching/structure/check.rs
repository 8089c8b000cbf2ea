use devs_runtime::prelude::*;
use devs_runtime::structure::{Gap, Structure};

use crate::models::{Chains, Farm, Job, Stage};

fn findings(model: &impl Simulate) -> Vec<String> {
    Structure::of(model).check().iter().map(ToString::to_string).collect()
}

coupled! {
    struct Forgetful {
        components { a: Stage = Stage, b: Stage = Stage, forgotten: Stage = Stage }
        couplings { a.done -> b.job; b.done -> a.job; }
    }
}

#[test]
fn a_component_with_no_coupling_is_reported_and_still_drawn() {
    let model = Forgetful::new();
    let structure = Structure::of(&model);
    let [finding] = &structure.check()[..] else { panic!("{:?}", structure.check()) };
    assert_eq!((finding.path.as_str(), &finding.gap), ("forgotten", &Gap::Component));
    assert!(structure.diagram().dot().contains("forgotten"));
    assert!(structure.diagram().mermaid().contains("forgotten"));
}

#[test]
fn a_fully_wired_model_has_no_finding() {
    assert_eq!(findings(&Farm::new(3, 3)), [""; 0]);
}

#[test]
fn couplings_to_an_empty_array_or_an_absent_component_count_as_none() {
    assert_eq!(
        findings(&Farm::new(0, 1)),
        [
            "`Farm`: output `done` is fed by no component inside",
            "`gate`: output `done` has no coupling"
        ]
    );
}

coupled! {
    struct Switched(on: bool) {
        inputs { job: Job }
        components { stage: Stage = Stage }
        couplings { if on { self.job -> stage.job; } }
    }
}

#[test]
fn a_coupling_under_a_false_condition_counts_as_none() {
    assert_eq!(findings(&Switched::new(true)), ["`stage`: output `done` has no coupling"]);
    assert_eq!(
        findings(&Switched::new(false)),
        [
            "`Switched`: input `job` leads to no component inside",
            "`stage`: the component has no coupling"
        ]
    );
}

#[test]
fn the_same_gap_in_many_members_is_one_finding() {
    assert_eq!(
        findings(&Chains::new(500, 3)),
        [
            "`chains[0]` and 499 more like it: the component has no coupling",
            "`chains[0].xs[0]` and 499 more like it: input `job` has no coupling",
            "`chains[0].xs[2]` and 499 more like it: output `done` has no coupling",
        ]
    );
}

#[atomic(inputs(job: Job, #[optional] pause: ()), outputs(#[optional] load: f64))]
struct Pausable;

impl Atomic for Pausable {}

#[atomic(outputs(#[optional] load: f64))]
struct Gauge;

impl Atomic for Gauge {}

coupled! {
    struct Lenient(fed: bool) {
        inputs { job: Job, #[optional] pause: () }
        outputs { #[optional] load: f64 }
        components { worker: Pausable = Pausable, gauge: Gauge = Gauge }
        couplings {
            if fed { self.job -> worker.job; } else { worker.load -> self.load; }
        }
    }
}

#[test]
fn an_optional_port_needs_no_coupling_and_excuses_no_other() {
    assert_eq!(findings(&Lenient::new(true)), [""; 0]);
    assert_eq!(
        findings(&Lenient::new(false)),
        [
            "`Lenient`: input `job` leads to no component inside",
            "`worker`: input `job` has no coupling"
        ]
    );
}

#[atomic(inputs(ball: u8), outputs(ball: u8))]
struct Player;

impl Atomic for Player {}

coupled! {
    struct Drill(n: usize) {
        inputs { ball: u8, whistle: () }
        components { players: [Player] = (0..n).map(|_| Player), reserve: Stage = Stage }
        couplings { self.ball -> players[0].ball; }
        unused { self.whistle, players.ball, reserve.job, reserve.done }
    }

    struct Club { components { drills: [Drill] = [Drill::new(1)] } unused { drills.ball, drills.whistle } }
}

#[test]
fn an_unused_port_needs_no_coupling_and_excuses_no_other_of_its_name() {
    assert_eq!(findings(&Drill::new(1)), [""; 0]);
    assert_eq!(findings(&Club::new()), [""; 0]);
    assert_eq!(findings(&Drill::new(2)), ["`players[1]`: the component has no coupling"]);
}

#[cfg(feature = "queueing")]
#[test]
fn the_library_s_optional_ports_hide_no_forgotten_request() {
    use devs_runtime::queueing::{Generator, Job, Queue, ServerPool, Station};

    coupled! {
        #[complete]
        struct Bank {
            components {
                door: Generator<Job> = Generator::jobs(1.0),
                tellers: Station<Job> = Station::new(Queue::fifo(), ServerPool::new(2, 1.5)),
            }
            couplings { door.job -> tellers.job; }
        }

        struct Stuck {
            components {
                door: Generator<Job> = Generator::jobs(1.0),
                queue: Queue<Job> = Queue::fifo(),
                tellers: ServerPool<Job> = ServerPool::new(2, 1.5),
            }
            couplings { door.job -> queue.job; queue.next -> tellers.job; }
        }
    }
    assert_eq!(findings(&Bank::new()), [""; 0]);
    assert_eq!(findings(&Stuck::new()), ["`queue`: input `request` has no coupling"]);
}
