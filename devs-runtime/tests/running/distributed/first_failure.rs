//! Of several failures in a window or a step, every rank tells the one that a single process meets.

use std::time::Duration;
use std::{fs, thread};

use devs_runtime::distributed::{Coordination, Distributable, Plan, World};
use devs_runtime::{Cause, prelude::*};

use crate::mpirun::{Wreck, fails, folder};

const RANKS: usize = 3;
/// More steps than a rank takes between two meetings.
const MANY: u32 = 40_000;

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    Error,
    Panic,
    PanicInOutput,
    Loop,
}

/// Shows its flaw in the last of its steps, of which it has `left`, a `period` apart.
#[atomic]
struct Fuse {
    period: f64,
    left: u32,
    flaw: Flaw,
}

impl Atomic for Fuse {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(FusePhase::Active, self.period);
    }

    fn lambda(&self, _: &Context<Self>, _: &mut Self::Output) {
        assert!(self.left > 1 || self.flaw != Flaw::PanicInOutput, "mute");
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.left = self.left.saturating_sub(1);
        match self.flaw {
            _ if self.left > 0 => self.init(cx),
            Flaw::Error => cx.fail("blown"),
            Flaw::Loop => cx.hold_in(FusePhase::Active, 0.0),
            Flaw::Panic | Flaw::PanicInOutput => panic!("burnt"),
        }
    }
}

fn fuse(period: f64, left: u32, flaw: Flaw) -> Fuse {
    Fuse { period, left, flaw }
}

coupled! {
    /// Nothing joins them, so the whole run is one window.
    struct Board(all: Vec<Fuse>) {
        components { fuses: [Fuse] = all }
    }
}

/// Each rank writes down its clock and its error.
fn blow<M: Distributable>(world: &World, plan: Plan, model: fn() -> M) -> Result<(), Cause> {
    let plan = plan.settings(Settings::new().max_steps_per_instant(50));
    let mut sim = world.simulate_with(&plan, model)?;
    let error = sim.run_until(1e9).unwrap_err();
    Ok(fs::write(folder().join(world.rank().to_string()), format!("{} {error}", sim.now()))?)
}

#[track_caller]
fn assert_told(wreck: &Wreck, rank: usize, path: &str, time: u32, cause: &str) {
    let error = format!("`{path}` at time {time}: {cause}");
    assert_eq!(wreck.stderr.matches("error on rank").count(), 1, "{}", wreck.stderr);
    assert!(wreck.stderr.contains(&format!("error on rank {rank}: {error}")), "{}", wreck.stderr);
    for rank in 0..RANKS {
        let text = fs::read_to_string(wreck.folder.path().join(rank.to_string())).unwrap();
        assert!(text.starts_with(&format!("{time} {error}")), "rank {rank}: {text}");
    }
}

#[test]
fn a_rank_that_is_far_behind_goes_on_to_its_error() {
    let wreck = fails(RANKS, |world| {
        blow(world, Plan::new(), || {
            let endless = fuse(1.0, u32::MAX, Flaw::Error);
            Board::new(vec![fuse(1e5, 1, Flaw::Panic), endless, fuse(1.0, MANY, Flaw::Error)])
        })
    });
    assert_told(&wreck, 2, "fuses[2]", MANY, "blown");
}

#[test]
fn a_rank_that_is_far_behind_goes_on_to_its_panic() {
    let wreck = fails(RANKS, |world| {
        blow(world, Plan::new().coordination(Coordination::Standard), || {
            let late = || fuse(1e5, 1, Flaw::Error);
            Board::new(vec![late(), fuse(1.0, MANY, Flaw::Panic), late()])
        })
    });
    assert_told(&wreck, 1, "fuses[1]", MANY, "panicked: burnt");
}

#[test]
fn an_earlier_step_of_the_instant_comes_first_and_in_it_an_output() {
    let wreck = fails(RANKS, |world| {
        blow(world, Plan::new(), || {
            let flaws = [(3, Flaw::PanicInOutput), (2, Flaw::Error), (2, Flaw::PanicInOutput)];
            Board::new(flaws.map(|(steps, flaw)| fuse(0.0, steps, flaw)).into())
        })
    });
    assert_told(&wreck, 2, "fuses[2]", 0, "panicked: mute");
}

