//! Models that come and go during a run.

use std::io;

use devs_runtime::network::{Change, Network};
use devs_runtime::prelude::*;
use devs_runtime::trace::{Format, Trace};

use crate::support::{Raw, Script, traced};
use crate::waveform::changes;

/// `-a` leaves at 2, before it fires again, and another of that name comes at 4. `_a` stays.
fn network() -> Network {
    let comeback = Change::add("-a", || Script::at([(5.0, 2.5)]));
    let mut network = Network::new();
    network.add("boss", Script::at([(2.0, Change::remove("-a")), (4.0, comeback)])).unwrap();
    network.add("-a", Script::at([(1.0, 1.5), (3.0, 0.0)])).unwrap();
    network.add("_a", Script::at([(3.0, 7.5)])).unwrap();
    network.couple("boss.out", "executive").unwrap();
    network
}

#[test]
fn csv_gives_a_newcomer_a_new_id() {
    let text = traced(network(), Format::CSV);
    assert_eq!(
        text.lines().filter(|row| row.contains(",'-a,")).collect::<Vec<_>>(),
        [
            "0,1,'-a,,Active until 1: Script",
            "1,1,'-a,out,1.5",
            "1,1,'-a,,Active until 3: Script",
            "2,1,'-a,,removed",
            "4,3,'-a,,Active until 5: Script",
            "5,3,'-a,out,2.5",
            "5,3,'-a,,Passive: Script",
        ]
    );
}

#[test]
fn json_tells_of_a_removal() {
    let line = r#"{"time":2.0,"event":"removal","model":"-a"}"#;
    assert!(traced(network(), Format::JsonLines).lines().any(|other| other == line));
}

#[test]
fn vcd_has_a_gap_and_keeps_similar_names_apart() {
    let dump = traced(network(), Format::Vcd);
    assert_eq!(changes(&dump, "_a.out_out"), ["1:1.5", "2:NaN", "5:2.5"]);
    assert_eq!(changes(&dump, "_a_.out_out"), ["3:7.5"]);
}

/// At each odd time, a guest comes under one of so many `names`, sends its number, and is removed.
#[atomic(outputs(change: Change))]
#[derive(Debug)]
struct Host {
    names: u32,
}

impl Atomic for Host {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(HostPhase::Active, 1.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        let (now, number) = (cx.now(), (cx.now() as u32 - 1) / 2);
        let name = format!("guest{}", number % self.names);
        output.change.send(match now % 2.0 {
            0.0 => Change::remove(&name),
            _ if number == 1000 => Change::add(&name, move || Script::at([(now, Raw("late"))])),
            _ => Change::add(&name, move || Script::at([(now, number)])),
        });
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.init(cx);
    }
}

fn hotel(names: u32) -> Network {
    let mut network = Network::new();
    network.add("host", Host { names }).unwrap();
    network.couple("host.change", "executive").unwrap();
    network
}

#[test]
fn vcd_declares_each_name_once_however_long_ago_it_left() {
    let dump = crate::support::traced_from(0.0, 2200.0, hotel(400), Format::Vcd);
    assert_eq!(dump.matches("$scope module guest").count(), 400);
    let sent = ["3:1", "4:x", "803:110010001", "804:x", "1603:1100100001", "1604:x"];
    assert_eq!(changes(&dump, "guest1.out_out"), sent);
    // The last guest of this name makes the signal text.
    let sent = ["401:200", "402:-", "1201:600", "1202:-", "2001:late", "2002:-"];
    assert_eq!(changes(&dump, "guest200.out_out"), sent);
}

#[test]
fn memory_does_not_grow_with_the_models_that_have_left() {
    let peak = |guests: u32| {
        let run = || {
            let trace = Trace::new(io::sink(), Format::Vcd).unwrap();
            let mut sim = Simulation::new(hotel(u32::MAX)).unwrap().observe(trace);
            sim.run_until(f64::from(2 * guests)).unwrap();
            sim.close().unwrap();
        };
        allocation_counter::measure(run).bytes_max
    };
    // Twice as many guests take one more buffer of 8 KiB to sort.
    let (few, many) = (peak(600), peak(4800));
    assert!(many <= few + 4 * 8192, "{few} bytes, then {many}");
}
