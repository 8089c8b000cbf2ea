use std::{fs, process, thread};

use devs_runtime::distributed::{Coordination, Plan, World};
use devs_runtime::observe::{Message, Observer};
use devs_runtime::{Cause, prelude::*};
use serde::{Deserialize, Serialize};

use crate::mpirun::{fails, folder};
use crate::running::{Circle, Relay};
use crate::trace::Log;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flaw {
    None,
    BadStart,
    PanicAtStart,
    BadDuration,
    PanicInOutput,
    PanicOnInput,
    Killed,
    OddMessage,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Tick(#[serde(skip_serializing_if = "Option::is_none")] Option<u8>, u8);

/// Ticks for ever, but for its flaw.
#[atomic(inputs(tick: Tick), outputs(tick: Tick))]
#[derive(Debug)]
struct Ticker {
    period: f64,
    flaw: Flaw,
}

impl Atomic for Ticker {
    fn init(&mut self, cx: &mut Context<Self>) {
        assert!(self.flaw != Flaw::PanicAtStart, "cold start");
        cx.hold_in(
            TickerPhase::Active,
            if self.flaw == Flaw::BadStart { -2.0 } else { self.period },
        );
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        assert!(self.flaw != Flaw::PanicInOutput, "no voice (in `lambda`");
        output.tick.send(Tick((self.flaw != Flaw::OddMessage).then_some(1), 9));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        if self.flaw == Flaw::Killed {
            process::Command::new("sh").args(["-c", "kill -KILL $PPID"]).status().unwrap();
        }
        let is_bad = self.flaw == Flaw::BadDuration && cx.now() == 3.0;
        cx.hold_in(TickerPhase::Active, if is_bad { -1.0 } else { self.period });
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, _: &Self::Input) {
        assert!(self.flaw != Flaw::PanicOnInput, "no ears (in `delta_");
    }
}

coupled! {
    /// Passes input to its members from the last to the first. The middle one has the flaw.
    struct Team(period: f64, flaw: Flaw) {
        inputs { tick: Tick }
        outputs { tick: Tick }
        components {
            tickers: [Ticker] = [Flaw::None, flaw, Flaw::None].map(|flaw| Ticker { period, flaw }),
        }
        couplings {
            for i in (0..3).rev() { self.tick -> tickers[i].tick; }
            tickers[..].tick -> self.tick;
        }
    }
}

coupled! {
    /// On two ranks, the flaw is on the second.
    struct League(flaw: Flaw) {
        components {
            teams: [Team] = (0..4).map(|i| match (i, flaw) {
                (2, Flaw::PanicOnInput) => Team::new(5.0, flaw),
                (2, _) => Team::new(1.0, flaw),
                _ => Team::new(1.0, Flaw::None),
            }),
        }
        couplings { teams[..].tick -> teams[..].tick; }
    }
}

fn play(world: &World, flaw: Flaw) -> Result<(), Cause> {
    Ok(world.simulate(|| League::new(flaw))?.run()?)
}

#[test]
fn a_model_error_reaches_every_rank_and_keeps_the_trace() {
    let wreck = fails(3, |world| {
        let plan = Plan::new().coordination(Coordination::Standard);
        let sim = world.simulate_with(&plan, || League::new(Flaw::BadDuration))?;
        let mut sim = sim.observe(Log::default())?;
        let error = sim.run().unwrap_err();
        assert!(matches!(sim.step(), Err(devs_runtime::Error::Halted { .. })));
        let last = sim.close()?.1.0.pop().unwrap_or_default();
        let text = format!("{} {} {last}", error.path(), error.time());
        // Swallowing the error must not save the job.
        Ok(fs::write(folder().join(world.rank().to_string()), text)?)
    });
    let wreck = wreck.says("error on rank 1: `teams[2].tickers[1]` at time 3: cannot hold for -1");
    let files = ["0", "1", "2"].map(|it| fs::read_to_string(wreck.folder.path().join(it)).unwrap());
    assert!(files.iter().all(|text| text.starts_with("teams[2].tickers[1] 3 ")), "{files:?}");
    assert!(files[0].contains(r#"time: 2.0, path: Path("teams[3].tickers[2]")"#), "{}", files[0]);
}

#[test]
fn an_error_in_init_ends_the_job() {
    fails(2, |world| play(world, Flaw::BadStart)).says("`teams[2].tickers[1]` at time 0: cannot");
}

#[test]
fn a_panic_in_init_names_the_component() {
    fails(2, |world| play(world, Flaw::PanicAtStart))
        .says("`teams[2].tickers[1]` at time 0: panicked: cold start (in `init`");
}

#[test]
fn a_panic_in_an_output_names_the_model() {
    fails(2, |world| play(world, Flaw::PanicInOutput))
        .says("error on rank 1: `teams[2].tickers[1]` at time 1: panicked: no voice (in `lambda`");
}

#[test]
fn a_panic_in_a_transition_names_the_model() {
    fails(2, |world| play(world, Flaw::PanicOnInput))
        .says("error on rank 1: `teams[2].tickers[1]` at time 1: panicked: no ears (in `delta_");
}

#[test]
fn a_failure_in_real_time_ends_the_job() {
    fails(2, |world| {
        let mut sim = world.simulate(|| League::new(Flaw::BadDuration))?;
        sim.real_time().speed(100.0).run_while(|_| true)?;
        Ok(())
    })
    .says("`teams[2].tickers[1]` at time 3: cannot hold for -1");
}

#[test]
fn a_killed_rank_ends_the_job() {
    fails(2, |world| play(world, Flaw::Killed)).says("signal 9");
}

#[test]
fn a_message_that_does_not_survive_the_format_names_its_port() {
    fails(2, |world| play(world, Flaw::OddMessage))
        .says("`teams[2]` at time 1: cannot decode a message on `tick`");
}

#[test]
fn an_error_in_the_job_ends_a_rank_that_never_listens() {
    fails(2, |world| match world.rank() {
        0 => loop {
            thread::park();
        },
        _ => Err("no such file".into()),
    })
    .says("error on rank 1: no such file");
}

#[test]
fn a_rank_that_leaves_early_is_noticed() {
    fails(2, |world| {
        let mut sim = world.simulate(|| League::new(Flaw::None))?;
        Ok(sim.run_until([5.0, 9.0][world.rank()])?)
    })
    .says("every rank must make the same calls");
}

#[test]
fn a_rank_that_exits_with_status_zero_does_not_leave_the_others_waiting() {
    fails(2, |world| match world.rank() {
        0 => play(world, Flaw::None),
        _ => process::exit(0),
    })
    .says("process rank 1");
}

struct FullDisk;

impl Observer for FullDisk {
    fn output(&mut self, _: &Message<'_>) -> Result<(), Cause> {
        Err("the disk is full".into())
    }
}

#[test]
fn a_failing_observer_ends_the_job() {
    fails(3, |world| Ok(world.simulate(|| League::new(Flaw::None))?.observe(FullDisk)?.run()?))
        .says("error on rank 0: `teams[0].tickers[0]` at time 1: the disk is full");
}

#[test]
fn an_endless_instant_in_real_time_ends_the_job() {
    fails(2, |world| {
        let plan = Plan::new().settings(Settings::new().max_steps_per_instant(50));
        let mut sim = world.simulate_with(&plan, || Circle::new(2, 0.0))?;
        sim.inject(0.0, |input| input.token.send(Vec::new()))?;
        sim.real_time().run_while(|_| true)?;
        Ok(())
    })
    .says("time stood still for 50 steps");
}

#[test]
fn an_injection_on_one_rank_alone_is_noticed() {
    fails(2, |world| {
        let mut sim = world.simulate(|| Circle::new(2, 1.0))?;
        sim.inject(0.0, |input| input.token.send(Vec::new()))?;
        if world.is_coordinator() {
            sim.inject(1.0, |input| input.token.send(Vec::new()))?;
        }
        Ok(sim.run_until(3.0)?)
    })
    .says("injected messages, but rank");
}

#[test]
fn an_endless_instant_names_the_models_of_all_ranks() {
    fails(2, |world| {
        let plan = Plan::new().settings(Settings::new().max_steps_per_instant(50));
        let mut sim = world.simulate_with(&plan, || Circle::new(2, 0.0))?;
        sim.inject(0.0, |input| input.token.send(Vec::new()))?;
        Ok(sim.run()?)
    })
    .says("time stood still for 50 steps, with a loop through `relays[0]`, `relays[1]`;");
}

#[test]
fn different_roots_are_refused() {
    fails(2, |world| match world.rank() {
        0 => play(world, Flaw::None),
        _ => Ok(world.simulate(|| Circle::new(2, 1.0))?.run()?),
    })
    .says("different models: the root is `distributed::failures::League` on rank 0, but");
}

#[test]
fn different_sizes_are_refused() {
    fails(3, |world| Ok(world.simulate(|| Circle::new(4 + world.rank() / 2, 1.0))?.run()?))
        .says("different models: the length of `relays` is 4 on rank 0, but 5 on rank 2");
}

#[test]
fn different_parameters_are_refused() {
    fails(2, |world| {
        let delay = [1.0, 1.5][world.rank()];
        let plan = Plan::new().parameters(&delay).parameters(&2);
        Ok(world.simulate_with(&plan, || Circle::new(2, delay))?.run()?)
    })
    .says("`Plan::parameters` is `1.0, 2` on rank 0, but `1.5, 2` on rank 1");
}

coupled! {
    struct Pair(target: usize) {
        components { relays: [Relay] = (0..2).map(|_| Relay::default()) }
        couplings { relays[0].token -> relays[target].token; }
    }
}

#[test]
fn different_links_are_refused() {
    fails(2, |world| Ok(world.simulate(|| Pair::new(world.rank()))?.run()?))
        .says("the links of `relays[0].token -> relays[target].token`");
}

#[test]
fn a_bad_index_is_an_error() {
    fails(2, |world| Ok(world.simulate(|| Pair::new(2))?.run()?)).says("uses index 2");
}

coupled! {
    struct Classic {
        components {
            first: Relay = Relay::default(),
            second: Relay = Relay::default(),
        }
        select { second, first }
    }
}

#[test]
fn a_root_with_select_is_refused() {
    fails(2, |world| Ok(world.simulate(Classic::new)?.run()?)).says("a root with `select`");
}
