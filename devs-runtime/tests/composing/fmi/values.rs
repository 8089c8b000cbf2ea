//! Each type crosses in both directions, and the settings reach the FMU.

use devs_runtime::federation::Federate;
use devs_runtime::fmi::{Fmu, FmuBuilder, FmuPorts};
use devs_runtime::prelude::*;

use crate::support::*;

fn simulate<M: FmuPorts>(builder: FmuBuilder<M>) -> Simulation<Federate<Fmu<M>>> {
    Simulation::new(Federate::new(builder.build().unwrap())).unwrap()
}

/// Sends `$value` to an echo, and expects it back at the next point, but not at this one.
macro_rules! assert_echo {
    ($file:expr, $echo:literal, $type:ty, $value:expr) => {{
        #[atomic(inputs(sent: $type), outputs(heard: $type))]
        struct Echo;

        let value: $type = $value;
        let builder = Fmu::<Echo>::builder(made($file), 1.0);
        let builder = builder.input("sent", concat!($echo, "_in"));
        let mut sim = simulate(builder.output("heard", concat!($echo, "_out")));
        sim.inject(1.0, |input| input.sent.send(Clone::clone(&value))).unwrap();
        sim.run_until(1.0).unwrap();
        assert_ne!(sim.output().heard[0], value);
        sim.run_until(2.0).unwrap();
        assert_eq!(sim.output().heard[0], value);
    }};
}

#[test]
fn the_types_of_both_versions_cross() {
    for name in ROOMS {
        assert_echo!(name, "real", f64, 0.1 + 0.2);
        assert_echo!(name, "integer", i32, i32::MIN);
        assert_echo!(name, "flag", bool, true);
        assert_echo!(name, "text", String, "20 °C, 100%s".into());
    }
}

#[test]
fn the_types_of_fmi_3_cross() {
    let name = "room3.fmu";
    assert_echo!(name, "f32", f32, 0.1);
    assert_echo!(name, "i8", i8, i8::MIN);
    assert_echo!(name, "i16", i16, i16::MIN);
    assert_echo!(name, "mode", i64, i64::MIN);
    assert_echo!(name, "u8", u8, u8::MAX);
    assert_echo!(name, "u16", u16, u16::MAX);
    assert_echo!(name, "u32", u32, u32::MAX);
    assert_echo!(name, "u64", u64, u64::MAX);
    assert_echo!(name, "bytes", Vec<u8>, vec![0, 255, 0]);
    assert_echo!(name, "vector", Vec<f64>, vec![1.5, -2.0]);
    assert_echo!(name, "vector", [f64; 2], [1.5, -2.0]);
}

#[test]
fn a_structural_parameter_sizes_an_array() {
    #[atomic(inputs(vector_in: Vec<f64>), outputs(vector_out: [f64; 3]))]
    struct Wide;

    let wide = Fmu::<Wide>::builder(made("room3.fmu"), 1.0);
    let mut sim = simulate(wide.start("vector_in", [1.0, 2.0, 3.0]).start("size", 3_u64));
    sim.step().unwrap();
    assert_eq!(sim.output().vector_out, [[1.0, 2.0, 3.0]]);
    sim.inject(0.5, |input| input.vector_in.send(vec![1.0])).unwrap();
    assert_says(sim.run_until(0.5), "`vector_in` has 3 elements, but was given 1");
}

#[test]
fn the_tolerance_the_stop_time_and_the_resources_reach_the_fmu() {
    #[atomic(outputs(tolerance: f64, stop: f64, table: f64, time: f64))]
    struct Told;

    for name in ROOMS {
        let mut sim =
            simulate(Fmu::<Told>::builder(made(name), 1.5).tolerance(1e-7).stop_time(2.0));
        sim.run().unwrap();
        let ToldOutput { tolerance, stop, table, time } = sim.output();
        assert_eq!([tolerance[0], stop[0], table[0], time[0]], [1e-7, 2.0, 42.5, 1.5]);
    }
}

#[test]
fn start_values_and_a_tuned_parameter_give_the_exact_solution() {
    #[atomic(inputs(outside: f64), outputs(temperature: f64))]
    struct Cooling;

    for name in ROOMS {
        let room = Fmu::<Cooling>::builder(made(name), 1.0).output("temperature", "air.T");
        let mut sim = simulate(room.start("air.T", 1.0).start("air.T", 30.0).start("loss", 2.0));
        sim.inject(0.25, |input| input.outside.send(0.0)).unwrap();
        sim.run_until(1.0).unwrap();
        let exact = (10.0 + 20.0 * f64::exp(-2.0 * 0.25)) * f64::exp(-2.0 * 0.75);
        assert!((sim.output().temperature[0] - exact).abs() < 1e-12);
    }
}
