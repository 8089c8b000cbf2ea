//! Random models with delayed couplings, against one process.
//!
//! A checkpoint holds every state, deadline, count and message under way, so two runs are the same
//! if their checkpoints are.

use devs_runtime::checkpoint::Checkpoint;
use devs_runtime::distributed::{Coordination, Distributed, Plan, World};
use devs_runtime::{Cause, prelude::*};

use crate::mpirun::succeeds;
use crate::random::{Cell, Dice, random_plan};
use crate::trace::assert_same_run;

const DELAYS: [f64; 5] = [0.1, 0.5, 0.5, 1.0, 1.5];

coupled! {
    /// Has messages under way below the root, and may end in a line with no model after it.
    struct Pipe(dice: &mut Dice) {
        inputs { a: u64 }
        outputs { x: u64 }
        components { cells: [Cell] = (0..dice.below(3)).map(|_| Cell::new(dice)) }
        couplings {
            self.a.delay(0.5) -> cells[..].a;
            cells[..].x -> self.x;
        }
    }
}

coupled! {
    /// With `prompt`, some couplings between components have no delay.
    struct Mesh(dice: &mut Dice, n: usize, prompt: bool) {
        inputs { a: u64 }
        outputs { x: u64 }
        components {
            solo: Cell = Cell::new(dice),
            cells: [Cell] = (0..n).map(|_| Cell::new(dice)),
            nets: [Pipe] = (0..3).map(|_| Pipe::new(dice)),
            extra: Option<Pipe> = (dice.below(2) > 0).then(|| Pipe::new(dice)),
            last: Cell = Cell::new(dice),
        }
        couplings {
            for _ in 0..20 {
                let (form, from, to) = (dice.below(if prompt { 19 } else { 15 }), dice.below(60), dice.below(60));
                let d = DELAYS[dice.below(DELAYS.len())];
                if form == 0 { self.a.delay(d) -> cells[to % n].a; }
                if form == 1 { self.a -> cells[..].b; }
                if form == 2 || form == 3 { cells[from % n].x.delay(d) -> cells[to % n].a; }
                if form == 4 { cells[..].y.filter(|v| v % 3 == 0).delay(d) -> cells[..].b; }
                if form == 5 { cells[from % n].x.delay(d).map(|v| v / 2) -> solo.a, last.b; }
                if form == 6 { solo.x.delay(d) -> cells[to % n].b; }
                if form == 7 { cells[..].x.delay(d) -> cells[|v| *v as usize % 3].a; }
                if form == 8 { cells[from % n].x.delay(d) -> self.x; }
                if form == 9 { cells[..].y.delay(d) -> extra.a; }
                if form == 10 { cells[from % n].y.delay(d) -> nets[..].a; }
                if form == 11 { nets[..].x.delay(d) -> cells[to % n].a; }
                if form == 12 { extra.x.delay(d) -> solo.a; }
                if form == 13 { last.y.delay(d) -> last.a, cells[..].a; }
                if form == 14 { cells[..].y -> self.x; }
                if form == 15 { cells[from % n].x -> cells[to % n].a; }
                if form == 16 { cells[..].y -> cells[|v| *v as usize % 3].b; }
                if form == 17 { solo.x -> last.a; }
                if form == 18 { nets[from % 3].x -> cells[..].a; }
            }
        }
    }
}

struct Case {
    dice: Dice,
    cells: usize,
    prompt: bool,
    settings: Settings,
}

impl Case {
    fn new(seed: u64) -> Self {
        let mut dice = Dice(seed);
        // On this grid the shortest delay takes no time at all.
        let coarse = Settings::new().start_time(-2.0).resolution(0.25);
        let settings = if seed % 5 == 4 { coarse } else { Settings::new() };
        Self { cells: 3 + dice.below(9), prompt: seed % 3 == 2, dice, settings }
    }

    fn build(&self) -> Mesh {
        Mesh::new(&mut self.dice.clone(), self.cells, self.prompt)
    }

    fn plan(&self, dice: &mut Dice, world: &World) -> Plan {
        let plan = match dice.below(3) {
            0 => Plan::new(),
            _ => random_plan(dice, self.cells, world.ranks()),
        };
        plan.coordination([Coordination::Peer, Coordination::Standard][dice.below(2)])
    }
}

/// Returns the checkpoint of the single process.
fn assert_alike(
    alone: &Simulation<Mesh>,
    spread: &mut Distributed<'_, Mesh>,
    seed: u64,
) -> Result<Checkpoint, Cause> {
    assert_eq!(
        (spread.now(), spread.next_time(), spread.counts()),
        (alone.now(), alone.next_time(), alone.counts()),
        "seed {seed}"
    );
    let expected = alone.checkpoint()?;
    if let Some(saved) = spread.checkpoint()? {
        assert_eq!(spread.output().x[..], alone.output().x[..], "seed {seed}");
        assert_eq!(
            serde_json::to_string(&saved)?,
            serde_json::to_string(&expected)?,
            "seed {seed}"
        );
    }
    Ok(expected)
}

#[test]
fn windows_steps_and_checkpoints_are_as_in_one_process() {
    succeeds(&[1, 2, 3, 4], |world| {
        let (mut in_windows, mut messages) = (0, 0);
        for seed in 0..30 {
            let (case, mut dice) = (Case::new(seed), Dice(seed + 100 * world.ranks() as u64));
            let plan = case.plan(&mut dice, world).settings(case.settings.clone());
            let mut alone = Simulation::with_settings(case.build(), case.settings.clone())?;
            let mut spread = world.simulate_with(&plan, || case.build())?;
            assert!(case.prompt || spread.lookahead().is_ok());
            in_windows += usize::from(spread.lookahead().is_ok());
            for _ in 0..4 {
                let time = alone.now() + 0.25 * dice.below(8) as f64;
                alone.inject(time, |input| input.a.extend([1, 2]))?;
                spread.inject(time, |input| input.a.extend([1, 2]))?;
                let end = alone.now() + 0.25 * dice.below(10) as f64;
                alone.run_until(end)?;
                spread.run_until(end)?;
                // The next window may start within an instant.
                let steps = dice.below(3) as u64;
                assert_eq!(spread.run_steps(steps)?, alone.run_steps(steps)?);
                let checkpoint = assert_alike(&alone, &mut spread, seed)?;
                if dice.below(3) == 0 {
                    let plan = case.plan(&mut dice, world);
                    spread = world.restore_with(&plan, || case.build(), &checkpoint)?;
                    alone = Simulation::restore(case.build(), &checkpoint)?;
                }
            }
            alone.run()?;
            spread.run()?;
            assert_alike(&alone, &mut spread, seed)?;
            messages += alone.counts().messages;
        }
        assert!(in_windows >= 20 && messages > 5000, "{in_windows} cases, {messages} messages");
        assert!(in_windows < 30 || world.ranks() == 1);
        Ok(())
    });
}

#[test]
fn an_observer_sees_every_event_as_in_one_process() {
    succeeds(&[2, 3], |world| {
        for seed in 30..42 {
            let case = Case::new(seed);
            let plan = case.plan(&mut Dice(seed), world);
            let fill = |time: f64, input: &mut MeshInput| input.a.send(time as u64);
            let events = assert_same_run(world, &plan, || case.build(), &[0.0, 1.5], fill)?;
            assert!(events > 100 || !world.is_coordinator(), "only {events} events");
        }
        Ok(())
    });
}
