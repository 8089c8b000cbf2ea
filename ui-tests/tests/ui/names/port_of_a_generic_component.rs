use devs_runtime::prelude::*;

#[atomic(inputs(item: T))]
struct Store<T: Clone>(T);

impl<T: Clone> Atomic for Store<T> {}

coupled! {
    struct Plant<T: Clone>(item: T) {
        inputs { item: T }
        components {
            store: Store<T> = Store(item),
        }
        couplings { self.item -> store.itme; }
    }
}

fn main() {}
