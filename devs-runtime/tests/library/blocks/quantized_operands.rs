//! An operand that never comes is reported, and one that comes late is not.

use devs_runtime::prelude::*;
use devs_runtime::quantized::{Function, Gain, Operand, Qss2, Segment, Sum};
use devs_runtime::signals::{Pulse, Ramp, Step};

use crate::sent;

coupled! {
    struct Spring(operand_of_v: Option<usize>) {
        components {
            x: Qss2 = Qss2::new(1e-3, 1.0),
            v: Qss2 = Qss2::new(1e-3, 0.0),
            energy: Function<Segment> = Function::linearised(1e-3, |[x, f]| x * f),
            force: Sum<Segment> = Sum::new([-1.0, -1.0]),
        }
        couplings {
            x.output.map(Operand::at::<0>) -> force.input, energy.input;
            if operand_of_v == Some(0) { v.output.map(Operand::at::<0>) -> force.input; }
            v.output.filter(|v| v.value > 1.0).map(Operand::at::<1>) -> force.input;
            force.output.map(Operand::at::<1>) -> energy.input;
            force.output -> v.derivative;
            v.output -> x.derivative;
        }
    }
}

#[test]
fn two_couplings_that_name_one_operand_are_found() {
    let error = Simulation::new(Spring::new(Some(0))).unwrap().run_until(10.0).unwrap_err();
    assert_eq!(error.path().as_str(), "force");
    let cause = "it lacks operand 1; operand 0 came twice at once, as when two couplings name it";
    assert!(error.to_string().ends_with(cause), "{error}");
}

#[test]
fn a_model_that_has_frozen_names_every_block_that_lacks_an_operand() {
    let start = || Simulation::new(Spring::new(None)).unwrap();
    for error in [start().run().unwrap_err(), start().run_until(1.0).unwrap_err()] {
        assert_eq!(error.path().as_str(), "energy");
        let cause =
            "lacks operand 1. So too `force`: it has sent nothing, since it lacks operand 1";
        assert!(error.to_string().ends_with(cause), "{error}");
    }
}

coupled! {
    struct Busy {
        components {
            u: Pulse = Pulse::new(1.0, 0.5, 1.0, 0.25),
            copy: Gain<f64> = Gain::new(1.0),
            sums: [Sum<f64>] = [Sum::new([1.0]), Sum::new([1.0; 4])],
        }
        couplings {
            u.output -> copy.input;
            u.output.map(Operand::at::<0>) -> sums[..].input;
            copy.output.map(Operand::at::<0>) -> sums[..].input;
        }
    }
}

#[test]
fn a_miswired_block_is_found_while_the_rest_runs_on() {
    let error = Simulation::new(Busy::new()).unwrap().run_until(10.0).unwrap_err();
    assert_eq!(error.path().as_str(), "sums[1]");
    assert!(error.to_string().contains("lacks operand 1 and 2 more"), "{error}");
}

coupled! {
    /// Operand 1 of each sum is late, and operand 2 is coupled only to the first.
    struct Unfed {
        inputs { late: f64 }
        components {
            u: Pulse = Pulse::new(1.0, 0.5, 1.0, 0.25),
            sums: [Sum<f64>] = (0..2).map(|_| Sum::new([1.0; 3])),
        }
        couplings {
            u.output.map(Operand::at::<0>) -> sums[..].input;
            self.late.map(|&x| Operand::new(1, 2.0 * x)) -> sums[..].input;
            self.late.map(Operand::at::<2>) -> sums[0].input;
        }
    }
}

#[test]
fn an_operand_that_no_coupling_names_is_found_in_a_busy_model_with_inputs() {
    let error = Simulation::new(Unfed::new()).unwrap().run_until(10.0).unwrap_err();
    assert_eq!(error.path().as_str(), "sums[1]");
    assert!(error.to_string().ends_with("no coupling names its operand 2"), "{error}");
}

coupled! {
    /// One coupling brings both operands.
    struct Shared {
        outputs { sum: f64 }
        components { u: Step = Step::new(0.0, 3.0, 1.0), sum: Sum<f64> = Sum::new([1.0, 1.0]) }
        couplings {
            u.output.map(|&u| Operand::new(u as usize, 4.0)) -> sum.input;
            sum.output -> self.sum;
        }
    }
}

