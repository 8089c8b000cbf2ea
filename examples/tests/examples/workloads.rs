//! The models that the benchmark runs, and the examples `devstone` and `ring`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use devs_examples::devstone::{DevStone, Hi, Ho, HoMod, Li};
use devs_examples::efp::Efp;
use devs_examples::ring::{Delays, Ring};
use devs_runtime::prelude::*;

use crate::{example, run};

fn check_devstone<M: DevStone + Simulate>(new: fn(usize, usize) -> M, width: usize, depth: usize) {
    let mut sim = Simulation::new(new(width, depth)).unwrap();
    sim.run().unwrap();

    let label = format!("{} {width} x {depth}", std::any::type_name::<M>());
    let expected = M::expected_transitions(width, depth);
    let cells = || sim.model().cells();
    assert_eq!(cells().map(|cell| cell.internal).sum::<usize>(), expected, "{label}");
    assert_eq!(cells().map(|cell| cell.external).sum::<usize>(), expected, "{label}");

    // The engine counts a confluent transition once, and also counts the seeder's transition.
    let counts = sim.counts();
    assert_eq!(counts.internal + counts.confluent, expected as u64 + 1, "{label}");
    assert_eq!(counts.external + counts.confluent, expected as u64, "{label}");
    assert_eq!(sim.now(), 0.0, "{label}");
}

fn check_every_shape(width: usize, depth: usize) {
    check_devstone(Li::new, width, depth);
    check_devstone(Hi::new, width, depth);
    check_devstone(Ho::new, width, depth);
    check_devstone(HoMod::new, width, depth);
}

#[test]
fn the_formulas_give_the_known_counts() {
    assert_eq!(Li::expected_transitions(400, 400), 159_202);
    assert_eq!(Hi::expected_transitions(400, 400), 31_840_201);
    assert_eq!(Ho::expected_transitions(400, 400), 31_840_201);
    assert_eq!(HoMod::expected_transitions(5, 4), 259);
    assert_eq!(HoMod::expected_transitions(10, 10), 18_712);
    assert_eq!(HoMod::expected_transitions(50, 50), 73_593_052);
}

#[test]
fn devstone_counts_follow_the_formulas() {
    for width in 1..=10 {
        for depth in 1..=10 {
            check_every_shape(width, depth);
        }
    }
}

#[test]
fn devstone_400_deep_builds_runs_and_drops_on_a_test_thread() {
    check_every_shape(2, 400);
}

#[test]
fn devstone_100_by_100_runs_on_a_test_thread() {
    check_devstone(Li::new, 100, 100);
    check_devstone(Hi::new, 100, 100);
}

/// How often each node fires up to `end`, found with a heap and no engine.
fn firings_in_a_bare_loop(nodes: usize, end: f64) -> Vec<u64> {
    let mut delays: Vec<Delays> = (0..nodes).map(Delays::of_node).collect();
    // The bits of positive times sort as the times do.
    let mut queue: BinaryHeap<_> =
        (0..nodes).map(|i| Reverse((delays[i].draw().to_bits(), i))).collect();
    let mut fired = vec![0; nodes];
    while let Some(Reverse((bits, i))) = queue.pop()
        && f64::from_bits(bits) <= end
    {
        fired[i] += 1;
        queue.push(Reverse(((f64::from_bits(bits) + delays[i].draw()).to_bits(), i)));
    }
    fired
}

#[test]
fn the_ring_agrees_with_a_bare_loop() {
    for (nodes, end) in [(0, 5.0), (1, 50.0), (2, 50.0), (5, 0.25), (17, 200.0), (2000, 8.0)] {
        let mut sim = Simulation::new(Ring::new(nodes)).unwrap();
        sim.run_until(end).unwrap();

        let fired = firings_in_a_bare_loop(nodes, end);
        assert_eq!(sim.counts().steps, fired.iter().sum::<u64>(), "{nodes} nodes");
        for (i, node) in sim.model().nodes.iter().enumerate() {
            assert_eq!(node.fired, fired[i], "node {i} of {nodes}");
            assert_eq!(node.received, fired[(i + nodes - 1) % nodes], "node {i} of {nodes}");
        }
    }
}

#[test]
fn delays_are_uniform_from_a_half_to_one_and_a_half() {
    let mut tenths = [0; 10];
    for node in 0..100 {
        let mut delays = Delays::of_node(node);
        for delay in (0..1000).map(|_| delays.draw()) {
            assert!((0.5..1.5).contains(&delay), "{delay}");
            tenths[((delay - 0.5) * 10.0) as usize] += 1;
        }
    }
    // Each count has a standard deviation of 95.
    assert!(tenths.iter().all(|count| (9_600..10_400).contains(count)), "{tenths:?}");
}

#[test]
fn efp_gives_the_figures_of_the_xdevs_manual() {
    let mut sim = Simulation::new(Efp::new(1.0, 2.0, 19.0)).unwrap();
    sim.run().unwrap();

    let report = &sim.model().frame.transducer;
    assert_eq!((report.arrived, report.solved), (19, 9));
    assert_eq!(report.turnaround(), 2.0);
    assert_eq!(format!("{:.4}", report.throughput()), "0.4737");
}

#[test]
fn the_devstone_example_prints_its_counts() {
    for (shape, cells, count) in
        [("li", 13, 13), ("hi", 13, 31), ("ho", 13, 31), ("homod", 43, 259)]
    {
        let output = run("devstone", &[shape, "5", "4"]);
        let expected = format!(
            "cells {cells}\ninternal transitions {count} (formula {count})\n\
             external transitions {count} (formula {count})\nconstruction "
        );
        assert!(output.starts_with(&expected), "{output}");
    }
}

#[test]
fn the_devstone_example_refuses_bad_sizes() {
    for (arguments, cause) in [(["hi", "0", "4"], "WIDTH"), (["li", "2", "1000000"], "DEPTH")] {
        let output = example("devstone").args(arguments).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{message}");
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_devstone_example_runs_as_deep_as_it_allows() {
    let depth = devs_runtime::NESTING_LIMIT - 1;
    let output = run("devstone", &["li", "2", &depth.to_string()]);
    assert!(output.contains(&format!("internal transitions {depth} ")), "{output}");
}

#[test]
fn the_ring_example_prints_its_counts() {
    let fired: u64 = firings_in_a_bare_loop(300, 20.0).iter().sum();
    let output = run("ring", &["300", "20"]);
    assert!(output.starts_with(&format!("fired {fired}\nreceived {fired}\n")), "{output}");
}
