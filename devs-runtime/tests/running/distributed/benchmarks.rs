//! The field's standard models, with their sources as the examples have them.

#[allow(dead_code, reason = "the examples use the rest")]
#[path = "../../../../examples/src/devstone.rs"]
mod devstone;
#[allow(dead_code, reason = "the examples use the rest")]
#[path = "../../../../examples/src/efp.rs"]
mod efp;

use devs_runtime::Cause;
use devs_runtime::distributed::{Coordination, Distributable, Plan, World};
use devs_runtime::observe::Observable;

use self::devstone::{DevStone, Hi, HiLevel, Ho, HoLevel, HoMod, HoModLevel, Li, LiLevel};
use self::efp::Efp;
use crate::mpirun::succeeds;
use crate::trace::assert_same_run;

const COORDINATIONS: [Coordination; 2] = [Coordination::Peer, Coordination::Standard];

#[test]
fn efp_runs_as_in_one_process() {
    succeeds(&[1, 2, 3], |world| {
        for coordination in COORDINATIONS {
            let plan = Plan::new().coordination(coordination).place("frame", world.ranks() - 1);
            let plan = plan.place("processor", world.ranks().saturating_sub(2));
            let build = || Efp::new(1.0, 2.5, 30.0);
            assert_same_run(world, &plan, build, &[], |_, _| {})?;

            let mut sim = world.simulate_with(&plan, build)?;
            sim.run()?;
            // The jobs sent at 1, 4, ..., 25 are done by time 30.
            let meter = |efp: &Efp| (efp.frame.transducer.arrived, efp.frame.transducer.solved);
            assert_eq!(sim.read("frame.transducer", meter)?, (30, 9));
        }
        Ok(())
    });
}

fn check_stone<M>(world: &World, plan: &Plan, new: fn(usize, usize) -> M) -> Result<(), Cause>
where
    M: DevStone + Distributable + Observable,
{
    assert_same_run(world, plan, || new(5, 4), &[], |_, _| {})?;
    let mut sim = world.simulate_with(plan, || new(5, 4))?;
    sim.run()?;
    let internal = sim.read("top", |model| model.cells().map(|it| it.internal).sum::<usize>())?;
    assert_eq!(internal, M::expected_transitions(5, 4));
    Ok(())
}

#[test]
fn devstone_runs_as_in_one_process() {
    succeeds(&[1, 2, 3], |world| {
        for plan in COORDINATIONS.map(|coordination| Plan::new().coordination(coordination)) {
            check_stone(world, &plan, Li::new)?;
            check_stone(world, &plan, Hi::new)?;
            check_stone(world, &plan, Ho::new)?;
            check_stone(world, &plan, HoMod::new)?;

            // With a level as the root, its cells are spread too.
            assert_same_run(world, &plan, || LiLevel::new(7, 3), &[0.0], |_, it| it.input.send(0))?;
            assert_same_run(world, &plan, || HiLevel::new(7, 3), &[0.0], |_, it| it.input.send(0))?;
            assert_same_run(
                world,
                &plan,
                || HoLevel::new(7, 3),
                &[0.0],
                |_, input| {
                    input.first.send(0);
                    input.second.send(0);
                },
            )?;
            assert_same_run(
                world,
                &plan,
                || HoModLevel::new(5, 3),
                &[0.0],
                |_, input| {
                    input.first.send(0);
                    input.second.send(0);
                },
            )?;
        }
        Ok(())
    });
}
