use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use devs_runtime::federation::Federate;
use devs_runtime::prelude::*;

/// Its transition can end only while that of its partner is under way.
#[atomic]
struct Partner {
    greet: Sender<()>,
    greeted: Receiver<()>,
}

impl Atomic for Partner {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(PartnerPhase::Active, 1.0);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.greet.send(()).unwrap();
        if let Err(error) = self.greeted.recv_timeout(Duration::from_secs(30)) {
            cx.fail(error);
        }
    }
}

type Hosted = Federate<Simulation<Partner>>;

fn partners() -> [Hosted; 2] {
    let ((to_first, first), (to_second, second)) = (channel(), channel());
    [(to_second, first), (to_first, second)]
        .map(|(greet, greeted)| Federate::new(Simulation::new(Partner { greet, greeted }).unwrap()))
}

coupled! {
    struct Pair {
        components { hosts: [Hosted] = partners() }
    }
}

fn on_two_threads(run: impl FnOnce() + Send) {
    rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap().install(run);
}

#[test]
fn hosted_simulations_run_side_by_side_on_threads() {
    on_two_threads(|| Simulation::new(Pair::new()).unwrap().always_parallel().run().unwrap());
}

#[cfg(feature = "network")]
#[test]
fn so_do_the_threaded_members_of_a_network() {
    use devs_runtime::network::{Network, Opaque, Threaded};

    on_two_threads(|| {
        let mut network = Network::new();
        for (name, host) in ["a", "b"].into_iter().zip(partners()) {
            network.add(name, Threaded(Opaque(host))).unwrap();
        }
        Simulation::new(network).unwrap().always_parallel().run().unwrap();
    });
}
