use devs_runtime::prelude::*;
use devs_ui_tests::Generator;

coupled! {
    struct Frame<S>(system: S) {
        components {
            generator: Generator = Generator,
            system: S = system,
        }
        couplings { generator.job -> system.job; }
    }
}

fn main() {}