#[test]
fn in_a_tie_the_order_of_the_components_counts_and_not_that_of_the_ranks() {
    let wreck = fails(RANKS, |world| {
        let plan = Plan::new().place_slice("fuses", 0..1, 2).place_slice("fuses", 1..2, 0);
        blow(world, plan, || Board::new(vec![fuse(2.0, 1, Flaw::Error), fuse(1.0, 2, Flaw::Error)]))
    });
    assert_told(&wreck, 2, "fuses[0]", 2, "blown");
}

#[test]
fn an_endless_instant_names_the_models_of_all_ranks_that_are_in_it() {
    let wreck = fails(RANKS, |world| {
        blow(world, Plan::new(), || {
            Board::new([2.0, 3.0, 2.0].map(|time| fuse(time, 1, Flaw::Loop)).into())
        })
    });
    let cause = "time stood still for 50 steps, with a loop through `fuses[0]`, `fuses[2]`;";
    assert_told(&wreck, 0, "Board", 2, cause);
}

/// Fails in its one event: in the output if it is mute, and otherwise in the transition.
#[atomic(inputs(spark: ()), outputs(spark: ()))]
struct Keg {
    is_mute: bool,
    /// Before it fails, so that a rank that comes later in the order is the first to know.
    waits: Duration,
}

impl Atomic for Keg {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(KegPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        thread::sleep(if self.is_mute { self.waits } else { Duration::ZERO });
        assert!(!self.is_mute, "mute");
        output.spark.send(());
    }

    fn delta_int(&mut self, _: &mut Context<Self>) {
        panic!("ran without its input");
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        thread::sleep(self.waits);
        cx.fail("blown");
    }
}

coupled! {
    /// A ring with no delay, so that the ranks take each step together.
    struct Cellar(mute: [bool; RANKS], slow: usize) {
        components {
            kegs: [Keg] = (0..RANKS).map(|i| Keg {
                is_mute: mute[i],
                waits: Duration::from_millis(if i == slow { 100 } else { 0 }),
            }),
        }
        couplings {
            for i in 0..RANKS { kegs[i].spark -> kegs[(i + 1) % RANKS].spark; }
        }
    }
}

#[test]
fn in_a_joint_step_the_first_component_counts_and_not_the_fastest() {
    let wreck = fails(RANKS, |world| blow(world, Plan::new(), || Cellar::new([false; RANKS], 0)));
    assert_told(&wreck, 0, "kegs[0]", 1, "blown");
}

#[test]
fn in_a_joint_step_an_output_comes_first_and_nothing_runs_without_it() {
    let wreck =
        fails(RANKS, |world| blow(world, Plan::new(), || Cellar::new([false, true, false], 1)));
    assert_told(&wreck, 1, "kegs[1]", 1, "panicked: mute");
    assert!(!wreck.stderr.contains("without its input"), "{}", wreck.stderr);
}

#[test]
fn through_a_coordinator_the_first_of_two_failed_outputs_is_told() {
    let wreck = fails(RANKS, |world| {
        let plan = Plan::new().coordination(Coordination::Standard);
        blow(world, plan, || Cellar::new([false, true, true], 1))
    });
    assert_told(&wreck, 1, "kegs[1]", 1, "panicked: mute");
    assert!(!wreck.stderr.contains("without its input"), "{}", wreck.stderr);
}

#[cfg(feature = "quantized")]
#[test]
fn a_rank_that_waits_for_the_ends_of_instants_goes_on_to_its_error() {
    use devs_runtime::quantized::{Qss1, Threshold};

    coupled! {
        struct Watched {
            components {
                x: Qss1 = Qss1::new(1.0, 0.0).initial_derivative(1.0),
                level: Threshold<f64> = Threshold::new(1.5),
                early: Fuse = fuse(5.0, 1, Flaw::Error),
                late: Fuse = fuse(6.0, 1, Flaw::Error),
            }
            couplings { x.output -> level.input; }
        }
    }

    let wreck = fails(RANKS, |world| {
        let plan = Plan::new().place("x", 1).place("level", 1).place("early", 1).place("late", 0);
        blow(world, plan, Watched::new)
    });
    assert_told(&wreck, 1, "early", 5, "blown");
}
