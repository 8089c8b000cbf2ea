//! The examples of real time and of cell spaces.

use std::fs::File;
use std::io::Write;
use std::process::Stdio;

use crate::{example, run};

/// The lines of the light's log that have a time, after `keys` have been typed.
fn light_log(arguments: &[&str], keys: &str) -> Vec<(f64, String)> {
    let mut command = example("traffic_light");
    let mut light =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    light.stdin.take().unwrap().write_all(keys.as_bytes()).unwrap();
    let output = light.wait_with_output().unwrap();
    assert!(output.status.success());
    let entry = |line: &str| {
        let (time, news) = line.trim().split_once("  ")?;
        Some((time.parse().ok()?, news.to_owned()))
    };
    String::from_utf8(output.stdout).unwrap().lines().filter_map(entry).collect()
}

#[test]
fn the_traffic_light_cycles() {
    let expected = [(0.0, "green"), (20.0, "amber"), (23.0, "red: walk"), (31.0, "green")];
    assert_eq!(
        light_log(&["--speed", "1000"], ""),
        expected.map(|(time, news)| (time, news.into()))
    );
}

#[test]
fn the_button_shortens_green() {
    let log = light_log(&["--speed", "10", "--until", "12"], "\n");
    let [_, (pressed, button), (changed, amber), ..] = &log[..] else { panic!("{log:?}") };
    assert_eq!((&**button, &**amber, *changed), ("button", "amber", pressed.max(5.0)));
}

#[test]
fn the_traffic_light_can_be_quit() {
    assert_eq!(light_log(&["--speed", "1"], "p\nq\n").len(), 1);
}

#[test]
fn lateness_is_reported_for_both_clocks() {
    let report = run("lateness", &["--steps", "20"]);
    assert_eq!(report.matches("of 20 deadlines missed; lateness: median").count(), 2, "{report}");
}

#[test]
fn the_r_pentomino_ends_with_116_cells() {
    assert!(run("life", &[]).contains("generation 1103: 116 cells alive"));
}

#[test]
fn the_epidemic_agrees_with_percolation_and_is_animated() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("epidemic.gif");
    let report = run("epidemic", &["--output", path.to_str().unwrap()]);
    let cases: usize = report.split(' ').next().unwrap().parse().unwrap();
    // Theory spares 1.1% of 25,600 cells. The margin is about four standard deviations.
    assert!((25_600 - cases).abs_diff(285) < 100, "{report}");

    let mut animation = gif::Decoder::new(File::open(path).unwrap()).unwrap();
    let mut recovered = Vec::new();
    while let Some(frame) = animation.read_next_frame().unwrap() {
        recovered.push(frame.buffer.iter().filter(|&&colour| colour == 2).count() / 9);
    }
    assert!(recovered.len() > 20 && recovered.is_sorted());
    assert_eq!((recovered[0], recovered.last()), (0, Some(&cases)));
}
