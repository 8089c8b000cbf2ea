use devs_runtime::prelude::*;
use devs_ui_tests::GeneratorPhase;

#[atomic()]
struct Server;

impl Atomic for Server {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(GeneratorPhase::Active, 1.0);
    }
}

fn main() {
    let _ = Simulation::new(Server);
}
