use devs_runtime::prelude::*;
use devs_runtime::structure::{Detail, Members, Structure};

use crate::models::{Chain, Chains, Farm, Job, Stage};

fn texts<T: ToString>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

#[test]
fn a_walk_gives_each_model_before_its_components() {
    let farm = Farm::new(2, 2);
    let paths = texts(Structure::of(&farm).walk().map(|model| model.path().clone()));
    let expected =
        "Farm gate team[0] team[1] overflow overflow.gate overflow.team[0] overflow.team[1]";
    assert_eq!(paths.join(" "), expected);
}

#[test]
fn ports_and_types_are_listed_without_module_paths() {
    let farm = Farm::new(2, 2);
    let inner = Structure::of(&farm).find("overflow").unwrap();
    assert_eq!((inner.type_name(), inner.is_atomic(), inner.depth()), ("Farm", false, 1));
    assert_eq!(texts(inner.inputs()), ["job: Job"]);
    assert_eq!(texts(inner.outputs()), ["done: Vec<usize>"]);
    let member = inner.find("team[1]").unwrap();
    assert_eq!((member.path().as_str(), member.name()), ("overflow.team[1]", "team[1]"));
    assert_eq!(member.phases(), ["Idle", "Busy"]);
    assert!(inner.phases().is_empty());
}

#[test]
fn couplings_come_in_the_order_written_without_those_that_carry_nothing() {
    let farm = Farm::new(2, 1);
    let couplings: Vec<_> = Structure::of(&farm).couplings().collect();
    assert_eq!(
        texts(&couplings),
        [
            "self.job -> gate.job",
            "gate.done -> team[|..|].job",
            "team[..].done.map(..) -> self.done"
        ]
    );
    assert_eq!(couplings[1].target.members, Some(Members::Addressed));
    assert_eq!(texts(Structure::of(&Farm::new(0, 1)).couplings()), ["self.job -> gate.job"]);
}

#[test]
fn a_path_that_names_nothing_finds_nothing() {
    let farm = Farm::new(2, 2);
    let root = Structure::of(&farm);
    let wrong = ["", ".", "gat", "gates", "gate.", "gate[0]", "gate.job", "team", "team[2]"];
    let worse = ["team[-1]", "team[0", "team[0]x", "overflow.overflow", "overflow.Farm"];
    for path in wrong.into_iter().chain(worse) {
        assert!(root.find(path).is_none(), "{path}");
    }
    for model in root.walk() {
        assert_eq!(root.find(model.path().as_str()).unwrap().path(), model.path());
    }
}

#[test]
fn phases_and_deadlines_exist_only_in_a_simulation() {
    let mut sim = Simulation::new(Farm::new(2, 1)).unwrap();
    sim.inject(1.0, |input| input.job.send(Job(0))).unwrap();
    sim.step().unwrap();
    let state = |path| sim.structure().find(path).map(|model| (model.phase(), model.deadline()));
    assert_eq!(state("gate"), Some((Some("Busy"), Some(3.0))));
    assert_eq!(state("team[1]"), Some((Some("Idle"), Some(f64::INFINITY))));
    assert_eq!(state("Farm"), Some((None, Some(3.0))));
    let farm = sim.finish();
    let gate = Structure::of(&farm).find("gate").unwrap();
    assert_eq!((gate.phase(), gate.deadline()), (None, None));
}

#[test]
fn an_atomic_root_has_a_structure_too() {
    let sim = Simulation::new(Stage).unwrap();
    let root = sim.structure();
    assert_eq!((root.name(), root.phase(), root.walk().count()), ("Stage", Some("Idle"), 1));
    assert_eq!(root.check(), []);
}

#[test]
fn the_listing_shows_an_array_once() {
    let expected = "\
Chains
  chains: [Chain; 3], of which chains[0] is
    xs: [Stage; 50]
      inputs(job: Job)
      outputs(done: Job)
      phases(Idle, Busy)
    xs[i - 1].done -> xs[i].job (49 times)
";
    assert_eq!(Structure::of(&Chains::new(3, 50)).to_string(), expected);
    assert!(Structure::of(&Farm::new(1, 1)).to_string().contains("\n  overflow: Farm, absent\n"));
}

#[test]
fn a_model_a_thousand_deep_is_walked_checked_and_drawn() {
    let farm = Farm::new(1, 1000);
    let root = Structure::of(&farm);
    assert_eq!(root.walk().count(), 3000);
    assert_eq!(root.find(&("overflow.".repeat(999) + "gate")).unwrap().depth(), 1000);
    assert_eq!(root.check(), []);
    assert_eq!(root.to_string().matches("gate: Stage").count(), 1000);
    let detail = Detail::new().max_depth(2000).max_boxes(9000);
    assert_eq!(root.diagram_with(detail).dot().matches("subgraph").count(), 1000);
}

#[test]
fn an_array_of_a_million_is_searched_checked_and_drawn() {
    let chain = Chain::new(1_000_000);
    let root = Structure::of(&chain);
    assert_eq!(root.find("xs[999999]").unwrap().type_name(), "Stage");
    assert_eq!(
        texts(root.check()),
        ["`xs[0]`: input `job` has no coupling", "`xs[999999]`: output `done` has no coupling"]
    );
    let mermaid = root.diagram().mermaid();
    assert!(mermaid.contains("1000000 × Stage") && mermaid.contains("999999 couplings"));
    assert!(mermaid.lines().count() < 10);
}
