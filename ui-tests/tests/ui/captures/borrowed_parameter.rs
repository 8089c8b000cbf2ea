use devs_runtime::prelude::*;
use devs_ui_tests::Generator;

coupled! {
    struct Plant(prefix: &str) {
        outputs { line: String }
        components {
            generator: Generator = Generator,
        }
        couplings {
            generator.job.map(|job| format!("{prefix}{}", job.id)) -> self.line;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new("job"));
}
