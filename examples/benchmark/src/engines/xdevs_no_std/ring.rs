use crate::engines::sigma::{NODES, NodeState};
use crate::sample::{Sample, Work};

xdevs::component!(ident = Node, input = { input<u64> }, output = { output<u64> }, state = NodeState);

impl xdevs::Atomic for Node {
    fn lambda(state: &NodeState, output: &mut Self::Output) {
        output.output.add_value(state.fired).unwrap();
    }

    fn delta_int(state: &mut NodeState) {
        state.fire();
    }

    fn delta_ext(state: &mut NodeState, elapsed: f64, input: &Self::Input) {
        state.receive(elapsed, input.input.get_values());
    }

    fn ta(state: &NodeState) -> f64 {
        state.sigma
    }

    fn stop(state: &mut NodeState) {
        state.report();
    }
}

// `Ring`, and `build`, which makes one.
include!(concat!(env!("OUT_DIR"), "/ring.rs"));

pub fn ring(end: f64) -> Sample {
    super::simulate(build, end, || Work::Nodes(*NODES.lock().unwrap()))
}
