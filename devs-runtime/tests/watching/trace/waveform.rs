//! Some of these leave their dump behind, for `.ci/waveform` to open with an independent reader.

use std::fs;
use std::path::Path;

use devs_runtime::prelude::*;
use devs_runtime::trace::{Format, Trace};
use vcd::{Command, Parser};

use crate::support::{Court, Raw, Script, traced, traced_from};

fn kept(name: &str, dump: String) -> String {
    fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), &dump).unwrap();
    dump
}

/// The changes of one signal, as `TICK:VALUE`.
pub fn changes(dump: &str, signal: &str) -> Vec<String> {
    let mut parser = Parser::new(dump.as_bytes());
    let path: Vec<_> = ["simulation"].into_iter().chain(signal.split('.')).collect();
    let code = parser.parse_header().unwrap().find_var(&path).expect(signal).code;
    let (mut tick, mut found) = (0, Vec::new());
    for command in parser {
        match command.unwrap() {
            Command::Timestamp(next) => tick = next,
            Command::ChangeScalar(id, value) if id == code => found.push(format!("{tick}:{value}")),
            Command::ChangeVector(id, value) if id == code => found.push(format!("{tick}:{value}")),
            Command::ChangeReal(id, value) if id == code => found.push(format!("{tick}:{value}")),
            Command::ChangeString(id, value) if id == code => found.push(format!("{tick}:{value}")),
            _ => {}
        }
    }
    found
}

fn at_times(start: f64, times: &[f64]) -> String {
    let script = Script::at(times.iter().map(|&time| (time, ())));
    traced_from(start, f64::INFINITY, script, Format::Vcd)
}

#[test]
fn phases_ports_and_fields_are_signals_up_to_the_end_of_the_run() {
    let dump = kept("court.vcd", traced_from(0.0, 10.0, Court::new(&[5, 5, -1]), Format::Vcd));
    assert!(dump.starts_with("$timescale 100 ms $end"));
    let of_judge = |name| changes(&dump, &format!("bench.judges[0].{name}"));
    assert_eq!(of_judge("phase")[..3], ["0:Idle", "10:Busy", "15:Idle"]);
    assert_eq!(of_judge("in_x"), ["10:101".to_owned(), format!("30:{}", "1".repeat(64))]);
    assert_eq!(of_judge("count_in_x"), ["10:1", "20:10", "30:11"]);
    assert_eq!(of_judge("state_held")[..3], ["10:101", "15:x", "20:101"]);
    assert_eq!(changes(&dump, "bench.out_verdict"), ["15:0", "35:1"]);
    assert_eq!(changes(&dump, "exact_time").last().unwrap(), "100:10");
}

#[test]
fn a_signal_takes_the_type_that_holds_all_of_its_values() {
    let out = |values: [&str; 2]| {
        changes(&traced(Script::of(values.map(Raw)), Format::Vcd), "Script.out_out")
    };
    assert_eq!(out(["2", "2.5"]), ["1:2", "2:2.5"]);
    assert_eq!(out(["Volts(3.5)", "Volts(-1.0)"]), ["1:3.5", "2:-1"]);
    assert_eq!(out(["2", "Off"]), ["1:2", "2:Off"]);
    assert_eq!(out(["2", "18446744073709551615"]), ["1:2", "2:18446744073709551615"]);
}

#[test]
fn text_cannot_break_out_of_its_value() {
    let values = ["a b\n#9 $end", "back\\slash", "größe 2", "", "Łódź 日\n\\"];
    let dump = kept("text.vcd", traced(Script::of(values.map(Raw)), Format::Vcd));
    let expected = [
        r"1:a\x20b\x0a#9\x20$end",
        r"2:back\x5cslash",
        r"3:gr\xf6\xdfe\x202",
        "4:-",
        "5:Łódź\u{a0}日␊⧵",
    ];
    assert_eq!(changes(&dump, "Script.out_out"), expected);
}

#[test]
fn names_and_western_text_are_ascii() {
    coupled! {
        struct Maße {
            components {
                größe: Script<Raw<'static>> = Script::of([Raw("très grand")]),
                grüße: Script<u8> = Script::of([2]),
            }
        }
    }
    let dump = kept("names.vcd", traced(Maße::new(), Format::Vcd));
    assert!(dump.is_ascii());
    assert_eq!(changes(&dump, "gr_u00fc_u00dfe.out_out"), ["1:10"]);
}

#[test]
fn the_tick_is_as_coarse_as_the_times_allow() {
    for (times, timescale, ticks) in [
        ([1.0, 300.0], "1 s", ["1:1", "300:10"]),
        ([0.29, 1.1], "10 ms", ["29:1", "110:10"]),
        ([1e-9, 1e6 + 1e-9], "1 ns", ["1:1", "1000000000000001:10"]),
        ([0.1 + 0.2, 1.0], "1 fs", ["300000000000000:1", "1000000000000000:10"]),
        ([1.0 / 3.0, 1e6], "1 ps", ["333333333333:1", "1000000000000000000:10"]),
        ([1e3, 1e20], "100 s", ["10:1", "1000000000000000000:10"]),
    ] {
        let dump = at_times(0.0, &times);
        assert_eq!(dump.lines().next().unwrap(), format!("$timescale {timescale} $end"));
        assert_eq!(changes(&dump, "Script.count_out_out"), ticks);
    }
}

#[test]
fn exact_times_are_a_signal_even_before_zero() {
    let dump = kept("times.vcd", at_times(-1.0, &[0.1 + 0.2]));
    assert_eq!(changes(&dump, "exact_time"), ["0:-1", "1300000000000000:0.30000000000000004"]);
}

#[test]
fn a_run_too_long_to_count_is_an_error() {
    let trace = Trace::new(Vec::new(), Format::Vcd).unwrap();
    let mut sim = Simulation::new(Script::at([(1e30, ())])).unwrap().observe(trace);
    sim.run().unwrap();
    assert!(sim.close().unwrap_err().to_string().ends_with("VCD cannot count to the time 1e30"));
}

#[test]
fn a_very_distant_end_neither_blurs_nor_loses_the_events() {
    for (end, last_tick) in [(1e6, "100000000:"), (1e20, "75:"), (1e300, "75:")] {
        let dump = traced_from(0.0, end, Script::at([(0.25, ()), (0.75, ())]), Format::Vcd);
        assert_eq!(changes(&dump, "Script.count_out_out"), ["25:1", "75:10"]);
        assert!(changes(&dump, "exact_time").last().unwrap().starts_with(last_tick));
    }
}
