//! Reports of the library's models.

use devs_runtime::cells::{Cell, CellSpace, Rule};
use devs_runtime::quantized::Qss2;
use devs_runtime::queueing::{Generator, Job, Queue, ServerPool, Station, Stream, Timing};
use devs_runtime::{Quantities, prelude::*};
use serde_json::{Value, json};

use crate::Page;

fn named<'p>(page: &'p Page, name: &str) -> Vec<&'p Value> {
    let all = page.list("/recording/plots/series").iter();
    all.filter(|series| series["named"] == true && series["field"] == name).collect()
}

#[test]
fn a_queue_has_its_length_and_none_of_its_internals() {
    coupled! {
        struct Shop(gaps: Timing<u64>, services: Timing<Job>) {
            components {
                door: Generator<Job> = Generator::jobs(gaps),
                till: Station<Job> = Station::new(Queue::fifo(), ServerPool::new(1, services)),
            }
            couplings { door.job -> till.job; }
        }
    }
    let page = Page::of(
        "queue",
        Shop::new(
            Timing::exponential(1.0, Stream::new(1, "door")),
            Timing::exponential(0.9, Stream::new(1, "till")),
        ),
        60.0,
    );
    assert_eq!((named(&page, "length").len(), named(&page, "busy").len()), (1, 1));
    let all = page.list("/recording/plots/series");
    assert!(all.iter().all(|series| series["named"] == true || !series["port"].is_null()));
}

#[test]
fn a_thrown_ball_has_a_slope_and_a_parabola() {
    coupled! {
        struct Ball {
            components {
                velocity: Qss2 = Qss2::new(1.0, 10.0).initial_derivative(-9.8),
                height: Qss2 = Qss2::new(1.0, 0.0),
            }
            couplings { velocity.output -> height.derivative; }
        }
    }
    let page = Page::of("ball", Ball::new(), 2.0);
    let [velocity, height] = named(&page, "value")[..] else { panic!("there are two integrators") };
    assert_eq!((&velocity["value"], &velocity["terms"]), (&json!([10.0]), &json!({"0": [-9.8]})));
    assert_eq!(height["terms"]["0"], json!([10.0, -4.9]));
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Plot {
    Tree,
    Burning,
    Ash,
}

/// Spreads to the four nearest cells, so that it is a diamond.
struct Fire;

impl Rule for Fire {
    type State = Plot;

    fn next(&mut self, cell: &Cell<Plot>) -> Plot {
        let is_near = [[0, 1], [1, 0], [0, -1], [-1, 0]]
            .iter()
            .any(|&it| cell.at(it) == Some(&Plot::Burning));
        match cell.published() {
            Plot::Tree if is_near => Plot::Burning,
            Plot::Tree => Plot::Tree,
            Plot::Burning | Plot::Ash => Plot::Ash,
        }
    }

    fn show_quantities(&self, cells: &[Plot], show: &mut Quantities) {
        show.value("burning", cells.iter().filter(|&&plot| plot == Plot::Burning).count());
    }
}

#[test]
fn a_cell_space_has_every_cell_once_and_then_its_changes_even_if_it_sends_none() {
    let start = |address| if address == [8, 12] { Plot::Burning } else { Plot::Tree };
    let page = Page::of("cells", CellSpace::new(Fire, [24, 32], start).report_only([]), 12.0);
    assert_eq!(page.get("/recording/grids/spaces/0/values"), &json!(["Tree", "Burning", "Ash"]));
    let ends = page.list("/recording/grids/spaces/0/frames").iter().map(|frame| &frame["end"]);
    assert!(ends.take(3).eq(&[768, 768 + 5, 768 + 5 + 12].map(Value::from)));
    assert_eq!(named(&page, "burning")[0]["value"].as_array().unwrap()[..4], [1.0, 4.0, 8.0, 12.0]);
}

#[cfg(feature = "federation")]
#[test]
fn a_hosted_cell_space_has_the_same_grid() {
    use devs_runtime::federation::Federate;

    fn forest() -> CellSpace<Fire> {
        CellSpace::new(Fire, [24, 32], |at| if at == [8, 12] { Plot::Burning } else { Plot::Tree })
    }

    coupled! {
        struct Land { components { forest: CellSpace<Fire> = forest() } }
    }

    let host = Federate::new(Simulation::new(Land::new()).unwrap()).with_grids();
    let page = Page::of("hosted", host, 12.0);
    assert_eq!(page.get("/recording/grids/spaces/0/within"), ".forest");
    let ends = page.list("/recording/grids/spaces/0/frames").iter().map(|frame| &frame["end"]);
    assert!(ends.take(3).eq(&[768, 768 + 5, 768 + 5 + 12].map(Value::from)));
}
