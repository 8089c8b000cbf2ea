//! A coupling's closures see the whole array, whichever part of it a rank holds.

use devs_runtime::prelude::*;

use crate::mpirun::succeeds;
use crate::running::Relay;

coupled! {
    struct Skipping(n: usize, skip: usize) {
        inputs { token: Vec<u8> }
        outputs { sender: (usize, f64) }
        components { relays: [Relay] = (0..n).map(|_| Relay::default()) }
        couplings {
            self.token -> relays[|_| relays.len() - 1].token;
            relays[..].token.filter(|token| token.len() < 4)
                -> relays[|_, at| (at.sender() + skip) % relays.len()].token;
            relays[..].token.map(|_, at| (at.sender(), at.now())) -> self.sender;
        }
    }
}

#[test]
fn lengths_and_senders_count_the_members_of_all_ranks() {
    succeeds(&[3], |world| {
        let mut sim = world.simulate(|| Skipping::new(7, 3))?;
        sim.inject(5.0, |input| input.token.send(Vec::new()))?;
        sim.run()?;
        // The token goes from 6 to 2, 5 and 1, and grows by a byte at each.
        let lengths = sim.gather(|it| &it.relays, |relay| relay.token.len())?;
        assert!(lengths.is_none_or(|lengths| lengths == [0, 4, 2, 0, 0, 3, 1]));
        assert_eq!(sim.output().sender[..], [(1, 5.0)][..usize::from(world.is_coordinator())]);
        Ok(())
    });
}
