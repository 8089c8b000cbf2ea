use std::io;

use devs_runtime::prelude::*;
use devs_runtime::report::Report;
use serde_json::{Value, json};

use crate::models::{Clock, Line, Works};
use crate::{Page, data_in};

fn series<'p>(page: &'p Page, model: usize, field: &str) -> &'p Value {
    let all = page.list("/recording/plots/series");
    all.iter().find(|series| series["model"] == model && series["field"] == field).unwrap()
}

#[test]
fn a_page_holds_the_events_the_numbers_and_the_end_of_the_run() {
    let page = Page::of("line", Line::new(7), 10.0);
    assert_eq!(page.get("/recording/paths"), &json!(["clock", "worker", "spare"]));
    assert_eq!(page.list("/recording/events/time").len(), 3 + 6 * 7);
    assert_eq!((page.get("/recording/end"), page.left_out), (&json!(10.0), 0));
    let ticks = json!([1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
    assert_eq!([&series(&page, 0, "")["time"], &series(&page, 0, "")["value"]], [&ticks; 2]);
    assert_eq!(series(&page, 0, "last")["value"], json!([7.0]));
    let job = series(&page, 1, "job")["value"].as_array().unwrap();
    assert_eq!(job[..3], [json!(1.0), Value::Null, json!(2.0)]);
}

#[test]
fn a_long_array_is_one_box() {
    let page = Page::of("works", Works::new(50), 30.0);
    let nodes = page.list("/outline/nodes");
    let forms: Vec<_> = nodes.iter().map(|node| node["form"].as_str().unwrap()).collect();
    assert_eq!(forms, ["open", "atomic", "folded", "open", "atomic", "atomic", "atomic"]);
}

#[test]
fn a_model_that_does_nothing_still_has_a_page_with_the_licences() {
    let page = Page::of("still", Clock { sent: 0, last: 0 }, f64::INFINITY);
    assert_eq!(page.get("/recording/events/time"), &json!([0.0]));
    assert_eq!(page.html.matches("Permission is hereby granted").count(), 2);
}

#[test]
fn a_report_that_is_only_dropped_is_whole() {
    let mut bytes = Vec::new();
    let sim = Simulation::new(Line::new(2)).unwrap();
    let report = Report::new(&mut bytes, &sim.structure());
    sim.observe(report).run().unwrap();
    let html = String::from_utf8(bytes).unwrap();
    assert!(html.ends_with("</html>\n"));
    assert_eq!(data_in(&html)["recording"]["end"], 2.5);
}

#[test]
fn a_failed_write_is_an_error() {
    let (_, writer) = io::pipe().unwrap();
    let sim = Simulation::new(Line::new(2)).unwrap();
    let report = Report::new(writer, &sim.structure());
    let error = sim.observe(report).close().err().unwrap();
    assert!(error.to_string().contains("cannot write the report"), "{error}");
}

#[test]
fn a_plot_goes_on_through_ignored_input() {
    #[atomic(inputs(knock: ()))]
    #[derive(Debug)]
    struct Basin;

    impl Atomic for Basin {
        fn show_quantities(&self, _: &Context<Self>, show: &mut devs_runtime::Quantities) {
            show.at(5).sloped("level", 11, 2);
        }
    }

    let mut sim = Simulation::new(Basin).unwrap();
    sim.inject(3.0, |input| input.knock.send(())).unwrap();
    let page = Page::of_run("basin", sim, devs_runtime::observe::Filter::new(), 4.0);
    assert_eq!(page.get("/recording/plots/series/0/value"), &json!([1.0, 7.0]));
}
