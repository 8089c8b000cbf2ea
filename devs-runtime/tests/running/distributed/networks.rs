//! A component whose structure changes.
#![cfg(feature = "network")]

use devs_runtime::distributed::Plan;
use devs_runtime::network::{Change, Network};
use devs_runtime::prelude::*;

use crate::mpirun::succeeds;
use crate::running::{Relay, RelayInput, RelayOutput};
use crate::trace::assert_same_run;

/// Swaps one member for another at time 1.
#[atomic(outputs(change: Change))]
#[derive(Debug)]
struct Boss;

impl Atomic for Boss {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(BossPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.change.extend([Change::remove("old"), Change::add("new", Relay::default)]);
    }
}

fn branch() -> Network<RelayInput, RelayOutput> {
    let mut network = Network::default();
    network.add("boss", Boss).unwrap();
    network.add("old", Relay::default()).unwrap();
    network.couple("boss.change", "executive").unwrap();
    network.couple("self.token", "old.token").unwrap();
    network.couple("old.token", "self.token").unwrap();
    network
}

coupled! {
    struct Chain {
        inputs { token: Vec<u8> }
        components { branches: [Network<RelayInput, RelayOutput>] = (0..3).map(|_| branch()) }
        couplings {
            self.token -> branches[0].token;
            for i in 1..3 { branches[i - 1].token -> branches[i].token; }
        }
    }
}

#[test]
fn networks_change_as_in_one_process() {
    succeeds(&[2], |world| {
        let fill = |_, input: &mut ChainInput| input.token.send(Vec::new());
        let events = assert_same_run(world, &Plan::new(), Chain::new, &[0.0, 2.0], fill)?;
        assert!(events > 30 || !world.is_coordinator());
        Ok(())
    });
}
