//! A model that is composed at run time has a structure like any other.

use devs_runtime::network::Network;
use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32))]
#[derive(Debug)]
struct Relay;

impl Atomic for Relay {}

fn line(len: usize) -> Network {
    let mut line = Network::new();
    line.add_input::<u32>("job").unwrap();
    let mut source = "self.job".to_owned();
    for name in (0..len).map(|number| format!("relay-{number}")) {
        line.add(&name, Relay).unwrap();
        line.couple(&source, &format!("{name}.job")).unwrap();
        source = format!("{name}.done");
    }
    line
}

#[test]
fn a_network_is_searched_checked_and_drawn() {
    let mut outer = line(1);
    outer.add("inner", line(11)).unwrap();
    outer.couple("relay-0.done", "inner.job").unwrap();
    let sim = Simulation::new(outer).unwrap();
    let root = sim.structure();
    assert_eq!(root.inputs()[0].to_string(), "job: u32");
    assert_eq!(root.find("inner").unwrap().inputs(), root.inputs());
    assert_eq!(root.find("inner.relay-10").unwrap().phase(), Some("Passive"));
    let findings: Vec<_> = root.check().iter().map(ToString::to_string).collect();
    assert_eq!(findings, ["`inner.relay-10`: output `done` has no coupling"]);
    assert_eq!(root.diagram().dot().matches(" -> ").count(), 13);
}

#[test]
fn the_diagram_of_a_large_network_stays_small() {
    let sim = Simulation::new(line(2000)).unwrap();
    let mermaid = sim.structure().diagram().mermaid();
    assert!(mermaid.contains("1900 more components") && mermaid.contains("1899 couplings"));
}

#[test]
fn a_coupling_to_the_executive_ends_at_a_box_of_that_name() {
    let mut network = line(1);
    network.add_input::<devs_runtime::network::Change>("orders").unwrap();
    network.couple("self.orders", "executive").unwrap();
    let mermaid = Simulation::new(network).unwrap().structure().diagram().mermaid();
    assert!(
        mermaid.contains(r#"n2[["executive"]]"#) && mermaid.contains("n0i1 --> n2"),
        "{mermaid}"
    );
}
