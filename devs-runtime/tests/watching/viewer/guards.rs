use std::io::Read;
use std::net::TcpListener;
use std::process::Command;

use serde_json::json;

use crate::{Stage, post};

const STEP: &str = r#"{"do":"step"}"#;

#[test]
fn only_the_printed_address_and_its_own_page_are_answered() {
    let stage = Stage::start("metronome");
    assert!(stage.host.starts_with("127.0.0.1:") && stage.token.len() == 32);
    assert_ne!(stage.token, Stage::start("metronome").token);
    let (port, good) = (stage.host.split_once(':').unwrap().1, post("Host: HOST", STEP));
    let mut refused = vec![
        good.replace("?token=TOKEN", ""),
        good.replace("TOKEN", ""),
        good.replace("TOKEN", &stage.token[..31]),
        good.replace("TOKEN", "TOKEN0"),
        good.replace("TOKEN", &"0".repeat(32)),
        "GET / HTTP/1.1\r\nHost: HOST\r\n\r\n".into(),
        "GET /report HTTP/1.1\r\nHost: HOST\r\n\r\n".into(),
    ];
    let headers = [
        "Accept: */*",
        &format!("Host: other.test:{port}"),
        &format!("Host: localhost.other.test:{port}"),
        "Host: 127.0.0.1",
        "Host: HOST\r\nHost: other.test",
        "Host: HOST\r\nOrigin: http://other.test",
        "Host: HOST\r\nOrigin: http://HOST.other.test",
        "Host: HOST\r\nOrigin: http://127.0.0.1:1",
        "Host: HOST\r\nOrigin: null",
    ];
    refused.extend(headers.map(|headers| post(headers, STEP)));
    for request in &refused {
        assert_eq!(stage.exchange(request).0, 403, "{request}");
    }
    assert_eq!(stage.press("look")["steps"], 0);
    for headers in ["Host: HOST\r\nOrigin: http://HOST", &format!("Host: localhost:{port}")] {
        assert_eq!(stage.exchange(&post(headers, STEP)).0, 200);
    }
    assert_eq!(stage.press("look")["steps"], 2);
}

#[test]
fn a_request_that_is_too_long_or_malformed_does_nothing() {
    let stage = Stage::start("metronome");
    let padded = format!("{STEP}{}", " ".repeat(70_000));
    let chunked = format!(
        "POST /command?token=TOKEN HTTP/1.1\r\nHost: HOST\r\nTransfer-Encoding: chunked\r\n\r\n{:x}\r\n{padded}\r\n0\r\n\r\n",
        padded.len()
    );
    for (request, status) in [
        (post("Host: HOST", &padded), 413),
        (chunked, 413),
        (post("Host: HOST", "").replace("Length: 0", "Length: 99999999999"), 413),
        (post(&format!("Host: HOST\r\nCookie: {}", "a".repeat(40_000)), STEP), 431),
        (post("Host: HOST", "step"), 400),
        (post("Host: HOST", r#"{"do":"draw"}"#), 400),
        (post("Host: HOST", &"[".repeat(60_000)), 400),
        (post("Host: HOST", STEP).replace("POST", "GET"), 404),
        (post("Host: HOST", STEP).replace("/command", "/../Cargo.toml"), 404),
    ] {
        assert_eq!(stage.exchange(&request).0, status, "{request:.200}");
    }
    assert_eq!(stage.press("look")["steps"], 0);
}

#[test]
fn slow_and_vanished_clients_neither_end_the_run_nor_keep_it_from_pausing() {
    let stage = Stage::start("metronome");
    stage.press("run");
    let report = "GET /report?token=TOKEN HTTP/1.1\r\nHost: HOST\r\n\r\n";
    let halves = ["", "GET /?tok", &post("Host: HOST", STEP).replace(STEP, "{")];
    let mut slow: Vec<_> = (0..100).map(|client| stage.send(halves[client % 3])).collect();
    slow.extend((0..4).map(|_| stage.send(report)));
    (0..4).for_each(|_| drop(stage.send(report)));
    let steps = stage.press("look")["steps"].as_u64().unwrap();
    stage.wait_for(|status| status["steps"].as_u64().unwrap() > steps);
    assert_eq!(stage.press("pause")["running"], false);
    // The server has let go of the oldest.
    assert!(slow[0].read(&mut [0]).is_ok_and(|read| read == 0));
}

#[test]
fn the_page_of_a_long_run_stays_small_and_shows_its_latest_events() {
    let stage = Stage::start("metronome");
    let empty = stage.report().len();
    stage.run(Some(30_000.0));
    let report = stage.report();
    assert!(report.contains(r#""30000 ""#) && report.contains(r#""29000 ""#));
    assert!(!report.contains(r#""27000 ""#) && report.len() < empty + 200_000);
}

#[cfg(all(feature = "cells", feature = "quantized", feature = "queueing"))]
#[test]
fn outputs_that_nothing_receives_make_room_too() {
    // A glider changes four cells in each step, so 2,000 events are 400 steps.
    let stage = Stage::start("cells");
    stage.run(Some(900.0));
    let report = stage.report();
    let start = report.split(r#""start":"#).nth(1).unwrap().split(',').next().unwrap();
    assert!((500.0..=700.0).contains(&start.parse::<f64>().unwrap()), "{start}");
}

#[test]
fn a_loop_of_no_duration_can_be_paused() {
    let stage = Stage::start("stuck");
    stage.press("run");
    stage.wait_for(|status| status["steps"].as_u64().unwrap() > 100);
    let paused = stage.press("pause");
    assert_eq!((&paused["time"], &paused), (&json!(0.0), &stage.press("look")));
}

#[test]
fn a_port_that_is_taken_is_an_error() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    let mut stage = Command::new(std::env::current_exe().unwrap());
    stage.args(["--exact", "stage", "--ignored"]).env("STAGE", format!("stuck --serve {port}"));
    let said = String::from_utf8(stage.output().unwrap().stderr).unwrap();
    assert!(said.contains(&format!("cannot serve on port {port}: ")), "{said}");
}
