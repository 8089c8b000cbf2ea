//! What a report holds. The pages stay behind, for `.ci/browser` to open in Chromium.
#![cfg(feature = "report")]

mod hostile;
#[cfg(all(feature = "cells", feature = "quantized", feature = "queueing"))]
mod library;
mod limits;
mod models;
#[cfg(feature = "network")]
mod networks;
mod pages;
mod protocol;
mod senders;

use std::fs;
use std::path::Path;

use devs_runtime::observe::{Filter, Observable};
use devs_runtime::prelude::*;
use devs_runtime::report::Report;
use serde_json::Value;

struct Page {
    html: String,
    data: Value,
    left_out: u64,
}

impl Page {
    fn of(name: &str, model: impl Observable, until: f64) -> Self {
        Self::of_run(name, Simulation::new(model).unwrap(), Filter::new(), until)
    }

    fn of_run(name: &str, sim: Simulation<impl Observable>, filter: Filter, until: f64) -> Self {
        let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("html");
        let report = Report::create(&file, &sim.structure()).unwrap();
        let mut sim = sim.observe(filter.apply(report));
        sim.run_until(until).unwrap();
        let left_out = sim.close().unwrap().1.into_inner().left_out();
        let html = fs::read_to_string(file).unwrap();
        Self { data: data_in(&html), html, left_out }
    }

    fn get(&self, pointer: &str) -> &Value {
        self.data.pointer(pointer).expect(pointer)
    }

    fn list(&self, pointer: &str) -> &[Value] {
        self.get(pointer).as_array().expect(pointer)
    }
}

fn data_in(html: &str) -> Value {
    let (_, rest) = html.split_once(r#"type="application/json">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}
