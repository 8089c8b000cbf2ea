use xdevs_dynamic::modeling::{Atomic, Component, Coupled, InPort, OutPort};

use crate::engines::sigma::{NODES, NodeState};
use crate::sample::{Sample, Work};
use crate::workload::RingSize;

struct Node {
    component: Component,
    input: InPort<u64>,
    output: OutPort<u64>,
    state: NodeState,
}

impl Atomic for Node {
    component_accessors!();

    fn lambda(&self) {
        unsafe { self.output.add_value(self.state.fired) };
    }

    fn delta_int(&mut self) {
        self.state.fire();
    }

    fn delta_ext(&mut self, elapsed: f64) {
        self.state.receive(elapsed, unsafe { self.input.get_values() });
    }

    fn ta(&self) -> f64 {
        self.state.sigma
    }

    fn stop(&mut self) {
        self.state.report();
    }
}

pub fn ring(RingSize { nodes, end }: RingSize) -> Sample {
    let build = || {
        let mut ring = Coupled::new("ring");
        let names: Vec<String> = (0..nodes).map(|i| format!("node{i}")).collect();
        for (i, name) in names.iter().enumerate() {
            let mut component = Component::new(name);
            let (input, output) = (component.add_in_port("in"), component.add_out_port("out"));
            let state = NodeState::new(i);
            ring.add_component(Box::new(Node { component, input, output, state }));
        }
        for (i, name) in names.iter().enumerate() {
            ring.add_ic(name, "out", &names[(i + 1) % nodes], "in");
        }
        ring
    };
    super::simulate(build, end, || Work::Nodes(*NODES.lock().unwrap()))
}
