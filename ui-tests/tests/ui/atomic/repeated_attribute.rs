use devs_runtime::prelude::*;

#[atomic(outputs(done: ()))]
#[atomic(inputs(line: String))]
struct Printer;

impl Atomic for Printer {
    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        println!("{}", input.line.len());
    }
}

fn main() {
    let _ = Simulation::new(Printer);
}
