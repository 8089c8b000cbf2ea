//! Models that come and go during a run.

use devs_runtime::network::{Change, Network};
use devs_runtime::trace::Format;

use crate::support::{Script, traced};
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
