use devs_runtime::prelude::*;

struct Order;

coupled! {
    struct Plant {
        inputs { order: Order }
        components {
            inner: Option<Plant> = None,
        }
        couplings { self.order -> inner.order; }
    }
}

fn main() {}