#[test]
fn a_coupling_that_computes_its_operand_may_bring_any() {
    let mut sim = Simulation::new(Shared::new()).unwrap();
    sim.run_until(2.0).unwrap();
    assert_eq!(sent(&mut sim, 3.0, |ports| &ports.sum), [(3.0, 8.0)]);
}

coupled! {
    /// A loop that lacks one of three operands, beside a pulse that never ends.
    struct Counted(coupled: usize) {
        components {
            busy: Pulse = Pulse::new(1.0, 0.5, 1.0, 0.25),
            x: [Qss2] = (0..3).map(|_| Qss2::new(1e-3, 1.0)),
            rate: Sum<Segment> = Sum::new([-1.0; 3]),
        }
        couplings {
            for i in 0..coupled { x[i].output.map(|&x, at| Operand::new(at.sender(), x)) -> rate.input; }
            rate.output -> x[..].derivative;
        }
    }
}

#[test]
fn too_few_couplings_are_found_where_the_sender_gives_the_number() {
    let run = |coupled| Simulation::new(Counted::new(coupled)).unwrap().run_until(3.0);
    run(3).unwrap();
    let error = run(2).unwrap_err();
    assert_eq!(error.path().as_str(), "rate");
    let cause = "it lacks operand 2; no coupling names its operand 2";
    assert!(error.to_string().ends_with(cause), "{error}");
}

coupled! {
    /// A counter numbers the operands. It says 0 at time 0 and again at 1, and 1 only at 4.
    struct Multiplexed(is_doubled: bool) {
        outputs { sum: f64 }
        components {
            count: Ramp = Ramp::new(0.0, 0.0, 0.25, 1.0),
            copy: Gain<f64> = Gain::new(1.0),
            sum: Sum<f64> = Sum::new([1.0, 1.0]),
        }
        couplings {
            count.output.map(|&n| Operand::new(n as usize, 4.0)) -> sum.input;
            if is_doubled { copy.output.map(Operand::at::<0>) -> sum.input; }
            count.output.filter(|&n| n == 0.0) -> copy.input;
            sum.output -> self.sum;
        }
    }
}

#[test]
fn an_operand_that_comes_again_is_no_proof_that_another_will_not() {
    for is_doubled in [false, true] {
        let mut sim = Simulation::new(Multiplexed::new(is_doubled)).unwrap();
        sim.run_until(2.0).unwrap();
        assert_eq!(sent(&mut sim, 4.0, |ports| &ports.sum), [(4.0, 8.0)]);
    }
}

#[test]
fn an_operand_that_may_yet_come_is_told_of_once() {
    let warnings = |test: &str| {
        let output = std::process::Command::new(std::env::current_exe().unwrap())
            .args(["--exact", &format!("quantized_operands::{test}"), "--nocapture"])
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains(" 1 passed"));
        String::from_utf8(output.stderr).unwrap()
    };
    let told = warnings("a_block_that_stays_silent_does_not_end_a_busy_run");
    assert_eq!(told.lines().count(), 1, "{told}");
    assert!(told.starts_with("warning: `sum` at time 2"), "{told}");
    assert!(told.contains("lacks operand 1; operand 0 came twice"), "{told}");
    // Its blocks either have all their operands, or end the run with an error.
    assert_eq!(warnings("too_few_couplings_are_found_where_the_sender_gives_the_number"), "");
}

#[test]
fn a_block_that_stays_silent_does_not_end_a_busy_run() {
    coupled! {
        struct Computed(numbers: [usize; 2]) {
            outputs { sum: f64 }
            components {
                u: Pulse = Pulse::new(1.0, 0.5, 1.0, 0.25),
                sum: Sum<f64> = Sum::new([1.0, 1.0]),
            }
            couplings {
                u.output.map(|&u| Operand::new(numbers[0], u)) -> sum.input;
                u.output.map(|&u| Operand::new(numbers[1], u)) -> sum.input;
                sum.output -> self.sum;
            }
        }
    }
    let mut sim = Simulation::new(Computed::new([0, 0])).unwrap();
    sim.run_until(2.0).unwrap();
    sim.run_until(50.0).unwrap();
    assert_eq!(sent(&mut sim, 60.0, |ports| &ports.sum), []);
}

