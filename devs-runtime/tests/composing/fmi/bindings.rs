//! A wrong name, type or causality is refused when the model is built.

use devs_runtime::fmi::Fmu;
use devs_runtime::prelude::*;

use crate::support::*;

#[test]
fn a_wrong_name_gets_the_nearest_one() {
    for name in ROOMS {
        let room = || meter(name, 1.0);
        assert_says(
            room().output("energy", "air.t").build(),
            "output port `energy`: there is no variable `air.t`; did you mean `air.T`?",
        );
        assert_says(room().input("power", "powr").build(), "did you mean `power`?");
        assert_says(room().start("los", 1.0).build(), "did you mean `loss`?");
        assert_says(
            room().input("pwer", "power").build(),
            "there is no input port `pwer`; did you mean `power`?",
        );
    }
}

#[test]
fn a_wrong_causality_is_named() {
    for name in ROOMS {
        let room = || meter(name, 1.0);
        assert_says(room().input("power", "loss").build(), "`loss` is a fixed parameter, and only");
        assert_says(
            room().input("power", "real_out").build(),
            "`real_out` is an output, and only an input or a tunable parameter can be set during a \
             run; did you mean `real_in`?",
        );
        assert_says(room().output("energy", "power").build(), "`power` is an input, and only");
        assert_says(room().start("energy", 1.0).build(), "it takes no start value");
    }
}

#[test]
fn a_wrong_type_gets_the_right_one() {
    for name in ROOMS {
        let room = || meter(name, 1.0);
        assert_says(room().input("power", "flag_in").build(), "needs the type `bool`, not `f64`");
        assert_says(room().start("loss", 2).build(), "`loss` needs the type `f64`, not `i32`");
        assert_says(room().start("loss", vec![2.0]).build(), "`f64`, not `Vec<f64>`");
        assert_says(room().start("text_in", "a\0b").build(), "cannot hold the character NUL");
    }
    let room = || meter("room3.fmu", 1.0);
    assert_says(
        room().start("vector_in", [1.0]).build(),
        "`[f64; 2]` or `Vec<f64>`, not `[f64; 1]`",
    );
    assert_says(room().start("vector_in", vec![1.0]).build(), "has 2 elements, but was given 1");
    let huge = room().start("size", u64::MAX).start("vector_in", vec![1.0]);
    assert_says(huge.build(), "would have more than 4294967295 elements");
}

#[test]
fn two_ports_cannot_set_one_variable_even_by_an_alias() {
    #[atomic(inputs(power: f64, heating: f64))]
    struct Twice;

    let twice = Fmu::<Twice>::builder(made("room3.fmu"), 1.0).build();
    assert_says(twice, "input port `heating`: another port already sets `heating`");
}

#[test]
fn a_clock_is_refused_only_if_it_is_bound() {
    let clock = r#"<Clock name="tick" valueReference="99" causality="input"/></ModelVariables>"#;
    let file = redescribed("room3.fmu", "</ModelVariables>", clock);
    let room = || Fmu::<Meter>::builder(&file, 1.0);
    room().build().unwrap();
    assert_says(room().input("power", "tick").build(), "`tick` is a clock, which is not supported");
}

#[test]
fn all_faults_come_together_with_the_file() {
    let error = meter("room2.fmu", 1.0).input("power", "x").start("loss", 1).build().unwrap_err();
    assert_eq!(error.file(), made("room2.fmu"));
    let text = error.to_string();
    let lines: Vec<_> = text.lines().collect();
    assert!(lines[0].ends_with("room2.fmu: 2 faults:"), "{text}");
    assert!(lines[1].starts_with("  input port `power`") && lines[2].starts_with("  start value"));
}
