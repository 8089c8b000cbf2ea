//! Models that wait for the end of an instant, which comes only when it has on every rank.

use devs_runtime::distributed::Plan;
use devs_runtime::prelude::*;
use devs_runtime::quantized::{Gain, Operand, Qss1, Sampler, Segment, Sum, Threshold};
#[cfg(feature = "signals")]
use devs_runtime::signals::Pulse;

use crate::mpirun::{fails, succeeds, warnings};
use crate::random::{Cell, Dice};

coupled! {
    /// The order of the samples in a bag tells in which step of its instant each was sent.
    struct Poll(dice: &mut Dice) {
        components {
            cells: [Cell] = (0..12).map(|_| Cell::new(dice)),
            samplers: [Sampler<Segment>] = (0..12).map(|_| Sampler::new()),
        }
        couplings {
            for i in 0..12 {
                cells[i].x.map(|v| Segment::new(*v as f64, 0.0)) -> samplers[i].input;
                cells[i].x.map(|_| ()) -> samplers[i].trigger;
                samplers[i].output.map(|v| *v as u64) -> cells[i].b;
            }
            samplers[..].output.map(|v| *v as u64).delay(1.0) -> cells[..].a;
        }
    }
}

#[test]
fn an_instant_ends_as_in_one_process_in_windows_and_in_steps() {
    succeeds(&[2, 3], |world| {
        for seed in 0..10 {
            let (build, in_windows) = (|| Poll::new(&mut Dice(seed)), seed % 2 == 0);
            let plan = if in_windows { Plan::new() } else { Plan::new().place("samplers", 0) };
            let (mut alone, mut spread) =
                (Simulation::new(build())?, world.simulate_with(&plan, build)?);
            assert_eq!(spread.lookahead().is_ok(), in_windows);
            alone.run()?;
            spread.run()?;
            assert_eq!((spread.now(), spread.counts()), (alone.now(), alone.counts()));
            let expected: Vec<_> = alone.model().cells.iter().map(|cell| cell.dice.0).collect();
            let states = spread.gather(|poll| &poll.cells, |cell| cell.dice.0)?;
            assert!(states.is_none_or(|states| states == expected), "seed {seed}");
        }
        Ok(())
    });
}

coupled! {
    /// A staircase that jumps across the level at time 2.
    struct Stairs {
        outputs { alarm: () }
        components {
            x: Qss1 = Qss1::new(1.0, 0.0).initial_derivative(1.0),
            level: Threshold<f64> = Threshold::new(1.5),
        }
        couplings { x.output -> level.input; level.rising -> self.alarm; }
    }
}

#[test]
fn in_real_time_a_jump_keeps_its_time() {
    succeeds(&[2], |world| {
        let plan = Plan::new().place("x", 0).place("level", 0);
        let (mut sim, mut times) = (world.simulate_with(&plan, Stairs::new)?, Vec::new());
        let run = sim.real_time().speed(100.0).on_output(|time, _| {
            times.push(time);
            Ok(())
        });
        run.run_until(2.0)?;
        assert!(!world.is_coordinator() || times == [2.0], "{times:?}");
        Ok(())
    });
}

coupled! {
    /// x - x, and x - y = (t - 4) / 20.
    struct Differences {
        outputs { crossed: () }
        components {
            x: [Qss1] = [(0.0, 1.05), (0.2, 1.0)]
                .map(|(initial, slope)| Qss1::new(0.02, initial).initial_derivative(slope)),
            copy: Gain<f64> = Gain::new(1.0),
            zero: Sum<f64> = Sum::new([1.0, -1.0]),
            glitch: Threshold<f64> = Threshold::new(0.01),
            lead: Sum<f64> = Sum::new([1.0, -1.0]),
            level: Threshold<f64> = Threshold::new(0.0),
        }
        couplings {
            x[0].output -> copy.input;
            x[0].output.map(Operand::at::<0>) -> zero.input, lead.input;
            copy.output.map(Operand::at::<1>) -> zero.input;
            x[1].output.map(Operand::at::<1>) -> lead.input;
            zero.output -> glitch.input;
            lead.output -> level.input;
            glitch.rising -> self.crossed;
            level.rising -> self.crossed;
            level.falling -> self.crossed;
        }
    }
}

/// All on rank 0, but for one component.
fn apart(far: &str) -> Plan {
    let names = ["x", "copy", "zero", "glitch", "lead", "level"];
    names.into_iter().fold(Plan::new(), |plan, name| plan.place(name, usize::from(name == far)))
}

#[test]
fn a_slow_difference_crosses_once_wherever_its_blocks_are() {
    succeeds(&[2], |world| {
        for far in ["x", "copy", "lead", "level"] {
            let (mut sim, mut crossings) = (world.simulate_with(&apart(far), Differences::new)?, 0);
            while sim.next_time() <= 6.0 {
                sim.step()?;
                crossings += sim.output().crossed.len();
            }
            assert!(!world.is_coordinator() || crossings == 1, "{crossings} with `{far}` afar");
        }
        Ok(())
    });
}

#[test]
fn real_time_warns_of_paths_that_meet_by_way_of_another_rank() {
    let told = warnings(2, |world| {
        let mut sim = world.simulate_with(&apart("copy"), Differences::new)?;
        Ok(sim.real_time().run_until(0.01).map(drop)?)
    });
    assert!(told.contains("`glitch` could act on a half-updated value"), "{told}");
    assert!(told.contains("place it on one rank"), "{told}");
}

#[cfg(feature = "signals")]
coupled! {
    /// Two paths of one length, and two sources with times of their own.
    struct Abreast {
        components {
            x: Qss1 = Qss1::new(0.02, 0.0).initial_derivative(1.0),
            u: [Pulse] = [0.01, 0.02].map(|delay| Pulse::new(1.0, 0.5, 1.0, delay)),
            sum: Sum<f64> = Sum::new([1.0, -1.0, 1.0, 1.0]),
            level: Threshold<f64> = Threshold::new(1.5),
        }
        couplings {
            x.output.map(Operand::at::<0>) -> sum.input;
            x.output.map(Operand::at::<1>) -> sum.input;
            u[..].output.map(|&u, at| Operand::new(2 + at.sender(), u)) -> sum.input;
            sum.output -> level.input;
        }
    }
}

#[cfg(feature = "signals")]
#[test]
fn real_time_takes_what_no_other_rank_can_leave_half_updated() {
    succeeds(&[2], |world| {
        for far in ["lead", "x"] {
            let mut sim = world.simulate_with(&apart(far), Differences::new)?;
            sim.real_time().speed(10.0).run_until(0.1)?;
            assert_eq!((sim.now(), sim.output().crossed.len()), (0.1, 0));
        }
        let plan = Plan::new().place("x", 1).place("u", 1).place("sum", 1).place("level", 0);
        world.simulate_with(&plan, Abreast::new)?.real_time().speed(10.0).run_until(0.1)?;
        Ok(())
    });
}

coupled! {
    struct Unfed {
        components {
            x: Qss1 = Qss1::new(1.0, 0.0).initial_derivative(1.0),
            sum: Sum<f64> = Sum::new([1.0, 1.0]),
        }
        couplings { x.output.map(Operand::at::<0>) -> sum.input; }
    }
}

#[test]
fn a_missing_operand_ends_the_job() {
    let wreck = fails(2, |world| {
        let plan = Plan::new().place("x", 0).place("sum", 1);
        Ok(world.simulate_with(&plan, Unfed::new)?.run_until(3.0)?)
    });
    wreck.says("`sum`").says("no coupling names its operand 1");
}
