use devs_runtime::network::{Network, NetworkErrorKind as Kind};

use crate::models::{Log, Script, Timer, TimerInput, TimerOutput, timer};

fn sample() -> Network {
    let mut network = Network::new();
    network.add_input::<u32>("set").unwrap();
    network.add_output::<u32>("out").unwrap();
    network.add("timer", timer(1.0, 1)).unwrap();
    network.add("flags", Script::<bool>(vec![])).unwrap();
    network.add("log", Log::default()).unwrap();
    network.couple("timer.out", "log.value").unwrap();
    network
}

#[test]
fn a_bad_coupling_names_both_ends_and_changes_nothing() {
    let cases = [
        (
            "timre.out",
            "log.value",
            Kind::UnknownName,
            "there is no component `timre`; did you mean `timer`?",
        ),
        (
            "timer.out",
            "sink.value",
            Kind::UnknownName,
            "there is no component `sink`; the choice is `timer`, `flags`, `log`",
        ),
        (
            "timer.out",
            "log.valeu",
            Kind::UnknownName,
            "`log` has no input `valeu`; did you mean `value`?",
        ),
        ("log.done", "timer.set", Kind::UnknownName, "`log` has no output `done`; there are none"),
        (
            "self.sett",
            "log.value",
            Kind::UnknownName,
            "`self` has no input `sett`; did you mean `set`?",
        ),
        (
            "timer.set",
            "log.value",
            Kind::WrongDirection,
            "`timer.set` is an input, but an output must stand there",
        ),
        (
            "self.set",
            "timer.out",
            Kind::WrongDirection,
            "`timer.out` is an output, but an input must stand there",
        ),
        (
            "timer.out",
            "self.set",
            Kind::WrongDirection,
            "`self.set` is an input, but an output must stand there",
        ),
        ("timer.out", "timer.set", Kind::WrongDirection, "a model cannot be coupled to itself"),
        ("self.set", "self.out", Kind::WrongDirection, "a model cannot be coupled to itself"),
        (
            "flags.out",
            "log.value",
            Kind::WrongType,
            "the source sends `bool`, but the target takes `u32`",
        ),
        ("timer.out", "log.value", Kind::Duplicate, "they are already coupled"),
        (
            "timer",
            "log.value",
            Kind::InvalidName,
            "`timer` is not of the form `component.port` or `self.port`",
        ),
    ];
    let mut network = sample();
    for (source, target, kind, reason) in cases {
        let error = network.couple(source, target).unwrap_err();
        assert_eq!(error.to_string(), format!("cannot couple `{source}` to `{target}`: {reason}"));
        assert_eq!(error.kind(), kind, "{error}");
    }
    assert_eq!(network.couple("timer.out", "executive").unwrap_err().kind(), Kind::WrongType);
    assert!(network.couplings().eq(["timer.out -> log.value"]));
}

#[test]
fn a_translation_must_fit_both_ends() {
    let mut network = sample();
    let error = network.couple_with("flags.out", "log.value", |n: &u32| Some(*n)).unwrap_err();
    assert!(error.to_string().ends_with("the source sends `bool`, but the function takes `u32`"));
    let error = network.couple_with("flags.out", "log.value", |b: &bool| Some(*b)).unwrap_err();
    assert!(error.to_string().ends_with("the function sends `bool`, but the target takes `u32`"));
}

#[test]
fn names_must_be_plain_and_new() {
    let mut network = sample();
    for name in ["", "self", "a.b", "a[0]", "a b"] {
        assert_eq!(network.add(name, Log::default()).unwrap_err().kind(), Kind::InvalidName);
        assert_eq!(network.add_input::<u8>(name).unwrap_err().kind(), Kind::InvalidName);
    }
    assert_eq!(network.add("log", timer(1.0, 1)).unwrap_err().kind(), Kind::Duplicate);
    assert_eq!(network.add_output::<u8>("out").unwrap_err().kind(), Kind::Duplicate);
    network.add("größe-2", Log::default()).unwrap();
    network.add_input::<u8>("out").unwrap();
    assert!(network.names().eq(["timer", "flags", "log", "größe-2"]));
}

#[test]
fn reading_checks_the_name_and_the_type() {
    let mut network = Network::new();
    network.add("inner", sample()).unwrap();
    assert_eq!(network.component::<Timer>("inner.timer").unwrap().value, 1);
    assert_eq!(network.component::<Log>("inner.timer").unwrap_err().kind(), Kind::WrongType);
    assert_eq!(network.component::<Log>("inner.log.x").unwrap_err().kind(), Kind::WrongType);
    assert_eq!(network.component::<Log>("inner.lag").unwrap_err().kind(), Kind::UnknownName);
    assert_eq!(sample().input::<u8>("set").unwrap_err().kind(), Kind::WrongType);
    assert_eq!(sample().output::<u32>("set").unwrap_err().kind(), Kind::UnknownName);
}

#[test]
fn removing_a_component_takes_its_couplings_and_keeps_the_order() {
    let mut network = sample();
    network.couple("self.set", "log.value").unwrap();
    network.couple("self.set", "timer.set").unwrap();
    network.remove("timer").unwrap();
    network.add("timer", timer(2.0, 2)).unwrap();
    assert!(network.names().eq(["flags", "log", "timer"]));
    assert!(network.couplings().eq(["self.set -> log.value"]));
    network.uncouple("self.set", "log.value").unwrap();
    let error = network.uncouple("self.set", "log.value").unwrap_err();
    assert_eq!(
        error.to_string(),
        "cannot uncouple `self.set` from `log.value`: they are not coupled"
    );
}

#[test]
fn named_ports_become_typed_only_if_they_fit() {
    assert!(sample().with_ports::<TimerInput, TimerOutput>().is_ok());
    let error = sample().with_ports::<TimerInput, ()>().unwrap_err();
    assert_eq!(
        error.to_string(),
        "cannot take the ports of `()`: `self` has no output `out`; there are none"
    );
    let mut network = Network::new();
    network.add_input::<bool>("set").unwrap();
    assert_eq!(network.with_ports::<TimerInput, ()>().unwrap_err().kind(), Kind::WrongType);
}