/// x′ = x + ?, beside a pulse that never ends.
#[cfg(feature = "network")]
#[test]
fn a_frozen_part_of_a_busy_network_is_found_unless_it_can_be_rewired() {
    use devs_runtime::network::{Change, Network};
    let run = |can_change| {
        let mut network = Network::new();
        network.add("busy", Pulse::new(1.0, 0.5, 1.0, 0.25)).unwrap();
        network.add("x", devs_runtime::quantized::Qss1::new(0.1, 1.0)).unwrap();
        network.add("sum", Sum::<f64>::new([1.0, 1.0])).unwrap();
        network.couple_with("x.output", "sum.input", |&x: &f64| Some(Operand::new(0, x))).unwrap();
        network.couple("sum.output", "x.derivative").unwrap();
        if can_change {
            network.couple_with("busy.output", "executive", |_: &f64| None::<Change>).unwrap();
        }
        Simulation::new(network).unwrap().run_until(3.0)
    };
    run(true).unwrap();
    let error = run(false).unwrap_err().to_string();
    assert!(error.contains("`sum`") && error.contains("lacks operand 1"), "{error}");
}

coupled! {
    /// No component is scheduled while operand 1 is on its way.
    struct UnderWay {
        outputs { sum: f64 }
        components { u: Step = Step::new(1.0, 1.0, 2.0), sum: Sum<f64> = Sum::new([1.0, 1.0]) }
        couplings {
            u.output.map(Operand::at::<0>) -> sum.input;
            u.output.map(Operand::at::<1>).delay(5.0) -> sum.input;
            sum.output -> self.sum;
        }
    }
}

#[test]
fn an_operand_may_be_under_way() {
    let mut sim = Simulation::new(UnderWay::new()).unwrap();
    sim.run_until(2.0).unwrap();
    assert_eq!(sent(&mut sim, 5.0, |ports| &ports.sum), [(5.0, 3.0)]);
}

coupled! {
    struct Late {
        outputs { sum: f64 }
        components {
            u: Pulse = Pulse::new(1.0, 0.5, 1.0, 0.25),
            late: Step = Step::new(0.0, 3.0, 7.0),
            sum: Sum<f64> = Sum::new([1.0, 1.0]),
            idle: Sum<f64> = Sum::new([1.0, 1.0]),
        }
        couplings {
            u.output.map(Operand::at::<0>) -> sum.input;
            late.output.filter(|&value| value > 0.0).map(Operand::at::<1>) -> sum.input;
            sum.output -> self.sum;
        }
    }
}

#[test]
fn an_operand_may_come_late_or_from_outside() {
    let mut sim = Simulation::new(Late::new()).unwrap();
    sim.run_until(2.0).unwrap();
    assert_eq!(sent(&mut sim, 3.0, |ports| &ports.sum), [(3.0, 7.0)]);

    let mut sim = Simulation::new(Sum::new([1.0, 1.0])).unwrap();
    for index in [0, 0, 1] {
        sim.inject(0.0, |ports| ports.input.send(Operand::new(index, 2.0))).unwrap();
        sim.run().unwrap();
    }
    assert_eq!(sim.output().output, [4.0]);
}

#[cfg(feature = "discrete")]
#[test]
fn a_discrete_function_tells_what_it_lacks() {
    use devs_runtime::discrete::Function;
    coupled! {
        struct Doubled {
            components {
                u: Step = Step::new(2.0, 1.0, 3.0),
                product: Function<f64, f64> = Function::new(|[a, b]: [f64; 2]| a * b),
            }
            couplings {
                u.output.map(Operand::at::<1>) -> product.input;
                u.output.map(|u| { devs_runtime::quantized::Operand::new(1, -u) }) -> product.input;
            }
        }
    }
    let mut sim = Simulation::new(Doubled::new()).unwrap();
    let error = sim.run_until(0.5).unwrap_err().to_string();
    assert!(error.contains("lacks operand 0; operand 1 came twice"), "{error}");
}

#[test]
fn the_debug_text_of_a_sum_does_not_grow_with_its_operands() {
    let text = |count| format!("{:?}", Sum::<f64>::new(vec![1.0; count]));
    assert_eq!(text(10), text(10_000));
}
