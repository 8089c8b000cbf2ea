//! What can go wrong with a checkpoint. `meshes` shows that it is that of one process.

use devs_runtime::checkpoint::Error;
use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

use crate::delays::Chain;
use crate::mpirun::{fails, succeeds};

#[derive(Serialize, Deserialize)]
enum Mood {
    Fine,
    #[serde(skip)]
    Unspeakable,
}

/// Is fine from time 1 on.
#[atomic]
#[derive(Serialize, Deserialize)]
struct Moody(Mood);

impl Atomic for Moody {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(MoodyPhase::Active, 1.0);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.0 = Mood::Fine;
        cx.passivate();
    }
}

coupled! {
    struct Couple {
        components {
            first: Moody = Moody(Mood::Fine),
            second: Moody = Moody(Mood::Unspeakable),
        }
    }
}

#[test]
fn a_state_that_cannot_be_saved_is_an_error_on_every_rank_and_the_run_goes_on() {
    succeeds(&[3], |world| {
        let mut sim = world.simulate(Couple::new)?;
        let error = sim.checkpoint().unwrap_err();
        assert!(matches!(error, Error::Unwritable { path, .. } if path.as_str() == "second"));
        sim.run()?;
        let checkpoint = sim.checkpoint()?;
        assert_eq!(checkpoint.is_some(), world.is_coordinator());
        if let Some(checkpoint) = checkpoint {
            assert_eq!(Simulation::restore(Couple::new(), &checkpoint)?.counts().internal, 2);
        }
        Ok(())
    });
}

#[test]
fn the_checkpoint_of_another_model_is_refused() {
    fails(2, |world| {
        let checkpoint = Simulation::new(Chain::new(&[1.0; 3], 1, None))?.checkpoint()?;
        Ok(world.restore(|| Chain::new(&[1.0; 4], 1, None), &checkpoint)?.run()?)
    })
    .says("has 4 of `beacons`, but had 3");
}

#[test]
fn different_checkpoints_are_refused() {
    fails(2, |world| {
        let build = || Chain::new(&[1.0; 2], 9, None);
        let mut alone = Simulation::new(build())?;
        alone.run_until(world.rank() as f64)?;
        Ok(world.restore(build, &alone.checkpoint()?)?.run()?)
    })
    .says("the ranks were started with different checkpoints");
}
