use devs_runtime::prelude::*;

#[atomic(inputs(item: T))]
struct Store<T>(Vec<T>);

impl<T> Atomic for Store<T> {}

coupled! {
    struct Plant<T> {
        inputs { item: T }
        components { store: Store<T> = Store(Vec::new()) }
        couplings { self.item -> store.item; }
    }
}

fn main() {}
