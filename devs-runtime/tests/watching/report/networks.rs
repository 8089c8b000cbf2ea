use devs_runtime::network::{Change, Network};
use devs_runtime::prelude::*;
use serde_json::json;

use crate::Page;
use crate::models::Clock;

/// At time 4, it swaps `old` for `new`.
#[atomic(outputs(change: Change))]
#[derive(Debug)]
struct Swap;

impl Atomic for Swap {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(SwapPhase::Active, 4.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.change.send(Change::remove("old"));
        output.change.send(Change::add("new", || Clock { sent: 0, last: 9 }));
    }
}

#[test]
fn models_that_come_and_go_are_recorded() {
    let mut network = Network::new();
    network.add("old", Clock { sent: 0, last: 9 }).unwrap();
    network.add("swap", Swap).unwrap();
    network.couple("swap.change", "executive").unwrap();
    let page = Page::of("changing", network, 10.0);
    assert_eq!(page.get("/recording/paths"), &json!(["old", "swap", "new"]));
}
